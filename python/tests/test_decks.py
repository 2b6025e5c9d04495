"""Reading decks, their runs and fields, and writing them."""

import pickle

import numpy as np
import pytest

import fastmom as fm
from antennas import EXAMPLES, FED, MHZ, WIRE_CARDS, YAGI, assert_close, assert_same, deck, dipole

TWO_DRIVES = "FR 0 2 0 0 290 10\n" + FED + "XQ\nFR 0 1 0 0 310\nEX 0 1 5 0 1\nEX 0 2 4 0 0 1\nXQ\n"


def test_symbols_take_numbers_of_any_type_and_expressions():
    expected = fm.loads(YAGI.read_text().replace("driver=0.976", "driver=0.9375")).solve()
    for value in 0.9375, np.float32(0.9375), np.array(0.9375), "15/16", "937.5mm":
        assert_same(fm.load(YAGI, Driver=value).solve(), expected)
    with pytest.raises(ValueError, match="no symbol 'boom'"):
        fm.load(YAGI, boom=1)
    assert deck(wires="SY text=1, path=2, self=3\nGW 1 9 0 0 0 text path self 0.001\n", text=4, path=5, self=6).segment_ends[
        -1, 1
    ].tolist() == [4, 5, 6]


def test_a_refused_symbol_leaves_the_model_as_it_was():
    model = fm.load(YAGI)
    with pytest.raises(fm.DeckError) as refusal:
        model.set(driver=0)
    assert refusal.value.line == 5
    assert_same(model.solve(), fm.load(YAGI).solve(), 0)


def test_a_deck_error_keeps_its_line_through_a_pickle():
    with pytest.raises(fm.DeckError, match="line 5") as refusal:
        deck("EX 0 9 5 0 1\n")
    copy = pickle.loads(pickle.dumps(refusal.value))
    assert (type(copy), copy.line, str(copy)) == (fm.DeckError, 5, str(refusal.value))


def test_a_refusal_during_the_solve_has_its_line():
    with pytest.raises(fm.DeckError) as refusal:
        deck("EX 5 1 5 0 1\n").solve(tolerance=0.01)
    assert refusal.value.line == 5


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_files_in_any_encoding(tmp_path, encoding):
    path = tmp_path / "é ü.nec"
    path.write_bytes(("CM 50 °\r\n" + YAGI.read_text()).encode(encoding))
    assert fm.load(path).to_deck().startswith("CM 50 °\n")


def test_mistaken_paths():
    with pytest.raises(FileNotFoundError):
        fm.load("no-such.nec")
    with pytest.raises(ValueError, match="loads"):
        fm.load(YAGI.read_text())
    with pytest.raises(TypeError, match="load"):
        fm.loads(YAGI)


def test_tag_ranges():
    wires = WIRE_CARDS + "GS 1 1 2\n"
    assert [warning.code for warning in deck(wires=wires).warnings] == ["tag-range"]
    assert "tag_ranges=True" in deck(wires=wires).warnings[0].message
    assert deck(wires=wires, tag_ranges=True).segment_ends[-1, 1].tolist() == [0.25, 0, 0.8]
    assert deck("EX 0 2 4 0 1\n", WIRE_CARDS + "GM 10 0 0 0 0 0 0 5 1.001\n", tag_ranges=True).solve().tags[[0, -1]].tolist() == [11, 2]


def test_given_frequencies_have_one_row_each_in_their_order():
    model = deck(end="FR 0 3 0 0 290 5\nXQ\nFR 0 1 0 0 295\nRP 0 1 3 1000 90 0 0 90\n")
    assert model.solve().mhz.tolist() == [290, 295, 300, 295]
    assert model.solve().deck_patterns[0].mhz.tolist() == [295]
    result = model.solve([310, 280, 310])
    assert result.mhz.tolist() == result.deck_patterns[0].mhz.tolist() == [310, 280, 310]
    model.mhz = 280
    assert_same(model.solve(), result[1], 0)
    model.mhz = None
    assert model.mhz.tolist() == [290, 295, 300]


@pytest.mark.parametrize("cards", ["GN 2 0 0 0 13 -4\n", "LD 6 2 4 4 50 1e-7 3e-12\n"])
def test_what_a_card_defines_at_its_first_frequency_holds_at_given_ones(cards):
    expected = deck(FED + cards, end="FR 0 2 0 0 250 60\nXQ\n").solve()
    assert_same(deck(FED + cards, end="FR 0 1 0 0 250\nXQ\n").solve(310), expected[1])
    assert_same(deck(FED + cards, end="").solve([250, 310]), expected)
    changed = deck(FED + cards, end="")
    changed.change(1, radius=0.001)
    with pytest.raises(fm.DeckError, match="add an FR card"):
        changed.solve([250, 310])
    changed = deck(FED + cards, end="FR 0 1 0 0 250\n")
    changed.change(1, radius=0.001)
    assert_same(changed.solve(310), expected[1])


def test_runs_with_unlike_sources_are_padded():
    result = deck("", end=TWO_DRIVES).solve()
    assert np.isnan(result.impedance).tolist() == np.isnan(result.swr).tolist() == [[False, True], [False, True], [False, False]]
    assert result.source_indices.tolist() == [[4, -1], [4, -1], [4, 12]]
    assert result[:2].impedance.shape == pickle.loads(pickle.dumps(result))[:2].impedance.shape == (2, 1)
    with pytest.raises(ValueError, match="variants"):
        result.ports()


