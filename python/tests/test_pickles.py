"""Pickles and copies, also of earlier releases."""

import copy
import pickle
from pathlib import Path

import numpy as np
import pytest

import fastmom as fm
from antennas import YAGI, assert_close, assert_same, dipole, pair, run_script
from fastmom import _stored
from test_misuse import PARTS


def samples():
    """One of all that the first release could pickle. format-N.pickle holds them as that format's first release wrote them."""
    built = pair(*(part for part in PARTS if not isinstance(part, fm.Ground | fm.Sheath)), fm.Source("a", 2j))
    screen, cliff = fm.Screen(count=8, length=1, wire_radius=1e-3), fm.Cliff(permittivity=81, conductivity=5, distance=3)
    built.add(fm.Ground("reflection", permittivity=13, conductivity=0.005, screen=screen, cliff=cliff))
    changed = fm.loads("SY h=0.24\nGW 1 9 0 0 -h 0 0 h 0.001\nLD 5 0 0 0 1e5\nEX 0 1 5 0 1\nFR 0 3 0 0 280 10\n", h=0.23)
    changed.change(1, radius=0.002)
    changed.remove_all("loads")
    result = changed.solve(tolerance=0.01, z0=75, sweep="direct")[1:]
    fields = result.pattern([30, 90], 0), result.near_field([1, 1, 1]), result.ground_wave(100), result.ports()
    return built, changed, result, dipole(2, segments=5).solve(), *fields


def assert_whole(stored):
    built, changed, result, doubtful, *fields = samples()
    assert stored[0].parts == built.parts
    assert_same(stored[0].solve(), built.solve())
    assert_same(stored[1].solve(), changed.solve())
    assert_same(stored[2], result, 1e-6)
    for name in "swr", "error_estimate", "efficiency", "charges", "tags", "peak_gain":
        assert_close(getattr(stored[2], name), getattr(result, name), 1e-4)
    assert [warning.code for warning in stored[3].warnings] == [warning.code for warning in doubtful.warnings] != []
    for old, new, name in zip(stored[4:], fields, ("gain_theta", "h", "e_theta", "z"), strict=True):
        assert_close(getattr(old, name), getattr(new, name), 1e-6)


def test_everything_survives_a_pickle_and_a_deep_copy():
    assert_whole(pickle.loads(pickle.dumps(samples())))
    assert_whole(copy.deepcopy(samples()))
    assert pickle.loads(pickle.dumps(PARTS)) == PARTS


@pytest.mark.parametrize("version", range(1, _stored.FORMAT + 1))
def test_every_released_format_opens_whole(version):
    assert_whole(pickle.loads(Path(__file__).with_name(f"format-{version}.pickle").read_bytes()))


def test_a_later_format_is_refused():
    with pytest.raises(ValueError, match="upgrade"):
        _stored.restore(_stored.FORMAT + 1, "Model", {})


def test_opening_a_pickle_and_reading_its_numbers_needs_no_engine():
    script = """
        import pickle, fastmom
        result = pickle.load(open("format-1.pickle", "rb"))[2][0]
        print(result.swr.shape, result.positions.shape, result.z0, fastmom._library._latest)
    """
    assert run_script(script) == "(1, 1) (9, 3) 75.0 None\n"


def test_a_result_is_of_the_model_as_it_was():
    model = fm.load(YAGI)
    result = model.solve()
    model.set(driver=0.9)
    assert_same(pickle.loads(pickle.dumps(result)), fm.load(YAGI).solve(), 0)


def test_a_models_pickle_does_not_grow_with_its_changes():
    model = dipole()
    size = len(pickle.dumps(model))
    for radius in np.linspace(1e-4, 1e-3):
        model.change("wire", radius=radius)
    assert len(pickle.dumps(model)) == size
