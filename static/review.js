/** A page with charts, which may be waiting for a verdict. */

import { drawCharts } from "./charts.js";
import { awaitVerdict } from "./verdict.js";

document.querySelectorAll("[data-charts]").forEach(drawCharts);

const waiting = document.querySelector("[data-await]:has([data-pending])");
// A comment that is being typed must not be lost to a reload.
if (waiting && !document.querySelector("#decision form")) {
  await awaitVerdict(waiting.dataset.await, () => true);
  location.replace(location.pathname);
}
