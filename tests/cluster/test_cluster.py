#!/usr/bin/env python3
"""Runs an installed fastmom on 1 to 4 MPI ranks of this machine, beside a single process.

    test_cluster.py PROGRAM [unittest options]
"""
import json
import os
import signal
import subprocess
import sys
import tempfile
import time
import unittest
from pathlib import Path
from typing import Any, Iterator

PROGRAM = os.path.abspath(sys.argv.pop(1))
ENVIRONMENT = {
    **os.environ,
    "OMPI_ALLOW_RUN_AS_ROOT": "1",
    "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1",
    "OMPI_MCA_btl": "self,tcp",
    "OMPI_MCA_btl_tcp_if_include": "lo",
    "OMPI_MCA_oob_tcp_if_include": "lo",
    "OMPI_MCA_mpi_yield_when_idle": "1",
}


def deck(segments: int, frequencies: int = 1, ground: str = "GN 2 0 0 0 13 0.005") -> str:
    """Two skew wires with loss, a trap, a line and a pattern."""
    return (f"CE\nGW 1 {segments // 2 + 1} 0 -1.2 1 0.1 1.3 1.2 0.001\nGW 2 {segments - segments // 2 - 1} 0.4 -1.2 1 0.5 1.3 1.5 0.001\n"
            f"GE 0\n{ground}\nLD 5 0 0 0 5.8e7\nLD 1 2 3 3 900 1e-7 1e-11\nTL 1 7 2 6 300 0.7\nEX 0 1 7 0 1 0\nEX 0 2 9 0 0 1\n"
            f"FR 0 {frequencies} 0 0 200 0.5\nRP 0 3 3 1000 0 0 30 30\nEN\n")


def command(ranks: int, *words: object) -> list[str]:
    alone = [PROGRAM, *map(str, words)]
    return ["mpirun", "--oversubscribe", "-n", str(ranks), *alone, "--cluster"] if ranks else alone


def call(ranks: int, *words: object, text: str = "", **variables: str) -> subprocess.CompletedProcess[str]:
    return subprocess.run(command(ranks, *words), input=text, capture_output=True, text=True, timeout=120, env={**ENVIRONMENT, **variables})


def leaves(value: Any, path: str = "") -> Iterator[tuple[str, Any]]:
    """Every value of a JSON document but the times and the condition estimate, with complex numbers whole."""
    if isinstance(value, dict) and set(value) == {"re", "im"}:
        yield path, complex(value["re"], value["im"])
    elif isinstance(value, (dict, list)):
        for key, part in value.items() if isinstance(value, dict) else enumerate(value):
            if not str(key).lower().endswith(("seconds", "condition")):
                yield from leaves(part, f"{path}/{key}")
    else:
        yield path, value


