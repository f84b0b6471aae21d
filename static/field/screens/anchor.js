/** One anchor: open its records, or choose the test and the instruments, see the plan, and start. */

import { anchorIn, naming, placedId, statusesIn } from "../anchors.js";
import { button, choice, fill, h, labelled, refill } from "../dom.js";
import {
  divisionsMm,
  equipmentWarnings,
  shownAs,
  unitsFor,
  usualPressure,
} from "../instruments.js";
import { join } from "../join.js";
import { EPSILON } from "../provisional.js";
import { start } from "../record.js";
import { canWorkOffline } from "../release.js";
import { allRuns, runOf } from "../run.js";
import { held } from "../store.js";
import { takeOffline } from "../sync.js";
import { unitIn } from "../units.js";
import { _ } from "../words.js";
import { plainHttpNotice } from "./home.js";
import { roleName, statusName, testKey, testName } from "./names.js";
import { recordLinks } from "./record-list.js";
import { TestNail } from "./test-nail.js";
import { askForUnlisted } from "./unlisted.js";

const MOST_GAUGES = 3;

/**
 * @param {number} frontId
 * @param {string} anchorId
 * @returns {import("../main.js").Screen}
 */
export function anchorScreen(frontId, anchorId) {
  const [going, form] = [h("div"), h("div", {}, h("p.muted", {}, _("Fetching…")))];
  const records = h("div.record-links");
  const pack = () => held.packs.find((each) => each.id === frontId);
  const anchor = () => anchorIn(pack(), anchorId);
  function missing() {
    if (anchor()) return;
    const text = pack()
      ? _("This anchor is no longer on the work front's list. What was saved for it is still sent.")
      : _("This anchor is not on the tablet. Take its work front offline.");
    const other = pack() && button(`+ ${_("Not on the list")}`, () => askForUnlisted(""));
    [going, records].forEach((each) => fill(each));
    shownForm = "";
    fill(form, h("p.notice.caution", {}, text), other);
  }
  takeOffline(frontId).then(missing, missing);
  let shownForm = "";

  const lastSent = () => held.entries.findLast((e) => e.type === "record" && e.status === "sent");
  let fetchedAfter = lastSent()?.id;

  function draw() {
    if (!anchor()) return;
    // A record that has just arrived may change the plans, by its as-built lengths.
    if (lastSent() && lastSent().id !== fetchedAfter) {
      fetchedAfter = lastSent().id;
      takeOffline(frontId).catch(missing);
    }
    const { equipment, units } = pack();
    const offered = JSON.stringify([equipment, units, plansOf(pack(), anchor())]);
    if (offered !== shownForm) fill(form, startForm(pack, anchor));
    shownForm = offered;
    refill(going, openTests(pack(), anchor()));
    refill(records, recordLinks(pack(), anchor()));
  }

  const status = () => statusesIn(pack())(anchor());
  const title = () => (anchor() ? `${anchor().name} · ${statusName(status())}` : "");
  return { element: h("section.list", {}, going, records, form), title, draw };
}

/**
 * @param {any} pack
 * @param {any} anchor
 * @param {{plan: any, equipment: any, units?: any, resolutionMm?: number}} test
 */
function setupOf(pack, anchor, test) {
  const { plan, judging, equipment, units, resolutionMm, measuredFrom } = test;
  return {
    anchorId: anchor.id,
    title: `${anchor.name} · ${testName(test)}`,
    site: `${pack.project} · ${pack.name}`,
    kind: test.kind,
    needsWitness: pack.witnessed_kinds?.includes(test.kind),
    plan,
    judging,
    equipment,
    units,
    resolutionMm,
    measuredFrom,
  };
}

/**
 * @param {any} pack
 * @param {any} anchor
 */
function openTests(pack, anchor) {
  const here = allRuns().filter(
    (run) => placedId(run.setup.anchorId) === anchor.id && !run.submitted,
  );
  const sentBack = (test) =>
    held.entries.findLast((e) => e.test_id === test.id).status === "sent" && test.returned;
  const elsewhere = anchor.open_tests.filter(
    (test) => !runOf(test.id) || (runOf(test.id).submitted && sentBack(test)),
  );
  const row = (title, remark, go) =>
    h(
      "div.line",
      {},
      h("div", {}, h("b", {}, title), h("small", {}, remark)),
      button(_("Continue"), go, "primary"),
    );
  return [
    here.map((run) =>
      row(run.setup.title, _("Under way on this tablet"), () => (location.hash = `test/${run.id}`)),
    ),
    elsewhere.map((test) =>
      row(setupOf(pack, anchor, test).title, test.returned ?? _("Started elsewhere"), async () => {
        await join(test, setupOf(pack, anchor, test));
        location.hash = `test/${test.id}`;
      }),
    ),
  ];
}

