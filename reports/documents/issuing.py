"""Stores a decision's certificate once, and hands out those bytes ever after."""

import hashlib
import logging

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from anchorsite.audit.trail import Action
from anchorsite.plain.errors import ConflictError
from anchorsite.signing import SigningError
from anchorsite.signing.key import Key, signing_key
from designs.access import locked
from reports.documents.certificate import draft_certificate, sealed_certificate
from reports.documents.printing import Pdf, print_pdf
from reports.documents.signature import NO_KEY, UNSTAMPED, described, signed
from reports.models.documents import Certificate
from testing.attachments.files import file_path, store_attachment
from testing.models import Attachment, LoadTest, Seal
from testing.seals.chain import seal_of

logger = logging.getLogger(__name__)

ISSUED = Action("certificate.issued", gettext_lazy("Certificate issued"))


def certificate_of(test: LoadTest, site_url: str) -> Pdf:
    if seal := seal_of(test):
        return issued(seal, site_url)
    return print_pdf(test.project, lambda: draft_certificate(test))


def issued(seal: Seal, site_url: str) -> Pdf:
    """`site_url` serves only if the certificate is not yet stored and its seal has no address."""
    found = getattr(seal, "certificate", None)
    file = found.file if found else _issue(seal, seal.site_url or site_url)
    path = file_path(file.sha256)
    content = path.read_bytes() if path.exists() else b""
    if hashlib.sha256(content).hexdigest() != file.sha256:
        logger.error("The data folder has lost or changed %s", path)
        message = _("The stored certificate is missing or damaged. Restore it from a backup.")
        raise ConflictError(message)
    return Pdf(file.name, content)


def _stored(seal: Seal) -> Attachment | None:
    found = Certificate.objects.filter(seal=seal).select_related("file").first()
    return found.file if found else None


def _issue(seal: Seal, site_url: str) -> Attachment:
    key, decision = _key(), seal.its_decision
    # Printed outside the lock, so that no reading waits for it. Of two that race, one is kept.
    pdf = print_pdf(
        seal.project, lambda: sealed_certificate(seal, site_url)._replace(signer=described(key))
    )
    pdf, unstamped = signed(pdf, key)
    with locked(seal.project_id):
        if file := _stored(seal):
            return file
        file = store_attachment(decision.decided_by, seal.project_id, *pdf)
        Certificate.objects.create(seal=seal, file=file)
        ISSUED.record(decision.decided_by, decision.load_test)
        if unstamped:
            UNSTAMPED.record(decision.decided_by, decision.load_test)
    return file


def _key() -> Key:
    """A certificate is stored for good, so it waits rather than go unsigned."""
    try:
        return signing_key()
    except SigningError as error:
        logger.error("%s", error)
        raise ConflictError(str(NO_KEY)) from None
