"""Simulated tests of the demo's free anchors, and the queue in which a tablet sends them."""

from collections.abc import Iterator
from random import Random
from typing import Any, NamedTuple
from uuid import uuid4

from benchmarks.site import Client
from designs.calc.anchor import read_anchor
from testing.demo.simulation import Dial, Display, Ground, Jack, Site, simulate
from testing.methods import plan_for

Json = dict[str, Any]

CREW = Site(Jack(wander_share=0.002), Display(1.9), (Dial(noise_mm=0.015),), late_s=5)


class Simulated(NamedTuple):
    id: str
    start: Json
    inputs: Json
    readings: list[Json]
    """Each with an id."""

    def queue(self, kind: str, bodies: list[Json]) -> Json:
        common = {"author": "engineer", "test_id": self.id, "type": kind}
        entries = [
            {"id": body.pop("id", None) or str(uuid4()), "body": body, **common}
            for body in map(dict, bodies)
        ]
        return {"format": 1, "entries": entries, "watch": [self.id]}


def simulated(rest: Client, kind: str, chance: Random) -> Iterator[Simulated]:
    """By NLT-258, some sound and some creeping. None is started."""
    rows = rest.ask("/api/v1/acceptance/?project=DEMO&status=installed&page_size=1000").json()
    first, *others = (row["anchor_id"] for row in rows["results"])
    asked = {"method": "NLT-258", "kind": kind}
    like = rest.ask("/api/v1/load-tests/", {"anchor_id": first, **asked}).json()["id"]
    inputs = rest.ask(f"/api/v1/load-tests/{like}/sheet/").json()
    anchor, plan = read_anchor(inputs["anchor"]), plan_for(inputs)
    for anchor_id in others:
        taken = simulate(anchor, plan, Ground(chance.uniform(0.3, 1.2)), chance, CREW)
        readings = [{"id": str(uuid4()), **reading.to_json()} for reading in taken]
        yield Simulated(str(uuid4()), {"anchor_id": anchor_id, **asked}, inputs, readings)
