"""A protocol as plain text in the active language, item by item of Guide §4.8."""

from typing import Any, NamedTuple

from django.utils.text import capfirst
from django.utils.translation import gettext as _

from anchorsite.audit import history
from anchorsite.web.languages import in_active_language, say, show
from designs.calc.tendons import CATALOGUE
from designs.models import AnchorType, Grouting
from testing.acceptance.samples import named_method, rule_of
from testing.methods import PROJECT
from testing.methods.project.templates import TEMPLATES
from testing.models import Kind, Protocol
from testing.protocol.design import Design, in_runs
from testing.protocol.fields import RANGES, SCHEDULE, SERVICE_LOSS
from testing.protocol.own_methods import in_words

NOT_NEEDED = "–"
_OPTIONAL = (
    *SCHEDULE,
    *("drawing_file", "insulation_tests_planned", "regrout_water_cement_ratio", "test_programme"),
    *("alarm_low_percent", "alarm_high_percent", "tendon", "normal_grout_l", "nominal_load_kn"),
    *("drilling_length_m", "grout_strength_mpa", "test_load_factor", "lock_off_load_kn"),
    *("prestress", *SERVICE_LOSS),
)
_FOR_REGROUTING = ("least_regroutings", "limit_pressure_mpa")
history.WORDINGS["witnessed_kinds"] = lambda kinds: ", ".join(
    str(kind.label) for kind in Kind if kind in kinds
)


class Table(NamedTuple):
    head: list[str]
    rows: list[list[str]]


class Section(NamedTuple):
    """An empty value or cell is one that §4.8 asks for and nobody has given."""

    letter: str
    title: str
    rows: list[tuple[str, str]]
    tables: list[Table]
    own_kind: str = ""
    """The kind of test, if this is the project's own method for it."""

    @property
    def complete(self) -> bool:
        cells = [cell for table in self.tables for row in table.rows for cell in row]
        values = [value for _label, value in self.rows]
        return all(table.rows for table in self.tables) and all(cells) and all(values)


def content(protocol: Protocol, design: Design) -> list[Section]:
    """Items a to k, then with no letter the limits that the Guide leaves open, and the checks."""

    def own(*keys: str) -> list[tuple[str, str]]:
        return [(_label(Protocol, key), _own_value(protocol, key)) for key in keys]

    def by_type(*keys: str) -> list[Table]:
        head = [_("Anchor type"), *(_label(AnchorType, key) for key in keys)]
        rows = [
            [each["name"], *(_figure(each, key, protocol) for key in keys)]
            for each in design["anchor_types"]
        ]
        return [Table(head, rows)]

    def if_given(title: str, *keys: str) -> list[Section]:
        given = any(getattr(protocol, key) for key in keys)
        return [Section("", title, own(*keys), [])] if given else []

    classed = ["prestress"] if any(t.get("prestress") for t in design["anchor_types"]) else []
    works = [(history.label_of(key), value) for key, value in design["project"].items() if value]
    fronts = [[each["name"], each["description"] or NOT_NEEDED] for each in design["work_fronts"]]
    anchors = [
        [each["work_front"], each["anchor_type"], str(len(each["names"])), in_runs(each["names"])]
        for each in design["anchors"]
    ]
    return [
        Section(
            "a",
            _("The works and their fronts"),
            sorted(works),
            [Table([_("Work front"), _("Description")], fronts)],
        ),
        Section(
            "b",
            _("Numbering of the anchors"),
            own("drawing_reference", "drawing_file"),
            [Table([_("Work front"), _("Anchor type"), _("How many"), _("Anchors")], anchors)],
        ),
        Section("c", _("Drilling"), own("drilling_system"), []),
        Section("d", _("Diameters"), [], by_type("bulb_diameter_mm", "bore_diameter_mm", "cased")),
        Section(
            "e", _("Lengths"), [], by_type("free_length_m", "bond_length_m", "drilling_length_m")
        ),
        Section("f", _("Inclination"), [], by_type("inclination_deg")),
        Section(
            "g",
            _("Grouting"),
            own("grouting_procedure"),
            by_type("grouting", *_FOR_REGROUTING, "normal_grout_l", "grout_strength_mpa"),
        ),
        Section(
            "h",
            _("Corrosion protection and insulation tests"),
            own("protection_system", "insulation_tests_planned"),
            by_type("service_life", "corrosion_protection"),
        ),
        Section(
            "i",
            _("Tendon"),
            [],
            by_type("tendon_kind", "tendon", "tendon_count", "tendon_area_mm2", "restressable")
            + by_type("yield_strength_mpa", "tensile_strength_mpa", "elastic_modulus_gpa"),
        ),
        Section(
            "j",
            _("Grout"),
            own("binder", "cement_class_mpa", "water_cement_ratio", "regrout_water_cement_ratio")
            + own("grout_density_kg_m3", "laboratory_tests", "control_tests"),
            [],
        ),
        Section(
            "k",
            _("Tests planned"),
            [
                *own("test_method", "test_load_factor"),
                *own("investigation_tests_planned", "suitability_tests_planned"),
                (_("Acceptance tests"), _acceptance_tests(protocol)),
                *own("test_programme", "witnessed_kinds"),
            ],
            by_type("nominal_load_kn", "lock_off_load_kn", *classed),
        ),
        *(_own_method(protocol, kind) for kind in Kind if kind in protocol.own_methods),
        Section(
            "",
            _("Limits, as shares of the lock-off load"),
            own("lift_off_tolerance_percent", "alarm_low_percent", "alarm_high_percent"),
            [],
        ),
        *if_given(_("Load loss at the service load"), *SERVICE_LOSS),
        *if_given(_("Checks in service"), *SCHEDULE),
        Section(
            "",
            _("Design checks"),
            [],
            [_checks(*each) for each in sorted(design["checks"].items())],
        ),
    ]


