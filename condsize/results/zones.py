"""Divide one solved unit into its desuperheating, condensing and subcooling zones, and describe each.

The solver has up to three walls: a dry one, a wet one and a flooded one. A result shows up to four zones, because the
wet wall is divided into the part that removes superheat and the part that only condenses.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np

from condsize.arrays import Array, Real, single_value
from condsize.results.solved_unit import SolvedUnit
from condsize.solver.wall import SolvedWall

# The names of the zones, as a result gives them.
DRY_WALL = "desuperheating, dry wall"
WET_WALL = "desuperheating, wet wall"
CONDENSING = "condensing"
SUBCOOLING = "subcooling"

_TINY = 1e-300  # keeps a division by a duty of zero finite
_WEIGHT_DECIMALS = 9  # so that rounding does not give a zone a sliver of a segment


@dataclass(frozen=True)
class Zone:
    """One zone of a unit of one point: all of one of the solver's walls, or a part of it.

    Attributes
    ----------
    name : str
        The zone's name in a result.
    wall : SolvedWall
        The solved nodes among which it lies.
    weights : Array
        The fraction of each of the wall's nodes that belongs to the zone [-].
    duty : float
        The heat that the fluid gives up in the zone [W].
    duty_before : float
        The heat that it has given up in the whole unit before the zone [W].
    wall_duty_before : float
        The heat that it has given up on this wall before the zone [W].
    fluid_temperatures : tuple of float
        The fluid's temperature where it enters the zone, and where it leaves [K].
    coolant_temperatures : tuple of float
        The coolant's temperature at those two places, as if it made one pass [K].
    """

    name: str
    wall: SolvedWall
    weights: Array
    duty: float
    duty_before: float
    wall_duty_before: float
    fluid_temperatures: tuple[float, float]
    coolant_temperatures: tuple[float, float]

    def per_node(self, values: Real) -> Array:
        """Return a quantity as a flat array with one value for each node of the wall, in the quantity's own unit."""
        return np.asarray(np.broadcast_to(values, self.wall.nodes.conductance.shape)[:, 0])

    def conductance_weighted_sum(self, values: Real) -> float:
        """Return the sum over the zone's nodes of a quantity times the node's UA, in the quantity's unit times W/K.

        For 1 that is the zone's UA [W/K], and for the total resistance it is the zone's root area [m²].
        """
        return float((self.per_node(values * self.wall.nodes.conductance) * self.weights).sum())

    @property
    def root_area(self) -> float:
        """Return the root area of the zone as the march found it [m²]."""
        return self.conductance_weighted_sum(self.wall.total_resistance)

    def interpolate(self, values: Real, duty_fractions: Array) -> Array:
        """Return a quantity of the nodes, in its own unit, interpolated to these fractions of the zone's duty [-]."""
        in_zone = self.weights > 0
        heat = duty_fractions * self.duty + self.wall_duty_before
        node_heat = self.per_node(self.wall.nodes.cumulative_heat)
        return np.asarray(np.interp(heat, node_heat[in_zone], self.per_node(values)[in_zone]))


def describe_zones(unit: SolvedUnit) -> list[dict[str, Any]]:
    """Return the ``zones`` of a result, in the order in which the fluid meets them.

    Parameters
    ----------
    unit : SolvedUnit
        The solved unit, of one point.

    Returns
    -------
    list of dict
        The keys of ``fields.parts.Zone``, in SI. The zones' areas add up to the area that the duty needs.
    """
    return [_describe_zone(unit, zone) for zone in zones_of(unit)]


def zones_of(unit: SolvedUnit) -> list[Zone]:
    """Return the zones of a unit of one point that have a duty, in the order in which the fluid meets them."""
    solution, balance = unit.solution, unit.heat_balance
    dew_point = single_value(balance.inlet_dew_point)
    superheat = single_value(balance.superheat)
    inlet_temperature = dew_point + superheat

    dry_duty = single_value(solution.dry_wall_duty)
    wet_superheat_duty = _wet_wall_desuperheating_duty(unit)
    condensing_duty = (
        single_value(balance.desuperheating_duty + balance.condensing_duty) - dry_duty - wet_superheat_duty
    )
    superheated_weights = _weights_up_to(unit, wet_superheat_duty)

    zones: list[Zone] = []
    duty_before = 0.0

    def add_zone(
        name: str,
        wall: SolvedWall | None,
        duty: float,
        fluid_temperatures: tuple[float, float],
        weights: Array | None = None,
        wall_duty_before: float = 0.0,
    ) -> None:
        """Append the next zone, if it has a wall and a duty [W]. Without ``weights`` it has the whole wall."""
        nonlocal duty_before
        if not (wall and duty > 0):
            return
        if weights is None:
            weights = np.ones(len(wall.nodes.conductance))
        if weights.any():
            zone = Zone(
                name=name,
                wall=wall,
                weights=weights,
                duty=duty,
                duty_before=duty_before,
                wall_duty_before=wall_duty_before,
                fluid_temperatures=fluid_temperatures,
                coolant_temperatures=_coolant_temperatures(unit, duty_before, duty),
            )
            zones.append(zone)
        duty_before += duty

    dry_cooling = superheat * dry_duty / max(single_value(balance.desuperheating_duty), _TINY)
    add_zone(DRY_WALL, solution.desuperheating, dry_duty, (inlet_temperature, inlet_temperature - dry_cooling))

    # On a wet wall it is the dew point that drives the heat, whatever the superheat.
    add_zone(WET_WALL, solution.condensing, wet_superheat_duty, (dew_point, dew_point), superheated_weights)

    condensing_start = dew_point if unit.case.fluid_stream.is_isothermal else inlet_temperature
    add_zone(
        CONDENSING,
        solution.condensing,
        condensing_duty,
        (condensing_start, single_value(balance.vent_temperature)),
        weights=1 - superheated_weights,
        wall_duty_before=wet_superheat_duty,
    )

    liquid_ends = (single_value(balance.condensate_temperature), single_value(balance.liquid_outlet_temperature))
    add_zone(SUBCOOLING, solution.subcooling, single_value(balance.subcooling_duty), liquid_ends)
    return zones


