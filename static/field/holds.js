/**
 * A hold against its limit, as testing/methods/{creep,load_loss}.py measure it. It decides nothing.
 *
 * @typedef {import("./provisional.js").Step} Step
 * @typedef {import("./provisional.js").Reading} Reading
 *
 * @typedef {object} Measured In mm of creep, or in % of the load lost.
 * @property {any} rule
 * @property {number} value
 * @property {number} corrected For a load that changed, or a head that moved.
 * @property {boolean} over Whether either is over the limit.
 */

import { creepWindow, EPSILON, freeLength, nearest, windowEnd } from "./provisional.js";

/** @param {any} rule */
export const isLoss = (rule) => "limit_percent" in rule;

/** @param {any} rule */
export const limitOf = (rule) => rule.limit_percent ?? rule.limit_mm;

/**
 * @param {any} rule
 * @param {number} value
 */
export const exceeds = (rule, value) =>
  rule.inclusive ? value > limitOf(rule) + EPSILON : value >= limitOf(rule) - EPSILON;

/**
 * @param {any} plan
 * @param {any} planned One of its steps.
 * @returns {any} The limit that its hold is under, if any.
 */
export function ruleOf(plan, planned) {
  const byRole = { proof: plan.creep_at_proof ?? plan.load_loss, lock_off: plan.creep_at_lock_off };
  return planned.creep ?? byRole[planned.role] ?? null;
}

/**
 * L / (A E), where L is the apparent free length, within what the tendon allows.
 * @param {any} plan
 * @param {Step[]} steps
 */
export function stretchMmPerKn(plan, steps) {
  const [leastM, mostM] = plan.stretching_m;
  const lengthM = Math.min(Math.max(freeLength(plan, steps)?.lengthM ?? 0, leastM), mostM);
  return (1000 * lengthM) / plan.stiffness_kn;
}

/**
 * @param {any} plan
 * @param {Step[]} steps All of the test's.
 * @param {Step} step
 * @param {any} rule One stage: the first limit, or the extended one.
 * @returns {Measured | null} Null without a reading at each end of its window.
 */
export function measure(plan, steps, step, rule) {
  const window = (isLoss(rule) ? lossWindow : creepWindow)(plan, step, rule.window_min);
  if (!window) return null;
  const [start, end] = window;
  const [movedMm, lostKn] = [
    end.displacement_mm - start.displacement_mm,
    start.load_kn - end.load_kn,
  ];
  const [scale, mmPerKn] = [scaleOf(rule, start, end), stretchMmPerKn(plan, steps)];
  const found = isLoss(rule)
    ? [lostKn, lostKn + movedMm / mmPerKn].map((kn) => (100 * kn) / start.load_kn)
    : [movedMm, movedMm + lostKn * mmPerKn];
  const [value, corrected] = found.map((each) => scale * each);
  return { rule, value, corrected, over: exceeds(rule, value) || exceeds(rule, corrected) };
}

/**
 * Before a window closes: the movement, or the loss, since it opened.
 * @param {any} plan
 * @param {Step} step
 * @param {any} rule
 * @returns {number | null}
 */
export function soFar(plan, step, rule) {
  const start = windowStart(plan, step, rule.window_min[0], step.last);
  if (!start || step.pulledOut) return null;
  return isLoss(rule)
    ? (100 * (start.load_kn - step.last.load_kn)) / start.load_kn
    : step.last.displacement_mm - start.displacement_mm;
}

/**
 * From two readings to what is limited. Those that span less than the window show less than it.
 * @param {any} rule
 * @param {Reading} start
 * @param {Reading} end
 */
function scaleOf(rule, start, end) {
  const readCycles = Math.log10(end.minutes / start.minutes);
  if (rule.measure === "index") return 1 / readCycles;
  const [fromMin, toMin] = rule.window_min;
  return fromMin ? Math.max(Math.log10(toMin / fromMin) / readCycles, 1) : 1;
}

/**
 * @param {any} plan
 * @param {Step} step
 * @param {[number, number]} windowMin
 * @returns {[Reading, Reading] | null}
 */
function lossWindow(plan, step, [fromMin, toMin]) {
  const end = windowEnd(plan, step, toMin);
  const start = end && windowStart(plan, step, fromMin, end);
  return start ? [start, end] : null;
}

/**
 * @param {any} plan
 * @param {Step} step
 * @param {number} fromMin
 * @param {Reading} end
 */
function windowStart(plan, step, fromMin, end) {
  const earlier = step.readings.filter((reading) => reading.minutes < end.minutes);
  const start = fromMin
    ? nearest(plan, earlier, fromMin)
    : earlier.find((reading) => reading.minutes <= plan.rules.opening_min + EPSILON);
  return start?.load_kn ? start : null;
}
