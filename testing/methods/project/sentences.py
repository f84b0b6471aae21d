"""A project's own method in plain sentences, for whoever approves it and for its certificates."""

from collections.abc import Iterator
from itertools import pairwise
from typing import Any

from anchorsite.plain.fields import Data
from anchorsite.plain.wording import Message, quantity
from testing.methods.project.one_limit import spelled_out

BLANK = Message("[to be typed]")
_BASES = {
    "lock_off": Message("the lock-off load"),
    "design_load": Message("the design (nominal) load"),
    "design_resistance": Message("the design resistance"),
}
_MEASURES = {
    "movement": Message("the head's movement {window} is {bound}"),
    "index": Message("the creep index {window} is {bound} a log cycle"),
    "elastic_share": Message("the head's movement {window} is {bound} of the elastic stretch"),
    "load_loss": Message("the load lost {window}, with the head held still, is {bound}"),
    "speeding_up": Message("the gain in the creep index {window} is {bound}"),
    "total": Message("the total movement from the datum load is {bound}"),
}
_BEYOND = {
    "fail": Message("Otherwise the test fails."),
    "hold_on": Message("Otherwise the hold goes on, and the next limit there decides."),
    "warn": Message("Otherwise there is a warning."),
}
_GROUNDS = {
    "cohesive": Message("{place}, in cohesive ground"),
    "other": Message("{place}, in ground that is not cohesive"),
}
_EVIDENCE = {
    "done": Message("were done"),
    "failure_reached": Message("reached failure"),
    "higher_creep_admissible": Message("showed it admissible"),
}
_LENGTH_FROM = {
    "unloading": Message("It is measured on unloading."),
    "each_cycle": Message("It is measured on unloading, in each cycle."),
    "loading_with_margin": Message("It is measured on unloading, or on loading if well within."),
    "loading": Message("It is measured on unloading, or on loading."),
    "total": Message("It is measured from the total movement, under the whole proof load."),
}


def sentences(specification: Data) -> list[tuple[Message, list[Message]]]:
    """By subject. They say every figure, and every choice that was left as it is."""
    own = spelled_out(specification)
    return [
        (Message("Proof load"), [*_proof_load(own)]),
        (Message("Steps"), [*_programme(own)]),
        (Message("Limits on the holds"), [*limits_in_words(own), *_other_limits(own)]),
        (Message("Apparent free length"), [*_free_length(own)]),
        *([(Message("Testing by sample"), [*_sample(own)])] if "sample_percent" in own else []),
    ]


def _filled(sentence: Message, **values: Any) -> Message:
    return Message(sentence.template, **values)


def _listed(items: list[Any]) -> Message:
    template = "; ".join(f"{{item{place}}}" for place in range(len(items)))
    return Message(template, **{f"item{place}": item for place, item in enumerate(items)})


def _proof_load(own: Data) -> Iterator[Message]:
    if basis := _BASES.get(own["proof_basis"]):
        factor = own.get("proof_factor", BLANK)
        yield Message("It is {factor} times {load}.", factor=factor, load=basis)
    else:
        yield Message("It is the steel limit.")
    if factor := own.get("temporary_proof_factor"):
        yield Message("For a temporary anchor the factor is {factor}.", factor=factor)
    if own["design_resistance"] == "at_most":
        yield Message("It is never more than the design resistance.")
    elif own["design_resistance"] == "at_least":
        yield Message("It is never less than the design resistance.")
    if own.get("cut_to_steel_limit"):
        yield Message("One above the steel limit is cut to that limit.")
    elif basis:
        yield Message("An anchor whose steel cannot take it is not tested.")
    if own.get("below_critical_load"):
        yield Message("It must be within the critical creep load.")


def stop_in_words(row: Data) -> Message:
    words = Message("{load_percent} %", **row)
    if "least_hold_min" in row:
        words = Message("{load_percent} % for {hold_min} min ({least_hold_min} at least)", **row)
    elif row["hold_min"]:
        words = Message("{load_percent} % for {hold_min} min", **row)
    if "cohesive_hold_min" in row:
        return Message("{stop} ({cohesive_hold_min} min in cohesive ground)", stop=words, **row)
    return words


