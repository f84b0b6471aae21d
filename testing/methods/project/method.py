"""Plans and judges a test from the specification that its sheet carries."""

from collections.abc import Iterator
from math import inf

from anchorsite.plain.checks import Remark
from anchorsite.plain.compare import above
from anchorsite.plain.inputs import InputError, read_choice
from anchorsite.plain.wording import Message, figure
from testing.methods import choices, creep, critical_load, free_length, load_loss, procedure
from testing.methods.built_in import BUILT_IN
from testing.methods.choices import Json
from testing.methods.judgement import Judgement
from testing.methods.limits import CreepLimit, LengthBounds, Limits, LossLimit, proof_load_kn
from testing.methods.method import Method
from testing.methods.plan import PlannedStep, in_cycles, in_steps, lock_off_step
from testing.methods.project.specification import Load, Specification
from testing.methods.sheet import KINDS, Sheet
from testing.methods.times import LEAST_HOLD_MIN


def _specification(sheet: Sheet) -> Specification:
    own = sheet.specification
    if own is None:
        raise InputError("specification", Message("This value is required."))
    if sheet.kind == "investigation" and (own.criterion != "none" or own.lock_off_creep_limit_mm):
        key = "lock_off_creep_limit_mm" if own.criterion == "none" else "criterion"
        reason = Message("An investigation test measures creep, and is not judged by it.")
        raise InputError(f"specification.{key}", reason)
    return own


def _limits_of_original(sheet: Sheet, own: Specification) -> Limits:
    """The steel limit is that of the method copied. No figure of a project's can lift it."""
    originals = [method.id for method in BUILT_IN.values() if sheet.kind in method.kinds]
    try:
        original = BUILT_IN[read_choice(own._asdict(), "copied_from", originals)]
    except InputError as error:
        raise error.within("specification") from None
    # So lightly loaded that the original has nothing to refuse.
    anchor = sheet.anchor._replace(lock_off_load_kn=0, design_load_kn=1, design_resistance_kn=None)
    return original.limits(sheet._replace(anchor=anchor, proof_load_kn=None))


def _asked_load_kn(sheet: Sheet, own: Specification, steel_kn: float) -> float:
    anchor = sheet.anchor
    load_kn = steel_kn
    if (
        factor := (anchor.service_life == "temporary" and own.temporary_proof_factor)
        or own.proof_factor
    ):
        by_lock_off = own.proof_basis == "lock_off"
        load_kn = factor * (anchor.needed_lock_off_kn if by_lock_off else sheet.design_load_kn())
    if own.design_resistance == "at_most":
        return min(load_kn, anchor.design_resistance_kn or inf)
    if own.design_resistance == "at_least":
        return max(load_kn, anchor.design_resistance_kn or 0)
    return load_kn


def _loads(sheet: Sheet, own: Specification) -> list[Load]:
    if sheet.anchor.cohesive_ground and own.cohesive_hold_min:
        return [*own.steps[:-1], Load(100, own.cohesive_hold_min)]
    return own.steps


def _window(start_min: float | None, end_min: float | None) -> tuple[float, float] | None:
    return None if start_min is None or end_min is None else (start_min, end_min)


def _creep_limit(sheet: Sheet, own: Specification) -> CreepLimit | None:
    limit_mm = own.creep_limit_mm
    if limit_mm is None:
        return None
    if own.wider_when and getattr(sheet.investigation, own.wider_when):
        temporary = sheet.anchor.service_life == "temporary"
        wider_mm = (temporary and own.temporary_wider_creep_limit_mm) or own.wider_creep_limit_mm
        limit_mm = wider_mm or limit_mm
    rule = CreepLimit(
        limit_mm,
        own.limit_passes,
        _loads(sheet, own)[-1].needed_min,
        _window(own.window_start_min, own.window_end_min),
        "movement" if own.criterion == "movement" else "index",
    )
    later = _window(own.extended_start_min, own.extended_end_min)
    if later is None or own.extended_creep_limit_mm is None:
        return rule
    extended = rule._replace(
        limit_mm=own.extended_creep_limit_mm, hold_min=later[1], window_min=later
    )
    return rule._replace(extended=extended)


def _loss_limit(sheet: Sheet, own: Specification) -> LossLimit | None:
    window = _window(own.window_start_min, own.window_end_min)
    if own.loss_limit_percent is None or window is None:
        return None
    extended, later = None, _window(own.extended_start_min, own.extended_end_min)
    if later and own.extended_loss_limit_percent:
        extended = LossLimit(own.extended_loss_limit_percent, own.limit_passes, later[1], later)
    hold_min = _loads(sheet, own)[-1].needed_min
    return LossLimit(own.loss_limit_percent, own.limit_passes, hold_min, window, extended)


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
    longest_m = max(
        anchor.free_length_m + own.longest_bond_share * anchor.bond_length_m,
        (own.longest_free_share or 1) * anchor.free_length_m,
    )
    at_lock_off = None
    if own.lock_off_creep_limit_mm:
        at_lock_off = CreepLimit(own.lock_off_creep_limit_mm, own.limit_passes, LEAST_HOLD_MIN)
    return Limits(
        proof_load_kn=proof_kn,
        datum_load_kn=own.datum_percent / 100 * proof_kn,
        steel_limit_kn=steel_kn,
        reading_minutes=tuple(own.reading_minutes),
        free_length=LengthBounds(
            min_m=own.shortest_free_share * anchor.free_length_m + anchor.external_length_m,
            max_m=longest_m + anchor.external_length_m,
            min_inclusive=own.shortest_passes,
            long_fails=not own.long_only_warns,
        ),
        creep_at_proof=_creep_limit(sheet, own),
        creep_at_lock_off=at_lock_off,
        load_loss=_loss_limit(sheet, own),
        coarsest_gauge_mm=original.coarsest_gauge_mm,
        unloading_optional=own.length_from == "loading" and not own.in_cycles,
    )


