"""Weak supervision."""
