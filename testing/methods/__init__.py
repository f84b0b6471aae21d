"""The judge: a sheet in, a result out. docs/rules.md and docs/methods.md give it in words."""

from typing import Any

from anchorsite.plain.compare import below
from anchorsite.plain.inputs import InputError
from anchorsite.plain.wording import Message
from designs.calc.anchor import LEAST_FREE_LENGTH_M
from testing.methods import choices
from testing.methods.built_in import BUILT_IN
from testing.methods.field_rules import field_rules
from testing.methods.judgement import Judgement
from testing.methods.method import Method
from testing.methods.plan import plan_to_json
from testing.methods.project.method import METHOD as PROJECT
from testing.methods.sheet import Sheet, read_sheet, variant_of
from testing.methods.trust.whole_test import weigh
from testing.methods.wider_limits import shown_at

METHODS: dict[str, Method] = {**BUILT_IN, PROJECT.id: PROJECT}
_KINDS = {method.id: method.kinds for method in METHODS.values()}
_OPTIONS = sorted({key for method in METHODS.values() for key in method.options})


def evaluate(data: Any) -> Judgement:
    """Judge a sheet given as JSON values. Raises InputError if the sheet is refused."""
    sheet, method = _read(data)
    judgement = Judgement(sheet, method.limits(sheet), method)
    method.judge(judgement)
    weigh(judgement)
    return judgement


def plan_for(data: Any) -> dict[str, Any]:
    """The limits, steps, holds and reading times of a sheet's test."""
    sheet, method = _read(data)
    limits = method.limits(sheet)
    plan = plan_to_json(sheet.anchor, limits, method.programme(sheet, limits))
    if method.equipment:
        plan["equipment"] = method.equipment(sheet)
    return plan | field_rules(sheet, limits)


def method_of(inputs: dict[str, Any]) -> Method:
    """Of a sheet that has been accepted, or of its `method` and `specification` alone."""
    method, own = METHODS[inputs["method"]], inputs.get("specification")
    return method.specified(own) if own and method.specified else method


def own_name_of(inputs: dict[str, Any]) -> Message | None:
    """What its method calls this kind of test, if it has a name of its own for it."""
    names = METHODS[inputs["method"]].test_names
    return names.get(f"{inputs['kind']} {variant_of(inputs)}".strip())


def title_of(inputs: dict[str, Any]) -> Message | str:
    """What a sheet's method is called. A project's own goes by its specification's name."""
    if specification := inputs.get("specification"):
        return str(specification["name"])
    title = METHODS[inputs["method"]].title
    if inputs.get("extended_creep"):
        return Message("{method}, extended creep test", method=title)
    if inputs.get("enhanced_creep"):
        return Message("{method}, enhanced creep test", method=title)
    return title


def choices_of(sheet: dict[str, Any], result: dict[str, Any]) -> list[Message]:
    """The Choices of docs/rules.md and docs/methods.md that bear on one result."""
    method, own = METHODS[sheet["method"]], sheet.get("specification") or {}
    length_from = own.get("length_from") or method.length_from.get(sheet["kind"], "")
    return [
        choices.TOLERANCES,
        *[choices.LISTED_LOADS] * method.listed_steps,
        *method.choices(sheet, result),
        *choices.of_every_method(result, length_from),
    ]


def _read(data: Any) -> tuple[Sheet, Method]:
    sheet = read_sheet(data, _KINDS)
    method = METHODS[sheet.method]
    for key in _OPTIONS:
        if getattr(sheet, key) and key not in method.options:
            raise InputError(key, Message("{method} has no such option.", method=method.id))
    if sheet.specification and method.specified:
        method = method.specified(sheet.specification._asdict())
    if method.locks_off:
        _ = sheet.anchor.needed_lock_off_kn
    if below(sheet.anchor.unbonded_length_m, LEAST_FREE_LENGTH_M):
        reason = Message("A test needs some length of bar that is not grouted.")
        raise InputError("anchor.free_length_m", reason)
    if sheet.investigation.done:
        proof_kn = method.limits(sheet).proof_load_kn
        sheet = sheet._replace(investigation=shown_at(sheet.investigation, proof_kn))
    return sheet, method
