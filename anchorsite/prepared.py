"""Queries that pages ask again and again: their SQL is built once, and asked for many keys."""

from collections.abc import Callable, Collection, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from copy import copy
from functools import cached_property
from typing import Any

from django.db import connection, connections
from django.db.models import Expression, F, Model, QuerySet

_KEYS = "/* keys */"
_Found = dict[Any, list[Any]]
# The keys of each kind, and what has been read for them.
_together = ContextVar[tuple[dict[str, set[Any]], dict["RowsOf", _Found]]](
    "together", default=({}, {})
)


@contextmanager
def read_together(**keys: Iterable[Any]) -> Iterator[None]:
    """Inside, asking for the rows of one of these keys reads those of all of its kind, once.

    Write nothing inside. Nothing that was read is kept after it.
    """
    before = _together.set(({kind: set(given) for kind, given in keys.items()}, {}))
    try:
        yield
    finally:
        _together.reset(before)


class RowsOf:
    """`rows().filter(column=key)` as a list. Django takes longer to build that than to run it."""

    def __init__(self, kind: str, column: str, rows: Callable[[], QuerySet[Any, Any]]) -> None:
        """`rows` is called once in a process, so it must not depend on the time or the request."""
        self.kind, self.column, self.rows = kind, column, rows

    def __call__(self, key: Any) -> list[Any]:
        keys, read = _together.get()
        if key not in keys.get(self.kind, ()):
            return self._by_key([key])[key]
        if self not in read:
            read[self] = self._by_key(keys[self.kind])
        return read[self][key]

    def of_all(self, keys: Collection[Any]) -> list[Any]:
        """In the order of the keys."""
        return [row for rows in self._by_key(keys).values() for row in rows]

    def give(self, name: str, owners: Collection[Model]) -> None:
        """To each owner, the row that its foreign key names. One that many share is read once."""
        keys = [getattr(owner, f"{name}_id") for owner in owners]
        found = self._by_key({*keys} - {None})
        for owner, key in zip(owners, keys, strict=True):
            setattr(owner, name, key and found[key][0])

    def _by_key(self, keys: Collection[Any]) -> _Found:
        field = self._prepared[0].query.annotations["row_key"].output_field
        # An id may be given as text, and never comes back so.
        found: _Found = {field.to_python(key): [] for key in keys}
        for row in self._asking([field.get_db_prep_value(key, connection) for key in found]):
            if isinstance(row, tuple):
                found[row[-1]].append(row[:-1])
            else:
                found[(row if isinstance(row, dict) else vars(row)).pop("row_key")].append(row)
        return {key: found[field.to_python(key)] for key in keys}

    def _asking(self, keys: list[Any]) -> Iterable[Any]:
        if not keys:
            return []
        built, compiler, sql, values = self._prepared
        place = sql.partition(_KEYS)[0].count("%s")
        asked = (
            sql.replace(_KEYS, ", ".join(["%s"] * len(keys))),
            (*values[:place], *keys, *values[place:]),
        )
        # Copies, as each thread has its own connection.
        rows, compiler = built.all(), copy(compiler)
        compiler.connection, compiler.as_sql = connections[built.db], lambda: asked
        rows.query.get_compiler = lambda *_using, **_options: compiler
        return rows

    @cached_property
    def _prepared(self) -> tuple[Any, Any, str, tuple[Any, ...]]:
        rows = self.rows().filter(**{f"{self.column}__in": _Keys()})
        rows = rows.annotate(row_key=F(self.column))
        compiler = rows.query.get_compiler(rows.db)
        sql, values = compiler.as_sql()
        converters = compiler.get_converters([column[0] for column in compiler.select])
        compiler.get_converters = lambda _columns: converters
        return rows, compiler, sql, values


class _Keys(Expression):
    def as_sql(self, compiler: Any, connection: Any) -> tuple[str, tuple[()]]:
        return f"({_KEYS})", ()
