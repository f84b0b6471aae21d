"""The Choices of docs/rules.md that several methods share, in short, for a certificate."""

from collections.abc import Iterator

from anchorsite.plain.inputs import Json
from anchorsite.plain.wording import Message
from testing.methods.steps import LOAD_TOLERANCE

TOLERANCES = Message(
    "A load counts as the proof load from 0.98 of it, and as the datum load up to 0.05 of the"
    " proof load above that. A hold is long enough from 0.98 of the time asked."
)
LISTED_LOADS = Message("A listed load counts as reached from 0.02 of the proof load below it.")
STEEL_LIMIT = Message("The steel limit is 0.90 of the tendon's yield load.")
EXTENSION_DECIDES = Message(
    "A completed extended hold decides, whatever the first window showed. Until then, a first"
    " window over its limit leaves the test incomplete, and no later hold can make it good."
)
SCALED_TO_WINDOW = Message(
    "Where the two readings span less than the window, their difference is scaled up to it by"
    " log time. It is never scaled down."
)
SECOND_HALF = Message(
    "Where the standard names no window, creep is measured over roughly the second half of the"
    " hold."
)
# By how the free length is measured, for one that came from loading.
_FROM_LOADING = {
    "loading": Message(
        "The free length is from the total movement on loading, which overstates it."
    ),
    "loading_with_margin": Message(
        "The free length was measured on loading, which overstates it. It passes only if it"
        " clears the lower bound by 0.1 of the free length."
    ),
}
_NOT_FROM_LOADING = Message(
    "A free length measured on loading does not count in this kind of test."
)


def has_unset_window(result: Json, *, set_at_proof: bool) -> bool:
    """Whether any step's creep was measured over the second half of its hold."""
    least_kn = (1 - LOAD_TOLERANCE) * result["proof_load_kn"]
    measured = (step for step in result["steps"] if step["creep_readings"])
    return any(not set_at_proof or step["load_kn"] < least_kn for step in measured)


def of_every_method(result: Json, length_from: str) -> Iterator[Message]:
    if result["free_length_basis"] == "loading":
        yield _FROM_LOADING.get(length_from, _NOT_FROM_LOADING)
    if result["free_length_basis"] == "total":
        yield Message(
            "The total movement runs from the datum load to the first reading at the proof load."
        )
    if result.get("trusted"):
        yield Message(
            "A hold passes only if the range that all its readings give, allowing for friction and"
            " any change of load, is inside the limit, and nothing before or after undermines it."
            " Under a steady load the figure from two readings must be inside it too."
        )
    if result["construction"]:
        yield Message(
            "The critical creep load and the resistance are constructed from the plot of creep"
            " index against load, with a least-squares line through the origin, and not by eye."
        )
