"""Matchers. One with a child matches only what the child matches too."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import Any, ClassVar

from kbc.fonduer.candidates.contexts import TemporaryContext, TemporaryFigureMention, TemporarySpanMention

_REQUIRED = object()


class _Matcher:
    _defaults: ClassVar[dict[str, Any]] = {}
    _takes: ClassVar[type] = TemporaryContext

    def __init__(self, *children: "_Matcher", **opts: Any) -> None:
        self.children, self.opts = children, opts
        vars(self).update({"longest_match_only": True} | self._defaults)
        vars(self).update({name: value for name, value in opts.items() if name in vars(self)})
        if missing := [name for name, value in vars(self).items() if value is _REQUIRED]:
            raise TypeError(f"{type(self).__name__} needs the option {missing[0]}.")
        self.init()
        if unknown := opts.keys() - vars(self).keys():
            raise TypeError(f"{type(self).__name__} has no option {min(unknown)}.")

    def __getattr__(self, name: str) -> Any:
        """The options are attributes."""
        raise AttributeError(f"{type(self).__name__!r} object has no attribute {name!r}")

    def init(self) -> None:
        """A subclass reads its `opts` here."""

    def _f(self, m: Any) -> bool:
        return True

    def f(self, m: Any) -> bool:
        if not isinstance(m, self._takes):
            raise ValueError(f"{type(self).__name__} takes only a {self._takes.__name__}.")
        return bool(self._f(m)) and all(child.f(m) for child in self.children)

    def apply(self, mentions: Iterable[Any]) -> Iterator[Any]:
        """With `longest_match_only`, what lies inside an earlier match is dropped; spaces give the longest first."""
        matched: dict[object, list[Any]] = defaultdict(list)
        for m in filter(self.f, mentions):
            if self.longest_match_only:
                earlier = matched[getattr(m, "sentence", m)]
                if any(m in other for other in earlier):
                    continue
                earlier.append(m)
            yield m


class DoNothingMatcher(_Matcher):
    pass


class Union(_Matcher):
    def f(self, m: Any) -> bool:
        return any(child.f(m) for child in self.children)


class Intersect(_Matcher):
    pass


class Inverse(_Matcher):
    def init(self) -> None:
        if len(self.children) != 1:
            raise ValueError("Inverse takes one matcher.")

    def f(self, m: Any) -> bool:
        return not self.children[0].f(m)


class Concat(_Matcher):
    """Matches a span that is a match of the first child followed by one of the second."""

    _defaults: ClassVar = {
        "permutations": False,
        "left_required": True,
        "right_required": True,
        "ignore_sep": True,
        "sep": " ",
    }

    def init(self) -> None:
        if len(self.children) != 2:
            raise ValueError("Concat takes two matchers.")

    def f(self, m: TemporarySpanMention) -> bool:
        left, right = self.children
        if (not self.left_required and right.f(m)) or (not self.right_required and left.f(m)):
            return True
        for offset in m.sentence.char_offsets[m.get_word_start_index() + 1 : m.get_word_end_index() + 1]:
            cut = offset - m.char_start
            if self.ignore_sep or m.get_span()[cut - 1] == self.sep:
                first, second = m[: cut - len(self.sep)], m[cut:]
                if (left.f(first) and right.f(second)) or (self.permutations and right.f(first) and left.f(second)):
                    return True
        return False


class DictionaryMatch(_Matcher):
    _defaults: ClassVar = {"d": _REQUIRED, "ignore_case": True, "attrib": "words", "inverse": False, "stemmer": None}
    _takes = TemporarySpanMention

    def init(self) -> None:
        self.d = frozenset(map(self._spelt, self.opts["d"]))

    def _spelt(self, text: str) -> str:
        text = text.lower() if self.ignore_case else text
        return self.stemmer.stem(text) if self.stemmer else text

    def _f(self, m: TemporarySpanMention) -> bool:
        return (self._spelt(m.get_attrib_span(self.attrib)) in self.d) != self.inverse


class LambdaFunctionMatcher(_Matcher):
    _defaults: ClassVar = {"func": _REQUIRED, "attrib": "words", "longest_match_only": False}
    _takes: ClassVar[type] = TemporarySpanMention

    def _f(self, m: Any) -> bool:
        return self.func(m)


class LambdaFunctionFigureMatcher(LambdaFunctionMatcher):
    _takes = TemporaryFigureMention


class _RegexMatch(_Matcher):
    _defaults: ClassVar = {
        "rgx": _REQUIRED,
        "ignore_case": True,
        "attrib": "words",
        "sep": "",
        "search": False,
        "full_match": True,
    }
    _takes = TemporarySpanMention

    def init(self) -> None:
        # Python takes flags only at the very start of a pattern.
        flags, pattern = re.fullmatch(r"((?:\(\?[a-z]+\))*)(.*)", self.rgx, re.DOTALL).groups()  # type: ignore[union-attr]
        anchored = f"{flags}(?:{pattern})$" if self.full_match and not pattern.endswith("$") else self.rgx
        self.r = re.compile(anchored, re.IGNORECASE if self.ignore_case else 0)


class RegexMatchSpan(_RegexMatch):
    def _f(self, m: TemporarySpanMention) -> bool:
        return bool((self.r.search if self.search else self.r.match)(m.get_attrib_span(self.attrib, self.sep)))


class RegexMatchEach(_RegexMatch):
    def _f(self, m: TemporarySpanMention) -> bool:
        tokens = m.get_attrib_tokens(self.attrib)
        return bool(tokens) and all(map(self.r.match, tokens))


class _EntityMatcher(RegexMatchEach):
    _types: ClassVar[str]

    def __init__(self, *children: _Matcher, **kwargs: Any) -> None:
        super().__init__(*children, **(kwargs | {"attrib": "ner_tags", "rgx": self._types}))


class PersonMatcher(_EntityMatcher):
    _types = "PERSON"


class LocationMatcher(_EntityMatcher):
    _types = "GPE|LOC"


class OrganizationMatcher(_EntityMatcher):
    _types = "NORG|ORG"


class DateMatcher(_EntityMatcher):
    _types = "DATE"


class NumberMatcher(_EntityMatcher):
    _types = "CARDINAL|QUANTITY"


class MiscMatcher(_EntityMatcher):
    _types = "MISC"
