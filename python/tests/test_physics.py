"""Results against closed forms, conservation laws and the other equation."""

import numpy as np
import pytest

import fastmom as fm
from antennas import ETA, MHZ, YAGI, assert_close, dipole, pair, scattered

K = 2 * np.pi


def test_a_half_wave_dipole_has_the_textbook_pattern():
    result = dipole(radius=1e-7, segments=51).solve()
    theta = np.arange(10, 171, 10)
    expected = 1.641 * (np.cos(np.pi / 2 * np.cos(np.radians(theta))) / np.sin(np.radians(theta))) ** 2
    assert_close(10 ** (result.pattern(theta, 30).gain[0, :, 0] / 10), expected, 0.01)
    assert result.peak_gain == pytest.approx([2.15], abs=0.02)
    assert result.peak_direction[0, 0] == pytest.approx(90, abs=0.5)
    assert result.front_to_back == pytest.approx([0], abs=1e-6)
    assert result.front_to_rear == pytest.approx([0], abs=1e-6)
    assert result.average_gain == pytest.approx([1], abs=2e-3)
    assert result.pattern().average_gain == pytest.approx([1], abs=2e-3)
    assert result.power_balance == pytest.approx([1], abs=2e-3)
    assert_close(abs(result.currents[0]) / abs(result.currents).max(), np.cos(K * result.positions[:, 2]), 0.03)


def test_near_fields_are_those_of_a_current_element():
    result = dipole(length=0.004, radius=1e-6, segments=9).solve()
    moment = result.currents[0].sum() * 0.004 / 9
    r = np.array([0.2, 1.0, 7.0])
    field = result.near_field(np.stack([r, 0 * r, 0 * r], axis=-1))
    wave = 1j * K * moment * np.exp(-1j * K * r) / (4 * np.pi * r)
    np.testing.assert_allclose(field.h[0, :, 1], wave * (1 + 1 / (1j * K * r)), rtol=5e-3)
    np.testing.assert_allclose(-field.e[0, :, 2], ETA * wave * (1 + 1 / (1j * K * r) - 1 / (K * r) ** 2), rtol=5e-3)


def monopole(ground):
    return fm.Model(fm.Source(("mast", 1)), ground, mast=fm.Wire((0, 0, 0), (0, 0, 75), radius=0.01, segments=20), mhz=0.97)


def test_the_ground_wave_of_a_quarter_wave_is_314_millivolts_for_a_kilowatt_at_a_kilometre():
    result = monopole(fm.Ground("perfect")).solve()
    wave = result.ground_wave([[1e4], [2e4]], phi=[0, 40, 200])
    assert wave.e_theta.shape == (1, 2, 3)
    rms = abs(wave.e_theta[0]) / np.sqrt(2) * np.sqrt(1000 / result.input_power[0])
    np.testing.assert_allclose(rms * wave.distance / 1000, 0.314, rtol=5e-3)


def test_the_ground_wave_over_soil_follows_the_attenuation_function():
    distance, sigma = np.array([3e3, 1e4, 3e4]), 0.01
    perfect = monopole(fm.Ground("perfect")).solve().ground_wave(distance)
    real = monopole(fm.Ground("mininec", permittivity=1, conductivity=sigma)).solve().ground_wave(distance)

    # Van der Pol's approximation, for a ground that conducts.
    p = np.pi * distance / (299.8 / 0.97) / (1.8e4 * sigma / 0.97)
    np.testing.assert_allclose(abs(real.e_theta / perfect.e_theta)[0], (2 + 0.3 * p) / (2 + p + 0.6 * p**2), rtol=0.06)


def test_a_monopole_on_a_stake_sends_a_sixth_of_its_power_to_the_sky():
    # Burke's NEC-4 example gives 16 %, and an independent prototype 96.936 + j39.333 ohms.
    cards = "GW 1 8 0 0 -2 0 0 0 .01\nGW 2 10 0 0 0 0 0 15 .01\nGE -1\nGN 2 0 0 0 10 .01\nEX 0 2 1 0 1\nFR 0 1 0 0 5"
    with pytest.warns(fm.FastMomWarning, match="lies in the soil"):
        result = fm.loads(cards).solve()
    assert result.impedance[0, 0] == pytest.approx(96.936 + 39.333j, rel=0.01)
    assert 1 - result.soil_loss / result.input_power == pytest.approx([0.16], abs=0.005)
    above, below = result.near_field([[3, 0, 0], [3, 0, -1e-7]]).h[0]
    np.testing.assert_allclose(below, above, atol=1e-4 * abs(above).max())
    assert np.isnan(dipole().solve().soil_loss).all()


def test_a_series_resistor_adds_to_the_impedance_and_takes_its_share():
    model = dipole()
    z = model.solve().impedance[0, 0]
    model.add(fm.Load("wire", resistance=30, inductance=1e-8))
    result = model.solve(z0=75)
    loaded = z + 30 + 2j * np.pi * MHZ * 1e6 * 1e-8
    assert result.impedance[0, 0] == pytest.approx(loaded, rel=1e-4)
    assert result.efficiency == pytest.approx([z.real / loaded.real], rel=1e-6)
    assert result.structure_loss + result.radiated_power + result.network_loss == pytest.approx(result.input_power)
    reflection = abs((result.impedance - 75) / (result.impedance + 75))
    assert_close(result.swr, (1 + reflection) / (1 - reflection))
    loss = result.pattern(90, 0, directive=True).gain - result.pattern(90, 0).gain
    assert loss[0, 0, 0] == pytest.approx(-10 * np.log10(result.efficiency[0]))


