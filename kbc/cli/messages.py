"""What commands say on standard error, and their exit statuses."""

import sys
from enum import IntEnum

# A paper's text or a file's name must not be able to drive the terminal.
_CONTROLS = {code: "\ufffd" for code in (*range(32), *range(127, 160)) if chr(code) not in "\n\t"}


class Exit(IntEnum):
    DONE = 0
    SOME_FAILED = 1
    NOTHING_DONE = 2
    INTERRUPTED = 130

    @classmethod
    def after(cls, done: int, failed: int) -> "Exit":
        if not done:
            return cls.NOTHING_DONE
        return cls.SOME_FAILED if failed else cls.DONE


def printable(text: str) -> str:
    return text.translate(_CONTROLS)


def say(message: str) -> None:
    print(printable(message), file=sys.stderr)


def report_failure(name: str, cause: str) -> None:
    say(f"failed: {name}: {cause}")


def report_warnings(name: str, warnings: list[str]) -> None:
    for warning in warnings:
        say(f"warning: {name}: {warning}")
