/**
 * Where a test has got to. It is worked out afresh from the test's entries, so a reload, a restart
 * or a second tab finds it exactly as it was.
 *
 * @typedef {object} Hold The step whose load was last reached.
 * @property {number} step Its number in the record, which counts up through repeats.
 * @property {number} position Its place in the plan.
 * @property {number} startedAt On the steady clock.
 * @property {number} holdMin As planned, or as the engineer extended it. See `holdMinOf`.
 * @property {Load} load The latest.
 * @property {number} [reachedKn] The load when its clock started.
 * @property {{seconds: number, mended: boolean}} [clockJump]
 *
 * @typedef {{kn: number, text: string, unit: string, source: string}} Load
 *
 * @typedef {object} Run
 * @property {string} id
 * @property {any} setup The anchor, plan, equipment and units.
 * @property {any} plan
 * @property {string} unit That in which the load is read.
 * @property {number[]} signs
 * @property {number} [referenceSign] Of the gauge on the wall, if there is one.
 * @property {number} [referenceOffsetMm] Added to that gauge, once it has been re-zeroed.
 * @property {string[]} [answered] The stops that the engineer chose to go past.
 * @property {number} position
 * @property {boolean} holding False while the engineer pumps towards the step at `position`.
 * @property {Hold | null} hold
 * @property {number | null} offsetMm Added to the gauges' mean; null until the first reading.
 * @property {string[] | null} lastShown What the gauges last showed.
 * @property {any[]} readings Those that count, in order.
 * @property {boolean} submitted
 */

import { measure, ruleOf } from "./holds.js";
import { meetsTime, netOfWall, stageOf, stagesOf } from "./provisional.js";
import { held, testIds } from "./store.js";

// A scheduled reading may be this early. One that can end a hold has the judge's share instead.
const EARLY_SHARE = 0.1;
const EARLIEST_MIN = 0.5;

/**
 * @param {string} testId
 * @returns {Run | null}
 */
export function runOf(testId) {
  let run = null;
  for (const { id, type, body, local, test_id: owner, outcome } of held.entries) {
    if (owner !== testId) continue;
    if (type === "start" || type === "join") {
      const fresh = { position: 0, holding: false, hold: null, offsetMm: null, lastShown: null };
      run = { id: testId, plan: local.setup.plan, readings: [], submitted: false, ...fresh };
    }
    // Shared with the entry, as copying it for each would slow every key: never change it in place.
    Object.assign(run, local);
    if (local?.readings) run.readings = [...local.readings];
    if (type === "submit") run.submitted = true;
    if (type === "reading") {
      if (body.replaces) run.readings = run.readings.filter((each) => each.id !== body.replaces);
      if (!body.withdrawn) run.readings.push({ ...body, id, outcome });
    }
  }
  run?.readings.sort((a, b) => a.step - b.step || a.minutes - b.minutes);
  return run;
}

/** @returns {Run[]} The latest first. */
export const allRuns = () => testIds().reverse().map(runOf);

/** @param {Run} run */
export const plannedStep = (run) => run.plan.steps[run.position];

/** @param {Run} run */
export const calibrationPoints = (run) => run.setup.equipment.jack?.calibration?.points;

/** @param {Run} run */
export const holdReadings = (run) => run.readings.filter((each) => each.step === run.hold?.step);

/**
 * @param {Run} run
 * @param {number} nowMs
 */
export const heldMinutes = (run, nowMs) => Math.max(0, (nowMs - run.hold.startedAt) / 60_000);

/**
 * @param {Run} run
 * @returns {any} The limit that the latest hold is under, if any.
 */
export const holdRule = (run) => ruleOf(run.plan, run.plan.steps[run.hold.position]);

/**
 * @param {Run} run
 * @returns {boolean} Whether the head is held still in the latest hold, and the load left to fall.
 */
export const isHeldStill = (run) =>
  Boolean(run.hold?.holdMin && (run.plan.load_loss || holdRule(run)?.limit_percent));

/**
 * @param {Run} run
 * @returns {boolean} Whether the step to come is a return to datum that the method does not need.
 */
export const isOptional = ({ plan, position }) =>
  Boolean(plan.rules.unloading_optional) &&
  plan.steps[position]?.role === "datum" &&
  plan.steps[position - 1]?.role === "proof";

/**
 * @param {Run} run
 * @returns {import("./holds.js").Measured | null} The latest hold, once it is long enough to judge.
 */
export function measuredHold(run) {
  const readings = holdReadings({ ...run, readings: netOfWall(run.readings) });
  const heldMin = readings.at(-1)?.minutes;
  const stage = stageOf(run.plan, heldMin, holdRule(run));
  const judged = stage && meetsTime(run.plan, heldMin, stage.hold_min);
  return judged ? measure(run.plan, readings, stage) : null;
}

/**
 * It follows from the readings and is never stored, so a correction brings it or takes it away.
 * @param {Run} run
 * @returns {any} The extended limit, if the latest hold has come to that.
 */
export function extension(run) {
  const [rule, last] = [holdRule(run), holdReadings(run).at(-1)];
  if (!rule?.extended || !last) return null;
  const stage = stageOf(run.plan, last.minutes, rule);
  if (stage.extended && measuredHold(run)?.over) return stage.extended;
  return stage === rule ? null : stage;
}

/** @param {Run} run */
export const holdMinOf = (run) => Math.max(run.hold.holdMin, extension(run)?.hold_min ?? 0);

/** @param {Run} run */
function scheduleMin(run) {
  const [planned, holdMin] = [run.plan.steps[run.hold.position], holdMinOf(run)];
  const longer = run.plan.reading_minutes.filter((t) => t > planned.hold_min && t < holdMin);
  return [...new Set([...planned.reading_minutes, ...longer, holdMin])];
}

/**
 * @param {Run} run
 * @param {number} minutes
 * @returns {number | null} The latest scheduled time that a reading at this minute stands for.
 */
export function scheduledFor(run, minutes) {
  const planned = run.plan.steps[run.hold.position];
  const rule = holdRule(run);
  const ends = [run.hold.holdMin, planned.hold_min, planned.least_hold_min];
  ends.push(rule?.window_min?.[1], ...stagesOf(rule?.extended).map((stage) => stage.hold_min));
  const meets = (t) =>
    ends.includes(t)
      ? meetsTime(run.plan, minutes, t)
      : minutes >= t - Math.min(EARLY_SHARE * t, EARLIEST_MIN);
  return scheduleMin(run).findLast(meets) ?? null;
}

/**
 * @param {Run} run
 * @returns {number | null} The minute of the next reading; null once the hold is done.
 */
export function dueMinutes(run) {
  const last = holdReadings(run).at(-1);
  const doneMin = (last && scheduledFor(run, last.minutes)) ?? -1;
  return scheduleMin(run).find((t) => t > doneMin) ?? null;
}

/**
 * @param {Run} run
 * @param {number} minutes Held so far.
 * @returns {number | null} The reading to call for: one that was missed gives way to the next.
 */
export function calledMinutes(run, minutes) {
  const dueMin = dueMinutes(run);
  if (dueMin === null) return null;
  return scheduleMin(run).findLast((t) => t > dueMin && t <= minutes) ?? dueMin;
}

/**
 * The displacement that a load should bring, going by an earlier reading.
 * @param {Run} run
 * @param {any} from
 * @param {number} loadKn
 */
export const expectedMm = (run, from, loadKn) =>
  from.displacement_mm + (loadKn - from.load_kn) * run.plan.mm_per_kn;
