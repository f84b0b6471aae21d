/** Tests under way, the anchors on this tablet, and the work fronts that can be taken offline. */

import { anchorIn, anchorsOf, likeness, statusesIn } from "../anchors.js";
import { askFirst, button, h, refill } from "../dom.js";
import { canWorkOffline, keepRelease, release } from "../release.js";
import { allRuns } from "../run.js";
import { lacksWitness, signLink } from "../signing/signatures.js";
import { dropPack, forgetTest, held, isUnsent, markPack } from "../store.js";
import { link, takeOffline } from "../sync.js";
import { _, language } from "../words.js";
import { dueChecks } from "./due.js";
import { serverWord, statusName } from "./names.js";
import { unfinishedRecords } from "./record-list.js";
import { askToSignOut } from "./sign-out.js";
import { askForUnlisted } from "./unlisted.js";

const MOST_ANCHORS_SHOWN = 120;

/** @returns {import("../main.js").Screen} */
export function homeScreen() {
  const [notices, runs, anchors, fronts] = [h("div"), h("div"), h("div.tiles"), h("div")];
  const records = h("div");
  const search = h("input", {
    type: "search",
    oninput: drawAnchors,
    "aria-label": _("Find an anchor"),
  });
  search.placeholder = _("Find an anchor");
  const unlisted = button(`+ ${_("Not on the list")}`, () => askForUnlisted(search.value.trim()));
  const picker = h("div", {}, h("h2", {}, _("Anchors")), h("div.find", {}, search, unlisted), anchors);
  const links = h(
    "div.row",
    {},
    h("a.button", { href: "/help/engineer/", target: "_blank" }, _("Help")),
    h("a.button", { href: "/" }, _("Projects")),
    button(_("Sign out {user}", { user: held.user }), askToSignOut),
  );
  /** @type {Map<number, string>} What is happening to a work front. */
  const progress = new Map();
  let persisted = true;
  let refreshed = false;
  let shown = "";

  function drawAnchors() {
    const found = held.packs.flatMap((pack) => {
      const statusOf = statusesIn(pack);
      return anchorsOf(pack)
        .map((anchor) => ({ pack, anchor, status: statusOf(anchor) }))
        .map((each) => ({ ...each, like: likeness(each.anchor.name, search.value) }))
        .filter(({ like }) => like);
    });
    const tested = ({ status }) => !["planned", "installed", "in_test"].includes(status);
    const tiles = found
      .sort((a, b) => b.like - a.like || tested(a) - tested(b))
      .slice(0, MOST_ANCHORS_SHOWN)
      .map(({ pack, anchor, status }) =>
        h(
          "a.button",
          { href: `#anchor/${pack.id}/${anchor.id}` },
          anchor.name,
          h("small", {}, held.packs.length > 1 && `${pack.name} · `, statusName(status)),
          anchor.unlisted && h("small", {}, _("Not on the list")),
        ),
      );
    const more = found.length > tiles.length && h("p.muted", {}, _("Search to see the rest."));
    refill(anchors, found.length ? [tiles, more] : h("p.muted", {}, _("No anchor matches.")));
  }

  /** @param {number} id */
  async function take(id) {
    progress.set(id, _("Fetching…"));
    draw();
    try {
      await takeOffline(id);
      await keepRelease();
      progress.delete(id);
    } catch {
      progress.set(id, _("Not fetched. Try again where there is a signal."));
    }
    draw();
    persisted = (await navigator.storage?.persist?.()) ?? false;
    draw();
  }

  /** @param {{id: number, name: string, project: string}} front */
  function frontRow({ id, name, project }) {
    const pack = held.packs.find((each) => each.id === id);
    const removed = held.removed.find((each) => each.id === id);
    const when =
      pack &&
      new Date(pack.now).toLocaleString(language, { dateStyle: "medium", timeStyle: "short" });
    const kept = release.kept
      ? _("Ready offline, as of {when}", { when })
      : _("Fetched {when}", { when });
    return h(
      "div.line",
      {},
      h(
        "div",
        {},
        h("b", {}, `${project} · ${name}`),
        h("small", {}, progress.get(id) ?? (pack ? kept : removed && _("Removed."))),
      ),
      pack && button(_("Remove"), () => remove(pack)),
      removed && button(_("Undo"), () => markPack(removed, false)),
      button(pack ? _("Refresh") : _("Take offline"), () => take(id), pack ? "" : "primary"),
    );
  }

  function draw() {
    if (link.state === "online" && link.fronts && !refreshed) {
      refreshed = true;
      held.removed.forEach(({ id }) => dropPack(id));
      for (const { id } of held.packs) {
        // The list may be older than the pack, so only the server's refusal removes one.
        const listed = link.fronts.some((front) => front.id === id);
        takeOffline(id).catch(
          ({ status }) => !listed && [403, 404].includes(status) && dropPack(id),
        );
      }
    }
    // Thousands of anchors take time to sort.
    const state = JSON.stringify([
      link,
      release,
      [...progress],
      persisted,
      held.packs.map((p) => p.now),
      held.removed.length,
      [...held.entries, ...held.others].map((e) => e.status),
    ]);
    if (state === shown) return;
    shown = state;
    const othersUnsent = held.others.filter(isUnsent).length;
    const texts = [
      !canWorkOffline && plainHttpNotice(),
      // Only Safari on an iPad or iPhone has this, and its word on persistence is not enough.
      navigator.standalone === false &&
        _(
          "Safari erases what is stored here after seven days without a visit. Send everything, then tap Share and Add to Home Screen, and work in that app.",
        ),
      canWorkOffline &&
        navigator.standalone !== false &&
        !persisted &&
        _(
          "The browser may clear this app's storage if space runs out. Install the app from the browser's menu, and send often.",
        ),
      othersUnsent > 0 &&
        _("Entries that wait here for another user to sign in: {count}.", { count: othersUnsent }),
    ];
    refill(
      notices,
      texts.filter(Boolean).map((text) => h("p.notice.caution", {}, text)),
    );
    const rows = allRuns().map(runRow);
    refill(runs, rows.length > 0 && [h("h2", {}, _("Tests on this tablet")), rows]);
    refill(records, unfinishedRecords(), dueChecks());
    picker.hidden = !held.packs.length;
    drawAnchors();
    const listed = link.fronts ?? [...held.packs, ...held.removed].sort((a, b) => a.id - b.id);
    const none = link.fronts
      ? _("You record in no project yet. Ask its supervisor to add you as an engineer.")
      : _("Work fronts appear here when there is a signal.");
    refill(
      fronts,
      h("h2", {}, _("Work fronts")),
      listed.length ? listed.map(frontRow) : h("p.muted", {}, none),
    );
  }

  navigator.storage?.persisted?.().then((found) => {
    persisted = found || !held.packs.length;
    draw();
  });
  const element = h("section.list", {}, notices, runs, records, picker, fronts, links);
  return { element, title: () => _("Field tests"), draw };
}

