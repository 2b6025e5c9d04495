"""What a solve gives."""

from __future__ import annotations

import itertools
from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import _doubts, _fields, _notebook, _running, _values
from ._abi import MOST_POINTS, MOST_POINTS_IN_ALL, USED_SOLVERS, FieldKind, Flag, Quantity
from ._errors import ConvergenceError, FastMomWarning
from ._fields import GroundWave, NearField, Pattern
from ._handle import Handle
from ._job import Job
from ._options import Progress
from ._ports import Ports, solve_ports
from ._solved import Solved
from ._stored import Stored, cached
from ._values import Integers, Phasors, Reals

# About as many directions as the search for a peak takes on an antenna of a few wavelengths.
_PEAK_DIRECTIONS = 5000


class Result(Stored):
    """The currents of a model at each frequency, and all that follows from them. It holds no matrix, and cannot be changed.

    The first axis of an array, "frequency", has a row for each run. A deck that changes its model or its sources between runs has
    several rows at one frequency; NaN then pads a run that has fewer sources or segments than another. `result[i]`, a slice or a mask
    gives a Result of those runs.

    Attributes:
        warnings: Reasons to doubt it, each told once for all runs.
    """

    def __init__(self, solved: Solved, warnings: tuple[FastMomWarning, ...], z0: float | None) -> None:
        """Results come from Model.solve and solve_many."""
        self._solved = solved
        self._z0 = z0
        self.warnings = warnings

    @property
    def mhz(self) -> Reals:
        """[frequency], in megahertz."""
        return self._column(Quantity.FREQUENCY)

    @property
    def impedance(self) -> Phasors:
        """[frequency, source] in ohms, with all sources acting. An incident field is no source here."""
        return self._phasors(Quantity.IMPEDANCE)

    @property
    def error_estimate(self) -> Reals:
        """[frequency, source], how far in ohms the impedance may be from its limit; infinite without a tolerance."""
        estimates = self._solved.rows(Quantity.SOURCE_ERROR_ESTIMATES)
        return estimates if estimates.size else np.full(self.impedance.shape, np.inf)

    @property
    def z0(self) -> float:
        """The ohms that `swr` and S refer to: those given to the solve, or on the deck's Z0 card, or 50."""
        return self._solved.job.recipe.z0(self._z0)

    @property
    def swr(self) -> Reals:
        """[frequency, source], the standing-wave ratio on `z0`; infinite where a source gives no power."""
        return self.swr_on(self.z0)

    def swr_on(self, z0: float) -> Reals:
        """[frequency, source], the standing-wave ratio on a line of `z0` ohms."""
        z, z0 = self.impedance, _values.positive("z0", z0)

        # (f + b)/(f - b) with f² - b² = 4 z0 R, which does not cancel when the match is poor.
        with np.errstate(all="ignore"):
            return np.where((z.real <= 0) | np.isinf(z), np.inf, (abs(z + z0) + abs(z - z0)) ** 2 / (4 * z0 * z.real))

    @property
    def source_voltage(self) -> Phasors:
        """[frequency, source], in peak volts."""
        return self._phasors(Quantity.SOURCE_VOLTAGES)

    @property
    def source_current(self) -> Phasors:
        """[frequency, source] in peak amperes, with what flows into networks there."""
        return self._phasors(Quantity.SOURCE_CURRENTS)

    @property
    def source_indices(self) -> Integers:
        """[frequency, source], the index of each source's segment among the currents; -1 pads."""
        return np.nan_to_num(self._solved.rows(Quantity.SOURCE_SEGMENTS)).astype(np.int64) - 1

    @property
    def input_power(self) -> Reals:
        """[frequency], the watts that the sources deliver."""
        return self._column(Quantity.POWER, 0)

    @property
    def radiated_power(self) -> Reals:
        """[frequency], the watts that leave the wires as fields, including what a real ground then absorbs."""
        return self._column(Quantity.POWER, 1)

    @property
    def structure_loss(self) -> Reals:
        """[frequency], the watts lost in loads and wires."""
        return self._column(Quantity.POWER, 2)

    @property
    def network_loss(self) -> Reals:
        """[frequency], the watts lost in lines' shunts and two-ports."""
        return self._column(Quantity.POWER, 3)

    @property
    def soil_loss(self) -> Reals:
        """[frequency], the watts of `radiated_power` that do not reach the sky; NaN where no wire is buried."""
        return self._column(Quantity.SOIL_LOSS)

    @property
    def efficiency(self) -> Reals:
        """[frequency], radiated over input power as a ratio; NaN where no power is put in."""
        efficiency: Reals = self.radiated_power / np.where(self.input_power > 0, self.input_power, np.nan)
        return efficiency

    @property
    def power_balance(self) -> Reals:
        """[frequency], what the currents radiate over the input less the losses: 1 if sound, NaN under an incident field."""
        return self._column(Quantity.POWER_BALANCE)

    @property
    def currents(self) -> Phasors:
        """[frequency, segment], in peak amperes at each centre, flowing from the segment's start to its end."""
        return self._phasors(Quantity.CURRENTS)

    @property
    def charges(self) -> Phasors:
        """[frequency, segment], in peak coulombs per metre at each centre."""
        return self._phasors(Quantity.CHARGES)

    @property
    def segment_ends(self) -> Reals:
        """[segment, start or end, xyz], in metres."""
        return self._solved.of_wires(Quantity.SEGMENT_ENDS).reshape(-1, 2, 3)

    @property
    def positions(self) -> Reals:
        """[segment, xyz], the centres in metres, where the currents and charges are."""
        centres: Reals = self.segment_ends.mean(axis=1)
        return centres

    @property
    def tags(self) -> Integers:
        """[segment], the tag of each segment's wire."""
        return self._solved.of_wires(Quantity.SEGMENT_TAGS).astype(np.int64)

    @property
    def interpolation_error(self) -> Reals:
        """[frequency], a fast sweep's estimate of its own error over |Z|; 0 where the frequency was solved."""
        return np.nan_to_num(self._column(Quantity.INTERPOLATION))

    @property
    def unknowns(self) -> Integers:
        """[frequency], the order of the matrix."""
        return self._column(Quantity.UNKNOWNS).astype(np.int64)

    @property
    def condition(self) -> Reals:
        """[frequency], an estimate of the matrix's condition number."""
        return self._column(Quantity.CONDITION)

    @property
    def solver(self) -> tuple[str | None, ...]:
        """For each frequency "dense", "symmetric", "toeplitz" or "compressed"; or None where none was needed."""
        return tuple(USED_SOLVERS[int(code)] if code >= 0 else None for code in self._column(Quantity.SOLVER))

    @property
    def peak_gain(self) -> Reals:
        """[frequency], the largest gain in dBi, searched over the whole sphere."""
        return self._peak.peak_gain.copy()

    @property
    def peak_direction(self) -> Reals:
        """[frequency, 2], its theta and phi in degrees."""
        return self._peak.peak_direction.copy()

    @property
    def front_to_back(self) -> Reals:
        """[frequency], the peak over the opposite direction in dB; over a ground, at its own elevation. NaN if that has no field."""
        return self._peak.front_to_back.copy()

    @property
    def front_to_rear(self) -> Reals:
        """[frequency], the peak over the worst lobe of the rear half, in dB."""
        return self._peak.front_to_rear.copy()

    @cached
    def average_gain(self) -> Reals:
        """[frequency], as a ratio over the sphere, or over the sky: without loss it is 1, or 2 over a perfect ground."""
        peaks = self._compute("peaks", (Flag.WITH_AVERAGE_GAIN,), 10 * _PEAK_DIRECTIONS)
        gains = peaks.read(Quantity.AVERAGE_GAIN, self._solved.count)
        gains.setflags(write=False)
        return gains

    def pattern(
        self, theta: ArrayLike | None = None, phi: ArrayLike | None = None, *, directive: bool = False, progress: Progress | None = None
    ) -> Pattern:
        """The far field at every theta with every phi, without the ground wave.

        Args:
            theta: Degrees from the z axis: one, or an array of one axis. By default 0 to 180 in steps of 5.
            phi: Degrees from the x axis toward y. By default 0 to 360 in steps of 5. Even steps are much the quickest.
            directive: Whether gains refer to the input power less the loss in loads and networks.
            progress: As in Model.solve.
        """
        thetas = np.linspace(0, 180, 37) if theta is None else _values.angles("theta", theta)
        phis = np.linspace(0, 360, 73) if phi is None else _values.angles("phi", phi)
        self._require_room(len(thetas) * len(phis))
        flags = Flag.DIRECTIVE_GAIN if _values.flag("directive", directive) else 0
        rows, columns = _fields.even_stretches(thetas), _fields.even_stretches(phis)

        # The engine reports on one even grid. Of several, each is a step.
        steps = None if progress is None or len(rows) * len(columns) == 1 else _running.Reporter(progress)
        tiles = []
        for row, column in itertools.product(rows, columns):
            tile = self._compute("patterns", (*row, *column, flags), row[2] * column[2], None if steps else progress)
            tiles.append(_fields.read_pattern(tile))
            if steps:
                steps.tell("fields", len(tiles) / (len(rows) * len(columns)))
        if steps:
            steps.finish()
        pattern = _fields.join_patterns(tiles, len(columns), thetas, phis)
        _doubts.tell(pattern.warnings)
        return pattern

    def near_field(self, points: ArrayLike, *, progress: Progress | None = None) -> NearField:
        """E and H at any distance.

        Args:
            points: [..., xyz] in metres, and in real soil only where wires are buried in it.
            progress: As in Model.solve.
        """
        places = _values.reals("points", points, 3 * MOST_POINTS)
        if places.shape[-1:] != (3,):
            raise ValueError(f"points has the shape {places.shape}; give x, y and z along its last axis")
        field = _fields.read_near_field(self._at_points("near_fields", places, progress), places.shape[:-1])
        _doubts.tell(field.warnings)
        return field

    def ground_wave(
        self, distance: ArrayLike, phi: ArrayLike = 0.0, height: ArrayLike = 0.0, *, progress: Progress | None = None
    ) -> GroundWave:
        """The whole electric field over a flat earth of the ground's own soil. The three coordinates broadcast together.

        Args:
            distance: Metres from the z axis.
            phi: Degrees from the x axis toward y.
            height: Metres above the ground.
            progress: As in Model.solve.
        """
        coordinates = np.broadcast_arrays(_values.reals("distance", distance), _values.reals("phi", phi), _values.reals("height", height))
        self._require_room(coordinates[0].size)
        places = np.ascontiguousarray(np.stack(coordinates, axis=-1))
        return _fields.read_ground_wave(self._at_points("ground_waves", places, progress), places.shape[:-1])

    @cached
    def deck_patterns(self) -> tuple[Pattern, ...]:
        """What each different RP card asked for, at the frequencies that it was asked at."""
        return tuple(map(_fields.read_pattern, self._deck_fields(FieldKind.GAIN, FieldKind.CROSS_SECTION)))

    @cached
    def deck_near_fields(self) -> tuple[NearField, ...]:
        """What each different NE, NH, LE or LH card asked for."""
        return tuple(map(_fields.read_near_field, self._deck_fields(FieldKind.NEAR_FIELD)))

    @cached
    def deck_ground_waves(self) -> tuple[GroundWave, ...]:
        """What each different RP card of mode 1 asked for."""
        return tuple(map(_fields.read_ground_wave, self._deck_fields(FieldKind.GROUND_WAVE)))

    def ports(self, *, progress: Progress | None = None) -> Ports:
        """Z, Y and S matrices with a port at each source. Several sources take another solve, which Model.ports would spare."""
        job = self._solved.job
        return solve_ports(self._solved.handle, (), (), self.z0, job.means, job.recipe.work(len(job.mhz), job.method), progress)

    def to_network(self, name: str | None = None) -> Any:
        """A scikit-rf Network of `ports()`."""
        return self.ports().to_network(name)

    # With a __len__, NumPy and pandas would take a list of results for an endlessly nested sequence.
    def __getitem__(self, runs: int | slice | ArrayLike) -> Result:
        """Some runs. The frequency axis stays, and so do the warnings of the whole solve."""
        chosen = np.arange(self._solved.count)[runs,].reshape(-1)  # type: ignore[index]
        if chosen.size == 0:
            raise IndexError("that selects no run; a Result has at least one")
        return Result(self._solved.select(chosen.tolist()), self.warnings, self._z0)

    def __iter__(self) -> Iterator[Result]:
        """A Result for each run."""
        return (self[run] for run in range(self._solved.count))

    def __repr__(self) -> str:
        """One line."""
        return _notebook.result_line(self)

    def _repr_html_(self) -> str:
        return _notebook.result_html(self)

    def _state(self) -> dict[str, Any]:
        return {"solved": self._solved, "warnings": self.warnings, "z0": self.z0}

    @cached
    def _peak(self) -> Pattern:
        peak = _fields.read_pattern(self._compute("peaks", (0,), _PEAK_DIRECTIONS))
        self.warnings += peak.warnings
        _doubts.tell(peak.warnings)
        return peak

    def _phasors(self, quantity: Quantity) -> Phasors:
        rows = self._solved.rows(quantity)
        return rows.view(np.complex128) if rows.size else np.empty(rows.shape, np.complex128)

    def _column(self, quantity: Quantity, column: int = 0) -> Reals:
        rows = self._solved.rows(quantity)
        return rows[:, column] if rows.size else np.full(len(rows), np.nan)

    def _require_room(self, points: int) -> None:
        if points > MOST_POINTS or points * self._solved.count > MOST_POINTS_IN_ALL:
            raise ValueError(
                f"{points} directions or points in each of {self._solved.count} runs pass the limits of {MOST_POINTS} for a run "
                f"and {MOST_POINTS_IN_ALL} for all; ask for them in parts"
            )

    def _compute(self, function: str, arguments: tuple[object, ...], points: int, progress: Progress | None = None) -> Handle:
        handle = self._solved.handle
        work = points * float(self._column(Quantity.UNKNOWNS).sum())
        return _running.run(lambda options: handle.make(function, *arguments, options), self._solved.job.means, work, progress)

    def _at_points(self, function: str, places: Reals, progress: Progress | None) -> Handle:
        # The ctypes view holds its array, which an interrupted call may still be reading.
        return self._compute(function, (places.ctypes, places.size // 3), places.size // 3, progress)

    def _deck_fields(self, *kinds: FieldKind) -> list[Handle]:
        result = self._solved.handle
        fields = [result.make("deck_field", index) for index in range(int(result.read_run(Quantity.FIELD_COUNT)[0]))]
        return [field for field in fields if field.read_run(Quantity.FIELD_KIND)[0] in kinds]


def finish(job: Job, handle: Handle, z0: float | None) -> Result:
    """The result of a job. It tells its warnings, and raises where the tolerance was missed."""
    result = Result(Solved(job, handle, handle.count()), handle.warnings(), z0)
    if handle.shortfall is not None:
        raise ConvergenceError(handle.shortfall, result)
    if result.warnings:
        _doubts.tell(result.warnings)
    return result
