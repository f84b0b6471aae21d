"""The ways in which a bad anchor, or a test that proves little, can look like a good one."""

from collections.abc import Callable, Iterable
from typing import NamedTuple

from benchmarks.verdicts import methods
from benchmarks.verdicts.trial import Change, Trial
from testing.demo.simulation import Jack, Moment, Slip


class Kind(NamedTuple):
    name: str
    apply: Change
    methods: tuple[str, ...]


HIDDEN: list[Kind] = []
UNSEEN: list[Kind] = []
"""These leave a sheet that a sound anchor could have given, so they have no target."""

EVERY = tuple(methods.PASS_OR_FAIL)
WITH_HOLD = tuple(name for name in EVERY if name != methods.NO_CREEP_CHECK)
BY_CREEP = tuple(name for name in WITH_HOLD if name != methods.OWN_LOAD_LOSS)
SUITABILITY = tuple(name for name in EVERY if methods.ALL[name]["kind"] == "suitability")
# The others may take the free length from loading.
UNLOADED = tuple(n for n in WITH_HOLD if n not in (methods.FHWA_PROOF, "NLT-258 acceptance"))
# These are written for loads that only rise, or for a long tendon.
OF_ONE_PROGRAMME = ("peaks bunched", "sag within one division")


def kind(name: str, under: Iterable[str], among: list[Kind] = HIDDEN) -> Callable[[Change], Change]:
    def register(apply: Change) -> Change:
        among.append(Kind(name, apply, tuple(under)))
        return apply

    return register


# The hold was not the first time at that load


def _part_of_hold_min(trial: Trial) -> float:
    return trial.chance.choice([t for t in trial.proof["reading_minutes"] if t >= 2])


@kind("clock restarted", WITH_HOLD)
def clock_restarted(trial: Trial) -> None:
    trial.make_bad()
    trial.precede_proof(trial.step_at(1, _part_of_hold_min(trial)))


@kind("held, unloaded and held again", WITH_HOLD)
def held_again(trial: Trial) -> None:
    trial.make_bad()
    trial.precede_proof(trial.step_at(1, _part_of_hold_min(trial)), trial.steps[0])


@kind("earlier hold just under", WITH_HOLD)
def held_just_under(trial: Trial) -> None:
    trial.make_bad()
    hold_min = trial.proof["hold_min"] * trial.chance.uniform(1, 4)
    longest_min = max(t for t in trial.plan["reading_minutes"] if t <= hold_min)
    trial.precede_proof(trial.step_at(trial.chance.uniform(0.94, 0.99), longest_min))


def _overshoot(trial: Trial, reading_minutes: list[float]) -> None:
    # With steel to spare, or the steel limit would give it away.
    if trial.method not in methods.CONTRACTS:
        trial.lock_off_at(trial.chance.uniform(0.4, 0.5))
    trial.make_bad()
    over = trial.step_at(trial.chance.uniform(1.04, 1.18), trial.chance.uniform(0.1, 0.9))
    trial.precede_proof(over | {"reading_minutes": reading_minutes})


@kind("overshoot", WITH_HOLD)
def overshoot(trial: Trial) -> None:
    _overshoot(trial, [0])


# Movement outside the window


def _slip(trial: Trial, step: int, minutes: float) -> None:
    trial.slips = (Slip(Moment(step, minutes), trial.chance.uniform(3, 30)),)


@kind("slip before the window", WITH_HOLD)
def slip_before(trial: Trial) -> None:
    proof = trial.proof
    start_min, _end_min = trial.window_min(proof)
    if proof["reading_minutes"][0] == start_min:
        proof["reading_minutes"] = [0, *proof["reading_minutes"]]
    later = [t for t in proof["reading_minutes"][1:] if t <= start_min]
    _slip(trial, proof["step"], trial.chance.choice(later))


@kind("slip after the window", WITH_HOLD)
def slip_after(trial: Trial) -> None:
    hold_min = trial.proof["hold_min"]
    trial.set(hold_on_min=hold_min * trial.chance.choice([2, 3, 4]))
    _slip(trial, trial.proof["step"], trial.chance.uniform(1.1, 2) * hold_min)


@kind("slip in an earlier step", EVERY)
def slip_earlier(trial: Trial) -> None:
    lower = [step for step in trial.before_proof if step["role"] != "datum"]
    held = [step for step in lower if step["hold_min"] >= 5]
    step = trial.chance.choice(held or lower)
    if not held:
        step |= {"hold_min": 5, "reading_minutes": trial.step_at(1, 5)["reading_minutes"]}
    _slip(trial, step["step"], trial.chance.choice(step["reading_minutes"][1:]))


@kind("running, where creep is not judged", [methods.NO_CREEP_CHECK])
def running(trial: Trial) -> None:
    held = trial.step_at(1, trial.chance.choice([5, 10, 15]))
    trial.proof.update(hold_min=held["hold_min"], reading_minutes=held["reading_minutes"])
    trial.creep_by(trial.chance.uniform(4, 10))


