"""Native objects: making, calling, reading and freeing them."""

from __future__ import annotations

from array import array
from collections.abc import Iterable
from ctypes import byref, c_char, c_double, c_size_t, c_void_p
from typing import NoReturn

import numpy as np

from . import _library
from ._abi import Quantity, Setting, Status
from ._errors import FastMomWarning
from ._values import Reals

_FIRST_BUFFER_BYTES = 4096


def doubles(values: Iterable[float]) -> bytes:
    """An array of C doubles, which ctypes passes as a pointer."""
    return array("d", values).tobytes()


def sizes(values: Iterable[int]) -> bytes:
    """An array of size_t or of handles. The engine runs in 64-bit processes only."""
    return array("Q", values).tobytes()


class Handle:
    """A native object, which is freed with this one."""

    __slots__ = ("_library", "number", "shortfall")

    def __init__(self, function: str, *arguments: object) -> None:
        """Calls a function whose last parameter receives a new handle."""
        self.number = 0
        self._library = library = _library.current()
        self.shortfall: str | None = None
        made = c_void_p()
        try:
            status = library.functions[function](*arguments, byref(made))
        finally:
            self.number = made.value or 0
        if status == Status.NOT_CONVERGED:
            self.shortfall = str(library.failure(status))
        elif status:
            raise library.failure(status)

    def __del__(self) -> None:
        if getattr(self, "number", 0):
            self._library.free(self.number)

    def __reduce__(self) -> NoReturn:
        raise TypeError("a native handle cannot be copied or pickled")

    @property
    def is_alive(self) -> bool:
        """False for one that was made before this process was forked."""
        return self._library.is_alive

    def make(self, function: str, *arguments: object) -> Handle:
        """A new handle from a function whose first parameter is this one."""
        return Handle(function, self.number, *arguments)

    def call(self, function: str, *arguments: object) -> None:
        """Calls a function whose first parameter is this handle."""
        status = self._library.functions[function](self.number, *arguments)
        if status:
            raise self._library.failure(status)

    def set(self, setting: Setting, value: float | None) -> None:
        """Changes a setting, unless the value is None."""
        if value is not None:
            self.call("set", setting, value)

    def read(self, quantity: Quantity, size: int | None = None) -> Reals:
        """The rows of all runs, end to end. With a size that is known, it is NaN where no run has a value."""
        if size is None:
            return np.frombuffer(self._fetch("get_all", (quantity,), 8))
        values = np.full(size, np.nan)
        if size:
            self.call("get_all", quantity, byref(c_char.from_buffer(values.data)), size, None)
        return values

    def read_run(self, quantity: Quantity, run: int = 0) -> Reals:
        """The values of one run."""
        return np.frombuffer(self._fetch("get", (run, quantity), 8))

    def count(self) -> int:
        """Its runs, if it is a deck or a result."""
        count = c_double()
        self.call("get", 0, Quantity.COUNT, byref(count), 1, None)
        return int(count.value)

    def text(self, function: str, *arguments: object) -> str:
        """The text that a function writes into a buffer."""
        return self._fetch(function, arguments, 1)[:-1].decode()

    def content(self, function: str) -> bytes:
        """The bytes that a function writes into a buffer."""
        return bytes(self._fetch(function, (), 1))

    def warnings(self) -> tuple[FastMomWarning, ...]:
        """The warnings of all runs, each once."""
        lines = self.text("all_warnings")
        if not lines:
            return ()
        rows = (line.split("\t", 2) for line in lines[:-1].split("\n"))
        return tuple(FastMomWarning(code, _library.in_python(message), int(line)) for code, line, message in rows)

    def _fetch(self, function: str, arguments: tuple[object, ...], item_bytes: int) -> bytearray:
        """What a function writes into a buffer. Most answers fit the first, so that one call will do."""
        buffer, needed = bytearray(_FIRST_BUFFER_BYTES), c_size_t()
        fill = self._library.functions[function]
        status = fill(self.number, *arguments, byref(c_char.from_buffer(buffer)), _FIRST_BUFFER_BYTES // item_bytes, byref(needed))
        if not status:
            return buffer[: needed.value * item_bytes]
        if status != Status.SHORT_BUFFER:
            raise self._library.failure(status)
        buffer = bytearray(needed.value * item_bytes)
        self.call(function, *arguments, byref(c_char.from_buffer(buffer)), needed, None)
        return buffer
