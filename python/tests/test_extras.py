"""scikit-rf, Matplotlib and notebooks."""

from xml.etree import ElementTree

import numpy as np
import pytest
from matplotlib import pyplot
from matplotlib.figure import Figure

import fastmom as fm
from antennas import FED, YAGI, assert_close, deck, dipole, pair, run_script

pytestmark = pytest.mark.filterwarnings("error::UserWarning:fastmom", "ignore::fastmom.FastMomWarning")


@pytest.fixture(scope="module")
def sweep():
    return fm.load(YAGI).solve([150, 140, 145])


def axes(projection=None):
    return Figure().add_subplot(projection=projection)


def test_a_network_has_our_impedances_by_its_own_formulas(sweep):
    pytest.importorskip("skrf")
    network = sweep.to_network("yagi")
    assert network.f.tolist() == [140e6, 145e6, 150e6]
    assert_close(network.z[:, 0], sweep.impedance[[1, 2, 0]])
    assert_close(network.s_vswr[:, 0], sweep.swr[[1, 2, 0]])
    result = pair(fm.Source("a"), fm.Source("b", 1j)).solve([290, 300], z0=75)
    assert_close(result.to_network().y @ np.array([1, 1j]), result.source_current)


def test_runs_of_unlike_models_are_no_network():
    pytest.importorskip("skrf")
    with pytest.raises(ValueError, match="variants"):
        deck(end="FR 0 1 0 0 280\nXQ\nLD 4 1 5 5 100\nFR 0 1 0 0 290\nXQ\n").solve().to_network()


def test_missing_extras_are_named():
    script = """
        import sys
        sys.modules.update(skrf=None, matplotlib=None)
        from antennas import *
        for use in fm.Result.to_network, fm.plot.swr:
            try:
                use(dipole().solve())
            except ImportError as error:
                print(error)
    """
    assert [line.split("; ")[1] for line in run_script(script).splitlines()] == ["pip install scikit-rf", "pip install matplotlib"]


def test_swr_and_smith_draw_the_results_numbers(sweep):
    ax = axes()
    assert fm.plot.swr(sweep, ax, z0=75, color="red") is ax
    assert_close(ax.lines[0].get_xydata(), np.column_stack([[140, 145, 150], sweep.swr_on(75)[[1, 2, 0], 0]]))
    chart = fm.plot.smith(sweep, axes())
    lines, z = len(chart.lines), sweep.impedance[[1, 2, 0], 0]
    assert_close(chart.lines[-1].get_xydata() @ [1, 1j], (z - 50) / (z + 50))
    assert len(fm.plot.smith(sweep, chart).lines) == lines + 1


def test_patterns_are_cut_through_the_peak(sweep):
    for cut in "azimuth", "elevation":
        ax = fm.plot.pattern(sweep[2], axes("polar"), cut=cut)
        assert ax.lines[0].get_ydata().max() == pytest.approx(sweep.peak_gain[2], abs=0.01)
    assert np.degrees(fm.plot.pattern(sweep.pattern(), axes("polar"), cut="elevation").lines[0].get_xdata()[[0, -1]]).tolist() == [
        -180,
        180,
    ]
    elevation = sweep.deck_patterns[1]
    ax = fm.plot.pattern(elevation, axes(), span=100)
    assert_close(ax.lines[1].get_xydata(), np.column_stack([elevation.theta, elevation.gain[1, :, 0]]))


def test_geometry_in_three_dimensions_and_projected(sweep):
    wires, sources = fm.plot.geometry(fm.load(YAGI), axes()).lines
    assert_close(wires.get_xydata().reshape(-1, 3, 2)[:, :2], sweep.segment_ends[..., :2])
    assert sources.get_xydata() == pytest.approx(np.zeros((1, 2)))
    assert np.nanmax(fm.plot.geometry(sweep, axes("3d")).lines[0].get_data_3d()[1]) == pytest.approx(0.513)


@pytest.mark.parametrize("draw", [fm.plot.geometry, fm.plot.pattern, fm.plot.swr, fm.plot.smith])
def test_a_new_figure_renders(draw):
    figure = draw(pair(fm.Source("a"), fm.Source("b"), fm.Ground("perfect")).solve()).figure
    figure.canvas.draw()
    assert np.ptp(np.asarray(figure.canvas.buffer_rgba())) > 0
    pyplot.close(figure)


def text_of(shown):
    return " ".join(ElementTree.fromstring(shown._repr_html_()).itertext())


def test_notebooks_show_the_numbers(sweep):
    assert f"{sweep.impedance[2, 0].real:.5g}" in text_of(sweep)
    assert "12 of 50" in text_of(dipole().solve(np.linspace(280, 300)))
    assert "45 segments" in text_of(fm.load(YAGI))
    assert "no wires" in text_of(fm.Model())
    assert "0 sources" in text_of(pair(fm.PlaneWave(90, 0)).solve())
    assert "segment-too-long" in repr(dipole(2, segments=5).solve())
    assert repr(fm.load(YAGI, driver=0.9)) == "<fastmom.Model: yagi.nec, driver=0.9, 145 MHz>"


def test_users_text_stays_text(tmp_path):
    markup = "<b>&<i>"
    path = tmp_path / markup
    path.write_text(deck(FED).to_deck())
    model = fm.load(path)
    model[markup] = fm.Source(markup)
    assert text_of(model).count(markup) == 5
