"""Simulated tests that wait, each with readings of its own."""

from random import Random

from designs.calc.anchor import read_anchor
from testing.demo.project import SITE
from testing.demo.simulation import Ground, Jack, simulate
from testing.load_tests.actions import submit_test
from tests.site import browser

# Under a load that wanders, the judge asks a few sound anchors for a longer hold.
STEADY = SITE._replace(jack=Jack())


def clean_pass(site, name, seed, anchor=None, crew=SITE, **start):
    test = site.start(anchor or site.add_anchor(name), **start)
    figures, ground = read_anchor(test.inputs["anchor"]), Ground(0.45, 1 + seed / 400)
    taken = simulate(figures, test.plan, ground, Random(seed), crew)
    site.record(test, [reading._asdict() for reading in taken])
    submit_test(site.engineer, test)
    return test


def sheet(person, query=""):
    """What the sheet would post for each test on it."""
    cards = browser(person).get(f"/review/clean/{query}").context["cards"]
    return {card["test"].pk: card["shown"] for card in cards}
