"""The march along the fluid's curve: the wall's temperature, the area that a load needs, and the pressure.

One step takes a guess at everything that feeds back (the length, the pressures, the shells' shares, the subcooling,
the resistances) and returns a better one. A pure vapour in tubes of a given length needs a single step.
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from condsize.arrays import Array, Mask, Real, put, take
from condsize.case.model import Case, Size
from condsize.correlations.gas import bell_ghaly
from condsize.equipment import equipment_of
from condsize.equipment.coolant import CoolantSide
from condsize.equipment.side import Side
from condsize.equipment.state import TYPICAL_RESISTANCE, Feedback, State, StateRows
from condsize.equipment.surface import Surface
from condsize.roots import AREA_TOLERANCE
from condsize.solver import vapour_phase
from condsize.solver.segments import LEAST_PRESSURE, Edges, Segments, spread_evenly
from condsize.solver.settling import Settling
from condsize.solver.stretches import Walls, glide_factor, wet_nodes
from condsize.solver.subcooler import FixedTubes
from condsize.solver.vapour_phase import VapourPhase
from condsize.solver.wall import Nodes, Wall
from condsize.streams.course import Course, CurveCourse, PureCourse, at_edges, in_a_row
from condsize.streams.curve import Place
from condsize.streams.load import Load, heat_balance

FINENESS = 1  # multiplies every count of nodes
_NONE, _ONE = np.zeros(1), np.ones(1)
_FEW = 100  # points, on which a step costs no more than on one


@dataclass(frozen=True)
class Path:
    """A solved unit: the fluid meets a dry wall, a wet one, and a pool."""

    size: Size
    load: Load  # to the outlet's pressure
    dry: Wall | None
    wet: Wall
    pool: Wall | None
    dry_heat: Array
    edges: Edges | None  # of the wet part, where it is in segments
    losses: Array | None  # Pa by each edge, where the fluid's path is known
    correction_factor: Array
    area: Array  # at the root; NaN where the unit cannot work
    mist: Array  # kg/s
    state: Array | None = None  # from which a similar unit may start

    @property
    def failed(self) -> Mask:
        return ~np.isfinite(self.area)

    @property
    def walls(self) -> list[Wall]:
        return [wall for wall in (self.dry, self.wet, self.pool) if wall]

    @property
    def conductance(self) -> Array:
        return np.asarray(sum(wall.nodes.conductance.sum(axis=0) for wall in self.walls))


def in_segments(case: Case) -> bool:
    """Whether the cheap case will not do: a straight curve at one pressure, met by the coolant in its own order."""
    vapour, several = case.vapour, case.layout.shell.in_series > 1
    return equipment_of(case).needs_segments or not vapour.straight or (vapour.fluid.mixture and several)


def iterates(case: Case) -> bool:
    """Whether the march goes round until it settles."""
    return in_segments(case) or case.layout.subcooler is not None


def segment_count(case: Case) -> int:
    """In each shell. A vent's tail and water's corner need more than the equipment does."""
    return FINENESS * max(40 * case.vapour.gassy, 64 * case.vapour.fluid.has("water"), equipment_of(case).segments)


@dataclass(frozen=True)
class WetStretch:
    """Where the fluid condenses, before its wall is solved."""

    nodes: Nodes
    place: Place
    ideal: Array  # the UA of counterflow
    segments: Segments | None


def _correction_factor(stretch: WetStretch, dry: Wall | None, pool: Wall | None) -> Array:
    others = sum(wall.nodes.conductance.sum(axis=0) for wall in (dry, pool) if wall)
    return np.asarray((stretch.ideal + others) / (stretch.nodes.conductance.sum(axis=0) + others))


@dataclass
class March:
    case: Case
    load: Load  # with no pressure drop
    surface: Surface
    size: Size
    free_length: bool
    near: Path | None = None

    def __post_init__(self) -> None:
        case, self.shells = self.case, self.case.layout.shell.in_series
        self.equipment = equipment_of(case)
        self.side = self.equipment.side(self.load, self.size)
        walls = {part: getattr(self.near, part, None) for part in ("dry", "wet", "pool")}
        self.walls = Walls(case, 3 * FINENESS, {part: wall.shares for part, wall in walls.items() if wall})
        self.segmented = in_segments(case)
        self.count = segment_count(case)
        nodes = self.shells * self.count * self.segmented
        self.layout = StateRows(
            [
                Feedback("length", 1, np.log(self.size.length)),
                Feedback("losses", self.shells * (self.count + 1) * case.charges_pressure),
                Feedback(
                    "bounds", (self.shells - 1) * self.segmented, np.arange(1, self.shells)[:, None] / self.shells
                ),
                Feedback("subcooling", int(case.layout.subcooler is not None)),
                Feedback("total", nodes * self.equipment.crossflow, TYPICAL_RESISTANCE),
                *self.equipment.feedbacks(self.size),
                *vapour_phase.feedbacks(case, nodes),
            ]
        )
        self.height = self.layout.height

    @cached_property
    def cold(self) -> Array:
        """The first guess."""
        state = self.layout.first_guess(len(self.case.points))
        if bounds := self.layout.rows.get("bounds"):  # equal shares of counterflow's UA: exact for a straight curve
            for _ in range(4):
                segments = self._segments(self.side, self.layout.split(state), None, _NONE)
                state[bounds] = segments.equal_bounds(segments.conductances(segments.exchange.counterflow()))
        return state

    def run(self) -> Path:
        if self.height == 1 and not self.free_length:
            return self.step(self.cold)[1]
        memory = 1 if self.case.vapour.straight else 4
        search, path = self._settle(Settling.start(self.cold, self.near.state if self.near else None, memory))
        works = search.settled & ~self._choked(path) if self.case.charges_pressure else search.settled
        size = (
            replace(path.size, length=np.where(works, np.exp(search.answer), path.size.length))
            if self.free_length
            else path.size
        )
        return replace(
            path, size=size, area=np.where(works, path.area, np.nan), state=np.where(works, search.state, np.nan)
        )

    def _settle(self, search: Settling) -> tuple[Settling, Path]:
        """The length alone feeds back so weakly that its next guess is a hundred times better than its last."""
        while True:
            self.walls.slack = search.slack
            new, path = self.step(search.state)
            search = search.after(new, AREA_TOLERANCE * (100 if self.height == 1 else 1))
            going = np.flatnonzero(search.going)
            if not len(going):
                return search, path
            if self.segmented and 3 * len(going) < len(search.going) > _FEW:  # go on with the stragglers alone
                case, load, surface, size, near = take((self.case, self.load, self.surface, self.size, path), going)
                rest = March(case, load, surface, size, self.free_length, near)
                search = put(search, going, rest._settle(take(search, going))[0])
                for part in self.walls.shares.keys() & rest.walls.shares.keys():
                    whole = np.broadcast_to(self.walls.shares[part], (len(self.walls.shares[part]), len(search.going)))
                    self.walls.shares[part] = put(whole, going, rest.walls.shares[part])

    def _choked(self, path: Path) -> Mask:
        """Where the vapour would pass the isothermal speed of sound."""
        assert path.edges
        side = self.equipment.side(path.load, path.size)
        curve = path.load.curve
        place = curve.place(path.edges.left, path.edges.pressure, path.edges.superheat)
        flux = side.mass_flux * place.phases.quality
        sonic = flux**2 >= place.phases.vapour_density * place.pressure
        return np.asarray((sonic | (place.pressure < LEAST_PRESSURE * curve.saturation.pressure)).any(axis=(0, 1)))

    def hopeless(self) -> Mask:
        """Where one step shows that the unit cannot both do its duty and pass its vapour.

        A falling pressure only adds to each segment's area. So in a unit that suffices, each takes at least the share
        of the tubes that it needs at the inlet's pressure. If the friction of those shares alone uses up p², none does.
        """
        if not self.case.charges_pressure:
            return np.zeros(1, bool)
        used = np.minimum(self.step(self.cold)[1].area / self.case.root_area(self.size), 1)
        return np.asarray(2 * used * self._friction.sum(axis=0) > self.load.curve.saturation.pressure)

    def bare_factor(self) -> Array:
        """F with one U and no pressure drop; NaN where the passes cannot do the duty with any area."""
        bypass = self._bypass(self.load, self.size)
        if not self.segmented:
            return glide_factor(self.case, self.load, self.size.passes) / bypass
        segments = self._segments(self.side, self.layout.split(self.cold), None, _NONE)
        nodes = segments.nodes(np.ones((self.shells * self.count, 1)))
        ideal = segments.conductances(segments.exchange.counterflow()).sum(axis=0)
        return np.asarray(ideal / nodes.conductance.sum(axis=0) / bypass)

    def step(self, state: Array) -> tuple[Array, Path]:
        old = self.layout.split(state)
        pressure = self._pressures(old)
        side = self._side_at(old, pressure).in_state(old)
        coolant = self.equipment.coolant_side(side.size)
        dry, dry_heat = self.walls.dry(side, coolant, side.load)
        stretch = self._wet_stretch(side, old, pressure, dry_heat)
        wet, mist, of_vapour = self._wet_wall(side, coolant, stretch, old, dry_heat)
        pool, area, of_pool = self._pool(side, coolant, wet.area + dry.area if dry else wet.area)
        length = self._length_needed(side.size, area)
        losses, of_segments = self._losses_and_shares(side, stretch, wet, length)

        new = of_vapour | of_pool | of_segments | side.feedback(wet.area, area)
        new |= {"length": np.log(length if self.free_length else wet.area)}
        edges, factor = stretch.segments.edges if stretch.segments else None, _correction_factor(stretch, dry, pool)
        path = Path(side.size, side.load, dry, wet, pool, dry_heat, edges, losses, factor, area, mist)
        return self.layout.join(new, state.shape[-1]), path

    def _pressures(self, old: State) -> Array | None:
        """At the edges of the segments, where the drop is charged."""
        if "losses" not in old:
            return None
        inlet = self.load.curve.saturation.pressure
        return np.asarray(inlet * (1 - old["losses"])).reshape(self.shells, self.count + 1, -1)

    def _side_at(self, old: State, pressure: Array | None) -> Side:
        """With the length, and the heat balance to the outlet, that the state has."""
        if self.free_length:
            self.side = self.side.with_length(np.exp(old["length"][0]))
        case = self.equipment.supplied(self.side.size)
        if case is self.case and not old.keys() & {"losses", "subcooling", "running"}:
            return self.side
        subcooling = vapour_phase.kelvins(old, "subcooling")[0] if "subcooling" in old else None
        outlet, departure = None if pressure is None else pressure[-1, -1], vapour_phase.departure_in(old)
        load = heat_balance(case, self.load.dew, outlet, subcooling, departure, self.load.duty)
        return self.equipment.side(load, self.side.size)

    def _wet_stretch(self, side: Side, old: State, pressure: Array | None, dry_heat: Array) -> WetStretch:
        load, size = side.load, side.size
        segments = self._segments(side, old, pressure, dry_heat) if self.segmented else None
        if segments:
            guess = np.exp(10 * old["total"]) if "total" in old else np.ones((self.shells * self.count, 1))
            nodes, place = segments.nodes(guess), segments.course.nodes
            ideal = segments.conductances(segments.exchange.counterflow()).sum(axis=0)
        else:
            nodes, place = wet_nodes(side, dry_heat, FINENESS)
            ideal = nodes.conductance.sum(axis=0)
            nodes = replace(nodes, conductance=nodes.conductance / glide_factor(self.case, load, size.passes))
        if "subcooling" in old:
            nodes = replace(nodes, conductance=nodes.conductance * self._bypass(load, size))
        return WetStretch(nodes, place, ideal, segments)

    def _wet_wall(
        self, side: Side, coolant: CoolantSide, stretch: WetStretch, old: State, dry_heat: Array
    ) -> tuple[Wall, Array, State]:
        """Also the mist, and what the vapour phase feeds back."""
        load, nodes, place, segments = side.load, stretch.nodes, stretch.place, stretch.segments
        film = side.film(place, self.surface, load.superheat_share(dry_heat))
        if not (segments and isinstance(segments.course, CurveCourse)):
            return self.walls.solve("wet", nodes, film, coolant, load, self._glide(side, place, nodes)), _NONE, {}
        phase = VapourPhase.solved(side, segments.course, nodes, old)
        wet = self.walls.solve("wet", phase.nodes, film, coolant, load, phase.gas)
        return wet, phase.superheats[1].sum(axis=0), phase.feedback(wet, coolant.solid, old)

    def _pool(self, side: Side, coolant: CoolantSide, area: Array) -> tuple[Wall | None, Array, State]:
        """Given the area before it. Also the whole area, and the subcooling of a subcooler."""
        pool: Wall | None
        if "subcooling" in self.layout.rows:
            pool, subcooling = self.walls.subcooler(side, coolant, side.load, area)
            new = {"subcooling": subcooling / 100}
        else:
            pool, new = self.walls.pool(side, coolant, side.load), {}
        return pool, np.where(side.load.wet_heat > 0, area + pool.area if pool else area, np.nan), new

    def _length_needed(self, size: Size, area: Array) -> Array:
        return np.asarray(area * (1 + self.case.layout.margin) / self.case.root_area(replace(size, length=_ONE)))

    def _losses_and_shares(
        self, side: Side, stretch: WetStretch, wet: Wall, length: Array
    ) -> tuple[Array | None, State]:
        """The pressure lost by each edge; and the rows for that, for the shells' shares, and for each segment's U."""
        segments, rows, new, losses = stretch.segments, self.layout.rows, State(), None
        if segments and self.case.path_known:
            side = side.with_length(length) if self.free_length else side
            self._friction = segments.friction(side, wet.areas)
            losses = segments.losses(side, self._friction)
        if "losses" in rows:
            new["losses"] = in_a_row(np.asarray(losses)) / self.load.curve.saturation.pressure
        if segments and "bounds" in rows:
            new["bounds"] = segments.equal_bounds(wet.areas)
        if "total" in rows:
            resistance = wet.total * (wet.nodes.conductance + 1e-300) / (stretch.nodes.conductance + 1e-300)
            new["total"] = np.log(resistance) / 10
        return losses, new

    def _segments(self, side: Side, state: State, pressure: Array | None, dry_heat: Array) -> Segments:
        case, load, start = self.case, side.load, np.zeros_like(state["length"])
        even = spread_evenly(np.concatenate([start, state.get("bounds", start[:0]), start + 1]), self.count)
        heat = load.latent_heat + load.superheat_heat - dry_heat
        course: Course
        if case.vapour.straight:
            superheat = _NONE if side.lengthwise else load.superheat_heat - dry_heat
            course = PureCourse(load, even, pressure, heat, superheat)
        else:
            excess = at_edges(_NONE, vapour_phase.kelvins(state, "excess"), self.shells) if "excess" in state else _NONE
            gain = (load.coolant_subcooled - load.coolant_inlet) * load.lag / (load.lag + load.subcooling + 1e-300)
            gain = gain * self.equipment.shelter(side.size)
            running = vapour_phase.departure_in(state).running
            course = CurveCourse(load, even, pressure, excess, side.lengthwise, case.two_temperatures, running, gain)
        return Segments(self.equipment, side, even, course, heat, side.wet_coolant(dry_heat))

    def _bypass(self, load: Load, size: Size) -> Array:
        return FixedTubes(self.case, load, size).bypass_factor() if self.case.layout.subcooler else _ONE

    def _glide(self, side: Side, place: Place, nodes: Nodes) -> Real:
        """The vapour phase of a near-azeotrope, by Silver, Bell and Ghaly."""
        fluid = self.case.vapour.fluid
        if not (fluid.mixture and self.case.has_vapour_film):
            return 0.0
        slope = fluid.glide(place.dew) / fluid.get(place.dew, "latent_heat")[0]
        h = side.gas_coefficient(place, nodes.difference) * self.case.methods.gas_scale
        return np.asarray(np.fmax(bell_ghaly(place.quality, place.phases.vapour_heat_capacity, slope) / h, 0))
