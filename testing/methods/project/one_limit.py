"""The short keys for one limit at the proof load, and the rows of `criteria` that they stand for.

Release 0.1.0 had only these. Each fault in them is named by its own key.
"""

from anchorsite.plain.compare import at_most
from anchorsite.plain.fields import Data
from anchorsite.plain.inputs import InputError
from anchorsite.plain.wording import Message
from testing.methods.project.fields import ONE_LIMIT_FIELDS
from testing.methods.project.refusals import (
    check_window,
    require,
    require_reading_time,
    together,
    unused,
)
from testing.methods.times import LEAST_HOLD_MIN

KEYS = tuple(field.key for field in ONE_LIMIT_FIELDS)
_WINDOW = ("window_start_min", "window_end_min")
_EXTENDED_WINDOW = ("extended_start_min", "extended_end_min")
_CREEP = ("creep_limit_mm", "extended_creep_limit_mm")
_LOSS = ("loss_limit_percent", "extended_loss_limit_percent")


def spelled_out(given: Data) -> Data:
    """The same method, without the short keys."""
    return {key: value for key, value in (given | as_criteria(given)).items() if key not in KEYS}


def as_criteria(given: Data) -> Data:
    """The keys that change."""
    measure, rows, found = given.get("criterion", "none"), [], {}
    limits, key = (_LOSS, "limit_percent") if measure == "load_loss" else (_CREEP, "limit_mm")
    for limit, window in zip(limits, (_WINDOW, _EXTENDED_WINDOW), strict=True):
        if limit in given:
            beyond = "hold_on" if limit == limits[0] and limits[1] in given else "fail"
            row = {"at": "proof", "measure": measure, key: given[limit], "beyond": beyond}
            ends = zip(("start_min", "end_min"), window, strict=True)
            rows.append(row | {end: given[each] for end, each in ends if each in given})
    if limit_mm := given.get("lock_off_creep_limit_mm"):
        rows.append({"at": "lock_off", "measure": "index", "limit_mm": limit_mm, "beyond": "fail"})
    if rows:
        found["criteria"] = rows
    if held_min := given.get("cohesive_hold_min"):
        *lower, proof = given["steps"]
        found["steps"] = [*lower, proof | {"cohesive_hold_min": held_min}]
    return found


def check(given: Data) -> None:
    if given.keys().isdisjoint(KEYS):
        return
    if "criteria" in given:
        unused(given, *KEYS)
    require(given, "criterion")
    for key in (*_WINDOW, *_EXTENDED_WINDOW, "cohesive_hold_min"):
        require_reading_time(given, key, given.get(key))
    if "lock_off_creep_limit_mm" in given:
        require_reading_time(given, "lock_off_creep_limit_mm", LEAST_HOLD_MIN)
    hold_min = given["steps"][-1]["hold_min"]
    if given.get("cohesive_hold_min", hold_min) < hold_min:
        raise InputError("cohesive_hold_min", Message("Cannot be shorter than the usual hold."))
    if given["criterion"] == "none":
        unused(given, *_WINDOW, *_EXTENDED_WINDOW, *_CREEP, *_LOSS)
        return
    by_loss = given["criterion"] == "load_loss"
    limit, extended_limit = _LOSS if by_loss else _CREEP
    unused(given, *((*_CREEP, "lock_off_creep_limit_mm") if by_loss else _LOSS))
    require(given, limit, *(() if given["criterion"] == "index" else _WINDOW))
    together(given, *_WINDOW)
    together(given, *_EXTENDED_WINDOW, extended_limit)
    for start, end in (_WINDOW, _EXTENDED_WINDOW):
        if given.get(start) == 0 and given["criterion"] == "index":
            raise InputError(start, Message("Must be greater than zero."))
        if end in given:
            check_window(end, given[start], given[end])
    longest_min = given.get("cohesive_hold_min") or hold_min
    if "extended_end_min" in given and at_most(given["extended_end_min"], longest_min):
        raise InputError("extended_end_min", Message("Must be later than the usual hold ends."))
