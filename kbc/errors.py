"""Errors whose message is meant for the user."""


class KbcError(Exception):
    """Something the user can put right. The message gives the cause and, where there is one, the remedy."""


class ParseError(KbcError):
    """A file cannot be read. The message gives the cause alone; whoever reports it adds the file's name."""


class LimitError(ParseError):
    """A document is past one of its limits. The message names the limit."""
