"""The resident memory of an optimiser's loop in Python, on Linux. It fails if the loop keeps growing.

python memory.py [SOLVES]
"""

from __future__ import annotations

import resource
import sys

import fastmom
from race import built

ALLOWED_KIB = 2048
BATCH = 10


def peak_kib() -> int:
    """The most that this process has held."""
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss


def solve_some(model: fastmom.Model, text: str, first: int) -> None:
    """Ten solves of 105 segments, by changing a model, in a sweep, and in a batch of decks; then fields, and a refusal."""
    for number in range(first, first + BATCH - 6):
        model.change("w2", radius=0.002 + 1e-9 * number)
        model.solve().swr_on(50)
    result = model.solve([280, 281])
    results = fastmom.solve_many([fastmom.loads(text) for _ in range(4)])
    _ = result.currents, result.pattern(90, [0, 180]), results[0].near_field([1, 1, 1])
    try:
        fastmom.loads("GW 1 0")
    except fastmom.DeckError:
        return
    raise RuntimeError("a deck with no wire was read")


def main(solves: int) -> int:
    """The first fifth lets the heaps reach their working size."""
    model = built()
    text = model.to_deck()
    peaks = []
    for fifth in range(5):
        for first in range(fifth * solves // 5, (fifth + 1) * solves // 5, BATCH):
            solve_some(model, text, first)
        peaks.append(peak_kib())
        print(f"{(fifth + 1) * solves // 5:7} solves: peak {peaks[-1]} KiB")
    print(f"grew by {peaks[-1] - peaks[0]} KiB after the first fifth")
    return int(peaks[-1] - peaks[0] > ALLOWED_KIB)


if __name__ == "__main__":
    sys.exit(main(int(sys.argv[1]) if len(sys.argv) > 1 else 100_000))
