/** Any record of an anchor, drawn from the form that the server declares. */

import { alarm } from "../alerts.js";
import { anchorsOf } from "../anchors.js";
import { button, fill, h, openDialog, refill } from "../dom.js";
import { shrink } from "../photo.js";
import { group } from "../records/controls.js";
import { draftAt, dropDraft, keepDraft } from "../records/drafts.js";
import { offerPressures } from "../records/pressures.js";
import { asTyped, fieldsOf, inUnits } from "../records/values.js";
import * as versions from "../records/versions.js";
import { newId } from "../session.js";
import { held } from "../store.js";
import { _, Refusal } from "../words.js";
import { setAsideText } from "./record-list.js";

const LONGEST_REASON = 2000;

/**
 * @param {number} frontId
 * @param {string} anchorId
 * @param {string} formKey
 * @param {string} [series] Which to amend, in a form that repeats.
 * @returns {import("../main.js").Screen}
 */
export function recordScreen(frontId, anchorId, formKey, series) {
  const element = h("section.list.record");
  const [notices, summary, photos] = [h("div"), h("div"), h("b")];
  /** @type {import("../records/versions.js").Place | undefined} */
  let place;
  /** @type {any} */
  let draft;
  /** @type {import("../records/controls.js").Group[]} */
  let groups;
  /** @type {import("../records/controls.js").Group} */
  let reason;
  const reasonField = { key: "reason", kind: "paragraph", longest: LONGEST_REASON };
  let [touched, whole, saving, alarmed] = [false, false, false, false];

  const title = () => (place ? `${place.anchor.name} · ${place.form.title}` : "");
  const current = () =>
    versions.currentVersions(place).find((each) => !place.form.repeats || each.series === series);
  const leave = () => location.replace(`#anchor/${frontId}/${anchorId}`);

  function build() {
    const address = versions.addressOf(place, series);
    const kept = draftAt(address);
    touched = Boolean(kept);
    draft = kept ?? {
      id: newId(),
      address,
      title: title(),
      replaces: current()?.id ?? null,
      units: place.pack.units,
      unlisted: place.anchor.unlisted,
      reason: "",
    };
    const shown = (fields) => inUnits(fields, draft.units, (draft.exact ??= {}));
    draft.typed ??= asTyped(
      shown(fieldsOf(place.form)),
      current()?.data ?? versions.prefill(place),
    );
    const { sections } = place.form;
    groups = sections.map(({ fields }) => group(shown(fields), draft.typed, changed));
    reasonField.label = _("Reason for the change");
    reason = group([reasonField], draft, changed);
    const saveButton = button(_("Save the record"), save, "primary.wide");
    fill(
      element,
      notices,
      sections.map(({ title, folded, fields }, n) => {
        const boxes = h("div.fields", {}, groups[n].elements);
        if (!folded) return [h("h2", {}, title), boxes];
        const open = fields.some(({ key }) => draft.typed[key]?.length || draft.typed[key] === true);
        return h("details", { open }, h("summary", {}, title), boxes);
      }),
      h("div.line", {}, h("div", {}, photos), button(_("Take a photo"), photo)),
      draft.replaces && reason.elements,
      summary,
      saveButton,
      h("div.row", {}, button(_("Discard the draft"), discard), button(_("Close"), leave)),
    );
    offerPressures(element, place, draft, changed);
  }

  function changed() {
    touched = true;
    try {
      keepDraft(draft);
    } catch (error) {
      if (!alarmed) alarm(error);
      alarmed = true;
    }
    check();
  }

  /** @returns {Record<string, any>} All that could be read. */
  function check() {
    const bounds = versions.boundsOf(place, current());
    const data = Object.assign({}, ...groups.map((each) => each.check(bounds, whole)));
    reasonField.required = place.anchor.records.frozen;
    reason.check([], whole);
    const count = element.querySelectorAll(".breach").length;
    const breached = _(
      "Outside their limits: {count}. Save what is true: a supervisor will see the nonconformity.",
      { count },
    );
    refill(
      summary,
      count > 0 && h("p.notice.caution", {}, breached),
      h(
        "p.muted",
        {},
        _("Limits are checked as you type. The remaining checks run on the server."),
      ),
    );
    return data;
  }

  async function save() {
    if (saving) return;
    whole = true;
    const data = check();
    const refused = element.querySelector("[aria-invalid=true]");
    if (refused) {
      refused.closest("details")?.setAttribute("open", "");
      refused.focus();
      return refused.scrollIntoView({ block: "center" });
    }
    saving = true;
    try {
      await versions.saveVersion(place, draft, data, current()?.series);
    } catch (error) {
      saving = false;
      if (error instanceof Refusal) return;
      throw error;
    }
    dropDraft(draft.address);
    leave();
    navigator.storage?.persist?.();
  }

  function photo() {
    const file = h("input", { type: "file", name: "photo", accept: "image/*", required: true });
    file.ariaLabel = _("Photo");
    const action = async (values) => versions.savePhoto(place, await shrink(values.photo));
    openDialog(_("Take a photo"), [file], { label: _("Save"), action });
  }

  function discard() {
    const action = async () => {
      dropDraft(draft.address);
      leave();
    };
    const text = h("p", {}, _("What was typed since the last save will be lost. Photos stay."));
    openDialog(_("Discard the draft"), [text], { label: _("Discard the draft"), action });
  }

  function draw() {
    if (saving) return;
    const pack = held.packs.find((each) => each.id === frontId);
    const stranded = draftAt(location.hash);
    const listed = pack && anchorsOf(pack).find((each) => each.id === anchorId);
    const anchor = listed ?? (pack && stranded && versions.departed(stranded));
    // If the pack goes while this is open, what is typed can still be saved.
    place = versions.placesOf(pack, anchor).find(({ form }) => form.form === formKey) ?? place;
    if (!place) {
      const text = _("This anchor is not on the tablet. Take its work front offline.");
      draft = stranded;
      const drop = stranded && button(_("Discard the draft"), discard);
      return fill(element, h("p.notice.caution", {}, text), drop);
    }
    const overtaken = () => draft.replaces !== (current()?.id ?? null);
    const newUnits = () => JSON.stringify(draft.units) !== JSON.stringify(place.pack.units);
    if (!groups || ((overtaken() || newUnits()) && !touched)) build();
    const texts = [
      versions.hasSetAside(place) && setAsideText(),
      overtaken() &&
        _("Another version was saved since you began. Yours will be set aside for comparison."),
      draft.replaces &&
        place.anchor.records.frozen &&
        _("The anchor is accepted, so a change needs a reason."),
    ];
    refill(
      notices,
      texts.filter(Boolean).map((text) => h("p.notice.caution", {}, text)),
    );
    photos.textContent = _("Photos and documents: {count}", { count: versions.fileCount(place) });
    check();
  }

  return { element, title, draw };
}
