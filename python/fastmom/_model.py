"""Models: read from decks or built of named parts, changed, and solved."""

from __future__ import annotations

import dataclasses
import itertools
import os
from collections.abc import Container, Iterator, Mapping, Sequence
from types import MappingProxyType
from typing import TYPE_CHECKING, Any, Literal, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from . import _notebook, _values
from ._abi import DIALECTS, MOST_DECK_BYTES, PARTS, Quantity
from ._builder import Name, Names, Part, Place, checked_name, checked_names, checked_place
from ._deck import Deck, checked_symbols
from ._errors import FastMomWarning
from ._factors import Factors
from ._handle import doubles
from ._job import Job
from ._options import Options, Progress, settle
from ._ports import Ports, solve_ports
from ._recipe import Recipe
from ._result import Result, finish
from ._stored import Stored
from ._values import Integers, Reals
from ._wires import Wire

if TYPE_CHECKING:
    from typing_extensions import Unpack

Dialect: TypeAlias = Literal["auto", "nec2", "nec4"]


class Model(Stored):
    """An antenna: a deck, some named parts, or a deck with further parts.

    `model["driver"] = Wire(...)` adds or replaces a part, and `del` removes it. A straight wire of a deck goes by its tag, as in
    `model[2]`. Any number of threads may solve a model; a thread that changes one needs a `copy()` of its own.
    """

    def __init__(self, *parts: Part, mhz: ArrayLike | None = None, **named: Part) -> None:
        """Builds a model.

        Args:
            *parts: Parts that need no name.
            mhz: The frequencies in megahertz to solve at, where a solve gives none.
            **named: Parts by their names. All keep the order in which they are written.
        """
        self._deck: Deck | None = None
        self._removed: tuple[str, ...] = ()
        self._reshaped: dict[int, dict[str, Any]] = {}
        self._parts: dict[str, Part] = {}
        self._mhz = _values.frequencies(mhz)
        self._snapshot: Recipe | None = None
        for part in parts:
            self[self._new_name(part, named)] = part
        for name, part in named.items():
            self[name] = part

    @property
    def parts(self) -> Mapping[str, Part]:
        """The parts that were added in code, by their names."""
        return MappingProxyType(self._parts)

    @property
    def mhz(self) -> Reals:
        """The frequencies in megahertz to solve at, where a solve gives none. Setting None restores those of a deck."""
        return np.array(self._mhz or (() if self._deck is None else self._deck.mhz), dtype=np.float64)

    @mhz.setter
    def mhz(self, mhz: ArrayLike | None) -> None:
        self._mhz = _values.frequencies(mhz)
        self._snapshot = None

    @property
    def warnings(self) -> tuple[FastMomWarning, ...]:
        """What is doubtful in a deck's cards. A result has these too."""
        return () if self._deck is None else self._deck.handle().warnings()

    @property
    def segment_ends(self) -> Reals:
        """[segment, start or end, xyz] in metres, without a solve. A deck with several structures gives its first."""
        return self._geometry(Quantity.SEGMENT_ENDS).reshape(-1, 2, 3)

    @property
    def source_indices(self) -> Integers:
        """[source], the index of each voltage or current source's segment."""
        return self._geometry(Quantity.SOURCE_SEGMENTS).astype(np.int64) - 1

    def indices(self, names: Names) -> Integers:
        """The indices of the segments of some wires, as in `result.currents[:, model.indices("driver")]`."""
        pieces = self._recipe.built().pieces(checked_names("names", names))
        return np.concatenate([np.arange(piece.first_segment, piece.first_segment + piece.segments) for piece in pieces])

    def add(self, part: Part) -> str:
        """Adds a part under a new name, and returns that name."""
        name = self._new_name(part)
        self[name] = part
        return name

    def change(self, name: Name, /, **values: Any) -> None:
        """Gives a part some new values, as in `model.change("coil", inductance=2e-6)`. A deck's wire follows its symbols in the others."""
        name = checked_name("a name", name)
        if isinstance(name, str):
            self[name] = dataclasses.replace(self[name], **values)
            return
        changes = {**self._reshaped.get(name, {}), **values}
        checked = self._deck_wire(name, changes)
        self._reshaped[name] = {field: getattr(checked, field) for field in changes}
        self._snapshot = None

    def remove_all(self, group: Literal["sources", "loads", "networks"]) -> None:
        """Removes all parts of a group, including those of a deck."""
        _values.choice("group", group, PARTS)
        if self._deck is not None:
            self._deck.require_one_model("changed")
            self._removed = tuple(sorted({*self._removed, group}))
        self._parts = {name: part for name, part in self._parts.items() if part._group != group}
        self._snapshot = None

    def set(self, /, **symbols: float | str) -> None:
        """Gives SY symbols of the deck new numbers or expressions. A refusal leaves the model as it was."""
        if self._deck is None:
            raise ValueError("only a deck has symbols; change a part with model.change(name, ...)")
        replaced = {name.upper() for name in symbols}
        kept = {name: value for name, value in self._deck.symbols.items() if name.upper() not in replaced}
        deck = dataclasses.replace(self._deck, symbols={**kept, **checked_symbols(symbols)})
        deck.handle()
        if self._parts or self._removed:
            deck.require_one_model("changed")
        for tag, changes in self._reshaped.items():
            deck.wire(tag, changes)
        self._deck = deck
        self._snapshot = None

    def copy(self) -> Model:
        """A model that can be changed apart from this one."""
        return self._of(self._recipe)

    def variants(self) -> list[Model]:
        """A Model for each different model that a deck's runs have, with its own frequencies. Most decks have one."""
        deck = self._deck
        if deck is None or deck.variant is not None or deck.model_count == 1:
            return [self.copy()]
        return [self._of(dataclasses.replace(self._recipe, deck=deck.of_variant(index))) for index in range(deck.model_count)]

    def solve(
        self, mhz: ArrayLike | None = None, *, z0: float | None = None, progress: Progress | None = None, **options: Unpack[Options]
    ) -> Result:
        """Solves the model. Other threads run meanwhile, and Ctrl-C stops it.

        Args:
            mhz: One frequency in megahertz or an array of them; by default the model's or the deck's own.
            z0: The ohms that SWR and S refer to; by default the deck's Z0 card, or 50.
            progress: A tqdm bar, or a function of the stage's name and the share of it that is done. It is called on this thread,
                and last with ("done", 1.0). An exception from it stops the solve.
            **options: Any of the following.

        Keyword Args:
            equation: "nec2" gives NEC-2's numbers, and is the default. "pocklington" and "hallen" converge under refinement.
                On buried wires, Pocklington's at a tolerance of 0.01 takes the place of "nec2", with a warning.
            tolerance: Refines the mesh until each impedance is within this share of its magnitude, from 1e-7, and gives
                `error_estimate`. The equation is then Pocklington's by default.
            refinement: The mesh level of those two equations, from 0; with a tolerance, the last to try.
            true_curves: Whether refinement takes arcs and helices toward their curves, and not as polygons.
            solver: "auto", "dense" or "compressed".
            accuracy: The compressed solver's error allowed, over |Z|: 1e-9 to 1e-2, and by default 1e-4.
            sweep: "auto" solves a few frequencies and interpolates the others to 1e-4 of |Z|; "direct" solves each.
            threads: The most to use; by default one on each processor.
            memory_gb: The most gigabytes that matrices may take; by default the machine's.

        Raises:
            DeckError: A card is at fault.
            ConvergenceError: The tolerance was not met. The error holds the result.
            SolverError: The matrix is singular.
            ValueError: The model or an argument is unsound, or too large. The three above are ValueErrors too.
        """
        job = self._job(_values.frequencies(mhz), options)
        z0 = checked_z0(z0)
        return finish(job, job.solve(progress), z0)

    def ports(
        self,
        mhz: ArrayLike | None = None,
        *,
        at: Sequence[Place] | None = None,
        z0: float | None = None,
        progress: Progress | None = None,
        **options: Unpack[Options],
    ) -> Ports:
        """Z, Y and S matrices. `at` is a list of places, as of a Source; by default those of the sources. The rest is as in `solve`."""
        job = self._job(_values.frequencies(mhz), options)
        z0 = job.recipe.z0(checked_z0(z0))
        segments: list[int] = []
        if at is not None:
            if not isinstance(at, list) or not at:
                raise _values.wrong_type("at", at, "a list of places, such as ['left', ('right', 3)]")
            if self._deck is not None:
                self._deck.require_one_model("given ports")
            segments = [job.recipe.built(job.method).segment(checked_place("at", place)) for place in at]
        work = job.recipe.work(len(job.mhz), job.method)
        return solve_ports(job.recipe.subject(job.method), job.mhz, segments, z0, job.means, work, progress)

    def factor(
        self, mhz: float | None = None, *, z0: float | None = None, progress: Progress | None = None, **options: Unpack[Options]
    ) -> Factors:
        """Factors the matrix at one frequency, for many sets of sources. The keywords are those of `solve`, without a tolerance."""
        if self._deck is not None:
            self._deck.require_one_model("factored")
        job = self._job(_values.frequencies(self.mhz if mhz is None and self.mhz.size else mhz), options)
        if len(job.mhz) != 1:
            raise ValueError(f"a matrix is of one frequency, and there are {len(job.mhz)}; give one as mhz")
        return Factors(job, checked_z0(z0), progress)

    def to_deck(self, mhz: ArrayLike | None = None) -> str:
        """The text of a deck with the same runs, with no symbols and no copies. Arcs and helices become their polygons."""
        recipe = self._recipe
        frequencies = recipe.frequencies(_values.frequencies(mhz))
        return recipe.subject().text("write", doubles(frequencies), len(frequencies))

    def __getitem__(self, name: Name) -> Part:
        """A part by its name, or a deck's straight wire by its tag."""
        name = checked_name("a name", name)
        if isinstance(name, int):
            return self._deck_wire(name, self._reshaped.get(name, {}))
        if name not in self._parts:
            raise KeyError(f"the model has no part {name!r}")
        return self._parts[name]

    def __setitem__(self, name: Name, part: Part) -> None:
        """Adds a part, or replaces one where it stands."""
        name = checked_name("a name", name)
        if not isinstance(part, Part) or type(part) is Part:
            raise _values.wrong_type(f"the part {name!r}", part, "a part, such as a fastmom.Wire or a fastmom.Source")
        if self._deck is not None:
            self._deck.require_one_model("changed")
        if isinstance(name, int):
            if not isinstance(part, Wire):
                raise _values.wrong_type(f"the deck's wire {name}", part, "a fastmom.Wire, or a string as the name of another part")
            self.change(name, **part._state())
            return
        if not name or "/" in name:
            raise _values.wrong_value("a name", name, "one without a slash, which parts the names of copies")
        if part._group in ("ground", "kernel"):
            for other, known in self._parts.items():
                if known._group == part._group and other != name:
                    raise ValueError(f"the model already has a {part._group}; replace it, as in model[{other!r}] = ...")
        self._parts[name] = part
        self._snapshot = None

    def __delitem__(self, name: Name) -> None:
        """Removes a part. A deck's wire gets its own shape again."""
        name = checked_name("a name", name)
        if (self._parts.pop(name, None) if isinstance(name, str) else self._reshaped.pop(name, None)) is None:
            raise KeyError(f"no part {name!r} was added or changed, and a deck's own wires cannot be removed")
        self._snapshot = None

    def __iter__(self) -> Iterator[str]:
        """The names of `parts`."""
        return iter(self._parts)

    def __copy__(self) -> Model:
        """The same as `copy()`."""
        return self.copy()

    def __repr__(self) -> str:
        """One line."""
        return _notebook.model_line(self)

    def _repr_html_(self) -> str:
        return _notebook.model_html(self)

    @property
    def _recipe(self) -> Recipe:
        recipe = self._snapshot
        if recipe is None:
            recipe = self._snapshot = Recipe(self._deck, self._removed, dict(self._reshaped), dict(self._parts), self._mhz)
        return recipe

    def _job(self, mhz: tuple[float, ...], options: Mapping[str, object]) -> Job:
        recipe = self._recipe
        return Job(recipe, recipe.frequencies(mhz), *settle(options))

    def _new_name(self, part: Part, taken: Container[str] = ()) -> str:
        names = (f"{type(part).__name__.lower()}{number}" for number in itertools.count(len(self._parts) + 1))
        return next(name for name in names if name not in self._parts and name not in taken)

    def _deck_wire(self, tag: int, changes: Mapping[str, Any]) -> Wire:
        if self._deck is None:
            raise KeyError(f"only a deck's wires go by their tags; give a string for a name, and not {tag}")
        return self._deck.wire(tag, changes)

    def _geometry(self, quantity: Quantity) -> Reals:
        return self._recipe.built().model.make("model_geometry").read(quantity)

    def _state(self) -> dict[str, Any]:
        return {"recipe": self._recipe}

    @classmethod
    def _restore(cls, state: dict[str, Any]) -> Model:
        return cls._of(**state)

    @staticmethod
    def _of(recipe: Recipe) -> Model:
        model = Model()
        model._deck = recipe.deck
        model._removed = recipe.removed
        model._reshaped = dict(recipe.reshaped)
        model._parts = dict(recipe.parts)
        model._mhz = recipe.mhz
        model._snapshot = recipe
        return model


