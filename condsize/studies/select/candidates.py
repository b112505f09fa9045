"""A batch of units put to the checks of every case."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from condsize.arrays import Array, Mask, single_value
from condsize.case.model import Case
from condsize.studies.select.checks import Check, checks_for
from condsize.studies.select.family import Family
from condsize.studies.select.problem import SelectionProblem
from condsize.studies.select.spacings import BAFFLES, SUPPORTS
from condsize.studies.select.trial import Trial

_WORTH_BAFFLES = 0.02  # of the area: what closer baffles must gain, to be preferred


def _ease(trial: Trial) -> tuple[bool, float]:
    """Least for the case that needs most UA, and greatest for those that are dear to rate."""
    if (load := trial.enquiry.load) is None:
        return True, trial.enquiry.supposed
    return False, single_value(
        (load.inlet_dew_point + load.outlet_dew_point - load.coolant_inlet - load.coolant_outlet) / load.duty
    )


@dataclass
class Candidates:
    """A unit goes on to the next case only while it passes, unless all its misses are wanted."""

    trials: list[Trial]  # the first is that of the search's own case

    @classmethod
    def of(
        cls,
        enquiries: list[SelectionProblem],
        family: Family,
        checks: Callable[[SelectionProblem, Case], list[Check]] = checks_for,
    ) -> Candidates:
        tube = family.tube
        return cls([Trial(each, family, checks(each, (each.choice(tube.name) or tube).case)) for each in enquiries])

    def __post_init__(self) -> None:
        self.superseded = np.zeros(len(self.family), bool)  # a plainer unit of the same size fits
        self.settled = np.zeros(len(self.family), bool)  # it has been through every case that it needs

    @property
    def family(self) -> Family:
        return self.trials[0].family

    @property
    def asked(self) -> list[Trial]:
        return [trial for trial in self.trials if not trial.enquiry.supposed]

    @cached_property
    def hardest_first(self) -> list[Trial]:
        return sorted(self.trials, key=_ease) if len(self.trials) > 1 else self.trials

    @cached_property
    def _stages(self) -> list[list[Trial]]:
        """The hardest case alone, and then the rest in as few batches as their specs allow."""
        stages: list[list[Trial]] = []
        for trial in self.hardest_first[1:]:
            if home := next((stage for stage in stages if stage[0].differences(trial) is not None), None):
                home.append(trial)
            else:
                stages.append([trial])
        return [self.hardest_first[:1], *stages]

    @property
    def miss(self) -> Array:
        """In the worst case so far."""
        return np.asarray(np.max([trial.violation for trial in self.trials], axis=0))

    @property
    def score(self) -> Array:
        """A measure counts at its worst."""
        return np.asarray(np.max([trial.score for trial in self.asked], axis=0))

    @property
    def marched(self) -> Mask:
        """In every case that was asked for."""
        return np.asarray(np.all([trial.is_rated for trial in self.asked], axis=0))

    @property
    def fits(self) -> Mask:
        if not (marched := np.asarray(np.all([trial.is_rated for trial in self.trials], axis=0))).any():
            return marched
        return np.asarray(marched & (self.miss == 0) & ~self.superseded)

    @property
    def hopeful(self) -> Mask:
        """Those that pass their hardest case, and wait for the rest."""
        return np.asarray(self.hardest_first[0].is_rated & (self.miss == 0) & ~self.settled & ~self.superseded)

    def screen(self) -> None:
        left = np.arange(len(self.family))
        for trial in self.trials:
            trial.screen(left)
            left = left[trial.violation[left] == 0]

    def march(self, index: Array, whatever_they_miss: bool = False, cases: int | None = None) -> None:
        for trial, *others in self._stages[:cases]:
            index = index if whatever_they_miss and not trial.enquiry.supposed else index[self.miss[index] == 0]
            fresh = index[~trial.is_rated[index]]
            if len(fresh) and others:
                trial.march_with(others, fresh)
            elif len(fresh):
                trial.rate(fresh)

    def fails_only(self, column: str) -> Mask:
        """Where the checks on this figure are all that a unit is known to fail."""
        this, other = np.any([trial.fails(column) for trial in self.trials], axis=0)
        return np.asarray(this & ~other)

    def too_small(self) -> Array:
        """The bundles that no baffles could make large enough."""
        short = np.zeros(len(self.family), bool)
        for trial in self.trials:
            for check in trial.checks:
                if check.column == "overdesign" and not check.most:
                    short |= trial.column("ceiling") < 1 + check.limit
        return self.family.bundles[short]

    def worst(self, index: int) -> Trial:
        """Of those asked for, the case that a unit misses by most; the first, if it misses none."""
        return max(self.asked, key=lambda trial: trial.violation[index])

    def preference(self) -> list[Array]:
        """Keys to sort the units that fit by.

        Of equals by the measure: the plainest inside, those that would do with twice the fluid's drop, the simplest
        shell, and then the widest spacing that leaves nearly as much to spare as any.
        """
        family, fits = self.family, self.fits
        reserve = np.min([trial.column("reserve") for trial in self.asked if trial.enquiry.load], axis=0)
        most = np.zeros(family.bundles.max() + 1)
        np.fmax.at(most, family.bundles[fits], reserve[fits])
        wasteful = reserve < (1 - _WORTH_BAFFLES) * most[family.bundles]
        spacings = [-family.numbers.get(key, np.zeros(len(family))) for key in (BAFFLES, SUPPORTS)]
        baffles, plate, shell = (
            np.full(len(family), each) for each in (*family.internals, "EJX".index(family.words["shell.type"]))
        )
        return [self.score, baffles, plate, reserve < 1, shell, wasteful, *spacings]
