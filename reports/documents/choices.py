"""The Choices of docs/rules.md that bear on one result, in short."""

from collections.abc import Iterator
from typing import Any

from django.utils.translation import gettext as _

from testing.methods import guide57, nlt257, nlt258
from testing.methods.steps import LOAD_TOLERANCE
from testing.models import Kind


def choices_applied(sheet: dict[str, Any], result: dict[str, Any]) -> Iterator[str]:
    method, acceptance = sheet["method"], sheet["kind"] == Kind.ACCEPTANCE
    by_guide = method == guide57.METHOD.id
    fixed_window = acceptance and method == nlt258.METHOD.id
    least_proof_kn = (1 - LOAD_TOLERANCE) * result["proof_load_kn"]
    at_proof = {s["load_kn"] >= least_proof_kn for s in result["steps"] if s["creep_readings"]}

    yield _(
        "A load counts as the proof load from 0.98 of it, and as the datum load up to 0.05 of the"
        " proof load above that. A hold is long enough from 0.98 of the time asked."
    )
    if by_guide and "proof_load_kn" not in sheet:
        yield _("The proof load is 1.25 times the lock-off load, capped by the steel limit.")
    if by_guide or fixed_window:
        yield _("The steel limit is 0.90 of the tendon's yield load.")
    if acceptance and method == nlt257.METHOD.id:
        yield _("The hold at the lock-off load lasts 5 min at least.")
    if fixed_window:
        yield _(
            "Creep at the proof load is measured from minute 3 to minute 15. The limit is held"
            " against the slope per decade of time, not the plain difference of the two readings."
        )
    if False in at_proof or (at_proof and not fixed_window):
        yield _(
            "Where the standard names no window, creep is measured over roughly the second half"
            " of the hold."
        )
    if at_proof and any(check["id"].startswith("creep_at_") for check in result["checks"]):
        yield _(
            "Creep passes only if it also does once corrected for any drift of the load, the head"
            " did not move back, and the end of the hold has settled. The worst hold decides."
        )
    if by_guide:
        yield _("The external length is added to the bounds of the apparent free length.")
    if result["free_length_basis"] == "loading" and (by_guide or fixed_window):
        yield _(
            "The free length was measured on loading, which overstates it. It passes only from"
            " 0.9 of the free length plus the external length, up to the upper bound."
        )
    elif result["free_length_basis"] == "loading":
        yield _("A free length measured on loading does not count in this kind of test.")
    if result["construction"]:
        yield _(
            "The critical creep load and the resistance are constructed from the plot of creep"
            " index against load, with a least-squares line through the origin, and not by eye."
        )
