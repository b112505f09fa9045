"""The search over standard units."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Iterator
from dataclasses import dataclass, field, replace

import numpy as np

from condsize.arrays import Array, Mask
from condsize.case.model import Case
from condsize.case.shell import END_SPACING_KEYS
from condsize.equipment import equipment_of
from condsize.stage import report_stage
from condsize.studies.select.candidates import Candidates
from condsize.studies.select.checks import CHOKED, CROSSED, VELOCITY, Check, checks_for
from condsize.studies.select.family import MOST_UNITS, Family, Internals
from condsize.studies.select.grid import ShellGrid, internals, shell_types
from condsize.studies.select.listing import Unit
from condsize.studies.select.problem import SelectionProblem
from condsize.studies.select.trial import UNWORKABLE, Trial

CHUNK = 1000  # units marched at once
FINALISTS = 100  # of those that pass the hardest case, in the other cases
MOST_IN_SERIES = 6
IN_PARALLEL = (*range(1, 13), 14, 16, 20, 24, 32, 40, 48, 64)
_NEARER = 0.05  # by which more shells in parallel must lessen the nearest miss, for still more to be tried
_PATIENCE = 3  # numbers of shells in a row that may fail to do so
_SECOND_LOOKS = 150  # units that were ruled out early and are marched all the same, to see how near they came
SIZE_LIMITS = (
    "select.shell_diameters",
    "shell.diameter",
    "bundle.shell_diameter",
    "bundle.max_shell_diameter",
    "select.limits.max_shell_diameter",
    "select.limits.max_tube_count",
)
_OF_BUNDLES = ("tube_count", "tube_length_m", "shell_diameter_m", "slenderness", "area_outside_m2", "area_root_m2")


def _likeness(unit: Unit) -> Hashable:
    """Units that differ only in their baffles or their type of shell count as one."""
    family, index = unit[0].family, unit[1]
    counts = (family.words.get(f"shell.in_{way}") for way in ("series", "parallel"))
    return family.tube.name, *counts, family.bundles[index]


def _distinct(units: Iterable[Unit], most: int, taken: Iterable[Unit] = ()) -> list[Unit]:
    seen, found = set(map(_likeness, taken)), list[Unit]()
    for unit in units:
        if len(found) == most:
            break
        if (likeness := _likeness(unit)) not in seen:
            seen.add(likeness)
            found.append(unit)
    return found


def _in_order(batches: list[Candidates], chosen: list[Mask], keys: list[list[Array]]) -> Iterator[Unit]:
    """The chosen units of each batch, sorted by its keys, of which the first counts most."""
    if not batches:
        return
    owner = np.concatenate([np.full(mask.sum(), place) for place, mask in enumerate(chosen)])
    index = np.concatenate([np.flatnonzero(mask) for mask in chosen])
    merged = np.concatenate([np.array(own)[:, mask] for own, mask in zip(keys, chosen, strict=True)], axis=1)
    for place in np.lexsort(merged[::-1]):
        yield batches[owner[place]], int(index[place])


def _by_score(batch: Candidates, where: Mask, cutoff: float) -> Array:
    score = batch.score
    index = np.flatnonzero(where & (score <= cutoff))
    return index[np.argsort(score[index], kind="stable")]


def _bundle_checks(enquiry: SelectionProblem, case: Case) -> list[Check]:
    """Those on which the baffles have no bearing."""
    in_tubes = (VELOCITY, "coolant_pressure_drop_Pa", "pumping_power_W") * equipment_of(
        case
    ).tube_count_sets_coolant_velocity
    return [check for check in checks_for(enquiry, case) if check.column in (*_OF_BUNDLES, *in_tubes)]


@dataclass
class Search:
    enquiries: list[SelectionProblem]
    batches: list[Candidates] = field(default_factory=list)
    cutoff: float = np.inf  # a unit whose measure is worse than this cannot be listed

    @property
    def enquiry(self) -> SelectionProblem:
        return self.enquiries[0]

    @property
    def tried(self) -> int:
        return sum(len(batch.family) for batch in self.batches)

    def best(self) -> list[Unit]:
        found = [(batch, fits) for batch in self.batches if (fits := batch.fits).any()]
        batches, keys = [batch for batch, _ in found], [batch.preference() for batch, _ in found]
        return _distinct(_in_order(batches, [fits for _, fits in found], keys), self.enquiry.show)

    def _finish(self, batch: Candidates, index: Array, plainer: list[Candidates]) -> None:
        """In the other cases. A unit stands only if no plainer one of its size fits, however that ranks."""
        batch.march(index)
        batch.settled[index] = True
        if len(fit := index[batch.fits[index]]):
            for other in plainer:
                other.march(same := np.flatnonzero(np.isin(other.family.bundles, batch.family.bundles[fit])))
                other.settled[same] = True
                batch.superseded |= np.isin(batch.family.bundles, other.family.bundles[other.fits])

    def _finish_leaders(self, fresh: list[tuple[Candidates, list[Candidates]]]) -> None:
        """Of the units that pass their hardest case, until none is left that could be listed."""
        while True:
            leaders = [(batch, plainer, _by_score(batch, batch.hopeful, self.cutoff)) for batch, plainer in fresh]
            if not (leaders := [each for each in leaders if len(each[2])]):
                return
            batch, plainer, index = min(leaders, key=lambda each: each[0].score[each[2][0]])
            self._finish(batch, index[: FINALISTS if len(self.enquiries) > 1 else None], plainer)
            if len(best := self.best()) == self.enquiry.show:
                self.cutoff = float(best[-1][0].score[best[-1][1]])

    def _try(self, fresh: list[tuple[Candidates, list[Candidates]]]) -> None:
        """Each batch, with the plainer ones of its tube: best first, until none of those left could be listed.

        A march costs little more for many units than for few. So the other cases wait until the leaders are known.
        """
        total = self.tried + sum(len(batch.family) for batch, _ in fresh)
        for batch, _ in fresh:
            self.batches.append(batch)
            report_stage(f"Trying {self.tried:,} of {total:,} units")
            batch.screen()
            hardest = batch.hardest_first[0]
            while len(left := _by_score(batch, (batch.miss == 0) & ~hardest.is_rated, self.cutoff)):
                hardest.rate(left[:CHUNK])
                if len(left) > CHUNK or len(self.enquiries) == 1:
                    self._finish_leaders(fresh)
        self._finish_leaders(fresh)

    def _worth_trying(self, grid: ShellGrid, inside: Internals, plainer: list[Candidates]) -> Family | None:
        """The full shells for which every plainer unit fails, and in which these internals might do."""
        resound = [
            batch.family.bundles[batch.fails_only("resonance")]
            for batch in plainer
            if batch.family.internals.rank == inside.rank or batch.family.words["shell.type"] == "X"
        ]
        cures_sound = inside.detuned and not internals(self.enquiry)[0].detuned
        if (cures_sound and not any(map(len, resound))) or (not cures_sound and shell_types(self.enquiries) == ["X"]):
            return None
        shells = grid.full_shells(inside)
        settled = [np.zeros(0, int), *(batch.family.bundles[batch.fits] for batch in plainer)]
        settled += [batch.too_small() for batch in plainer if not any(batch.family.internals)]
        wanted = ~np.isin(shells.bundles, np.concatenate(settled))
        shells = shells.part(
            np.flatnonzero(wanted & np.isin(shells.bundles, np.concatenate(resound)) if cures_sound else wanted)
        )
        if not len(shells):
            return None
        words = shells.words | {"shell.type": shell_types(self.enquiries)[0]} | dict.fromkeys(END_SPACING_KEYS)
        rough = Candidates.of(self.enquiries, replace(shells, words=words), _bundle_checks)
        rough.screen()
        passing = ~np.any([trial.fails()[1] & (trial.status != CROSSED) for trial in rough.trials], axis=0)
        known = self.enquiry.objective.column in _OF_BUNDLES
        return shells.part(np.flatnonzero(passing & ((rough.score <= self.cutoff) | (not known))))

    def add(self, series: int, parallel: int) -> list[Candidates]:
        """Try every unit with this many shells: the plainest first, and the others where those fail."""
        start, (plainest, *others) = len(self.batches), internals(self.enquiry)
        grids = [ShellGrid(self.enquiries, choice, series, parallel) for choice in self.enquiry.tubes]
        tried: list[list[Candidates]] = [[] for _ in grids]
        for inside in (plainest, *others):
            fresh: list[tuple[int, Family]] = []
            for place, grid in enumerate(grids):
                shells = (
                    grid.full_shells(inside) if inside == plainest else self._worth_trying(grid, inside, tried[place])
                )
                room = MOST_UNITS - self.tried - sum(len(family) for _, family in fresh)
                fresh += [(place, family) for family in (grid.families(shells, room) if shells else ())]
            batches = [(Candidates.of(self.enquiries, family), tried[place].copy()) for place, family in fresh]
            self._try(batches)
            for (place, _), (batch, _) in zip(fresh, batches, strict=True):
                tried[place].append(batch)
        return self.batches[start:]

    def run(self) -> None:
        """Take more shells only where fewer will not do, unless the spec lists their numbers."""
        enquiry = self.enquiry
        in_series, in_parallel = (enquiry.listed(f"select.in_{way}") for way in ("series", "parallel"))
        single = enquiry.case.layout.subcooler is not None
        nearest, idle = np.inf, 0
        for parallel in in_parallel or IN_PARALLEL[: 1 if enquiry.reader.has(*SIZE_LIMITS) else None]:
            start = len(self.batches)
            for series in in_series or range(1, 2 if single else MOST_IN_SERIES + 1):
                batches = self.add(int(series), int(parallel))
                crossing = any(_crosses(trial) for batch in batches for trial in batch.asked)
                if not in_series and (any(batch.fits.any() for batch in batches) or not crossing):
                    break
            if in_parallel:
                continue
            if self.best():
                return
            misses = near_misses(self.batches[start:], [], 1)
            miss = misses[0][0].miss[misses[0][1]] if misses else np.inf
            choked = any((trial.status == CHOKED).any() for batch in self.batches[start:] for trial in batch.asked)
            nearer = (choked and miss >= UNWORKABLE) or miss < nearest - _NEARER
            nearest, idle = min(miss, nearest), 0 if nearer else idle + 1
            if idle == _PATIENCE:
                return


def _crosses(trial: Trial) -> bool:
    """Whether some unit that passed the screen lost to its passes."""
    others = trial.excess[[check.column not in ("correction_factor", "overdesign") for check in trial.checks]]
    return bool((((trial.status == CROSSED) | trial.fails("correction_factor")[0]) & ~(others > 0).any(axis=0)).any())


def near_misses(batches: list[Candidates], best: list[Unit], most: int) -> list[Unit]:
    """Those that would have beaten the best, by how little they miss."""
    bar = best[0][0].score[best[0][1]] if best else np.inf

    def nearest(marched: bool, begun: bool = False) -> Iterator[Unit]:
        misses = [batch.miss for batch in batches]
        chosen = [
            (batch.marched == marched)
            & (batch.hardest_first[0].is_rated | (not begun))
            & (miss > 0)
            & (batch.score < bar)
            for batch, miss in zip(batches, misses, strict=True)
        ]
        # Further shells must earn their place. Of equal misses, the larger unit is the likelier to do the duty.
        keys = [
            [miss.round(6) + _NEARER * np.log(batch.family.shells), -np.nan_to_num(batch.trials[0].area)]
            for batch, miss in zip(batches, misses, strict=True)
        ]
        return _in_order(batches, chosen, keys)

    # A march can only add to the miss that is known.
    found = _distinct(nearest(True), most, best)
    worst = found[-1][0].miss[found[-1][1]] if len(found) == most else np.inf
    for looks, cases in ((_SECOND_LOOKS, 1), (2 * most, None)):  # many in the hardest case, and then a few in all
        again = _distinct(nearest(False, cases is None), looks, best)
        for batch in batches:
            index = np.array([place for owner, place in again if owner is batch], int)
            if len(index := index[batch.miss[index] < worst]):
                batch.march(index, whatever_they_miss=True, cases=cases)
    return _distinct(nearest(True), most, best)
