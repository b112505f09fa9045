"""Put the units of many families in one order, and find those that only just failed."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Iterator

import numpy as np

from condsize.arrays import Array, Mask
from condsize.studies.select.candidates import Candidate, Candidates

NEAR_MISSES_LISTED = 5

# What is added to a near miss's violation for each factor of e in its number of shells [-], so that further shells
# must earn their place.
_SHELL_COUNT_PENALTY = 0.05
_VIOLATION_DECIMALS = 6  # to which two violations must agree to count as equal
_SECOND_LOOKS = 150  # units that failed the screen and are rated all the same, to see how near they came


def in_order(batches: list[Candidates], chosen: list[Mask], sort_keys: list[list[Array]]) -> Iterator[Candidate]:
    """Yield some units of several families in one order.

    Parameters
    ----------
    batches : list of Candidates
        The families.
    chosen : list of Mask
        For each family, the units to yield.
    sort_keys : list of list of Array
        For each family, the keys of all its units. They sort upwards, and the first key counts most.
    """
    if not batches:
        return
    batch_numbers = np.concatenate([np.full(mask.sum(), number) for number, mask in enumerate(chosen)])
    indices = np.concatenate([np.flatnonzero(mask) for mask in chosen])
    keys = np.concatenate([np.array(own)[:, mask] for own, mask in zip(sort_keys, chosen, strict=True)], axis=1)
    for place in np.lexsort(keys[::-1]):
        yield Candidate(batches[batch_numbers[place]], int(indices[place]))


def first_distinct(units: Iterable[Candidate], count: int, excluding: Iterable[Candidate] = ()) -> list[Candidate]:
    """Return the first ``count`` units that are unlike each other and unlike those excluded.

    Units that differ only in their baffles or their type of shell are alike.
    """
    seen = {_size_identity(unit) for unit in excluding}
    distinct: list[Candidate] = []
    for unit in units:
        if len(distinct) == count:
            break
        if (identity := _size_identity(unit)) not in seen:
            seen.add(identity)
            distinct.append(unit)
    return distinct


def _size_identity(unit: Candidate) -> Hashable:
    family = unit.batch.family
    shells = family.shared.get("shell.in_series"), family.shared.get("shell.in_parallel")
    return family.tube.name, shells, family.bundle_ids[unit.index]


def find_near_misses(batches: list[Candidates], best: list[Candidate], count: int) -> list[Candidate]:
    """Return the units that would have beaten the best one but fail a check, with the nearest first.

    The violation of a unit that failed before its rating is only a lower bound. So the most promising of those are
    rated now: many in the hardest case, and then a few in every case.

    Parameters
    ----------
    batches : list of Candidates
        The families that were searched.
    best : list of Candidate
        The units that fit, best first. It may be empty.
    count : int
        The most units to return.

    Returns
    -------
    list of Candidate
        Each has been rated in every requested case.
    """
    score_to_beat = best[0].score if best else np.inf

    def nearest(eligible: list[Mask], how_many: int) -> list[Candidate]:
        return first_distinct(_failing_in_order(batches, eligible, score_to_beat), how_many, best)

    known = nearest([batch.is_rated for batch in batches], count)
    violation_to_beat = known[-1].violation if len(known) == count else np.inf

    unrated = nearest([~batch.is_rated for batch in batches], _SECOND_LOOKS)
    _rate_if_near(batches, unrated, violation_to_beat, hardest_case_only=True)
    partly_rated = nearest([~batch.is_rated & batch.hardest_trial.is_rated for batch in batches], 2 * count)
    _rate_if_near(batches, partly_rated, violation_to_beat, hardest_case_only=False)
    return nearest([batch.is_rated for batch in batches], count)


def _failing_in_order(batches: list[Candidates], eligible: list[Mask], score_to_beat: float) -> Iterator[Candidate]:
    """Yield the eligible units that fail a check but have a better score than this, with the nearest first."""
    chosen, sort_keys = [], []
    for batch, is_eligible in zip(batches, eligible, strict=True):
        violation = batch.violation
        chosen.append(is_eligible & (violation > 0) & (batch.score < score_to_beat))
        distance = violation.round(_VIOLATION_DECIMALS) + _SHELL_COUNT_PENALTY * np.log(batch.family.shell_count)
        largest_first = -np.nan_to_num(batch.design_trial.root_area)  # of equals, it is the likeliest to do the duty
        sort_keys.append([distance, largest_first])
    return in_order(batches, chosen, sort_keys)


def _rate_if_near(
    batches: list[Candidates], units: list[Candidate], violation_to_beat: float, hardest_case_only: bool
) -> None:
    """Rate those of these units whose known violation is below this one, since a rating can only add to it."""
    for batch in batches:
        index = np.array([unit.index for unit in units if unit.batch is batch], int)
        index = index[batch.violation[index] < violation_to_beat]
        if len(index):
            batch.rate(index, even_if_failing=True, hardest_case_only=hardest_case_only)
