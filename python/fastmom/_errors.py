"""The package's own exceptions and its warning."""

from __future__ import annotations

from typing import Any


class DeckError(ValueError):
    """A deck is refused. `line` is the line at fault, counted from 1."""

    __module__ = "fastmom"

    def __init__(self, message: str, line: int = 0) -> None:
        super().__init__(message)
        self.line = line


class SolverError(ValueError):
    """The model was accepted but has no trustworthy solution: a singular matrix, or an iteration that stalled."""

    __module__ = "fastmom"


class ConvergenceError(SolverError):
    """A solve ended short of its tolerance. `result` is what the finest mesh gave."""

    __module__ = "fastmom"

    def __init__(self, message: str, result: Any = None) -> None:
        super().__init__(message)
        self.result = result


class FastMomWarning(UserWarning):
    """A reason to doubt a result that was computed all the same.

    `code` is a stable name for its kind, such as "power-balance", and `line` is the deck line that it concerns, or 0.
    """

    __module__ = "fastmom"

    def __init__(self, code: str, message: str = "", line: int = 0) -> None:
        super().__init__(code, message, line)
        self.code = code
        self.message = message
        self.line = line

    def __str__(self) -> str:
        """The code comes first, so that a filter can match it."""
        return f"{self.code}: line {self.line}: {self.message}" if self.line else f"{self.code}: {self.message}"
