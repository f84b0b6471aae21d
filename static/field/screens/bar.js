/** The top bar: where you are, and how much is only on this tablet. */

import { alarmTrouble } from "../alerts.js";
import { button, fill, h, openDialog, refill } from "../dom.js";
import { ownDrafts } from "../records/drafts.js";
import { runningHolds } from "../running.js";
import { signInAddress } from "../session.js";
import { held, isUnsent } from "../store.js";
import { link, queueFile, retryRefused } from "../sync.js";
import { _ } from "../words.js";

const back = h("a.button.back", { href: "#" });
const heading = h("h1");
const trouble = h("small", { id: "trouble", role: "status" });
const place = h("div.place", {}, heading, trouble);
const signIn = h("a.button.caution");
const chip = button("", showQueue);
chip.id = "unsent";

/** @param {string} title */
export function drawBar(title) {
  if (!chip.isConnected) fill(document.querySelector("header"), back, place, signIn, chip);
  const unsent = held.entries.filter(isUnsent);
  const count = unsent.filter((entry) => entry.type === "reading").length;
  const drafts = ownDrafts().length;
  const refused = unsent.some((entry) => entry.status === "refused");
  let text = `✓ ${_("All on the server")}`;
  const records = unsent.filter((entry) => entry.type === "record").length;
  const recordsText = records > 0 && _("Records only on this tablet: {count}", { count: records });
  if (count) text = _("Readings only on this tablet: {count}", { count });
  else if (records) text = recordsText;
  else if (unsent.length)
    text = _("Entries only on this tablet: {count}", { count: unsent.length });
  else if (drafts) text = _("Drafts not saved: {count}", { count: drafts });
  refill(back, "←", h("span", {}, _("Anchors")));
  back.ariaLabel = `← ${_("Anchors")}`;
  back.hidden = !location.hash;
  heading.textContent = title;
  signIn.textContent = _("Sign in to send");
  signIn.href = signInAddress();
  signIn.hidden = link.state !== "signed-out";
  const remarks = [count > 0 && recordsText, link.state === "offline" && _("No signal")];
  const remark = remarks.filter(Boolean).join(" · ");
  refill(chip, refused && "✕ ", text, remark && h("small", {}, remark));
  chip.className = refused ? "bad" : unsent.length || drafts ? "caution" : "good";
}

export const drawTrouble = () => refill(trouble, runningHolds().length > 0 && alarmTrouble());

function showQueue() {
  const unsent = held.entries.filter(isUnsent);
  const reasons = new Set(unsent.filter((e) => e.status === "refused").map((e) => e.reason));
  const save = () => {
    const day = new Date().toISOString().slice(0, 19).replaceAll(":", "-");
    h("a", {
      href: URL.createObjectURL(queueFile()),
      download: `anchorsite-queue-${day}.json`,
    }).click();
  };
  const dialog = openDialog(_("Entries only on this tablet: {count}", { count: unsent.length }), [
    h(
      "p",
      {},
      _("Each stays here until the server confirms it. They are sent whenever there is a signal."),
    ),
    [...reasons].map((reason) =>
      h("p.notice.bad", {}, _("Refused, and kept here: {reason}", { reason })),
    ),
    h(
      "div.tiles",
      {},
      button(_("Send now"), () => retryRefused().then(() => dialog.close())),
      unsent.length > 0 && button(_("Save as a file"), save),
    ),
    h("p.muted", {}, _("Upload the file from any computer, on your account page.")),
  ]);
}
