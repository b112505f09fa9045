"""The nested parts of a design or rating. At run time each is a plain dict."""

from typing import Any, NotRequired, TypedDict

Warnings = list[dict[str, str]]  # each has `code` and `message`


class PressureDrops(TypedDict):
    friction: float | None
    entry: float | None
    exit: float | None
    returns: float | None
    nozzles: float | None


class Resistances(TypedDict):
    condensing: float
    condensing_fouling: float
    wall: float
    coolant_fouling: float
    coolant: float


class Temperatures(TypedDict):
    vapour: float
    under_film: float
    wall_fluid_side: float
    wall_coolant_side: float
    coolant_surface: float
    coolant: float


class Nozzle(TypedDict):
    bore_m: float
    velocity_m_s: float
    momentum_kg_m_s2: float


class Inlet(Nozzle):
    count: NotRequired[int]  # where the fluid is in the shell


class Nozzles(TypedDict):
    inlet: Inlet
    condensate: Nozzle | None
    vent: Nozzle | None
    coolant: Nozzle | None


class BySide(TypedDict):
    shell: float | None
    tubes: float | None


class Shell(TypedDict):
    type: str | None
    tema_type: str | None
    orientation: str
    head: str
    in_series: int
    in_parallel: int
    diameter_m: float
    bundle_diameter_m: float
    baffle_type: str | None
    baffle_spacing_m: float | None
    inlet_spacing_m: float | None
    outlet_spacing_m: float | None
    baffle_cut: float | None
    baffles: int | None
    sealing_strips: int | None
    support_spacing_m: float | None
    detuning_plate: bool
    longest_span_m: float | None
    tubesheet_allowance_m: float
    nozzle_loss_Pa: float | None
    nozzles: Nozzles
    mean_metal_temperatures_K: BySide
    weight_pressures_Pa: BySide


class Vibration(TypedDict):
    span_m: float
    natural_frequency_Hz: float
    critical_velocity_m_s: float
    velocity_ratio: float
    shedding_frequency_Hz: float
    acoustic_frequency_Hz: float | None
    amplitude_m: float
    passes_screen: bool


class Hei(TypedDict):
    U_clean_W_m2K: float
    U_W_m2K: float
    area_m2: float
    cleanliness: float
    own_U_clean_W_m2K: float


class WallProfile(TypedDict):
    duty_share: list[float]
    temperature_K: list[float]


class Zone(TypedDict):
    name: str
    wet: bool
    duty_W: float
    area_root_m2: float
    tubes: float
    h_fluid_W_m2K: float
    U_W_m2K: float
    mean_temperature_difference_K: float
    fluid_temperatures_K: list[float]
    coolant_temperatures_K: list[float]
    wall_profile: WallProfile


class Profile(TypedDict):
    heat_W: list[float]
    area_root_m2: list[float]
    area_outside_m2: list[float]
    fluid_temperature_K: list[float]
    wall_temperature_K: list[float]
    coolant_temperature_K: list[float]
    pressure_Pa: list[float | None]
    vapour_fraction: list[float]
    h_condensing_W_m2K: list[float]
    h_film_W_m2K: list[float]
    h_coolant_W_m2K: list[float]
    U_W_m2K: list[float]
    gas_share: list[float]
    dew_point_K: list[float]
    curve_heat_W: list[float]


PassProfile = TypedDict(
    "PassProfile", {"shell": int, "pass": int, "area_root_m2": list[float], "temperature_K": list[float]}
)


class Effect(TypedDict):
    """The unit solved again with one thing changed. Each figure is None if that has no solution."""

    tube_count: int | None
    tube_length_m: float | None
    area_root_m2: float | None
    duty_W: float | None
    saturation_temperature_K: float | None
    overdesign: float | None


class _Alternative(Effect):
    outlet_quality: float | None
    h_condensing_W_m2K: float | None
    coolant_flow_kg_s: float | None


class OtherModel(_Alternative):
    warnings: Warnings


class OtherCoolantModel(OtherModel):
    h_coolant_W_m2K: float
    coolant_pressure_drop_Pa: float


class Air(TypedDict):
    rows: int
    tubes_per_row: float
    circuits: float
    pitch_m: float
    row_pitch_m: float
    face_width_m: float
    h_outside_W_m2K: float
    fin_efficiency: float
    fin_conductivity_W_mK: float
    fan_efficiency: float


class WithoutGas(_Alternative):
    saturation_pressure_Pa: float | None
    extra_area: float
    extra_pressure_Pa: float | None


class OtherVent(_Alternative):
    fluid_outlet_temperature_K: float
    vent_vapour_flow_kg_s: float
    extra_area: float


class Candidate(TypedDict):
    passes: int
    tube_count: int
    tube_length_m: float | None
    area_root_m2: float | None
    coolant_velocity_m_s: float | None
    coolant_pressure_drop_Pa: float | None
    fluid_pressure_drop_Pa: float | None
    correction_factor: float | None
    verdict: str


class Inputs(TypedDict):
    fluid: dict[str, Any]
    coolant: dict[str, Any]
    tube: dict[str, Any]
    bundle: dict[str, Any]
    subcooler: dict[str, Any] | None
    model: dict[str, Any]
    duty: dict[str, Any]
    condenser: dict[str, Any]
    datasheet: dict[str, Any]
    options: dict[str, Any]


class Property(TypedDict):
    value: float | None
    source: str


class Properties(TypedDict):
    fluid: dict[str, Property]
    coolant: NotRequired[dict[str, Property]]
    gas: NotRequired[dict[str, Property]]


class Percentile(TypedDict, total=False):
    """Each is None where no sample gives it."""

    # Of a design: the size with this confidence.
    tube_count: int | None
    tube_length_m: float | None
    total_length_m: float | None
    area_root_m2: float | None
    margin: float | None

    # Of a rating.
    overdesign: float | None
    duty_W: float | None
    saturation_temperature_K: float | None
    saturation_pressure_Pa: float | None
    coolant_flow_kg_s: float | None
    coolant_outlet_temperature_K: float | None


class Uncertainty(TypedDict):
    samples: int
    seed: int
    p10: NotRequired[Percentile]  # of a rating
    p50: Percentile
    p90: Percentile
    confidence_as_designed: float  # None in a rating that finds the duty
    infeasible_share: float
    bands: dict[str, float]
    drivers: dict[str, float]
