"""The one way in which the library compiles its inner loops.

numba's own cache watches only the file of a function, although the machine code also holds the
functions that it calls and the constants that it reads. Here a cache file is named by a digest of
all of those, so that no upgrade or edit can leave stale code behind.
"""

import contextlib
import functools
import gc
import hashlib
import sys
from collections.abc import Callable, Iterator
from pathlib import Path
from types import CodeType, ModuleType
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numba.core import caching, registry, types
from numba.core.runtime import rtsys
from numba.core.types.misc import unliteral

_Function = TypeVar("_Function", bound=Callable[..., Any])

_OPTIONS = {"nopython": True, "nogil": True, "error_model": "numpy", "no_cfunc_wrapper": True}


def kernel(function: _Function) -> _Function:
    """Compile on first use, cached on disk and with the GIL released."""
    return function if numba.config.DISABLE_JIT else cast(_Function, _Kernel(function, "never"))


def inlined_kernel(function: _Function) -> _Function:
    """As `kernel`, for a link in a long chain of calls that has one compiled caller.

    Each kernel optimises all that it calls afresh, so one level fewer saves seconds of compiling.
    """
    return function if numba.config.DISABLE_JIT else cast(_Function, _Kernel(function, "always"))


class _Kernel(registry.CPUDispatcher):
    """A kernel as Python calls it. Other kernels see it as a `_Callee`."""

    def __init__(self, function: Callable[..., Any], inline: str):
        super().__init__(function, locals={}, targetoptions={**_OPTIONS, "inline": inline})
        self._cache = _Cache(function, "entry")

    def compile(self, sig: Any) -> Any:
        """Compile with the cycle collector paused, which would scan numba's heap over and over."""
        was_collecting = gc.isenabled()
        gc.disable()
        try:
            return super().compile(sig)
        finally:
            if was_collecting:
                gc.enable()

    @functools.cached_property
    def _callee(self) -> "_Callee":
        return _Callee(self.py_func)

    @property
    def _numba_type_(self) -> Any:
        return types.Dispatcher(self._callee)


class _Callee(registry.CPUDispatcher):
    """A kernel without the code that unpacks Python's objects, which is slow to compile."""

    def __init__(self, function: Callable[..., Any]):
        options = {**_OPTIONS, "no_cpython_wrapper": True}
        super().__init__(function, locals={}, targetoptions=options)
        self._cache = _Cache(function, "callee")

    def get_call_template(self, args: Any, kws: Any) -> Any:
        """Compile once for all constant arguments, where numba would once for each value."""
        return super().get_call_template(tuple(map(unliteral, args)), kws)


class _Cache(caching.NullCache):
    """numba's disk cache under our digest. A disk that fails costs time, and nothing else."""

    announced = False

    def __init__(self, function: Callable[..., Any], role: str):
        self._function = function
        module, python = function.__module__.rpartition(".")[2], sys.implementation.cache_tag
        self._stem = f"{module}.{function.__name__}.{role}.{python}"

    @functools.cached_property
    def _disk(self) -> Any:
        try:
            disk = caching.FunctionCache(self._function)
        except RuntimeError:  # neither the package's folder nor the user's can be written
            return caching.NullCache()
        digest = _digest(self._function)
        name = f"{self._stem}.{digest}"
        disk._cache_file = caching.IndexDataCacheFile(disk.cache_path, name, digest)
        return disk

    @property
    def is_kept(self) -> bool:
        return self._disk.cache_path is not None

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        try:
            # numba's `load_overload` would first import all that it can compile, and SciPy too.
            # Machine code needs only the runtime.
            rtsys.initialize(target_context)
            compiled = self._disk._load_overload(sig, target_context) if self.is_kept else None
        except Exception:  # unpickling a damaged file can raise anything
            compiled = None
            self._delete(lambda path: True)
        if compiled is None and not _Cache.announced:
            _Cache.announced = True
            always = "in every run, until NUMBA_CACHE_DIR names a writable folder"
            note = "once" if self.is_kept else always
            print(f"monodromy-exact: compiling kernels ({note})", file=sys.stderr, flush=True)
        return compiled

    def save_overload(self, sig: Any, cres: Any) -> None:
        self._delete(lambda path: _digest(self._function) not in path.name)
        with contextlib.suppress(OSError):
            self._disk.save_overload(sig, cres)

    def _delete(self, unwanted: Callable[[Path], bool]) -> None:
        if self.is_kept:
            for path in filter(unwanted, Path(self._disk.cache_path).glob(f"{self._stem}.*.nb?")):
                with contextlib.suppress(OSError):
                    path.unlink()


@functools.cache
def _digest(function: Callable[..., Any]) -> str:
    """A hash of all that is compiled into a kernel."""
    parts = (_OPTIONS, function.__defaults__, *_contents(function.__code__, function))
    return hashlib.sha256(repr(parts).encode()).hexdigest()[:16]


def _contents(code: CodeType, function: Callable[..., Any]) -> Iterator[object]:
    yield code.co_code, code.co_names, code.co_varnames
    for constant in code.co_consts:
        yield from _contents(constant, function) if isinstance(constant, CodeType) else [constant]
    values = [function.__globals__.get(name) for name in code.co_names]
    for module in [value for value in values if isinstance(value, ModuleType)]:
        values += [vars(module).get(name) for name in code.co_names]
    yield from (_summary(v) for v in values if getattr(v, "py_func", None) is not function)


def _summary(value: object) -> object:
    """What matters of a global, in a form that is the same in every process."""
    if isinstance(value, _Kernel):
        return _digest(value.py_func)
    if isinstance(value, np.ndarray):
        return value.dtype.str, value.shape, value.tobytes()
    if isinstance(value, tuple):
        return getattr(value, "_fields", None), [_summary(item) for item in value]
    if isinstance(value, int | float | complex | str | np.generic):
        return value
    return getattr(value, "__name__", None), getattr(value, "_fields", None)
