"""The parts that a model has at most one of: its ground and its kernel."""

from __future__ import annotations

from dataclasses import KW_ONLY, dataclass
from functools import partial
from typing import Literal

from ._abi import CLIFFS, GROUNDS, Setting
from ._builder import Builder, Checked, Name, Part
from ._values import choice, flag, not_negative, positive, real, whole, wrong_type


@dataclass(frozen=True, kw_only=True)
class Screen(Checked):
    """Radial wires on a Ground of the kind "reflection" or "mininec", centred on the origin.

    Attributes:
        count: How many there are.
        length, wire_radius: In metres.
    """

    count: int
    length: float
    wire_radius: float

    def __post_init__(self) -> None:
        self._check(count=whole, length=positive, wire_radius=positive)


@dataclass(frozen=True, kw_only=True)
class Cliff(Checked):
    """Other soil beyond an edge of a Ground. It acts on far fields only.

    Attributes:
        permittivity: Relative.
        conductivity: Siemens per metre.
        distance: Metres from the origin: along x to a linear edge, or the radius of a circular one.
        drop: Metres from z = 0 down to its surface.
        shape: That of the edge.
    """

    permittivity: float
    conductivity: float
    distance: float
    drop: float = 0.0
    shape: Literal["linear", "circular"] = "linear"

    def __post_init__(self) -> None:
        self._check(permittivity=positive, conductivity=not_negative, distance=real, drop=real, shape=partial(choice, words=CLIFFS))


@dataclass(frozen=True)
class Ground(Part):
    """What lies below z = 0. It replaces the ground of a deck.

    Attributes:
        kind: "sommerfeld" is exact for real soil. "reflection" is unsound below about 0.1 wavelengths. "mininec" is perfect for the
            currents and real for the pattern. "perfect" and "free-space" have no soil.
        permittivity: The soil's, relative, such as 13.
        conductivity: The soil's in siemens per metre, such as 0.005.
        screen, cliff: Radials on it, and other soil beyond an edge.
        connects: Whether current flows on into it where a wire ends at z = 0.
    """

    kind: Literal["sommerfeld", "reflection", "mininec", "perfect", "free-space"]
    _: KW_ONLY
    permittivity: float | None = None
    conductivity: float | None = None
    screen: Screen | None = None
    cliff: Cliff | None = None
    connects: bool = True
    _group = "ground"

    def __post_init__(self) -> None:
        self._check(kind=partial(choice, words=GROUNDS), connects=flag)
        self._check_given(permittivity=positive, conductivity=not_negative)
        for name, value, kind in ("screen", self.screen, Screen), ("cliff", self.cliff, Cliff):
            if not isinstance(value, kind | None):
                raise wrong_type(name, value, f"a fastmom.{kind.__name__}")
        if self.kind in ("perfect", "free-space"):
            if (self.permittivity, self.conductivity, self.screen) != (None, None, None):
                raise ValueError(f"a {self.kind} ground has no soil and no screen; leave them out, or use another kind")
            if self.kind == "free-space" and self.cliff is not None:
                raise ValueError("free space has no cliff; leave it out, or use another kind")
        elif self.permittivity is None or self.conductivity is None:
            raise ValueError(f"a {self.kind} ground needs its soil; give permittivity and conductivity, such as 13 and 0.005")

    def _apply(self, builder: Builder, name: Name) -> None:
        model, screen, cliff = builder.model, self.screen, self.cliff
        model.call("model_ground", GROUNDS[self.kind], self.permittivity or 0, self.conductivity or 0)
        model.set(Setting.CONNECTS_TO_GROUND, self.connects and self.kind != "free-space")
        if screen is not None:
            model.call("model_radials", screen.count, screen.length, screen.wire_radius)
        if cliff is not None:
            model.call("model_cliff", cliff.permittivity, cliff.conductivity, cliff.distance, cliff.drop)
            model.set(Setting.CLIFF, CLIFFS[cliff.shape])


@dataclass(frozen=True, kw_only=True)
class Kernel(Part):
    """The settings of NEC-2's method. They replace those of a deck. The converging equations have a kernel of their own.

    Attributes:
        extended: Whether to use the extended thin-wire kernel, which suits thick wires.
        interaction_range: The wavelengths beyond which a segment acts as a point.
    """

    extended: bool = False
    interaction_range: float = 1.0
    _group = "kernel"

    def __post_init__(self) -> None:
        self._check(extended=flag, interaction_range=positive)

    def _apply(self, builder: Builder, name: Name) -> None:
        builder.model.set(Setting.EXTENDED_KERNEL, self.extended)
        builder.model.set(Setting.INTERACTION_RANGE, self.interaction_range)
