/** What a method asks of the jack, as testing/equipment/frozen.py will tell the supervisor. */

import { _ } from "./words.js";

const DAY_MS = 86_400_000;

/**
 * @param {string} since
 * @param {string} until
 */
function workingDays(since, until) {
  let count = 0;
  for (let at = Date.parse(since) + DAY_MS; at <= Date.parse(until); at += DAY_MS) {
    if (new Date(at).getUTCDay() % 6) count += 1;
  }
  return count;
}

/**
 * @param {any} jack
 * @param {{load_cell: boolean, calibrated_within_working_days: number}} [asked]
 * @returns {string[]}
 */
export function methodWarnings(jack, asked) {
  if (!asked) return [];
  const warnings = [];
  if (asked.load_cell && !jack?.has_load_cell) {
    warnings.push(_("A creep test needs a jack with a load cell."));
  }
  const most = asked.calibrated_within_working_days;
  const count = workingDays(jack?.calibration?.calibrated_on, jack?.calibration?.recorded_on);
  if (count > most) {
    warnings.push(
      _(
        "The calibration of {serial} was {count} working days old when it was submitted. This method allows {most}.",
        { serial: jack.serial, count, most },
      ),
    );
  }
  return warnings;
}
