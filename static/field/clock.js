/**
 * A clock that does not move when the device's does. A hold keeps only its start on this clock,
 * so sleep and reloads cannot disturb it.
 */

const SKEW = "anchorsite-skew-ms";
const LAST_SEEN = "anchorsite-last-seen-ms";
const SERVER_LEAD = "anchorsite-server-lead-ms";
const JUMP_MS = 3000;
const SERVER_JUMP_MS = 60_000;

/** Gives a "jump" with `detail: {seconds, mended}`. */
export const clockChanges = new EventTarget();

/** @param {string} key */
const recalled = (key) => Number(localStorage.getItem(key) ?? NaN);

/**
 * @param {string} key
 * @param {number} value
 */
function remember(key, value) {
  try {
    localStorage.setItem(key, String(value));
  } catch {
    // Storage is full. The next reading will say so, loudly.
  }
}

let skewMs = recalled(SKEW) || 0;
/** @type {{wallMs: number, runMs: number, watched: boolean} | undefined} */
let last;

export function steadyNow() {
  const wallMs = Date.now();
  const runMs = performance.now();
  if (last) {
    const jumpMs = wallMs - last.wallMs - (runMs - last.runMs);
    // Sleep also looks like a jump forwards, but the page is hidden first.
    if (jumpMs < -JUMP_MS || (jumpMs > JUMP_MS && last.watched)) absorb(jumpMs, true);
  } else {
    // Time has passed while the app was closed, and how much cannot be known.
    const backMs = wallMs - skewMs - recalled(LAST_SEEN);
    if (backMs < -JUMP_MS) absorb(backMs, false);
  }
  last = { wallMs, runMs, watched: !document.hidden };
  return wallMs - skewMs;
}

export const heartbeat = () => remember(LAST_SEEN, steadyNow());

/** @param {number} wallMs A time that another device took. */
export const steadyFrom = (wallMs) => wallMs - skewMs;

/** @param {number} serverMs Shows a change made while the app was closed or the tablet asleep. */
export function compareWithServer(serverMs) {
  const leadMs = serverMs - steadyNow();
  const movedMs = recalled(SERVER_LEAD) - leadMs;
  remember(SERVER_LEAD, leadMs);
  if (Math.abs(movedMs) > SERVER_JUMP_MS) announce(movedMs, false);
}

/**
 * @param {number} jumpMs
 * @param {boolean} mended
 */
function absorb(jumpMs, mended) {
  skewMs += jumpMs;
  remember(SKEW, skewMs);
  announce(jumpMs, mended);
}

/**
 * @param {number} jumpMs
 * @param {boolean} mended
 */
function announce(jumpMs, mended) {
  const detail = { seconds: Math.round(jumpMs / 1000), mended };
  queueMicrotask(() => clockChanges.dispatchEvent(new CustomEvent("jump", { detail })));
}

document.addEventListener("visibilitychange", heartbeat);
addEventListener("storage", (event) => {
  if (event.key !== SKEW) return;
  // Another tab has seen the jump, and it must not be taken off twice.
  skewMs = recalled(SKEW) || 0;
  last = { wallMs: Date.now(), runMs: performance.now(), watched: !document.hidden };
});
