"""The one way in which the library compiles its inner loops."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba

_Function = TypeVar("_Function", bound=Callable[..., Any])


def kernel(function: _Function) -> _Function:
    """Compile on first use, cached on disk and with the GIL released."""
    return cast(_Function, numba.njit(cache=True, nogil=True, error_model="numpy")(function))
