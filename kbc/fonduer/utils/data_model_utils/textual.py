"""Helpers over the words of sentences."""

from collections.abc import Iterator

from kbc.fonduer.utils.data_model_utils.utils import Mentions, Subject, _to_span, _to_spans, all_like_first, ngrams_of
from kbc.fonduer.utils.utils import tokens_to_ngrams

_SENTENCE_WINDOW_WORDS = 100


def same_sentence(c: Mentions) -> bool:
    return all_like_first(c, lambda a, b: a.sentence is b.sentence)


def get_left_ngrams(
    mention: Subject, window: int = 3, attrib: str = "words", n_min: int = 1, n_max: int = 1, lower: bool = True
) -> Iterator[str]:
    span = _to_span(mention)
    end = span.get_word_start_index()
    return tokens_to_ngrams(getattr(span.sentence, attrib)[max(0, end - window) : end], n_min, n_max, lower=lower)


def get_right_ngrams(
    mention: Subject, window: int = 3, attrib: str = "words", n_min: int = 1, n_max: int = 1, lower: bool = True
) -> Iterator[str]:
    span = _to_span(mention, -1)
    start = span.get_word_end_index() + 1
    return tokens_to_ngrams(getattr(span.sentence, attrib)[start : start + window], n_min, n_max, lower=lower)


def get_between_ngrams(
    c: Mentions, attrib: str = "words", n_min: int = 1, n_max: int = 1, lower: bool = True
) -> Iterator[str]:
    if len(c) != 2 or not same_sentence(c):
        raise ValueError("Only two mentions in the same sentence have words between them.")
    first, second = sorted(_to_spans(c), key=lambda span: span.char_start)
    window = second.get_word_start_index() - first.get_word_end_index() - 1
    yield from get_right_ngrams(first, max(window, 0), attrib, n_min, n_max, lower)


def get_sentence_ngrams(
    mention: Subject, attrib: str = "words", n_min: int = 1, n_max: int = 1, lower: bool = True
) -> Iterator[str]:
    """Those of the sentence, without the mention's own words."""
    for span in _to_spans(mention):
        yield from get_left_ngrams(span, _SENTENCE_WINDOW_WORDS, attrib, n_min, n_max, lower)
        yield from get_right_ngrams(span, _SENTENCE_WINDOW_WORDS, attrib, n_min, n_max, lower)


def get_neighbor_sentence_ngrams(
    mention: Subject, d: int = 1, attrib: str = "words", n_min: int = 1, n_max: int = 1, lower: bool = True
) -> Iterator[str]:
    for span in _to_spans(mention):
        own = span.sentence
        near = own.document.sentences[max(0, own.position - d) : own.position + d + 1]
        yield from ngrams_of((other for other in near if other is not own), attrib, n_min, n_max, lower)
