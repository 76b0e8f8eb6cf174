"""The examples in docstrings are true."""

import doctest
from importlib import import_module
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
MODULES = [
    "kbc." + ".".join(file.relative_to(ROOT).with_suffix("").parts).removeprefix("kbc.")
    for folder in ("kbc", "parsers", "labeling_functions")
    for file in sorted((ROOT / folder).rglob("*.py"))
    if ">>> " in file.read_text(encoding="utf-8")
]


@pytest.mark.parametrize("name", MODULES)
def test_examples_give_what_they_show(name):
    failed, tried = doctest.testmod(import_module(name.removesuffix(".__init__")))
    assert tried and not failed
