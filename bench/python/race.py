"""The time of the installed package beside C and nec2c, on 105 segments. It needs cc and nec2c.

python race.py
"""

from __future__ import annotations

import math
import os
import statistics
import subprocess
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import fastmom

MHZ = 280.0
ROUNDS = 41
SOLVES = 100
DECKS = 500


def wires(radius: float = 0.002) -> dict[str, fastmom.Wire]:
    """Five tilted wires of unequal length, with no symmetry."""
    return {
        f"w{n}": fastmom.Wire(
            (0.3 * n, 0, round(0.5 + 0.1 * math.sin(n), 3)),
            (round(0.3 * n + 0.1 * math.cos(3 * n), 3), round(0.45 + 0.05 * math.sin(2 * n), 3), 0.5),
            radius=radius,
            segments=21,
        )
        for n in range(5)
    }


def built(radius: float = 0.002) -> fastmom.Model:
    """Those wires with a source."""
    return fastmom.Model(fastmom.Source("w1"), mhz=MHZ, **wires(radius))


def seconds(work: Callable[[], object], times: int) -> float:
    """The mean time of some work."""
    start = time.perf_counter()
    for _ in range(times):
        work()
    return (time.perf_counter() - start) / times


def report(name: str, ratios: list[float], ours: list[float]) -> None:
    """A row of medians, with the range of the rounds."""
    print(f"{name:<44} {1e6 * statistics.median(ours):7.0f} us {statistics.median(ratios):6.2f} ({min(ratios):.2f} to {max(ratios):.2f})")


def against_c(folder: Path, threads: int) -> None:
    """Each round times a C program and then each way in Python."""
    native = Path(fastmom.__file__).parent / "native"
    program, source = folder / "solve", Path(__file__).with_name("solve.c")
    flags = [f"-I{native / 'include'}", f"-L{native / 'lib'}", f"-Wl,-rpath,{native / 'lib'}", "-lfastmom"]
    subprocess.run(["cc", "-O2", source, *flags, "-o", program], check=True)

    model = built()
    text = model.to_deck()
    deck = fastmom.loads(text)
    options: fastmom.Options = {} if threads == os.cpu_count() else {"threads": threads}

    def changed() -> fastmom.Result:
        model.change("w2", radius=0.002)
        return model.solve(**options)

    ways: dict[str, Callable[[], fastmom.Result]] = {
        "a deck": lambda: deck.solve(**options),
        "a deck, with mhz": lambda: deck.solve(MHZ, **options),
        "a built model": lambda: model.solve(**options),
        "changing a wire first (C does not)": changed,
        "reading the deck first (C does not)": lambda: fastmom.loads(text).solve(**options),
    }
    peer: list[float] = []
    ours: dict[str, list[float]] = {name: [] for name in ways}
    for _ in range(ROUNDS):
        printed = subprocess.run([program, text, f"{MHZ:.0f}", str(SOLVES), str(threads)], check=True, capture_output=True).stdout.split()
        peer.append(float(printed[0]))
        for name, solve in ways.items():
            if not math.isclose(solve().impedance[0, 0].real, float(printed[1]), rel_tol=1e-12):
                raise RuntimeError(f"{name} gives another resistance than C")
            ours[name].append(seconds(lambda: solve().impedance[0, 0], SOLVES))  # noqa: B023
    print(f"One solve on {threads} thread(s), over C's {1e6 * statistics.median(peer):.0f} us")
    for name, times in ours.items():
        report(f"  {name}", [time / its for time, its in zip(times, peer, strict=True)], times)


def against_nec2c(folder: Path) -> None:
    """Reading and solving 500 decks, beside one nec2c process after another on the same decks."""
    decks = [built(0.002 + 1e-6 * n).to_deck() for n in range(DECKS)]
    for number, deck in enumerate(decks):
        (folder / f"{number}.nec").write_text(deck, encoding="ascii")

    def peer() -> None:
        for number in range(DECKS):
            subprocess.run(["nec2c", "-i", f"{number}.nec", "-o", f"{number}.out"], cwd=folder, check=True, timeout=60)

    def batch() -> list[complex]:
        return [result.impedance[0, 0] for result in fastmom.solve_many(fastmom.load(folder / f"{number}.nec") for number in range(DECKS))]

    pairs = [(seconds(peer, 1), seconds(batch, 1)) for _ in range(5)]
    report(f"nec2c over solve_many, {DECKS} decks", [its / own for its, own in pairs], [own / DECKS for _, own in pairs])


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        print(f"FastMom {fastmom.__version__}, {fastmom.simd_level()}")
        for count in sorted({1, os.cpu_count() or 1}):
            against_c(Path(scratch), count)
        against_nec2c(Path(scratch))
