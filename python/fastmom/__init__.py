"""FastMom: a method-of-moments solver for wire antennas.

    model = fastmom.load("yagi.nec", spacing=0.31)
    result = model.solve(mhz=numpy.linspace(140, 150))
    result.impedance, result.swr, result.peak_gain

Lengths are in metres, frequencies in megahertz and angles in degrees. Phasors are peak values, with time as exp(+jwt).
The ground is the plane z = 0.
"""

from . import plot
from ._batch import solve_many
from ._builder import Part
from ._circuit import Conductor, CurrentElement, DistributedLoad, Insulation, Line, Load, PlaneWave, Sheath, Source, TwoPort
from ._errors import ConvergenceError, DeckError, FastMomWarning, SolverError
from ._factors import Factors
from ._fields import GroundWave, NearField, Pattern
from ._library import simd_level
from ._model import Model, load, loads
from ._options import Options
from ._ports import Ports
from ._result import Result
from ._surroundings import Cliff, Ground, Kernel, Screen
from ._version import __version__
from ._wires import Arc, Copies, Helix, Mirror, Move, Wire

__all__ = [
    "Arc",
    "Cliff",
    "Conductor",
    "ConvergenceError",
    "Copies",
    "CurrentElement",
    "DeckError",
    "DistributedLoad",
    "Factors",
    "FastMomWarning",
    "Ground",
    "GroundWave",
    "Helix",
    "Insulation",
    "Kernel",
    "Line",
    "Load",
    "Mirror",
    "Model",
    "Move",
    "NearField",
    "Options",
    "Part",
    "Pattern",
    "PlaneWave",
    "Ports",
    "Result",
    "Screen",
    "Sheath",
    "SolverError",
    "Source",
    "TwoPort",
    "Wire",
    "__version__",
    "load",
    "loads",
    "plot",
    "simd_level",
    "solve_many",
]
