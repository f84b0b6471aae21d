"""A protocol's own test methods: which may be copied, what is stored, and how it reads."""

from collections.abc import Iterator
from functools import partial
from typing import Any

from django.utils.translation import gettext as _

from anchorsite.audit import history
from anchorsite.audit.trail import Values
from anchorsite.plain.fields import Data, Field, read_fields
from anchorsite.plain.inputs import InputError, read_object, read_required
from anchorsite.plain.wording import Message
from anchorsite.templatetags.ui import num
from anchorsite.web.languages import lazy_say, say, show
from testing.methods import PROJECT, plan_for
from testing.methods.built_in import BUILT_IN
from testing.methods.project.copies import BY_RESISTANCE, SPECIMEN
from testing.methods.project.fields import CRITERION_FIELDS, FIELDS, ONE_LIMIT_SECTIONS, SECTIONS
from testing.methods.project.refusals import missing_figures
from testing.methods.project.sentences import limits_in_words, sentences, stop_in_words
from testing.models import Kind

Words = list[tuple[str, list[tuple[str, str]]]]


def originals() -> Iterator[tuple[str, Kind]]:
    """Each built-in method and kind of test."""
    return ((key, kind) for kind in Kind for key, each in BUILT_IN.items() if kind in each.kinds)


def specimen_sheet(specification: Any, kind: str) -> dict[str, Any]:
    """Of an imagined permanent anchor."""
    by_resistance = (
        isinstance(specification, dict) and specification.get("proof_basis") == "design_resistance"
    )
    anchor = (BY_RESISTANCE if by_resistance else SPECIMEN)._asdict()
    return {"method": PROJECT.id, "kind": kind, "anchor": anchor, "specification": specification}


def specimen_plan(specification: Any, kind: str) -> dict[str, Any]:
    """Raises InputError if no test could follow it."""
    try:
        return plan_for(specimen_sheet(specification, kind))
    except InputError as error:
        raise InputError(error.key.partition(".")[2], error.reason) from None


def blanks(specification: Data) -> list[str]:
    """The figures that a method made from a template still waits for."""
    if not specification.get("template"):
        return []
    labels = {field.key: field.label for field in (*FIELDS, *CRITERION_FIELDS)}
    labels["shortest_free_share"] = Message("Least share of the free length")
    found = [
        labels[key]
        if row is None
        else Message("limit {number}, {figure}", number=row + 1, figure=labels[key])
        for row, key in missing_figures(specification)
    ]
    if len(specification.get("steps") or ()) == 1:
        found.append(Message("The loads below the proof load"))
    return [*map(say, found)]


def checked(specification: Any, kind: str) -> Data:
    """As it is stored. One with blanks is checked no further until it has none."""
    found = read_fields(FIELDS, specification)
    if not blanks(found):
        specimen_plan(specification, kind)
    read_required(found, "steps")
    return found


def changed(held: dict[str, Data], sent: Any) -> dict[str, Data]:
    """`sent` has a specification for each kind that changes, or None to take it away."""
    found = dict(held)
    for kind, specification in read_object(sent, frozenset(Kind.values)).items():
        if specification is None:
            found.pop(kind, None)
            continue
        try:
            found[kind] = checked(specification, kind)
        except InputError as error:
            raise error.within(kind) from None
    return found


def in_words(specification: Data) -> Words:
    """The rule in plain sentences. They do not name the method that gives the steel limit."""
    rows = [(say(title), " ".join(map(say, said))) for title, said in sentences(specification)]
    return [(specification["name"], rows)]


def _value(field: Field, value: Any) -> str:
    if field.kind == "flag":
        return _("Yes") if value else _("No")
    if field.key == "criteria":
        return " ".join(map(say, limits_in_words({"criteria": value})))
    if field.columns:
        return "; ".join(say(stop_in_words(row)) for row in value)
    if isinstance(value, list):
        return f"{'; '.join(map(num, value))} min"
    if field.valid:
        return show(value, field.valid.unit).strip()
    return say(field.choices.get(value, value))


def for_history(specification: Data) -> Values:
    return {f"own_method.{key}": value for key, value in specification.items()}


for _section in (*SECTIONS, *ONE_LIMIT_SECTIONS):
    for _field in _section.fields:
        _label = Message("{section}: {rule}", section=_section.title, rule=_field.label)
        history.LABELS[f"own_method.{_field.key}"] = lazy_say(_label)
        history.WORDINGS[f"own_method.{_field.key}"] = partial(_value, _field)
