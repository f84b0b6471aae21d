"""Pages that start beside a row, so that the last of a long list costs what the first does."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from django.core import paginator
from django.core.signing import BadSignature, Signer
from django.db.models import F, Field, Func, Q, QuerySet, Value
from django.db.models.lookups import GreaterThan, LessThan

Row = dict[str, Any]
MOST_COUNTED = 1000


class Run(NamedTuple):
    """Rows that an index gives in order. A list is one run after another."""

    name: Any
    only: Q
    keys: tuple[str, ...]
    """Among the rows' values. No two rows have the same."""
    falling: bool = False


class Page(list[Row]):
    before: str | None = None
    after: str | None = None
    """The cursors of the pages beside it."""


def capped_count(rows: QuerySet[Any, Any], most: int = MOST_COUNTED) -> int:
    """Over `most`, it only says that there are more."""
    return rows.order_by().values("pk")[: most + 1].count()


def numbered_page(rows: QuerySet[Any, Any], size: int, asked: Any) -> paginator.Page:
    """The list's end is looked for only a little beyond the page that was asked for."""
    most = _number_in(asked) * size + MOST_COUNTED
    pages: Any = paginator.Paginator(rows, size)
    pages.count = capped_count(rows, most)
    pages.goes_on = pages.count > most
    page: paginator.Page = pages.get_page(_number_in(asked))
    return page


def _number_in(asked: Any) -> int:
    number = asked.get("page", "")
    return max(int(number), 1) if number.isdecimal() and len(number) < 7 else 1


def page_from(rows: QuerySet[Any, Row], runs: Sequence[Run], asked: Any, size: int) -> Page:
    """`asked` may have a cursor as `after` or `before`, or for a single run a `page` number."""
    signer = Signer(salt=repr([*dict.fromkeys(run[2:] for run in runs)]))
    back, start, skipped = "before" in asked, None, 0
    try:
        name, *start = signer.unsign_object(asked.get("before" if back else "after", ""))
        place = [run.name for run in runs].index(name)
        left = runs[place::-1] if back else runs[place:]
    except (BadSignature, ValueError):
        back, start, left = False, None, runs
        if len(runs) == 1:
            skipped = size * (_number_in(asked) - 1)
    found: list[tuple[Run, Row]] = []
    for run, ordered in _ordered(rows, left, start, back):
        found += [(run, row) for row in ordered[skipped : skipped + size + 1 - len(found)]]
        if len(found) > size:
            break
    if not found and (start or skipped):  # Its rows have gone.
        return page_from(rows, runs, {}, size)

    def cursor(run: Run, row: Row) -> str:
        return signer.sign_object([run.name, *(row[key] for key in run.keys)])

    more, found = len(found) > size, found[:size][:: -1 if back else 1]
    page = Page(row for _run, row in found)
    if more if back else start or skipped:
        page.before = cursor(*found[0])
    if back or more:
        page.after = cursor(*found[-1])
    return page


def _ordered(
    rows: QuerySet[Any, Row], runs: Sequence[Run], start: list[Any] | None, back: bool
) -> Iterator[tuple[Run, QuerySet[Any, Row]]]:
    for run in runs:
        falling = run.falling != back
        own = rows.filter(run.only).order_by(*(f"-{key}" if falling else key for key in run.keys))
        if start:
            beyond = LessThan if falling else GreaterThan
            own = own.filter(beyond(_Tuple(*map(F, run.keys)), _Tuple(*map(Value, start))))
            start = None
        yield run, own


class _Tuple(Func):
    template = "(%(expressions)s)"
    output_field = Field()
