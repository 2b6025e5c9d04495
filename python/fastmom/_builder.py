"""Turns named parts into a native model, and knows which wires and segments each name stands for."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import Any, ClassVar, NamedTuple, TypeAlias

from . import _values
from ._abi import MOST_SEGMENTS
from ._handle import Handle
from ._stored import Stored

Name: TypeAlias = str | int
Names: TypeAlias = Name | tuple[Name, ...] | list[Name] | None
Place: TypeAlias = Name | tuple[Name, int]

EVERYTHING = 0
_MOST_TAG = 2**31 - 1


def checked_name(argument: str, value: Any) -> Name:
    """The name of a part, or a tag."""
    if isinstance(value, str):
        return str(value)
    if not hasattr(value, "__index__"):
        raise _values.wrong_type(argument, value, "the name of a part, or a tag")
    return _values.whole(argument, value, -_MOST_TAG, _MOST_TAG)


def checked_names(argument: str, value: Any) -> tuple[Name, ...] | None:
    """Some names, or None for all wires."""
    if value is None:
        return None
    names = tuple(checked_name(argument, name) for name in (value if isinstance(value, tuple | list) else [value]))
    if not names:
        raise _values.wrong_value(argument, value, "at least one name, or None for all wires")
    return names


def checked_place(argument: str, value: Any) -> Place:
    """A name, or a name and one of its segments."""
    if not isinstance(value, tuple | list):
        return checked_name(argument, value)
    if len(value) != 2:
        raise _values.wrong_value(argument, value, "a name, or (name, segment)")
    segment = _values.whole(f"the segment of {argument}", value[1], -MOST_SEGMENTS)
    if segment == 0:
        raise _values.wrong_value(argument, value, "a segment from 1 for the first, or from -1 for the last")
    return checked_name(argument, value[0]), segment


class Checked(Stored):
    """A frozen dataclass that checks its values as it is made, and keeps them as plain numbers and tuples."""

    def _check(self, **checks: Callable[[str, Any], Any]) -> None:
        values = self.__dict__
        for name, check in checks.items():
            values[name] = check(name, values[name])

    def _check_given(self, **checks: Callable[[str, Any], Any]) -> None:
        self._check(**{name: check for name, check in checks.items() if self.__dict__[name] is not None})


class Part(Checked):
    """A part of a model. Parts are immutable."""

    _group: ClassVar[str]

    def _apply(self, builder: Builder, name: Name) -> None:
        raise NotImplementedError


class Piece(NamedTuple):
    """Wires that follow each other and have one tag. The first wire and segment count from 0."""

    name: Name
    tag: int
    first_wire: int
    wires: int
    first_segment: int
    segments: int


class Builder:
    """A native model while its parts are added."""

    def __init__(self, model: Handle, pieces: Iterable[Piece] = ()) -> None:
        self.model = model
        self.wires = 0
        self.segments = 0
        self._last_tag = 0
        self._named: dict[Name, list[Piece]] = {EVERYTHING: []}
        for piece in pieces:
            self._enter(piece)

    def reserve(self, name: Name, wires: int, segments: int) -> Piece:
        """Gives a tag to the wires that are about to be added."""
        self.require_room(segments)
        piece = Piece(name, _values.whole("a new tag", self._last_tag + 1, 1, _MOST_TAG), self.wires, wires, self.segments, segments)
        self._enter(piece)
        return piece

    def require_room(self, segments: int) -> None:
        """Refuses more segments than a model may have."""
        if self.segments + segments > MOST_SEGMENTS:
            raise ValueError(f"it brings the model to {self.segments + segments} segments; the limit is {MOST_SEGMENTS}")

    def pieces(self, names: Names) -> list[Piece]:
        """The wires that have any of some names, each once and in the model's order."""
        listed = names if isinstance(names, tuple | list) else [EVERYTHING if names is None else names]
        return sorted({piece for name in listed for piece in self._find(name)}, key=lambda piece: piece.first_wire)

    def segment(self, place: Place) -> int:
        """The number of a place's segment over the whole structure, from 1."""
        name, position = place if isinstance(place, tuple) else (place, None)
        pieces = self._find(name)
        count = sum(piece.segments for piece in pieces)
        if position is None and (count % 2 == 0 or pieces[0].tag != pieces[-1].tag):
            why = f"has {count} segments, so none is at its middle" if pieces[0].tag == pieces[-1].tag else "is several wires"
            raise ValueError(f"{name!r} {why}; use one wire with an odd number, or name a segment, as in ({name!r}, 1)")
        index = count // 2 if position is None else position - 1 if position > 0 else count + position
        for piece in pieces:
            if 0 <= index < piece.segments:
                return piece.first_segment + index + 1
            index -= piece.segments
        raise ValueError(f"{name!r} has no segment {position}; use 1 to {count}")

    def _find(self, name: Name) -> list[Piece]:
        if not self._named[EVERYTHING]:
            raise ValueError("there is no wire for it to act on; add one first")
        if name not in self._named:
            known = list(dict.fromkeys(repr(piece.name) for piece in self._named[EVERYTHING]))
            some = ", ".join(known[:20]) + ", ..." * (len(known) > 20)
            raise ValueError(f"no wire has the {'name' if isinstance(name, str) else 'tag'} {name!r}; use one of {some}")
        return self._named[name]

    def _enter(self, piece: Piece) -> None:
        self.wires += piece.wires
        self.segments += piece.segments
        self._last_tag = max(self._last_tag, piece.tag)

        # The copy "stack/2/boom" also belongs to "stack/2" and to "stack".
        names: set[Name] = {EVERYTHING, piece.tag}
        path = piece.name if isinstance(piece.name, str) else ""
        while path:
            names.add(path)
            path = path.rpartition("/")[0]
        for name in names:
            self._named.setdefault(name, []).append(piece)
