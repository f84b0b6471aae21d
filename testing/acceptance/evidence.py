"""Derives what speaks against an acceptance from all that is known of the anchor. Stores nothing.

Only what bears on an anchor's holding or lasting counts.
"""

import hashlib
import json
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from functools import reduce
from typing import Any, NamedTuple
from uuid import UUID

from anchorsite.audit import history
from anchorsite.plain.compare import above, below
from anchorsite.plain.wording import Language, Message
from anchorsite.web.languages import Worded
from designs.calc.works import LENGTH_TOLERANCE_M
from designs.models import Anchor, GroundZone, ServiceLife
from testing.ground import investigations
from testing.grout import batches, strength
from testing.methods import method_of
from testing.methods.own_lengths import as_tested
from testing.models import (
    SET_ASIDE,
    Calibration,
    Choice,
    Decision,
    Kind,
    LoadTest,
    Nonconformity,
    Record,
    Standing,
    State,
    StoredReading,
    Verdict,
)
from testing.models.doubts import Cause

# Raise it when a rule is added: earlier acceptances are then listed, and keep their status.
DOUBT_RULES_VERSION = 1
# The judge of release 0.1.0 held only some methods to what was known of the zone.
ZONE_WEIGHED_FROM_RULES = 2

# The checks that an anchor may fail, and hold and last no worse for it.
HARMLESS_CHECKS = frozenset(
    {"position", "dates", "tail", "grout_take", "by_hand_harmless"}
    | {"loss_test", "distortion", "tool_measured"}
)
LENGTHS = ("free_length_m", "bond_length_m")
DESIGN_FIGURES = (
    *("tendon_area_mm2", "elastic_modulus_gpa", "yield_strength_mpa", "tensile_strength_mpa"),
    *("design_resistance_kn", "design_load_kn"),
)

Changes = dict[str, tuple[Any, Any]]


class Finding(NamedTuple):
    cause: Cause
    facts: Any
    """What makes it this one and no other. No name and no integer key: those may change."""
    words: Callable[[Language], str]
    warning: str = ""
    """The id of the warning that tells a supervisor the same before a decision."""
    nonconformity: Nonconformity | None = None

    @property
    def key(self) -> str:
        # Databases differ on whether 600.0 comes back as 600.
        facts = json.loads(json.dumps(self.facts, default=str), parse_int=float)
        return hashlib.sha256(json.dumps([self.cause, facts], sort_keys=True).encode()).hexdigest()


def findings_against(tests: Sequence[LoadTest]) -> dict[UUID, list[Finding]]:
    """By anchor, for accepted tests of one project. The queries do not grow with their number."""
    known = _Known(tests)
    rules = (_nonconformities, _other_tests, _calibrations, _design, _as_built, _zone, _grout)
    return {test.anchor_id: [f for rule in rules for f in rule(test, known)] for test in tests}


class _Known:
    def __init__(self, tests: Sequence[LoadTest]) -> None:
        ids = [test.anchor_id for test in tests]
        self.anchors = Anchor.objects.select_related("anchor_type", "ground_zone").in_bulk(ids)
        self.nonconformities: dict[UUID, list[Nonconformity]] = defaultdict(list)
        for found in Nonconformity.objects.open().filter(anchor__in=ids):
            self.nonconformities[found.anchor_id].append(found)
        self.tests: dict[UUID, list[dict[str, Any]]] = defaultdict(list)
        for row in LoadTest.objects.filter(anchor__in=ids, cancelled=False).values(
            *("id", "anchor", "number", "kind", "state"),
            *("evaluation__verdict", "evaluation__figures__resistance_kn"),
            "decision__decision",
        ):
            self.tests[row["anchor"]].append(dict(row))
        self.reductions_kn: dict[UUID, list[float]] = defaultdict(list)
        for anchor_id, *loads_kn in Decision.objects.filter(
            load_test__anchor__in=ids, reduced_lock_off_load_kn__isnull=False
        ).values_list(
            *("load_test__anchor", "reduced_lock_off_load_kn"),
            "evaluation__sheet__anchor__lock_off_load_kn",
        ):
            self.reductions_kn[anchor_id] += loads_kn
        pulled = StoredReading.objects.filter(load_test__anchor__in=ids, pulled_out=True)
        self.pull_outs = set(pulled.order_by().values_list("load_test", "standing"))
        installed = Record.objects.current().filter(anchor__in=ids, form="installation")
        self.built_to = dict(installed.values_list("anchor", "works"))
        self.weak_grout = batches.weaknesses(tests[0].project_id, self.anchors.values())
        withdrawn = Calibration.objects.filter(project=tests[0].project_id, withdrawn=True)
        self.withdrawn = withdrawn.select_related("instrument").in_bulk()
        zones = {anchor.ground_zone for anchor in self.anchors.values()}
        self.zone_limits_kn = {zone.pk: _zone_limit_kn(zone) for zone in zones}


