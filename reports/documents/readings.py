"""A certificate's readings, and what was corrected among them."""

from functools import cached_property
from typing import Any, NamedTuple

from django.utils.translation import gettext as _

from anchorsite.audit.history import reading_in_words
from anchorsite.models import User
from anchorsite.plain.compare import EPSILON
from anchorsite.plain.wording import LOAD_DECIMALS
from anchorsite.templatetags.ui import num, when
from anchorsite.web.languages import active_unit, show
from reports.documents import blocks
from reports.documents.blocks import Block, Cell
from testing.methods.sheet import Reading, net_of_wall
from testing.methods.steps import group_steps
from testing.models import LoadTest
from testing.readings.sources import as_read

MOST_CORRECTIONS = 200


class Row(NamedTuple):
    """A stored reading, without its standing: that may have changed since the seal."""

    pk: int
    typed: dict[str, Any] | None
    author_id: int
    received_at: Any
    replaces_id: int | None
    withdrawn: bool
    reason: str
    settled_by_id: int | None
    settled_reason: str
    values: Reading
    load_carried: bool | None = None

    def gave(self, judged: Reading) -> bool:
        if self.typed and not self.values.gauges_mm:
            judged = judged._replace(gauges_mm=None)  # They came from what was typed.
        return self.values == judged and not self.withdrawn


class Readings:
    def __init__(self, test: LoadTest, sheet: dict[str, Any], count: int) -> None:
        as_read = {each[:2]: each for each in map(Reading.from_json, sheet["readings"])}
        self.taken = net_of_wall(as_read.values())
        self.steps = group_steps(self.taken, test.plan["reading_minutes"])
        own = Row._fields.index("values")
        columns = (*Row._fields[:own], *Reading._fields, "load_carried")
        self.rows = {
            r[0]: Row._make((*r[:own], Reading.from_row(r[own:-1]), r[-1]))
            for r in test.readings.order_by("pk").values_list(*columns)[:count]
        }
        self.counted: dict[tuple[int, float], Row] = {}
        for row in self.rows.values():
            slot = row.values[:2]
            dismissed = slot in self.counted and row.settled_by_id and not row.replaces_id
            if slot in as_read and row.gave(as_read[slot]) and not dismissed:
                self.counted[slot] = row

    def table(self) -> list[Block]:
        if not self.steps:
            return [blocks.paragraph(_("There are no readings yet."))]
        shown = [(reading, step.thinned) for step in self.steps for reading in step.readings]
        typed = ["" if thinned else self._typed(reading) for reading, thinned in shown]
        head = [_("Step"), _("Minute"), blocks.headed(_("Load"), "kN")]
        head.append(blocks.headed(_("Displacement"), "mm"))
        rows: list[list[Cell]] = [
            [
                str(r.step),
                num(r.minutes),
                show(r.load_kn, "kN", LOAD_DECIMALS, symbol=False),
                _padded(r.displacement_mm, "mm", 2),
            ]
            for r, _thinned in shown
        ]
        found = []
        plain_columns = len(head)
        if any(r.gauges_mm for r, _thinned in shown):
            head.append(blocks.headed(_("Gauges"), "mm"))
            for row, (r, _thinned) in zip(rows, shown, strict=True):
                row.append(" / ".join(_padded(mm, "mm", 2) for mm in r.gauges_mm or ()))
        if any(r.reference_mm is not None for r in self.taken):
            head.append(blocks.headed(_("Wall gauge"), "mm"))
            for row, (r, _thinned) in zip(rows, shown, strict=True):
                row.append("" if r.reference_mm is None else _padded(r.reference_mm, "mm", 2))
            text = _(
                "A reference gauge read the wall. Its movement since its first reading has been"
                " taken off the displacements."
            )
            found.append(blocks.paragraph(text, leads=True))
        if thinned := [str(step.number) for step in self.steps if step.thinned]:
            text = _(
                "A logger's readings are thinned to the scheduled times, each the median of those"
                " within 5 s. Steps: %(steps)s. Shown: %(shown)s of %(count)s readings."
            ) % {"steps": ", ".join(thinned), "shown": len(shown), "count": len(self.taken)}
            found.append(blocks.paragraph(text, leads=True))
        if lost := [str(step.number) for step in self.steps if step.pulled_out]:
            found.append(blocks.notice(f"{_('Step')} {', '.join(lost)}", _("Pulled out"), "bad"))
        if not any(typed):
            laid_out = blocks.folded_table if len(head) == plain_columns else blocks.table
            return [*found, laid_out(head, rows)]
        rows = [[*row, text] for row, text in zip(rows, typed, strict=True)]
        key = _(
            "A confirmed load is the one on the screen, which the engineer agreed to."
            " A carried one was not read."
        )
        return [
            *found,
            blocks.table([*head, _("As read")], rows),
            blocks.paragraph(key, quiet=True),
        ]

    def _typed(self, reading: Reading) -> str:
        row = self.counted.get(reading[:2])
        if not row:
            return ""
        offset_mm = row.typed and row.typed["offset_mm"]
        offset = f" (+ {show(offset_mm, 'mm')})" if offset_mm else ""
        return as_read(row.typed, row.load_carried) + offset

    @cached_property
    def corrected(self) -> list[tuple[Row, Row | None]]:
        """Every row that replaced another, with that one, or that was left out of the sheet."""
        counted = {row.pk for row in self.counted.values()}
        # Only a row that was set aside can gain a `replaces` or a settlement after the seal.
        replacing = {
            row.pk: self.rows[row.replaces_id]
            for row in self.rows.values()
            if row.replaces_id in self.rows and (row.pk in counted or row.reason)
        }
        replaced = {row.pk for row in replacing.values()}
        return [
            (row, replacing.get(pk))
            for pk, row in self.rows.items()
            if pk in replacing or (row.settled_reason if pk in counted else pk not in replaced)
        ]

    def corrections(self) -> list[Block]:
        if not (listed := self.corrected):
            return []
        counted = {row.pk for row in self.counted.values()}
        people = {pk for row, _old in listed for pk in (row.author_id, row.settled_by_id) if pk}
        names = {user.pk: str(user) for user in User.objects.filter(pk__in=people)}
        lines: list[list[Cell]] = []
        for row, old in listed[:MOST_CORRECTIONS]:
            new = _("Withdrawn") if row.withdrawn else reading_in_words(row.values.to_json())
            took_effect = old and old.pk not in counted if row.withdrawn else row.pk in counted
            if not took_effect:
                new += f" ({_('Not used')})"
            why = [f"{names[row.author_id]}, {when(row.received_at)}", row.reason]
            if row.pk in counted and row.settled_by_id:
                why.append(f"{names[row.settled_by_id]}: {row.settled_reason}")
            before = reading_in_words(old.values.to_json()) if old else ""
            lines.append([before, new, "\n".join(filter(None, why))])
        found = [blocks.table([_("In place of"), _("Reading"), _("Who and why")], lines)]
        if (more := len(listed) - MOST_CORRECTIONS) > 0:
            found.append(blocks.paragraph(_("and %(count)s more") % {"count": more}))
        return found


def _padded(stored: float, stored_symbol: str, stored_decimals: int) -> str:
    """With these decimals, so that a column lines up, or with more if it was read to more."""
    unit = active_unit(stored_symbol)
    value, decimals = unit.shown(stored), unit.decimals(stored_decimals)
    # More digits than a person could have read come from a change of unit.
    if unit.size != 1 and abs(round(value, decimals + 1) - value) > EPSILON:
        return num(value, decimals)
    return num(value, decimals) if abs(round(value, decimals) - value) < EPSILON else num(value)
