"""Checks of the caller's arguments. ctypes would wrap a large integer in silence, so nothing reaches it unchecked."""

from __future__ import annotations

import cmath
import math
import numbers
import operator
import reprlib
from collections.abc import Collection, Sequence
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._abi import MOST_FREQUENCIES, MOST_POINTS, MOST_SEGMENTS

Reals: TypeAlias = NDArray[np.float64]
Phasors: TypeAlias = NDArray[np.complex128]
Integers: TypeAlias = NDArray[np.int64]
Point: TypeAlias = Sequence[float] | NDArray[Any]

_MOST_DEGREES = 1_000_000


def wrong_type(name: str, value: object, expected: str) -> TypeError:
    """The error for an argument of the wrong type."""
    return TypeError(f"{name} cannot be {reprlib.repr(value)}; give {expected}")


def wrong_value(name: str, value: object, expected: str) -> ValueError:
    """The error for an argument that is out of range."""
    return ValueError(f"{name} cannot be {reprlib.repr(value)}; give {expected}")


def phasor(name: str, value: Any) -> complex:
    """A finite complex number."""
    value = value[()] if isinstance(value, np.ndarray) else value
    if isinstance(value, bool) or not isinstance(value, numbers.Complex):
        raise wrong_type(name, value, "a number")
    try:
        number = complex(value)
    except OverflowError:
        raise ValueError(f"{name} is too large; give a finite number") from None
    if not cmath.isfinite(number):
        raise wrong_value(name, value, "a finite number")
    return number


def real(name: str, value: Any) -> float:
    """A finite number."""
    if isinstance(value, float) and math.isfinite(value):
        return float(value)
    number = phasor(name, value)
    if np.iscomplexobj(value):
        raise wrong_type(name, value, "a real number")
    return number.real


def positive(name: str, value: Any) -> float:
    """A finite number above 0."""
    number = real(name, value)
    if number <= 0:
        raise wrong_value(name, value, "a number above 0")
    return number


def not_negative(name: str, value: Any) -> float:
    """A finite number of 0 or more."""
    number = real(name, value)
    if number < 0:
        raise wrong_value(name, value, "0 or more")
    return number


def whole(name: str, value: Any, least: int = 1, most: int = MOST_SEGMENTS) -> int:
    """A whole number within bounds."""
    try:
        number = operator.index(None if isinstance(value, bool) else value)  # type: ignore[arg-type]
    except TypeError:
        raise wrong_type(name, value, "a whole number") from None
    if not least <= number <= most:
        raise wrong_value(name, value, f"{least} to {most}")
    return number


def flag(name: str, value: Any) -> bool:
    """True or False."""
    if not isinstance(value, bool | np.bool_):
        raise wrong_type(name, value, "True or False")
    return bool(value)


def choice(name: str, value: Any, words: Collection[str]) -> str:
    """One of some words."""
    if not isinstance(value, str) or value not in words:
        raise (wrong_value if isinstance(value, str) else wrong_type)(name, value, " or ".join(map(repr, words)))
    return str(value)


def point(name: str, value: Any) -> tuple[float, float, float]:
    """Three finite coordinates."""
    if not isinstance(value, tuple | list | np.ndarray):
        raise wrong_type(name, value, "(x, y, z)")
    if value.shape != (3,) if isinstance(value, np.ndarray) else len(value) != 3:
        raise wrong_value(name, value, "(x, y, z)")
    return real(name, value[0]), real(name, value[1]), real(name, value[2])


def reals(name: str, value: ArrayLike, most: int = MOST_POINTS) -> Reals:
    """A new array of 1 to `most` finite numbers, of any shape."""
    if isinstance(value, range) and len(value[: most + 1]) > most:
        raise ValueError(f"{name} has too many numbers; give 1 to {most}")
    given = np.asarray(value)
    if given.dtype.kind not in "iuf":
        raise wrong_type(name, value, "real numbers")
    if not 0 < given.size <= most:
        raise ValueError(f"{name} has {given.size} numbers; give 1 to {most}")
    if not np.isfinite(given).all() or np.any(getattr(value, "mask", False) if isinstance(value, np.ndarray) else False):
        raise ValueError(f"{name} holds a NaN, an infinity or a masked value; give finite numbers")
    return np.array(given, dtype=np.float64, order="C")


def axis(name: str, value: ArrayLike, most: int = MOST_POINTS) -> Reals:
    """One number or a list of them, as an array of one axis."""
    values = reals(name, value, most)
    if values.ndim > 1:
        raise ValueError(f"{name} has the shape {values.shape}; give one number or an array of one axis")
    return values.reshape(-1)


def angles(name: str, value: ArrayLike) -> Reals:
    """Degrees, as an array of one axis."""
    degrees = axis(name, value)
    if abs(degrees).max() > _MOST_DEGREES:
        raise ValueError(f"{name} goes beyond {_MOST_DEGREES} degrees; give angles within a few turns")
    return degrees


def frequencies(mhz: ArrayLike | None) -> tuple[float, ...]:
    """Frequencies in megahertz, or none for None."""
    if mhz is None:
        return ()
    if isinstance(mhz, int | float):
        return (positive("mhz", mhz),)
    values = axis("mhz", mhz, MOST_FREQUENCIES)
    positive("mhz", float(values.min()))
    return tuple(values.tolist())
