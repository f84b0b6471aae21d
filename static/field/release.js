/**
 * Keeps one whole release of the app on the tablet. The service worker serves whichever is pinned,
 * and only this moves the pin, so neither a restart nor a new worker can swap the app mid-test.
 */

import { steadyNow } from "./clock.js";
import { allDrafts } from "./records/drafts.js";
import { held, load } from "./store.js";

const PIN_CACHE = "field-pin";
const PIN = "/field/pin";
const PREFIX = "field-release-";
// A test or a draft left untouched for this long no longer holds back an update.
const ABANDONED_MS = 24 * 3600_000;
const TIMEOUT_MS = 20_000;
const otherTabs = new BroadcastChannel("field-release");

export const canWorkOffline = Boolean(navigator.serviceWorker && navigator.locks && window.caches);
export const release = { running: document.body.dataset.release, kept: false };

/** @returns {Promise<{version: string, files: string[]}>} */
async function latest() {
  const signal = AbortSignal.timeout(TIMEOUT_MS);
  return (await fetch("/field/release/", { cache: "no-store", signal })).json();
}

const pinned = async () => (await caches.match(PIN, { cacheName: PIN_CACHE }))?.text();

function workUnderWay() {
  /** @type {Map<string, number>} When each open test was last touched. */
  const open = new Map();
  for (const { author, test_id: id, type, at, steadyMs } of [...held.others, ...held.entries]) {
    const key = `${author} ${id}`;
    if (type === "submit") open.delete(key);
    else if (type === "start" || type === "join" || open.has(key))
      open.set(key, steadyMs ?? Date.parse(at));
  }
  const touched = [...open.values(), ...allDrafts().map((draft) => draft.touchedMs)];
  return touched.some((touchedMs) => steadyNow() - touchedMs < ABANDONED_MS);
}

const idle = () => !location.hash && !document.querySelector("dialog") && !workUnderWay();

/** @type {Promise<void> | null} */
let keeping = null;

/** Stores the app for use offline. If the tablet is idle, it reloads into any newer release. */
export function keepRelease() {
  if (!canWorkOffline) return Promise.resolve();
  keeping ??= navigator.locks
    .request("field-release", renew)
    // With no signal, or half a download, the pinned release stays.
    .catch(() => {})
    .finally(async () => {
      keeping = null;
      release.kept = Boolean(
        (await pinned()) && (await navigator.serviceWorker.getRegistration())?.active,
      );
    });
  return keeping;
}

async function renew() {
  await navigator.serviceWorker.register("/field/worker.js");
  await navigator.serviceWorker.ready;
  const { version, files } = await latest();
  const name = PREFIX + version;
  const before = await pinned();
  if (before !== name) {
    if (before && workUnderWay()) return;
    const [cache, pins] = [await caches.open(name), await caches.open(PIN_CACHE)];
    await cache.addAll(files.map((file) => new Request(file, { cache: "no-cache" })));
    // The server was upgraded meanwhile, so these may be of two releases.
    if ((await latest()).version !== version) return;
    await load();
    // Unless this page reloads now, a test begun on it would change release at the next restart.
    if (before && !idle()) return;
    await pins.put(PIN, new Response(name));
    otherTabs.postMessage(version);
  }
  if (version !== release.running && idle()) return location.reload();
  for (const other of await caches.keys()) {
    if (other.startsWith(PREFIX) && other !== name) await caches.delete(other);
  }
}

otherTabs.onmessage = ({ data: version }) => {
  if (version !== release.running && !workUnderWay()) location.reload();
};
