"""Patterns, near fields and ground waves as arrays."""

from __future__ import annotations

import dataclasses
import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from ._abi import FieldKind, Quantity
from ._errors import FastMomWarning
from ._handle import Handle
from ._stored import Stored
from ._values import Phasors, Reals

# As in NEC-2, a gain below the first reads as the second.
_LEAST_GAIN, _NO_GAIN = -200, -999.99


class Arrays(Stored):
    """A dataclass of read-only arrays, which shows their shapes and not their content."""

    def __post_init__(self) -> None:
        for value in self.__dict__.values():
            if isinstance(value, np.ndarray):
                value.setflags(write=False)

    def __repr__(self) -> str:
        shapes = [f"{name} {list(value.shape)}" for name, value in self._state().items() if isinstance(value, np.ndarray)]
        return f"<fastmom.{type(self).__name__}: {', '.join(shapes)}>"


@dataclass(frozen=True, eq=False, repr=False)
class Pattern(Arrays):
    """The far field on a grid of directions. Gains are in dBi, and -999.99 where there is no field, as below a ground.

    Attributes:
        mhz: [frequency].
        theta, phi: [theta] in degrees from the z axis, and [phi] in degrees from the x axis toward y.
        gain: [frequency, theta, phi], the total gain.
        e_theta, e_phi: [frequency, theta, phi], the complex r E in peak volts; or E in V/m where an RP card gives a range.
        peak_gain: [frequency], the largest gain of this grid.
        peak_direction: [frequency, 2], its theta and phi.
        front_to_back, front_to_rear: [frequency] in dB, from that direction; NaN where either side has no field.
        average_gain: [frequency], as a ratio over the grid's solid angle; NaN for a single cut or uneven steps.
        is_cross_section: Whether a plane wave lights the model, so that gains are the cross-section over the wavelength squared.
        warnings: Reasons to doubt it, beside those of the result.
    """

    mhz: Reals
    theta: Reals
    phi: Reals
    gain: Reals
    e_theta: Phasors
    e_phi: Phasors
    peak_gain: Reals
    peak_direction: Reals
    front_to_back: Reals
    front_to_rear: Reals
    average_gain: Reals
    is_cross_section: bool
    warnings: tuple[FastMomWarning, ...]

    @property
    def gain_theta(self) -> Reals:
        """[frequency, theta, phi], the gain of the vertical component."""
        return self._gain_of(self.e_theta)

    @property
    def gain_phi(self) -> Reals:
        """[frequency, theta, phi], the gain of the horizontal component."""
        return self._gain_of(self.e_phi)

    @property
    def axial_ratio(self) -> Reals:
        """[frequency, theta, phi], minor over major axis: 0 is linear, positive right-handed and negative left-handed."""
        total, along, diagonal, circular = self._stokes()
        with np.errstate(all="ignore"):
            return np.where(self.gain > _LEAST_GAIN, np.clip(-circular / (total + np.hypot(along, diagonal)), -1, 1), 0)

    @property
    def tilt(self) -> Reals:
        """[frequency, theta, phi], the degrees from the theta unit vector to the major axis."""
        _, along, diagonal, _ = self._stokes()

        # Adding zero clears the sign of a zero, so that a horizontal field is at 90 degrees and never at -90.
        return np.where(self.gain > _LEAST_GAIN, np.degrees(np.arctan2(diagonal + 0.0, along)) / 2, 0)

    def _stokes(self) -> tuple[Reals, Reals, Reals, Reals]:
        vertical, horizontal, cross = abs(self.e_theta) ** 2, abs(self.e_phi) ** 2, 2 * self.e_theta.conj() * self.e_phi
        return vertical + horizontal, vertical - horizontal, cross.real, cross.imag

    def _gain_of(self, component: Phasors) -> Reals:
        with np.errstate(all="ignore"):
            gain = self.gain + 20 * np.log10(abs(component) / np.hypot(abs(self.e_theta), abs(self.e_phi)))
        return np.where(gain > _LEAST_GAIN, gain, _NO_GAIN)


@dataclass(frozen=True, eq=False, repr=False)
class NearField(Arrays):
    """E and H at some points, as complex peak values. An incident wave is not included.

    Attributes:
        mhz: [frequency].
        points: [..., xyz] in metres.
        e: [frequency, ..., xyz] in V/m.
        h: [frequency, ..., xyz] in A/m.
        warnings: Reasons to doubt it, beside those of the result.
    """

    mhz: Reals
    points: Reals
    e: Phasors
    h: Phasors
    warnings: tuple[FastMomWarning, ...]


