"""The built-in labeling functions, one module or package for each relation."""
