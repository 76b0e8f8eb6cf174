"""Which addresses may be connected to. Nothing here opens a socket."""

from collections.abc import Iterable, Sequence
from ipaddress import IPv4Address, IPv4Network, IPv6Address, IPv6Network, ip_address, ip_network

from kbc.errors import KbcError

Network = IPv4Network | IPv6Network

_CARRYING_IPV4 = [IPv6Network(prefix) for prefix in ("::ffff:0:0/96", "64:ff9b::/96")]
_GLOBAL_UNICAST = IPv6Network("2000::/3")
# Python calls most of this block global before 3.11.10.
_PROTOCOL_ASSIGNMENTS = IPv4Network("192.0.0.0/24")


def networks(texts: Iterable[str]) -> list[Network]:
    try:
        return [ip_network(text.strip(), strict=False) for text in texts]
    except ValueError as error:
        raise KbcError(f"{error}. Write it like 10.1.2.3 or 10.0.0.0/8.") from error


def is_permitted(address: str, allowed: Sequence[Network] = ()) -> bool:
    """Whether an address is public, or in one of the allowed networks. An IPv4 address inside IPv6 counts as itself."""
    ip = ip_address(address.partition("%")[0])
    if isinstance(ip, IPv6Address):
        ip = IPv4Address(int(ip) % 2**32) if any(ip in prefix for prefix in _CARRYING_IPV4) else ip.sixtofour or ip
    if any(ip in network for network in allowed):
        return True
    in_use = ip in _GLOBAL_UNICAST if isinstance(ip, IPv6Address) else ip not in _PROTOCOL_ASSIGNMENTS
    return in_use and ip.is_global and not ip.is_multicast
