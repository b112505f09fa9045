"""The stream's states along the condensing zone, once that zone is cut into segments.

An *edge* is a place where two segments meet, and a *node* is the middle of a segment. Values at the edges have the
shape (shell, edge, point), so each shell in series has both of its own ends. Values at the nodes have the shape
(node, point), with the shells one after another. Both are in the order in which the fluid meets them.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from condsize.arrays import TINY, Array
from condsize.streams.curve import ZERO, LocalState, liquid_sensible_heat
from condsize.streams.heat_release import HeatRelease, equilibrium_state, with_extra_superheat

_DESUPERHEATING_SEGMENT_FRACTION = 0.125  # of one shell's segments, in which a pure vapour loses its superheat [-]
_MIN_COORDINATE_SPAN = 1e-9  # keeps a quotient finite at a point that has no superheat [-]
_MIN_LIQUID_FRACTION = 1e-6  # keeps the heat per kilogram of condensate finite where nothing condenses [-]
_MIN_HEAT_CAPACITY_INTERVAL = 1.0  # the least interval over which the condensate's heat capacity is taken [K]


def flatten_shells(values: Array) -> Array:
    """Return an array of (shell, place, point) as (place, point), with the shells one after another."""
    return values.reshape(-1, values.shape[-1])


def node_means(edge_values: Array) -> Array:
    """Return the mean of each segment's two edges, as (node, point), in the unit of the values.

    An array of fewer than three dimensions is the same at every edge, and is returned unchanged.
    """
    if edge_values.ndim < 3:
        return edge_values
    return flatten_shells((edge_values[:, 1:] + edge_values[:, :-1]) / 2)


def segment_changes(edge_values: Array) -> Array:
    """Return each segment's downstream value less its upstream one, as (node, point), in the unit of the values."""
    return flatten_shells(np.diff(edge_values, axis=1))


def edges_from_nodes(inlet_value: Array, values_after_nodes: Array, shell_count: int) -> Array:
    """Return a quantity at every edge, as (shell, edge, point), in the unit of the values.

    ``inlet_value`` is its value at the first edge, and ``values_after_nodes`` its value at the downstream edge of each
    segment, as (node, point).
    """
    in_sequence = np.concatenate([np.broadcast_to(inlet_value, values_after_nodes[:1].shape), values_after_nodes])
    segments_per_shell = len(values_after_nodes) // shell_count
    first_edge_of_shell = segments_per_shell * np.arange(shell_count)[:, None]
    return np.asarray(in_sequence[first_edge_of_shell + np.arange(segments_per_shell + 1)])


class CondensingPath:
    """The stream's states at the edges and nodes of the condensing zone."""

    @property
    def edge_states(self) -> LocalState:
        """Return the stream's local state at the edges of the segments, as (shell, edge, point)."""
        raise NotImplementedError

    @property
    def cumulative_heat(self) -> Array:
        """Return the heat released from the start of the condensing zone to each segment edge [W]."""
        raise NotImplementedError

    @cached_property
    def node_states(self) -> LocalState:
        """Return the stream's local state at the middle of each segment, as (node, point)."""
        edges = self.edge_states
        pressure = None if edges.local_pressure is None else node_means(edges.local_pressure)
        return edges.curve.state_at(node_means(edges.vapour_remaining), pressure, node_means(edges.superheat))

    @property
    def edge_temperatures(self) -> Array:
        """Return the fluid's temperature that drives the heat to the coolant, at each segment edge [K]."""
        return self.edge_states.temperature

    @property
    def node_temperatures(self) -> Array:
        """Return the fluid's temperature that drives the heat to the coolant, at each node [K]."""
        return self.node_states.temperature


@dataclass(frozen=True)
class IsothermalPath(CondensingPath):
    """The path of a vapour that condenses at one temperature, apart from the effect of its pressure drop.

    Any superheat is released at the dew point, in the first eighth of a shell's segments.

    Attributes
    ----------
    release : HeatRelease
        The stream's inlet and outlet.
    edge_coordinates : Array
        Values from 0 at the inlet to 1 at the outlet, evenly spaced within each shell, as (shell, edge, point) [-].
    pressure : Array or None
        The pressure at each edge [Pa], or None where the pressure drop is not included.
    duty : Array
        All the heat that the condensing zone removes [W].
    desuperheating_duty : Array
        The part of that duty which is released before any vapour condenses [W].
    """

    release: HeatRelease
    edge_coordinates: Array
    pressure: Array | None
    duty: Array
    desuperheating_duty: Array

    @cached_property
    def _desuperheating_span(self) -> Array:
        """Return the range of the edge coordinate in which the superheat is released [-]; 0 without superheat."""
        shell_count = len(self.edge_coordinates)
        return np.where(self.desuperheating_duty > 0, _DESUPERHEATING_SEGMENT_FRACTION / shell_count, 0)

    @cached_property
    def _condensed_fraction(self) -> Array:
        """Return the fraction of the condensation that is done by each edge [-], with short segments at both ends."""
        span = self._desuperheating_span
        angle = np.pi * np.maximum(self.edge_coordinates - span, 0) / (1 - span)
        return np.asarray(1 - np.cos(angle)) / 2

    @cached_property
    def edge_states(self) -> LocalState:
        """Return the saturated local state at the edges of the segments, as (shell, edge, point)."""
        return self.release.saturated_state(self._condensed_fraction, self.pressure)

    @cached_property
    def cumulative_heat(self) -> Array:
        """Return the heat released from the start of the condensing zone to each edge, superheat included [W]."""
        heat = (self.duty - self.desuperheating_duty) * self._condensed_fraction
        if self.desuperheating_duty.any():
            span = np.maximum(self._desuperheating_span, _MIN_COORDINATE_SPAN)
            heat = heat + self.desuperheating_duty * np.minimum(self.edge_coordinates / span, 1)
        return heat


