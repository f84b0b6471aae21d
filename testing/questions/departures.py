"""A test that is not the one that the protocol approved."""

from collections.abc import Iterator
from contextlib import suppress
from datetime import datetime
from functools import lru_cache

from anchorsite.plain.checks import Remark
from anchorsite.plain.compare import above, below
from anchorsite.plain.inputs import InputError, Json
from anchorsite.plain.wording import Message, trimmed
from testing.methods import METHODS, PROJECT, method_of, plan_for
from testing.methods.own_lengths import as_tested
from testing.models import Decision, Kind, LoadTest, Protocol
from testing.models.protocol import ApprovedDesign


def departures(test: LoadTest) -> Iterator[Remark]:
    """From the version that it began under, unless a later one approves what was done."""
    if test.protocol is None:
        return
    for ask in (_other_method, _other_type, _lower_load):
        remark = ask(test, test.protocol)
        if remark and ask(test, Protocol.in_force(test.project_id) or test.protocol):
            yield remark


def _other_method(test: LoadTest, protocol: Protocol) -> Remark | None:
    if test.method == PROJECT.id:
        return None
    if own := protocol.own_methods.get(test.kind):
        message = Message(
            "The protocol has its own method for this kind of test, {own}, and {used} was used.",
            own=own["name"],
            used=test.method,
        )
        return Remark("own_method_not_used", message)
    named = METHODS.get(protocol.test_method)
    # A wall may have both anchors and nails, and a protocol names one method.
    if named and named.locks_off and not test.inputs["anchor"].get("lock_off_load_kn"):
        return None
    if named is None or named.id == test.method or test.kind not in named.kinds:
        return None
    message = Message(
        "Protocol {version} names {named}, and this test followed {used}. Was that agreed?",
        version=str(protocol),
        named=named.id,
        used=test.method,
    )
    return Remark("other_method_used", message)


def _other_type(test: LoadTest, protocol: Protocol) -> Remark | None:
    """Its loads are then only the word of whoever added the type."""
    _by_anchor, types = _approved_types(protocol.pk, protocol.approved_at)
    if not types or test.kind == Kind.INVESTIGATION or _approved_type(test, protocol):
        return None
    message = Message(
        "Protocol {version} has neither this anchor nor its type, {name}. Are its loads and"
        " lengths the design's?",
        version=str(protocol),
        name=test.anchor.anchor_type.name,
    )
    return Remark("type_not_approved", message)


def _approved_type(test: LoadTest, protocol: Protocol) -> Json | None:
    by_anchor, by_name = _approved_types(protocol.pk, protocol.approved_at)
    return by_anchor.get(test.inputs["anchor"]["name"]) or by_name.get(test.anchor.anchor_type.name)


def _lower_load(test: LoadTest, protocol: Protocol) -> Remark | None:
    figures, approved = test.inputs["anchor"], _approved_type(test, protocol)
    if approved is None or test.kind == Kind.INVESTIGATION:
        return None
    used_kn, approved_kn = figures.get("lock_off_load_kn") or 0, approved["lock_off_load_kn"]
    if approved_kn and below(used_kn, approved_kn):
        reservations = Decision.objects.filter(load_test__anchor=test.anchor_id)
        if reservations.filter(reduced_lock_off_load_kn__lte=used_kn).exists():
            return None
        message = Message(
            "This test is for a lock-off load of {used:kN}, and protocol {version} approved"
            " {approved:kN}. Was the lower load agreed?",
            used=trimmed(used_kn, 1, approved_kn),
            approved=trimmed(approved_kn, 1, used_kn),
            version=str(protocol),
        )
        return Remark("load_lowered", message)
    used_kn, approved_kn = test.plan["proof_load_kn"], _approved_proof_kn(test, approved)
    if approved_kn and above(approved_kn, used_kn):
        message = Message(
            "The proof load is {used:kN}, and the loads that protocol {version} approved give"
            " {approved:kN}. Was the lower load agreed?",
            used=trimmed(used_kn, 1, approved_kn),
            approved=trimmed(approved_kn, 1, used_kn),
            version=str(protocol),
        )
        return Remark("load_lowered", message)
    return None


def _approved_proof_kn(test: LoadTest, approved: Json) -> float | None:
    """Some methods take the proof load from the nominal load, or from the design resistance."""
    figures = test.inputs["anchor"]
    if method_of(test.inputs).own_lengths:
        bonded = {"bond_length_m": figures["bond_length_m"]}
        approved = as_tested(approved, bonded, approved["bond_length_m"])
    loads_kn = {
        "design_load_kn": approved.get("nominal_load_kn"),
        "design_resistance_kn": approved.get("design_resistance_kn"),
    }
    lowered = {key: kn for key, kn in loads_kn.items() if kn and below(figures.get(key) or 0, kn)}
    if lowered:
        with suppress(InputError):
            return plan_for(test.inputs | {"anchor": figures | lowered})["proof_load_kn"]
    return None


@lru_cache(maxsize=8)
def _approved_types(protocol_id: int, _approved_at: datetime) -> tuple[Json, Json]:
    """By anchor's name, and by their own. Kept: a design names every anchor, and is final."""
    design = ApprovedDesign.objects.get(protocol=protocol_id).design
    by_name = {each["name"]: each for each in design["anchor_types"]}
    by_anchor = {
        name: by_name.get(group["anchor_type"])
        for group in design["anchors"]
        for name in group["names"]
    }
    return by_anchor, by_name
