"""The variables that the march iterates, held as the rows of one array of shape (row, point).

Each step of the march takes a guess at these variables and returns a better one. So that one tolerance serves them
all, they are scaled to about the same sensitivity: a length is held as its logarithm, a resistance or an area as a
tenth of its logarithm, a pressure as the fraction that is lost, and a temperature in units of 100 K.
"""

from __future__ import annotations

from dataclasses import dataclass
from itertools import accumulate
from typing import TypeAlias

import numpy as np

from condsize.arrays import Array

# The scaled values of each variable [-] by its name, as an array of shape (row, point).
FeedbackState: TypeAlias = dict[str, Array]


@dataclass(frozen=True)
class FeedbackVariable:
    """One variable that the march iterates.

    Attributes
    ----------
    name : str
        Its key in a ``FeedbackState``.
    row_count : int
        The number of values that it has at each point. It is 0 if the case does not need the variable.
    first_guess : Array or float
        The scaled value from which the iteration starts [-].
    """

    name: str
    row_count: int
    first_guess: Array | float = 0.0


class FeedbackLayout:
    """The place of each variable among the rows of the one array that holds them all.

    Parameters
    ----------
    variables : list of FeedbackVariable
        The variables in order. Those with no rows are left out.

    Attributes
    ----------
    rows : dict of str to slice
        The rows of each variable, by its name.
    row_count : int
        The number of rows in the array.
    """

    def __init__(self, variables: list[FeedbackVariable]) -> None:
        """Give consecutive rows to the variables that have any."""
        self._variables = [variable for variable in variables if variable.row_count]
        ends = list(accumulate(variable.row_count for variable in self._variables))
        self.rows = {
            variable.name: slice(end - variable.row_count, end)
            for variable, end in zip(self._variables, ends, strict=True)
        }
        self.row_count = ends[-1]

    def first_guess(self, point_count: int) -> Array:
        """Return the scaled first guesses [-] of all the variables, as one array of shape (row, point)."""
        return self.join({variable.name: np.asarray(variable.first_guess) for variable in self._variables}, point_count)

    def split(self, array: Array) -> FeedbackState:
        """Return each variable's scaled values [-] by its name, as views of this array of shape (row, point)."""
        return {name: array[rows] for name, rows in self.rows.items()}

    def join(self, state: FeedbackState, point_count: int) -> Array:
        """Return the variables' scaled values [-] as one new array of shape (row, point), ignoring any other names."""
        array = np.empty((self.row_count, point_count))
        for name, rows in self.rows.items():
            array[rows] = state[name]
        return array
