/** One anchor: open its records, or choose the test and the instruments, see the plan, and start. */

import { button, choice, fill, h, labelled, refill } from "../dom.js";
import { equipmentWarnings, shownAs, unitsFor } from "../instruments.js";
import { join, start } from "../record.js";
import { canWorkOffline } from "../release.js";
import { allRuns, runOf } from "../run.js";
import { held } from "../store.js";
import { takeOffline } from "../sync.js";
import { _, plain } from "../words.js";
import { plainHttpNotice } from "./home.js";
import { kindName, roleName, statusName } from "./names.js";
import { recordLinks } from "./record-list.js";

const MOST_GAUGES = 3;
const DIVISIONS_MM = [0.01, 0.1, 0.5, 1];

/**
 * @param {number} frontId
 * @param {string} anchorId
 * @returns {import("../main.js").Screen}
 */
export function anchorScreen(frontId, anchorId) {
  const [going, form] = [h("div"), h("div", {}, h("p.muted", {}, _("Fetching…")))];
  const records = h("div.record-links");
  const pack = () => held.packs.find((each) => each.id === frontId);
  const anchor = () => pack()?.anchors.find((each) => each.id === anchorId);
  const missing = () =>
    anchor() ||
    fill(
      form,
      h(
        "p.notice.caution",
        {},
        _("This anchor is not on the tablet. Take its work front offline."),
      ),
    );
  takeOffline(frontId).then(missing, missing);
  let [shownTests, shownForm] = ["", ""];

  const lastSent = () => held.entries.findLast((e) => e.type === "record" && e.status === "sent");
  let fetchedAfter = lastSent()?.id;

  function draw() {
    if (!anchor()) return;
    // A record that has just arrived may change the plans, by its as-built lengths.
    if (lastSent() && lastSent().id !== fetchedAfter) {
      fetchedAfter = lastSent().id;
      takeOffline(frontId).catch(missing);
    }
    const { equipment, designs } = pack();
    const offered = JSON.stringify([equipment, designs[anchor().design].plans]);
    if (offered !== shownForm) fill(form, startForm(pack, anchor));
    shownForm = offered;
    const tests = JSON.stringify(anchor().open_tests);
    if (tests !== shownTests) fill(going, openTests(pack(), anchor()));
    shownTests = tests;
    refill(records, recordLinks(pack(), anchor()));
  }

  const title = () => (anchor() ? `${anchor().name} · ${statusName(anchor().status)}` : "");
  return { element: h("section.list", {}, going, records, form), title, draw };
}

/**
 * @param {any} anchor
 * @param {{method: string, kind: string, plan: any, equipment: any, resolutionMm?: number}} test
 */
function setupOf(anchor, { method, kind, plan, equipment, resolutionMm }) {
  return {
    anchorId: anchor.id,
    title: `${anchor.name} · ${kindName(kind)} · ${method}`,
    plan,
    equipment,
    resolutionMm,
  };
}

/**
 * @param {any} pack
 * @param {any} anchor
 */
function openTests(pack, anchor) {
  const here = allRuns().filter((run) => run.setup.anchorId === anchor.id && !run.submitted);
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
      row(setupOf(anchor, test).title, test.returned ?? _("Started elsewhere"), async () => {
        await join(test, setupOf(anchor, test));
        location.hash = `test/${test.id}`;
      }),
    ),
  ];
}

/**
 * @param {() => any} pack
 * @param {() => any} anchor
 */
