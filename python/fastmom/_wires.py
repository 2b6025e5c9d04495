"""The parts that make and move wires. Lengths are in metres, and angles in degrees."""

from __future__ import annotations

from dataclasses import KW_ONLY, dataclass
from typing import Literal

from ._abi import MIRRORS
from ._builder import Builder, Name, Names, Part, Piece, checked_names
from ._values import Point, choice, not_negative, point, positive, real, whole

_NONE = (0.0, 0.0, 0.0)


def _transform(builder: Builder, piece: Piece, rotate: Point = _NONE, shift: Point = _NONE, mirror: int = 0) -> None:
    builder.model.call("model_transform_wires", piece.first_wire, piece.wires, mirror, *rotate, *shift)


def _copy(builder: Builder, piece: Piece, name: str) -> Piece:
    copy = builder.reserve(name, piece.wires, piece.segments)
    builder.model.call("model_copy_wires", piece.first_wire, piece.wires, copy.tag)
    return copy


@dataclass(frozen=True)
class Wire(Part):
    """A straight wire. Wires join where ends of their segments meet, and positive current flows from start to end.

    Attributes:
        start, end: (x, y, z) in metres.
        radius: In metres; that of the first segment where the wire tapers.
        segments: How many it is cut into. An odd number leaves one at the middle.
        length_ratio: The length of each segment over that of the one before.
        end_radius: The radius of the last segment in metres, or None for a constant one.
    """

    start: Point
    end: Point
    _: KW_ONLY
    radius: float
    segments: int
    length_ratio: float = 1.0
    end_radius: float | None = None
    _group = "wires"

    def __post_init__(self) -> None:
        self._check(start=point, end=point, radius=positive, segments=whole, length_ratio=positive)
        self._check_given(end_radius=positive)
        if self.start == self.end:
            raise ValueError(f"the wire starts and ends at {self.start}; move one of its ends")

    def _apply(self, builder: Builder, name: Name) -> None:
        piece = builder.reserve(name, 1, self.segments)
        builder.model.call("model_add_wire", piece.tag, self.segments, *self.start, *self.end, self.radius)
        if self.length_ratio != 1 or self.end_radius is not None:
            self._taper(builder, piece)

    def _reshape(self, builder: Builder, piece: Piece) -> None:
        builder.model.call("model_move_wire", piece.first_wire, *self.start, *self.end, self.radius)
        self._taper(builder, piece)

    def _taper(self, builder: Builder, piece: Piece) -> None:
        builder.model.call("model_taper_wire", piece.first_wire, self.length_ratio, self.end_radius or 0)


@dataclass(frozen=True)
class Arc(Part):
    """An arc or a circle round the origin in the xz plane, which is then turned and shifted.

    Attributes:
        radius: Of the arc, in metres.
        start_angle, end_angle: In degrees from x toward z.
        wire_radius: In metres.
        segments: How many chords it is cut into.
        rotate: Degrees about x, then y, then z.
        shift: (x, y, z) in metres.
    """

    radius: float
    start_angle: float = 0.0
    end_angle: float = 360.0
    _: KW_ONLY
    wire_radius: float
    segments: int
    rotate: Point = _NONE
    shift: Point = _NONE
    _group = "wires"

    def __post_init__(self) -> None:
        self._check(radius=positive, start_angle=real, end_angle=real, wire_radius=positive, segments=whole, rotate=point, shift=point)

    def _apply(self, builder: Builder, name: Name) -> None:
        piece = builder.reserve(name, self.segments, self.segments)
        builder.model.call("model_add_arc", piece.tag, self.segments, self.radius, self.start_angle, self.end_angle, self.wire_radius)
        _transform(builder, piece, self.rotate, self.shift)


