"""Connections that reach only permitted addresses."""

import socket
from collections.abc import Sequence
from typing import Any

from urllib3 import HTTPConnectionPool, HTTPSConnectionPool, PoolManager
from urllib3.connection import HTTPConnection, HTTPSConnection

from kbc.acquisition.addresses import Network, is_permitted
from kbc.acquisition.errors import FetchError


def guarded_pools(allowed: Sequence[Network], **options: Any) -> PoolManager:
    """Pools that use no proxy, since only the proxy would know the address that it connects to."""

    class Plain(HTTPConnection):
        def _new_conn(self) -> socket.socket:
            return _connect(self, allowed)

    class Secure(HTTPSConnection):
        def _new_conn(self) -> socket.socket:
            return _connect(self, allowed)

    class PlainPool(HTTPConnectionPool):
        ConnectionCls = Plain

    class SecurePool(HTTPSConnectionPool):
        ConnectionCls = Secure

    pools = PoolManager(**options)
    pools.pool_classes_by_scheme = {"http": PlainPool, "https": SecurePool}
    return pools


def _connect(connection: HTTPConnection, allowed: Sequence[Network]) -> socket.socket:
    """The name is resolved once and the socket goes to the very address that was judged, so no later answer counts."""
    host = connection.host.strip("[]")
    try:
        found = socket.getaddrinfo(host, connection.port, type=socket.SOCK_STREAM)
    except (socket.gaierror, UnicodeError) as error:
        raise FetchError(f"cannot find the host {host}: {error}") from error
    address = found[0][4][0]
    failure: Exception = FetchError(f"{host} is at the private address {address}. Allow it with --allow {address}")
    for family, kind, protocol, _, place in found:
        if is_permitted(str(place[0]), allowed):
            link = None
            try:
                link = socket.socket(family, kind, protocol)
                link.settimeout(connection.timeout)
                link.connect(place)
                return link
            except OSError as error:
                failure = error
                if link:
                    link.close()
    raise failure
