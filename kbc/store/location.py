"""Where a knowledge base is: a folder or a URL."""

import os
import re
from pathlib import Path

from sqlalchemy import URL, make_url
from sqlalchemy.exc import ArgumentError

from kbc.errors import KbcError

_SCHEME = re.compile(r"([A-Za-z][\w.-]*)(?:\+\w+)?://")
_SECRET_OPTIONS = ("password", "sslpassword", "oauth_client_secret", "scram_client_key", "scram_server_key")
_MALFORMED = (
    "The database URL is not of the form postgresql://USER:PASSWORD@HOST:PORT/NAME. In a password, write @ as %40."
)


def locate(location: str | os.PathLike[str] | None) -> Path | URL:
    """An absolute folder or a URL; by default `$KBC_DB`, or else `./kb`."""
    text = os.fspath(location or os.environ.get("KBC_DB") or "kb")
    scheme = _SCHEME.match(text.strip())
    if not scheme:
        return Path(text).expanduser().resolve()
    if scheme[1].lower() not in ("postgresql", "postgres"):
        raise KbcError(f"Cannot use a {scheme[1]}:// URL. A knowledge base is a folder or a postgresql:// URL.")
    return parse_url(text.strip())


def parse_url(text: str) -> URL:
    try:
        url = make_url(text)
    except (ArgumentError, ValueError):
        # The original error may quote the password.
        raise KbcError(_MALFORMED) from None
    if "@" in f"{url.host}{url.database}":
        raise KbcError(_MALFORMED)
    return url.set(drivername="postgresql+psycopg2")


def display(location: Path | URL) -> str:
    """The location as it may be shown: without a password."""
    if isinstance(location, Path):
        return str(location)
    url = location.difference_update_query(_SECRET_OPTIONS).set(drivername="postgresql")
    return url.render_as_string(hide_password=True)
