/** Typing readings from the keyboard. Without this the form still saves, all rows at once. */

import { drawCharts, releaseCharts } from "./charts.js";
import { awaitVerdict, fetchPart } from "./verdict.js";

const form = /** @type {HTMLFormElement} */ (document.querySelector("[data-row-url]"));
const panel = /** @type {HTMLElement} */ (document.querySelector("[data-verdict]"));

/** Rows are sent one after another, as a row's empty load is the one saved above it. */
let sending = Promise.resolve();
/** In a test of load loss, the load is what is measured. */
const everyLoad = "everyLoad" in form.dataset;
let verdictsAsked = 0;
let leaving = false;

/**
 * @param {Element} row
 * @param {string} name
 * @returns {HTMLInputElement}
 */
const input = (row, name) => row.querySelector(`[name$="-${name}"]`);
/**
 * @param {Element} row
 * @returns {HTMLInputElement[]} Each gauge's box, or the displacement's.
 */
const gaugesOf = (row) => [...row.querySelectorAll(".gauges input[type=text]")];
/** @returns {HTMLElement[]} */
const openRows = () => [...form.querySelectorAll("[data-row]:not([aria-busy], [hidden])")];
/** @param {Element} row */
const opensStep = (row) => row.previousElementSibling.matches(".step");
/** @param {Element} row */
const isExtra = (row) => input(row, "step").type !== "hidden";

/** @param {Element | undefined} row */
function focusOn(row) {
  if (!row) return;
  if (isExtra(row)) input(row, "step").focus();
  else (everyLoad || opensStep(row) ? input(row, "load_kn") : gaugesOf(row)[0]).focus();
}

/** @param {HTMLElement} row */
function save(row) {
  const body = new FormData();
  body.set("csrfmiddlewaretoken", form.elements.csrfmiddlewaretoken.value);
  const load = input(row, "load_kn");
  // The row above may not have been saved, and the server would take an older load.
  const carries = !everyLoad && !isExtra(row);
  for (let above = row; carries && !load.value.trim() && above.matches("[data-row]");) {
    load.value = load.dataset.carried = input(above, "load_kn").value;
    above = above.previousElementSibling;
  }
  if (load.value === load.dataset.carried) body.set(load.name.replace(/kn$/, "carried"), "on");
  if (load.value === load.dataset.confirmed) body.set(load.name.replace(/kn$/, "confirmed"), "on");
  for (const field of row.querySelectorAll("input")) {
    if (field.type !== "checkbox" || field.checked) body.set(field.name, field.value);
  }
  showState(row, "saving");
  sending = sending.then(async () => {
    try {
      const part = await fetchPart(form.dataset.rowUrl, { method: "POST", body });
      // The project's units have changed. The whole sheet comes back in them, with all that is typed.
      if (part.firstElementChild.dataset.units !== form.dataset.units) return form.requestSubmit();
      const refused = part.querySelector("[aria-invalid]");
      row.replaceWith(part);
      // Whoever is already typing further down is not interrupted.
      if (refused && !document.activeElement.value) refused.select();
      if (!refused) showVerdict();
    } catch {
      showState(row, "notSaved");
    }
  });
}

/**
 * @param {HTMLElement} row
 * @param {"saving" | "notSaved"} state
 */
function showState(row, state) {
  const saving = state === "saving";
  row.toggleAttribute("aria-busy", saving);
  row.classList.toggle("failed", !saving);
  for (const field of row.querySelectorAll("input")) field.readOnly = saving;
  row.querySelector("[data-state]").textContent = form.dataset[state];
}

async function showVerdict() {
  const asked = ++verdictsAsked;
  const show = (part) => {
    if (part.querySelector("[data-keep-holding]")) {
      for (const row of form.querySelectorAll("[data-row][hidden]")) row.hidden = false;
    }
    releaseCharts(panel);
    panel.replaceChildren(part);
    panel.querySelectorAll("[data-charts]").forEach(drawCharts);
  };
  const part = await awaitVerdict(panel.dataset.verdict, () => asked === verdictsAsked, show);
  if (!part) return;
  show(part);
  flagSuspects();
}

/** The verdict names the rows that look mistyped. */
function flagSuspects() {
  const named = [...panel.querySelectorAll("[data-suspect]")];
  const hints = new Map(named.map((each) => [each.dataset.suspect, each.textContent]));
  for (const row of form.querySelectorAll("[data-mark]")) {
    row.classList.toggle("suspect", hints.has(row.dataset.mark));
    row.querySelector(".hint").textContent = hints.get(row.dataset.mark) ?? "";
  }
}

form.addEventListener("keydown", (event) => {
  const field = /** @type {HTMLInputElement} */ (event.target);
  const row = field.closest("[data-row]");
  if (event.key !== "Enter" || !row) return;
  event.preventDefault();
  if (row.hasAttribute("aria-busy")) return;
  const load = input(row, "load_kn");
  const gauges = gaugesOf(row);
  const unread = gauges.filter((box) => !box.value.trim());
  if (field === load && !load.value.trim() && opensStep(row)) {
    load.value = load.dataset.confirmed = row.parentElement.dataset.planned ?? "";
  }
  const rows = openRows();
  const reference = input(row, "reference_mm");
  const asksReference = reference.offsetParent && !reference.value.trim();
  if (gauges.includes(field) && !unread.length && asksReference) {
    reference.select();
  } else if (!unread.length) {
    save(row);
    focusOn(rows[rows.indexOf(row) + 1]);
  } else if (unread.length < gauges.length) {
    unread[0].select();
  } else if (gauges.includes(field)) {
    focusOn(rows[rows.indexOf(row) + 1]);
  } else {
    const fields = [...row.querySelectorAll("input[type=text]")].filter((f) => f.offsetParent);
    (fields[fields.indexOf(field) + 1] ?? gauges[0]).select();
  }
});

form.addEventListener("submit", () => (leaving = true));
addEventListener("beforeunload", (event) => {
  const typed = [...gaugesOf(form), form.elements.scan].some((field) => field.value);
  if (typed && !leaving) event.preventDefault();
});

for (const row of openRows()) {
  if (opensStep(row)) input(row, "load_kn").placeholder = row.parentElement.dataset.planned ?? "";
}
const refused = form.querySelector("[aria-invalid]");
if (refused) refused.focus();
else focusOn(openRows().find((row) => !isExtra(row)));
if (panel.querySelector("[data-pending]")) showVerdict();
else panel.querySelectorAll("[data-charts]").forEach(drawCharts);
