"""Unpacks the archives of scripts/package.sh, and starts their programs: natively, under qemu-user and under Wine."""

import hashlib
import os
import shutil
import subprocess
from dataclasses import dataclass, field
from pathlib import Path

import pytest


@dataclass
class Program:
    path: Path
    emulator: list = field(default_factory=list)
    variables: dict = field(default_factory=dict)

    def start(self, command, variables=None, **how):
        return subprocess.Popen([*self.emulator, *map(str, command)], env=os.environ | self.variables | (variables or {}), **how)

    def call(self, command, text=b"", **how):
        with self.start(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.PIPE, **how) as process:
            try:
                output, error = process.communicate(text, timeout=120)
            finally:
                process.kill()
        return subprocess.CompletedProcess(command, process.returncode, output.decode(errors="replace"), error.decode(errors="replace"))

    def run(self, *arguments, **how):
        done = self.call([self.path, *arguments], **how)
        assert done.returncode == 0, done.stderr
        return done.stdout


def pytest_addoption(parser):
    parser.addoption("--archives", type=Path, required=True, help="the folder that scripts/package.sh wrote")
    parser.addoption("--linux", type=Path, help="an installed fastmom, in place of the archive for linux-x64")


@pytest.fixture(scope="session")
def unpack(request, tmp_path_factory):
    def of(target):
        (archive,) = (path for path in request.config.getoption("archives").glob(f"fastmom-*-{target}.*") if path.suffix != ".sha256")
        assert Path(f"{archive}.sha256").read_text().split() == [hashlib.sha256(archive.read_bytes()).hexdigest(), archive.name]
        folder = tmp_path_factory.mktemp(target)
        shutil.unpack_archive(archive, folder)
        return folder

    return of


@pytest.fixture(scope="session")
def linux(request, unpack):
    return Program((request.config.getoption("linux") or next(unpack("linux-x64").glob("*/bin/fastmom"))).absolute())


@pytest.fixture(scope="session")
def arm(unpack):
    return Program(next(unpack("linux-arm64").glob("*/bin/fastmom")), ["qemu-aarch64", "-L", "/usr/aarch64-linux-gnu"])


@pytest.fixture(scope="session")
def windows(unpack, tmp_path_factory):
    """Wine gets a prefix of its own, without .NET. Its server stays, or each call would start one."""
    prefix = tmp_path_factory.mktemp("wine")
    variables = {"WINEPREFIX": str(prefix), "WINEDEBUG": "-all", "WINEDLLOVERRIDES": "mscoree,mshtml=", "LC_ALL": "C.UTF-8"}
    quietly = {"env": os.environ | variables, "stdin": subprocess.DEVNULL, "stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    subprocess.run(["wineserver", "--persistent"], check=True, **quietly)
    try:
        subprocess.run(["wine", "wineboot", "--init"], check=True, timeout=300, **quietly)
        yield Program(unpack("win-x64") / "fastmom.exe", ["wine"], variables)
    finally:
        subprocess.run(["wineserver", "--kill"], check=False, **quietly)
        subprocess.run(["wineserver", "--wait"], check=False, **quietly)
        shutil.rmtree(prefix)
