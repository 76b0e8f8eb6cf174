"""N-grams."""

from collections.abc import Iterator, Sequence


def tokens_to_ngrams(
    tokens: Sequence[str], n_min: int = 1, n_max: int = 3, delim: str = " ", lower: bool = False
) -> Iterator[str]:
    for start in range(len(tokens)):
        for end in range(start + max(n_min, 1), min(start + n_max, len(tokens)) + 1):
            ngram = delim.join(tokens[start:end])
            yield ngram.lower() if lower else ngram
