"""A model as a multiport."""

from __future__ import annotations

import importlib
from array import array
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from . import _doubts, _running
from ._abi import Quantity
from ._errors import ConvergenceError, FastMomWarning, SolverError
from ._fields import Arrays
from ._handle import Handle, doubles
from ._options import Means, Progress
from ._values import Integers, Phasors, Reals


@dataclass(frozen=True, eq=False, repr=False)
class Ports(Arrays):
    """The model with its loads and networks and without its sources, seen from ports across some segments.

    Attributes:
        mhz: [frequency].
        indices: [port], the index of each port's segment among the currents.
        z0: The ohms that `s` refers to.
        y: [frequency, port, port], the short-circuit admittances in siemens.
        s: [frequency, port, port], the scattering matrices.
        warnings: Reasons to doubt them.
    """

    mhz: Reals
    indices: Integers
    z0: float
    y: Phasors
    s: Phasors
    warnings: tuple[FastMomWarning, ...]

    @property
    def z(self) -> Phasors:
        """[frequency, port, port], the open-circuit impedances in ohms."""
        try:
            return np.linalg.inv(self.y)
        except np.linalg.LinAlgError:
            raise SolverError("the admittances have no inverse; two ports may be joined directly, or one may be open") from None

    def to_network(self, name: str | None = None) -> Any:
        """A scikit-rf Network, with its frequencies rising and each once."""
        try:
            skrf = importlib.import_module("skrf")
        except ModuleNotFoundError as error:
            raise ModuleNotFoundError("a Network needs scikit-rf; pip install scikit-rf", name=error.name) from error
        mhz, first = np.unique(self.mhz, return_index=True)
        return skrf.Network(frequency=skrf.Frequency.from_f(mhz, unit="MHz"), s=self.s[first], z0=self.z0, name=name)


def solve_ports(
    subject: Handle, mhz: tuple[float, ...], segments: Sequence[int], z0: float, means: Means, work: float, progress: Progress | None
) -> Ports:
    """The matrices of a model, a deck or a result. Without segments, the ports are at its sources."""
    arguments = doubles(mhz), len(mhz), array("i", segments).tobytes(), len(segments), z0
    handle = _running.run(lambda options: subject.make("sweep_ports", *arguments, options), means, work, progress)
    solved = handle.read(Quantity.FREQUENCY)
    numbers = handle.read(Quantity.SOURCE_SEGMENTS).reshape(len(solved), -1)
    if not (numbers == numbers[0]).all():
        raise ValueError("the runs have their sources on different segments; take one model from model.variants()")
    count = numbers.shape[1]
    y, s = (
        handle.read(quantity, 2 * len(solved) * count**2).view(np.complex128).reshape(-1, count, count)
        for quantity in (Quantity.Y_MATRIX, Quantity.S_MATRIX)
    )
    ports = Ports(solved, numbers[0].astype(np.int64) - 1, z0, y, s, handle.warnings())
    if handle.shortfall is not None:
        raise ConvergenceError(handle.shortfall, ports)
    _doubts.tell(ports.warnings)
    return ports
