"""Line plots and heat maps of a sweep, on a thinned copy of its grid."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING

import numpy as np

from condsize.arrays import Array
from condsize.errors import InputError
from condsize.names import did_you_mean, quote
from condsize.report.blocks import QUANTITIES, cell, label_and_kind
from condsize.report.figures.canvas import Drawing, axis_label, shown
from condsize.report.sweep.summary import answers
from condsize.report.text.studies import thinned
from condsize.results.solved_unit import COLUMNS
from condsize.spec.quantities import Units
from condsize.spec.tables.cases import CaseTable
from condsize.studies.sweep.plan import SweepPlan

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

MOST_LINES, MOST_PANELS, MOST_ALONG, MOST_NAMED, MOST_LETTERS = 8, 6, 80, 30, 80


def check_column(name: str | None) -> None:
    if name is not None and name not in COLUMNS:
        raise InputError(
            f"--y {quote(name)} is not a column. " + did_you_mean(name, COLUMNS, f"Choose from {', '.join(COLUMNS)}.")
        )


def _case_names(cases: CaseTable, rows: Array) -> tuple[Array, str]:
    """The first column of labels that tells the cases apart, in full, or else their numbers; and the axis's title."""
    reason = ""
    for labels in cases.labels.values():
        if cases.count > MOST_NAMED:
            reason = "too many to name"
        elif len(set(labels[rows]) - {""}) < len(rows):
            reason = reason or "their labels are blank or repeat"
        elif max(map(len, labels[rows])) > MOST_LETTERS:
            reason = f"a label has over {MOST_LETTERS} characters"
        else:
            return labels[rows], "case"
    return rows + 1, f"case, by number ({reason})" if reason else "case"


def _longest(texts: Array) -> int:
    return max(len(line) for text in texts.tolist() for line in text.split("\n")) if texts.dtype.kind == "U" else 0


def sweep_figure(plan: SweepPlan, column: str | None, u: Units) -> Drawing:
    """The longest axis runs across, the next makes lines or a map, and the rest make panels."""
    keys = [*(["case"] if plan.cases else []), *(axis.key for axis in plan.axes)]
    kinds = [label_and_kind(key)[1] for key in keys]
    order = sorted(range(len(keys)), key=lambda i: (kinds[i] == "text" and keys[i] != "case", -plan.shape[i]))
    most = [
        400 if len(keys) == 1 else MOST_ALONG,
        MOST_ALONG,
        MOST_PANELS if len(keys) < 4 else 3,
        2,
        *[1] * len(keys),
    ]
    if len(keys) > 1 and kinds[order[1]] == "text":
        most[1] = MOST_LINES
    picks = [np.array(thinned(plan.shape[i], most[order.index(i)])) for i in range(len(keys))]
    index = np.ravel_multi_index(np.meshgrid(*picks, indexing="ij"), plan.shape)
    columns, tally = plan.solve(index.ravel())
    column = column or ("total_length_m" if plan.command != "rate" else answers(plan, columns, tally)[0])
    label, kind = QUANTITIES[column]
    grid = shown(columns[column], kind, u).reshape(index.shape).transpose(order)
    names, case_title = _case_names(plan.cases, picks[0]) if plan.cases else (None, "")
    values = [] if names is None else [names]
    values += [axis.values_at(pick) for axis, pick in zip(plan.axes, picks[bool(plan.cases) :], strict=True)]
    keys, kinds, values = [keys[i] for i in order], [kinds[i] for i in order], [values[i] for i in order]
    titles = [case_title if key == "case" else key for key in keys]
    upright = values[0].dtype.kind == "U" and sum(map(len, values[0])) > 40

    def ticks(i: int) -> Array:
        if kinds[i] != "text":
            return shown(values[i], kinds[i], u)
        return values[i] if keys[i] == "case" else values[i].astype(str)

    def named(i: int, place: int) -> str:
        value = values[i][place].item()
        return cell(value, "text", u) if kinds[i] == "text" else u(value, kinds[i])

    def panel(figure: Figure, ax: Axes, data: Array, last: bool) -> None:
        across = np.argsort(values[0], kind="stable") if kinds[0] != "text" else np.arange(len(data))
        ax.set_xlabel(axis_label(titles[0], kinds[0], u))
        if upright:
            ax.tick_params(axis="x", labelrotation=90)
        elif kinds[0] == "count" or values[0].dtype.kind == "i":
            ax.locator_params(axis="x", integer=True)
        if data.shape[1] > MOST_LINES:
            up = np.argsort(values[1], kind="stable") if kinds[1] != "text" else np.arange(data.shape[1])
            limits = np.nanpercentile(grid, [0, 100]) if np.isfinite(grid).any() else (0, 1)
            mesh = ax.pcolormesh(
                ticks(0)[across],
                ticks(1)[up],
                data[across][:, up].T,
                vmin=limits[0],
                vmax=limits[1],
                shading="nearest",
                rasterized=True,
            )
            ax.set_ylabel(axis_label(titles[1], kinds[1], u))
            if last:
                figure.colorbar(mesh, ax=figure.axes, label=axis_label(label, kind, u) + " (blank: no solution)")
            return
        style = "o" if kinds[0] == "text" else "o-" if len(data) < 30 else "-"
        lines = ax.plot(ticks(0)[across], data[across], style, markersize=3.5)
        ax.set_ylabel(axis_label(label, kind, u))
        ax.grid()
        if len(keys) > 1 and last:
            # Given outright, since matplotlib passes over a line whose own label starts with an underscore.
            figure.legend(lines, [named(1, i) for i in range(len(lines))], title=titles[1], loc="outside right upper")

    def draw(figure: Figure) -> None:
        full = grid.reshape(*grid.shape, *[1] * (2 - grid.ndim))
        count = math.prod(full.shape[2:])
        wide = min(count, 2 if count == 4 else 3)
        high = -(-count // wide)
        below, beside = (0.075 * max(_longest(values[i]) - 20, 0) if i < len(keys) else 0 for i in (0, 1))
        figure.set_size_inches(max(3.8 * wide + 1.4, 7.5) + beside, max(3.2 * high, 4.6) + below * high * upright)
        for number, place in enumerate(np.ndindex(*full.shape[2:]), 1):
            ax = figure.add_subplot(high, wide, number)
            ax.set_title("\n".join(f"{keys[i]} = {named(i, at)}" for i, at in enumerate(place, 2)), fontsize=9)
            panel(figure, ax, full[:, :, *place], number == count)

    return draw