def test_port_matrices_are_reciprocal_and_predict_any_drive():
    volts = np.array([1, 0.4 - 0.7j])
    model = pair(fm.Source("a", volts[0]), fm.Source("b", volts[1]))
    result = model.solve([290, 300], z0=75)
    for ports in result.ports(), model.ports([290, 300], z0=75), pair().ports([290, 300], at=["a", ("b", 4)], z0=75):
        assert ports.indices.tolist() == [4, 12]
        assert_close(ports.y @ volts, result.source_current)
        assert_close(ports.z, ports.z.transpose(0, 2, 1), 0.01)
        assert_close(ports.s, (ports.z - 75 * np.eye(2)) @ np.linalg.inv(ports.z + 75 * np.eye(2)))


def test_the_ports_of_one_source_need_no_second_solve():
    result = dipole().solve([280, 300])
    stages = []
    assert_close(result.ports(progress=lambda stage, _: stages.append(stage)).z[:, 0], result.impedance)
    assert stages == ["done"]


def test_both_equations_agree_within_their_estimates():
    model = fm.load(YAGI)
    first, second = (model.solve(tolerance=1e-3, equation=equation) for equation in (None, "hallen"))
    assert 0 < first.error_estimate[0, 0] <= 1e-3 * abs(first.impedance[0, 0])
    assert 0 < abs(first.impedance - second.impedance) <= first.error_estimate + second.error_estimate
    assert np.isinf(model.solve().error_estimate).all()
    coarse, fine = (model.solve(equation="pocklington", refinement=level).unknowns[0] for level in (0, 2))
    assert fine > coarse


def test_a_small_loop_of_four_chords_approaches_the_circle():
    model = fm.Model(fm.Source(("loop", 1)), loop=fm.Arc(0.002, wire_radius=2e-5, segments=4, rotate=(10, 20, 30)), mhz=MHZ)
    reactance = ETA * K * 0.002 * (np.log(8 * 0.002 / 2e-5) - 2)
    assert model.solve(tolerance=1e-3, true_curves=True).impedance[0, 0].imag == pytest.approx(reactance, rel=0.01)
    assert model.solve(tolerance=1e-3).impedance[0, 0].imag < 0.85 * reactance


@pytest.mark.parametrize("hand", [1, -1])
def test_an_axial_helix_radiates_its_own_hand(hand):
    model = fm.Model(
        fm.Source("post"),
        fm.Ground("perfect"),
        post=fm.Wire((0.16, 0, 0), (0.16, 0, 0.04), radius=0.002, segments=1),
        coil=fm.Helix(radius=0.16, length=1.4, turns=6 * hand, wire_radius=0.002, segments=96, shift=(0, 0, 0.04)),
    )
    assert 0.7 < hand * model.solve(MHZ).pattern(0, 0).axial_ratio[0, 0, 0] <= 1


def test_a_tilted_wire_shows_in_the_polarisation():
    model = dipole()
    model.add(fm.Move(rotate=(30, 0, 0)))
    pattern = model.solve().pattern(90, 0)
    assert pattern.tilt[0, 0, 0] == pytest.approx(30)
    assert pattern.axial_ratio[0, 0, 0] == pytest.approx(0, abs=1e-9)
    assert pattern.gain_theta - pattern.gain == pytest.approx(10 * np.log10(0.75))
    assert pattern.gain_phi - pattern.gain == pytest.approx(10 * np.log10(0.25))


def test_a_resonant_wire_scatters_0_86_square_wavelengths():
    model = dipole(length=0.485)
    model.remove_all("sources")
    model.add(fm.PlaneWave(90, 0))
    result = model.solve()
    pattern = result.pattern(90, 0)
    assert pattern.is_cross_section
    assert 10 ** (pattern.gain[0, 0, 0] / 10) == pytest.approx(1.64**2 / np.pi, rel=0.02)
    assert result.impedance.shape == result.swr.shape == (1, 0)
    assert np.isnan(result.efficiency).all()


def test_a_fast_sweep_is_within_its_promise_of_the_direct_one():
    mhz = np.linspace(270, 300, 101)
    quick, direct = (scattered(5).solve(mhz, sweep=sweep) for sweep in ("auto", "direct"))
    np.testing.assert_allclose(quick.impedance, direct.impedance, rtol=1e-4)
    assert np.count_nonzero(quick.interpolation_error) > 50
    assert not direct.interpolation_error.any()


def test_solvers_and_threads_give_the_same_answer():
    model = scattered(15)
    dense, compressed = model.solve(solver="dense", threads=1), model.solve(solver="compressed", accuracy=1e-6)
    assert (dense.solver, compressed.solver) == (("dense",), ("compressed",))
    assert_close(compressed.impedance, dense.impedance, 1e-6)
    assert (model.solve(threads=3).currents == dense.currents).all()
    with pytest.raises(ValueError, match="memory"):
        model.solve(memory_gb=1e-4, solver="dense")
