"""A deck's text with its symbols, and what the engine says about it."""

from __future__ import annotations

import ctypes
import dataclasses
import itertools
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from . import _values
from ._abi import DIALECTS, EQUATIONS, Flag, Quantity
from ._builder import Piece
from ._handle import Handle
from ._options import NEC2, Method
from ._stored import Stored, cached
from ._values import Integers, Reals
from ._wires import Wire

_WIRE_COLUMNS = 11


def checked_symbols(symbols: Mapping[str, object]) -> dict[str, str]:
    """The values of SY symbols as text: numbers in full precision, and expressions as they are."""
    checked = {}
    for name, value in symbols.items():
        text = value if isinstance(value, str) else repr(_values.real(name, value))
        if not name.strip() or "=" in name or not text.strip() or not (name + text).isprintable():
            raise ValueError(f"the symbol {name!r} cannot be set to {value!r}; give a name, and a number or an expression")
        checked[name] = text
    return checked


@dataclass(frozen=True, eq=False)
class Deck(Stored):
    """A deck as it was loaded.

    `variant` picks one of the different models that its runs have. `stored` holds the files that its GF cards have read, so that
    only loading touches its folder; it is None for a deck that has none.
    """

    text: bytes
    symbols: dict[str, str]
    tag_ranges: bool
    name: str
    variant: int | None = None
    stored: bytes | None = None
    dialect: str = "auto"

    def at(self, path: bytes) -> Deck:
        """The same deck as the file at a path, beside which it reads and writes its stored structures now."""
        handle = self._parse("deck_parse_at", NEC2, path)
        placed = dataclasses.replace(self, stored=handle.content("deck_stored"))
        placed.__dict__["_kept"] = NEC2, handle
        return placed

    def handle(self, method: Method = NEC2) -> Handle:
        """A fastmom_deck. The last is kept, and is never changed, so threads can share it."""
        kept: tuple[Method, Handle] | None = self.__dict__.get("_kept")
        if kept is None or not kept[1].is_alive or (kept[0] is not method and kept[0] != method):
            if self.stored is None:
                deck = self._parse("deck_parse_with", method)
            else:
                deck = self._parse("deck_parse_stored", method, self.stored, len(self.stored))
            method.apply(deck)
            kept = self.__dict__["_kept"] = method, deck
        return kept[1]

    @cached
    def model_indices(self) -> Integers:
        """Which model each run has."""
        return self.handle().read(Quantity.MODEL_INDEX).astype(np.int64)

    @cached
    def model_count(self) -> int:
        """How many different models the runs have."""
        return int(self.model_indices.max(initial=0)) + 1

    @cached
    def runs(self) -> Integers:
        """The runs of its variant, or all."""
        if self.variant is None:
            return np.arange(len(self.model_indices))
        if self.variant >= self.model_count:
            raise ValueError(f"with these symbols the deck has no variant {self.variant}; take the variants again")
        return np.flatnonzero(self.model_indices == self.variant)

    @cached
    def mhz(self) -> tuple[float, ...]:
        """The frequencies of those runs, each once."""
        return tuple(dict.fromkeys(self.handle().read(Quantity.FREQUENCY)[self.runs].tolist()))

    @cached
    def sizes(self) -> list[tuple[float, float]]:
        """The segments of each run, and the directions and points that its cards ask for."""
        numbers = self.handle().read(Quantity.SIZE).tolist()
        return list(zip(numbers[::2], numbers[1::2], strict=True))

    @cached
    def z0(self) -> float | None:
        """The ohms on its Z0 card."""
        ohms = self.handle().read(Quantity.REFERENCE_IMPEDANCE)
        return float(ohms[0]) if ohms.size else None

    def of_variant(self, index: int) -> Deck:
        """The same deck for one of its models. It shares what has been read."""
        variant = dataclasses.replace(self, variant=index)
        variant.__dict__.update(_kept=(NEC2, self.handle()), model_indices=self.model_indices)
        return variant

    def new_model(self, method: Method = NEC2) -> Handle:
        """A fastmom_model of its first run."""
        return self.handle(method).make("deck_model", int(self.runs[0]) if self.runs.size else 0)

    def require_one_model(self, purpose: str) -> None:
        """Refuses a deck whose runs differ in more than their frequency."""
        if self.variant is None and self.model_count > 1:
            raise ValueError(
                f"the deck's runs have {self.model_count} different models, and only one can be {purpose}; take it from model.variants()"
            )

    @cached
    def pieces(self) -> list[Piece]:
        """The wires of its first run, by their tags."""
        pieces = []
        wire = segment = 0
        for tag, rows in itertools.groupby(self._wires[:, :2].astype(np.int64).tolist(), key=lambda row: int(row[0])):
            counts = [row[1] for row in rows]
            pieces.append(Piece(tag, tag, wire, len(counts), segment, sum(counts)))
            wire += len(counts)
            segment += sum(counts)
        return pieces

    def wire(self, tag: int, changes: Mapping[str, Any]) -> Wire:
        """The one straight wire that has a tag, with some new values. Sources and loads are on numbered segments, so their number stays."""
        self.require_one_model("changed")
        found = [piece for piece in self.pieces if piece.tag == tag]
        if not found or tag == 0:
            raise KeyError(f"no wire of the deck has the tag {tag}")
        if len(found) > 1 or found[0].wires > 1:
            raise ValueError(f"the tag {tag} is several wires or a curve; add a fastmom.Move of it, or set the deck's symbols")
        _, segments, *ends, radius, ratio, end_radius = self._wires[found[0].first_wire].tolist()
        own = Wire(ends[:3], ends[3:], radius=radius, segments=int(segments), length_ratio=ratio, end_radius=end_radius or None)
        changed = dataclasses.replace(own, **changes)
        if changed.segments != own.segments:
            raise ValueError(f"the deck's wire {tag} must keep its {own.segments} segments")
        return changed

    def _parse(self, function: str, method: Method, *place: object) -> Handle:
        settings = [f"{name}={value}".encode() for name, value in self.symbols.items()]
        symbols = (ctypes.c_char_p * (len(settings) + 1))(*settings) if settings else None
        flags = DIALECTS[self.dialect] | (Flag.TAG_RANGES if self.tag_ranges else 0)
        return Handle(function, self.text, len(self.text), EQUATIONS[method.equation], symbols, flags, *place)

    @cached
    def _wires(self) -> Reals:
        return self.new_model().make("model_geometry").read(Quantity.WIRE_TABLE).reshape(-1, _WIRE_COLUMNS)