function startForm(pack, anchor) {
  const { equipment, designs, id: frontId, usual_method: usualMethod } = pack();
  const { plans, refusal } = designs[anchor().design];
  if (!plans.length) return h("p.notice.bad", {}, refusal);
  const key = `anchorsite-choices-${held.user}-${frontId}`;
  const last = {
    test: `${usualMethod} acceptance`,
    ...JSON.parse(localStorage.getItem(key) ?? "{}"),
  };
  const jacks = equipment.filter((each) => each.kind === "jack");
  const gauges = equipment.filter((each) => each.kind === "gauge");
  const named = (list) => list.map((each) => [each.id, each.serial]);
  const unnamed = [
    ["up", _("Unlisted, counts up")],
    ["down", _("Unlisted, counts down")],
  ];
  const gaugeChoices = Array.from({ length: MOST_GAUGES }, (_each, n) => {
    const options = [...(n ? [["", _("Not used")]] : []), ...unnamed, ...named(gauges)];
    return choice(`gauge${n}`, options, last[`gauge${n}`]);
  });
  const test = choice(
    "test",
    plans.map((p) => [`${p.method} ${p.kind}`, `${kindName(p.kind)} · ${p.method}`]),
    last.test,
  );
  const jack = choice("jack", [["", _("Unlisted")], ...named(jacks)], last.jack);
  const unit = choice("unit", [[last.unit ?? "kN", ""]]);
  const division = choice(
    "division",
    DIVISIONS_MM.map((mm) => [mm, `${plain(mm)} mm`]),
    last.division,
  );
  const divisionField = labelled(_("Gauge resolution"), division);
  const [warnings, table] = [h("div"), h("table")];

  function chosen() {
    const picked = gaugeChoices.map((each) => each.value).filter(Boolean);
    const listed = picked.map((value) => gauges.find((gauge) => String(gauge.id) === value));
    return {
      ...plans[test.selectedIndex],
      equipment: {
        jack: jacks[jack.selectedIndex - 1] ?? null,
        gauges: [...new Set(listed.filter(Boolean))],
      },
      resolutionMm: listed.every(Boolean) ? null : Number(division.value),
      signs: picked.map((value, n) => (value === "down" || listed[n]?.counts_down ? -1 : 1)),
    };
  }

  function preview() {
    const { plan, equipment: used, resolutionMm } = chosen();
    divisionField.hidden = !resolutionMm;
    const points = used.jack?.calibration?.points;
    const [units, wanted] = [unitsFor(points), unit.value];
    fill(
      unit,
      units.map((each) => h("option", { value: each }, each)),
    );
    unit.value = units.includes(wanted) ? wanted : "kN";
    const texts = equipmentWarnings(used, plan);
    if (resolutionMm > plan.coarsest.gauge_mm) {
      texts.push(
        _("A gauge of {resolution} mm is coarser than Guide §5.1 allows for this test.", {
          resolution: resolutionMm,
        }),
      );
    }
    if (points && plan.steps.some((step) => shownAs(step.load_kn, "bar", points) === null)) {
      texts.push(_("Some of the plan's loads are outside the jack's calibration."));
    }
    if (!canWorkOffline) texts.push(plainHttpNotice());
    fill(
      warnings,
      texts.map((text) => h("p.notice.caution", {}, text)),
    );
    const other = unit.value === "kN" ? points && "bar" : unit.value;
    const line = (cell, values) =>
      h(
        "tr",
        {},
        values.map((value) => h(cell, {}, value)),
      );
    fill(
      table,
      line("th", [_("Step"), "", "kN", other ?? "", `${_("Hold")} (min)`]),
      plan.steps.map((step) =>
        line("td", [
          step.step,
          roleName(step.role),
          plain(step.load_kn),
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
    const frozen = (each) => ({ id: each.id, calibration_id: each.calibration?.id ?? null });
    const { jack: usedJack, gauges: usedGauges } = picked.equipment;
    const body = {
      anchor_id: anchor().id,
      method: picked.method,
      kind: picked.kind,
      basis: pack().designs[anchor().design].basis,
      resolution_mm: picked.resolutionMm,
      equipment: [usedJack, ...usedGauges].filter(Boolean).map(frozen),
    };
    try {
      const testId = await start(body, {
        setup: setupOf(anchor(), picked),
        unit: unit.value,
        signs: picked.signs,
      });
      location.hash = `test/${testId}`;
      navigator.storage?.persist?.();
      localStorage.setItem(key, JSON.stringify(Object.fromEntries(new FormData(form))));
    } catch {
      go.disabled = false;
    }
  }

  const fields = h(
    "div.fields",
    {},
    labelled(_("Test"), test),
    labelled(_("Jack"), jack),
    labelled(_("Load is read in"), unit),
    gaugeChoices.map((each, n) => labelled(_("Gauge {number}", { number: n + 1 }), each)),
    divisionField,
  );
  const form = h("form", { onsubmit, onchange: preview }, fields, warnings, go, table);
  preview();
  return form;
}
