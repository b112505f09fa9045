"""This module mixes the properties of a phase from those of its components.

The libraries' own rules for mixtures are not used, because they are unreliable: they give 0.84 W/mK for liquid
ethanol-water. An array of fractions or of pure values has the shape (state, component), and every result has one value
for each state. The symbols x and y are the mole fractions of the liquid and the vapour, and w the mass fractions.
"""

from __future__ import annotations

from itertools import compress

import chemicals
import numpy as np

from condsize.arrays import Array
from condsize.properties.build.components import Component
from condsize.properties.diffusion import fuller_diffusivity, wilke_term

# The name of each property's rule, as a result cites it.
LIQUID_RULES = {
    "liquid_density": "additive volumes",
    "liquid_heat_capacity": "mass-weighted mean",
    "liquid_viscosity": "mole-weighted logarithm",
    "liquid_conductivity": "DIPPR 9H",
    "surface_tension": "Winterfeld-Scriven-Davis",
}
RULES = LIQUID_RULES | {"vapour_viscosity": "Wilke", "vapour_conductivity": "Lindsay-Bromley"}


def mix_liquid_density(mass_fractions: Array, densities: Array) -> Array:
    r"""Return a liquid's density [kg/m³], from its mass fractions w [-] and the pure densities ρ [kg/m³].

    .. math::
        1 / \rho = \sum_i w_i / \rho_i

    The volumes are taken as additive, which is exact for an ideal solution.

    >>> mix_liquid_density(np.array([[0.5, 0.5]]), np.array([[600.0, 1000.0]])).round()
    array([750.])
    """
    return np.asarray(1 / (mass_fractions / densities).sum(1))


def mix_liquid_viscosity(mole_fractions: Array, viscosities: Array) -> Array:
    r"""Return a liquid's viscosity [Pa s], from its mole fractions x [-] and the pure viscosities μ [Pa s].

    .. math::
        \ln \mu = \sum_i x_i \ln \mu_i

    The rule suits like molecules. A solution in water may be twice as viscous as it says.

    >>> mix_liquid_viscosity(np.array([[0.5, 0.5]]), np.array([[1e-3, 4e-3]])).round(6)
    array([0.002])
    """
    return np.asarray(np.exp((mole_fractions * np.log(viscosities)).sum(1)))


def mix_liquid_conductivity(mass_fractions: Array, conductivities: Array) -> Array:
    r"""Return a liquid's conductivity [W/mK], from its mass fractions w [-] and the pure conductivities k [W/mK].

    .. math::
        k = \left(\sum_i w_i / k_i^2\right)^{-1/2}

    This is DIPPR's procedure 9H, as the ``chemicals`` library has it. It is meant for liquids without water.

    >>> mix_liquid_conductivity(np.array([[0.5, 0.5]]), np.array([[0.1, 0.2]])).round(4)
    array([0.1265])
    """
    return np.array(list(map(chemicals.DIPPR9H, mass_fractions.tolist(), conductivities.tolist())))


def mix_surface_tension(mole_fractions: Array, tensions: Array, molar_densities: Array) -> Array:
    r"""Return a liquid's surface tension [N/m], by the rule of Winterfeld, Scriven and Davis.

    .. math::
        \sigma = \left(\sum_i \phi_i \sqrt{\sigma_i}\right)^2, \qquad \phi_i = \frac{x_i / c_i}{\sum_j x_j / c_j}

    The arguments are the mole fractions x [-], the pure tensions σ [N/m] and the pure molar densities c [mol/m³], so
    that φ is the volume fraction [-]. The rule is as the ``chemicals`` library has it, and is meant for liquids without
    water.

    >>> mix_surface_tension(np.array([[0.5, 0.5]]), np.array([[0.01, 0.04]]), np.array([[1e4, 1e4]])).round(4)
    array([0.0225])
    """
    states = (mole_fractions.tolist(), tensions.tolist(), molar_densities.tolist())
    return np.array(list(map(chemicals.Winterfeld_Scriven_Davis, *states)))


def wilke_mixing_weights(mole_fractions: Array, viscosities: Array, molar_masses: Array) -> Array:
    r"""Return the weight W [-] of each component in a vapour's viscosity, which is :math:`\mu = \sum_i W_i \mu_i`.

    .. math::
        W_i = \frac{y_i}{\sum_j y_j \Phi_{ij}}, \qquad
        \Phi_{ij} = \frac{\left[1 + (\mu_i / \mu_j)^{1/2} (M_j / M_i)^{1/4}\right]^2}{\sqrt{8 (1 + M_i / M_j)}}

    The arguments are the mole fractions y [-], the pure viscosities μ [Pa s], and one molar mass M for each component,
    in any unit. The rule is Wilke's (1950), read second-hand, and is for gases at low density. Mason and Saxena (1958)
    use the same weights for the conductivity. Two gases that are alike are weighted by their mole fractions:

    >>> wilke_mixing_weights(np.array([[0.25, 0.75]]), np.array([[1e-5, 1e-5]]), np.array([28.0, 28.0]))
    array([[0.25, 0.75]])
    """
    phi = wilke_term(viscosities[:, :, None] / viscosities[:, None], molar_masses[:, None] / molar_masses)
    return np.asarray(mole_fractions / (phi * mole_fractions[:, None]).sum(2))