def wall_temperature_fraction(unit: SolvedUnit, zone: Zone) -> Array:
    """Return, at each node, how far the metal's outside is from the coolant's temperature to the fluid's [-].

    Zero is the coolant's temperature, and one is the fluid's. The array has shape (node, 1).
    """
    resistances = unit.resistances
    behind_metal = resistances["coolant_fouling"]
    if unit.coolant_side.is_inside_tubes:
        behind_metal = behind_metal + resistances["wall"]
    return np.asarray((zone.wall.coolant_resistance + behind_metal) / zone.wall.total_resistance).clip(0, 1)


def area_scale(unit: SolvedUnit) -> float:
    """Return the area that a result reports as needed over the area that the march found [-].

    It is 1 within the solver's tolerance. Scaling by it makes the parts of the area add up to the whole exactly.
    """
    return float(single_value(unit.required_area / unit.solution.area))


def _wet_wall_desuperheating_duty(unit: SolvedUnit) -> float:
    """Return the superheat that is given up on a wet wall in a zone of its own [W].

    It is zero where the superheat is spread through the condensing zone: in a film along a tube, or along a glide.
    """
    if unit.condensing_side.film_grows_along_tube or not unit.case.fluid_stream.is_isothermal:
        return 0.0
    return float(single_value(unit.heat_balance.desuperheating_duty) - single_value(unit.solution.dry_wall_duty))


def _weights_up_to(unit: SolvedUnit, duty: float) -> Array:
    """Return the fraction of each node of the wet wall [-] that lies within the first ``duty`` [W] passed on it."""
    solution = unit.solution
    if solution.edges is None:
        return np.where(solution.condensing.nodes.cumulative_heat[:, 0] < duty, 1.0, 0.0)
    edge_heat = solution.edges.cumulative_heat[..., 0]
    fractions = (duty - edge_heat[:, :-1]) / np.maximum(np.diff(edge_heat), _TINY)
    return np.asarray(fractions.clip(0, 1).round(_WEIGHT_DECIMALS).ravel())


def _coolant_temperatures(unit: SolvedUnit, duty_before: float, duty: float) -> tuple[float, float]:
    """Return the coolant's temperatures [K] where the fluid enters and leaves a zone with these duties [W]."""
    warm_end, cold_end = (
        single_value(unit.heat_balance.coolant_temperature_at(np.asarray(heat)))
        for heat in (duty_before, duty_before + duty)
    )
    return (warm_end, cold_end) if unit.case.layout.is_counterflow else (cold_end, warm_end)


def _describe_zone(unit: SolvedUnit, zone: Zone) -> dict[str, Any]:
    """Return one zone's duty, area, coefficients and temperatures by result key, in SI."""
    scale = area_scale(unit)
    conductance = zone.conductance_weighted_sum(1.0)
    area = zone.root_area
    area_per_tube = single_value(unit.solution.area / unit.case.open_tube_count(unit.size))
    fluid_side_resistance = zone.wall.film_resistance + zone.wall.gas_resistance
    return {
        "name": zone.name,
        "wet": zone.name in (CONDENSING, WET_WALL),
        "duty_W": zone.duty,
        "area_root_m2": area * scale,
        "tubes": area / area_per_tube,
        "h_fluid_W_m2K": conductance / zone.conductance_weighted_sum(fluid_side_resistance),
        "U_W_m2K": conductance / area,
        "mean_temperature_difference_K": zone.duty / conductance / scale,
        "fluid_temperatures_K": zone.fluid_temperatures,
        "coolant_temperatures_K": zone.coolant_temperatures,
        "wall_profile": _wall_profile(unit, zone),
    }


def _wall_profile(unit: SolvedUnit, zone: Zone) -> dict[str, Array]:
    """Return the fraction of the duty [-] and the wall's temperature [K] at a zone's two ends and at its nodes."""
    node_heat = zone.per_node(zone.wall.nodes.cumulative_heat)[zone.weights > 0]
    duty_fractions = np.concatenate([[0], (node_heat - zone.wall_duty_before) / zone.duty, [1]]).clip(0, 1)
    coolant = np.interp(duty_fractions, (0, 1), zone.coolant_temperatures)
    fluid = np.interp(duty_fractions, (0, 1), zone.fluid_temperatures)
    wall_fraction = zone.interpolate(wall_temperature_fraction(unit, zone), duty_fractions)
    return {"duty_share": duty_fractions, "temperature_K": coolant + wall_fraction * (fluid - coolant)}
