"""A load test's certificate: from its seal once it is decided, and until then a draft."""

from collections.abc import Collection
from datetime import date
from typing import Any

import segno
from django.utils.translation import gettext as _

from anchorsite.audit import history
from anchorsite.templatetags.ui import NOTHING, amount, beside, num, when
from anchorsite.web.languages import active_language, in_active_language, say
from reports.charts import charts_of
from reports.charts.evidence import Evidence
from reports.documents import blocks, first_page, method, qualifiers
from reports.documents.blocks import Block, Cell, Document, section
from reports.documents.key_figures import key_figures
from reports.documents.readings import Readings
from reports.documents.witnessing import signatures, signers
from testing.load_tests import findings
from testing.load_tests.record_warnings import record_warnings
from testing.methods import title_of
from testing.methods.sheet import TEST_LOAD_FACTOR
from testing.models import Decision, Evaluation, LoadTest, Note, NoteKind, Seal
from testing.seals.address import reach_of
from testing.seals.chain import context_of
from testing.witnessing.signed import signed_then

Json = dict[str, Any]


def sealed_certificate(seal: Seal, site_url: str) -> Document:
    decision = seal.its_decision
    url = site_url.rstrip("/") + seal.get_absolute_url()
    code = segno.make(url, error="m", micro=False)
    labels = {
        "anywhere": _("Seal. Scan the code to see whether this certificate is still current."),
        "network": _(
            "Seal. Scan the code, on the issuer's own network only, to see whether this"
            " certificate is still current."
        ),
        "computer": _(
            "Seal. The code opens only on the issuer's computer: ask the supervisor whether this"
            " certificate is still current."
        ),
    }
    said = in_active_language(decision.record_warnings)
    return _certificate(decision.load_test, seal, decision.evaluation, said)._replace(
        dated=seal.sealed_at,
        seal={
            "label": labels[reach_of(url)],
            "digest": seal.digest,
            "url": url,
            "svg": code.svg_inline(omitsize=True, border=2).replace("<svg", _SVG, 1),
        },
    )


_SVG = '<svg xmlns="http://www.w3.org/2000/svg"'


def draft_certificate(test: LoadTest) -> Document:
    # While readings await the judge, the old verdict might be a false pass.
    evaluation = test.evaluation if test.judged else None
    said = [each.to_json(active_language()) for each in record_warnings(test)]
    document = _certificate(test, None, evaluation, said)
    return document._replace(mark=_("DRAFT: not decided"), watermark=_("DRAFT"), number="")


def _certificate(
    test: LoadTest, seal: Seal | None, evaluation: Evaluation | None, said: list[Json]
) -> Document:
    """`said` are the warnings about the record, as against those of the judge."""
    decision, context = (seal.decision, seal.context) if seal else (None, context_of(test))
    sheet = evaluation.sheet if evaluation else test.sheet()
    result = evaluation.result if evaluation else {}
    evidence = Evidence.of(evaluation) if evaluation else None
    drawn = charts_of(evaluation) if evaluation else []
    readings = Readings(test, sheet, context["reading_count"])
    signed = signed_then(test, context.get("signatures", []))
    withdrawn = qualifiers.withdrawals(test, seal)
    top = [blocks.outcome(_verdict(evaluation), _decision(test, decision, context))]
    top += [blocks.figures(key_figures(sheet, result, evidence))] if evidence else []
    notices = [
        *(qualifiers.of_decision(decision) if decision else ()),
        *qualifiers.doubts(test, decision),
        *qualifiers.warnings(result, said),
        *withdrawn,
        *qualifiers.overrides(context, sheet, result),
        *qualifiers.changes(signed, len(readings.corrected)),
        *qualifiers.remarks(result, said, decision),
    ]
    reduced_kn = decision.reduced_lock_off_load_kn if decision else None
    about = first_page.about(context, sheet, test.started, reduced_kn)
    first = [
        [(0, top)],
        first_page.notices(notices),
        first_page.facts_and_curve(about, drawn[:1]),
        first_page.checks(result.get("checks", [])),
        [(0, signers(signed, decision, context["decided_by"]))],
    ]
    shown = (*first_page.ANCHOR_KEYS, *first_page.STEEL_KEYS)
    basis = _("Investigation basis"), ", ".join(context["investigation_sources"]) or _("None")
    inputs = blocks.facts([*anchor_facts(sheet, but=shown), basis], tight=True)
    body = [
        *section(_("Readings"), readings.table(), 2),
        *section(_("Corrections"), readings.corrections(), 2),
        *section(_("Noted during the test"), _notes(test, context["note_count"]), 2),
        *section(_("Signed at the wall"), signatures(signed), 2),
        *section(_("Steps"), [steps_table(result)] if result.get("steps") else [], 2),
        *(_holds(sheet, result) if result else []),
        *([blocks.charts(drawn[1:], 3)] if drawn[1:] else []),
        *section(_("Other inputs"), [inputs], 2),
        *section(_("Equipment"), equipment_table(context["equipment"]), 2),
        *method.own_rules(
            sheet, context["protocol_version"], (evidence or test).plan["steel_limit_kn"], 2
        ),
        *section(_("Choices applied"), _choices(sheet, result) if result else [], 2),
    ]
    subject = f"{context['anchor']} · {method.kind_of(sheet)} #{context['number']}"
    project = context["project"] | {"simulated": context["simulated"]}
    number = f"{project['code']}/{context['anchor']}/{context['number']}"
    number += f"-R{len(withdrawn)}" if withdrawn else ""
    return Document(
        _("Test certificate"),
        subject,
        body,
        project=project,
        number=_("No. %(number)s") % {"number": number},
        first_page=first,
    )


