"""Exit statuses."""

from enum import IntEnum


class Exit(IntEnum):
    DONE = 0
    SOME_FAILED = 1
    NOTHING_DONE = 2

    @classmethod
    def after(cls, done: int, failed: int) -> "Exit":
        if not done:
            return cls.NOTHING_DONE
        return cls.SOME_FAILED if failed else cls.DONE
