"""Corrections for the vapour phase of a mixture, which resists the flow of sensible heat and of mass to the film."""

from __future__ import annotations

import numpy as np

from condsize.arrays import Array

# Bounds on Ackermann's argument, between which neither 0/0 nor an overflow can arise.
_MIN_RATE_FACTOR = 1e-300
_MAX_RATE_FACTOR = 700


def bell_ghaly(quality: Array, heat_capacity: Array, slope: Array) -> Array:
    r"""Return the vapour's sensible heat as a fraction of all the heat that a condensing mixture releases [-].

    .. math::
        Z = x \, c_{p,v} \frac{dT}{dH}, \qquad \frac{1}{h_\mathrm{eff}} = \frac{1}{h_l} + \frac{Z}{h_v}

    where

    - :math:`Z` is the fraction that is returned [-];
    - :math:`x` is the quality [-];
    - :math:`c_{p,v}` is the vapour's heat capacity [J/kgK];
    - :math:`dT/dH` is the slope of the condensing curve [K kg/J];
    - :math:`h_\mathrm{eff}, h_l, h_v` are the coefficients of the whole, the condensate film and the vapour phase,
      all on one area [W/m²K].

    Parameters
    ----------
    quality : Array
        The vapour's fraction of the mass flow [-].
    heat_capacity : Array
        The vapour's heat capacity [J/kgK].
    slope : Array
        The change of temperature with the mixture's specific enthalpy [K kg/J].

    Returns
    -------
    Array
        The fraction Z [-].

    Notes
    -----
    The method takes the two phases to be in equilibrium at each place. We have no numerical range from the sources.

    Examples
    --------
    As an illustration, a blend that glides by 5 K while it releases 160 kJ/kg, half condensed:

    >>> round(float(bell_ghaly(0.5, 1200.0, 5 / 160e3)), 5)
    0.01875

    References
    ----------
    - Silver (1947). Second-hand.
    - Bell and Ghaly (1973). Second-hand.
    """
    return np.asarray(quality * heat_capacity * slope)


def ackermann(phi: Array) -> Array:
    r"""Return the factor by which condensation lowers the sensible heat that a gas's bulk loses to a surface [-].

    .. math::
        \frac{q}{h_g (T_g - T_i)} = \frac{\phi}{e^\phi - 1}, \qquad \phi = \frac{N c}{h_g}

    where

    - :math:`q` is the heat flux that cools the bulk [W/m²];
    - :math:`h_g` is the gas's coefficient without mass transfer, on the same area [W/m²K];
    - :math:`T_g, T_i` are the temperatures of the bulk and the surface [K];
    - :math:`N` is the molar flux that condenses [mol/m²s];
    - :math:`c` is the molar heat capacity of what condenses [J/mol K].

    Parameters
    ----------
    phi : Array
        The rate factor φ [-].

    Returns
    -------
    Array
        The factor [-]. It is 1 without condensation, and falls towards 0 as φ grows.

    Notes
    -----
    This is a result of film theory, with no empirical range. We treat a negative φ (evaporation) as zero.

    Examples
    --------
    The analytic values are 1 without condensation and 1/(e - 1) = 0.582 at φ = 1:

    >>> ackermann(np.array([0.0, 1.0])).round(3).tolist()
    [1.0, 0.582]

    References
    ----------
    - Ackermann (1937). Second-hand.
    """
    phi = np.clip(phi, _MIN_RATE_FACTOR, _MAX_RATE_FACTOR)
    return np.asarray(phi / np.expm1(phi))