def _nonconformities(test: LoadTest, known: _Known) -> Iterator[Finding]:
    for found in known.nonconformities[test.anchor_id]:
        # A weak sample is told once, for its whole batch.
        if found.check_id not in (*HARMLESS_CHECKS, strength.CHECK_ID):
            facts = [test.anchor_id, found.opened_at.timestamp(), found.check_id, found.gist]
            message = Message(
                "{title} ({clause}): {finding}",
                title=Worded(found.wording, "title"),
                clause=Worded(found.wording, "clause"),
                finding=Worded(found.wording, "message"),
            )
            yield Finding(Cause.NONCONFORMITY, facts, message.render, "nonconformity", found)


def _other_tests(test: LoadTest, known: _Known) -> Iterator[Finding]:
    for other in known.tests[test.anchor_id]:
        key, number = other["id"], other["number"]
        if any((key, standing) in known.pull_outs for standing in SET_ASIDE):
            message = Message(
                "A reading of test #{number} that was set aside says that the anchor pulled out.",
                number=number,
            )
            warning = "readings_set_aside" if key == test.pk else ""
            yield Finding(Cause.PULLED_OUT, [key, "set aside"], message.render, warning)
        if key == test.pk:
            continue
        failed = other["evaluation__verdict"] == Verdict.FAIL
        rejected = other["decision__decision"] == Choice.REJECT
        warning = "other_test_failed" if failed or rejected else ""
        # While a test is open, a mistyped reading may fail it for a moment.
        closed = other["state"] != State.OPEN
        if (key, Standing.CURRENT) in known.pull_outs:
            message = Message("The anchor pulled out in test #{number}.", number=number)
            yield Finding(Cause.PULLED_OUT, [key], message.render, warning)
        elif closed and other["evaluation__figures__resistance_kn"] is not None:
            message = Message("The anchor was loaded to failure in test #{number}.", number=number)
            yield Finding(Cause.PULLED_OUT, [key], message.render, warning)
        elif (closed and failed) or (rejected and other["kind"] != Kind.INVESTIGATION):
            message = Message(
                "Test #{number} of this anchor failed or was rejected.", number=number
            )
            yield Finding(Cause.OTHER_TEST, [key], message.render, warning)


def _calibrations(test: LoadTest, known: _Known) -> Iterator[Finding]:
    for used in filter(None, (test.equipment["jack"], *test.equipment["gauges"])):
        if gone := used["calibration"] and known.withdrawn.get(used["calibration"]["id"]):
            message = Message(
                "The test rests on the calibration of {serial} dated {date}, which has been"
                " withdrawn: “{reason}”",
                serial=gone.instrument.serial,
                date=gone.calibrated_on.isoformat(),
                reason=gone.withdrawal_reason,
            )
            facts = [gone.recorded_at.timestamp(), gone.reference, gone.withdrawal_reason]
            yield Finding(Cause.CALIBRATION, facts, message.render, "calibration_withdrawn")


