/**
 * Slips of the fingers, pointed out while the instrument still shows the right figure. The judge
 * can name one only once later readings have outvoted it. Nothing here bears on a verdict.
 *
 * @typedef {import("./run.js").Run} Run
 * @typedef {import("./advice.js").Advice} Advice
 */

import { inUnits } from "./advice.js";
import { EPSILON, netOfWall } from "./provisional.js";
import { readingsSince, rezeroesOf } from "./rezeroes.js";
import { expectedMm, holdReadings, isHeldStill } from "./run.js";
import { unitOf } from "./units.js";
import { _ } from "./words.js";

// A reading is odd if it misses by this much, and by more than half the change expected.
export const ODD_MM = 3;

/**
 * @param {Run} run
 * @returns {Advice | null}
 */
export function oddReading(run) {
  const [last, before] = run.readings.slice(-2).reverse();
  const found = before && !last.pulled_out && misfit(run, before, last);
  const rezeroes = found ? rezeroesOf(run, false) : [];
  if (found && rezeroes.length && readingsSince(run, rezeroes)[0] === last) {
    const text = `${found.text} ${_("If it is right, the re-zero before it was mistyped.")}`;
    return { ...found, text, remedy: "list" };
  }
  return blamed(run);
}

/**
 * @param {Run} run
 * @returns {Advice | null} Naming the reading that the others speak against, or else both.
 */
function blamed(run) {
  const [last, before, earlier, earliest] = run.readings.slice(-4).reverse();
  if (!before || last.pulled_out) return null;
  const found = misfit(run, before, last);
  if (!found) {
    // Nothing came before it in its step, so it takes the next two to outvote it.
    const opens = earlier?.step === last.step && earliest?.step !== last.step;
    const outvoted = opens && misfit(run, earlier, before) && misfit(run, earlier, last);
    return outvoted ? outvotedOne(run, earlier) : null;
  }
  if (!earlier) {
    const lostMark = found.id === "tenfold" && last.displacement_mm > before.displacement_mm;
    return lostMark ? found : eitherOf(run, found, before, last);
  }
  // A good reading looks odd after a bad one, and it is the bad one that needs correcting.
  const [beforeOdd, lastOdd] = [before, last].map((each) => misfit(run, earlier, each));
  if (lastOdd && !beforeOdd) return found;
  if (beforeOdd && !lastOdd) return beforeOdd;
  const [beforeMm, lastMm] = [before, last].map((each) => beyondMm(run, earlier, each));
  const gapMm = Math.abs(beforeMm) - Math.abs(lastMm);
  if (earlier.step !== last.step) {
    // From one load to another, the stretch expected is too rough to settle a small slip.
    if (found.id === "tenfold" && gapMm < 0) return found;
    return beforeOdd && gapMm > ODD_MM ? beforeOdd : eitherOf(run, found, before, last);
  }
  if (gapMm <= 0) return found;
  // `before` may be too high, or creep may be fast and `last` too low. Only a trend can tell.
  if (earliest?.step !== last.step || !earliest.minutes) {
    return { ...eitherOf(run, found, before, last), reading: before, rival: last };
  }
  return onTrend(run, earliest, earlier, before) ? found : outvotedOne(run, before);
}

/**
 * @param {Run} run
 * @param {any} from
 * @param {any} to
 * @returns {number} How far `to` is beyond what its load explains.
 */
function beyondMm(run, from, to) {
  const byLoss = run.plan.load_loss || (isHeldStill(run) && to.step === run.hold?.step);
  const still = byLoss && to.step === from.step;
  return to.displacement_mm - (still ? from.displacement_mm : expectedMm(run, from, to.load_kn));
}

/**
 * @param {Run} run
 * @param {any} first
 * @param {any} second
 * @param {any} third
 * @returns {boolean} Whether `third` creeps on as the two before it did.
 */
function onTrend(run, first, second, third) {
  const share = Math.log(third.minutes / second.minutes) / Math.log(second.minutes / first.minutes);
  const offMm = beyondMm(run, second, third) - share * beyondMm(run, first, second);
  return Math.abs(offMm) <= run.plan.rules.backward_mm;
}

/**
 * @param {Run} run
 * @param {any} reading
 * @returns {Advice}
 */
function outvotedOne(run, reading) {
  const found = unitOf(run, "mm").text(reading.displacement_mm, 2);
  const text = _("{found} does not fit the readings next to it. Check it.", { found });
  return { id: "odd", text, remedy: "correct", reading };
}

/**
 * @param {Run} run
 * @param {Advice} found
 * @param {any} before
 * @param {any} last
 * @returns {Advice} For two readings that disagree, with nothing to say which is wrong.
 */
function eitherOf(run, found, before, last) {
  const gauge = unitOf(run, "mm");
  const [first, second] = [before, last].map((each) => gauge.text(each.displacement_mm, 2));
  const distance = gauge.text(before.displacement_mm - last.displacement_mm, 2);
  const text =
    found.id === "backwards"
      ? _("The gauge went backwards by {distance}. Check {first}, {second} and its support.", {
          distance,
          first,
          second,
        })
      : _("{first} and {second} do not agree. Check both.", { first, second });
  return { ...found, text, rival: before };
}

