/** The curve and the figures so far. Plotly loads after the keypad works, and draws when idle. */

import { draw } from "../../charts.js";
import { creepLimit } from "../advice.js";
import { h, refill } from "../dom.js";
import { creepIndexMm, freeLength, stepsOf, trendMm } from "../provisional.js";
import { holdReadings } from "../run.js";
import { _, beside, decimalMark } from "../words.js";

/** @typedef {import("../run.js").Run} Run */

const SETTLE_MS = 300;

export class Curve {
  constructor() {
    this.figures = h("dl.figures");
    this.plot = h("div.plot");
    this.element = h("div.curve", {}, this.figures, this.plot);
    this.shown = "";
    // Advice takes its room from the chart.
    new ResizeObserver(() => this.drawSoon()).observe(this.plot);
  }

  /** @param {Run} run */
  show(run) {
    refill(this.figures, creepFigure(run), lengthFigure(run));
    const figure = figureOf(run);
    if (JSON.stringify(figure) === this.shown) return;
    this.shown = JSON.stringify(figure);
    this.figure = figure;
    this.drawSoon();
  }

  drawSoon() {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => {
      const { clientWidth: width, clientHeight: height } = this.plot;
      if (!this.figure || !width || !height) return;
      const sized = { ...this.figure, layout: { ...this.figure.layout, width, height } };
      draw(this.plot, sized, { staticPlot: true, responsive: false }).catch(
        () => (this.shown = ""),
      );
    }, SETTLE_MS);
  }
}

/**
 * @param {string} id
 * @param {string} label
 * @param {string} value
 * @param {string} remark
 */
const figure = (id, label, value, remark) =>
  h("div", { id }, h("dt", {}, label), h("dd", {}, value, " ", h("small", {}, remark)));

/** @param {Run} run */
function creepFigure(run) {
  const steps = stepsOf(run.readings);
  const atProof = steps.findLast(
    (step) => step.loadKn >= run.plan.proof_load_kn - run.plan.rules.load_tolerance_kn,
  );
  const step = run.holding
    ? stepsOf(holdReadings(run))[0]
    : (atProof ?? steps.findLast((each) => each.readings.length > 1));
  const limitMm = (run.holding ? creepLimit(run) : atProof && run.plan.creep_at_proof)?.limit_mm;
  const judgedMm = step ? creepIndexMm(run.plan, step) : null;
  const indexMm = judgedMm ?? (step ? trendMm(step) : null);
  const label = judgedMm === null ? _("Creep trend") : _("Creep index, provisional");
  const value = indexMm === null ? "–" : `${beside(indexMm, limitMm ?? NaN)} mm`;
  return figure("creep", label, value, limitMm ? _("limit {limit}", { limit: limitMm }) : "");
}

/** @param {Run} run */
function lengthFigure(run) {
  const found = freeLength(run.plan, stepsOf(run.readings));
  const { min_m: low, max_m: high } = run.plan.free_length;
  const value = found ? `${beside(found.lengthM, low, high)} m` : "–";
  return figure(
    "length",
    _("Free length, provisional"),
    value,
    _("{low} to {high}", { low, high }),
  );
}

/** @param {Run} run In a long hold, creep against time; otherwise load against displacement. */
function figureOf(run) {
  const timed = run.holding ? holdReadings(run).filter((reading) => reading.minutes > 0) : [];
  const creep = timed.length > 1 && run.hold.holdMin >= run.plan.rules.least_hold_min;
  const [readings, x, y] = creep
    ? [timed, "minutes", "displacement_mm"]
    : [run.readings, "displacement_mm", "load_kn"];
  const axis = (text, more) => ({
    title: { text, standoff: 4 },
    automargin: true,
    gridcolor: "#d8dfe7",
    ...more,
  });
  const trace = {
    x: readings.map((reading) => reading[x]),
    y: readings.map((reading) => reading[y]),
    mode: "lines+markers",
    line: { color: "#14568c", width: 3 },
    marker: { size: 8 },
  };
  const time = { type: "log", tickvals: run.plan.reading_minutes };
  const layout = {
    xaxis: creep
      ? axis(_("Time (min, log scale)"), time)
      : axis(_("Displacement (mm)"), { rangemode: readings.length ? "normal" : "nonnegative" }),
    // A short chart has no room for more than the unit.
    yaxis: creep
      ? axis("mm")
      : axis("kN", { range: [0, 1.08 * Math.max(run.plan.proof_load_kn, ...trace.y)] }),
    margin: { l: 50, r: 12, t: 8, b: 40 },
    font: { family: "system-ui, sans-serif", size: 14, color: "#000" },
    separators: `${decimalMark}\u202f`,
  };
  return { data: [trace], layout };
}
