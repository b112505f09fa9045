"""This module infers from a user's heat-release table how many moles are in the vapour phase, and its Lewis number.

Diffusion through the vapour phase depends on both, and a table lists neither. The phase is treated as one vapour that
condenses and one gas that remains. Their molar masses come from the table's pressure and vapour density if it has
those. Otherwise they are estimated, and a gas that the spec does not name is taken on the safe side.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from condsize.arrays import TINY, Array
from condsize.properties.curves import gas_fraction_of_last_vapour
from condsize.properties.diffusion import GAS_CONSTANT, fuller_diffusivity, volume_by_liquid, volume_by_viscosity
from condsize.properties.fluid import TYPICAL_VAPOUR_VISCOSITY
from condsize.properties.gas import Gas
from condsize.properties.phases import TROUTON_RATIO


class _Molecule(NamedTuple):
    """What Fuller's method needs of a gas: its molar mass [kg/mol] and its diffusion volume [-]."""

    molar_mass: float
    diffusion_volume: float


_CARBON_DIOXIDE = _Molecule(molar_mass=0.04401, diffusion_volume=26.9)  # the common gas in which diffusion is slowest
_HYDROGEN_MOLAR_MASS = 0.002  # no gas is lighter [kg/mol]
_MIN_MOLAR_HEAT_CAPACITY = 20.8  # that of a monatomic gas [J/mol K]
_NEEDED_FOR_LEWIS_NUMBER = {"vapour_conductivity", "vapour_heat_capacity", "liquid_density"}


@dataclass(frozen=True)
class VapourPhase:
    """What was inferred of the vapour phase, at each condensing row of one curve.

    Attributes
    ----------
    moles : Array
        The moles in the vapour phase for each kilogram of the stream [mol/kg]. If everything condenses and no molar
        mass is shown, this is the quality, which has the same ratios if the molar mass is constant.
    lewis_number : Array or None
        The Lewis number [-]. It is None if no gas is left to diffuse through, or a property that it needs is lacking.
    gas_is_guessed : bool
        Whether a gas remains that the spec does not name and the table's vapour density does not show.
    """

    moles: Array
    lewis_number: Array | None
    gas_is_guessed: bool = False


def infer_vapour_phase(temperature: Array, quality: Array, properties: dict[str, Any], gas: Gas | None) -> VapourPhase:
    """Return the moles and the Lewis number of the vapour phase along one curve of a heat-release table.

    Parameters
    ----------
    temperature : Array
        The temperature at each condensing row [K].
    quality : Array
        The vapour's mass fraction at each row [-].
    properties : dict
        The known properties in SI units, each as a constant or as a value for each row. If the table lists both the
        pressure and the vapour's density, their ratio is here as ``"pressure_over_density"`` [J/kg].
    gas : Gas or None
        The gas that the spec names, if any.

    Returns
    -------
    VapourPhase
        The values at the same rows.
    """
    # This is the ideal-gas law. Without a density it gives zero throughout.
    moles = np.minimum.accumulate(quality * properties.get("pressure_over_density", 0) / (GAS_CONSTANT * temperature))
    table_shows_moles = moles[-1] < moles[0]
    if quality[-1] == 0 and not gas:
        return VapourPhase(moles=moles if table_shows_moles else quality, lewis_number=None)

    if gas:
        remaining_gas = _Molecule(gas.molar_mass, gas.diffusion_volume)
    elif table_shows_moles:
        remaining_gas = _gas_shown_by_table(temperature, quality, moles, properties)
    else:
        remaining_gas = _guess_gas(quality, properties)

    if table_shows_moles:
        vapour_molar_mass = (1 - quality[-1]) / (moles[0] - moles[-1])
    else:
        by_troutons_rule = TROUTON_RATIO * GAS_CONSTANT * temperature[0] / np.mean(properties["latent_heat"])
        vapour_molar_mass = properties.get("molar_mass", by_troutons_rule)
        gas_mass = quality[-1] * gas_fraction_of_last_vapour(temperature, quality)
        moles = (quality - gas_mass) / vapour_molar_mass + gas_mass / remaining_gas.molar_mass

    return VapourPhase(
        moles=moles,
        lewis_number=_lewis_number(temperature, quality, moles, properties, vapour_molar_mass, remaining_gas),
        gas_is_guessed=not (gas or table_shows_moles),
    )


def _last_row_with_vapour(quality: Array) -> int:
    """Return the index of the last row whose quality is above zero."""
    return int((quality > 0).sum()) - 1


def _in_last_vapour(values: Array | float, quality: Array) -> float:
    """Return the value that a constant or a column has at the last row with vapour, in its own unit."""
    return float(np.broadcast_to(values, quality.shape)[_last_row_with_vapour(quality)])


def _gas_shown_by_table(temperature: Array, quality: Array, moles: Array, properties: dict[str, Any]) -> _Molecule:
    """Return a gas that has the molar mass and the viscosity of the table's last vapour."""
    row = _last_row_with_vapour(quality)
    molar_mass = quality[row] / moles[row]
    viscosity = _in_last_vapour(properties.get("vapour_viscosity", TYPICAL_VAPOUR_VISCOSITY), quality)
    return _Molecule(molar_mass, float(volume_by_viscosity(temperature[row], molar_mass, np.asarray(viscosity))))


def _guess_gas(quality: Array, properties: dict[str, Any]) -> _Molecule:
    """Return a gas that errs towards a larger condenser, for a table that does not show what remains.

    It is as light as the last vapour's heat capacity allows, which raises the Lewis number. Yet it has the diffusion
    volume of carbon dioxide, so that diffusion through it is slow.
    """
    # Without a heat capacity, 1 J/kgK sends the molar mass to its upper limit.
    heat_capacity = _in_last_vapour(properties.get("vapour_heat_capacity", 1.0), quality)
    molar_mass = np.clip(_MIN_MOLAR_HEAT_CAPACITY / heat_capacity, _HYDROGEN_MOLAR_MASS, _CARBON_DIOXIDE.molar_mass)
    return _Molecule(float(molar_mass), _CARBON_DIOXIDE.diffusion_volume)


def _lewis_number(
    temperature: Array,
    quality: Array,
    moles: Array,
    properties: dict[str, Any],
    vapour_molar_mass: float,
    gas: _Molecule,
) -> Array | None:
    """Return the Lewis number [-] of the vapour in the gas at each row, or None if a property is lacking.

    It is the phase's conductivity over the product of its molar heat capacity, its molar density and Fuller's
    diffusivity. ``vapour_molar_mass`` [kg/mol] is that of what condenses.
    """
    if not properties.keys() >= _NEEDED_FOR_LEWIS_NUMBER:
        return None
    estimated_volume = volume_by_liquid(vapour_molar_mass, np.mean(properties["liquid_density"]))
    vapour_volume = properties.get("diffusion_volume", estimated_volume)
    phase_molar_mass = np.where(quality > 0, quality / (moles + TINY), gas.molar_mass)
    molar_heat_capacity = properties["vapour_heat_capacity"] * phase_molar_mass
    molar_diffusivity = fuller_diffusivity(
        temperature, (vapour_molar_mass, gas.molar_mass), (vapour_volume, gas.diffusion_volume)
    )
    return np.asarray(properties["vapour_conductivity"] / (molar_heat_capacity * molar_diffusivity))
