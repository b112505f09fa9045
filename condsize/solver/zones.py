"""The zones whose temperatures are linear in the heat, and the solver of every zone's wall.

These zones are the desuperheating zone, the subcooling zone, and the condensing zone of a pure vapour at one pressure.
Any other condensing zone is cut up by ``segments``.
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Literal, TypeAlias

import numpy as np

from condsize.arrays import TINY, Array, Real, put_points
from condsize.case.model import Case
from condsize.equipment.arrangement import two_pass_correction_factor
from condsize.equipment.condensing_side import CondensingSide, FilmCoefficient
from condsize.equipment.coolant_side import CoolantSide
from condsize.roots import WALL_TOLERANCE
from condsize.solver.solution import Solution
from condsize.solver.subcooler import SubcoolerTubes
from condsize.solver.wall import SolvedWall, WallNodes, linear_zone_nodes, solve_wall
from condsize.streams.curve import ZERO, LocalState
from condsize.streams.heat_balance import HeatBalance

Zone: TypeAlias = Literal["desuperheating", "condensing", "subcooling"]

# About the n in h ∝ ΔTⁿ for the fluid's film [-]: forced convection, Nusselt's film, and free convection.
_FILM_EXPONENTS: dict[Zone, float] = {"desuperheating": 0.0, "condensing": -0.25, "subcooling": 0.25}
_WET_DESUPERHEATING_NODES = 2  # Gauss points for the superheat that is lost on a wet wall
_SINGLE_PHASE_NODES = 3  # Gauss points in the desuperheating zone, and in the subcooling zone
_ONE = np.ones(1)


def isothermal_condensing_nodes(
    side: CondensingSide, dry_wall_duty: Array, refinement: int
) -> tuple[WallNodes, LocalState]:
    """Return the nodes of the condensing zone of a pure vapour at one pressure, and the stream's state at them.

    The passes do not matter to such a vapour, so the nodes are Gauss points along the coolant's own path. Superheat
    that reaches the wet wall has nodes of its own at the dew point, unless the film grows along the tube: it is then
    spread along the film.

    Parameters
    ----------
    side : CondensingSide
        Gives the heat balance and the number of nodes.
    dry_wall_duty : Array
        The heat that the desuperheating zone has already removed [W].
    refinement : int
        A factor on the number of nodes.

    Returns
    -------
    nodes : WallNodes
        Their conductances have no correction for the passes.
    local_state : LocalState
        The saturated stream at each node.
    """
    balance = side.heat_balance
    node_count = refinement * side.gauss_node_count
    dew_points = (balance.inlet_dew_point, balance.outlet_dew_point)
    warm_coolant = balance.coolant_temperature_at(dry_wall_duty)
    cold_coolant = balance.coolant_after_subcooling

    if side.film_grows_along_tube or not balance.desuperheating_duty.any():
        duty = balance.condensing_duty + balance.desuperheating_duty
        coolant = (warm_coolant, cold_coolant) if side.case.layout.is_counterflow else (cold_coolant, warm_coolant)
        nodes = linear_zone_nodes(duty, dew_points, coolant, node_count)
        return nodes, balance.saturated_state(nodes.cumulative_heat / duty)

    wet_superheat_duty = balance.desuperheating_duty - dry_wall_duty
    coolant_between = balance.coolant_temperature_at(balance.desuperheating_duty)
    superheat_nodes = linear_zone_nodes(
        wet_superheat_duty,
        (balance.inlet_dew_point, balance.inlet_dew_point),
        (warm_coolant, coolant_between),
        _WET_DESUPERHEATING_NODES * refinement,
    )
    latent_nodes = linear_zone_nodes(balance.condensing_duty, dew_points, (coolant_between, cold_coolant), node_count)
    latent_nodes = replace(latent_nodes, cumulative_heat=latent_nodes.cumulative_heat + wet_superheat_duty)
    nodes = superheat_nodes.followed_by(latent_nodes)
    condensed_fraction = np.maximum(nodes.cumulative_heat - wet_superheat_duty, 0) / balance.condensing_duty
    return nodes, balance.saturated_state(condensed_fraction)


def glide_correction_factor(case: Case, balance: HeatBalance, passes: Array) -> Array:
    """Return Bowman's factor F on the mean temperature difference [-], for the small glide of a near-azeotrope.

    It is 1 for a pure fluid or a single pass, and NaN at a temperature cross.
    """
    if not case.fluid_stream.fluid.is_mixture:
        return _ONE
    factor = two_pass_correction_factor(
        (balance.inlet_dew_point, balance.outlet_dew_point), (balance.coolant_after_subcooling, balance.coolant_outlet)
    )
    return np.where(passes > 1, factor, 1)


def _corrected_for_arrangement(wall: SolvedWall, side: CondensingSide) -> SolvedWall:
    """Return the wall of a single-phase zone, with its UA raised where the coolant is not in counterflow."""
    conductance = wall.nodes.conductance * side.single_phase_conductance_factor(wall.total_resistance)
    return replace(wall, nodes=replace(wall.nodes, conductance=conductance))


@dataclass
class ZoneSolver:
    """The solver of the zones' walls in one march. It starts each wall from the solution that it last found.

    Attributes
    ----------
    case : Case
        The case of the march.
    single_phase_node_count : int
        The number of Gauss points in the desuperheating zone, and in the subcooling zone.
    last_film_fractions : dict of Array
        The ``coolant_film_fraction`` of each zone's last solution [-].
    tolerance : Array or float
        The error allowed in a wall's temperature, as a fraction of the temperature difference [-].
    """

    case: Case
    single_phase_node_count: int
    last_film_fractions: dict[Zone, Array]
    tolerance: Real = WALL_TOLERANCE

    @classmethod
    def start(cls, case: Case, refinement: int, warm_start: Solution | None) -> ZoneSolver:
        """Return a solver whose walls start from those of a similar solution, if one is given.

        ``refinement`` is a factor on the number of nodes.
        """
        fractions: dict[Zone, Array] = {}
        if warm_start is not None:
            walls: dict[Zone, SolvedWall | None] = {
                "desuperheating": warm_start.desuperheating,
                "condensing": warm_start.condensing,
                "subcooling": warm_start.subcooling,
            }
            fractions = {zone: wall.coolant_film_fraction for zone, wall in walls.items() if wall is not None}
        return cls(case, _SINGLE_PHASE_NODES * refinement, fractions)

    def adopt_starting_values(self, other: ZoneSolver, points: Array, point_count: int) -> None:
        """Take over the last walls of a solver that worked on only these ``points`` of a batch of ``point_count``."""
        for zone in self.last_film_fractions.keys() & other.last_film_fractions.keys():
            own = self.last_film_fractions[zone]
            for_every_point = np.broadcast_to(own, (len(own), point_count))
            self.last_film_fractions[zone] = put_points(for_every_point, points, other.last_film_fractions[zone])

    def solve(
        self,
        zone: Zone,
        nodes: WallNodes,
        film_coefficient: FilmCoefficient,
        coolant_side: CoolantSide,
        balance: HeatBalance,
        gas_resistance: Real = 0.0,
    ) -> SolvedWall:
        """Return the solved wall of one zone, and remember it as the start for that zone's next solution.

        Parameters
        ----------
        zone : {"desuperheating", "condensing", "subcooling"}
            The zone to which the nodes belong.
        nodes : WallNodes
            The places to solve.
        film_coefficient : FilmCoefficient
            Gives the coefficient on the fluid's side, on the root area [W/m²K].
        coolant_side : CoolantSide
            Gives the coolant's coefficient, the wall and the fouling.
        balance : HeatBalance
            Gives the coolant's flow.
        gas_resistance : Array or float, optional
            The resistance of the vapour phase, on the root area [m²K/W].

        Returns
        -------
        SolvedWall
            The resistances at each node, and the area that it needs.
        """
        wall = solve_wall(
            nodes,
            film_coefficient,
            gas_resistance,
            coolant_side,
            balance.coolant_flow,
            start_fractions=self.last_film_fractions.get(zone),
            tolerance=self.tolerance,
            film_exponent=_FILM_EXPONENTS[zone],
        )
        self.last_film_fractions[zone] = wall.coolant_film_fraction
        if zone == "subcooling" and self.case.methods.uses_hei:
            # HEI's U is for condensing, and would flatter flooded tubes.
            from_films = wall.film_resistance + coolant_side.wall_and_fouling_resistance + wall.coolant_resistance
            return replace(wall, total_resistance=np.fmax(wall.total_resistance, from_films))
        return wall

    def desuperheating_zone(self, side: CondensingSide, coolant_side: CoolantSide) -> tuple[SolvedWall | None, Array]:
        r"""Return the solved zone in which the wall is above the dew point, and the heat that it removes [W].

        The zone ends where the wall has cooled to the dew point. Both streams' temperatures are linear in the heat Q
        [W], so that place is given by

        .. math::
            h_v \left(s - \frac{s}{Q_s} Q\right) = U_c \left(T_d - T_{c,out} + \frac{\Delta T_c}{Q_{total}} Q\right)

        :math:`h_v` is the dry vapour's coefficient, and :math:`U_c` the coefficient from the surface to the coolant,
        both on the root area [W/m²K]. The inlet has the superheat s [K], whose heat is :math:`Q_s` [W], and the dew
        point :math:`T_d` [K]. The coolant leaves at :math:`T_{c,out}` after a rise of :math:`\Delta T_c` [K] over the
        whole duty, :math:`Q_{total}` [W]. The rest of the superheat is lost in the condensing zone.

        Parameters
        ----------
        side : CondensingSide
            Gives the heat balance and the dry vapour's coefficient.
        coolant_side : CoolantSide
            Gives the coolant's coefficient, the wall and the fouling.

        Returns
        -------
        wall : SolvedWall or None
            None if no point has a dry wall. Only a pure vapour whose U comes from its films can have one.
        dry_wall_duty : Array
            The heat of the zone [W].
        """
        case, balance = self.case, side.heat_balance
        if case.methods.bypasses_films or not case.fluid_stream.is_isothermal or not balance.desuperheating_duty.any():
            return None, ZERO
        h_vapour = side.desuperheating_coefficient()
        if h_vapour is None:
            return None, ZERO

        h_coolant = coolant_side.coefficient(balance.coolant_flow, balance.coolant_outlet)(balance.dew_point)
        surface_to_coolant = 1 / (coolant_side.wall_and_fouling_resistance + 1 / h_coolant)
        excess_flux = h_vapour * balance.superheat - surface_to_coolant * (balance.dew_point - balance.coolant_outlet)
        cooling_per_watt = balance.superheat / np.maximum(balance.desuperheating_duty, TINY)
        flux_lost_per_watt = h_vapour * cooling_per_watt + surface_to_coolant * balance.coolant_rise / balance.duty
        duty = np.fmax(np.minimum(excess_flux / flux_lost_per_watt, balance.desuperheating_duty), 0)
        duty, coolant_temperatures = side.desuperheating_zone(duty)
        if not duty.any():
            return None, ZERO

        vapour_inlet = balance.inlet_dew_point + balance.superheat
        vapour_temperatures = (vapour_inlet, vapour_inlet - cooling_per_watt * duty)
        nodes = linear_zone_nodes(duty, vapour_temperatures, coolant_temperatures, self.single_phase_node_count)
        wall = self.solve("desuperheating", nodes, lambda *_: h_vapour, coolant_side, balance)
        return _corrected_for_arrangement(wall, side), duty

    def subcooling_zone(self, side: CondensingSide, coolant_side: CoolantSide) -> SolvedWall | None:
        """Return the solved zone that the condensate must flood to be cooled as the heat balance asks.

        It is None if no point has a subcooling duty, or if this side cannot subcool.
        """
        balance = side.heat_balance
        if not balance.subcooling_duty.any():
            return None
        liquid_coefficient = side.subcooling_coefficient(balance)
        if liquid_coefficient is None:
            return None
        nodes = linear_zone_nodes(
            balance.subcooling_duty,
            (balance.condensate_temperature, balance.liquid_outlet_temperature),
            side.coolant_across_subcooling_zone(),
            self.single_phase_node_count,
        )
        wall = self.solve("subcooling", nodes, liquid_coefficient, coolant_side, balance)
        return _corrected_for_arrangement(wall, side)

    def subcooler_zone(
        self, side: CondensingSide, coolant_side: CoolantSide, other_zones_area: Array
    ) -> tuple[SolvedWall, Array]:
        """Return the solved zone of a subcooler with a fixed number of tubes, and the subcooling that it gives [K].

        Parameters
        ----------
        side : CondensingSide
            Gives the size, the heat balance and the liquid's coefficient.
        coolant_side : CoolantSide
            Gives the coolant's coefficient, the wall and the fouling.
        other_zones_area : Array
            The root area that the desuperheating and condensing zones need [m²].

        Returns
        -------
        wall : SolvedWall
            A single node. Its area is the subcooler's fixed fraction of the whole area needed.
        subcooling : Array
            The subcooling that these tubes achieve at their real length [K].
        """
        balance = side.heat_balance
        tubes = SubcoolerTubes(self.case, balance, side.size)
        liquid_coefficient = side.subcooling_coefficient(balance)
        assert liquid_coefficient is not None

        difference = np.atleast_2d(tubes.mean_temperature_difference)
        as_one_node = 0 * difference  # adding this gives a value the shape (node, point)
        nodes = WallNodes(
            cumulative_heat=balance.subcooling_duty / 2 + as_one_node,
            fluid_temperature=balance.condensate_temperature - balance.subcooling / 2 + as_one_node,
            temperature_difference=difference,
            conductance=_ONE,  # replaced below, once U is known
        )
        wall = self.solve("subcooling", nodes, liquid_coefficient, coolant_side, balance)

        area = other_zones_area * tubes.area_fraction / (1 - tubes.area_fraction)
        overall_resistance = np.atleast_2d(wall.total_resistance)
        wall = replace(wall, nodes=replace(nodes, conductance=area / overall_resistance))
        return wall, tubes.achieved_subcooling(overall_resistance[0])
