"""The `monodromy-exact` command."""

from monodromy_exact.cli._main import main

__all__ = ["main"]
