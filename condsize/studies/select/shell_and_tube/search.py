"""The search over standard shell-and-tube units.

It is a branch and bound. Every unit is screened, which gives a lower bound on its score. Those that pass are rated best
first, until none of the rest could enter the list. Three loops lie round that, each of which goes on only where the
simpler units fail: to more elaborate internals, to more shells in series, and to more shells in parallel.
"""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np

from condsize.arrays import Array, Mask
from condsize.case.model import Case
from condsize.case.shell import END_SPACING_KEYS
from condsize.equipment import equipment_of
from condsize.stage import report_stage
from condsize.studies.select.candidates import Candidate, Candidates
from condsize.studies.select.checks import CHOKED, TEMPERATURE_CROSS, VELOCITY_COLUMN, Check, checks_for
from condsize.studies.select.family import (
    BAFFLE_SPACING_KEY,
    PLAIN_INTERNALS,
    SUPPORT_SPACING_KEY,
    Family,
    Internals,
)
from condsize.studies.select.problem import SelectionProblem
from condsize.studies.select.ranking import find_near_misses, first_distinct, in_order
from condsize.studies.select.shell_and_tube.grid import MAX_UNITS, ShellGrid, internals_to_try, shell_types_to_try
from condsize.studies.select.trial import UNWORKABLE_VIOLATION, Trial

MAX_IN_SERIES = 6
IN_PARALLEL = (*range(1, 13), 14, 16, 20, 24, 32, 40, 48, 64)  # the numbers of shells that are tried, in order

# A spec that has one of these keys gets shells in parallel only if it asks for them.
SIZE_LIMIT_KEYS = (
    "select.shell_diameters",
    "shell.diameter",
    "bundle.shell_diameter",
    "bundle.max_shell_diameter",
    "select.limits.max_shell_diameter",
    "select.limits.max_tube_count",
)

_RATED_AT_ONCE = 1000  # units, in the hardest case
_FINISHED_AT_ONCE = 100  # of the units that pass that, in the other cases
_MIN_PROGRESS = 0.05  # by which more shells in parallel must lower the smallest violation, to count as progress [-]
_MAX_STEPS_WITHOUT_PROGRESS = 3
_MIN_GAIN_FROM_CLOSER_BAFFLES = 0.02  # the fraction of the area that closer baffles must save, to be preferred [-]
_SHELL_PREFERENCE = ("E", "J", "X")

# The outputs on which the baffles have no bearing: always, and where the coolant flows in the tubes.
_BUNDLE_COLUMNS = ("tube_count", "tube_length_m", "shell_diameter_m", "slenderness", "area_outside_m2", "area_root_m2")
_COOLANT_FLOW_COLUMNS = (VELOCITY_COLUMN, "coolant_pressure_drop_Pa", "pumping_power_W")


class _Contender(NamedTuple):
    """A family that is being tried, and the families of the same tube and shells with plainer internals."""

    batch: Candidates
    plainer: list[Candidates]


