"""The keys of `select`."""

from functools import cached_property
from typing import Any, NotRequired, TypedDict

from condsize.api.types.condenser import Declared, Unit
from condsize.fields.parts import Nozzles, Warnings


class InCase(TypedDict):
    case: str
    solved_for: str
    overdesign: float
    vibration_ratio: float | None
    duty_W: float
    fluid_flow_kg_s: float
    saturation_temperature_K: float
    saturation_pressure_Pa: float | None
    coolant_flow_kg_s: float | None
    coolant_inlet_temperature_K: float
    coolant_outlet_temperature_K: float | None
    coolant_velocity_m_s: float | None
    coolant_pressure_drop_Pa: float | None
    fluid_pressure_drop_Pa: float | None
    empty_mass_kg: float | None
    flooded_mass_kg: float | None
    nozzles: Nozzles | None
    warnings: Warnings


class SelectedUnit(Unit):
    tube: str | None
    overall_length_m: float | None
    objective: float
    cost: float | None
    overrides: dict[str, Any]
    cases: list[InCase]
    governing_case: str

    # Only in retubing.
    wall_thickness_m: float
    gain: float
    extra_pumping_power_W: float
    extra_pressure_drop_Pa: float


class ShortUnit(TypedDict):
    tube: str | None
    overall_length_m: float | None
    objective: float | None
    cost: float | None
    overrides: dict[str, Any]
    shell_diameter_m: float | None
    tube_count: int | None
    passes: int | None
    tube_length_m: float | None
    area_outside_m2: float | None
    area_root_m2: float | None
    tube_mass_kg: float | None
    duty_W: float | None
    saturation_temperature_K: float | None
    overdesign: float | None
    coolant_flow_kg_s: float | None
    coolant_velocity_m_s: float | None
    coolant_pressure_drop_Pa: float | None
    pumping_power_W: float | None
    fluid_pressure_drop_Pa: float | None
    flooded_fraction: float | None
    vibration_ratio: float | None
    empty_mass_kg: float | None
    case: str
    reasons: Warnings  # each has its `case` too
    wall_thickness_m: NotRequired[float]
    gain: NotRequired[float | None]
    extra_pumping_power_W: NotRequired[float | None]
    extra_pressure_drop_Pa: NotRequired[float | None]


class Aim(TypedDict):
    name: str
    sense: str


class Tally(TypedDict):
    marched: int
    screened_out: int
    outranked: int
    fit: int
    failed: dict[str, int]


class Retubing(TypedDict):
    gain_in: str
    present: ShortUnit
    tubes: list[ShortUnit]


class SelectResult(Declared):
    objective: Aim
    near_misses: list[ShortUnit]
    tried: int
    search: Tally
    retubing: Retubing | None
    tubes_left_out: dict[str, str]

    @cached_property
    def units(self) -> list[SelectedUnit]:
        return [SelectedUnit(unit) for unit in self["units"]]
