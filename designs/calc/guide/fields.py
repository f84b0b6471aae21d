"""The inputs that an anchor type has too, under the same keys and with the same ranges."""

from typing import Any

from anchorsite.plain.fields import Data, Field, number
from anchorsite.plain.inputs import InputError, Range
from anchorsite.plain.wording import Message
from designs.calc.anchor import RANGES, STRESSED_FREE_LENGTH
from designs.calc.works import WORKS_RANGES, Works


def _figure(key: str, label: Message, **options: Any) -> Field:
    return number(key, label, (RANGES | WORKS_RANGES)[key], **options)


SERVICE_LIFE = Field(
    "service_life",
    Message("Service life"),
    "choice",
    choices={"permanent": Message("Permanent"), "temporary": Message("Temporary")},
    required=True,
)
TENDON_KIND = Field(
    "tendon_kind",
    Message("Kind of tendon"),
    "choice",
    choices={"strand": Message("Strands"), "bar": Message("Bars")},
)
GROUTING = Field(
    "grouting",
    Message("Grouting"),
    "choice",
    choices={
        "IU": Message("IU, in one stage"),
        "IR": Message("IR, regrouted"),
        "IRS": Message("IRS, regrouted valve by valve"),
    },
)
PRESTRESS = Field(
    "prestress",
    Message("Active or passive"),
    "choice",
    choices={"active": Message("Active"), "passive": Message("Passive")},
)
TENDON_COUNT = Field(
    "tendon_count", Message("Strands or bars"), "count", Range(1, 99, ""), required=True
)
TENDON_AREA = _figure("tendon_area_mm2", Message("Tendon area"), required=True)
ELASTIC_MODULUS = _figure("elastic_modulus_gpa", Message("Elastic modulus"), required=True)
YIELD_STRENGTH = _figure("yield_strength_mpa", Message("Yield strength"), required=True)
TENSILE_STRENGTH = _figure("tensile_strength_mpa", Message("Tensile strength"), required=True)
FREE_LENGTH = number("free_length_m", Message("Free length"), STRESSED_FREE_LENGTH, required=True)
BOND_LENGTH = _figure("bond_length_m", Message("Bond length"), required=True)
LOCK_OFF_LOAD = _figure("lock_off_load_kn", Message("Lock-off load"))
NOMINAL_LOAD = _figure("nominal_load_kn", Message("Nominal load"))
BULB_DIAMETER = _figure("bulb_diameter_mm", Message("Bulb diameter"))
BORE_DIAMETER = _figure("bore_diameter_mm", Message("Borehole diameter"))
INCLINATION = _figure("inclination_deg", Message("Inclination below the horizontal"))
CASED = Field("cased", Message("Cased"), "flag")
GROUT_STRENGTH = _figure("grout_strength_mpa", Message("Design strength of the grout"))
LIMIT_PRESSURE = _figure("limit_pressure_mpa", Message("Limit pressure of the ground"))


def required(field: Field) -> Field:
    return field._replace(required=True)


def as_works(inputs: Data) -> Works:
    """For the Guide's tables, in which lengths and loads play no part."""
    unused: Data = dict.fromkeys(("free_length_m", "bond_length_m", "lock_off_load_kn"), 0)
    return Works(**unused | {key: inputs[key] for key in Works._fields if key in inputs})


def strengths_mpa(inputs: Data) -> tuple[float, float]:
    """fyk and fpk."""
    if inputs["yield_strength_mpa"] > inputs["tensile_strength_mpa"]:
        raise InputError("yield_strength_mpa", Message("Cannot be above the tensile strength."))
    return inputs["yield_strength_mpa"], inputs["tensile_strength_mpa"]