def _verdict(evaluation: Evaluation | None) -> tuple[str, Block, str]:
    if evaluation is None:
        detail = _("The latest readings have not been judged.")
        return _("Verdict"), blocks.badge("", _("Not judged")), detail
    badge = blocks.badge(evaluation.verdict, evaluation.get_verdict_display())
    return _("Verdict"), badge, say(title_of(evaluation.sheet))


def _decision(test: LoadTest, decision: Decision | None, context: Json) -> tuple[str, Block, str]:
    if decision is None:
        state = _("Cancelled") if test.cancelled else str(test.get_state_display())
        return _("Decision"), blocks.badge("", _("Not decided")), state
    badge = blocks.badge(decision.decision, decision.get_decision_display())
    return _("Decision"), badge, f"{context['decided_by']}, {when(decision.decided_at)}"


def _holds(sheet: Json, result: Json) -> list[Block]:
    if not (holds := [*findings.holds(result, sheet).values()]):
        return []
    head = [_("Hold"), holds[0].standard_name, _("All the readings"), _("Limit")]
    rows = [[hold.title, hold.standard, hold.range, hold.limit, hold.decider] for hold in holds]
    return [blocks.table([*head, _("Which decided")], rows)]


def anchor_facts(sheet: Json, but: Collection[str] = ()) -> list[tuple[str, Cell]]:
    """All that the judge was told, other than the readings."""
    ground = {key: value for key, value in sheet.get("investigation", {}).items() if value}
    divisions = {
        key: sheet.get(key) for key in ("resolution_mm", "load_resolution_kn", "measured_from")
    }
    given = {**sheet["anchor"], **ground, **divisions}
    if factor := sheet.get("test_load_factor"):
        given["test_load_factor"] = f"{num(factor)} {TEST_LOAD_FACTOR.unit}"
    return blocks.labelled({k: v for k, v in given.items() if k != "name" and k not in but})


def equipment_table(equipment: Json) -> list[Block]:
    used = [(_("Jack"), equipment["jack"]), *((_("Gauge"), each) for each in equipment["gauges"])]
    rows = []
    for kind, each in used:
        if each:
            key = "resolution_kn" if each is equipment["jack"] else "resolution_mm"
            calibration = each["calibration"] or {}
            cells = [history.in_words(key, each[key])]
            cells.append(calibration.get("reference", ""))
            days = (calibration.get(key) for key in ("calibrated_on", "valid_until"))
            cells += [when(date.fromisoformat(day)) if day else "" for day in days]
            rows.append([kind, each["serial"], *(cell or NOTHING for cell in cells)])
    head = [_("Instrument"), _("Serial number"), _("Resolution"), _("Calibration")]
    head += [_("Calibrated on"), _("Valid until")]
    return [blocks.table(head, rows) if rows else blocks.paragraph(_("None is named."))]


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
