"""The exact number of tubes that a shell holds, counted row by row."""

from __future__ import annotations

import numpy as np

from condsize.arrays import Array, Real
from condsize.geometry.bundle import outer_tube_limit
from condsize.geometry.lattice import (
    PassPartition,
    lay_out_rows,
    plate_underside_height,
    vertical_lane_half_width,
    window_edge_height,
)

_MAX_ROWS_AT_ONCE = 200_000  # in all the bundles that are counted together, which bounds the memory
_MAX_ROWS_PER_PITCH_OF_RADIUS = 3  # in any of the patterns


def count_tubes(
    shell_diameter: Real,
    tube_diameter: Real,
    pitch: Real,
    layout: str,
    passes: Real,
    head: str = "fixed",
    nozzle: Real | None = None,
    window: Real | None = None,
    detuned: bool = False,
) -> Array:
    """Return the number of tubes that fill a shell.

    A tube is counted if it lies on the pattern, within the outer tube limit, and clear of the pass lanes, of the
    impingement plate and of any empty windows. The lanes follow Phadke. No room is left for tie rods, sealing strips
    or vapour lanes.

    Parameters
    ----------
    shell_diameter : Array or float
        The shell's bore [m].
    tube_diameter : Array or float
        The tube's outside diameter, over any fins [m].
    pitch : Array or float
        The distance between the centres of neighbouring tubes [m].
    layout : str
        The pattern: "triangular", "square" or "rotated-square".
    passes : Array or float
        The number of tube passes.
    head : str, optional
        The rear head, which sets the clearance at the shell. Each leg of a U-tube counts as a tube.
    nozzle : Array or float, optional
        The bore of an inlet nozzle [m], under which an impingement plate needs room.
    window : Array or float, optional
        The cut of baffles that have no tubes in their windows [-].
    detuned : bool, optional
        Whether a vertical lane is left for a detuning plate.

    Returns
    -------
    Array
        The counts, in the shape to which the arguments broadcast. A count is 0 where there is no such unit, because a
        pass would be empty or U-tubes have an odd number of passes.

    Examples
    --------
    >>> count_tubes(0.7874, 0.01905, 0.0238, "triangular", np.array([1, 2, 4]), nozzle=0.254).tolist()
    [863, 831, 784]
    """
    has_u_tubes = head == "u-tube"
    window_edge = window_edge_height(shell_diameter, window)
    plate_underside = plate_underside_height(shell_diameter, 0.0 if nozzle is None else nozzle)

    # The limits on the tubes' centres, in pitches.
    limits = np.broadcast_arrays(
        (outer_tube_limit(shell_diameter, head) - tube_diameter) / (2 * pitch),
        (np.minimum(plate_underside, window_edge) - tube_diameter / 2) / pitch,
        (window_edge - tube_diameter / 2) / pitch,
        vertical_lane_half_width(layout, has_u_tubes, tube_diameter, pitch),
        passes,
    )
    radius, top, bottom, lane_half_width, passes = (np.ravel(values) for values in limits)

    is_possible = np.isfinite(radius + top) & (passes >= 1)
    if has_u_tubes:
        is_possible &= passes % 2 != 1

    counts = np.zeros(radius.size, int)
    for pass_count in np.unique(passes[is_possible]):
        partition = PassPartition.for_passes(int(pass_count), layout, has_u_tubes, detuned)
        for group in _in_groups(np.flatnonzero(is_possible & (passes == pass_count)), radius):
            rows = lay_out_rows(radius[group], top[group], bottom[group], lane_half_width[group], partition, layout)
            counts[group] = rows.tube_count.sum((0, 2))
    return counts.reshape(limits[0].shape)


def _in_groups(bundles: Array, radius: Array) -> list[Array]:
    """Return these indices of bundles in groups that are small enough to be laid out at once."""
    max_rows = _MAX_ROWS_PER_PITCH_OF_RADIUS * max(radius[bundles].max(), 1)
    group_size = max(int(_MAX_ROWS_AT_ONCE / max_rows), 1)
    return np.split(bundles, range(group_size, bundles.size, group_size))
