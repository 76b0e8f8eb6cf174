"""Choosing a branch of TeX's conditionals. A condition that we cannot work out is false."""

import operator
import re

from kbc.math.tex import Stream, Tokens, join

from .definitions import NO_VALUE, Definitions

_COMPARISONS = {"<": operator.lt, "=": operator.eq, ">": operator.gt}
_NUMBERS = re.compile(r"(-?\d{1,9})([<=>])(-?\d{1,9})")
_EQUAL = re.compile(r"\\equal\{(.*)\}\{\1\}|\\isempty\{\}")
# Conditionals that take their branches as arguments, by the number of arguments before those.
_WITH_ARGUMENTS = {
    r"\ifthenelse": 1,
    r"\IfNoValueTF": 1,
    r"\IfValueTF": 1,
    r"\IfFileExists": 1,
    r"\iftoggle": 1,
    r"\ifbool": 1,
    r"\ifdef": 1,
    r"\ifstrempty": 1,
    r"\ifstrequal": 2,
}


class Conditionals:
    def __init__(self, definitions: Definitions) -> None:
        self._definitions = definitions
        self._switches = {r"\iftrue": True, r"\iffalse": False, r"\ifpdf": True}

    def read(self, token: str, stream: Stream) -> bool:
        """Act on a token if it is part of a conditional, and say whether it was."""
        if token == r"\newif":
            self._switches[stream.name()] = False
        elif (setting := re.fullmatch(r"\\(.+)(true|false)", token)) and rf"\if{setting[1]}" in self._switches:
            self._switches[rf"\if{setting[1]}"] = setting[2] == "true"
        elif token in _WITH_ARGUMENTS:
            *tests, yes, no = stream.arguments("m" * (_WITH_ARGUMENTS[token] + 2))
            stream.push(yes if self._holds_of(token, [join(test).strip() for test in tests]) else no)
        elif token == r"\ifmmode":
            branch, closer = self._branch(stream)
            if closer == r"\else":
                self._branch(stream)
            stream.push([r"\ensuremath", "{", *branch, "}"] if closer and branch else branch)
        elif token == r"\else" or (self._opens(token, stream) and not self._holds(token, stream)):
            skipped, closer = self._branch(stream)
            if not closer:
                stream.push(skipped)
        else:
            return token == r"\fi" or self._opens(token, stream)
        return True

    def _opens(self, token: str, stream: Stream) -> bool:
        if not token.startswith(r"\if") or token == r"\iff" or token in self._definitions.macros:
            return False
        return token in self._switches or token == r"\ifmmode" or stream.peek() != "{"

    def _branch(self, stream: Stream) -> tuple[Tokens, str]:
        r"""The tokens up to the next `\else` or `\fi` of this conditional, and which it was."""
        tokens: Tokens = []
        depth = 0
        for token in stream:
            if token in (r"\else", r"\fi") and not depth:
                return tokens, token
            depth += (self._opens(token, stream) and tokens[-1:] != [r"\newif"]) - (token == r"\fi")
            tokens.append(token)
        return tokens, ""

    def _holds(self, token: str, stream: Stream) -> bool:
        macros = self._definitions.macros
        if token == r"\ifdefined":
            return stream.name() in macros
        if token in (r"\ifx", r"\if"):
            first, second = stream.name(), stream.name()
            undefined = second in (r"\undefined", r"\@undefined") and first not in macros
            return undefined or macros.get(first, first) == macros.get(second, second)
        if token == r"\ifnum":
            return self._compare(stream)
        return self._switches.get(token, False)

    def _compare(self, stream: Stream) -> bool:
        test = ""
        while (token := stream.peek()) and (token.isdigit() or token in "<=>-" or not test or test[-1] in "<=>"):
            macro = self._definitions.macros.get(stream.name() or stream.pop())
            test += join(macro.body) if macro else token
        match = _NUMBERS.fullmatch(test)
        return bool(match and _COMPARISONS[match[2]](int(match[1]), int(match[3])))

    def _holds_of(self, command: str, tests: list[str]) -> bool:
        return {
            r"\ifthenelse": _EQUAL.fullmatch(tests[0]) is not None,
            r"\IfNoValueTF": tests[0] == NO_VALUE,
            r"\IfValueTF": tests[0] != NO_VALUE,
            r"\IfFileExists": True,
            r"\ifdef": tests[0] in self._definitions.macros,
            r"\ifstrempty": not tests[0],
            r"\ifstrequal": tests[0] == tests[-1],
        }.get(command, False)
