"""The shapes of results, and selections from them."""

import numpy as np
import pytest

import fastmom as fm
from antennas import MHZ, YAGI, assert_close, assert_same, dipole, pair


@pytest.fixture(scope="module")
def result():
    return fm.load(YAGI).solve([140, 145, 150, 155])


def test_arrays_have_their_stated_axes(result):
    shapes = {
        (4,): "mhz input_power efficiency power_balance unknowns condition peak_gain front_to_back front_to_rear average_gain soil_loss",
        (4, 1): "impedance error_estimate swr source_voltage source_current source_indices",
        (4, 2): "peak_direction",
        (4, 45): "currents charges",
        (45,): "tags",
        (45, 3): "positions",
        (45, 2, 3): "segment_ends",
    }
    for shape, names in shapes.items():
        for name in names.split():
            assert getattr(result, name).shape == shape, name
    assert result.impedance.dtype == result.currents.dtype == np.complex128
    assert result.pattern().gain.shape == (4, 37, 73)
    assert result.near_field(np.ones((5, 2, 3))).h.shape == (4, 5, 2, 3)
    assert result.near_field((1, 1, 1)).e.shape == (4, 3)
    assert result.ground_wave(100).e_phi.shape == (4,)
    assert_close(result.currents[:, result.source_indices[0]], result.source_current)


def test_changing_an_array_cannot_change_the_result(result):
    for name in "impedance", "currents", "mhz", "peak_gain", "average_gain", "segment_ends", "swr":
        before, values = getattr(result, name).copy(), getattr(result, name)
        if values.flags.writeable:
            values *= 2
        assert (getattr(result, name) == before).all(), name


def test_a_decks_patterns_are_read_only(result):
    with pytest.raises(ValueError, match="read-only"):
        result.deck_patterns[0].gain[0] = 0


def test_selections(result):
    for chosen, mhz in (1, [145]), (-1, [155]), (slice(None, None, -2), [155, 145]), (result.mhz > 146, [150, 155]), ([3, 0], [155, 140]):
        assert_same(result[chosen], fm.load(YAGI).solve(mhz), 0)
    assert [run.peak_gain[0] for run in result] == result.peak_gain.tolist()
    assert np.array([result, result], dtype=object).shape == (2,)
    for nothing in 4, slice(2, 2):
        with pytest.raises(IndexError):
            result[nothing]


def test_points_in_any_memory_layout(result):
    points = np.random.default_rng(1).uniform(1, 2, (3, 8))
    assert_close(result.near_field(points.T[::2]).e, result.near_field(points.T[::2].tolist()).e, 0)


@pytest.mark.parametrize("seed", range(5))
def test_uneven_angles_are_those_of_an_even_grid(result, seed):
    random = np.random.default_rng(seed)
    whole = result.pattern(np.arange(0, 181, 10), np.arange(0, 360, 10))
    rows, columns = random.choice(np.arange(1, 18), 5), random.choice(36, 7)
    part = result.pattern(10 * rows, 10 * columns)
    assert_close(part.e_phi, whole.e_phi[:, rows][:, :, columns])
    assert_close(part.peak_gain, part.gain.max(axis=(1, 2)))
    for run, (theta, phi) in enumerate(part.peak_direction):
        assert result.pattern(theta, phi).gain[run, 0, 0] == pytest.approx(part.peak_gain[run])


def test_the_peak_and_its_ratios_agree_with_a_fine_pattern(result):
    cut = result.pattern(90, np.arange(360)).gain[:2, 0]
    assert result.peak_gain[:2] == pytest.approx(cut[:, 0], abs=2e-3)
    assert result.front_to_back[:2] == pytest.approx(cut[:, 0] - cut[:, 180], abs=0.02)
    assert result.front_to_rear[:2] == pytest.approx(cut[:, 0] - cut[:, 90:271].max(axis=1), abs=0.02)


def test_below_a_ground_there_is_no_field():
    pattern = pair(fm.Source("a"), fm.Ground("perfect")).solve().pattern(120, 0)
    assert [pattern.gain.item(), pattern.gain_phi.item(), pattern.axial_ratio.item(), pattern.tilt.item()] == [-999.99, -999.99, 0, 0]


def test_requests_that_are_too_large_are_refused(result):
    with pytest.raises(ValueError, match="in parts"):
        result.pattern(np.zeros(3000), np.zeros(3000))
    with pytest.raises(ValueError, match="in parts"):
        result.ground_wave(np.ones((10**5, 1)), np.ones(10**5))


def test_a_missed_tolerance_raises_and_keeps_the_result():
    for solve in dipole().solve, dipole().ports:
        with pytest.raises(fm.ConvergenceError) as miss:
            solve(tolerance=1e-6, refinement=1)
        assert miss.value.result.mhz.tolist() == [MHZ]
        assert "tolerance-not-met" in [warning.code for warning in miss.value.result.warnings]


def test_one_factorisation_serves_many_drives():
    line = fm.Line("a", "b", impedance=300)
    with pair(fm.Source("a"), fm.Conductor(1e6)).factor() as factors:
        for parts in [], [fm.Source("b", 2j), fm.Source(("a", 2))], [fm.PlaneWave(60, 10)], [line]:
            own = [fm.Source("a")] if parts in ([], [line]) else []
            result = factors.solve(*parts)
            assert_same(result, pair(*own, *parts, fm.Conductor(1e6)).solve())
        with pytest.raises(TypeError, match="changes the matrix"):
            factors.solve(fm.Conductor(1e7))
    assert result.peak_gain.shape == (1,)
    with pytest.raises(ValueError, match="closed"):
        factors.solve()


def test_a_deck_can_be_factored():
    model = fm.load(YAGI)
    result = model.factor().solve(fm.Source(2))
    assert_same(result, model.solve())
    assert_close(result.deck_patterns[1].gain, model.solve().deck_patterns[1].gain)
    with pytest.raises(ValueError, match="tolerance"):
        model.factor(tolerance=0.01)
    with pytest.raises(ValueError, match="one frequency"):
        model.factor([140, 150])
