"""Builds the lexicon and the model that fuse the words of several OCR engines."""
