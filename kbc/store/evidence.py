"""Finding again, in a stored document, the words that a decision rested on."""

from functools import cached_property
from typing import Any, NamedTuple

from sqlalchemy import Connection, text

# Of 100. Another parser changes hyphens, spaces and the spelling of formulas, but few of the words.
SAME_SENTENCE = 85

_SENTENCES = text("""
    SELECT position, sentence_id, region, page, text FROM sentences WHERE document = :document ORDER BY position
""")
_EQUATIONS = text("""
    SELECT r.position AS region, r.label, r.page, r.box, f.position AS formula, f.latex, shown.latex AS shown
    FROM store.regions r
    LEFT JOIN store.standings s ON (s.document_id, s.region_position) = (r.document_id, r.position)
    JOIN store.formulas f
        ON (f.document_id, f.position) = (r.document_id, coalesce(s.read_position, r.formula_position))
    JOIN store.formulas shown ON (shown.document_id, shown.position) = (r.document_id, r.formula_position)
    WHERE r.document_id = :document AND r.type = 'equation' ORDER BY r.position
""")


class Place(NamedTuple):
    """A stored sentence."""

    position: int
    id: int
    region: int
    page: int | None
    text: str


class Evidence:
    """A stored document's sentences and equations, read when first needed."""

    def __init__(self, connection: Connection, document_id: int) -> None:
        self.connection, self.document_id = connection, document_id

    @cached_property
    def sentences(self) -> list[Place]:
        return [Place(*row) for row in self.connection.execute(_SENTENCES, {"document": self.document_id})]

    @cached_property
    def equations(self) -> list[Any]:
        """`latex` and `formula` are the parser's reading; `shown` is the LaTeX after any correction."""
        return list(self.connection.execute(_EQUATIONS, {"document": self.document_id}))

    def find(self, sentence: str | None) -> Place | None:
        """The sentence that reads the same, or nearly."""
        from rapidfuzz import fuzz, process

        if not sentence:
            return None
        texts = [place.text for place in self.sentences]
        found = process.extractOne(sentence, texts, scorer=fuzz.ratio, score_cutoff=SAME_SENTENCE)
        return self.sentences[found[2]] if found else None

    def holds(self, words: str) -> bool:
        return self.find(words) is not None or any(equation.latex == words for equation in self.equations)
