"""Matplotlib drawings. Each function draws on the caller's axes, or on those of a new figure, and returns them.

Further keywords go to the lines, as `color` or `label`.
"""

from __future__ import annotations

import importlib
from typing import Any, Literal

import numpy as np

from . import _values
from ._fields import Pattern
from ._model import Model
from ._result import Result
from ._values import Reals

__all__ = ["geometry", "pattern", "smith", "swr"]

_MOST_LABELS = 10
_VIEWS = ("xy", "xz", "yz")


def geometry(antenna: Model | Result, ax: Any = None, *, view: Literal["xy", "xz", "yz"] | None = None, **style: Any) -> Any:
    """Draws the wires to scale in metres, with a dot on each source.

    Args:
        antenna: A model or a result.
        ax: 3D axes, or plain ones for a projection.
        view: The plane of that projection; by default the one in which the wires are widest.
        **style: For the wires.
    """
    if not isinstance(antenna, Model | Result):
        raise _values.wrong_type("antenna", antenna, "a Model or a Result")
    ends, sources = antenna.segment_ends, np.unique(antenna.source_indices)
    low, high = ends.min(axis=(0, 1)), ends.max(axis=(0, 1))
    if view is not None:
        _values.choice("view", view, _VIEWS)
    ax = _axes(ax, None if view else "3d")
    if ax.name != "3d":
        shown = ["xyz".index(letter) for letter in view] if view else sorted(np.argsort(high - low, kind="stable")[1:].tolist())
    elif view is None:
        shown = [0, 1, 2]
    else:
        raise ValueError("a view is a projection on plain axes; leave it out for 3D axes")

    # A NaN lifts the pen between segments.
    strokes = np.concatenate([ends, np.full((len(ends), 1, 3), np.nan)], axis=1).reshape(-1, 3)
    ax.plot(*strokes[:, shown].T, **style)
    ax.plot(*ends[sources[sources >= 0]].mean(axis=1)[:, shown].T, "o", color="tab:red", markersize=5)
    for screen, axis in zip("xyz", shown, strict=False):
        ax.set(**{f"{screen}label": f"{'xyz'[axis]}, m"})
    if ax.name == "3d":
        centre, reach = (low + high) / 2, 0.55 * (high - low).max()
        ax.set(**{f"{letter}lim": (middle - reach, middle + reach) for letter, middle in zip("xyz", centre, strict=True)})
        ax.set_box_aspect((1, 1, 1))
    else:
        ax.set_aspect("equal", adjustable="datalim")
    return ax


def pattern(
    field: Pattern | Result, ax: Any = None, *, cut: Literal["azimuth", "elevation"] | None = None, span: float = 40.0, **style: Any
) -> Any:
    """Draws the total gain in dBi along a cut through the strongest direction, with a line for each frequency.

    Args:
        field: A result, or a pattern, whose own grid is then cut.
        ax: Polar axes, or plain ones for the gain against the angle.
        cut: By default the azimuth, unless a pattern has only one phi.
        span: The decibels shown below the peak.
        **style: For the lines.
    """
    if not isinstance(field, Pattern | Result):
        raise _values.wrong_type("field", field, "a Pattern or a Result")
    span = _values.positive("span", span)
    has_one_phi = isinstance(field, Pattern) and len(field.phi) == 1
    is_elevation = has_one_phi if cut is None else _values.choice("cut", cut, ("azimuth", "elevation")) == "elevation"
    theta, phi = field.peak_direction[np.argmax(field.peak_gain)]
    if isinstance(field, Result):
        field = field.pattern(np.linspace(-180, 180, 721), phi) if is_elevation else field.pattern(theta, np.linspace(0, 360, 721))
    if is_elevation:
        angles, gains = field.theta, field.gain[:, :, np.argmin(abs(field.phi - phi))]
        behind = np.flatnonzero(np.isclose((field.phi - phi) % 360, 180))
        if behind.size and angles.min() >= 0:
            angles, gains = np.append(-angles[::-1], angles), np.hstack([field.gain[:, ::-1, behind[0]], gains])
    else:
        angles, gains = field.phi, field.gain[:, np.argmin(abs(field.theta - theta))]

    ax = _axes(ax, "polar")
    is_polar = ax.name == "polar"
    is_overlay = bool(ax.lines)
    top = max([np.ceil(gains.max() + 0.5), *([ax.get_ylim()[1]] if is_overlay else [])])
    for mhz, gain in zip(field.mhz, gains, strict=True):
        ax.plot(np.radians(angles) if is_polar else angles, np.maximum(gain, top - span), **{"label": f"{mhz:.9g} MHz", **style})
    ax.set_ylim(top - span, top)
    unit = "dB of \N{GREEK SMALL LETTER SIGMA}/λ²" if field.is_cross_section else "dBi"
    title = f"Elevation at φ = {phi:.0f}°, {unit}" if is_elevation else f"Azimuth at θ = {theta:.0f}°, {unit}"
    ax.set_title(title if not is_overlay or ax.get_title() == title else f"Each through its own peak, {unit}")
    if is_polar:
        step = 10 * np.ceil(span / 50) if span > 20 else np.ceil(span / 5)
        ax.set_theta_zero_location("N" if is_elevation else "E")
        ax.set_theta_direction(-1 if is_elevation else 1)
        ax.set_yticks(np.arange(np.ceil((top - span) / step), top / step) * step)
    else:
        ax.set(xlabel="θ, degrees" if is_elevation else "φ, degrees", ylabel=unit)
    return _with_legend(ax)


