/** The server's `Bound`, applied as a record is typed. It decides nothing. */

import { EPSILON } from "../provisional.js";
import { _ } from "../words.js";

/**
 * @param {any} bound
 * @param {Record<string, any>} values Of the record, or of one row of the bound's table.
 * @param {import("../units.js").Unit} unit
 * @returns {string} How they breach it; empty if they do not.
 */
function breach({ key, when, low, high, per, strict, title, clause, remark }, values, unit) {
  if (per) [low, high] = [low, high].map((limit) => (per in values ? limit && limit * values[per] : null));
  const value = values[key];
  if (value === undefined || (when && !when[1].includes(values[when[0]] ?? null))) return "";
  const against = (limit) => {
    const decimals = unit.text(value, 2) === unit.text(limit, 2) || (unit.size === 1 && !per) ? 6 : 2;
    return { value: unit.text(value, decimals), limit: unit.text(limit, decimals) };
  };
  let said = "";
  if (low !== null && strict && value <= low + EPSILON) {
    said = _("{value} is not above {limit}.", against(low));
  } else if (low !== null && value < low - EPSILON) {
    said = _("{value} is below {limit}.", against(low));
  } else if (high !== null && value > high + EPSILON) {
    said = _("{value} is above {limit}.", against(high));
  }
  return said && `${title} (${clause}): ${said} ${remark}`.trim();
}

/**
 * @param {any[]} bounds
 * @param {Record<string, any>} values
 * @param {string} table The key of the table that they are a row of; empty for the record's own.
 * @param {{key: string, shown: import("../units.js").Unit}} field
 * @returns {string[]}
 */
export const breachesOf = (bounds, values, table, { key, shown }) =>
  bounds
    .filter((bound) => bound.rows === table && bound.key === key)
    .map((bound) => breach(bound, values, shown))
    .filter(Boolean);
