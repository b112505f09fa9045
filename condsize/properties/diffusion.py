"""This module has the correlations for transport in a mixture of gases: Fuller's diffusivity and Wilke's viscosity."""

from __future__ import annotations

import numpy as np

from condsize.arrays import Array, Real

GAS_CONSTANT = 8.314462618  # the molar gas constant [J/mol K]
SELF_DIFFUSION_SCHMIDT = 0.74  # the Schmidt number of a gas that diffuses in itself, by kinetic theory (recalled) [-]

_FULLER_CONSTANT = 1e-7  # gives m²/s from a temperature in K, a pressure in atm and molar masses in g/mol
_ATMOSPHERE = 101325  # [Pa]
_KG_PER_GRAM = 1e-3
_CM3_PER_M3 = 1e6


def fuller_diffusivity(temperature: Array, molar_masses: tuple[Real, Real], volumes: tuple[Real, Real]) -> Array:
    r"""Return the diffusivity of a pair of gases multiplied by their molar density [mol/m s], by Fuller's method.

    .. math::
        D = \frac{10^{-7} \, T^{1.75} \sqrt{1/M_1 + 1/M_2}}{(p/p_0) \left(v_1^{1/3} + v_2^{1/3}\right)^2}, \qquad
        c = \frac{p}{R T}

    where

    - :math:`D` is the binary diffusivity [m²/s];
    - :math:`c` is the molar density of the mixture, as an ideal gas [mol/m³];
    - :math:`T` is the temperature [K];
    - :math:`p` is the pressure, and :math:`p_0` is one atmosphere [Pa];
    - :math:`M_1, M_2` are the molar masses, which the equation takes in g/mol;
    - :math:`v_1, v_2` are Fuller's diffusion volumes [-];
    - :math:`R` is the gas constant [J/mol K].

    The pressure cancels in the product :math:`c D`, which is what mass transfer needs.

    Parameters
    ----------
    temperature : Array
        The temperature of the mixture [K].
    molar_masses : tuple of two Array or float
        The molar masses of the two gases [kg/mol].
    volumes : tuple of two Array or float
        Their diffusion volumes, in the same order [-].

    Returns
    -------
    Array
        The product :math:`c D` [mol/m s].

    Notes
    -----
    The range is gases at a pressure low enough for them to be nearly ideal. No correction is made for a dense gas, and
    the result does not depend on the composition.

    Examples
    --------
    Steam in air at 25 °C and 1 atm, where the molar density is 40.87 mol/m³, has this diffusivity in m²/s:

    >>> product = fuller_diffusivity(np.array(298.15), molar_masses=(0.018015, 0.02897), volumes=(13.1, 19.7))
    >>> print(f"{product / 40.87:.2e}")
    2.51e-05

    References
    ----------
    - Fuller, Schettler and Giddings (1966), read second-hand.
    - Fuller, Ensley and Giddings (1969), read second-hand, for the diffusion volumes.
    """
    mass_term = np.sqrt(_KG_PER_GRAM / molar_masses[0] + _KG_PER_GRAM / molar_masses[1])
    volume_term = (np.cbrt(volumes[0]) + np.cbrt(volumes[1])) ** 2
    return np.asarray(_FULLER_CONSTANT * _ATMOSPHERE / GAS_CONSTANT * mass_term / volume_term * temperature**0.75)


def wilke_term(viscosity_ratio: Array, mass_ratio: Real) -> Array:
    r"""Return Wilke's interaction parameter of one gas with another [-].

    .. math::
        \phi_{12} = \frac{\left[1 + (\mu_1/\mu_2)^{1/2} (M_1/M_2)^{-1/4}\right]^2}{\sqrt{8 \, (1 + M_1/M_2)}}

    where

    - :math:`\mu_1, \mu_2` are the viscosities of the pure gases [Pa s];
    - :math:`M_1, M_2` are their molar masses [kg/mol].

    Parameters
    ----------
    viscosity_ratio : Array
        The first gas's viscosity over the second's [-].
    mass_ratio : Array or float
        The first gas's molar mass over the second's [-].

    Returns
    -------
    Array
        The parameter :math:`\phi_{12}` [-]. ``wilke_weights`` shows how it is used.

    Notes
    -----
    The range is gases at low pressure, since the rule comes from the kinetic theory of dilute gases.

    Examples
    --------
    The parameter of a gas with itself is 1:

    >>> float(wilke_term(np.array(1.0), 1.0))
    1.0

    References
    ----------
    - Wilke (1950), read second-hand.
    """
    return np.asarray((1 + np.sqrt(viscosity_ratio) * mass_ratio**-0.25) ** 2 / np.sqrt(8 * (1 + mass_ratio)))


