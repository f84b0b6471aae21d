"""A template from the protocol to the tablet and the certificate. Readings are simulated."""

import re
from random import Random

import pytest

from anchorsite.plain.units import INCH_MM
from benchmarks.verdicts.methods import TEMPLATES
from designs.calc.anchor import read_anchor
from designs.models import AnchorType, Project
from testing.demo.simulation import Bond, Dial, Site, Tendon, run_test
from testing.methods import evaluate, plan_for
from tests.browser.test_methods_and_units import judged, shows
from tests.reports.documents.test_methods import SI, certificate
from tests.sheets import case
from tests.site import PASSING
from tests.testing.protocol.test_protocol import approved


# The first is over its limit at minute 10, so the tablet must extend it, and an index decides.
@pytest.mark.parametrize(
    ("name", "units", "creep_mm"), [("ISO acceptance", "kip", 1.3), ("BS 8081", "kN", 0.4)]
)
def test_a_template_runs_on_the_tablet_to_its_certificate(site, new_tablet, name, units, creep_mm):
    Project.objects.update(units=units)
    AnchorType.objects.update(nominal_load_kn=440, lock_off_load_kn=440)
    inputs = TEMPLATES[name]
    approved(site, own_methods={inputs["kind"]: inputs["specification"]})
    anchor = case(PASSING)["anchor"] | {"design_load_kn": 440, "lock_off_load_kn": 440}
    crew = Site(dials=(Dial(0.01),), extends=True)
    plan = plan_for(inputs | {"anchor": anchor})
    readings = run_test(read_anchor(anchor), plan, Tendon(), Bond(creep_mm), crew, Random(1))
    per_unit, decimals = (INCH_MM, 4) if units == "kip" else (1, 2)
    typed = [
        r | {"displacement_mm": round(r["displacement_mm"] / per_unit, decimals)} for r in readings
    ]

    tablet = new_tablet()
    tablet.take_offline()
    tablet.link.up = False
    tablet.start(test=f"PROJECT {inputs['kind']}")
    shows(tablet, "header", "Simulated contract")
    first_window = [r for r in typed if r["minutes"] <= plan["steps"][r["step"] - 1]["hold_min"]]
    if extended := [r for r in typed if r not in first_window]:
        step = extended[0]["step"]
        tablet.follow([r for r in first_window if r["step"] <= step])
        shows(tablet, "main", f"Keep holding, to minute {extended[-1]['minutes']:g}")
        for reading in extended:
            tablet.read(reading["displacement_mm"], minute=reading["minutes"])
        first_window = [r for r in first_window if r["step"] > step]
    tablet.follow(first_window)
    tablet.submit()
    tablet.reconnect()

    test = judged()
    result = test.evaluation.result
    assert (result["verdict"], result["warnings"], bool(extended)) == ("pass", [], creep_mm > 1)
    expected = evaluate(inputs | {"anchor": anchor, "readings": readings}).figures
    assert result["creep_index_mm"] == pytest.approx(expected.creep_index_mm, abs=0.02)
    pdf = certificate(site, site.decide(test))
    assert "Simulated contract, as approved in version 1" in pdf
    assert not re.search("ISO|Caltrans|CECS|8081|NLT|FHWA", pdf.text)
    assert bool(SI.search(pdf.text)) == (units == "kN")