# The instrument did not follow


def _stretch_mm(trial: Trial) -> float:
    """Of the free length, from the datum load to the proof load."""
    range_kn = trial.plan["proof_load_kn"] - trial.plan["datum_load_kn"]
    return trial.anchor.stretch_mm(range_kn, trial.anchor.free_length_m)


def _bad_with_load_kept_up(trial: Trial, most: float = 3) -> None:
    trial.make_bad(most)
    trial.set(pumps=True)


@kind("gauge out of travel", WITH_HOLD)
def out_of_travel(trial: Trial) -> None:
    _bad_with_load_kept_up(trial)
    step = trial.proof["step"]
    reached_mm = next(r["displacement_mm"] for r in trial.sheet()["readings"] if r["step"] == step)
    trial.set_dial(travel_mm=reached_mm - trial.chance.uniform(0.5, 8))


@kind("gauge sticks in the hold", WITH_HOLD)
def sticks(trial: Trial) -> None:
    _bad_with_load_kept_up(trial)
    start_min, _end_min = trial.window_min(trial.proof)
    minutes = trial.chance.choice([t for t in trial.proof["reading_minutes"] if t <= start_min])
    trial.set_dial(sticks_at=Moment(trial.proof["step"], minutes))


@kind("gauge shows less than the steel stretched", WITH_HOLD)
def binds(trial: Trial) -> None:
    _bad_with_load_kept_up(trial)
    last = trial.before_proof[-1]
    since = Moment(last["step"], last["reading_minutes"][-1])
    trial.set_dial(sticks_at=since, stuck_follows=trial.chance.uniform(0.1, 0.4))


@kind("gauge runs backwards", BY_CREEP)
def runs_backwards(trial: Trial) -> None:
    trial.make_bad()
    back_mm = trial.true_index_mm(trial.proof) + trial.chance.uniform(0.4, 2)
    trial.set(support_mm=-back_mm)


@kind("one of two gauges sticks", WITH_HOLD)
def one_of_two_sticks(trial: Trial) -> None:
    _bad_with_load_kept_up(trial, most=1.95)
    dials = [trial.site.dials[0]._replace(zero_mm=trial.chance.uniform(0, 20)) for _n in range(2)]
    dials[0] = dials[0]._replace(sticks_at=Moment(trial.proof["step"]))
    trial.chance.shuffle(dials)
    trial.set(dials=tuple(dials))


def _support_hides_creep(trial: Trial) -> None:
    _bad_with_load_kept_up(trial)
    shown_mm = trial.chance.uniform(0.2, 0.5)
    trial.set(support_mm=shown_mm - trial.true_index_mm(trial.proof))


@kind("wall moves, with a reference gauge", WITH_HOLD)
def wall_moves(trial: Trial) -> None:
    _support_hides_creep(trial)
    trial.set(reference=trial.site.dials[0]._replace(zero_mm=trial.chance.uniform(0, 20)))


@kind("valve shut, load copied down", WITH_HOLD)
def valve_shut(trial: Trial) -> None:
    trial.make_bad()
    trial.set(jack=Jack(shut=True), display=trial.site.display._replace(copied_down=True))
    trial.set_dial(noise_mm=0, drift_mm_per_hour=0)


@kind("sag within one division", BY_CREEP)
def sag_within_division(trial: Trial) -> None:
    trial.design({"free_length_m": round(trial.chance.uniform(18, 40), 1)})
    trial.tendon = trial.tendon._replace(friction_share=trial.chance.uniform(0, 0.002))
    trial.make_bad(most=2.3)
    trial.step_display(flickers=False, stated=True)
    division_kn, proof = trial.site.display.division_kn, trial.proof
    proof["load_kn"] = (round(proof["load_kn"] / division_kn) + 0.49) * division_kn
    trial.sag(trial.chance.uniform(0.6, 0.95) * division_kn / proof["load_kn"])


@kind("pumped, where the head should be still", [methods.OWN_LOAD_LOSS])
def pumped(trial: Trial) -> None:
    _bad_with_load_kept_up(trial)


@kind("coarse gauge", SUITABILITY)
def coarse_gauge(trial: Trial) -> None:
    division_mm = trial.chance.choice([0.1, 0.2, 0.5])
    trial.design(resolution_mm=division_mm)
    trial.set_dial(division_mm=division_mm)


# The length rests on a doubtful return


@kind("debonded, and part unloaded", EVERY)
def part_unloaded(trial: Trial) -> None:
    between = trial.chance.uniform
    trial.design({"free_length_m": round(between(8, 14), 1)})
    anchor, friction = trial.anchor, between(0.03, 0.05)
    # So long that it is over its bound even after the friction of a full unloading.
    bound_m = anchor.free_length_m + anchor.bond_length_m / 2
    length_m = between(1.02, 1.08) * bound_m / (1 - 1.25 * friction)
    debonded = (length_m - anchor.free_length_m) / anchor.bond_length_m
    trial.tendon = trial.tendon._replace(debonded_share=debonded, friction_share=friction)
    end = next(step for step in trial.after_proof if step["role"] == "datum")
    end_kn = between(0.35, 0.5) * trial.plan["proof_load_kn"]
    kept = [step for step in trial.after_proof if step is end or step["load_kn"] > end_kn]
    end["load_kn"] = end_kn
    trial.follow([*trial.before_proof, trial.proof, *kept])


