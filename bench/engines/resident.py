"""Feeds a resident engine deck after deck, as SimNEC does, and prints its pace and memory. It fails if the memory grows.

Usage: resident.py PROGRAM [DECKS]
"""

from __future__ import annotations

import subprocess
import sys
import time
from pathlib import Path
from typing import IO

MOST_GROWTH_MIB = 4.0


def deck(number: int) -> bytes:
    """Three ports, in turn plain, with a long pattern, over Sommerfeld ground, and refused."""
    wires = [f"GW {tag} {21 + 2 * (number % 5)} {0.2 * tag} -.24 1 {0.2 * tag} .24 1 .001" for tag in (1, 2, 3)]
    groups = [card for driven in (1, 2, 3) for card in [*(f"EX 0 {tag} 11 0 {1 if tag == driven else 1e-10}" for tag in (1, 2, 3)), "XQ"]]
    ground = ["GN 2 0 0 0 13 .005"] if number % 20 == 1 else []
    request = {2: ["RP 0 91 91 1001 0 0 1 4 1000"], 3: ["EX 0 9 1 0 1"]}.get(number % 20, [])
    cards = ["CM FF 2", "CE", *wires, "GE 0", "EK", *ground, f"FR 0 1 0 0 {250 + number % 100} 0", *groups, *request, "", "NX", ""]
    return "".join(card + "\n" for card in cards).encode()


def await_answer(output: IO[bytes]) -> None:
    """Reads up to the echo of the NX card."""
    while not (b"DATA CARD No:" in (line := output.readline()) and b" NX" in line):
        if not line:
            sys.exit("resident.py: the engine has ended")


def resident_mib(process: int) -> float:
    """The memory of a process, as Linux counts it."""
    return int(Path(f"/proc/{process}/status").read_text().partition("VmRSS:")[2].split()[0]) / 1024


def main() -> None:
    """The first fifth of the decks lets the heap reach its size."""
    program, count = sys.argv[1], int(sys.argv[2]) if len(sys.argv) > 2 else 10_000
    highest = [0.0] * 5
    start = time.perf_counter()
    with subprocess.Popen(["nec2c-fastmom"], executable=program, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as engine:
        assert engine.stdin is not None
        assert engine.stdout is not None
        for number in range(count):
            engine.stdin.write(deck(number))
            engine.stdin.flush()
            await_answer(engine.stdout)
            fifth = 5 * number // count
            highest[fifth] = max(highest[fifth], resident_mib(engine.pid))
    each = 1e3 * (time.perf_counter() - start) / count
    print(f"{count} decks, {each:.2f} ms each; most memory in each fifth: {', '.join(f'{mib:.1f}' for mib in highest)} MiB")
    if highest[-1] > max(highest[:2]) + MOST_GROWTH_MIB:
        sys.exit("resident.py: the memory grows")


if __name__ == "__main__":
    main()
