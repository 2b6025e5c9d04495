"""One factorisation for many sets of sources."""

from __future__ import annotations

import dataclasses
from typing import NoReturn

from . import _running, _values
from ._builder import Part
from ._handle import Handle
from ._job import Job
from ._options import Progress
from ._result import Result, finish


class Factors:
    """A model's factored matrix at one frequency. It holds the matrix's memory until it is closed or dropped."""

    def __init__(self, job: Job, z0: float | None, progress: Progress | None) -> None:
        """Factors come from Model.factor."""
        self._job = job
        self._z0 = z0
        self._handle: Handle | None = self._factor(progress)

    def solve(self, *parts: Part) -> Result:
        """Solves the model with some sources in place of its own, and likewise for lines and two-ports.

        Args:
            *parts: Sources, plane waves, current elements, lines and two-ports. Without any of a group, the model's own stay.
        """
        for part in parts:
            if not isinstance(part, Part) or part._group not in ("sources", "networks"):
                raise _values.wrong_type("a part", part, "a source or a network, since any other changes the matrix")
        factors = self._handle
        if factors is None:
            raise ValueError("these factors are closed; factor the model again")
        if not factors.is_alive:
            factors = self._handle = self._factor(None)

        own = self._job.recipe
        groups = {part._group for part in parts}
        kept = {name: part for name, part in own.parts.items() if part._group not in groups}
        added = {f"/{number}": part for number, part in enumerate(parts, 1)}
        recipe = dataclasses.replace(own, removed=tuple(sorted(groups.union(own.removed))), parts={**kept, **added})
        model = recipe.built(self._job.method).model
        return finish(dataclasses.replace(self._job, recipe=recipe), factors.make("factors_solve", model.number), self._z0)

    def close(self) -> None:
        """Frees the matrix. Results stay valid."""
        self._handle = None

    def __enter__(self) -> Factors:
        """They are closed at the end of the block."""
        return self

    def __exit__(self, *exception: object) -> None:
        """Closes them."""
        self.close()

    def __reduce__(self) -> NoReturn:
        """The matrix cannot leave its process."""
        raise TypeError("factors cannot be pickled or copied; pass the model, and factor it there")

    def _factor(self, progress: Progress | None) -> Handle:
        job = self._job
        model = job.recipe.built(job.method).model
        return _running.run(lambda options: model.make("factor", job.mhz[0], options), job.means, job.recipe.work(1, job.method), progress)
