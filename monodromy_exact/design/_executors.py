"""Running many independent jobs, a few at a time, on workers that may die."""

import signal
from collections.abc import Callable, Generator, Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, BrokenExecutor, CancelledError, Future, wait
from contextlib import contextmanager
from itertools import chain, islice
from typing import Any, TypeVar

from monodromy_exact._extras import require
from monodromy_exact._warnings import warn
from monodromy_exact.alcove._unitaries import comes_from
from monodromy_exact.errors import InputError, MonodromyError

MAX_WORKERS = 10_000

_JOBS_PER_WORKER = 2  # one that runs and one that waits
_MOST_BREAKS = 3  # pools in a row that break before any job ends
_IDLE_SECONDS = 10  # after which a process ends, even if its parent was killed
_CONNECT_SECONDS = 15
_ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")

_Job = TypeVar("_Job")
_Result = TypeVar("_Result")


def worker_count(executor: Any) -> int:
    """How many jobs an executor can run at once, if it says; else the number of our cores."""
    import loky

    if _is_dask_client(executor):
        return max(sum(executor.nthreads().values()), loky.cpu_count())
    return getattr(executor, "_max_workers", None) or loky.cpu_count()


def run_jobs(
    work: Callable[[_Job], _Result], jobs: Iterable[_Job], executor: Any, workers: int
) -> Generator[_Result, None, None]:
    """The result of each job, in any order. Only a few are taken from `jobs` ahead of time.

    If a pool breaks, because a process of it was killed, the rest go to a new local one.
    """
    if executor is None and workers == 1:
        yield from map(work, jobs)
        return
    jobs, breaks = iter(jobs), 0
    while True:
        unfinished: dict[int, _Job] = {}
        try:
            with _losses_explained(), _opened(executor, workers) as pool:
                for result in _stream(pool, work, jobs, unfinished, _JOBS_PER_WORKER * workers):
                    breaks = 0
                    yield result
            return
        except BrokenExecutor as error:
            breaks += 1
            if breaks == _MOST_BREAKS:
                raise MonodromyError(
                    "the worker processes keep dying, perhaps for want of memory; use fewer"
                ) from error
            warn("a worker died; going on with new local processes")
        jobs = chain(unfinished.values(), jobs)
        if executor is not None:
            executor, workers = None, min(workers, worker_count(None))


def _stream(
    pool: Any,
    work: Callable[[_Job], _Result],
    jobs: Iterator[_Job],
    unfinished: dict[int, _Job],
    window: int,
) -> Iterator[_Result]:
    """Keep `window` jobs in flight. Each is in `unfinished` from before it is submitted."""
    numbered = enumerate(jobs)
    futures: dict[Future[_Result], int] = {}
    try:
        while True:
            for number, job in islice(numbered, window - len(futures)):
                unfinished[number] = job
                futures[pool.submit(work, job)] = number
            if not futures:
                return
            for future in wait(futures, return_when=FIRST_COMPLETED).done:
                result = future.result()
                del unfinished[futures.pop(future)]
                yield result
    finally:
        if not comes_from(pool, "loky"):  # which is shut down whole
            for future in futures:
                future.cancel()


@contextmanager
def _losses_explained() -> Iterator[None]:
    """Tell the executor's own failures, such as a lost scheduler, from those of a job."""
    try:
        yield
    except Exception as error:
        if isinstance(error, CancelledError) or comes_from(error, "distributed"):
            raise MonodromyError(
                f"the executor gave up ({type(error).__name__}); once it works again, "
                "repeat the sweep with the same file to resume"
            ) from error
        raise


@contextmanager
def _opened(executor: Any, workers: int) -> Iterator[Any]:
    """The user's executor, which stays open, or a local pool.

    loky's processes neither inherit our threads nor import `__main__`, so they are safe from a
    notebook and from a script with no guard.
    """
    if executor is not None:
        yield executor.get_executor(pure=False) if _is_dask_client(executor) else executor
        return
    import loky

    pool = loky.ProcessPoolExecutor(
        workers, timeout=_IDLE_SECONDS, initializer=_leave_interrupts_to_parent, env=_ONE_THREAD
    )
    try:
        yield pool
    finally:
        pool.shutdown(kill_workers=True)


def _leave_interrupts_to_parent() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)


def _is_dask_client(executor: object) -> bool:
    return comes_from(executor, "distributed") and hasattr(executor, "get_executor")


def dask_client(address: str) -> Any:
    """A client of the Dask scheduler at an address."""
    if not address.strip():
        raise InputError("the scheduler's address is empty; give the one that it prints")
    distributed = require("distributed")
    try:
        return distributed.Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(
            f"cannot reach a Dask scheduler at {address!r:.80} ({error!s:.120}); "
            "give the address that `dask scheduler` prints"
        ) from error
