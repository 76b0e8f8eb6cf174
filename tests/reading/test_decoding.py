import unicodedata

import pytest

from kbc.errors import ParseError
from kbc.reading import decode

TEXT = "The “Péclet” number – at 5 µm and 20 °C\nis small.\n"


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"])
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_encodings_and_line_ends_give_one_text(encoding, line_end):
    assert decode(TEXT.replace("\n", line_end).encode(encoding)) == TEXT


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ('<meta charset="iso-8859-1">' + TEXT, "utf-8"),
        ('<meta charset="iso-8859-1">' + TEXT, "cp1252"),
        ('<meta charset="utf-8">' + TEXT, "cp1252"),
        ('<meta charset="base64">' + TEXT, "cp1252"),
        ('<?xml version="1.0" encoding="UTF-16"?>' + TEXT, "cp1252"),
        ('<?xml version="1.0" encoding="windows-1253"?>the rate α', "cp1253"),
        ("\\usepackage[latin2]{inputenc} Łódź", "iso8859-2"),
        ("Плотность воды зависит от температуры и давления, а также от солёности.", "cp1251"),
    ],
)
def test_declarations_right_wrong_or_missing(text, encoding):
    assert decode(text.encode(encoding)) == text


def test_a_stray_byte_does_not_spoil_utf8():
    assert decode("α β ".encode() + b"\xb0") == "α β °"


def test_text_is_composed():
    assert decode(unicodedata.normalize("NFD", TEXT).encode()) == TEXT


@pytest.mark.parametrize(
    ("data", "cause"),
    [(b"", "empty"), (b"\xef\xbb\xbf \n", "empty"), (bytes(range(256)), "binary"), (bytes(99), "binary")],
)
def test_what_is_not_text_is_refused(data, cause):
    with pytest.raises(ParseError, match=cause):
        decode(data)
