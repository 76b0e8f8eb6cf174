"""From what a user types to symbols and a tsquery."""

import re
import unicodedata
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace

from sqlalchemy import Connection, text

from kbc.errors import KbcError
from kbc.store.copy import storable

MAX_CHARACTERS = 500
WORD = re.compile(r"[^\W_]+(?:[\u0300-\u036f]+[^\W_]*|(?<=\d)\.\d+)*")

# Between dollars; or a word with a backslash or a script; or one Greek letter, alone or with digits.
_SYMBOL = re.compile(r'\$+([^$]+)\$+|(?<!\S)([^\s"$]*[\\_^][^\s"$]*|[\u0370-\u03ff][\d\u2080-\u2089]*)(?!\S)')
_INNER_HYPHEN = re.compile(r"(?<=\S)-")
_LEXEME = re.compile(r"'((?:[^']|'')+)'")
_PARSE = text("""
    SELECT q::text, querytree(q) FROM websearch_to_tsquery('english', replace(store.plain(:words), chr(1), '-')) q
""")
_STEMS = text("SELECT word, tsvector_to_array(store.lexemes(word)) AS lexemes FROM unnest(CAST(:words AS text[])) word")


@dataclass(frozen=True, slots=True)
class Query:
    symbols: tuple[str, ...]
    """In canonical LaTeX."""
    tsquery: str
    """Empty for a query of symbols alone."""
    terms: Mapping[str, Sequence[str]]
    """Each lexeme that is asked for, with those that may stand in for it."""

    @property
    def lexemes(self) -> set[str]:
        return {*self.terms, *(other for others in self.terms.values() for other in others)}

    @property
    def mentioned(self) -> list[str]:
        """All its lexemes, the excluded ones too."""
        return _lexemes(self.tsquery)

    @property
    def is_one_phrase(self) -> bool:
        return "<" in self.tsquery and "&" not in self.tsquery and "|" not in self.tsquery

    def widened(self, others: Mapping[str, Sequence[str]]) -> "Query":
        def either(match: re.Match[str]) -> str:
            lexeme = _unquoted(match[1])
            return f"({any_of([lexeme, *others.get(lexeme, ())])})"

        terms = {term: others.get(term, ()) for term in self.terms}
        return replace(self, tsquery=_LEXEME.sub(either, self.tsquery), terms=terms)


def parse(connection: Connection, query: str) -> Query:
    query = storable(query).strip().translate({0x201C: '"', 0x201D: '"'})
    if not query:
        raise KbcError("The query is empty.")
    if len(query) > MAX_CHARACTERS:
        raise KbcError(f"The query has {len(query):,} characters, and the limit is {MAX_CHARACTERS}.")
    symbols = _canonical(match[1] or match[2] for match in _SYMBOL.finditer(query))
    # A hyphen that starts a word excludes it, and must get past store.plain. An underscore makes a phrase.
    words = _INNER_HYPHEN.sub("_", _SYMBOL.sub(" ", query)).replace("-", "\x01")
    tsquery, wanted = connection.execute(_PARSE, {"words": words}).one()
    terms = dict.fromkeys(_lexemes(wanted), ())
    if not terms and (tsquery or not symbols):
        raise KbcError(
            "The query has nothing to look for: words such as 'the' are ignored, and a word after - only excludes. "
            "Write a symbol between dollar signs, as in $a$."
        )
    return Query(symbols, tsquery, terms)


def stems(connection: Connection, words: Iterable[str]) -> dict[str, list[str]]:
    """The lexemes under which each word is indexed; none for a stop word."""
    return {row.word: row.lexemes for row in connection.execute(_STEMS, {"words": list(dict.fromkeys(words))})}


def any_of(lexemes: Iterable[str]) -> str:
    return " | ".join("'" + lexeme.replace("\\", "\\\\").replace("'", "''") + "'" for lexeme in lexemes)


def folded(word: str) -> str:
    """A word in lower case and without accents."""
    return "".join(c for c in unicodedata.normalize("NFKD", word) if not unicodedata.combining(c)).lower()


def _lexemes(tsquery: str) -> list[str]:
    return [_unquoted(quoted) for quoted in _LEXEME.findall(tsquery)]


def _unquoted(quoted: str) -> str:
    return quoted.replace("''", "'").replace("\\\\", "\\")


def _canonical(spellings: Iterable[str]) -> tuple[str, ...]:
    """A formula, such as `m c^2`, stands for all of its symbols."""
    found: list[str] = []
    for latex in spellings:
        from kbc.document import Formula
        from kbc.math import analyse_formulas, canonical

        formula = Formula(latex)
        analyse_formulas([formula])
        # Only a paper can tell whether ET_0 is one name, so letters that touch are taken as one.
        is_name = re.fullmatch(r"[A-Za-z]+(?:_(?:\w+|\{[^{}]*\}))?", latex.strip())
        if is_name:
            found.append(canonical(re.sub(r"_(\w+)$", r"_{\1}", latex.strip())))
        else:
            found += [symbol.latex for symbol in formula.symbols] or [canonical(latex)]
    return tuple(dict.fromkeys(found))
