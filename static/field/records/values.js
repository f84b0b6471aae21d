/** Between what is typed in a field and what the server is sent. It refuses what the server would. */

import { _, decimalMark, Refusal } from "../words.js";

// Wider than a gauge's number: a resistance runs to ten digits.
const NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/;
const DAY = /^(195[1-9]|19[6-9]\d|2[01]\d\d)-\d\d-\d\d$/;

/** @param {any} form */
export const fieldsOf = (form) => form.sections.flatMap((section) => section.fields);

/**
 * @param {any[]} fields
 * @param {Record<string, any>} data
 * @returns {Record<string, any>} As it would be typed.
 */
export function asTyped(fields, data) {
  const typed = ({ key, kind, columns }) => {
    const value = data[key];
    if (columns) return (value ?? []).map((row) => asTyped(columns, row));
    if (kind === "flag") return Boolean(value);
    if (typeof value !== "number") return value ?? "";
    // A sum in the design may end in binary dust.
    return String(Number(value.toPrecision(15))).replace(".", decimalMark);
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
 * @param {any} field Not a table.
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
  const value = Number(bare);
  if (value < field.low || value > field.high) {
    throw new Refusal(_("Must be between {low} and {high} {unit}. Check the unit.", field));
  }
  if (field.kind === "count" && !Number.isInteger(value)) {
    throw new Refusal(_("Must be a whole number."));
  }
  return value;
}
