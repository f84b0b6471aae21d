/** An anchor's records as this tablet knows them: its pack's, and then what was saved here. */

import { anchorsOf, naming, placedId } from "../anchors.js";
import { write } from "../record.js";
import { newId } from "../session.js";
import { held, packedIds } from "../store.js";
import { language } from "../words.js";
import { fromTest } from "./from-test.js";
import { carried, fieldsOf } from "./values.js";

/**
 * @typedef {{pack: any, anchor: any, form: any}} Place
 * @typedef {{id: string, series: string, data: any, entry?: import("../store.js").Entry}} Version
 */

/** @param {any} pack */
const wordsOf = ({ records }) => records.words[language] ?? records.words.en;

/**
 * @param {any} pack
 * @param {any} anchor
 * @returns {Place[]} One for each form. An earlier release's pack has none.
 */
export const placesOf = (pack, anchor) =>
  anchor?.records ? wordsOf(pack).forms.map((form) => ({ pack, anchor, form })) : [];

/**
 * A draft can still be saved once its anchor has left the list. Only the server then checks it.
 * @param {import("./drafts.js").Draft} draft
 * @returns {any} An anchor to stand in.
 */
export function departed({ address, replaces, title, unlisted }) {
  const [id, form, series] = address.split("/").slice(2);
  const current = replaces ? [{ id: replaces, form, series }] : [];
  const records = { current, others: [], files: [], bounds: {} };
  return { id, name: title.split(" · ")[0], unlisted, records };
}

/**
 * @param {Place} place
 * @param {string} [series] Which of several, in a form that repeats.
 */
export const addressOf = ({ pack, anchor, form }, series) =>
  `#record/${pack.id}/${anchor.id}/${form.form}${form.repeats && series ? `/${series}` : ""}`;

/**
 * @param {Place} place
 * @param {string} type
 * @returns {import("../store.js").Entry[]} Those that the pack knows nothing of.
 */
function newer({ anchor, form }, type) {
  const own = held.entries.filter(
    (e) => e.type === type && placedId(e.body.anchor_id) === anchor.id && e.body.form === form.form,
  );
  return own.filter((entry) => !packedIds(anchor).includes(entry.id));
}

/**
 * @param {Place} place
 * @returns {Version[]} The latest of each series.
 */
export function currentVersions(place) {
  const { anchor, form } = place;
  let found = anchor.records.current.filter((version) => version.form === form.form);
  for (const entry of newer(place, "record").filter((each) => each.outcome !== "conflict")) {
    const { series } = entry.local;
    found = found.filter((version) => form.repeats && version.series !== series);
    found.push({ id: entry.id, series, data: entry.body.data, entry });
  }
  return found;
}

/** @param {Place} place */
export const hasSetAside = (place) =>
  place.anchor.records.others.some((each) => each.form === place.form.form && each.set_aside) ||
  newer(place, "record").some((entry) => entry.outcome === "conflict");

/** @param {Place} place */
export const fileCount = (place) =>
  place.anchor.records.files.filter((file) => file.form === place.form.form).length +
  newer(place, "record_photo").length;

/**
 * @param {Place} place
 * @param {Version} [version] The one being amended, which may be under an earlier protocol.
 */
export function boundsOf({ pack, anchor, form }, version) {
  const packed = anchor.records.current.find(({ series }) => series === version?.series);
  return wordsOf(pack).bounds[packed?.bounds ?? anchor.records.bounds[form.form]] ?? [];
}

/**
 * @param {Place} place
 * @returns {Record<string, any>} What a new record starts from.
 */
export function prefill({ pack, anchor, form }) {
  const packed = new Set(pack.anchors.flatMap(packedIds));
  const previous = held.entries.findLast(
    ({ id, type, body }) =>
      type === "record" &&
      body.form === form.form &&
      !packed.has(id) &&
      anchorsOf(pack).some((each) => each.id === body.anchor_id),
  );
  const fields = fieldsOf(form);
  const now = new Date();
  const today = new Date(now - now.getTimezoneOffset() * 60_000).toISOString().slice(0, 10);
  const dated = fields.filter((field) => field.kind === "date" && field.required);
  return {
    ...(previous ? carried(fields, previous.body.data) : pack.records.carried[form.form]),
    ...pack.records.designed[anchor.records.designed],
    ...Object.fromEntries(dated.map((field) => [field.key, today])),
    ...(form.form === "tensioning" && fromTest({ pack, anchor })),
  };
}

/**
 * @param {Place} place
 * @param {import("./drafts.js").Draft} draft
 * @param {Record<string, any>} data
 * @param {string} [series]
 */
export function saveVersion({ pack, anchor, form }, { id: draftId, replaces, reason }, data, series) {
  const id = newId();
  const body = { ...naming(pack, anchor), form: form.form, data, replaces, reason };
  return write(null, { id, type: "record", body, local: { draftId, series: series ?? id } });
}

/**
 * @param {Place} place
 * @param {string} photo A JPEG, in base 64.
 */
export const savePhoto = ({ pack, anchor, form }, photo) =>
  write(null, { type: "record_photo", body: { ...naming(pack, anchor), form: form.form, photo } });