def _design(test: LoadTest, known: _Known) -> Iterator[Finding]:
    anchor, tested = known.anchors[test.anchor_id], test.inputs["anchor"]
    design, now = anchor.anchor_type, anchor.sheet_data()
    if method_of(test.inputs).own_lengths:
        bonded = as_tested(now, {"bond_length_m": tested["bond_length_m"]}, design.bond_length_m)
        now = bonded | {key: now[key] for key in LENGTHS} | test.own_lengths
    # A figure that is only filled in changes nothing, nor does a laxer life or ground.
    keys = [key for key in DESIGN_FIGURES if tested.get(key) and now.get(key)]
    keys += ["service_life"] if now["service_life"] == ServiceLife.PERMANENT else []
    changes = {key: (tested.get(key), now[key]) for key in keys if tested.get(key) != now[key]}
    if now["cohesive_ground"] and not tested.get("cohesive_ground"):
        changes["cohesive_ground"] = (False, True)
    if design.lock_off_load_kn not in _lock_off_loads_kn(test, known):
        changes["lock_off_load_kn"] = (tested.get("lock_off_load_kn"), design.lock_off_load_kn)
    changes |= {
        key: (tested[key], now[key])
        for key in LENGTHS
        if key not in anchor.as_built and _differs(tested[key], now[key])
    }
    if changes:
        lead = Message("The design is no longer the one that was tested.")
        yield Finding(Cause.DESIGN, changes, _listing(lead, changes), "inputs_changed")
    # As-built lengths take the place of the design's in a test, and would hide a change of these.
    built_to = known.built_to.get(anchor.pk, {})
    changes = {
        key: (built_to[key], getattr(design, key))
        for key, built_m in anchor.as_built.items()
        if built_to.get(key) not in (None, getattr(design, key))
        and _differs(built_m, getattr(design, key))
    }
    if changes:
        lead = Message("The design is no longer the one that was built.")
        yield Finding(Cause.DESIGN, ["built", changes], _listing(lead, changes))


def _lock_off_loads_kn(test: LoadTest, known: _Known) -> set[float | None]:
    """The one tested, and both sides of each reduction: a retest is planned from the lower."""
    return {test.inputs["anchor"].get("lock_off_load_kn"), *known.reductions_kn[test.anchor_id]}


def _as_built(test: LoadTest, known: _Known) -> Iterator[Finding]:
    tested, built = test.inputs["anchor"], known.anchors[test.anchor_id].as_built
    built = {key: length_m for key, length_m in built.items() if key not in test.own_lengths}
    if changes := {k: (tested[k], built[k]) for k in built if _differs(tested[k], built[k])}:
        lead = Message("The test was judged on other lengths than those built.")
        facts = [test.anchor_id, changes]
        yield Finding(Cause.AS_BUILT, facts, _listing(lead, changes), "inputs_changed")


def _differs(one_m: float, other_m: float) -> bool:
    return above(abs(one_m - other_m), LENGTH_TOLERANCE_M)


def _listing(lead: Message, changes: Changes) -> Callable[[Language], str]:
    def words(language: Language) -> str:
        before, after = ({key: pair[side] for key, pair in changes.items()} for side in (0, 1))
        listed = (
            Message("{label}: {old} → {new}.", label=label, old=old or "–", new=new)
            for label, old, new in history.changes(before, after)
        )
        return reduce(Message.then, listed, lead).render(language)

    return words


def _zone(test: LoadTest, known: _Known) -> Iterator[Finding]:
    """What the test's own sheet knew of the zone, the judge has already weighed."""
    zone = known.anchors[test.anchor_id].ground_zone
    limit_kn, proof_kn = known.zone_limits_kn[zone.pk], test.plan["proof_load_kn"]
    weighed = test.evaluation and test.evaluation.rules_version >= ZONE_WEIGHED_FROM_RULES
    weighed_kn = _limit_kn(test.inputs.get("investigation", {})) if weighed else None
    if limit_kn and below(limit_kn, min(proof_kn, weighed_kn or proof_kn)):
        message = Message(
            "Investigation tests in {zone} now show creep or failure from {load:kN}, which is"
            " below the proof load.",
            zone=zone.name,
            load=limit_kn,
        )
        yield Finding(Cause.ZONE, [zone.name, round(limit_kn, 3)], message.render)


def _grout(test: LoadTest, known: _Known) -> Iterator[Finding]:
    for weak in known.weak_grout[test.anchor_id]:
        facts = [batches.key_of(weak.batch), weak.found.value, weak.found.limit]
        yield Finding(Cause.GROUT_BATCH, facts, weak.message.render, batches.WARNING)


def _zone_limit_kn(zone: GroundZone) -> float | None:
    return _limit_kn(investigations.investigation(investigations.findings(zone)))


def _limit_kn(shown: dict[str, Any]) -> float | None:
    loads_kn = (shown.get("critical_creep_load_kn"), shown.get("resistance_kn"))
    return min(filter(None, loads_kn), default=None)
