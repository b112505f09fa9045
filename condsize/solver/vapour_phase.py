"""What a stream with a curve feeds back to the march: its film, its superheat, its vent and its condensate."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from condsize.arrays import Array
from condsize.case.model import Case
from condsize.equipment.condensing_side import CondensingSide
from condsize.equipment.feedback import TYPICAL_SCALED_RESISTANCE, FeedbackVariable
from condsize.solver.wall import SolvedWall, WallNodes
from condsize.streams.condensing_path import GlidingPath, edges_from_nodes, flatten_shells, node_means, segment_changes
from condsize.streams.curve import ZERO
from condsize.streams.heat_balance import HeatBalance, coolant_temperature_at_vent
from condsize.streams.heat_release import OutletDeparture, default_vent_temperature
from condsize.streams.vapour_film import VapourFilm, solve_vapour_film

_DEEPEST = -20.0  # of `Departure.depth`: nothing is left to vent


def vapour_phase_feedbacks(case: Case, nodes: int) -> list[FeedbackVariable]:
    """Its rows of the march's state."""
    if case.fluid_stream.is_isothermal:
        return []
    two = case.tracks_vapour_temperature
    return [
        FeedbackVariable(
            "rest_resistance",
            nodes * (case.has_vapour_film and not case.methods.bypasses_films),
            TYPICAL_SCALED_RESISTANCE,
        ),
        FeedbackVariable("excess", nodes * two),
        FeedbackVariable("depth", int(two or case.fluid_stream.uses_default_vent.any())),
        FeedbackVariable("formed", 1),
        FeedbackVariable("running", 1),
    ]


def kelvins(state: dict[str, Array], name: str) -> Array:
    return np.asarray(100 * np.maximum(state[name], 0)) if name in state else ZERO[None]


def departure_from_state(state: dict[str, Array]) -> OutletDeparture:
    depth = state["depth"][0] if "depth" in state else ZERO
    running = np.exp(10 * np.minimum(state["running"][0], 0)) if "running" in state else np.ones(1)
    return OutletDeparture(depth, kelvins(state, "excess")[-1], kelvins(state, "formed")[0], running)


