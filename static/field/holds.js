/**
 * A hold's two readings against its limit, to know without the judge whether it must go on.
 *
 * @typedef {import("./provisional.js").Reading} Reading
 *
 * @typedef {object} Measured In mm of creep, or in % of the load lost.
 * @property {any} rule
 * @property {number} value
 * @property {number} corrected For a load that changed, or a head that moved.
 * @property {boolean} over Whether either is over the limit.
 */

import { creepWindow, EPSILON } from "./provisional.js";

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
  const byRole = {
    proof: plan.creep_at_proof ?? plan.load_loss,
    lock_off: plan.creep_at_lock_off ?? plan.loss_at_lock_off,
  };
  return planned.creep ?? byRole[planned.role] ?? null;
}

/**
 * @param {any} plan
 * @param {Reading[]} readings One hold's.
 * @param {any} rule One stage: the first limit, or the extended one.
 * @returns {Measured | null} Null without a reading at each end of its window.
 */
export function measure(plan, readings, rule) {
  const window = creepWindow(plan, readings, rule.window_min);
  if (!window?.[0].load_kn) return null;
  const [start, end] = window;
  const [movedMm, lostKn] = [
    end.displacement_mm - start.displacement_mm,
    start.load_kn - end.load_kn,
  ];
  const [scale, mmPerKn] = [scaleOf(rule, start, end), plan.mm_per_kn];
  const found = isLoss(rule)
    ? [lostKn, lostKn + movedMm / mmPerKn].map((kn) => (100 * kn) / start.load_kn)
    : [movedMm, movedMm + lostKn * mmPerKn];
  const [value, corrected] = found.map((each) => scale * each);
  return { rule, value, corrected, over: exceeds(rule, value) || exceeds(rule, corrected) };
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
