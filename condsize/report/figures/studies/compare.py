"""This module draws the figure of ``compare``."""

from __future__ import annotations

from typing import TYPE_CHECKING

from condsize.report.blocks import Data
from condsize.report.figures.canvas import GREY, Drawing, axis_label, in_units
from condsize.spec.quantities import Units

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def comparison(result: Data, units: Units) -> Drawing:
    """Return the figure of each model's coefficient against the temperature difference across the film."""

    def line_style(model: str) -> str:
        if model == "lowest":  # It lies on top of other models' lines.
            return ":"
        return "--" if result["models"][model]["warnings"] else "-"

    def draw(figure: Figure) -> None:
        figure.set_size_inches(8, 4.8)
        ax = figure.add_subplot()
        differences = in_units(result["curves"]["delta_t_K"], "difference", units)
        for model, h in result["curves"]["h_W_m2K"].items():
            ax.plot(differences, in_units(h, "coefficient", units), line_style(model), label=model)
        ax.axvline(units.convert(result["delta_t_K"], "difference"), color=GREY, linewidth=0.6)
        temperature = units(result["saturation_temperature_K"], "temperature")
        ax.set(
            title=f"{result['inputs']['fluid']['name']} at {temperature} (dashed: outside its range)",
            xlabel=axis_label("ΔT across the film", "difference", units),
            ylabel=axis_label("h on the root area", "coefficient", units),
            ylim=(0, None),
        )
        ax.grid()
        figure.legend(loc="outside right upper")

    return draw
