"""A family of units put to the checks of every operating case."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from condsize.arrays import Array, Mask, single_value
from condsize.case.model import Case
from condsize.studies.select.checks import Check, checks_for
from condsize.studies.select.family import Family
from condsize.studies.select.problem import Overrides, SelectionProblem
from condsize.studies.select.trial import Trial


class Candidates:
    """The trials of one family in all the operating cases.

    A unit goes on to the next case only while it passes, unless all its failures are wanted.

    Attributes
    ----------
    trials : list of Trial
        One for each case, with the design case first.
    is_superseded : Mask
        Where a unit of the same size with plainer internals fits.
    is_finished : Mask
        Where a unit has been through every case that it needs.
    """

    def __init__(self, trials: list[Trial]) -> None:
        self.trials = trials
        self.is_superseded = np.zeros(len(self.family), bool)
        self.is_finished = np.zeros(len(self.family), bool)

    @classmethod
    def for_cases(
        cls,
        problems: list[SelectionProblem],
        family: Family,
        make_checks: Callable[[SelectionProblem, Case], list[Check]] = checks_for,
    ) -> Candidates:
        """Return a family's trials in these cases, before any unit is screened or rated."""
        trials = []
        for problem in problems:
            tube = problem.tube_named(family.tube.name) or family.tube
            trials.append(Trial(problem, family, make_checks(problem, tube.case)))
        return cls(trials)

    @property
    def design_trial(self) -> Trial:
        """Return the trial of the first case."""
        return self.trials[0]

    @property
    def family(self) -> Family:
        """Return the units."""
        return self.design_trial.family

    @property
    def requested_trials(self) -> list[Trial]:
        """Return the trials of the cases that the user gave, without the hypothetical ones."""
        return [trial for trial in self.trials if not trial.problem.is_hypothetical]

    @property
    def hardest_trial(self) -> Trial:
        """Return the trial of the case that needs the most UA, which rules out most units and so is rated first."""
        return self._hardest_first[0]

    @cached_property
    def _hardest_first(self) -> list[Trial]:
        return sorted(self.trials, key=_rating_order) if len(self.trials) > 1 else self.trials

    @cached_property
    def _rating_stages(self) -> list[list[Trial]]:
        """Return the hardest case alone, and then the rest in as few batches as their specs allow."""
        later_stages: list[list[Trial]] = []
        for trial in self._hardest_first[1:]:
            for stage in later_stages:
                if stage[0].differing_keys(trial) is not None:
                    stage.append(trial)
                    break
            else:
                later_stages.append([trial])
        return [[self.hardest_trial], *later_stages]

    @property
    def violation(self) -> Array:
        """Return each unit's ``Trial.violation`` [-] in its worst case so far."""
        return np.asarray(np.max([trial.violation for trial in self.trials], axis=0))

    @property
    def score(self) -> Array:
        """Return each unit's ``Trial.score`` in the requested case where it is worst, in the measure's SI unit."""
        return np.asarray(np.max([trial.score for trial in self.requested_trials], axis=0))

    @property
    def is_rated(self) -> Mask:
        """Return where a unit has been rated in every requested case."""
        return np.asarray(np.all([trial.is_rated for trial in self.requested_trials], axis=0))

    @property
    def fits(self) -> Mask:
        """Return where a unit has been rated in every case, has failed no check, and is not superseded."""
        is_rated_in_all = np.asarray(np.all([trial.is_rated for trial in self.trials], axis=0))
        if not is_rated_in_all.any():  # as in most families, whose violations need not be summed
            return is_rated_in_all
        return np.asarray(is_rated_in_all & (self.violation == 0) & ~self.is_superseded)

    @property
    def awaits_other_cases(self) -> Mask:
        """Return where a unit has passed its hardest case, and has yet to be finished."""
        passes_so_far = self.hardest_trial.is_rated & (self.violation == 0)
        return np.asarray(passes_so_far & ~self.is_finished & ~self.is_superseded)

    def screen(self) -> None:
        """Screen every unit in one case after another, until it fails."""
        passing = np.arange(len(self.family))
        for trial in self.trials:
            trial.screen(passing)
            passing = passing[trial.violation[passing] == 0]

    def rate(self, index: Array, *, even_if_failing: bool = False, hardest_case_only: bool = False) -> None:
        """Rate some units in each case in which they have no rating yet, starting with the hardest.

        Parameters
        ----------
        index : Array
            The units' indices in the family.
        even_if_failing : bool
            Whether a unit that has failed a check goes on to the other requested cases.
        hardest_case_only : bool
            Whether to stop after the hardest case.
        """
        stages = self._rating_stages[:1] if hardest_case_only else self._rating_stages
        for trial, *others in stages:
            if not even_if_failing or trial.problem.is_hypothetical:
                index = index[self.violation[index] == 0]
            unrated = index[~trial.is_rated[index]]
            if not len(unrated):
                continue
            if others:
                trial.rate_together_with(others, unrated)
            else:
                trial.rate(unrated)

    def fails_only(self, column: str) -> Mask:
        """Return where the checks on this output are all that a unit is known to fail."""
        fails_this = np.any([trial.fails_check_on(column) for trial in self.trials], axis=0)
        fails_other = np.any([trial.fails_check_not_on(column) | trial.is_unworkable for trial in self.trials], axis=0)
        return np.asarray(fails_this & ~fails_other)


@dataclass(frozen=True, eq=False)
class Candidate:
    """One unit of a family: the one at ``index`` among ``batch``."""

    batch: Candidates
    index: int

    @property
    def score(self) -> float:
        """Return its signed measure in its worst case, in the measure's SI unit. Less is better."""
        return float(self.batch.score[self.index])

    @property
    def violation(self) -> float:
        """Return how far [-] it misses the checks in its worst case so far. It is 0 if it has failed none."""
        return float(self.batch.violation[self.index])

    @property
    def worst_trial(self) -> Trial:
        """Return the trial of the requested case that it misses by most, or of the first if it misses none."""
        return max(self.batch.requested_trials, key=lambda trial: trial.violation[self.index])

    @property
    def overrides(self) -> Overrides:
        """Return the changes to the spec that give this unit, in SI."""
        return self.batch.family.overrides_of(self.index)


def _rating_order(trial: Trial) -> tuple[bool, float]:
    """Return a sort key that puts the case that needs the most UA first.

    The cases whose pressure floats are slow to rate, so they come last, with the hypothetical ones at the very end.
    """
    balance = trial.problem.heat_balance
    if balance is None:
        return True, trial.problem.is_hypothetical
    sum_of_end_differences = (
        balance.inlet_dew_point + balance.outlet_dew_point - balance.coolant_inlet - balance.coolant_outlet
    )
    return False, single_value(sum_of_end_differences / balance.duty)
