"""The names and addresses that a site laptop may answer to."""

import re
import socket
from ipaddress import ip_address, ip_network

import ifaddr

from anchorsite.https import HttpsError

# Spelled out, because `is_private` also covers reserved ranges and varies with the Python release.
NETWORKS = [
    ip_network(network)
    for network in (
        *("127.0.0.0/8", "10.0.0.0/8", "172.16.0.0/12", "192.168.0.0/16"),
        *("::1/128", "fc00::/7"),
    )
]
DOMAINS = ["localhost", "local"]
EVERY_INTERFACE = ("0.0.0.0", "::")
_LOCAL_NAME = re.compile(r"localhost|([a-z0-9]([a-z0-9-]{0,61}[a-z0-9])?\.)+local")


def is_permitted(host: str) -> bool:
    try:
        address = ip_address(host)
    except ValueError:
        return bool(_LOCAL_NAME.fullmatch(host.lower()))
    return any(address in network for network in NETWORKS)


def require_private(host: str) -> None:
    if host not in EVERY_INTERFACE and not is_permitted(host):
        raise HttpsError(
            f"--https cannot serve {host}: its authority vouches only for private addresses,"
            " localhost and .local names, so that a stolen laptop cannot pose as a public site."
            " Leave --host out, or give one such as 192.168.1.20."
        )


def network_addresses() -> list[str]:
    """This machine's private addresses, loopback aside. Nothing is sent to find them."""
    found = {
        ip_address(ip.ip if isinstance(ip.ip, str) else ip.ip[0])
        for adapter in ifaddr.get_adapters()
        for ip in adapter.ips
    }
    usable = [a for a in found if is_permitted(str(a)) and not a.is_loopback]
    # Wi-Fi is most often 192.168.x.x; containers and VPNs take the lower ranges.
    return [str(a) for a in sorted(usable, key=lambda a: (a.version, -a.packed[0], a.packed))]


def served_addresses(listening: str) -> list[str]:
    """Where a server that listens on `listening` is found, the best for a tablet first."""
    if listening not in EVERY_INTERFACE:
        return [listening]
    v6 = ":" in listening
    return [a for a in network_addresses() if (":" in a) == v6] or ["::1" if v6 else "127.0.0.1"]


def certified_names(*asked: str) -> list[str]:
    own_name = f"{socket.gethostname().partition('.')[0]}.local"
    names = [*asked, *network_addresses(), own_name, "localhost", "127.0.0.1", "::1"]
    return list(dict.fromkeys(name.lower() for name in names if is_permitted(name)))


def origin(scheme: str, address: str, port: int) -> str:
    return f"{scheme}://{f'[{address}]' if ':' in address else address}:{port}"
