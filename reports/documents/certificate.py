"""A load test's certificate: from its seal once it is decided, and until then a draft."""

from collections.abc import Iterator
from datetime import datetime
from typing import Any

import segno
from django.utils.translation import gettext as _

from anchorsite.audit import history
from anchorsite.plain.wording import Message
from anchorsite.templatetags.ui import NOTHING, amount, beside, num, unit, when
from anchorsite.web.languages import active_language, in_active_language, say, show
from reports.charts import charts_of
from reports.charts.evidence import Evidence, stage_window_min
from reports.documents import blocks, method
from reports.documents.blocks import Block, Cell, Document, section
from reports.documents.readings import Readings
from reports.documents.witnessing import signatures
from testing.load_tests import findings
from testing.load_tests.record_warnings import FLAGS, record_warnings
from testing.methods import title_of
from testing.methods.sheet import TEST_LOAD_FACTOR
from testing.models import Choice, Decision, Evaluation, LoadTest, Note, NoteKind, Seal
from testing.seals.chain import context_of

Json = dict[str, Any]


def sealed_certificate(seal: Seal, site_url: str) -> Document:
    decision, context = seal.its_decision, seal.context
    url = site_url.rstrip("/") + seal.get_absolute_url()
    code = segno.make(url, error="m", micro=False)
    document = _certificate(
        decision.load_test,
        context,
        decision.evaluation,
        [
            blocks.outcome(_verdict(decision.evaluation), _decision(decision, context)),
            *_reservations(decision),
        ],
        in_active_language(decision.record_warnings),
    )
    return document._replace(
        dated=seal.sealed_at,
        seal={
            "label": _("Seal. Scan the code to see whether this certificate is still current."),
            "digest": seal.digest,
            "url": url,
            "svg": code.svg_inline(omitsize=True, border=2).replace("<svg", _SVG, 1),
        },
    )


_SVG = '<svg xmlns="http://www.w3.org/2000/svg"'


def draft_certificate(test: LoadTest) -> Document:
    # While readings await the judge, the old verdict might be a false pass.
    evaluation = test.evaluation if test.judged else None
    state = _("Cancelled") if test.cancelled else str(test.get_state_display())
    undecided = (_("Decision"), blocks.badge("", _("Not decided")), state)
    document = _certificate(
        test,
        context_of(test),
        evaluation,
        [blocks.outcome(_verdict(evaluation), undecided)],
        [each.to_json(active_language()) for each in record_warnings(test)],
    )
    return document._replace(mark=_("DRAFT: not decided"), watermark=_("DRAFT"))


def _certificate(
    test: LoadTest, context: Json, evaluation: Evaluation | None, top: list[Block], said: list[Json]
) -> Document:
    """`said` are the warnings about the record, as against those of the judge."""
    sheet = evaluation.sheet if evaluation else test.sheet()
    result = evaluation.result if evaluation else {}
    evidence = Evidence.of(evaluation) if evaluation else None
    steel_limit_kn = (evidence or test).plan["steel_limit_kn"]
    readings = Readings(test, sheet, context["reading_count"])
    warnings = [*result.get("warnings", []), *(each for each in said if each["id"] not in FLAGS)]
    tolerances, notes = findings.split_notes(result)
    remarks = [*notes, *(each for each in said if each["id"] in FLAGS)]
    body = [
        *top,
        *(blocks.notice(each["message"], _("By tolerance"), "caution") for each in tolerances),
        *([blocks.figures(_key_figures(sheet, result, evidence))] if evidence else []),
        *(blocks.warning(each["message"]) for each in warnings),
        *(blocks.notice(each["message"]) for each in remarks),
        *section(_("The test"), [blocks.facts(_about(context, sheet))]),
        *section(
            _("Checks"), [*_holds(sheet, result), blocks.checks(result["checks"])] if result else []
        ),
        *method.own_rules(sheet, context["protocol_version"], steel_limit_kn),
        *section(_("Anchor"), [blocks.facts(anchor_facts(sheet))]),
        *section(_("Equipment"), equipment_table(context["equipment"])),
        *section(
            _("Corrections and overrides"),
            [*_overrides(context, sheet, result), *readings.corrections()]
            or [blocks.paragraph(_("None"))],
        ),
        *section(_("Noted during the test"), _notes(test, context["note_count"])),
        *section(_("Signed at the wall"), signatures(test, context)),
    ]
    if evaluation:
        drawn = charts_of(evaluation)
        body += [
            *section(_("Choices applied"), _choices(sheet, result)),
            *section(_("Charts"), [blocks.charts(drawn)] if drawn else []),
            *section(_("Steps"), [steps_table(result)] if result["steps"] else []),
        ]
    body += section(_("Readings"), readings.table())
    subject = f"{context['anchor']} · {method.kind_of(sheet)} #{context['number']}"
    project = context["project"] | {"simulated": context["simulated"]}
    return Document(_("Test certificate"), subject, body, project=project)


