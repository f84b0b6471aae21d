"""The demo project. Its site is imaginary and its tests are simulated."""

import random
from datetime import date, datetime, timedelta
from itertools import groupby
from typing import Any, NamedTuple
from uuid import uuid4

from django.utils import timezone

from anchorsite.models import User
from anchorsite.web.time_zones import NOON
from designs.actions import anchors as anchor_actions
from designs.actions import projects as project_actions
from designs.calc.anchor import read_anchor
from designs.calc.tendons import tendon_figures
from designs.models import Anchor, AnchorType, GroundZone, Part, Project, Role, WorkFront
from testing.demo import monitoring
from testing.demo import records as demo_records
from testing.demo.simulation import Dial, Display, Ground, Jack, Site, simulate
from testing.equipment import actions as equipment
from testing.load_tests import actions as load_tests
from testing.methods import evaluate
from testing.methods.sheet import Reading
from testing.models import Choice, Instrument, Kind, LoadTest, Verdict
from testing.readings import actions as readings
from testing.records.row_order import proposed
from testing.review import actions as review
from testing.tasks import judge

CODE = "DEMO"
FEWEST_ANCHORS = 24
MOST_ROUTINE_TESTS = 40
MOST_DRAWS = 20
# A good crew, whose load display steps by one bar of the jack below.
SITE = Site(Jack(wander_share=0.002), Display(1.9), (Dial(noise_mm=0.015),), late_s=5)
FRICTION_SHARE = 0.015


class Story(NamedTuple):
    """What happens to one anchor."""

    method: str = "NLT-258"
    kind: str = Kind.ACCEPTANCE
    ground: Ground = Ground()
    end: str = Choice.ACCEPT
    """A decision, or the state in which the test is left."""
    comment: str = ""
    reduced_lock_off_load_kn: float | None = None
    mistyped: bool = False
    verdict: str = Verdict.PASS
    """Of the whole test."""


TRIAL_STORIES = [
    Story(
        kind=Kind.INVESTIGATION,
        ground=Ground(creep_mm=0.9, knee_share=0.74, permanent_mm=9),
        verdict=Verdict.COMPLETE,
        comment="Simulated. The knee is clear.",
    ),
    Story("NLT-257", Kind.SUITABILITY, Ground(0.55), end="submitted"),
]
WALL_STORIES = [
    Story(
        ground=Ground(2.1),
        verdict=Verdict.FAIL,
        end=Choice.REJECT,
        comment="Simulated. Creep is far over the limit.",
    ),
    Story(
        ground=Ground(stretching_share=0.7),
        verdict=Verdict.FAIL,
        end=Choice.REJECT,
        comment="Simulated. Grout has entered the free length.",
    ),
    Story(
        ground=Ground(1.4),
        verdict=Verdict.FAIL,
        end=Choice.RESERVATION,
        comment="Simulated. Creep is just over the limit: lock off lower, and check in a month.",
        reduced_lock_off_load_kn=400,
    ),
    Story("NLT-257", ground=Ground(0.45), comment="Simulated. Testing in cycles was agreed."),
    # It stands out from its neighbours, and is still clear of the limit.
    Story(ground=Ground(1.05)),
    Story(end="submitted", mistyped=True),
    Story(ground=Ground(1.6), verdict=Verdict.FAIL, end="submitted"),
    Story(end="open"),
]


def _ago(days: int) -> date:
    return timezone.localdate() - timedelta(days=days)