@dataclass(frozen=True, eq=False, repr=False)
class GroundWave(Arrays):
    """The whole electric field over a flat earth, along the spherical unit vectors about the origin.

    Attributes:
        mhz: [frequency].
        distance, phi, height: [...], in metres from the z axis, degrees from the x axis, and metres above the ground.
        e_theta, e_phi, e_radial: [frequency, ...], as complex peak values in V/m. Near the ground, theta points down.
    """

    mhz: Reals
    distance: Reals
    phi: Reals
    height: Reals
    e_theta: Phasors
    e_phi: Phasors
    e_radial: Phasors


def read_pattern(handle: Handle) -> Pattern:
    """All that a fastmom_pattern holds."""
    mhz = handle.read(Quantity.FREQUENCY)
    runs = len(mhz)
    theta, phi = (start + step * np.arange(int(count)) for start, step, count in handle.read_run(Quantity.GRID).reshape(2, 3))

    # The engine has theta running fastest.
    shape = runs, len(phi), len(theta)
    gain = handle.read(Quantity.GAINS, math.prod(shape)).reshape(shape)
    field = handle.read(Quantity.FAR_FIELDS, 4 * gain.size).view(np.complex128).reshape(*shape, 2)
    return Pattern(
        mhz=mhz,
        theta=theta,
        phi=phi,
        gain=gain.swapaxes(1, 2),
        e_theta=field[..., 0].swapaxes(1, 2),
        e_phi=field[..., 1].swapaxes(1, 2),
        peak_gain=handle.read(Quantity.PEAK_GAIN, runs),
        peak_direction=handle.read(Quantity.PEAK_DIRECTION, 2 * runs).reshape(runs, 2),
        front_to_back=handle.read(Quantity.FRONT_TO_BACK, runs),
        front_to_rear=handle.read(Quantity.FRONT_TO_REAR, runs),
        average_gain=handle.read(Quantity.AVERAGE_GAIN, runs),
        is_cross_section=bool((handle.read(Quantity.FIELD_KIND, runs) == FieldKind.CROSS_SECTION).all()),
        warnings=handle.warnings(),
    )


def even_stretches(angles: Reals) -> list[tuple[float, float, int]]:
    """Some angles as the start, step and count of evenly spaced stretches, which is what the engine takes."""
    tolerance = 1e-9
    step = (angles[-1] - angles[0]) / max(1, len(angles) - 1)
    if np.abs(angles[0] + step * np.arange(len(angles)) - angles).max() <= tolerance:
        return [(angles[0], step, len(angles))]
    stretches = []
    first = 0
    while first < len(angles):
        step = angles[min(first + 1, len(angles) - 1)] - angles[first]
        count = 1
        while first + count < len(angles) and abs(angles[first] + count * step - angles[first + count]) <= tolerance:
            count += 1
        stretches.append((angles[first], step, count))
        first += count
    return stretches


def join_patterns(tiles: list[Pattern], columns: int, theta: Reals, phi: Reals) -> Pattern:
    """One pattern from those of each stretch of theta with each stretch of phi."""
    first = tiles[0]
    joined: dict[str, Any] = {"theta": theta, "phi": phi}
    if len(tiles) > 1:
        best = np.argmax([tile.peak_gain for tile in tiles], axis=0)
        for name in "gain", "e_theta", "e_phi":
            joined[name] = np.block([[getattr(tile, name) for tile in tiles[at : at + columns]] for at in range(0, len(tiles), columns)])
        for name in "peak_gain", "peak_direction", "front_to_back", "front_to_rear":
            joined[name] = np.array([getattr(tiles[tile], name)[run] for run, tile in enumerate(best)])
        joined["average_gain"] = np.full(len(first.mhz), np.nan)
    return dataclasses.replace(first, **joined)


def read_near_field(handle: Handle, shape: tuple[int, ...] = (-1,)) -> NearField:
    """All that a fastmom_field of E and H holds, with its points in some shape."""
    mhz, points = handle.read(Quantity.FREQUENCY), handle.read_run(Quantity.POINTS).reshape(*shape, 3)
    e, h = (_vectors(handle, quantity, len(mhz), points) for quantity in (Quantity.ELECTRIC, Quantity.MAGNETIC))
    return NearField(mhz, points, e, h, handle.warnings())


def read_ground_wave(handle: Handle, shape: tuple[int, ...] = (-1,)) -> GroundWave:
    """All that a fastmom_field of the ground wave holds, with its points in some shape."""
    mhz, points = handle.read(Quantity.FREQUENCY), handle.read_run(Quantity.POINTS).reshape(*shape, 3)
    e = _vectors(handle, Quantity.ELECTRIC, len(mhz), points)
    return GroundWave(mhz, points[..., 0], points[..., 1], points[..., 2], e[..., 0], e[..., 1], e[..., 2])


def _vectors(handle: Handle, quantity: Quantity, runs: int, points: Reals) -> Phasors:
    return handle.read(quantity, 2 * runs * points.size).view(np.complex128).reshape(runs, *points.shape)
