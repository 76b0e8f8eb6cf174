"""Relations and labeling functions from a user's Python file."""

import os
import sys
import tokenize
from dataclasses import dataclass
from pathlib import Path
from types import ModuleType

from kbc.errors import KbcError
from kbc.relations.relation import Relation, Rule
from kbc.supervision import LabelingFunction
from kbc.supervision.voting import blamed


@dataclass(frozen=True, slots=True)
class UserFile:
    path: Path
    relations: list[Relation]
    functions: list[Rule]


def load_file(path: str | os.PathLike[str]) -> UserFile:
    """Run a file. If it defines one relation, its labeling functions are that one's; several must list their own."""
    path = Path(path).expanduser().resolve()
    module = _run(path)
    functions = functions_in(module)
    relations = list({member.name: member for member in vars(module).values() if isinstance(member, Relation)}.values())
    listed = {id(part) for relation in relations for f in relation.labeling_functions for part in (f, f.rule)}
    unlisted = [function for function in functions if id(function) not in listed]
    if len(relations) == 1:
        relations = [relations[0].using(labeling_functions=[*relations[0].labeling_functions, *unlisted])]
    elif relations and unlisted:
        name = LabelingFunction(unlisted[0]).name
        raise KbcError(
            f'{path} defines several relations, and none has the labeling function "{name}". '
            "Add it to the `labeling_functions` of one."
        )
    return UserFile(path, relations, functions)


def functions_in(module: ModuleType) -> list[Rule]:
    """The labeling functions, kbc's or Snorkel's, that a module defines or imports, alone or in lists."""
    snorkel = sys.modules.get("snorkel.labeling")
    kinds = (LabelingFunction, snorkel.LabelingFunction) if snorkel else (LabelingFunction,)
    public = (member for name, member in vars(module).items() if not name.startswith("__"))
    members = (item for member in public for item in (member if isinstance(member, list | tuple) else [member]))
    return list(dict.fromkeys(member for member in members if isinstance(member, kinds)))


def _run(path: Path) -> ModuleType:
    """Compiled afresh, because cached bytecode misses an edit made within a second."""
    if not path.is_file():
        raise KbcError(f"No such file: {path}")
    try:
        with tokenize.open(path) as file:
            code = compile(file.read(), path, "exec")
    except SyntaxError as error:
        raise KbcError(f"{path}, line {error.lineno or 1}: {error.msg}") from error
    except ValueError as error:
        raise KbcError(f"{path} is not Python in UTF-8: {error}") from error
    module = ModuleType(f"kbc_user_{path.stem}")
    module.__file__ = str(path)
    sys.modules[module.__name__] = module
    if str(path.parent) not in sys.path:  # For the helper modules beside it.
        sys.path.append(str(path.parent))
    with blamed("Python", path.name):
        exec(code, vars(module))
    return module
