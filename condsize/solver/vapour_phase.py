"""The vapour phase of a mixture, or of a vapour with a gas, at one step of the march.

It adds a resistance ahead of the condensate film. It also feeds four things back to the next step: the resistance
behind the condensate's surface, the vapour's superheat, the place of the outlet on the curve, and the cooling of the
condensate.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from condsize.arrays import Array
from condsize.case.model import Case
from condsize.equipment.condensing_side import CondensingSide
from condsize.equipment.feedback import FeedbackState, FeedbackVariable
from condsize.solver.march_state import (
    CONDENSATE_EXCESS_TEMPERATURE,
    EXTRA_SUPERHEAT,
    FILM_COOLING_FRACTION,
    FIRST_GUESS_AT_RESISTANCE,
    INTERFACE_RESISTANCE,
    LOG_APPROACH_FACTOR,
    from_scaled_log,
    temperature_in,
    to_scaled_log,
    to_scaled_temperature,
)
from condsize.solver.wall import SolvedWall, WallNodes
from condsize.streams.condensing_path import GlidingPath, edges_from_nodes, flatten_shells, node_means, segment_changes
from condsize.streams.curve import ZERO
from condsize.streams.heat_balance import HeatBalance, coolant_temperature_at_vent
from condsize.streams.heat_release import OutletDeparture, default_vent_temperature
from condsize.streams.vapour_film import VapourFilm, solve_vapour_film

_MIN_LOG_APPROACH_FACTOR = -20.0  # at this value nothing is left to vent [-]
_MAX_APPROACH_STEP = 1  # the largest change in the log approach factor in one step of the march [-]
_APPROACH_SLOPE_RANGE = (1e-3, 30)  # within which the slope of that Newton step is kept [-]
_SLOPE_EDGES = slice(-4, None, 3)  # the two edges between which that slope is taken: those round the last 3 segments
_MIN_VENT_APPROACH = 1e-3  # the least difference between the vent's target and the coolant, for its logarithm [K]
_NEGLIGIBLE_AREA_FRACTION = 1e-9  # of the zone's area, added to both parts of a ratio so that 0/0 gives 1 [-]


def vapour_phase_feedbacks(case: Case, node_count: int) -> list[FeedbackVariable]:
    """Return the variables that the vapour phase adds to the march's state; none for a pure vapour.

    ``node_count`` is the number of segments in all the shells.
    """
    if case.fluid_stream.is_isothermal:
        return []
    resistance_is_calculated = case.has_vapour_film and not case.methods.bypasses_films
    outlet_is_corrected = case.tracks_vapour_temperature or case.fluid_stream.uses_default_vent.any()
    return [
        FeedbackVariable(
            INTERFACE_RESISTANCE, node_count if resistance_is_calculated else 0, FIRST_GUESS_AT_RESISTANCE
        ),
        FeedbackVariable(EXTRA_SUPERHEAT, node_count if case.tracks_vapour_temperature else 0),
        FeedbackVariable(LOG_APPROACH_FACTOR, 1 if outlet_is_corrected else 0),
        FeedbackVariable(CONDENSATE_EXCESS_TEMPERATURE, 1),
        FeedbackVariable(FILM_COOLING_FRACTION, 1),
    ]


def departure_from_state(state: FeedbackState) -> OutletDeparture:
    """Return the outlet's departure from equilibrium that the march's state holds; none where it has no such rows."""
    film_cooling_fraction = np.ones(1)
    if FILM_COOLING_FRACTION in state:
        film_cooling_fraction = from_scaled_log(np.minimum(state[FILM_COOLING_FRACTION][0], 0))
    return OutletDeparture(
        log_approach_factor=state[LOG_APPROACH_FACTOR][0] if LOG_APPROACH_FACTOR in state else ZERO,
        extra_superheat=temperature_in(state, EXTRA_SUPERHEAT)[-1],
        condensate_excess_temperature=temperature_in(state, CONDENSATE_EXCESS_TEMPERATURE)[0],
        film_cooling_fraction=film_cooling_fraction,
    )


@dataclass(frozen=True)
class VapourPhase:
    """The vapour phase at the nodes of the condensing zone, at one step of the march.

    Attributes
    ----------
    case : Case
        The case of the march.
    heat_balance : HeatBalance
        The balance at this step.
    path : GlidingPath
        The stream's states along the zone.
    nodes : WallNodes
        The nodes at which the wall is to be solved.
    gas_resistance : Array
        The resistance ahead of the condensate at each node, on the root area [m²K/W].
    film : VapourFilm or None
        The solved film, or None if the case leaves the vapour phase's resistance out.
    """

    case: Case
    heat_balance: HeatBalance
    path: GlidingPath
    nodes: WallNodes
    gas_resistance: Array
    film: VapourFilm | None

    @classmethod
    def solve(cls, side: CondensingSide, path: GlidingPath, nodes: WallNodes, state: FeedbackState) -> VapourPhase:
        r"""Return the vapour phase with its film solved at each node, and expressed as a resistance.

        .. math::
            R_g = \frac{Q_v}{Q} \max\left(\frac{\theta}{q} - R,\ 0\right)

        θ is the node's temperature difference [K], and q is the heat flux that the film passes [W/m²] when the
        resistance from the condensate's surface to the coolant is R [m²K/W]. Of the node's heat Q, only the part
        :math:`Q_v` [W] crosses the vapour phase; the rest is the condensate's sensible heat.

        Parameters
        ----------
        side : CondensingSide
            Gives the coefficient of the vapour phase flowing alone.
        path : GlidingPath
            The stream's states along the zone.
        nodes : WallNodes
            The nodes of the segments.
        state : FeedbackState
            The march's state, which holds R from the step before.

        Returns
        -------
        VapourPhase
            Its ``gas_resistance`` is :math:`R_g`, on the root area [m²K/W].
        """
        case = side.case
        if not case.has_vapour_film:
            return cls(case, side.heat_balance, path, nodes, gas_resistance=ZERO, film=None)

        if INTERFACE_RESISTANCE in state:
            interface_resistance = from_scaled_log(state[INTERFACE_RESISTANCE])
        else:
            interface_resistance = case.given_overall_resistance
        bulk = path.node_states
        coolant_temperature = nodes.coolant_temperature
        bulk_to_coolant = bulk.temperature + bulk.superheat - coolant_temperature
        film = solve_vapour_film(
            bulk,
            side.vapour_phase_coefficient(bulk, bulk_to_coolant) * case.methods.gas_scale,
            coolant_temperature,
            interface_resistance,
            cooling_already_counted=path.applied_cooling_fraction * path.condensate_excess_temperature,
        )

        # A dry wall may be warmer than the wet-bulb temperature. The heat is then driven from the wall's temperature.
        difference = np.maximum(nodes.fluid_temperature, film.interface_temperature) - coolant_temperature
        nodes = WallNodes(
            cumulative_heat=nodes.cumulative_heat,
            fluid_temperature=coolant_temperature + difference,
            temperature_difference=difference,
            conductance=nodes.conductance * nodes.temperature_difference / difference,
        )
        fraction_crossing = np.fmin(path.vapour_phase_heats / path.wall_heats, 1)
        gas_resistance = fraction_crossing * np.maximum(difference / film.heat_flux - interface_resistance, 0)
        return cls(case, side.heat_balance, path, nodes, gas_resistance=gas_resistance, film=film)

    # The superheat and the mist

    @cached_property
    def _superheat_and_mist(self) -> tuple[Array, Array]:
        """Return the vapour's superheat after each node [K], and the flow of mist that forms at each node [kg/s]."""
        path, balance = self.path, self.heat_balance
        if self.film is None:
            superheat = path.edge_states.superheat
            superheat_after_nodes = flatten_shells(superheat[:, 1:]) if superheat.any() else ZERO[None]
            return superheat_after_nodes, ZERO[None]

        superheat_after_nodes, supersaturation = self.film.integrate_superheat(
            balance.superheat, path.vapour_phase_heats / balance.fluid_flow, self._expansion_superheat()
        )
        slopes = path.node_states.slopes
        condensed = np.maximum(-segment_changes(path.edge_states.vapour_remaining), 0)
        condensed_as_mist = np.minimum(supersaturation * slopes.position_per_kelvin, condensed)
        return superheat_after_nodes, balance.fluid_flow * condensed_as_mist * slopes.vapour_mass

    def _expansion_superheat(self) -> Array:
        """Return how far the pressure drop lowers the dew point of a stream with a gas in each segment [K].

        The fall in the fluid's own dew point at the total pressure is scaled by the square of the temperatures' ratio,
        as the equation of Clausius and Clapeyron gives it.
        """
        path, balance = self.path, self.heat_balance
        if path.pressure is None or not self.case.fluid_stream.has_noncondensable_gas:
            return ZERO
        fall_at_total_pressure = -segment_changes(balance.curve.saturation.dew_point_at(path.pressure))
        return np.asarray(fall_at_total_pressure * (path.node_states.temperature / balance.dew_point) ** 2)

    @property
    def superheat_after_nodes(self) -> Array:
        """Return the vapour's superheat at the downstream edge of each segment, as (node, point) [K]."""
        return self._superheat_and_mist[0]

    @property
    def mist_flow(self) -> Array:
        """Return the flow of vapour that condenses as mist in the whole zone [kg/s]."""
        return np.asarray(self._superheat_and_mist[1].sum(axis=0))

    # What feeds back

    def feedback(self, wall: SolvedWall, wall_resistance: Array, state: FeedbackState) -> FeedbackState:
        """Return the vapour phase's rows of the march's next state, scaled as ``march_state`` describes.

        Parameters
        ----------
        wall : SolvedWall
            The condensing zone, solved with this vapour phase's resistance.
        wall_resistance : Array
            The resistance of the tube's wall and the fouling, on the root area [m²K/W].
        state : FeedbackState
            The current state, which shows which rows there are.

        Returns
        -------
        FeedbackState
            New values for the variables of ``vapour_phase_feedbacks``.
        """
        rows = {
            CONDENSATE_EXCESS_TEMPERATURE: to_scaled_temperature(self.path.condensate_excess_temperature),
            FILM_COOLING_FRACTION: to_scaled_log(self._film_cooling_fraction(wall)),
        }
        if INTERFACE_RESISTANCE in state:
            rows[INTERFACE_RESISTANCE] = to_scaled_log(wall.film_resistance + wall_resistance + wall.coolant_resistance)
        if EXTRA_SUPERHEAT in state:
            rows[EXTRA_SUPERHEAT] = to_scaled_temperature(self._extra_superheat())
        if LOG_APPROACH_FACTOR in state:
            corrected = state[LOG_APPROACH_FACTOR] + self._log_approach_step()
            rows[LOG_APPROACH_FACTOR] = np.maximum(corrected, _MIN_LOG_APPROACH_FACTOR)
        return rows

    def _extra_superheat(self) -> Array:
        """Return the vapour's superheat after each node beyond what it would have in equilibrium [K]."""
        at_edges = self.path.equilibrium_states.superheat
        in_equilibrium = flatten_shells(at_edges[:, 1:]) if at_edges.any() else 0
        return np.asarray(np.maximum(self.superheat_after_nodes - in_equilibrium, 0))

    def _film_cooling_fraction(self, wall: SolvedWall) -> Array:
        r"""Return the fraction of the condensate's sensible heat that the condensing surface can remove [-].

        By our rule, the running condensate is cooled at the film's coefficient over no more area than the tail of the
        curve has:

        .. math::
            f = \min\left(\frac{A_{tail}}{A_l},\ 1\right), \qquad
            A_l = \sum_i \frac{Q_{l,i} R_i}{\theta_i}, \qquad
            A_{tail} = \sum_i \left[\frac{Q_{v,i} R_i}{\theta_i} + (UA)_i R_{g,i}\right]
            \min\left(\frac{F_i}{\theta_i},\ 1\right)

        :math:`A_l` is the area that would remove all of that heat, and :math:`A_{tail}` is the tail's area [m²]. At
        each node, :math:`Q_l` and :math:`Q_v` are the condensate's and the vapour phase's heats [W], θ is the
        temperature difference [K], UA is the conductance [W/K], and :math:`R_g` and R are the vapour phase's resistance
        and all the others [m²K/W]. A node belongs wholly to the tail once the dew point's fall so far, F [K], is as
        large as θ, and in proportion before that.

        Where the condensate runs on with the vapour there are no flooded tubes to remove the rest, so f = 1, unless the
        vent is the default one.
        """
        path = self.path
        difference = wall.nodes.temperature_difference
        area_per_watt = (wall.total_resistance - wall.gas_resistance) / difference
        vapour_areas = path.vapour_phase_heats * area_per_watt + wall.nodes.conductance * wall.gas_resistance
        tail_weights = np.minimum(node_means(path.dew_point_fall) / difference, 1)
        tail_area = (vapour_areas * tail_weights).sum(axis=0)
        area_for_all_cooling = (path.condensate_heats * area_per_watt).sum(axis=0)

        negligible_area = _NEGLIGIBLE_AREA_FRACTION * wall.area
        fraction = np.minimum((tail_area + negligible_area) / (area_for_all_cooling + negligible_area), 1)
        may_leave_film_warm = self.heat_balance.uses_default_vent | self.case.layout.condensate_separates
        return np.where(may_leave_film_warm, fraction, 1)

    def _log_approach_step(self) -> Array:
        r"""Return the change in ``log_approach_factor`` [-] that moves the outlet towards the one that is asked for.

        A vapour that is warmer than its dew point leaves at another temperature and quality than equilibrium gives, so
        the outlet is moved along the curve. Where the outlet's quality is the target, the step is

        .. math::
            \Delta D = \ln\frac{\xi_{target} - \xi_{min}}{\xi_{out} - \xi_{min}}

        with ξ the ``vapour_remaining`` [-] at the target, at the outlet, and in equilibrium with the entering coolant.
        Where the vent has a target temperature, see ``_step_to_vent_temperature``. The step is at most 1 either way. It
        is 0 where the outlet is already at :math:`\xi_{min}`, or where a rating sets the outlet itself.
        """
        balance, stream = self.heat_balance, self.case.fluid_stream
        outlet_pressure = None if self.path.pressure is None else self.path.pressure[-1, -1]
        target_remaining = balance.curve.remaining_at_quality(stream.outlet_quality, outlet_pressure)
        limit = balance.min_vapour_remaining
        step_to_quality = np.log((target_remaining - limit) / (balance.outlet_vapour_remaining - limit))

        target_temperature = self._target_vent_temperature(target_remaining, outlet_pressure)
        step_to_temperature = self._step_to_vent_temperature(target_temperature)
        step = np.where(np.isnan(target_temperature), step_to_quality, step_to_temperature)

        is_adjustable = balance.outlet_position > limit
        if stream.trial_outlet_position is not None:
            is_adjustable = is_adjustable & np.isnan(stream.trial_outlet_position)
        return np.where(is_adjustable, np.clip(step, -_MAX_APPROACH_STEP, _MAX_APPROACH_STEP), 0)

    def _target_vent_temperature(self, target_remaining: Array, outlet_pressure: Array | None) -> Array:
        """Return the temperature at which the vent should leave [K], or NaN where only its quality is asked for.

        ``target_remaining`` [-] is the place on the curve that has the spec's outlet quality.
        """
        case, balance = self.case, self.heat_balance
        stream = case.fluid_stream
        if stream.outlet_temperature is not None:
            target = stream.outlet_temperature
        elif stream.has_saturated_vent:
            target = balance.curve.state_at(target_remaining, outlet_pressure).temperature
        else:
            target = np.full(1, np.nan)
        if not balance.uses_default_vent.any():
            return target
        coolant_at_vent = coolant_temperature_at_vent(case, balance.duty)
        default = default_vent_temperature(case, balance.curve, outlet_pressure, coolant_at_vent)
        return np.where(balance.uses_default_vent, default, target)

    def _step_to_vent_temperature(self, target_temperature: Array) -> Array:
        r"""Return Newton's step in ``log_approach_factor`` [-] towards a target temperature of the vent [K].

        Along the tail, the vapour's distance from the coolant is nearly a power of its distance from the curve's limit:

        .. math::
            \Delta D = \frac{1}{n} \ln\frac{T_{target} - T_c}{T_g - T_c}, \qquad
            n = \frac{d \ln(T_g - T_c)}{d \ln(z - \xi_{min})}

        :math:`T_g` is the vapour's temperature at the outlet and :math:`T_c` the coolant's at the last node [K]. z is
        the position on the curve and :math:`\xi_{min}` is ``min_vapour_remaining`` [-]. The exponent n [-] is taken
        over the last three segments.
        """
        path, balance = self.path, self.heat_balance
        edges = path.edge_states
        vapour_temperature = edges.temperature + edges.superheat
        if self.case.tracks_vapour_temperature:
            # Look ahead to the superheat just found. Part of any gain is offset by the lower dew point that it brings.
            new_superheat = edges_from_nodes(balance.superheat, self.superheat_after_nodes, len(vapour_temperature))
            vapour_temperature = vapour_temperature + (1 - path.wet_bulb_fraction) * (new_superheat - edges.superheat)
        coolant_temperature = np.minimum(self.nodes.coolant_temperature[-1], target_temperature - _MIN_VENT_APPROACH)

        log_difference = np.log((vapour_temperature - coolant_temperature)[-1, _SLOPE_EDGES])
        log_distance = np.log((path.edge_positions - balance.min_vapour_remaining)[-1, _SLOPE_EDGES])
        exponent = (log_difference[0] - log_difference[1]) / (log_distance[0] - log_distance[1])
        exponent = np.clip(np.nan_to_num(exponent, nan=1), *_APPROACH_SLOPE_RANGE)
        return np.asarray((np.log(target_temperature - coolant_temperature) - log_difference[1]) / exponent)
