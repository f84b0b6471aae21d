"""How corrosive a soil is, by its resistivity and pH (Textbook §2.1 a, §2.3)."""

from anchorsite.plain.fields import Data, number
from anchorsite.plain.inputs import Range
from anchorsite.plain.wording import Message
from designs.calc.calculation import Calculation, Working
from designs.calc.guide.missing import hold
from designs.calc.textbook.source import SOURCE

ADVICE = Message("Textbook §2.1 a")
ADVISED_RESISTIVITY_OHM_CM = 2000
ADVISED_PH = 4.5
PITTING_PH = 4
CLASSES = {
    "very_corrosive": Message("Very corrosive"),
    "corrosive": Message("Corrosive"),
    "moderately_corrosive": Message("Moderately corrosive"),
    "not_corrosive": Message("Not corrosive"),
}
RESISTIVITY = number(
    "resistivity_ohm_cm", Message("Resistivity of the soil"), Range(10, 1e7, "Ω·cm"), required=True
)
PH = number("ph", Message("pH of the soil"), Range(0, 14, ""))


def corrosivity(resistivity_ohm_cm: float) -> str:
    if resistivity_ohm_cm < 700:
        return "very_corrosive"
    if resistivity_ohm_cm <= 2000:
        return "corrosive"
    return "moderately_corrosive" if resistivity_ohm_cm <= 5000 else "not_corrosive"


def _corrosivity(inputs: Data, working: Working) -> None:
    found = corrosivity(inputs[RESISTIVITY.key])
    working.fact("corrosivity", Message("Corrosivity, by resistivity"), found, CLASSES[found])
    hold(working, inputs, RESISTIVITY, ADVICE, ADVISED_RESISTIVITY_OHM_CM, strict=True)
    hold(working, inputs, PH, ADVICE, ADVISED_PH, strict=True)
    if PH.key in inputs and inputs[PH.key] < PITTING_PH:
        working.notes.append(Message("Below pH 4 the soil is highly acid, and pits the steel."))


CORROSIVITY = Calculation(
    "soil-corrosivity",
    Message("Soil corrosivity"),
    SOURCE,
    Message("Textbook §2.3"),
    (RESISTIVITY, PH),
    {"resistivity_ohm_cm": 3500, "ph": 6.5},
    (
        Message("A resistivity that is in two classes takes the worse."),
        Message("Salts, moisture, organic matter and bacteria corrode too, and are not judged."),
    ),
    _corrosivity,
)
