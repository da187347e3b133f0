"""The one way into the core: threads, seeds, progress, executors and warnings."""

import operator
import os
import sys
import time
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np

from . import _core
from ._types import Executor, Floats, Progress, Record, Rng


class CornerstatWarning(UserWarning):
    """A caution about a result. The result is still the one that was asked for."""


def warn(message: str) -> None:
    """Points the warning at the first caller outside this package."""
    frame, level = sys._getframe(), 1
    while frame.f_back and os.path.dirname(frame.f_code.co_filename) == os.path.dirname(__file__):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, CornerstatWarning, stacklevel=level)


def seed_of(rng: Rng) -> int | None:
    """An integer is the seed itself, as with the command. A generator supplies one."""
    if rng is None or isinstance(rng, int | np.integer):
        return None if rng is None else int(rng)
    if isinstance(rng, np.random.RandomState):
        return int(rng.randint(2**53, dtype=np.int64))
    return int(np.random.default_rng(rng).integers(2**53))


def _threads_of(workers: int | None) -> int:
    if workers is None or operator.index(workers) == -1:
        return 0
    if not 1 <= workers <= 1024:
        raise ValueError(f"workers is {workers}; give 1 to 1024, or -1 or None for all processors")
    return int(workers)


def _plain(value: Any) -> Any:
    """NumPy's scalars, ranges and arrays of other types, as the core takes them."""
    if isinstance(value, dict):
        return {key: _plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple | range):
        return [_plain(item) for item in value]
    if isinstance(value, np.generic):
        return value.item()
    if hasattr(value, "__array__"):
        array = np.asarray(value)
        return np.require(array, float, "A") if array.dtype.kind in "biuf" else array.tolist()
    return value


@contextmanager
def _reporter(progress: Progress) -> Iterator[Callable[[float], object] | None]:
    if not isinstance(progress, bool):
        yield progress
        return
    shown = time.monotonic() - 1

    def show(fraction: float) -> None:
        nonlocal shown
        if time.monotonic() - shown > 0.2:
            shown = time.monotonic()
            bar = "#" * int(30 * fraction)
            print(f"\r[{bar:-<30}] {fraction:4.0%}", end="", file=sys.stderr, flush=True)

    try:
        yield show if progress else None
    finally:
        if progress:
            print("\r" + " " * 37 + "\r", end="", file=sys.stderr, flush=True)


def _task(operation: str, shared: Record, task: Record, threads: int) -> Any:
    # Arrays may come off the wire unaligned.
    return _core.run(operation, _plain({**shared, **task}), None, threads, None)


class _Mapper:
    """Runs the core's tasks on an executor, and returns their results in order.

    The core calls it once for each step, and each fills a like part of the progress. Where the
    number of `steps` is not known, each fills a quarter of what is left.
    """

    def __init__(
        self,
        executor: Executor,
        threads: int,
        report: Callable[[float], object] | None,
        steps: int | None,
    ) -> None:
        self._executor = executor
        self._threads = threads
        self._report = report
        self._shared: Any = None
        self._steps = steps
        self._taken = 0

    def _done(self, steps: float) -> float:
        return 1 - 0.75**steps if self._steps is None else min(1.0, steps / self._steps)

    def __call__(self, request: Record) -> list[Any]:
        submit = self._executor.submit
        is_dask = hasattr(self._executor, "scatter")
        extra = {"pure": False} if is_dask else {}
        if self._shared is None:
            # As a task, Dask keeps the one copy, and can make it again if a worker is lost.
            shared = request["shared"]
            self._shared = submit(dict, shared, **extra) if is_dask else shared
        futures = []
        try:
            for task in request["tasks"]:
                arguments = (request["operation"], self._shared, task, self._threads)
                futures.append(submit(_task, *arguments, **extra))
            results = []
            for future in futures:
                results.append(_plain(future.result()))
                if self._report:
                    self._report(self._done(self._taken + len(results) / len(futures)))
            self._taken += 1
            return results
        except BaseException:
            for future in futures:
                future.cancel()
            raise


def call(
    operation: str,
    points: Floats | None = None,
    *,
    workers: int | None = None,
    progress: Progress = False,
    executor: Executor | None = None,
    steps: int | None = 1,
    **arguments: Any,
) -> Record:
    """Runs an operation, issues its warnings, and leaves their texts in the result."""
    threads = _threads_of(workers)
    arguments = _plain(arguments)
    with _reporter(progress) as report:
        if executor is not None:
            # The executor supplies the parallelism, so a task has one thread unless told otherwise.
            arguments["executor"] = _Mapper(
                executor, 1 if workers is None else threads, report, steps
            )
        result: Record = _core.run(
            operation, arguments, points, threads, report if executor is None else None
        )
        if report and executor is not None:
            report(1.0)
    result["warnings"] = tuple(warning["message"] for warning in result.get("warnings", ()))
    for message in result["warnings"]:
        warn(message)
    return result
