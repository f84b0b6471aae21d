"""The Guide's type of an anchor (§2.1)."""

from designs.calc.works import Works

# By service life and grouting: with strands, and with a bar.
_TYPES = {
    ("temporary", "IU"): ("1", "5"),
    ("temporary", "IR"): ("2A", "6A"),
    ("temporary", "IRS"): ("2B", "6B"),
    ("permanent", "IU"): ("3", "7"),
    ("permanent", "IR"): ("4A", "8A"),
    ("permanent", "IRS"): ("4B", "8B"),
}


def guide_type(works: Works) -> str:
    """Empty if the tendon or the grouting is not known."""
    if not (works.tendon_kind and works.grouting):
        return ""
    strands, bar = _TYPES[works.service_life, works.grouting]
    return bar if works.tendon_kind == "bar" else strands
