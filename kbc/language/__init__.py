"""Text to sentences and tokens, and their grammar where a relation asks for it."""

from kbc.language.grammar import annotate
from kbc.language.phrases import Phrase, noun_phrases
from kbc.language.sentences import split

__all__ = ["Phrase", "annotate", "noun_phrases", "split"]