@dataclass(frozen=True, kw_only=True)
class Helix(Part):
    """A helix that starts at (radius, 0, 0) and winds up the z axis, and is then turned and shifted.

    Attributes:
        radius: At its start, in metres.
        length: Along its axis, in metres; 0 with an end radius is a flat spiral.
        turns: Positive for a right-handed helix, and negative for a left-handed one.
        wire_radius: In metres.
        segments: How many chords it is cut into.
        end_radius: At its end in metres, or None for a cylinder.
        rotate: Degrees about x, then y, then z.
        shift: (x, y, z) in metres.
    """

    radius: float
    length: float
    turns: float
    wire_radius: float
    segments: int
    end_radius: float | None = None
    rotate: Point = _NONE
    shift: Point = _NONE
    _group = "wires"

    def __post_init__(self) -> None:
        self._check(radius=not_negative, length=not_negative, turns=real, wire_radius=positive, segments=whole, rotate=point, shift=point)
        self._check_given(end_radius=not_negative)
        if self.segments < 3 * abs(self.turns):
            raise ValueError(f"{self.segments} segments cannot follow {abs(self.turns):g} turns; give at least 3 for each turn")

    def _apply(self, builder: Builder, name: Name) -> None:
        piece = builder.reserve(name, self.segments, self.segments)
        end_radius = self.radius if self.end_radius is None else self.end_radius
        builder.model.call("model_add_helix", piece.tag, self.segments, self.turns, self.length, self.radius, end_radius, self.wire_radius)
        _transform(builder, piece, self.rotate, self.shift)


@dataclass(frozen=True)
class Copies(Part):
    """Copies of earlier wires, each turned and shifted from the one before. Sources and loads are not copied.

    Under the name "stack", the second copy is "stack/2", and its wire "boom" is "stack/2/boom".

    Attributes:
        of: A name or several, or None for all earlier wires.
        count: How many copies, beside the original.
        rotate: Degrees about x, then y, then z.
        shift: (x, y, z) in metres.
    """

    of: Names = None
    _: KW_ONLY
    count: int = 1
    rotate: Point = _NONE
    shift: Point = _NONE
    _group = "wires"

    def __post_init__(self) -> None:
        self._check(of=checked_names, count=whole, rotate=point, shift=point)
        if self.rotate == _NONE and self.shift == _NONE:
            raise ValueError("the copies would lie on the original; give rotate or shift")

    def _apply(self, builder: Builder, name: Name) -> None:
        originals = latest = builder.pieces(self.of)
        builder.require_room(self.count * sum(piece.segments for piece in originals))
        for number in range(1, self.count + 1):
            latest = [_copy(builder, piece, f"{name}/{number}/{original.name}") for piece, original in zip(latest, originals, strict=True)]
            for piece in latest:
                _transform(builder, piece, self.rotate, self.shift)


@dataclass(frozen=True)
class Mirror(Part):
    """A mirrored copy of earlier wires. Under the name "left", that of "arm" is "left/arm".

    Attributes:
        of: A name or several, or None for all earlier wires.
        axis: The coordinate that changes its sign.
    """

    of: Names = None
    _: KW_ONLY
    axis: Literal["x", "y", "z"]
    _group = "wires"

    def __post_init__(self) -> None:
        self._check(of=checked_names, axis=lambda name, value: choice(name, value, MIRRORS))

    def _apply(self, builder: Builder, name: Name) -> None:
        for piece in builder.pieces(self.of):
            _transform(builder, _copy(builder, piece, f"{name}/{piece.name}"), mirror=MIRRORS[self.axis])


@dataclass(frozen=True)
class Move(Part):
    """Turns and shifts earlier wires, with what is on them.

    Attributes:
        of: A name or several, or None for all earlier wires.
        rotate: Degrees about x, then y, then z.
        shift: (x, y, z) in metres.
    """

    of: Names = None
    _: KW_ONLY
    rotate: Point = _NONE
    shift: Point = _NONE
    _group = "wires"

    def __post_init__(self) -> None:
        self._check(of=checked_names, rotate=point, shift=point)

    def _apply(self, builder: Builder, name: Name) -> None:
        for piece in builder.pieces(self.of):
            _transform(builder, piece, self.rotate, self.shift)
