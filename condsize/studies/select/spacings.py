"""The spacings of baffles and supports that `select` tries in a shell of a given length."""

from __future__ import annotations

from functools import lru_cache

import numpy as np

from condsize.arrays import Array, single_value
from condsize.case.shell import BAFFLE_SPACING_KEYS, END_SPACING_KEYS, NO_TUBES_IN_WINDOW
from condsize.geometry import standards
from condsize.geometry.baffle_spaces import BaffleSpaces
from condsize.studies.select.family import Family
from condsize.studies.select.problem import SelectionProblem

SPACING_STEP = 1.08  # between one number of baffles and the next that is tried, where it is more than one more
EMPTY_WINDOW_STEP = 1.25  # likewise, where each is also tried with several supports
SUPPORT_SHARES = np.array([1, 0.75, 0.55, 0.4, 0.3])  # of the longest span
SUPPORTS, BAFFLES = "shell.support_spacing", "shell.baffle_spacing"


def floor(length: Array, step: float) -> Array:
    """To a figure that can stand on a drawing."""
    return np.asarray((np.floor(length / step + 1e-6) * step).round(9))


@lru_cache(4)
def _counts(step: float) -> Array:
    """Of the spaces along one path."""
    return np.unique(np.ceil(step ** np.arange(1, np.log(450) / np.log(step))))


def _longest_span(shells: Family) -> float:
    case = shells.tube.case
    return float(single_value(standards.max_unsupported_span(case.tube.root_diameter, case.tube_metal.material)))


def of_supports(enquiry: SelectionProblem, shells: Family) -> tuple[Array, dict[str, Array]]:
    """In X shells: the place of each unit's shell, and spacings that divide its tubes evenly."""
    if (fixed := enquiry.given(SUPPORTS, *BAFFLE_SPACING_KEYS)) is not None:
        return np.arange(len(shells)), {SUPPORTS: np.full(len(shells), fixed)}
    length = shells.numbers["bundle.length"][:, None]
    spaces = np.ceil(length / (_longest_span(shells) * SUPPORT_SHARES) - 1e-9)
    spacing = floor(length / spaces, 1e-4)
    kept = (np.diff(spaces, axis=1, prepend=0) > 0) & (spacing >= 2 * standards.INCH)
    return np.nonzero(kept)[0], {SUPPORTS: spacing[kept]}


def _central(path: Array, ends: list[Array], held: tuple[bool, bool], counts: Array) -> Array:
    """For (shell, count): the spacing at which so many spaces fill the path, if no end is shorter than it must be."""
    ways = [[(end[:, None], 1)] + [(0.0, 0)] * (not fixed) for end, fixed in zip(ends, held, strict=True)]
    spacings = [(path[:, None] - first - last) / (counts - a - b) for first, a in ways[0] for last, b in ways[1]]
    return floor(np.fmin.reduce(spacings), 1e-4)


def of_baffles(
    enquiry: SelectionProblem, shells: Family, kind: str, bores: list[Array]
) -> tuple[Array, dict[str, Array]]:
    """In E or J shells with nozzles of these bores: the place of each unit's shell, and its spaces."""
    halves, span = 2 if kind == "J" else 1, _longest_span(shells)
    path, empty = shells.numbers["bundle.length"] / halves, shells.internals.baffle_type == NO_TUBES_IN_WINDOW
    given = [enquiry.given(key) for key in END_SPACING_KEYS]
    held = given[0] is not None, given[1] is not None
    ends = [
        (-floor(-standards.length_taken_by_nozzle(bore), 1e-3) if own is None else np.full(len(shells), own)) / shared
        for own, bore, shared in zip(given, bores, (halves, 1), strict=True)
    ]
    if (fixed := enquiry.given(*BAFFLE_SPACING_KEYS)) is None:
        every = _central(path, ends, held, _counts(EMPTY_WINDOW_STEP if empty else SPACING_STEP))
        least = standards.min_baffle_spacing(shells.numbers["shell.diameter"])[:, None]
        kept = (every >= least) & (every <= (path[:, None] if empty else span / 2))
        places, central = np.nonzero(kept)[0], every[kept]
    else:
        places, central = np.arange(len(shells)), np.full(len(shells), fixed)
    inlet, outlet = (
        end[places] if own else np.maximum(end[places], central) for end, own in zip(ends, held, strict=True)
    )
    spaces = BaffleSpaces.fitted(path[places], inlet, central, outlet, held)
    found = {
        BAFFLES: central,
        END_SPACING_KEYS[0]: (halves * spaces.inlet).round(9),
        END_SPACING_KEYS[1]: spaces.outlet.round(9),
    }
    rows = np.flatnonzero(spaces.baffle_count > 0)
    if empty and not enquiry.reader.has(SUPPORTS):
        supports = np.minimum(
            floor(span * SUPPORT_SHARES[::2], 1e-3), np.maximum(*map(found.__getitem__, END_SPACING_KEYS))[rows, None]
        )
        kept = np.diff(supports, axis=1, prepend=np.inf) < 0
        rows = rows[np.nonzero(kept)[0]]
        return places[rows], {key: values[rows] for key, values in found.items()} | {SUPPORTS: supports[kept]}
    return places[rows], {key: values[rows] for key, values in found.items()}
