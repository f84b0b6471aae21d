"""Imported readings, into an open test."""

from collections import Counter
from collections.abc import Sequence

from anchorsite.plain.wording import Message, plain, quantity
from anchorsite.tables import Choices, Grid, Table
from testing.imports.drafting import BATCH, USUAL_VALUES, Drafting, outcomes_of
from testing.imports.known import Known
from testing.imports.names import Anchors
from testing.imports.outline import MOST_PROBLEMS, SAMPLE_ROWS, Outline, Progress, make_ready
from testing.imports.readings import Read, read_file
from testing.imports.verdicts import Foreseen
from testing.methods import evaluate
from testing.methods.sheet import Reading
from testing.models import Import, LoadTest, State, StoredReading

NOT_OPEN = Message("The test is no longer open. A supervisor must return or reopen it first.")


class ReadingsImporter:
    def __init__(self, entry: Import) -> None:
        self.user = entry.asked_by
        self.units = entry.project.units
        self.test = LoadTest.objects.get(imports=entry)
        self.readings: list[Reading] = []
        self.carried: frozenset[tuple[int, float]] = frozenset()
        self.mean_only_count = 0
        self.new: list[Reading] = []
        self._drafting: Drafting | None = None
        self._unread: list[Read] = []

    def understand(self, grid: Grid, choices: Choices, others: Sequence[Grid] = ()) -> Table:
        test = self.test
        calibration = (test.equipment["jack"] or {}).get("calibration") or {}
        names = test.project.anchors.filter(removed=False).values_list("name", flat=True)
        # The anchor may have been renamed since the test began.
        inputs = {"anchor": test.inputs["anchor"] | {"name": test.anchor.name}}
        known = Known.of(inputs, test.plan, calibration.get("points"), self.units, Anchors(names))
        self._unread = [read_file([grid, *others], choices, known)]
        return self._unread[-1].table

    def read(self, table: Table) -> None:
        read = self._unread.pop()
        self.readings, self.carried = sorted(read.checked()), read.carried
        if any(each.gauges_mm for each in self.readings):
            self._leave_out_gauges_of_stored()

    def _leave_out_gauges_of_stored(self) -> None:
        """A file that first came in as its mean, and has since grown, is no clash."""
        stored = self.test.readings.filter(gauges_mm__isnull=True).order_by()
        means = set(stored.values_list(*Reading._fields[:USUAL_VALUES]))
        for place, reading in enumerate(self.readings):
            if reading.gauges_mm and reading[:USUAL_VALUES] in means:
                self.readings[place] = reading._replace(gauges_mm=None)
                self.mean_only_count += 1

    def outline(self) -> Outline:
        found = Outline(
            head=[
                Message("Step"),
                Message("Minute"),
                Message("Load ({:kN})"),
                Message("Displacement ({:mm})"),
            ],
            sample=[
                [step, minutes, quantity(kn, "kN", False), quantity(mm, "mm", False)]
                for step, minutes, kn, mm, *_rest in self.readings[:SAMPLE_ROWS]
            ],
        )
        if self.test.state != State.OPEN:
            found.problems.append(NOT_OPEN)
            return found
        outcomes = self._foresee(found.problems)
        found.new_count = outcomes["stored"]
        found.facts.append(Message("New readings: {count}.", count=found.new_count))
        if count := outcomes["duplicate"]:
            found.facts.append(Message("Already in the test: {count}.", count=count))
        if count := self.mean_only_count:
            said = Message("Of those, the file's gauges are not added to {count}.", count=count)
            found.facts.append(said)
        if count := outcomes["conflict"] + outcomes["held"]:
            found.facts.append(Message("Clashing with stored readings: {count}.", count=count))
        if self.readings:
            found.facts.append(self._extent())
        if self.new and not found.problems:
            found.tests.append(self._as_saved())
        return found

    def _as_saved(self) -> Foreseen:
        sheet = self.test.sheet()
        readings = sheet.pop("readings") + [each.to_json() for each in self.new]
        judgement = evaluate(sheet | {"readings": readings})
        return Foreseen(self.test.anchor.name, sheet=sheet, judgement=judgement)

    def _foresee(self, problems: list[Message]) -> Counter[str]:
        by_outcome = outcomes_of(self.user, self.test, self.readings)
        self.new = by_outcome["stored"]
        clashing = by_outcome["conflict"] + by_outcome["held"]
        problems += map(self._clash, clashing[:MOST_PROBLEMS])
        return Counter({outcome: len(readings) for outcome, readings in by_outcome.items()})

    def prepare(self, progress: Progress) -> None:
        self._drafting = Drafting(self.user, self.test.project_id, BATCH)
        self._drafting.carried[self.test.pk] = self.carried
        for done in self._drafting.add_readings([(self.test, self.new)]):
            progress(done / len(self.new))

    def save(self, progress: Progress) -> None:
        make_ready(self, progress, bool(self._drafting))
        assert self._drafting
        self._drafting.show()

    def _extent(self) -> Message:
        """A wrong unit shows here at a glance."""
        return Message(
            "Steps {first} to {last}, up to {load:kN}, {displacement:mm} and minute {minutes}.",
            first=self.readings[0].step,
            last=self.readings[-1].step,
            load=max(each.load_kn for each in self.readings),
            displacement=max(each.displacement_mm for each in self.readings),
            minutes=max(each.minutes for each in self.readings),
        )

    def _clash(self, reading: Reading) -> Message:
        said = Message(
            "Step {step}, minute {minutes}: the file has {load:kN} and {displacement:mm}.",
            step=reading.step,
            minutes=reading.minutes,
            load=plain(reading.load_kn),
            displacement=reading.displacement_mm,
        )
        stored = self.test.readings.rivals_of(StoredReading(**reading._asdict())).first()
        if stored is None:
            return said.then(Message("Another reading claims that time."))
        if stored.values[:USUAL_VALUES] == reading[:USUAL_VALUES]:
            return said.then(
                Message("The test has other readings of its gauges. Correct one or the other.")
            )
        return said.then(
            Message(
                "The test has {load:kN} and {displacement:mm}. Correct one or the other.",
                load=plain(stored.load_kn),
                displacement=stored.displacement_mm,
            )
        )