def _verdict(evaluation: Evaluation | None) -> tuple[str, Block, str]:
    if evaluation is None:
        detail = _("The latest readings have not been judged.")
        return _("Verdict"), blocks.badge("", _("Not judged")), detail
    badge = blocks.badge(evaluation.verdict, evaluation.get_verdict_display())
    return _("Verdict"), badge, say(title_of(evaluation.sheet))


def _decision(decision: Decision, context: Json) -> tuple[str, Block, str]:
    badge = blocks.badge(decision.decision, decision.get_decision_display())
    return _("Decision"), badge, f"{context['decided_by']}, {when(decision.decided_at)}"


def _reservations(decision: Decision) -> Iterator[Block]:
    if load_kn := decision.reduced_lock_off_load_kn:
        tested_kn = decision.evaluation.sheet["anchor"]["lock_off_load_kn"]
        loads = {"load": show(load_kn, "kN"), "tested": show(tested_kn, "kN")}
        said = _("%(load)s, in place of %(tested)s") % loads
        yield blocks.notice(said, _("Reduced lock-off load"), "caution")
    if decision.comment:
        yield blocks.notice(decision.comment, _("Comment"))
    if decision.acknowledged and decision.decision != Choice.REJECT:
        yield blocks.notice(_("The supervisor acknowledged each warning by itself."))
    if decision.higher_creep_admissible:
        yield blocks.notice(f"{_('Higher creep is admissible')}.")


def _key_figures(sheet: Json, result: Json, test: Evidence) -> Iterator[tuple[str, str, str]]:
    def load(value_kn: float | None) -> tuple[str, str]:
        return (NOTHING, _("not reached")) if value_kn is None else (show(value_kn, "kN"), "")

    yield from method.design_load(sheet)
    datum = f"{method.datum_label(sheet)} {show(result['datum_load_kn'], 'kN', 0)}"
    proof = show(result["proof_load_kn"], "kN")
    yield _("Proof load"), proof, datum if method.by_design_load(sheet) else ""
    checks, holds = (
        {check["id"]: check for check in result["checks"]},
        findings.holds(result, sheet),
    )
    if (creep := test.creep_rule) and (check := checks.get("creep_at_proof")):
        if creep.measure == "index":
            yield _("Creep index"), *_against_limit(check, holds)
        else:
            window_min = stage_window_min(result, creep, check["limit"])
            yield method.in_window(_("Creep"), window_min), *_against_limit(check, holds)
    if (loss := test.loss_rule) and (check := checks.get("load_loss")):
        window_min = stage_window_min(result, loss, check["limit"])
        yield method.in_window(_("Load loss"), window_min), *_against_limit(check, holds)
    bounds = result["free_length_min_m"], result["free_length_max_m"]
    length = beside(result["apparent_free_length_m"], *bounds, unit="m")
    low, high = (show(each, "m", 2, symbol=False) for each in bounds)
    between = f"{low} – {high}"
    if not test.plan["free_length"]["long_fails"]:
        between = _("least %(low)s, warning over %(high)s") % {"low": low, "high": high}
    yield _("Apparent free length"), f"{length} {unit('m')}", between
    if result["construction"]:
        yield f"{_('Critical creep load')} Pc", *load(result["critical_creep_load_kn"])
        value, unreached = load(result["resistance_kn"])
        detail = unreached and "\n".join(findings.unreached_resistance(result))
        yield f"{_('Resistance')} Ra", value, detail
    if result["friction_kn"] is not None:
        yield _("Friction"), show(result["friction_kn"], "kN", 1), ""


def _against_limit(check: Json, holds: dict[str, findings.Hold]) -> tuple[str, str]:
    stored = check["unit"]
    value = f"{beside(check['value'], check['limit'], unit=stored)} {unit(stored)}"
    limit = _("limit %(limit)s") % {"limit": show(check["limit"], stored, symbol=False)}
    hold = holds.get(check["id"])
    return value, f"{limit}\n{hold.summary}" if hold else limit


def _holds(sheet: Json, result: Json) -> list[Block]:
    if not (holds := [*findings.holds(result, sheet).values()]):
        return []
    head = [_("Hold"), holds[0].standard_name, _("All the readings"), _("Limit")]
    rows = [[hold.title, hold.standard, hold.range, hold.limit, hold.decider] for hold in holds]
    return [blocks.table([*head, _("Which decided")], rows)]


