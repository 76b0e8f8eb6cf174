"""Errors that have a status of their own. Any other `KbcError` is answered with 400."""

from kbc.errors import KbcError


class NotFound(KbcError):
    status = 404


class Conflict(KbcError):
    """Somebody else was first."""

    status = 409
