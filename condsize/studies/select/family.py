"""Standard units that differ only in their numbers, and so are rated as one batch."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np

from condsize.arrays import Array
from condsize.case.shell import END_SPACING_KEYS
from condsize.spec.keys import KEYS
from condsize.spec.keys.unit import BAFFLE_TYPES
from condsize.studies.select.problem import Overrides, TubeOption

MOST_UNITS = 1_500_000  # in one search; each that is screened out keeps about 200 bytes


class TooMany(Exception):
    """More units than there is room for."""


class Internals(NamedTuple):
    """What a shell holds besides its tubes. They sort from the plainest up."""

    rank: int = 0  # of its baffles, in `BAFFLE_TYPES`
    detuned: bool = False

    @property
    def baffle_type(self) -> str:
        return BAFFLE_TYPES[self.rank]


PLAIN_INTERNALS = Internals()


@dataclass(frozen=True)
class Family:
    tube: TubeOption
    words: Overrides  # what holds for all its units
    numbers: dict[str, Array]  # the rest of their overrides
    overall_length: Array  # NaN where the spec fixes the cooled length
    # The same number, in every family of a search, for the same bore, passes and length.
    bundles: Array = field(default_factory=lambda: np.zeros(1, int))
    internals: Internals = PLAIN_INTERNALS

    def __len__(self) -> int:
        return len(self.overall_length)

    def part(self, index: Array) -> Family:
        numbers = {key: values[index] for key, values in self.numbers.items()}
        return replace(self, numbers=numbers, overall_length=self.overall_length[index], bundles=self.bundles[index])

    @property
    def shells(self) -> int:
        return int(self.words.get("shell.in_series", 1) * self.words.get("shell.in_parallel", 1))

    @property
    def changes(self) -> Overrides:
        return self.tube.overrides | self.words | self.numbers

    def overrides(self, index: int) -> Overrides:
        numbers = {key: values[index].item() for key, values in self.numbers.items()}
        if numbers.get("shell.support_spacing", 0) >= max(numbers.get(key, np.inf) for key in END_SPACING_KEYS):
            del numbers["shell.support_spacing"]  # the baffles are support enough
        whole = {
            key: int(value) for key, value in (self.words | numbers).items() if value and KEYS[key].kind == "count"
        }
        return self.tube.overrides | self.words | numbers | whole
