"""Each kind of condenser is composed of four roles, which are built only when they are used."""

import inspect
from dataclasses import dataclass

import numpy as np
import pytest

from condsize.arrays import take_points
from condsize.equipment import KINDS
from condsize.equipment.roles.advice import Advice
from condsize.equipment.roles.hardware import Hardware
from condsize.equipment.roles.sizing import Sizing
from condsize.equipment.roles.thermal import Thermal

ROLES = {"thermal": Thermal, "sizing": Sizing, "hardware": Hardware, "advice": Advice}


@dataclass(frozen=True)
class StandInCase:
    duty: np.ndarray


@pytest.mark.parametrize("kind", KINDS)
def test_each_part_fills_one_role_and_is_built_once_on_first_use(kind):
    equipment = KINDS[kind](StandInCase(np.ones(1)))
    assert set(vars(equipment)) == {"case"}
    for name, role in ROLES.items():
        part = getattr(equipment, name)
        assert [each for each in ROLES.values() if isinstance(part, each)] == [role]
        assert getattr(equipment, name) is part


@pytest.mark.parametrize("kind", KINDS)
def test_taking_points_leaves_no_part_with_the_whole_batch(kind):
    equipment = KINDS[kind](StandInCase(np.array([1.0, 2.0, 3.0])))
    for name in ROLES:
        getattr(equipment, name)
    taken = take_points(equipment, np.array([2]))
    for name in ROLES:
        assert getattr(taken, name).case.duty.tolist() == [3.0]


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("name", ROLES)
def test_a_kind_adds_no_public_member_to_a_role(kind, name):
    """Shared code could not use such a member without asking for the kind, and a misspelt override would be one."""
    part_class = getattr(KINDS[kind], f"{name}_class")
    assert not inspect.isabstract(part_class)
    assert {member for member in dir(part_class) if not member.startswith("_")} <= set(dir(ROLES[name]))
