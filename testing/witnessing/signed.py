"""Each signature of a test, against the readings that count now."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from django.db.models import Exists, OuterRef
from django.utils.translation import gettext as _

from anchorsite.audit.history import reading_in_words
from anchorsite.plain.checks import Remark
from anchorsite.plain.wording import Message
from anchorsite.prepared import RowsOf
from testing.models import LoadTest, Signature, Signer, Standing, StoredReading
from testing.models.protocol import approved_protocols
from testing.witnessing.lines import Slot, line_of, reading_of, slot_of

MOST_CHANGES = 20
NO_WITNESS = "no_witness"

_signatures = RowsOf("test", "load_test", lambda: Signature.objects.select_related("author"))
# Not those of an unsigned test, which may be a logger's.
_signed_readings = RowsOf(
    "test",
    "load_test",
    lambda: StoredReading.objects.filter(
        Exists(Signature.objects.filter(load_test=OuterRef("load_test")))
    ),
)


class Signed(NamedTuple):
    signature: Signature
    changes: list[list[str]]
    """The first readings that differ: the line signed and the line now, either maybe empty."""
    change_count: int
    came_after: bool
    """False if a difference is older than the signature: one that the tablet knew nothing of."""
    unseen_count: int
    """Of the readings that count, those that are neither signed nor a correction of one."""

    def to_json(self) -> dict[str, Any]:
        """For a seal, as the readings may change again before its certificate is printed."""
        return self._asdict() | {"signature": str(self.signature.pk)}

    @property
    def standing(self) -> str:
        if not self.change_count:
            return _("These are the readings that were signed.")
        if self.came_after:
            said = _("Readings changed after this signature: %(count)s.")
        else:
            said = _("Readings that are not as they were signed: %(count)s.")
        return said % {"count": self.change_count}

    @property
    def changes_in_words(self) -> list[list[str]]:
        return [[line and reading_in_words(reading_of(line)) for line in c] for c in self.changes]


def signed_now(test: LoadTest) -> list[Signed]:
    signatures = _signatures(test.pk)
    rows = _signed_readings(test.pk) if signatures else []
    versions = [(line_of(row.values, row.typed), row) for row in rows]
    return [_compared(signature, versions) for signature in signatures]


def signed_then(test: LoadTest, sealed: list[dict[str, Any]]) -> list[Signed]:
    """From what `Signed.to_json` gave."""
    stored: dict[str, Any] = (
        {str(each.pk): each for each in test.signatures.all()} if sealed else {}
    )
    return [Signed(**each | {"signature": stored[each["signature"]]}) for each in sealed]


def _compared(signature: Signature, versions: list[tuple[str, StoredReading]]) -> Signed:
    then = {slot_of(line): line for line in signature.lines}
    now = {slot_of(line): line for line, row in versions if row.standing == Standing.CURRENT}
    slots = [slot for slot in sorted(then | now) if then.get(slot) != now.get(slot)]
    changes = [[then.get(slot, ""), now.get(slot, "")] for slot in slots[:MOST_CHANGES]]
    later = _changed_later(signature, versions)
    return Signed(signature, changes, len(slots), later >= {*slots}, len(now.keys() - then))


def _changed_later(signature: Signature, versions: list[tuple[str, StoredReading]]) -> set[Slot]:
    """A tablet's own readings arrive in order. Anything else goes by when the signer signed."""
    signed_at = min(signature.taken_at or signature.received_at, signature.received_at)
    slots, lines = {row.pk: slot_of(line) for line, row in versions}, set(signature.lines)
    found = set()
    for line, row in versions:
        is_news = row.withdrawn or line not in lines
        made_later = not (row.typed and row.taken_at) and row.received_at > signed_at
        if is_news and (made_later or row.received_at > signature.received_at):
            found |= {slots[row.pk], slots[row.replaces_id or row.pk]}
    return found


def needs_witness(test: LoadTest) -> bool:
    """By its own protocol, or the one in force when it began, which a tablet may have lacked."""
    for protocol in approved_protocols(test.project_id):
        if protocol.approved_at <= test.started_at or protocol.pk == test.protocol_id:
            return test.kind in protocol.witnessed_kinds
    return False


def signing_warnings(test: LoadTest, signed: list[Signed]) -> Iterator[Remark]:
    # Whoever signs again answers for the readings as they were then.
    latest = {(s.signature.signer, s.signature.name.casefold()): s for s in signed}.values()
    witnesses = [each for each in latest if each.signature.signer == Signer.WITNESS]
    if all(each.unseen_count for each in witnesses) and needs_witness(test):
        message = (
            Message("The protocol requires a witness, and none has signed all of the readings.")
            if witnesses
            else Message("The protocol requires a witness, and none has signed.")
        )
        yield Remark(NO_WITNESS, message)
    if names := [each.signature.name for each in latest if each.change_count]:
        message = Message(
            "The readings are no longer those that were signed by {names}.", names=", ".join(names)
        )
        yield Remark("changed_since_signed", message)
    for each in witnesses:
        if remark := each.signature.remark:
            message = Message(
                "The witness, {name}, remarked: {remark}", name=each.signature.name, remark=remark
            )
            yield Remark("witness_remark", message)
