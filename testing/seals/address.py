"""Who can open the address that a certificate's QR code holds."""

from ipaddress import ip_address
from typing import Literal
from urllib.parse import urlsplit

from django.conf import settings
from django.http import HttpRequest

Reach = Literal["computer", "network", "anywhere"]
_PRIVATE_DOMAINS = (".local", ".lan", ".internal", ".home.arpa")


def site_url(request: HttpRequest) -> str:
    return settings.SITE_URL or request.build_absolute_uri("/")


def reach_of(url: str) -> Reach:
    """From the address alone: no name is looked up."""
    host = (urlsplit(url).hostname or "").rstrip(".")
    try:
        address = ip_address(host)
    except ValueError:
        if host.rpartition(".")[2] == "localhost":
            return "computer"
        return "network" if "." not in host or host.endswith(_PRIVATE_DOMAINS) else "anywhere"
    address = getattr(address, "ipv4_mapped", None) or address
    if address.is_loopback or address.is_unspecified:
        return "computer"
    return "anywhere" if address.is_global else "network"
