/** Text and numbers in the user's language. The page carries every language, to work offline. */

import { cookie } from "./session.js";

/** @type {Record<string, Record<string, string>>} */
const catalogues = JSON.parse(document.getElementById("catalogues").textContent);
const wanted = [cookie("django_language"), ...navigator.languages].map((tag) => tag.slice(0, 2));
export const language = wanted.find((code) => code in catalogues) ?? "en";
export const decimalMark = (0.5).toLocaleString(language)[1];

/**
 * @param {string} english With placeholders such as {load}.
 * @param {Record<string, string | number>} [values]
 */
export function _(english, values = {}) {
  const template = catalogues[language][english] ?? english;
  return template.replace(/\{(\w+)\}/g, (_whole, name) =>
    typeof values[name] === "number" ? plain(values[name]) : values[name],
  );
}

/**
 * @param {number} value
 * @param {number} [decimals] At most.
 */
export function plain(value, decimals = 3) {
  return String(round(value, decimals)).replace(".", decimalMark);
}

/**
 * These decimals, or as many more as show which side of its limits the value is on.
 * @param {number} value
 * @param {number[]} limits
 * @param {number} least
 */
export function beside(value, limits, least) {
  let decimals = least;
  const hides = (limit) => round(value, decimals) === round(limit, decimals);
  while (decimals < least + 3 && limits.some(hides)) decimals += 1;
  return (round(value, decimals) + 0).toFixed(decimals).replace(".", decimalMark);
}

/**
 * @param {number} value
 * @param {number} decimals
 */
export const round = (value, decimals) => Number(value.toFixed(decimals)) + 0;

/** Input that cannot be used. Its message is for the engineer. */
export class Refusal extends Error {}

/** @param {string} text With a comma or a point as its decimal mark. */
export function parseNumber(text) {
  const bare = text.trim().replace("−", "-").replace(",", ".");
  if (!/^[+-]?(\d{1,6}\.?\d*|\.\d+)$/.test(bare)) {
    throw new Refusal(_("Type a number, such as 12.5 or 12,5."));
  }
  return Number(bare);
}

/** @param {number} seconds */
export function clockFace(seconds) {
  const whole = Math.max(0, Math.floor(seconds));
  return `${Math.floor(whole / 60)}:${String(whole % 60).padStart(2, "0")}`;
}
