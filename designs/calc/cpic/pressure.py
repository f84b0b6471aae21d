"""Apparent earth pressure on a propped wall: diagrams a to d."""

from itertools import pairwise
from math import sqrt

from anchorsite.plain.checks import Check, Status
from anchorsite.plain.compare import above, at_least, at_most, below
from anchorsite.plain.fields import Data, Field, number
from anchorsite.plain.inputs import InputError, Range
from anchorsite.plain.wording import Message, figure
from designs.calc.bounds import CHOICE
from designs.calc.calculation import Working
from designs.calc.cpic.source import WATER_KN_M3, tan_deg

Diagram = list[tuple[float, float]]
"""Its corners from the top down, each a depth in m and a pressure in kPa."""

CLAUSE = Message("CPIC, pressure diagrams")
LEAST_STABILITY_NUMBER = 4
RAMP_SHARE = 0.25
_RAMP = Range(0, 25, "m")
_SHARE = Range(0.05, 1, "")
_ORDINATE = Message("Greatest pressure")

INPUTS = (
    Field(
        "diagram",
        Message("Pressure diagram"),
        "choice",
        choices={
            "a": Message("a: stiff to very stiff clay, N60 from 8 to 30"),
            "b": Message("b: hard clay of the Pampeano formation, N60 over 30"),
            "c": Message("c: soft to firm clay, N60 from 2 to 8"),
            "d": Message("d: sand"),
        },
        required=True,
    ),
    number(
        "retained_n60",
        Message("N60 of the retained clay"),
        Range(0, 200, ""),
        help=Message("If given, the choice of diagram a, b or c is checked."),
    ),
    number(
        "surcharge_coefficient",
        Message("Share of the surcharge on the wall, Kq"),
        Range(0.1, 1, ""),
        help=Message("If empty, Rankine's active coefficient."),
    ),
    number(
        "stiff_clay_coefficient",
        Message("Diagram a: coefficient on γ H (assumption)"),
        Range(0.2, 0.4, ""),
        default=0.2,
        help=Message("The least value is for well-built, closely supervised, short-lived support."),
    ),
    number(
        "top_ramp_m",
        Message("Diagrams a and c: upper ramp (assumption)"),
        _RAMP,
        help=Message("If empty, 0.25 H."),
    ),
    number(
        "bottom_ramp_m",
        Message("Diagram a: lower ramp (assumption)"),
        _RAMP,
        help=Message("If empty, 0.25 H."),
    ),
    number(
        "upper_half_coefficient",
        Message("Diagram b: coefficient on γw H, upper half (assumption)"),
        _SHARE,
        default=0.15,
    ),
    number(
        "lower_half_coefficient",
        Message("Diagram b: coefficient on γw H, lower half (assumption)"),
        _SHARE,
        default=0.10,
    ),
    number(
        "cohesion_reduction",
        Message("Diagram c: reduction of the cohesion, m"),
        Range(0.4, 1, ""),
        default=0.7,
    ),
    number(
        "sand_coefficient",
        Message("Diagram d: coefficient on Ka γ H (assumption)"),
        Range(0.5, 1, ""),
        default=0.65,
    ),
)


def active_coefficient(phi_deg: float) -> float:
    return tan_deg(45 - phi_deg / 2) ** 2


def soft_clay_coefficient(m: float, c_kpa: float, gamma_kn_m3: float, height_m: float) -> float:
    return 1 - m * 4 * c_kpa / (gamma_kn_m3 * height_m)


def thrust_kn_m(diagram: Diagram, top_m: float, bottom_m: float) -> float:
    """The diagram's area between two depths."""
    area = 0.0
    for (z1, p1), (z2, p2) in pairwise(diagram):
        start, end = max(z1, top_m), min(z2, bottom_m)
        if end > start:
            area += (end - start) * (p1 + (p2 - p1) * ((start + end) / 2 - z1) / (z2 - z1))
    return area


def show_diagram(inputs: Data, working: Working) -> Diagram:
    q = inputs["surcharge_kpa"]
    share = inputs.get("surcharge_coefficient")
    if share is None or inputs["diagram"] == "d":
        phi = inputs["friction_angle_deg"]
        label, formula = Message("Active coefficient"), "Ka = tan²(45° − {φ}/2)"
        ka = working.step("active_coefficient", label, active_coefficient(phi), "", formula, φ=phi)
        share = share or ka
    label, formula = Message("Pressure from the surcharge"), "pq = {Kq} × {q}"
    pq = working.step("surcharge_pressure_kpa", label, share * q, "kPa", formula, Kq=share, q=q)
    shape = {"a": _stiff_clay, "b": _hard_clay, "c": _soft_clay, "d": _sand}[inputs["diagram"]]
    diagram = shape(inputs, working, pq)
    total = thrust_kn_m(diagram, 0, inputs["height_m"])
    working.step("thrust_kn_m", Message("Thrust: the area of the diagram"), total, "kN/m")
    _check_against_rankine(inputs, working, total)
    if "retained_n60" in inputs and inputs["diagram"] != "d":
        _check_against_n60(inputs["diagram"], inputs["retained_n60"], working)
    return diagram


def diagrams_for(n60: float) -> list[str]:
    """For a clay. At 8 there are two, and under 2 none."""
    suits = {
        "a": at_least(n60, 8) and at_most(n60, 30),
        "b": above(n60, 30),
        "c": at_least(n60, 2) and at_most(n60, 8),
    }
    return [diagram for diagram, holds in suits.items() if holds]


