"""Each part means what the cards of the NEC-2 manual mean, and can be changed."""

import numpy as np
import pytest

import fastmom as fm
from antennas import FED, MHZ, WIRE_CARDS, YAGI, assert_close, assert_same, deck, dipole, pair

FEED = fm.Source("a")
SOIL = {"permittivity": 13, "conductivity": 0.005}


@pytest.mark.parametrize(
    ("parts", "cards"),
    [
        ([fm.Source(("b", -2), 2 - 1j), fm.Source((1, 1))], "EX 0 2 6 0 2 -1\nEX 0 1 1 0 1\n"),
        ([fm.Source((0, 11), current=0.5j)], "EX 6 2 2 0 0 0.5\n"),
        ([fm.PlaneWave(70, 20, polarization=10, axial_ratio=-0.4)], "EX 3 1 1 0 70 20 10 0 0 0.4\n"),
        ([fm.CurrentElement((1, 0.2, 0.5), (0, 0, 0.01))], "EX 4 0 0 0 1 0.2 0.5 90 0 0.01\n"),
        ([FEED, fm.Load("b", resistance=5, inductance=1e-7, capacitance=2e-12)], FED + "LD 0 2 4 4 5 1e-7 2e-12\n"),
        ([FEED, fm.Load(("b", 2), inductance=1e-7, capacitance=2e-12, parallel=True)], FED + "LD 1 2 2 2 0 1e-7 2e-12\n"),
        ([FEED, fm.Load("b", impedance=30 - 20j)], FED + "LD 4 2 4 4 30 -20\n"),
        ([FEED, fm.DistributedLoad("b", resistance=40, inductance=1e-7)], FED + "LD 2 2 0 0 40 1e-7\n"),
        ([FEED, fm.Conductor(1e5)], FED + "LD 5 0 0 0 1e5\n"),
        ([FEED, fm.Conductor(1e5, on=["a", 1, "a"])], FED + "LD 5 1 0 0 1e5\n"),
        ([FEED, fm.Insulation(permittivity=3, radius=0.004, on="b")], FED + "LD 7 2 0 0 3 0.004\n"),
        ([FEED, fm.Sheath(permittivity=3, conductivity=0.01, radius=0.004, on="b")], FED + "IS 0 2 0 0 3 0.01 0.004\n"),
        ([FEED, fm.Line("a", "b", impedance=300)], FED + "TL 1 5 2 4 300\n"),
        ([FEED, fm.Line("a", "b", impedance=75, length=0.4, crossed=True, end_shunt=0.01j)], FED + "TL 1 5 2 4 -75 0.4 0 0 0 0.01\n"),
        ([FEED, fm.TwoPort("a", "b", y11=0.01, y12=-0.004j, y22=0.02 + 0.01j)], FED + "NT 1 5 2 4 0.01 0 0 -0.004 0.02 0.01\n"),
        ([FEED, fm.Ground("perfect")], FED + "GN 1\n"),
        ([FEED, fm.Ground("sommerfeld", **SOIL)], FED + "GN 2 0 0 0 13 0.005\n"),
        ([FEED, fm.Ground("mininec", **SOIL)], FED + "GN 3 0 0 0 13 0.005\n"),
        (
            [FEED, fm.Ground("reflection", **SOIL, screen=fm.Screen(count=16, length=3, wire_radius=1e-3))],
            FED + "GN 0 16 0 0 13 0.005 3 1e-3\n",
        ),
        ([FEED, fm.Kernel(extended=True, interaction_range=0.3)], FED + "EK\nKH 0 0 0 0 0.3\n"),
    ],
)
def test_attachments_are_their_cards(parts, cards):
    expected = deck(cards).solve()
    assert_same(pair(*parts).solve(), expected)
    assert_same(fm.loads(pair(*parts).to_deck()).solve(), expected)


@pytest.mark.parametrize(("shape", "mode"), [("linear", 2), ("circular", 3)])
def test_a_cliff_acts_on_patterns_and_the_peak(shape, mode):
    ground = fm.Ground("reflection", **SOIL, cliff=fm.Cliff(permittivity=81, conductivity=5, distance=2, drop=0.7, shape=shape))
    expected = deck(FED + "GN 0 0 0 0 13 0.005\nGD 0 0 0 0 81 5 2 0.7\n", end=f"RP {mode} 2 2 1000 70 0 15 170\n").solve()
    for result in pair(FEED, ground).solve(), fm.loads(pair(FEED, ground).to_deck()).solve():
        assert_close(result.pattern([70, 85], [0, 170]).gain, expected.deck_patterns[0].gain)
        assert_close(result.peak_gain, expected.peak_gain)
    assert_close(expected.pattern([70, 85], [0, 170]).gain, expected.deck_patterns[0].gain)
    assert abs(pair(FEED, fm.Ground("reflection", **SOIL)).solve().peak_gain - expected.peak_gain) > 0.1


