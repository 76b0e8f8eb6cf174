"""A paper as one run of tokens: its files joined, its macros expanded and its conditionals decided."""

from dataclasses import dataclass
from itertools import accumulate
from pathlib import Path

from kbc import limits
from kbc.errors import LimitError, ParseError
from kbc.math.tex import Macro, Stream, Tokens, join, tokenize
from kbc.reading import read_text

from .conditionals import Conditionals
from .definitions import DEFINERS, Definitions
from .files import Folder
from .scanning import VERBATIM_ENVIRONMENTS, scan

MAX_TOKENS_A_USE = 200_000
"""What one use of a macro may give, with all the macros inside it."""
MAX_TOKENS = 10_000_000

_LEVELS = {"{": 1, "}": -1, r"\begin": 1, r"\end": -1}
_END_OF_FILE = r"\end@of@file"
_INPUTS = frozenset(tokenize(r"\input\include\subfile\includestandalone"))
_IMPORTS = frozenset(tokenize(r"\import\subimport\inputfrom\subinputfrom\includefrom\subincludefrom"))
_IGNORED = frozenset(tokenize(r"\global\long\protect\relax\noexpand\makeatletter\makeatother\xspace"))
_TAKE_ONE = frozenset(
    tokenize(
        r"^_\hat\bar\tilde\vec\dot\ddot\check\breve\overline\underline\widehat\widetilde\sqrt\mathbf\mathrm\mathcal"
        r"\mathbb\mathsf\boldsymbol\bm\text"
    )
)
_TAKE_TWO = frozenset(tokenize(r"\frac\tfrac\dfrac\binom"))


@dataclass(frozen=True, slots=True)
class _OpenFile:
    path: Path
    directory: str
    """Where its own inputs are looked for first."""
    output_start: int
    is_package: bool


@dataclass(slots=True)
class _Use:
    """The macro of the source that is being expanded."""

    name: str
    unread: int
    """The length of the stream once its expansion is read."""
    output_start: int
    tokens: int = 0