def _acceptance_tests(protocol: Protocol) -> str:
    method = named_method(protocol)
    if method and method.sampling:
        return rule_of(method.sampling)
    return _("On every anchor (Guide §5.4)")


def _own_method(protocol: Protocol, kind: Kind) -> Section:
    own = protocol.own_methods[kind]
    [(name, rules)] = in_words(own)
    rules.append((_("Steel limit"), _("As in %(method)s.") % {"method": own["copied_from"]}))
    if template := TEMPLATES.get(own.get("template", "")):
        rules.append((say(template.title), say(template.source)))
    table = Table([_("Specification"), name], [list(rule) for rule in rules])
    return Section("", f"{say(PROJECT.title)}: {kind.label}", [], [table], kind.value)


def _checks(type_name: str, stored: dict[str, Any]) -> Table:
    words = {"pass": _("Pass"), "fail": f"✕ {_('Fail')}", "not_measured": _("Not checked")}
    rows = [
        [check["title"], check["clause"], check["message"], words[check["status"]]]
        for check in in_active_language(stored)
    ]
    return Table([type_name, _("Clause"), _("Working"), _("Result")], rows)


def _label(model: Any, key: str) -> str:
    return capfirst(str(model._meta.get_field(key).verbose_name))


def _own_value(protocol: Protocol, key: str) -> str:
    value = getattr(protocol, key)
    if key == "test_method" and not value and protocol.own_methods:
        return say(PROJECT.title)
    if key == "witnessed_kinds":
        return history.in_words(key, value) or NOT_NEEDED
    if value is None or value == "":
        return NOT_NEEDED if key in _OPTIONAL else ""
    if key in RANGES:
        return show(value, RANGES[key].unit).strip()
    return str(value)


def _figure(anchor_type: dict[str, Any], key: str, protocol: Protocol) -> str:
    value = anchor_type.get(key)
    if key == "tendon" and value in CATALOGUE:
        return say(CATALOGUE[value].name)
    if text := history.in_words(key, value):
        return text
    spared = (
        key in _OPTIONAL
        or (key in _FOR_REGROUTING and anchor_type["grouting"] == Grouting.SINGLE)
        or (key == "corrosion_protection" and protocol.protection_system)
    )
    return NOT_NEEDED if spared else ""
