"""The installation's own certificate authority, and the server certificates that it signs."""

import secrets
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from ipaddress import ip_address
from pathlib import Path

from cryptography import x509
from cryptography.exceptions import InvalidSignature, UnsupportedAlgorithm
from cryptography.hazmat.primitives import hashes
from cryptography.hazmat.primitives.asymmetric import ec
from cryptography.hazmat.primitives.serialization import (
    Encoding,
    NoEncryption,
    PrivateFormat,
    load_pem_private_key,
)
from cryptography.x509.oid import ExtendedKeyUsageOID, NameOID
from django.core.files import locks

from anchorsite.backup.disk import whole
from anchorsite.https import HttpsError
from anchorsite.https.addresses import DOMAINS, NETWORKS
from anchorsite.signing import certificates

AUTHORITY_LIFE = timedelta(days=3650)
# Apple and Chrome refuse 398 days or more, backdating included.
SERVER_LIFE = timedelta(days=390)
# A tablet that has been off the network may have a slow clock.
BACKDATING = timedelta(days=2)
_SERVERS_ONLY = x509.ExtendedKeyUsage([ExtendedKeyUsageOID.SERVER_AUTH])


@dataclass(frozen=True)
class Authority:
    key: ec.EllipticCurvePrivateKey
    certificate: x509.Certificate

    @property
    def name(self) -> str:
        return str(self.certificate.subject.get_attributes_for_oid(NameOID.COMMON_NAME)[0].value)

    @property
    def der(self) -> bytes:
        return self.certificate.public_bytes(Encoding.DER)

    @property
    def fingerprint(self) -> str:
        return self.certificate.fingerprint(hashes.SHA256()).hex(" ").upper()

    def issue(self, names: list[str], path: Path) -> Path:
        """Writes a new key and its server certificate, in one file."""
        key, now = ec.generate_private_key(ec.SECP256R1()), datetime.now(UTC)
        issuer = x509.AuthorityKeyIdentifier.from_issuer_public_key(self.key.public_key())
        subject, ours = _subject("Anchorsite server"), self.certificate
        valid = now - BACKDATING, min(now + SERVER_LIFE, ours.not_valid_after_utc)
        certificate = (
            _draft(key, subject, ours.subject, valid, digital_signature=True)
            .add_extension(x509.SubjectAlternativeName(map(_general_name, names)), critical=False)
            .add_extension(issuer, critical=False)
            .sign(self.key, hashes.SHA256())
        )
        with _changing(path):
            _write(path, key, certificate)
        return path


def open_authority(folder: Path, now: datetime | None = None) -> Authority:
    """The folder's authority, made on first use and never replaced unasked: tablets trust it."""
    path, now = folder / "authority.pem", now or datetime.now(UTC)
    with _changing(path):
        if not path.exists():
            made = _make(now)
            _write(path, made.key, made.certificate)
        # A copy may have lost its permissions.
        path.chmod(0o600)
    remedy = f"delete {path} to have a new one made, which every tablet must then install."
    try:
        authority = _read(path.read_bytes())
    except OSError as error:
        raise HttpsError(f"Cannot read {path}: {error.strerror}.") from None
    except (ValueError, TypeError, InvalidSignature, UnsupportedAlgorithm, x509.InvalidVersion):
        raise HttpsError(
            "The certificate authority is damaged, and backups leave it out."
            f" Put back your own copy of it, or {remedy}"
        ) from None
    start = authority.certificate.not_valid_before_utc
    end = authority.certificate.not_valid_after_utc
    if not start <= now < end:
        fault = f"expired on {end.date()}" if now >= end else f"is not valid until {start.date()}"
        raise HttpsError(
            f"The certificate authority {fault}, and this computer's date is {now.date()}."
            f" If that date is wrong, set the clock. Otherwise {remedy}"
        )
    return authority


def _make(now: datetime) -> Authority:
    key = ec.generate_private_key(ec.SECP256R1())
    # A tablet may trust several laptops, and lists them by name.
    subject = _subject(f"Anchorsite {secrets.token_hex(3).upper()}")
    permitted = [*map(x509.DNSName, DOMAINS), *map(x509.IPAddress, NETWORKS)]
    valid = now - BACKDATING, now + AUTHORITY_LIFE
    certificate = (
        _draft(key, subject, subject, valid, key_cert_sign=True, crl_sign=True)
        .add_extension(x509.NameConstraints(permitted, None), critical=True)
        .sign(key, hashes.SHA256())
    )
    return Authority(key, certificate)


def _read(pem: bytes) -> Authority:
    key, certificate = load_pem_private_key(pem, None), x509.load_pem_x509_certificate(pem)
    certificate.verify_directly_issued_by(certificate)
    if not isinstance(key, ec.EllipticCurvePrivateKey):
        raise ValueError("Not a key of ours")
    if key.public_key() != certificate.public_key():
        raise ValueError("The key is another certificate's")
    return Authority(key, certificate)


def _draft(
    key: ec.EllipticCurvePrivateKey,
    subject: x509.Name,
    issuer: x509.Name,
    valid: tuple[datetime, datetime],
    **uses: bool,
) -> x509.CertificateBuilder:
    return (
        certificates.draft(key, subject, issuer, valid, **uses)
        .add_extension(x509.SubjectKeyIdentifier.from_public_key(key.public_key()), critical=False)
        .add_extension(_SERVERS_ONLY, critical=False)
    )


def _subject(name: str) -> x509.Name:
    return x509.Name(
        [
            x509.NameAttribute(NameOID.ORGANIZATION_NAME, "Anchorsite"),
            x509.NameAttribute(NameOID.COMMON_NAME, name),
        ]
    )


def _general_name(name: str) -> x509.GeneralName:
    try:
        return x509.IPAddress(ip_address(name))
    except ValueError:
        return x509.DNSName(name)


@contextmanager
def _changing(path: Path) -> Iterator[None]:
    """Processes that start together take turns, and so agree on one authority."""
    try:
        path.parent.mkdir(mode=0o700, exist_ok=True)
        with (path.parent / "lock").open("w") as lock:
            locks.lock(lock, locks.LOCK_EX)
            yield
    except OSError as error:
        raise HttpsError(f"Cannot write {path}: {error.strerror}.") from None


def _write(path: Path, key: ec.EllipticCurvePrivateKey, certificate: x509.Certificate) -> None:
    """Both in one private file, moved into place whole, so a power cut leaves both or neither."""
    private = key.private_bytes(Encoding.PEM, PrivateFormat.PKCS8, NoEncryption())
    with whole(path) as draft:
        draft.write_bytes(private + certificate.public_bytes(Encoding.PEM))
