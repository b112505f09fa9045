"""A case at a known load, ready to be tried at any size."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from condsize.arrays import Array, Mask, take_points
from condsize.case.model import Case, Size
from condsize.equipment import equipment_of
from condsize.equipment.base import Equipment
from condsize.equipment.channel import Hydraulics
from condsize.equipment.condensing_side import CondensingSide
from condsize.equipment.surface import CondensingSurface, make_surface
from condsize.solver.march import March, Solution
from condsize.streams.heat_balance import HeatBalance, solve_heat_balance

_SHORTEST, _LONGEST = 0.05, 40.0  # m
_NEAR_LIMIT = np.array([[0.99], [0.995], [1.0]])  # of bundle.max_length
_RUNGS = 20  # three ladders of these narrow that range to a thousandth


class SolutionCache:
    """The lengths that a search has found for a single point, so that the winner need not be marched again."""

    def __init__(self) -> None:
        self._paths: dict[tuple[float, ...], tuple[Solution, int]] = {}

    def keep(self, tubes: Array, passes: Array, path: Solution) -> None:
        self._paths |= {key: (path, place) for place, key in enumerate(np.broadcast(tubes, passes))}

    def recall(self, tubes: Array, passes: Array) -> Solution | None:
        """If one march had them all."""
        found = [self._paths.get(key, (None, 0)) for key in np.broadcast(tubes, passes)]
        path = found[0][0]
        return take_points(path, np.array([at for _, at in found])) if all(each is path for each, _ in found) else None


@dataclass(frozen=True)
class SizingProblem:
    case: Case
    heat_balance: HeatBalance  # with no pressure drop; a path has the final one
    surface: CondensingSurface
    cache: SolutionCache | None = None

    @classmethod
    def at_dew_point(cls, case: Case, dew: Array) -> SizingProblem:
        return cls(case, solve_heat_balance(case, dew), make_surface(case, dew))

    @property
    def equipment(self) -> Equipment:
        return equipment_of(self.case)

    def at_points(self, index: Array) -> SizingProblem:
        """Some of its points, which may repeat."""
        some = take_points(self, index)
        return replace(some, case=replace(some.case, point_indices=self.case.point_indices[index]))

    def with_case(self, case: Case) -> SizingProblem:
        """For another duty or coolant flow, at the same dew point."""
        return SizingProblem(case, solve_heat_balance(case, self.heat_balance.dew_point), self.surface)

    def with_coolant_for(self, size: Size) -> SizingProblem:
        """With the coolant's flow that this size takes, where its velocity is what is held."""
        return (
            self.with_case(self.equipment.case_with_coolant_flow(size))
            if self.case.coolant_stream.flow_follows_size
            else self
        )

    def per_point(self, values: Array | float) -> Array:
        return np.full(self.case.point_indices.shape, values, float)

    def march(self, size: Size, free_length: bool = False, near: Solution | None = None) -> March:
        job = self if free_length else self.with_coolant_for(size)
        return March(job.case, job.heat_balance, job.surface, size, free_length, near)

    def solve(self, size: Size, near: Solution | None = None) -> Solution:
        """`near` is the path of a similar unit, from which to start."""
        return self.march(size, False, near).run()

    def solve_length(self, tubes: Array, passes: Array) -> Solution:
        """The shortest tubes that do the duty with its margin."""
        if self.cache is None:
            return self._length_for(tubes, passes)
        if (path := self.cache.recall(tubes, passes)) is None:
            self.cache.keep(tubes, passes, path := self._length_for(tubes, passes))
        return path

    def _length_for(self, tubes: Array, passes: Array) -> Solution:
        path = self.march(
            Size(tubes, passes, self.per_point(self.equipment.initial_tube_length(self.heat_balance, tubes))), True
        ).run()
        if not self.equipment.longer_tubes_reduce_pressure_drop:
            return path
        length = path.size.tube_length.copy()
        if len(choked := np.flatnonzero(path.failed)):
            some, size = take_points((self, path.size), choked)
            length[choked] = some._unchoked_length(size)
        path = self.solve(replace(path.size, tube_length=length), path)
        if (length >= _LONGEST).any():  # where even the longest will not do, the unit cannot work
            return replace(
                path, area=np.where((length >= _LONGEST) & (self.required_area_ratio(path) > 1.001), np.nan, path.area)
            )
        return path

    def _unchoked_length(self, size: Size) -> Array:
        """Longer tubes ease an X shell's drop, so the vapour may need more length than the heat does.

        Each round tries a ladder of lengths, and keeps the gap below the first that suffices. It includes the lengths
        that `fits_max_length` tries, so that the two agree.
        """
        rungs, columns = np.linspace(0, 1, _RUNGS + 1)[1:, None], np.arange(len(size.tube_length))
        low, high = self.per_point(_SHORTEST), self.per_point(_LONGEST)
        for _ in range(3):
            near_limit = np.clip(_NEAR_LIMIT * self.case.layout.max_tube_length, low, high)
            lengths = np.sort(np.vstack([low * (high / low) ** rungs[:-1], near_limit, high]), axis=0)
            enough = self._suffices(size, lengths) & (lengths > low)
            first = np.where(enough.any(axis=0), enough.argmax(axis=0), len(lengths) - 1)
            low, high = np.where(first > 0, lengths[first - 1, columns], low), lengths[first, columns]
        return high

    def _suffices(self, size: Size, lengths: Array) -> Mask:
        """For (trial, point) lengths, in one march."""
        some = self.at_points(rows := np.tile(np.arange(lengths.shape[1]), len(lengths)))
        path = some.solve(replace(take_points(size, rows), tube_length=lengths.ravel()))
        return np.asarray(some.required_area_ratio(path) <= 1 + 1e-5).reshape(lengths.shape)

    def fits_max_length(self, size: Size) -> Mask:
        """Near choking the march settles at one length and not at the next, so several are tried."""
        return np.asarray(
            self._suffices(size, _NEAR_LIMIT * self.per_point(self.case.layout.max_tube_length)).any(axis=0)
        )

    def has_temperature_cross(self, size: Size) -> Mask:
        return np.isnan(self.march(size).ideal_correction_factor())

    def coolant_hydraulics(self, size: Size, load: HeatBalance | None = None) -> Hydraulics:
        load = load or self.with_coolant_for(size).heat_balance
        return self.equipment.coolant_side(size).hydraulics(
            load.coolant_flow, (load.coolant_inlet + load.coolant_outlet) / 2
        )

    @property
    def velocity_in_one_tube(self) -> Array:
        """Of the coolant at its mean temperature, if each shell had but one open tube."""
        case, load = self.case, self.heat_balance
        (density,) = case.coolant_stream.coolant.get((load.coolant_inlet + load.coolant_outlet) / 2, "density")
        return np.asarray(load.coolant_flow / (density * case.coolant_flow_area * case.layout.shell.in_parallel))

    def required_area_ratio(self, path: Solution) -> Array:
        """The area needed, with its margin, over the area there is. Infinite where the unit cannot work."""
        short = path.area * (1 + self.case.layout.area_margin) / self.case.root_area(path.size)
        return np.where(np.isnan(short), np.inf, short)

    def fluid_pressure_drop(self, path: Solution, side: CondensingSide | None = None) -> Array:
        """Where the path is not described, that of a solid bundle. NaN in a reflux tube, for want of a model."""
        if path.pressure_losses is not None:
            return np.asarray(path.pressure_losses[-1, -1])
        return (side or self.equipment.condensing_side(self.heat_balance, path.size)).estimate_pressure_drop()

    def shell_diameter(self, size: Size, given: bool = True) -> Array:
        """The bore; or, without `given`, the bore that these tubes need."""
        case = self.case
        if not given:
            case = replace(case, layout=replace(case.layout, shell=replace(case.layout.shell, diameter=None)))
        equipment = equipment_of(case)
        holder = equipment.bundle_in_shell(
            equipment.condensing_side(self.heat_balance, size), equipment.coolant_side(size)
        )
        return holder.bundle.shell_diameter if holder else np.full(1, np.nan)
