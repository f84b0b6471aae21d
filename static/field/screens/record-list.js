/** The ways into records: from an anchor, and from the first screen for those that need attention. */

import { anchorsOf } from "../anchors.js";
import { h } from "../dom.js";
import { draftAt, ownDrafts } from "../records/drafts.js";
import { fieldsOf } from "../records/values.js";
import { addressOf, currentVersions, hasSetAside, placesOf } from "../records/versions.js";
import { held, isUnsent } from "../store.js";
import { _, language } from "../words.js";

/** @typedef {import("../records/versions.js").Place} Place */
/** @typedef {import("../records/versions.js").Version} Version */

// Of a measurement that repeats. Earlier ones are amended on the site.
const MOST_SHOWN = 3;
const AS_BUILT = ["free_length_m", "bond_length_m"];
// The links are drawn afresh whenever anything changes.
let unfolded = false;

export const setAsideText = () =>
  _("The server set a version aside, so it does not count. Settle it on the anchor's page.");

/** @param {[number, number, string]} proposed */
const turnText = ([turn, count, next]) =>
  [
    _("Proposed order of stressing in its row: {turn} of {count}.", { turn, count }),
    next && _("Next: {next}.", { next }),
  ].join(" ");

/** @param {Version} version */
function stateOf({ entry }) {
  if (entry?.status === "refused") {
    return _("Refused, and kept here: {reason}", { reason: entry.reason });
  }
  return entry && isUnsent(entry) ? _("Only on this tablet.") : _("On the server.");
}

/**
 * @param {Place} place
 * @param {Version} [version]
 */
function tile(place, version) {
  const { form } = place;
  const href = addressOf(place, version?.series);
  const unwritten = form.repeats ? `+ ${_("New measurement")}` : _("Not recorded.");
  const state = draftAt(href) ? _("Draft, not saved.") : version ? stateOf(version) : unwritten;
  const day = form.repeats && version?.data[fieldsOf(form).find((f) => f.kind === "date")?.key];
  const shown = day && new Date(`${day}T12:00`).toLocaleDateString(language);
  return h("a.button", { href }, form.title, h("small", {}, shown && `${shown} · `, state));
}

/**
 * @param {any} pack
 * @param {any} anchor
 */
export function recordLinks(pack, anchor) {
  const places = placesOf(pack, anchor);
  const tilesOf = (place) => {
    const found = currentVersions(place).slice(-MOST_SHOWN);
    const offered = anchor.records?.offered?.includes(place.form.form) ?? true;
    const fresh = offered && (place.form.repeats || !found.length);
    return [...found.map((version) => tile(place, version)), fresh && tile(place)];
  };
  const tiles = places.filter(({ form }) => !form.folded).flatMap(tilesOf);
  const rare = places.filter(({ form }) => form.folded).flatMap(tilesOf);
  const ontoggle = ({ target }) => (unfolded = target.open);
  const more = [h("summary", {}, _("More records")), h("div.tiles", {}, rare)];
  const { basis } = pack.designs[anchor.design];
  const unplanned = places
    .flatMap(currentVersions)
    .some(({ entry, data }) => entry && AS_BUILT.some((k) => k in data && data[k] !== basis[k]));
  const texts = [
    ...places.filter(hasSetAside).map(({ form }) => `${form.title}: ${setAsideText()}`),
    unplanned &&
      _(
        "A test begun now would not use the as-built lengths. Open this anchor with a signal first.",
      ),
  ];
  return [
    texts.filter(Boolean).map((text) => h("p.notice.caution", {}, text)),
    h("div.tiles", {}, tiles),
    h(
      "div.more-records",
      {},
      rare.length > 0 && h("details", { open: unfolded, ontoggle }, more),
      anchor.turn && h("p.muted.turn", {}, turnText(anchor.turn)),
    ),
  ];
}

/** Drafts, and versions that are unsent or set aside. */
export function unfinishedRecords() {
  const row = (title, state, href, label) =>
    h(
      "div.line",
      {},
      h("div", {}, h("b", {}, title), h("small", {}, state)),
      h("a.button", { href }, label),
    );
  const drafts = ownDrafts().map(({ title, address }) =>
    row(title, _("Draft, not saved."), address, _("Continue")),
  );
  const places = held.packs.flatMap((pack) => anchorsOf(pack).flatMap((a) => placesOf(pack, a)));
  const saved = places.flatMap((place) => {
    const title = `${place.anchor.name} · ${place.form.title}`;
    const unsent = currentVersions(place).filter(({ entry }) => entry && isUnsent(entry));
    const anchorAddress = `#anchor/${place.pack.id}/${place.anchor.id}`;
    return [
      ...unsent.map((each) => row(title, stateOf(each), addressOf(place, each.series), _("View"))),
      ...(hasSetAside(place) ? [row(title, `⚠ ${setAsideText()}`, anchorAddress, _("View"))] : []),
    ];
  });
  const rows = [...drafts, ...saved];
  return rows.length > 0 && [h("h2", {}, _("Records on this tablet")), rows];
}
