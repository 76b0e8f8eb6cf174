"""The papers whose prose is typeset, and the parts that they play."""

import json
import re
from collections import defaultdict
from pathlib import Path

SHARES = ("lexicon", "train", "lexicon", "test", "train")
"""Papers take these parts in turn, so that none of the words of a training or test paper are known from it."""
_GREEK = dict(
    zip(
        "alpha beta gamma delta epsilon theta lambda mu pi rho sigma tau phi omega Delta Omega times pm leq".split(),  # noqa: SIM905
        "αβγδεθλμπρστφωΔΩ×±≤",
        strict=True,
    )
)


def papers(path: Path, part: str) -> dict[str, list[str]]:
    """The words of each paper in a file of paragraphs, each a JSON line with `doc` and `text` in LaTeX."""
    words: dict[str, list[str]] = defaultdict(list)
    for line in path.read_text(encoding="utf-8").split("\n"):
        if line:
            paragraph = json.loads(line)
            words[paragraph["doc"]] += _plain(paragraph["text"]).split()
    return {name: words[name] for place, name in enumerate(sorted(words)) if SHARES[place % len(SHARES)] == part}


def _plain(latex: str) -> str:
    text = re.sub(r"\\begin\s*\{(\w+\*?)\s*\}.*?\\end\s*\{\1\s*\}|\$\$.*?\$\$|\\\[.*?\\\]", " ", latex, flags=re.DOTALL)
    text = re.sub(r"\$([^$]*)\$", lambda found: _formula(found[1]), text)
    text = re.sub(r"\\cite\w*\s*(\[[^\]]*\]\s*)*\{[^}]*\}", lambda found: f"[{len(found[0]) % 60 + 1}]", text)
    text = re.sub(r"\\\w*ref\s*\{[^}]*\}", lambda found: f"{len(found[0]) % 7 + 1}.{len(found[0]) % 5}", text)
    text = re.sub(r"\\label\s*\{[^}]*\}|\\[A-Za-z]+|[{}~\\]", " ", text)
    text = " ".join(
        word for word in text.split() if re.fullmatch(r"[!-~Α-ω×±≤]{1,24}", word) and not set(word) & set("$_^&`#")
    )
    return re.sub(r" ([.,;:?!)\]%]|'s\b)", r"\1", re.sub(r"([(\[]) ", r"\1", text)).replace(" - ", "-")


def _formula(latex: str) -> str:
    """Only what can be set on one line with a text font."""
    text = re.sub(r"\\([A-Za-z]+)", lambda found: _GREEK.get(found[1], "\\"), latex).replace(" ", "")
    return "" if re.search(r"[\\_^{}]", text) or len(text) > 12 else re.sub("([=<>≤])", r" \1 ", text)
