"""The product's version, as the native library's install recorded it. Reading that loads no native code."""

from ._library import FOLDER

try:
    __version__ = (FOLDER / "pkgconfig" / "fastmom.pc").read_text(encoding="utf-8").partition("Version:")[2].split()[0]
except FileNotFoundError:
    raise ImportError(
        "this copy of fastmom has no native library; install the package with pip, and do not import it from a checkout"
    ) from None
