"""What a document is made of. templates/documents/document.typ lays each of these out."""

import re
from collections.abc import Iterable, Sequence
from datetime import datetime
from math import ceil
from typing import Any, NamedTuple

from django.utils.translation import gettext as _

from anchorsite.audit import history
from anchorsite.templatetags.ui import NOTHING, look_of, unit
from anchorsite.web.languages import show
from reports.charts.drawing import Chart
from reports.documents.svg import NARROW, WIDTH, draw

Block = dict[str, Any]
Cell = str | Block
"""Text, or a badge."""
Forms = list[tuple[int, list[Block]]]
"""A part of a first page: whole at 0, then ever shorter."""

_NUMBER = re.compile(r"-?\d[\d.,→ ]*")
# In letters. The template breaks a longer word anywhere.
LONGEST_WORD = 22
WIDEST_COLUMN = 36
MOST_ROWS_KEPT_TOGETHER = 24


class Document(NamedTuple):
    title: str
    subject: str
    blocks: list[Block]
    mark: str = ""
    """A caution for the head of every page."""
    watermark: str = ""
    seal: Block | None = None
    project: dict[str, Any] | None = None
    """Its `code`, `name` and `simulated`, where they are not to be today's."""
    dated: datetime | None = None
    signer: Block | None = None
    """Who is about to sign it."""
    number: str = ""
    first_page: Sequence[Forms] = ()
    """What must stay on one page, before `blocks`."""


def heading(text: str, level: int = 1, *, new_page: bool = False) -> Block:
    return {"type": "heading", "text": text, "level": level, "new_page": new_page}


def paragraph(text: str, *, quiet: bool = False, leads: bool = False) -> Block:
    """One that `leads` stays on the page of what follows it."""
    return {"type": "paragraph", "text": text, "quiet": quiet, "leads": leads}


def bullets(items: Iterable[str]) -> Block:
    return {"type": "bullets", "items": list(items)}


def notice(text: str, label: str = "", tone: str = "waiting") -> Block:
    return {"type": "notice", "text": text, "label": label, "tone": tone}


def warning(text: str) -> Block:
    return notice(text, _("Warning"), "caution")


def badge(key: str, label: Any) -> Block:
    tone, sign = look_of(key)
    return {"tone": tone, "sign": sign, "label": str(label)}


def facts(rows: Iterable[tuple[str, Cell]], columns: int = 2, *, tight: bool = False) -> Block:
    shown = [(label, value or NOTHING) for label, value in rows]
    return {"type": "facts", "rows": shown, "columns": columns, "tight": tight}


def labelled(values: dict[str, Any]) -> list[tuple[str, Cell]]:
    """As facts, those that are known. The history's loads are finer, to show a small change."""
    return [
        (history.label_of(key), show(value, "kN") if key.endswith("_kn") else words)
        for key, value in values.items()
        if (words := history.in_words(key, value))
    ]


def rules(rows: Iterable[tuple[str, str]]) -> Block:
    """Short titles, each beside a run of small print."""
    return {"type": "rules", "rows": list(rows)}


def outcome(*panels: tuple[str, Block, str]) -> Block:
    """Each panel is a label, a badge and a line of detail."""
    keys = ("label", "badge", "detail")
    return {"type": "outcome", "panels": [dict(zip(keys, p, strict=True)) for p in panels]}


def figures(items: Iterable[tuple[str, str, str]]) -> Block:
    keys = ("label", "value", "detail")
    return {"type": "figures", "items": [dict(zip(keys, item, strict=True)) for item in items]}


def checks(found: Iterable[dict[str, Any]], *, tight: bool = False) -> Block:
    """Of `Check.to_json`."""
    words = {"pass": _("Pass"), "fail": _("Fail"), "not_measured": _("Not measured")}
    items = [each | {"badge": badge(each["status"], words[each["status"]])} for each in found]
    return {"type": "checks", "items": items, "tight": tight}


def headed(label: str, stored_symbol: str) -> str:
    """A column's head, with the unit that its figures are shown in."""
    return f"{label} ({unit(stored_symbol)})"


def table(head: Sequence[str], rows: Sequence[Sequence[Cell]], *, blank: bool = False) -> Block:
    """A `blank` table is ruled, and has room to write in."""
    texts = [[c if isinstance(c, str) else f"__{c['label']}" for c in row] for row in rows]
    columns = [[row[place] for row in texts] for place in range(len(head))]
    return {
        "type": "table",
        "head": head,
        "rows": rows,
        "blank": blank,
        "short": len(rows) <= MOST_ROWS_KEPT_TOGETHER
        and all(len(cell) <= WIDEST_COLUMN and "\n" not in cell for row in texts for cell in row),
        "numeric": [_is_numeric(cells) for cells in columns],
        "widths": [_width(title, cells) for title, cells in zip(head, columns, strict=True)],
    }


def _is_numeric(cells: list[str]) -> bool:
    filled = [cell for cell in cells if cell not in ("", NOTHING)]
    return bool(filled) and all(map(_NUMBER.fullmatch, filled))


def _width(title: str, cells: list[str]) -> float:
    longest_word = max(map(len, " ".join([title, *cells]).split()), default=0)
    longest_cell = max(map(len, cells), default=0) or 12
    return 2 + max(min(longest_word, LONGEST_WORD), min(longest_cell, WIDEST_COLUMN))


def folded_table(head: Sequence[str], rows: Sequence[Sequence[Cell]]) -> Block:
    """A long and narrow table, as two halves side by side."""
    whole, half = table(head, rows), ceil(len(rows) / 2)
    halves = [whole | {"rows": part} for part in (rows[:half], rows[half:]) if part]
    return beside(*halves)


def beside(*blocks: Block) -> Block:
    return {"type": "beside", "blocks": blocks}


def charts(drawn: Iterable[Chart], columns: int = 2) -> Block:
    drawn = list(drawn)
    if columns == 3 and len(drawn) < 3:
        columns = 2
    width = NARROW if columns == 3 else WIDTH
    items = [{"title": chart.title, "svg": draw(chart.figure, width)} for chart in drawn]
    return {"type": "charts", "items": items, "columns": columns}


def section(title: str, blocks: Iterable[Block], level: int = 1) -> list[Block]:
    """Nothing, if there is nothing to go under the heading."""
    blocks = list(blocks)
    return [heading(title, level), *blocks] if blocks else []