class ClusterTests(unittest.TestCase):
    def setUp(self) -> None:
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)
        self.deck = self.folder / "model.nec"

    def solve(self, ranks: int, *words: object, text: str = "") -> dict[str, Any]:
        done = call(ranks, *words, "--json", text=text)
        self.assertEqual(0, done.returncode, done.stderr)
        self.assertNotIn("no effect", done.stderr)
        return dict(leaves(json.loads(done.stdout, parse_int=float)))

    def assert_same(self, alone: dict[str, Any], shared: dict[str, Any]) -> None:
        self.assertEqual(list(alone), list(shared))
        self.assertTrue(any(path.endswith("/impedance") for path in alone))
        for path, value in alone.items():
            if path.endswith(("/cost/solver", "/cost/bytes")):
                continue
            if isinstance(value, (float, complex)):
                slack = 1e-9 * abs(value) if path.endswith("/impedance") else 1e-6 * abs(value) + 1e-9
                self.assertLessEqual(abs(shared[path] - value), slack, path)
            else:
                self.assertEqual(value, shared[path], path)

    def assert_ranks_agree(self, counts: list[int], *words: object, text: str = "") -> None:
        alone = self.solve(0, *words, text=text)
        for ranks in counts:
            with self.subTest(words=words, ranks=ranks):
                self.assert_same(alone, self.solve(ranks, *words, text=text))

    def assert_fails(self, done: subprocess.CompletedProcess[str], status: int, cause: str) -> None:
        self.assertEqual((status, 1, ""), (done.returncode, done.stderr.count(cause), done.stdout), done.stderr)

    def start_long_sweep(self, ranks: int, *more: object) -> subprocess.Popen[bytes]:
        """Returns once the checkpoint holds a few frequencies."""
        self.deck.write_text(deck(1001, 60, "GN 1"))
        kept = self.folder / "kept"
        process = subprocess.Popen(command(ranks, "run", self.deck, "--checkpoint", kept, *more), env=ENVIRONMENT,
                                   stdin=subprocess.DEVNULL, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        self.addCleanup(process.wait)
        self.addCleanup(process.terminate)
        while not kept.exists() or kept.stat().st_size < 100_000:
            self.assertIsNone(process.poll())
            time.sleep(0.002)
        return process

    def test_one_matrix_with_loads_networks_and_ground(self) -> None:
        self.deck.write_text(deck(701))
        self.assert_ranks_agree([1, 2, 3, 4], "run", self.deck, "--include", "ports,currents")

    def test_a_matrix_smaller_than_one_tile_from_standard_input(self) -> None:
        self.assert_ranks_agree([4], "run", "-", text=deck(37))

    def test_the_converging_formulations(self) -> None:
        for equation, ground in (("pocklington", "GN 2 0 0 0 13 0.005"), ("hallen", "GN 1")):
            self.deck.write_text(deck(61, ground=ground))
            self.assert_ranks_agree([3, 4], "run", self.deck, "--equation", equation)

    def test_the_dipole_and_a_study(self) -> None:
        for equation in ("pocklington", "hallen"):
            self.assert_ranks_agree([2, 4], "dipole", "--segments", 470, "--solver", "dense", "--equation", equation)
        self.deck.write_text(deck(31, ground="GN 1"))
        self.assert_ranks_agree([2], "converge", self.deck, "--tolerance", 0.01)

    def test_a_sweep_is_split_by_frequency(self) -> None:
        self.deck.write_text(deck(151, 7))
        self.assert_ranks_agree([1, 2, 3, 4], "run", self.deck, "--include", "ports,currents")
        self.assert_ranks_agree([3], "run", self.deck, "--equation", "pocklington", "--refinement", 0)
        self.deck.write_text(deck(31, 3, "GN 1"))
        self.assert_ranks_agree([2], "run", self.deck, "--tolerance", 0.01)

    def test_ranks_share_the_samples_of_an_interpolated_sweep(self) -> None:
        self.deck.write_text(deck(151, 81))
        alone = self.solve(0, "run", self.deck)
        self.assertGreater(sum(path.endswith("/interpolation/samples") for path in alone), 40)
        for ranks in (2, 3):
            self.assert_same(alone, self.solve(ranks, "run", self.deck))
        self.assert_same(alone, self.solve(2, "run", self.deck, "--checkpoint", self.folder / "kept"))
        self.assert_same(alone, self.solve(0, "run", self.deck, "--checkpoint", self.folder / "kept"))

    def test_a_sweep_too_large_for_one_rank_is_split_by_tiles(self) -> None:
        self.deck.write_text(deck(1501, 2, "GN 1"))
        dense = ["run", self.deck, "--solver", "dense"]
        self.assert_fails(call(0, *dense, "--memory", 0.02), 2, "--cluster")
        self.assert_same(self.solve(0, *dense), self.solve(4, *dense, "--memory", 0.02))

    def test_the_samples_of_a_sweep_are_split_by_tiles(self) -> None:
        self.deck.write_text(deck(1101, 25, "GN 1"))
        dense = ["run", self.deck, "--solver", "dense"]
        alone, shared = self.solve(0, *dense), self.solve(2, *dense, "--memory", 0.018)
        self.assertEqual("cluster", shared["/runs/0/cost/solver"])
        self.assertTrue(any(path.endswith("/interpolation/samples") for path in shared))
        self.assert_same(alone, shared)

    def test_a_sweep_that_fits_one_rank_only_when_compressed_is_split_by_frequency(self) -> None:
        self.deck.write_text(deck(3001, 2))
        alone = self.solve(0, "run", self.deck, "--memory", 0.1)
        self.assertEqual("compressed", alone["/runs/1/cost/solver"])
        shared = self.solve(2, "run", self.deck, "--memory", 0.1)
        self.assertEqual("compressed", shared["/runs/1/cost/solver"])
        self.assert_same(alone, shared)

    def test_bench(self) -> None:
        self.assertTrue(self.solve(2, "bench", "--sizes", 300, "--repeats", 1))

    def test_failures_end_the_job_with_one_message_that_is_also_the_listing(self) -> None:
        listing = self.folder / "listing"
        tiny_loop = "CE\nGA 1 300 1 0 360 0.001\nGE 0\nEX 0 1 5 0 1 0\nFR 0 1 0 0 1e-7\nEN\n"
        for text, more, status, cause in ((deck(301).replace("EX 0 1", "EX 0 9"), [], 2, "model.nec:9:"),
                                          (deck(901), ["--memory", 0.001], 2, "GB of memory"),
                                          (tiny_loop, [], 1, "singular")):
            with self.subTest(cause=cause):
                self.deck.write_text(text)
                self.assert_fails(call(3, "run", self.deck, "--listing", listing, *more), status, cause)
                self.assertEqual([self.folder / "listing", self.deck], sorted(self.folder.iterdir()))
                self.assertRegex((self.folder / "listing").read_text(), r"\A\s*ERROR: .+\s*\Z")

    def test_a_missing_library_says_what_to_install(self) -> None:
        for variable in ("FASTMOM_MPI", "FASTMOM_SCALAPACK"):
            self.assert_fails(call(2, "dipole", **{variable: str(self.folder / "absent.so")}), 2, "apt install")

    def test_a_rank_that_dies_ends_the_job_and_the_sweep_resumes(self) -> None:
        launcher = self.start_long_sweep(2, "--listing", self.folder / "listing")
        ranks = Path(f"/proc/{launcher.pid}/task/{launcher.pid}/children").read_text().split()
        os.kill(int(ranks[-1]), signal.SIGKILL)
        self.assertNotEqual(0, launcher.wait(30))
        self.assertEqual({"kept", "model.nec"}, {path.name for path in self.folder.iterdir()})
        self.assert_same(self.solve(0, "run", self.deck), self.solve(3, "run", self.deck, "--checkpoint", self.folder / "kept"))

    def test_a_killed_process_resumes(self) -> None:
        process = self.start_long_sweep(0, "--threads", 1)
        process.kill()
        self.assertEqual(-signal.SIGKILL, process.wait())
        self.assert_same(self.solve(0, "run", self.deck), self.solve(0, "run", self.deck, "--checkpoint", self.folder / "kept"))


if __name__ == "__main__":
    unittest.main()
