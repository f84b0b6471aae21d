/**
 * How a test stands: what the tablet's judge makes of its readings, and what the server made of them.
 *
 * @typedef {import("./run.js").Run} Run
 *
 * @typedef {object} Concern Something wrong. `at_the_jack` in testing/field/judge.py gives most.
 * @property {string} key
 * @property {string} reason
 * @property {string} remedy
 * @property {boolean} [failed]
 * @property {number | null} [hold_until_min] Holding on to then would settle it.
 * @property {{step: number, minutes: number}} [suspect] The reading that looks mistyped.
 * @property {import("./clock.js").Unseen} [unseen] Time that the engineer is asked about.
 *
 * @typedef {object} Standing Only a judged one has a result.
 * @property {"missing" | "waiting" | "failed" | "judged"} state
 * @property {string} [key] Names the readings that it is of.
 * @property {any} [result]
 * @property {Concern[]} [concerns] While waiting, those from before the latest reading.
 * @property {{key: string, remedy: string}[]} [to_do]
 * @property {string} [error]
 */

import { overLimit } from "./advice.js";
import { remember, remembered } from "./clock.js";
import { afterFrame } from "./frame.js";
import { timeConcerns } from "./hold-time.js";
import { ask, forgetCrashes, hasCrashed, startJudge } from "./judge.js";
import { rezeroNotes } from "./rezeroes.js";
import { plannedStep } from "./run.js";
import { verdictName } from "./screens/names.js";
import { held, testIds } from "./store.js";
import { link } from "./sync.js";
import { _, language } from "./words.js";

const hasJudge = "judge" in document.body.dataset;
/** Gives a "change" whenever the judge has answered. */
export const verdicts = new EventTarget();

// So that a reload at the jack need not wait for Pyodide to know what was wrong.
const LATEST = "anchorsite-latest-standing";
const BY_SERVER = `anchorsite-server-verdicts-${held.user}`;
const GOOD = ["pass", "complete"];
/** @type {Map<string, Standing>} */
const standings = new Map();
let latestKey = "";

/** @param {Run} run The server does not judge what it has set aside. */
const counted = (run) =>
  run.readings.filter(({ outcome }) => !["conflict", "held"].includes(outcome));

/** @param {Run} run A corrected reading has a new id, and a test taken up again has new inputs. */
function keyOf(run) {
  const joined = held.entries.findLast(({ test_id: id, type }) => id === run.id && type === "join");
  return [joined?.seq, ...counted(run).map(({ id }) => id.slice(-8))].join("");
}

/** @param {Run} run */
function requestOf(run) {
  const { anchor, inputs, units, order = [] } = run.setup.judging;
  const { resolutionMm, measuredFrom } = run.setup;
  const own = held.entries.filter((entry) => entry.test_id === run.id).map(({ id }) => id);
  const test = {
    inputs: { resolution_mm: resolutionMm, measured_from: measuredFrom, ...inputs, anchor },
    equipment: run.setup.equipment,
    readings: counted(run),
    rezeroes: rezeroNotes(run),
    order: [...new Set([...order, ...own])],
  };
  return { test, units };
}

/**
 * Never waits. If these readings are new to it, the judge is asked, and `verdicts` tells when.
 * @param {Run} run
 * @returns {Standing}
 */
export function standingOf(run) {
  if (!hasJudge || !run.setup.judging) return { state: "missing" };
  const key = [run.id, document.body.dataset.release, language, keyOf(run)].join(" ");
  const before = standings.get(run.id) ?? remembered(LATEST);
  if (before?.key === key) {
    standings.set(run.id, before);
    if (before.result && key !== latestKey) remember(LATEST, before);
    if (before.result) latestKey = key;
    return before;
  }
  if (hasCrashed()) return { state: "failed", key, error: _("It crashed the browser twice.") };
  /** @type {Standing} */
  const waiting = { state: "waiting", key };
  if (before?.key.startsWith(run.id)) waiting.concerns = before.concerns;
  standings.set(run.id, waiting);
  afterFrame()
    .then(() => ask(requestOf(run)))
    .then((answer) => ({ state: "judged", key, ...answer }))
    .catch((error) => ({ state: "failed", key, error: error.message }))
    .then((standing) => {
      if (standings.get(run.id) !== waiting) return;
      standings.set(run.id, standing);
      verdicts.dispatchEvent(new Event("change"));
    });
  return waiting;
}

/** @param {Run} run */
export function warmUp(run) {
  if (hasJudge && run.setup.judging && !run.submitted && !hasCrashed()) startJudge();
}

/** @param {Run} run After the judge has failed. */
export function tryAgain(run) {
  forgetCrashes();
  standings.set(run.id, { state: "failed", key: "" });
  verdicts.dispatchEvent(new Event("change"));
}

