"""Where each tube of one bundle lies."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from condsize.arrays import Array
from condsize.geometry.bundle import outer_tube_limit
from condsize.geometry.lattice import (
    LATTICES,
    MAX_INLET_BORE_RATIO,
    PLATE_THICKNESS,
    PLATE_WIDTH_RATIO,
    Partition,
    along,
    beside_lane,
    lay_rows,
    plate_underside_height,
    window_edge_height,
)

_LEAST_GAP = 0.006  # m: shell less bundle, in the tightest unit that we draw with its lanes


@dataclass(frozen=True)
class TubeRuns:
    """Tubes in level runs, bottom row first, so that millions take little room. Each runs away from the middle."""

    x: Array  # of the first tube
    y: Array
    step: Array  # negative on the left
    tubes: Array
    pass_number: Array  # from 1, at the bottom


@dataclass(frozen=True)
class Tubesheet:
    """Metres from the shell's axis, with y upwards and the vapour's inlet at the top.

    `squeezed` names what gave way to fit a given count: tubes lie in "windows" that should be empty; the "plate" has
    less room than it should, or none; the "clearance" at the shell is less than the head's; there are no "lanes"; the
    "pitch" is less than was given.
    """

    runs: TubeRuns
    tube_diameter: float
    outer_tube_limit: float
    horizontal_lanes: tuple[float, ...]  # the height of each one's middle
    vertical_lane: float | None  # the height from which it rises
    impingement_plate: tuple[float, float] | None  # its width, and the height of its underside
    compromises: tuple[str, ...] = ()

    @property
    def tube_count(self) -> int:
        return int(self.runs.tubes.sum())

    @property
    def pass_counts(self) -> Array:
        return np.bincount(self.runs.pass_number - 1, self.runs.tubes).astype(int)

    @property
    def pass_numbers(self) -> Array:
        """Of each tube."""
        return np.repeat(self.runs.pass_number, self.runs.tubes)

    @property
    def centres(self) -> Array:
        """(tube, 2), bottom row first."""
        runs = self.runs
        run = np.repeat(np.arange(runs.tubes.size), runs.tubes)
        place = np.arange(run.size) - (runs.tubes.cumsum() - runs.tubes)[run]
        return np.column_stack([runs.x[run] + place * runs.step[run], runs.y[run]])


@dataclass(frozen=True)
class _Plan:
    """What a tubesheet is filled from, in metres."""

    tube_diameter: float
    pitch: float
    layout: str
    passes: int
    u_tubes: bool
    limit: float
    ceiling: float  # no tube rises above it
    edge: float  # and none lies further than this from the axis, up or down
    detuned: bool

    def fill(self) -> Tubesheet:
        d, pitch = self.tube_diameter, self.pitch
        partition = Partition.of(self.passes, self.layout, self.u_tubes, self.detuned)
        reach = (np.array([self.limit / 2, min(self.ceiling, self.edge), self.edge]) - d / 2) / pitch
        beside = beside_lane(self.layout, self.u_tubes, d, pitch)
        rows = lay_rows(reach[:1], reach[1:2], reach[2:], beside[None], partition, self.layout)
        row, half = np.nonzero(rows.tubes[:, 0].T)
        band, side, bands = rows.band[0, row], 1 - 2 * half, np.array(partition.bands)
        # The coolant snakes upwards: left to right in one band, and back in the next.
        number = (bands.cumsum() - bands)[band] + 1 + (bands[band] == 2) * ((half + band + 1) % 2)
        x, step = side * rows.first[half, 0, row] * pitch, side * LATTICES[self.layout].step * pitch
        runs = TubeRuns(x, rows.height[row] * pitch, step, rows.tubes[half, 0, row], number)
        lanes = tuple((rows.lanes[0] * pitch).tolist())
        upright = (lanes[0] if bands[0] == 1 else -self.limit / 2) if partition.split else None
        return Tubesheet(runs, d, self.limit, lanes, upright, None)

    def least(self, field: str, low: float, tubes: int, even: bool = False) -> _Plan:
        """The plan with a field lowered as far towards `low` as still holds the tubes, in equal passes if `even`."""
        best = self
        for _ in range(24):
            trial = replace(self, **{field: (low + getattr(best, field)) / 2})
            if trial.holds(tubes, even):
                best = trial
            else:
                low = getattr(trial, field)
        return best

    def holds(self, tubes: int, even: bool = False) -> bool:
        counts = self.fill().pass_counts
        return bool(counts.size and (counts.min() * self.passes if even else counts.sum()) >= tubes)


def lay_out_tubesheet(
    shell_diameter: float,
    tube_diameter: float,
    pitch: float,
    layout: str,
    passes: int,
    head: str = "fixed",
    nozzle: float | None = None,
    tubes: int | None = None,
    window: float | None = None,
    detuned: bool = False,
) -> Tubesheet:
    """The tubes that `tube_count` counts; or exactly `tubes`, near the axis and in passes as equal as can be."""
    u_tubes, bore = head == "u-tube", min(nozzle or 0.0, MAX_INLET_BORE_RATIO * shell_diameter)
    limit, ceiling = float(outer_tube_limit(shell_diameter, head)), float(plate_underside_height(shell_diameter, bore))
    edge, bent = float(window_edge_height(shell_diameter, window)), u_tubes and passes % 2 == 0
    plan = _Plan(tube_diameter, pitch, layout, int(passes), bent, limit, ceiling, edge, detuned)
    if tubes is None:
        sheet = replace(plan, ceiling=-shell_diameter).fill() if u_tubes and passes % 2 else plan.fill()
        return replace(sheet, impingement_plate=(PLATE_WIDTH_RATIO * bore, ceiling) if bore else None)

    plan, squeezed = _make_room(plan, tubes, shell_diameter)
    sheet = (plan.least("limit", 0, tubes, even=True) if plan.holds(tubes, even=True) else plan).fill()
    runs = _trim(sheet.runs, tubes)
    if plan.passes != passes:
        runs = _deal(runs, int(passes))
    underside = max(ceiling, float(runs.y.max()) + plan.tube_diameter / 2)
    if underside <= ceiling + 1e-9 or not bore:
        squeezed = tuple(name for name in squeezed if name != "plate")
    fits = bore and np.hypot(PLATE_WIDTH_RATIO * bore / 2, underside + PLATE_THICKNESS) < shell_diameter / 2
    plate = (PLATE_WIDTH_RATIO * bore, underside) if fits else None
    return replace(sheet, runs=runs, outer_tube_limit=plan.limit, impingement_plate=plate, compromises=squeezed)


def _make_room(plan: _Plan, tubes: int, shell: float) -> tuple[_Plan, tuple[str, ...]]:
    """Give up as little as will let the tubes in."""
    if plan.holds(tubes):
        return plan, ()
    if plan.edge < shell / 2:
        plan, squeezed = _make_room(replace(plan, edge=shell / 2), tubes, shell)
        return plan, (*squeezed, "windows")
    roomier = replace(plan, ceiling=shell / 2)
    if roomier.holds(tubes):
        return roomier.least("ceiling", plan.ceiling, tubes), ("plate",)
    roomier = replace(roomier, limit=max(shell - _LEAST_GAP, plan.limit))
    if roomier.holds(tubes):
        return roomier.least("limit", plan.limit, tubes), ("plate", "clearance")
    roomier = replace(roomier, passes=1, u_tubes=False, detuned=False)
    squeezed = ("plate", "clearance", *["lanes"] * (plan.passes > 1))
    if roomier.holds(tubes):
        return roomier, squeezed
    # A circle wide enough for any count, scaled down to the shell.
    wide = plan.pitch * (2 * np.sqrt(tubes) + 4)
    free = replace(roomier, limit=wide, ceiling=wide, edge=wide).least("limit", 0, tubes)
    limit = max(roomier.limit, 0.9 * shell)
    scale = min(limit / free.limit, 1) * (1 - 1e-9)
    smaller = replace(roomier, limit=limit, tube_diameter=plan.tube_diameter * scale, pitch=plan.pitch * scale)
    return smaller, (*squeezed, "pitch")


def _trim(runs: TubeRuns, tubes: int) -> TubeRuns:
    """Take the outermost tubes from the fullest passes until `tubes` are left."""
    which = runs.pass_number - 1
    held = np.bincount(which, runs.tubes).astype(int)
    wanted = np.zeros_like(held)
    while left := tubes - wanted.sum():
        room = np.flatnonzero(wanted < held)[:left]
        wanted[room] += np.minimum(left // room.size, (held - wanted)[room])

    step = abs(runs.step[0])
    first, height = np.abs(runs.x) / step, runs.y / step

    def within(radius: Array) -> Array:
        return np.asarray(np.minimum(along(radius[which], height, first, 1.0), runs.tubes).astype(int))

    low, high = np.full(held.size, -1.0), np.full(held.size, np.hypot(first + runs.tubes, height).max())
    for _ in range(48):
        middle = (low + high) / 2
        enough = np.bincount(which, within(middle)) >= wanted
        low, high = np.where(enough, low, middle), np.where(enough, middle, high)
    kept = within(low)
    on_rim = within(high) > kept
    for each, short in enumerate(wanted - np.bincount(which, kept).astype(int)):
        kept[np.flatnonzero(on_rim & (which == each))[:short]] += 1
    used = kept > 0
    return TubeRuns(runs.x[used], runs.y[used], runs.step[used], kept[used], runs.pass_number[used])


def _deal(runs: TubeRuns, passes: int) -> TubeRuns:
    """Share a bundle that has no lanes among its passes, from the bottom up."""
    ends = runs.tubes.cumsum()
    pass_ends = ends[-1] * np.arange(1, passes + 1) // passes
    cuts = np.union1d(np.union1d(ends, pass_ends), [0])
    run = np.searchsorted(ends, cuts[:-1], side="right")
    x = runs.x[run] + (cuts[:-1] - (ends - runs.tubes)[run]) * runs.step[run]
    return TubeRuns(
        x, runs.y[run], runs.step[run], np.diff(cuts), np.searchsorted(pass_ends, cuts[:-1], side="right") + 1
    )
