"""A case at a known load, ready to be tried at any size."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from condsize.arrays import Array, Mask, take
from condsize.case.model import Case, Size
from condsize.equipment import equipment_of
from condsize.equipment.base import Equipment
from condsize.equipment.channel import Hydraulics
from condsize.equipment.side import Side
from condsize.equipment.surface import Surface, make_surface
from condsize.solver.march import March, Path
from condsize.streams.load import Load, heat_balance

_SHORTEST, _LONGEST = 0.05, 40.0  # m
_NEAR_LIMIT = np.array([[0.99], [0.995], [1.0]])  # of bundle.max_length
_RUNGS = 20  # three ladders of these narrow that range to a thousandth


class Memory:
    """The lengths that a search has found for a single point, so that the winner need not be marched again."""

    def __init__(self) -> None:
        self._paths: dict[tuple[float, ...], tuple[Path, int]] = {}

    def keep(self, tubes: Array, passes: Array, path: Path) -> None:
        self._paths |= {key: (path, place) for place, key in enumerate(np.broadcast(tubes, passes))}

    def recall(self, tubes: Array, passes: Array) -> Path | None:
        """If one march had them all."""
        found = [self._paths.get(key, (None, 0)) for key in np.broadcast(tubes, passes)]
        path = found[0][0]
        return take(path, np.array([at for _, at in found])) if all(each is path for each, _ in found) else None


@dataclass(frozen=True)
class Job:
    case: Case
    load: Load  # with no pressure drop; a path has the final one
    surface: Surface
    memory: Memory | None = None

    @classmethod
    def at(cls, case: Case, dew: Array) -> Job:
        return cls(case, heat_balance(case, dew), make_surface(case, dew))

    @property
    def equipment(self) -> Equipment:
        return equipment_of(self.case)

    def at_points(self, index: Array) -> Job:
        """Some of its points, which may repeat."""
        some = take(self, index)
        return replace(some, case=replace(some.case, points=self.case.points[index]))

    def changed(self, case: Case) -> Job:
        """For another duty or coolant flow, at the same dew point."""
        return Job(case, heat_balance(case, self.load.dew), self.surface)

    def with_coolant_for(self, size: Size) -> Job:
        """With the coolant's flow that this size takes, where its velocity is what is held."""
        return self.changed(self.equipment.supplied(size)) if self.case.cooling.flow_follows_count else self

    def full(self, values: Array | float) -> Array:
        return np.full(self.case.points.shape, values, float)

    def march(self, size: Size, free_length: bool = False, near: Path | None = None) -> March:
        job = self if free_length else self.with_coolant_for(size)
        return March(job.case, job.load, job.surface, size, free_length, near)

    def path(self, size: Size, near: Path | None = None) -> Path:
        """`near` is the path of a similar unit, from which to start."""
        return self.march(size, False, near).run()

    def length_for(self, tubes: Array, passes: Array) -> Path:
        """The shortest tubes that do the duty with its margin."""
        if self.memory is None:
            return self._length_for(tubes, passes)
        if (path := self.memory.recall(tubes, passes)) is None:
            self.memory.keep(tubes, passes, path := self._length_for(tubes, passes))
        return path

    def _length_for(self, tubes: Array, passes: Array) -> Path:
        path = self.march(Size(tubes, passes, self.full(self.equipment.first_length(self.load, tubes))), True).run()
        if not self.equipment.length_eases_drop:
            return path
        length = path.size.length.copy()
        if len(choked := np.flatnonzero(path.failed)):
            some, size = take((self, path.size), choked)
            length[choked] = some._unchoked_length(size)
        path = self.path(replace(path.size, length=length), path)
        if (length >= _LONGEST).any():  # where even the longest will not do, the unit cannot work
            return replace(
                path, area=np.where((length >= _LONGEST) & (self.shortfall(path) > 1.001), np.nan, path.area)
            )
        return path

    def _unchoked_length(self, size: Size) -> Array:
        """Longer tubes ease an X shell's drop, so the vapour may need more length than the heat does.

        Each round tries a ladder of lengths, and keeps the gap below the first that suffices. It includes the lengths
        that `fits_max_length` tries, so that the two agree.
        """
        rungs, columns = np.linspace(0, 1, _RUNGS + 1)[1:, None], np.arange(len(size.length))
        low, high = self.full(_SHORTEST), self.full(_LONGEST)
        for _ in range(3):
            near_limit = np.clip(_NEAR_LIMIT * self.case.layout.max_length, low, high)
            lengths = np.sort(np.vstack([low * (high / low) ** rungs[:-1], near_limit, high]), axis=0)
            enough = self._suffices(size, lengths) & (lengths > low)
            first = np.where(enough.any(axis=0), enough.argmax(axis=0), len(lengths) - 1)
            low, high = np.where(first > 0, lengths[first - 1, columns], low), lengths[first, columns]
        return high

    def _suffices(self, size: Size, lengths: Array) -> Mask:
        """For (trial, point) lengths, in one march."""
        some = self.at_points(rows := np.tile(np.arange(lengths.shape[1]), len(lengths)))
        path = some.path(replace(take(size, rows), length=lengths.ravel()))
        return np.asarray(some.shortfall(path) <= 1 + 1e-5).reshape(lengths.shape)

    def fits_max_length(self, size: Size) -> Mask:
        """Near choking the march settles at one length and not at the next, so several are tried."""
        return np.asarray(self._suffices(size, _NEAR_LIMIT * self.full(self.case.layout.max_length)).any(axis=0))

    def crossed(self, size: Size) -> Mask:
        return np.isnan(self.march(size).bare_factor())

    def hydraulics(self, size: Size, load: Load | None = None) -> Hydraulics:
        load = load or self.with_coolant_for(size).load
        return self.equipment.coolant_side(size).hydraulics(
            load.coolant_flow, (load.coolant_inlet + load.coolant_outlet) / 2
        )

    @property
    def velocity_in_one_tube(self) -> Array:
        """Of the coolant at its mean temperature, if each shell had but one open tube."""
        case, load = self.case, self.load
        (density,) = case.cooling.coolant.get((load.coolant_inlet + load.coolant_outlet) / 2, "density")
        return np.asarray(load.coolant_flow / (density * case.coolant_flow_area * case.layout.shell.in_parallel))

    def shortfall(self, path: Path) -> Array:
        """The area needed, with its margin, over the area there is. Infinite where the unit cannot work."""
        short = path.area * (1 + self.case.layout.margin) / self.case.root_area(path.size)
        return np.where(np.isnan(short), np.inf, short)

    def fluid_drop(self, path: Path, side: Side | None = None) -> Array:
        """Where the path is not described, that of a solid bundle. NaN in a reflux tube, for want of a model."""
        if path.losses is not None:
            return np.asarray(path.losses[-1, -1])
        return (side or self.equipment.side(self.load, path.size)).bare_drop()

    def shell_diameter(self, size: Size, given: bool = True) -> Array:
        """The bore; or, without `given`, the bore that these tubes need."""
        case = self.case
        if not given:
            case = replace(case, layout=replace(case.layout, shell=replace(case.layout.shell, diameter=None)))
        equipment = equipment_of(case)
        holder = equipment.in_shell(equipment.side(self.load, size), equipment.coolant_side(size))
        return holder.bundle.shell_diameter if holder else np.full(1, np.nan)
