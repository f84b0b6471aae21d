/** The lift-off checks and inspections that are due on the work fronts of this tablet. */

import { anchorIn } from "../anchors.js";
import { h } from "../dom.js";
import { addressOf, currentVersions, placesOf } from "../records/versions.js";
import { held } from "../store.js";
import { _, language } from "../words.js";

/** @typedef {{anchor: string, kind: string, form: string, on: string, from: string}} Due */
/** @typedef {import("../records/versions.js").Place} Place */

// More than this fold away, so that they do not bury the anchors.
const MOST_UNFOLDED = 6;

/** @param {string} kind */
function titleOf(kind) {
  if (kind === "lift_off") return _("Lift-off check");
  return kind === "inspection" ? _("Inspection") : _("End of a temporary anchor's two years");
}

/**
 * By a record that the pack knows nothing of.
 * @param {Due} due
 * @param {Place} place
 */
function isDone(due, place) {
  return currentVersions(place).some(({ data, entry }) => {
    if (!entry || entry.status === "refused") return false;
    if (due.kind === "end_of_life") return data.out_of_service;
    return data.measured_on >= due.from && data.measured_with !== "load_cell";
  });
}

/**
 * @param {Due} due
 * @param {Place} place
 * @param {string} today
 */
function tile(due, place, today) {
  const day = new Date(`${due.on}T12:00`).toLocaleDateString(language, { dateStyle: "medium" });
  return h(
    "a.button",
    { href: addressOf(place) },
    place.anchor.name,
    h("small", {}, titleOf(due.kind)),
    h("small", {}, due.on < today ? `⚠ ${_("Overdue")} · ${day}` : day),
  );
}

export function dueChecks() {
  // Swedish dates are written as ISO's, in the tablet's own zone.
  const today = new Date().toLocaleDateString("sv");
  const tiles = held.packs.flatMap((/** @type {any} */ pack) =>
    (pack.due ?? []).flatMap((/** @type {Due} */ due) => {
      if (due.from > today) return [];
      const places = placesOf(pack, anchorIn(pack, due.anchor));
      const place = places.find(({ form }) => form.form === due.form);
      return place && !isDone(due, place) ? [tile(due, place, today)] : [];
    }),
  );
  if (!tiles.length) return false;
  const title = h("summary", {}, h("b", {}, `${_("Checks due")} (${tiles.length})`));
  return h("details.due", { open: tiles.length <= MOST_UNFOLDED }, title, h("div.tiles", {}, tiles));
}
