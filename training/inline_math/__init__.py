"""Builds the CRF that finds in-line formulas. See MODEL_CARD.md."""
