/**
 * From what the instruments show to kN and mm.
 *
 * @typedef {[number, number][]} Points A jack's calibration: bar and kN, both rising.
 */

import { methodWarnings } from "./method-equipment.js";
import { instruments, Unit } from "./units.js";
import { _, parseNumber, plain, Refusal, round } from "./words.js";

const { force: FORCES, pressure: PRESSURES, gauge: GAUGES } = instruments;

/** @param {Points | undefined} points A pressure means nothing without them. */
export const unitsFor = (points) => Object.keys(points ? { ...FORCES, ...PRESSURES } : FORCES);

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
  if (unit in FORCES) {
    const force = new Unit(FORCES[unit]);
    return force.kept(force.stored(value), 3);
  }
  const { bar: size } = PRESSURES[unit];
  const found = interpolate(points, value * size, 0);
  if (found !== null) return round(found, 3);
  const [low, high] = [points[0], points.at(-1)].map(([bar]) => round(bar / size, 1));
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
  if (unit in FORCES) return new Unit(FORCES[unit]).number(kn, 1);
  const bar = points ? interpolate(points, kn, 1) : null;
  return bar === null ? null : plain(bar / PRESSURES[unit].bar, PRESSURES[unit].decimals);
}

/** @param {string} unit */
export const isPressure = (unit) => unit in PRESSURES;

/** @param {import("./units.js").Units} units Failing one of theirs, a calibration's. */
export const usualPressure = (units) => units?.MPa?.symbol ?? "bar";

/** @param {any} typed What a tablet kept beside a reading. */
export const gaugeUnitOf = (typed) => new Unit(GAUGES[typed.gauge_unit ?? "mm"]);

/**
 * @param {Unit} unit
 * @returns {number[]} What an unlisted gauge may read to, the usual one first.
 */
export const divisionsMm = (unit) => GAUGES[unit.symbol].divisions.map((each) => unit.stored(each));

/**
 * @param {string[]} texts One for each gauge.
 * @param {number[]} signs −1 for a gauge that counts down.
 * @param {Unit} unit
 */
export function meanMm(texts, signs, unit) {
  const total = texts.reduce((sum, text, n) => sum + signs[n] * parseNumber(text), 0);
  return unit.stored(total / texts.length);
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
    warnings.push(_("{serial} is coarser than this test allows.", { serial }));
  }
  return [...warnings, ...methodWarnings(jack, plan.equipment)];
}