def swr(result: Result, ax: Any = None, *, z0: float | None = None, **style: Any) -> Any:
    """Draws each source's standing-wave ratio against the frequency in MHz, on `z0` ohms or the result's own."""
    z0, order = _sweep(result, z0)
    ax = _axes(ax)
    _per_source(ax, result.mhz[order, None], result.swr_on(z0)[order], style)
    ax.set(xlabel="Frequency, MHz", ylabel=f"SWR on {z0:g} Ω")
    ax.set_ylim(bottom=1, auto=None)
    ax.grid(True)
    return _with_legend(ax)


def smith(result: Result, ax: Any = None, *, z0: float | None = None, **style: Any) -> Any:
    """Draws each source's reflection on a Smith chart of `z0` ohms or the result's own, with a dot at the lowest frequency."""
    z0, order = _sweep(result, z0)
    ax = _axes(ax)
    if not any(line.get_gid() == "smith" for line in ax.lines):
        _smith_grid(ax)
    z = result.impedance[order]
    with np.errstate(invalid="ignore"):
        reflection = np.where(np.isinf(z), 1, (z - z0) / (z + z0))
    _per_source(ax, reflection.real, reflection.imag, {"marker": "o", "markevery": [0], **style})
    ax.set_title(f"{z0:g} Ω, from {result.mhz.min():.9g} MHz (dot) to {result.mhz.max():.9g} MHz")
    return _with_legend(ax)


def _axes(ax: Any, projection: str | None = None) -> Any:
    if ax is not None:
        if not hasattr(ax, "set_xlim"):
            raise _values.wrong_type("ax", ax, "Matplotlib axes, or None for a new figure")
        return ax
    try:
        pyplot = importlib.import_module("matplotlib.pyplot")
    except ModuleNotFoundError as error:
        raise ModuleNotFoundError("drawing needs Matplotlib; pip install matplotlib", name=error.name) from error
    return pyplot.figure().add_subplot(projection=projection)


def _sweep(result: Result, z0: float | None) -> tuple[float, Any]:
    """The reference impedance, and the runs in the order of their frequencies."""
    if not isinstance(result, Result):
        raise _values.wrong_type("result", result, "a Result")
    if result.impedance.size == 0:
        raise ValueError("the result has no voltage or current source, so it has no impedance to draw")
    return result.z0 if z0 is None else _values.positive("z0", z0), np.argsort(result.mhz, kind="stable")


def _per_source(ax: Any, x: Reals, y: Reals, style: dict[str, Any]) -> None:
    runs, sources = y.shape
    for source, (across, up) in enumerate(zip(np.broadcast_to(x, y.shape).T, y.T, strict=True)):
        ax.plot(across, up, **{"label": f"source {source}" if sources > 1 else None, "marker": "o" if runs == 1 else None, **style})


def _with_legend(ax: Any) -> Any:
    if 1 < len(ax.get_legend_handles_labels()[1]) <= _MOST_LABELS:
        ax.legend()
    return ax


def _smith_grid(ax: Any) -> None:
    grid = {"color": "0.8", "linewidth": 0.6, "zorder": 0, "gid": "smith"}
    reach = np.tan(np.linspace(0, np.pi / 2, 200, endpoint=False))
    for value in 0, 0.2, 0.5, 1, 2, 5:
        for z in value + 1j * reach * (1 + value), 1j * value + reach * (1 + value):
            reflection = np.append((z - 1) / (z + 1), 1)
            ax.plot(reflection.real, reflection.imag, **grid)
            ax.plot(reflection.real, -reflection.imag, **grid)
        if value:
            rim = 1.09 * (1j * value - 1) / (1j * value + 1)
            marks = (
                ((value - 1) / (value + 1), -0.05, f"{value:g}"),
                (rim.real, rim.imag, f"j{value:g}"),
                (rim.real, -rim.imag, f"-j{value:g}"),
            )
            for x, y, text in marks:
                ax.text(x, y, text, ha="center", va="center", color="0.45", fontsize="x-small")
    ax.set(xlim=(-1.2, 1.2), ylim=(-1.2, 1.2), aspect="equal")
    ax.set_axis_off()
