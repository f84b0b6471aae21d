"""What a project may say about its own method."""

import re

from anchorsite.plain.fields import MOST_ROWS, Data, Field, Section, number
from anchorsite.plain.inputs import InputError, Range, read_number, read_required
from anchorsite.plain.numbers import parse_number
from anchorsite.plain.wording import Message
from testing.methods.project.templates import TEMPLATES

TIME = Range(0, 20_160, "min")
READING_TIME = Range(0.25, TIME.high, "min")
FACTOR = Range(0.5, 3, "")
CREEP = Range(0.05, 10, "mm")
LOSS = Range(0.05, 20, "%")
SHARE = Range(1, 100, "%")


class Times(Field):
    """A list of minutes, which a form gives as text."""

    def read(self, fields: Data) -> list[float]:
        given = read_required(fields, self.key)
        try:
            if isinstance(given, str):
                # A comma between digits is a decimal mark.
                words = re.split(r"[\s;]+|,\s+", given.strip(" ,;"))
                given = [parse_number(word, READING_TIME) for word in words]
            if not isinstance(given, list) or not 0 < len(given) <= MOST_ROWS:
                raise InputError("", Message("Must be a list of at most {count}.", count=MOST_ROWS))
            return [read_number({"": each}, "", READING_TIME) for each in given]
        except InputError as error:
            raise error.within(self.key) from None


def _choice(key: str, label: Message, *, required: bool = True, **choices: Message) -> Field:
    return Field(key, label, "choice", choices=dict(choices), required=required)


