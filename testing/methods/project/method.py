"""Plans and judges a test from the specification that its sheet carries."""

from collections.abc import Iterator
from math import inf

from anchorsite.plain.checks import Remark
from anchorsite.plain.compare import above
from anchorsite.plain.inputs import InputError, read_choice
from anchorsite.plain.wording import Message, figure
from designs.calc.anchor import AnchorData
from testing.methods import choices, criteria, critical_load, free_length, procedure, stops
from testing.methods.built_in import BUILT_IN
from testing.methods.choices import Json
from testing.methods.judgement import Judgement
from testing.methods.limits import LengthBounds, Limits, proof_load_kn
from testing.methods.method import Method
from testing.methods.plan import PlannedStep, Role, in_cycles, lock_off_step
from testing.methods.project import rules
from testing.methods.project.specification import Specification, read_specification
from testing.methods.sampling import Sampling
from testing.methods.sheet import KINDS, Sheet


def _specification(sheet: Sheet) -> Specification:
    own = sheet.specification
    if own is None:
        raise InputError("specification", Message("This value is required."))
    if sheet.kind == "investigation" and own.criteria:
        short_keys = {None: "criteria", "none": "lock_off_creep_limit_mm"}
        key = short_keys.get(own.criterion, "criterion")
        reason = Message("An investigation test measures creep, and is not judged by it.")
        raise InputError(f"specification.{key}", reason)
    if own.sample_percent and sheet.kind != "acceptance":
        reason = Message("Only acceptance tests are taken by sample.")
        raise InputError("specification.sample_percent", reason)
    return own


def _limits_of_original(sheet: Sheet, own: Specification) -> Limits:
    """The steel limit is that of the method copied. No figure of a project's can lift it."""
    originals = [method.id for method in BUILT_IN.values() if sheet.kind in method.kinds]
    try:
        original = BUILT_IN[read_choice(own._asdict(), "copied_from", originals)]
    except InputError as error:
        raise error.within("specification") from None
    # So lightly loaded that the original has nothing to refuse.
    anchor = sheet.anchor._replace(
        lock_off_load_kn=0, design_load_kn=1, design_resistance_kn=1, free_length_m=10
    )
    return original.limits(sheet._replace(anchor=anchor, proof_load_kn=None))


def _asked_load_kn(sheet: Sheet, own: Specification, steel_kn: float) -> float:
    anchor = sheet.anchor
    load_kn = steel_kn
    if (
        factor := (anchor.service_life == "temporary" and own.temporary_proof_factor)
        or own.proof_factor
    ):
        basis_kn = {
            "lock_off": lambda: anchor.needed_lock_off_kn,
            "design_load": sheet.design_load_kn,
            "design_resistance": sheet.design_resistance_kn,
        }[own.proof_basis]()
        load_kn = factor * basis_kn
    if own.design_resistance == "at_most":
        return min(load_kn, anchor.design_resistance_kn or inf)
    if own.design_resistance == "at_least":
        return max(load_kn, anchor.design_resistance_kn or 0)
    return load_kn


def _length_bounds(anchor: AnchorData, own: Specification) -> LengthBounds:
    if (share := own.shortest_free_share) is None:
        return LengthBounds(long_fails=False)
    free_m, external_m = anchor.free_length_m, anchor.external_length_m
    min_m = share * free_m + (share if own.share_of_external else 1) * external_m
    if own.longest_bond_share is None:
        return LengthBounds(min_m, min_inclusive=own.shortest_passes, long_fails=False)
    longest_m = max(
        free_m + own.longest_bond_share * anchor.bond_length_m,
        (own.longest_free_share or 1) * free_m,
    )
    return LengthBounds(min_m, longest_m + external_m, own.shortest_passes, not own.long_only_warns)


