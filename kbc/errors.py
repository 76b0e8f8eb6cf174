"""Errors whose message is meant for the user."""


class KbcError(Exception):
    """Something the user can put right. The message gives the cause and, where there is one, the remedy."""


class ParseError(KbcError):
    """A file cannot be read. The message gives the cause alone; whoever reports it adds the file's name."""


class LimitError(ParseError):
    """A document is past one of its limits. The message names the limit."""


class ConnectionLost(KbcError):
    """The database is out of reach, or broke off a transaction that may succeed when it is tried again."""


class DiskFull(KbcError):
    """No document is at fault, and none can be stored."""


class WorkerUnfit(KbcError):
    """A worker lacks what any document would need, such as the way to the database."""
