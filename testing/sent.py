"""A reading as a client sends it in JSON."""

from datetime import datetime
from typing import Any
from uuid import UUID

from anchorsite.forms import LONGEST_REASON
from anchorsite.inputs import InputError, read_flag, read_object, read_required, read_text
from anchorsite.wording import Message
from testing.actions.readings import Sent
from testing.methods.sheet import READING_KEYS, read_reading

_KEYS = READING_KEYS | {"id", "taken_at", "replaces", "withdrawn", "reason"}


def read_sent(value: Any) -> Sent:
    fields = read_object(value, _KEYS)
    sent = Sent(
        id=_read_id(fields, "id"),
        values=read_reading(fields),
        taken_at=_read_moment(fields, "taken_at"),
        replaces=None if fields.get("replaces") is None else _read_id(fields, "replaces"),
        withdrawn=read_flag(fields, "withdrawn"),
        reason=read_text(fields, "reason", LONGEST_REASON),
    )
    if sent.withdrawn and not sent.replaces:
        raise InputError("replaces", Message("A withdrawal must name the reading it withdraws."))
    if sent.replaces and not sent.reason:
        raise InputError("reason", Message("A correction needs a reason."))
    return sent


def _read_id(fields: dict[str, Any], key: str) -> UUID:
    try:
        return UUID(read_required(fields, key))
    except InputError:
        raise
    except (ValueError, AttributeError):
        raise InputError(key, Message("Must be a UUID.")) from None


def _read_moment(fields: dict[str, Any], key: str) -> datetime | None:
    text = read_text(fields, key, 40)
    if not text:
        return None
    try:
        moment = datetime.fromisoformat(text)
        if moment.tzinfo and 1900 < moment.year < 3000:
            return moment
    except ValueError:
        pass
    raise InputError(key, Message("Must be a time with its zone, such as 2026-03-01T09:30:00Z."))
