"""Passes the engine's warnings to the warnings module, once a kind."""

from __future__ import annotations

import sys
import warnings
from collections.abc import Iterable, Sequence
from types import FrameType

from ._errors import FastMomWarning

# The list of filters under which these kinds were told, and its content then.
_told: tuple[object, Sequence[object], set[str]] = (None, [], set())


def tell(doubts: Iterable[FastMomWarning]) -> None:
    """Warns of each kind that has not been told under the present filters.

    The module's own memory goes by the text, whose figures change with every candidate of an optimiser.
    """
    global _told
    for doubt in doubts:
        if _told[0] is not warnings.filters or _told[1] != warnings.filters:
            _told = (warnings.filters, list(warnings.filters), set())
        if doubt.code not in _told[2]:
            # A filter may raise it, and the result's own must not hold a traceback.
            warnings.warn(FastMomWarning(*doubt.args), stacklevel=_callers_level())
            _told[2].add(doubt.code)


def _callers_level() -> int:
    frame: FrameType | None = sys._getframe(1)
    level = 1
    while frame is not None and frame.f_globals.get("__package__") == __package__:
        frame = frame.f_back
        level += 1
    return level
