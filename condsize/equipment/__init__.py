"""The kinds of condenser, and the parts that they share.

Each kind has a folder here with a subclass of ``Equipment``, and a line in ``KINDS``. Other packages get the right
one from ``equipment_of`` and never ask which it is.
"""

from condsize.case.model import Case
from condsize.equipment.air_cooled import AirCooledBay, AirCooledCoil
from condsize.equipment.base import Equipment
from condsize.equipment.in_tube import JacketedTubes, TubesInShell
from condsize.equipment.shell_side import HorizontalShell, VerticalShell

# The keys are the values of ``Layout.equipment_name``.
KINDS: dict[str, type[Equipment]] = {
    "horizontal shell": HorizontalShell,
    "upright shell": VerticalShell,
    "jacketed tubes": JacketedTubes,
    "tubes in a shell": TubesInShell,
    "high-fin": AirCooledBay,
    "plate-fin": AirCooledCoil,
}


def equipment_of(case: Case) -> Equipment:
    """Return the model of the kind of condenser that the case describes."""
    return KINDS[case.layout.equipment_name](case)
