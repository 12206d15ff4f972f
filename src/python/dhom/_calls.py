"""What all calls share: checks of arguments, warnings, progress, the memory limit and MPI."""
from __future__ import annotations

import importlib
import math
import operator
import sys
import time
import warnings
from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager
from typing import Any, TypeVar, Union

import numpy as np

from . import _core

T = TypeVar("T")
Progress = Union[bool, Callable[[str, float], object], None]


class InputWarning(UserWarning):
    """A doubt about what an input means. The message names the argument that settles it."""


def warn(message: str) -> None:
    """Blames the first caller outside the package."""
    frame: Any = sys._getframe()
    level = 1
    while frame is not None and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    warnings.warn(message, InputWarning, stacklevel=level)


def needed(module: str, purpose: str, package: str | None = None) -> Any:
    """An optional dependency."""
    try:
        return importlib.import_module(module)
    except ImportError as error:
        package = package or module.partition(".")[0]
        raise ImportError(f"{purpose} needs {package}: pip install {package}", name=module) from error


def is_from(value: object, module: str, name: str) -> bool:
    """isinstance, without importing a library that the caller has not."""
    kind = getattr(sys.modules.get(module), name, None)
    return kind is not None and isinstance(value, kind)


def is_sparse(value: object) -> bool:
    sparse = sys.modules.get("scipy.sparse")
    return sparse is not None and bool(sparse.issparse(value))


def whole(name: str, value: Any, least: int, most: int) -> int:
    if isinstance(value, bool) or not hasattr(value, "__index__"):
        raise TypeError(f"{name} must be an integer, not {value!r}")
    number = operator.index(value)
    if not least <= number <= most:
        raise ValueError(f"{name} must be from {least} to {most}, not {number}")
    return number


def real(name: str, value: Any) -> float:
    if isinstance(value, (bool, complex)) or not hasattr(value, "__float__") or isinstance(value, str):
        raise TypeError(f"{name} must be a number, not {value!r}")
    if math.isnan(value):
        raise ValueError(f"{name} is NaN")
    return float(value)


def flag(name: str, value: object) -> bool:
    if not isinstance(value, (int, np.bool_)) or value not in (0, 1):
        raise TypeError(f"{name} must be True or False, not {value!r}")
    return bool(value)


def choice(name: str, value: T, *choices: object) -> T:
    if not issubclass(type(value), Hashable) or value not in choices:
        raise ValueError(f"{name} must be one of {', '.join(map(repr, choices))}, not {value!r}")
    return value


def thread_count(threads: int | None) -> int:
    if threads is None or threads == -1:
        return _core.usable_cores()
    return whole("threads", threads, 1, 4096)


class _ProgressLine:
    """One line on standard error, rewritten a few times a second and wiped at the end."""

    def __init__(self) -> None:
        self._start = time.monotonic()
        self._due = self._start
        self._width = 0

    def __call__(self, task: str, share: float) -> None:
        if (now := time.monotonic()) >= self._due:
            self._due = now + 0.2
            self._show(f"dhom: {task}{'' if math.isnan(share) else f' {share:.0%}'}, {now - self._start:.0f} s")

    def _show(self, text: str) -> None:
        padded, self._width = text.ljust(self._width), len(text)
        print(f"\r{padded}", end="" if text else "\r", file=sys.stderr, flush=True)

    def wipe(self) -> None:
        if self._width:
            self._show("")


@contextmanager
def watching(progress: Progress = None, memory_limit: int | None = None, threads: int | None = 1,
             comm: Any = None) -> Iterator[_core.Watch]:
    """Collective, on a communicator."""
    line = _ProgressLine()

    def checked() -> _core.Watch:
        report = progress if callable(progress) else None
        if report is None and progress is not None and flag("progress", progress) and (comm is None or comm.rank == 0):
            report = line
        limit = _core.available_bytes() if memory_limit is None else whole("memory_limit", memory_limit, 1, 2**62)
        count = 0 if comm is not None and threads in (None, -1) else thread_count(threads)  # 0 asks the launcher
        return _core.Watch(report, limit, count, None if comm is None else comm.py2f())

    try:
        yield on_all_ranks(comm, checked)
    finally:
        line.wipe()


def check_communicator(comm: Any) -> None:
    if not is_from(comm, "mpi4py.MPI", "Intracomm") or not comm:
        raise TypeError(f"comm must be an intracommunicator of mpi4py, not {comm!r}")
    ours = _core.mpi_library()
    if ours is None:
        raise ValueError("comm needs a dhom that was built with MPI: install it with DHOM_PYTHON_MPI=ON set")
    mpi = sys.modules["mpi4py.MPI"]
    theirs = mpi.Get_library_version().rstrip("\0")
    if ours.strip() != theirs.strip():
        raise ValueError(f"dhom and mpi4py use different MPI libraries: {ours[:60]!r} and {theirs[:60]!r}")
    if not mpi.Is_initialized() or mpi.Is_finalized():
        raise ValueError("MPI is not running: it has not been initialised, or has been finalised")


@contextmanager
def _ending_all_on_failure(comm: Any) -> Iterator[None]:
    """Within a collective, an exception on one rank would leave the others waiting for ever."""
    try:
        yield
    except Exception as error:
        print(f"dhom: MPI failed: {error}; the other ranks cannot be told, so the job ends", file=sys.stderr)
        comm.Abort(1)
        raise


def broadcast(comm: Any, value: T) -> T:
    """Rank 0's value."""
    with _ending_all_on_failure(comm):
        shared: T = comm.bcast(value)
    return shared


def _all_gather(comm: Any, value: T) -> list[T]:
    with _ending_all_on_failure(comm):
        return list(comm.allgather(value))


def on_all_ranks(comm: Any, step: Callable[[], T], alike: object = None) -> T:
    """Runs a local step. If it fails on any rank, or the ranks differ in `alike`, all raise, so that none waits."""
    if comm is None:
        return step()
    try:
        result = step()
    except Exception as error:
        kinds = [kind for kind in (ValueError, TypeError, MemoryError) if isinstance(error, kind)]
        _all_gather(comm, (kinds[0] if kinds else RuntimeError, str(error), None))
        raise
    reports: list[tuple[Any, str, object]] = _all_gather(comm, (None, "", alike))
    for rank, (failure, message, _) in enumerate(reports):
        if failure is not None:
            raise failure(f"on rank {rank}: {message}")
    if any(theirs != alike for _, _, theirs in reports):
        raise ValueError("the ranks were given different options")
    return result
