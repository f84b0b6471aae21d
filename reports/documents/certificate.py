"""A load test's certificate: from its seal once it is decided, and until then a draft."""

from collections.abc import Iterator
from datetime import datetime
from typing import Any

import segno
from django.utils.translation import gettext as _

from anchorsite import history
from anchorsite.languages import active_language, in_active_language, say
from anchorsite.templatetags.ui import NOTHING, beside, num, when
from reports.charts import charts_of
from reports.documents import blocks
from reports.documents.blocks import Block, Cell, Document, section
from reports.documents.choices import choices_applied
from reports.documents.readings import Readings
from testing.methods import METHODS
from testing.models import Decision, Evaluation, Kind, LoadTest, Note, NoteKind, Seal
from testing.record_warnings import FLAGS, record_warnings
from testing.seals.chain import context_of

Json = dict[str, Any]


def sealed_certificate(seal: Seal, site_url: str) -> Document:
    decision, context = seal.decision, seal.context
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
    readings = Readings(test, sheet, context["reading_count"])
    warnings = [*result.get("warnings", []), *(each for each in said if each["id"] not in FLAGS)]
    remarks = [*result.get("notes", []), *(each for each in said if each["id"] in FLAGS)]
    body = [
        *top,
        *([blocks.figures(_key_figures(result))] if result else []),
        *(blocks.warning(each["message"]) for each in warnings),
        *(blocks.notice(each["message"]) for each in remarks),
        *section(_("The test"), [blocks.facts(_about(context, sheet))]),
        *section(_("Checks"), [blocks.checks(result["checks"])] if result else []),
        *section(_("Anchor"), [blocks.facts(anchor_facts(sheet))]),
        *section(_("Equipment"), equipment_table(context["equipment"])),
        *section(
            _("Corrections and overrides"),
            [*_overrides(context, sheet, result), *readings.corrections()]
            or [blocks.paragraph(_("None"))],
        ),
        *section(_("Noted during the test"), _notes(test, context["note_count"])),
    ]
    if evaluation:
        drawn = charts_of(evaluation)
        body += [
            *section(_("Choices applied"), _choices(sheet, result)),
            *section(_("Charts"), [blocks.charts(drawn)] if drawn else []),
            *section(_("Steps"), [steps_table(result)] if result["steps"] else []),
        ]
    body += section(_("Readings"), readings.table())
    subject = f"{context['anchor']} · {Kind(sheet['kind']).label} #{context['number']}"
    project = context["project"] | {"simulated": context["simulated"]}
    return Document(_("Test certificate"), subject, body, project=project)


def _verdict(evaluation: Evaluation | None) -> tuple[str, Block, str]:
    if evaluation is None:
        detail = _("The latest readings have not been judged.")
        return _("Verdict"), blocks.badge("", _("Not judged")), detail
    badge = blocks.badge(evaluation.verdict, evaluation.get_verdict_display())
    return _("Verdict"), badge, say(METHODS[evaluation.sheet["method"]].title)


def _decision(decision: Decision, context: Json) -> tuple[str, Block, str]:
    badge = blocks.badge(decision.decision, decision.get_decision_display())
    return _("Decision"), badge, f"{context['decided_by']}, {when(decision.decided_at)}"


def _reservations(decision: Decision) -> Iterator[Block]:
    if load_kn := decision.reduced_lock_off_load_kn:
        yield blocks.notice(f"{num(load_kn)} kN", _("Reduced lock-off load"), "caution")
    if decision.comment:
        yield blocks.notice(decision.comment, _("Comment"))
    if decision.higher_creep_admissible:
        yield blocks.notice(f"{_('Higher creep is admissible')}.")


def _key_figures(result: Json) -> Iterator[tuple[str, str, str]]:
    def load(value_kn: float | None) -> tuple[str, str]:
        return (NOTHING, _("not reached")) if value_kn is None else (f"{num(value_kn, 0)} kN", "")

    yield _("Proof load"), *load(result["proof_load_kn"])
    if limit_mm := result["creep_limit_mm"]:
        limit = _("limit %(limit)s") % {"limit": num(limit_mm)}
        yield _("Creep index"), f"{beside(result['creep_index_mm'], limit_mm)} mm", limit
    bounds = result["free_length_min_m"], result["free_length_max_m"]
    length = beside(result["apparent_free_length_m"], *bounds)
    yield _("Apparent free length"), f"{length} m", " – ".join(num(each, 2) for each in bounds)
    if result["construction"]:
        yield f"{_('Critical creep load')} Pc", *load(result["critical_creep_load_kn"])
        yield f"{_('Resistance')} Ra", *load(result["resistance_kn"])
    if result["friction_kn"] is not None:
        yield _("Friction"), f"{num(result['friction_kn'], 1)} kN", ""


def _about(context: Json, sheet: Json) -> list[tuple[str, Cell]]:
    project, version = context["project"], context["protocol_version"]
    keys = ("work_front", "ground_zone", "anchor_type")
    return [
        *((history.label_of(key), project[key]) for key in ("client", "location") if project[key]),
        *((history.label_of(key), context[key]) for key in keys),
        (_("Method"), say(METHODS[sheet["method"]].title)),
        (_("Started"), when(datetime.fromisoformat(context["started_at"]))),
        (_("Protocol"), f"v{version}" if version else ""),
        (_("Recorded by"), ", ".join(context["recorded_by"])),
        (_("Decided by"), context["decided_by"]),
        (_("Investigation basis"), ", ".join(context["investigation_sources"]) or _("None")),
    ]


def anchor_facts(sheet: Json) -> list[tuple[str, Cell]]:
    """All that the judge was told, other than the readings."""
    ground = {key: value for key, value in sheet.get("investigation", {}).items() if value}
    given = {**sheet["anchor"], **ground, "resolution_mm": sheet.get("resolution_mm")}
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
        text = _("Set for this test to %(load)s kN, in place of the standard's.")
        yield blocks.notice(text % {"load": num(load_kn)}, _("Proof load"), "caution")
    if load_kn := sheet.get("critical_creep_load_kn"):
        text = _("Set by a supervisor to %(load)s kN. As constructed: %(constructed)s kN.")
        constructed_kn = result.get("constructed_critical_creep_load_kn")
        text %= {"load": num(load_kn), "constructed": num(constructed_kn, 0)}
        text = f"{text} {context['critical_load_reason']}"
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
    return [
        blocks.paragraph(lead % {"n": result["rules_version"]}, quiet=True, leads=True),
        blocks.bullets(choices_applied(sheet, result)),
    ]


def steps_table(result: Json) -> Block:
    head = [_("Step"), f"{_('Load')} (kN)", f"{_('Hold')} (min)", f"{_('Displacement')} (mm)"]
    head += [f"{_('Window')} (min)"]
    head += [f"{label} (mm)" for label in (_("Creep index"), _("Elastic"), _("Permanent"))]
    rows = [
        [
            str(step["step"]),
            num(step["load_kn"], 1),
            num(step["hold_min"]),
            num(step["displacement_mm"], 2),
            " → ".join(num(end["minutes"]) for end in step["creep_readings"] or []) or NOTHING,
            beside(step["creep_index_mm"], result["creep_limit_mm"]),
            num(step["elastic_mm"], 2),
            num(step["permanent_mm"], 2),
        ]
        for step in result["steps"]
    ]
    return blocks.table(head, rows)
