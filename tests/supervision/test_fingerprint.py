import sys

import pytest

from kbc import labeling_function

CELL = """
import functools, re
from decimal import Decimal
import pandas as pd
WORDS = {"is", "are"}
PATTERN = re.compile("a+")
LIMIT = Decimal("1.5")
TABLE = pd.DataFrame({"name": ["clay"]})
document = "one"

@functools.cache
def helper(word):
    return word in WORDS or helper(word[1:])

class Near:
    def test(self, c):
        return c < 7

def make(most):
    def rule(c, least=2):
        return any(helper(w) for w in c.document) and PATTERN.match(c) and Near().test(c) and (most, LIMIT, TABLE)
    return rule

rule = make(30)
"""


def fingerprint_of(cell):
    """As in a notebook: the code has no file."""
    namespace = {"__name__": "__main__"}
    exec(cell, namespace)
    return labeling_function(namespace["rule"]).fingerprint


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("any(", "all("),
        ("word[1:]", "word[2:]"),
        ('"are"', '"was"'),
        ("a+", "a*"),
        ("1.5", "2.5"),
        ("clay", "sand"),
        ("c < 7", "c < 8"),
        ("least=2", "least=3"),
        ("make(30)", "make(31)"),
    ],
)
def test_an_edit_to_a_function_or_to_what_it_uses_is_seen(old, new):
    assert fingerprint_of(CELL.replace(old, new)) != fingerprint_of(CELL)


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("def make", "# A comment.\n\ndef make"),
        ('"is", "are"', '"are", "is"'),
        ('document = "one"', 'document = "a variable that is only named like an attribute"'),
    ],
)
def test_an_edit_that_cannot_change_a_vote_is_not(old, new):
    assert fingerprint_of(CELL.replace(old, new)) == fingerprint_of(CELL)


@pytest.mark.parametrize(
    "cell",
    [
        "import my_lists.soil\ndef rule(c):\n    return c in my_lists.soil.WORDS",
        "def rule(c):\n    from my_lists.soil import WORDS\n    return c in WORDS",
    ],
)
def test_a_word_list_in_a_module_of_the_users_own_is_seen(cell, tmp_path, monkeypatch, request):
    (tmp_path / "my_lists").mkdir()
    (tmp_path / "my_lists" / "__init__.py").touch()
    (tmp_path / "my_lists" / "soil.py").write_text("WORDS = ['clay']")
    monkeypatch.syspath_prepend(tmp_path)
    request.addfinalizer(lambda: [sys.modules.pop(name) for name in ("my_lists", "my_lists.soil")])
    before = fingerprint_of(cell)
    assert fingerprint_of(cell) == before
    sys.modules["my_lists.soil"].WORDS.append("sand")
    assert fingerprint_of(cell) != before
