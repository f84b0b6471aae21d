/** A record's form: adds rows to its tables, and has the server check it as it is typed. */

import { fetchPart } from "./verdict.js";

const PAUSE_MS = 400;
const form = /** @type {HTMLFormElement} */ (document.querySelector("form.record"));
const panel = document.querySelector("[data-checks]");
let asked = 0;

for (const table of form.querySelectorAll("[data-rows]")) {
  const template = table.querySelector("template");
  const total = form.elements[`${table.dataset.rows}-TOTAL_FORMS`];
  const button = table.querySelector("button");
  button.hidden = false;
  button.addEventListener("click", () => {
    const row = template.innerHTML.replaceAll("__prefix__", total.value++);
    template.insertAdjacentHTML("beforebegin", row);
    template.previousElementSibling.querySelector("input, select").focus();
  });
}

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
