/** Every hold that is running on this tablet: its clock and its alarm, whatever is on screen. */

import { readingDue, readingSoon, stayAwake } from "./alerts.js";
import { steadyNow } from "./clock.js";
import { askFirst, fill, h, refill } from "./dom.js";
import { calledMinutes, heldMinutes, runOf } from "./run.js";
import { changes, held, testIds } from "./store.js";
import { _, clockFace } from "./words.js";

/** @typedef {import("./run.js").Run} Run */

const SOON_S = 10;
const strip = h("nav.running");
/** @type {Map<string, string>} By test, what was last sounded. */
const sounded = new Map();
/** @type {Run[] | null} Worked out when next needed, so that no save waits for it. */
let known = null;
let listed = "";

changes.addEventListener("change", () => {
  known = null;
});

/** @returns {Run[]} The earliest first. */
export function runningHolds() {
  if (known) return known;
  const last = new Map(held.entries.map((entry) => [entry.test_id, entry.type]));
  const open = testIds().filter((id) => last.get(id) !== "submit");
  known = open.flatMap((id) => runOf(id) ?? []).filter((run) => run.holding && !run.submitted);
  return known;
}

/**
 * What a hold's clock shows, and what it calls for.
 * @param {Run} run
 */
export function callOf(run) {
  const seconds = 60 * heldMinutes(run, steadyNow()) + 1e-6;
  const minute = calledMinutes(run, seconds / 60);
  const face = clockFace(seconds);
  if (minute === null) {
    return { face, minute, leftS: Infinity, words: `✓ ${_("The hold is complete")}` };
  }
  const leftS = Math.ceil(60 * minute - seconds);
  const now = minute ? _("Read now: minute {minute}", { minute }) : _("Read now");
  const later = _("Minute {minute} in {time}", { minute, time: clockFace(leftS) });
  return { face, minute, leftS, words: leftS <= 0 ? now : later };
}

/** @param {Run} run */
function sound(run) {
  const { minute, leftS } = callOf(run);
  const call = `${run.hold?.step} ${minute} ${leftS <= 0}`;
  if (!minute || leftS > SOON_S || sounded.get(run.id) === call) return;
  sounded.set(run.id, call);
  (leftS <= 0 ? readingDue : readingSoon)();
}

/** @param {Run[]} runs */
function drawStrip(runs) {
  if (!strip.isConnected) document.querySelector("header")?.after(strip);
  // The links stay while their text changes, or a tap on one would be lost.
  if (listed !== String(runs.map((run) => run.id))) {
    listed = String(runs.map((run) => run.id));
    const link = (/** @type {Run} */ run) =>
      h("a.button", { href: `#test/${run.id}` }, h("b", {}, run.setup.title), h("span"));
    fill(strip, runs.map(link));
  }
  runs.forEach((run, place) => {
    const [{ face, words, leftS }, link] = [callOf(run), strip.children[place]];
    refill(link.lastChild, `${face} · ${words}`);
    link.classList.toggle("due", leftS <= 0);
  });
}

/** @param {string} shownTest The one whose screen is open, with a clock of its own. */
export function watchHolds(shownTest) {
  const runs = runningHolds();
  stayAwake(Boolean(shownTest) || runs.length > 0);
  runs.forEach(sound);
  drawStrip(runs.filter((run) => run.id !== shownTest));
}

/** For whatever would silence them. */
export function holdsWarning() {
  const tests = runningHolds().map((run) => run.setup.title);
  const text = _("A hold is running, and its alarm will not sound: {tests}.", {
    tests: tests.join("; "),
  });
  return tests.length > 0 && h("p.notice.bad", {}, text);
}

// The rest of the site has no clock.
addEventListener("click", (event) => {
  const link = event.target instanceof Element && event.target.closest("a");
  const leaves = link && link.protocol === location.protocol && link.pathname !== location.pathname;
  if (!leaves || link.target || !runningHolds().length) return;
  event.preventDefault();
  askFirst(_("Leave the tablet app?"), [holdsWarning()], _("Leave it anyway"), () =>
    location.assign(link.href),
  );
});
