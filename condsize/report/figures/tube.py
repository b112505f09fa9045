"""One tube of a design or rating: its section, or its fins and their flooding."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from condsize.arrays import GRAVITY, Array
from condsize.correlations.fins.honda_nozu.groove import Groove
from condsize.geometry.tube import Tube
from condsize.report.blocks import Data, percent
from condsize.report.figures.canvas import COLD, LIQUID, METAL
from condsize.report.kinds import view_of
from condsize.spec.quantities import Units

if TYPE_CHECKING:
    from matplotlib.axes import Axes


def _ring(
    ax: Axes,
    radius: float,
    inner: float,
    colour: str,
    centre: tuple[float, float] = (0, 0),
    angles: tuple[float, float] = (0, 360),
) -> None:
    from matplotlib.patches import Wedge

    ax.add_patch(Wedge(centre, radius, *angles, width=radius - inner, facecolor=colour, linewidth=0))


def _bare(ax: Axes, title: str, caption: str) -> None:
    ax.set(title=title, aspect="equal", xticks=[], yticks=[], frame_on=False)
    ax.set_xlabel(caption, fontsize=8)
    ax.autoscale_view()


def section(ax: Axes, result: Data, u: Units) -> None:
    """A plain tube, in its jacket if it has one."""
    tube, jacket = result["inputs"]["tube"], result["inputs"]["condenser"]["jacket_diameter_m"]
    outer, bore = tube["outer_diameter_m"] / 2, tube["inner_diameter_m"] / 2
    if jacket:
        _ring(ax, jacket / 2, outer, LIQUID)
    _ring(ax, outer, min(bore, 0.98 * outer), METAL)
    ax.text(0, 0, view_of(result).in_the_bore, ha="center", va="center")
    _bare(
        ax,
        "Tube section",
        f"{u(2 * outer, 'size')} outside, {u(2 * bore, 'size')} bore"
        + (f"; jacket {u(jacket, 'size')}" if jacket else ""),
    )


def _outline(tube: Tube, groove: Groove) -> Array:
    """Half a fin, from the middle of its tip to the middle of the root; heights from the root."""
    r_0, turn = float(tube.corner_radius), np.linspace(0, float(groove.flank_angle), 8)
    flat, height = float(tube.tip_thickness) / 2 - r_0 * float(groove.level_per_radius), float(tube.fin_height)
    corner = np.column_stack([flat + r_0 * np.sin(turn), height - r_0 * (1 - np.cos(turn))])
    return np.vstack([[0, height], corner, [float(tube.base_thickness) / 2, 0], [float(tube.fin_pitch) / 2, 0]])


def _meniscus(tube: Tube, groove: Groove, radius: float) -> Array:
    """The static liquid in half a groove, as a polygon."""
    middle, r_0 = float(tube.fin_pitch) / 2, float(tube.corner_radius)
    if radius < groove.flooding_radius:
        level, angle = float(groove.static_level(np.array(radius))), float(groove.flank_angle)
        x, y = float(tube.base_thickness) / 2 - level * float(groove.sin), level * float(groove.cos)
    else:
        angle = float(groove.hanging_meniscus(np.array(radius))[0])
        x, y = (
            middle - float(groove.corner_to_midline) + r_0 * np.sin(angle),
            float(tube.fin_height) - r_0 * (1 - np.cos(angle)),
        )
    arc = np.linspace(angle, 0, 16)
    surface = np.column_stack(
        [
            np.minimum(x + radius * (np.sin(angle) - np.sin(arc)), middle),
            y + radius * (np.cos(angle) - np.cos(arc)),
        ]
    )
    return np.vstack([surface, [surface[-1, 0], 0], [x, 0]])


def fins(ax: Axes, result: Data, u: Units) -> None:
    given, fluid = result["inputs"]["tube"], result["properties"]["fluid"]
    names = (
        "root_diameter",
        "inner_diameter",
        "fin_height",
        "fin_pitch",
        "fin_tip_thickness",
        "fin_base_thickness",
        "fin_corner_radius",
    )
    root, bore, height, pitch, tip, base, corner = (given[f"{name}_m"] for name in names)
    tube = Tube.with_fins(root, bore, height, pitch, tip, base, corner)
    groove, outer = Groove(tube), root + 2 * height
    flooding = np.pi * (1 - result["flooded_fraction"])

    # The tube end on, of unit radius.
    _ring(ax, 1, root / outer, "#ecd3b8")
    _ring(ax, 1, root / outer, COLD, angles=(90 + np.degrees(flooding), 450 - np.degrees(flooding)))
    _ring(ax, root / outer, min(bore / outer, 0.98 * root / outer), METAL)
    ax.text(0, 0, f"{percent(result['flooded_fraction'])}\nflooded", ha="center", va="center")

    # Three fins, enlarged, at a place above the flooding angle and at one below it.
    scale, wall = min(1.9 / (3 * pitch), 0.6 / height), 0.12
    capillary = 2 * fluid["surface_tension"]["value"] / (fluid["liquid_density"]["value"] * GRAVITY * outer)
    for name, angle, floor in (("A", flooding / 2, 0.25), ("B", (flooding + np.pi) / 2, -0.85)):
        ax.text(1.12 * np.sin(angle), 1.12 * np.cos(angle), name, ha="center", va="center")
        ax.text(1.38, floor + 0.1, name, ha="center")
        liquid = _meniscus(tube, groove, capillary / max(1 + np.cos(angle), 1e-6))
        metal = np.vstack([_outline(tube, groove), [pitch / 2, -wall / scale], [0, -wall / scale]])
        for shape, colour in ((liquid, COLD), (metal, METAL)):
            for fin in range(3):
                for side in (-1, 1):
                    ax.fill(
                        1.55 + scale * ((fin + 0.5) * pitch + side * shape[:, 0]),
                        floor + scale * shape[:, 1],
                        color=colour,
                        linewidth=0.3,
                    )
    caption = (
        f"{u(1 / pitch, 'fin_density')}, {u(height, 'size')} high; fins enlarged, to scale\nBlue: "
        "condensate held by surface tension"
    )
    _bare(ax, "Fins and flooding", caption)
