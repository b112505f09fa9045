"""How close fins can be set, going by the tubes that are listed."""

from __future__ import annotations

from dataclasses import dataclass

from condsize.arrays import single_value
from condsize.case.reader import Reader
from condsize.case.tube_list import available_tubes
from condsize.geometry.tube import Tube
from condsize.spec.quantities import SI
from condsize.spec.units import INCH


@dataclass(frozen=True)
class Closest:
    """The least pitch and gaps among some tubes. Makers list only a mean thickness, hence the gap at mid-height."""

    pitch: float
    mean_gap: float
    root_gap: float

    def least_pitch(self, tube: Tube) -> float:
        """For fins of this tube's thickness."""
        return float(
            max(
                self.pitch,
                single_value(tube.mean_fin_thickness) + self.mean_gap,
                single_value(tube.base_thickness) + self.root_gap,
            )
        )

    def allows(self, tube: Tube) -> bool:
        return bool(single_value(tube.fin_pitch) >= self.least_pitch(tube) * (1 - 1e-4))

    def __str__(self) -> str:
        return (
            f"at most {SI(1 / self.pitch, 'fin_density')} ({INCH / self.pitch:.0f} fpi), with gaps of at least "
            f"{SI(self.mean_gap, 'size')} at mid-height and {SI(self.root_gap, 'size')} at the root"
        )


def closest_fins(reader: Reader) -> tuple[Closest, Closest]:
    """Of the tubes that are sold or in the spec's library; and of all, with those that a laboratory has cut."""
    every = [entry for entry in available_tubes(reader) if entry.finned]
    root_gap = min(float(entry.fins.root_gap) for entry in every)

    def closest(tubes: list[Tube]) -> Closest:
        pitch = min(float(tube.fin_pitch) for tube in tubes)
        return Closest(pitch, min(float(tube.fin_pitch - tube.mean_fin_thickness) for tube in tubes), root_gap)

    sold = [entry.fins for entry in every if entry.source != "Kumar 1998"]
    return closest(sold), closest([entry.fins for entry in every])
