"""The stretches of a unit that are straight: the dry wall, the pool, and the wet wall of the cheap case."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from condsize.arrays import Array, Real
from condsize.case.model import Case
from condsize.equipment.arrangement import two_pass_correction_factor
from condsize.equipment.condensing_side import CondensingSide, FilmCoefficient
from condsize.equipment.coolant_side import CoolantSide
from condsize.roots import WALL_TOLERANCE
from condsize.solver.subcooler import SubcoolerTubes
from condsize.solver.wall import SolvedWall, WallNodes, linear_zone_nodes, solve_wall
from condsize.streams.curve import LocalState
from condsize.streams.heat_balance import HeatBalance

_NONE, _ONE = np.zeros(1), np.ones(1)
_POWERS = {"desuperheating": 0.0, "condensing": -0.25, "subcooling": 0.25}  # of ΔT in h


def isothermal_condensing_nodes(side: CondensingSide, dry_heat: Array, fineness: int) -> tuple[WallNodes, LocalState]:
    """Gauss's nodes along the coolant's own path, for a straight curve at one pressure."""
    load, count = side.heat_balance, fineness * side.gauss_node_count
    hot, coolant = (
        (load.inlet_dew_point, load.outlet_dew_point),
        (load.coolant_temperature_at(dry_heat), load.coolant_after_subcooling),
    )
    if side.film_grows_along_tube or not load.desuperheating_duty.any():
        heat = load.condensing_duty + load.desuperheating_duty
        nodes = linear_zone_nodes(heat, hot, coolant if side.case.layout.is_counterflow else coolant[::-1], count)
        return nodes, load.saturated_state(nodes.cumulative_heat / heat)
    superheat, between = load.desuperheating_duty - dry_heat, load.coolant_temperature_at(load.desuperheating_duty)
    first = linear_zone_nodes(superheat, (hot[0], hot[0]), (coolant[0], between), 2 * fineness)
    second = linear_zone_nodes(load.condensing_duty, hot, (between, coolant[1]), count)
    nodes = first.followed_by(replace(second, cumulative_heat=second.cumulative_heat + superheat))
    return nodes, load.saturated_state(np.maximum(nodes.cumulative_heat - superheat, 0) / load.condensing_duty)


def glide_correction_factor(case: Case, load: HeatBalance, passes: Array) -> Array:
    """F for the small glide of a near-azeotrope."""
    if not case.fluid_stream.fluid.is_mixture:
        return _ONE
    factor = two_pass_correction_factor(
        (load.inlet_dew_point, load.outlet_dew_point), (load.coolant_after_subcooling, load.coolant_outlet)
    )
    return np.where(passes > 1, factor, 1)


def _as_arranged(wall: SolvedWall, side: CondensingSide) -> SolvedWall:
    conductance = wall.nodes.conductance * side.single_phase_conductance_factor(wall.total_resistance)
    return replace(wall, nodes=replace(wall.nodes, conductance=conductance))


@dataclass
class ZoneSolver:
    """Solves the walls of one march, each from where it last stood."""

    case: Case
    single_phase_node_count: int
    last_film_fractions: dict[str, Array]
    tolerance: Real = WALL_TOLERANCE

    def solve(
        self,
        part: str,
        nodes: WallNodes,
        hot_side: FilmCoefficient,
        coolant: CoolantSide,
        load: HeatBalance,
        gas: Real = 0.0,
    ) -> SolvedWall:
        wall = solve_wall(
            nodes,
            hot_side,
            gas,
            coolant,
            load.coolant_flow,
            self.last_film_fractions.get(part),
            self.tolerance,
            _POWERS[part],
        )
        self.last_film_fractions[part] = wall.coolant_film_fraction
        if part == "subcooling" and self.case.methods.uses_hei:  # whose U is for condensing
            return replace(
                wall,
                total_resistance=np.fmax(
                    wall.total_resistance,
                    wall.film_resistance + coolant.wall_and_fouling_resistance + wall.coolant_resistance,
                ),
            )
        return wall

    def desuperheating_zone(
        self, side: CondensingSide, coolant: CoolantSide, load: HeatBalance
    ) -> tuple[SolvedWall | None, Array]:
        """The wall that is above the dew point, and its heat. Elsewhere superheat is given up at the dew point.

        At its end h_dry (T_vapour - T_dew) = (T_dew - T_coolant)/R, and both temperatures are linear in the heat.
        """
        case = self.case
        if case.methods.bypasses_films or not case.fluid_stream.is_isothermal or not load.desuperheating_duty.any():
            return None, _NONE
        if (h := side.desuperheating_coefficient()) is None:
            return None, _NONE
        to_coolant = 1 / (
            coolant.wall_and_fouling_resistance
            + 1 / coolant.coefficient(load.coolant_flow, load.coolant_outlet)(load.dew_point)
        )
        excess = h * load.superheat - to_coolant * (load.dew_point - load.coolant_outlet)
        fall = load.superheat / np.maximum(load.desuperheating_duty, 1e-300)
        heat = np.fmax(
            np.minimum(excess / (h * fall + to_coolant * load.coolant_rise / load.duty), load.desuperheating_duty), 0
        )
        heat, ends = side.desuperheating_zone(heat)
        if not heat.any():
            return None, _NONE
        inlet = load.inlet_dew_point + load.superheat
        nodes = linear_zone_nodes(heat, (inlet, inlet - fall * heat), ends, self.single_phase_node_count)
        return _as_arranged(self.solve("desuperheating", nodes, lambda *_: h, coolant, load), side), heat

    def subcooling_zone(self, side: CondensingSide, coolant: CoolantSide, load: HeatBalance) -> SolvedWall | None:
        if not load.subcooling_duty.any() or (liquid := side.subcooling_coefficient(load)) is None:
            return None
        ends = (load.condensate_temperature, load.liquid_outlet_temperature)
        nodes = linear_zone_nodes(
            load.subcooling_duty, ends, side.coolant_across_subcooling_zone(), self.single_phase_node_count
        )
        return _as_arranged(self.solve("subcooling", nodes, liquid, coolant, load), side)

    def subcooler_zone(
        self, side: CondensingSide, coolant: CoolantSide, load: HeatBalance, other_area: Array
    ) -> tuple[SolvedWall, Array]:
        """Its wall, standing for its share of the area needed; and the subcooling that its real length gives."""
        tubes, liquid = SubcoolerTubes(self.case, load, side.size), side.subcooling_coefficient(load)
        assert liquid
        difference = np.atleast_2d(tubes.mean_temperature_difference)
        nodes = WallNodes(
            load.subcooling_duty / 2 + 0 * difference,
            load.condensate_temperature - load.subcooling / 2 + 0 * difference,
            difference,
            _ONE,
        )
        wall = self.solve("subcooling", nodes, liquid, coolant, load)
        area = other_area * tubes.area_fraction / (1 - tubes.area_fraction)
        total = np.atleast_2d(wall.total_resistance)
        return replace(wall, nodes=replace(nodes, conductance=area / total)), tubes.achieved_subcooling(total[0])