/**
 * @param {Run} run
 * @param {any} before
 * @param {any} last
 * @returns {Advice | null} What is wrong with `last`, if `before` is right.
 */
function misfit(run, before, last) {
  const sameStep = last.step === before.step;
  const missMm = beyondMm(run, before, last);
  const wantedMm = last.displacement_mm - missMm;
  const changeMm = wantedMm - before.displacement_mm;
  const gauge = unitOf(run, "mm");
  const values = { found: gauge.text(last.displacement_mm, 2), expected: gauge.text(wantedMm, 1) };
  /** @type {(id: string, text: string) => Advice} */
  const advice = (id, text) => ({ id, text, remedy: "correct", reading: last });
  const odd = Math.abs(missMm) > Math.max(ODD_MM, Math.abs(changeMm) / 2);
  const offsetMm = last.typed?.offset_mm ?? 0;
  const decades = Math.log10(Math.abs((last.displacement_mm - offsetMm) / (wantedMm - offsetMm)));
  if (odd && Math.abs(Math.abs(decades) - 1) < 0.2) {
    return advice(
      "tenfold",
      _("{found} is ten times off the {expected} expected. Check the decimal mark.", values),
    );
  }
  if (odd)
    return advice("odd", _("{found} is far from the {expected} expected. Check it.", values));
  const movedMm = last.displacement_mm - before.displacement_mm;
  const divisionsMm = run.setup.equipment.gauges.map(
    (/** @type {any} */ each) => each.resolution_mm,
  );
  const allowedMm = Math.max(
    run.plan.rules.backward_mm,
    run.setup.resolutionMm ?? 0,
    ...divisionsMm,
  );
  if (!sameStep || -Math.max(movedMm, missMm) <= allowedMm + EPSILON) return null;
  const distance = gauge.text(-movedMm, 2);
  return advice(
    "backwards",
    _("The gauge went backwards by {distance}. Check the reading, and the gauge's support.", {
      distance,
    }),
  );
}

/**
 * With the head held still, the load can only fall, and a slip in it shows in no gauge.
 * @param {Run} run
 * @returns {Advice | null}
 */
export function oddWhileStill(run) {
  const taken = run.holding && isHeldStill(run) ? holdReadings(run) : [];
  return taken.length < 2 ? null : (oddLoad(run, taken) ?? headMoved(run, taken));
}

/**
 * @param {Run} run
 * @param {any[]} taken
 * @returns {Advice | null}
 */
function oddLoad(run, taken) {
  const [last, before, earlier] = taken.slice(-3).reverse();
  const { opening_share: share, steady_kn: steadyKn } = run.plan.rules;
  /** @type {(from: any, to: any) => boolean} */
  const isOdd = (from, to) =>
    to.load_kn < share * from.load_kn || to.load_kn > from.load_kn + steadyKn;
  if (!isOdd(before, last)) return null;
  // A good reading looks odd after a bad one.
  const pumped = last.displacement_mm - before.displacement_mm > run.plan.rules.backward_mm;
  const dipped = earlier && !pumped && before.load_kn < earlier.load_kn - steadyKn;
  const rose = last.load_kn > before.load_kn;
  const isBefore = earlier && (isOdd(earlier, before) || (dipped && rose)) && !isOdd(earlier, last);
  const [from, reading] = isBefore ? [earlier, before] : [before, last];
  const values = { before: inUnits(run, from.load_kn), after: inUnits(run, reading.load_kn) };
  const text = _("The load went from {before} to {after}. Check it, and do not pump.", values);
  return { id: "odd-load", text, remedy: "correct", reading };
}

/**
 * @param {Run} run
 * @param {any[]} taken
 * @returns {Advice | null}
 */
function headMoved(run, taken) {
  const net = holdReadings({ ...run, readings: netOfWall(run.readings) });
  const [firstMm, ...laterMm] = net.map((/** @type {any} */ each) => each.displacement_mm);
  const movedMm = Math.abs(laterMm.at(-1) - firstMm);
  if (movedMm <= run.plan.rules.still_kn * run.plan.mm_per_kn + EPSILON) return null;
  const gauge = unitOf(run, "mm");
  const text = _("The head has moved {distance}. Hold it still.", {
    distance: gauge.text(movedMm, 2),
  });
  if (laterMm.length === 1) {
    const [one, other] = taken.map((each) => gauge.text(each.displacement_mm, 2));
    const both = `${text} ${_("If it has not, check {one} and {other}.", { one, other })}`;
    return { id: "head-moved", text: both, remedy: "correct", reading: taken[1], rival: taken[0] };
  }
  // If all the later readings agree, the one that may be mistyped is the first.
  const agree = Math.max(...laterMm) - Math.min(...laterMm) < movedMm / 4;
  return { id: "head-moved", text, remedy: "correct", reading: taken.at(agree ? 0 : -1) };
}
