"""The results of ``validate``, ``reduce`` and ``wilson``, which work on measured data."""

from typing import TypedDict

from condsize.api.types.condenser import Declared


class Statistics(TypedDict):
    """How one model compares with a set of measured points.

    A deviation is the predicted coefficient over the measured one, less 1 [-]. ``bias`` is its mean, and
    ``within_20_percent`` is the fraction of the points at which it is no larger than 0.2. ``in_range`` counts the
    points that lie within the model's range.
    """

    model: str
    points: int
    in_range: int
    bias: float
    mean_absolute_deviation: float
    within_20_percent: float


class Overall(Statistics):
    """One model's statistics over all sources, apart for the points that it was ``fitted`` to and for the others."""

    fitted: bool


class BySource(Overall):
    """One model's statistics for one source and one fluid."""

    source: str
    fluid: str


class ByLaboratory(Statistics):
    """One model's statistics with the laboratories weighted equally, on data that it was not fitted to."""

    laboratories: int


class WorkedExample(TypedDict):
    """A published worked example beside the computed value. Both are in the SI unit of their ``kind``."""

    source: str
    quantity: str
    kind: str
    published: list[float]
    computed: float
    deviation: float
    note: str


class Prediction(TypedDict):
    """One model's coefficient at one measured point, on the root area [W/m²K]."""

    h_W_m2K: float | None
    in_range: bool
    fitted: bool


class Point(TypedDict):
    """One measured point, with each model's prediction. Coefficients and resistances are on the root area.

    ``excess_resistance_m2K_W`` is the measured 1/h less that of the default theory at the same heat flux.
    """

    row: int
    source: str
    laboratory: str
    tube: str | None
    fluid: str
    assumed: str
    delta_t_K: float
    h_W_m2K: float
    excess_resistance_m2K_W: float | None
    models: dict[str, Prediction]


class ValidateResult(Declared):
    """The result of ``validate``: how well each model predicts measured coefficients.

    Attributes
    ----------
    statistics : list of dict
        Each model's deviations for each source and fluid.
    overall : list of dict
        Each model's deviations over all sources.
    by_laboratory : list of dict
        The same with the laboratories weighted equally, and without the data that a model was fitted to.
    findings : list of str
        What the data that ship with condsize show.
    worked_examples : list of dict
        Published worked examples beside the computed values.
    points : list of dict
        Every measured point, with each model's prediction.
    """

    statistics: list[BySource]
    overall: list[Overall]
    by_laboratory: list[ByLaboratory]
    findings: list[str]
    worked_examples: list[WorkedExample]
    points: list[Point]


class Reduced(TypedDict):
    """The values of one run of a rig, or their uncertainties. The flux and the coefficients are on the root area."""

    duty_W: float
    heat_flux_W_m2: float
    U_W_m2K: float
    delta_t_K: float
    h_W_m2K: float
    enhancement: float


class ReducedRun(Reduced):
    """One run of a rig, with its row in the file and the uncertainty of each of its values."""

    row: int
    coolant_reynolds: float
    uncertainty: Reduced


class PowerLaw(TypedDict):
    """The constants of q = a ΔT^b, with q on the root area [W/m²] and ΔT in K, or their uncertainties."""

    a_W_m2: float
    b: float


class Fit(PowerLaw):
    """The power law through all the runs, with its uncertainty and the runs' scatter about it."""

    uncertainty: PowerLaw
    scatter: float


class ReduceResult(Declared):
    """The result of ``reduce``: the condensing coefficient in each run of a test rig.

    Attributes
    ----------
    method : str
        Where the coefficient comes from: "wall thermocouples" or "overall coefficient".
    runs : list of dict
        Each run's duty [W], temperature difference [K], heat flux [W/m²] and coefficients [W/m²K], on the root
        area.
    fit : dict or None
        The power law q = a ΔT^b through the runs, if there are enough of them.
    toml : str
        Lines to paste into a spec, so that a design uses the measured coefficient.
    """

    method: str
    runs: list[ReducedRun]
    fit: Fit | None
    toml: str


class Constants(TypedDict):
    """The constants that one method of the Wilson plot gives. Each is None if its line is not physical."""

    coolant_constant: float | None
    coolant_constant_interval: list[float | None]
    condensing_constant: float | None
    condensing_constant_interval: list[float | None]
    h_condensing_W_m2K: float | None


class WilsonRun(TypedDict):
    """One run, with its place on the plot and its ``residual`` from the line as a fraction of ``y``.

    The coolant's coefficient is on the inside area. The flux and the other coefficients are on the root area.
    """

    row: int
    coolant_reynolds: float
    heat_flux_W_m2: float
    U_W_m2K: float
    delta_t_K: float
    h_condensing_W_m2K: float
    h_coolant_W_m2K: float
    x: float
    y: float
    residual: float


class WilsonResult(Declared):
    """The result of ``wilson``: the constants of both film coefficients.

    Attributes
    ----------
    method : str
        The plot that was used: "modified" or "classic".
    coolant_constant : float
        The constant of the coolant's correlation [-].
    condensing_constant : float
        The condensing coefficient on the root area over Nusselt's group [-].
    coolant_constant_interval, condensing_constant_interval : list of float
        The lower and upper ends of their 95 % intervals.
    slope, intercept : float
        The straight line through the runs' ``x`` and ``y``.
    methods : dict
        The constants by both methods, for comparison.
    runs : list of dict
        Each run's coefficients, and its place on the plot.
    toml : str
        Lines to paste into a spec, so that a design uses both constants.
    """

    method: str
    coolant_constant: float
    coolant_constant_interval: list[float]
    condensing_constant: float
    condensing_constant_interval: list[float]
    slope: float
    intercept: float
    methods: dict[str, Constants]
    runs: list[WilsonRun]
    toml: str
