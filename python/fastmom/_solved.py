"""The runs of one solve: their native result, and the numbers that have been read from it."""

from __future__ import annotations

from typing import Any

import numpy as np

from ._abi import Quantity
from ._handle import Handle, sizes
from ._job import Job
from ._stored import Stored
from ._values import Reals

_OF_RUNS = (
    Quantity.FREQUENCY,
    Quantity.IMPEDANCE,
    Quantity.SOURCE_VOLTAGES,
    Quantity.SOURCE_CURRENTS,
    Quantity.SOURCE_SEGMENTS,
    Quantity.SOURCE_ERROR_ESTIMATES,
    Quantity.CURRENTS,
    Quantity.CHARGES,
    Quantity.POWER,
    Quantity.POWER_BALANCE,
    Quantity.SOIL_LOSS,
    Quantity.CONDITION,
    Quantity.UNKNOWNS,
    Quantity.SOLVER,
    Quantity.INTERPOLATION,
    Quantity.SAME_WIRES,
)


class Solved(Stored):
    """Some runs of a job. A pickle holds their numbers; for their fields, it and a forked child solve the job again."""

    def __init__(
        self, job: Job, handle: Handle | None, count: int, runs: list[int] | None = None, numbers: dict[str, Reals] | None = None
    ) -> None:
        self.job = job
        self.count = count
        self._handle = handle
        self._runs = runs
        self._numbers = {} if numbers is None else numbers
        if numbers:
            # A pickle without this quantity has no buried wires, and need not be solved again to tell that.
            numbers.setdefault(Quantity.SOIL_LOSS.name, np.empty((count, 0)))

    @property
    def handle(self) -> Handle:
        """A fastmom_result of these runs."""
        if self._handle is None or not self._handle.is_alive:
            whole = self.job.solve()
            self._handle = whole if self._runs is None else whole.make("result_runs", sizes(self._runs), len(self._runs))
        return self._handle

    def rows(self, quantity: Quantity) -> Reals:
        """A read-only row for each run, padded with NaN."""
        key = quantity._name_
        rows = self._numbers.get(key)
        if rows is None:
            rows = self._numbers[key] = self.handle.read(quantity).reshape(self.count, -1)
        rows.setflags(write=False)
        return rows

    def of_wires(self, quantity: Quantity) -> Reals:
        """A quantity of the segments, which every run must share."""
        if not self._has_one_structure():
            raise ValueError("the runs have different wires; take one run, as in result[0]")
        if quantity.name not in self._numbers:
            self._numbers[quantity.name] = self.handle.read_run(quantity)
        return self._numbers[quantity.name].copy()

    def select(self, runs: list[int]) -> Solved:
        """Some of its runs."""
        of_job = runs if self._runs is None else [self._runs[run] for run in runs]
        if self._handle is not None and self._handle.is_alive:
            return Solved(self.job, self._handle.make("result_runs", sizes(runs), len(runs)), len(runs), of_job)
        if not self._has_one_structure():
            return Solved(self.job, None, len(runs), of_job)
        per_run = {quantity.name for quantity in _OF_RUNS} - {Quantity.SAME_WIRES.name}
        numbers = {key: _trimmed(values[runs]) if key in per_run else values for key, values in self._numbers.items()}
        return Solved(self.job, None, len(runs), of_job, {**numbers, Quantity.SAME_WIRES.name: np.ones((len(runs), 1))})

    def _has_one_structure(self) -> bool:
        return bool(self.rows(Quantity.SAME_WIRES)[1:].all())

    def _state(self) -> dict[str, Any]:
        for quantity in _OF_RUNS:
            self.rows(quantity)
        if self._has_one_structure():
            self.of_wires(Quantity.SEGMENT_ENDS)
            self.of_wires(Quantity.SEGMENT_TAGS)
        return {"job": self.job, "handle": None, "count": self.count, "runs": self._runs, "numbers": dict(self._numbers)}


def _trimmed(rows: Reals) -> Reals:
    """Without the padding that only other runs needed."""
    return np.ascontiguousarray(rows[:, : np.count_nonzero(~np.isnan(rows).all(axis=0))])
