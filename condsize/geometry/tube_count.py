"""The exact number of tubes that a shell holds, counted row by row."""

from __future__ import annotations

import numpy as np

from condsize.arrays import Array, Real
from condsize.geometry.bundle import outer_tube_limit
from condsize.geometry.lattice import Partition, beside_lane, lay_rows, plate_underside_height, window_edge_height

_MOST_CELLS = 200_000  # rows counted at once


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
    """The tubes of a full shell, with room for a plate under an inlet `nozzle` of that bore.

    `window` is the cut of baffles that have no tubes in their windows, and a `detuned` shell has a lane for its plate.
    A U-tube counts as two. The count is 0 where there is no such unit: a pass would be empty, or U-tubes have an odd
    number of passes.

    >>> tube_count(0.7874, 0.01905, 0.0238, "triangular", np.array([1, 2, 4]), nozzle=0.254).tolist()
    [863, 831, 784]
    """
    u_tubes = head == "u-tube"
    radius = (outer_tube_limit(shell_diameter, head) - tube_diameter) / (2 * pitch)
    edge = window_edge_height(shell_diameter, window)
    ceiling = np.minimum(plate_underside_height(shell_diameter, 0.0 if nozzle is None else nozzle), edge)
    top, depth = ((height - tube_diameter / 2) / pitch for height in (ceiling, edge))
    given = np.broadcast_arrays(radius, top, depth, beside_lane(layout, u_tubes, tube_diameter, pitch), passes)
    radius, top, depth, beside, passes = (np.ravel(values) for values in given)
    possible = np.isfinite(radius + top) & (passes >= 1) & ~(u_tubes & (passes % 2 == 1))
    counts = np.zeros(radius.size, int)
    for each in np.unique(passes[possible]):
        partition = Partition.of(int(each), layout, u_tubes, detuned)
        chosen = np.flatnonzero(possible & (passes == each))
        size = max(int(_MOST_CELLS / (3 * max(radius[chosen].max(), 1))), 1)
        for part in np.split(chosen, range(size, chosen.size, size)):
            rows = lay_rows(radius[part], top[part], depth[part], beside[part], partition, layout)
            counts[part] = rows.tubes.sum((0, 2))
    return counts.reshape(given[0].shape)
