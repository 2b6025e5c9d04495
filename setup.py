"""Builds the native library into the wheel, and tags the wheel with what that library needs."""

from __future__ import annotations

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

from setuptools import Distribution, setup
from setuptools.command.build_ext import build_ext

try:
    from setuptools.command.bdist_wheel import bdist_wheel
except ImportError:
    try:
        from wheel.bdist_wheel import bdist_wheel
    except ImportError:
        sys.exit("fastmom: this setuptools needs the package 'wheel' to build one; install it, or setuptools 70.1 or later")

ROOT = Path(__file__).absolute().parent

# The oldest that a manylinux tag may name on both x86-64 and Arm64.
OLDEST_GLIBC = 17

# The loader of glibc 2.36 was the first to read packed relocations, which are marked by a name and not by a number.
PACKED_RELOCATIONS_GLIBC = 36


def version() -> str:
    """The product's one version number."""
    return (ROOT / "Directory.Build.props").read_text(encoding="utf-8").partition("<Version>")[2].partition("<")[0]


def needed_glibc(folder: Path) -> int | None:
    """The minor version of the newest glibc symbol that the libraries in a folder ask for, or None if they use no glibc."""
    minors = []
    for library in folder.rglob("*.so"):
        content = library.read_bytes()
        minors += [int(minor) for minor in re.findall(rb"\0GLIBC_2\.(\d+)(?=[.\0])", content)]
        minors += [PACKED_RELOCATIONS_GLIBC] * (b"\0GLIBC_ABI_DT_RELR\0" in content)
    return max(*minors, OLDEST_GLIBC) if minors else None


class NativeDistribution(Distribution):  # type: ignore[misc]
    """It holds native code, though no extension module."""

    def has_ext_modules(self) -> bool:
        """So it is built and installed for one platform."""
        return True


class BuildNative(build_ext):  # type: ignore[misc]
    """Installs the C library, at every SIMD level, into the package."""

    @property
    def folder(self) -> Path:
        """Where the package looks for it."""
        return (ROOT / "python" if self.inplace or self.editable_mode else Path(self.build_lib).absolute()) / "fastmom" / "native"

    def run(self) -> None:
        """The script names whatever tool is missing."""
        if prefix := os.environ.get("FASTMOM_PREFIX"):
            self.copy_from(Path(prefix))
            return
        if os.name == "nt" or shutil.which("bash") is None:
            sys.exit("fastmom: building the native library needs bash, on Linux or macOS; on Windows, use WSL")
        command = ["bash", str(ROOT / "scripts" / "install.sh"), "--only", "library", str(self.folder)]
        built = subprocess.run(command, stderr=subprocess.PIPE, text=True, errors="replace", check=False)
        if built.returncode != 0:
            sys.exit(f"{built.stderr}fastmom: the native library did not build, for the reason above; a ready wheel needs no tools")

    def copy_from(self, prefix: Path) -> None:
        """Takes the library of an install, which spares building it again."""
        libraries = [*prefix.glob("lib/libfastmom.*"), *prefix.glob("lib/fastmom/*/engine.so")]
        header = prefix / "include" / "fastmom.h"
        if len(libraries) < 2 or not header.exists() or header.read_bytes() != (ROOT / "src/FastMom.Native/fastmom.h").read_bytes():
            sys.exit(f"fastmom: FASTMOM_PREFIX is '{prefix}', which holds no library of this version; install one there, or unset it")
        for file in [*libraries, header, prefix / "lib/pkgconfig/fastmom.pc"]:
            copy = self.folder / file.relative_to(prefix)
            copy.parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(file, copy)


class PlatformWheel(bdist_wheel):  # type: ignore[misc]
    """One wheel serves every Python 3, since it calls the library through ctypes."""

    def get_tag(self) -> tuple[str, str, str]:
        """The engine links to nothing but glibc, so that alone decides its manylinux tag."""
        platform = super().get_tag()[2]
        minor = needed_glibc(self.get_finalized_command("build_ext").folder)
        if platform.startswith("linux_") and minor is not None:
            platform = f"manylinux_2_{minor}_{platform.removeprefix('linux_')}"
        return "py3", "none", platform


setup(version=version(), license="MIT", distclass=NativeDistribution, cmdclass={"build_ext": BuildNative, "bdist_wheel": PlatformWheel})
