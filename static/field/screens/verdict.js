/**
 * The verdict on the test's screen, and the engineer's choice where it says to stop.
 *
 * @typedef {import("../run.js").Run} Run
 * @typedef {import("../judge-run.js").Concern} Concern
 */

import { settleUnseen, steadyNow } from "../clock.js";
import { askFirst, button, h, openDialog, refill } from "../dom.js";
import {
  concernsOf,
  headline,
  standingOf,
  stopsOf,
  tryAgain,
  verdicts,
  whyNone,
} from "../judge-run.js";
import * as record from "../record.js";
import { heldMinutes, holdMinOf, plannedStep, runOf } from "../run.js";
import { held } from "../store.js";
import { link } from "../sync.js";
import { _, clockFace, Refusal } from "../words.js";
import { chooseStep, correct } from "./tools.js";

/** @type {Record<string, string>} */
const MARKS = { pass: "✓", fail: "✕", not_measured: "?" };
/** The choices that are being carried out. */
const busy = new WeakSet();

/** The bar that is always there, and the panel that takes the keypad's place at a stop or the end. */
export class Verdict {
  constructor() {
    this.bar = h("div.standing", { id: "standing", role: "status" });
    this.panel = h("div.findings");
  }

  /**
   * @param {Run} run
   * @param {boolean} open Whether the panel has room.
   */
  show(run, open) {
    const [{ title, text, look, concern }, { state }] = [headline(run), standingOf(run)];
    const current = () => runOf(run.id) ?? run;
    const way = concern && !run.submitted ? wayOut(run, concern) : null;
    this.bar.className = `standing notice ${look}`;
    this.bar.dataset.state = state;
    const detailed = !open && (concern || state !== "missing");
    refill(
      this.bar,
      h("p", {}, h("b", {}, title), " ", text),
      way && !open && choice(way.brief ?? way.label, () => way.act(current())),
      detailed &&
        button(_("Why"), () => openDialog(headline(current()).title, [details(current())])),
    );
    this.panel.hidden = !open;
    if (open) refill(this.panel, details(run), choicesAtLockOff(run, current));
  }
}

/**
 * @param {string} label
 * @param {() => any} action
 * @param {string} [look]
 */
function choice(label, action, look) {
  const made = button(label, () => {}, look);
  made.onclick = async (/** @type {MouseEvent} */ event) => {
    // Not always `made`: a redraw hands this to the button that is already there.
    const tapped = /** @type {HTMLElement} */ (event.currentTarget);
    // The second half of a double tap has chosen nothing.
    if (busy.has(tapped) || event.detail > 1) return;
    busy.add(tapped);
    tapped.closest("dialog")?.close();
    try {
      await action();
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
    } finally {
      busy.delete(tapped);
    }
  };
  return made;
}

/**
 * @param {Run} run
 * @param {Concern} concern
 * @returns {{label: string, brief?: string, act: (run: Run) => any} | null} What would settle it in one tap.
 */
function wayOut(run, { suspect, unseen, hold_until_min: minutes }) {
  const reading = run.readings.find(
    (each) => each.step === suspect?.step && each.minutes === suspect?.minutes,
  );
  if (reading) return { label: _("Correct"), act: (now) => correct(now, reading) };
  if (unseen) return { label: _("Check the time"), act: (now) => askTime(now, unseen) };
  if (!minutes || !run.holding || minutes <= holdMinOf(run)) return null;
  return {
    label: _("Hold on to minute {minutes}", { minutes }),
    brief: _("Hold on"),
    act: (now) => record.extend(now, minutes),
  };
}

/** @param {Concern[]} concerns */
const listed = (concerns) =>
  concerns.map(({ reason, remedy, failed }) =>
    h(`div.notice.${failed ? "bad" : "caution"}`, {}, h("p", {}, h("b", {}, remedy), " ", reason)),
  );

/** @param {Run} run All that the judge said. */
function details(run) {
  const { state, result } = standingOf(run);
  const stops = stopsOf(run);
  const said = run.holding || !stops.length ? concernsOf(run) : stops;
  const remark =
    (/** @type {string} */ name) =>
    (/** @type {any} */ { id, message }) =>
      h("p", { [`data-${name}`]: id }, name === "warning" && "⚠ ", message);
  const check = (/** @type {any} */ { id, status, title, message }) =>
    h(
      "p",
      { "data-check": id, "data-status": status },
      h("b", {}, `${MARKS[status]} ${title}`),
      " ",
      message,
    );
  return h(
    "div.scroll.details",
    { tabIndex: 0 },
    listed(said),
    !result && h("p", {}, whyNone(standingOf(run))),
    state === "failed" && choice(_("Try again"), () => tryAgain(run)),
    result?.warnings.map(remark("warning")),
    result?.checks.map(check),
    result?.notes.map(remark("note")),
    result?.verdict === "fail" &&
      link.state === "online" &&
      h("a.button", { href: "/help/failed/", target: "_blank" }, _("An anchor failed: what now")),
    result && h("small", {}, _("Judged on this tablet. Only the server's verdict counts.")),
  );
}

