"""The loop of writing labeling functions: label, look, train, evaluate."""

from kbc.workbench.workbench import Workbench

__all__ = ["Workbench"]
