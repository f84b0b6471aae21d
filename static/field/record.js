/** All that an engineer can do to a test. Each is one write, and resolves once it is on disk. */

import { alarm } from "./alerts.js";
import { steadyFrom, steadyNow } from "./clock.js";
import { loadKn, meanMm, shownAs } from "./instruments.js";
import { meetsTime } from "./provisional.js";
import {
  calibrationPoints,
  dueMinutes,
  heldMinutes,
  holdReadings,
  plannedStep,
  scheduledFor,
} from "./run.js";
import { newId } from "./session.js";
import { append, held } from "./store.js";
import { _, parseNumber, plain, Refusal, round } from "./words.js";

/** @typedef {import("./run.js").Run} Run */
/** @typedef {import("./run.js").Load} Load */
/** @typedef {{type: string, body?: any, local?: any}} Draft `local` is what changes in the run. */

const LONGEST_EXTENSION_MIN = 30;

/**
 * @param {string | null} testId
 * @param {...Draft} drafts
 */
export async function write(testId, ...drafts) {
  const stamp = { author: held.user, test_id: testId, at: new Date().toISOString() };
  const status = (draft) => (draft.body ? "waiting" : "local");
  try {
    await append(
      drafts.map((draft) => ({ id: newId(), ...stamp, ...draft, status: status(draft) })),
    );
  } catch (error) {
    alarm(error);
    throw new Refusal(_("Not saved."));
  }
}

/**
 * @param {Run} run
 * @param {string} kind
 * @param {string} text
 * @param {any} [local]
 * @returns {Draft}
 */
const note = (run, kind, text, local) => ({
  type: "note",
  body: { kind, text, step: run.hold?.step ?? null },
  local,
});

/**
 * @param {any} body What the server needs to start it.
 * @param {{setup: any, unit: string, signs: number[]}} local
 */
export async function start(body, local) {
  const testId = newId();
  await write(testId, { type: "start", body, local });
  return testId;
}

/**
 * Go on with a test that was started elsewhere, or returned by the supervisor.
 * @param {any} test From a pack.
 * @param {any} setup
 */
export function join(test, setup) {
  const { readings } = test;
  const last = readings.at(-1);
  const signs = setup.equipment.gauges.map((gauge) => (gauge.counts_down ? -1 : 1));
  const local = { setup, readings, unit: "kN", signs: signs.length ? signs : [1] };
  if (last) {
    const { steps } = setup.plan;
    const { typed, step: typedStep } = readings.findLast((each) => each.typed) ?? {};
    const plannedAs = typed ? typed.planned_step + last.step - typedStep : last.step;
    const position = Math.min(Math.max(plannedAs - 1, 0), steps.length - 1);
    const holdMin = steps[position].hold_min;
    const byTablet = Boolean(last.typed && last.taken_at);
    const unfinished =
      byTablet && !last.pulled_out && !meetsTime(setup.plan, last.minutes, holdMin);
    // A hold's clock goes on only from a tablet's reading, and nobody held the load through a review.
    const timed = byTablet && !test.returned;
    const holding = timed && unfinished;
    const startedAt = timed ? steadyFrom(Date.parse(last.taken_at)) - last.minutes * 60_000 : null;
    const load = { kn: last.load_kn, text: plain(last.load_kn), unit: "kN", source: "carried" };
    Object.assign(local, {
      hold: { step: last.step, position, startedAt, holdMin, load },
      holding,
      position: last.pulled_out ? steps.length : unfinished ? position : position + 1,
      unit: typed?.load_unit ?? "kN",
      signs: typed?.signs ?? [1],
      offsetMm: typed?.offset_mm ?? 0,
      lastShown: typed?.gauges ?? [plain(last.displacement_mm)],
    });
  }
  if (typeof test.offset_mm === "number") {
    // Re-zeroed since the last reading, so the gauges show that much less.
    const shiftMm = test.offset_mm - (local.offsetMm ?? 0);
    const moved = (text, n) => plain(parseNumber(text) - local.signs[n] * shiftMm);
    Object.assign(local, {
      offsetMm: test.offset_mm,
      lastShown: local.lastShown?.map(moved) ?? null,
    });
  }
  return write(test.id, { type: "join", local });
}

/**
 * @param {Run} run
 * @param {string} text
 * @param {string} [unit]
 * @returns {Load}
 */
export function typedLoad(run, text, unit = run.unit) {
  const kn = storable(loadKn(text, unit, calibrationPoints(run)), run.plan.ranges?.load_kn, "kN");
  return { kn, text, unit, source: "typed" };
}

/**
 * The server would refuse it hours later, and a refused reading cannot be corrected.
 * @param {number} value
 * @param {[number, number] | undefined} range
 * @param {string} unit
 */
function storable(value, range, unit) {
  if (!range || (value >= range[0] && value <= range[1])) return value;
  throw new Refusal(_("{value} {unit} cannot be right. Check the decimal mark.", { value, unit }));
}

/**
 * @param {Run} run
 * @param {number} mm
 */
