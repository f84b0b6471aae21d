"""The checks of a look at an anchor's head in service."""

from datetime import date

from anchorsite.plain.checks import Check, Status
from anchorsite.plain.fields import Data
from anchorsite.plain.wording import Message
from testing.records.forms import CONDITIONS
from testing.records.installation import check_order, day_of
from testing.records.tensioning import PROTOCOL

_FINDINGS: dict[str | None, tuple[Status, Message]] = {
    "sound": ("pass", Message("Sound.")),
    "blemished": ("pass", Message("Blemished, with no harm to its holding or lasting.")),
    "defective": ("fail", Message("Defective.")),
    None: ("not_measured", Message("Not recorded.")),
}


def check_inspection(data: Data, today: date) -> list[Check]:
    return [
        *(Check(f.key, f.label, PROTOCOL, *_FINDINGS[data.get(f.key)]) for f in CONDITIONS),
        check_order(today, [(Message("the measurement"), day_of(data, "measured_on"))]),
    ]