/**
 * It is kept, or the tablet's own verdict would take its place again once the signal had gone.
 * @param {Run} run
 * @returns {string | null} Null until the server has judged these very readings.
 */
export function serverVerdict(run) {
  const unsent = held.entries.some(
    ({ test_id: id, type, status }) => id === run.id && type === "reading" && status === "waiting",
  );
  const [known, key] = [remembered(BY_SERVER) ?? {}, keyOf(run)];
  const kept = known[run.id]?.key === key ? known[run.id].verdict : null;
  const verdict = unsent ? null : link.tests[run.id]?.verdict;
  if (verdict && verdict !== kept) {
    const stay = Object.fromEntries(testIds().map((id) => [id, known[id]]));
    remember(BY_SERVER, { ...stay, [run.id]: { key, verdict } });
  }
  return verdict ?? kept;
}

/**
 * @param {Run} run
 * @param {any} result
 * @returns {Concern[]}
 */
function serverConcerns(run, result) {
  const verdict = serverVerdict(run);
  if (!verdict || verdict === result?.verdict || (!result && verdict !== "fail")) return [];
  const [server, own] = [verdict, result?.verdict ?? verdict].map(verdictName);
  const remedy = result
    ? _("The server's verdict is {server}, and that counts. This tablet made it {own}.", {
        server,
        own,
      })
    : _("Do not lock the anchor off until a supervisor has seen this.");
  const reason = _("The full result on the server says why.");
  return [{ key: `server ${verdict}`, failed: verdict === "fail", reason, remedy }];
}

/**
 * @param {Run} run
 * @returns {Concern[]} The most urgent first.
 */
export function concernsOf(run) {
  const { state, result, concerns } = standingOf(run);
  if (state === "waiting") return [...(concerns ?? []), ...timeConcerns(run)];
  const own = concerns ?? (GOOD.includes(serverVerdict(run) ?? "") ? [] : overLimit(run));
  return [...serverConcerns(run, result), ...own, ...timeConcerns(run)];
}

/**
 * @param {Standing} standing
 * @returns {string} Why there is no result.
 */
export function whyNone({ state, error }) {
  if (state === "waiting") return _("The judge is at work. Readings need not wait for it.");
  if (state === "failed")
    return _("This tablet could not judge the test: {error}", { error: error ?? "" });
  return hasJudge
    ? _("Only the server can judge this test.")
    : _("The server was installed without npm, so tablets cannot judge.");
}

/**
 * Only this may call a test a pass, and "good" is the look of one that is over with nothing amiss.
 * @param {Run} run
 * @returns {{title: string, text: string, look: "good" | "plain" | "caution" | "bad", concern?: Concern}}
 */
export function headline(run) {
  const [standing, [concern]] = [standingOf(run), concernsOf(run)];
  const over = run.submitted || !plannedStep(run);
  const own = standing.result?.verdict;
  // A test that is under way has nothing to learn from the server's "incomplete".
  const server = serverVerdict(run);
  const verdict = over || own || server === "fail" ? (server ?? own) : null;
  const warning = standing.result?.warnings.find(
    (/** @type {any} */ { id }) => over || id !== "free_length_from_loading",
  );
  const calm = verdict && !own ? _("By the server.") : own ? "" : whyNone(standing);
  const text = concern
    ? concern.remedy || concern.reason
    : (warning?.message ?? standing.to_do?.[0]?.remedy ?? calm);
  const good = GOOD.includes(verdict);
  let title = verdict ? verdictName(verdict) : _("No verdict");
  if (good && timeConcerns(run).length) title = _("In doubt");
  else if (verdict && verdict !== "fail" && !over)
    title = _("So far: {verdict}", { verdict: title });
  const amiss = concern || warning || (over && !good);
  const look = verdict === "fail" ? "bad" : amiss ? "caution" : over ? "good" : "plain";
  return { title, text, look, concern };
}

/**
 * What stands between the engineer and the next step: the end of a hold, or the lock-off load.
 * Each is answered at both, as unloading a doubtful anchor is not the same as locking it off.
 * @param {Run} run
 * @returns {Concern[]} Those not yet answered.
 */
export function stopsOf(run) {
  const locksOff = !run.holding && plannedStep(run)?.role === "lock_off";
  if (run.submitted || !(run.holding || locksOff)) return [];
  const undone = (standingOf(run).to_do ?? [])
    .filter(({ key }) => locksOff && !key.includes("at_lock_off"))
    .map(({ key, remedy }) => ({ key, remedy, reason: _("The test is not complete.") }));
  return [...concernsOf(run), ...undone]
    .map((concern) => ({ ...concern, key: `${locksOff ? "lock-off" : "hold"} ${concern.key}` }))
    .filter(({ key }) => !run.answered?.includes(key));
}