const displacementMm = (run, mm) => storable(round(mm, 4), run.plan.ranges?.displacement_mm, "mm");

/**
 * A gauge that counts down starts from zero, or every displacement would be negative.
 * @param {Run} run
 * @param {string[]} gauges The test's first reading.
 */
const firstOffsetMm = (run, gauges) =>
  run.signs.includes(-1) ? displacementMm(run, -meanMm(gauges, run.signs)) : 0;

/**
 * @param {Run} run
 * @returns {Load | null} For the engineer to confirm; null if the calibration does not reach it.
 */
export function plannedLoad(run) {
  const kn = plannedStep(run).load_kn;
  const text = shownAs(kn, run.unit, calibrationPoints(run));
  return text === null ? null : { kn, text, unit: run.unit, source: "confirmed" };
}

/**
 * @param {Run} run
 * @param {Load} load
 */
function newHold(run, load) {
  const position = Math.min(run.position, run.plan.steps.length - 1);
  const planned = run.plan.steps[position];
  const step = Math.max((run.hold?.step ?? 0) + 1, planned.step);
  return { step, position, startedAt: steadyNow(), holdMin: planned.hold_min, load };
}

/**
 * The load is reached, and the clock starts.
 * @param {Run} run
 * @param {Load} load
 */
export const begin = (run, load) =>
  write(run.id, { type: "step", local: { hold: newHold(run, load), holding: true } });

/**
 * @param {Run} run
 * @param {string[]} gauges
 * @param {Load | null} load Null if it has not moved.
 * @returns {Draft}
 */
function reading(run, gauges, load) {
  const earlier = holdReadings(run).at(-1);
  const used = load ?? (earlier ? { ...run.hold.load, source: "carried" } : run.hold.load);
  const offsetMm = run.offsetMm ?? firstOffsetMm(run, gauges);
  const heldMin = round(heldMinutes(run, steadyNow()), 2);
  const minutes = round(Math.max(heldMin, earlier ? earlier.minutes + 0.01 : 0), 2);
  const [slotMin, dueMin] = [scheduledFor(run, minutes), dueMinutes(run)];
  const body = {
    step: run.hold.step,
    minutes,
    load_kn: used.kn,
    displacement_mm: displacementMm(run, meanMm(gauges, run.signs) + offsetMm),
    taken_at: new Date().toISOString(),
    scheduled_minutes: dueMin !== null && slotMin >= dueMin ? slotMin : null,
    typed: {
      load: used.text,
      load_unit: used.unit,
      load_source: used.source,
      gauges,
      signs: run.signs,
      offset_mm: offsetMm,
      planned_step: run.hold.position + 1,
    },
  };
  const hold = { ...run.hold, load: used };
  return { type: "reading", body, local: { hold, offsetMm, lastShown: gauges } };
}

/**
 * @param {Run} run
 * @param {string[]} gauges
 * @param {Load | null} load
 */
export function takeReading(run, gauges, load) {
  const draft = reading(run, gauges, load);
  const { holdMin } = run.hold;
  // A step too short to show creep has nothing to wait for.
  if (holdMin < run.plan.rules.least_hold_min && draft.body.scheduled_minutes === holdMin) {
    Object.assign(draft.local, { holding: false, position: run.position + 1 });
  }
  return write(run.id, draft);
}

/**
 * @param {Run} run
 * @param {string[]} gauges
 * @param {Load} load
 */
export function pullOut(run, gauges, load) {
  const draft = reading(run.holding ? run : { ...run, hold: newHold(run, load) }, gauges, load);
  Object.assign(draft.body, { pulled_out: true, scheduled_minutes: null });
  Object.assign(draft.local, { holding: false, position: run.plan.steps.length });
  return write(run.id, draft);
}

/**
 * @param {Run} run
 * @param {any} old
 * @param {{gauges: string[], load: Load | null, reason: string, withdrawn: boolean}} change
 */
export function correct(run, old, { gauges, load, reason, withdrawn }) {
  if (withdrawn) {
    const draft = replacing(old, { reason, withdrawn });
    return write(run.id, { ...draft, local: without(run, old) });
  }
  const { signs = [1], offset_mm: oldOffsetMm = 0 } = old.typed ?? {};
  const local = {};
  let offsetMm = oldOffsetMm;
  if (old.typed && old.id === run.readings.at(-1).id && offsetMm === run.offsetMm) {
    if (run.readings.length === 1 && old.displacement_mm === 0)
      offsetMm = firstOffsetMm(run, gauges);
    Object.assign(local, { offsetMm, lastShown: gauges });
  }
  const retyped = load && { load: load.text, load_unit: load.unit };
  const source = load && { load_source: load.source };
  const corrected = replacing(old, {
    reason,
    displacement_mm: displacementMm(run, meanMm(gauges, signs) + offsetMm),
    load_kn: load?.kn ?? old.load_kn,
    typed: old.typed ? { ...old.typed, ...retyped, ...source, gauges, offset_mm: offsetMm } : null,
  });
  const carriers = load ? carriersOf(run, old) : [];
  if (load && (carriers.at(-1) ?? old).id === holdReadings(run).at(-1)?.id) {
    local.hold = { ...run.hold, load };
  }
  const carried = carriers.map((each) =>
    replacing(each, { reason, load_kn: load.kn, typed: { ...each.typed, ...retyped } }),
  );
  return write(run.id, { ...corrected, local }, ...carried);
}

