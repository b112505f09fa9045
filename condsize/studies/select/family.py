"""Families of standard units, which differ only in their numbers and so can be rated as one batch."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np

from condsize.arrays import Array
from condsize.case.shell import END_SPACING_KEYS
from condsize.spec.keys import KEYS
from condsize.spec.keys.unit import BAFFLE_TYPES
from condsize.studies.select.problem import Overrides, TubeOption

BAFFLE_SPACING_KEY = "shell.baffle_spacing"
SUPPORT_SPACING_KEY = "shell.support_spacing"


class Internals(NamedTuple):
    """What a shell holds besides its tubes. Instances sort from the plainest up.

    Attributes
    ----------
    baffle_rank : int
        The place of its baffles in ``BAFFLE_TYPES``, where single segmental ones come first.
    has_detuning_plate : bool
        Whether it has a plate against acoustic resonance.
    """

    baffle_rank: int = 0
    has_detuning_plate: bool = False

    @property
    def baffle_type(self) -> str:
        """Return the value of ``shell.baffle_type``."""
        return BAFFLE_TYPES[self.baffle_rank]


PLAIN_INTERNALS = Internals()


@dataclass(frozen=True)
class Family:
    """Units with one tube, one type and number of shells, and one kind of internals.

    Attributes
    ----------
    tube : TubeOption
        The tube that they all have.
    shared : dict
        The other overrides that hold for all of them, in SI.
    varying : dict of Array
        The overrides that differ, in SI, each with one value per unit.
    overall_length : Array
        The stock length of each unit's tubes [m]. It is NaN where the spec fixes the cooled length.
    bundle_ids : Array
        For each unit, a whole number that stands for its bore, passes and length. It means the same in every family
        of a search that has the same tube and number of shells.
    internals : Internals
        The baffles and the plate.
    """

    tube: TubeOption
    shared: Overrides
    varying: dict[str, Array]
    overall_length: Array
    bundle_ids: Array = field(default_factory=lambda: np.zeros(1, int))
    internals: Internals = PLAIN_INTERNALS

    def __len__(self) -> int:
        return len(self.overall_length)

    def subset(self, index: Array) -> Family:
        """Return the family of the units at these indices, or of those where this mask is true."""
        return replace(
            self,
            varying={key: values[index] for key, values in self.varying.items()},
            overall_length=self.overall_length[index],
            bundle_ids=self.bundle_ids[index],
        )

    @property
    def shell_count(self) -> int:
        """Return the number of shells in each unit."""
        return int(self.shared.get("shell.in_series", 1) * self.shared.get("shell.in_parallel", 1))

    @property
    def batch_overrides(self) -> Overrides:
        """Return the changes to the spec, in SI, that make these units the points of a batch."""
        return self.tube.overrides | self.shared | self.varying

    def overrides_of(self, index: int) -> Overrides:
        """Return the changes to the spec that give one unit, as Python values in SI."""
        own = {key: values[index].item() for key, values in self.varying.items()}
        longest_end_space = max(own.get(key, np.inf) for key in END_SPACING_KEYS)
        if own.get(SUPPORT_SPACING_KEY, 0) >= longest_end_space:
            del own[SUPPORT_SPACING_KEY]  # the baffles are support enough
        overrides = self.shared | own
        counts = {key: int(value) for key, value in overrides.items() if value and KEYS[key].kind == "count"}
        return self.tube.overrides | overrides | counts
