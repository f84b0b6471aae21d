/** Has the server check a record as it is typed. */

import "./rows.js";
import { fetchPart } from "./verdict.js";

const PAUSE_MS = 400;
const form = /** @type {HTMLFormElement} */ (document.querySelector("form.record"));
const panel = document.querySelector("[data-checks]");
let asked = 0;

form.addEventListener("input", async () => {
  const turn = ++asked;
  await new Promise((resolve) => setTimeout(resolve, PAUSE_MS));
  if (turn !== asked) return;
  const options = { method: "POST", body: new FormData(form) };
  const checks = await fetchPart("?checks", options).catch(() => null);
  if (turn !== asked) return;
  // Checks of older figures must not stand beside newer ones.
  panel.hidden = !checks;
  if (checks) panel.replaceChildren(checks);
});

form.addEventListener("submit", () => (asked = 0));
addEventListener("beforeunload", (event) => asked && event.preventDefault());
