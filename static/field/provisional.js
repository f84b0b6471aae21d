/**
 * Which readings a hold's limit looks at, so that the clock knows when a hold is done. Every limit
 * and tolerance comes in the plan. No verdict rests on this: see judge.js.
 *
 * @typedef {{step: number, minutes: number, load_kn: number, displacement_mm: number,
 *   pulled_out?: boolean, reference_mm?: number | null}} Reading
 */

export const EPSILON = 1e-9;

/**
 * @param {Reading[]} readings A whole test's, in order.
 * @returns {Reading[]} Less the wall's movement, as `net_of_wall` gives them to the judge.
 */
export function netOfWall(readings) {
  let [zeroMm, wallMm] = [null, 0];
  return readings.map((reading) => {
    if (typeof reading.reference_mm === "number") {
      zeroMm ??= reading.reference_mm;
      wallMm = reading.reference_mm - zeroMm;
    }
    return wallMm ? { ...reading, displacement_mm: reading.displacement_mm - wallMm } : reading;
  });
}

/**
 * @param {any} plan
 * @param {number} minutes
 * @param {number} askedMin
 */
export const meetsTime = (plan, minutes, askedMin) =>
  minutes >= plan.rules.time_share * askedMin - EPSILON;

/**
 * @param {any} plan
 * @param {number} heldMin
 * @param {any} rule
 * @returns {any} The extended limit decides whenever the hold went on that long.
 */
export const stageOf = (plan, heldMin, rule) =>
  rule?.extended && meetsTime(plan, heldMin, rule.extended.hold_min)
    ? stageOf(plan, heldMin, rule.extended)
    : rule;

/**
 * @param {any} rule
 * @returns {any[]} It, and each limit that extends it.
 */
export const stagesOf = (rule) => (rule ? [rule, ...stagesOf(rule.extended)] : []);

/**
 * The fixed window if there is one, else about the last half of the hold.
 * @param {any} plan
 * @param {Reading[]} readings One hold's.
 * @param {[number, number] | null} [fixedMin]
 * @returns {[Reading, Reading] | null}
 */
export function creepWindow(plan, readings, fixedMin) {
  const { window_start_share: share, opening_min: openingMin } = plan.rules;
  const last = readings.at(-1);
  const latest = plan.reading_minutes.findLast((t) => t <= share * last.minutes + EPSILON);
  const late = fixedMin && readings.filter(({ minutes }) => meetsTime(plan, minutes, fixedMin[1]));
  const end = fixedMin ? nearest(plan, late, fixedMin[1]) : last;
  const earlier = readings.filter((reading) => reading.minutes < end?.minutes);
  const start =
    fixedMin?.[0] === 0
      ? earlier.find((reading) => reading.minutes <= openingMin + EPSILON)
      : nearest(plan, earlier, fixedMin ? fixedMin[0] : latest);
  return start ? [start, end] : null;
}

/**
 * On a log scale, and the later of two equals.
 * @param {any} plan
 * @param {Reading[]} readings
 * @param {number} minutes
 */
export function nearest(plan, readings, minutes) {
  const factor = (reading) => Math.max(reading.minutes / minutes, minutes / reading.minutes);
  const near = readings.filter((reading) => factor(reading) <= plan.rules.near_factor + EPSILON);
  return near.reduce(
    (best, next) => (factor(next) <= factor(best) + EPSILON ? next : best),
    near[0],
  );
}