class Builder:
    def __init__(self, people: dict[str, User]) -> None:
        self.engineer, self.supervisor = people[Role.ENGINEER], people[Role.SUPERVISOR]
        self.chance = random.Random(257)
        details = {"code": CODE, "name": "Ring road cutting (simulated)", "simulated": True}
        self.project = project_actions.create_project(self.supervisor, details, Role.SUPERVISOR)
        for role in (Role.ENGINEER, Role.VIEWER):
            project_actions.set_role(self.supervisor, self.project, people[role], role)

        # The table is of a ram of about 195 cm², with some friction.
        table = [[bar, round(1.95 * bar - 0.0001 * bar**2 - 4, 1)] for bar in range(10, 611, 50)]
        self.earlier_equipment: list[dict[str, int]] = []
        self.equipment = [
            self._instrument({"kind": "jack", "serial": "J-1", "resolution_bar": 1}, table),
            self._instrument({"kind": "gauge", "serial": "G-1", "resolution_mm": 0.01}),
        ]

    def _instrument(self, values: dict[str, object], points: object = None) -> dict[str, int]:
        instrument = Instrument(project=self.project)
        equipment.save_instrument(self.engineer, instrument, values)
        earlier, _latest = (
            equipment.add_calibration(
                self.engineer,
                instrument,
                {"calibrated_on": _ago(days), "reference": "Simulated", "points": points},
            )
            for days in (monitoring.SERVICE_DAYS + 30, 120)
        )
        self.earlier_equipment.append({"id": instrument.pk, "calibration_id": earlier.pk})
        return {"id": instrument.pk}

    def build(self, anchor_count: int) -> Project:
        self.anchor_count = anchor_count
        wall = {
            "work_front": self._part(WorkFront, name="North wall"),
            "ground_zone": self._part(GroundZone, name="Dense gravel"),
            "anchor_type": self._type("4 strands, 480 kN"),
        }
        names = [f"A-{n + 1}" for n in range(anchor_count - len(TRIAL_STORIES))]
        planned_count = max(len(names) // 8, 2)
        day = timezone.localdate() - timedelta(days=30)
        spare_count = len(names) - planned_count - len(WALL_STORIES) - 10
        routine_count = min(spare_count * 2 // 3, MOST_ROUTINE_TESTS)
        old_count = min(routine_count, len(monitoring.LIVES))
        old = self._old_wall(names[:old_count], wall)
        new = self._wall(names[old_count:-planned_count], 0, **wall, installed_on=day)
        self._wall(names[-planned_count:], len(new), **wall)
        installed = [*old, *new]
        trials = self._anchors(
            [f"T-{n + 1}" for n in range(len(TRIAL_STORIES))],
            work_front=self._part(WorkFront, name="Trial bench"),
            ground_zone=self._part(GroundZone, name="Weathered sandstone"),
            anchor_type=self._type("Trial"),
            installed_on=timezone.localdate() - timedelta(days=40),
        )

        demo_records.approve_protocol(self.engineer, self.supervisor, self.project)
        routine = [Story(ground=self._usual_ground()) for _n in range(routine_count)]
        stories = [*TRIAL_STORIES, *routine, *WALL_STORIES]
        for anchor, story in zip([*trials, *installed], stories, strict=False):
            if anchor in old:
                day = _ago(monitoring.SERVICE_DAYS - proposed(old).index(anchor))
                self._tell(anchor, story, day)
                monitoring.monitor(self.engineer, anchor, old.index(anchor), day, 480)
            else:
                self._tell(anchor, story)
        rejected, spare = installed[routine_count], installed[-1]
        reason = "Simulated. The spare anchor was drilled for it."
        anchor_actions.replace_anchor(self.supervisor, rejected, spare, reason)
        return self.project

    def _type(self, name: str) -> Part:
        anchor_type = self._part(
            AnchorType,
            name=name,
            service_life="permanent",
            tendon="strand-15.2",
            tendon_count=4,
            free_length_m=12,
            bond_length_m=8,
            external_length_m=0.8,
            lock_off_load_kn=480,
            **tendon_figures("strand-15.2", 4),
            **demo_records.WORKS,
        )
        AnchorType.objects.filter(pk=anchor_type.pk).update(design_inputs=demo_records.DESIGN)
        return anchor_type

    def _part(self, model: type[Part], **values: object) -> Part:
        part = model(project=self.project)
        project_actions.save_part(self.engineer, part, values)
        return part

    def _anchors(self, names: list[str], **values: object) -> list[Anchor]:
        return anchor_actions.add_anchors(self.engineer, self.project, names, values)

    def _wall(self, names: list[str], first: int, **values: Any) -> list[Anchor]:
        """In rows, from the top down, as an excavation goes."""
        per_row = max(self.anchor_count // 3, 1) + 1
        anchors: list[Anchor] = []
        for row, run in groupby(enumerate(names, first), lambda pair: pair[0] // per_row):
            places, named = zip(*run, strict=True)
            if day := values.get("installed_on"):
                values["installed_on"] = day + timedelta(days=7 if row else 0)
            place = {"chainage_m": 2.5 * (places[0] % per_row), "level_m": 104 - 3.0 * row}
            anchors += anchor_actions.add_anchors(
                self.engineer, self.project, named, values | place, spacing_m=2.5
            )
        return anchors

    def _old_wall(self, names: list[str], like: dict[str, Part]) -> list[Anchor]:
        """Built first, and in service since."""
        values = {
            "work_front": self._part(WorkFront, name="South wall, in service"),
            "installed_on": _ago(monitoring.SERVICE_DAYS + 20),
            "chainage_m": 0,
            "level_m": 104,
        }
        return anchor_actions.add_anchors(
            self.engineer, self.project, names, like | values, spacing_m=2.5
        )

    def _usual_ground(self) -> Ground:
        return Ground(self.chance.uniform(0.32, 0.58), self.chance.uniform(0.97, 1.12))

    def _tell(self, anchor: Anchor, story: Story, long_ago: date | None = None) -> None:
        records = demo_records.Writer(self.engineer, anchor, self.chance)
        records.installation(off_position=story.ground.creep_mm > 1.5 and story.end == "submitted")
        start = load_tests.Start(story.method, story.kind, {}, self.equipment)
        if long_ago:
            noon = datetime.combine(long_ago, NOON, self.project.zone)
            start = start._replace(
                equipment=self.earlier_equipment, started_at=noon, loaded_at=noon
            )
        test, _new = load_tests.start_test(self.engineer, anchor, start)
        self._record(test, story)
        # Judged here and now, whether or not a worker is running.
        judge(str(test.pk))
        if story.end != "open":
            load_tests.submit_test(self.engineer, test)
        if story.end in Choice.values:
            said = review.Review(
                str(test.evaluation_id), story.end, story.comment, story.reduced_lock_off_load_kn
            )
            review.decide(self.supervisor, test, said)
        if story.end in (Choice.ACCEPT, Choice.RESERVATION) and story.kind == Kind.ACCEPTANCE:
            records.tensioning(story.reduced_lock_off_load_kn or 480, long_ago)

    def _simulate(self, test: LoadTest, story: Story) -> list[Reading]:
        """A site's noise now and then leaves a test in doubt. Such readings are drawn again."""
        anchor = read_anchor(test.inputs["anchor"])
        ground = story.ground._replace(friction_share=FRICTION_SHARE)
        for _draw in range(MOST_DRAWS):
            taken = simulate(anchor, test.plan, ground, self.chance, SITE)
            judged = evaluate(test.inputs | {"readings": [r.to_json() for r in taken]})
            if judged.verdict == story.verdict and (story.comment or not judged.warnings):
                return taken
        raise RuntimeError(f"The judge never gives the verdict of {story}.")

    def _record(self, test: LoadTest, story: Story) -> None:
        batch = [readings.Sent(uuid4(), reading) for reading in self._simulate(test, story)]
        if story.end == "open":
            batch = batch[:7]
        if story.mistyped:
            right = batch[6].values
            wrong = right._replace(displacement_mm=round(right.displacement_mm + 10, 2))
            batch[6] = batch[6]._replace(values=wrong)
            reason = "Simulated. A slip in the tens."
            batch.append(readings.Sent(uuid4(), right, replaces=batch[6].id, reason=reason))
        readings.record_readings(self.engineer, test, batch)
