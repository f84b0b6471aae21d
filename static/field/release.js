/**
 * Keeps one whole release of the app on the tablet. The service worker serves whichever is pinned,
 * and only this moves the pin, so neither a restart nor a new worker can swap the app mid-test.
 */

import { held, load } from "./store.js";

const PIN_CACHE = "field-pin";
const PIN = "/field/pin";
const PREFIX = "field-release-";
// A test left untouched for this long no longer holds back an update.
const ABANDONED_MS = 24 * 3600_000;

export const canWorkOffline = "serviceWorker" in navigator && "caches" in window;
export const release = { running: document.body.dataset.release, kept: false };

/** @returns {Promise<{version: string, files: string[]}>} */
async function latest() {
  return (await fetch("/field/release/", { cache: "no-store" })).json();
}

const pinned = async () => (await caches.match(PIN, { cacheName: PIN_CACHE }))?.text();

function testUnderWay() {
  const lastOf = new Map([...held.others, ...held.entries].map((entry) => [entry.test_id, entry]));
  const recent = (entry) => Date.now() - Date.parse(entry.at) < ABANDONED_MS;
  return [...lastOf.values()].some((entry) => entry.type !== "submit" && recent(entry));
}

/** @type {Promise<boolean> | null} */
let keeping = null;

/** @returns {Promise<boolean>} Whether a reload would now bring a newer release. */
export function keepRelease() {
  if (!canWorkOffline) return Promise.resolve(false);
  keeping ??= navigator.locks
    .request("field-release", renew)
    .catch(() => false)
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
    if (before && testUnderWay()) return false;
    const cache = await caches.open(name);
    await cache.addAll(files.map((file) => new Request(file, { cache: "no-cache" })));
    // The server was upgraded meanwhile, so these may be of two releases.
    if ((await latest()).version !== version) return false;
    await load();
    if (before && testUnderWay()) return false;
    await (await caches.open(PIN_CACHE)).put(PIN, new Response(name));
    for (const other of await caches.keys()) {
      if (other.startsWith(PREFIX) && other !== name) await caches.delete(other);
    }
  }
  return version !== release.running && !testUnderWay();
}
