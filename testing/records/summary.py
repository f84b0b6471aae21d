"""An anchor's records at a glance, and what they give a supervisor to weigh."""

from collections import Counter
from collections.abc import Iterator
from typing import Any

from anchorsite.plain.checks import Remark
from anchorsite.plain.wording import Message
from anchorsite.prepared import RowsOf
from anchorsite.web.languages import Worded, say
from designs.models import Anchor
from testing.grout import batches
from testing.models import LoadTest, Nonconformity, Record, Standing
from testing.records.checking import AnchorFile, forms_of
from testing.records.forms import FORMS, INSTALLATION

_open_nonconformities = RowsOf("anchor", "anchor", Nonconformity.objects.open)
_standings = RowsOf("anchor", "anchor", lambda: Record.objects.values_list("form", "standing"))


def overview(anchor: Anchor) -> list[dict[str, Any]]:
    file = AnchorFile(anchor)
    return [
        {
            "key": form.key,
            "title": say(form.title),
            "repeats": form.repeats,
            "records": [
                (record, Counter(check.status for check in file.checks(record)))
                for record in file.of(form.key)
            ],
        }
        for form in FORMS.values()
        if form.key in forms_of(anchor) or file.of(form.key)
    ]


def site_warnings(test: LoadTest) -> Iterator[Remark]:
    for found in _open_nonconformities(test.anchor_id):
        message = Message(
            "Open nonconformity. {title} ({clause}): {finding}",
            title=Worded(found.wording, "title"),
            clause=Worded(found.wording, "clause"),
            finding=Worded(found.wording, "message"),
        )
        yield Remark("nonconformity", message)
    for weak in batches.weaknesses(test.project_id, [test.anchor])[test.anchor_id]:
        yield Remark(batches.WARNING, weak.message)
    standings = set(_standings(test.anchor_id))
    if any(standing == Standing.CONFLICT for _form, standing in standings):
        yield Remark(
            "record_set_aside", Message("A version of this anchor's records is set aside.")
        )
    if (INSTALLATION.key, Standing.CURRENT) not in standings:
        yield Remark("no_installation_record", Message("The anchor has no installation record."))
    if test.protocol_id is None:
        message = Message("The test was started with no approved protocol (Guide §4.8).")
        yield Remark("no_protocol", message)
