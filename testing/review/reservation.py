"""What a reservation needs: it may overrule a verdict, and never stand in for evidence."""

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from anchorsite.plain.compare import above, below
from anchorsite.web.languages import say, show
from testing.load_tests.holding import held_load_kn, pulled_out
from testing.methods import evaluate, method_of
from testing.methods.steps import LOAD_TOLERANCE
from testing.models import Evaluation, Kind

REDUCED = "reduced_lock_off_load_kn"
# The limit as a page shows it, in any unit, may be typed back.
ROUNDING_KN = 0.05


def check_reservation(kind: str, evaluation: Evaluation, reduced_kn: float | None) -> None:
    held_kn, pulled = held_load_kn(evaluation), pulled_out(evaluation.figures)
    if kind == Kind.INVESTIGATION and (held_kn or pulled):
        return
    if held_kn is None:
        message = _(
            "A reservation needs a load that the anchor was seen to hold for a minute or more,"
            " and this test shows none. Return it, or reject it."
        )
        raise ValidationError({"decision": message})
    load_kn = reduced_kn or evaluation.sheet["anchor"].get("lock_off_load_kn")
    if load_kn is None:
        if pulled:
            message = _("The anchor pulled out, and has no lock-off load to reduce. Reject it.")
            raise ValidationError({"decision": message})
        return
    if below(held_kn, (1 - LOAD_TOLERANCE) * load_kn):
        message = _("The anchor was seen to hold only %(load)s. Reduce its load to that or less.")
        raise ValidationError({REDUCED: message % {"load": show(held_kn, "kN")}})
    if pulled and not reduced_kn:
        message = _("The anchor pulled out, so it can be accepted only at a reduced load.")
        raise ValidationError({REDUCED: message})
    if after_failure := method_of(evaluation.sheet).load_after_failure:
        allowed = after_failure(evaluate(evaluation.sheet))
        if allowed and above(load_kn, allowed.most_kn + ROUNDING_KN):
            raise ValidationError({REDUCED: say(allowed.reason)})
