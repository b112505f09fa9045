"""The position of each tube in one bundle, for its drawing."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from condsize.arrays import Array
from condsize.geometry.bundle import outer_tube_limit
from condsize.geometry.lattice import (
    LATTICES,
    MAX_INLET_BORE_RATIO,
    PLATE_THICKNESS,
    PLATE_WIDTH_RATIO,
    PassPartition,
    count_in_half_row,
    lay_out_rows,
    plate_underside_height,
    vertical_lane_half_width,
    window_edge_height,
)

_MIN_CLEARANCE = 0.006  # [m] the shell's bore less the bundle's diameter, in the tightest unit that keeps its lanes
_MIN_SHRUNK_BUNDLE_RATIO = 0.9  # [-] a bundle whose pitch is reduced to fit may fill at least this much of the bore
_TOLERANCE = 1e-9  # [m], or [-] on a ratio, against rounding
_LIMIT_BISECTIONS = 24
_RADIUS_BISECTIONS = 48


@dataclass(frozen=True)
class TubeRuns:
    """Tubes in horizontal runs, so that millions of them take little memory. Each array has one value for each run.

    The bottom row comes first, and each run leads away from the middle of the bundle.

    Attributes
    ----------
    x, y : Array
        The centre of the run's first tube, from the shell's axis and with y upwards [m].
    step : Array
        The distance to the next tube [m], which is negative on the left.
    tubes : Array
        The number of tubes in the run.
    pass_number : Array
        The run's pass, from 1 at the bottom.
    """

    x: Array
    y: Array
    step: Array
    tubes: Array
    pass_number: Array


@dataclass(frozen=True)
class Tubesheet:
    """The layout of one bundle. Heights are from the shell's axis, and the vapour's inlet is at the top.

    Attributes
    ----------
    runs : TubeRuns
        The tubes.
    tube_diameter : float
        The diameter at which to draw them [m].
    outer_tube_limit : float
        The diameter within which they lie [m].
    horizontal_lanes : tuple of float
        The height of the middle of each horizontal pass lane [m].
    vertical_lane : float or None
        The height from which the vertical pass lane rises [m], or None if the passes have none.
    impingement_plate : tuple of float or None
        The plate's width and the height of its underside [m], or None if there is none or it has no room.
    compromises : tuple of str
        What was given up to fit a given number of tubes. With "windows", tubes lie in windows that should be empty.
        With "plate", the impingement plate has less room than it should, or none. With "clearance", the gap at the
        shell is less than the rear head needs. With "lanes", there are no pass lanes. With "pitch", the tubes and
        their pitch are drawn smaller than they were given.
    """

    runs: TubeRuns
    tube_diameter: float
    outer_tube_limit: float
    horizontal_lanes: tuple[float, ...]
    vertical_lane: float | None
    impingement_plate: tuple[float, float] | None
    compromises: tuple[str, ...] = ()

    @property
    def tube_count(self) -> int:
        """Return the number of tubes in the bundle."""
        return int(self.runs.tubes.sum())

    @property
    def pass_counts(self) -> Array:
        """Return the number of tubes in each pass, from the first."""
        return np.bincount(self.runs.pass_number - 1, self.runs.tubes).astype(int)

    @property
    def pass_numbers(self) -> Array:
        """Return the pass of each tube, from 1, in the order of ``centres``."""
        return np.repeat(self.runs.pass_number, self.runs.tubes)

    @property
    def centres(self) -> Array:
        """Return the x and y of every tube's centre [m], of shape (tube, 2) and with the bottom row first."""
        runs = self.runs
        run = np.repeat(np.arange(runs.tubes.size), runs.tubes)
        tubes_before_run = runs.tubes.cumsum() - runs.tubes
        place_in_run = np.arange(run.size) - tubes_before_run[run]
        return np.column_stack([runs.x[run] + place_in_run * runs.step[run], runs.y[run]])


