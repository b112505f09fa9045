"""A phase's properties, mixed from those of its components. Mole fractions have the shape (place, component).

The libraries' own mixtures are not used: they give 0.84 W/mK for liquid ethanol-water.
"""

from __future__ import annotations

import chemicals
import numpy as np

from condsize.arrays import Array
from condsize.properties.build.components import Component
from condsize.properties.diffusion import fuller_diffusivity, wilke_term

RULES = {
    "liquid_density": "additive volumes",
    "liquid_heat_capacity": "mass-weighted mean",
    "liquid_viscosity": "mole-weighted logarithm",
    "liquid_conductivity": "DIPPR 9H",
    "surface_tension": "Winterfeld-Scriven-Davis",
    "vapour_viscosity": "Wilke",
    "vapour_conductivity": "Lindsay-Bromley",
}


def liquid_properties(parts: list[Component], temperatures: Array, moles: Array) -> dict[str, Array]:
    """Those that every component has. Dissolved permanent gases are left out."""
    kept = [i for i, part in enumerate(parts) if not part.permanent]
    parts, x = [parts[i] for i in kept], moles[:, kept] / moles[:, kept].sum(1, keepdims=True)
    masses = np.array([part.molar_mass for part in parts])
    w = x * masses / (x @ masses)[:, None]
    reduced = temperatures / (x @ [part.critical for part in parts])
    pure = {
        key: np.array([part.liquid(key, temperatures, reduced) for part in parts]).T
        for key in RULES
        if not key.startswith("vapour") and all(part.fluid.has(key) for part in parts)
    }
    mixed = {"liquid_density": 1 / (w / pure["liquid_density"]).sum(1)}
    if "liquid_heat_capacity" in pure:
        mixed["liquid_heat_capacity"] = (w * pure["liquid_heat_capacity"]).sum(1)
    if "liquid_viscosity" in pure:
        mixed["liquid_viscosity"] = np.exp((x * np.log(pure["liquid_viscosity"])).sum(1))
    if "liquid_conductivity" in pure:
        mixed["liquid_conductivity"] = np.array(
            list(map(chemicals.DIPPR9H, w.tolist(), pure["liquid_conductivity"].tolist()))
        )
    if "surface_tension" in pure:
        rows = (x.tolist(), pure["surface_tension"].tolist(), (pure["liquid_density"] / masses).tolist())
        mixed["surface_tension"] = np.array(list(map(chemicals.Winterfeld_Scriven_Davis, *rows)))
    return mixed


def with_free_water(own: dict[str, Array], water: Component, temperatures: Array, share: Array) -> dict[str, Array]:
    """The condensate of two liquids, of which water is this `share` by mass.

    Its properties are Akers and Turner's for a film of the other liquid that carries drops of water; where water is
    the more, we take its viscosity over to water's. `film_factor` then makes Nusselt's h that of Bernhardt, Sheridan
    and Westwater: the mean by volume of each liquid's own. Both are recalled.
    """
    keys = [key for key in own if key.startswith("liquid") or key in ("surface_tension", "latent_heat")]
    wet = dict(zip(keys, water.fluid.get(temperatures, *keys), strict=True))
    volume = share / wet["liquid_density"]
    volume = volume / (volume + (1 - share) / own["liquid_density"])
    weights = {"liquid_heat_capacity": share, "latent_heat": share, "liquid_viscosity": np.maximum(2 * volume - 1, 0)}
    mixed = {key: own[key] + weights.get(key, volume) * (wet[key] - own[key]) for key in keys}
    if not {"liquid_conductivity", "liquid_viscosity"} <= mixed.keys():
        return mixed

    def nusselt(liquid: dict[str, Array]) -> Array:
        group = liquid["liquid_conductivity"] ** 3 * liquid["liquid_density"] ** 2 * liquid["latent_heat"]
        return np.asarray((group / liquid["liquid_viscosity"]) ** 0.25)

    return mixed | {"film_factor": (volume * nusselt(wet) + (1 - volume) * nusselt(own)) / nusselt(mixed)}


def lewis_numbers(parts: list[Component], temperatures: Array, liquid: Array, last: Array, conduction: Array) -> Array:
    """Between what condenses and the `last` of the vapour. `conduction` is the conductivity over the molar heat."""
    masses, volumes = np.array([(part.molar_mass, part.diffusion_volume) for part in parts]).T
    pairs = fuller_diffusivity(temperatures[:, None, None], (masses[:, None], masses), (volumes[:, None], volumes))
    return np.asarray(conduction * (liquid * (last / last.sum() / pairs).sum(2)).sum(1) / liquid.sum(1))


def vapour_properties(
    parts: list[Component], temperatures: Array, moles: Array, density: Array, with_gas: bool
) -> dict[str, Array]:
    """`density` is molar. With an inert gas the conductivity is Mason and Saxena's, as under [fluid.gas]."""
    reduced = density * (moles @ [part.critical_volume for part in parts])
    viscosities, conductivities = (
        np.array([part.gas(key, temperatures, reduced) for part in parts]).T
        for key in ("vapour_viscosity", "vapour_conductivity")
    )
    masses, boiling = np.array([1000 * part.molar_mass for part in parts]), [part.boiling for part in parts]
    pairs = wilke_term(viscosities[:, :, None] / viscosities[:, None], masses[:, None] / masses)
    weights = moles / (pairs * moles[:, None]).sum(2)
    conductivity = (weights * conductivities).sum(1)
    if not with_gas:
        places = zip(*(values.tolist() for values in (temperatures, moles, conductivities, viscosities)), strict=True)
        conductivity = np.array([chemicals.Lindsay_Bromley(*place, boiling, masses.tolist()) for place in places])
    return {"vapour_viscosity": (weights * viscosities).sum(1), "vapour_conductivity": conductivity}
