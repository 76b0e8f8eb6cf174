"""Helpers for throttlers and labeling functions."""
