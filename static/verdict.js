/** Follows the job that judges a test. */

const FIRST_WAIT_MS = 150;
const LONGEST_WAIT_MS = 5000;

/**
 * @param {string} address
 * @param {() => boolean} wanted False once a newer call has taken over.
 * @param {(pending: DocumentFragment) => void} [onPending]
 * @returns {Promise<DocumentFragment | null>} The verdict, once the job has given one.
 */
export async function awaitVerdict(address, wanted, onPending) {
  for (let waitMs = FIRST_WAIT_MS; wanted(); waitMs = Math.min(2 * waitMs, LONGEST_WAIT_MS)) {
    const part = await fetchPart(address).catch(() => null);
    if (!wanted()) break;
    if (part && !part.querySelector("[data-pending]")) return part;
    if (part && waitMs > 4 * FIRST_WAIT_MS) onPending?.(part);
    await new Promise((resolve) => setTimeout(resolve, waitMs));
  }
  return null;
}

/**
 * @param {string} address
 * @param {RequestInit} [options]
 * @returns {Promise<DocumentFragment>} A part of a page. A lapsed sign-in is an error.
 */
export async function fetchPart(address, options) {
  const answer = await fetch(address, {
    redirect: "error",
    signal: AbortSignal.timeout(20000),
    ...options,
  });
  if (answer.status !== 200) throw new Error(`HTTP ${answer.status}`);
  const template = document.createElement("template");
  template.innerHTML = await answer.text();
  return template.content;
}