@dataclass(frozen=True)
class GlidingPath(CondensingPath):
    """The path of a stream whose dew point falls as it condenses: a mixture, or a vapour with a gas.

    The heat of each segment has two parts. The latent heat and the vapour's sensible heat must cross the vapour phase.
    The condensate's sensible heat reaches the wall directly, and only a fraction of it is removed in this zone.

    Attributes
    ----------
    release : HeatRelease
        The stream's inlet and outlet.
    edge_coordinates : Array
        Values from 0 at the inlet to 1 at the outlet, evenly spaced within each shell, as (shell, edge, point) [-].
    pressure : Array or None
        The pressure at each edge [Pa], or None where the pressure drop is not included.
    extra_superheat : Array
        The vapour's superheat at each edge beyond what it would have in equilibrium [K].
    film_starts_thin : bool
        Whether the film grows from nothing at the inlet, and so needs short segments there.
    tracks_vapour_temperature : bool
        Whether the vapour may be warmer than its dew point while it condenses.
    film_cooling_fraction : Array
        The largest fraction of the condensate's sensible heat that can be removed in this zone [-].
    tail_temperature_credit : Array
        The amount added to the fluid's temperature at the outlet [K]: see ``edge_temperatures``.
    """

    release: HeatRelease
    edge_coordinates: Array
    pressure: Array | None
    extra_superheat: Array
    film_starts_thin: bool
    tracks_vapour_temperature: bool
    film_cooling_fraction: Array
    tail_temperature_credit: Array

    # The states

    @cached_property
    def edge_positions(self) -> Array:
        """Return the position on the curve of each segment edge [-], falling from the inlet's to the outlet's."""
        release = self.release
        return release.curve.graded_positions(
            self.edge_coordinates, release.inlet_position, release.outlet_position, self.film_starts_thin
        )

    @cached_property
    def equilibrium_states(self) -> LocalState:
        """Return the local state that the stream would have at each segment edge if it stayed in equilibrium."""
        return equilibrium_state(self.release.curve, self.edge_positions, self.pressure)

    @cached_property
    def edge_states(self) -> LocalState:
        """Return the stream's local state at each segment edge, with the vapour's extra superheat."""
        return with_extra_superheat(self.equilibrium_states, self.extra_superheat, self.release.min_vapour_remaining)

    # The temperatures that drive the heat

    @cached_property
    def wet_bulb_fraction(self) -> Array:
        r"""Return the rise in the wet-bulb temperature per kelvin of superheat, at each segment edge [-].

        The wet-bulb temperature is that of the equilibrium state with the same heat, so the fraction is

        .. math::
            \beta = \frac{C_v\, dT/d\xi}{L + C_v\, dT/d\xi}

        with the curve's smoothed slopes: the ``vapour_capacity`` :math:`C_v` [J/kg K], the ``latent_heat`` L [J/kg] and
        the slope of the dew point dT/dξ [K]. It is zero if the vapour's temperature is not tracked.
        """
        if not (self.tracks_vapour_temperature and self.edge_states.superheat.any()):
            return ZERO
        slopes = self.equilibrium_states.smoothed_slopes
        return slopes.position_per_kelvin * slopes.temperature

    @cached_property
    def dew_point_fall(self) -> Array:
        """Return how far condensation has lowered the dew point by each edge [K], leaving out the pressure drop."""
        condensed = np.maximum(-segment_changes(self.edge_states.vapour_remaining), 0)
        fall_in_segment = self.node_states.slopes.temperature * condensed
        return edges_from_nodes(ZERO, np.cumsum(fall_in_segment, axis=0), len(self.edge_coordinates))

    @cached_property
    def edge_temperatures(self) -> Array:
        r"""Return the fluid's temperature that drives the heat to the coolant, at each segment edge [K].

        It is the wet-bulb temperature, with a credit towards the tail of the curve:

        .. math::
            T = T_d + \beta s + \Delta T_{tail} \frac{F}{F_{out}}

        :math:`T_d` is the dew point and s the superheat [K], β is ``wet_bulb_fraction`` [-], and F is
        ``dew_point_fall`` [K], which reaches :math:`F_{out}` at the outlet.

        The march lets the coolant take up all the subcooling duty before it meets any vapour. In fact the tail of the
        curve lies beside the flooded tubes in the first pass, and meets colder coolant than that. Raising the fluid's
        temperature by :math:`\Delta T_{tail}`, the ``tail_temperature_credit`` [K], restores the difference. This
        correction is ours.
        """
        wet_bulb = self.edge_states.temperature + self.wet_bulb_fraction * self.edge_states.superheat
        fall_at_outlet = self.dew_point_fall[-1, -1]
        return np.asarray(wet_bulb + self.tail_temperature_credit * self.dew_point_fall / (fall_at_outlet + TINY))

    @property
    def node_temperatures(self) -> Array:
        """Return the stream's wet-bulb temperature at each node [K], without the credit for the tail.

        The credit is in each node's temperature difference, so it shows there as a colder coolant.
        """
        return self.node_states.temperature + node_means(self.wet_bulb_fraction * self.edge_states.superheat)

    # The heat of each segment

    @cached_property
    def _equilibrium_heats(self) -> Array:
        """Return the heat released in each segment if both phases stayed at the dew point [W]."""
        return self.release.fluid_flow * segment_changes(self.edge_states.heat_released)

    @cached_property
    def condensate_heats(self) -> Array:
        """Return the sensible heat that the condensate would release in each segment by following the dew point [W]."""
        liquid_fraction_of_heat = 1 - self.node_states.slopes.vapour_phase_heat_fraction
        return np.asarray(np.maximum(self._equilibrium_heats, 0) * liquid_fraction_of_heat)

    @cached_property
    def vapour_phase_heats(self) -> Array:
        """Return the heat that crosses the vapour phase in each segment [W]: latent, and the vapour's sensible heat."""
        heats = self._equilibrium_heats * self.node_states.slopes.vapour_phase_heat_fraction
        if self.edge_states.superheat.any():
            heats = heats - self.release.fluid_flow * segment_changes(self.edge_states.superheat_enthalpy)
        return np.asarray(np.maximum(heats, 0))

    @cached_property
    def condensate_excess_temperature(self) -> Array:
        r"""Return how far above the outlet's dew point the condensate would leave, if it never cooled once formed [K].

        .. math::
            \Delta T_f = \frac{\sum Q_l}{\dot m (1 - x) c_l}

        :math:`Q_l` are the ``condensate_heats`` [W], :math:`\dot m` is the fluid's flow [kg/s], x is the outlet's
        quality [-], and :math:`c_l` is the condensate's heat capacity near the outlet [J/kg K].
        """
        release = self.release
        condensate_flow = release.fluid_flow * (1 + _MIN_LIQUID_FRACTION - release.outlet_quality)
        heat_per_kilogram = self.condensate_heats.sum(axis=0) / condensate_flow
        interval = np.maximum(release.condensate_temperature - release.outlet_dew_point, _MIN_HEAT_CAPACITY_INTERVAL)
        heat_over_interval = liquid_sensible_heat(self.edge_states.fluid, release.outlet_dew_point + interval, interval)
        return np.asarray(np.nan_to_num(heat_per_kilogram * interval / heat_over_interval))

    @cached_property
    def applied_cooling_fraction(self) -> Array:
        r"""Return the fraction of the condensate's sensible heat that is removed in the condensing zone [-].

        It is as much as the film can remove, but no more than brings the condensate to the vent's temperature:

        .. math::
            f_a = \min\left[f,\ 1 - \min(s / \Delta T_f,\ 1)\right]

        f is the ``film_cooling_fraction`` [-], s is the vent's superheat [K], and :math:`\Delta T_f` is the
        ``condensate_excess_temperature`` [K].
        """
        vent_superheat = self.release.vent_temperature - self.release.outlet_dew_point
        fraction_needed = 1 - np.minimum(vent_superheat / (self.condensate_excess_temperature + TINY), 1)
        return np.asarray(np.minimum(self.film_cooling_fraction, fraction_needed))

    @cached_property
    def wall_heats(self) -> Array:
        """Return the heat that passes through the wall in each segment, from the vapour and the condensate [W]."""
        return np.asarray(self.vapour_phase_heats + self.applied_cooling_fraction * self.condensate_heats)

    @cached_property
    def cumulative_heat(self) -> Array:
        """Return the heat released from the start of the condensing zone to each edge [W]; NaN if there is no duty.

        The segments' heats are scaled to add up to the heat balance's duty, which also has the effect of the pressure
        lost in the nozzles.
        """
        passed = np.cumsum(self.wall_heats, axis=0)
        duty = self.release.condensing_duty + self.release.desuperheating_duty
        scale = np.where(duty > 0, duty, np.nan) / passed[-1]
        return edges_from_nodes(ZERO, passed * scale, len(self.edge_coordinates))
