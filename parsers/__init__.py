"""File formats: each parser turns a file into a Document."""
