"""From files to stored facts: the stages, the workers that run them, and the build that plans their work."""
