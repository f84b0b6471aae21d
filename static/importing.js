/** Shows an import's progress, and the outcome once its job has ended. */

import { fetchPart } from "./verdict.js";

const WAIT_MS = 700;
const box = /** @type {HTMLElement} */ (document.getElementById("progress"));

for (;;) {
  await new Promise((resolve) => setTimeout(resolve, WAIT_MS));
  const part = await fetchPart(box.dataset.address ?? "").catch(() => null);
  if (part && !part.querySelector("[data-pending]")) break;
  if (part) box.replaceChildren(part);
}
location.reload();
