"""Whether an anchor can be stressed as designed: its lock-off load and its free length."""

from anchorsite.plain.compare import at_least, below
from anchorsite.plain.fields import Data
from anchorsite.plain.wording import Message, figure
from designs.calc.anchor import PROOF_FACTOR
from designs.calc.bounds import CHOICE
from designs.calc.calculation import Working
from designs.calc.guide.fields import FREE_LENGTH, NOMINAL_LOAD, PRESTRESS, TENDON_KIND
from designs.calc.guide.missing import not_measured
from designs.calc.lengths import ADVISED_FREE_M, SHORTEST_FREE_M
from designs.calc.works import LEAST_INITIAL_SHARE

LEAST_TITLES = {
    "active": Message("Lock-off load of at least half the nominal load"),
    "passive": Message("Lock-off load of at least a tenth of the nominal load"),
}
# The lower F1 of table 3.1: no anchor is left above the load for which it was checked.
MOST_LOCK_OFF_SHARE = 1.20


def check_lock_off(inputs: Data, working: Working) -> None:
    prestress = inputs.get(PRESTRESS.key, "active")
    least = "least_lock_off", LEAST_TITLES[prestress], Message("Guide §2.1")
    most = "most_lock_off", Message("Lock-off load of at most 1.20 times the nominal load"), CHOICE
    if NOMINAL_LOAD.key not in inputs:
        for check in (least, most):
            not_measured(working, *check, [NOMINAL_LOAD.label])
        return
    lock_off_kn, nominal_kn = inputs["lock_off_load_kn"], inputs[NOMINAL_LOAD.key]
    working.at_least(*least, lock_off_kn, LEAST_INITIAL_SHARE[prestress] * nominal_kn, "kN")
    working.at_most(*most, lock_off_kn, MOST_LOCK_OFF_SHARE * nominal_kn, "kN")
    if below(proof_kn := PROOF_FACTOR * lock_off_kn, nominal_kn):
        working.notes.append(
            Message(
                "A proof load of {proof} kN does not show that the anchor holds its nominal load.",
                proof=figure(proof_kn, 1, nominal_kn),
            )
        )


def check_free_length(inputs: Data, working: Working) -> None:
    check = "free_length", Message("Free length enough for stressing"), CHOICE
    length_m, kind = inputs[FREE_LENGTH.key], inputs.get(TENDON_KIND.key)
    if below(length_m, ADVISED_FREE_M):
        note = Message("The Textbook advises a free length of {least} m.", least=ADVISED_FREE_M)
        working.notes.append(note)
    if kind is None:
        # The kind matters only between the two limits.
        if at_least(length_m, SHORTEST_FREE_M["strand"]):
            kind = "strand"
        elif below(length_m, SHORTEST_FREE_M["bar"]):
            kind = "bar"
        else:
            not_measured(working, *check, [TENDON_KIND.label])
            return
    working.at_least(*check, length_m, SHORTEST_FREE_M[kind], "m")
