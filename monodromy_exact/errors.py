"""The exceptions and warnings of the library. Every exception is a `MonodromyError`."""

__all__ = [
    "InputError",
    "LimitError",
    "MissingExtraError",
    "MonodromyError",
    "RoundingWarning",
    "SynthesisError",
    "TableError",
]


class MonodromyError(Exception):
    """The root of every error that the library raises on purpose.

    >>> import monodromy_exact as mx
    >>> issubclass(mx.InputError, mx.MonodromyError)
    True
    """


class InputError(MonodromyError, ValueError):
    """An argument or a file is wrong. The message names the value and the next step.

    >>> import monodromy_exact as mx
    >>> mx.gate("iswop")
    Traceback (most recent call last):
    monodromy_exact.errors.InputError: unknown gate 'iswop'; did you mean 'iswap'?
    """


class LimitError(MonodromyError):
    """The work would pass a stated limit. The message names the limit and how to raise it.

    >>> import monodromy_exact as mx
    >>> mx.coverage(["cx^1/100000"])
    Traceback (most recent call last):
    monodromy_exact.errors.LimitError: ...
    """


class MissingExtraError(MonodromyError, ImportError):
    """An optional dependency is absent. The message gives the line that installs it.

    >>> issubclass(MissingExtraError, ImportError)
    True
    """


class TableError(MonodromyError):
    """A shipped table is missing or altered. The message gives the command that restores it.

    >>> issubclass(TableError, MonodromyError)
    True
    """


class SynthesisError(MonodromyError):
    """A solver failed on a valid input. The message holds what is needed to reproduce it.

    >>> issubclass(SynthesisError, ValueError)
    False
    """


class RoundingWarning(UserWarning):
    """A matrix was visibly rounded, and the nearest unitary was taken in its place.

    >>> import warnings
    >>> with warnings.catch_warnings():
    ...     warnings.simplefilter("error", RoundingWarning)  # refuse rounded matrices
    """
