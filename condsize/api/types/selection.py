"""The result of ``select``, which chooses a standard unit or a tube."""

from functools import cached_property
from typing import Any, NotRequired, TypedDict

from condsize.api.types.condenser import Declared, Unit
from condsize.fields.parts import Nozzles, Warnings


class InCase(TypedDict):
    """How one selected unit performs in one operating case."""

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
    """One unit that meets every limit. It has all the keys of its rating in the first case, and these too.

    Attributes
    ----------
    tube : str or None
        The tube's name, if it is a listed one.
    overall_length_m : float or None
        The length of a tube with its tubesheets [m].
    objective : float
        The value of the measure by which the units are ranked, in SI.
    cost : float or None
        The cost, if the spec gives prices.
    overrides : dict
        The changes, by dotted key and in SI, with which ``rate`` gives this unit.
    cases : list of dict
        How the unit performs in each case.
    governing_case : str
        The name of the case that has the least area to spare.
    wall_thickness_m : float
        Only in retubing, the new tube's wall [m].
    gain : float
        Only in retubing, the improvement in the key that ``retubing.gain_in`` names. Positive is better.
    extra_pumping_power_W, extra_pressure_drop_Pa : float
        Only in retubing, the coolant's pumping power [W] and pressure drop [Pa] beyond those of the present tubes.
    """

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
    """The main values of a unit that is not listed in full, with the ``reasons`` for which it fails, if any."""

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
    """The ``name`` of the measure by which units are ranked, and its ``sense``: "minimize" or "maximize"."""

    name: str
    sense: str


class Tally(TypedDict):
    """What became of the units that were tried, as counts.

    A unit is ``screened_out`` by a cheap check, ``marched`` (rated in full), or ``outranked`` before it need be rated.
    ``failed`` counts the units that are known to fail each check.
    """

    marched: int
    screened_out: int
    outranked: int
    fit: int
    failed: dict[str, int]


class Retubing(TypedDict):
    """The ``present`` tubes and all the ``tubes`` that were tried, with the key that a better tube improves."""

    gain_in: str
    present: ShortUnit
    tubes: list[ShortUnit]


class SelectResult(Declared):
    """The result of ``select``: the best standard units, or the best tubes for an existing unit.

    Attributes
    ----------
    units : list of dict
        The units that meet every limit, best first. The keys of each are also its attributes.
    objective : dict
        The measure by which they are ranked.
    near_misses : list of dict
        Units that fail, each with its reasons.
    tried : int
        The number of units that were considered.
    search : dict
        What became of them.
    retubing : dict or None
        For an existing unit, its present tubes and all those that were tried.
    tubes_left_out : dict
        The reason why each tube that was asked for was not tried.
    """

    objective: Aim
    near_misses: list[ShortUnit]
    tried: int
    search: Tally
    retubing: Retubing | None
    tubes_left_out: dict[str, str]

    @cached_property
    def units(self) -> list[SelectedUnit]:
        """Return the units that meet every limit, best first, as dicts whose keys are also attributes."""
        return [SelectedUnit(unit) for unit in self["units"]]
