"""The charts of a test, as Plotly figures in plain JSON. They only show its evaluation."""

from reports.charts.creep import creep_against_load, creep_against_time
from reports.charts.displacement import elastic_and_permanent, load_against_displacement
from reports.charts.drawing import Chart
from reports.charts.evidence import Evidence
from reports.charts.load_loss import load_loss_against_time
from testing.models import Evaluation


def charts_of(evaluation: Evaluation) -> list[Chart]:
    """Those that the test has the readings for."""
    evidence = Evidence.of(evaluation)
    if not evidence.steps:
        return []
    creep = (creep_against_time, creep_against_load)
    holds = (load_loss_against_time,) if evidence.loss_rule else creep
    draw = (load_against_displacement, *holds, elastic_and_permanent)
    return [chart for each in draw if (chart := each(evidence))]
