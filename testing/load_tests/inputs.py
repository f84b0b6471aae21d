"""A test's inputs: frozen when it starts, and compared with how things stand now."""

from typing import Any

from anchorsite.audit import history
from anchorsite.audit.trail import Values
from anchorsite.plain.inputs import InputError
from anchorsite.plain.wording import Message
from anchorsite.web.languages import say
from testing.acceptance.samples import method_for
from testing.ground import investigations
from testing.load_tests.resolutions import listed_resolution_kn, with_resolutions
from testing.methods import METHODS, PROJECT, method_of, plan_for
from testing.methods.method import Method
from testing.methods.own_lengths import as_tested, read_lengths
from testing.methods.sheet import GAUGE_BASES, VARIANTS, Investigation
from testing.methods.wider_limits import exceeds_resistance, stopped_at_kn
from testing.models import Kind, LoadTest, Protocol

# What whoever starts a test may choose. The rest comes from the anchor, ground and protocol.
OPTIONS = ("proof_load_kn", "resolution_mm", "load_resolution_kn", "measured_from", *VARIANTS)
USUAL_METHOD = "NLT-258"
history.WORDINGS["measured_from"] = lambda key: say(GAUGE_BASES[key])


def usual_method(project_id: int) -> str:
    protocol = Protocol.in_force(project_id) or Protocol()
    if protocol.own_methods:
        return PROJECT.id
    if protocol.test_method:
        return protocol.test_method
    tests = LoadTest.objects.filter(project=project_id).exclude(method=PROJECT.id)
    latest = tests.order_by("-started_at").values_list("method", flat=True).first()
    return latest or USUAL_METHOD


def method_for_nails(project_id: int) -> Method | None:
    """The usual one for an anchor with no lock-off load."""
    return method_for(Protocol.in_force(project_id), stressed=False)


def from_protocol(protocol: Protocol | None, method: str, kind: str) -> dict[str, Any]:
    """The keys of a sheet that only an approved protocol can set."""
    rules = protocol or Protocol()
    given = {
        "specification": rules.own_methods.get(kind),
        "test_load_factor": rules.test_load_factor,
    }
    return {key: value for key, value in given.items() if value and key in METHODS[method].options}


def protocol_now(test: LoadTest) -> Protocol | None:
    """The version in force if it would change the sheet, and otherwise the test's own."""
    if not METHODS[test.method].options:
        return test.protocol
    in_force = Protocol.in_force(test.project_id)
    then, now = (from_protocol(each, test.method, test.kind) for each in (test.protocol, in_force))
    return test.protocol if then == now else in_force


def freeze(test: LoadTest, options: dict[str, float | None], anchor_figures: Any = None) -> None:
    """Raises InputError if no test can be planned from them.

    A tablet gives the anchor's figures that it worked to. What is known of the ground, which
    widens limits, is never taken from it.
    """
    test.own_lengths = read_lengths(options)
    test.inputs, test.investigation_sources = _as_things_stand(test, options, test.protocol)
    if test.method == PROJECT.id and "specification" not in test.inputs:
        reason = Message("The approved protocol defines no method for this kind of test.")
        raise InputError("method", reason)
    if isinstance(anchor_figures, dict):
        test.inputs["anchor"] = anchor_figures | {"name": test.anchor.name}
        _give_own_lengths(test, test.inputs)
    if test.own_lengths and not method_of(test.inputs).own_lengths:
        reason = Message("{method} has no such option.", method=test.method)
        raise InputError(next(iter(test.own_lengths)), reason)
    test.ground_zone = test.anchor.ground_zone
    test.plan = plan_for(test.inputs)
    test.inputs = with_resolutions(test.inputs, test.equipment)


def _give_own_lengths(test: LoadTest, inputs: dict[str, Any]) -> None:
    if method_of(inputs).own_lengths:
        design_bond_m = test.anchor.anchor_type.bond_length_m
        inputs["anchor"] = as_tested(inputs["anchor"], test.own_lengths, design_bond_m)


def jack_resolution_kn(test: LoadTest) -> float | None:
    return listed_resolution_kn(test.equipment["jack"])


def instruments_of(test: LoadTest) -> Values:
    def named(instrument: dict[str, Any]) -> str:
        calibration = instrument["calibration"]
        return instrument["serial"] + (f" ({calibration['calibrated_on']})" if calibration else "")

    jack, gauges = test.equipment["jack"], test.equipment["gauges"]
    return {"jack": jack and named(jack), "gauges": ", ".join(map(named, gauges))}


def options_of(test: LoadTest) -> dict[str, float | None]:
    return {key: test.inputs.get(key) for key in OPTIONS} | test.own_lengths


def drift(test: LoadTest) -> tuple[Values, Values]:
    """The inputs that have changed since they were frozen: as they were, and as they are."""
    protocol = protocol_now(test)
    now, _sources = _as_things_stand(test, options_of(test), protocol)
    if test.decision_id and test.anchor.lock_off_is_reduced:
        # A reduction is what came of a decision, and no change behind a decided test's back.
        figures, key = now["anchor"], "lock_off_load_kn"
        figures[key] = max(figures[key], test.inputs["anchor"].get(key, 0))
    return differences(flat(test), _flat(test, now, test.anchor.ground_zone.name, protocol))


def flat(test: LoadTest) -> Values:
    return _flat(test, test.inputs, test.ground_zone.name, test.protocol)


def differences(before: Values, after: Values) -> tuple[Values, Values]:
    keys = [key for key in {**before, **after} if before.get(key) != after.get(key)]
    return {key: before.get(key) for key in keys}, {key: after.get(key) for key in keys}


def _as_things_stand(
    test: LoadTest, options: dict[str, float | None], protocol: Protocol | None
) -> tuple[dict[str, Any], list[str]]:
    inputs: dict[str, Any] = {
        "method": test.method,
        "kind": test.kind,
        "anchor": test.anchor.sheet_data(),
        **{key: given for key in OPTIONS if (given := options.get(key)) is not None},
        **from_protocol(protocol, test.method, test.kind),
    }
    _give_own_lengths(test, inputs)
    for key in VARIANTS:
        if inputs.get(key) is False:
            del inputs[key]
    found = (
        [] if test.kind == Kind.INVESTIGATION else investigations.findings(test.anchor.ground_zone)
    )
    if found:
        found = investigations.for_anchor(found, test.anchor)
        inputs["investigation"] = investigations.investigation(found)
    return inputs, [finding.source for finding in found]


def _flat(test: LoadTest, inputs: dict[str, Any], zone: str, protocol: Protocol | None) -> Values:
    shown, own = _bearing_on(test, inputs.get("investigation", {})), inputs.get("specification")
    return {
        **inputs["anchor"],
        "ground_zone": zone,
        **{key: value for key, value in shown.items() if value},
        **{key: inputs[key] for key in (*OPTIONS, "test_load_factor") if key in inputs},
        **({"specification": f"{own['name']} ({protocol})"} if own else {}),
    }


def _bearing_on(test: LoadTest, shown: dict[str, Any]) -> dict[str, Any]:
    """How high the investigations went is a change only to a test that it would judge otherwise."""
    ground, proof_kn = Investigation(**shown), test.plan["proof_load_kn"]
    if exceeds_resistance(ground, proof_kn):
        return shown
    rest = {key: value for key, value in shown.items() if key not in investigations.REACH}
    if stopped_at_kn(ground, proof_kn):
        narrow, wide = (plan_for(test.inputs | {"investigation": each}) for each in (shown, rest))
        return rest if narrow == wide else shown
    return rest
