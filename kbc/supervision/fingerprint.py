"""A digest of what a function does: its code and all that it reads, but not its comments or place in a file."""

import hashlib
import re
import sys
import sysconfig
from collections.abc import Iterator, Mapping
from enum import Enum
from functools import cached_property, partial
from pathlib import PurePath
from types import BuiltinFunctionType, CodeType, FunctionType, MethodType, ModuleType

INSTALLED = tuple({sysconfig.get_path(name) for name in ("stdlib", "purelib", "platlib")})
_PLAIN = (str, bytes, int, float, complex, type(None), type(...), range, Enum, PurePath)
_NOT_BEHAVIOUR = ("__doc__", "__dict__", "__firstlineno__", "_abc_impl")


def fingerprint(*things: object) -> str:
    return hashlib.sha256(_Describer().describe(things).encode(errors="surrogatepass")).hexdigest()[:16]


def _is_library(module_name: str | None) -> bool:
    """Whether a module is kbc's engine or an installed package, which users do not edit and we do not walk."""
    name = module_name or ""
    if name.partition(".")[0] == "kbc":
        return not name.startswith("kbc.labeling_functions")
    file = getattr(sys.modules.get(name), "__file__", None) or ""
    return name != "__main__" and (name in sys.builtin_module_names or file.startswith(INSTALLED))


def _names(code: CodeType) -> Iterator[str]:
    yield from code.co_names
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _names(constant)


class _Describer:
    def __init__(self) -> None:
        self._open: set[int] = set()

    def describe(self, thing: object) -> str:
        if isinstance(thing, _PLAIN):
            return repr(thing)
        if id(thing) in self._open:
            return "<cycle>"
        self._open.add(id(thing))
        try:
            return self._describe_compound(thing)
        finally:
            self._open.remove(id(thing))

    def _describe_compound(self, thing: object) -> str:
        match thing:
            case list() | tuple():
                return f"[{','.join(map(self.describe, thing))}]"
            case set() | frozenset():
                return f"{{{','.join(sorted(map(self.describe, thing)))}}}"
            case Mapping():
                return self.describe(list(thing.items()))
            case re.Pattern():
                return repr((thing.pattern, thing.flags))
            case CodeType():
                return self.describe((thing.co_code, thing.co_consts, thing.co_names, thing.co_exceptiontable))
            case FunctionType():
                return self._describe_function(thing)
            case MethodType():
                return self.describe((thing.__func__, thing.__self__))
            case partial():
                return self.describe((thing.func, thing.args, thing.keywords))
            case property():
                return self.describe(thing.fget)
            case cached_property():
                return self.describe(thing.func)
            case ModuleType():
                return thing.__name__
            case type() if _is_library(thing.__module__):
                return thing.__qualname__
            case type():
                members = {name: member for name, member in vars(thing).items() if name not in _NOT_BEHAVIOUR}
                return self.describe((thing.__bases__, members))
        return self._describe_object(thing)

    def _describe_function(self, function: FunctionType) -> str:
        cells = []
        for cell in function.__closure__ or ():
            try:
                cells.append(cell.cell_contents)
            except ValueError:  # The variable has no value yet.
                cells.append(None)
        if _is_library(function.__module__):
            return function.__qualname__ + self.describe(cells)
        code = function.__code__
        if function.__doc__ and code.co_consts[:1] == (function.__doc__,):
            code = code.replace(co_consts=(None, *code.co_consts[1:]))
        names = sorted(set(_names(code)))
        used = {name: function.__globals__[name] for name in names if name in function.__globals__}
        own_modules = [m for m in (*used.values(), *cells) if isinstance(m, ModuleType) and not _is_library(m.__name__)]
        members = [{name: vars(module)[name] for name in names if name in vars(module)} for module in own_modules]
        return self.describe((code, function.__defaults__, function.__kwdefaults__, cells, used, members))

    def _describe_object(self, thing: object) -> str:
        kind = type(thing)
        if hasattr(thing, "__wrapped__"):
            return self.describe(thing.__wrapped__)
        if kind.__module__.startswith(("numpy", "pandas")):
            export = getattr(thing, "to_dict", None) or getattr(thing, "tolist", None)
            if export:
                return self.describe(export())
        if isinstance(thing, BuiltinFunctionType):  # Such as PATTERN.search or WORDS.__contains__.
            return self.describe((thing.__qualname__, thing.__self__))
        if _is_library(kind.__module__) and not kind.__module__.startswith(("kbc", "snorkel", "types")):
            return kind.__qualname__
        slots = {name: getattr(thing, name, None) for name in getattr(kind, "__slots__", ())}
        return self.describe((kind, getattr(thing, "__dict__", slots)))
