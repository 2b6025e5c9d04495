"""Whatever a caller passes gives a result or a clear exception."""

import contextlib
import dataclasses
import inspect

import numpy as np
import pytest

import fastmom as fm
from antennas import YAGI, dipole, pair

NOT_FINITE = [float("nan"), float("inf"), -np.inf, np.float32("nan"), complex("nan"), 10**400, [np.nan], (0, 0, np.nan), np.ma.masked]
NOT_NUMBERS = [object(), b"1", {}, {1}, [], (), [[1], [2, 3]], ["1", "2", "3"], np.zeros((2, 2, 2)), np.zeros(0), len, ...]
ODD = [None, True, "", "a", "\0", "\ud800", 0, -1, 1.5, 1j, 2**31, 2**32 + 1, 2**64, 1e308, 5e-324, [1, 2], (1e308, 0, 0), range(10**12)]

PARTS = [
    fm.Wire((1, 0, 1), (1, 0, 1.4), radius=1e-3, segments=5),
    fm.Arc(0.1, wire_radius=1e-3, segments=8, shift=(2, 0, 1)),
    fm.Helix(radius=0.05, length=0.2, turns=1, wire_radius=1e-3, segments=8, shift=(2, 0, 1)),
    fm.Copies(shift=(1, 0, 0)),
    fm.Mirror("b", axis="x"),
    fm.Move(shift=(1, 0, 0)),
    fm.Source("b"),
    fm.PlaneWave(10, 10),
    fm.CurrentElement((1, 1, 1), (0, 0, 1)),
    fm.Load("b", resistance=1),
    fm.DistributedLoad(resistance=1),
    fm.Conductor(1e7),
    fm.Insulation(permittivity=2, radius=0.003),
    fm.Sheath(permittivity=2, radius=0.003),
    fm.Line("a", "b", impedance=50),
    fm.TwoPort("a", "b", y11=1, y12=0, y22=1),
    fm.Ground("sommerfeld", permittivity=13, conductivity=0.005),
    fm.Kernel(),
]


@pytest.mark.parametrize("part", PARTS, ids=lambda part: type(part).__name__)
def test_every_value_of_every_part(part):
    for field in dataclasses.fields(part):
        for value in NOT_FINITE + NOT_NUMBERS:
            with pytest.raises((TypeError, ValueError)):
                pair(dataclasses.replace(part, **{field.name: value}), fm.Source("a")).solve()
        for value in ODD:
            with contextlib.suppress(TypeError, ValueError):
                result = pair(dataclasses.replace(part, **{field.name: value}), fm.Source("a")).solve()
                assert np.isfinite(result.currents).all()


def calls():
    model, result = dipole(segments=5), dipole(segments=5).solve()
    yield model.solve, {}
    yield model.ports, {}
    yield model.factor, {}
    yield model.to_deck, {}
    yield fm.solve_many, {"models": [model]}
    yield result.pattern, {"theta": 90, "phi": 0}
    yield result.near_field, {"points": (1, 1, 1)}
    yield result.ground_wave, {"distance": 10}
    yield result.swr_on, {"z0": 50}


@pytest.mark.parametrize(("function", "sound"), list(calls()), ids=lambda value: getattr(value, "__name__", ""))
def test_every_argument_of_every_call(function, sound):
    names = list(inspect.signature(function).parameters)
    names = [name for name in names if name != "options"] + list(fm.Options.__annotations__) * ("options" in names)
    for name in names:
        for value in NOT_FINITE:
            with pytest.raises((TypeError, ValueError)):
                function(**{**sound, name: value})
        for value in NOT_NUMBERS + ODD:
            with contextlib.suppress(TypeError, ValueError):
                function(**{**sound, name: value})


def test_texts_symbols_and_names():
    for value in NOT_FINITE + NOT_NUMBERS + ODD:
        with pytest.raises((TypeError, ValueError)):
            fm.loads(value)
        with pytest.raises((TypeError, ValueError, OSError)):
            fm.load(value)
        with pytest.raises(TypeError):
            dipole().add(value)
        with contextlib.suppress(TypeError, ValueError):
            fm.load(YAGI, driver=value).solve()
        with contextlib.suppress(TypeError, ValueError, KeyError):
            fm.load(YAGI)[value]


def test_integers_do_not_wrap_and_text_is_not_cut_short():
    with pytest.raises(ValueError, match="segments"):
        dipole(segments=2**32 + 21)
    with pytest.raises(ValueError, match="symbol"):
        fm.load(YAGI, driver="0.9\0+1")
    with pytest.raises(TypeError, match="tolerance"):
        dipole().solve(tolerence=0.01)
