"""Optimises a three-element Yagi for the 2 m band with SciPy, and confirms the winner on a refined mesh.

python optimise_yagi.py [PICTURE.png]
"""

from __future__ import annotations

import sys
from collections.abc import Sequence
from functools import partial

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import differential_evolution

import fastmom

BAND = [144.0, 145.0, 146.0]
MOST_SWR = 1.4
LEAST_FRONT_TO_REAR = 15.0

# Metres: the lengths of reflector, driver and director, then the spacings behind and before the driver.
START = [1.05, 0.98, 0.85, 0.41, 0.33]
BOUNDS = [(0.98, 1.10), (0.90, 1.02), (0.82, 0.96), (0.20, 0.60), (0.20, 0.60)]


def yagi(sizes: Sequence[float]) -> fastmom.Model:
    """Aluminium rods of 6 mm, beaming along x."""
    reflector, driver, director, behind, before = sizes
    model = fastmom.Model(fastmom.Source("driver"), fastmom.Conductor(3.5e7), mhz=BAND)
    for name, x, length in ("reflector", -behind, reflector), ("driver", 0, driver), ("director", before, director):
        model[name] = fastmom.Wire((x, -length / 2, 0), (x, length / 2, 0), radius=0.003, segments=15)
    return model


def cost(result: fastmom.Result | Exception) -> float:
    """The least forward gain in the band, negated, with penalties for the match and the rear lobes."""
    if isinstance(result, Exception):
        return 1e3
    forward = result.pattern(theta=90, phi=0)
    mismatch = max(0, result.swr.max() - MOST_SWR)
    rear = max(0, LEAST_FRONT_TO_REAR - forward.front_to_rear.min())
    return float(10 * mismatch + rear - forward.gain.min())


def costs(generation: NDArray[np.float64]) -> list[float]:
    """SciPy passes a whole generation, with a column for each candidate."""
    candidates = [partial(yagi, sizes) for sizes in generation.T]
    return [cost(result) for result in fastmom.solve_many(candidates, return_exceptions=True)]


def describe(name: str, result: fastmom.Result) -> None:
    """Prints the worst figures of the band."""
    print(f"{name:<9} {result.peak_gain.min():.2f} dBi, SWR {result.swr.max():.2f}, front to rear {result.front_to_rear.min():.1f} dB")


def draw(model: fastmom.Model, path: str) -> None:
    """The wires, the pattern and the match, in one figure."""
    from matplotlib.figure import Figure

    figure = Figure(figsize=(10, 9), layout="constrained")
    sweep = model.solve(np.linspace(140, 150, 101))
    fastmom.plot.geometry(model, figure.add_subplot(2, 2, 1))
    fastmom.plot.pattern(model.solve(), figure.add_subplot(2, 2, 2, projection="polar"))
    fastmom.plot.swr(sweep, figure.add_subplot(2, 2, 3))
    fastmom.plot.smith(sweep, figure.add_subplot(2, 2, 4))
    figure.savefig(path)


if __name__ == "__main__":
    describe("Start", yagi(START).solve())
    search = differential_evolution(costs, BOUNDS, vectorized=True, updating="deferred", popsize=10, maxiter=60, polish=False, seed=1)
    winner = yagi(search.x)
    describe("Best", winner.solve())

    # An optimiser exploits any error of the method, so the winner is solved again until the mesh no longer matters.
    confirmed = winner.solve(tolerance=1e-3)
    describe("Converged", confirmed)
    print(f"At 145 MHz, Z = {confirmed.impedance[1, 0]:.2f} ohms, within {confirmed.error_estimate[1, 0]:.2g}")
    print("Sizes in metres:", np.round(search.x, 4))
    if len(sys.argv) > 1:
        draw(winner, sys.argv[1])
