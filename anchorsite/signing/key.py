"""The key that signs: the organisation's, or else one that the installation makes for itself."""

import logging
import secrets
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from functools import lru_cache
from pathlib import Path

from cryptography import x509
from cryptography.exceptions import UnsupportedAlgorithm
from cryptography.hazmat.primitives import hashes
from cryptography.hazmat.primitives.asymmetric import ec, rsa
from cryptography.hazmat.primitives.serialization import NoEncryption, pkcs12
from cryptography.x509.oid import NameOID
from django.conf import settings
from django.utils import timezone

from anchorsite.plain.data_folder import OWN_SIGNING_KEY, written_once
from anchorsite.signing import SigningError, certificates

logger = logging.getLogger(__name__)

LEAST_RSA_BITS = 2048
WARN_BEFORE_EXPIRY = timedelta(days=30)
# Nobody renews a key of our own, and a laptop's clock may be wrong. RFC 5280 §4.1.2.5 has this end.
OWN_KEY_FROM = datetime(2000, 1, 1, tzinfo=UTC)
OWN_KEY_UNTIL = datetime(9999, 12, 31, 23, 59, 59, tzinfo=UTC)


@dataclass(frozen=True, eq=False)
class Key:
    private: rsa.RSAPrivateKey | ec.EllipticCurvePrivateKey
    certificate: x509.Certificate
    chain: tuple[x509.Certificate, ...]

    @property
    def name(self) -> str:
        return _name(self.certificate.subject)

    @property
    def issuer(self) -> str:
        return _name(self.certificate.issuer)

    @property
    def is_self_signed(self) -> bool:
        return self.certificate.issuer == self.certificate.subject

    @property
    def fingerprint(self) -> str:
        return self.certificate.fingerprint(hashes.SHA256()).hex()


def _name(name: x509.Name) -> str:
    common = name.get_attributes_for_oid(NameOID.COMMON_NAME)
    return str(common[0].value) if common else name.rfc4514_string()


def signing_key() -> Key:
    """Read each time, so that every process follows a change of the file."""
    if settings.SIGNING_KEY_FILE:
        path, password = Path(settings.SIGNING_KEY_FILE), settings.SIGNING_PASSWORD
        remedy = "Check ANCHORSITE_SIGNING_KEY and ANCHORSITE_SIGNING_PASSWORD."
    else:
        path, password = Path(settings.DATA_DIR) / OWN_SIGNING_KEY, ""
        remedy = "Take it from a backup, or delete it to have a new one made."
    try:
        content = path.read_bytes() if settings.SIGNING_KEY_FILE else written_once(path, _own_key)
        key = _read(content, password)
        _require_in_date(key.certificate)
    except (OSError, SigningError) as error:
        why = error.strerror if isinstance(error, OSError) else error
        raise SigningError(f"Cannot sign with {path}: {why}. {remedy}") from None
    return key


def key_at_start() -> Key:
    """Ends the process, rather than let it take decisions that it cannot certify."""
    try:
        key = signing_key()
    except SigningError as error:
        raise SystemExit(str(error)) from None
    if (end := key.certificate.not_valid_after_utc) - timezone.now() < WARN_BEFORE_EXPIRY:
        logger.warning("The signing key's certificate expires on %s. Renew it.", end.date())
    return key


@lru_cache(maxsize=1)
def _read(content: bytes, password: str) -> Key:
    try:
        private, certificate, chain = pkcs12.load_key_and_certificates(
            content, password.encode(errors="surrogateescape") or None
        )
    except (ValueError, UnsupportedAlgorithm):
        raise SigningError("the password is wrong, or it is not a PKCS#12 file") from None
    if private is None or certificate is None:
        raise SigningError("it must hold both a private key and that key's certificate")
    # PDF readers check no other kind.
    if not isinstance(private, rsa.RSAPrivateKey | ec.EllipticCurvePrivateKey):
        raise SigningError("the key must be RSA or ECDSA")
    if isinstance(private, rsa.RSAPrivateKey) and private.key_size < LEAST_RSA_BITS:
        raise SigningError(f"an RSA key needs {LEAST_RSA_BITS} bits or more")
    for extension in certificate.extensions:
        usage = extension.value
        if isinstance(usage, x509.KeyUsage) and not (
            usage.digital_signature or usage.content_commitment
        ):
            raise SigningError("its certificate is not for signing")
    return Key(private, certificate, tuple(chain))


def _require_in_date(certificate: x509.Certificate) -> None:
    now, start = timezone.now(), certificate.not_valid_before_utc
    if now > (end := certificate.not_valid_after_utc):
        raise SigningError(f"its certificate expired on {end.date()}, and today is {now.date()}")
    if now < start:
        raise SigningError(f"its certificate starts on {start.date()}, and today is {now.date()}")


def _own_key() -> bytes:
    private = ec.generate_private_key(ec.SECP256R1())
    # A reader shows this name, so it says what the key is worth.
    name = f"Anchorsite installation {secrets.token_hex(3).upper()} (self-signed)"
    subject = x509.Name([x509.NameAttribute(NameOID.COMMON_NAME, name)])
    valid = OWN_KEY_FROM, OWN_KEY_UNTIL
    certificate = certificates.draft(
        private, subject, subject, valid, digital_signature=True, content_commitment=True
    ).sign(private, hashes.SHA256())
    return pkcs12.serialize_key_and_certificates(None, private, certificate, None, NoEncryption())
