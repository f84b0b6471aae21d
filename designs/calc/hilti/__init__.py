from designs.calc.calculation import Calculation

CALCULATIONS: list[Calculation] = []
