"""What the helpers have in common. Each takes a candidate, a mention or a span."""

from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from typing import Any

from kbc.fonduer.candidates.contexts import TemporarySpanMention as Span
from kbc.fonduer.candidates.models import Candidate, Mention
from kbc.fonduer.utils.utils import tokens_to_ngrams

Subject = Candidate | Mention | Span
Mentions = Candidate | Sequence[Mention]


def overlap(a: Iterable[Hashable], b: Iterable[Hashable]) -> bool:
    return not set(a).isdisjoint(b)


def is_superset(a: Iterable[Hashable], b: Iterable[Hashable]) -> bool:
    return set(a).issuperset(b)


def get_matches(
    lf: Callable[[Candidate], object], candidate_set: Iterable[Candidate], match_values: Sequence[int] = (1, -1)
) -> list[Candidate]:
    return [candidate for candidate in candidate_set if lf(candidate) in match_values]


def _to_spans(subject: Subject | Mentions) -> list[Span]:
    parts = subject if isinstance(subject, Candidate | tuple | list) else [subject]
    spans = [part.context if isinstance(part, Mention) else part for part in parts]
    if not all(isinstance(span, Span) for span in spans):
        raise ValueError(f"This helper needs spans of text, not {subject!r}.")
    return spans  # type: ignore[return-value]


def _to_span(subject: Subject, idx: int = 0) -> Span:
    return _to_spans(subject[idx] if isinstance(subject, Candidate) else subject)[0]


def all_like_first(c: Mentions, alike: Callable[[Span, Span], object]) -> bool:
    spans = _to_spans(c)
    return all(alike(span, spans[0]) for span in spans)


def for_each_span(subject: Subject, find: Callable[..., Iterable[Any]], *options: Hashable) -> Iterator[Any]:
    """What `find(span, *options)` gives for each span, worked out once."""
    for span in _to_spans(subject):
        if (key := (find, options)) not in span.memo:
            span.memo[key] = tuple(find(span, *options))
        yield from span.memo[key]


def ngrams_of(sentences: Iterable[Any], attrib: str, n_min: int, n_max: int, lower: bool) -> Iterator[str]:
    for sentence in sentences:
        yield from tokens_to_ngrams(getattr(sentence, attrib), n_min, n_max, lower=lower)
