"""The parts that drive, load and connect wires.

A place is the name or tag of a wire, for its middle segment, or (name, segment), where 1 is the first segment and -1 the last.
"""

from __future__ import annotations

from dataclasses import KW_ONLY, dataclass

from ._builder import Builder, Name, Names, Part, Place, checked_names, checked_place
from ._handle import doubles
from ._values import Point, flag, phasor, point, positive, real, wrong_value

# The kinds of fastmom_model_add_source and fastmom_model_add_load.
_VOLTAGE, _CURRENT = 0, 1
_SERIES, _PARALLEL, _SERIES_PER_METRE, _IMPEDANCE, _CONDUCTOR, _INSULATION, _SHEATH = 0, 1, 2, 4, 5, 7, 8


def _phasors(*values: complex) -> bytes:
    return doubles(part for value in values for part in (value.real, value.imag))


def _load_all(builder: Builder, names: Names, kind: int, a: float, b: float = 0, c: float = 0) -> None:
    for piece in builder.pieces(names):
        builder.model.call("model_add_load", kind, piece.first_segment + 1, piece.first_segment + piece.segments, a, b, c)


@dataclass(frozen=True)
class Source(Part):
    """A voltage or a current across one segment. All sources act at once.

    Attributes:
        at: A wire's name for its middle segment, or (name, segment) with 1 for the first and -1 for the last.
        voltage: Peak volts, which may be complex; 1 if neither is given.
        current: Peak amperes, in place of a voltage.
    """

    at: Place
    voltage: complex | None = None
    _: KW_ONLY
    current: complex | None = None
    _group = "sources"

    def __post_init__(self) -> None:
        self._check(at=checked_place)
        self._check_given(voltage=phasor, current=phasor)
        if self.voltage is not None and self.current is not None:
            raise ValueError("a source has a voltage or a current; give one of them")

    def _apply(self, builder: Builder, name: Name) -> None:
        voltage = 1 if self.voltage is None else self.voltage
        kind, amplitude = (_VOLTAGE, voltage) if self.current is None else (_CURRENT, self.current)
        builder.model.call("model_add_source", kind, builder.segment(self.at), amplitude.real, amplitude.imag)


@dataclass(frozen=True)
class PlaneWave(Part):
    """An incident wave of 1 V/m. Where it is the only source, patterns are those of the scattered field, as cross-sections.

    Attributes:
        theta, phi: Where it comes from, in degrees from the z axis and from the x axis.
        polarization: Degrees from the theta unit vector to the major axis.
        axial_ratio: Minor over major axis: 0 is linear, positive right-handed and negative left-handed.
    """

    theta: float
    phi: float
    _: KW_ONLY
    polarization: float = 0.0
    axial_ratio: float = 0.0
    _group = "sources"

    def __post_init__(self) -> None:
        self._check(theta=real, phi=real, polarization=real, axial_ratio=real)

    def _apply(self, builder: Builder, name: Name) -> None:
        builder.model.call("model_add_plane_wave", self.theta, self.phi, self.polarization, self.axial_ratio)


@dataclass(frozen=True)
class CurrentElement(Part):
    """An infinitesimal dipole that lights the wires.

    Attributes:
        position: (x, y, z) in metres.
        moment: Its peak current times its length, as a vector in ampere-metres.
    """

    position: Point
    moment: Point
    _group = "sources"

    def __post_init__(self) -> None:
        self._check(position=point, moment=point)

    def _apply(self, builder: Builder, name: Name) -> None:
        builder.model.call("model_add_current_element", *self.position, *self.moment)


@dataclass(frozen=True)
class Load(Part):
    """A lumped load in series with one segment: a fixed impedance, or any of R, L and C. Loads on one segment add.

    Attributes:
        at: A place, as of a Source.
        impedance: Ohms at every frequency, which may be complex.
        resistance, inductance, capacitance: Ohms, henries and farads. None leaves that element out.
        parallel: Whether those three are in parallel, and not in series.
    """

    at: Place
    _: KW_ONLY
    impedance: complex | None = None
    resistance: float | None = None
    inductance: float | None = None
    capacitance: float | None = None
    parallel: bool = False
    _group = "loads"

    def __post_init__(self) -> None:
        self._check(at=checked_place, parallel=flag)
        self._check_given(impedance=phasor, resistance=real, inductance=real, capacitance=real)
        has_elements = (self.resistance, self.inductance, self.capacitance) != (None, None, None)
        if has_elements == (self.impedance is not None) or (self.parallel and not has_elements):
            raise ValueError("a load has an impedance, or any of resistance, inductance and capacitance; give one or the other")

        # The engine, like NEC-2, would read these zeros as "left out", which is the opposite of a short or a gap.
        for name in ("resistance", "inductance") if self.parallel else ("capacitance",):
            if getattr(self, name) == 0:
                raise wrong_value(name, 0, f"None to leave it out, since 0 would {'short the load' if self.parallel else 'cut the wire'}")

    def _apply(self, builder: Builder, name: Name) -> None:
        segment = builder.segment(self.at)
        if self.impedance is not None:
            builder.model.call("model_add_load", _IMPEDANCE, segment, segment, self.impedance.real, self.impedance.imag, 0)
        else:
            elements = self.resistance or 0, self.inductance or 0, self.capacitance or 0
            builder.model.call("model_add_load", _PARALLEL if self.parallel else _SERIES, segment, segment, *elements)