class Expansion:
    """The result is in `tokens`, with the included `files` and the `warnings`."""

    def __init__(self, main: Path) -> None:
        self.tokens: Tokens = []
        self.files: dict[Path, None] = {}
        self.warnings: list[str] = []
        self._folder = Folder(main)
        self._definitions = Definitions()
        self._conditionals = Conditionals(self._definitions)
        self._verbatim = set(VERBATIM_ENVIRONMENTS)
        self._open = [_OpenFile(main, "", 0, is_package=False)]
        self._use: _Use | None = None
        self._bytes = 0
        self._stream = Stream(self._scan(main))
        self._total = 0
        for token in self._stream:
            if token[0] == "\\" or token in _TAKE_ONE:
                self._read(token)
            else:
                self.tokens.append(token)
        limits.check("nesting", _depth(self.tokens))

    def _scan(self, path: Path) -> Tokens:
        self._bytes += path.stat().st_size
        limits.check("bytes", self._bytes)
        tokens = scan(read_text(path), self._verbatim)
        limits.check("nesting", _depth(tokens))
        return tokens

    def _read(self, token: str) -> None:
        stream, definitions = self._stream, self._definitions
        if token in definitions.macros:
            if token in definitions.paired:
                stream.arguments("so")
            self._expand(token, definitions.macros[token])
            return
        token = definitions.aliases.get(token, token)
        if token in DEFINERS:
            self.tokens += definitions.read(token, stream)
        elif token in (r"\begin", r"\end"):
            self._environment(token, stream.name())
        elif token in _TAKE_ONE or token in _TAKE_TWO:
            self.tokens.append(token)
            self._brace_macros(2 if token in _TAKE_TWO else 1)
        elif token == r"\csname":
            stream.push([self._built_name()])
        elif token == r"\expandafter":
            first = stream.argument()
            stream.push([*first, self._built_name()] if stream.take(r"\csname") else first)
        elif not (token in _IGNORED or self._read_file_command(token) or self._conditionals.read(token, stream)):
            self.tokens.append(token)

    def _built_name(self) -> str:
        return "\\" + ("".join("".join(self._stream.until(r"\endcsname")).split()) or "relax")

    def _brace_macros(self, count: int) -> None:
        r"""A macro that is an argument, as in `\hat\velocity`, stays one argument when expanded."""
        stream = self._stream
        arguments: Tokens = []
        for remaining in reversed(range(count)):
            if macro := self._definitions.macros.get(stream.peek()):
                name = stream.argument()
                arguments += ["{", *(macro.expand(stream) if macro.count else name), "}"]
                self._spend(len(arguments))
            elif remaining and stream.peek() not in ("", "}"):
                arguments += ["{", *stream.argument(), "}"]
        stream.push(arguments)

    def _environment(self, command: str, name: str) -> None:
        if name in self._definitions.environments:
            self._expand(name, self._definitions.environments[name][command == r"\end"])
        else:
            self.tokens += [command, "{", *name, "}"]

    def _expand(self, name: str, macro: Macro) -> None:
        from_source = self._use is None or len(self._stream) < self._use.unread
        expansion = macro.expand(self._stream)
        if from_source or self._use is None:
            self._use = _Use(name, len(self._stream), len(self.tokens))
        use = self._use
        use.unread = min(use.unread, len(self._stream))
        use.tokens += len(expansion) + 1
        self._spend(len(expansion) + 1)
        if use.tokens <= MAX_TOKENS_A_USE:
            self._stream.push(expansion)
            return
        self.warnings.append(f"{use.name} expands without end and is left as it is")
        self._definitions.macros.pop(use.name, None)
        self._definitions.environments.pop(use.name, None)
        while len(self._stream) > use.unread:
            self._stream.pop()
        self.tokens[use.output_start :] = [use.name] if use.name.startswith("\\") else []
        self._use = None

    def _spend(self, tokens: int) -> None:
        self._total += tokens
        if self._total > MAX_TOKENS:
            raise ParseError(f"its macros and included files expand to more than {MAX_TOKENS:,} tokens")

    def _read_file_command(self, token: str) -> bool:
        stream, directory = self._stream, self._open[-1].directory
        if token in _INPUTS:
            stream.optional()
            name = self._file_name()
            self._include(name, str(Path(name).parent) if token == r"\subfile" else directory)
        elif token in _IMPORTS:
            stream.take("*")
            folder = str(Path(directory if token.startswith(r"\sub") else "", self._file_name()))
            self._include(str(Path(folder, self._file_name())), folder, directories=("",))
        elif token in (r"\usepackage", r"\RequirePackage"):
            for name in reversed(join(stream.arguments("om")[0]).split(",")):
                self._include_if_present(name.strip() + ".sty")
        elif token == r"\bibliography":
            stream.argument()
            self._include_if_present(self._open[0].path.stem + ".bbl")
        elif token in (r"\lstnewenvironment", r"\DefineVerbatimEnvironment"):
            self._verbatim.add(join(stream.arguments("moomm")[0]))
        elif token == r"\endinput":
            if next((skipped for skipped in stream if skipped == _END_OF_FILE), None):
                self._close_file()
        elif token == _END_OF_FILE:
            self._close_file()
        else:
            return False
        return True

    def _file_name(self) -> str:
        stream = self._stream
        if stream.peek() == "{":
            tokens = stream.argument()
        else:
            stream.skip_spaces()
            tokens = []
            while (token := stream.pop()).strip() and token not in (r"\par", r"\relax", "}", _END_OF_FILE):
                tokens.append(token)
            stream.push([token] if token else [])
        macros = self._definitions.macros
        name = "".join(join(macros[token].body) if token in macros else token for token in tokens)
        return name.strip().strip('"').replace(r"\_", "_")

    def _include_if_present(self, name: str) -> None:
        try:
            path = self._folder.find(name, ("",), ("",))
        except ParseError:
            return  # one of TeX's own packages, or a bibliography that was never built
        if path not in self.files:
            self._include(name, "", directories=("",))

    def _include(self, name: str, directory: str, directories: tuple[str, ...] | None = None) -> None:
        try:
            path = self._folder.find(name, directories or (self._open[-1].directory, ""), (".tex", ""))
            if any(file.path == path for file in self._open):
                raise ParseError("it includes itself")
            self.files[path] = None
            tokens = self._scan(path) if path.stat().st_size else []
        except LimitError:
            raise
        except (ParseError, OSError) as error:
            self.warnings.append(f"{name} was not included: {error}")
            return
        self._spend(len(tokens) + 1_000)  # opening a file costs about as much as that many tokens
        self._open.append(_OpenFile(path, directory, len(self.tokens), path.suffix == ".sty"))
        self._stream.push([*_without_preamble(tokens), _END_OF_FILE])
        self._use = None

    def _close_file(self) -> None:
        if len(self._open) > 1 and (file := self._open.pop()).is_package:
            del self.tokens[file.output_start :]  # a package gives definitions, never text


def _depth(tokens: Tokens) -> int:
    return max(accumulate(filter(None, map(_LEVELS.get, tokens))), default=0)


def _without_preamble(tokens: Tokens) -> Tokens:
    """The body of an included file that can also be compiled by itself."""
    if r"\documentclass" in tokens:
        stream = Stream(tokens)
        for token in stream:
            if token == r"\begin" and stream.name() == "document":
                return stream.environment("document")
    return tokens