def checked_z0(z0: float | None) -> float | None:
    """A reference impedance, or None for the default."""
    return None if z0 is None else _values.positive("z0", z0)


def loads(text: str | bytes, /, *, tag_ranges: bool = False, dialect: Dialect = "auto", **symbols: float | str) -> Model:
    """Reads a NEC-2 deck, with 4nec2's extensions, from its text. It touches no file.

    Args:
        text: The cards. Bytes may be UTF-8, UTF-16, UTF-32 or Windows-1252.
        tag_ranges: Whether GS and GM act only on the ranges of tags that they name, unlike NEC-2.
        dialect: How to read a card that NEC-2 and NEC-4 read differently. "auto" takes the likelier reading, and warns.
        **symbols: Numbers or expressions that replace the deck's SY symbols, in any case.

    Raises:
        DeckError: A card is refused; `line` says which.
        ValueError: The deck has no such symbol, or is over 256 MiB.
    """
    if not isinstance(text, str | bytes | bytearray):
        raise _values.wrong_type("the deck", text, "its text as str or bytes, or use fastmom.load for a file")
    return _read(text.encode(errors="replace") if isinstance(text, str) else bytes(text), None, tag_ranges, dialect, symbols)


def load(path: str | os.PathLike[str], /, *, tag_ranges: bool = False, dialect: Dialect = "auto", **symbols: float | str) -> Model:
    """Reads a deck from a file, as `loads` does. Its GF cards read beside it and its WG cards write there, now and never again."""
    if isinstance(path, str) and "\n" in path and not os.path.exists(path):
        raise ValueError("the path has several lines, so it looks like a deck's text; use fastmom.loads")
    text = bytearray()
    with open(os.fspath(path), "rb") as file:
        while len(text) <= MOST_DECK_BYTES and (block := file.read(1 << 16)):
            text += block
    return _read(bytes(text), os.fsencode(path), tag_ranges, dialect, symbols)


def _read(text: bytes, path: bytes | None, tag_ranges: bool, dialect: str, symbols: Mapping[str, object]) -> Model:
    if len(text) > MOST_DECK_BYTES:
        raise ValueError(f"the deck is larger than the limit of {MOST_DECK_BYTES >> 20} MiB; check that it is the right file")
    model = Model()
    name = os.fsdecode(os.path.basename(path or b""))
    dialect = _values.choice("dialect", dialect, DIALECTS)
    deck = Deck(text, checked_symbols(symbols), _values.flag("tag_ranges", tag_ranges), name, dialect=dialect)
    model._deck = deck if path is None else deck.at(path)
    model._deck.handle()
    return model