def _programme(own: Data) -> Iterator[Message]:
    datum, cycles = own["datum_percent"], [[stop_in_words(own["steps"][0])]]
    yield Message("As shares of the proof load, from a datum of {datum} %:", datum=datum)
    for place, (before, row) in enumerate(pairwise(own["steps"])):
        if place and before["load_percent"] == datum:
            cycles.append([])
        cycles[-1].append(stop_in_words(row))
    sentence = Message("Cycle {number}: {stops}.") if len(cycles) > 1 else Message("{stops}.")
    for number, stops in enumerate(cycles, 1):
        yield _filled(sentence, number=number, stops=_listed(stops))
    if own.get("in_cycles"):
        yield Message("The load goes back to datum after each.")
    if least := own.get("least_steps"):
        yield Message("Any loads will do, if there are {count} or more.", count=least)
    yield Message("Readings are at minutes {times}.", times=_listed(own["reading_minutes"]))
    if own.get("lock_off") == "always":
        yield Message("The test ends at the lock-off load.")
    elif own.get("lock_off") == "never":
        yield Message("The anchor is not locked off.")


def limits_in_words(own: Data) -> Iterator[Message]:
    bound = Message("at most {limit}") if own.get("limit_passes") else Message("under {limit}")
    for row in own.get("criteria", ()):
        place = {
            "proof": Message("At the proof load"),
            "lock_off": Message("At the lock-off load"),
            "lower": Message(
                "At {share} % of the proof load", share=row.get("load_percent", BLANK)
            ),
        }[row["at"]]
        if ground := _GROUNDS.get(row.get("ground")):
            place = _filled(ground, place=place)
        limit = BLANK
        if "limit_mm" in row:
            limit = quantity(row["limit_mm"], "mm")
        elif "limit_percent" in row:
            limit = Message("{load_percent} %", load_percent=row["limit_percent"])
        rule = _filled(
            _MEASURES[row["measure"]], window=_window(row), bound=_filled(bound, limit=limit)
        )
        yield Message("{place}, {rule}.", place=place, rule=rule).then(_BEYOND[row["beyond"]])


def _window(row: Data) -> Message:
    if row["measure"] != "index" or "start_min" in row:
        start, end = row.get("start_min", BLANK), row.get("end_min", BLANK)
        return Message("from minute {start} to {end}", start=start, end=end)
    if "end_min" in row:
        return Message("in the second half of a hold of {end} min", end=row["end_min"])
    return Message("in the second half of the hold")


def _other_limits(own: Data) -> Iterator[Message]:
    if "criteria" not in own:
        yield Message("This method does not judge creep.")
    if own.get("last_cycle_only"):
        yield Message("Only the last hold at the proof load is judged.")
    if when := _EVIDENCE.get(own.get("wider_when", "")):
        yield Message(
            "Once investigation tests {outcome}, the first limit at the proof load is {limit:mm}.",
            outcome=when,
            limit=own.get("wider_creep_limit_mm", 0),
        )
    if limit_mm := own.get("temporary_wider_creep_limit_mm"):
        yield Message("For a temporary anchor it is then {limit:mm}.", limit=limit_mm)
    if index_mm := own.get("failure_index_mm"):
        yield Message("The ground has failed at a creep index of {index:mm}.", index=index_mm)


def _free_length(own: Data) -> Iterator[Message]:
    if own["length_from"] == "none":
        yield Message("This method does not judge the free length.")
        return
    least = Message("the external length plus {share} times the free length")
    if own.get("share_of_external"):
        least = Message("{share} times the free and external lengths together")
    sentence = Message("It must be over {least}.")
    if own.get("shortest_passes"):
        sentence = Message("It must be at least {least}.")
    yield _filled(sentence, least=_filled(least, share=own.get("shortest_free_share", BLANK)))
    if "longest_bond_share" not in own:
        yield Message("There is no upper bound.")
    else:
        yield Message(
            "The upper bound is the external and free lengths plus {share} times the bond length.",
            share=own["longest_bond_share"],
        )
    if share := own.get("longest_free_share"):
        yield Message(
            "If it is more, it is the external length plus {share} times the free length.",
            share=share,
        )
    if own.get("long_only_warns"):
        yield Message("Beyond it is a warning, and not a failure.")
    yield _LENGTH_FROM[own["length_from"]]


def _sample(own: Data) -> Iterator[Message]:
    yield Message(
        "{share} % are tested, and at least {least}.",
        share=own["sample_percent"],
        least=own.get("least_sampled", 1),
    )
    if share := own.get("percent_after_failure"):
        yield Message("After a failure it is {share} %.", share=share)
    else:
        yield Message("A failure does not count, and calls for one more.")
    if share := own.get("percent_after_second_failure"):
        yield Message("After a second it is {share} %.", share=share)