STEP_FIELDS = (
    number("load_percent", Message("Share of the proof load"), SHARE, required=True),
    number("hold_min", Message("Hold"), TIME, default=0),
    number("least_hold_min", Message("Shortest hold allowed"), TIME),
    number("cohesive_hold_min", Message("Hold in cohesive ground"), TIME),
)
CRITERION_FIELDS = (
    _choice(
        "at",
        Message("At"),
        proof=Message("The proof load"),
        lower=Message("A lower load"),
        lock_off=Message("The lock-off load"),
    ),
    number("load_percent", Message("The lower load"), SHARE),
    _choice(
        "ground",
        Message("Only in"),
        required=False,
        cohesive=Message("Cohesive ground"),
        other=Message("Other ground"),
    ),
    _choice(
        "measure",
        Message("Measure"),
        movement=Message("Movement in the window"),
        index=Message("Creep index, per log cycle of time"),
        elastic_share=Message("Movement, as a share of the elastic stretch"),
        load_loss=Message("Load lost in the window, with the head held still"),
        speeding_up=Message("Gain in the creep index within the window"),
        total=Message("Total movement from the datum load"),
    ),
    number("start_min", Message("Window from"), TIME),
    number("end_min", Message("Window to"), TIME),
    number("limit_mm", Message("Limit"), Range(CREEP.low, 500, "mm")),
    number("limit_percent", Message("Or limit"), LOSS),
    _choice(
        "beyond",
        Message("Beyond it"),
        fail=Message("The test fails"),
        hold_on=Message("Hold on: the next limit decides"),
        warn=Message("A warning"),
    ),
)
NAME = Field(
    "name",
    Message("Specification"),
    required=True,
    help=Message("The document and clause that ask for this test. Certificates name only this."),
)
COPIED_FROM = Field("copied_from", Message("Steel limit as in"), required=True)
TEMPLATE = Field(
    "template",
    Message("Template"),
    "choice",
    choices={key: each.title for key, each in TEMPLATES.items()},
)
SECTIONS = (
    Section(Message("Name"), (NAME, COPIED_FROM, TEMPLATE)),
    Section(
        Message("Proof load"),
        (
            _choice(
                "proof_basis",
                Message("Proof load from"),
                lock_off=Message("The lock-off load"),
                design_load=Message("The design (nominal) load"),
                design_resistance=Message("The design resistance: bond length × resistance"),
                steel_limit=Message("The steel limit itself"),
            ),
            number("proof_factor", Message("Factor"), FACTOR),
            number("temporary_proof_factor", Message("Factor for temporary anchors"), FACTOR),
            _choice(
                "design_resistance",
                Message("Design resistance"),
                ignored=Message("Plays no part"),
                at_most=Message("The proof load is at most that"),
                at_least=Message("The proof load is at least that"),
            ),
            Field(
                "cut_to_steel_limit",
                Message("Above the steel limit, test at that limit"),
                "flag",
                help=Message("Otherwise such an anchor cannot be tested by this method."),
            ),
            Field(
                "below_critical_load",
                Message("Must be within the critical creep load"),
                "flag",
            ),
        ),
    ),
    Section(
        Message("Steps"),
        (
            number(
                "datum_percent",
                Message("Datum load"),
                Range(1, 30, "%"),
                required=True,
                help=Message("Share of the proof load"),
            ),
            Field(
                "steps",
                Message("Loads and holds"),
                "rows",
                columns=STEP_FIELDS,
                required=True,
                help=Message(
                    "In order: they may go up and down. The test starts and ends at the datum load."
                ),
            ),
            Field("in_cycles", Message("Back to datum after each load"), "flag"),
            Field(
                "least_steps",
                Message("Least number of loads"),
                "count",
                Range(1, MOST_ROWS, ""),
                help=Message("Any that many will then do. Empty: each listed load is needed."),
            ),
            _choice(
                "lock_off",
                Message("Lock-off"),
                required=False,
                always=Message("Ends a test of any kind"),
                never=Message("None: the anchor is not left stressed"),
            )._replace(help=Message("Empty: it ends an acceptance test.")),
            Times(
                "reading_minutes",
                Message("Reading times"),
                required=True,
                help=Message("Minutes, with spaces between."),
            ),
        ),
    ),
    Section(
        Message("Limits on the holds"),
        (
            Field("criteria", Message("Limits"), "rows", columns=CRITERION_FIELDS),
            Field("limit_passes", Message("A value exactly on its limit passes"), "flag"),
            Field(
                "last_cycle_only", Message("Of repeated cycles, only the last is judged"), "flag"
            ),
        ),
    ),
    Section(
        Message("Other creep limits"),
        (
            Field(
                "wider_when",
                Message("A wider limit applies once investigation tests"),
                "choice",
                choices={
                    "done": Message("Were done"),
                    "failure_reached": Message("Reached failure"),
                    "higher_creep_admissible": Message("Showed it admissible"),
                },
            ),
            number("wider_creep_limit_mm", Message("Wider limit"), CREEP),
            number("temporary_wider_creep_limit_mm", Message("For temporary anchors"), CREEP),
            number(
                "failure_index_mm",
                Message("Index that marks failure"),
                CREEP,
                help=Message("If given, the critical creep load and the resistance are found."),
            ),
        ),
    ),
    Section(
        Message("Apparent free length"),
        (
            number(
                "shortest_free_share",
                Message("At least the external length, plus the free length times"),
                Range(0.5, 1, ""),
            ),
            Field("share_of_external", Message("That factor takes in the external length"), "flag"),
            Field("shortest_passes", Message("A length exactly on that bound passes"), "flag"),
            number(
                "longest_bond_share",
                Message("At most the external and free lengths, plus the bond length times"),
                Range(0, 1, ""),
                help=Message("Empty: there is no upper bound."),
            ),
            number(
                "longest_free_share",
                Message("Or, if that is more, the external length plus the free length times"),
                Range(1, 2, ""),
            ),
            Field("long_only_warns", Message("Beyond that is a warning, not a failure"), "flag"),
            _choice(
                "length_from",
                Message("Measured"),
                unloading=Message("On unloading"),
                each_cycle=Message("On unloading, in each cycle too"),
                loading_with_margin=Message("On unloading, or on loading if well within bounds"),
                loading=Message("On unloading, or on loading"),
                total=Message("From the total movement, under the whole proof load"),
                none=Message("Not at all: it is not judged"),
            ),
        ),
    ),
    Section(
        Message("Testing by sample"),
        (
            number(
                "sample_percent",
                Message("Share that is tested"),
                Range(0.1, 100, "%"),
                help=Message("Empty: every anchor is tested."),
            ),
            Field("least_sampled", Message("At least"), "count", Range(1, 1000, "")),
            number("percent_after_failure", Message("After a failure"), SHARE),
            number("percent_after_second_failure", Message("After a second failure"), SHARE),
        ),
    ),
)
# The short way to say one limit. `one_limit.py` turns these keys into the others.
ONE_LIMIT_SECTIONS = (
    Section(
        Message("The hold at the proof load"),
        (
            _choice(
                "criterion",
                Message("Judged by"),
                required=False,
                index=Message("Creep index, per log cycle of time"),
                movement=Message("Movement in the window"),
                load_loss=Message("Load lost in the window, with the head held still"),
                none=Message("Nothing: creep is not judged"),
            ),
            number(
                "window_start_min",
                Message("Window from"),
                TIME,
                help=Message("An index with no window is of about the last half of the hold."),
            ),
            number("window_end_min", Message("Window to"), TIME),
            number("creep_limit_mm", Message("Creep limit"), CREEP),
            number("loss_limit_percent", Message("Load loss limit"), LOSS),
        ),
    ),
    Section(
        Message("Over that limit, an extended hold"),
        (
            number("extended_start_min", Message("Window from"), TIME),
            number("extended_end_min", Message("Window to"), TIME),
            number("extended_creep_limit_mm", Message("Creep limit"), CREEP),
            number("extended_loss_limit_percent", Message("Load loss limit"), LOSS),
        ),
    ),
    Section(
        Message("Other creep limits"),
        (
            number("cohesive_hold_min", Message("Hold at the proof load in cohesive ground"), TIME),
            number("lock_off_creep_limit_mm", Message("Index at the lock-off load"), CREEP),
        ),
    ),
)
FORM_FIELDS = tuple(field for section in SECTIONS for field in section.fields)
ONE_LIMIT_FIELDS = tuple(field for section in ONE_LIMIT_SECTIONS for field in section.fields)
FIELDS = (*FORM_FIELDS, *ONE_LIMIT_FIELDS)
