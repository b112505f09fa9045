"""Areas of a fin and conduction along it, as the finned-tube models share them."""

from __future__ import annotations

import numpy as np

from condsize.arrays import Array, Real
from condsize.geometry.tube import Tube


def mean_fin_length(tube: Tube) -> Array:
    """Beatty and Katz's L_f: a flank's area over its diameter, the mean height down which a film falls."""
    d_o = tube.tip_diameter
    return np.asarray(np.pi * (d_o**2 - tube.root_diameter**2) / (4 * d_o))


def area_ratios(tube: Tube) -> tuple[Array, Array, Array]:
    """Bare root, flanks (projected) and tip, each over the root area π d_r p of one pitch."""
    d_o, d_r, p = tube.tip_diameter, tube.root_diameter, tube.fin_pitch
    return tube.root_gap / p, (d_o**2 - d_r**2) / (2 * d_r * p), d_o * tube.tip_thickness / (d_r * p)


def fin_temperature_ratios(tube: Tube, flank: Array, tip: Real) -> tuple[Array, Array]:
    """Mean ΔT on the flank and ΔT at the tip, over ΔT at the root, for a straight fin of the mean thickness.

    `flank` is spread along the fin and `tip` acts at its end. Both are conductances of half a fin, in
    W/K per metre of root circumference.
    """
    resistance = 2 * tube.fin_height / (tube.conductivity * tube.mean_fin_thickness)
    m = np.clip(np.sqrt(flank * resistance), 1e-9, 300)
    fall = np.expm1(-m)
    decay, biot = 1 + fall, tip * resistance / m
    sinh, cosh = -fall * (1 + decay), 1 + decay * decay  # each times 2 exp(-m)
    divisor = cosh + biot * sinh
    return (sinh + biot * fall * fall) / (m * divisor), 2 * decay / divisor


def fin_efficiency(tube: Tube, flank: Array, tip: Real) -> Array:
    """Heat through that fin, over the heat through an isothermal one."""
    at_flank, at_tip = fin_temperature_ratios(tube, flank, tip)
    return np.asarray((flank * at_flank + tip * at_tip) / (flank + tip))


def uniform_fin_efficiency(tube: Tube, h: Array, tip: bool = True) -> Array:
    """The same for one coefficient `h` over the flanks and, unless left out, the tip."""
    _, flanks, top = area_ratios(tube)
    per_half_fin = h * tube.fin_pitch / 2
    return fin_efficiency(tube, per_half_fin * flanks, per_half_fin * top if tip else 0.0)
