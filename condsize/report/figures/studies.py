"""The figures of `compare`, `optimize`, `inserts`, `reduce`, `wilson` and `validate`."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np

from condsize.report.blocks import Data, label_and_kind
from condsize.report.figures.canvas import (
    COLD,
    GREY,
    HOT,
    MARKERS,
    PALETTE,
    Drawing,
    axis_label,
    plain_log_axis,
    shown,
)
from condsize.spec.keys import MEASURES
from condsize.spec.quantities import Units

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure


def comparison(result: Data, u: Units) -> Drawing:
    def draw(figure: Figure) -> None:
        figure.set_size_inches(8, 4.8)
        ax, curves = figure.add_subplot(), result["curves"]
        for name, h in curves["h_W_m2K"].items():
            style = ":" if name == "lowest" else "--" if result["models"][name]["warnings"] else "-"
            ax.plot(shown(curves["delta_t_K"], "difference", u), shown(h, "coefficient", u), style, label=name)
        ax.axvline(u.convert(result["delta_t_K"], "difference"), color=GREY, linewidth=0.6)
        title = (
            f"{result['inputs']['fluid']['name']} at {u(result['saturation_temperature_K'], 'temperature')} (dashed: "
            "outside its range)"
        )
        ax.set(
            title=title,
            xlabel=axis_label("ΔT across the film", "difference", u),
            ylabel=axis_label("h on the root area", "coefficient", u),
            ylim=(0, None),
        )
        ax.grid()
        figure.legend(loc="outside right upper")

    return draw


def _flooding(ax: Axes, x: Any, curve: Data, u: Units) -> None:
    twin = ax.twinx()
    twin.plot(x, shown(curve["flooded_fraction"], "fraction", u), "--", color=GREY, linewidth=1)
    twin.set(ylabel="Flooded, % (dashed)", ylim=(0, 102))
    twin.spines["right"].set_visible(True)


def _cut(ax: Axes, result: Data, key: str, u: Units) -> None:
    curve, goal, kind = result["curves"][key], result["objective"], label_and_kind(key)[1]
    goal_kind = MEASURES[goal["name"]][1]
    x = [str(value) for value in curve["values"]] if kind == "text" else shown(curve["values"], kind, u)
    best = str(result["variables"][key]) if kind == "text" else u.convert(result["variables"][key], kind)
    ax.plot(x, shown(curve["objective"], goal_kind, u), "o" if len(x) < 20 else "-", color=COLD)
    ax.plot(
        [best],
        [u.convert(goal["value"], goal_kind)],
        "*",
        color=HOT,
        markersize=12,
        label=f"best by {result['best']['condensation_model']}",
        clip_on=False,
    )
    if key in result["near_best"]:
        low, high = shown(result["near_best"][key], kind, u)
        ax.axvspan(low, high, color=HOT, alpha=0.1, linewidth=0, label="within 1 %")
    if key.startswith("tube.fin_") and result["best"]["flooded_fraction"] is not None:
        _flooding(ax, x, curve, u)
    if kind == "count":
        ax.locator_params(axis="x", integer=True)
    ax.set(xlabel=axis_label(key, kind, u), ylabel=axis_label(goal["name"], goal_kind, u))
    ax.grid()
    ax.legend(loc="lower left", bbox_to_anchor=(0, 1), ncols=2, borderaxespad=0)


def _models(ax: Axes, result: Data, key: str, u: Units) -> None:
    robust, goal, kind = result["robust"], result["objective"]["name"], label_and_kind(key)[1]
    curve, goal_kind = robust["curves"][key], MEASURES[goal][1]
    x = shown(curve["values"], kind, u)
    for (name, values), colour in zip(curve["objective_by_model"].items(), PALETTE, strict=False):
        y = shown(values, goal_kind, u)
        ax.plot(x, y, "o" if len(x) < 20 else "-", color=colour, label=name)
        best = np.nanargmin(y if result["objective"]["sense"] == "minimize" else -y)
        ax.plot(x[best], y[best], "*", color=colour, markersize=11, clip_on=False, zorder=3)
    label = f"recommended, regret {robust['regret_percent']:.1f} %"
    ax.axvline(u.convert(robust["variables"][key], kind), color="black", linewidth=0.9, linestyle=":", label=label)
    _flooding(ax, x, curve, u)
    ax.set(xlabel=axis_label(key, kind, u) + "  (★ each curve's best)", ylabel=axis_label(goal, goal_kind, u))
    ax.grid()
    ax.legend(loc="lower left", bbox_to_anchor=(0, 1), ncols=2, borderaxespad=0)


def optimum(result: Data, u: Units) -> Drawing:
    def draw(figure: Figure) -> None:
        front = result["pareto"] if len(result["pareto"]) > 1 else []
        count = len(result["curves"]) + bool(front)
        columns = min(count, 2 if count < 5 else 3)
        rows = -(-count // columns)
        figure.set_size_inches(max(4.4 * columns, 7), 3.3 * rows + (rows == 1))
        for index, key in enumerate(result["curves"], 1):
            panel = _models if result["robust"] and key in result["robust"]["curves"] else _cut
            panel(figure.add_subplot(rows, columns, index), result, key, u)
        if front:
            ax = figure.add_subplot(rows, columns, count)
            size = result["pareto_size"]
            label, kind = label_and_kind(size)
            ax.plot(
                shown([p["pumping_power_W"] for p in front], "shaft_power", u),
                shown([p[size] for p in front], kind, u),
                ".-",
            )
            ax.plot(
                u.convert(result["best"]["pumping_power_W"], "shaft_power"),
                u.convert(result["best"][size], kind),
                "*",
                color=HOT,
                markersize=12,
            )
            ax.set(
                title="Pareto front",
                xlabel=axis_label("Pumping power", "shaft_power", u),
                ylabel=axis_label(label, kind, u),
            )
            ax.grid()

    return draw


def insert_curves(result: Data, u: Units) -> Drawing:
    def draw(figure: Figure) -> None:
        figure.set_size_inches(11, 4.4)
        panels = {"nusselt": "Nu", "friction": "Darcy's f", "performance_factor": "Performance factor"}
        for index, (key, label) in enumerate(panels.items()):
            ax = figure.add_subplot(
                1,
                3,
                index + 1,
                xscale="log",
                yscale="log" if index < 2 else "linear",
                xlabel="Re / 1000",
                ylabel=label,
            )
            for insert, colour in zip(result["inserts"], PALETTE, strict=False):
                ax.plot(
                    np.array(insert["curve"]["reynolds"]) / 1000,
                    insert["curve"][key],
                    color=colour,
                    label=None if index else insert["name"],
                )
                ax.plot(result["reynolds"] / 1000, insert[key], "o", color=colour, markersize=4)
            ax.plot(
                result["reynolds"] / 1000,
                result["empty_tube"].get(key, 1),
                "kx",
                label=None if index else "empty tube",
            )
            for axis in (ax.xaxis, ax.yaxis)[: 2 if index < 2 else 1]:
                plain_log_axis(axis)
            ax.grid()
        figure.suptitle(f"Inserts at Pr {result['prandtl']:.3g}, each over its tested range of Re")
        figure.legend(loc="outside lower center", ncols=5)

    return draw


def reduction(result: Data, u: Units) -> Drawing:
    def draw(figure: Figure) -> None:
        figure.set_size_inches(9, 4)
        runs, fit = result["runs"], result["fit"]

        def column(key: str, kind: str) -> tuple[np.ndarray, np.ndarray]:
            return shown([run[key] for run in runs], kind, u), shown([run["uncertainty"][key] for run in runs], kind, u)

        x, x_error = column("delta_t_K", "difference")
        span = np.linspace(min(run["delta_t_K"] for run in runs), max(run["delta_t_K"] for run in runs))
        for index, (key, kind, label) in enumerate(
            (("heat_flux_W_m2", "heat_flux", "Flux"), ("h_W_m2K", "coefficient", "h"))
        ):
            ax = figure.add_subplot(1, 2, index + 1)
            y, y_error = column(key, kind)
            ax.errorbar(x, y, y_error, x_error, "o", markersize=4, linewidth=0.8, label="runs")
            if fit:
                ax.plot(
                    shown(span, "difference", u),
                    shown(fit["a_W_m2"] * span ** (fit["b"] - index), kind, u),
                    label=f"fit, b = {fit['b']:.3f}",
                )
            ax.set(
                xlabel=axis_label("ΔT across the film", "difference", u),
                ylabel=axis_label(f"{label} on the root area", kind, u),
            )
            ax.grid()
            ax.legend()

    return draw


def wilson_plot(result: Data, u: Units) -> Drawing:
    def draw(figure: Figure) -> None:
        figure.set_size_inches(7, 5.6)
        line, residuals = figure.subplots(2, 1, sharex=True, height_ratios=(3, 1))
        x, y, residual = (np.array([run[key] for run in result["runs"]]) for key in ("x", "y", "residual"))
        modified, ends = result["method"] == "modified", np.array([0, 1.05 * x.max()])
        line.plot(x, y, "o", label="runs")
        line.plot(
            ends,
            result["intercept"] + result["slope"] * ends,
            label=f"coolant {result['coolant_constant']:.4g}, condensing {result['condensing_constant']:.4g}",
        )
        line.set(
            title=f"{result['method'].capitalize()} Wilson plot",
            ylabel="(1/U - R) G" if modified else "1/U - R, m²K/W",
            xlim=ends,
            ylim=(0, None),
        )
        line.legend()
        residuals.axhline(0, color=GREY, linewidth=0.6)
        residuals.plot(x, 100 * residual, "o")
        residuals.set(xlabel="G/F" if modified else "1/F, m²K/W", ylabel="Residual, %")
        for ax in (line, residuals):
            ax.grid()

    return draw


def parity(result: Data, u: Units) -> Drawing:
    def draw(figure: Figure) -> None:
        from matplotlib.lines import Line2D

        points = result["points"]
        names = list(dict.fromkeys(name for point in points for name in point["models"]))
        sets = list(dict.fromkeys((point["source"], point["fluid"]) for point in points))
        styles: dict[tuple[str, str], dict[str, Any]] = {
            key: {
                "color": PALETTE[i % 8],
                "marker": MARKERS[(i + i // 8) % 8],
                "linestyle": "",
                "markersize": 4,
            }
            for i, key in enumerate(sets)
        }
        columns = min(len(names), 4)
        rows = -(-len(names) // columns)
        figure.set_size_inches(max(2.8 * columns, 7), 2.7 * rows + 1.3)
        measured = shown([point["h_W_m2K"] for point in points], "coefficient", u) / 1000
        ends = np.array([measured.min() / 1.6, measured.max() * 1.8])
        for index, name in enumerate(names, 1):
            ax = figure.add_subplot(
                rows,
                columns,
                index,
                xscale="log",
                yscale="log",
                xlim=ends,
                ylim=ends,
                aspect="equal",
                title=name,
            )
            ax.fill_between(ends, 0.8 * ends, 1.2 * ends, color="#e8e8e8", linewidth=0)
            ax.plot(ends, ends, color=GREY, linewidth=0.6)
            for point, x in zip(points, measured, strict=True):
                if model := point["models"].get(name):
                    y = shown(model["h_W_m2K"], "coefficient", u) / 1000
                    ax.plot(
                        x,
                        y,
                        fillstyle="none" if model["fitted"] else "full",
                        **styles[point["source"], point["fluid"]],
                    )
            plain_log_axis(ax.xaxis)
            plain_log_axis(ax.yaxis)
        figure.suptitle(
            f"Predicted (up) against measured (across) h on the root area, 1000 {u.unit('coefficient')}\nBand: "
            "±20 %. Open marks: the model was fitted to them"
        )
        figure.legend(
            [Line2D([], [], **styles[key]) for key in sets],
            [", ".join(key) for key in sets],
            loc="outside lower center",
            ncols=3,
        )

    return draw
