/** The overview and a ground zone's page: parts that are fetched, and charts that come in them. */

import { draw } from "./charts.js";

/** @param {HTMLElement} holder Its `data-part` is the address of its content. */
async function fill(holder) {
  try {
    // A redirect would be to the sign-in page.
    const response = await fetch(holder.dataset.part, { redirect: "error" });
    if (!response.ok) throw new Error(response.statusText);
    holder.innerHTML = await response.text();
  } catch {
    holder.textContent = holder.dataset.failed;
  }
}

/** @param {HTMLElement} plot It holds its figure as JSON. */
async function drawHeld(plot) {
  const figure = JSON.parse(plot.textContent);
  plot.replaceChildren();
  try {
    await draw(plot, figure);
  } catch {
    plot.textContent = plot.dataset.failed;
  }
}

await Promise.all([...document.querySelectorAll("[data-part]")].map(fill));
for (const plot of document.querySelectorAll(".plot")) await drawHeld(plot);
