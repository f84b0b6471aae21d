"""Writes who changed what, in the transaction that changes it."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import TYPE_CHECKING, Any

from django.db import connection, models

from anchorsite.models import AuditEvent, User

if TYPE_CHECKING:
    from django_stubs_ext import StrOrPromise

Values = dict[str, Any]
LABELS: "dict[str, StrOrPromise]" = {}

_cause: ContextVar[User | None] = ContextVar("cause", default=None)


@contextmanager
def caused_by(user: User) -> Iterator[None]:
    """What follows from a person's change, such as a doubt, is logged under their name."""
    token = _cause.set(user)
    try:
        yield
    finally:
        _cause.reset(token)


class Action:
    """A kind of change. Its key is stored, so it is never renamed."""

    def __init__(self, key: str, label: "StrOrPromise") -> None:
        self.key = key
        LABELS[key] = label

    def event(
        self,
        actor: User | None,
        subject: models.Model,
        before: Values | None = None,
        after: Values | None = None,
        reason: str = "",
    ) -> AuditEvent:
        """An unsaved event."""
        if not connection.in_atomic_block:
            raise RuntimeError("A change and its audit event must share a transaction.")
        return self.foreseen(actor, subject, before, after, reason)

    def foreseen(
        self,
        actor: User | None,
        subject: models.Model,
        before: Values | None = None,
        after: Values | None = None,
        reason: str = "",
    ) -> AuditEvent:
        """The same, ahead of its transaction. A subject says where it lies by its `audit_scope`."""
        return AuditEvent(
            actor=actor or _cause.get(),
            action=self.key,
            subject_model=subject._meta.label_lower,
            subject_id=str(subject.pk),
            subject_name=str(subject),
            before=before or {},
            after=after or {},
            reason=reason,
            **getattr(subject, "audit_scope", {}),
        )

    def record(
        self,
        actor: User | None,
        subject: models.Model,
        before: Values | None = None,
        after: Values | None = None,
        reason: str = "",
    ) -> None:
        self.event(actor, subject, before, after, reason).save()


def snapshot(instance: models.Model, names: Iterable[str]) -> Values:
    values = {name: getattr(instance, name) for name in names}
    return {
        name: str(value) if isinstance(value, models.Model) else value
        for name, value in values.items()
    }


def save_audited(
    actor: User | None, instance: models.Model, values: Values, added: Action, changed: Action
) -> None:
    """Set these fields on a new or a freshly read record, and log those that differ."""
    adding = instance._state.adding
    if not adding:
        values = {name: new for name, new in values.items() if getattr(instance, name) != new}
        if not values:
            return
    before = {} if adding else snapshot(instance, values)
    for name, value in values.items():
        setattr(instance, name, value)
    instance.save(update_fields=None if adding else list(values))
    (added if adding else changed).record(actor, instance, before, snapshot(instance, values))


def about(subject: models.Model) -> models.Q:
    return models.Q(subject_model=subject._meta.label_lower, subject_id=str(subject.pk))