@dataclass(frozen=True)
class _Plan:
    """The rules by which a tubesheet is filled.

    Attributes
    ----------
    tube_diameter, pitch : float
        The tubes' outside diameter and the distance between their centres [m].
    layout : str
        Their pattern.
    passes : int
        The number of passes for which lanes are left.
    has_u_tubes, has_detuning_plate : bool
        Whether a vertical lane is left for bends, and for a detuning plate.
    outer_limit : float
        The diameter within which the tubes lie [m].
    plate_height : float
        The height above the axis that no tube may pass [m].
    window_edge : float
        The distance above or below the axis that no tube may pass [m].
    """

    tube_diameter: float
    pitch: float
    layout: str
    passes: int
    has_u_tubes: bool
    has_detuning_plate: bool
    outer_limit: float
    plate_height: float
    window_edge: float

    def fill(self) -> Tubesheet:
        """Return the tubesheet with every tube that the plan allows, and without its impingement plate."""
        pitch = self.pitch
        partition = PassPartition.for_passes(self.passes, self.layout, self.has_u_tubes, self.has_detuning_plate)
        rows = lay_out_rows(
            radius=self._centre_limit(self.outer_limit / 2),
            top=self._centre_limit(min(self.plate_height, self.window_edge)),
            bottom=self._centre_limit(self.window_edge),
            lane_half_width=vertical_lane_half_width(self.layout, self.has_u_tubes, self.tube_diameter, pitch)[None],
            partition=partition,
            layout=self.layout,
        )

        row, half = np.nonzero(rows.tube_count[:, 0].T)  # the half is 0 on the right and 1 on the left
        direction = np.where(half == 0, 1, -1)
        runs = TubeRuns(
            x=direction * rows.first_centre[half, 0, row] * pitch,
            y=rows.height[row] * pitch,
            step=direction * LATTICES[self.layout].spacing_in_row * pitch,
            tubes=rows.tube_count[half, 0, row],
            pass_number=_pass_numbers(partition, rows.band[0, row], half),
        )

        horizontal_lanes = tuple((rows.lane_heights[0] * pitch).tolist())
        vertical_lane = None
        if partition.splits_bands:
            vertical_lane = horizontal_lanes[0] if partition.has_whole_bottom_band else -self.outer_limit / 2
        return Tubesheet(
            runs=runs,
            tube_diameter=self.tube_diameter,
            outer_tube_limit=self.outer_limit,
            horizontal_lanes=horizontal_lanes,
            vertical_lane=vertical_lane,
            impingement_plate=None,
        )

    def _centre_limit(self, distance: float) -> Array:
        """Return how far from the axis a centre may lie [pitches], if its tube must stay within this distance [m]."""
        return np.array([(distance - self.tube_diameter / 2) / self.pitch])

    def holds(self, tube_count: int, in_equal_passes: bool = False) -> bool:
        """Return whether the plan has room for this many tubes, if need be with as many in each pass."""
        counts = self.fill().pass_counts
        if not counts.size:
            return False
        room = counts.min() * self.passes if in_equal_passes else counts.sum()
        return bool(room >= tube_count)

    def tightened(
        self, limit: Literal["outer_limit", "plate_height"], low: float, tube_count: int, in_equal_passes: bool = False
    ) -> _Plan:
        """Return the plan with the named limit lowered as far towards ``low`` [m] as still holds the tubes."""
        best = self
        for _ in range(_LIMIT_BISECTIONS):
            middle = (low + getattr(best, limit)) / 2
            trial = replace(self, **{str(limit): middle})
            if trial.holds(tube_count, in_equal_passes):
                best = trial
            else:
                low = middle
        return best