def test_variants_part_a_deck_into_its_models():
    model = deck("", end=TWO_DRIVES)
    whole, (first, second) = model.solve(), model.variants()
    assert_same(first.solve(), whole[:2])
    assert_same(second.solve(), whole[2])
    assert model.solve([250, 260]).mhz.tolist() == [250, 250, 260, 260]
    with pytest.raises(ValueError, match="variants"):
        model.add(fm.Conductor(1e7))
    second.add(fm.Conductor(1e5))
    assert second.solve().efficiency[0] < 0.99


def test_several_structures():
    model = deck(end=f"XQ\nNX\nCE\nGW 1 21 0 0 -0.25 0 0 0.25 1e-4\nGE 0\nEX 0 1 11 0 1\nFR 0 1 0 0 {MHZ}\nXQ\n")
    for result in model.solve(), fm.loads(model.to_deck()).solve(), pickle.loads(pickle.dumps(model.solve())):
        assert result.currents.shape == (2, 21)
        assert_same(result[1], dipole().solve())
        with pytest.raises(ValueError, match="different wires"):
            _ = result.positions


def test_the_cards_fields_are_those_that_can_be_asked_for():
    cards = "FR 0 1 0 0 290\nRP 0 3 2 1000 10 20 30 40\nNE 0 2 1 1 1 2 3 0.5\nNH 1 1 2 1 2 0 40 0 90\nRP 1 2 1 0 1 30 2 0 500\n"
    model = deck(FED + "GN 2 0 0 0 13 0.005\n", end=cards)
    for result in model.solve([280, 290]), fm.loads(model.to_deck([280, 290])).solve():
        (pattern,), (electric, magnetic), (wave,) = result.deck_patterns, result.deck_near_fields, result.deck_ground_waves
        assert_close(pattern.gain, result.pattern([10, 40, 70], [20, 60]).gain)
        assert_close(electric.e, result.near_field([[1, 2, 3], [1.5, 2, 3]]).e)
        assert_close(magnetic.h, result.near_field(magnetic.points).h)
        assert_close(wave.e_radial, result.ground_wave(500, 30, [1, 3]).e_radial)
        assert pattern.gain.shape == (2, 3, 2)


def test_the_reference_impedance_comes_from_the_call_or_the_card():
    model = deck(FED + "Z0 75\n")
    assert (deck().solve().z0, model.solve().z0, model.ports().z0, model.solve(z0=200).z0) == (50, 75, 75, 200)
    assert fm.loads(model.to_deck()).solve().z0 == 75


@pytest.mark.parametrize("path", sorted(EXAMPLES.glob("*.nec")), ids=lambda path: path.name)
def test_examples_read_back_as_they_were_written(path):
    model = fm.load(path)
    assert_same(fm.loads(model.to_deck()).solve(sweep="direct"), model.solve(sweep="direct"))


def test_a_written_deck_does_not_claim_nec4s_dialect():
    model = fm.loads("CM Written by EZNEC/Pro+ v. 7.0 in NEC-4.2 format.\n" + WIRE_CARDS + FED)
    model.add(fm.Ground("mininec", permittivity=13, conductivity=0.005))
    assert_same(fm.loads(model.to_deck()).solve(), model.solve())


def test_an_even_sweep_is_one_card():
    assert dipole().to_deck(np.linspace(140, 150)).count("FR") == 1


def test_a_stored_structure_is_read_once_and_travels_in_a_pickle(tmp_path):
    first, second = WIRE_CARDS.splitlines(keepends=True)[:2]
    (tmp_path / "a.nec").write_text(first + "FR 0 1 0 0 290\nWG Part.ngf\n")
    (tmp_path / "b.nec").write_text("SY volts=1\nGF 0 part.ngf\n" + second + "EX 0 1 5 0 volts\n")
    storing = fm.load(tmp_path / "a.nec")
    assert "a.nec" in repr(storing)
    for use in (storing.solve, lambda: storing.solve(290), lambda: storing.segment_ends):
        with pytest.raises(fm.DeckError, match="only stores"):
            use()

    model = fm.load(tmp_path / "b.nec")
    (tmp_path / "Part.ngf").unlink()
    model = pickle.loads(pickle.dumps(model))
    model.set(volts=2)
    whole = fm.loads(first + second + "EX 0 1 5 0 2\nFR 0 1 0 0 290\n")
    assert np.array_equal(model.solve().currents, whole.solve().currents)
    assert np.array_equal(model.solve(equation="pocklington").currents, whole.solve(equation="pocklington").currents)
    assert pickle.loads(pickle.dumps(storing)).warnings == ()
    assert sorted(path.name for path in tmp_path.iterdir()) == ["a.nec", "b.nec"]
    with pytest.raises(fm.DeckError, match="no folder"):
        fm.loads((tmp_path / "b.nec").read_text())


def test_the_dialect_decides_what_ground_3_is():
    cards = WIRE_CARDS + FED + "GN 3 0 0 0 13 0.005\n"
    assert "dialect='nec4'" in fm.loads(cards).warnings[0].message
    model = pickle.loads(pickle.dumps(fm.loads(cards, dialect="nec4")))
    assert model.warnings == ()
    assert np.array_equal(model.solve().impedance, fm.loads(cards.replace("GN 3", "GN 2")).solve().impedance)
    with pytest.raises(ValueError, match="'nec2' or 'nec4'"):
        fm.loads(cards, dialect="nec5")
