/** The curve and the judge's figures. Plotly loads after the keypad works, and draws when idle. */

import { draw } from "../../charts.js";
import { h, refill } from "../dom.js";
import { standingOf } from "../judge-run.js";
import { netOfWall } from "../provisional.js";
import { holdReadings, isHeldStill } from "../run.js";
import { Unit, unitOf } from "../units.js";
import { _, decimalMark } from "../words.js";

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
    const { state, result } = standingOf(run);
    this.figures.hidden = state === "missing";
    if (state !== "waiting")
      refill(this.figures, result && [creepFigure(run, result), lengthFigure(run, result)]);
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

/**
 * Of the hold under way, or else of the one that decides at the proof load.
 * @param {Run} run
 * @param {any} result
 */
function creepFigure(run, { checks, steps }) {
  const role = run.holding ? run.plan.steps[run.hold.position].role : "proof";
  const lower = !run.holding || run.plan.steps[run.hold.position].creep ? ["creep_below_proof"] : [];
  const ids = {
    proof: ["creep_at_proof", "load_loss", ...lower],
    lock_off: ["creep_at_lock_off", "load_loss_at_lock_off"],
  }[role];
  const check = checks.find(({ id }) => (ids ?? lower).includes(id));
  const unit = check?.unit === "%" ? new Unit({ symbol: "%" }) : unitOf(run, "mm");
  if (check) {
    const value = check.value === null ? "–" : unit.beside(check.value, check.limit);
    const limit = _("limit {limit}", { limit: unit.number(check.limit) });
    return figure("creep", check.title, value, limit);
  }
  const timed = ({ step, creep_index_mm: mm }) =>
    run.holding ? step === run.hold.step : mm !== null;
  const indexMm = steps.findLast(timed)?.creep_index_mm ?? null;
  return figure("creep", _("Creep index"), indexMm === null ? "–" : unit.beside(indexMm), "");
}

/**
 * @param {Run} run
 * @param {any} result
 */
function lengthFigure(run, result) {
  const {
    apparent_free_length_m: lengthM,
    free_length_min_m: lowM,
    free_length_max_m: highM,
  } = result;
  if (lowM === null) return null;
  const unit = unitOf(run, "m");
  const value = lengthM === null ? "–" : unit.beside(lengthM, lowM, highM ?? lowM);
  const bounds =
    highM === null
      ? `> ${unit.number(lowM)}`
      : _("{low} to {high}", { low: unit.number(lowM), high: unit.number(highM) });
  return figure("length", _("Apparent free length"), value, bounds);
}

/** @param {Run} run In a long hold, what moves against time; else load against displacement. */
function figureOf(run) {
  const net = { ...run, readings: netOfWall(run.readings) };
  const timed = run.holding ? holdReadings(net).filter((reading) => reading.minutes > 0) : [];
  const inTime = timed.length > 1 && run.hold.holdMin >= run.plan.rules.least_hold_min;
  const [force, gauge] = [unitOf(run, "kN"), unitOf(run, "mm")];
  const readings = inTime ? timed : net.readings;
  const loads = readings.map((reading) => force.shown(reading.load_kn));
  const movements = readings.map((reading) => gauge.shown(reading.displacement_mm));
  const creep = inTime && !isHeldStill(run);
  const axis = (text, more) => ({
    title: { text, standoff: 4 },
    automargin: true,
    gridcolor: "#d8dfe7",
    ...more,
  });
  const trace = {
    x: inTime ? readings.map((reading) => reading.minutes) : movements,
    y: creep ? movements : loads,
    mode: "lines+markers",
    line: { color: "#14568c", width: 3 },
    marker: { size: 8 },
  };
  const time = { type: "log", tickvals: run.plan.reading_minutes };
  const whole = { range: [0, 1.08 * Math.max(force.shown(run.plan.proof_load_kn), ...loads)] };
  const layout = {
    xaxis: inTime
      ? axis(_("Time (min, log scale)"), time)
      : axis(`${_("Displacement")} (${gauge.symbol})`, {
          rangemode: readings.length ? "normal" : "nonnegative",
        }),
    // A short chart has no room for more than the unit.
    yaxis: axis((creep ? gauge : force).symbol, inTime ? {} : whole),
    margin: { l: 50, r: 12, t: 8, b: 40 },
    font: { family: "system-ui, sans-serif", size: 14, color: "#000" },
    separators: `${decimalMark}\u202f`,
  };
  return { data: [trace], layout };
}
