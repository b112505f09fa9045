"""Two-phase flow in a tube: friction, momentum, and flooding where the phases flow against each other."""

from __future__ import annotations

import numpy as np

from condsize.arrays import GRAVITY, Array
from condsize.correlations.coolant.friction import darcy_friction
from condsize.correlations.in_tube.flow import TubeFlow
from condsize.properties.film import Film

WALLIS_LIMIT = 0.725  # the Wallis number above which a tube floods [-]


def wallis_number(film: Film, diameter: Array, vapour_flow: Array, liquid_flow: Array) -> Array:
    r"""Return Wallis's measure of how near rising vapour is to holding up the falling condensate [-].

    .. math::
        C = \sqrt{j_v^*} + \sqrt{j_l^*}, \qquad j_i^* = \frac{4 \dot m_i}{\pi D^2 \sqrt{g D \rho_i (\rho_l - \rho_v)}}

    where

    - :math:`C` is the Wallis number [-];
    - :math:`j_v^*, j_l^*` are the dimensionless superficial velocities of the vapour and the liquid [-];
    - :math:`\dot m_i` is the flow of that phase in one tube [kg/s];
    - :math:`D` is the bore [m];
    - :math:`g` is the acceleration of gravity [m/s²];
    - :math:`\rho_l, \rho_v` are the densities of the liquid and the vapour [kg/m³].

    Parameters
    ----------
    film : Film
        The densities of both phases [kg/m³].
    diameter : Array
        The bore [m].
    vapour_flow, liquid_flow : Array
        The flows of vapour upwards and of condensate downwards in one tube [kg/s].

    Returns
    -------
    Array
        The Wallis number [-]. The tube floods above ``WALLIS_LIMIT``, which is 0.725.

    Notes
    -----
    The criterion is for a vertical tube. We have no numerical range from the source.

    Examples
    --------
    As an illustration, 2 g/s of steam that all condenses in a bore of 19 mm would flood it:

    >>> from condsize.correlations.in_tube.check_cases import STEAM_FLOW
    >>> round(float(wallis_number(STEAM_FLOW.film, 0.019, 0.002, 0.002)), 3)
    0.911

    References
    ----------
    - Wallis's criterion for flooding in counter-current flow.
    """
    scale = np.pi / 4 * diameter**2 * np.sqrt(GRAVITY * diameter * (film.density - film.vapour_density))
    j_vapour = vapour_flow / (scale * np.sqrt(film.vapour_density))
    j_liquid = liquid_flow / (scale * np.sqrt(film.density))
    return np.asarray(np.sqrt(j_vapour) + np.sqrt(j_liquid))


def friction_gradient(flow: TubeFlow) -> Array:
    r"""Return the frictional pressure gradient of two-phase flow in a tube, by Müller-Steinhagen and Heck [Pa/m].

    .. math::
        -\frac{dp}{dz} = [A_l + 2 (A_v - A_l) x] (1 - x)^{1/3} + A_v x^3, \qquad
        A_i = f\left(\frac{G D}{\mu_i}\right) \frac{G^2}{2 \rho_i D}

    where

    - :math:`dp/dz` is the pressure gradient [Pa/m];
    - :math:`A_l, A_v` are the gradients if the whole flow were liquid, and if it were vapour [Pa/m];
    - :math:`x` is the quality [-];
    - :math:`f` is the Darcy friction factor of a smooth tube, by ``darcy_friction`` [-];
    - :math:`G` is the mass flux of both phases together [kg/m²s];
    - :math:`D` is the bore [m];
    - :math:`\mu_l, \mu_v` are the viscosities of the liquid and the vapour [Pa s];
    - :math:`\rho_l, \rho_v` are the densities of the liquid and the vapour [kg/m³].

    Parameters
    ----------
    flow : TubeFlow
        The flow in one tube, and the properties of its phases.

    Returns
    -------
    Array
        The pressure lost to friction per length of tube, as a positive number [Pa/m].

    Notes
    -----
    The equation spans qualities from 0 to 1, and no range is checked. Churchill's friction factor is our choice, so
    that there is no jump between laminar and turbulent flow.

    Examples
    --------
    For this flow of pentane ``fluids.Muller_Steinhagen_Heck``, which takes Colebrook's friction factor, gives 10 285
    Pa/m:

    >>> from condsize.correlations.in_tube.check_cases import PENTANE_FLOW
    >>> round(float(friction_gradient(PENTANE_FLOW)))
    10279

    References
    ----------
    - Müller-Steinhagen and Heck (1986), Chem. Eng. Process. 20, 297-308.
    """

    def single_phase_gradient(density: Array, viscosity: Array) -> Array:
        friction = darcy_friction(flow.mass_flux * flow.diameter / viscosity, np.zeros(()))
        return np.asarray(friction * flow.mass_flux**2 / (2 * density * flow.diameter))

    all_liquid = single_phase_gradient(flow.film.density, flow.film.viscosity)
    all_vapour = single_phase_gradient(flow.film.vapour_density, flow.vapour_viscosity)
    x = flow.quality
    return np.asarray((all_liquid + 2 * (all_vapour - all_liquid) * x) * np.cbrt(1 - x) + all_vapour * x**3)


def momentum_flux(film: Film, mass_flux: Array, quality: Array) -> Array:
    r"""Return the momentum flux of a separated two-phase flow, with Zivi's slip ratio [Pa].

    .. math::
        M = G^2 \left[\frac{x}{\rho_v} + \frac{S (1 - x)}{\rho_l}\right] \left(x + \frac{1 - x}{S}\right), \qquad
        S = \left(\frac{\rho_l}{\rho_v}\right)^{1/3}

    where

    - :math:`M` is the momentum flux [Pa];
    - :math:`G` is the mass flux of both phases together [kg/m²s];
    - :math:`x` is the quality [-];
    - :math:`\rho_l, \rho_v` are the densities of the liquid and the vapour [kg/m³];
    - :math:`S` is the vapour's velocity over the liquid's [-].

    Parameters
    ----------
    film : Film
        The densities of both phases [kg/m³].
    mass_flux : Array
        The mass flux of both phases together [kg/m²s].
    quality : Array
        The vapour's fraction of the flow [-].

    Returns
    -------
    Array
        The momentum flux [Pa]. Its fall along a tube is the pressure that the slowing flow regains.

    Notes
    -----
    Zivi's slip ratio is a theoretical result, and no range is checked.

    Examples
    --------
    With Zivi's void fraction, ``fluids.two_phase_dP_acceleration`` gives 23 802 Pa regained as this pentane condenses
    from a quality of 0.9 to 0.4:

    >>> from condsize.correlations.in_tube.check_cases import PENTANE_FLOW
    >>> inlet, outlet = momentum_flux(PENTANE_FLOW.film, 500.0, np.array([0.9, 0.4]))
    >>> round(float(inlet - outlet))
    23802

    References
    ----------
    - Zivi (1964), J. Heat Transfer 86, 247-251.
    """
    slip_ratio = np.cbrt(film.density / film.vapour_density)
    vapour_velocity_per_flux = quality / film.vapour_density + slip_ratio * (1 - quality) / film.density
    return np.asarray(mass_flux**2 * vapour_velocity_per_flux * (quality + (1 - quality) / slip_ratio))
