"""The built-in relations: what a symbol means, its unit and its value."""