@dataclass
class Search:
    """The state of one search. Call ``run``, and then ``best``.

    Attributes
    ----------
    problems : list of SelectionProblem
        The operating cases, with the design case first.
    batches : list of Candidates
        Every family that has been tried.
    cutoff : float
        The score of the last unit in the list once that is full, in the measure's SI unit. No worse one is rated.
    """

    problems: list[SelectionProblem]
    batches: list[Candidates] = field(default_factory=list)
    cutoff: float = np.inf

    @property
    def design_case(self) -> SelectionProblem:
        """Return the first case, whose spec directs the search."""
        return self.problems[0]

    @property
    def units_tried(self) -> int:
        """Return the number of units that have been screened."""
        return sum(len(batch.family) for batch in self.batches)

    def best(self) -> list[Candidate]:
        """Return the best units that fit so far, in order, as many as the result lists."""
        batches, fitting = [], []
        for batch in self.batches:
            if (fits := batch.fits).any():
                batches.append(batch)
                fitting.append(fits)
        ranked = in_order(batches, fitting, [_preference_keys(batch) for batch in batches])
        return first_distinct(ranked, self.design_case.units_to_list)

    def run(self) -> None:
        """Try the numbers of shells in parallel that the spec lists, or else more and more until some unit fits.

        The search gives up when several numbers in a row bring the nearest miss no nearer.

        Raises
        ------
        TooManyUnits
            If the units would pass ``MAX_UNITS``.
        """
        if requested := self.design_case.requested_values("select.in_parallel"):
            for in_parallel in requested:
                self._try_in_parallel(int(in_parallel))
            return

        smallest_violation = np.inf
        steps_without_progress = 0
        for in_parallel in (1,) if self.design_case.reader.has(*SIZE_LIMIT_KEYS) else IN_PARALLEL:
            batches = self._try_in_parallel(in_parallel)
            if self.best():
                return
            nearest = find_near_misses(batches, [], 1)
            violation = nearest[0].violation if nearest else np.inf
            # While the vapour chokes, the violation cannot show that more shells are helping.
            is_still_choked = violation >= UNWORKABLE_VIOLATION and _any_unit_chokes(batches)
            if is_still_choked or violation < smallest_violation - _MIN_PROGRESS:
                steps_without_progress = 0
            else:
                steps_without_progress += 1
            if steps_without_progress == _MAX_STEPS_WITHOUT_PROGRESS:
                return
            smallest_violation = min(violation, smallest_violation)

    def _try_in_parallel(self, in_parallel: int) -> list[Candidates]:
        """Try the numbers of shells in series that the spec lists, or else more while that may cure a cross."""
        start = len(self.batches)
        if requested := self.design_case.requested_values("select.in_series"):
            for in_series in requested:
                self._try_shells(int(in_series), in_parallel)
            return self.batches[start:]

        max_in_series = MAX_IN_SERIES if self.design_case.case.layout.subcooler is None else 1
        for in_series in range(1, max_in_series + 1):
            batches = self._try_shells(in_series, in_parallel)
            some_fit = any(batch.fits.any() for batch in batches)
            trials = (trial for batch in batches for trial in batch.requested_trials)
            if some_fit or not any(map(_some_fail_only_by_a_cross, trials)):
                break
        return self.batches[start:]

    def _try_shells(self, in_series: int, in_parallel: int) -> list[Candidates]:
        """Try every unit with these numbers of shells: the plainest internals first, and others where those fail."""
        start = len(self.batches)
        grids = [ShellGrid(self.problems, tube, in_series, in_parallel) for tube in self.design_case.tubes]
        tried_by_grid: list[list[Candidates]] = [[] for _ in grids]
        all_internals = internals_to_try(self.design_case)
        for internals in all_internals:
            contenders: list[_Contender] = []
            room = MAX_UNITS - self.units_tried
            for grid, tried in zip(grids, tried_by_grid, strict=True):
                plainer = tried.copy()
                if internals == all_internals[0]:
                    shells: Family | None = grid.full_shells(internals)
                else:
                    shells = self._shells_worth_trying(grid, internals, plainer)
                for family in grid.families(shells, room) if shells else ():
                    batch = Candidates.for_cases(self.problems, family)
                    contenders.append(_Contender(batch, plainer))
                    tried.append(batch)
                    room -= len(family)
            self._screen_and_rate(contenders)
        return self.batches[start:]

    def _shells_worth_trying(self, grid: ShellGrid, internals: Internals, plainer: list[Candidates]) -> Family | None:
        """Return the full shells in which no plainer unit fits, and in which these internals might.

        A detuning plate that the spec does not ask for is tried only where resonance is all that is wrong without it.
        """
        adds_plate = internals.has_detuning_plate and not internals_to_try(self.design_case)[0].has_detuning_plate
        resonant_bundles = None
        if adds_plate:
            resonant_bundles = _resonant_bundles(plainer, internals)
            if not len(resonant_bundles):
                return None
        elif shell_types_to_try(self.problems) == ["X"]:  # which has no baffles to change
            return None

        shells = grid.full_shells(internals)
        is_wanted = ~np.isin(shells.bundle_ids, _decided_bundles(plainer))
        if resonant_bundles is not None:
            is_wanted &= np.isin(shells.bundle_ids, resonant_bundles)
        if not is_wanted.any():
            return None
        return self._without_hopeless_shells(shells.subset(is_wanted))

    def _without_hopeless_shells(self, shells: Family) -> Family:
        """Return the full shells that pass the checks on which baffles have no bearing, and could enter the list."""
        any_baffles = {"shell.type": shell_types_to_try(self.problems)[0], **dict.fromkeys(END_SPACING_KEYS)}
        batch = Candidates.for_cases(self.problems, replace(shells, shared=shells.shared | any_baffles), _bundle_checks)
        batch.screen()
        # A temperature cross does not count, since another type of shell may not have it.
        fails = [(trial.violation > 0) & (trial.status != TEMPERATURE_CROSS) for trial in batch.trials]
        is_hopeful = ~np.any(fails, axis=0)
        if self.design_case.goal.column in _BUNDLE_COLUMNS:
            is_hopeful &= batch.score <= self.cutoff
        return shells.subset(is_hopeful)

    def _screen_and_rate(self, contenders: list[_Contender]) -> None:
        """Screen each family and rate its units best first, until none of those left could be listed.

        A march costs little more for many units than for few. So the units are rated in the hardest case alone, and
        the other cases wait until the leaders of all the families are known.
        """
        total = self.units_tried + sum(len(contender.batch.family) for contender in contenders)
        for batch, _ in contenders:
            self.batches.append(batch)
            report_stage(f"Trying {self.units_tried:,} of {total:,} units")
            batch.screen()
            hardest = batch.hardest_trial
            while len(waiting := self._best_first(batch, (batch.violation == 0) & ~hardest.is_rated)):
                hardest.rate(waiting[:_RATED_AT_ONCE])
                if len(waiting) > _RATED_AT_ONCE or len(self.problems) == 1:
                    self._finish_leaders(contenders)  # which may lower the cutoff
        self._finish_leaders(contenders)

    def _best_first(self, batch: Candidates, is_eligible: Mask) -> Array:
        """Return the indices of the eligible units whose score is within the cutoff, with the best first."""
        score = batch.score
        index = np.flatnonzero(is_eligible & (score <= self.cutoff))
        return index[np.argsort(score[index], kind="stable")]

    def _finish_leaders(self, contenders: list[_Contender]) -> None:
        """Take the best units that have passed their hardest case through the others, while any could be listed."""
        max_count = _FINISHED_AT_ONCE if len(self.problems) > 1 else None
        while True:
            queues = [
                (contender, waiting)
                for contender in contenders
                if len(waiting := self._best_first(contender.batch, contender.batch.awaits_other_cases))
            ]
            if not queues:
                return
            leading_scores = [contender.batch.score[waiting[0]] for contender, waiting in queues]
            leader, waiting = queues[int(np.argmin(leading_scores))]
            _finish(leader, waiting[:max_count])
            best = self.best()
            if len(best) == self.design_case.units_to_list:
                self.cutoff = best[-1].score