@dataclass(frozen=True)
class VapourPhase:
    """One step's. `nodes` are as the wall is to be solved, with the resistance `gas` ahead of the condensate."""

    case: Case
    heat_balance: HeatBalance
    path: GlidingPath
    nodes: WallNodes
    gas_resistance: Array
    film: VapourFilm | None

    @classmethod
    def solve(cls, side: CondensingSide, course: GlidingPath, nodes: WallNodes, state: dict[str, Array]) -> VapourPhase:
        case, place, coolant = side.case, course.node_states, nodes.fluid_temperature - nodes.temperature_difference
        if not case.has_vapour_film:
            return cls(case, side.heat_balance, course, nodes, ZERO, None)
        rest_resistance = (
            np.exp(10 * state["rest_resistance"]) if "rest_resistance" in state else case.given_overall_resistance
        )
        h = side.vapour_phase_coefficient(place, place.temperature + place.superheat - coolant) * case.methods.gas_scale
        film = solve_vapour_film(
            place, h, coolant, rest_resistance, course.applied_cooling_fraction * course.condensate_excess_temperature
        )
        difference = (
            np.maximum(nodes.fluid_temperature, film.interface_temperature) - coolant
        )  # a dry wall may be above the wet-bulb
        nodes = WallNodes(
            nodes.cumulative_heat,
            coolant + difference,
            difference,
            nodes.conductance * nodes.temperature_difference / difference,
        )
        crossing = np.fmin(course.vapour_phase_heats / course.wall_heats, 1)  # the condensate's own heat does not
        gas = crossing * np.maximum(difference / film.heat_flux - rest_resistance, 0)
        return cls(case, side.heat_balance, course, nodes, gas, film)

    @cached_property
    def superheat_and_mist(self) -> tuple[Array, Array]:
        """After each node; and the kg/s of mist that forms there."""
        course, load, place = self.path, self.heat_balance, self.path.node_states
        if self.film is None:
            return flatten_shells(course.edge_states.superheat[:, 1:]) if course.edge_states.superheat.any() else ZERO[
                None
            ], ZERO[None]
        expansion = ZERO
        if course.pressure is not None and self.case.fluid_stream.has_noncondensable_gas:
            expansion = (
                -segment_changes(load.curve.saturation.dew_point_at(course.pressure))
                * (place.temperature / load.dew_point) ** 2
            )
        after, below = self.film.integrate_superheat(
            load.superheat, course.vapour_phase_heats / load.fluid_flow, expansion
        )
        mist = np.minimum(
            below * place.slopes.position_per_kelvin,
            np.maximum(-segment_changes(course.edge_states.vapour_remaining), 0),
        )
        return after, load.fluid_flow * mist * place.slopes.vapour_mass

    def feedback(self, wet: SolvedWall, solid: Array, state: dict[str, Array]) -> dict[str, Array]:
        course, new = self.path, {}
        after = self.superheat_and_mist[0]
        if "rest_resistance" in state:
            new["rest_resistance"] = np.log(wet.film_resistance + solid + wet.coolant_resistance) / 10
        if "excess" in state:
            given = course.equilibrium_states.superheat
            new["excess"] = np.maximum(after - (flatten_shells(given[:, 1:]) if given.any() else 0), 0) / 100
        if "depth" in state:
            new["depth"] = np.maximum(state["depth"] + self._deepening(after), _DEEPEST)
        return new | {"formed": course.condensate_excess_temperature / 100, "running": np.log(self._running(wet)) / 10}

    def _running(self, wet: SolvedWall) -> Array:
        """The share of the condensate's cooling that it can do as it runs.

        It is cooled at the film's coefficient over no more area than the vent's tail has: the area that the vapour
        takes where its dew point has fallen by as much as is left to the coolant, and in proportion before that.
        In a tube there is no pool to do the rest.
        """
        course, rest_resistance = (
            self.path,
            (wet.total_resistance - wet.gas_resistance) / wet.nodes.temperature_difference,
        )
        tail = course.vapour_phase_heats * rest_resistance + wet.nodes.conductance * wet.gas_resistance
        tail = tail * np.minimum(node_means(course.dew_point_fall) / wet.nodes.temperature_difference, 1)
        tail, wanted = (area.sum(axis=0) for area in (tail, course.condensate_heats * rest_resistance))
        share = np.minimum((tail + 1e-9 * wet.area) / (wanted + 1e-9 * wet.area), 1)
        return np.where(self.heat_balance.uses_default_vent | self.case.layout.condensate_separates, share, 1)

    def _deepening(self, superheats: Array) -> Array:
        """Newton's step towards the outlet that is asked for, in logarithms of the distance from the coolant."""
        case, load, course = self.case, self.heat_balance, self.path
        vapour, curve, ends = case.fluid_stream, load.curve, course.edge_states
        pressure = None if course.pressure is None else course.pressure[-1, -1]
        left = curve.remaining_at_quality(vapour.outlet_quality, pressure)
        step = np.log((left - load.min_vapour_remaining) / (load.outlet_vapour_remaining - load.min_vapour_remaining))
        aim = vapour.outlet_temperature
        if aim is None:
            aim = curve.state_at(left, pressure).temperature if vapour.has_saturated_vent else np.full(1, np.nan)
        if load.uses_default_vent.any():
            aim = np.where(
                load.uses_default_vent,
                default_vent_temperature(case, curve, pressure, coolant_temperature_at_vent(case, load.duty)),
                aim,
            )
        gas = ends.temperature + ends.superheat
        if case.tracks_vapour_temperature:  # as it will be, once more superheat has lowered the dew point
            found = edges_from_nodes(load.superheat, superheats, len(gas))
            gas = gas + (1 - course.wet_bulb_fraction) * (found - ends.superheat)
        coolant = np.minimum((self.nodes.fluid_temperature - self.nodes.temperature_difference)[-1], aim - 1e-3)
        hot, room = (
            np.log(values[-1, -4::3]) for values in (gas - coolant, course.edge_positions - load.min_vapour_remaining)
        )
        rate = np.clip(np.nan_to_num((hot[0] - hot[1]) / (room[0] - room[1]), nan=1), 1e-3, 30)
        step = np.where(np.isnan(aim), step, (np.log(aim - coolant) - hot[1]) / rate)
        held = (
            load.outlet_position > load.min_vapour_remaining
            if vapour.trial_outlet is None
            else (load.outlet_position > load.min_vapour_remaining) & np.isnan(vapour.trial_outlet)
        )
        return np.where(held, np.clip(step, -1, 1), 0)
