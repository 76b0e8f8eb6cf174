"""Measures of what was extracted against gold labels."""
