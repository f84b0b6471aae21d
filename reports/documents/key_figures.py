"""The few figures that stand under a certificate's verdict."""

from collections.abc import Iterator

from django.utils.translation import gettext as _

from anchorsite.plain.inputs import Json
from anchorsite.templatetags.ui import NOTHING, amount, beside, unit
from anchorsite.web.languages import show
from reports.charts.evidence import Evidence, stage_window_min
from reports.documents import method
from testing.load_tests import findings


def key_figures(sheet: Json, result: Json, test: Evidence) -> Iterator[tuple[str, str, str]]:
    def load(value_kn: float | None) -> tuple[str, str]:
        return (NOTHING, _("not reached")) if value_kn is None else (show(value_kn, "kN"), "")

    yield from method.design_load(sheet)
    datum = f"{method.datum_label(sheet)} {show(result['datum_load_kn'], 'kN')}"
    proof = show(result["proof_load_kn"], "kN")
    yield _("Proof load"), proof, datum if method.by_design_load(sheet) else ""
    checks, holds = (
        {check["id"]: check for check in result["checks"]},
        findings.holds(result, sheet),
    )
    if leading := findings.leading_creep(result, test.plan):
        creep, stage = leading
        name = method.in_window(_("Creep"), stage["window_min"])
        yield (
            _("Creep index") if stage["measure"] == "index" else name,
            *_against_limit(creep, holds),
        )
    if (loss := test.loss_rule) and (check := checks.get("load_loss")):
        window_min = stage_window_min(result, loss, check["limit"])
        yield method.in_window(_("Load loss"), window_min), *_against_limit(check, holds)
    for other in filter(None, map(checks.get, ("load_loss_at_lock_off", "total_movement"))):
        yield other["title"], *_against_limit(other, holds)
    if result["free_length_min_m"] is not None:
        yield _("Apparent free length"), *_length(result, test.plan)
    if result["construction"]:
        yield f"{_('Critical creep load')} Pc", *load(result["critical_creep_load_kn"])
        value, unreached = load(result["resistance_kn"])
        detail = unreached and "\n".join(findings.unreached_resistance(result))
        yield f"{_('Resistance')} Ra", value, detail
    if result["friction_kn"] is not None:
        yield _("Friction"), show(result["friction_kn"], "kN", 1), ""


def _length(result: Json, plan: Json) -> tuple[str, str]:
    bounds = result["free_length_min_m"], result["free_length_max_m"]
    length = beside(result["apparent_free_length_m"], *bounds, unit="m")
    low, high = (beside(each, result["apparent_free_length_m"], unit="m") for each in bounds)
    between = f"{low} – {high}"
    if bounds[1] is None:
        between = _("least %(low)s") % {"low": low}
    elif not plan["free_length"]["long_fails"]:
        between = _("least %(low)s, warning over %(high)s") % {"low": low, "high": high}
    return _with_unit(length, "m"), between


def _against_limit(check: Json, holds: dict[str, findings.Hold]) -> tuple[str, str]:
    stored = check["unit"]
    value = _with_unit(beside(check["value"], check["limit"], unit=stored), stored)
    shown = amount(check["limit"], stored, symbol=False, beside=check["value"])
    limit = _("limit %(limit)s") % {"limit": shown}
    hold = holds.get(check["id"])
    return value, f"{limit}\n{hold.summary}" if hold else limit


def _with_unit(shown: str, stored_symbol: str) -> str:
    return shown if shown == NOTHING else f"{shown} {unit(stored_symbol)}"
