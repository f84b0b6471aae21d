"""Makes seals. What goes into a hash can never change, or every earlier seal would break."""

import hashlib
import json
from datetime import datetime
from typing import Any, Literal
from uuid import UUID

from django.conf import settings
from django.dispatch import Signal

from designs.models import Anchor
from testing.acceptance.status import governing_test, moment
from testing.models import Decision, Kind, LoadTest, Seal
from testing.models.doubts import IN_DOUBT
from testing.seals.subjects import SUBJECTS
from testing.witnessing.signed import signed_now

# Sent with `seal`, inside the decision's transaction.
sealed = Signal()

Currency = Literal["current", "under review", "superseded"]

_PROJECT = ("code", "name", "client", "contractor", "location")
_READING = (
    *("uid", "step", "minutes", "load_kn", "displacement_mm", "pulled_out", "scheduled_minutes"),
    *("typed", "author__username", "taken_at", "received_at", "withdrawn", "reason"),
)
# Hashed only in a reading that has one of them, as the first seals knew of none. See `_sealed`.
_READING_EXTRAS = ("gauges_mm", "reference_mm", "load_carried")
_NOTE = ("uid", "note_kind", "step", "text", "photo__sha256", "author__username", "taken_at")
_DECISION = (
    *("decision", "comment", "reduced_lock_off_load_kn", "higher_creep_admissible"),
    *("record_warnings", "decided_at", "load_test_id", "evaluation_id"),
)


def sha256_of(value: Any) -> str:
    text = json.dumps(_canonical(value), sort_keys=True, separators=(",", ":"), allow_nan=False)
    return hashlib.sha256(text.encode()).hexdigest()


def _canonical(value: Any) -> Any:
    """Databases differ on whether 600.0 comes back as 600, and on the sign of zero."""
    if isinstance(value, dict):
        return {key: _canonical(each) for key, each in value.items()}
    if isinstance(value, list | tuple):
        return [_canonical(each) for each in value]
    if isinstance(value, float) and value.is_integer():
        return int(value)
    if isinstance(value, datetime):
        return moment(value)
    return str(value) if isinstance(value, UUID) else value


def parts_of(seal: Seal) -> dict[str, str]:
    """From the record as it is now. Readings and notes that came after the seal are left out."""
    if seal.kind:
        content = SUBJECTS[seal.kind].content(subject_of(seal))
        return {seal.kind: sha256_of([seal.subject_id, content])}
    decision, context = seal.its_decision, seal.context
    said = {key: getattr(decision, key) for key in _DECISION}
    if decision.acknowledged:  # The first seals knew nothing of it.
        said["acknowledged"] = decision.acknowledged
    parts = {"decision": said | {"by": decision.decided_by.username}, "context": context}
    if not seal.withdraws:
        evaluation, test = decision.evaluation, decision.load_test
        readings = test.readings.order_by("pk")[: context["reading_count"]]
        notes = test.notes.order_by("pk")[: context["note_count"]]
        parts |= {
            "sheet": evaluation.sheet,
            "result": [evaluation.verdict, evaluation.figures, evaluation.wording],
            "readings": [_sealed(row) for row in readings.values_list(*_READING, *_READING_EXTRAS)],
            "notes": list(notes.values_list(*_NOTE)),
        }
    return {name: sha256_of(part) for name, part in parts.items()}


def subject_of(seal: Seal) -> Any:
    """The row that a link seals, or a decision's test."""
    if seal.kind:
        return SUBJECTS[seal.kind].rows().get(pk=seal.subject_id, project=seal.project_id)
    return seal.its_decision.load_test


def _sealed(row: tuple[Any, ...]) -> tuple[Any, ...]:
    gauges_mm, reference_mm, load_carried = row[len(_READING) :]
    if load_carried is not None:
        return row
    return row[: len(_READING)] if gauges_mm is None and reference_mm is None else row[:-1]


def digest_of(seal: Seal) -> str:
    link = ("position", "withdraws", "sealed_at", "parts", "previous")
    return sha256_of({key: getattr(seal, key) for key in link})


