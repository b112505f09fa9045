"""The march along the fluid's curve: the wall's temperature, the area that a load needs, and the pressure.

One step takes a guess at everything that feeds back (the length, the pressures, the shells' shares, the subcooling,
the resistances) and returns a better one. A pure vapour in tubes of a given length needs a single step.
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from condsize.arrays import Array, Mask, Real, put_points, take_points
from condsize.case.model import Case, Size
from condsize.correlations.gas import bell_ghaly
from condsize.equipment import equipment_of
from condsize.equipment.condensing_side import CondensingSide
from condsize.equipment.coolant_side import CoolantSide
from condsize.equipment.feedback import TYPICAL_SCALED_RESISTANCE, FeedbackLayout, FeedbackState, FeedbackVariable
from condsize.equipment.surface import CondensingSurface
from condsize.roots import AREA_TOLERANCE
from condsize.solver import vapour_phase
from condsize.solver.anderson import AndersonIteration
from condsize.solver.segments import MIN_PRESSURE_RATIO, SegmentEdges, Segments, even_edge_coordinates
from condsize.solver.subcooler import SubcoolerTubes
from condsize.solver.vapour_phase import VapourPhase
from condsize.solver.wall import SolvedWall, WallNodes
from condsize.solver.zones import ZoneSolver, glide_correction_factor, isothermal_condensing_nodes
from condsize.streams.condensing_path import (
    CondensingPath,
    GlidingPath,
    IsothermalPath,
    edges_from_nodes,
    flatten_shells,
)
from condsize.streams.curve import LocalState
from condsize.streams.heat_balance import HeatBalance, solve_heat_balance

GRID_REFINEMENT = 1  # multiplies every count of nodes
_NONE, _ONE = np.zeros(1), np.ones(1)
_FEW = 100  # points, on which a step costs no more than on one


@dataclass(frozen=True)
class Solution:
    """A solved unit: the fluid meets a dry wall, a wet one, and a pool."""

    size: Size
    heat_balance: HeatBalance  # to the outlet's pressure
    desuperheating: SolvedWall | None
    condensing: SolvedWall
    subcooling: SolvedWall | None
    dry_wall_duty: Array
    edges: SegmentEdges | None  # of the wet part, where it is in segments
    pressure_losses: Array | None  # Pa by each edge, where the fluid's path is known
    correction_factor: Array
    area: Array  # at the root; NaN where the unit cannot work
    mist_flow: Array  # kg/s
    state: Array | None = None  # from which a similar unit may start

    @property
    def failed(self) -> Mask:
        return ~np.isfinite(self.area)

    @property
    def zones(self) -> list[SolvedWall]:
        return [wall for wall in (self.desuperheating, self.condensing, self.subcooling) if wall]

    @property
    def conductance(self) -> Array:
        return np.asarray(sum(wall.nodes.conductance.sum(axis=0) for wall in self.zones))


def uses_segments(case: Case) -> bool:
    """Whether the cheap case will not do: a straight curve at one pressure, met by the coolant in its own order."""
    vapour, several = case.fluid_stream, case.layout.shell.in_series > 1
    return equipment_of(case).needs_segments or not vapour.is_isothermal or (vapour.fluid.is_mixture and several)


def march_iterates(case: Case) -> bool:
    """Whether the march goes round until it settles."""
    return uses_segments(case) or case.layout.subcooler is not None


def segment_count(case: Case) -> int:
    """In each shell. A vent's tail and water's corner need more than the equipment does."""
    return GRID_REFINEMENT * max(
        40 * case.fluid_stream.has_noncondensable_gas,
        64 * case.fluid_stream.fluid.has("water"),
        equipment_of(case).segments_per_shell,
    )


@dataclass(frozen=True)
class CondensingZone:
    """Where the fluid condenses, before its wall is solved."""

    nodes: WallNodes
    local_state: LocalState
    counterflow_conductance: Array  # the UA of counterflow
    segments: Segments | None


def _correction_factor(stretch: CondensingZone, dry: SolvedWall | None, pool: SolvedWall | None) -> Array:
    others = sum(wall.nodes.conductance.sum(axis=0) for wall in (dry, pool) if wall)
    return np.asarray((stretch.counterflow_conductance + others) / (stretch.nodes.conductance.sum(axis=0) + others))


@dataclass
class March:
    case: Case
    heat_balance: HeatBalance  # with no pressure drop
    surface: CondensingSurface
    size: Size
    finds_length: bool
    warm_start: Solution | None = None

    def __post_init__(self) -> None:
        case, self.shells_in_series = self.case, self.case.layout.shell.in_series
        self.equipment = equipment_of(case)
        self.side = self.equipment.condensing_side(self.heat_balance, self.size)
        walls = {part: getattr(self.warm_start, part, None) for part in ("desuperheating", "condensing", "subcooling")}
        self.zone_solver = ZoneSolver(
            case, 3 * GRID_REFINEMENT, {part: wall.coolant_film_fraction for part, wall in walls.items() if wall}
        )
        self.is_segmented = uses_segments(case)
        self.segments_per_shell = segment_count(case)
        nodes = self.shells_in_series * self.segments_per_shell * self.is_segmented
        self.state_rows = FeedbackLayout(
            [
                FeedbackVariable("length", 1, np.log(self.size.tube_length)),
                FeedbackVariable(
                    "losses", self.shells_in_series * (self.segments_per_shell + 1) * case.includes_pressure_drop
                ),
                FeedbackVariable(
                    "bounds",
                    (self.shells_in_series - 1) * self.is_segmented,
                    np.arange(1, self.shells_in_series)[:, None] / self.shells_in_series,
                ),
                FeedbackVariable("subcooling", int(case.layout.subcooler is not None)),
                FeedbackVariable("total", nodes * self.equipment.is_crossflow, TYPICAL_SCALED_RESISTANCE),
                *self.equipment.feedback_variables(self.size),
                *vapour_phase.vapour_phase_feedbacks(case, nodes),
            ]
        )
        self.height = self.state_rows.row_count

    @cached_property
    def cold_start(self) -> Array:
        """The first guess."""
        state = self.state_rows.first_guess(len(self.case.point_indices))
        if bounds := self.state_rows.rows.get("bounds"):  # equal shares of counterflow's UA: exact for a straight curve
            for _ in range(4):
                segments = self._segments(self.side, self.state_rows.split(state), None, _NONE)
                state[bounds] = segments.equal_area_boundaries(segments.conductances(segments.exchange.counterflow()))
        return state

    def run(self) -> Solution:
        if self.height == 1 and not self.finds_length:
            return self.step(self.cold_start)[1]
        memory = 1 if self.case.fluid_stream.is_isothermal else 4
        search, path = self._settle(
            AndersonIteration.start(self.cold_start, self.warm_start.state if self.warm_start else None, memory)
        )
        works = search.converged & ~self._choked(path) if self.case.includes_pressure_drop else search.converged
        size = (
            replace(
                path.size, tube_length=np.where(works, np.exp(search.extrapolated_first_row), path.size.tube_length)
            )
            if self.finds_length
            else path.size
        )
        return replace(
            path, size=size, area=np.where(works, path.area, np.nan), state=np.where(works, search.state, np.nan)
        )

    def _settle(self, search: AndersonIteration) -> tuple[AndersonIteration, Solution]:
        """The length alone feeds back so weakly that its next guess is a hundred times better than its last."""
        while True:
            self.zone_solver.tolerance = search.inner_tolerance
            new, path = self.step(search.state)
            search = search.advance(new, AREA_TOLERANCE * (100 if self.height == 1 else 1))
            going = np.flatnonzero(search.active)
            if not len(going):
                return search, path
            if self.is_segmented and 3 * len(going) < len(search.active) > _FEW:  # go on with the stragglers alone
                case, load, surface, size, near = take_points(
                    (self.case, self.heat_balance, self.surface, self.size, path), going
                )
                rest = March(case, load, surface, size, self.finds_length, near)
                search = put_points(search, going, rest._settle(take_points(search, going))[0])
                for part in self.zone_solver.last_film_fractions.keys() & rest.zone_solver.last_film_fractions.keys():
                    whole = np.broadcast_to(
                        self.zone_solver.last_film_fractions[part],
                        (len(self.zone_solver.last_film_fractions[part]), len(search.active)),
                    )
                    self.zone_solver.last_film_fractions[part] = put_points(
                        whole, going, rest.zone_solver.last_film_fractions[part]
                    )

    def _choked(self, path: Solution) -> Mask:
        """Where the vapour would pass the isothermal speed of sound."""
        assert path.edges
        side = self.equipment.condensing_side(path.heat_balance, path.size)
        curve = path.heat_balance.curve
        place = curve.state_at(path.edges.vapour_remaining, path.edges.pressure, path.edges.superheat)
        flux = side.mass_flux * place.phases.quality
        sonic = flux**2 >= place.phases.vapour_density * place.pressure
        return np.asarray(
            (sonic | (place.pressure < MIN_PRESSURE_RATIO * curve.saturation.inlet_pressure)).any(axis=(0, 1))
        )

    def is_certain_to_choke(self) -> Mask:
        """Where one step shows that the unit cannot both do its duty and pass its vapour.

        A falling pressure only adds to each segment's area. So in a unit that suffices, each takes at least the share
        of the tubes that it needs at the inlet's pressure. If the friction of those shares alone uses up p², none does.
        """
        if not self.case.includes_pressure_drop:
            return np.zeros(1, bool)
        used = np.minimum(self.step(self.cold_start)[1].area / self.case.root_area(self.size), 1)
        return np.asarray(2 * used * self._friction.sum(axis=0) > self.heat_balance.curve.saturation.inlet_pressure)

    def ideal_correction_factor(self) -> Array:
        """F with one U and no pressure drop; NaN where the passes cannot do the duty with any area."""
        bypass = self._bypass(self.heat_balance, self.size)
        if not self.is_segmented:
            return glide_correction_factor(self.case, self.heat_balance, self.size.passes) / bypass
        segments = self._segments(self.side, self.state_rows.split(self.cold_start), None, _NONE)
        nodes = segments.wall_nodes(np.ones((self.shells_in_series * self.segments_per_shell, 1)))
        ideal = segments.conductances(segments.exchange.counterflow()).sum(axis=0)
        return np.asarray(ideal / nodes.conductance.sum(axis=0) / bypass)

    def step(self, state: Array) -> tuple[Array, Solution]:
        old = self.state_rows.split(state)
        pressure = self._pressures(old)
        side = self._side_at(old, pressure).with_feedback(old)
        coolant = self.equipment.coolant_side(side.size)
        dry, dry_heat = self.zone_solver.desuperheating_zone(side, coolant, side.heat_balance)
        stretch = self._wet_stretch(side, old, pressure, dry_heat)
        wet, mist, of_vapour = self._wet_wall(side, coolant, stretch, old, dry_heat)
        pool, area, of_pool = self._pool(side, coolant, wet.area + dry.area if dry else wet.area)
        length = self._length_needed(side.size, area)
        losses, of_segments = self._losses_and_shares(side, stretch, wet, length)

        new = of_vapour | of_pool | of_segments | side.next_feedback(wet.area, area)
        new |= {"length": np.log(length if self.finds_length else wet.area)}
        edges, factor = stretch.segments.edges if stretch.segments else None, _correction_factor(stretch, dry, pool)
        path = Solution(side.size, side.heat_balance, dry, wet, pool, dry_heat, edges, losses, factor, area, mist)
        return self.state_rows.join(new, state.shape[-1]), path

    def _pressures(self, old: FeedbackState) -> Array | None:
        """At the edges of the segments, where the drop is charged."""
        if "losses" not in old:
            return None
        inlet = self.heat_balance.curve.saturation.inlet_pressure
        return np.asarray(inlet * (1 - old["losses"])).reshape(self.shells_in_series, self.segments_per_shell + 1, -1)

    def _side_at(self, old: FeedbackState, pressure: Array | None) -> CondensingSide:
        """With the length, and the heat balance to the outlet, that the state has."""
        if self.finds_length:
            self.side = self.side.with_length(np.exp(old["length"][0]))
        case = self.equipment.case_with_coolant_flow(self.side.size)
        if case is self.case and not old.keys() & {"losses", "subcooling", "running"}:
            return self.side
        subcooling = vapour_phase.kelvins(old, "subcooling")[0] if "subcooling" in old else None
        outlet, departure = None if pressure is None else pressure[-1, -1], vapour_phase.departure_from_state(old)
        load = solve_heat_balance(
            case, self.heat_balance.dew_point, outlet, subcooling, departure, self.heat_balance.duty
        )
        return self.equipment.condensing_side(load, self.side.size)

    def _wet_stretch(
        self, side: CondensingSide, old: FeedbackState, pressure: Array | None, dry_heat: Array
    ) -> CondensingZone:
        load, size = side.heat_balance, side.size
        segments = self._segments(side, old, pressure, dry_heat) if self.is_segmented else None
        if segments:
            guess = (
                np.exp(10 * old["total"])
                if "total" in old
                else np.ones((self.shells_in_series * self.segments_per_shell, 1))
            )
            nodes, place = segments.wall_nodes(guess), segments.path.node_states
            ideal = segments.conductances(segments.exchange.counterflow()).sum(axis=0)
        else:
            nodes, place = isothermal_condensing_nodes(side, dry_heat, GRID_REFINEMENT)
            ideal = nodes.conductance.sum(axis=0)
            nodes = replace(
                nodes, conductance=nodes.conductance / glide_correction_factor(self.case, load, size.passes)
            )
        if "subcooling" in old:
            nodes = replace(nodes, conductance=nodes.conductance * self._bypass(load, size))
        return CondensingZone(nodes, place, ideal, segments)

    def _wet_wall(
        self, side: CondensingSide, coolant: CoolantSide, stretch: CondensingZone, old: FeedbackState, dry_heat: Array
    ) -> tuple[SolvedWall, Array, FeedbackState]:
        """Also the mist, and what the vapour phase feeds back."""
        load, nodes, place, segments = side.heat_balance, stretch.nodes, stretch.local_state, stretch.segments
        film = side.condensing_coefficient(place, self.surface, load.superheat_ratio(dry_heat))
        if not (segments and isinstance(segments.path, GlidingPath)):
            return self.zone_solver.solve("condensing", nodes, film, coolant, load, self._glide(side, place, nodes)), _NONE, {}
        phase = VapourPhase.solve(side, segments.path, nodes, old)
        wet = self.zone_solver.solve("condensing", phase.nodes, film, coolant, load, phase.gas_resistance)
        return (
            wet,
            phase.superheat_and_mist[1].sum(axis=0),
            phase.feedback(wet, coolant.wall_and_fouling_resistance, old),
        )

    def _pool(
        self, side: CondensingSide, coolant: CoolantSide, area: Array
    ) -> tuple[SolvedWall | None, Array, FeedbackState]:
        """Given the area before it. Also the whole area, and the subcooling of a subcooler."""
        pool: SolvedWall | None
        if "subcooling" in self.state_rows.rows:
            pool, subcooling = self.zone_solver.subcooler_zone(side, coolant, side.heat_balance, area)
            new = {"subcooling": subcooling / 100}
        else:
            pool, new = self.zone_solver.subcooling_zone(side, coolant, side.heat_balance), {}
        return pool, np.where(side.heat_balance.condensable_duty > 0, area + pool.area if pool else area, np.nan), new

    def _length_needed(self, size: Size, area: Array) -> Array:
        return np.asarray(
            area * (1 + self.case.layout.area_margin) / self.case.root_area(replace(size, tube_length=_ONE))
        )

    def _losses_and_shares(
        self, side: CondensingSide, stretch: CondensingZone, wet: SolvedWall, length: Array
    ) -> tuple[Array | None, FeedbackState]:
        """The pressure lost by each edge; and the rows for that, for the shells' shares, and for each segment's U."""
        segments, rows, new, losses = stretch.segments, self.state_rows.rows, FeedbackState(), None
        if segments and self.case.fluid_path_is_known:
            side = side.with_length(length) if self.finds_length else side
            self._friction = segments.friction_losses(side, wet.node_areas)
            losses = segments.pressure_losses(side, self._friction)
        if "losses" in rows:
            new["losses"] = flatten_shells(np.asarray(losses)) / self.heat_balance.curve.saturation.inlet_pressure
        if segments and "bounds" in rows:
            new["bounds"] = segments.equal_area_boundaries(wet.node_areas)
        if "total" in rows:
            resistance = wet.total_resistance * (wet.nodes.conductance + 1e-300) / (stretch.nodes.conductance + 1e-300)
            new["total"] = np.log(resistance) / 10
        return losses, new

    def _segments(
        self, side: CondensingSide, state: FeedbackState, pressure: Array | None, dry_heat: Array
    ) -> Segments:
        case, load, start = self.case, side.heat_balance, np.zeros_like(state["length"])
        even = even_edge_coordinates(
            np.concatenate([start, state.get("bounds", start[:0]), start + 1]), self.segments_per_shell
        )
        heat = load.condensing_duty + load.desuperheating_duty - dry_heat
        course: CondensingPath
        if case.fluid_stream.is_isothermal:
            superheat = _NONE if side.film_grows_along_tube else load.desuperheating_duty - dry_heat
            course = IsothermalPath(load, even, pressure, heat, superheat)
        else:
            excess = (
                edges_from_nodes(_NONE, vapour_phase.kelvins(state, "excess"), self.shells_in_series)
                if "excess" in state
                else _NONE
            )
            gain = (
                (load.coolant_after_subcooling - load.coolant_inlet)
                * load.condensate_cooling
                / (load.condensate_cooling + load.subcooling + 1e-300)
            )
            gain = gain * self.equipment.subcooling_bypass_fraction(side.size)
            running = vapour_phase.departure_from_state(state).film_cooling_fraction
            course = GlidingPath(
                load, even, pressure, excess, side.film_grows_along_tube, case.tracks_vapour_temperature, running, gain
            )
        return Segments(self.equipment, side, even, course, heat, side.coolant_across_condensing_zone(dry_heat))

    def _bypass(self, load: HeatBalance, size: Size) -> Array:
        return SubcoolerTubes(self.case, load, size).bypass_factor() if self.case.layout.subcooler else _ONE

    def _glide(self, side: CondensingSide, place: LocalState, nodes: WallNodes) -> Real:
        """The vapour phase of a near-azeotrope, by Silver, Bell and Ghaly."""
        fluid = self.case.fluid_stream.fluid
        if not (fluid.is_mixture and self.case.has_vapour_film):
            return 0.0
        slope = fluid.glide(place.dew_point) / fluid.get(place.dew_point, "latent_heat")[0]
        h = side.vapour_phase_coefficient(place, nodes.temperature_difference) * self.case.methods.gas_scale
        return np.asarray(np.fmax(bell_ghaly(place.quality, place.phases.vapour_heat_capacity, slope) / h, 0))