@dataclass(frozen=True)
class DistributedLoad(Part):
    """A resistance and an inductance in series along whole wires.

    Attributes:
        on: A name or several, or None for all wires.
        resistance: Ohms per metre.
        inductance: Henries per metre.
    """

    on: Names = None
    _: KW_ONLY
    resistance: float = 0.0
    inductance: float = 0.0
    _group = "loads"

    def __post_init__(self) -> None:
        self._check(on=checked_names, resistance=real, inductance=real)

    def _apply(self, builder: Builder, name: Name) -> None:
        _load_all(builder, self.on, _SERIES_PER_METRE, self.resistance, self.inductance)


@dataclass(frozen=True)
class Conductor(Part):
    """The metal of solid round wires, with its skin effect. Without one they are perfect.

    Attributes:
        conductivity: Siemens per metre, such as 5.8e7 for copper.
        on: A name or several, or None for all wires.
    """

    conductivity: float
    _: KW_ONLY
    on: Names = None
    _group = "loads"

    def __post_init__(self) -> None:
        self._check(conductivity=positive, on=checked_names)

    def _apply(self, builder: Builder, name: Name) -> None:
        _load_all(builder, self.on, _CONDUCTOR, self.conductivity)


@dataclass(frozen=True, kw_only=True)
class Insulation(Part):
    """A dielectric sleeve on wires.

    Attributes:
        permittivity: Relative.
        radius: The sleeve's outer radius, in metres.
        on: A name or several, or None for all wires.
    """

    permittivity: float
    radius: float
    on: Names = None
    _group = "loads"

    def __post_init__(self) -> None:
        self._check(permittivity=positive, radius=positive, on=checked_names)

    def _apply(self, builder: Builder, name: Name) -> None:
        _load_all(builder, self.on, _INSULATION, self.permittivity, self.radius)


@dataclass(frozen=True, kw_only=True)
class Sheath(Part):
    """A thin dielectric on wires, which may have loss, as on NEC-4's IS card. It lacks the empirical factor of `Insulation`.

    Attributes:
        permittivity: Relative.
        radius: The sheath's outer radius, in metres.
        conductivity: Siemens per metre.
        on: A name or several, or None for all wires. A wire takes only one sheath.
    """

    permittivity: float
    radius: float
    conductivity: float = 0.0
    on: Names = None
    _group = "loads"

    def __post_init__(self) -> None:
        self._check(permittivity=positive, radius=positive, conductivity=real, on=checked_names)

    def _apply(self, builder: Builder, name: Name) -> None:
        _load_all(builder, self.on, _SHEATH, self.permittivity, self.conductivity, self.radius)


@dataclass(frozen=True)
class Line(Part):
    """A lossless transmission line between two segments, in parallel with any sources there.

    Attributes:
        start, end: Places, as of a Source.
        impedance: Its characteristic impedance, in ohms.
        length: Its electrical length in metres, or None for the distance between the segments.
        crossed: Whether it has a half twist, which reverses its phase.
        start_shunt, end_shunt: Admittances across its ends, in siemens.
    """

    start: Place
    end: Place
    _: KW_ONLY
    impedance: float
    length: float | None = None
    crossed: bool = False
    start_shunt: complex = 0j
    end_shunt: complex = 0j
    _group = "networks"

    def __post_init__(self) -> None:
        self._check(start=checked_place, end=checked_place, impedance=positive, crossed=flag, start_shunt=phasor, end_shunt=phasor)
        self._check_given(length=positive)

    def _apply(self, builder: Builder, name: Name) -> None:
        ends = builder.segment(self.start), builder.segment(self.end)
        shunts = _phasors(self.start_shunt, self.end_shunt)
        builder.model.call("model_add_line", *ends, self.impedance, self.length or 0, self.crossed, shunts)


@dataclass(frozen=True)
class TwoPort(Part):
    """A reciprocal network between two segments, in parallel with any sources there.

    Attributes:
        start, end: The places of its first and second port, as of a Source.
        y11, y12, y22: Its short-circuit admittances, in siemens.
    """

    start: Place
    end: Place
    _: KW_ONLY
    y11: complex
    y12: complex
    y22: complex
    _group = "networks"

    def __post_init__(self) -> None:
        self._check(start=checked_place, end=checked_place, y11=phasor, y12=phasor, y22=phasor)

    def _apply(self, builder: Builder, name: Name) -> None:
        ends = builder.segment(self.start), builder.segment(self.end)
        builder.model.call("model_add_two_port", *ends, _phasors(self.y11, self.y12, self.y22))
