"""Many candidates in one native call."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import TYPE_CHECKING, Any, Literal, overload

from numpy.typing import ArrayLike

from . import _running, _values
from ._errors import FastMomWarning
from ._handle import Handle, doubles, sizes
from ._job import Job
from ._model import Model, checked_z0
from ._options import Options, Progress, settle
from ._result import Result, finish

if TYPE_CHECKING:
    from typing_extensions import Unpack


@overload
def solve_many(
    models: Iterable[Model | Callable[[], Model]],
    mhz: ArrayLike | None = None,
    *,
    return_exceptions: Literal[False] = False,
    z0: float | None = None,
    progress: Progress | None = None,
    **options: Unpack[Options],
) -> list[Result]: ...


@overload
def solve_many(
    models: Iterable[Model | Callable[[], Model]],
    mhz: ArrayLike | None = None,
    *,
    return_exceptions: Literal[True],
    z0: float | None = None,
    progress: Progress | None = None,
    **options: Unpack[Options],
) -> list[Result | Exception]: ...


def solve_many(
    models: Iterable[Model | Callable[[], Model]],
    mhz: ArrayLike | None = None,
    *,
    return_exceptions: bool = False,
    z0: float | None = None,
    progress: Progress | None = None,
    **options: Unpack[Options],
) -> list[Any]:
    """Solves many models on all cores, and gives their results in order.

    Args:
        models: Each is a model, or a function that makes one, whose refusal is then that candidate's failure. A model is taken as it
            is when it comes, so a generator may change one and yield it again.
        mhz: Frequencies in megahertz for all; by default each model's own.
        return_exceptions: Whether a candidate that fails has its exception in the list. Otherwise the first is raised once all are
            solved, with the candidate's `index` and that list as `results`.
        z0: As in Model.solve.
        progress: As in Model.solve. The stage is "batch".
        **options: As in Model.solve. The candidates share the threads and the memory.
    """
    if isinstance(models, Model | str) or not isinstance(models, Iterable):
        raise _values.wrong_type("models", models, "a list of models")
    frequencies, z0 = _values.frequencies(mhz), checked_z0(z0)
    method, means = settle(options)
    _values.flag("return_exceptions", return_exceptions)

    outcomes: list[Result | Exception | None] = []
    ready: list[tuple[int, Job, Handle]] = []
    for index, candidate in enumerate(models):
        try:
            model = candidate() if callable(candidate) else candidate
            if not isinstance(model, Model):
                raise _values.wrong_type(f"candidate {index}", model, "a fastmom.Model, or a function that makes one")
            recipe = model._recipe
            ready.append((index, Job(recipe, recipe.frequencies(frequencies), method, means), recipe.subject(method)))
            outcomes.append(None)
        except ValueError as error:
            outcomes.append(_detached(error))

    def call(native_options: int) -> Handle:
        subjects = sizes(subject.number for _, _, subject in ready)
        megahertz, counts = doubles(value for _, job, _ in ready for value in job.mhz), sizes(len(job.mhz) for _, job, _ in ready)
        return Handle("solve_many", subjects, len(ready), megahertz, counts, native_options)

    batch = _running.run(call, means, float("inf"), progress)
    for place, (index, job, _) in enumerate(ready):
        try:
            outcomes[index] = finish(job, batch.make("batch_result", place), z0)
        except (ValueError, MemoryError, RuntimeError, FastMomWarning) as error:
            outcomes[index] = _detached(error)

    for index, outcome in enumerate(outcomes):
        if isinstance(outcome, Exception) and not return_exceptions:
            outcome.__dict__.update(index=index, results=outcomes, __notes__=[f"in candidate {index} of {len(outcomes)}"])
            raise outcome
    return outcomes


def _detached(error: Exception) -> Exception:
    """Its traceback would tie every result of the batch into a cycle, which only the collector could free."""
    error.__context__ = None
    return error.with_traceback(None)
