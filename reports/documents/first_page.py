"""A certificate's first page, which stands by itself.

Each part comes in its whole form, then in shorter ones that say what they leave out. The template
shortens them in the order of their numbers until the page fits, and prints them whole after it.
"""

from collections import Counter
from datetime import date

from django.utils.translation import gettext as _

from anchorsite.audit import history
from anchorsite.plain.inputs import Json
from anchorsite.templatetags.ui import NOTHING, when
from anchorsite.web.languages import say, show
from designs.calc.tendons import CATALOGUE
from reports.charts.drawing import Chart
from reports.documents import blocks
from reports.documents.blocks import Block, Cell, Forms
from reports.documents.qualifiers import reduction

PASSED_CHECKS, LONG_FACTS, LONG_NOTICES, ALL_CHECKS = 1, 2, 3, 9
# At each number, how many notices stay.
MOST_NOTICES = {4: 12, 5: 9, 6: 7, 7: 5, 8: 4, 10: 3, 11: 2, 12: 1, 13: 0}
# In letters.
LONGEST_FACT, LONGEST_NOTICE = 60, 240
ANCHOR_KEYS = (
    "tendon_area_mm2",
    "free_length_m",
    "bond_length_m",
    "lock_off_load_kn",
    "service_life",
)
STEEL_KEYS = ("yield_strength_mpa", "tensile_strength_mpa")


def notices(found: list[Block]) -> Forms:
    forms = [(0, found)]
    cut = [each | {"text": _cut(each["text"], LONGEST_NOTICE)} for each in found]
    if cut != found:
        forms.append((LONG_NOTICES, cut))
    for number, most in MOST_NOTICES.items():
        if left_out := Counter(each["label"] or _("Note") for each in found[most:]):
            listed = ", ".join(f"{label} ({count})" for label, count in left_out.items())
            more = blocks.notice(listed, _("Read also, after this page"), "bad")
            forms.append((number, [*cut[:most], more]))
    return forms


def checks(found: list[Json]) -> Forms:
    if not found:
        return [(0, [])]

    def named(kept: list[Json]) -> list[Block]:
        titles: dict[str, list[str]] = {}
        for each in found:
            if each not in kept:
                titles.setdefault(each["status"], []).append(each["title"])
        rest = {"clause": "", "message": _("The figures follow this page.")}
        rows = [rest | {"status": key, "title": "; ".join(each)} for key, each in titles.items()]
        return blocks.section(_("Checks"), [blocks.checks([*kept, *rows], tight=True)], 2)

    unpassed = [each for each in found if each["status"] != "pass"]
    shorter = [(PASSED_CHECKS, named(unpassed))] if unpassed != found else []
    return [(0, named(found)), *shorter, (ALL_CHECKS, named([]))]


def facts_and_curve(rows: list[tuple[str, Cell]], curve: list[Chart]) -> Forms:
    """The curve is never left out."""
    drawn = [blocks.charts(curve, columns=1)] if curve else []
    cut: list[tuple[str, Cell]] = [(label, _cut(str(text), LONGEST_FACT)) for label, text in rows]
    forms = [(0, rows), (LONG_FACTS, cut)] if cut != rows else [(0, rows)]
    return [
        (number, [blocks.beside(blocks.facts(each, 1 if drawn else 2, tight=True), *drawn)])
        for number, each in forms
    ]


def _cut(text: str, most: int) -> str:
    line = " ".join(text.split())
    if len(line) > most:
        return f"{line[:most]}… ({_('continued after this page')})"
    return line if "\n" in text else text


def about(
    context: Json, sheet: Json, started: date, reduced_kn: float | None
) -> list[tuple[str, Cell]]:
    """A seal of release 0.1.0 has no contractor, position, tendon or grouting date."""
    project, anchor, version = context["project"], sheet["anchor"], context["protocol_version"]
    parties = ("client", "contractor", "location")
    # A nail is known by the resistance that it was tested for.
    keys = [key if key in anchor else "design_resistance_kn" for key in ANCHOR_KEYS]
    built = dict(blocks.labelled({key: anchor.get(key) for key in keys}))
    if reduced_kn:
        said = reduction(reduced_kn, anchor["lock_off_load_kn"])
        built[history.label_of("lock_off_load_kn")] = said
    return [
        *((history.label_of(key), project.get(key, "")) for key in parties),
        (_("Recorded by"), ", ".join(context["recorded_by"])),
        (_("Decided by"), context["decided_by"] or ""),
        *((history.label_of(key), context[key]) for key in ("work_front", "ground_zone")),
        (_("Position"), _position(context.get("position", {}))),
        (history.label_of("anchor_type"), context["anchor_type"]),
        (_("Tendon"), _tendon(context.get("tendon"), anchor)),
        *built.items(),
        (_("Grouted"), _grouted(context.get("grouted_on"))),
        (_("Test started"), when(started)),
        (_("Protocol"), f"v{version}" if version else ""),
    ]


def _position(position: Json) -> str:
    said = {"chainage_m": _("%(length)s along the wall"), "level_m": _("level %(length)s")}
    known = (key for key in said if position.get(key) is not None)
    return ", ".join(said[key] % {"length": show(position[key], "m")} for key in known)


def _tendon(named: Json | None, anchor: Json) -> str:
    """By its name in the catalogue, unless it was judged as another steel."""
    yield_mpa, tensile_mpa = (anchor[key] for key in STEEL_KEYS)
    known = named and CATALOGUE.get(named["key"])
    if named and known and all(getattr(known, key) == anchor[key] for key in STEEL_KEYS):
        return f"{named['count']} × {say(known.name)}"
    return f"{show(yield_mpa, 'MPa', symbol=False)}/{show(tensile_mpa, 'MPa')}"


def _grouted(days: list[str] | None) -> str:
    if not days:
        return NOTHING if days is None else _("Not recorded")
    return " – ".join(when(date.fromisoformat(day)) for day in sorted({days[0], days[-1]}))
