"""The macros and environments that a paper defines."""

import re

from kbc.math.tex import Macro, Stream, Tokens, is_command, join, tokenize
from kbc.math.vocabulary import words

# Papers restyle these; their structure is what we read, so their standard meaning stays.
_KEPT = frozenset(
    tokenize(
        r"\title\author\maketitle\abstract\chapter\section\subsection\subsubsection\paragraph\subparagraph\appendix"
        r"\caption\label\ref\eqref\cref\Cref\autoref\cite\citep\citet\footnote\item\bibitem\begin\end\par\input\include"
        r"\emph\hline\toprule\midrule\bottomrule\multicolumn\multirow\url\includegraphics\nomenclature\left\right\[\]\\"
    )
)
_KEPT_ENVIRONMENTS = words(
    "document abstract figure figure* table table* tabular equation equation* align align* eqnarray subequations "
    "itemize enumerate description thebibliography proof cases pmatrix bmatrix"
)
_COMMANDS = frozenset(
    tokenize(r"\newcommand\renewcommand\providecommand\DeclareRobustCommand\newrobustcmd\DeclareSIUnit")
)
_DOCUMENT_COMMANDS = frozenset(rf"\{verb}DocumentCommand" for verb in ("New", "Renew", "Provide", "Declare"))
_BOXING = frozenset(tokenize(r"\setbox\sbox\mathpalette\ooalign"))
_DEFS = frozenset(tokenize(r"\def\gdef\edef\xdef"))
_COUNTER_FORMAT = re.compile(r"\\the(equation|figure|table|chapter|(?:sub)*section)")
_ARGUMENT_SPECIFICATION = re.compile(r"(?:(o)|O\{([^{}]*)\})?(m*)")
NO_VALUE = "-NoValue-"

DEFINERS = (
    _COMMANDS
    | _DOCUMENT_COMMANDS
    | _DEFS
    | {r"\let", r"\DeclareMathOperator", r"\DeclarePairedDelimiter", r"\newenvironment", r"\renewenvironment"}
)


class Definitions:
    """Definitions hold from where they are made to the end of the paper; groups do not limit them."""

    def __init__(self) -> None:
        self.macros: dict[str, Macro] = {}
        self.aliases: dict[str, str] = {}
        r"""Commands that `\let` gave the meaning of a standard command."""
        self.environments: dict[str, tuple[Macro, Macro]] = {}
        self.paired: set[str] = set()

    def read(self, definer: str, stream: Stream) -> Tokens:
        """Record the definition that follows; what comes back is for the reader of the body."""
        starred = stream.take("*")
        if definer == r"\DeclareSIUnit":
            stream.optional()
        name = stream.name()
        if definer == r"\let":
            stream.take("=")
            stream.skip_spaces()
            self._let(name, stream.pop())
            return []
        if definer.endswith("environment"):
            opening, closing = _command(stream), Macro(stream.argument())
            if name not in _KEPT_ENVIRONMENTS and not _is_internal(opening) and not _is_internal(closing):
                self.environments[name] = (opening, closing)
            return []
        macro = self._macro(definer, name, starred, stream)
        if macro and (counter := _COUNTER_FORMAT.fullmatch(name)):
            return [r"\counter@format", "{", *counter[1], "}", "{", *macro.body, "}"]
        provided = definer.lower().startswith(r"\provide") and name in self.macros
        if macro and name.startswith("\\") and name not in _KEPT and not provided and not _is_internal(macro):
            self.aliases.pop(name, None)
            self.macros[name] = macro
        return []

    def _macro(self, definer: str, name: str, starred: bool, stream: Stream) -> Macro | None:
        if definer in _DEFS:
            return _def(stream)
        if definer in _DOCUMENT_COMMANDS:
            return _document_command(stream)
        if definer == r"\DeclareMathOperator":
            return Macro([r"\operatorname", *"*" * starred, "{", *stream.argument(), "}"])
        if definer == r"\DeclarePairedDelimiter":
            left, right = stream.arguments("mm")
            self.paired.add(name)
            return Macro([r"\left", *left, "#1", r"\right", *right], 1)
        return _command(stream)

    def _let(self, name: str, meaning: str) -> None:
        if name in _KEPT or not name.startswith("\\") or not meaning:
            return
        if meaning in self.macros:
            self.aliases.pop(name, None)
            self.macros[name] = self.macros[meaning]
            return
        self.macros.pop(name, None)
        if meaning not in (r"\relax", r"\undefined") and "@" not in meaning:
            self.aliases[name] = self.aliases.get(meaning, meaning)


def _is_internal(macro: Macro) -> bool:
    """Whether a macro leans on LaTeX's own internals or measures boxes, which we cannot follow."""
    return any(token in _BOXING or ("@" in token and token != r"\@" and is_command(token)) for token in macro.body)


def _command(stream: Stream) -> Macro:
    count = join(stream.optional() or "0").strip()
    default = stream.optional()
    return Macro(stream.argument(), int(count) if len(count) == 1 and count.isdecimal() else 0, default)


def _def(stream: Stream) -> Macro:
    delimiters: list[Tokens] = [[]]
    for token in stream.until("{"):
        if token[0] == "#" and token[1:].isdigit():
            delimiters.append([])
        elif not token.isspace():
            delimiters[-1].append(token)
    return Macro(stream.until("}"), len(delimiters) - 1, delimiters=delimiters)


def _document_command(stream: Stream) -> Macro | None:
    specification, body = "".join(stream.name().replace("+", "").split()), stream.argument()
    if not (match := _ARGUMENT_SPECIFICATION.fullmatch(specification)):
        return None
    default = [NO_VALUE] if match[1] else None if match[2] is None else tokenize(match[2])
    return Macro(body, len(match[3]) + (default is not None), default)
