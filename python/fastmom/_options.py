"""The keywords of a solve."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import partial
from typing import Any, Literal, Protocol, TypeAlias, TypedDict

from . import _values
from ._abi import EQUATIONS, SOLVERS, SWEEPS, Setting
from ._handle import Handle
from ._stored import Stored


class ProgressBar(Protocol):
    """What is used of a tqdm bar."""

    n: Any
    total: Any

    def update(self, n: Any) -> object:
        """Advances the bar."""

    def reset(self) -> object:
        """Empties the bar."""

    def set_description(self, desc: str) -> object:
        """Names the stage."""


Progress: TypeAlias = Callable[[str, float], object] | ProgressBar


class Options(TypedDict, total=False):
    """The keywords of a solve, which `Model.solve` describes. None stands for the default."""

    equation: Literal["nec2", "pocklington", "hallen"] | None
    tolerance: float | None
    refinement: int | None
    true_curves: bool | None
    solver: Literal["auto", "dense", "compressed"] | None
    accuracy: float | None
    sweep: Literal["auto", "direct"] | None
    threads: int | None
    memory_gb: float | None


@dataclass(frozen=True)
class Method(Stored):
    """How a model becomes a matrix."""

    equation: str = "nec2"
    tolerance: float | None = None
    refinement: int | None = None
    true_curves: bool | None = None

    def apply(self, subject: Handle) -> None:
        """Sets all but the equation, which a deck takes as it is read."""
        subject.set(Setting.TOLERANCE, self.tolerance)
        subject.set(Setting.REFINEMENT, self.refinement)
        subject.set(Setting.TRUE_CURVES, self.true_curves)


@dataclass(frozen=True)
class Means(Stored):
    """What a solve may use."""

    solver: str = "auto"
    accuracy: float | None = None
    sweep: str = "auto"
    threads: int | None = None
    memory_gb: float | None = None

    def new_options(self) -> Handle:
        """A fastmom_options."""
        options = Handle("options_new")
        options.set(Setting.SOLVER, SOLVERS[self.solver])
        options.set(Setting.ACCURACY, self.accuracy)
        options.set(Setting.SWEEP, SWEEPS[self.sweep])
        options.set(Setting.THREADS, self.threads)
        options.set(Setting.MEMORY_LIMIT, None if self.memory_gb is None else max(1, round(1e9 * self.memory_gb)))
        return options


NEC2 = Method()
_DEFAULTS = NEC2, Means()


def _within(least: float, most: float, name: str, value: Any) -> float:
    number = _values.real(name, value)
    if not least <= number <= most:
        raise _values.wrong_value(name, value, f"{least:g} to {most:g}")
    return number


_OF_METHOD: dict[str, Callable[[str, Any], Any]] = {
    "equation": partial(_values.choice, words=EQUATIONS),
    "tolerance": partial(_within, 1e-7, 0.999),
    "refinement": partial(_values.whole, least=0, most=1000),
    "true_curves": _values.flag,
}
_OF_MEANS: dict[str, Callable[[str, Any], Any]] = {
    "solver": partial(_values.choice, words=SOLVERS),
    "accuracy": partial(_within, 1e-9, 1e-2),
    "sweep": partial(_values.choice, words=SWEEPS),
    "threads": partial(_values.whole, most=4096),
    "memory_gb": partial(_within, 1e-9, 1e9),
}


def settle(options: Mapping[str, object]) -> tuple[Method, Means]:
    """Checks the caller's keywords."""
    if not options:
        return _DEFAULTS
    method: dict[str, Any] = {}
    means: dict[str, Any] = {}
    for name, value in options.items():
        if name not in _OF_METHOD and name not in _OF_MEANS:
            raise TypeError(f"there is no option {name!r}; use {', '.join([*_OF_METHOD, *_OF_MEANS])}")
        if value is not None:
            checked, checks = (method, _OF_METHOD) if name in _OF_METHOD else (means, _OF_MEANS)
            checked[name] = checks[name](name, value)

    if "tolerance" in method and method.setdefault("equation", "pocklington") == "nec2":
        raise ValueError("NEC-2's method has no limit to refine to; leave out equation='nec2' or the tolerance")
    if method.get("equation", "nec2") == "nec2" and ("refinement" in method or method.get("true_curves")):
        raise ValueError(
            "NEC-2's method solves the segments as written; give a tolerance or another equation with refinement or true_curves"
        )
    if "accuracy" in means and means.get("solver") == "dense":
        raise ValueError("accuracy has no effect on the dense solver, which is exact to rounding; leave one of them out")
    return Method(**method) if method else NEC2, Means(**means)