def context_of(test: LoadTest) -> dict[str, Any]:
    anchor, project = test.anchor, test.project
    authors = test.readings.order_by().values_list("author__username", "author__full_name")
    signatures = [each.to_json() for each in signed_now(test)]
    return {
        **({"signatures": signatures} if signatures else {}),
        "project": {key: getattr(project, key) for key in _PROJECT},
        "simulated": project.simulated,
        "anchor": anchor.name,
        "anchor_id": str(anchor.pk),
        "work_front": anchor.work_front.name,
        "anchor_type": anchor.anchor_type.name,
        "ground_zone": test.ground_zone.name,
        "position": {"chainage_m": anchor.chainage_m, "level_m": anchor.level_m},
        "tendon": {"key": anchor.anchor_type.tendon, "count": anchor.anchor_type.tendon_count},
        "grouted_on": _grouted_on(anchor),
        "number": test.number,
        "started_at": moment(test.started_at),
        "protocol_version": test.protocol and test.protocol.version,
        "equipment": test.equipment,
        "investigation_sources": test.investigation_sources,
        "critical_load_reason": test.critical_load_reason,
        "recorded_by": sorted(name or username for username, name in authors.distinct()),
        "decided_by": test.decision and str(test.decision.decided_by),
        "reading_count": test.readings.count(),
        "note_count": test.notes.count(),
    }


def _grouted_on(anchor: Anchor) -> list[str]:
    """The days on which grout went in around the tendon, by its installation record."""
    records = anchor.records.current().filter(form="installation").values_list("data", flat=True)
    stages = (stage for data in records for stage in data.get("stages", []))
    return sorted({s["on"] for s in stages if "on" in s and s["stage"] != "pregrouting"})


def seal_decision(decision: Decision, site_url: str) -> None:
    test, site_url = decision.load_test, settings.SITE_URL or site_url
    seal = _append(test.project_id, context_of(test), decision=decision, site_url=site_url)
    sealed.send(Seal, seal=seal)


def seal_withdrawal(decision: Decision, username: str, reason: str) -> None:
    context = {"by": username, "reason": reason}
    _append(decision.load_test.project_id, context, decision=decision, withdraws=True)


def seal_row(kind: str, row: Any) -> Seal:
    """A stored row of one of `SUBJECTS`. Call it under the project's lock."""
    return _append(row.project_id, {}, kind=kind, subject_id=row.pk)


def _append(project_id: int, context: dict[str, Any], **more: Any) -> Seal:
    """Under the project's lock."""
    last = Seal.objects.filter(project=project_id).only("position", "digest").last()
    seal = Seal(project_id=project_id, context=context, **more)
    seal.position, seal.previous = (last.position + 1, last.digest) if last else (1, "")
    seal.parts = parts_of(seal)
    seal.digest = digest_of(seal)
    seal.save()
    return seal


def seal_of(test: LoadTest) -> Seal | None:
    """That of the decision in force."""
    return test.decision.seals.filter(withdraws=False).first() if test.decision else None


def seal_of_row(kind: str, row: Any) -> Seal | None:
    return Seal.objects.filter(kind=kind, subject_id=row.pk).first()


def currency_of(seal: Seal) -> Currency:
    anchor_id = seal.its_decision.load_test.anchor_id
    doubted = Anchor.objects.filter(IN_DOUBT, pk=anchor_id).exists()
    return currency_given(seal, governing_test(anchor_id), doubted)


def currency_given(seal: Seal, governing: LoadTest | None, doubted: bool) -> Currency:
    """Superseded once its test is reopened, or its anchor is tested again or replaced."""
    test = seal.its_decision.load_test
    if seal.withdraws or test.decision_id != seal.decision_id:
        return "superseded"
    if test.kind == Kind.INVESTIGATION:
        return "current"
    if governing != test or test.anchor.replaced_by_id:
        return "superseded"
    return "under review" if doubted else "current"


def is_current(seal: Seal) -> bool:
    return currency_of(seal) == "current"