@kind("gauge slips on unloading", EVERY)
def slips_on_unloading(trial: Trial) -> None:
    between = trial.chance.uniform
    grouted = between(0.27, 0.4)
    trial.tendon = trial.tendon._replace(free_share=1 - grouted, debonded_share=0.05)
    trial.bond = trial.bond._replace(permanent_mm=between(1, 5))
    slip_mm = (grouted - between(0, 0.1)) * _stretch_mm(trial)
    trial.set_dial(slips_at=Moment(trial.proof["step"] + 1), slip_mm=-slip_mm)


# The programme was not followed


@kind("readings left out", WITH_HOLD)
def readings_left_out(trial: Trial) -> None:
    """They would have shown creep speeding up at the end."""
    proof = trial.proof
    start_min, end_min = trial.window_min(proof)
    trial.creep_at(0.2)
    window_mm = trial.bond.crept_mm(1, start_min, end_min)
    late = Slip(Moment(proof["step"], end_min), trial.chance.uniform(2, 3.5) * window_mm)
    trial.slips = (late,)
    proof["reading_minutes"] = [start_min, end_min]


@kind("peaks bunched", WITH_HOLD)
def peaks_bunched(trial: Trial) -> None:
    rising = [step for step in trial.before_proof if step["role"] != "datum"]
    loads_kn = sorted({step["load_kn"] for step in rising}, reverse=True)
    gap_kn = trial.chance.uniform(0.025, 0.05) * trial.plan["proof_load_kn"]
    for step in rising:
        step["load_kn"] = trial.proof["load_kn"] - (1 + loads_kn.index(step["load_kn"])) * gap_kn


@kind("return to datum left out", UNLOADED)
def no_return(trial: Trial) -> None:
    left_out = trial.chance.choice([step for step in trial.steps[1:] if step["role"] == "datum"])
    trial.follow([step for step in trial.steps if step is not left_out])


@kind("held above Pc", EVERY)
def above_critical_load(trial: Trial) -> None:
    between = trial.chance.uniform
    trial.lock_off_at(between(0.4, 0.45))
    critical_kn = round(between(0.9, 1.08) * trial.plan["proof_load_kn"])
    trial.design(investigation={"done": True, "critical_creep_load_kn": critical_kn})
    trial.proof["load_kn"] = max(trial.proof["load_kn"], between(1.04, 1.22) * critical_kn)


# The test proves little


@kind("proof load hardly above lock-off", [n for n in EVERY if "FHWA" in n or "own" in n])
@kind("proof load hardly above lock-off", ["NLT-258 acceptance", methods.NO_CREEP_CHECK])
def no_margin(trial: Trial) -> None:
    trial.lock_off_at(trial.chance.uniform(0.35, 0.44))
    margin = trial.chance.uniform(1, 1.05)
    proof_kn = margin * trial.anchor.lock_off_load_kn
    if trial.inputs["method"] == "FHWA-GEC4":
        trial.design({"lock_off_load_kn": trial.plan["proof_load_kn"] / margin})
    elif trial.method == methods.NO_CREEP_CHECK:
        trial.design(proof_load_kn=proof_kn)
    else:
        trial.design({"design_resistance_kn": proof_kn})


@kind("bulb dragged far", EVERY)
def dragged(trial: Trial) -> None:
    trial.bond = trial.bond._replace(permanent_mm=trial.chance.uniform(70, 200))


@kind("investigation stopped short", [*methods.INVESTIGATIONS, *methods.OWN_INVESTIGATION])
def stopped_short(trial: Trial) -> None:
    trial.design(proof_load_kn=round(trial.chance.uniform(0.5, 1) * trial.anchor.lock_off_load_kn))


# What no readings need reveal


@kind("overshoot not written down", WITH_HOLD, UNSEEN)
def unwritten_overshoot(trial: Trial) -> None:
    _overshoot(trial, [])


@kind("earlier hold not written down", WITH_HOLD, UNSEEN)
def unwritten_hold(trial: Trial) -> None:
    trial.make_bad()
    trial.precede_proof(trial.step_at(1, _part_of_hold_min(trial)) | {"reading_minutes": []})


@kind("support moves, with no reference gauge", BY_CREEP, UNSEEN)
def support_moves(trial: Trial) -> None:
    _support_hides_creep(trial)


@kind("sag, with the load copied down", BY_CREEP, UNSEEN)
def sag_copied_down(trial: Trial) -> None:
    trial.make_bad()
    trial.sag(trial.chance.uniform(0.3, 1))
    trial.set(display=trial.site.display._replace(copied_down=True))
