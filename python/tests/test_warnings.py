"""Warnings are on every result, and go through the warnings module once a kind."""

import warnings

import numpy as np
import pytest

import fastmom as fm
from antennas import FED, deck, dipole, pair


def coarse(length=2.0):
    return dipole(length, segments=5)


def test_a_kind_is_told_once_however_its_figures_change():
    with warnings.catch_warnings(record=True) as told:
        warnings.simplefilter("always")
        results = [coarse(length).solve(np.linspace(290, 300, 5)) for length in (2.0, 2.1, 2.2)]
        results += fm.solve_many([coarse(2.3), coarse(2.4)])
    codes = [record.message.code for record in told]
    assert "segment-too-long" in codes
    assert len(codes) == len(set(codes))
    assert {record.filename for record in told} == {__file__}
    for result in results:
        assert [warning.code for warning in result.warnings].count("segment-too-long") == 1


def test_new_filters_hear_it_again():
    for _ in range(2):
        with pytest.warns(fm.FastMomWarning) as told:
            coarse().solve()
        assert any(str(record.message).startswith("segment-too-long: ") for record in told)


def test_an_error_filter_raises_every_time_and_loses_no_candidate():
    with warnings.catch_warnings():
        warnings.filterwarnings("error", "segment-too-long")
        for _ in range(2):
            with pytest.raises(fm.FastMomWarning):
                coarse().solve()
        outcomes = fm.solve_many([coarse(), dipole()], return_exceptions=True)
    assert [type(outcome) for outcome in outcomes] == [fm.FastMomWarning, fm.Result]


def test_a_sound_model_is_quiet():
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert dipole().solve().warnings == ()


def test_a_decks_warnings_have_their_lines_and_survive_a_change():
    model = deck(FED + "PL 1\n")
    model.add(fm.Conductor(1e7))
    assert ("card-ignored", 6) in [(warning.code, warning.line) for warning in model.solve([290, 300]).warnings]
    for other in model.factor().solve(), model.ports(), model.solve().ports():
        assert "card-ignored" in [warning.code for warning in other.warnings]


def test_added_wires_and_a_decks_metal():
    def codes():
        return [warning.code for warning in model.solve().warnings if warning.code.startswith("conductor")]

    model = deck(FED + "LD 5 0 0 0 1e7\nLD 5 1 0 0 1e7\n")
    model["row"] = fm.Copies(shift=(1, 0, 0))
    assert codes() == ["conductor-missing"]
    model["metal"] = fm.Conductor(1e7, on="row")
    assert codes() == []
    model["metal"] = fm.Conductor(1e7)
    assert codes() == ["conductor-twice"]


def test_the_peak_doubts_a_source_under_a_plane_wave():
    result = pair(fm.Source("a"), fm.PlaneWave(90, 0)).solve()
    with pytest.warns(fm.FastMomWarning, match="gain-with-plane-wave"):
        _ = result.peak_gain
    assert "gain-with-plane-wave" in [warning.code for warning in result.warnings]


def test_advice_names_keywords_and_not_flags():
    loop = fm.Model(fm.Source(("loop", 1)), fm.Wire((0.02, 0, 0), (0.3, 0, 0), radius=1e-3, segments=3), mhz=50)
    loop["loop"] = fm.Arc(0.02, wire_radius=1e-4, segments=4)
    text = " ".join(map(str, loop.solve().warnings))
    assert "solve(tolerance=" in text
    assert "--" not in text


def test_fields_have_their_own_warnings():
    result = pair(fm.Source("a"), fm.Ground("mininec", permittivity=13, conductivity=0.005)).solve()
    with pytest.warns(fm.FastMomWarning, match="near-field-ground"):
        assert len(result.near_field([1, 1, 1]).warnings) == 1
