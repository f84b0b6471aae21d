/** The test itself: one step fills the screen. */

import { adviceFor, inUnits } from "../advice.js";
import { button, h, openDialog, refill } from "../dom.js";
import { equipmentWarnings, isPressure, shownAs, usualPressure } from "../instruments.js";
import { concernsOf, stopsOf, warmUp } from "../judge-run.js";
import * as record from "../record.js";
import {
  calibrationPoints,
  dueMinutes,
  expectedMm,
  holdMinOf,
  holdReadings,
  isHeldStill,
  isOptional,
  plannedStep,
  runOf,
} from "../run.js";
import { callOf } from "../running.js";
import { signLink } from "../signing/signatures.js";
import { link } from "../sync.js";
import { unitOf } from "../units.js";
import { _, parseNumber, Refusal } from "../words.js";
import { Curve } from "./curve.js";
import { Entry } from "./entry.js";
import { roleName, serverWord } from "./names.js";
import * as tools from "./tools.js";
import { Verdict } from "./verdict.js";

/** @typedef {import("../run.js").Run} Run */

const LOOKS = { overload: "bad", problem: "bad", "hold-still": "good" };

/**
 * @param {string} testId
 * @returns {import("../main.js").Screen}
 */
export function testScreen(testId) {
  let run = runOf(testId);
  let [saving, problem, unsettled] = [false, "", false];
  const [facts, advice] = [h("div.facts"), h("div.advice", { role: "status" })];
  const [clock, due] = [h("output", { id: "clock", role: "timer" }), h("p", { id: "due" })];
  const timer = h("div.timer", {}, clock, due);
  const [entry, curve] = [new Entry(() => run, attempt), new Curve()];
  const { keypad } = entry;
  const reached = button("", () => attempt(() => entry.reach()), "primary.reached");
  const submit = button(_("Submit for review"), () => tools.submit(run), "primary.reached");
  const outcome = h("div.outcome");
  const [verdict, halt] = [new Verdict(), h("p.halt", {}, _("Do not lock off yet"))];
  warmUp(run);
  const next = button(_("Next step"), () => attempt(() => tools.leaveHold(run)));
  const toolRow = h(
    "div.tools",
    {},
    button(_("Readings"), () => tools.listReadings(run)),
    button(_("More"), () => tools.menu(() => run)),
    next,
  );
  const stage = h("div.stage", {}, timer, reached, halt, submit, outcome);
  const element = h(
    "section.test",
    {},
    facts,
    stage,
    verdict.bar,
    advice,
    curve.element,
    keypad.element,
    verdict.panel,
    toolRow,
  );

  /** @param {() => Promise<any> | void} action A second tap does nothing until the first is stored. */
  async function attempt(action) {
    if (saving) return;
    [saving, problem] = [true, ""];
    let done = false;
    keypad.pause();
    try {
      await action();
      done = true;
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      problem = error.message;
    } finally {
      saving = false;
      draw();
      keypad.resume(done);
    }
  }

  function draw() {
    if (saving) return; // It is drawn once, when the save ends.
    const count = run.readings.length;
    run = runOf(testId) ?? run;
    if (run.readings.length > count) problem = "";
    const step = run.submitted ? null : plannedStep(run);
    const planned = step && !run.holding && record.plannedLoad(run);
    const stops = stopsOf(run);
    const stopped = !run.holding && stops.length > 0;
    const going = run.holding ? "hold" : stopped ? "stop" : "pump";
    element.dataset.phase = run.submitted ? "submitted" : step ? going : "end";
    refill(
      facts,
      step ? factsOf(run) : h("h2", {}, run.submitted ? _("Submitted") : _("The test is over")),
    );
    halt.hidden = !stopped;
    reached.hidden = !step || run.holding || stopped;
    reached.disabled = !planned && !entry.readsLoad();
    if (step) {
      const load = inUnits(run, step.load_kn);
      const label = planned ? _("{load} reached", { load }) : _("Outside the jack's calibration");
      refill(reached, label, h("small", {}, _("or type the load that you have")));
    }
    timer.hidden = !step || !run.holding;
    submit.hidden = Boolean(step) || run.submitted;
    outcome.hidden = !run.submitted;
    if (run.submitted) refill(outcome, outcomeOf(run));
    keypad.element.hidden = !step || stopped;
    verdict.show(run, keypad.element.hidden);
    toolRow.hidden = run.submitted;
    next.hidden = !run.holding;
    next.className = run.holding && dueMinutes(run) === null && !stops.length ? "primary" : "";
    unsettled = run.holding && concernsOf(run).length > 0;
    entry.draw();
    drawAdvice();
    curve.show(run);
    tick();
  }

  function drawAdvice() {
    const found = run.submitted ? [] : adviceFor(run);
    if (!run.readings.length) {
      found.push(
        ...equipmentWarnings(run.setup.equipment, run.plan).map((text) => ({
          id: "equipment",
          text,
        })),
      );
    }
    const ofInstruments = entry.notice();
    if (ofInstruments) found.splice(found[0]?.id === "overload" ? 1 : 0, 0, ofInstruments);
    const last = run.readings.at(-1);
    const all = problem ? [{ id: "problem", text: problem }, ...found] : found;
    const listAll = () => {
      const dialog = openDialog(
        _("Advice"),
        all.map((each) => notice(each, () => dialog.close())),
      );
    };
    // Only the most urgent has room beside the clock.
    const notices = all.map((each, place) => Object.assign(notice(each), { hidden: place > 0 }));
    if (all.length > 1) notices[0].append(button(`+${all.length - 1}`, listAll));
    const doubted = found.some(({ reading, rival }) => reading === last || rival === last);
    const saved = `${doubted ? "?" : "✓"} ${_("Saved")}`;
    refill(
      advice,
      notices,
      last && !run.submitted && h("p.saved", {}, `${saved}: ${tools.inWords(run, last)}`),
    );
  }

  /**
   * @param {import("../advice.js").Advice} given
   * @param {() => void} [onRemedy]
   */
  function notice({ id, text, remedy, reading, offer }, onRemedy) {
    const act = () => {
      onRemedy?.();
      if (remedy === "list") tools.listReadings(run);
      else tools.correct(run, reading);
    };
    const look = LOOKS[id] ?? "caution";
    const mark = { "data-advice": id };
    const way = offer ? button(...offer) : remedy && button(_("Correct"), act);
    return h(`p.notice.${look}`, mark, h("span", {}, text), way);
  }

  function tick() {
    if (!saving && entry.tick()) drawAdvice();
    if (timer.hidden) return;
    const { face, words, leftS } = callOf(run);
    refill(clock, face);
    refill(due, unsettled && leftS === Infinity ? _("Keep the load on: see the verdict") : words);
    timer.classList.toggle("due", leftS <= 0);
  }

  return { element, title: () => run.setup.title, draw, tick, press: entry.press.bind(entry) };
}

