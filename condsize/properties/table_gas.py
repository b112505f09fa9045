"""What a heat-release table tells of its vapour phase: its moles, its gas, and how fast the vapour diffuses."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np

from condsize.arrays import Array
from condsize.properties.curves import uncondensed_share
from condsize.properties.diffusion import GAS_CONSTANT, fuller_diffusivity, volume_by_liquid, volume_by_viscosity
from condsize.properties.fluid import TYPICAL_VAPOUR_VISCOSITY
from condsize.properties.gas import Gas
from condsize.properties.phases import TROUTON_RATIO

SLOW_GAS = (0.04401, 26.9)  # the molar mass and Fuller's volume of carbon dioxide, the slowest of the common gases
MONATOMIC_HEAT = 20.8  # J/mol K, the least that a gas can have


@dataclass(frozen=True)
class VapourPhase:
    moles: Array  # for a kilogram of the stream
    lewis: Array | None  # None where nothing is left to diffuse through, or the properties are lacking
    guessed: bool = False  # the gas is neither named nor shown


def vapour_phase(temperature: Array, quality: Array, values: dict[str, Any], gas: Gas | None) -> VapourPhase:
    """At a curve's own rows. `values` are its properties, with `work`, p/ρ of the vapour, where it lists both."""
    named = (gas.molar_mass, gas.diffusion_volume) if gas else None
    moles = np.minimum.accumulate(quality * values.get("work", 0) / (GAS_CONSTANT * temperature))
    shown = moles[-1] < moles[0]
    if quality[-1] == 0 and not gas:
        return VapourPhase(moles if shown else quality, None)
    last = int((quality > 0).sum()) - 1

    def at_last(key: str, default: float) -> float:
        return float(np.broadcast_to(values.get(key, default), quality.shape)[last])

    if shown:
        left, viscosity = quality[last] / moles[last], at_last("vapour_viscosity", TYPICAL_VAPOUR_VISCOSITY)
        other = named or (left, float(volume_by_viscosity(temperature[last], left, np.asarray(viscosity))))
        condensing = (1 - quality[-1]) / (moles[0] - moles[-1])
        return VapourPhase(moles, _lewis(temperature, quality, moles, values, condensing, other))

    condensing = values.get(
        "molar_mass", TROUTON_RATIO * GAS_CONSTANT * temperature[0] / np.mean(values["latent_heat"])
    )
    lasting = quality[-1] * uncondensed_share(temperature, quality)
    # An unknown gas is as light as its heat capacity allows, which raises the Lewis number, and yet diffuses slowly.
    lightest = float(np.clip(MONATOMIC_HEAT / at_last("vapour_heat_capacity", 1.0), 0.002, SLOW_GAS[0]))
    other = named or (lightest, SLOW_GAS[1])
    moles = (quality - lasting) / condensing + lasting / other[0]
    return VapourPhase(moles, _lewis(temperature, quality, moles, values, condensing, other), not gas)


def _lewis(
    temperature: Array,
    quality: Array,
    moles: Array,
    values: dict[str, Any],
    condensing: float,
    gas: tuple[float, float],
) -> Array | None:
    """`condensing` is a molar mass, and `gas` has a molar mass and Fuller's volume."""
    if not {"vapour_conductivity", "vapour_heat_capacity", "liquid_density"} <= values.keys():
        return None
    volume = values.get("diffusion_volume", volume_by_liquid(condensing, np.mean(values["liquid_density"])))
    molar_heat = values["vapour_heat_capacity"] * np.where(quality > 0, quality / (moles + 1e-300), gas[0])
    diffusion = fuller_diffusivity(temperature, (condensing, gas[0]), (volume, gas[1]))
    return np.asarray(values["vapour_conductivity"] / (molar_heat * diffusion))
