"""Who may use the server: the rules on addresses, host names and the token."""

import re
import secrets
import socket
from collections.abc import Iterable
from dataclasses import dataclass
from ipaddress import IPv4Address, IPv6Address, ip_address
from typing import Self

from kbc.errors import KbcError

SHORTEST_TOKEN = 16
_TOKEN = re.compile(rf"[A-Za-z0-9._~-]{{{SHORTEST_TOKEN},}}")
_HOST = re.compile(r"(?:\[(?P<bracketed>[0-9a-f:.]+)\]|(?P<plain>[a-z0-9._-]+))(?::\d{1,5})?")


@dataclass(frozen=True, slots=True)
class Access:
    """With no token, only this machine is served."""

    token: str | None = None
    names: frozenset[str] = frozenset()
    """The host names that the server answers to, besides those of loopback."""

    @classmethod
    def for_address(cls, host: str, names: Iterable[str] = (), token: str | None = None) -> Self:
        """The rules for a server that listens on `host`. One that others can reach gets a token if it has none."""
        if token and not _TOKEN.fullmatch(token):
            raise KbcError(
                f"KBC_TOKEN must have at least {SHORTEST_TOKEN} letters, digits or signs of ._~- and nothing else."
            )
        known = set()
        for name in names:
            if (bare := host_name(name)) is None:
                raise KbcError(f'"{name}" is no host name. Give one such as kb.example.org.')
            known.add(bare)
        if not is_loopback(host):
            known |= {host.lower(), socket.gethostname().lower()}
        return cls(token or (secrets.token_urlsafe(24) if known else None), frozenset(known))

    def answers_to(self, host_header: str) -> bool:
        """A name that another site could point at this machine is refused. An address cannot be so pointed."""
        name = host_name(host_header)
        return name is not None and (is_loopback(name) or name in self.names or bool(self.token and _address(name)))

    def accepts(self, offered: str | None) -> bool:
        return bool(self.token and offered and secrets.compare_digest(offered.encode(), self.token.encode()))


def host_name(header: str) -> str | None:
    """The name or address in a Host header, without its port."""
    found = _HOST.fullmatch(header.lower())
    return found and (found["bracketed"] or found["plain"])


def is_loopback(host: str) -> bool:
    address = _address(host)
    return address.is_loopback if address else host.lower() == "localhost"


def _address(host: str) -> IPv4Address | IPv6Address | None:
    try:
        return ip_address(host)
    except ValueError:
        return None
