"""A table's rows as lines of JSON, the same from either database, and exact."""

import json
from collections.abc import Callable, Iterable, Iterator
from datetime import date, time
from decimal import Decimal
from itertools import islice
from typing import Any
from uuid import UUID

from django.db import connection, connections
from django.db.models import AutoField, Field, JSONField, Max, TextField
from django.db.models.functions import Cast

from anchorsite.backup.schema import Table

# Few at a time: an evaluation holds a logger's whole sheet.
CHUNK_ROWS = 100


def _fields(table: Table) -> list[Field]:
    return sorted(table._meta.local_concrete_fields, key=lambda field: str(field.column))


def columns(table: Table) -> list[str]:
    return [str(field.column) for field in _fields(table)]


def dump(table: Table) -> Iterator[bytes]:
    """JSON columns travel as their text, which keeps a JSON null apart from an empty column."""
    chosen = [
        Cast(field.attname, TextField()) if isinstance(field, JSONField) else field.attname
        for field in _fields(table)
    ]
    for row in table._base_manager.order_by("pk").values_list(*chosen).iterator(CHUNK_ROWS):
        yield json.dumps(row, default=_as_text, separators=(",", ":")).encode() + b"\n"


def _as_text(value: object) -> str:
    if isinstance(value, date | time):
        return value.isoformat()
    if isinstance(value, UUID | Decimal):
        return str(value)
    raise TypeError(f"A backup has no form for {type(value).__name__}.")


def load(table: Table, lines: Iterable[bytes]) -> None:
    """Past the model, so that no default or signal changes a value."""
    quote, names = connection.ops.quote_name, columns(table)
    into, places = quote(table._meta.db_table), ", ".join(["%s"] * len(names))
    sql = f"INSERT INTO {into} ({', '.join(map(quote, names))}) VALUES ({places})"
    readers = [_reader(field) for field in _fields(table)]
    rows = (
        [read(value) for read, value in zip(readers, json.loads(line), strict=True)]
        for line in lines
    )
    with connection.cursor() as cursor:
        # A migration may have made rows, which the backup has too.
        cursor.execute(f"DELETE FROM {into}")
        while chunk := list(islice(rows, CHUNK_ROWS)):
            cursor.executemany(sql, chunk)


def _reader(field: Field) -> Callable[[Any], Any]:
    if isinstance(field, JSONField):
        return lambda text: text
    database = connections["default"]
    return lambda value: field.get_db_prep_save(field.to_python(value), database)


def last_id(table: Table) -> int:
    """The highest ever given out: the audit trail still names rows that were removed."""
    key, name = table._meta.pk, table._meta.db_table
    if not isinstance(key, AutoField):
        return 0
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            sql = "SELECT pg_sequence_last_value(pg_get_serial_sequence(%s, %s))"
            cursor.execute(sql, [connection.ops.quote_name(name), key.column])
        else:
            cursor.execute("SELECT max(seq) FROM sqlite_sequence WHERE name = %s", [name])
        given = cursor.fetchone()[0]
    return max(given or 0, table._base_manager.aggregate(top=Max("pk"))["top"] or 0)


def set_last_id(table: Table, last: int) -> None:
    name = table._meta.db_table
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            sql = "SELECT setval(pg_get_serial_sequence(%s, %s), %s)"
            cursor.execute(sql, [connection.ops.quote_name(name), table._meta.pk.column, last])
        else:
            cursor.execute("DELETE FROM sqlite_sequence WHERE name = %s", [name])
            cursor.execute("INSERT INTO sqlite_sequence VALUES (%s, %s)", [name, last])
