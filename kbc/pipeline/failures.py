"""How an exception is told to the user."""

from kbc.errors import KbcError


def cause(error: BaseException) -> str:
    """One line on what went wrong. An error that was not written for the user is shown with its type."""
    message = " ".join(str(error).split())
    if isinstance(error, KbcError):
        return message
    if isinstance(error, OSError) and error.strerror:
        return f"{error.strerror}: {error.filename}" if error.filename else error.strerror
    return f"unexpected {type(error).__name__}" + (f": {message}" if message else "")
