/**
 * From what the instruments show to kN and mm.
 *
 * @typedef {[number, number][]} Points A jack's calibration: bar and kN, both rising.
 */

import { _, parseNumber, plain, Refusal, round } from "./words.js";

const KN_PER = { kN: 1, t: 9.80665 };
const BAR_PER = { bar: 1, MPa: 10, psi: 0.0689475729 };
const DECIMALS = { kN: 1, t: 2, bar: 1, MPa: 2, psi: 0 };

/** @param {Points | undefined} points A pressure means nothing without them. */
export const unitsFor = (points) => Object.keys(points ? { ...KN_PER, ...BAR_PER } : KN_PER);

/**
 * @param {Points} points
 * @param {number} value
 * @param {0 | 1} from Which column the value is of.
 * @returns {number | null} Null outside the table.
 */
export function interpolate(points, value, from) {
  const place = points.findIndex((point, n) => n > 0 && point[from] >= value - 1e-9);
  if (place < 0 || value < points[0][from] - 1e-9) return null;
  const [low, high] = [points[place - 1], points[place]];
  const share = (value - low[from]) / (high[from] - low[from]);
  return low[1 - from] + share * (high[1 - from] - low[1 - from]);
}

/**
 * @param {string} text
 * @param {string} unit
 * @param {Points | undefined} points
 */
export function loadKn(text, unit, points) {
  const value = parseNumber(text);
  if (value < 0) throw new Refusal(_("Cannot be negative."));
  if (unit in KN_PER) return round(value * KN_PER[unit], 3);
  const found = interpolate(points, value * BAR_PER[unit], 0);
  if (found !== null) return round(found, 3);
  const [low, high] = [points[0], points.at(-1)].map(([bar]) => round(bar / BAR_PER[unit], 1));
  const range = { low, high, unit };
  throw new Refusal(_("The jack's calibration covers only {low} to {high} {unit}.", range));
}

/**
 * @param {number} kn
 * @param {string} unit
 * @param {Points | undefined} points
 * @returns {string | null} What the instrument shows at this load; null outside its table.
 */
export function shownAs(kn, unit, points) {
  if (unit in KN_PER) return plain(kn / KN_PER[unit], DECIMALS[unit]);
  const bar = points ? interpolate(points, kn, 1) : null;
  return bar === null ? null : plain(bar / BAR_PER[unit], DECIMALS[unit]);
}

/** @param {string} unit */
export const isPressure = (unit) => unit in BAR_PER;

/**
 * @param {string[]} texts One for each gauge.
 * @param {number[]} signs −1 for a gauge that counts down.
 */
export function meanMm(texts, signs) {
  return texts.reduce((sum, text, n) => sum + signs[n] * parseNumber(text), 0) / texts.length;
}

/**
 * The server says the same to the supervisor; this says it before the jack is on.
 * @param {{jack: any, gauges: any[]}} equipment
 * @param {any} plan
 * @returns {string[]}
 */
export function equipmentWarnings({ jack, gauges }, plan) {
  const today = new Date().toLocaleDateString("sv");
  const warnings = jack ? [] : [_("No jack is named, so its calibration is unknown.")];
  for (const { serial, calibration } of [jack, ...gauges].filter(Boolean)) {
    if (!calibration) warnings.push(_("{serial} has no calibration.", { serial }));
    else if (calibration.valid_until < today) {
      const values = { serial, day: calibration.valid_until };
      warnings.push(_("The calibration of {serial} ran out on {day}.", values));
    }
  }
  const { gauge_mm: gaugeMm, load_kn: stepKn } = plan.coarsest;
  const coarse = gauges.filter((gauge) => gauge.resolution_mm > gaugeMm + 1e-9);
  if (jack?.resolution_kn > stepKn + 1e-9) coarse.push(jack);
  for (const { serial } of coarse) {
    warnings.push(_("{serial} is coarser than Guide §5.1 allows for this test.", { serial }));
  }
  return warnings;
}
