"""The installed package, its manual and its example."""

import ctypes
import importlib.metadata
import inspect
import os
import platform
import re
import runpy
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import fastmom as fm
from antennas import EXAMPLES, ROOT, YAGI, run_script
from fastmom import _abi

FOLDER = Path(fm.__file__).parent
HEADER = (FOLDER / "native" / "include" / "fastmom.h").read_text()
LEVELS = ["baseline", "avx2", "avx512"] if platform.machine() == "x86_64" else ["baseline"]
on_linux = pytest.mark.skipif(sys.platform != "linux", reason="reads ELF files")


def test_it_has_the_products_version_and_one_dependency():
    version = re.search("<Version>(.*)</Version>", (ROOT / "Directory.Build.props").read_text())[1]
    assert fm.__version__ == importlib.metadata.version("fastmom") == version
    assert [re.match(r"\w+", need)[0] for need in importlib.metadata.requires("fastmom") if "extra" not in need] == ["numpy"]
    assert (FOLDER / "py.typed").exists()


def test_it_holds_every_level_and_each_gives_the_same_answer():
    assert sorted(path.parent.name for path in FOLDER.rglob("engine.so")) == sorted(LEVELS)
    script = "from antennas import *; print(fm.simd_level(), fm.load(YAGI).solve().impedance[0, 0])"
    for level in LEVELS[: LEVELS.index(fm.simd_level()) + 1]:
        used, z = run_script(script, {**os.environ, "FASTMOM_SIMD": level}).split()
        assert used == level
        assert complex(z) == pytest.approx(fm.load(YAGI).solve().impedance[0, 0], rel=1e-9)


def test_a_bad_level_is_an_exception():
    script = "import fastmom\ntry: fastmom.simd_level()\nexcept RuntimeError as error: print(error)"
    assert "FASTMOM_SIMD cannot be" in run_script(script, {**os.environ, "FASTMOM_SIMD": "avx3"})


@on_linux
def test_the_tag_is_true_of_what_the_loader_asks_for():

    readelf = shutil.which("readelf", path=os.defpath) or pytest.skip("needs readelf")
    command = [readelf, "--dynamic", "--version-info", "--wide", *FOLDER.rglob("*.so")]
    listing = subprocess.run(command, capture_output=True, text=True, check=True).stdout
    needed = max(17, *map(int, re.findall(r"Name: GLIBC_2\.(\d+)", listing)))
    assert f"Tag: py3-none-manylinux_2_{needed}_{platform.machine()}" in importlib.metadata.distribution("fastmom").read_text("WHEEL")
    for library in re.findall(r"NEEDED.*\[(.*)\]", listing):
        assert re.match(r"(libc|libm|libdl|librt|libpthread)\.so|ld-linux", library)


def test_constants_are_those_of_the_header():
    constants = {name: int(value) for name, value in re.findall(r"FASTMOM_(\w+) = (\d+)", HEADER)}
    for kind, prefix in (_abi.Status, ""), (_abi.Setting, "SET_"), (_abi.Quantity, ""), (_abi.Flag, ""):
        assert {member.name: constants[prefix + member.name] for member in kind} == {member.name: member.value for member in kind}


def test_signatures_are_those_of_the_header():
    for name, letters in _abi.SIGNATURES.items():
        parameters = re.search(rf"fastmom_status fastmom_{name}\((.*?)\);", HEADER, re.DOTALL)[1].split(",")
        types = {"int32_t": "i", "size_t": "n", "double": "d", "fastmom_progress": "p"}
        assert letters == "".join("p" if "*" in parameter else types[parameter.split()[0]] for parameter in parameters), name
    assert ctypes.sizeof(ctypes.c_size_t) == 8


def test_the_manual_names_everything_public():
    manual = (ROOT / "docs" / "python.md").read_text(encoding="utf-8")
    names = [*fm.__all__, *fm.plot.__all__, *fm.Options.__annotations__]
    for kind in fm.Model, fm.Result, fm.Pattern, fm.Ports, fm.Factors, fm.NearField, fm.GroundWave:
        names += [name for name in [*vars(kind), *inspect.get_annotations(kind)] if not name.startswith("_")]
    assert [name for name in names if not re.search(rf"\b{name}\b", manual)] == []


@pytest.mark.parametrize("page", ["README.md", "python/README.md", "docs/python.md"])
def test_the_manuals_snippets_run(page, monkeypatch):
    monkeypatch.chdir(ROOT)
    snippets = re.findall(r"```python\n(.*?)```", (ROOT / page).read_text(encoding="utf-8"), re.DOTALL)
    assert snippets
    names = {}
    for snippet in snippets:
        if "to_network" in snippet:
            pytest.importorskip("skrf")
        exec(snippet, names)


def test_the_example_improves_the_yagi_and_a_fine_mesh_bears_it_out(tmp_path, monkeypatch):
    monkeypatch.setattr(sys, "argv", ["optimise_yagi.py", str(tmp_path / "yagi.png")])
    example = runpy.run_path(str(EXAMPLES / "python" / "optimise_yagi.py"), run_name="__main__")
    start, best, confirmed = example["yagi"](example["START"]).solve(), example["winner"].solve(), example["confirmed"]

    # A matched three-element Yagi has 8 to 10 dBi.
    assert max(8, start.peak_gain.min() + 0.5) < confirmed.peak_gain.min() < 10
    assert confirmed.peak_gain == pytest.approx(best.peak_gain, abs=0.2)
    assert confirmed.swr.max() < 1.6
    assert (tmp_path / "yagi.png").stat().st_size > 10_000
