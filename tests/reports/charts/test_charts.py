import gzip

import pytest
from plotly.graph_objects import Figure

from reports.charts import charts_of
from testing.methods import evaluate, plan_for
from testing.models import Evaluation, LoadTest
from tests.sheets import CASE_NAMES, case, expected
from tests.site import PASSING, browser


def drawn(sheet):
    test = LoadTest(plan=plan_for(sheet))
    evaluation = Evaluation(load_test=test, sheet=sheet, figures=evaluate(sheet).to_json())
    return {chart.id: chart.figure for chart in charts_of(evaluation)}


def traces(name, chart):
    return {trace["name"]: trace for trace in drawn(case(name))[chart]["data"]}


@pytest.mark.parametrize("name", CASE_NAMES)
def test_plotly_takes_every_figure_and_each_axis_has_its_unit(name):
    figures = drawn(case(name))
    assert "load-displacement" in figures
    for figure in map(Figure, figures.values()):
        for axis in (figure.layout.xaxis, figure.layout.yaxis):
            assert any(f"({unit}" in axis.title.text for unit in ("kN", "mm", "min"))


def test_no_readings_no_charts():
    assert drawn(case(PASSING) | {"readings": []}) == {}


def test_the_limit_lines_have_the_slopes_of_the_free_length_bounds():
    lines = traces(PASSING, "load-displacement")
    for name, length_m in [
        ("Least free length, 10.40 m", 10.4),
        ("Greatest free length, 16.80 m", 16.8),
    ]:
        (x0, x1), (y0, y1) = lines[name]["x"], lines[name]["y"]
        assert 560 * 195 * (x1 - x0) / (y1 - y0) / 1000 == pytest.approx(length_m, abs=0.001)


def test_the_window_is_the_one_that_was_judged():
    assert traces(PASSING, "creep-time")["Window"]["x"] == [3, 15]


def test_the_construction_of_figure_3_is_drawn():
    lines = traces("nlt-258-figure-3", "creep-load")
    assert {"Straight part", "Last two points", "Pc = 604 kN", "P′c = 691.8 kN"} < lines.keys()
    (mark,) = (trace for name, trace in lines.items() if name.startswith("Ra = "))
    assert mark["x"][0] == pytest.approx(expected("nlt-258-figure-3")["resistance_kn"], abs=0.001)


def test_permanent_displacement_is_left_of_the_axis_and_elastic_right():
    lines = traces("257-suitability-friction", "elastic-permanent")
    assert max(lines["Permanent"]["x"][1:]) < 0 < min(lines["Elastic"]["x"][1:])
    assert len(lines["Elastic"]["x"]) == 7


def test_a_logger_is_drawn_thinned():
    assert len(traces("258-acceptance-logger", "load-displacement")["Readings"]["x"]) < 30


def test_an_evaluation_is_drawn_only_under_its_own_test(site):
    test, other, page = site.tested(), site.start(), browser(site.viewer)
    assert len(page.get(f"/tests/{test.pk}/charts/{test.evaluation_id}/").json()["charts"]) == 4
    assert page.get(f"/tests/{other.pk}/charts/{test.evaluation_id}/").status_code == 404


def test_plotly_is_served_compressed_and_once(client):
    packed = client.get("/plotly.js", headers={"Accept-Encoding": "gzip"})
    assert b"plotly.js v" in gzip.decompress(packed.content)[:100]
    assert client.get("/plotly.js", headers={"If-None-Match": packed["ETag"]}).status_code == 304