def limits(sheet: Sheet) -> Limits:
    own, anchor = _specification(sheet), sheet.anchor
    original = _limits_of_original(sheet, own)
    steel_kn = original.steel_limit_kn
    asked_kn = _asked_load_kn(sheet, own, steel_kn)
    if above(asked_kn, steel_kn) and not own.cut_to_steel_limit:
        reason = Message(
            "{method} asks for {load:kN}, which is above the steel limit of {limit:kN}.",
            method=own.name,
            load=figure(asked_kn, 1, steel_kn),
            limit=figure(steel_kn, 1, asked_kn),
        )
        raise InputError("anchor", reason)
    proof_kn = proof_load_kn(
        sheet, asked_kn, steel_kn, may_be_lowered=sheet.kind == "investigation"
    )
    cycled = own.in_cycles or not own.only_rises
    by_stretch = any(row.measure == "elastic_share" for row in own.criteria)
    found = Limits(
        proof_load_kn=proof_kn,
        datum_load_kn=own.datum_percent / 100 * proof_kn,
        steel_limit_kn=steel_kn,
        reading_minutes=tuple(own.reading_minutes),
        free_length=_length_bounds(anchor, own),
        coarsest_gauge_mm=original.coarsest_gauge_mm,
        unloading_optional=own.length_from == "loading" and not (cycled or by_stretch),
        unjudged_visits=rules.unjudged_visits(own, anchor.cohesive_ground),
    )
    return criteria.with_criteria(found, rules.criteria_of(sheet, own, found))


def _stops(sheet: Sheet, limits: Limits) -> list[PlannedStep]:
    """As they are listed."""
    own, found = _specification(sheet), []
    listed = own.stops(sheet.anchor.cohesive_ground)
    percents = [own.datum_percent, *(stop.load_percent for stop in listed), own.datum_percent]
    for place, (percent, hold_min, least_hold_min, _cohesive_min) in enumerate(listed, 1):
        is_new = percent > max(percents[:place])
        role: Role = "loading"
        if percent == own.datum_percent:
            role = "datum"
        elif percent == 100 and percents[:place].count(100) >= limits.unjudged_visits:
            role = "proof"
        elif percent < percents[place - 1]:
            role = "unloading"
        elif percent > percents[place + 1] or (is_new and (own.in_cycles or hold_min)):
            role = "peak"
        step = PlannedStep(role, percent / 100 * limits.proof_load_kn, hold_min, least_hold_min)
        found.append(criteria.with_lower_limit(step, limits) if is_new else step)
    return found


def _from_datum_to_datum(sheet: Sheet, limits: Limits) -> list[PlannedStep]:
    listed, datum = _stops(sheet, limits), [PlannedStep("datum", limits.datum_load_kn)]
    if _specification(sheet).in_cycles:
        return in_cycles(limits, listed)
    return datum * (listed[0].role != "datum") + listed + datum * (listed[-1].role != "datum")


def programme(sheet: Sheet, limits: Limits) -> list[PlannedStep]:
    own, steps = _specification(sheet), _from_datum_to_datum(sheet, limits)
    hold_min = own.windows_end_min(None, sheet.anchor.cohesive_ground)
    if hold_min or own.lock_off == "always" or (sheet.kind == "acceptance" and not own.lock_off):
        steps.append(lock_off_step(sheet.anchor, limits)._replace(hold_min=hold_min))
    return steps


def judge(test: Judgement) -> None:
    own = _specification(test.sheet)
    if own.failure_index_mm:
        critical_load.construct_critical_load(test, own.failure_index_mm)
    procedure.check_loads(test, own.name)
    peaks = [step for step in _stops(test.sheet, test.limits) if step.role != "datum"]
    if not own.only_rises:
        stops.check_stops(test, own.name, _from_datum_to_datum(test.sheet, test.limits))
    elif own.least_steps:
        procedure.check_steps(test, own.name, own.least_steps, cycles=own.in_cycles)
    else:
        loads_kn = [peak.load_kn for peak in peaks]
        procedure.check_listed_steps(test, own.name, loads_kn, cycles=own.in_cycles)
    _check_length(test, own)
    if own.only_rises:
        _check_holds(test, own, peaks)
    criteria.check_criteria(test, own.name)
    if own.below_critical_load:
        critical_load.check_below_critical_load(test, own.name)
    _add_notes(test, own)


def _check_length(test: Judgement, own: Specification) -> None:
    if own.length_from == "total":
        free_length.check_total_movement(test, own.name)
    elif own.length_from != "none":
        free_length.check_free_length(
            test,
            own.name,
            loading_serves=own.length_from in ("loading", "loading_with_margin"),
            with_margin=own.length_from != "loading",
        )
    if own.length_from == "each_cycle":
        free_length.check_free_length_of_cycles(test, own.name)
        free_length.measure_friction(test)


