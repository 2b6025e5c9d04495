"""Pickles. Each object is stored as its format, its kind and its named values, so that a later release can open it."""

from __future__ import annotations

import dataclasses
from collections.abc import Callable
from typing import Any, Generic, TypeVar

FORMAT = 1

_KINDS: dict[str, type[Stored]] = {}
_Value = TypeVar("_Value")


class Stored:
    """What can be pickled. Opening one calls no native code, so that a pool's worker cannot fail while it takes a task."""

    def __init_subclass__(cls) -> None:
        if cls.__module__.startswith("fastmom."):
            _KINDS[cls.__name__] = cls

    def __reduce__(self) -> tuple[Any, ...]:
        kind = next(cls.__name__ for cls in type(self).__mro__ if _KINDS.get(cls.__name__) is cls)
        return restore, (FORMAT, kind, self._state())

    def _state(self) -> dict[str, Any]:
        return {field.name: getattr(self, field.name) for field in dataclasses.fields(self)}

    @classmethod
    def _restore(cls, state: dict[str, Any]) -> Any:
        return cls(**state)


def restore(version: int, kind: str, state: dict[str, Any]) -> Any:
    """Pickles name this function, so it keeps its name and its module."""
    if version > FORMAT or kind not in _KINDS:
        raise ValueError(f"this {kind} was pickled by a later FastMom, in format {version}; upgrade the package")
    return _KINDS[kind]._restore(state)


class cached(Generic[_Value]):  # noqa: N801
    """A property that is computed once. Before Python 3.12 that of functools holds a lock, which stalls threads and hangs a fork."""

    def __init__(self, compute: Callable[[Any], _Value]) -> None:
        self._compute = compute
        self.__doc__ = compute.__doc__

    def __get__(self, instance: object, owner: type | None = None) -> _Value:
        if instance is None:
            return self  # type: ignore[return-value]
        value = instance.__dict__[self._compute.__name__] = self._compute(instance)
        return value
