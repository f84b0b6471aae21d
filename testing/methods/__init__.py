"""The judge: a sheet in, a result out. docs/rules.md gives the rules in words."""

from typing import Any

from testing.methods import guide57, nlt257, nlt258
from testing.methods.field_rules import field_rules
from testing.methods.judgement import Judgement
from testing.methods.method import Method
from testing.methods.plan import plan_to_json
from testing.methods.sheet import Sheet, read_sheet

METHODS: dict[str, Method] = {
    method.id: method for method in (nlt257.METHOD, nlt258.METHOD, guide57.METHOD)
}
_KINDS = {method.id: method.kinds for method in METHODS.values()}


def evaluate(data: Any) -> Judgement:
    """Judge a sheet given as JSON values. Raises InputError if the sheet is refused."""
    sheet, method = _read(data)
    judgement = Judgement(sheet, method.limits(sheet))
    method.judge(judgement)
    return judgement


def plan_for(data: Any) -> dict[str, Any]:
    """The limits, steps, holds and reading times of a sheet's test."""
    sheet, method = _read(data)
    limits = method.limits(sheet)
    plan = plan_to_json(sheet.anchor, limits, method.programme(sheet, limits))
    return plan | field_rules(sheet, limits)


def _read(data: Any) -> tuple[Sheet, Method]:
    sheet = read_sheet(data, _KINDS)
    return sheet, METHODS[sheet.method]
