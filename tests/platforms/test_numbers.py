"""The Windows and Arm programs give the Linux program's numbers."""

import json
import math
import re
import shutil
import subprocess
from pathlib import Path

import pytest

EXAMPLES = sorted((Path(__file__).parents[2] / "examples").glob("*.nec"))
YAGI = next(deck for deck in EXAMPLES if deck.stem == "yagi")
LEVELS = ["baseline", "avx2", "avx512"]
NUMBER = re.compile(r"-?\d+\.(\d+)(?:E([-+]\d\d))?")

# Each reaches kernels that the examples do not: single precision, compression, Galerkin, Hallén and the sweep's fit.
ARRAY = "GW 1 21 0 0 .3 0 .05 .77 .001\nGM 1 31 0 0 7 .31 .02 0\nGE\nEX 0 1 11 0 1\nRP 0 3 2 1000 20 10 30 70\n"
METHODS = [
    (ARRAY, ["--solver", "dense"], 1e-9),
    (ARRAY, ["--solver", "compressed"], 1e-4),
    (YAGI.read_text(), ["--tolerance", "1e-2"], 1e-9),
    (YAGI.read_text(), ["--equation", "hallen", "--refinement", "1"], 1e-9),
    (YAGI.read_text(), ["--frequency", "140:150:0.1"], 1e-4),
]


def impedances(program, deck, *flags, **how):
    document = json.loads(program.run("run", "-", "--json", *flags, text=deck.encode(), **how))
    return [complex(source["impedance"]["re"], source["impedance"]["im"]) for run in document["runs"] for source in run["sources"]]


def numbers_in(listing, title, columns):
    tables = [re.split("\r\n\r\n\r\n|DATA CARD", part)[0] for part in listing.split(title)[1:]]
    return [number for table in tables for row in table.splitlines() for number in NUMBER.finditer(row[:columns])]


@pytest.mark.parametrize("platform", ["windows", "arm"])
@pytest.mark.parametrize("deck", EXAMPLES, ids=lambda deck: deck.stem)
def test_an_example_has_the_same_impedances(request, linux, platform, deck):
    expected = impedances(linux, deck.read_text(), "--sweep", "direct")
    assert expected
    assert impedances(request.getfixturevalue(platform), deck.read_text(), "--sweep", "direct") == pytest.approx(expected, rel=1e-9)


@pytest.mark.parametrize("deck", EXAMPLES, ids=lambda deck: deck.stem)
def test_an_example_has_the_same_listing_as_4nec2_calls_for_it(linux, windows, deck, tmp_path):
    for folder in ("exe", "out"):
        (tmp_path / folder).mkdir()
    shutil.copy(windows.path, tmp_path / "exe/Nec2dXS1k5.exe")
    (tmp_path / "out/model.inp").write_bytes(deck.read_bytes().replace(b"\n", b"\r\n"))
    (tmp_path / "exe/nec2d.tmp").write_bytes(b"..\\out\\model.inp\r\n..\\out\\model.out\r\n")
    (tmp_path / "exe/4nec2.bat").write_bytes(b"Nec2dXS1k5.exe < nec2d.tmp\r\n")
    assert windows.call(["cmd", "/c", "4nec2.bat"], cwd=tmp_path / "exe").returncode == 0

    listing = (tmp_path / "out/model.out").read_bytes().decode("cp1252")
    reference = linux.run("-i", deck, "-o", "-", "--layout", "fortran")
    assert listing.count("\r\n") == listing.count("\n") == reference.count("\n")
    assert listing.splitlines()[-1].startswith(" RUN TIME =")
    assert numbers_in(listing, "INPUT PARAMETERS", 120)

    # To one in the last digit. Gains below -150 dB are rounding, and so is the phase of a field that symmetry cancels.
    for table in [("INPUT PARAMETERS", 120), ("POWER BUDGET", 120), ("RADIATION PATTERNS", 44)]:
        for found, wanted in zip(numbers_in(listing, *table), numbers_in(reference, *table), strict=True):
            digit = 10.0 ** (int(wanted[2] or 0) - len(wanted[1]))
            floor = -150 if table[1] == 44 and found.start() > 17 else -math.inf
            assert max(float(found[0]), floor) == pytest.approx(max(float(wanted[0]), floor), abs=max(1.1 * digit, 1e-12)), found.string


@pytest.mark.parametrize("platform", ["windows", "arm"])
@pytest.mark.parametrize(("deck", "flags", "tolerance"), METHODS, ids=[" ".join(flags) for _, flags, _ in METHODS])
def test_every_method_agrees(request, linux, platform, deck, flags, tolerance):
    found = impedances(request.getfixturevalue(platform), deck, *flags, "--threads", "3")
    assert found == pytest.approx(impedances(linux, deck, *flags), rel=tolerance)


@pytest.mark.parametrize("level", LEVELS)
def test_windows_runs_each_level_that_linux_does(linux, windows, level):
    capped = {"variables": {"FASTMOM_SIMD": level}}
    assert windows.run("--version", **capped).split() == linux.run("--version", **capped).split()
    assert impedances(windows, ARRAY, **capped) == pytest.approx(impedances(linux, ARRAY), rel=1e-9)


def test_arm_has_vectors_of_128_bits_with_fma(arm):
    code = subprocess.run(["aarch64-linux-gnu-objdump", "-d", "-j", "__managedcode", arm.path], capture_output=True, check=True).stdout
    for lanes in (b"2d", b"4s"):
        assert len(re.findall(rb"\tfml[as]\tv\d+\." + lanes, code)) > 100
