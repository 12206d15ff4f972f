"""The HDF5 library trusts its files, and one wrong byte can make it crash or loop. So it reads in a child process."""
from __future__ import annotations

import math
import os
import pickle
import signal
import subprocess
import sys
import warnings
from collections.abc import Callable
from contextlib import nullcontext, suppress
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


def _forked(read: Callable[[], object], seconds: int) -> bytes:
    # If another thread held h5py's lock, the child would wait for it for ever.
    lock = getattr(sys.modules.get("h5py._objects"), "phil", nullcontext())
    receiving, sending = os.pipe()
    with open(receiving, "rb") as stream:
        try:
            with lock, warnings.catch_warnings():
                warnings.simplefilter("ignore", DeprecationWarning)  # about threads, whose locks the child avoids
                child = os.fork()
                if child == 0:
                    _serve(read, sending, seconds)
        finally:
            os.close(sending)
        try:
            return stream.read()
        finally:
            with suppress(ProcessLookupError, ChildProcessError):
                os.kill(child, signal.SIGKILL)
                os.waitpid(child, 0)


def _spawned(read: Callable[[], object], seconds: int) -> bytes:
    """In a new interpreter, which is started without a fork. Some networks' drivers abort a process that forks."""
    script = (f"import os, pickle, sys; sys.path[:] = {sys.path!r}; from {__name__} import _serve; "
              f"_serve(pickle.load(sys.stdin.buffer), os.dup(1), {seconds})")
    # Only with close_fds=False does subprocess use posix_spawn.
    return subprocess.run([sys.executable, "-c", script], input=pickle.dumps(read), stdout=subprocess.PIPE,
                          close_fds=False, check=False).stdout


def isolated(read: Callable[[], T], name: str, file_bytes: int) -> T:
    """What `read` returns or raises. If the process dies, the file is refused as damaged."""
    if not hasattr(os, "fork"):
        return read()
    mpi = sys.modules.get("mpi4py.MPI")
    seconds = math.ceil(10 + file_bytes / 10**5)  # a packed file may hold a thousand times its size
    try:
        reply: T | Exception = pickle.loads((_spawned if mpi and mpi.Is_initialized() else _forked)(read, seconds))
    except (EOFError, pickle.UnpicklingError):
        reply = ValueError(f"{name}: the file is damaged or too large: the HDF5 library did not survive reading it")
    if isinstance(reply, Exception):
        raise reply
    return reply
