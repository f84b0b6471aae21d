"""What a document says of a test's method: its terms, and a project's own rules."""

from collections.abc import Iterator

from django.utils.translation import gettext as _

from anchorsite.plain.inputs import Json
from anchorsite.plain.wording import Message
from anchorsite.web.languages import say, show
from reports.documents import blocks
from reports.documents.blocks import Block, section
from testing.methods import METHODS, choices_of, own_name_of
from testing.methods.project.fields import NAME
from testing.models import Kind
from testing.protocol.own_methods import in_words


def kind_of(inputs: Json) -> str:
    """With the method's own name for it."""
    kind, own = str(Kind(inputs["kind"]).label), own_name_of(inputs)
    return f"{kind} ({say(own).lower()})" if own else kind


def datum_label(inputs: Json) -> str:
    own = METHODS[inputs["method"]].datum_name
    return say(own) if own else _("Datum")


def by_design_load(inputs: Json) -> bool:
    return METHODS[inputs["method"]].by_design_load


def choices_applied(sheet: Json, result: Json) -> Iterator[str]:
    return map(say, choices_of(sheet, result))


def in_window(measure: str, window_min: tuple[float, float] | None) -> str:
    if window_min is None:
        return measure
    start, end = window_min
    return say(Message("{measure}, {start} to {end} min", measure=measure, start=start, end=end))


def design_load(inputs: Json) -> Iterator[tuple[str, str, str]]:
    """As a key figure, where the test's loads are shares of it."""
    if (
        by_design_load(inputs)
        or inputs.get("specification", {}).get("proof_basis") == "design_load"
    ):
        yield _("Design load"), show(inputs["anchor"]["design_load_kn"], "kN"), ""


def own_rules(
    inputs: Json, version: int | None, steel_limit_kn: float, level: int = 1
) -> list[Block]:
    """The steel limit is given as a load: naming the method copied would seem to claim it."""
    if not (specification := inputs.get("specification")):
        return []
    rows = [row for _title, said in in_words(specification) for row in said]
    source = _("%(name)s, as approved in version %(version)s of the protocol.")
    lead = source % {"name": specification["name"], "version": version}
    rows.append((_("Steel limit"), show(steel_limit_kn, "kN", 1)))
    return section(say(NAME.label), [blocks.paragraph(lead, leads=True), blocks.rules(rows)], level)
