/** Between what is typed in a field and what the server is sent. It refuses what the server would. */

import { unitIn } from "../units.js";
import { _, decimalMark, plain, Refusal } from "../words.js";

// Wider than a gauge's number: a resistance runs to ten digits.
const NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/;
const CONVERTED_DECIMALS = 4;
const DAY = /^(195[1-9]|19[6-9]\d|2[01]\d\d)-\d\d-\d\d$/;

/** @param {any} form */
export const fieldsOf = (form) => form.sections.flatMap((section) => section.fields);

/**
 * @param {any[]} fields
 * @param {import("../units.js").Units} units
 * @param {Record<string, Record<string, number>>} exact By key, the stored value behind each text
 *   that was rounded to be shown. `asTyped` fills it, so that a figure left alone stays as it was.
 * @returns {any[]} Each with the unit that it is `shown` in.
 */
export const inUnits = (fields, units, exact) =>
  fields.map((field) => {
    if (field.columns) return { ...field, columns: inUnits(field.columns, units, exact) };
    if (!("low" in field)) return field;
    return { ...field, shown: unitIn(units, field.unit), exact: (exact[field.key] ??= {}) };
  });

/**
 * @param {any[]} fields From `inUnits`.
 * @param {Record<string, any>} data
 * @returns {Record<string, any>} As it would be typed.
 */
export function asTyped(fields, data) {
  const typed = ({ key, kind, columns, shown, exact }) => {
    const value = data[key];
    if (columns) return (value ?? []).map((row) => asTyped(columns, row));
    if (kind === "flag") return Boolean(value);
    if (typeof value !== "number") return value ?? "";
    // A sum in the design may end in binary dust.
    const stored = Number(value.toPrecision(15));
    if (shown.size === 1) return String(stored).replace(".", decimalMark);
    let decimals = 0;
    const written = () => plain(shown.shown(stored), CONVERTED_DECIMALS + decimals);
    // Two rows that differ must not look alike.
    while (decimals < 8 && (exact[written()] ?? stored) !== stored) decimals += 1;
    exact[written()] = stored;
    return written();
  };
  return Object.fromEntries(fields.map((field) => [field.key, typed(field)]));
}

/**
 * @param {any[]} fields
 * @param {Record<string, any>} data
 * @returns {Record<string, any>} What the next anchor is offered.
 */
export function carried(fields, data) {
  const kept = ({ key, columns }) =>
    columns ? data[key].map((row) => carried(columns, row)) : data[key];
  const offered = fields.filter((field) => field.carried && field.key in data);
  return Object.fromEntries(offered.map((field) => [field.key, kept(field)]));
}

/**
 * @param {any} field From `inUnits`, and not a table.
 * @param {string | boolean} [typed]
 * @returns {string | number | true | undefined}
 */
export function readValue(field, typed = "") {
  if (field.kind === "flag") return typed ? true : undefined;
  const text = typed.trim();
  if (!text) return undefined;
  if (field.kind === "date" && !DAY.test(text)) throw new Refusal(_("Check the date."));
  if (!("low" in field)) return text;
  const bare = text.replace("−", "-").replace(",", ".");
  if (!NUMBER.test(bare)) throw new Refusal(_("Type a number, such as 12.5 or 12,5."));
  const { shown } = field;
  const value = field.exact[text] ?? (shown.size === 1 ? Number(bare) : shown.stored(Number(bare)));
  if (value < field.low || value > field.high) {
    const range = {
      low: shown.number(field.low),
      high: shown.number(field.high),
      unit: shown.symbol,
    };
    throw new Refusal(_("Must be between {low} and {high} {unit}. Check the unit.", range));
  }
  if (field.kind === "count" && !Number.isInteger(value)) {
    throw new Refusal(_("Must be a whole number."));
  }
  return value;
}
