/**
 * Records that are being typed. Local storage is written before the key's event ends, so no reload
 * can come between them.
 *
 * @typedef {object} Draft
 * @property {string} id
 * @property {string} user
 * @property {string} address Of its screen.
 * @property {string} title
 * @property {string | null} replaces The version that its writer began from.
 * @property {Record<string, any>} typed Each field's text, tick or rows.
 * @property {import("../units.js").Units} units Those it was begun in, whatever the project's now.
 * @property {Record<string, Record<string, number>>} exact See `inUnits`.
 * @property {string} reason
 * @property {number} touchedMs On the steady clock.
 */

import { steadyNow } from "../clock.js";
import { changes, held } from "../store.js";

const PREFIX = "anchorsite-draft ";
const keyOf = (/** @type {string} */ address) => `${PREFIX}${held.user} ${address}`;

/** @returns {Draft[]} Every user's. One that was saved just before a power cut is left out. */
export const allDrafts = () =>
  Object.keys(localStorage)
    .filter((key) => key.startsWith(PREFIX))
    .map((key) => JSON.parse(localStorage.getItem(key)))
    .filter((draft) => !held.entries.some((entry) => entry.local?.draftId === draft.id));

export const ownDrafts = () => allDrafts().filter((draft) => draft.user === held.user);

/** @param {string} address */
export const draftAt = (address) => ownDrafts().find((draft) => draft.address === address);

/** @param {Omit<Draft, "user" | "touchedMs">} draft */
export function keepDraft(draft) {
  const stamped = { ...draft, user: held.user, touchedMs: steadyNow() };
  const fresh = !draftAt(draft.address);
  localStorage.setItem(keyOf(draft.address), JSON.stringify(stamped));
  if (fresh) changes.dispatchEvent(new Event("change"));
}

/** @param {string} address */
export const dropDraft = (address) => localStorage.removeItem(keyOf(address));