def liquid_properties(components: list[Component], temperatures: Array, mole_fractions: Array) -> dict[str, Array]:
    """Return the properties of a liquid mixture. Dissolved permanent gases are left out.

    Parameters
    ----------
    components : list of Component
    temperatures : Array
        The temperature of each state [K].
    mole_fractions : Array
        The liquid's composition [-], of shape (state, component).

    Returns
    -------
    dict of str to Array
        The ``liquid_density`` [kg/m³]; and, if every component has them, the ``liquid_heat_capacity`` [J/kgK], which
        is the mean by mass, the ``liquid_viscosity`` [Pa s], the ``liquid_conductivity`` [W/mK] and the
        ``surface_tension`` [N/m].
    """
    is_solvent = [not component.is_permanent_gas for component in components]
    solvents = list(compress(components, is_solvent))
    solvent_fractions = mole_fractions[:, np.flatnonzero(is_solvent)]
    x = solvent_fractions / solvent_fractions.sum(1, keepdims=True)
    molar_masses = np.array([solvent.molar_mass for solvent in solvents])
    w = x * molar_masses / (x @ molar_masses)[:, None]
    reduced_temperatures = temperatures / (x @ [solvent.critical_temperature for solvent in solvents])
    pure = {
        key: np.array([solvent.liquid_property(key, temperatures, reduced_temperatures) for solvent in solvents]).T
        for key in LIQUID_RULES
        if all(solvent.fluid.has(key) for solvent in solvents)
    }

    mixed = {"liquid_density": mix_liquid_density(w, pure["liquid_density"])}
    if "liquid_heat_capacity" in pure:
        mixed["liquid_heat_capacity"] = (w * pure["liquid_heat_capacity"]).sum(1)
    if "liquid_viscosity" in pure:
        mixed["liquid_viscosity"] = mix_liquid_viscosity(x, pure["liquid_viscosity"])
    if "liquid_conductivity" in pure:
        mixed["liquid_conductivity"] = mix_liquid_conductivity(w, pure["liquid_conductivity"])
    if "surface_tension" in pure:
        molar_densities = pure["liquid_density"] / molar_masses
        mixed["surface_tension"] = mix_surface_tension(x, pure["surface_tension"], molar_densities)
    return mixed


def vapour_properties(
    components: list[Component], temperatures: Array, mole_fractions: Array, molar_density: Array, has_inert_part: bool
) -> dict[str, Array]:
    r"""Return the viscosity and the conductivity of a vapour mixture.

    The viscosity is Wilke's, as in ``wilke_mixing_weights``. The conductivity is Lindsay and Bromley's, as the
    ``chemicals`` library has it:

    .. math::
        k = \sum_i \frac{y_i k_i}{\sum_j y_j A_{ij}}, \qquad
        A_{ij} = \frac{1}{4} \left\{1 + \left[\frac{\mu_i}{\mu_j} \left(\frac{M_j}{M_i}\right)^{3/4}
        \frac{T + S_i}{T + S_j}\right]^{1/2}\right\}^2 \frac{T + \sqrt{S_i S_j}}{T + S_i}

    M is the molar mass, and Sutherland's constant S [K] is 1.5 times the normal boiling point. Both rules are for gases
    at low density, so each pure μ and k is first raised for the density, by ``Component.vapour_property``.

    Parameters
    ----------
    components : list of Component
    temperatures : Array
        The temperature T of each state [K].
    mole_fractions : Array
        The vapour's composition y [-], of shape (state, component).
    molar_density : Array
        The vapour's density at each state [mol/m³].
    has_inert_part : bool
        Whether there is an inert gas or free water. If so the conductivity is Mason and Saxena's instead, as it is
        for a gas given under ``[fluid.gas]``.

    Returns
    -------
    dict of str to Array
        The ``vapour_viscosity`` μ [Pa s] and the ``vapour_conductivity`` k [W/mK].
    """
    reduced_density = molar_density * (mole_fractions @ [component.critical_volume for component in components])
    viscosities, conductivities = (
        np.array([component.vapour_property(key, temperatures, reduced_density) for component in components]).T
        for key in ("vapour_viscosity", "vapour_conductivity")
    )
    molar_masses = np.array([1000 * component.molar_mass for component in components])  # [g/mol]
    weights = wilke_mixing_weights(mole_fractions, viscosities, molar_masses)
    if has_inert_part:
        conductivity = (weights * conductivities).sum(1)
    else:
        boiling_points = [component.boiling_point for component in components]
        columns = (temperatures, mole_fractions, conductivities, viscosities)
        states = zip(*(column.tolist() for column in columns), strict=True)
        conductivity = np.array(
            [chemicals.Lindsay_Bromley(*state, boiling_points, molar_masses.tolist()) for state in states]
        )
    return {"vapour_viscosity": (weights * viscosities).sum(1), "vapour_conductivity": conductivity}


