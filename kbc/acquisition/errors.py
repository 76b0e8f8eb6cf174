"""Why a work was not fetched."""

from kbc.errors import KbcError


class FetchError(KbcError):
    """The work fails, and the others go on."""


class NotFoundError(FetchError):
    pass


class PostponedError(FetchError):
    """The host asked for a longer pause than is waited for. The work stays in the queue."""
