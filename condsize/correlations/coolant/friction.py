"""Pressure drop of the coolant."""

from __future__ import annotations

import numpy as np

from condsize.arrays import Array

# Velocity heads, after Frank as Sinnott gives them (recalled): entry and exit for each pass, and each turn.
ENTRY_LOSS, EXIT_LOSS, RETURN_LOSS = 0.5, 1.0, 1.5
TUBE_NOZZLE_LOSS, SHELL_NOZZLE_LOSS = 1.5, 2.0  # in the inlet and the outlet together (Sinnott, recalled)
DRAWN_TUBE_ROUGHNESS = 1.5e-6  # m, drawn tubing


def darcy_friction(reynolds: Array, relative_roughness: Array) -> Array:
    """Darcy's f through laminar, transitional and turbulent flow (Churchill 1977).

    >>> round(float(darcy_friction(np.array(640.0), np.array(0.0))), 4)
    0.1
    """
    reynolds = np.maximum(reynolds, 1e-6)
    a = (2.457 * np.log((7 / reynolds) ** 0.9 + 0.27 * relative_roughness)) ** 16
    b = (37530 / reynolds) ** 16
    return np.asarray(8 * ((8 / reynolds) ** 12 + (a + b) ** -1.5) ** (1 / 12))


def blasius(reynolds: Array) -> Array:
    """Darcy's f in a smooth tube: the baseline of the inserts' performance factor."""
    return np.asarray(0.3164 * reynolds**-0.25)
