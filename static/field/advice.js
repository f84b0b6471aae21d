/**
 * What to do while the jack is still on. Advice never stops a reading being recorded.
 *
 * @typedef {{id: string, text: string, remedy?: "correct" | "extend", reading?: any}} Advice
 */

import { shownAs } from "./instruments.js";
import { creepIndexMm, EPSILON, freeLength, stepsOf } from "./provisional.js";
import { calibrationPoints, dueMinutes, expectedMm, holdReadings, plannedStep } from "./run.js";
import { _, beside, plain } from "./words.js";

/** @typedef {import("./run.js").Run} Run */

// A reading is odd if it misses by this much, and by more than half the change expected.
const ODD_MM = 3;

/**
 * @param {Run} run
 * @returns {Advice[]} The most urgent first.
 */
export function adviceFor(run) {
  const givers = [overload, oddReading, sagging, clockJump, creeping, wrongLength, setAside];
  return givers.map((give) => give(run)).filter(Boolean);
}

/**
 * @param {Run} run
 * @param {number} kn
 */
export function inUnits(run, kn) {
  const shown = run.unit === "kN" ? null : shownAs(kn, run.unit, calibrationPoints(run));
  return shown === null ? `${plain(kn, 1)} kN` : `${shown} ${run.unit}`;
}

/**
 * @param {Run} run
 * @returns {any} The creep limit that the current hold is under, if any.
 */
export function creepLimit(run) {
  const { role } = run.plan.steps[run.hold.position];
  return { proof: run.plan.creep_at_proof, lock_off: run.plan.creep_at_lock_off }[role] ?? null;
}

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
function oddReading(run) {
  const [last, before, earlier] = run.readings.slice(-3).reverse();
  if (!before || last.pulled_out) return null;
  const found = doubt(run, before, last);
  // A good reading looks odd after a bad one, and it is the bad one that needs correcting.
  const slip = found && earlier && !doubt(run, earlier, last) && doubt(run, earlier, before);
  return slip || found;
}

/**
 * @param {Run} run
 * @param {any} before
 * @param {any} last
 * @returns {Advice | false} What is wrong with `last`, if `before` is right.
 */
function doubt(run, before, last) {
  const wantedMm = expectedMm(run, before, last.load_kn);
  const missMm = last.displacement_mm - wantedMm;
  const changeMm = wantedMm - before.displacement_mm;
  const odd = Math.abs(missMm) > Math.max(ODD_MM, Math.abs(changeMm) / 2);
  const values = { found: plain(last.displacement_mm, 2), expected: plain(wantedMm, 1) };
  const offsetMm = last.typed?.offset_mm ?? 0;
  const ratio = Math.abs(
    Math.log10(Math.abs((last.displacement_mm - offsetMm) / (wantedMm - offsetMm))),
  );
  const advice = (id, text) => ({ id, text, remedy: "correct", reading: last });
  if (odd && Math.abs(ratio - 1) < 0.2) {
    const text = _(
      "{found} mm is ten times off the {expected} mm expected. Check the decimal mark.",
      values,
    );
    return advice("tenfold", text);
  }
  const movedMm = last.displacement_mm - before.displacement_mm;
  const backMm = last.step === before.step ? Math.max(movedMm, missMm) : changeMm > 0 ? movedMm : 0;
  const divisionsMm = run.setup.equipment.gauges.map((gauge) => gauge.resolution_mm);
  const allowedMm = Math.max(
    run.plan.rules.backward_mm,
    run.setup.resolutionMm ?? 0,
    ...divisionsMm,
  );
  if (-backMm > allowedMm + EPSILON) {
    const text = _(
      "The gauge went backwards by {distance} mm. Check the reading, and the gauge's support.",
      {
        distance: plain(-movedMm, 2),
      },
    );
    return advice("backwards", text);
  }
  return (
    odd && advice("odd", _("{found} mm is far from the {expected} mm expected. Check it.", values))
  );
}

/** @param {Run} run */
function sagging(run) {
  if (!run.holding) return null;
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

/** @param {Run} run */
function creeping(run) {
  const limit = run.holding && creepLimit(run);
  if (!limit || dueMinutes(run) !== null) return null;
  const indexMm = creepIndexMm(run.plan, stepsOf(holdReadings(run))[0]);
  if (indexMm === null) {
    const text = _("A reading that the creep index needs was missed. Repeat the step.");
    return { id: "no-index", text };
  }
  if (indexMm < limit.limit_mm + (limit.inclusive ? EPSILON : -EPSILON)) return null;
  const values = { index: beside(indexMm, limit.limit_mm), limit: limit.limit_mm };
  const text = limit.window_min
    ? _(
        "Creep is {index} mm, and the limit is {limit}. A longer hold cannot pass, but shows the supervisor whether it settles.",
        values,
      )
    : _(
        "Creep is {index} mm, and the limit is {limit}. Hold longer, to see whether it settles.",
        values,
      );
  return { id: "hold-longer", text, remedy: "extend" };
}

/** @param {Run} run */
function wrongLength(run) {
  const found = freeLength(run.plan, stepsOf(run.readings));
  if (found?.basis !== "unloading" || found.topKn <= run.plan.rules.least_cycle_kn) return null;
  const { min_m: low, max_m: high, min_inclusive: inclusive } = run.plan.free_length;
  const short = found.lengthM < low + (inclusive ? -EPSILON : EPSILON);
  if (!short && found.lengthM <= high + EPSILON) return null;
  const values = { length: beside(found.lengthM, low, high), low, high };
  return {
    id: "length",
    text: _("The free length of {length} m is outside {low} to {high} m.", values),
  };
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
