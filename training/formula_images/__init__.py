"""Trains the networks that read pictures of formulas."""
