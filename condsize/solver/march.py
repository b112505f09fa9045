"""The march along the condensing curve, which finds the area and the pressure drop that a duty needs.

Several quantities both result from the march and are needed by it: the length, the pressures, each shell's part of the
duty, the subcooling and some resistances. Together they are its *state*, which ``march_state`` lists. ``March.step``
takes an estimate of the state and returns a better one, and ``March.run`` repeats that until the state stops changing.
A pure vapour at one pressure, in tubes of a given length, needs a single step.
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from condsize.arrays import TINY, Array, Mask, Real, put_points, take_points
from condsize.case.model import Case, Size
from condsize.correlations.gas import bell_ghaly
from condsize.equipment import equipment_of
from condsize.equipment.condensing_side import CondensingSide
from condsize.equipment.coolant_side import CoolantSide
from condsize.equipment.feedback import FeedbackLayout, FeedbackState, FeedbackVariable
from condsize.equipment.surface import CondensingSurface
from condsize.roots import AREA_TOLERANCE
from condsize.solver.anderson import AndersonIteration
from condsize.solver.march_state import (
    EXTRA_SUPERHEAT,
    FILM_COOLING_FRACTION,
    FIRST_GUESS_AT_RESISTANCE,
    LOG_LENGTH,
    OVERALL_RESISTANCE,
    PRESSURE_LOSS,
    SHELL_BOUNDARIES,
    SUBCOOLING,
    from_scaled_log,
    temperature_in,
    to_scaled_log,
    to_scaled_temperature,
)
from condsize.solver.segments import MIN_PRESSURE_RATIO, Segments, even_edge_coordinates
from condsize.solver.solution import Solution
from condsize.solver.subcooler import SubcoolerTubes
from condsize.solver.vapour_phase import VapourPhase, departure_from_state, vapour_phase_feedbacks
from condsize.solver.wall import SolvedWall, WallNodes
from condsize.solver.zones import ZoneSolver, glide_correction_factor, isothermal_condensing_nodes
from condsize.streams.condensing_path import (
    CondensingPath,
    GlidingPath,
    IsothermalPath,
    edges_from_nodes,
    flatten_shells,
)
from condsize.streams.curve import ZERO, LocalState
from condsize.streams.heat_balance import HeatBalance, solve_heat_balance

GRID_REFINEMENT = 1  # multiplies every number of nodes and segments, for checking that the grid is fine enough

_MIN_SEGMENTS_WITH_GAS = 40  # in each shell, to resolve the tail of the curve
_MIN_SEGMENTS_WITH_FREE_WATER = 64  # in each shell, to resolve the corner at water's dew point

_GLIDING_MEMORY = 4  # past steps that the iteration uses for a gliding stream; a pure vapour needs only one
_BOUNDARY_GUESS_ROUNDS = 4  # of the first guess at where the shells in series meet
# The length alone feeds back so weakly that its next estimate is about a hundred times better than its last. So where
# nothing else feeds back, the iteration may stop that much sooner.
_LENGTH_ONLY_TOLERANCE = AREA_TOLERANCE * 100

# The points that are slow to converge go on as a batch of their own, once the whole batch is this many times as large.
_STRAGGLER_RATIO = 3
_MAX_CHEAP_BATCH = 100  # a step costs hardly more for this many points than for one, so such a batch is never split

_ONE = np.ones(1)


def uses_segments(case: Case) -> bool:
    """Return True if the condensing zone must be cut into segments.

    A few Gauss points along the coolant's path suffice only for a stream that condenses at one temperature and one
    pressure. The small glide of a near-azeotrope is allowed in a single shell.
    """
    stream = case.fluid_stream
    glides_through_several_shells = stream.fluid.is_mixture and case.layout.shell.in_series > 1
    return equipment_of(case).thermal.needs_segments or not stream.is_isothermal or glides_through_several_shells


def march_iterates(case: Case) -> bool:
    """Return True if the march of this case must iterate on more than the length: it has segments or a subcooler."""
    return uses_segments(case) or case.layout.subcooler is not None


def segment_count(case: Case) -> int:
    """Return the number of segments in each shell: the most that the equipment or the condensing curve needs."""
    count = equipment_of(case).thermal.segments_per_shell
    if case.fluid_stream.has_noncondensable_gas:
        count = max(count, _MIN_SEGMENTS_WITH_GAS)
    if case.fluid_stream.fluid.has("water"):
        count = max(count, _MIN_SEGMENTS_WITH_FREE_WATER)
    return GRID_REFINEMENT * count


@dataclass(frozen=True)
class CondensingZone:
    """The condensing zone, laid out in nodes, before its wall is solved.

    Attributes
    ----------
    nodes : WallNodes
        The nodes, each with the UA that it needs in this arrangement of passes.
    local_state : LocalState
        The stream at each node.
    counterflow_conductance : Array
        The UA that the whole zone would need in pure counterflow [W/K].
    segments : Segments or None
        The segments that the nodes stand for, or None if the nodes are Gauss points.
    """

    nodes: WallNodes
    local_state: LocalState
    counterflow_conductance: Array
    segments: Segments | None


def _correction_factor(zone: CondensingZone, desuperheating: SolvedWall | None, subcooling: SolvedWall | None) -> Array:
    """Return F [-]: the unit's UA with its condensing zone in counterflow, over its UA as that zone is arranged."""
    single_phase = sum(wall.nodes.conductance.sum(axis=0) for wall in (desuperheating, subcooling) if wall is not None)
    as_arranged = zone.nodes.conductance.sum(axis=0)
    return np.asarray((zone.counterflow_conductance + single_phase) / (as_arranged + single_phase))