def wilke_weights(
    mole_fraction: Array, viscosities: tuple[Array, Array], molar_masses: tuple[Real, Real]
) -> tuple[Array, Array]:
    r"""Return the weights [-] by which the viscosities of two gases add up to that of their mixture, by Wilke's rule.

    .. math::
        \mu = w_1 \mu_1 + w_2 \mu_2, \qquad
        w_1 = \frac{y_1}{y_1 + y_2 \phi_{12}}, \qquad
        w_2 = \frac{y_2}{y_2 + y_1 \phi_{21}}, \qquad
        \phi_{21} = \phi_{12} \frac{M_1}{M_2} \frac{\mu_2}{\mu_1}

    where

    - :math:`\mu` is the mixture's viscosity, and :math:`\mu_1, \mu_2` are those of the pure gases [Pa s];
    - :math:`y_1, y_2` are the mole fractions [-];
    - :math:`M_1, M_2` are the molar masses [kg/mol];
    - :math:`\phi_{12}` is the interaction parameter that ``wilke_term`` gives [-].

    Parameters
    ----------
    mole_fraction : Array
        The first gas's fraction of the mixture, by mole [-].
    viscosities : tuple of two Array
        The viscosities of the pure gases at the mixture's temperature [Pa s].
    molar_masses : tuple of two Array or float
        Their molar masses [kg/mol].

    Returns
    -------
    tuple of two Array
        The weights :math:`w_1` and :math:`w_2` [-]. They need not add up to 1.

    Notes
    -----
    The range is gases at low pressure, in any proportion. Mason and Saxena use the same weights for the thermal
    conductivity.

    Examples
    --------
    For 5 %mol of sulphur dioxide in dimethyl ether, ``chemicals.Wilke`` gives 9.7016e-06 Pa s:

    >>> viscosities = (np.array(1.34e-5), np.array(9.5029e-6))
    >>> first, second = wilke_weights(np.array(0.05), viscosities, molar_masses=(0.06406, 0.04607))
    >>> print(f"{first * viscosities[0] + second * viscosities[1]:.4e}")
    9.7016e-06

    References
    ----------
    - Wilke (1950), read second-hand.
    - Mason and Saxena (1958).
    """
    viscosity_ratio = viscosities[0] / viscosities[1]
    mass_ratio = molar_masses[0] / molar_masses[1]
    phi_12 = wilke_term(viscosity_ratio, mass_ratio)
    phi_21 = phi_12 * mass_ratio / viscosity_ratio
    y_1, y_2 = mole_fraction, 1 - mole_fraction
    return y_1 / (y_1 + y_2 * phi_12), y_2 / (y_2 + y_1 * phi_21)


def volume_by_liquid(molar_mass: Real, liquid_density: Real) -> Real:
    r"""Return an estimate of Fuller's diffusion volume [-] for a substance whose atoms are not known, from its liquid.

    .. math::
        v = 10^6 \, M / \rho_l

    This is the liquid's molar volume in cm³/mol, which Gilliland's correlation has where Fuller's has :math:`v`.

    Parameters
    ----------
    molar_mass : Array or float
        The molar mass :math:`M` [kg/mol].
    liquid_density : Array or float
        The liquid's density :math:`\rho_l` [kg/m³].

    Returns
    -------
    Array or float
        The diffusion volume :math:`v`, for ``fuller_diffusivity`` [-].

    Notes
    -----
    The substitution is ours, and is only a rough estimate for an ordinary liquid.

    Examples
    --------
    The sum over the atoms of n-hexane is 128. Its liquid gives:

    >>> round(volume_by_liquid(molar_mass=0.08618, liquid_density=655.0))
    132
    """
    return _CM3_PER_M3 * molar_mass / liquid_density


def volume_by_viscosity(temperature: Array, molar_mass: Real, viscosity: Array) -> Array:
    r"""Return an estimate of Fuller's diffusion volume [-] for a gas whose atoms are not known, from its viscosity.

    It is the volume with which Fuller's method gives the gas the self-diffusion that its viscosity implies:

    .. math::
        v = \left[\frac{\mathrm{Sc} \, M \, (c D)_1}{\mu}\right]^{3/2}

    where

    - :math:`\mathrm{Sc} = 0.74` is the Schmidt number of a gas in itself [-];
    - :math:`M` is the molar mass [kg/mol];
    - :math:`(c D)_1` is what ``fuller_diffusivity`` gives for the gas in itself if its volume is 1 [mol/m s];
    - :math:`\mu` is the viscosity [Pa s].

    Parameters
    ----------
    temperature : Array
        The temperature at which the viscosity is known [K].
    molar_mass : Array or float
        The gas's molar mass [kg/mol].
    viscosity : Array
        The gas's viscosity [Pa s].

    Returns
    -------
    Array
        The diffusion volume :math:`v`, for ``fuller_diffusivity`` [-].

    Notes
    -----
    The estimate is ours. Its range is a gas at low pressure, for which kinetic theory gives that Schmidt number
    (recalled).

    Examples
    --------
    Fuller's own volume for nitrogen is 18.5. Its viscosity gives:

    >>> round(float(volume_by_viscosity(np.array(298.15), molar_mass=0.028, viscosity=np.array(17.8e-6))))
    18
    """
    mass_diffusivity_at_unit_volume = molar_mass * fuller_diffusivity(temperature, (molar_mass, molar_mass), (1.0, 1.0))
    return np.asarray((mass_diffusivity_at_unit_volume * SELF_DIFFUSION_SCHMIDT / viscosity) ** 1.5)
