"""The `kbc` command. Each subcommand imports its libraries when it runs, so that the others start fast."""

from kbc.cli.app import main

__all__ = ["main"]