@dataclass
class March:
    """The calculation of the area that one size of unit needs, for every point of a batch.

    Attributes
    ----------
    case : Case
        The streams, the tube and the layout.
    heat_balance : HeatBalance
        The balance with no pressure drop and with the outlet in equilibrium. Each step corrects it.
    surface : CondensingSurface
        The model of condensation on the tubes.
    size : Size
        The tube count, the passes and the length.
    finds_length : bool
        Whether the length is to be found. If so, that of ``size`` is only the first guess.
    warm_start : Solution or None
        The solution of a similar unit, from which to start.
    """

    case: Case
    heat_balance: HeatBalance
    surface: CondensingSurface
    size: Size
    finds_length: bool
    warm_start: Solution | None = None

    def __post_init__(self) -> None:
        """Set up the condensing side, the solver of the zones' walls, and the rows of the state."""
        case = self.case
        self.thermal = equipment_of(case).thermal
        self.shells_in_series = case.layout.shell.in_series
        self.is_segmented = uses_segments(case)
        self.segments_per_shell = segment_count(case)
        self.side = self.thermal.condensing_side(self.heat_balance, self.size)
        self.zone_solver = ZoneSolver.start(case, GRID_REFINEMENT, self.warm_start)
        self.state_rows = FeedbackLayout(self._feedback_variables())
        self._last_friction_losses = ZERO  # in each segment, at the latest step [Pa]

    def _feedback_variables(self) -> list[FeedbackVariable]:
        """Return the variables of the march's state, each with its number of rows and its first guess."""
        case, shells = self.case, self.shells_in_series
        node_count = shells * self.segments_per_shell if self.is_segmented else 0
        edge_count = shells * (self.segments_per_shell + 1)
        equal_boundaries = np.arange(1, shells)[:, None] / shells
        return [
            FeedbackVariable(LOG_LENGTH, 1, np.log(self.size.tube_length)),
            FeedbackVariable(PRESSURE_LOSS, edge_count if case.includes_pressure_drop else 0),
            FeedbackVariable(SHELL_BOUNDARIES, shells - 1 if self.is_segmented else 0, equal_boundaries),
            FeedbackVariable(SUBCOOLING, 0 if case.layout.subcooler is None else 1),
            FeedbackVariable(
                OVERALL_RESISTANCE, node_count if self.thermal.is_crossflow else 0, FIRST_GUESS_AT_RESISTANCE
            ),
            *self.thermal.feedback_variables(self.size),
            *vapour_phase_feedbacks(case, node_count),
        ]

    # One step

    def step(self, packed_state: Array) -> tuple[Array, Solution]:
        """Return a better estimate of the march's state, and the solution that the given estimate leads to.

        Parameters
        ----------
        packed_state : Array
            The estimate, as (row, point), scaled as ``march_state`` describes.

        Returns
        -------
        next_state : Array
            The same quantities as this step finds them, in the same shape.
        solution : Solution
            The zones and the area. It is final only once the two states agree.
        """
        state = self.state_rows.split(packed_state)

        # Set up both sides for the pressures, the length and the outlet that the state holds.
        pressure = self._edge_pressures(state)
        side = self._condensing_side(state, pressure)
        coolant_side = self.thermal.coolant_side(side.size)

        # Solve the three zones in the order in which the fluid meets them, and add up their areas.
        desuperheating, dry_wall_duty = self.zone_solver.desuperheating_zone(side, coolant_side)
        zone = self._lay_out_condensing_zone(side, state, pressure, dry_wall_duty)
        condensing, vapour_phase = self._solve_condensing_zone(side, coolant_side, zone, state, dry_wall_duty)
        area = condensing.area if desuperheating is None else condensing.area + desuperheating.area
        subcooling, subcooler_rows = self._solve_subcooling_zone(side, coolant_side, area)
        if subcooling is not None:
            area = area + subcooling.area
        area = np.where(side.heat_balance.condensable_duty > 0, area, np.nan)

        # Find the length of tube that has this area, and the pressure lost along the tubes.
        length = self._required_length(side.size, area)
        pressure_losses = self._pressure_losses(side, zone, condensing, length)

        # Gather everything that feeds back.
        next_state = {LOG_LENGTH: np.log(length if self.finds_length else condensing.area)}
        next_state |= subcooler_rows
        next_state |= self._segment_feedback(zone, condensing, pressure_losses)
        next_state |= side.next_feedback(condensing.area, area)
        if vapour_phase is not None:
            next_state |= vapour_phase.feedback(condensing, coolant_side.wall_and_fouling_resistance, state)

        solution = Solution(
            size=side.size,
            heat_balance=side.heat_balance,
            desuperheating=desuperheating,
            condensing=condensing,
            subcooling=subcooling,
            dry_wall_duty=dry_wall_duty,
            edges=None if zone.segments is None else zone.segments.edges,
            pressure_losses=pressure_losses,
            correction_factor=_correction_factor(zone, desuperheating, subcooling),
            area=area,
            mist_flow=ZERO if vapour_phase is None else vapour_phase.mist_flow,
        )
        return self.state_rows.join(next_state, packed_state.shape[-1]), solution

    def _edge_pressures(self, state: FeedbackState) -> Array | None:
        """Return the condensing fluid's estimated pressure at each boundary between segments [Pa].

        The array's axes are (shell, boundary, point). The result is None if the pressure drop is not included.
        """
        if PRESSURE_LOSS not in state:
            return None
        pressure = self.heat_balance.curve.saturation.inlet_pressure * (1 - state[PRESSURE_LOSS])
        return np.asarray(pressure).reshape(self.shells_in_series, self.segments_per_shell + 1, -1)

    def _condensing_side(self, state: FeedbackState, pressure: Array | None) -> CondensingSide:
        """Return the condensing side with the state's length, and with the heat balance to the state's outlet."""
        if self.finds_length:
            self.side = self.side.with_length(np.exp(state[LOG_LENGTH][0]))
        size = self.side.size
        case = self.thermal.case_with_coolant_flow(size)
        outlet_feeds_back = PRESSURE_LOSS in state or SUBCOOLING in state or FILM_COOLING_FRACTION in state
        if case is self.case and not outlet_feeds_back:
            return self.side.with_feedback(state)

        balance = solve_heat_balance(
            case,
            self.heat_balance.dew_point,
            outlet_pressure=None if pressure is None else pressure[-1, -1],
            subcooling=temperature_in(state, SUBCOOLING)[0] if SUBCOOLING in state else None,
            departure=departure_from_state(state),
            duty_estimate=self.heat_balance.duty,
        )
        return self.thermal.condensing_side(balance, size).with_feedback(state)

    def _lay_out_condensing_zone(
        self, side: CondensingSide, state: FeedbackState, pressure: Array | None, dry_wall_duty: Array
    ) -> CondensingZone:
        """Return the condensing zone's nodes, each with the stream's state, its temperature difference and its UA."""
        balance, size = side.heat_balance, side.size
        segments = None
        if self.is_segmented:
            segments = self._segments(side, state, pressure, dry_wall_duty)
            resistance = from_scaled_log(state[OVERALL_RESISTANCE]) if OVERALL_RESISTANCE in state else None
            nodes = segments.wall_nodes(resistance)
            local_state = segments.path.node_states
            counterflow_conductance = segments.counterflow_conductances().sum(axis=0)
        else:
            nodes, local_state = isothermal_condensing_nodes(side, dry_wall_duty, GRID_REFINEMENT)
            counterflow_conductance = nodes.conductance.sum(axis=0)
            glide_factor = glide_correction_factor(self.case, balance, size.passes)
            nodes = replace(nodes, conductance=nodes.conductance / glide_factor)
        if SUBCOOLING in state:
            nodes = replace(nodes, conductance=nodes.conductance * self._subcooler_bypass_factor(balance, size))
        return CondensingZone(nodes, local_state, counterflow_conductance, segments)

    def _segments(
        self, side: CondensingSide, state: FeedbackState, pressure: Array | None, dry_wall_duty: Array
    ) -> Segments:
        """Return the condensing zone cut into segments, with the shells meeting where the state says."""
        balance = side.heat_balance
        start = np.zeros_like(state[LOG_LENGTH])
        boundaries = [state[SHELL_BOUNDARIES]] if SHELL_BOUNDARIES in state else []
        coordinates = even_edge_coordinates(np.concatenate([start, *boundaries, start + 1]), self.segments_per_shell)
        duty = balance.condensing_duty + balance.desuperheating_duty - dry_wall_duty

        path: CondensingPath
        if self.case.fluid_stream.is_isothermal:
            # Where the film grows along the tube, the superheat is spread along it and has no segments of its own.
            superheat_duty = ZERO if side.film_grows_along_tube else balance.desuperheating_duty - dry_wall_duty
            path = IsothermalPath(balance, coordinates, pressure, duty=duty, desuperheating_duty=superheat_duty)
        else:
            path = self._gliding_path(side, state, coordinates, pressure)
        return Segments(
            thermal=self.thermal,
            side=side,
            edge_coordinates=coordinates,
            path=path,
            duty=duty,
            coolant_temperatures=side.coolant_across_condensing_zone(dry_wall_duty),
        )

    def _gliding_path(
        self, side: CondensingSide, state: FeedbackState, edge_coordinates: Array, pressure: Array | None
    ) -> GlidingPath:
        """Return the states along the condensing zone of a mixture or a vapour with a gas, from the march's state."""
        extra_superheat = ZERO
        if EXTRA_SUPERHEAT in state:
            extra_superheat = edges_from_nodes(ZERO, temperature_in(state, EXTRA_SUPERHEAT), self.shells_in_series)
        return GlidingPath(
            release=side.heat_balance,
            edge_coordinates=edge_coordinates,
            pressure=pressure,
            extra_superheat=extra_superheat,
            film_starts_thin=side.film_grows_along_tube,
            tracks_vapour_temperature=self.case.tracks_vapour_temperature,
            film_cooling_fraction=departure_from_state(state).film_cooling_fraction,
            tail_temperature_credit=self._tail_temperature_credit(side),
        )

    def _tail_temperature_credit(self, side: CondensingSide) -> Array:
        r"""Return the amount [K] to add to the temperature difference where the last of the vapour condenses.

        The area is calculated as if the coolant passed the flooded tubes first, and reached the condensing tubes
        already warmed by them. But the last of the vapour lies beside those tubes, so its coolant is colder by:

        .. math::
            \Delta T_{tail} = b\, \Delta T_c \frac{\Delta T_p}{\Delta T_p + \Delta T_{sub}}

        :math:`\Delta T_c` is the coolant's rise in the flooded tubes [K]. They cool the condensate by
        :math:`\Delta T_p` to the outlet's temperature, and by :math:`\Delta T_{sub}` below it [K]. b is the fraction of
        the coolant's rise that the last of the vapour does not feel [-], which is 1 or ½ according to the passes.
        """
        balance = side.heat_balance
        rise_in_zone = balance.coolant_after_subcooling - balance.coolant_inlet
        whole_cooling = balance.condensate_cooling + balance.subcooling + TINY
        rise_from_condensate_cooling = rise_in_zone * balance.condensate_cooling / whole_cooling
        return np.asarray(rise_from_condensate_cooling * self.thermal.subcooling_bypass_fraction(side.size))

    def _subcooler_bypass_factor(self, balance: HeatBalance, size: Size) -> Array:
        """Return the factor on the condensing zone's UA for the coolant that a subcooler takes [-]; 1 without one."""
        if self.case.layout.subcooler is None:
            return _ONE
        return SubcoolerTubes(self.case, balance, size).bypass_factor()

    def _solve_condensing_zone(
        self,
        side: CondensingSide,
        coolant_side: CoolantSide,
        zone: CondensingZone,
        state: FeedbackState,
        dry_wall_duty: Array,
    ) -> tuple[SolvedWall, VapourPhase | None]:
        """Return the condensing zone's solved wall, and its vapour phase if the stream's dew point falls."""
        balance = side.heat_balance
        superheat_ratio = balance.superheat_ratio(dry_wall_duty)
        film_coefficient = side.condensing_coefficient(zone.local_state, self.surface, superheat_ratio)

        vapour_phase = None
        gas_resistance: Real
        if zone.segments is not None and isinstance(zone.segments.path, GlidingPath):
            vapour_phase = VapourPhase.solve(side, zone.segments.path, zone.nodes, state)
            nodes = vapour_phase.nodes
            gas_resistance = vapour_phase.gas_resistance
        else:
            nodes = zone.nodes
            gas_resistance = self._near_azeotrope_resistance(side, zone)
        wall = self.zone_solver.solve("condensing", nodes, film_coefficient, coolant_side, balance, gas_resistance)
        return wall, vapour_phase

    def _near_azeotrope_resistance(self, side: CondensingSide, zone: CondensingZone) -> Real:
        """Return the vapour phase's resistance for a blend of very small glide, on the root area [m²K/W].

        It is Z/h_g, by Silver (1947) and Bell and Ghaly (1973). It is zero for a pure fluid.
        """
        fluid = self.case.fluid_stream.fluid
        if not (fluid.is_mixture and self.case.has_vapour_film):
            return 0.0
        bulk = zone.local_state
        (latent_heat,) = fluid.get(bulk.dew_point, "latent_heat")
        curve_slope = fluid.glide(bulk.dew_point) / latent_heat
        sensible_heat_ratio = bell_ghaly(bulk.quality, bulk.phases.vapour_heat_capacity, curve_slope)
        h_vapour = side.vapour_phase_coefficient(bulk, zone.nodes.temperature_difference) * self.case.methods.gas_scale
        return np.asarray(np.fmax(sensible_heat_ratio / h_vapour, 0))

    def _solve_subcooling_zone(
        self, side: CondensingSide, coolant_side: CoolantSide, other_zones_area: Array
    ) -> tuple[SolvedWall | None, FeedbackState]:
        """Return the subcooling zone's solved wall, if there is one, and a subcooler's row of the next state."""
        if self.case.layout.subcooler is None:
            return self.zone_solver.subcooling_zone(side, coolant_side), {}
        wall, subcooling = self.zone_solver.subcooler_zone(side, coolant_side, other_zones_area)
        return wall, {SUBCOOLING: to_scaled_temperature(subcooling)}

    def _required_length(self, size: Size, area: Array) -> Array:
        """Return the tube length [m] at which this count of tubes has this root area [m²] plus the spec's margin."""
        area_per_length = self.case.root_area(replace(size, tube_length=_ONE))
        return np.asarray(area * (1 + self.case.layout.area_margin) / area_per_length)

    def _pressure_losses(
        self, side: CondensingSide, zone: CondensingZone, condensing: SolvedWall, required_length: Array
    ) -> Array | None:
        """Return the pressure lost by each edge, as (shell, edge, point) [Pa]; None if the fluid's path is unknown."""
        if zone.segments is None or not self.case.fluid_path_is_known:
            return None
        if self.finds_length:
            side = side.with_length(required_length)
        self._last_friction_losses = zone.segments.friction_losses(side, condensing.node_areas)
        return zone.segments.pressure_losses(side, self._last_friction_losses)

    def _segment_feedback(
        self, zone: CondensingZone, condensing: SolvedWall, pressure_losses: Array | None
    ) -> FeedbackState:
        """Return the next state's scaled rows for the pressures, the shells' boundaries and each segment's 1/U."""
        rows: FeedbackState = {}
        if zone.segments is None:
            return rows
        if PRESSURE_LOSS in self.state_rows.rows:
            assert pressure_losses is not None
            rows[PRESSURE_LOSS] = flatten_shells(pressure_losses) / self.heat_balance.curve.saturation.inlet_pressure
        if SHELL_BOUNDARIES in self.state_rows.rows:
            rows[SHELL_BOUNDARIES] = zone.segments.equal_area_boundaries(condensing.node_areas)
        if OVERALL_RESISTANCE in self.state_rows.rows:
            # The vapour phase may have changed a node's UA, so 1/U is referred back to the UA of the layout.
            node_areas = condensing.total_resistance * (condensing.nodes.conductance + TINY)
            rows[OVERALL_RESISTANCE] = to_scaled_log(node_areas / (zone.nodes.conductance + TINY))
        return rows

    # The iteration

    @cached_property
    def cold_start(self) -> Array:
        """Return the first guess at the march's scaled state, as (row, point).

        Shells in series start with equal parts of the UA of counterflow, which is exact for a straight curve.
        """
        packed_state = self.state_rows.first_guess(len(self.case.point_indices))
        boundary_rows = self.state_rows.rows.get(SHELL_BOUNDARIES)
        if boundary_rows is not None:
            for _ in range(_BOUNDARY_GUESS_ROUNDS):
                segments = self._segments(self.side, self.state_rows.split(packed_state), None, ZERO)
                packed_state[boundary_rows] = segments.equal_area_boundaries(segments.counterflow_conductances())
        return packed_state

    def run(self) -> Solution:
        """Return the converged solution, with the length that the duty needs if that was to be found.

        Its area is NaN at any point where the iteration did not converge, or where the vapour would choke.
        """
        only_length_feeds_back = self.state_rows.row_count == 1
        if only_length_feeds_back and not self.finds_length:
            return self.step(self.cold_start)[1]

        warm_state = None if self.warm_start is None else self.warm_start.state
        memory = 1 if self.case.fluid_stream.is_isothermal else _GLIDING_MEMORY
        iteration, solution = self._converge(AndersonIteration.start(self.cold_start, warm_state, memory))

        works = iteration.converged
        if self.case.includes_pressure_drop:
            works = works & ~self._is_choked(solution)
        size = solution.size
        if self.finds_length:
            found_length = np.exp(iteration.extrapolated_first_row)
            size = replace(size, tube_length=np.where(works, found_length, size.tube_length))
        return replace(
            solution,
            size=size,
            area=np.where(works, solution.area, np.nan),
            state=np.where(works, iteration.state, np.nan),
        )

    def _converge(self, iteration: AndersonIteration) -> tuple[AndersonIteration, Solution]:
        """Return the iteration once all its points have stopped, and the solution of the last step."""
        tolerance = _LENGTH_ONLY_TOLERANCE if self.state_rows.row_count == 1 else AREA_TOLERANCE
        point_count = len(iteration.active)
        may_split = self.is_segmented and point_count > _MAX_CHEAP_BATCH
        while True:
            self.zone_solver.tolerance = iteration.inner_tolerance
            next_state, solution = self.step(iteration.state)
            iteration = iteration.advance(next_state, tolerance)
            active = np.flatnonzero(iteration.active)
            if not len(active):
                return iteration, solution
            if may_split and _STRAGGLER_RATIO * len(active) < point_count:
                iteration = self._converge_stragglers(iteration, solution, active)

    def _converge_stragglers(
        self, iteration: AndersonIteration, solution: Solution, stragglers: Array
    ) -> AndersonIteration:
        """Return the iteration with the points of these indices run to their end, in a smaller march of their own."""
        case, balance, surface, size, warm_start = take_points(
            (self.case, self.heat_balance, self.surface, self.size, solution), stragglers
        )
        march = March(case, balance, surface, size, self.finds_length, warm_start)
        finished, _ = march._converge(take_points(iteration, stragglers))
        self.zone_solver.adopt_starting_values(march.zone_solver, stragglers, len(iteration.active))
        return put_points(iteration, stragglers, finished)

    def _is_choked(self, solution: Solution) -> Mask:
        """Return True where, at any edge, the vapour reaches the isothermal speed of sound or too low a pressure."""
        edges = solution.edges
        assert edges is not None
        curve = solution.heat_balance.curve
        stream = curve.state_at(edges.vapour_remaining, edges.pressure, edges.superheat)
        side = self.thermal.condensing_side(solution.heat_balance, solution.size)
        vapour_mass_flux = side.mass_flux * stream.phases.quality
        is_sonic = vapour_mass_flux**2 >= stream.phases.vapour_density * stream.pressure
        is_below_min_pressure = stream.pressure < MIN_PRESSURE_RATIO * curve.saturation.inlet_pressure
        return np.asarray((is_sonic | is_below_min_pressure).any(axis=(0, 1)))

    # Quick checks that need no iteration

    def is_certain_to_choke(self) -> Mask:
        """Return True where a quick bound proves that the unit cannot both do its duty and pass its vapour.

        A falling pressure only adds to each segment's surface. So in a unit that is large enough, each segment takes at
        least the part of the tubes that it needs at the inlet's pressure. The friction Δp of those parts lowers p² by
        at least 2 p Δp. If that alone is more than the inlet's p², there is no solution.
        """
        if not self.case.includes_pressure_drop:
            return np.zeros(1, bool)
        _, solution = self.step(self.cold_start)
        fraction_of_tubes_used = np.minimum(solution.area / self.case.root_area(self.size), 1)
        friction = self._last_friction_losses.sum(axis=0)
        return np.asarray(2 * fraction_of_tubes_used * friction > self.heat_balance.curve.saturation.inlet_pressure)

    def ideal_correction_factor(self) -> Array:
        """Return the condensing zone's correction factor F [-] for a uniform U and no pressure drop.

        It is NaN at a temperature cross, where these passes cannot do the duty with any area.
        """
        bypass_factor = self._subcooler_bypass_factor(self.heat_balance, self.size)
        if not self.is_segmented:
            return glide_correction_factor(self.case, self.heat_balance, self.size.passes) / bypass_factor
        segments = self._segments(self.side, self.state_rows.split(self.cold_start), None, ZERO)
        as_arranged = segments.wall_nodes().conductance.sum(axis=0)
        in_counterflow = segments.counterflow_conductances().sum(axis=0)
        return np.asarray(in_counterflow / as_arranged / bypass_factor)
