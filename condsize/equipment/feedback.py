"""Everything that feeds back in the march, as the rows of one array of (row, point).

Rows are scaled to about the same sensitivity: a length or a resistance by its logarithm (a tenth of it for a
resistance), a pressure as the share that is lost, and a temperature in units of 100 K.
"""

from __future__ import annotations

from dataclasses import dataclass
from itertools import accumulate
from typing import TypeAlias

import numpy as np

from condsize.arrays import Array

FeedbackState: TypeAlias = dict[str, Array]
TYPICAL_SCALED_RESISTANCE = float(np.log(5e-4) / 10)  # a first guess, from m²K/W


@dataclass(frozen=True)
class FeedbackVariable:
    name: str
    row_count: int  # none where it does not feed back
    first_guess: Array | float = 0.0


class FeedbackLayout:
    def __init__(self, feedbacks: list[FeedbackVariable]) -> None:
        self._feedbacks = [each for each in feedbacks if each.row_count]
        ends = list(accumulate(each.row_count for each in self._feedbacks))
        self.rows = {
            each.name: slice(end - each.row_count, end) for each, end in zip(self._feedbacks, ends, strict=True)
        }
        self.row_count = ends[-1]

    def first_guess(self, points: int) -> Array:
        return self.join({each.name: np.asarray(each.first_guess) for each in self._feedbacks}, points)

    def split(self, array: Array) -> FeedbackState:
        return {name: array[rows] for name, rows in self.rows.items()}

    def join(self, state: FeedbackState, points: int) -> Array:
        array = np.empty((self.row_count, points))
        for name, rows in self.rows.items():
            array[rows] = state[name]
        return array
