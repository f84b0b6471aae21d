/** Starts the field app, and shows the screen that the address names. */

import { alarm, stayAwake } from "./alerts.js";
import { clockChanges, heartbeat } from "./clock.js";
import { fill, h } from "./dom.js";
import { noteClockJump } from "./record.js";
import { keepRelease } from "./release.js";
import { allRuns, runOf } from "./run.js";
import { anchorScreen } from "./screens/anchor.js";
import { drawBar } from "./screens/bar.js";
import { homeScreen } from "./screens/home.js";
import { testScreen } from "./screens/test.js";
import { currentUser, signInAddress } from "./session.js";
import { changes, held, load } from "./store.js";
import { keepSyncing, link } from "./sync.js";
import { _, language } from "./words.js";

/**
 * @typedef {object} Screen
 * @property {HTMLElement} element
 * @property {() => string} title
 * @property {() => void} draw Called whenever anything stored changes.
 * @property {() => void} [tick]
 * @property {(key: string) => void} [press]
 */

const TICK_MS = 250;
const main = document.querySelector("main");
/** @type {Screen} */
let screen;

function draw() {
  screen.draw();
  drawBar(screen.title());
}

function route() {
  const [place, ...ids] = location.hash.slice(1).split("/");
  const testing = place === "test" && runOf(ids[0]);
  if (testing) screen = testScreen(ids[0]);
  else screen = place === "anchor" ? anchorScreen(Number(ids[0]), ids[1]) : homeScreen();
  document.querySelectorAll("dialog").forEach((dialog) => dialog.close());
  fill(main, screen.element);
  stayAwake(Boolean(testing));
  draw();
  if (!place) renew();
}

async function renew() {
  if ((await keepRelease()) && !location.hash && !document.querySelector("dialog"))
    location.reload();
  else draw();
}

async function start() {
  heartbeat();
  await load();
  addEventListener("hashchange", route);
  changes.addEventListener("change", draw);
  route();
  setInterval(() => {
    // Someone else has signed in, in another tab.
    if (currentUser() !== held.user) location.replace("/field/");
    screen.tick?.();
  }, TICK_MS);
  setInterval(heartbeat, 4 * TICK_MS);
  addEventListener("keydown", (event) => {
    if (document.querySelector("dialog") || event.ctrlKey || event.metaKey || !screen.press) return;
    if (event.key === "Enter" && event.target.closest("button:focus-visible, a")) return;
    if (event.key === "Enter") event.preventDefault();
    screen.press(event.key);
  });
  if (location.hash) renew();
  await keepSyncing();
  if (link.state === "online") draw();
}

document.documentElement.lang = language;
const loaded = held.user ? start() : Promise.resolve();
loaded.catch(alarm);
clockChanges.addEventListener("jump", async ({ detail }) => {
  await load();
  for (const run of allRuns().filter((each) => each.holding && !each.submitted)) {
    await noteClockJump(run, detail);
  }
});
if (!held.user) {
  const signIn = h("a.button.primary", { href: signInAddress() }, _("Sign in"));
  const text = _("Sign in to see your tests. That needs a signal; nothing on the tablet is lost.");
  fill(main, h("section.list", {}, h("h1", {}, "Anchorsite"), h("p", {}, text), signIn));
}
