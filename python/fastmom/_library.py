"""Loads the native library, and loads it anew in a forked child."""

from __future__ import annotations

import ctypes
import mmap
import os
import re
import resource
import shutil
import sys
import tempfile
import threading
from pathlib import Path
from typing import Any

from ._abi import PARAMETER_TYPES, SIGNATURES, Status
from ._errors import ConvergenceError, DeckError, SolverError

FOLDER = Path(__file__).absolute().parent / "native" / "lib"
_SPAWN = "start the workers with multiprocessing.get_context('spawn'), or use threads or fastmom.solve_many"
_BACKGROUND_COLLECTOR = "DOTNET_gcConcurrent"
_MOST_HEAP_BYTES = 256 << 30
_RUNTIME_BYTES = 128 << 20

# The engine's advice names the command's flags.
_IN_PYTHON = (
    (re.compile(r"'fastmom run --tolerance ([\d.e-]+)'"), r"solve(tolerance=\1)"),
    (re.compile(r"'fastmom (?:converge|run --tolerance)'"), "solve(tolerance=...)"),
    (re.compile(r"--tag-ranges"), "tag_ranges=True"),
    (re.compile(r"--dialect (\w+)"), r"dialect='\1'"),
    (re.compile(r"--true-curves"), "true_curves=True"),
    (re.compile(r"--threads"), "threads="),
    (re.compile(r"--json"), "the result"),
    (re.compile(r"--cluster"), "the fastmom command's --cluster"),
)


def in_python(message: str) -> str:
    """A message of the engine, with keywords in place of flags."""
    if "--" in message or "'fastmom" in message:
        for flag, keyword in _IN_PYTHON:
            message = flag.sub(keyword, message)
    return message


def _require_address_space() -> bool:
    """Under a cap, the runtime reserves half of it as it starts, and ends the process if it cannot. Returns whether there is one."""
    cap = resource.getrlimit(resource.RLIMIT_AS)[0]
    if cap != resource.RLIM_INFINITY:
        needed = min(cap // 2, _MOST_HEAP_BYTES) + _RUNTIME_BYTES
        try:
            mmap.mmap(-1, needed, flags=mmap.MAP_PRIVATE, prot=0).close()
        except OSError:
            raise OSError(f"the cap on address space (ulimit -v) does not leave the {needed >> 20} MiB that it needs") from None
    return cap != resource.RLIM_INFINITY


class Library:
    """One loaded copy of the engine, with its runtime and its handles."""

    def __init__(self, path: str) -> None:
        is_capped = _require_address_space()
        loaded = ctypes.CDLL(path)
        self.is_alive = True
        self._process = os.getpid()
        self._this_process = os.getpid
        self.functions: dict[str, Any] = {}
        for name, letters in SIGNATURES.items():
            self.functions[name] = loaded[f"fastmom_{name}"]
            self.functions[name].argtypes = [PARAMETER_TYPES[letter] for letter in letters]
        loaded.fastmom_last_error.restype = loaded.fastmom_simd_level.restype = ctypes.c_char_p
        self._last_error = loaded.fastmom_last_error

        # The first call starts the runtime. Without its background mode, .NET 10's collector faults at the end of a capped heap.
        is_lent = is_capped and _BACKGROUND_COLLECTOR not in os.environ
        if is_lent:
            os.environ[_BACKGROUND_COLLECTOR] = "1"
        try:
            self.simd_level: str = loaded.fastmom_simd_level().decode()
        finally:
            if is_lent:
                del os.environ[_BACKGROUND_COLLECTOR]
        if self.simd_level == "none":
            raise RuntimeError(f"FastMom's engine is unavailable: {self._last_error().decode(errors='replace')}")

    def free(self, handle: int) -> None:
        """A forked child drops other threads' objects before it is told of the fork, and at exit the modules may be gone."""
        if self._this_process() == self._process:
            self.functions["free"](handle)

    def failure(self, status: int) -> Exception:
        """The exception for a call that has just failed on this thread."""
        message = in_python(self._last_error().decode(errors="replace"))
        line = ctypes.c_int32()
        self.functions["last_error_line"](ctypes.byref(line))
        if status == Status.REFUSED and line.value > 0:
            return DeckError(message, line.value)
        return _EXCEPTIONS.get(status, RuntimeError)(message)


_EXCEPTIONS: dict[int, type[Exception]] = {
    Status.BAD_ARGUMENT: ValueError,
    Status.REFUSED: ValueError,
    Status.SOLVER_FAILED: SolverError,
    Status.NOT_CONVERGED: ConvergenceError,
    Status.OUT_OF_MEMORY: MemoryError,
}

_latest: Library | None = None
_loading = threading.Lock()


def current() -> Library:
    """This process's library, which is loaded at the first call."""
    global _latest
    if _latest is None or not _latest.is_alive:
        with _loading:
            if _latest is None:
                _latest = _load()
            elif not _latest.is_alive:
                _latest = _load_again(_latest.simd_level)
    return _latest


def simd_level() -> str:
    """The build in use: "baseline", "avx2" or "avx512". FASTMOM_SIMD in the environment caps it."""
    return current().simd_level


def _load() -> Library:
    try:
        return Library(str(FOLDER / ("libfastmom.dylib" if sys.platform == "darwin" else "libfastmom.so")))
    except OSError as error:
        raise RuntimeError(f"FastMom's native library cannot be loaded: {error}") from error


def _load_again(level: str) -> Library:
    """A child of fork() lacks the threads of its parent's runtime. A copy of the file is another library, and starts its own."""
    try:
        with tempfile.NamedTemporaryFile(prefix="fastmom-", suffix=".so") as copy:
            shutil.copyfile(FOLDER / "fastmom" / level / "engine.so", copy.name)
            return Library(copy.name)
    except OSError as error:
        raise RuntimeError(f"this process was forked, and cannot load its own copy of FastMom ({error}); {_SPAWN}") from error


def _after_fork() -> None:
    global _loading
    _loading = threading.Lock()
    if _latest is not None:
        _latest.is_alive = False


os.register_at_fork(after_in_child=_after_fork)
