"""Word lists, written as running text."""


def words(text: str) -> frozenset[str]:
    """The set of the words in a text.

    >>> sorted(words("rate ratio rate"))
    ['rate', 'ratio']
    """
    return frozenset(text.split())