def _pass_numbers(partition: PassPartition, band: Array, half: Array) -> Array:
    """Return the pass of each run, from 1. The flow snakes upwards: left to right in one band, and back in the next."""
    passes_in_band = np.array(partition.passes_in_band)
    first_pass = (passes_in_band.cumsum() - passes_in_band)[band] + 1
    is_second_in_band = (passes_in_band[band] == 2) & ((half + band) % 2 == 0)
    return np.asarray(np.where(is_second_in_band, first_pass + 1, first_pass))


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
    """Return the position of every tube in a shell, with its pass lanes and its impingement plate.

    Parameters
    ----------
    shell_diameter, tube_diameter, pitch : float
        The shell's bore, the tube's diameter over any fins, and the distance between centres [m].
    layout : str
        The pattern: "triangular", "square" or "rotated-square".
    passes : int
        The number of tube passes.
    head : str, optional
        The rear head.
    nozzle : float, optional
        The bore of an inlet nozzle that has an impingement plate [m].
    tubes : int, optional
        The number of tubes. They are placed near the axis, in passes that are as equal as they can be. By default the
        shell is full, with the tubes that ``count_tubes`` counts.
    window : float, optional
        The cut of baffles that have no tubes in their windows [-].
    detuned : bool, optional
        Whether a vertical lane is left for a detuning plate.

    Returns
    -------
    Tubesheet
        The layout. If the given tubes do not fit by the usual rules, its ``compromises`` say what was given up.
    """
    inlet_bore = min(nozzle or 0.0, MAX_INLET_BORE_RATIO * shell_diameter)
    has_odd_passes = passes % 2 != 0
    plan = _Plan(
        tube_diameter=tube_diameter,
        pitch=pitch,
        layout=layout,
        passes=int(passes),
        has_u_tubes=head == "u-tube" and not has_odd_passes,
        has_detuning_plate=detuned,
        outer_limit=float(outer_tube_limit(shell_diameter, head)),
        plate_height=float(plate_underside_height(shell_diameter, inlet_bore)),
        window_edge=float(window_edge_height(shell_diameter, window)),
    )
    if tubes is not None:
        return _lay_out_given_count(plan, tubes, shell_diameter, inlet_bore)

    plate = (PLATE_WIDTH_RATIO * inlet_bore, plan.plate_height) if inlet_bore else None
    if head == "u-tube" and has_odd_passes:  # there is no such unit, so leave room for no tube
        plan = replace(plan, plate_height=-shell_diameter)
    return replace(plan.fill(), impingement_plate=plate)


def _lay_out_given_count(usual: _Plan, tube_count: int, shell_diameter: float, inlet_bore: float) -> Tubesheet:
    """Return a tubesheet with exactly this many tubes, departing from the usual plan no further than it must."""
    plan, compromises = _make_room(usual, tube_count, shell_diameter)
    if plan.holds(tube_count, in_equal_passes=True):
        sheet = plan.tightened("outer_limit", 0, tube_count, in_equal_passes=True).fill()
    else:
        sheet = plan.fill()
    runs = _remove_outermost(sheet.runs, tube_count)
    if plan.passes != usual.passes:
        runs = _divide_into_passes(runs, usual.passes)

    # The plate rests on the top row if that is above its usual place, and is left out if it then meets the shell.
    underside = max(usual.plate_height, float(runs.y.max()) + plan.tube_diameter / 2)
    if underside <= usual.plate_height + _TOLERANCE or not inlet_bore:
        compromises = tuple(name for name in compromises if name != "plate")
    plate_width = PLATE_WIDTH_RATIO * inlet_bore
    clears_shell = np.hypot(plate_width / 2, underside + PLATE_THICKNESS) < shell_diameter / 2
    plate = (plate_width, underside) if inlet_bore and clears_shell else None
    return replace(
        sheet, runs=runs, outer_tube_limit=plan.outer_limit, impingement_plate=plate, compromises=compromises
    )


def _make_room(plan: _Plan, tube_count: int, shell_diameter: float) -> tuple[_Plan, tuple[str, ...]]:
    """Return the plan that gives up as little as will let the tubes in, with the names of what it gives up."""
    if plan.holds(tube_count):
        return plan, ()

    shell_radius = shell_diameter / 2
    if plan.window_edge < shell_radius:
        plan, compromises = _make_room(replace(plan, window_edge=shell_radius), tube_count, shell_diameter)
        return plan, (*compromises, "windows")

    without_plate = replace(plan, plate_height=shell_radius)
    if without_plate.holds(tube_count):
        return without_plate.tightened("plate_height", plan.plate_height, tube_count), ("plate",)

    without_clearance = replace(without_plate, outer_limit=max(shell_diameter - _MIN_CLEARANCE, plan.outer_limit))
    if without_clearance.holds(tube_count):
        return without_clearance.tightened("outer_limit", plan.outer_limit, tube_count), ("plate", "clearance")

    without_lanes = replace(without_clearance, passes=1, has_u_tubes=False, has_detuning_plate=False)
    compromises = ("plate", "clearance", "lanes") if plan.passes > 1 else ("plate", "clearance")
    if without_lanes.holds(tube_count):
        return without_lanes, compromises
    return _shrink_to_fit(without_lanes, tube_count, shell_diameter), (*compromises, "pitch")