/**
 * @param {any} old
 * @param {any} changed
 * @returns {Draft}
 */
function replacing({ id, outcome: _outcome, ...kept }, changed) {
  return { type: "reading", body: { ...kept, replaces: id, withdrawn: false, ...changed } };
}

/**
 * @param {Run} run
 * @param {any} from
 * @returns {any[]} The readings that took their load from this one.
 */
function carriersOf(run, from) {
  const later = run.readings.filter((r) => r.step === from.step && r.minutes > from.minutes);
  const end = later.findIndex((each) => each.typed?.load_source !== "carried");
  return end < 0 ? later : later.slice(0, end);
}

/**
 * @param {Run} run
 * @param {any} old
 * @returns {any} What changes in the run, so that nothing goes on from a withdrawn reading.
 */
function without(run, old) {
  const [last, before] = run.readings.slice(-2).reverse();
  if (old.id !== last.id) return {};
  if (!before) return old.typed?.offset_mm === run.offsetMm ? { offsetMm: null } : {};
  const local = before.typed?.offset_mm === run.offsetMm ? { lastShown: before.typed.gauges } : {};
  if (before.step === run.hold.step) {
    const { load: text = plain(before.load_kn), load_unit: unit = "kN" } = before.typed ?? {};
    local.hold = { ...run.hold, load: { kn: before.load_kn, text, unit, source: "carried" } };
  }
  return local;
}

/** @param {Run} run */
export const nextStep = (run) =>
  write(run.id, { type: "step", local: { holding: false, position: run.position + 1 } });

/** @param {Run} run Its clock has run on. */
export const backToHold = (run) =>
  write(run.id, { type: "step", local: { holding: true, position: run.hold.position } });

/**
 * @param {Run} run
 * @param {number} position
 */
export function goTo(run, position) {
  const next = run.position + (run.holding ? 1 : 0);
  const text = position > next ? `${next + 1} → ${position + 1}` : String(position + 1);
  const local = { holding: false, position };
  if (position === next) return write(run.id, { type: "step", local });
  return write(run.id, note(run, position > next ? "skipped" : "repeated", text, local));
}

/** @param {Run} run */
export function longerHoldMin(run) {
  // The last reading may have been late.
  const readMin = holdReadings(run).at(-1)?.minutes ?? 0;
  const ahead = (t) => t > run.hold.holdMin && !meetsTime(run.plan, readMin, t);
  const furthestMin = Math.max(run.hold.holdMin, Math.round(readMin)) + LONGEST_EXTENSION_MIN;
  return run.plan.reading_minutes.find(ahead) ?? furthestMin;
}

/** @param {Run} run */
export function extend(run) {
  const hold = { ...run.hold, holdMin: longerHoldMin(run) };
  return write(
    run.id,
    note(run, "extended", `${run.hold.holdMin} → ${hold.holdMin} min`, { hold }),
  );
}

/**
 * A gauge is reset or the ram re-stroked. Both are read then, so no movement is lost.
 * @param {Run} run
 * @param {string[]} before
 * @param {string[]} after
 */
export function rezero(run, before, after) {
  const shiftMm = meanMm(before, run.signs) - meanMm(after, run.signs);
  const offsetMm = displacementMm(run, (run.offsetMm ?? 0) + shiftMm);
  const text = `${before.join(" / ")} → ${after.join(" / ")} mm`;
  const draft = note(run, "rezeroed", text, { offsetMm, lastShown: after });
  return write(run.id, { ...draft, body: { ...draft.body, offset_mm: offsetMm } });
}

/**
 * @param {Run} run
 * @param {string} unit
 */
export const setUnit = (run, unit) => write(run.id, { type: "step", local: { unit } });

/**
 * @param {Run} run
 * @param {string} text
 */
export const noteIncident = (run, text) => write(run.id, note(run, "incident", text));

/**
 * @param {Run} run
 * @param {{seconds: number, mended: boolean}} jump
 */
export function noteClockJump(run, { seconds, mended }) {
  const text = `${seconds > 0 ? "+" : ""}${seconds} s`;
  const local = { hold: { ...run.hold, clockJump: { seconds, mended } } };
  return write(run.id, note(run, mended ? "clock_mended" : "clock_changed", text, local));
}

/**
 * @param {Run} run
 * @param {string} photo A JPEG, in base 64.
 */
export function addPhoto(run, photo) {
  const draft = note(run, "photo", "");
  return write(run.id, { ...draft, body: { ...draft.body, photo } });
}

/** @param {Run} run */
export const submit = (run) => write(run.id, { type: "submit", body: {} });
