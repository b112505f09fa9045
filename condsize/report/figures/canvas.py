"""Making and saving figures in one style."""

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

Drawing: TypeAlias = Callable[["Figure"], None]  # sets the figure's size, and draws on it

HOT, COLD, METAL, LIQUID, GREY = "#c4461f", "#1769aa", "#c98a4b", "#8ec5ee", "#666666"
PALETTE = ["#1769aa", "#c4461f", "#2a9168", "#8a5cb8", "#d69a00", "#3fa7c9", "#b8508c", "#555555"]
MARKERS = "osD^vP<X"
_STYLE = {
    "font.size": 9,
    "axes.titlesize": 10,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "grid.color": "#e4e4e4",
    "axes.axisbelow": True,
    "legend.frameon": False,
    "legend.fontsize": 8,
    "text.parse_math": False,  # a user's text stays text
    "svg.hashsalt": "condsize",
}


def check_plot_path(path: Path) -> None:
    """Before the work is done."""
    if path.suffix.lower() not in (".png", ".svg", ".pdf"):
        raise InputError(f"--plot {path}: its ending names no format. Use .png, .svg or .pdf.")
    if not importlib.util.find_spec("matplotlib"):
        import_extra("matplotlib", "plot", "--plot")


def _rendered(drawing: Drawing, **options: Any) -> tuple[bytes, list[str]]:
    """In our style alone, whatever the user's matplotlibrc says. Also gives the characters that the font lacks."""
    try:
        matplotlib = import_extra("matplotlib", "plot", "Drawing")
    except (UnicodeError, locale.Error) as error:
        raise InputError(f"matplotlib cannot load its settings ({error}). Mend or remove your matplotlibrc.") from None
    from matplotlib.figure import Figure

    defaults = {key: value for key, value in matplotlib.rcParamsDefault.items() if key != "backend"}
    buffer = io.BytesIO()
    with (
        matplotlib.rc_context(defaults | _STYLE | {"axes.prop_cycle": matplotlib.cycler(color=PALETTE)}),
        warnings.catch_warnings(record=True) as caught,
    ):
        warnings.simplefilter("always", UserWarning)  # a glyph that the font lacks, or a crowded layout
        figure = Figure(layout="constrained")
        drawing(figure)
        figure.savefig(buffer, **options)
    glyphs = (re.match(r"Glyph (\d+) ", str(warning.message)) for warning in caught)
    return buffer.getvalue(), list(dict.fromkeys(chr(int(glyph[1])) for glyph in glyphs if glyph))


def save(drawing: Drawing, path: Path) -> list[str]:
    """Returns what the user should be told about the figure."""
    data, lacking = _rendered(drawing, dpi=150, format=path.suffix[1:].lower())
    write_bytes(path, data)
    return [f"The figure's font lacks {quote(''.join(lacking))}, so boxes stand in their place."] if lacking else []


def png(drawing: Drawing) -> bytes:
    return _rendered(drawing, dpi=150, format="png")[0]


def shown(values: Any, kind: str, units: Units) -> Array:
    """Values in the units on show; None becomes a gap."""
    scale = scale_of(units.unit(kind), kind)
    return np.asarray((np.array(values, float) - scale.offset) / scale.factor)


def axis_label(label: str, kind: str, units: Units) -> str:
    return f"{label}, {units.unit(kind)}" if kind != "text" and units.unit(kind) else label


def plain_log_axis(axis: Any) -> None:
    """Ordinary numbers on a logarithmic axis."""
    from matplotlib import ticker

    axis.set_major_locator(ticker.LogLocator(subs=(1, 2, 5)))
    axis.set_major_formatter(ticker.StrMethodFormatter("{x:g}"))
    axis.set_minor_formatter(ticker.NullFormatter())
