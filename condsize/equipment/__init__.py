"""The kinds of condenser. A new kind is a folder here, and a line in `KINDS`."""

from condsize.case.model import Case
from condsize.equipment.air_cooled import AirCooled, AirCooledCoil
from condsize.equipment.base import Equipment
from condsize.equipment.in_tube import JacketedTubes, TubesInShell
from condsize.equipment.shell_side import HorizontalShell, UprightShell

KINDS: dict[str, type[Equipment]] = {
    "horizontal shell": HorizontalShell,
    "upright shell": UprightShell,
    "jacketed tubes": JacketedTubes,
    "tubes in a shell": TubesInShell,
    "high-fin": AirCooled,
    "plate-fin": AirCooledCoil,
}


def equipment_of(case: Case) -> Equipment:
    return KINDS[case.layout.equipment_name](case)
