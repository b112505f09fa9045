"""Single-phase flow in a shell: Kern's method for flow across the bundle, and free convection in a pool."""

from __future__ import annotations

import numpy as np

from condsize.arrays import Array, Real
from condsize.geometry.bundle import Bundle

_MIN_REYNOLDS = 1e-6  # keeps the friction factor finite where nothing flows


def kern_nusselt(reynolds: Array, prandtl: Array) -> Array:
    r"""Return the Nusselt number of one phase that crosses a baffled bundle, by Kern [-].

    .. math::
        \frac{h D_e}{k} = 0.36 \, \mathit{Re}^{0.55} \mathit{Pr}^{1/3}

    where

    - :math:`h` is the coefficient on the tubes' outside area [W/m²K];
    - :math:`D_e` is Kern's equivalent diameter of the bundle [m];
    - :math:`k` is the fluid's conductivity [W/mK];
    - :math:`\mathit{Re}` is the Reynolds number on :math:`D_e` and the mass flux between the tubes of the centre row
      [-];
    - :math:`\mathit{Pr}` is the Prandtl number [-].

    Parameters
    ----------
    reynolds : Array
        The Reynolds number on the equivalent diameter [-].
    prandtl : Array
        The Prandtl number [-].

    Returns
    -------
    Array
        The Nusselt number on the equivalent diameter [-], for a coefficient on the outside area.

    Notes
    -----
    The range is Re 2000 to 1 000 000. Kern's correction for the viscosity at the wall is not included.

    Examples
    --------
    As an illustration, water at Re 20 000:

    >>> round(float(kern_nusselt(2e4, 5.0)), 1)
    142.8

    References
    ----------
    - Kern (1950), Process Heat Transfer.
    """
    return np.asarray(0.36 * reynolds**0.55 * np.cbrt(prandtl))


def kern_friction(reynolds: Array) -> Array:
    r"""Return the friction factor of Kern's method for a baffled bundle [-].

    .. math::
        f = e^{0.576} \, \mathit{Re}^{-0.19}

    where

    - :math:`f` is the friction factor that ``kern_pressure_drop`` uses [-];
    - :math:`\mathit{Re}` is the Reynolds number on the equivalent diameter and the mass flux between the tubes of the
      centre row [-].

    Parameters
    ----------
    reynolds : Array
        The Reynolds number on the equivalent diameter [-].

    Returns
    -------
    Array
        The friction factor [-].

    Notes
    -----
    The range is Re 400 to 1 000 000. The equation is a power law fitted to Kern's chart.

    Examples
    --------
    The digitised chart in ``ht`` gives 0.259 at Re 20 000. The power law follows the chart's wave within 15 %:

    >>> round(float(kern_friction(2e4)), 3)
    0.271

    References
    ----------
    - Kern (1950), Process Heat Transfer.
    - Kakaç and Liu's fit to Kern's friction chart. Recalled.
    """
    return np.asarray(np.exp(0.576) * reynolds**-0.19)


def kern_pressure_drop(bundle: Bundle, mass_flux: Array, crossings: Real, density: Array, viscosity: Array) -> Array:
    r"""Return the pressure drop of one phase across a baffled bundle, by Kern [Pa].

    .. math::
        \Delta p = f\left(\frac{G D_e}{\mu}\right) \frac{n D_s}{D_e} \frac{G^2}{2 \rho}

    where

    - :math:`\Delta p` is the pressure drop [Pa];
    - :math:`f` is the friction factor, by ``kern_friction`` [-];
    - :math:`G` is the mass flux between the tubes of the centre row [kg/m²s];
    - :math:`D_e, D_s` are the bundle's equivalent diameter and the shell's bore [m];
    - :math:`n` is the number of times that the flow crosses the bundle [-];
    - :math:`\rho` is the density [kg/m³];
    - :math:`\mu` is the viscosity [Pa s].

    Parameters
    ----------
    bundle : Bundle
        The bundle and its shell.
    mass_flux : Array
        The mass flux between the tubes of the centre row [kg/m²s].
    crossings : Real
        The number of times that the flow crosses the bundle [-].
    density : Array
        The fluid's density [kg/m³].
    viscosity : Array
        The fluid's viscosity [Pa s].

    Returns
    -------
    Array
        The pressure drop, without the nozzles [Pa].

    Notes
    -----
    The range is that of ``kern_friction``. Kern's correction for the viscosity at the wall is not included.

    Examples
    --------
    As an illustration, water that crosses a shell of 0.59 m twelve times:

    >>> tubes, passes = np.array([300.0]), np.array([2.0])
    >>> bundle = Bundle(tubes, passes, 0.01905, 0.0254, "square", given_shell_diameter=np.array([0.59]))
    >>> kern_pressure_drop(bundle, 500.0, crossings=12, density=995.0, viscosity=8e-4).round().tolist()
    [10570.0]

    References
    ----------
    - Kern (1950), Process Heat Transfer.
    """
    reynolds = np.maximum(mass_flux * bundle.equivalent_diameter / viscosity, _MIN_REYNOLDS)
    velocity_heads = kern_friction(reynolds) * bundle.shell_diameter * crossings / bundle.equivalent_diameter
    return np.asarray(velocity_heads * mass_flux**2 / (2 * density))


def churchill_chu(rayleigh: Array, prandtl: Array) -> Array:
    r"""Return the Nusselt number of free convection round a horizontal cylinder, by Churchill and Chu [-].

    .. math::
        \mathit{Nu} = \left\{0.6
        + \frac{0.387 \, \mathit{Ra}^{1/6}}{\left[1 + (0.559/\mathit{Pr})^{9/16}\right]^{8/27}}\right\}^2

    where

    - :math:`\mathit{Nu}, \mathit{Ra}` are the Nusselt and Rayleigh numbers on the cylinder's diameter [-];
    - :math:`\mathit{Pr}` is the Prandtl number [-].

    Parameters
    ----------
    rayleigh : Array
        The Rayleigh number on the cylinder's diameter [-].
    prandtl : Array
        The Prandtl number [-].

    Returns
    -------
    Array
        The mean Nusselt number [-], for a coefficient on the cylinder's outside area.

    Notes
    -----
    The range is Rayleigh numbers up to 10¹².

    Examples
    --------
    ``ht.Nu_horizontal_cylinder_Churchill_Chu`` gives 139.13 at a Grashof number of 2.63e9:

    >>> round(float(churchill_chu(2.63e9 * 0.69, 0.69)), 2)
    139.13

    References
    ----------
    - Churchill and Chu (1975), Int. J. Heat Mass Transfer 18, 1049-1053.
    """
    prandtl_function = (1 + (0.559 / prandtl) ** (9 / 16)) ** (8 / 27)
    return np.asarray((0.6 + 0.387 * rayleigh ** (1 / 6) / prandtl_function) ** 2)
