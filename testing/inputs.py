"""A test's inputs: frozen when it starts, and compared with how things stand now."""

from typing import Any

from anchorsite.audit import Values
from testing import ground
from testing.methods import plan_for
from testing.models import Kind, LoadTest

# What whoever starts a test may choose. The rest comes from the anchor and its ground.
OPTIONS = ("proof_load_kn", "resolution_mm")
USUAL_METHOD = "NLT-258"


def usual_method(project_id: int) -> str:
    tests = LoadTest.objects.filter(project=project_id).order_by("-started_at")
    return tests.values_list("method", flat=True).first() or USUAL_METHOD


def freeze(test: LoadTest, options: dict[str, float | None], anchor_figures: Any = None) -> None:
    """Raises InputError if no test can be planned from them.

    A tablet gives the anchor's figures that it worked to. What is known of the ground, which
    widens limits, is never taken from it.
    """
    test.inputs, test.investigation_sources = _as_things_stand(test, options)
    if isinstance(anchor_figures, dict):
        test.inputs["anchor"] = anchor_figures | {"name": test.anchor.name}
    test.ground_zone = test.anchor.ground_zone
    test.plan = plan_for(test.inputs)
    if listed_mm := [gauge["resolution_mm"] for gauge in test.equipment["gauges"]]:
        test.inputs["resolution_mm"] = max(options.get("resolution_mm") or 0, *listed_mm)


def instruments_of(test: LoadTest) -> Values:
    def named(instrument: dict[str, Any]) -> str:
        calibration = instrument["calibration"]
        return instrument["serial"] + (f" ({calibration['calibrated_on']})" if calibration else "")

    jack, gauges = test.equipment["jack"], test.equipment["gauges"]
    return {"jack": jack and named(jack), "gauges": ", ".join(map(named, gauges))}


def options_of(test: LoadTest) -> dict[str, float | None]:
    return {key: test.inputs.get(key) for key in OPTIONS}


def drift(test: LoadTest) -> tuple[Values, Values]:
    """The inputs that have changed since they were frozen: as they were, and as they are."""
    now, _sources = _as_things_stand(test, options_of(test))
    return differences(flat(test), _flat(now, test.anchor.ground_zone.name))


def flat(test: LoadTest) -> Values:
    return _flat(test.inputs, test.ground_zone.name)


def differences(before: Values, after: Values) -> tuple[Values, Values]:
    keys = [key for key in {**before, **after} if before.get(key) != after.get(key)]
    return {key: before.get(key) for key in keys}, {key: after.get(key) for key in keys}


def _as_things_stand(
    test: LoadTest, options: dict[str, float | None]
) -> tuple[dict[str, Any], list[str]]:
    inputs: dict[str, Any] = {
        "method": test.method,
        "kind": test.kind,
        "anchor": test.anchor.sheet_data(),
        **{key: options[key] for key in OPTIONS if options.get(key) is not None},
    }
    found = [] if test.kind == Kind.INVESTIGATION else ground.findings(test.anchor.ground_zone)
    if found:
        inputs["investigation"] = ground.investigation(found)
    return inputs, [finding.source for finding in found]


def _flat(inputs: dict[str, Any], zone: str) -> Values:
    shown = inputs.get("investigation", {})
    return {
        **inputs["anchor"],
        "ground_zone": zone,
        **{key: value for key, value in shown.items() if value},
        **{key: inputs[key] for key in OPTIONS if key in inputs},
    }
