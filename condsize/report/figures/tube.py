"""This module draws one tube of a design or a rating: a plain tube's section, or the fins and their flooding."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from condsize.arrays import GRAVITY, Array
from condsize.correlations.fins.honda_nozu.groove import Groove
from condsize.geometry.tube import Tube
from condsize.report.blocks import Data
from condsize.report.figures.canvas import BLUE, METAL_COLOUR
from condsize.report.formatting import percent
from condsize.report.kinds import view_of
from condsize.spec.quantities import Units

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_JACKET_COLOUR = "#8ec5ee"
_FIN_COLOUR = "#ecd3b8"
_CONDENSATE_COLOUR = BLUE

#: The bore is drawn at most this share of the root diameter, so that a very thin wall can still be seen.
_MAX_BORE_RATIO = 0.98

_CORNER_POINTS = 8
_MENISCUS_POINTS = 16

#: This keeps the meniscus's radius finite at the very bottom of the tube.
_MIN_HEIGHT_FACTOR = 1e-6

# The finned tube is drawn end on with a radius of 1, and these lengths are on that scale. To its right are two details
# of the fins, at the places marked A and B on its rim.
_MARK_RADIUS = 1.12
_DETAIL_LABEL_X = 1.38
_DETAIL_LABEL_RISE = 0.1
_DETAIL_LEFT = 1.55
_DETAIL_A_ROOT_Y = 0.25
_DETAIL_B_ROOT_Y = -0.85
_MAX_DETAIL_WIDTH = 1.9
_MAX_DETAIL_FIN_HEIGHT = 0.6
_DETAIL_WALL_THICKNESS = 0.12
_FINS_PER_DETAIL = 3


def draw_tube_section(ax: Axes, result: Data, units: Units) -> None:
    """Draw the section of a plain tube, in its jacket if it has one."""
    view = view_of(result)
    outer_diameter = result["inputs"]["tube"]["outer_diameter_m"]
    bore = result["inputs"]["tube"]["inner_diameter_m"]
    outer_radius = outer_diameter / 2
    caption = f"{units(outer_diameter, 'size')} outside, {units(bore, 'size')} bore"
    if view.jacket_diameter:
        _draw_ring(ax, view.jacket_diameter / 2, outer_radius, _JACKET_COLOUR)
        caption += f"; jacket {units(view.jacket_diameter, 'size')}"
    _draw_ring(ax, outer_radius, min(bore / 2, _MAX_BORE_RATIO * outer_radius), METAL_COLOUR)
    _, stream_in_bore = view.outside_first(fluid="vapour", coolant="coolant")
    ax.text(0, 0, stream_in_bore, ha="center", va="center")
    _finish_panel(ax, "Tube section", caption)


def draw_fins(ax: Axes, result: Data, units: Units) -> None:
    """Draw a finned tube end on with its flooded arc, and its fins enlarged above and below the flooding angle."""
    sizes = result["inputs"]["tube"]
    outer_diameter = sizes["root_diameter_m"] + 2 * sizes["fin_height_m"]
    flooding_angle = np.pi * (1 - result["flooded_fraction"])  # from the top of the tube [rad]

    root_radius = sizes["root_diameter_m"] / outer_diameter
    bore_radius = min(sizes["inner_diameter_m"] / outer_diameter, _MAX_BORE_RATIO * root_radius)
    top = 90  # matplotlib measures degrees anticlockwise from the right.
    flooded_arc = (top + np.degrees(flooding_angle), top + 360 - np.degrees(flooding_angle))
    _draw_ring(ax, 1, root_radius, _FIN_COLOUR)
    _draw_ring(ax, 1, root_radius, _CONDENSATE_COLOUR, flooded_arc)
    _draw_ring(ax, root_radius, bore_radius, METAL_COLOUR)
    ax.text(0, 0, f"{percent(result['flooded_fraction'])}\nflooded", ha="center", va="center")

    # A meniscus holds up the liquid below it, so at an angle φ from the top its radius is 2σ/(ρ g d (1 + cos φ)).
    properties = result["properties"]["fluid"]
    radius_at_side = (
        2 * properties["surface_tension"]["value"] / (properties["liquid_density"]["value"] * GRAVITY * outer_diameter)
    )
    details = (("A", flooding_angle / 2, _DETAIL_A_ROOT_Y), ("B", (flooding_angle + np.pi) / 2, _DETAIL_B_ROOT_Y))
    for letter, angle, root_y in details:
        ax.text(_MARK_RADIUS * np.sin(angle), _MARK_RADIUS * np.cos(angle), letter, ha="center", va="center")
        ax.text(_DETAIL_LABEL_X, root_y + _DETAIL_LABEL_RISE, letter, ha="center")
        _draw_fin_detail(ax, sizes, radius_at_side / max(1 + np.cos(angle), _MIN_HEIGHT_FACTOR), root_y)

    caption = (
        f"{units(1 / sizes['fin_pitch_m'], 'fin_density')}, {units(sizes['fin_height_m'], 'size')} high; "
        "fins enlarged, to scale\nBlue: condensate held by surface tension"
    )
    _finish_panel(ax, "Fins and flooding", caption)


def _draw_fin_detail(ax: Axes, sizes: Data, meniscus_radius: float, root_y: float) -> None:
    """Draw a few fins in section, with the liquid that a meniscus of the given radius [m] holds between them."""
    pitch = sizes["fin_pitch_m"]
    tube = Tube.with_fins(
        sizes["root_diameter_m"],
        sizes["inner_diameter_m"],
        sizes["fin_height_m"],
        pitch,
        sizes["fin_tip_thickness_m"],
        sizes["fin_base_thickness_m"],
        sizes["fin_corner_radius_m"],
    )
    groove = Groove(tube)
    scale = min(_MAX_DETAIL_WIDTH / (_FINS_PER_DETAIL * pitch), _MAX_DETAIL_FIN_HEIGHT / sizes["fin_height_m"])
    wall_bottom = -_DETAIL_WALL_THICKNESS / scale
    liquid = _half_groove_liquid(tube, groove, meniscus_radius)
    metal = np.vstack([_half_fin_outline(tube, groove), [pitch / 2, wall_bottom], [0, wall_bottom]])
    for polygon, colour in ((liquid, _CONDENSATE_COLOUR), (metal, METAL_COLOUR)):
        for fin in range(_FINS_PER_DETAIL):
            fin_middle = (fin + 0.5) * pitch
            for mirror in (-1, 1):
                x = _DETAIL_LEFT + scale * (fin_middle + mirror * polygon[:, 0])
                ax.fill(x, root_y + scale * polygon[:, 1], color=colour, linewidth=0.3)


def _half_fin_outline(tube: Tube, groove: Groove) -> Array:
    """Return the points (x, y) [m] from the middle of a fin's tip to the middle of the root beside it.

    x is measured from the middle of the fin, and y from the root.
    """
    corner_radius = float(tube.corner_radius)
    height = float(tube.fin_height)
    flat_half_width = float(tube.tip_thickness) / 2 - corner_radius * float(groove.level_per_radius)
    angles = np.linspace(0, float(groove.flank_angle), _CORNER_POINTS)
    corner = np.column_stack(
        [flat_half_width + corner_radius * np.sin(angles), height - corner_radius * (1 - np.cos(angles))]
    )
    return np.vstack([[0, height], corner, [float(tube.base_thickness) / 2, 0], [float(tube.fin_pitch) / 2, 0]])


def _half_groove_liquid(tube: Tube, groove: Groove, radius: float) -> Array:
    """Return the polygon (x, y) [m] of the liquid at rest in half a groove, under a meniscus of this radius [m]."""
    groove_middle = float(tube.fin_pitch) / 2
    if radius < groove.flooding_radius:  # The meniscus is a wedge that touches the fin's flank.
        distance_up_flank = float(groove.static_level(np.array(radius)))
        contact_angle = float(groove.flank_angle)
        contact_x = float(tube.base_thickness) / 2 - distance_up_flank * float(groove.sin)
        contact_y = distance_up_flank * float(groove.cos)
    else:  # The groove is flooded, and the meniscus hangs from the corner of the tip.
        corner_radius = float(tube.corner_radius)
        contact_angle = float(groove.hanging_meniscus(np.array(radius))[0])
        contact_x = groove_middle - float(groove.corner_to_midline) + corner_radius * np.sin(contact_angle)
        contact_y = float(tube.fin_height) - corner_radius * (1 - np.cos(contact_angle))
    slopes = np.linspace(contact_angle, 0, _MENISCUS_POINTS)
    x = np.minimum(contact_x + radius * (np.sin(contact_angle) - np.sin(slopes)), groove_middle)
    y = contact_y + radius * (np.cos(contact_angle) - np.cos(slopes))
    return np.vstack([np.column_stack([x, y]), [x[-1], 0], [contact_x, 0]])


def _draw_ring(
    ax: Axes, outer_radius: float, inner_radius: float, colour: str, degrees: tuple[float, float] = (0, 360)
) -> None:
    from matplotlib.patches import Wedge

    ax.add_patch(
        Wedge((0, 0), outer_radius, *degrees, width=outer_radius - inner_radius, facecolor=colour, linewidth=0)
    )


def _finish_panel(ax: Axes, title: str, caption: str) -> None:
    """Give a panel its title and caption, true proportions, and no axes."""
    ax.set(title=title, aspect="equal", xticks=[], yticks=[], frame_on=False)
    ax.set_xlabel(caption, fontsize=8)
    ax.autoscale_view()
