"""A model as it was at one moment, and the native model that follows from it."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from ._abi import EQUATIONS, PARTS, Setting
from ._builder import Builder, Part
from ._deck import Deck
from ._handle import Handle
from ._options import NEC2, Method
from ._stored import Stored, cached

_DEFAULT_Z0 = 50.0

# What a frequency costs whatever its size, in the units of _running.BRIEF_WORK. Most of it is the table of a Sommerfeld ground.
_WORK_OF_A_RUN = 1e4


def _work(segments: float, points: float) -> float:
    return _WORK_OF_A_RUN + segments * (segments + points)


@dataclass(frozen=True, eq=False)
class Recipe(Stored):
    """A deck, the groups that are removed from it, new values for its wires, further parts, and frequencies. Any may be empty."""

    deck: Deck | None
    removed: tuple[str, ...]
    reshaped: dict[int, dict[str, Any]]
    parts: dict[str, Part]
    mhz: tuple[float, ...]

    @cached
    def whole_deck(self) -> Deck | None:
        """The deck, if it is to be solved as it stands."""
        is_changed = self.removed or self.reshaped or self.parts
        return None if self.deck is None or is_changed or self.deck.variant is not None else self.deck

    def subject(self, method: Method = NEC2) -> Handle:
        """A fastmom_deck or a fastmom_model."""
        return self.built(method).model if self.whole_deck is None else self.whole_deck.handle(method)

    def frequencies(self, mhz: tuple[float, ...]) -> tuple[float, ...]:
        """What to pass with the subject: the caller's, or else its own. A whole deck needs none."""
        if mhz or self.mhz or self.whole_deck is not None:
            return mhz or self.mhz
        if self.deck is None:
            raise ValueError("the model has no frequency; give mhz here, or to the Model")
        return self.deck.mhz

    def z0(self, given: float | None) -> float:
        """The reference impedance in ohms: the caller's, or else that on the deck's Z0 card, or else the usual one."""
        return given or (None if self.deck is None else self.deck.z0) or _DEFAULT_Z0

    def work(self, frequencies: int, method: Method) -> float:
        """A rough bound on the work of a solve, in the units of _running.BRIEF_WORK."""
        if method.equation != "nec2":
            return float("inf")
        return frequencies * self._work_at_a_frequency if frequencies else self._work_of_the_cards

    def built(self, method: Method = NEC2) -> Builder:
        """The native model with its names. The last is kept, and is never changed, so threads can share it."""
        kept: tuple[Method, Builder] | None = self.__dict__.get("_kept")
        if kept is None or not kept[1].model.is_alive or (kept[0] is not method and kept[0] != method):
            kept = self.__dict__["_kept"] = method, self._build(method)
        return kept[1]

    @cached
    def _work_of_the_cards(self) -> float:
        return sum(_work(*size) for size in self.deck.sizes) if self.deck else 0

    @cached
    def _work_at_a_frequency(self) -> float:
        sizes = (self.deck and self.deck.sizes) or [(0.0, 0.0)]
        segments, points = max(size[0] for size in sizes), max(size[1] for size in sizes)
        if self.whole_deck is None:
            return _work(self.built().segments, points)
        return _work(segments, points) * (self.whole_deck.model_count if len(sizes) > 1 else 1)

    def _build(self, method: Method) -> Builder:
        if self.deck is None:
            builder = Builder(Handle("model_new"))
            if method is not NEC2:
                builder.model.set(Setting.FORMULATION, EQUATIONS[method.equation])
                method.apply(builder.model)
        else:
            builder = Builder(self.deck.new_model(method), self.deck.pieces)
            builder.model.call("model_clear", sum(PARTS[group] for group in self.removed))
            for tag, changes in self.reshaped.items():
                self.deck.wire(tag, changes)._reshape(builder, builder.pieces(tag)[0])

        # Every wire exists before anything is put on one.
        for name, part in sorted(self.parts.items(), key=lambda item: item[1]._group != "wires"):
            try:
                part._apply(builder, name)
            except ValueError as error:
                raise ValueError(f"{type(part).__name__} {name!r}: {error}") from None
        return builder
