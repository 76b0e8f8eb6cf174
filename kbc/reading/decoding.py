"""The one place where bytes become text."""

import codecs
import re
import unicodedata
from pathlib import Path

from kbc.errors import ParseError

_HEAD_BYTES = 8192
_MOST_CONTROL_SHARE = 0.02
"""Text has the odd stray control character; in compressed or random bytes a tenth are such."""
_LEAST_ZERO_SHARE = 0.3
"""In UTF-16, the share of characters that have a zero byte: every ASCII one does."""
_MOST_RUN_SHARE = 0.5
"""Western text has its accented letters one at a time; other alphabets, misread as Western, have them in runs."""

# UTF-32 comes first because its little-endian mark starts with that of UTF-16.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_HALF_WIDTH_KANA = re.compile("[\uff61-\uff9f]{2}")
_GUESSES = ["cp1251", "cp1253", "cp1255", "cp1256", "cp874", "koi8_r", "cp932", "euc_jp", "gb18030", "cp949", "big5"]
_DECLARATION = re.compile(
    rb"""<\?xml[^>]*?encoding\s*=\s*["']([\w.:-]+)|<meta[^>]*?charset\s*=\s*["']?([\w.:-]+)"""
    rb"|^[^%\n]*?\\usepackage\s*\[(\w+)\]\s*\{inputenc\}",
    re.IGNORECASE | re.MULTILINE,
)
_INPUTENC_NAMES = {"ansinew": "cp1252", "applemac": "mac_roman", "latin9": "iso8859_15"}
_CONTROL = re.compile("[\x00-\x08\x0e-\x1a\x1c-\x1f]")
_STRAY_BYTE = re.compile("[\udc80-\udcff]")
_DECODED = re.compile("[^\x00-\x7f\udc80-\udcff]")


def read_text(path: Path) -> str:
    """The text of a file, as `decode` gives it."""
    try:
        return decode(path.read_bytes())
    except OSError as error:
        raise ParseError(f"cannot be read: {error.strerror or error}") from error


def decode(data: bytes) -> str:
    r"""Text in NFC with `\n` line ends, however it was saved. Raises ParseError for empty and binary data.

    >>> decode("5 µm\r\n".encode("cp1252"))
    '5 µm\n'
    """
    wide = _wide_encoding(data)
    text = data.decode(wide, "replace") if wide else _decode_narrow(data.removeprefix(codecs.BOM_UTF8))
    text = text.lstrip("\ufeff").removesuffix("\x1a")  # DOS ends a file with Ctrl-Z.
    if not text.strip():
        raise ParseError("the file is empty")
    if _is_binary(text[:_HEAD_BYTES]):
        raise ParseError("the file holds binary data, not text")
    return unicodedata.normalize("NFC", text.replace("\r\n", "\n").replace("\r", "\n"))


def _is_binary(head: str) -> bool:
    return len(_CONTROL.findall(head)) > max(1, _MOST_CONTROL_SHARE * len(head))


def _wide_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS.items():
        if data.startswith(mark):
            return encoding
    head = data[:_HEAD_BYTES]
    even, odd = head[::2].count(0), head[1::2].count(0)
    if max(even, odd) > max(_LEAST_ZERO_SHARE * len(head) / 2, 10 * min(even, odd), 1):
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _decode_narrow(data: bytes) -> str:
    """Other encodings are hardly ever valid UTF-8 by chance, so valid UTF-8 overrules any declaration."""
    text = data.decode("utf-8", "surrogateescape")
    strays = len(_STRAY_BYTE.findall(text))
    if not strays or len(_DECODED.findall(text)) >= strays or _is_binary(text[:_HEAD_BYTES]):
        return _STRAY_BYTE.sub(lambda stray: bytes([ord(stray[0]) & 0xFF]).decode("cp1252", "replace"), text)
    return data.decode(_declared_encoding(data) or _guessed_encoding(data), "replace")


def _declared_encoding(data: bytes) -> str | None:
    """The legacy encoding that the data declares, unless its bytes show that to be wrong."""
    declaration = _DECLARATION.search(data[:_HEAD_BYTES])
    if not declaration:
        return None
    name = b"".join(declaration.groups(b"")).decode().lower()
    try:
        encoding = codecs.lookup(_INPUTENC_NAMES.get(name, name)).name
        data.decode(encoding)
    except (LookupError, UnicodeError):
        return None
    if encoding.startswith("utf"):
        return None
    return "cp1252" if encoding == "iso8859-1" else encoding  # As in browsers.


def _guessed_encoding(data: bytes) -> str:
    runs = [len(run) for run in re.findall(rb"[\x80-\xff]+", data)]
    if sum(length for length in runs if length > 2) <= _MOST_RUN_SHARE * sum(runs):
        return "cp1252"
    from charset_normalizer import from_bytes  # Slow to import, and seldom needed.

    matches = from_bytes(data, cp_isolation=_GUESSES, preemptive_behaviour=False)
    # Any short Chinese text passes for half-width katakana, which real text seldom has.
    best = min(matches, key=lambda match: _HALF_WIDTH_KANA.search(str(match)) is not None, default=None)
    return best.encoding if best else "cp1252"
