"""Post-installed bars, by Hilti's annexes A01 to A11."""

from designs.calc.calculation import Calculation
from designs.calc.hilti.anchorage import ANCHORAGE
from designs.calc.hilti.cracking import CRACK_CONTROL
from designs.calc.hilti.exposure import EXPOSURE
from designs.calc.hilti.fatigue import FATIGUE
from designs.calc.hilti.fire import FIRE_PARALLEL, FIRE_PERPENDICULAR
from designs.calc.hilti.joint import JOINT
from designs.calc.hilti.laps import LAP
from designs.calc.hilti.members import COLUMN, FLEXURE
from designs.calc.hilti.resin import RESIN
from designs.calc.hilti.splitting import SPLITTING
from designs.calc.hilti.temperature import TEMPERATURE

CALCULATIONS: list[Calculation] = [
    RESIN,
    JOINT,
    ANCHORAGE,
    LAP,
    COLUMN,
    FLEXURE,
    CRACK_CONTROL,
    SPLITTING,
    TEMPERATURE,
    EXPOSURE,
    FIRE_PERPENDICULAR,
    FIRE_PARALLEL,
    FATIGUE,
]