def _check_holds(test: Judgement, own: Specification, peaks: list[PlannedStep]) -> None:
    needed_min = {peak.load_kn: peak.least_hold_min or peak.hold_min for peak in peaks}
    *lower_min, proof_min = needed_min.values()
    # The check of creep or load loss already sees to the hold at the proof load.
    seen_to = test.limits.creep_at_proof or test.limits.load_loss
    if test.sheet.kind != "investigation" and not any(lower_min) and (seen_to or not proof_min):
        return
    # Any loads will do only if it makes no difference to their holds.
    if own.least_steps and len({*lower_min}) == 1:
        procedure.check_holds(
            test, own.name, lambda peak: proof_min if test.trace.is_proof(peak) else lower_min[0]
        )
    else:
        procedure.check_listed_holds(test, own.name, needed_min)


def _add_notes(test: Judgement, own: Specification) -> None:
    by_creep = any(
        each.place != "lock_off" and not each.only_warns and criteria.can_lead(each)
        for each in test.limits.criteria
    )
    if not by_creep and test.sheet.kind != "investigation":
        test.notes.append(Remark("creep_not_judged", Message("This method does not judge creep.")))
    if own.length_from == "none":
        note = Message("This method does not judge the free length.")
        test.notes.append(Remark("free_length_not_judged", note))
    steel_kn = test.limits.steel_limit_kn
    if above(asked_kn := _asked_load_kn(test.sheet, own, steel_kn), steel_kn):
        note = Message(
            "The proof load is the steel limit, in place of the {load:kN} asked for.",
            load=figure(asked_kn, 1, steel_kn),
        )
        test.notes.append(Remark("proof_load_cut", note))


def _choices(sheet: Json, result: Json) -> Iterator[Message]:
    """These name no standard."""
    own = read_specification(sheet["specification"])
    measures = {row.measure for row in own.criteria}
    if own.template:
        yield Message("The figures are the project's own, and were checked against no standard.")
    if not own.least_steps:
        yield choices.LISTED_LOADS
    if not own.only_rises:
        yield Message(
            "Each new load, each turn and each hold of 5 min or more is needed. A shorter stop on"
            " the way is planned, and not required."
        )
    if any(row.beyond == "hold_on" for row in own.criteria):
        yield choices.EXTENSION_DECIDES
    if "load_loss" in measures:
        yield Message(
            "A step's load is that of its first reading. The loss is a share of the load with which"
            " the window opens, which must be 0.9 of the load asked for at least."
        )
    if "elastic_share" in measures:
        yield Message(
            "The elastic stretch is that of the measured free length, from the datum load."
        )
    if any(row.start_min and row.measure in rules.OF_THE_WINDOW for row in own.criteria):
        yield choices.SCALED_TO_WINDOW
    set_at_proof = any(row.at == "proof" and row.start_min is not None for row in own.criteria)
    if choices.has_unset_window(result, set_at_proof=set_at_proof):
        yield Message(
            "Where no window is set, creep is measured over roughly the hold's second half."
        )


def _specified(own: Json) -> Method:
    """From the keys as they are stored, as a draft may still have blanks."""
    sampling = None
    if percent := own.get("sample_percent"):
        keys = "percent_after_failure", "percent_after_second_failure"
        grown, least = tuple(filter(None, map(own.get, keys))), own.get("least_sampled") or 1
        sampling = Sampling(percent, least, grown, 0 if grown else 1, own["name"])
    method = METHOD._replace(locks_off=own.get("lock_off") != "never", sampling=sampling)
    original = BUILT_IN.get(own["copied_from"])
    if original and not (method.locks_off or original.locks_off):
        # Its nails are tested as the original's are.
        kept = ("own_lengths", "sacrificial", "quotas")
        return method._replace(**{key: getattr(original, key) for key in kept})
    return method


METHOD = Method(
    "PROJECT",
    Message("The project's own method"),
    KINDS,
    limits,
    programme,
    judge,
    options=("specification",),
    specified=_specified,
    choices=_choices,
)
