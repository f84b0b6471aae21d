"""An anchor's load cell series, as a table."""

from django.utils.translation import gettext as _

from anchorsite.web.languages import active_unit
from designs.models import Anchor
from reports.exports.writing import Sheet
from testing.monitoring.series import moment_of
from testing.monitoring.stored import readings_of


def series(anchor: Anchor, *, plain: bool) -> Sheet:
    """A plain one has the names and the units of REST."""
    unit = active_unit("kN")
    worded = (_("Time"), f"{_('Load')} ({unit.symbol})", f"{_('Temperature')} (°C)")
    rows = (
        (moment_of(at_s), load_kn if plain else unit.shown(load_kn), temperature_c)
        for at_s, load_kn, temperature_c, *_gauges in readings_of(anchor)
    )
    head = ("taken_at", "load_kn", "temperature_c") if plain else worded
    return Sheet(_("Load cell"), head, rows, {0: 20})
