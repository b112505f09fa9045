"""Transport in a mixture of gases: Fuller's diffusivity and Wilke's viscosity, both read second-hand."""

from __future__ import annotations

import numpy as np

from condsize.arrays import Array, Real

GAS_CONSTANT = 8.314462618
SELF_SCHMIDT = 0.74  # of a gas in itself, by kinetic theory (recalled)


def fuller_diffusivity(temperature: Array, molar_masses: tuple[Real, Real], volumes: tuple[Real, Real]) -> Array:
    """A pair of gases' diffusivity times their molar density, in mol/m s (Fuller, Schettler and Giddings 1966).

    Molar masses are in kg/mol. Steam in air at 1 atm and 25 °C, which is 40.87 mol/m³, has 2.51e-5 m²/s:

    >>> round(1e5 * float(fuller(np.array(298.15), (0.018015, 0.02897), (13.1, 19.7))) / 40.87, 2)
    2.51
    """
    masses = np.sqrt(1e-3 / molar_masses[0] + 1e-3 / molar_masses[1])
    size = (np.cbrt(volumes[0]) + np.cbrt(volumes[1])) ** 2
    return np.asarray(1e-7 * 101325 / GAS_CONSTANT * masses / size * temperature**0.75)


def wilke_term(viscosity_ratio: Array, mass_ratio: Real) -> Array:
    return np.asarray((1 + np.sqrt(viscosity_ratio) * mass_ratio**-0.25) ** 2 / np.sqrt(8 * (1 + mass_ratio)))


def wilke_weights(
    share: Array, viscosities: tuple[Array, Array], molar_masses: tuple[Real, Real]
) -> tuple[Array, Array]:
    """The weights of two gases' viscosities in their mixture's (Wilke 1950); `share` is the first's, by mole.

    Mason and Saxena (1958) use the same for conductivities. `chemicals.Wilke` is the scalar twin.
    """
    thickness, weight = viscosities[0] / viscosities[1], molar_masses[0] / molar_masses[1]
    first = wilke_term(thickness, weight)
    second = first * weight / thickness
    return share / (share + (1 - share) * first), (1 - share) / (1 - share + share * second)


def volume_by_liquid(molar_mass: Real, liquid_density: Real) -> Real:
    """In place of Fuller's volume, the liquid's own in cm³/mol, as Gilliland has it."""
    return 1e6 * molar_mass / liquid_density


def volume_by_viscosity(temperature: Array, molar_mass: Real, viscosity: Array) -> Array:
    """The volume with which Fuller's method gives a gas the self-diffusion that its viscosity implies.

    Nitrogen's is 18.5:

    >>> round(float(volume_by_viscosity(np.array(298.15), 0.028, np.array(17.8e-6))))
    18
    """
    unit = molar_mass * fuller_diffusivity(temperature, (molar_mass, molar_mass), (1.0, 1.0))
    return np.asarray((unit * SELF_SCHMIDT / viscosity) ** 1.5)
