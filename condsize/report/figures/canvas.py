"""This module makes and saves every figure in one style."""

from __future__ import annotations

import importlib.util
import io
import locale
import re
import warnings
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np

from condsize.arrays import Array
from condsize.errors import InputError
from condsize.extras import import_extra
from condsize.files import write_bytes
from condsize.names import quote
from condsize.spec.quantities import Units, scale_of

if TYPE_CHECKING:
    from matplotlib.figure import Figure

#: A function that sets the size of an empty figure, and draws on it.
Drawing: TypeAlias = Callable[["Figure"], None]

RED = "#c4461f"
BLUE = "#1769aa"
GREY = "#666666"
FLUID_COLOUR = RED
COOLANT_COLOUR = BLUE
METAL_COLOUR = "#c98a4b"

#: The colours and markers of a figure's series, in order.
PALETTE = [BLUE, RED, "#2a9168", "#8a5cb8", "#d69a00", "#3fa7c9", "#b8508c", "#555555"]
MARKERS = "osD^vP<X"

_DOTS_PER_INCH = 150
_STYLE = {
    "font.size": 9,
    "axes.titlesize": 10,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "grid.color": "#e4e4e4",
    "axes.axisbelow": True,
    "legend.frameon": False,
    "legend.fontsize": 8,
    "text.parse_math": False,  # A user's dollar signs stay dollar signs.
    "svg.hashsalt": "condsize",  # The same figure gives the same file.
}

#: The start of matplotlib's warning about a character that the font lacks, with its code point.
_MISSING_GLYPH = re.compile(r"Glyph (\d+) ")


def check_plot_path(path: Path) -> None:
    """Raise an ``InputError``, before any work is done, if a figure could not be saved under this name."""
    if path.suffix.lower() not in (".png", ".svg", ".pdf"):
        raise InputError(f"--plot {path}: its ending names no format. Use .png, .svg or .pdf.")
    if not importlib.util.find_spec("matplotlib"):
        import_extra("matplotlib", "plot", "--plot")


def save(drawing: Drawing, path: Path) -> list[str]:
    """Save a figure in the format that the file's ending names, and return any notes on it for the user."""
    data, missing_characters = _render(drawing, path.suffix[1:].lower())
    write_bytes(path, data)
    if missing_characters:
        return [f"The figure's font lacks {quote(missing_characters)}, so boxes stand in their place."]
    return []


def png(drawing: Drawing) -> bytes:
    """Return a figure as the bytes of a PNG file."""
    data, _ = _render(drawing, "png")
    return data


def in_units(values: Any, kind: str, units: Units) -> Array:
    """Return SI values as an array in the reader's units. None becomes NaN, which leaves a gap in a line."""
    scale = scale_of(units.unit(kind), kind)
    return np.asarray((np.array(values, float) - scale.offset) / scale.factor)


def axis_label(label: str, kind: str, units: Units) -> str:
    """Return a label followed by the reader's unit for that kind of quantity, if there is one."""
    if kind == "text" or not units.unit(kind):
        return label
    return f"{label}, {units.unit(kind)}"


def use_plain_log_ticks(axis: Any) -> None:
    """Label a logarithmic axis with ordinary numbers, at 1, 2 and 5 in each decade."""
    from matplotlib import ticker

    axis.set_major_locator(ticker.LogLocator(subs=(1, 2, 5)))
    axis.set_major_formatter(ticker.StrMethodFormatter("{x:g}"))
    axis.set_minor_formatter(ticker.NullFormatter())


def _render(drawing: Drawing, file_format: str) -> tuple[bytes, str]:
    """Return a figure's file and the characters that its font lacks. The user's matplotlibrc has no effect on it."""
    try:
        matplotlib = import_extra("matplotlib", "plot", "Drawing")
    except (UnicodeError, locale.Error) as error:
        raise InputError(f"matplotlib cannot load its settings ({error}). Mend or remove your matplotlibrc.") from None
    from matplotlib.figure import Figure

    defaults = {key: value for key, value in matplotlib.rcParamsDefault.items() if key != "backend"}
    settings = defaults | _STYLE | {"axes.prop_cycle": matplotlib.cycler(color=PALETTE)}
    buffer = io.BytesIO()
    with matplotlib.rc_context(settings), warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", UserWarning)  # matplotlib warns of missing glyphs and of crowded layouts.
        figure = Figure(layout="constrained")
        drawing(figure)
        figure.savefig(buffer, dpi=_DOTS_PER_INCH, format=file_format)
    matches = (_MISSING_GLYPH.match(str(warning.message)) for warning in caught)
    missing_characters = dict.fromkeys(chr(int(match[1])) for match in matches if match)
    return buffer.getvalue(), "".join(missing_characters)
