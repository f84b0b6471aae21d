"""What all the readings give, on the charts."""

from math import log10
from xml.etree import ElementTree

import pytest
from plotly.graph_objects import Figure

from anchorsite.web.languages import in_units
from reports.charts import charts_of
from reports.documents.svg import draw
from testing.methods import evaluate, plan_for
from testing.models import Evaluation, LoadTest
from tests.reports.charts.test_charts import drawn
from tests.reports.charts.test_charts_methods import named
from tests.reports.methods import BY_LOSS, sheet_for
from tests.results import TOPPED_UP, as_version_1, restarted, stopped_past_the_knee
from tests.sheets import case
from tests.site import FAILING, PASSING


def ends(band):
    """Its lowest and highest, where the window closes."""
    return [y for x, y in zip(band["x"], band["y"], strict=True) if x == max(band["x"])]


@pytest.mark.parametrize(
    "sheet",
    [
        case(PASSING),
        case(FAILING),
        case(TOPPED_UP),
        sheet_for(0.8),
        sheet_for(1.5, 60),
        restarted(),
    ],
    ids=["pass", "fail", "topped up", "FHWA", "extended", "restarted"],
)
def test_the_band_stands_to_its_limit_as_the_trusted_range_does(sheet):
    judged = evaluate(sheet)
    trusted, limit_mm = (
        judged.figures.trusted["creep_at_proof"],
        judged.check("creep_at_proof").limit,
    )
    (band,) = named(sheet, "creep-time", f"All the readings of step {trusted['step']}:")
    limit = named(sheet, "creep-time", "Limit, timed" if trusted["earlier_min"] else "Limit")[0]
    assert (band["x"][0], band["y"][0]) == (limit["x"][0], limit["y"][0])
    shares = [(y - band["y"][0]) / (limit["y"][-1] - band["y"][0]) for y in ends(band)]
    assert shares == pytest.approx([trusted[end] / limit_mm for end in ("low", "high")], abs=0.002)


def test_the_hold_at_lock_off_has_its_own_band_and_limit():
    sheet = case("257-acceptance-creep-at-lock-off")
    (band,) = named(sheet, "creep-time", "All the readings of step 6")
    (limit,) = named(sheet, "creep-time", "Limit, 0.5 mm")
    assert min(ends(band)) > limit["y"][-1]


def test_corrected_readings_are_drawn_only_where_the_load_moved():
    assert not named(case(PASSING), "creep-time", "Corrected")
    (read,), (corrected,) = (named(case(TOPPED_UP), "creep-time", n) for n in ("Step", "Corrected"))
    assert corrected["x"] == read["x"]
    assert corrected["y"][-1] - corrected["y"][0] == pytest.approx(0.4 * log10(15), abs=0.1)


@pytest.mark.parametrize("start_min", [0, 5])
def test_the_band_of_a_load_loss_ends_on_its_range(start_min):
    rules = BY_LOSS | {"window_start_min": start_min, "extended_start_min": start_min}
    sheet = sheet_for(0.6, specification=rules)
    trusted = evaluate(sheet).figures.trusted["load_loss"]
    (band,) = named(sheet, "load-loss", "All the readings")
    assert ends(band) == pytest.approx([trusted["low"], trusted["high"]], abs=1e-3)
    assert not named(sheet, "load-loss", "Corrected")


def test_a_loss_that_pumping_hid_is_drawn_corrected():
    sheet = sheet_for(1.5, specification=BY_LOSS)
    mm_per_kn = evaluate(sheet).rig.mm_per_kn
    (last,) = (reading for reading in sheet["readings"] if reading["minutes"] == 15)
    last["load_kn"] += 4
    last["displacement_mm"] += 4 * mm_per_kn
    (read,), (corrected,) = (named(sheet, "load-loss", name) for name in ("Step", "Corrected"))
    assert read["y"][-1] < 0.1
    assert corrected["y"][-1] == pytest.approx(1.5 * log10(3), abs=0.1)


def test_the_construction_is_drawn_from_its_own_points_with_their_ranges():
    sheet = case("258-investigation-knee")
    points = evaluate(sheet).figures.construction["points"]
    (used,), (bars,) = (named(sheet, "creep-load", name) for name in ("Creep index", "Range"))
    assert used["y"] == pytest.approx([point["index_mm"] for point in points], abs=1e-4)
    highs = [y + up for y, up in zip(bars["y"], bars["error_y"]["array"], strict=True)]
    assert highs == pytest.approx([point["high_mm"] for point in points], abs=1e-3)
    with in_units("kip"):
        (inches,) = named(sheet, "creep-load", "Range")
    for side in ("array", "arrayminus"):
        in_mm = [25.4 * each for each in inches["error_y"][side]]
        assert in_mm == pytest.approx(bars["error_y"][side], abs=1e-4)


def test_a_forecast_is_drawn_as_one():
    sheet = stopped_past_the_knee()
    forecast = evaluate(sheet).figures.resistance_forecast
    (strip,) = named(sheet, "creep-load", "Forecast of Ra, not measured")
    wanted = [forecast["low_kn"], forecast["high_kn"]]
    assert [min(strip["x"]), max(strip["x"])] == pytest.approx(wanted, abs=1e-3)
    assert not named(sheet, "creep-load", "Ra =")
    assert Figure(drawn(sheet)["creep-load"]).data[-1].fill == "toself"
    (floor,) = named(case("258-investigation-no-knee"), "creep-load", "Forecast")
    assert floor["name"] == "Forecast of Ra, not measured: above 855.7 kN"


def test_a_document_draws_bands_and_keeps_error_bars_within_the_frame():
    figures = drawn(case("258-acceptance-sagging-jack"))
    band, swatch = ElementTree.fromstring(draw(figures["creep-time"])).findall("{*}polygon")
    assert band.get("fill") == swatch.get("fill")
    (bars,) = (trace for trace in figures["creep-load"]["data"] if "error_y" in trace)
    bars["error_y"] |= {"array": [50], "color": "red"}
    chart = ElementTree.fromstring(draw(figures["creep-load"]))
    assert "50" in chart.itertext()
    assert len(chart.findall("{*}path[@stroke='red']")) == 2


@pytest.mark.parametrize("name", [TOPPED_UP, "258-investigation-no-knee"])
def test_a_result_of_rules_version_1_is_drawn_with_no_range(name):
    sheet = case(name)
    figures = as_version_1(evaluate(sheet).to_json())
    old = Evaluation(load_test=LoadTest(plan=plan_for(sheet)), sheet=sheet, figures=figures)
    charts = charts_of(old)
    assert len(charts) == 4
    assert not any(
        key in t for c in charts for t in c.figure["data"] for key in ("fill", "error_y")
    )