/**
 * @param {Run} run
 * @returns {any} The reading since which the head is being held still, if it is.
 */
const stillFrom = (run) => (run.holding && isHeldStill(run) ? holdReadings(run)[0] : undefined);

/** @param {Run} run */
function factsOf(run) {
  const step = plannedStep(run);
  const fact = (label, value, unit) =>
    h("div", {}, h("dt", {}, label), h("dd", {}, value, " ", h("small", {}, unit)));
  const points = calibrationPoints(run);
  const pressure = isPressure(run.unit) ? run.unit : usualPressure(run.setup.units);
  const force = isPressure(run.unit) ? unitOf(run, "kN").symbol : run.unit;
  const holdMin = run.holding ? holdMinOf(run) : step.hold_min;
  const place = _("Step {step} of {count}", { step: step.step, count: run.plan.steps.length });
  const hold = holdMin > 0 && h("small", {}, _("hold {minutes} min", { minutes: holdMin }));
  const optional =
    !run.holding && isOptional(run) && h("small", {}, _("optional: skip it under More"));
  const [gauge, opening] = [unitOf(run, "mm"), stillFrom(run)];
  return [
    h("h2", {}, `${place} · ${roleName(step.role)} `, hold, optional),
    h(
      "dl",
      {},
      // A target would invite a top-up.
      opening
        ? fact(_("Started at"), shownAs(opening.load_kn, force, points), force)
        : fact(_("Target"), shownAs(step.load_kn, force, points), force),
      points &&
        !opening &&
        fact(_("Pump to"), shownAs(step.load_kn, pressure, points) ?? "–", pressure),
      run.readings.length > 0 &&
        fact(_("Expect"), `≈ ${expectedOnGauge(run, step.load_kn)}`, gauge.symbol),
    ),
  ];
}

/**
 * What the first gauge should show, whatever its zero and direction.
 * @param {Run} run
 * @param {number} loadKn
 */
function expectedOnGauge(run, loadKn) {
  const gauge = unitOf(run, "mm");
  const wantedMm = stillFrom(run)?.displacement_mm ?? expectedMm(run, run.readings.at(-1), loadKn);
  const nowMm = record.gaugesMm(run, run.lastShown) + run.offsetMm;
  const furtherMm = wantedMm - nowMm;
  return gauge.number(gauge.stored(parseNumber(run.lastShown[0])) + run.signs[0] * furtherMm, 0);
}

/** @param {Run} run */
function outcomeOf(run) {
  const known = link.tests[run.id];
  return [
    h("p", { id: "verdict" }, serverWord(run)),
    h(
      "div.row",
      {},
      signLink(run),
      known && h("a.button", { href: `/tests/${run.id}/` }, _("Full result")),
      h("a.button.primary", { href: "#" }, _("Next anchor")),
    ),
  ];
}
