"""The spaces between a whole number of baffles, and the spans that they leave the tubes."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from condsize.arrays import Array


@dataclass(frozen=True)
class BaffleSpaces:
    """Along one path: an E shell, or a J shell's half. With no baffle, both end spaces are its whole length."""

    inlet: Array
    central: Array
    outlet: Array
    baffle_count: Array

    @classmethod
    def fitted(
        cls, length: Array, inlet: Array, central: Array, outlet: Array, held: tuple[bool, bool] = (False, False)
    ) -> BaffleSpaces:
        """As many baffles as leave at least these end spaces. What is left over goes to the shorter end first.

        An end that is `held` keeps its length. If both do, the nearest number of baffles is spread between them.

        >>> spaces = Spaces.fitted(*map(np.array, (3.0, 0.7, 0.4, 0.4)))
        >>> [round(float(each), 3) for each in vars(spaces).values()]
        [0.7, 0.4, 0.7, 5.0]
        """
        between = length - inlet - outlet
        count = np.floor(between / central + 1e-6)
        spare = np.maximum(between - count * central, 0)
        if all(held):
            count = np.where(between > 0.01 * central, np.maximum(np.rint(between / central), 1), count)
            central = np.where(count > 0, between / np.maximum(count, 1), central)
        else:
            first = spare * held[1] if any(held) else np.clip((outlet + spare - inlet) / 2, 0, spare)
            inlet, outlet = inlet + first, outlet + spare - first
        inlet, outlet = (np.where(count < 0, length, end) for end in (inlet, outlet))
        return cls(inlet, central, outlet, np.maximum(count + 1, 0))

    def longest_span(self, every_other: bool, supports: Array | None = None) -> tuple[Array, Array]:
        """And the velocity on it, over that in a central space, at which it stands for the worst of the spans.

        A tube in a window rests on `every_other` baffle, and feels the root mean square of its two spaces' velocities.
        A shorter span counts by the square of its length, as its natural frequency does.
        """
        inlet, central, outlet, baffles = np.broadcast_arrays(self.inlet, self.central, self.outlet, self.baffle_count)
        spaces = np.array([inlet, outlet, np.where(baffles > 1 + every_other, central, inlet)])
        spans, speeds = spaces, central / spaces
        if every_other:
            beside = np.where(baffles > 1, central, [outlet, inlet, outlet])
            spans = np.where(baffles > 0, spaces + beside, spaces)
            speeds = np.where(baffles > 0, central / np.sqrt(spaces * beside), speeds)
        elif supports is not None:
            spans = np.minimum(spans, supports)
        longest = spans.max(axis=0)
        return longest, (speeds * (spans / longest) ** 2).max(axis=0)
