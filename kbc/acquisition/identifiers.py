"""DOIs, arXiv ids and URLs, in one spelling each."""

import re
from pathlib import Path
from urllib.parse import unquote, urldefrag, urlsplit

from kbc.errors import KbcError, ParseError
from kbc.reading.decoding import decode

_LONGEST_BYTES = 2000
_DOI = re.compile(
    r"(?:doi:?\s*|(?P<link>(?:https?://)?(?:dx\.|www\.)?doi\.org/))?(?P<id>10\.\d{4,9}(?:/|%2f)\S+)", re.I
)
_ARXIV = re.compile(
    r"(?:arxiv:?\s*|10\.48550/arxiv\.|(?:https?://)?(?:www\.|export\.)?arxiv\.org/(?:abs|pdf)/)?"
    r"(?P<id>(?:\d\d(?:0[1-9]|1[0-2])\.\d{4,5}|[a-z-]+(?:\.[a-z]{2})?/\d{7})(?:v\d+)?)(?:\.pdf|/)?",
    re.IGNORECASE,
)
_HEADERS = {"doi", "dois", "arxiv", "url", "urls", "id", "identifier"}
_INVISIBLE = dict.fromkeys(map(ord, "\u200b\u200e\u200f\ufeff\u00ad\x1a"))


def identify(given: str) -> str:
    """The spelling under which a work is stored.

    >>> [identify(text) for text in ("https://doi.org/10.1000/AB%3C1", "arxiv.org/pdf/2101.00001v2.pdf")]
    ['doi:10.1000/ab<1', 'arxiv:2101.00001v2']
    """
    text = given.translate(_INVISIBLE).strip()
    if doi := _DOI.fullmatch(text):
        text = (unquote(doi["id"]) if doi["link"] else doi["id"]).lower()
    if text.isprintable() and len(text.encode()) <= _LONGEST_BYTES:
        if arxiv := _ARXIV.fullmatch(text):
            # The class in an old id, as in math.GT/0309136, is no part of it.
            return "arxiv:" + re.sub(r"\.[a-z]{2}/", "/", arxiv["id"].lower())
        if doi:
            return f"doi:{text}"
        if re.fullmatch(r"https?://[^\s/]+(/.*)?", text, re.IGNORECASE):
            return _url(text)
    raise KbcError(f'"{given[:200]}" is not a DOI, an arXiv id or an http(s) URL.')


def read_list(path: Path) -> list[str]:
    """The identifiers of a file with one a line, or of a spreadsheet's single column. A # starts a comment line."""
    try:
        lines = decode(path.read_bytes()).splitlines()
    except (OSError, ParseError) as error:
        raise KbcError(f"Cannot read {path}: {getattr(error, 'strerror', None) or error}") from error
    identifiers = []
    for number, line in enumerate(lines, 1):
        cell = line.translate(_INVISIBLE).strip().strip(",;\t ").strip('"').strip()
        if cell and not cell.startswith(("#", "sep=")) and cell.lower() not in _HEADERS:
            try:
                identifiers.append(identify(cell))
            except KbcError as error:
                raise KbcError(f"{path}, line {number}: {error}") from error
    return identifiers


def _url(text: str) -> str:
    try:
        parts = urlsplit(text)
    except ValueError as error:
        raise KbcError(f'"{text}" is not a URL: {error}') from error
    if "@" in parts.netloc:
        raise KbcError(f"The URL for {parts.hostname} has a user name or password. Only open links are fetched.")
    return urldefrag(parts.geturl()).url
