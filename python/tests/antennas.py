"""What the tests share."""

import subprocess
import sys
import textwrap
from pathlib import Path

import numpy as np

import fastmom as fm

ROOT = Path(__file__).parents[2]
EXAMPLES = ROOT / "examples"
YAGI = EXAMPLES / "yagi.nec"

# One metre is one wavelength in NEC-2's arithmetic.
MHZ = 299.8
ETA = 376.730313668
WIRE_CARDS = "GW 1 9 0 0 0.3 0 0.05 0.78 0.001\nGW 2 7 0.2 0 0.35 0.25 0 0.8 0.002\n"
FED = "EX 0 1 5 0 1 0\n"


def dipole(length=0.5, radius=1e-4, segments=21):
    return fm.Model(fm.Source("wire"), wire=fm.Wire((0, 0, -length / 2), (0, 0, length / 2), radius=radius, segments=segments), mhz=MHZ)


def pair(*parts):
    """The wires of WIRE_CARDS."""
    model = fm.Model(
        a=fm.Wire((0, 0, 0.3), (0, 0.05, 0.78), radius=0.001, segments=9),
        b=fm.Wire((0.2, 0, 0.35), (0.25, 0, 0.8), radius=0.002, segments=7),
        mhz=MHZ,
    )
    for part in parts:
        model.add(part)
    return model


def deck(cards=FED, wires=WIRE_CARDS, end=f"FR 0 1 0 0 {MHZ}\nXQ\n", **symbols):
    return fm.loads(f"CE\n{wires}GE 0\n{cards}{end}EN\n", **symbols)


def scattered(wires):
    """Tilted wires of 21 segments, with no symmetry."""
    draw = np.random.default_rng(wires).uniform
    model = fm.Model(fm.Source("0"), mhz=280)
    for n in range(wires):
        x, y = 0.3 * (n % 10), 0.7 * (n // 10)
        model[str(n)] = fm.Wire((x, y, draw(0.4, 0.6)), (x + draw(-0.1, 0.1), y + draw(0.4, 0.5), 0.5), radius=0.002, segments=21)
    return model


def assert_close(value, expected, tolerance=1e-9):
    """Within a share of the largest expected value."""
    assert np.shape(value) == np.shape(expected)
    np.testing.assert_allclose(value, expected, rtol=0, atol=tolerance * np.nanmax(np.abs(expected)))


def assert_same(result, expected, tolerance=1e-9):
    assert_close(result.mhz, expected.mhz, 1e-13)
    assert_close(result.currents, expected.currents, tolerance)
    assert_close(result.segment_ends, expected.segment_ends, 1e-12)
    assert_close(result.pattern([20, 80], [10, 200]).e_theta, expected.pattern([20, 80], [10, 200]).e_theta, tolerance)


def run_script(script, env=None):
    """The output of a fresh interpreter that can import this file. The limit only turns a hang into a failure."""
    command = [sys.executable, "-c", textwrap.dedent(script)]
    ended = subprocess.run(command, cwd=Path(__file__).parent, env=env, capture_output=True, text=True, timeout=120, check=False)
    assert ended.returncode == 0, ended.stderr
    assert "Exception ignored" not in ended.stderr
    return ended.stdout
