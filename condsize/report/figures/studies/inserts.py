"""This module draws the figure of ``inserts``."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from condsize.report.blocks import Data
from condsize.report.figures.canvas import PALETTE, Drawing, use_plain_log_ticks
from condsize.spec.quantities import Units

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

#: The key, the label and the scale of the y axis of each panel.
_PANELS = (
    ("nusselt", "Nu", "log"),
    ("friction", "Darcy's f", "log"),
    ("performance_factor", "Performance factor", "linear"),
)

#: The x axis counts the Reynolds number in this unit.
_REYNOLDS_UNIT = 1000


def insert_curves(result: Data, units: Units) -> Drawing:
    """Return the figure of each insert's Nu, f and performance factor against Re. It is the same in any units."""

    def draw(figure: Figure) -> None:
        figure.set_size_inches(11, 4.4)
        for number, (key, label, y_scale) in enumerate(_PANELS, 1):
            ax = figure.add_subplot(
                1, len(_PANELS), number, xscale="log", yscale=y_scale, xlabel=f"Re / {_REYNOLDS_UNIT}", ylabel=label
            )
            _draw_inserts(ax, result, key, is_labelled=number == 1)  # One legend serves all the panels.
            use_plain_log_ticks(ax.xaxis)
            if y_scale == "log":
                use_plain_log_ticks(ax.yaxis)
            ax.grid()
        figure.suptitle(f"Inserts at Pr {result['prandtl']:.3g}, each over its tested range of Re")
        figure.legend(loc="outside lower center", ncols=5)

    return draw


def _draw_inserts(ax: Axes, result: Data, key: str, is_labelled: bool) -> None:
    """Draw each insert's curve with a dot at the given Re, and a cross for the empty tube."""
    given_reynolds = result["reynolds"] / _REYNOLDS_UNIT
    for insert, colour in zip(result["inserts"], PALETTE, strict=False):
        reynolds = np.array(insert["curve"]["reynolds"]) / _REYNOLDS_UNIT
        ax.plot(reynolds, insert["curve"][key], color=colour, label=insert["name"] if is_labelled else None)
        ax.plot(given_reynolds, insert[key], "o", color=colour, markersize=4)
    empty_tube = result["empty_tube"].get(key, 1)  # Its performance factor is 1 by definition.
    ax.plot(given_reynolds, empty_tube, "kx", label="empty tube" if is_labelled else None)