def _finish(contender: _Contender, index: Array) -> None:
    """Rate these units in every case, and mark as superseded those of whose size a plainer unit fits too."""
    batch = contender.batch
    batch.rate(index)
    batch.is_finished[index] = True
    fitting_bundles = batch.family.bundle_ids[index[batch.fits[index]]]
    if not len(fitting_bundles):
        return
    for plainer in contender.plainer:
        same_size = np.flatnonzero(np.isin(plainer.family.bundle_ids, fitting_bundles))
        plainer.rate(same_size)
        plainer.is_finished[same_size] = True
        batch.is_superseded |= np.isin(batch.family.bundle_ids, plainer.family.bundle_ids[plainer.fits])


def _preference_keys(batch: Candidates) -> list[Array]:
    """Return the keys by which the units that fit are sorted, of which the first counts most.

    The measure comes first. A tie goes to the plainest internals, then to a unit that would still do the duty with
    twice the fluid's pressure drop, then to the simplest shell, and last to the widest spacing that leaves nearly as
    much area to spare as any.
    """
    family, fits = batch.family, batch.fits
    count = len(family)
    at_given_pressure = [trial for trial in batch.requested_trials if trial.problem.heat_balance]
    area_ratio = np.min([trial.column("cautious_area_ratio") for trial in at_given_pressure], axis=0)
    best_ratio_of_bundle = np.zeros(family.bundle_ids.max() + 1)
    np.fmax.at(best_ratio_of_bundle, family.bundle_ids[fits], area_ratio[fits])
    wastes_area = area_ratio < (1 - _MIN_GAIN_FROM_CLOSER_BAFFLES) * best_ratio_of_bundle[family.bundle_ids]
    return [
        batch.score,
        np.full(count, family.internals.baffle_rank),
        np.full(count, family.internals.has_detuning_plate),
        area_ratio < 1,
        np.full(count, _SHELL_PREFERENCE.index(family.shared["shell.type"])),
        wastes_area,
        -family.varying.get(BAFFLE_SPACING_KEY, np.zeros(count)),
        -family.varying.get(SUPPORT_SPACING_KEY, np.zeros(count)),
    ]