export const plainHttpNotice = () =>
  _(
    "Without trusted HTTPS, readings are still stored and sent, but this page cannot reload without a signal, be installed or keep the screen awake.",
  );

/** @param {import("../run.js").Run} run */
function runRow(run) {
  const sent = !held.entries.some((entry) => entry.test_id === run.id && isUnsent(entry));
  const step = {
    step: Math.min(run.position + 1, run.plan.steps.length),
    count: run.plan.steps.length,
  };
  const state = run.submitted ? serverWord(run) : _("Step {step} of {count}", step);
  const { anchorId } = run.setup;
  const pack = held.packs.find((each) => anchorIn(each, anchorId));
  // A returned test is taken up from its anchor, with the readings that the server now has.
  const returned = run.submitted && sent && pack && link.tests[run.id]?.state === "open";
  const going = returned || !run.submitted;
  return h(
    "div.line",
    {},
    h("div", {}, h("b", {}, run.setup.title), h("small", {}, state)),
    run.submitted && lacksWitness(run) && signLink(run),
    sent && !(run.holding && !run.submitted) && button(_("Clear"), () => clear(run)),
    h(
      `a.button.${going ? "primary" : ""}`,
      { href: returned ? `#anchor/${pack.id}/${anchorId}` : `#test/${run.id}` },
      going ? _("Continue") : _("View"),
    ),
  );
}

/** @param {import("../run.js").Run} run */
function clear(run) {
  const text = run.submitted
    ? _("It stays on the server, but can no longer be signed or printed on this tablet.")
    : _(
        "This test is not submitted. Its readings stay on the server, but going on with it will need a signal.",
      );
  askFirst(run.setup.title, [h("p", {}, text)], _("Clear"), () => forgetTest(run.id));
}

/** @param {any} pack */
function remove(pack) {
  const text = _("Its anchors leave this tablet. Tests, records and drafts made here stay.");
  askFirst(`${pack.project} · ${pack.name}`, [h("p", {}, text)], _("Remove"), () =>
    markPack(pack, true),
  );
}
