"""A sentence reduced to a pattern, such as `where S is D ,`, that a labeling function can match."""

import re
from collections.abc import Mapping, Sequence
from functools import cache

from kbc.document import Sentence, Span, Token
from kbc.language.grammar import is_script
from kbc.relations.symbols.mentions import SymbolMention
from kbc.words import words

CONTEXT_WORDS = 4

_SILENT = words(
    """a an the its their our just simply also then now here thus therefore usually often hereafter again always exactly
    indeed two three four five both"""
)
_JOINERS = words(", and or & ... … as well")
_PREPOSITIONS = words("of in on at to for like with by from")
_DEFINITION = re.compile(r"=\s*[^\s\d-]")
_PLURAL_VERBS = words("are denote represent")
_SINGULAR_VERBS = words("is denotes represents stands refers corresponds gives describes measures has")


class Reading:
    """A sentence's words as patterns see them, and its lists of symbols."""

    def __init__(self, sentence: Sentence, mentions: Sequence[SymbolMention]) -> None:
        self.sentence = sentence
        self.words = [_pattern_word(token) for token in sentence.tokens]
        for mention in mentions:
            if not mention.is_displayed:
                self.words[mention.span.start : mention.span.end] = ["M"] + [""] * (len(mention.span) - 1)
        self._brackets = _brackets(sentence.tokens)
        self._groups = {id(mention): group for group in self._find_groups(mentions) for mention in group}

    def group(self, mention: SymbolMention) -> Sequence[SymbolMention]:
        """The symbols that are listed with one, itself included: "$a$, $b$ and $c$"."""
        return self._groups[id(mention)]

    def group_span(self, mention: SymbolMention) -> Span:
        group = self.group(mention)
        return self.sentence.span(group[0].span.start, group[-1].span.end)

    def skip_asides(self, place: int) -> int:
        """The first place from `place` on that is neither in brackets nor silent."""
        while place < len(self.words) and (place in self._brackets or not self.words[place]):
            place = self._brackets.get(place, place) + 1
        return place

    def next_item(self, place: int) -> int | None:
        """Where a list goes on, if a comma or "and" follows at `place`."""
        start = place = self.skip_asides(place)
        while place < len(self.words) and self.words[place] in _JOINERS and place - start < 4:
            place = self.skip_asides(place + 1)
        joined = set(self.words[start:place]) - {""}
        return place if joined and joined != {"as"} else None

    def pattern(self, marks: Mapping[str, Span]) -> str:
        """The words around and between spans, with each span as its mark, and `^` and `$` for the sentence's ends.

        Words are in lower case. Articles, and brackets that hold no mark, are left out.
        Other in-line formulas read `M`, display equations `E` and numbers `N`.
        """
        spans = sorted(marks.items(), key=lambda item: item[1].start)
        pieces = ["^", *self._words(0, spans[0][1].start)][-CONTEXT_WORDS:]
        for index, (mark, span) in enumerate(spans):
            last = index + 1 == len(spans)
            following = self._words(span.end, len(self.words) if last else spans[index + 1][1].start)
            pieces += [mark, *([*following, "$"][:CONTEXT_WORDS] if last else following)]
        return " ".join(pieces)

    def _words(self, start: int, end: int) -> list[str]:
        found = []
        while start < end:
            if self._brackets.get(start, end) < end:
                start = self._brackets[start]
            elif self.words[start]:
                found.append(self.words[start])
            start += 1
        return found

    def _find_groups(self, mentions: Sequence[SymbolMention]) -> list[list[SymbolMention]]:
        groups: list[list[SymbolMention]] = []
        for mention in mentions:
            if groups and self._goes_on(groups[-1][-1], mention):
                groups[-1].append(mention)
            else:
                groups.append([mention])
        return [part for group in groups for part in self._without_complement(group)]

    def _without_complement(self, group: list[SymbolMention]) -> list[list[SymbolMention]]:
        """In "where $r$ is the radius of $A$, $b$ and $c$ are constants", `A` ends the clause before."""
        start, after = group[0].span.start, self.skip_asides(group[-1].span.end)
        governed = len(group) > 2 and self.words[start - 1] in _PREPOSITIONS and "where" in self.words[:start]
        parted = governed and self.words[group[0].span.end : group[0].span.end + 1] == [","]
        return [group[:1], group[1:]] if parted and _PLURAL_VERBS & {*self.words[after : after + 1]} else [group]

    def _goes_on(self, last: SymbolMention, mention: SymbolMention) -> bool:
        if last.span == mention.span:
            return True
        if last.is_displayed or mention.is_displayed or self.next_item(last.span.end) != mention.span.start:
            return False
        if _DEFINITION.match(last.statement) and not mention.statement:
            return False  # "where $d = x - y$, $a$ and $b$ are weights"
        # In "the mass of $a$, $b$ is ..." and "the mass of $a$, $b$ the length", `b` opens a clause of its own.
        after = self.sentence.tokens[mention.span.end : mention.span.end + 1]
        if after and after[0].text in ("the", "a", "an", "its"):
            opens = last.span.left(1).text in (",", "and", "where", "with")
            return opens and mention.span.left(1).text == "and" and last.span.end + 1 == mention.span.start
        place = self.skip_asides(mention.span.end)
        return place >= len(self.words) or self.words[place] not in _SINGULAR_VERBS


def _pattern_word(token: Token) -> str:
    if is_script(token) or token.text.lower() in _SILENT:
        return ""
    if token.formula:
        return "E" if token.display else "M" if token.formula.symbols or token.formula.error else "N"
    return "N" if token.text[0].isdigit() and token.text[-1].isdigit() else token.text.lower()


def _brackets(tokens: list[Token]) -> dict[int, int]:
    """The place of the closing bracket for each opening one."""
    closing, opened = {}, []
    for place, token in enumerate(tokens):
        if token.text in ("(", "["):
            opened.append(place)
        elif token.text in (")", "]") and opened:
            closing[opened.pop()] = place
    return closing


@cache
def compiled(pattern: str) -> re.Pattern[str]:
    """A regular expression that matches whole words of a reading, which must have a space before its first."""
    return re.compile(rf" (?:{pattern})(?!\S)")