/**
 * @param {any} pack
 * @param {any} anchor
 * @returns {any[]} The tests on offer, each with its plan put together from the pack's parts.
 */
const plansOf = (pack, anchor) =>
  pack.designs[anchor.design].plans.map(({ parts, judging, ...test }) => {
    const entries = Object.entries(parts).map(([key, place]) => [key, pack.plan_parts[place]]);
    const sheet = pack.plan_parts[judging];
    const figures = { ...pack.designs[anchor.design].basis, ...test.nail, name: "-" };
    return {
      ...test,
      plan: Object.fromEntries(entries),
      judging: sheet && { ...sheet, anchor: figures },
    };
  });

/**
 * @param {any[]} plans
 * @param {string} lastKey
 * @param {string} usualMethod
 */
function firstChoice(plans, lastKey, usualMethod) {
  const accepting = plans.filter(({ kind }) => kind === "acceptance");
  const usual = accepting.find(({ method }) => method === usualMethod);
  return plans.find((each) => testKey(each) === lastKey) ?? usual ?? accepting[0] ?? plans[0];
}

/**
 * @param {() => any} pack
 * @param {() => any} anchor
 */
function startForm(pack, anchor) {
  const { equipment, designs, id: frontId, usual_method: usualMethod, units } = pack();
  const plans = plansOf(pack(), anchor());
  if (!plans.length) return h("p.notice.bad", {}, designs[anchor().design].refusal);
  const key = `anchorsite-choices-${held.user}-${frontId}`;
  const [force, gauge] = [unitIn(units, "kN"), unitIn(units, "mm")];
  const last = JSON.parse(localStorage.getItem(key) ?? "{}");
  // What was chosen last time gives way to a project that has since changed its ways.
  if (last.force !== force.symbol) [last.unit, last.division] = [force.symbol, ""];
  if (last.usualMethod !== usualMethod) last.test = "";
  const jacks = equipment.filter((each) => each.kind === "jack");
  const gauges = equipment.filter((each) => each.kind === "gauge");
  const named = (list) => list.map((each) => [each.id, each.serial]);
  const unnamed = [
    ["up", _("Unlisted, counts up")],
    ["down", _("Unlisted, counts down")],
  ];
  const gaugeChoices = Array.from({ length: MOST_GAUGES }, (_each, n) => {
    const options = [...(n ? [["", _("No gauge")]] : []), ...unnamed, ...named(gauges)];
    return choice(`gauge${n}`, options, last[`gauge${n}`]);
  });
  const reference = choice(
    "reference",
    [
      ["0", _("No gauge")],
      ["1", _("Counts up as the wall moves out")],
      ["-1", _("Counts down as the wall moves out")],
    ],
    last.reference,
  );
  const test = choice(
    "test",
    plans.map((each) => [testKey(each), testName(each)]),
    testKey(firstChoice(plans, last.test, usualMethod)),
  );
  const jack = choice("jack", [["", _("Unlisted")], ...named(jacks)], last.jack);
  const unit = choice("unit", [[last.unit, ""]]);
  const division = choice(
    "division",
    divisionsMm(gauge).map((mm) => [mm, gauge.text(mm)]),
    last.division,
  );
  const divisionField = labelled(_("Gauge resolution"), division);
  const base = choice("base", [
    ["", "–"],
    ["fixed_base", _("A fixed base")],
    ["ram", _("The jack's ram")],
  ]);
  const baseField = labelled(_("Measured from"), base);
  const needsBase = () => plans[test.selectedIndex].kind !== "acceptance";
  const [warnings, table] = [h("div"), h("table")];

  const nail = new TestNail(designs[anchor().design].basis, units);

  function chosen() {
    const picked = gaugeChoices.map((each) => each.value).filter(Boolean);
    const listed = picked.map((value) => gauges.find(({ id }) => String(id) === value));
    return {
      ...nail.planned(plans[test.selectedIndex], preview),
      units,
      equipment: {
        jack: jacks[jack.selectedIndex - 1] ?? null,
        gauges: [...new Set(listed.filter(Boolean))],
      },
      resolutionMm: listed.every(Boolean) ? null : Number(division.value),
      measuredFrom: (needsBase() && base.value) || undefined,
      signs: picked.map((value, n) => (value === "down" || listed[n]?.counts_down ? -1 : 1)),
    };
  }

  function preview() {
    const { plan, kind, equipment: used, resolutionMm, refusal } = chosen();
    go.disabled = Boolean(refusal);
    divisionField.hidden = !resolutionMm;
    baseField.hidden = !needsBase();
    const points = used.jack?.calibration?.points;
    const [symbols, wanted] = [unitsFor(points), unit.value];
    fill(
      unit,
      symbols.map((each) => h("option", { value: each }, each)),
    );
    unit.value = symbols.includes(wanted) ? wanted : force.symbol;
    if (refusal) {
      fill(table);
      return fill(warnings, h("p.notice.caution", {}, refusal));
    }
    const texts = equipmentWarnings(used, plan);
    if (resolutionMm > plan.coarsest.gauge_mm + EPSILON) {
      texts.push(
        _("A gauge of {resolution} is coarser than this test allows.", {
          resolution: gauge.text(resolutionMm),
        }),
      );
    }
    if (points && plan.steps.some((step) => shownAs(step.load_kn, "bar", points) === null)) {
      texts.push(_("Some of the plan's loads are outside the jack's calibration."));
    }
    if (pack().witnessed_kinds?.includes(kind))
      texts.push(_("The protocol requires a witness to see this test, and to sign it."));
    if (chosen().measuredFrom === "ram" && reference.value === "0")
      texts.push(_("Investigation and suitability tests need a fixed base (Guide §5.1)."));
    if (!canWorkOffline) texts.push(plainHttpNotice());
    fill(
      warnings,
      texts.map((text) => h("p.notice.caution", {}, text)),
    );
    const other = unit.value === force.symbol ? points && usualPressure(units) : unit.value;
    const line = (cell, values) =>
      h(
        "tr",
        {},
        values.map((value) => h(cell, {}, value)),
      );
    fill(
      table,
      line("th", [_("Step"), "", force.symbol, other ?? "", `${_("Hold")} (min)`]),
      plan.steps.map((step) =>
        line("td", [
          step.step,
          roleName(step.role),
          force.number(step.load_kn, 1),
          other ? (shownAs(step.load_kn, other, points) ?? "–") : "",
          step.hold_min || "–",
        ]),
      ),
    );
  }

  const go = h("button.primary.wide", {}, _("Start the test"));
  async function onsubmit(event) {
    event.preventDefault();
    go.disabled = true;
    const picked = chosen();
    if (picked.refusal) return preview();
    const frozen = (each) => ({ id: each.id, calibration_id: each.calibration?.id ?? null });
    const { jack: usedJack, gauges: usedGauges } = picked.equipment;
    const body = {
      ...naming(pack(), anchor()),
      method: picked.method,
      kind: picked.kind,
      extended_creep: picked.extended_creep ?? false,
      ...(picked.enhanced_creep && { enhanced_creep: true }),
      ...picked.lengths,
      protocol_version: pack().protocol_version ?? null,
      basis: pack().designs[anchor().design].basis,
      resolution_mm: picked.resolutionMm,
      measured_from: picked.measuredFrom,
      equipment: [usedJack, ...usedGauges].filter(Boolean).map(frozen),
    };
    try {
      const testId = await start(body, {
        setup: setupOf(pack(), anchor(), picked),
        unit: unit.value,
        signs: picked.signs,
        referenceSign: Number(reference.value),
      });
      location.hash = `test/${testId}`;
      navigator.storage?.persist?.();
      const choices = Object.fromEntries(new FormData(form));
      localStorage.setItem(key, JSON.stringify({ ...choices, force: force.symbol, usualMethod }));
    } catch {
      go.disabled = false;
    }
  }

  const fields = h(
    "div.fields",
    {},
    labelled(_("Test"), test),
    nail.fields,
    labelled(_("Jack"), jack),
    labelled(_("Load is read in"), unit),
    gaugeChoices.map((each, n) => labelled(_("Gauge {number}", { number: n + 1 }), each)),
    divisionField,
    baseField,
    labelled(_("Reference gauge"), reference),
  );
  const form = h("form", { onsubmit, onchange: preview, oninput: preview }, fields, warnings, go, table);
  preview();
  return form;
}
