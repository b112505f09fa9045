"""This module reads what the coolant is, by the rules of the kind of condenser that the spec names."""

from __future__ import annotations

from condsize.case.kinds import kind_of
from condsize.case.moles import convert_to_mass_flow, needs_conversion_to_mass
from condsize.case.reader import Reader, scratch_reader
from condsize.properties.coolant import Coolant


def read_coolant(reader: Reader) -> Coolant:
    """Return the coolant that the spec names, with any properties that the spec overrides."""
    return kind_of(reader).read_coolant(reader)


def coolant_molar_mass(reader: Reader) -> float:
    """Return the coolant's molar mass [kg/mol]; NaN for a coolant of the user's own or a solution given by volume."""
    return kind_of(reader).coolant_molar_mass(reader)


def convert_coolant_flow_to_mass(reader: Reader) -> None:
    """Add the coolant's mass flow [kg/s] to the reader's values, if the spec gives that flow in moles.

    Call this before reading the fluid, since a mixture asks whether the coolant's flow is given.
    """
    if not needs_conversion_to_mass(reader, "coolant.flow"):
        return
    kind_of(reader).check_coolant_molar_flow(reader)
    scratch = scratch_reader(reader)
    molar_mass = coolant_molar_mass(scratch)
    # If the coolant itself is faulty, that is reported when it is read, and no other remedy is offered here.
    remedy = "" if scratch.problems else "name water, or a solution with its concentration by mass."
    convert_to_mass_flow(reader, "coolant.flow", molar_mass, remedy)