/**
 * @param {Run} run
 * @param {Concern[]} stops
 * @param {() => Run} current
 * @returns {HTMLElement[]}
 */
function waysOut(run, stops, current) {
  const ways = new Map(stops.map((stop) => wayOut(run, stop)).map((way) => [way?.label, way]));
  return [...ways.values()].flatMap((way) =>
    way ? choice(way.label, () => way.act(current()), "primary") : [],
  );
}

/**
 * @param {Run} run
 * @param {() => Run} current
 */
function choicesAtLockOff(run, current) {
  const stops = plannedStep(run) ? stopsOf(run) : [];
  const questions = concernsOf(run).filter(
    ({ unseen, suspect }) => unseen || (suspect && !run.submitted),
  );
  return h(
    "div.choices",
    {},
    waysOut(run, questions, current),
    stops.length > 0 && [
      choice(_("End without locking off"), () => record.endEarly(current(), stops), "primary"),
      choice(_("Go to another step"), () => chooseStep(current())),
      // It comes up where the Save key was, so one tap must not be enough.
      choice(_("Lock off anyway"), () =>
        askFirst(
          _("Lock off anyway"),
          [h("p", {}, _("The supervisor is told."))],
          _("Lock off"),
          () => record.goOnDespite(current(), stops),
        ),
      ),
    ],
  );
}

/**
 * A hold cannot be had again, so it is not left with something wrong, or before the judge has spoken.
 * @param {Run} run Whose hold is long enough.
 */
export function leaveJudgedHold(run) {
  const isClear = (/** @type {Run} */ now) =>
    standingOf(now).state !== "waiting" && !stopsOf(now).length;
  if (isClear(run)) return record.nextStep(run);
  const current = () => runOf(run.id) ?? run;
  const content = h("div.findings");
  const dialog = openDialog(_("Before the load comes off"), [content]);
  function draw() {
    const now = current();
    if (!dialog.open || !now.holding || now.hold?.step !== run.hold?.step || isClear(now)) {
      verdicts.removeEventListener("change", draw);
      // Unless it was closed meanwhile, the engineer still wants the next step.
      if (dialog.open && now.holding && isClear(now)) record.nextStep(now).catch(() => {});
      return dialog.close();
    }
    const stops = stopsOf(now);
    const ways = waysOut(now, stops, current);
    const longer = _("Hold on to minute {minutes}", { minutes: record.longerHoldMin(now) });
    const holdsOn = stops.some((stop) => (stop.hold_until_min ?? 0) > holdMinOf(now));
    refill(
      content,
      h(
        "div.scroll.details",
        {},
        stops.length ? listed(stops) : h("p", {}, _("The judge has not answered yet.")),
      ),
      h(
        "div.choices",
        {},
        ways,
        stops.length > 0 && !holdsOn && choice(longer, () => record.extend(current())),
        stops.length > 0 &&
          choice(_("Repeat the step"), () => record.goTo(current(), now.position)),
        choice(_("Go on anyway"), () => record.goOnDespite(current(), stops)),
      ),
    );
  }
  verdicts.addEventListener("change", draw);
  return draw();
}

/**
 * @param {Run} run
 * @param {import("../clock.js").Unseen} unseen
 */
function askTime(run, unseen) {
  const running =
    run.holding && !run.submitted && (run.hold?.startedAt ?? Infinity) <= unseen.fromMs;
  const heldS = running ? 60 * heldMinutes(run, steadyNow()) : 0;
  // Anything stored since has the wrong time in it.
  const mendable =
    running &&
    unseen.hidden &&
    held.entries.every(({ steadyMs }) => (steadyMs ?? 0) <= unseen.fromMs);
  const time = clockFace(unseen.lengthMs / 1000);
  const [long, short] = [heldS, heldS - unseen.lengthMs / 1000].map(clockFace);
  openDialog(_("Check the time"), [
    h(
      "p",
      {},
      _(
        "The tablet's clock went on by {time} while the app was closed or hidden. Did that much time pass?",
        { time },
      ),
    ),
    h(
      "div.choices",
      {},
      choice(running ? _("Yes: held for {time}", { time: long }) : _("Yes"), () =>
        settleUnseen(unseen, "passed"),
      ),
      mendable &&
        choice(_("No: held for {time}", { time: short }), () => settleUnseen(unseen, "mended")),
      choice(mendable ? _("Not sure") : _("No, or not sure"), () =>
        settleUnseen(unseen, "doubted"),
      ),
    ),
  ]);
}
