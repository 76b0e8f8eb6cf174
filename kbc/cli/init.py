"""`kbc init`."""

import re
import shlex
from importlib import resources
from pathlib import Path
from typing import Annotated

import typer

from kbc.cli.options import Debug
from kbc.errors import KbcError
from kbc.terminal import one_line, say

_STARTER_NAME = '"measurement"'


def init(
    file: Annotated[Path, typer.Argument(help="The file to write; its name is the relation's.")] = Path(
        "measurement.py"
    ),
    debug: Debug = False,
) -> None:
    """Write a starter relation with labeling functions."""
    file = file if file.suffix == ".py" else Path(f"{file}.py")
    name = re.sub(r"[^a-z0-9]+", "_", file.stem.lower()).lstrip("0123456789_")[:63]
    if not name:
        raise KbcError(f"{file.name} makes no name for a relation. Use Latin letters, as in melting_point.py.")
    starter = (resources.files("kbc.cli") / "starter.py").read_text(encoding="utf-8")
    file.parent.mkdir(parents=True, exist_ok=True)
    try:
        with file.open("x", encoding="utf-8") as new:
            new.write(starter.replace(_STARTER_NAME, f'"{name}"'))
    except FileExistsError as error:
        raise KbcError(f"{file} exists already. Name another file.") from error
    print(one_line(str(file)))
    say(f"Edit it, then run: kbc build PAPERS --relation {shlex.quote(str(file))}; kbc label; kbc train")
    say(f"Its facts will be in the view {name}.")
