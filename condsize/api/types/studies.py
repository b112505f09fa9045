"""The results of ``compare``, ``optimize`` and ``inserts``."""

from functools import cached_property
from typing import Any, NotRequired, TypedDict

from condsize.api.types.condenser import Declared, Unit
from condsize.fields.parts import Effect, Properties, Warnings

Variables = dict[str, Any]  # by dotted key


class ComparedModel(TypedDict):
    """One model's prediction. ``h_W_m2K`` and the flux are on the root area.

    The enhancement is over Nusselt's plain tube, at an equal temperature difference or at an equal heat flux [-].
    """

    h_W_m2K: float
    h_outside_W_m2K: float
    heat_flux_W_m2: float
    enhancement: float
    enhancement_equal_flux: float
    warnings: Warnings


class ComparedCurves(TypedDict):
    """Each model's coefficient on the root area, by name, at a range of temperature differences."""

    delta_t_K: list[float]
    h_W_m2K: dict[str, list[float | None]]


class CompareResult(Declared):
    """The result of ``compare``: one tube's condensing coefficient by every model.

    Attributes
    ----------
    models : dict
        Each model's coefficient [W/m²K], enhancement [-] and warnings, by name.
    delta_t_K : float
        How far the wall is below the saturation temperature [K].
    h_plain_W_m2K : float
        Nusselt's coefficient for a plain tube of the root diameter [W/m²K].
    flooded_fraction : float
        The part of the circumference on which condensate fills the gaps between the fins [-].
    curves : dict
        Each model's coefficient over a range of temperature differences.
    inputs, properties : dict
        The tube as it was understood, and the fluid's properties with their sources.
    """

    models: dict[str, ComparedModel]
    delta_t_K: float
    h_plain_W_m2K: float
    flooded_fraction: float
    curves: ComparedCurves
    inputs: dict[str, dict[str, Any]]
    properties: Properties


class Objective(TypedDict):
    """The measure that was optimised, with its best ``value`` and its value for the spec as given, in SI."""

    name: str
    sense: str
    value: float
    spec_value: float | None


class ModelOptimum(TypedDict):
    """One model's own optimum. Its ``regret`` is the largest fraction that any model says is lost there."""

    variables: Variables
    objective: float
    flooded_fraction: float | None
    regret: float | None
    warnings: list[str]


class Cut(TypedDict):
    """The measure at a range of ``values`` of one variable, with the other variables at their best."""

    values: list[Any]
    objective: list[float | None]
    flooded_fraction: list[float | None]


class CutByModel(TypedDict):
    """The measure by each model at a range of ``values`` of one variable."""

    values: list[Any]
    objective_by_model: dict[str, list[float | None]]
    flooded_fraction: list[float | None]


class Robust(TypedDict):
    """The choice with the least regret, which is the largest fraction that any model says is lost by it."""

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
    """A design that no other which was tried beats in both size and pumping power."""

    total_length_m: float
    tube_mass_kg: float | None
    pumping_power_W: float
    tube_count: int
    passes: int
    tube_length_m: float
    coolant_velocity_m_s: float
    variables: Variables


class ListedTube(TypedDict):
    """One tube of the catalogue or the user's library, with the measure that the unit has with it."""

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
    """The result of ``optimize``: the best values of the keys that were varied.

    Attributes
    ----------
    variables : dict
        The best value of each, by dotted key, in SI.
    best : dict
        The whole design or rating at the optimum. Its keys are also its attributes.
    objective : dict
        The measure's name and its best value.
    by_model : dict
        Each condensation model's own optimum.
    robust : dict or None
        The fins that lose least by any of those models.
    fin_gap_m : float or None
        The gap between the best fins at their root [m].
    on_bound : dict
        For each variable that ends on a bound or a limit, which one.
    near_best : dict
        For each variable, the span within 1 % of the optimum.
    curves : dict
        For each variable, the measure along it.
    pareto : list of dict
        The designs that trade size against pumping power.
    pareto_size : str
        The key that stands for the size in ``pareto``.
    catalog : list of dict
        The tubes that can be bought, best first.
    """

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
        """Return the design or rating at the optimum, as a dict whose keys are also attributes."""
        return Unit(self["best"])


class InsertEffect(Effect):
    """The spec's condenser solved with one kind of bore. Each value is None if that has no solution."""

    coolant_pressure_drop_Pa: float | None


class Bore(TypedDict):
    """The Nusselt number and the friction factor of a bore [-], and with a spec its effect on that condenser."""

    nusselt: float
    friction: float
    effect: NotRequired[InsertEffect]


class Insert(Bore):
    """One insert. Its ``performance_factor`` is its Nusselt number over an empty tube's at equal pumping power."""

    name: str
    source: str
    proportions: dict[str, float]
    performance_factor: float
    stated_performance_factor: float | None
    curve: dict[str, list[float]]
    warnings: Warnings


class RibbedBore(TypedDict):
    """The spec's condenser with its own ribbed bore, for comparison with the inserts."""

    effect: InsertEffect


class InsertsResult(Declared):
    """The result of ``inserts``: the inserts for the coolant's side, in order.

    Attributes
    ----------
    reynolds, prandtl : float
        The numbers of the empty tube at which they were compared [-].
    inserts : list of dict
        The inserts, best first.
    empty_tube : dict
        The same values without an insert.
    ribbed_tube : dict or None
        The effect of the spec's own ribs, if it has any.
    solved_for : str or None
        With a spec, what was found for its condenser.
    refused : dict
        The reason for each insert that is left out.
    """

    reynolds: float
    prandtl: float
    inserts: list[Insert]
    empty_tube: Bore
    ribbed_tube: RibbedBore | None
    solved_for: str | None
    refused: dict[str, str]
