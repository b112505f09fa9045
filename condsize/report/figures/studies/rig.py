"""This module draws the figures of ``reduce`` and ``wilson``, from a test rig's runs."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from condsize.arrays import Array
from condsize.report.blocks import Data
from condsize.report.figures.canvas import GREY, Drawing, axis_label, in_units
from condsize.spec.quantities import Units

if TYPE_CHECKING:
    from matplotlib.figure import Figure

#: Each panel of ``reduce``: its key, kind and label, and the power of ΔT by which the flux is divided to give it.
_REDUCTION_PANELS = (("heat_flux_W_m2", "heat_flux", "Flux", 0), ("h_W_m2K", "coefficient", "h", 1))

#: A Wilson plot's line runs from zero to this multiple of the last run's x.
_LINE_EXTENSION = 1.05


def reduction(result: Data, units: Units) -> Drawing:
    """Return the figure of the runs' heat flux and coefficient against ΔT, with error bars and the fit q = a ΔT^b."""
    runs = result["runs"]
    fit = result["fit"]

    def values_and_errors(key: str, kind: str) -> tuple[Array, Array]:
        values = in_units([run[key] for run in runs], kind, units)
        return values, in_units([run["uncertainty"][key] for run in runs], kind, units)

    def draw(figure: Figure) -> None:
        figure.set_size_inches(9, 4)
        x, x_errors = values_and_errors("delta_t_K", "difference")
        differences = [run["delta_t_K"] for run in runs]
        fitted_range = np.linspace(min(differences), max(differences))
        for number, (key, kind, label, power) in enumerate(_REDUCTION_PANELS, 1):
            ax = figure.add_subplot(1, len(_REDUCTION_PANELS), number)
            y, y_errors = values_and_errors(key, kind)
            ax.errorbar(x, y, yerr=y_errors, xerr=x_errors, fmt="o", markersize=4, linewidth=0.8, label="runs")
            if fit:
                fitted = in_units(fit["a_W_m2"] * fitted_range ** (fit["b"] - power), kind, units)
                ax.plot(in_units(fitted_range, "difference", units), fitted, label=f"fit, b = {fit['b']:.3f}")
            ax.set(
                xlabel=axis_label("ΔT across the film", "difference", units),
                ylabel=axis_label(f"{label} on the root area", kind, units),
            )
            ax.grid()
            ax.legend()

    return draw


def wilson_plot(result: Data, units: Units) -> Drawing:
    """Return the Wilson plot with its fitted line, above the runs' residuals. It is always in SI units."""
    x, y, residuals = (np.array([run[key] for run in result["runs"]]) for key in ("x", "y", "residual"))
    is_modified = result["method"] == "modified"

    def draw(figure: Figure) -> None:
        figure.set_size_inches(7, 5.6)
        fit_ax, residual_ax = figure.subplots(2, 1, sharex=True, height_ratios=(3, 1))
        line_ends = np.array([0, _LINE_EXTENSION * x.max()])
        constants = f"coolant {result['coolant_constant']:.4g}, condensing {result['condensing_constant']:.4g}"
        fit_ax.plot(x, y, "o", label="runs")
        fit_ax.plot(line_ends, result["intercept"] + result["slope"] * line_ends, label=constants)
        fit_ax.set(
            title=f"{result['method'].capitalize()} Wilson plot",
            ylabel="(1/U - R) G" if is_modified else "1/U - R, m²K/W",
            xlim=line_ends,
            ylim=(0, None),
        )
        fit_ax.legend()
        fit_ax.grid()

        residual_ax.axhline(0, color=GREY, linewidth=0.6)
        residual_ax.plot(x, 100 * residuals, "o")
        residual_ax.set(xlabel="G/F" if is_modified else "1/F, m²K/W", ylabel="Residual, %")
        residual_ax.grid()

    return draw