@pytest.mark.parametrize(
    ("part", "cards"),
    [
        (
            fm.Wire((1, 0, 0), (1, 0, 1), radius=1e-3, segments=9, length_ratio=1.1, end_radius=3e-3),
            "GW 3 9 1 0 0 1 0 1 0\nGC 0 0 1.1 1e-3 3e-3\n",
        ),
        (
            fm.Arc(0.2, 20, 250, wire_radius=1e-3, segments=12, rotate=(5, 10, 15), shift=(1, 2, 3)),
            "GA 3 12 0.2 20 250 1e-3\nGM 0 0 5 10 15 1 2 3 3\n",
        ),
        (
            fm.Helix(radius=0.05, end_radius=0.08, length=0.2, turns=2.5, wire_radius=1e-3, segments=30),
            "GH 3 30 0.08 0.2 0.05 0.05 0.08 0.08 1e-3\n",
        ),
        (fm.Copies(count=2, rotate=(0, 0, 25), shift=(0.5, 0, 0.1)), "GM 2 2 0 0 25 0.5 0 0.1\n"),
        (fm.Copies("b", count=3, rotate=(0, 0, 90)), "GM 1 3 0 0 90 0 0 0 2\n"),
        (fm.Mirror(axis="z"), "GX 2 001\n"),
        (fm.Move("b", rotate=(10, 0, 0), shift=(0, 0.3, 0)), "GM 0 0 10 0 0 0 0.3 0 2\n"),
    ],
)
def test_geometry_is_its_cards(part, cards):
    result, expected = pair(part, FEED).solve(), deck(wires=WIRE_CARDS + cards).solve()
    assert_same(result, expected)
    assert result.tags.tolist() == expected.tags.tolist()
    assert_close(pair(part).segment_ends, expected.segment_ends)


def test_copies_have_names():
    model = pair()
    model["row"] = fm.Copies(count=2, shift=(0.5, 0, 0))
    model["low"] = fm.Mirror("row/2", axis="z")
    model.add(fm.Source("low/row/2/b"))
    assert model.indices("row/2/a").tolist() == list(range(32, 41))
    assert model.indices(["row", "b"]).tolist() == list(range(9, 48))
    assert model.source_indices.tolist() == model.solve().source_indices[0].tolist() == [60]


def test_a_changed_model_is_the_one_built_anew():
    model = dipole()
    before, twin = model.solve(), model.copy()
    model.change("wire", start=(0, 0, -0.2), end=(0, 0, 0.2), segments=31)
    assert_same(model.solve(), dipole(length=0.4, segments=31).solve(), 0)
    coil = model.add(fm.Load("wire", inductance=1e-7))
    assert list(model) == ["source1", "wire", coil]
    del model[coil]
    model["wire"] = twin["wire"]
    assert_same(model.solve(), before, 0)
    assert_same(twin.solve(), before, 0)


def test_a_deck_can_be_changed_and_keeps_its_patterns():
    model = fm.load(YAGI)
    model.change(2, start=(0, -0.47, 0), end=(0, 0.47, 0))
    result, expected = model.solve(), fm.load(YAGI, driver=0.94).solve()
    assert_same(result, expected)
    assert_close(result.deck_patterns[1].gain, expected.deck_patterns[1].gain)
    model.set(DIRECTOR=0.88)
    assert_same(model.solve(), fm.load(YAGI, driver=0.94, director="0.44*2").solve())


def test_a_changed_wire_follows_the_symbols_in_its_other_values():
    first, second = fm.load(YAGI), fm.load(YAGI, driver=0.9)
    for model in first, second:
        model.change(2, radius=0.004)
    first.set(driver=0.9)
    assert_same(first.solve(), second.solve(), 0)
    first[2] = fm.load(YAGI)[2]
    assert_same(first.solve(), fm.load(YAGI).solve(), 0)
    del first[2]
    assert_same(first.solve(), fm.load(YAGI, driver=0.9).solve(), 0)


def test_a_new_cliff_acts_on_a_decks_patterns_and_is_written():
    model = deck(FED + "GN 0 0 0 0 13 0.005\nGD 0 0 0 0 81 5 2 0.7\n", end="RP 0 1 1 1000 80 180\nRP 2 1 1 1000 85 180\n")
    model.add(fm.Ground("reflection", **SOIL, cliff=fm.Cliff(permittivity=81, conductivity=5, distance=2, shape="circular")))
    expected = model.solve().pattern([80, 85], 180).gain.ravel()
    for result in model.solve(), fm.loads(model.to_deck()).solve():
        assert_close([pattern.gain.item() for pattern in result.deck_patterns], expected)