def _bundle_checks(problem: SelectionProblem, case: Case) -> list[Check]:
    """Return the checks on which the baffles have no bearing."""
    columns: tuple[str, ...] = _BUNDLE_COLUMNS
    if equipment_of(case).sizing.tube_count_sets_coolant_velocity:
        columns += _COOLANT_FLOW_COLUMNS
    return [check for check in checks_for(problem, case) if check.column in columns]


def _resonant_bundles(plainer: list[Candidates], internals: Internals) -> Array:
    """Return the ids of the bundles in which a unit with these baffles, or an X shell, fails only by resonance."""
    bundle_ids = [np.zeros(0, int)]
    for batch in plainer:
        family = batch.family
        if family.internals.baffle_rank == internals.baffle_rank or family.shared["shell.type"] == "X":
            bundle_ids.append(family.bundle_ids[batch.fails_only("resonance")])
    return np.concatenate(bundle_ids)


def _decided_bundles(plainer: list[Candidates]) -> Array:
    """Return the ids of the bundles that need no other internals: one of their units fits, or none ever could."""
    bundle_ids = [np.zeros(0, int)]
    for batch in plainer:
        bundle_ids.append(batch.family.bundle_ids[batch.fits])
        if batch.family.internals == PLAIN_INTERNALS:  # which leave room for the most tubes
            bundle_ids.append(batch.family.bundle_ids[_is_too_small_for_any_baffles(batch)])
    return np.concatenate(bundle_ids)


def _is_too_small_for_any_baffles(batch: Candidates) -> Mask:
    """Return where a unit's rating shows that no baffles could give its bundle the overdesign that is asked."""
    is_too_small = np.zeros(len(batch.family), bool)
    for trial in batch.trials:
        for check in trial.checks:
            if check.column == "overdesign" and not check.is_upper_limit:
                is_too_small |= trial.column("max_area_ratio") < 1 + check.limit
    return is_too_small


def _some_fail_only_by_a_cross(trial: Trial) -> bool:
    """Return whether some unit has a temperature cross or a low F, and no other fault but too little area."""
    has_cross = (trial.status == TEMPERATURE_CROSS) | trial.fails_check_on("correction_factor")
    return bool((has_cross & ~trial.fails_check_not_on("correction_factor", "overdesign")).any())


def _any_unit_chokes(batches: list[Candidates]) -> bool:
    return any((trial.status == CHOKED).any() for batch in batches for trial in batch.requested_trials)
