"""The calculations of a textbook's chapter on anchors in civil and mining works."""

from designs.calc.calculation import Calculation
from designs.calc.textbook.bolts import PERFO, TORQUE
from designs.calc.textbook.corrosivity import CORROSIVITY
from designs.calc.textbook.free_length import LEAST_FREE_LENGTH
from designs.calc.textbook.indicative_bond import INDICATIVE_BOND
from designs.calc.textbook.lock_off import LOCK_OFF
from designs.calc.textbook.protection import PROTECTION
from designs.calc.textbook.source import SOURCE
from designs.calc.textbook.tendon_choice import TENDON_CHOICE
from designs.calc.textbook.tendon_loads import TENDON_LOADS

CALCULATIONS: list[Calculation] = [
    TENDON_CHOICE,
    TENDON_LOADS,
    LOCK_OFF,
    TORQUE,
    CORROSIVITY,
    PROTECTION,
    INDICATIVE_BOND,
    PERFO,
    LEAST_FREE_LENGTH,
]