def _about(context: Json, sheet: Json) -> list[tuple[str, Cell]]:
    project, version = context["project"], context["protocol_version"]
    keys = ("work_front", "ground_zone", "anchor_type")
    return [
        *((history.label_of(key), project[key]) for key in ("client", "location") if project[key]),
        *((history.label_of(key), context[key]) for key in keys),
        (_("Method"), say(title_of(sheet))),
        (_("Started"), when(datetime.fromisoformat(context["started_at"]))),
        (_("Protocol"), f"v{version}" if version else ""),
        (_("Recorded by"), ", ".join(context["recorded_by"])),
        (_("Decided by"), context["decided_by"]),
        (_("Investigation basis"), ", ".join(context["investigation_sources"]) or _("None")),
    ]


def anchor_facts(sheet: Json) -> list[tuple[str, Cell]]:
    """All that the judge was told, other than the readings."""
    ground = {key: value for key, value in sheet.get("investigation", {}).items() if value}
    divisions = {key: sheet.get(key) for key in ("resolution_mm", "load_resolution_kn")}
    given = {**sheet["anchor"], **ground, **divisions}
    if factor := sheet.get("test_load_factor"):
        given["test_load_factor"] = f"{num(factor)} {TEST_LOAD_FACTOR.unit}"
    del given["name"]
    return [(change.label, change.after) for change in history.changes({}, given)]


def equipment_table(equipment: Json) -> list[Block]:
    used = [(_("Jack"), equipment["jack"]), *((_("Gauge"), each) for each in equipment["gauges"])]
    rows = []
    for kind, each in used:
        if each:
            key = "resolution_kn" if each is equipment["jack"] else "resolution_mm"
            calibration = each["calibration"] or {}
            cells = [history.in_words(key, each[key])]
            cells += [calibration.get(k, "") for k in ("reference", "calibrated_on", "valid_until")]
            rows.append([kind, each["serial"], *(cell or NOTHING for cell in cells)])
    head = [_("Instrument"), _("Serial number"), _("Resolution"), _("Calibration")]
    head += [_("Calibrated on"), _("Valid until")]
    return [blocks.table(head, rows) if rows else blocks.paragraph(_("None is named."))]


def _overrides(context: Json, sheet: Json, result: Json) -> Iterator[Block]:
    if load_kn := sheet.get("proof_load_kn"):
        own = Message("Set for this test to {load:kN}, in place of the method's.", load=load_kn)
        yield blocks.notice(say(own), _("Proof load"), "caution")
    if load_kn := sheet.get("critical_creep_load_kn"):
        by_hand = Message(
            "Set by a supervisor to {load:kN}. As constructed: {constructed}.",
            load=load_kn,
            constructed=amount(result.get("constructed_critical_creep_load_kn"), "kN"),
        )
        text = f"{say(by_hand)} {context['critical_load_reason']}"
        yield blocks.notice(text, _("Critical creep load"), "caution")


def _notes(test: LoadTest, count: int) -> list[Block]:
    def row(note: Note) -> list[Cell]:
        photo = f"{note.photo.name}, SHA-256 {note.photo.sha256[:16]}…" if note.photo else ""
        text = ": ".join(filter(None, [note.get_note_kind_display(), note.text, photo]))
        return [num(note.step), text, f"{note.author}, {when(note.taken_at or note.received_at)}"]

    notes = test.notes.select_related("author", "photo").order_by("pk")[:count]
    rows = [row(note) for note in notes if note.note_kind != NoteKind.SUBMITTED]
    return [blocks.table([_("Step"), _("Note"), _("Recorded by")], rows)] if rows else []


def _choices(sheet: Json, result: Json) -> list[Block]:
    lead = _("Where the standards leave room, Anchorsite chose as follows (rules version %(n)s).")
    if "specification" in sheet:
        lead = _("Anchorsite applied the specification as follows (rules version %(n)s).")
    return [
        blocks.paragraph(lead % {"n": result["rules_version"]}, quiet=True, leads=True),
        blocks.bullets(method.choices_applied(sheet, result)),
    ]


def steps_table(result: Json) -> Block:
    head = [_("Step"), blocks.headed(_("Load"), "kN"), f"{_('Hold')} (min)"]
    head += [blocks.headed(_("Displacement"), "mm"), f"{_('Window')} (min)"]
    head += [blocks.headed(each, "mm") for each in (_("Creep index"), _("Elastic"), _("Permanent"))]
    rows = [
        [
            str(step["step"]),
            amount(step["load_kn"], "kN", 1, symbol=False),
            num(step["hold_min"]),
            amount(step["displacement_mm"], "mm", 2, symbol=False),
            " → ".join(num(end["minutes"]) for end in step["creep_readings"] or []) or NOTHING,
            beside(step["creep_index_mm"], result["creep_limit_mm"], unit="mm"),
            amount(step["elastic_mm"], "mm", 2, symbol=False),
            amount(step["permanent_mm"], "mm", 2, symbol=False),
        ]
        for step in result["steps"]
    ]
    if result["load_loss_limit_percent"] is not None:
        # Such a test has no creep, and so no window for it.
        for row in (head, *rows):
            del row[4:6]
    return blocks.table(head, rows)
