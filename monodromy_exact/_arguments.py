"""Checks of the plain options that several packages take."""

import math
import numbers

from monodromy_exact.errors import InputError


def as_flag(value: object, name: str) -> bool:
    """A checked option that is on or off."""
    if getattr(value, "ndim", 0) or value not in (False, True):  # NumPy's scalars pass too
        raise InputError(f"{name} must be True or False, not {value!r:.40}")
    return bool(value)


def as_whole(value: object, name: str, least: int, most: float = math.inf) -> int:
    """A checked integer."""
    if not isinstance(value, numbers.Integral) or not least <= int(value) <= most:
        span = f"from {least:,} to {most:,}" if most < math.inf else f"of at least {least:,}"
        raise InputError(f"{name} must be a whole number {span}, not {value!r:.40}")
    return int(value)
