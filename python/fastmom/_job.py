"""A recipe with its frequencies and options."""

from __future__ import annotations

from dataclasses import dataclass

from . import _running
from ._handle import Handle, doubles
from ._options import Means, Method, Progress
from ._recipe import Recipe
from ._stored import Stored


@dataclass(eq=False)
class Job(Stored):
    """All that is needed to solve a model, or to solve it again in another process."""

    recipe: Recipe
    mhz: tuple[float, ...]
    method: Method
    means: Means

    def solve(self, progress: Progress | None = None) -> Handle:
        """A fastmom_result."""
        subject, mhz = self.recipe.subject(self.method), doubles(self.mhz)
        work = self.recipe.work(len(self.mhz), self.method)
        return _running.run(lambda options: Handle("solve_runs", subject.number, mhz, len(self.mhz), options), self.means, work, progress)
