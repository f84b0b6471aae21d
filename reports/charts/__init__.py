"""The charts of a test, as Plotly figures in plain JSON. They only show its evaluation."""

from reports.charts.creep import creep_against_load, creep_against_time
from reports.charts.displacement import elastic_and_permanent, load_against_displacement
from reports.charts.drawing import Chart, Evidence
from testing.models import Evaluation


def charts_of(evaluation: Evaluation) -> list[Chart]:
    """Those that the test has the readings for."""
    reading_minutes = evaluation.load_test.plan["reading_minutes"]
    evidence = Evidence.of(evaluation.sheet, evaluation.figures, reading_minutes)
    if not evidence.steps:
        return []
    draw = (
        load_against_displacement,
        creep_against_time,
        creep_against_load,
        elastic_and_permanent,
    )
    return [chart for each in draw if (chart := each(evidence))]
