"""What lists of anchors sort and filter by, beside plain columns. Each has an index of its own.

They take no parameter, or SQLite would not know a query's expression for that of the index.
"""

from typing import Any

from django.db.models import CharField, FloatField, Func

NO_VERDICT = "none"
NO_FIGURE = -1_000_000


class Verdict(Func):
    """The one in an anchor's acceptance."""

    template = f"COALESCE(json_extract(%(expressions)s, '$.verdict'), '{NO_VERDICT}')"
    output_field = CharField()

    def as_postgresql(self, compiler: Any, connection: Any) -> Any:
        template = f"COALESCE(%(expressions)s ->> 'verdict', '{NO_VERDICT}')"
        return self.as_sql(compiler, connection, template=template)


class Figure(Func):
    """The one under `key` in an anchor's acceptance."""

    template = f"COALESCE(json_extract(%(expressions)s, '$.%(key)s'), {NO_FIGURE})"
    output_field = FloatField()

    def as_postgresql(self, compiler: Any, connection: Any) -> Any:
        template = f"COALESCE((%(expressions)s ->> '%(key)s')::float8, {NO_FIGURE})"
        return self.as_sql(compiler, connection, template=template)


class Bytewise(Func):
    """Text in the order of its bytes, in which all that start alike lie together."""

    template = "%(expressions)s"

    def as_postgresql(self, compiler: Any, connection: Any) -> Any:
        return self.as_sql(compiler, connection, template='%(expressions)s COLLATE "C"')


VERDICT = Verdict("acceptance")
CREEP_INDEX = Figure("acceptance", key="creep_index_mm")
FREE_LENGTH = Figure("acceptance", key="apparent_free_length_m")
SEARCH_KEY = Bytewise("search_key")
