/** Sends entries to the server. One stays unsent until the server has named it in an answer. */

import { compareWithServer, steadyNow } from "./clock.js";
import { afterFrame } from "./frame.js";
import { cookie } from "./session.js";
import { changes, held, isUnsent, keepPack, testIds, update } from "./store.js";

const FORMAT = 1;
const BATCH = 100;
const TIMEOUT_MS = 20_000;
const PHOTO_TIMEOUT_MS = 180_000;
const RETRY_MS = 4000;
const IDLE_MS = 30_000;
const KEPT = ["stored", "duplicate", "conflict", "held"];
// The server, or a proxy before it, turns down the whole request for what is in it.
const UNACCEPTABLE = [400, 413];

export const link = {
  /** @type {"unknown" | "online" | "offline" | "signed-out"} */
  state: "unknown",
  /** @type {any[] | null} The work fronts in which the user may record. */
  fronts: null,
  /** @type {Record<string, any>} What the server last said of each test. */
  tests: {},
};

/** Refused entries get another try when the app opens, and when the engineer asks. */
let retrying = true;
let lastTryMs = -Infinity;
let wakes = 0;
/** @type {Set<string>} The lanes that are sending. */
const busy = new Set();

class HttpError extends Error {
  /** @param {number} status */
  constructor(status) {
    super(`HTTP ${status}`);
    this.status = status;
  }
}

/**
 * @param {string} path
 * @param {any} [body]
 * @param {number} [timeoutMs]
 */
async function ask(path, body, timeoutMs = TIMEOUT_MS) {
  const was = link.state;
  try {
    const answer = await fetch(`/api/v1/field/${path}`, {
      method: body ? "POST" : "GET",
      body: body && JSON.stringify(body),
      // Read now, as a new sign-in brings a new token.
      headers: { "Content-Type": "application/json", "X-CSRFToken": cookie("csrftoken") },
      signal: AbortSignal.timeout(timeoutMs),
    });
    if (answer.status === 400 && (await answer.text()).includes('"cut_off"'))
      throw new Error("Cut off");
    if (!answer.ok) throw new HttpError(answer.status);
    const found = await answer.json();
    // Someone else has signed in, and what they may see is not for this user's store.
    if (found.user !== held.user) throw new HttpError(401);
    link.state = "online";
    return found;
  } catch (error) {
    if (error.status === 401 || error.status === 403) link.state = "signed-out";
    else if (![404, ...UNACCEPTABLE].includes(error.status)) link.state = "offline";
    throw error;
  } finally {
    if (link.state !== was) changes.dispatchEvent(new Event("change"));
  }
}

/** @param {import("./store.js").Entry[]} entries */
function queueOf(entries) {
  const sent = entries.map(({ id, author, test_id, type, at, body }) => ({
    id,
    author,
    test_id,
    type,
    at,
    body,
  }));
  return { format: FORMAT, entries: sent };
}

/** The unsent entries, as a file that the site's upload page takes. */
export const queueFile = () =>
  new Blob([JSON.stringify(queueOf(held.entries.filter(isUnsent)))], { type: "application/json" });

/**
 * @param {import("./store.js").Entry[]} batch
 * @param {number} [timeoutMs]
 */
async function send(batch, timeoutMs) {
  const watch = testIds().slice(-BATCH);
  const askedMs = steadyNow();
  let answer;
  try {
    answer = await ask("sync/", { ...queueOf(batch), watch }, timeoutMs);
  } catch (error) {
    if (!UNACCEPTABLE.includes(error.status) || !batch.length) throw error;
    if (batch.length === 1)
      return update([{ ...batch[0], status: "refused", reason: error.message }]);
    // Halve it until the entry at fault stands alone.
    const half = Math.ceil(batch.length / 2);
    await send(batch.slice(0, half), timeoutMs);
    return send(batch.slice(half), timeoutMs);
  }
  const results = new Map(answer.results.map((result) => [result.id, result]));
  const settled = batch
    .filter(({ id }) => results.has(id))
    .map((entry) => {
      const { outcome, reason } = results.get(entry.id);
      if (!KEPT.includes(outcome)) return { ...entry, status: "refused", reason };
      const { photo: _photo, ...body } = entry.body;
      return { ...entry, body, status: "sent", outcome, reason: "" };
    });
  const news = JSON.stringify(link.tests) !== JSON.stringify(answer.tests);
  link.tests = answer.tests;
  compareWithServer(Date.parse(answer.now), askedMs);
  if (settled.length) await update(settled);
  else if (news) changes.dispatchEvent(new Event("change"));
  if (settled.length < batch.length) throw new Error("Unanswered entries");
}

/**
 * @param {string} lane
 * @param {() => Promise<void>} work
 */
async function inLane(lane, work) {
  if (busy.has(lane)) return;
  busy.add(lane);
  try {
    await work();
  } catch {
    // All is still on the tablet, and the next round sends it again.
  } finally {
    busy.delete(lane);
  }
}

const waiting = () => held.entries.filter((e) => e.status === "waiting" && !e.body.photo);

/** One that overtook its test's start would be refused. */
function nextPhoto() {
  const starting = new Set(waiting().flatMap((e) => (e.type === "start" ? e.test_id : [])));
  return held.entries.find(
    (entry) => entry.status === "waiting" && entry.body.photo && !starting.has(entry.test_id),
  );
}

/** Photos go in a lane of their own, so that a slow one never delays a reading. */
export function sync() {
  wakes += 1;
  return inLane("entries", async () => {
    lastTryMs = performance.now();
    const refused = held.entries.filter((entry) => entry.status === "refused");
    if (retrying && refused.length) await update(refused.map((e) => ({ ...e, status: "waiting" })));
    retrying = false;
    // This also renews the CSRF cookie.
    if (link.state !== "online" || !link.fronts) {
      link.fronts = (await ask("")).work_fronts;
      changes.dispatchEvent(new Event("change"));
    }
    for (let seen = 0; seen !== wakes || waiting().length;) {
      seen = wakes;
      await send(waiting().slice(0, BATCH));
    }
    inLane("photos", async () => {
      while (nextPhoto()) await send([nextPhoto()], PHOTO_TIMEOUT_MS);
    });
  });
}

export function retryRefused() {
  retrying = true;
  return sync();
}

/** @param {number} frontId */
export async function takeOffline(frontId) {
  // What has arrived by now is in the statuses that come back.
  const sent = held.entries.filter((e) => e.status === "sent" && e.type !== "reading");
  await keepPack({ ...(await ask(`work-fronts/${frontId}/`)), heardOf: sent.map((e) => e.seq) });
}

export function keepSyncing() {
  changes.addEventListener("append", () => afterFrame().then(sync));
  addEventListener("online", sync);
  document.addEventListener("visibilitychange", () => document.hidden || sync());
  setInterval(() => {
    const judging = Object.values(link.tests).some(
      (test) => test.state !== "open" && !test.verdict,
    );
    const eager =
      judging || link.state !== "online" || held.entries.some((e) => e.status === "waiting");
    if (performance.now() - lastTryMs >= (eager ? RETRY_MS : IDLE_MS)) sync();
  }, RETRY_MS / 4);
  return sync();
}
