/**
 * What the next reading is made of, and when its load must be read rather than carried.
 *
 * @typedef {object} Box
 * @property {string} name "load", "gauge0" to "gauge2", or "reference".
 * @property {string} label
 * @property {boolean} needed Nothing is saved until it is filled.
 * @property {boolean} [offered] The large key stops at it once.
 * @property {string} [still] In a load that is asked for: the last one, which may be confirmed.
 * @property {string} [hint] Shown while it is empty.
 * @property {string} [look]
 */

import { shownAs } from "./instruments.js";
import { stagesOf } from "./provisional.js";
import {
  calibrationPoints,
  calledMinutes,
  dueMinutes,
  holdMinOf,
  holdReadings,
  holdRule,
  isHeldStill,
  plannedStep,
  scheduledFor,
} from "./run.js";
import { gaugeLabels, referenceLabel } from "./screens/tools.js";
import { unitOf } from "./units.js";
import { _ } from "./words.js";

/** @typedef {import("./run.js").Run} Run */

/**
 * @param {Run} run
 * @returns {Box[]} One for each instrument of the test.
 */
export function everyBox(run) {
  const unit = unitOf(run, "mm");
  /** @type {Box[]} */
  const boxes = [
    { name: "load", label: `${_("Load")} (${run.unit})`, needed: true },
    ...gaugeLabels(run.signs, unit).map((label, n) => ({ name: `gauge${n}`, label, needed: true })),
  ];
  const wall = { name: "reference", label: referenceLabel(unit), needed: false, offered: true };
  return run.referenceSign ? [...boxes, wall] : boxes;
}

/**
 * @param {Run} run
 * @param {number} heldMin
 * @param {boolean} loadInDoubt Whether to ask for it at any minute.
 * @returns {Box[]}
 */
export function boxesOf(run, heldMin, loadInDoubt) {
  const [load, ...gauges] = everyBox(run);
  if (!run.holding || !run.hold) return [load];
  const { kn, text, unit } = run.hold.load;
  const last = (unit === run.unit ? text : shownAs(kn, run.unit, calibrationPoints(run))) ?? "";
  // It opens at the load that was reached. After that, a load carried on would hide the loss.
  if (isHeldStill(run)) return holdReadings(run).length ? [load, ...gauges] : gauges;
  if (!loadInDoubt && !asksLoad(run, heldMin)) {
    return [{ ...load, needed: false, hint: last }, ...gauges];
  }
  return [{ ...load, needed: !last, still: last, hint: "?", look: "caution" }, ...gauges];
}

/**
 * A sag between the two readings that give the creep would hide as much creep as it relaxes.
 * @param {Run} run
 * @param {number} heldMin
 */
function asksLoad(run, heldMin) {
  if (holdMinOf(run) < run.plan.rules.least_hold_min) return false;
  const dueMin = dueMinutes(run);
  const loadsKn = holdReadings(run).map((each) => each.load_kn);
  const hasMoved = loadsKn.some((kn) => kn !== (run.hold?.reachedKn ?? loadsKn[0]));
  if (dueMin === null || hasMoved) return true;
  // One that was missed is made up for at the next.
  const upToMin = Math.max(calledMinutes(run, heldMin) ?? 0, scheduledFor(run, heldMin) ?? 0);
  return windowMinutes(run).some((t) => t >= dueMin && t <= upToMin);
}

/**
 * @param {Run} run
 * @returns {number[]} Where this hold's creep may be measured from, or to.
 */
function windowMinutes(run) {
  const [planned, rule] = [plannedStep(run), holdRule(run)];
  const ends = [planned.least_hold_min, planned.hold_min, holdMinOf(run)].filter(Boolean);
  const windows = stagesOf(rule).map((stage) => stage.window_min);
  const fixed = [...windows.flatMap((each) => each ?? []), ...(planned.window_minutes ?? [])];
  if (rule && windows.every(Boolean)) return [...ends, ...fixed];
  /** @type {number[]} */
  const times = run.plan.reading_minutes;
  const share = run.plan.rules.window_start_share;
  const halves = ends.map((end) => times.findLast((t) => t <= share * end) ?? end);
  return [...ends, ...halves, ...fixed];
}
