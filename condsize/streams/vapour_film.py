"""The film in the vapour phase, between the bulk and the condensate's surface.

The bulk has two temperatures: its dew point, which is its place on the curve, and its own. With V the moles of the
vapour phase, c their heat capacity and T_i the surface's temperature, the molar flux is

    N = h/(c Le^⅔) ln[V(dew point)/V(T_i)], and nought on a dry wall.

For one vapour in a gas that is Colburn and Hougen's, with Ackermann's correction; that it holds for any curve is our
reduction of Colburn and Drew's. The logarithm is held to its tangent, which makes Silver, Bell and Ghaly's the floor.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from condsize.arrays import Array, Real
from condsize.correlations.gas import ackermann
from condsize.roots import solve_increasing
from condsize.streams.curve import LocalState

_FLAT = 1e-7  # K along a whole curve: a flat one is given this slope, so that its film has a thickness


@dataclass(frozen=True)
class VapourFilm:
    """Solved at each place. Fluxes are on the area to which `h` refers."""

    local_state: LocalState
    gas_coefficient: Array
    interface_temperature: Array
    heat_flux: Array  # of the stream's heat, with its condensate taken at the dew point
    condensation_flux: Array  # kg/m²s
    bulk_cooling_rate: Array  # the bulk's temperature falls by this many K for each transfer unit of `h`
    dew_point_fall_rate: Array  # and its dew point by this many
    ackermann_factor: Array  # the rise of `cooling` for each K of superheat

    def integrate_superheat(self, first: Array, heats: Array, expansion: Array) -> tuple[Array, Array]:
        """The superheat after each place in turn, and the K below its dew point from which mist brings the bulk back.

        `heats` cross the film there, for a kilogram of the fluid, while the pressure lowers the dew point by
        `expansion`. The step is the trapezium's, or where that would overshoot it ends at the steady state.
        """
        units = np.nan_to_num(
            self.gas_coefficient * heats / (self.heat_flux * self.local_state.slopes.vapour_capacity + 1e-100), posinf=0
        )
        stiffness = units * self.ackermann_factor
        implicit = np.maximum(1 + stiffness / 2, stiffness)
        gained = (
            units * (self.dew_point_fall_rate - self.bulk_cooling_rate)
            + stiffness * self.local_state.superheat
            + expansion
        ) / implicit
        kept, after = 1 - stiffness / implicit, np.empty(np.broadcast_shapes(gained.shape, first.shape))
        for index in range(len(after)):
            after[index] = first * kept[index] + gained[index]
            first = np.maximum(after[index], 0)
        return np.maximum(after, 0), np.maximum(-after, 0) * implicit


def solve_vapour_film(
    place: LocalState, h: Array, coolant: Array, rest_resistance: Array, cooled: Real = 0.0
) -> VapourFilm:
    """`h` is that of the vapour phase flowing alone; `rest_resistance` lies from its surface to the `coolant`.

    The condensate forms at the surface. Of that chill, the K by which it is `cooled` anyway are not counted again.
    """
    rates, superheat, (lewis, heat_capacity) = place.slopes, place.superheat, place.diffusion_properties
    slowness, gap = lewis ** (2 / 3), place.temperature - coolant
    tangent = (rates.log_vapour_moles + 1e-100) / np.maximum(rates.temperature, _FLAT)
    per_mole = 1 / (rates.vapour_capacity * rates.log_vapour_moles + 1e-100)
    latent, suction = rates.latent_heat * per_mole, heat_capacity * rates.vapour_mass * per_mole
    chill = rates.liquid_heat_capacity * rates.vapour_mass * per_mole
    # The flux that a surface at the dew point would pass on, beyond what the superheat alone brings.
    spare = gap / rest_resistance - h * superheat
    wet, spare = spare > 0, np.maximum(spare, 1e-100)

    def surplus(log_drop: Array) -> tuple[Array, tuple[Array, Array]]:
        drop = np.exp(log_drop)
        drive = np.minimum(place.log_mole_ratio(drop), drop * tangent) / slowness
        phi, heat = drive * suction, latent + chill * np.maximum(drop - cooled, 0)
        gain = (ackermann(phi) + phi - 1) * superheat + ackermann(phi) * drop + drive * heat
        brought = h * gain + drop / rest_resistance
        # Where the surface is at a bubble point the logarithm leaps, and only the balance tells the flux.
        drive = np.clip(drive + (spare - brought) / (h * heat + 1e-100), 0, drop * tangent / slowness)
        return np.where(wet, np.log(brought / spare), 0), (drop, drive)

    guess = np.log(spare / (h * (1 + tangent * latent / slowness) + 1 / rest_resistance))
    drop, drive = solve_increasing(surplus, guess, guess - 1, np.log(spare * rest_resistance), 1e-8, width=1e-8)[1]
    drop = np.where(wet, drop, (gap - h * superheat * rest_resistance) / (1 + h * rest_resistance))
    relaxation, drive = ackermann(drive * suction * wet), drive * wet
    flux, mass = (
        (gap - drop) / rest_resistance - h * drive * chill * np.maximum(drop - cooled, 0),
        h * drive * rates.vapour_mass * per_mole,
    )
    cooling = relaxation * (superheat + drop)
    return VapourFilm(place, h, place.temperature - drop, flux, mass, cooling, drive / tangent, relaxation)
