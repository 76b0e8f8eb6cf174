"""Training of the three symbol relations."""
