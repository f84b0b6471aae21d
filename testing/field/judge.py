"""The judge as a tablet calls it. This runs in Pyodide, so all that it imports is plain Python."""

import json
from collections.abc import Iterator
from datetime import UTC, datetime
from typing import Any

from anchorsite.plain.inputs import InputError
from anchorsite.plain.units import STORED
from anchorsite.plain.wording import Language
from testing.load_tests.resolutions import with_resolutions
from testing.methods import evaluate, plan_for
from testing.methods.judgement import Judgement
from testing.methods.own_lengths import as_tested, read_lengths
from testing.methods.sheet import READING_KEYS, Reading
from testing.methods.trust.doubt import MISTYPED, TELL_SUPERVISOR, Doubt
from testing.models.tablet_gauges import Rezero, Taken, with_gauges

Json = dict[str, Any]

# Nothing is wrong where the doubt is one of these: the test has not got that far. A hold comes
# before the unloading that would end it.
_STILL_TO_DO = ("not_held", "not_done", "not_unloaded")
_SETTLED_BY_HOLDING_ON = ("uncertain", "extend_hold", "not_first_hold")


def answer(request: str, languages: Json) -> str:
    """JSON in and out. The request has a `sheet`, a `test` as the tablet holds it, or a `plan`."""
    asked = json.loads(request)
    code = asked["language"] if asked["language"] in languages else "en"
    texts, mark = languages[code]["texts"], languages[code]["decimal_mark"]
    language = Language(lambda text: texts.get(text, text), mark, code, asked.get("units", STORED))
    if "plan" in asked:
        return json.dumps(_test_nail(asked["plan"], language))
    try:
        judgement = evaluate(sheet_of(asked["test"]) if "test" in asked else asked.get("sheet"))
    except InputError as error:
        return json.dumps({"error": error.render(language)})
    return json.dumps({"result": judgement.to_json(language), **at_the_jack(judgement, language)})


def _test_nail(asked: Json, language: Language) -> Json:
    """Its figures and its plan, for the lengths that were typed."""
    try:
        figures = asked["anchor"]
        nail = as_tested(figures, read_lengths(asked["lengths"]), figures["bond_length_m"])
        return {"anchor": nail, "plan": plan_for(asked["inputs"] | {"anchor": nail})}
    except InputError as error:
        return {"refusal": error.reason.render(language)}


def sheet_of(test: Json) -> Json:
    """The sheet that the server will make of the same entries, which it gets in this `order`."""
    arrived = {uid: datetime.fromtimestamp(n, UTC) for n, uid in enumerate(test["order"])}
    slots: dict[tuple[int, float], Taken] = {}
    for each in sorted(test["readings"], key=lambda each: arrived[each["id"]]):
        reading = Reading.from_json({key: each[key] for key in READING_KEYS & each.keys()})
        # The server sets aside a second reading of one step and minute.
        slots.setdefault(reading[:2], Taken(reading, each.get("typed"), arrived[each["id"]]))
    rezeroes = [
        Rezero(note["text"], note["offset_mm"], arrived[note["id"]])
        for note in test["rezeroes"]
        if note.get("offset_mm") is not None
    ]
    readings = with_gauges((slots[slot] for slot in sorted(slots)), rezeroes)
    inputs = with_resolutions(test["inputs"], test["equipment"])
    return inputs | {"readings": [reading.to_json() for reading in readings]}


def at_the_jack(judgement: Judgement, language: Language) -> Json:
    """What is wrong, the most urgent first, apart from what is merely not done yet."""
    concerns = {each["key"]: each for each in _concerns(judgement, language)}
    to_do = [
        (check.id, doubt)
        for check in judgement.checks
        for doubt in judgement.doubts.get(check.id, [])
        if doubt.id in _STILL_TO_DO
    ]
    to_do.sort(
        key=lambda found: (
            found[0] != "proof_load",
            "at_lock_off" in found[0],
            _STILL_TO_DO.index(found[1].id),
        )
    )
    return {
        "concerns": sorted(
            concerns.values(), key=lambda each: ("suspect" not in each, "failed" not in each)
        ),
        "to_do": [{"key": key, "remedy": doubt.remedy.render(language)} for key, doubt in to_do],
    }


def _concerns(judgement: Judgement, language: Language) -> Iterator[Json]:
    """A `key` lasts while its cause does, so that the engineer need answer it only once."""
    for check in judgement.checks:
        step = judgement.figures.trusted.get(check.id, {}).get("step", "")
        found = f"{check.title.render(language)}. {check.message.render(language)}"
        if check.status == "fail":
            locks_off = judgement.sheet.kind != "investigation"
            remedy = TELL_SUPERVISOR.render(language) if locks_off else ""
            yield {"key": f"{check.id} {step}", "failed": True, "reason": found, "remedy": remedy}
        for doubt in judgement.doubts.get(check.id, []):
            if doubt.id not in _STILL_TO_DO:
                said = doubt.reason and doubt.reason.render(language)
                by_figure = not said or doubt.id in ("uncertain", "over_limit")
                advice = TELL_SUPERVISOR if judgement.trace.pull_out else doubt.remedy
                yield {
                    "key": f"{check.id} {step} {doubt.id}",
                    "reason": f"{found} {said or ''}".strip() if by_figure else said,
                    "remedy": advice.render(language),
                    **_way_out(judgement, doubt, step),
                }


def _way_out(judgement: Judgement, doubt: Doubt, step: int | str) -> Json:
    if doubt.id == MISTYPED:
        named = doubt.reason.values if doubt.reason else {}
        return {"suspect": {key: named.get(key) for key in ("step", "minutes")}}
    # For a hold that is over, the same doubts ask for a new one.
    under_way = doubt.id == "extend_hold" or step == judgement.trace.steps[-1].number
    if doubt.id in _SETTLED_BY_HOLDING_ON and under_way:
        return {"hold_until_min": doubt.remedy.values.get("minutes")}
    return {}
