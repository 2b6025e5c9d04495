"""How models and results show themselves: a line of text, or HTML that needs no other package."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from html import escape
from typing import TYPE_CHECKING

import numpy as np

from ._errors import FastMomWarning
from ._values import Integers, Reals

if TYPE_CHECKING:
    from ._model import Model
    from ._result import Result

_MOST_ROWS = 12
_MOST_SOURCES = 4
_MOST_STROKES = 5000
_SKETCH_SIZE = 260

# Rows are the screen's right and down, seen from 60 degrees of azimuth before x and 25 above the horizon.
_VIEW = np.array([[0.866, 0.5, 0.0], [0.211, -0.366, -0.906]])


def model_line(model: Model) -> str:
    """The model's origin and frequencies."""
    return f"<fastmom.Model: {_model_words(model)}>"


def model_html(model: Model) -> str:
    """A sketch of the wires, the parts, and the deck's warnings. An unfinished model says what it lacks."""
    try:
        ends = model.segment_ends
        sketch = f"{_sketch(ends, model.source_indices)}<p>{_count(len(ends), 'segment')}</p>"
    except ValueError as error:
        sketch = f"<p>{escape(str(error))}</p>"
    named = list(model.parts.items())
    parts = _table(["name", "part"], [[name, repr(part)] for name, part in named[:_MOST_ROWS]], len(named)) if named else ""
    return f"<div><b>Model</b>: {escape(_model_words(model))}<br/>{sketch}{parts}{_list(model.warnings)}</div>"


def result_line(result: Result) -> str:
    """The frequencies, and the impedance if there is only one."""
    z = result.impedance
    words = [_band(result.mhz), f"Z = {_ohms(z[0, 0], result.error_estimate[0, 0])} ohms" if z.size == 1 else _count(z.shape[1], "source")]
    codes = dict.fromkeys(warning.code for warning in result.warnings)
    return f"<fastmom.Result: {', '.join(words)}{'; warnings: ' * bool(codes)}{', '.join(codes)}>"


def result_html(result: Result) -> str:
    """A table of runs from the whole band, and the warnings. It computes no field."""
    z, errors, swr, efficiency = result.impedance, result.error_estimate, result.swr, result.efficiency
    sources = range(min(z.shape[1], _MOST_SOURCES))
    heads = ["MHz"]
    for source in sources:
        number = f" {source}" * (z.shape[1] > 1)
        heads += [f"Z{number}, Ω", f"SWR{number} on {result.z0:g} Ω"]
    rows = []
    for run in np.unique(np.linspace(0, len(z) - 1, _MOST_ROWS).round().astype(int)):
        cells = [text for source in sources for text in (_ohms(z[run, source], errors[run, source]), _number(swr[run, source], ".2f"))]
        rows.append([f"{result.mhz[run]:.9g}", *cells, _number(100 * efficiency[run], ".1f"), _number(result.power_balance[run], ".3f")])
    table = _table([*heads, "efficiency, %", "power balance"], rows, len(z))
    return f"<div><b>Result</b>: {_band(result.mhz)}, {_count(z.shape[1], 'source')}{table}{_list(result.warnings)}</div>"


def _model_words(model: Model) -> str:
    deck = model._deck
    words = [] if deck is None else [deck.name or "a deck", *(f"{name}={value}" for name, value in deck.symbols.items())]
    words += [f"wire {tag} changed" for tag in model._reshaped]
    if deck is not None and deck.variant is not None:
        words.append(f"variant {deck.variant}")
    if model.parts or deck is None:
        words.append(_count(len(model.parts), "part"))
    return ", ".join([*words, _band(model.mhz)])


def _count(count: int, noun: str) -> str:
    return f"{count} {noun}{'s' * (count != 1)}"


def _band(mhz: Reals) -> str:
    if mhz.size <= 1:
        return f"{mhz[0]:.9g} MHz" if mhz.size else "no frequency"
    return f"{mhz.size} runs from {mhz.min():.9g} to {mhz.max():.9g} MHz"


def _number(value: float, form: str) -> str:
    return "-" if np.isnan(value) else format(value, form)


def _ohms(z: complex, error: float) -> str:
    if np.isnan(z):
        return "-"
    return f"{z.real:.5g} {'-' if z.imag < 0 else '+'} j{abs(z.imag):.5g}" + (f" ± {error:.2g}" if np.isfinite(error) else "")


def _table(heads: Sequence[str], rows: Sequence[Sequence[str]], total: int) -> str:
    def row(tag: str, cells: Sequence[str]) -> str:
        return "<tr>" + "".join(f"<{tag}>{escape(cell)}</{tag}>" for cell in cells) + "</tr>"

    caption = f"<caption>{len(rows)} of {total}</caption>" if total > len(rows) else ""
    return f"<table>{caption}{row('th', heads)}{''.join(row('td', cells) for cells in rows)}</table>"


def _list(warnings: Iterable[FastMomWarning]) -> str:
    items = "".join(f"<li>{escape(str(warning))}</li>" for warning in warnings)
    return f"<ul>{items}</ul>" if items else ""


def _sketch(ends: Reals, sources: Integers) -> str:
    """The wires in an oblique view, with a dot on each source. Of very many segments it draws an even sample."""
    flat = ends @ _VIEW.T
    low, high = flat.min(axis=(0, 1)), flat.max(axis=(0, 1))
    margin = 8
    flat = margin + (flat - low) * (_SKETCH_SIZE / max((high - low).max(), 1e-30))
    width, height = flat.max(axis=(0, 1)) + margin
    sample = flat[:: -(-len(flat) // _MOST_STROKES)].reshape(-1, 4)
    path = "".join(f"M{x1:.1f} {y1:.1f}L{x2:.1f} {y2:.1f}" for x1, y1, x2, y2 in sample)
    dots = "".join(f'<circle cx="{x:.1f}" cy="{y:.1f}" r="3.5" fill="#d62728"/>' for x, y in flat[sources[:_MOST_STROKES]].mean(axis=1))
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width:.0f}" height="{height:.0f}" role="img" aria-label="The wires">'
        f'<path d="{path}" fill="none" stroke="currentColor" stroke-width="1.5" stroke-linecap="round"/>{dots}</svg>'
    )
