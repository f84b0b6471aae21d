/**
 * What to do with the jack, which needs no judge. Advice never stops a reading being recorded.
 *
 * @typedef {{id: string, text: string, remedy?: "correct" | "list", reading?: any, rival?: any}} Advice
 */

import { exceeds, isLoss, limitOf } from "./holds.js";
import { shownAs } from "./instruments.js";
import {
  calibrationPoints,
  dueMinutes,
  extension,
  holdReadings,
  holdRule,
  isHeldStill,
  measuredHold,
  plannedStep,
} from "./run.js";
import { oddReading, oddWhileStill } from "./slips.js";
import { Unit, unitOf } from "./units.js";
import { _ } from "./words.js";

/** @typedef {import("./run.js").Run} Run */

/**
 * @param {Run} run
 * @returns {Advice[]} The most urgent first.
 */
export function adviceFor(run) {
  const slips = [overload, oddReading, oddWhileStill, sagging, clockJump];
  const givers = [...slips, keepHolding, setAside, holdStill];
  return givers.map((give) => give(run)).filter(Boolean);
}

/**
 * @param {Run} run
 * @param {number} kn
 */
export function inUnits(run, kn) {
  const shown = shownAs(kn, run.unit, calibrationPoints(run));
  return shown === null ? unitOf(run, "kN").text(kn, 1) : `${shown} ${run.unit}`;
}

/**
 * @param {Run} run
 * @param {any} rule
 * @returns {Unit} That of what it limits.
 */
const unitOfRule = (run, rule) => (isLoss(rule) ? new Unit({ symbol: "%" }) : unitOf(run, "mm"));

/** @param {Run} run */
function overload(run) {
  const limitKn = run.plan.steel_limit_kn;
  const limit = inUnits(run, limitKn);
  const marginKn = run.plan.rules.load_tolerance_kn;
  // A load read at the limit may come out a division above it.
  const over = run.hold?.load.kn > limitKn + run.plan.coarsest.load_kn;
  if (over && !run.readings.at(-1)?.pulled_out) {
    return {
      id: "overload",
      text: _("The load is over the steel limit of {limit}. Release it now.", { limit }),
    };
  }
  const target = !run.holding && plannedStep(run);
  if (!target) return null;
  const overshotKn = run.hold ? run.hold.load.kn - run.plan.steps[run.hold.position].load_kn : 0;
  if (overshotKn > marginKn / 2 && target.load_kn + overshotKn > limitKn) {
    const text = _(
      "The last step overshot. The same again would overload the steel: stop at {limit}.",
      { limit },
    );
    return { id: "overload", text };
  }
  if (target.load_kn + marginKn < limitKn) return null;
  return {
    id: "overload",
    text: _("Any overshoot here would overload the steel: stop at {limit}.", { limit }),
  };
}

/** @param {Run} run */
function holdStill(run) {
  if (!run.holding || !isHeldStill(run) || dueMinutes(run) === null) return null;
  const text = holdReadings(run).length
    ? _("Hold the head still and let the load fall. Type the load at each reading.")
    : _("Stop pumping, and read the gauge. The head must stay there.");
  return { id: "hold-still", text };
}

/** @param {Run} run */
function sagging(run) {
  if (!run.holding || isHeldStill(run)) return null;
  const targetKn = plannedStep(run).load_kn;
  if (run.hold.load.kn >= targetKn - run.plan.rules.steady_kn) return null;
  return {
    id: "top-up",
    text: _("Top up the load to {target}, and type it with the next reading.", {
      target: inUnits(run, targetKn),
    }),
  };
}

/** @param {Run} run */
function clockJump(run) {
  const jump = run.holding && run.hold.clockJump;
  if (!jump) return null;
  const text = jump.mended
    ? _("The tablet's clock was changed. The hold's time is not affected.")
    : _("The tablet's clock was changed, so the hold's time may be wrong. Repeat the step.");
  return { id: "clock", text };
}

/**
 * @param {Run} run
 * @param {import("./holds.js").Measured} measured One that is over its limit.
 */
function howFarOver(run, { rule, value, corrected }) {
  const [unit, raw] = [unitOfRule(run, rule), exceeds(rule, value)];
  const limit = limitOf(rule);
  const values = { value: unit.beside(raw ? value : corrected, limit), limit: unit.text(limit) };
  if (isLoss(rule)) {
    return raw
      ? _("The load lost is {value}, and the limit is {limit}.", values)
      : _(
          "Corrected for the head's movement, the loss is {value}, and the limit is {limit}.",
          values,
        );
  }
  if (!raw) return _("Corrected for the load, creep is {value}, and the limit is {limit}.", values);
  return rule.measure === "movement"
    ? _("The movement is {value}, and the limit is {limit}.", values)
    : _("Creep is {value}, and the limit is {limit}.", values);
}

/** @param {Run} run */
function keepHolding(run) {
  const measured = run.holding && extension(run) && measuredHold(run);
  if (!measured?.over || !measured.rule.extended) return null;
  const values = { minutes: measured.rule.extended.hold_min };
  const keep = isLoss(measured.rule)
    ? _("Keep the head still, to minute {minutes}.", values)
    : _("Keep holding, to minute {minutes}.", values);
  return { id: "keep-holding", text: `${keep} ${howFarOver(run, measured)}` };
}

/**
 * All that a tablet with no judge can tell, and it never amounts to a pass.
 * @param {Run} run
 * @returns {import("./judge-run.js").Concern[]}
 */
export function overLimit(run) {
  const holds = new Map(run.readings.map(({ step, typed }) => [step, typed?.planned_step - 1]));
  const reason = _("Do not lock the anchor off until a supervisor has seen this.");
  return [...holds].reverse().flatMap(([step, position]) => {
    const [then, key] = [{ ...run, hold: { step, position } }, `limit ${step}`];
    const running = run.holding && step === run.hold.step;
    if (!run.plan.steps[position] || !holdRule(then) || (running && dueMinutes(run) !== null))
      return [];
    const measured = measuredHold(then);
    if (measured?.over) return [{ key, reason, remedy: howFarOver(run, measured) }];
    const remedy = _("A reading that this hold needs was missed. Repeat the step.");
    return running && !measured ? [{ key, reason: "", remedy }] : [];
  });
}

/** @param {Run} run */
function setAside(run) {
  const count = run.readings.filter(
    ({ outcome }) => outcome === "conflict" || outcome === "held",
  ).length;
  if (!count) return null;
  return {
    id: "set-aside",
    text: _("Readings that the server set aside for a person: {count}.", { count }),
  };
}
