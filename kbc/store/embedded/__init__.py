"""The embedded PostgreSQL server. Nothing outside this package knows where its programs come from."""

from kbc.store.embedded.lease import Lease, stop

__all__ = ["Lease", "stop"]
