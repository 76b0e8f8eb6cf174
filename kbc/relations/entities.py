"""Named entities, by spaCy."""

import os
from collections.abc import Sequence
from functools import cache, lru_cache
from typing import TYPE_CHECKING

from kbc.language.grammar import DEFAULT_PIPELINE, PIPELINE_VARIABLE, without_torch

if TYPE_CHECKING:
    from spacy.language import Language


@lru_cache(maxsize=1024)
def entity_types(words: tuple[str, ...]) -> Sequence[str]:
    """For each word of a sentence, the type of the entity that it is part of, such as ORG, or an empty string."""
    nlp = _recogniser(os.environ.get(PIPELINE_VARIABLE) or DEFAULT_PIPELINE)
    from spacy.tokens import Doc

    with nlp.memory_zone():
        return [token.ent_type_ for token in nlp(Doc(nlp.vocab, list(words)))]


@cache
def _recogniser(name: str) -> "Language":
    with without_torch():
        import spacy
    return spacy.load(name, exclude=["tagger", "parser", "senter", "attribute_ruler", "lemmatizer"])
