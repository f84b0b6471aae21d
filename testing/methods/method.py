"""What a test method must provide."""

from collections.abc import Callable, Iterable, Mapping
from typing import NamedTuple

from anchorsite.plain.wording import Message
from testing.methods.choices import Json
from testing.methods.judgement import Judgement
from testing.methods.limits import Limits
from testing.methods.plan import PlannedStep
from testing.methods.sampling import Quota, Sampling
from testing.methods.sheet import Sheet


class LiftOff(NamedTuple):
    tolerance_percent: float
    clause: str


class ReducedLoad(NamedTuple):
    most_kn: float
    reason: Message


class Method(NamedTuple):
    id: str
    title: Message
    kinds: tuple[str, ...]
    limits: Callable[[Sheet], Limits]
    """The loads and limits, known before any reading. May refuse the sheet."""
    programme: Callable[[Sheet, Limits], list[PlannedStep]]
    """The steps to run."""
    judge: Callable[[Judgement], None]
    """Adds the method's checks, figures and warnings."""
    options: tuple[str, ...] = ()
    """The optional keys of a sheet that only some methods take."""
    lift_off: LiftOff | None = None
    """For the tensioning record, where it is stricter than the protocol."""
    locks_off: bool = True
    """If so, an anchor with no lock-off load is refused. If not, it plans no lock-off step."""
    sampling: Sampling | None = None
    """None where every anchor is tested."""
    own_lengths: bool = False
    """Whether a test may be given lengths of its own, which its design resistance follows."""
    sacrificial: tuple[str, ...] = ()
    """The kinds of test after which an anchor is no part of the works."""
    quotas: tuple[Quota, ...] = ()
    """Its numbers of suitability tests, in place of the Guide's."""
    specified: "Callable[[Json], Method] | None" = None
    """For a project's own: itself, with the declarations that one specification makes."""
    load_after_failure: Callable[[Judgement], ReducedLoad | None] | None = None
    """What a reservation may leave a failed anchor locked off at."""
    equipment: Callable[[Sheet], Json] | None = None
    """What it asks of the jack: `calibrated_within_working_days`, `load_cell`."""
    choices: Callable[[Json, Json], Iterable[Message]] = lambda _sheet, _result: ()
    """For a certificate: what was decided where its text leaves room, given a sheet and result."""
    length_from: Mapping[str, str] = {}
    """By kind of test, where loading may give the free length: `loading`, `loading_with_margin`."""
    listed_steps: bool = False
    """Whether each planned load is needed, and not only a number of them."""
    by_design_load: bool = False
    """Whether its loads are shares of the design load."""
    datum_name: Message | None = None
    test_names: Mapping[str, Message] = {}
    """Its own names for tests, by kind, with a space and the key after it for a variant."""
