"""The spacings of baffles and of tube supports that are tried in shells of a given length.

Each function takes a family of full shells and returns two things: for every unit that it makes, the index of that
unit's shell in the family; and the units' spacings [m], by dotted key.
"""

from __future__ import annotations

from functools import lru_cache
from itertools import product
from typing import NamedTuple

import numpy as np

from condsize.arrays import Array, single_value
from condsize.case.shell import BAFFLE_SPACING_KEYS, END_SPACING_KEYS, NO_TUBES_IN_WINDOW
from condsize.geometry import standards
from condsize.geometry.baffle_spaces import BaffleSpaces
from condsize.studies.select.family import BAFFLE_SPACING_KEY, SUPPORT_SPACING_KEY, Family
from condsize.studies.select.problem import SelectionProblem

# The steps to which lengths are rounded, so that they can stand on a drawing [m].
MILLIMETRE = 1e-3
_TENTH_OF_A_MILLIMETRE = 1e-4
DECIMALS = 9  # of a length in metres: rounding to these removes the noise of floating point

# The ratio between one number of baffle spaces and the next that is tried, where that is more than one more [-].
_SPACE_COUNT_RATIO = 1.08
_EMPTY_WINDOW_SPACE_COUNT_RATIO = 1.25  # coarser, because each is also tried with several spacings of supports
_MAX_SPACES = 450  # along one path

_SUPPORT_FRACTIONS = np.array([1, 0.75, 0.55, 0.4, 0.3])  # of the longest unsupported span that TEMA allows [-]
_MIN_SUPPORT_SPACING = 2 * standards.INCH  # [m]


class _EndSpace(NamedTuple):
    """The space at one end of the vapour's path.

    Attributes
    ----------
    length : Array
        For each shell, the length that the spec gives or else the least that clears the nozzle [m].
    is_given : bool
        Whether the spec gives it. If not, it is at least as long as a central space.
    """

    length: Array
    is_given: bool

    def beside(self, shell_index: Array, central_spacing: Array) -> Array:
        """Return its length [m] in units that have these shells and central spacings."""
        length = self.length[shell_index]
        return length if self.is_given else np.maximum(length, central_spacing)


def round_down(length: Array, step: float) -> Array:
    """Return lengths [m] rounded down to a whole number of steps, unless one is within rounding error of the next."""
    return np.asarray((np.floor(length / step + 1e-6) * step).round(DECIMALS))


def _round_up(length: Array, step: float) -> Array:
    return -round_down(-length, step)


def _max_span(shells: Family) -> float:
    """Return the longest unsupported span [m] that TEMA allows for the family's tube."""
    case = shells.tube.case
    return float(single_value(standards.max_unsupported_span(case.tube.root_diameter, case.tube_metal.material)))


def support_spacings(problem: SelectionProblem, shells: Family) -> tuple[Array, dict[str, Array]]:
    """Return the units that X shells make, with each spacing of supports [m] that divides their tubes evenly.

    A spacing that the spec gives is the only one tried.
    """
    given = problem.given_value(SUPPORT_SPACING_KEY, *BAFFLE_SPACING_KEYS)
    if given is not None:
        return np.arange(len(shells)), {SUPPORT_SPACING_KEY: np.full(len(shells), given)}
    length = shells.varying["bundle.length"][:, None]
    span_counts = np.ceil(length / (_max_span(shells) * _SUPPORT_FRACTIONS) - 1e-9)  # (shell, fraction)
    spacing = round_down(length / span_counts, _TENTH_OF_A_MILLIMETRE)
    is_new_count = np.diff(span_counts, axis=1, prepend=0) > 0
    is_tried = is_new_count & (spacing >= _MIN_SUPPORT_SPACING)
    return np.nonzero(is_tried)[0], {SUPPORT_SPACING_KEY: spacing[is_tried]}


