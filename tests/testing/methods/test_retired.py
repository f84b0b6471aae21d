"""What 0.1.0 offered to a method's author still gives what it gave then."""

import pytest

from anchorsite.plain.wording import Message
from testing.methods import evaluate, retired
from testing.methods.holds import Outcome
from testing.methods.limits import LossLimit
from tests.sheets import case

SAID = Message("Creep at the proof load")


@pytest.fixture
def judged():
    return evaluate(case("258-acceptance-pass"))


def test_the_figures_of_a_hold(judged):
    (step,), rule = judged.trace.proof_steps, judged.limits.creep_at_proof
    assert retired.stretching_length_m(judged) == pytest.approx(13.76, abs=0.005)
    corrected = retired.corrected_mm(judged, *step.readings)
    elastic_mm = judged.anchor.stretch_mm(step.last.load_kn, 13.76)
    assert corrected[-1] == pytest.approx(step.last.displacement_mm - elastic_mm, abs=0.05)
    assert retired.head_went_back(judged, step.readings, corrected) is None
    corrected[-1] -= 1
    went_back = retired.head_went_back(judged, step.readings, corrected)
    assert went_back.render().startswith("At minute 15 the head had moved back")
    assert [each.minutes for each in retired.tail_window(step, (1, 5, 10, 15))] == [10, 15]
    others = retired.other_windows(step, rule, None)
    assert [(start.minutes, end.minutes) for (start, end), _rule in others] == [
        (3, 4),
        (3, 5),
        (3, 10),
        (3, 15),
    ]


@pytest.mark.parametrize(
    ("status", "doubt", "extended", "found"),
    [
        ("pass", None, False, "pass"),
        ("pass", SAID, False, "not_measured"),
        ("fail", None, False, "fail"),
        ("fail", None, True, "not_measured"),
        (None, None, False, "not_measured"),
    ],
)
def test_holds_are_judged_by_the_callers_own_functions(judged, status, doubt, extended, found):
    steps, rule = judged.trace.proof_steps, judged.limits.creep_at_proof
    judged_by = rule._replace(extended=rule if extended else None)

    def judge(_step, _stage):
        return status and Outcome(status, 0.4, SAID, judged_by)

    assert retired.judge_holds(judged, steps, rule, SAID, judge, lambda *_: doubt).status == found


def test_load_loss_is_added_as_a_check():
    judged = evaluate(case("258-acceptance-sagging-jack"))
    retired.check_load_loss(judged, LossLimit(0.01, True, 15, (3, 15)), Message("Protocol"))
    check = judged.check("load_loss")
    assert (check.status != "pass", check.value > check.limit == 0.01) == (True, True)
