"""Checks of the plain options that several packages take."""

import numbers

import numpy as np

from monodromy_exact.errors import InputError


def as_flag(value: object, name: str) -> bool:
    """A checked option that is on or off."""
    if not isinstance(value, numbers.Integral | np.bool_) or value not in (0, 1):
        raise InputError(f"{name} must be True or False, not {value!r:.40}")
    return bool(value)


def as_whole(value: object, name: str, least: int, most: int) -> int:
    """A checked integer."""
    if not isinstance(value, numbers.Integral) or not least <= int(value) <= most:
        raise InputError(f"{name} must be an integer from {least:,} to {most:,}, not {value!r:.40}")
    return int(value)