def _shrink_to_fit(plan: _Plan, tube_count: int, shell_diameter: float) -> _Plan:
    """Return the plan with its tubes and their pitch scaled down until this many fit in the shell."""
    ample = plan.pitch * (2 * np.sqrt(tube_count) + 4)  # a diameter that holds the tubes in any pattern
    unconfined = replace(plan, outer_limit=ample, plate_height=ample, window_edge=ample)
    needed_diameter = unconfined.tightened("outer_limit", 0, tube_count).outer_limit
    outer_limit = max(plan.outer_limit, _MIN_SHRUNK_BUNDLE_RATIO * shell_diameter)
    scale = min(outer_limit / needed_diameter, 1) * (1 - _TOLERANCE)
    return replace(plan, outer_limit=outer_limit, tube_diameter=plan.tube_diameter * scale, pitch=plan.pitch * scale)


def _share_among_passes(tube_count: int, room: Array) -> Array:
    """Return how many tubes each pass gets, as equally as the room in each allows."""
    shares = np.zeros_like(room)
    while unplaced := tube_count - shares.sum():
        open_passes = np.flatnonzero(shares < room)[:unplaced]
        shares[open_passes] += np.minimum(unplaced // open_passes.size, (room - shares)[open_passes])
    return shares


def _remove_outermost(runs: TubeRuns, tube_count: int) -> TubeRuns:
    """Return the runs with the outermost tubes taken from the fullest passes, until this many are left."""
    pass_index = runs.pass_number - 1
    wanted = _share_among_passes(tube_count, room=np.bincount(pass_index, runs.tubes).astype(int))

    # Lengths are in units of the spacing in a row.
    spacing = abs(runs.step[0])
    first_centre = np.abs(runs.x) / spacing
    height = runs.y / spacing

    def tubes_within(radius_by_pass: Array) -> Array:
        """Return how many tubes of each run lie within the radius of its pass."""
        in_circle = count_in_half_row(radius_by_pass[pass_index], height, first_centre, 1.0)
        return np.asarray(np.minimum(in_circle, runs.tubes).astype(int))

    # Bisect for the radius at which each pass has enough tubes.
    too_small = np.full(wanted.size, -1.0)
    large_enough = np.full(wanted.size, np.hypot(first_centre + runs.tubes, height).max())
    for _ in range(_RADIUS_BISECTIONS):
        middle = (too_small + large_enough) / 2
        has_enough = np.bincount(pass_index, tubes_within(middle)) >= wanted
        too_small = np.where(has_enough, too_small, middle)
        large_enough = np.where(has_enough, middle, large_enough)

    # Several tubes may lie just on that radius. Keep only as many of them as the pass still lacks.
    kept = tubes_within(too_small)
    has_tube_on_rim = tubes_within(large_enough) > kept
    for index, lacking in enumerate(wanted - np.bincount(pass_index, kept).astype(int)):
        kept[np.flatnonzero(has_tube_on_rim & (pass_index == index))[:lacking]] += 1

    used = kept > 0
    return TubeRuns(
        x=runs.x[used], y=runs.y[used], step=runs.step[used], tubes=kept[used], pass_number=runs.pass_number[used]
    )


def _divide_into_passes(runs: TubeRuns, passes: int) -> TubeRuns:
    """Return the runs of a bundle that has no lanes, cut where needed to give it equal passes from the bottom up."""
    run_ends = runs.tubes.cumsum()  # as positions in the list of all the tubes
    run_starts = run_ends - runs.tubes
    pass_ends = run_ends[-1] * np.arange(1, passes + 1) // passes
    cuts = np.union1d(np.union1d(run_ends, pass_ends), [0])
    starts = cuts[:-1]
    run = np.searchsorted(run_ends, starts, side="right")
    return TubeRuns(
        x=runs.x[run] + (starts - run_starts[run]) * runs.step[run],
        y=runs.y[run],
        step=runs.step[run],
        tubes=np.diff(cuts),
        pass_number=np.searchsorted(pass_ends, starts, side="right") + 1,
    )
