"""This module reads the tube of a spec, by the rules of the kind of condenser that the spec names."""

from __future__ import annotations

from condsize.case.kinds import KINDS, kind_of
from condsize.case.model import TubeMetal
from condsize.case.reader import Reader, scratch_reader
from condsize.case.tube_geometry import read_condenser_tube
from condsize.geometry.tube import Tube


def read_any_tube(reader: Reader) -> tuple[Tube, TubeMetal]:
    """Return the tube of a condenser of any kind, and its metal. Keys that belong to another kind are refused."""
    kind = kind_of(reader)
    other_kinds = [other for other in KINDS.values() if other is not kind]
    for other in other_kinds:
        other.refuse_own_keys(reader)
    for other in other_kinds:
        if reader.text("tube.type") in other.own_tube_types:
            # That type has just been refused. Its own kind reads it in silence, so that no more mistakes follow.
            return other.read_tube(scratch_reader(reader))
    return kind.read_tube(reader)


def read_tube(reader: Reader, specimen: bool = False, typical: bool = True) -> tuple[Tube, TubeMetal]:
    """Return a plain, low-finned or enhanced tube, and its metal. Any other type of tube is refused.

    Parameters
    ----------
    reader : Reader
        The spec's values. A listed tube adds its own to them, some under ``[model]``, so read the methods afterwards.
    specimen : bool
        Whether the tube is judged alone, with no coolant. It then needs no bore.
    typical : bool
        Whether a typical tube is assumed if the spec chooses none.

    Returns
    -------
    tube : Tube
        The tube's cross-section. A size that is missing or unreadable is NaN.
    metal : TubeMetal
        Its material and density.
    """
    kind = kind_of(reader)
    return read_condenser_tube(reader, kind.name, kind.condenses_outside_tubes, specimen=specimen, typical=typical)
