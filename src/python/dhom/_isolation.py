"""The HDF5 library trusts its files, and one wrong byte can make it crash or loop. So it reads in a child process."""
from __future__ import annotations

import math
import os
import pickle
import signal
import warnings
from collections.abc import Callable
from contextlib import suppress
from typing import NoReturn, TypeVar

T = TypeVar("T")


def _serve(read: Callable[[], object], pipe: int, seconds: int) -> NoReturn:
    """A crash here is expected, so it must leave no backtrace and no core file."""
    try:
        import resource  # Windows has none
        for number in (signal.SIGSEGV, signal.SIGBUS, signal.SIGFPE, signal.SIGILL, signal.SIGABRT, signal.SIGXCPU):
            signal.signal(number, signal.SIG_DFL)
        os.dup2(os.open(os.devnull, os.O_WRONLY), 2)
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        with suppress(ValueError):
            resource.setrlimit(resource.RLIMIT_CPU, (seconds, resource.getrlimit(resource.RLIMIT_CPU)[1]))
        try:
            reply: object = read()
        except Exception as error:
            reply = error
        with open(pipe, "wb") as stream:
            pickle.dump(reply, stream, pickle.HIGHEST_PROTOCOL)
    finally:
        os._exit(0)


def isolated(read: Callable[[], T], name: str, file_bytes: int) -> T:
    """What `read` returns or raises. If the process dies, the file is refused as damaged."""
    if not hasattr(os, "fork"):
        return read()
    receiving, sending = os.pipe()
    with open(receiving, "rb") as stream:
        try:
            with warnings.catch_warnings():
                warnings.simplefilter("ignore", DeprecationWarning)  # about threads, whose locks the child avoids
                child = os.fork()
            if child == 0:
                # A packed file may hold a thousand times its size.
                _serve(read, sending, math.ceil(10 + file_bytes / 10**5))
        finally:
            os.close(sending)
        try:
            reply: T | Exception = pickle.load(stream)
        except (EOFError, pickle.UnpicklingError):
            reply = ValueError(f"{name}: the file is damaged or too large: the HDF5 library did not survive reading it")
        finally:
            with suppress(ProcessLookupError, ChildProcessError):
                os.kill(child, signal.SIGKILL)
                os.waitpid(child, 0)
    if isinstance(reply, Exception):
        raise reply
    return reply