def test_parts_keep_the_order_in_which_they_are_written():
    model = fm.Model(pair()["a"], turned=fm.Copies(rotate=(0, 0, 90)), wire1=pair()["b"])
    assert list(model) == ["wire2", "turned", "wire1"]
    assert model.indices(3).tolist() == model.indices("wire1").tolist() == list(range(18, 25))


def test_written_cards_fit_the_line_that_nec2c_reads():
    model = fm.loads("CM " + "long " * 60 + "\n" + YAGI.read_text())
    model.add(fm.Move(rotate=(10, 20, 4), shift=(-0.01, -0.001, -0.002)))
    text = model.to_deck()
    assert 120 < max(map(len, text.splitlines())) <= 130
    assert_same(fm.loads(text).solve(), model.solve())


def test_parts_of_a_deck_can_be_removed_and_replaced():
    model = deck(FED + "LD 5 0 0 0 1e5\nTL 1 5 2 4 300\nGN 1\n")
    for group in "sources", "loads", "networks":
        model.remove_all(group)
    model.add(fm.Source(2))
    model["ground"] = fm.Ground("free-space")
    assert_same(model.solve(), deck("EX 0 2 4 0 1\n").solve())


def test_a_new_ground_connects_to_a_deck_that_had_none():
    mast = "GW 1 9 0 0 0 0 0 0.25 1e-4\n"
    model = deck("EX 0 1 1 0 1\n", wires=mast)
    model.add(fm.Ground("perfect"))
    assert model.solve().impedance[0, 0].real == pytest.approx(dipole().solve().impedance[0, 0].real / 2, rel=0.02)


@pytest.mark.parametrize("seed", range(10))
def test_random_models_survive_a_rigid_motion_and_a_deck(seed):
    draw = np.random.default_rng(seed).uniform
    model = pair(
        fm.Arc(draw(0.1, 0.2), 0, draw(90, 300), wire_radius=1e-3, segments=14, shift=(-1, 0, 0), rotate=draw(-90, 90, 3)),
        fm.Source("a", complex(*draw(-1, 1, 2))),
        fm.Load("b", impedance=complex(*draw(0, 100, 2))),
    )
    mhz = np.sort(draw(200, MHZ, 3))
    expected = model.solve(mhz)
    assert_same(fm.loads(model.to_deck(mhz)).solve(), expected)
    model.add(fm.Move(rotate=draw(-180, 180, 3), shift=draw(-5, 5, 3)))
    assert_close(model.solve(mhz).currents, expected.currents, 1e-7)


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (lambda: dipole(segments=20).solve(), "none is at its middle"),
        (lambda: pair(fm.Source("c")).solve(), "no wire has the name 'c'; use one of 'a', 'b'"),
        (lambda: pair(fm.Source(("a", 10))).solve(), "no segment 10"),
        (lambda: pair(fm.Source(("a", -10))).solve(), "no segment -10"),
        (lambda: pair(fm.Source(("a", 0))), "from 1 for the first"),
        (lambda: pair().solve(), "no source"),
        (lambda: fm.Model().solve(MHZ), "no wires"),
        (lambda: fm.Model(FEED).solve(), "no frequency"),
        (lambda: pair(FEED, fm.Copies(count=10**6, shift=(1, 0, 0))).solve(), "the limit is 2000000"),
        (lambda: pair(FEED, fm.Arc(1, 0, 400, wire_radius=1e-3, segments=9)).solve(), "Arc 'arc4'.*overlap"),
        (lambda: pair(fm.Ground("perfect"), fm.Ground("perfect")), "already has a ground"),
        (lambda: fm.Ground("sommerfeld"), "needs its soil"),
        (lambda: fm.Ground("perfect", **SOIL), "no soil"),
        (lambda: fm.Load("a", capacitance=0), "cut the wire"),
        (lambda: fm.Load("a", resistance=0, parallel=True), "short"),
        (lambda: fm.Load("a", resistance=1, impedance=1), "one or the other"),
        (lambda: fm.Source("a", 1, current=1), "one of them"),
        (lambda: fm.load(YAGI).change(2, segments=21), "15 segments"),
        (lambda: dipole().set(a=1), "only a deck"),
        (lambda: dipole().solve(tolerance=0.01, equation="nec2"), "no limit"),
        (lambda: dipole().solve(refinement=2), "as written"),
        (lambda: dipole().solve(solver="dense", accuracy=1e-3), "no effect"),
    ],
)
def test_refusals_name_their_cause(make, words):
    with pytest.raises(ValueError, match=words):
        make()
