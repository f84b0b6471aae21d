"""The signatures on a certificate that were drawn at the wall."""

from itertools import groupby

from django.utils.html import escape
from django.utils.translation import gettext as _

from anchorsite.templatetags.ui import NOTHING, when
from reports.documents import blocks
from reports.documents.blocks import Block
from testing.models import Decision, Signer
from testing.witnessing.signed import Signed

_SVG = (
    '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 600 200"><path d="{}" fill="none"'
    ' stroke="#14293d" stroke-width="4" stroke-linecap="round" stroke-linejoin="round"/></svg>'
)


def signers(signed: list[Signed], decision: Decision | None, decided_by: str) -> list[Block]:
    """For the first page: the last engineer and witness to sign, and who decided."""
    last = {each.signature.signer: each for each in signed}
    items = [_signer(last[role]) for role in Signer.values if role in last]
    items = items or [_unsigned(_("Signed at the wall"), _("None is on record."))]
    if decision:
        sealed = _("Decided and sealed, %(when)s") % {"when": when(decision.decided_at)}
        items.append(_unsigned(f"{_('Supervisor')}: {decided_by}", sealed))
    found = [{"type": "signers", "items": items}]
    if more := len(signed) - len(last):
        said = _("More signatures after this page: %(count)s.") % {"count": more}
        found.append(blocks.paragraph(said, quiet=True))
    return blocks.section(_("Signatures"), found, 2)


def _unsigned(title: str, line: str) -> Block:
    return {"svg": "", "title": title, "lines": [line]}


def _signer(signed: Signed) -> Block:
    """A remark may be long. A witness's is among the warnings."""
    item = _item(signed)
    return item | {"lines": [item["lines"][0], signed.standing]}


def signatures(signed: list[Signed]) -> list[Block]:
    if not signed:
        return []
    found = [{"type": "signatures", "items": [_item(each) for each in signed]}]
    changed = [each for each in signed if each.changes]
    for (standing, changes), alike in groupby(changed, lambda s: (s.standing, s.changes_in_words)):
        names = ", ".join(each.signature.name for each in alike)
        rows = [[text or NOTHING for text in change] for change in changes]
        found.append(blocks.notice(standing, names, "caution"))
        found.append(blocks.table([_("As signed"), _("As it counts")], rows))
    return found


def _item(signed: Signed) -> Block:
    signature = signed.signature
    said = [signature.organisation, when(signature.taken_at or signature.received_at)]
    return {
        "svg": _SVG.format(escape(signature.drawing)),
        "title": f"{signature.get_signer_display()}: {signature.name}",
        "lines": [", ".join(filter(None, said)), *filter(None, [signature.remark])],
        "standing": signed.standing,
        "digest": signature.digest,
    }
