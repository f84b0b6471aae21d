"""Every design calculation, by its id."""

from designs.calc import cpic, guide, hilti, textbook
from designs.calc.calculation import Calculation

CALCULATIONS: dict[str, Calculation] = {
    calculation.id: calculation
    for source in (guide, textbook, cpic, hilti)
    for calculation in source.CALCULATIONS
}
