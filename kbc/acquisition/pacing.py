"""When each host may next be asked."""

import json
import time
from collections.abc import Mapping
from datetime import UTC, datetime
from email.utils import parsedate_to_datetime
from pathlib import Path

from kbc.acquisition.errors import PostponedError
from kbc.files import replacing

_RATES = {"": 1.0, "arxiv.org": 1 / 3}
"""Requests a second. arXiv asks for three seconds between requests."""
_LONGEST_PAUSE_SECONDS = 7 * 24 * 3600


class Pacer:
    def __init__(self, rates: Mapping[str, float], patience_seconds: float, memory: Path) -> None:
        """`memory` is a file that keeps the pauses that hosts asked for, so that the next run honours them too."""
        self._rates = _RATES | dict(rates)
        self._patience_seconds = patience_seconds
        self._memory = memory
        self._next: dict[str, float] = {}
        try:
            self._paused = {host: float(until) for host, until in json.loads(memory.read_bytes()).items()}
        except (OSError, ValueError, TypeError, AttributeError):
            self._paused = {}

    def wait_for(self, host: str) -> None:
        until = self._paused.get(host, 0)
        if until - time.time() > self._patience_seconds:
            raise PostponedError(f"{host} asks for a pause until {datetime.fromtimestamp(until):%Y-%m-%d %H:%M}")
        named = max((name for name in self._rates if not name or f".{host}".endswith(f".{name}")), key=len)
        group = named or host
        time.sleep(max(0, until - time.time(), self._next.get(group, 0) - time.monotonic()))
        self._next[group] = time.monotonic() + 1 / self._rates[named]

    def pause(self, host: str, seconds: float) -> None:
        now = time.time()
        self._paused = {name: until for name, until in self._paused.items() if until > now}
        self._paused[host] = now + min(seconds, _LONGEST_PAUSE_SECONDS)
        with replacing(self._memory) as draft:
            draft.write_text(json.dumps(self._paused))


def retry_after(header: str | None, now: datetime | None = None) -> float | None:
    """The seconds that a Retry-After asks for, as a number or as a date; None if it is neither."""
    if header and header.strip().isascii() and header.strip().isdigit():
        return float(header)
    try:
        date = parsedate_to_datetime(header or "")
    except (ValueError, OverflowError):
        return None
    return max(0, (date.replace(tzinfo=date.tzinfo or UTC) - (now or datetime.now(UTC))).total_seconds())
