"""What the X.509 certificates that the installation makes for itself have in common."""

from datetime import datetime

from cryptography import x509
from cryptography.hazmat.primitives.asymmetric import ec

_USES = (
    *("digital_signature", "content_commitment", "key_encipherment", "data_encipherment"),
    *("key_agreement", "key_cert_sign", "crl_sign", "encipher_only", "decipher_only"),
)


def draft(
    key: ec.EllipticCurvePrivateKey,
    subject: x509.Name,
    issuer: x509.Name,
    valid: tuple[datetime, datetime],
    **uses: bool,
) -> x509.CertificateBuilder:
    """Good only for the `uses` of `x509.KeyUsage` that are named.

    Unless it signs certificates, whoever trusts it does not thereby trust what it vouches for.
    """
    unused = dict.fromkeys(_USES, False)
    is_authority = uses.get("key_cert_sign", False)
    constraints = x509.BasicConstraints(is_authority, path_length=0 if is_authority else None)
    return (
        x509.CertificateBuilder()
        .subject_name(subject)
        .issuer_name(issuer)
        .public_key(key.public_key())
        .serial_number(x509.random_serial_number())
        .not_valid_before(valid[0])
        .not_valid_after(valid[1])
        .add_extension(constraints, critical=True)
        .add_extension(x509.KeyUsage(**unused | uses), critical=True)
    )