def with_free_water(
    organic: dict[str, Array], water: Component, temperatures: Array, water_mass_fraction: Array
) -> dict[str, Array]:
    r"""Return the properties of a condensate of two liquids, of which one is water.

    They are Akers and Turner's, for a film of the organic liquid that carries drops of water. The heat capacity and the
    latent heat are the means by mass. The density, the conductivity and the surface tension are the means by volume.
    The viscosity is the organic liquid's; where water is more than half the volume, we take it over to water's:

    .. math::
        \mu = \mu_o + \max(2 v - 1, 0) \, (\mu_w - \mu_o)

    Here v is water's share of the volume [-]. The film factor F [-] then turns Nusselt's coefficient for these
    properties into that of Bernhardt, Sheridan and Westwater, which is the mean by volume of each liquid's own:

    .. math::
        F = \frac{v N_w + (1 - v) N_o}{N}, \qquad N = \left(\frac{k^3 \rho^2 h_{fg}}{\mu}\right)^{1/4}

    Parameters
    ----------
    organic : dict of str to Array
        The other liquid's properties in SI units, with ``liquid_density`` and ``latent_heat`` among them.
    water : Component
    temperatures : Array
        The temperature of each state [K].
    water_mass_fraction : Array
        Water's share of the condensate by mass [-], from 0 to 1.

    Returns
    -------
    dict of str to Array
        Each liquid property that ``organic`` has, in the same unit. The ``film_factor`` [-] is added if the viscosity
        and the conductivity are among them.

    References
    ----------
    Akers and Turner (1962), and Bernhardt, Sheridan and Westwater (1972). Both are recalled.
    """
    keys = [key for key in organic if key.startswith("liquid") or key in ("surface_tension", "latent_heat")]
    aqueous = dict(zip(keys, water.fluid.get(temperatures, *keys), strict=True))
    water_volume = water_mass_fraction / aqueous["liquid_density"]
    organic_volume = (1 - water_mass_fraction) / organic["liquid_density"]
    volume_fraction = water_volume / (water_volume + organic_volume)
    water_weights = {
        "liquid_heat_capacity": water_mass_fraction,
        "latent_heat": water_mass_fraction,
        "liquid_viscosity": np.maximum(2 * volume_fraction - 1, 0),
    }
    mixed = {
        key: organic[key] + water_weights.get(key, volume_fraction) * (aqueous[key] - organic[key]) for key in keys
    }
    if {"liquid_conductivity", "liquid_viscosity"} <= mixed.keys():
        mean_by_volume = volume_fraction * _nusselt_group(aqueous) + (1 - volume_fraction) * _nusselt_group(organic)
        mixed["film_factor"] = mean_by_volume / _nusselt_group(mixed)
    return mixed


def _nusselt_group(liquid: dict[str, Array]) -> Array:
    """Return (k³ ρ² h_fg / μ)^¼ in SI units, to which Nusselt's condensing coefficient is proportional."""
    numerator = liquid["liquid_conductivity"] ** 3 * liquid["liquid_density"] ** 2 * liquid["latent_heat"]
    return np.asarray((numerator / liquid["liquid_viscosity"]) ** 0.25)


def lewis_numbers(
    components: list[Component], temperatures: Array, condensing: Array, remaining: Array, thermal_diffusion: Array
) -> Array:
    r"""Return the vapour's Lewis number [-], for the diffusion of what condenses through what remains.

    .. math::
        \mathrm{Le} = \frac{k}{\tilde c_p} \sum_i \sum_j \frac{x_i \, r_j}{c D_{ij}}

    :math:`c D_{ij}` [mol/m s] is the molar density times a pair's diffusivity, by Fuller's equation for gases at low
    pressure. The mean over the pairs is ours.

    Parameters
    ----------
    components : list of Component
    temperatures : Array
        The temperature of each state [K].
    condensing : Array
        The moles x of what condenses, of shape (state, component). They are scaled to add up to 1.
    remaining : Array
        The moles r of each component in the last of the vapour. They are scaled to add up to 1.
    thermal_diffusion : Array
        The vapour's conductivity over its molar heat capacity, :math:`k / \tilde c_p`, at each state [mol/m s].
    """
    molar_masses, volumes = np.array([(c.molar_mass, c.diffusion_volume) for c in components]).T
    pair_diffusivities = fuller_diffusivity(
        temperatures[:, None, None], (molar_masses[:, None], molar_masses), (volumes[:, None], volumes)
    )
    inverse_diffusivities = (remaining / remaining.sum() / pair_diffusivities).sum(2)  # of each condensing component
    return np.asarray(thermal_diffusion * (condensing * inverse_diffusivities).sum(1) / condensing.sum(1))
