"""solve_many."""

import pickle
from functools import partial

import pytest

import fastmom as fm
from antennas import FED, YAGI, assert_same, deck, dipole, pair, scattered


def test_each_result_is_that_of_its_model_alone():
    models = [fm.load(YAGI), dipole(), scattered(75), deck(end="FR 0 3 0 0 290 5\nXQ\n"), dipole(0.4)]
    for result, model in zip(fm.solve_many(models), models, strict=True):
        assert_same(result, model.solve(), 0)
    for result, model in zip(fm.solve_many(models[:2], [140, 150], tolerance=0.01, z0=75), models, strict=False):
        assert_same(result, model.solve([140, 150], tolerance=0.01), 0)
        assert result.z0 == 75
    assert fm.solve_many([]) == []


def test_a_generator_may_change_one_model():
    def candidates():
        model = dipole()
        for half in 0.2, 0.22, 0.24:
            model.change("wire", start=(0, 0, -half), end=(0, 0, half))
            yield model

    for result, length in zip(fm.solve_many(candidates()), (0.4, 0.44, 0.48), strict=True):
        assert_same(result, dipole(length).solve(), 0)


def mixed():
    buried = deck(FED + "GN 1\n", wires="GW 1 9 0 0 -0.2 0 0 0.3 0.001\n")
    shorted = pair(fm.Source("a"), fm.Line("a", "a", impedance=50))
    return [dipole(), pair(fm.Source("c")), buried, shorted, scattered(20), dipole(0.4)]


def test_bad_candidates_keep_their_places():
    outcomes = fm.solve_many(mixed(), return_exceptions=True, memory_gb=1e-3, solver="dense")
    assert [type(outcome) for outcome in outcomes] == [fm.Result, ValueError, fm.DeckError, ValueError, ValueError, fm.Result]
    assert outcomes[2].line == 2
    assert "memory" in str(outcomes[4])
    assert_same(outcomes[5], dipole(0.4).solve(), 0)


def test_a_candidate_that_cannot_be_made_fails_alone():
    outcomes = fm.solve_many([partial(fm.load, YAGI, director=length) for length in (0.9, 0, 0.92)], return_exceptions=True)
    assert [type(outcome) for outcome in outcomes] == [fm.Result, fm.DeckError, fm.Result]


def test_the_first_failure_is_raised_with_the_other_results():
    with pytest.raises(ValueError, match="no wire has the name") as failure:
        fm.solve_many(mixed())
    for error in failure.value, pickle.loads(pickle.dumps(failure.value)):
        assert error.index == 1
        assert_same(error.results[5], dipole(0.4).solve(), 0)


def test_a_missed_tolerance_is_a_failure():
    (outcome,) = fm.solve_many([dipole()], tolerance=1e-6, refinement=1, return_exceptions=True)
    assert isinstance(outcome, fm.ConvergenceError)
    assert outcome.result.impedance.shape == (1, 1)


def test_progress_counts_candidates():
    reports = []
    fm.solve_many([dipole()] * 20, progress=lambda *report: reports.append(report))
    assert reports[-2:] == [("batch", 1), ("done", 1)]
    assert [fraction for _, fraction in reports] == sorted(fraction for _, fraction in reports)
