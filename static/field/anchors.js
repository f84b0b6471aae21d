/** The anchors as this tablet knows them: its packs' lists, and what was done here since. */

import { write } from "./record.js";
import { newId } from "./session.js";
import { held } from "./store.js";
import { _, Refusal } from "./words.js";

/** @type {Record<string, string>} What an entry makes of its test's anchor. */
const STATUSES = { start: "in_test", submit: "awaiting_review" };

/** @param {string} name Without case, accents, spaces or marks. */
const bare = (name) =>
  name
    .normalize("NFKD")
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, "");

/** @param {string} name Also without the zeros that pad its numbers. */
const plainest = (name) => bare(name.replace(/(^|\D)0+(?=\d)/g, "$1"));

/**
 * @param {string} name
 * @param {string} typed
 * @returns {number} 2 if it is that name, however written; 1 if it contains it; otherwise 0.
 */
export function likeness(name, typed) {
  if (plainest(name) === plainest(typed)) return 2;
  return Number(bare(name).includes(bare(typed)) || plainest(name).includes(plainest(typed)));
}

/**
 * @param {any} pack
 * @returns {any[]} Its own, then those named here that no one has placed yet.
 */
export function anchorsOf(pack) {
  const unlisted = held.entries.flatMap(({ id, type, local }) => {
    if (type !== "anchor" || local.frontId !== pack.id || pack.placed?.[id]) return [];
    const { name, parts } = local;
    const blank = pack.blanks?.find((/** @type {any} */ each) => isAlike(each.parts, parts));
    const said = { name, project: pack.project, ...parts };
    return blank ? { ...blank, id, name, status: "planned", open_tests: [], unlisted: said } : [];
  });
  return [...pack.anchors, ...unlisted];
}

/**
 * @param {any} one
 * @param {any} other
 */
const isAlike = (one, other) =>
  one.anchor_type === other.anchor_type && one.ground_zone === other.ground_zone;

/**
 * @param {string} id By which a test or a record here names its anchor.
 * @returns {string} That of the anchor on which it has since been placed, if any.
 */
export const placedId = (id) => held.packs.find((pack) => pack.placed?.[id])?.placed[id] ?? id;

/**
 * @param {any} pack
 * @param {string} id
 */
export const anchorIn = (pack, id) => pack && anchorsOf(pack).find((a) => a.id === placedId(id));

/**
 * How an entry names an anchor. Even a listed one is described, as an older backup may lack it.
 * @param {any} pack
 * @param {any} anchor
 */
export const naming = (pack, { id, name, unlisted }) => ({
  anchor_id: id,
  unlisted: unlisted ?? { name, project: pack.project, work_front: pack.name },
});

/**
 * @param {any} pack
 * @param {string} name
 * @param {any} blank One of the pack's.
 * @returns {Promise<string>} Its id.
 */
export async function addUnlisted(pack, name, blank) {
  if (!bare(name)) throw new Refusal(_("Fill this in."));
  const same = anchorsOf(pack).find((each) => each.name.toLowerCase() === name.toLowerCase());
  if (same) throw new Refusal(_("{name} is already on the list.", { name: same.name }));
  const entry = { id: newId(), type: "anchor", local: { frontId: pack.id, name, parts: blank.parts } };
  await write(null, entry);
  return entry.id;
}

/**
 * @param {any} pack
 * @returns {(anchor: any) => string} Gives an anchor's status, with what the pack has not heard of.
 */
export function statusesIn(pack) {
  /** @type {Map<string | null, string>} By test. */
  const anchorOf = new Map();
  /** @type {Map<string, string>} By anchor. */
  const tested = new Map();
  const installed = new Set();
  for (const { test_id: testId, type, body, local, seq, outcome } of held.entries) {
    if (local?.setup && (local.setup.kind ?? body?.kind) !== "investigation")
      anchorOf.set(testId, local.setup.anchorId);
    const anchorId = anchorOf.get(testId) ?? "";
    // Work that waits to be placed has arrived, but is in no pack.
    const unplaced = outcome === "held" && placedId(anchorId) === anchorId;
    if (anchorId && type in STATUSES && (unplaced || !pack.heardOf?.includes(seq)))
      tested.set(placedId(anchorId), STATUSES[type]);
    if (type === "record" && outcome !== "conflict" && isGrouted(body))
      installed.add(placedId(body.anchor_id));
  }
  return ({ id, status }) =>
    tested.get(id) ?? (status === "planned" && installed.has(id) ? "installed" : status);
}

/** @param {any} record The server dates an installation by its first fill. */
const isGrouted = ({ form, data }) =>
  form === "installation" &&
  data.stages?.some((/** @type {any} */ row) => row.stage === "primary" && row.on);
