"""What lets the parts of a document draw themselves in a notebook."""

from importlib import import_module


class Shown:
    __slots__ = ()

    def _repr_html_(self) -> str:
        return str(import_module("kbc.notebook").show(self))  # Drawing depends on this model, and not the other way.
