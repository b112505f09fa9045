"""How closely fins can be spaced, judged by the tubes in the catalogue and in the user's library."""

from __future__ import annotations

from dataclasses import dataclass

from condsize.arrays import single_value
from condsize.case.reader import Reader
from condsize.case.tube_list import available_tubes
from condsize.geometry.tube import Tube
from condsize.spec.quantities import SI
from condsize.spec.units import INCH

_LABORATORY_SOURCE = "Kumar 1998"  # whose tubes were cut for his tests, and are not sold
_PITCH_TOLERANCE = 1e-4  # relative, so that fins found exactly on the limit are allowed [-]


@dataclass(frozen=True)
class FinLimits:
    """The smallest fin pitch and the smallest gaps between fins among some tubes.

    Attributes
    ----------
    pitch : float
        The smallest fin pitch [m].
    mean_gap : float
        The smallest gap at mid-height [m]. Makers list only a fin's mean thickness, so this is the gap that they give.
    root_gap : float
        The smallest gap at the root [m].
    """

    pitch: float
    mean_gap: float
    root_gap: float

    def min_pitch_for(self, tube: Tube) -> float:
        """Return the smallest pitch [m] at which fins as thick as this tube's keep all three limits."""
        pitch_for_mean_gap = single_value(tube.mean_fin_thickness) + self.mean_gap
        pitch_for_root_gap = single_value(tube.base_thickness) + self.root_gap
        return float(max(self.pitch, pitch_for_mean_gap, pitch_for_root_gap))

    def allows(self, tube: Tube) -> bool:
        """Return whether this tube's fins keep all three limits."""
        return bool(single_value(tube.fin_pitch) >= self.min_pitch_for(tube) * (1 - _PITCH_TOLERANCE))

    def __str__(self) -> str:
        return (
            f"at most {SI(1 / self.pitch, 'fin_density')} ({INCH / self.pitch:.0f} fpi), with gaps of at least "
            f"{SI(self.mean_gap, 'size')} at mid-height and {SI(self.root_gap, 'size')} at the root"
        )


def find_fin_limits(reader: Reader) -> tuple[FinLimits, FinLimits]:
    """Return the limits of the fins that are sold, and the limits of all the fins that have been made.

    The tubes of the spec's library count as sold. Makers list no root gap, so in both results that limit is the
    smallest of any listed tube.
    """
    finned_entries = [entry for entry in available_tubes(reader) if entry.finned]
    root_gap = min(float(entry.fins.root_gap) for entry in finned_entries)

    def limits_of(tubes: list[Tube]) -> FinLimits:
        return FinLimits(
            pitch=min(float(tube.fin_pitch) for tube in tubes),
            mean_gap=min(float(tube.fin_pitch - tube.mean_fin_thickness) for tube in tubes),
            root_gap=root_gap,
        )

    sold = [entry.fins for entry in finned_entries if entry.source != _LABORATORY_SOURCE]
    made = [entry.fins for entry in finned_entries]
    return limits_of(sold), limits_of(made)