def _peaks(sheet: Sheet, limits: Limits) -> list[PlannedStep]:
    own = _specification(sheet)
    peaks = [
        PlannedStep(
            "peak" if own.in_cycles or hold_min else "loading",
            percent / 100 * limits.proof_load_kn,
            hold_min,
            least_hold_min,
        )
        for percent, hold_min, least_hold_min in _loads(sheet, own)
    ]
    return [*peaks[:-1], peaks[-1]._replace(role="proof")]


def programme(sheet: Sheet, limits: Limits) -> list[PlannedStep]:
    arranged = in_cycles if _specification(sheet).in_cycles else in_steps
    steps = arranged(limits, _peaks(sheet, limits))
    if sheet.kind == "acceptance" or limits.creep_at_lock_off:
        steps.append(lock_off_step(sheet.anchor, limits))
    return steps


def judge(test: Judgement) -> None:
    own, limits = _specification(test.sheet), test.limits
    if own.failure_index_mm:
        critical_load.construct_critical_load(test, own.failure_index_mm)
    procedure.check_loads(test, own.name)
    if own.least_steps:
        procedure.check_steps(test, own.name, own.least_steps, cycles=own.in_cycles)
    else:
        loads_kn = [peak.load_kn for peak in _peaks(test.sheet, limits)]
        procedure.check_listed_steps(test, own.name, loads_kn, cycles=own.in_cycles)
    free_length.check_free_length(
        test,
        own.name,
        loading_serves=own.length_from in ("loading", "loading_with_margin"),
        with_margin=own.length_from != "loading",
    )
    if own.length_from == "each_cycle":
        free_length.check_free_length_of_cycles(test, own.name)
        free_length.measure_friction(test)
    _check_holds(test, own)
    if limits.creep_at_proof:
        creep.check_creep_at_proof(test, limits.creep_at_proof, own.name)
    if limits.load_loss:
        load_loss.check_load_loss(test, limits.load_loss, own.name)
    if limits.creep_at_lock_off:
        creep.check_creep_at_lock_off(test, limits.creep_at_lock_off, own.name)
    if own.below_critical_load:
        critical_load.check_below_critical_load(test, own.name)
    _add_notes(test, own)


def _check_holds(test: Judgement, own: Specification) -> None:
    *lower, proof = loads = _loads(test.sheet, own)
    # The check of creep or load loss already sees to the hold at the proof load.
    unchecked = loads if own.criterion == "none" else lower
    if test.sheet.kind != "investigation" and not any(load.hold_min for load in unchecked):
        return
    # Any loads will do only if it makes no difference to their holds.
    if own.least_steps and len({load.needed_min for load in lower}) == 1:
        procedure.check_holds(
            test,
            own.name,
            lambda peak: (proof if test.trace.is_proof(peak) else lower[0]).needed_min,
        )
    else:
        proof_kn = test.limits.proof_load_kn
        needed_min = {load.load_percent / 100 * proof_kn: load.needed_min for load in loads}
        procedure.check_listed_holds(test, own.name, needed_min)


def _add_notes(test: Judgement, own: Specification) -> None:
    if own.criterion == "none" and test.sheet.kind != "investigation":
        test.notes.append(Remark("creep_not_judged", Message("This method does not judge creep.")))
    steel_kn = test.limits.steel_limit_kn
    if above(asked_kn := _asked_load_kn(test.sheet, own, steel_kn), steel_kn):
        note = Message(
            "The proof load is the steel limit, in place of the {load:kN} asked for.",
            load=figure(asked_kn, 1, steel_kn),
        )
        test.notes.append(Remark("proof_load_cut", note))


def _choices(sheet: Json, result: Json) -> Iterator[Message]:
    """These name no standard."""
    own = sheet["specification"]
    if not own.get("least_steps"):
        yield choices.LISTED_LOADS
    if own.get("extended_end_min"):
        yield choices.EXTENSION_DECIDES
    if by_loss := own["criterion"] == "load_loss":
        yield Message(
            "A step's load is that of its first reading. The loss is a share of the load with which"
            " the window opens, which must be 0.9 of the proof load at least."
        )
    starts_late = own.get("window_start_min") or own.get("extended_start_min")
    if own["criterion"] == "movement" or (by_loss and starts_late):
        yield choices.SCALED_TO_WINDOW
    if choices.has_unset_window(result, set_at_proof=bool(own.get("window_end_min"))):
        yield Message(
            "Where no window is set, creep is measured over roughly the hold's second half."
        )


METHOD = Method(
    "PROJECT",
    Message("The project's own method"),
    KINDS,
    limits,
    programme,
    judge,
    options=("specification",),
    choices=_choices,
)