def _check_against_n60(diagram: str, n60: float, working: Working) -> None:
    found = diagrams_for(n60)
    status: Status = "not_measured"
    message = Message("No diagram is meant for a clay with N60 under 2.")
    if found:
        status = "pass" if diagram in found else "fail"
        message = Message("N60 {n60} takes diagram {found}.", n60=n60, found=" / ".join(found))
    title = Message("The diagram suits the clay's N60")
    working.checks.append(Check("diagram", title, CLAUSE, status, message, n60))


def _check_against_rankine(inputs: Data, working: Working, diagram_kn_m: float) -> None:
    """A diagram that gives less than the least thrust of this soil belongs to another soil."""
    c, gamma = inputs["cohesion_kpa"], inputs["unit_weight_kn_m3"]
    q, height_m = inputs["surcharge_kpa"], inputs["height_m"]
    ka = active_coefficient(inputs["friction_angle_deg"])
    top_kpa = working.step(
        "active_top_kpa",
        Message("Active pressure at the surface"),
        ka * q - 2 * c * sqrt(ka),
        "kPa",
        "p0 = {Ka} × {q} − 2 × {c} × √{Ka}",
        Ka=ka,
        q=q,
        c=c,
    )
    active_kn_m = working.step(
        "active_thrust_kn_m",
        Message("Rankine's active thrust"),
        (max(top_kpa + ka * gamma * height_m, 0) ** 2 - max(top_kpa, 0) ** 2) / (2 * ka * gamma),
        "kN/m",
        "Ea = (max({p0} + {Ka} × {γ} × {H}; 0)² − max({p0}; 0)²) / (2 × {Ka} × {γ})",
        p0=top_kpa,
        Ka=ka,
        γ=gamma,
        H=height_m,
    )
    title = Message("The diagram suits this soil: it gives at least the active thrust")
    working.at_least("active_thrust", title, CHOICE, diagram_kn_m, active_kn_m, "kN/m")


def _stiff_clay(inputs: Data, working: Working, pq: float) -> Diagram:
    height_m = inputs["height_m"]
    p = _show_ordinate(inputs, working, inputs["stiff_clay_coefficient"], pq)
    top_m, bottom_m = (_ramp_m(inputs, key) for key in ("top_ramp_m", "bottom_ramp_m"))
    return [(0, 0), (top_m, p), (height_m - bottom_m, p), (height_m, 0)]


def _hard_clay(inputs: Data, working: Working, pq: float) -> Diagram:
    height_m = inputs["height_m"]

    def show(half: str, label: Message) -> float:
        k = inputs[f"{half}_half_coefficient"]
        numbers = {"K": k, "γw": WATER_KN_M3, "H": height_m, "pq": pq}
        p, formula = k * WATER_KN_M3 * height_m + pq, "p = {K} × {γw} × {H} + {pq}"
        return working.step(f"{half}_pressure_kpa", label, p, "kPa", formula, **numbers)

    upper = show("upper", Message("Pressure on the upper half"))
    lower = show("lower", Message("Pressure on the lower half"))
    return [(0, upper), (height_m / 2, upper), (height_m / 2, lower), (height_m, lower)]


def _soft_clay(inputs: Data, working: Working, pq: float) -> Diagram:
    c, gamma, height_m = inputs["cohesion_kpa"], inputs["unit_weight_kn_m3"], inputs["height_m"]
    if below(gamma * height_m, LEAST_STABILITY_NUMBER * c):
        reason = Message(
            "Diagram c needs γ H / c ≥ 4: here, a cohesion from 0 to {high} kPa.",
            high=figure(gamma * height_m / LEAST_STABILITY_NUMBER, 1, c),
        )
        raise InputError("cohesion_kpa", reason)
    m = inputs["cohesion_reduction"]
    k = working.step(
        "soft_clay_coefficient",
        Message("Pressure coefficient"),
        soft_clay_coefficient(m, c, gamma, height_m),
        "",
        "K = 1 − {m} × 4 × {c} / ({γ} × {H})",
        m=m,
        c=c,
        γ=gamma,
        H=height_m,
    )
    p = _show_ordinate(inputs, working, k, pq)
    working.notes.append(Message("In soft clay the bottom may heave. That is not checked here."))
    return [(0, 0), (_ramp_m(inputs, "top_ramp_m"), p), (height_m, p)]


def _sand(inputs: Data, working: Working, pq: float) -> Diagram:
    share, ka = inputs["sand_coefficient"], active_coefficient(inputs["friction_angle_deg"])
    label, formula = Message("Pressure coefficient"), "K = {k} × {Ka}"
    k = working.step("sand_pressure_coefficient", label, share * ka, "", formula, k=share, Ka=ka)
    p = _show_ordinate(inputs, working, k, pq)
    return [(0, p), (inputs["height_m"], p)]


def _show_ordinate(inputs: Data, working: Working, k: float, pq: float) -> float:
    gamma, height_m = inputs["unit_weight_kn_m3"], inputs["height_m"]
    p, formula = k * gamma * height_m + pq, "p = {K} × {γ} × {H} + {pq}"
    numbers = {"K": k, "γ": gamma, "H": height_m, "pq": pq}
    return working.step("pressure_kpa", _ORDINATE, p, "kPa", formula, **numbers)


def _ramp_m(inputs: Data, key: str) -> float:
    half_m = inputs["height_m"] / 2
    ramp_m = inputs.get(key, RAMP_SHARE * inputs["height_m"])
    if above(ramp_m, half_m):
        raise InputError(key, Message("A ramp is from 0 to {high} m, half the depth.", high=half_m))
    return ramp_m
