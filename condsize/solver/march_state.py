"""The names and the scales of the quantities that the march iterates on.

The march's *state* is one array of (row, point). Each quantity has a name and a block of rows in it, or no rows in a
case where it does not feed back. The equipment may add quantities of its own.

The iteration judges convergence by the largest change in any row, and extrapolates by least squares over all the rows
together. So the rows are scaled to make equal changes in them matter about equally. Quantities that must stay positive
are held as logarithms, so that no extrapolation can make them negative.
"""

from __future__ import annotations

import numpy as np

from condsize.arrays import Array
from condsize.equipment.feedback import FeedbackState
from condsize.streams.curve import ZERO

# ln(tube length in m). It is always the first row. Where the length is given, the row holds ln(condensing area in m²)
# instead, so that the iteration goes on until the area has converged.
LOG_LENGTH = "log_length"
# The pressure lost by each edge, as a fraction of the inlet's pressure.
PRESSURE_LOSS = "pressure_loss"
# The edge coordinates, between 0 and 1, at which one shell in series ends and the next begins.
SHELL_BOUNDARIES = "shell_boundaries"
# The subcooling that a subcooler achieves, as a scaled temperature.
SUBCOOLING = "subcooling"
# 1/U at each node, as a scaled logarithm. In crossflow the temperature differences depend on it.
OVERALL_RESISTANCE = "overall_resistance"
# The resistance from the condensate's surface to the coolant at each node, as a scaled logarithm.
INTERFACE_RESISTANCE = "interface_resistance"
# The vapour's superheat after each node beyond that of equilibrium, as a scaled temperature.
EXTRA_SUPERHEAT = "extra_superheat"
# The remaining fields of an OutletDeparture: as it is, as a scaled temperature, and as a scaled logarithm.
LOG_APPROACH_FACTOR = "log_approach_factor"
CONDENSATE_EXCESS_TEMPERATURE = "condensate_excess_temperature"
FILM_COOLING_FRACTION = "film_cooling_fraction"

# A node's resistance, or the film's cooling fraction, moves the area far less than the length does. Its logarithm is
# divided by this [-].
LOG_SCALE = 10
# A temperature difference is divided by this [K], so that 1 K weighs as much as 1 % of the length.
TEMPERATURE_SCALE = 100

_TYPICAL_RESISTANCE = 5e-4  # on the root area [m²K/W]
FIRST_GUESS_AT_RESISTANCE = float(np.log(_TYPICAL_RESISTANCE) / LOG_SCALE)  # as a scaled logarithm


def to_scaled_log(value: Array) -> Array:
    """Return the rows of the state [-] that hold a positive quantity, such as a resistance, as a scaled logarithm."""
    return np.asarray(np.log(value) / LOG_SCALE)


def from_scaled_log(rows: Array) -> Array:
    """Return the positive quantity, in its SI unit, that these rows of the state hold as a scaled logarithm."""
    return np.asarray(np.exp(LOG_SCALE * rows))


def to_scaled_temperature(difference: Array) -> Array:
    """Return the rows of the state [-] that hold this temperature difference [K]."""
    return difference / TEMPERATURE_SCALE


def temperature_in(state: FeedbackState, name: str) -> Array:
    """Return the temperature difference [K] that the state holds under this name, as (row, point).

    It is never negative, and is zero if the state has no such rows.
    """
    if name not in state:
        return ZERO[None]
    return np.asarray(TEMPERATURE_SCALE * np.maximum(state[name], 0))