def baffle_spacings(
    problem: SelectionProblem, shells: Family, shell_type: str, nozzle_bores: Array
) -> tuple[Array, dict[str, Array]]:
    """Return the units that baffled shells make, with each set of central and end spaces that fills their length.

    Parameters
    ----------
    problem : SelectionProblem
        The design case. Any spacing that its spec gives is kept.
    shells : Family
        The full shells.
    shell_type : str
        ``"E"`` or ``"J"``. A J shell has two paths, which share the space under its inlet.
    nozzle_bores : Array
        The bore of the widest nozzle at the inlet and at the outlet [m], of shape (2, shell).

    Returns
    -------
    shell_index : Array
        The index of each unit's shell.
    spacings : dict of Array
        The central, inlet and outlet spacings [m], and that of the supports where the windows have no tubes.
    """
    path_count = 2 if shell_type == "J" else 1
    path_length = shells.varying["bundle.length"] / path_count
    inlet_key, outlet_key = END_SPACING_KEYS
    inlet = _end_space(problem.given_value(inlet_key), nozzle_bores[0], path_count)
    outlet = _end_space(problem.given_value(outlet_key), nozzle_bores[1], 1)

    shell_index, central = _central_spacings(problem, shells, path_length, inlet, outlet)
    spaces = BaffleSpaces.fitted(
        path_length[shell_index],
        inlet.beside(shell_index, central),
        central,
        outlet.beside(shell_index, central),
        (inlet.is_given, outlet.is_given),
    )
    has_baffles = spaces.baffle_count > 0
    shell_index = shell_index[has_baffles]
    spacings = {
        BAFFLE_SPACING_KEY: central[has_baffles],
        inlet_key: (path_count * spaces.inlet).round(DECIMALS)[has_baffles],
        outlet_key: spaces.outlet.round(DECIMALS)[has_baffles],
    }
    if shells.internals.baffle_type == NO_TUBES_IN_WINDOW and not problem.reader.has(SUPPORT_SPACING_KEY):
        return _with_supports_between_baffles(shell_index, spacings, _max_span(shells))
    return shell_index, spacings


def _end_space(given_length: float | None, nozzle_bore: Array, paths_sharing: int) -> _EndSpace:
    """Return one path's share of the space at an end that has this nozzle."""
    if given_length is None:
        length = _round_up(standards.length_taken_by_nozzle(nozzle_bore), MILLIMETRE)
    else:
        length = np.full(len(nozzle_bore), given_length)
    return _EndSpace(length / paths_sharing, is_given=given_length is not None)


def _central_spacings(
    problem: SelectionProblem, shells: Family, path_length: Array, inlet: _EndSpace, outlet: _EndSpace
) -> tuple[Array, Array]:
    """Return the shell index and the central baffle spacing [m] of each unit, within TEMA's limits."""
    given = problem.given_value(*BAFFLE_SPACING_KEYS)
    if given is not None:
        return np.arange(len(shells)), np.full(len(shells), given)
    max_spacing: Array | float
    if shells.internals.baffle_type == NO_TUBES_IN_WINDOW:  # supports can be put between such baffles
        space_counts = _space_counts(_EMPTY_WINDOW_SPACE_COUNT_RATIO)
        max_spacing = path_length[:, None]
    else:
        space_counts = _space_counts(_SPACE_COUNT_RATIO)
        max_spacing = _max_span(shells) / 2  # a tube in the window spans two spaces
    spacing = _spacing_that_fills(path_length, inlet, outlet, space_counts)
    min_spacing = standards.min_baffle_spacing(shells.varying["shell.diameter"])[:, None]
    is_tried = (spacing >= min_spacing) & (spacing <= max_spacing)
    return np.nonzero(is_tried)[0], spacing[is_tried]


@lru_cache(4)
def _space_counts(ratio: float) -> Array:
    """Return the numbers of spaces along one path that are tried: a geometric series, rounded up."""
    return np.unique(np.ceil(ratio ** np.arange(1, np.log(_MAX_SPACES) / np.log(ratio))))


def _spacing_that_fills(path_length: Array, inlet: _EndSpace, outlet: _EndSpace, space_counts: Array) -> Array:
    """Return the central spacing [m] at which each number of spaces fills each path, of shape (shell, count).

    An end space either has its own length or, if the spec does not give it, is one more central space. The smallest
    spacing among these choices is the one that leaves no end shorter than it must be.
    """

    def choices(end: _EndSpace) -> list[tuple[Array | float, int]]:
        """Return the length and the number of spaces that this end may take from the central ones."""
        own_length = (end.length[:, None], 1)
        return [own_length] if end.is_given else [own_length, (0.0, 0)]

    spacings = [
        (path_length[:, None] - inlet_length - outlet_length) / (space_counts - inlet_spaces - outlet_spaces)
        for (inlet_length, inlet_spaces), (outlet_length, outlet_spaces) in product(choices(inlet), choices(outlet))
    ]
    return round_down(np.fmin.reduce(spacings), _TENTH_OF_A_MILLIMETRE)


def _with_supports_between_baffles(
    shell_index: Array, spacings: dict[str, Array], max_span: float
) -> tuple[Array, dict[str, Array]]:
    """Repeat each unit with up to three spacings of supports, none of them longer than its longest space."""
    inlet_key, outlet_key = END_SPACING_KEYS
    longest_space = np.maximum(spacings[inlet_key], spacings[outlet_key])
    supports = np.minimum(round_down(max_span * _SUPPORT_FRACTIONS[::2], MILLIMETRE), longest_space[:, None])
    is_new_spacing = np.diff(supports, axis=1, prepend=np.inf) < 0
    units = np.nonzero(is_new_spacing)[0]
    repeated = {key: values[units] for key, values in spacings.items()}
    return shell_index[units], repeated | {SUPPORT_SPACING_KEY: supports[is_new_spacing]}
