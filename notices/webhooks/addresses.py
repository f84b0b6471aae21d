"""Where a webhook may go."""

from ipaddress import IPv4Address, IPv6Address, ip_address, ip_network
from urllib.parse import urlsplit

from django.conf import settings
from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

LONGEST_URL = 2000

_NAT64 = ip_network("64:ff9b::/96")
_GLOBAL_UNICAST = ip_network("2000::/3")


def may_connect(address: str, *, private_allowed: bool) -> bool:
    """Never to a link-local address, where a cloud machine keeps its own credentials."""
    ip = _unwrapped(ip_address(address))
    if ip.is_link_local or ip.is_multicast or ip.is_unspecified:
        return False
    return private_allowed or (ip.is_global and (ip.version == 4 or ip in _GLOBAL_UNICAST))


def _unwrapped(ip: IPv4Address | IPv6Address) -> IPv4Address | IPv6Address:
    """The IPv4 address that an IPv6 one stands for, if any."""
    if isinstance(ip, IPv4Address):
        return ip
    return IPv4Address(ip.packed[-4:]) if ip in _NAT64 else ip.ipv4_mapped or ip.sixtofour or ip


def host_of(url: str) -> str:
    """Refuses what can be told without looking its name up. Each delivery checks the rest."""
    try:
        parts = urlsplit(url)
        host = parts.hostname or ""
        named = host.encode("idna") and parts.port != 0
    except ValueError:
        named = False
    if not named or parts.scheme not in ("http", "https") or " " in url or not url.isprintable():
        raise _refusal(_("Give a whole address, which starts with https:// or http://."))
    if "@" in parts.netloc:
        raise _refusal(_("Leave out the user and password: the signature shows who is sending."))
    try:
        address = str(ip_address("127.0.0.1" if host == "localhost" else host))
    except ValueError:
        return host
    if not may_connect(address, private_allowed=True):
        raise _refusal(_("No webhook may go to an address of this kind."))
    if not may_connect(address, private_allowed=settings.PRIVATE_WEBHOOKS):
        message = _(
            "This is a private address. An administrator can allow those by setting"
            " ANCHORSITE_PRIVATE_WEBHOOKS=true."
        )
        raise _refusal(message)
    return host


def _refusal(message: str) -> ValidationError:
    return ValidationError({"url": message})
