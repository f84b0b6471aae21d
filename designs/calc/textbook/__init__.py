"""The calculations of a textbook's chapter on anchors in civil and mining works."""

from designs.calc.calculation import Calculation
from designs.calc.textbook.lock_off import LOCK_OFF
from designs.calc.textbook.source import SOURCE

__all__ = ["CALCULATIONS", "SOURCE"]

CALCULATIONS: list[Calculation] = [LOCK_OFF]
