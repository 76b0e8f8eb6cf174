"""A knowledge base's contents as files for other programs."""
