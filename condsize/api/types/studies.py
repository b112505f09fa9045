"""The keys of `compare`, `optimize` and `inserts`."""

from functools import cached_property
from typing import Any, NotRequired, TypedDict

from condsize.api.types.condenser import Declared, Unit
from condsize.fields.parts import Effect, Properties, Warnings

Variables = dict[str, Any]  # by dotted key


class ComparedModel(TypedDict):
    h_W_m2K: float
    h_outside_W_m2K: float
    heat_flux_W_m2: float
    enhancement: float
    enhancement_equal_flux: float
    warnings: Warnings


class ComparedCurves(TypedDict):
    delta_t_K: list[float]
    h_W_m2K: dict[str, list[float | None]]


class CompareResult(Declared):
    models: dict[str, ComparedModel]
    delta_t_K: float
    h_plain_W_m2K: float
    flooded_fraction: float
    curves: ComparedCurves
    inputs: dict[str, dict[str, Any]]
    properties: Properties


class Objective(TypedDict):
    name: str
    sense: str
    value: float
    spec_value: float | None


class ModelOptimum(TypedDict):
    variables: Variables
    objective: float
    flooded_fraction: float | None
    regret: float | None
    warnings: list[str]


class Cut(TypedDict):
    values: list[Any]
    objective: list[float | None]
    flooded_fraction: list[float | None]


class CutByModel(TypedDict):
    values: list[Any]
    objective_by_model: dict[str, list[float | None]]
    flooded_fraction: list[float | None]


class Robust(TypedDict):
    variables: Variables
    regret: float
    regret_percent: float
    regret_by_model: dict[str, float]
    objective_by_model: dict[str, float]
    fin_gap_m: float
    flooded_fraction: float
    on_bound: dict[str, str]
    curves: dict[str, CutByModel]


class ParetoPoint(TypedDict):
    total_length_m: float
    tube_mass_kg: float | None
    pumping_power_W: float
    tube_count: int
    passes: int
    tube_length_m: float
    coolant_velocity_m_s: float
    variables: Variables


class ListedTube(TypedDict):
    name: str
    objective: float | None
    flooded_fraction: float | None
    flooded: bool
    fin_pitch_m: float | None
    fin_height_m: float | None
    root_diameter_m: float | None
    inner_diameter_m: float | None
    outer_diameter_m: float
    status: str
    message: NotRequired[str]
    warnings: list[str]


class OptimizeResult(Declared):
    variables: Variables
    by_model: dict[str, ModelOptimum]
    robust: Robust | None
    objective: Objective
    fin_gap_m: float | None
    on_bound: dict[str, str]
    near_best: dict[str, list[float]]
    curves: dict[str, Cut]
    pareto_size: str
    pareto: list[ParetoPoint]
    catalog: list[ListedTube]

    @cached_property
    def best(self) -> Unit:
        return Unit(self["best"])


class InsertEffect(Effect):
    coolant_pressure_drop_Pa: float | None


class Bore(TypedDict):
    nusselt: float
    friction: float
    effect: NotRequired[InsertEffect]


class Insert(Bore):
    name: str
    source: str
    proportions: dict[str, float]
    performance_factor: float
    stated_performance_factor: float | None
    curve: dict[str, list[float]]
    warnings: Warnings


class RibbedBore(TypedDict):
    effect: InsertEffect


class InsertsResult(Declared):
    reynolds: float
    prandtl: float
    inserts: list[Insert]
    empty_tube: Bore
    ribbed_tube: RibbedBore | None
    solved_for: str | None
    refused: dict[str, str]
