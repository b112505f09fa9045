"""The areas of a low fin and the conduction along it, which the models of finned tubes share."""

from __future__ import annotations

import numpy as np

from condsize.arrays import Array, Real
from condsize.geometry.tube import Tube

# Bounds on the fin parameter, between which neither 0/0 nor an underflow can arise.
_MIN_FIN_PARAMETER = 1e-9
_MAX_FIN_PARAMETER = 300


def mean_fin_length(tube: Tube) -> Array:
    """Return the mean height down which the film on a flank falls, which is its area over its diameter [m]."""
    d_o = tube.tip_diameter
    return np.asarray(np.pi * (d_o**2 - tube.root_diameter**2) / (4 * d_o))


def area_ratios(tube: Tube) -> tuple[Array, Array, Array]:
    r"""Return the areas of the bare root, the flanks and the tips, each over the root area [-].

    .. math::
        a_r = \frac{s}{p}, \qquad a_f = \frac{d_o^2 - d_r^2}{2 d_r p}, \qquad a_t = \frac{d_o t}{d_r p}

    where

    - :math:`s` is the gap between fins at the root [m];
    - :math:`p` is the fin pitch [m];
    - :math:`d_o` is the diameter over the fins [m];
    - :math:`d_r` is the root diameter [m];
    - :math:`t` is the fin's thickness at its tip [m].

    The flanks' area is projected on the plane of the fin, so their slope adds nothing.
    """
    d_o, d_r, p = tube.tip_diameter, tube.root_diameter, tube.fin_pitch
    root = tube.root_gap / p
    flanks = (d_o**2 - d_r**2) / (2 * d_r * p)
    tips = d_o * tube.tip_thickness / (d_r * p)
    return root, flanks, tips


def fin_temperature_ratios(tube: Tube, flank: Array, tip: Real) -> tuple[Array, Array]:
    r"""Return the film's temperature difference on a fin's flank and at its tip, each over that at the root [-].

    .. math::
        \frac{\Delta T_f}{\Delta T} = \frac{\sinh M + \beta (\cosh M - 1)}{M (\cosh M + \beta \sinh M)}, \qquad
        \frac{\Delta T_t}{\Delta T} = \frac{1}{\cosh M + \beta \sinh M}

        M = \sqrt{C_f R}, \qquad \beta = \frac{C_t R}{M}, \qquad R = \frac{2 e}{k_w t_m}

    where

    - :math:`\Delta T_f, \Delta T_t, \Delta T` are the saturation temperature less the wall's, as a mean over the
      flank, at the tip and at the root [K];
    - :math:`C_f, C_t` are the film's conductances on one flank and on half the tip, per length of the root's
      circumference [W/mK];
    - :math:`R` is the resistance of half the fin to conduction from tip to root, for that length [mK/W];
    - :math:`e` is the fin height [m];
    - :math:`k_w` is the metal's conductivity [W/mK];
    - :math:`t_m` is the fin's mean thickness [m].

    Parameters
    ----------
    tube : Tube
        The tube and its fins.
    flank : Array
        The conductance C_f, which is spread along the fin [W/mK].
    tip : Real
        The conductance C_t, which acts at its end [W/mK].

    Returns
    -------
    on_flank, at_tip : Array
        The two ratios [-].

    Notes
    -----
    This is the one-dimensional solution for a straight fin of uniform thickness. It has no empirical range.

    Examples
    --------
    The analytic values for an insulated tip at M = 1 are tanh 1 = 0.762 and 1/cosh 1 = 0.648:

    >>> tube = Tube.with_fins(0.02, 0.017, fin_height=2e-3, fin_pitch=1e-3, tip_thickness=0.2e-3, conductivity=20)
    >>> np.round(fin_temperature_ratios(tube, flank=1.0, tip=0.0), 3).tolist()
    [0.762, 0.648]

    References
    ----------
    - Incropera, Fundamentals of Heat and Mass Transfer, table 3.4.
    """
    resistance = 2 * tube.fin_height / (tube.conductivity * tube.mean_fin_thickness)
    m = np.clip(np.sqrt(flank * resistance), _MIN_FIN_PARAMETER, _MAX_FIN_PARAMETER)
    beta = tip * resistance / m
    # The hyperbolic functions are all multiplied by 2 exp(-m), so that one exponential gives them without overflow.
    decay_less_one = np.expm1(-m)
    decay = 1 + decay_less_one
    sinh = -decay_less_one * (1 + decay)
    cosh = 1 + decay * decay
    denominator = cosh + beta * sinh
    return (sinh + beta * decay_less_one * decay_less_one) / (m * denominator), 2 * decay / denominator


def fin_efficiency(tube: Tube, flank: Array, tip: Real) -> Array:
    r"""Return the heat flow through a low fin over that through a fin at the root's temperature [-].

    .. math::
        \eta = \frac{C_f \, \Delta T_f + C_t \, \Delta T_t}{(C_f + C_t) \, \Delta T}

    where

    - :math:`\eta` is the fin efficiency [-];
    - :math:`C_f, C_t` are the film's conductances on one flank and on half the tip, per length of the root's
      circumference [W/mK];
    - :math:`\Delta T_f/\Delta T, \Delta T_t/\Delta T` are the ratios that ``fin_temperature_ratios`` gives [-].

    Parameters
    ----------
    tube : Tube
        The tube and its fins.
    flank : Array
        The conductance C_f, which is spread along the fin [W/mK].
    tip : Real
        The conductance C_t, which acts at its end [W/mK].

    Returns
    -------
    Array
        The fin efficiency [-].

    Notes
    -----
    This is the one-dimensional solution for a straight fin of the mean thickness. It has no empirical range.

    Examples
    --------
    The analytic value for an insulated tip, at a fin parameter of 1, is tanh 1 = 0.762:

    >>> tube = Tube.with_fins(0.02, 0.017, fin_height=2e-3, fin_pitch=1e-3, tip_thickness=0.2e-3, conductivity=20)
    >>> round(float(fin_efficiency(tube, flank=1.0, tip=0.0)), 3)
    0.762

    References
    ----------
    - Incropera, Fundamentals of Heat and Mass Transfer, table 3.4.
    """
    on_flank, at_tip = fin_temperature_ratios(tube, flank, tip)
    return np.asarray((flank * on_flank + tip * at_tip) / (flank + tip))


def uniform_fin_efficiency(tube: Tube, h: Array, tip: bool = True) -> Array:
    """Return the efficiency of a low fin that has the same coefficient all over it [-].

    Parameters
    ----------
    tube : Tube
        The tube and its fins.
    h : Array
        The coefficient on the fin's own area [W/m²K].
    tip : bool, optional
        Whether the tip takes heat too. If not, it is insulated.

    Returns
    -------
    Array
        The fin efficiency, by ``fin_efficiency`` [-].
    """
    _, flank_area, tip_area = area_ratios(tube)
    per_area_ratio = h * tube.fin_pitch / 2  # the conductance of half a fin for an area ratio of 1 [W/mK]
    return fin_efficiency(tube, flank=per_area_ratio * flank_area, tip=per_area_ratio * tip_area if tip else 0.0)
