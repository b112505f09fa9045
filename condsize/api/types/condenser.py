"""The keys of a design or rating."""

from typing import TYPE_CHECKING, Any

from condsize.api.result import MainFigures, Result
from condsize.api.types import parts


class Declared(Result):
    """A result whose keys are all declared, so that a type checker refuses any other."""

    schema_version: int
    command: str
    assumptions: list[str]

    if TYPE_CHECKING:
        __getattr__: None  # type: ignore[assignment, misc]


class CondenserKeys(MainFigures):
    """Under `tube.wall_temperature` there is no coolant, and its figures are None whatever their type."""

    schema_version: int
    command: str
    solved_for: str
    from_readings: bool
    condensation_model: str
    coolant_model: str
    overall_model: str
    pressure_drop_charged: bool
    limiting_side: str

    outlet_quality: float
    flooded_fraction: float | None
    enhancement: float | None
    shell_diameter_m: float | None
    fluid_pressure_drop_Pa: float | None
    tube_mass_kg: float | None
    empty_mass_kg: float | None
    flooded_mass_kg: float | None
    pumping_power_W: float
    fouling_margin_m2K_W: float | None
    correction_factor: float
    fluid_outlet_temperature_K: float
    fluid_outlet_pressure_Pa: float | None
    subcooling_K: float
    dew_point_K: float
    bubble_point_K: float | None
    vent_flow_kg_s: float
    vent_vapour_flow_kg_s: float
    apparent_fouling_m2K_W: float | None
    cleanliness: float | None
    vibration_ratio: float | None
    U_outside_W_m2K: float
    U_clean_W_m2K: float
    h_film_W_m2K: float
    gas_resistance_share: float
    gas_flow_kg_s: float
    condensate_temperature_K: float
    vent_dew_point_K: float | None
    mist_flow_kg_s: float
    water_dew_point_K: float | None
    free_water_flow_kg_s: float
    equilibrium_model: str | None
    vent_chosen: bool
    coldest_wall_temperature_K: float
    heat_flux_W_m2: float
    film_delta_t_K: float
    saturation_loss_K: float | None
    coolant_reynolds: float
    coolant_prandtl: float

    # Only of a fluid that condenses across horizontal tubes.
    bundle_diameter_m: float
    rows: float
    vapour_velocity_m_s: float
    vapour_shear: bool

    # Only of a fluid that condenses inside the tubes.
    h_condensing_inside_W_m2K: float
    h_coolant_outside_W_m2K: float
    film_reynolds: float
    wallis_number: float | None

    # Only of an air-cooled unit; the first two are otherwise None.
    face_area_m2: float | None
    fan_power_W: float | None
    air: parts.Air

    coolant_pressure_drops_Pa: parts.PressureDrops
    resistances_m2K_W: parts.Resistances
    temperatures_K: parts.Temperatures
    shell: parts.Shell | None
    vibration: parts.Vibration | None
    hei: parts.Hei | None
    zones: list[parts.Zone]
    profile: parts.Profile
    pass_profiles: list[parts.PassProfile]
    curve: dict[str, list[float]] | None
    without_gas: parts.WithoutGas | None
    other_vent: parts.OtherVent | None
    other_models: dict[str, parts.OtherModel]
    other_coolant_models: dict[str, parts.OtherCoolantModel]
    other_equilibria: dict[str, parts.OtherModel]
    candidates: list[parts.Candidate]
    inputs: parts.Inputs
    properties: parts.Properties
    assumptions: list[str]
    uncertainty: parts.Uncertainty  # only with `uncertainty=True`


class CondenserResult(CondenserKeys, Declared):
    """What `design` and `rate` return."""


class Unit(CondenserKeys, dict[str, Any]):
    """A design or rating inside another result: a dict whose keys are also its attributes."""

    if not TYPE_CHECKING:

        def __getattr__(self, key):
            if key in self:
                return self[key]
            raise AttributeError(f"This unit has no key {key!r}", name=key, obj=self)

        def __dir__(self):
            return [*super().__dir__(), *self]
