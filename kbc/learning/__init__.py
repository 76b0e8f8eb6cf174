"""The extractor: trained in torch on probabilistic labels, run in NumPy, saved without pickle."""

from kbc.learning.model import Model

__all__ = ["Model"]
