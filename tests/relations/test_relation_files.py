import sys

import pytest

from kbc import KbcError
from kbc.relations.files import load_file

HEAD = "import kbc\nfrom kbc.relations import *\none = Relation.of('one', {'word': Ngrams()})\n"
RULE = "@kbc.labeling_function\ndef rule(c):\n    return 'é' in c.word.value\n"


@pytest.fixture
def load(tmp_path, monkeypatch):
    monkeypatch.setattr(sys, "path", sys.path[:])

    def load(text, encoding="utf-8"):
        (tmp_path / "mine.py").write_bytes(text.encode(encoding))
        return load_file(tmp_path / "mine.py")

    return load


def test_a_single_relation_gets_the_functions_of_its_file_however_that_is_saved(load):
    (plain,), (windows,) = load(HEAD + RULE).relations, load((HEAD + RULE).replace("\n", "\r\n"), "utf-8-sig").relations
    assert [function.name for function in plain.labeling_functions] == ["rule"]
    assert plain.version == windows.version


@pytest.mark.parametrize(
    ("text", "encoding", "message"),
    [
        (
            HEAD + "two = Relation.of('two', {'word': Ngrams()})\n" + RULE,
            "utf-8",
            'none has the labeling function "rule"',
        ),
        (HEAD + "def broken(:\n", "utf-8", r"mine\.py, line 4"),
        (HEAD + "1 / 0\n", "utf-8", r"ZeroDivisionError.*mine\.py, line 4"),
        (HEAD + "raise SystemExit(0)\n", "utf-8", "SystemExit"),
        (HEAD + RULE, "cp1252", "not Python in UTF-8"),
    ],
)
def test_a_mistake_in_a_file_is_named(load, text, encoding, message):
    with pytest.raises(KbcError, match=message):
        load(text, encoding)
