"""The public functions of condsize, one for each command.

Each takes a *spec*: the description of a condenser and its duty, as the path of a TOML file, a nested dict of the same
shape, or a ``Spec``. In a dict, and in ``overrides``, a number is in SI, a string carries its unit, and None removes a
key. Each function imports its study only when it is called, which keeps a plain design quick to start.
"""

from __future__ import annotations

import os
import warnings
from collections.abc import Iterable, Mapping, Sequence
from contextlib import closing, suppress
from functools import partial
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from condsize.api.result import Result as Result
from condsize.api.types.condenser import CondenserResult as CondenserResult
from condsize.api.types.evidence import ReduceResult, ValidateResult, WilsonResult
from condsize.api.types.plant import CalibrateResult
from condsize.api.types.selection import SelectResult
from condsize.api.types.studies import CompareResult, InsertsResult, OptimizeResult
from condsize.case.assemble import default_command, read_case
from condsize.case.reader import Reader
from condsize.errors import InputError
from condsize.files import read_bytes, reading_from_memory
from condsize.results.record import Deferred
from condsize.results.single import solve_single
from condsize.spec.keys import KEYS
from condsize.spec.spec import Spec as Spec
from condsize.spec.spec import SpecSource, read_spec
from condsize.spec.unused_tables import unused_table_notes

#: Values that replace a spec's own, by dotted key.
Overrides = Mapping[str, Any] | None
FilePath = str | os.PathLike[str]
#: A table of cases or readings: a file, columns by their headings, or rows.
Table = FilePath | Mapping[str, Any] | Sequence[Mapping[str, Any]]


def load_spec(source: SpecSource, overrides: Overrides = None) -> Spec:
    """Return a spec that has been read and checked, which any of the other functions accepts.

    A *spec* describes a condenser and its duty in tables such as ``[duty]``, ``[fluid]``, ``[coolant]``, ``[tube]`` and
    ``[bundle]``. Every function can read one for itself, so this is needed only to check a spec early, or to read it
    once for a loop. Whether the spec holds all that a particular command needs is checked by that command.

    Parameters
    ----------
    source : str, os.PathLike, dict or Spec
        The path of a TOML file, a nested dict of the same shape, or another ``Spec``. In a dict, a number is in SI and
        a string carries its unit, as ``"40 degC"`` does.
    overrides : dict, optional
        Values that replace the spec's, by dotted key, such as ``{"duty.heat": "600 kW"}``. A number is in SI, a string
        carries its unit, and None removes a key.

    Returns
    -------
    Spec
        The spec, with its values in SI.

    Raises
    ------
    InputError
        If the file cannot be read, or if a key, a unit or a value is wrong.

    Examples
    --------
    >>> import condsize
    >>> spec = condsize.load_spec("examples/chiller.toml")
    >>> [condsize.design(spec, {"duty.heat": heat}).tube_count for heat in (400e3, 500e3)]
    [74, 92]
    """
    spec = read_spec(source, overrides)
    reader = Reader(spec, complete=False)
    # A value that a study varies may be wrong in the spec itself, and yet right at the study's points.
    varies_keys = any(spec._studies.get(table) for table in ("sweep", "optimize.vary"))
    reader.raises_common_faults = not varies_keys
    read_case(reader, default_command(reader), 1)
    return spec


def design(
    spec: SpecSource,
    overrides: Overrides = None,
    *,
    exact: bool = False,
    uncertainty: bool = False,
    seed: int = 0,
) -> CondenserResult:
    """Size a condenser for a duty: return the tube length, the tube count, or both.

    The *spec* gives the duty, the condensing fluid and its state, the coolant and the tube. What it leaves out under
    ``[bundle]`` is found. Given ``tubes``, that is the length; given ``length``, it is the smallest count that does the
    duty; given neither, the count follows from the coolant's velocity, and then the length from the count. If
    ``passes`` is left out, the number of passes is chosen too.

    Parameters
    ----------
    spec : str, os.PathLike, dict or Spec
        The condenser and its duty. Give the path of a TOML file, a nested dict of the same shape, or what
        ``load_spec`` returns. In a dict, a number is in SI and a string carries its unit.
    overrides : dict, optional
        Values that replace the spec's, by dotted key, such as ``{"duty.heat": "600 kW"}``. A number is in SI, a string
        carries its unit, and None removes a key.
    exact : bool, default False
        Solve Honda and Nozu's film equation in full, in place of its fit. This is slower.
    uncertainty : bool, default False
        Add the key ``uncertainty``, which holds the size that does the duty with 50 % and with 90 % confidence, given
        the errors of the models and any tolerances under ``[uncertainty]``.
    seed : int, default 0
        The seed of the samples that ``uncertainty`` draws.

    Returns
    -------
    CondenserResult
        A read-only mapping whose keys are also attributes. All values are in SI. The main keys are:

        - ``tube_count`` and ``passes``, of one shell, and ``tube_length_m`` [m];
        - ``area_root_m2`` and ``area_outside_m2``, the area at the fins' root and the whole outside area [m²];
        - ``duty_W`` [W], and ``U_W_m2K``, the overall coefficient on the root area [W/m²K];
        - ``coolant_flow_kg_s`` [kg/s] and ``coolant_pressure_drop_Pa`` [Pa];
        - ``warnings`` and ``assumptions``, which are worth reading.

    Raises
    ------
    InputError
        If the spec has a mistake. Its ``messages`` name each key and say how to mend it.
    NoSolutionError
        If no size does the duty within the spec's limits. The message says what stands in the way.

    See Also
    --------
    rate : Find what a condenser of a given size does.
    select : Choose among standard shells and stock lengths.
    sweep : Design at many points at once, which is much faster than a loop.

    Examples
    --------
    >>> import condsize
    >>> result = condsize.design("examples/chiller.toml")
    >>> result.tube_count, result.passes, round(result.tube_length_m, 1)
    (92, 2, 2.7)

    A spec may also be a dict:

    >>> spec = {
    ...     "duty": {"heat": "500 kW"},
    ...     "fluid": {"name": "R134a", "saturation_temperature": "40 degC"},
    ...     "coolant": {"name": "water", "inlet_temperature": "30 degC", "outlet_temperature": "35 degC"},
    ...     "tube": {"catalog": "hpt-265035", "material": "copper"},
    ...     "bundle": {"length": "3 m", "passes": 2},
    ... }
    >>> condsize.design(spec).solved_for
    'count'
    """
    return _solve(read_spec(spec, overrides), "design", exact, uncertainty, seed)


def rate(
    spec: SpecSource,
    overrides: Overrides = None,
    *,
    exact: bool = False,
    uncertainty: bool = False,
    seed: int = 0,
) -> CondenserResult:
    """Rate a condenser of a given size: return whichever of its operating conditions the spec leaves open.

    The *spec* must give ``bundle.tubes`` and ``bundle.length``. Of the duty, the condensing temperature and the
    coolant's flow, the one that it leaves out is found. If it gives all three, the answer is the overdesign, with the
    fouling that would use it up. With ``fluid.outlet_temperature = "free"``, the fluid's outlet is found.

    Parameters
    ----------
    spec : str, os.PathLike, dict or Spec
        The condenser and its conditions. Give the path of a TOML file, a nested dict of the same shape, or what
        ``load_spec`` returns. In a dict, a number is in SI and a string carries its unit.
    overrides : dict, optional
        Values that replace the spec's, by dotted key, such as ``{"duty.heat": "600 kW"}``. A number is in SI, a string
        carries its unit, and None removes a key.
    exact : bool, default False
        Solve Honda and Nozu's film equation in full, in place of its fit. This is slower.
    uncertainty : bool, default False
        Add the key ``uncertainty``, which holds the chance that the unit meets its duty, and the 10th, 50th and 90th
        percentiles of what is found.
    seed : int, default 0
        The seed of the samples that ``uncertainty`` draws.

    Returns
    -------
    CondenserResult
        A read-only mapping whose keys are also attributes. All values are in SI. The main keys are:

        - ``solved_for``, which names what was found;
        - ``duty_W`` [W];
        - ``saturation_temperature_K`` [K] and ``saturation_pressure_Pa`` [Pa];
        - ``coolant_flow_kg_s`` [kg/s] and ``coolant_outlet_temperature_K`` [K];
        - ``overdesign``, the unit's area over the area needed, less 1 [-];
        - ``warnings`` and ``assumptions``, which are worth reading.

    Raises
    ------
    InputError
        If the spec has a mistake. Its ``messages`` name each key and say how to mend it.
    NoSolutionError
        If no value of the unknown fits the unit. A unit that is merely too small raises nothing: it has a negative
        overdesign and a warning.

    See Also
    --------
    design : Find the size for a duty.
    calibrate : Fit a unit's fouling to a plant's log.

    Examples
    --------
    >>> import condsize
    >>> built = {"bundle.tubes": 100, "bundle.length": "4 m"}
    >>> result = condsize.rate("examples/chiller.toml", built)
    >>> result.solved_for, round(result.overdesign, 1)
    ('overdesign', 0.5)

    Remove the condensing temperature to find it instead:

    >>> result = condsize.rate("examples/chiller.toml", built | {"fluid.saturation_temperature": None})
    >>> result.solved_for
    'temperature'
    """
    return _solve(read_spec(spec, overrides), "rate", exact, uncertainty, seed)


def compare(
    spec: SpecSource, delta_t: float | str = 5.0, overrides: Overrides = None, *, exact: bool = False
) -> CompareResult:
    """Return the condensing coefficient of one horizontal tube by every model that applies to it.

    Parameters
    ----------
    spec : str, os.PathLike, dict or Spec
        The fluid and the tube. Give the path of a TOML file, a nested dict of the same shape, or what
        ``load_spec`` returns. Only ``[fluid]`` and ``[tube]`` are needed.
    delta_t : float or str, default 5.0
        How far the wall is below the saturation temperature: a number [K], or a string with its unit.
    overrides : dict, optional
        Values that replace the spec's, by dotted key, such as ``{"duty.heat": "600 kW"}``. A number is in SI, a string
        carries its unit, and None removes a key.
    exact : bool, default False
        Solve Honda and Nozu's film equation in full, in place of its fit. This is slower.

    Returns
    -------
    Result
        A read-only mapping whose keys are also attributes. All values are in SI. The main keys are:

        - ``models``: by name, each model's ``h_W_m2K`` on the root area [W/m²K], its ``enhancement`` over a plain
          tube [-] and its ``warnings``;
        - ``h_plain_W_m2K``, Nusselt's coefficient for a plain tube of the root diameter [W/m²K];
        - ``flooded_fraction``, the part of the circumference on which condensate fills the fins [-];
        - ``curves``, each model's coefficient over a range of temperature differences.

    Raises
    ------
    InputError
        If the spec has a mistake. Its ``messages`` name each key and say how to mend it.
    NoSolutionError
        If a model has no solution for this fin and fluid.

    Examples
    --------
    >>> import condsize
    >>> result = condsize.compare("examples/chiller.toml", delta_t="5 K")
    >>> round(result.models["rose"]["h_W_m2K"], -2)
    14800.0
    """
    from condsize.studies.compare import compare_models

    return CompareResult(compare_models(read_spec(spec, overrides), delta_t, exact))


def sweep(
    spec: SpecSource,
    vary: Mapping[str, Any] | None = None,
    *,
    cases: Table | None = None,
    mode: Literal["design", "rate"] | None = None,
    exact: bool = False,
    workers: int = 1,
    scheduler: str | None = None,
    progress: bool = False,
    units: Literal["si", "us"] = "si",
) -> dict[str, NDArray[Any]]:
    """Design or rate at every point of a grid or a table, and return the results as columns.

    The points are solved together as arrays, which is much faster than calling ``design`` or ``rate`` in a loop. A
    point that has no solution does not stop the others.

    Parameters
    ----------
    spec : str, os.PathLike, dict or Spec
        What all the points share. Give the path of a TOML file, a nested dict of the same shape, or what
        ``load_spec`` returns.
    vary : dict, optional
        The grid, which replaces the spec's ``[sweep]``. For each dotted key, give an array, a list, or a range such as
        ``{"from": 800, "to": 1800, "steps": 21}``. Numbers are in SI. The last key varies fastest.
    cases : str, os.PathLike, DataFrame, dict or list, optional
        A table with a point in each row and a spec key at the head of each column. It may be a CSV file or a workbook,
        a ``pandas.DataFrame``, a dict of columns, or a list of dicts. Numbers are in SI unless their heading has a
        unit, and None or NaN keeps the spec's value.
    mode : {"design", "rate"}, optional
        What to do at each point. By default a point is rated if its tube count and length are both given.
    exact : bool, default False
        Solve Honda and Nozu's film equation in full, in place of its fit. This is slower.
    workers : int, default 1
        The number of processes. A script that uses more than one needs ``if __name__ == "__main__":``.
    scheduler : str, optional
        The address of a Dask scheduler on which to run instead. It needs the ``cluster`` extra.
    progress : bool, default False
        Show on standard error how far the sweep has got.
    units : {"si", "us"}, default "si"
        The units of the columns that are returned. With "us" they are also named for those units, as ``tube_length_ft``
        and ``duty.heat [MBH]`` are. Numbers that you pass in are still in SI.

    Returns
    -------
    dict of numpy.ndarray
        Columns with one value for each point, which ``pandas.DataFrame`` takes as they are. In order they are:

        - the keys that were varied;
        - ``status``, which is "ok" or the code of the reason why the point failed;
        - the numbers of a design or rating, such as ``tube_length_m`` [m] and ``duty_W`` [W], which are NaN where the
          point failed;
        - ``warnings``, the codes of the point's warnings joined by semicolons.

    Raises
    ------
    InputError
        If the spec, the grid or the table has a mistake that is not confined to some of the points.
    CondsizeError
        If a worker process or the cluster fails.

    Warns
    -----
    UserWarning
        For each remark on how the input was read, such as a column of ``cases`` that was not used.

    Examples
    --------
    >>> import condsize
    >>> columns = condsize.sweep("examples/chiller.toml", {"duty.heat": [400e3, 500e3, 600e3]})
    >>> columns["tube_count"].tolist()
    [74.0, 92.0, 110.0]
    >>> columns["status"].tolist()
    ['ok', 'ok', 'ok']
    """
    from condsize.report.progress import progress_of
    from condsize.report.sweep.us_columns import in_us_units
    from condsize.spec.tables.case_columns import read_cases
    from condsize.studies.sweep.plan import make_plan
    from condsize.studies.sweep.workers import run_chunks

    if (system := str(units).lower()) not in ("si", "us"):
        raise InputError('The units of a sweep are "si" or "us". Choose one, or leave them out.')
    parsed = read_spec(spec)
    if vary is not None:  # the spec's own grid is removed first, or the two would be merged
        parsed = read_spec(read_spec(parsed, {"sweep": None}), {"sweep": vary})
    plan = make_plan(parsed, None if cases is None else read_cases(cases, parsed), mode, exact)
    for note in plan.notes:
        warnings.warn(note, stacklevel=2)
    parts = []
    with (
        progress_of(plan.point_count, progress) as show_progress,
        closing(run_chunks(plan.solve_chunk, range(plan.chunk_count), workers, scheduler)) as chunks,
    ):
        for columns, _ in chunks:
            parts.append(in_us_units(columns) if system == "us" else columns)
            show_progress(min(len(parts) * plan.chunk_size, plan.point_count))
    # Each chunk gives up its column as it is joined, so that the table is not held twice.
    return {name: np.concatenate([part.pop(name) for part in parts]) for name in list(parts[0])}


def optimize(spec: SpecSource, overrides: Overrides = None, *, exact: bool = False) -> OptimizeResult:
    """Return the best fin density for a condenser, or the optimum that the spec's ``[optimize]`` table asks for.

    By default the fin density is varied over fins that can be made, and the best design is the one with the least total
    length of tube. ``[optimize]`` can name another measure, other keys to vary, limits and prices.

    Parameters
    ----------
    spec : str, os.PathLike, dict or Spec
        The condenser and its duty. Give the path of a TOML file, a nested dict of the same shape, or what
        ``load_spec`` returns.
    overrides : dict, optional
        Values that replace the spec's, by dotted key, such as ``{"duty.heat": "600 kW"}``. A number is in SI, a string
        carries its unit, and None removes a key.
    exact : bool, default False
        Solve the best point with Honda and Nozu's film equation in full. The search itself still uses the fit.

    Returns
    -------
    Result
        A read-only mapping whose keys are also attributes. All values are in SI. The main keys are:

        - ``variables``, the best value of each key that was varied, which ``design`` or ``rate`` takes as overrides;
        - ``objective``, with the measure's ``name`` and its best ``value``;
        - ``best``, the whole design or rating at the optimum;
        - ``near_best``, the span of each variable within 1 % of the optimum;
        - ``robust``, the fins that lose least by any of the condensation models, or None;
        - ``catalog``, the tubes that can be bought, in order.

    Raises
    ------
    InputError
        If the spec has a mistake. Its ``messages`` name each key and say how to mend it.
    NoSolutionError
        If no point that was tried meets the duty and the limits.

    Examples
    --------
    >>> import condsize
    >>> result = condsize.optimize("examples/chiller.toml")
    >>> result.objective["name"], list(result.variables)
    ('total_length', ['tube.fin_density'])
    """
    from condsize.studies.optimize.optimum import optimise

    parsed = read_spec(spec, overrides)
    optimum = optimise(parsed, exact)
    assumptions = [*optimum["assumptions"], *unused_table_notes(parsed, "optimize")]
    return OptimizeResult(optimum | {"assumptions": assumptions})


def select(spec: SpecSource, overrides: Overrides = None, *, cases: Table | None = None) -> SelectResult:
    """Return the best standard units for a duty, or the best tubes with which to retube an existing unit.

    Standard sizes are tried with each stock length and number of passes, and those that meet the duty and every limit
    are ranked. If the spec gives the tubes and their shell, the tubes of ``select.tubes`` are tried in their place.

    Parameters
    ----------
    spec : str, os.PathLike, dict or Spec
        The duty and the limits. Give the path of a TOML file, a nested dict of the same shape, or what
        ``load_spec`` returns. Lists under ``[select]`` narrow the search.
    overrides : dict, optional
        Values that replace the spec's, by dotted key, such as ``{"duty.heat": "600 kW"}``. A number is in SI, a string
        carries its unit, and None removes a key.
    cases : str, os.PathLike, DataFrame, dict or list, optional
        A table of operating cases, in any form that ``sweep`` takes. A unit must then meet every row, and the rating
        that is reported for it is that of the first row.

    Returns
    -------
    Result
        A read-only mapping whose keys are also attributes. All values are in SI. The main keys are:

        - ``units``, best first. Each has all the keys of a rating, and the ``overrides`` with which ``rate`` gives it;
        - ``near_misses``, units that fail, each with its ``reasons``;
        - ``tried``, the number of units that were considered;
        - ``retubing``, the present tubes and what each new tube gains, or None for a new unit.

    Raises
    ------
    InputError
        If the spec has a mistake. Its ``messages`` name each key and say how to mend it.
    NoSolutionError
        If no unit fits. The error then has the attributes ``near_misses`` and ``tried``.

    Examples
    --------
    >>> import condsize
    >>> search = {"select.lengths": ["12 ft"], "select.shell_types": ["X"]}
    >>> best = condsize.select("examples/chiller.toml", search).units[0]
    >>> best.tube_count, best.passes
    (96, 2)
    >>> condsize.rate("examples/chiller.toml", best.overrides).overdesign > 0
    True
    """
    from condsize.spec.tables.case_columns import read_cases
    from condsize.studies.select import select_units

    return SelectResult(select_units(read_spec(spec, overrides), None if cases is None else read_cases(cases)))


def calibrate(
    spec: SpecSource, readings: Table, fit: str | Sequence[str] | None = None, overrides: Overrides = None
) -> CalibrateResult:
    """Return the spec values with which a unit best predicts the condensing temperatures in a plant's log.

    Parameters
    ----------
    spec : str, os.PathLike, dict or Spec
        The unit as it is built. Give the path of a TOML file, a nested dict of the same shape, or what
        ``load_spec`` returns.
    readings : str, os.PathLike, DataFrame, dict or list
        The log, in any form that ``sweep`` takes as ``cases``. It needs the condensing pressure or temperature, and
        either the coolant's outlet temperature or the duty.
    fit : str or sequence of str, optional
        Up to six numeric spec keys to fit. By default ``bundle.cleanliness`` is fitted, and the partial pressure of
        trapped gas too if the readings show some.
    overrides : dict, optional
        Values that replace the spec's, by dotted key, such as ``{"duty.heat": "600 kW"}``. A number is in SI, a string
        carries its unit, and None removes a key.

    Returns
    -------
    Result
        A read-only mapping whose keys are also attributes. All values are in SI. The main keys are:

        - ``fitted``, each key's ``value`` and ``standard_error``;
        - ``rms_K``, the root-mean-square error in the saturation temperature [K];
        - ``diagnosis``, which says whether the log shows gas or fouling. It is None if ``fit`` is given;
        - ``overrides``, which give the calibrated unit to ``rate``;
        - ``readings``, the measured and the predicted temperature in each row.

    Raises
    ------
    InputError
        If the spec, the log or a key to fit is wrong.
    NoSolutionError
        If the unit cannot be rated at the logged conditions.

    Examples
    --------
    >>> import condsize
    >>> result = condsize.calibrate(
    ...     "examples/plant-calibration.toml", "examples/plant-historian.csv", fit="bundle.cleanliness"
    ... )
    >>> round(result.fitted["bundle.cleanliness"]["value"], 1)
    0.5
    """
    from condsize.spec.tables.case_columns import read_cases
    from condsize.studies.plant.calibrate import calibrate_to_log

    parsed = read_spec(spec, overrides)
    log = read_cases(readings, parsed, log=True)
    return CalibrateResult(calibrate_to_log(parsed, log, _keys_to_fit(fit)))


def inserts(
    spec: SpecSource | None = None,
    *,
    reynolds: float | None = None,
    prandtl: float | None = None,
    twist_ratio: float | None = None,
    pitch_ratio: float | None = None,
    clearance_ratio: float | None = None,
) -> InsertsResult:
    """Return the inserts for the coolant's side, ranked by their heat transfer at equal pumping power.

    Give either a spec, or a Reynolds and a Prandtl number. Each insert has its typical proportions unless they are
    given.

    Parameters
    ----------
    spec : str, os.PathLike, dict or Spec, optional
        A condenser with its coolant inside the tubes, in any form that ``design`` takes. It fixes the Reynolds and
        Prandtl numbers, and is solved again with each insert.
    reynolds : float, optional
        The Reynolds number of the empty tube, if there is no spec [-]. The default is 10 000.
    prandtl : float, optional
        The coolant's Prandtl number, if there is no spec [-]. The default is 5.
    twist_ratio, pitch_ratio, clearance_ratio : float, optional
        The proportions of each insert that has them [-], as the keys of ``[tube.insert]`` define them.

    Returns
    -------
    Result
        A read-only mapping whose keys are also attributes. The main keys are:

        - ``inserts``, best first. Each has its ``name``, ``nusselt`` number, ``friction`` factor and
          ``performance_factor`` [-], and with a spec its ``effect`` on that condenser, in SI;
        - ``empty_tube``, the same without an insert;
        - ``refused``, the reason for each insert that is left out.

    Raises
    ------
    InputError
        If a number is out of range, if a spec is given together with either number, or if no insert can act in the
        spec's condenser.
    NoSolutionError
        If the spec's condenser has no solution without an insert.

    Examples
    --------
    >>> import condsize
    >>> best = condsize.inserts(reynolds=20_000, prandtl=5).inserts[0]
    >>> best["name"], round(best["performance_factor"], 2)
    ('clearance-tape', 1.19)
    """
    from condsize.studies.inserts import rank_inserts

    proportions = {"twist_ratio": twist_ratio, "pitch_ratio": pitch_ratio, "clearance_ratio": clearance_ratio}
    return InsertsResult(rank_inserts(None if spec is None else read_spec(spec), reynolds, prandtl, proportions))


def validate(
    measurements: FilePath | None = None, spec: SpecSource | None = None, *, exact: bool = False
) -> ValidateResult:
    """Return how well each condensation model predicts measured data: those that ship with condsize, or your own.

    Parameters
    ----------
    measurements : str or os.PathLike, optional
        A CSV file or a workbook with one measured point in each row. A row needs two of ``delta_t``, ``heat_flux`` and
        ``h`` on the root area, or ``delta_t`` and ``enhancement``. Its other columns are keys of ``[fluid]`` and
        ``[tube]``. By default the data that ship with condsize are used.
    spec : str, os.PathLike, dict or Spec, optional
        A spec that supplies the keys which the file's columns leave out.
    exact : bool, default False
        Solve Honda and Nozu's film equation in full, in place of its fit. This is slower.

    Returns
    -------
    Result
        A read-only mapping whose keys are also attributes. All values are in SI. The main keys are:

        - ``overall``, each model's ``bias`` and ``mean_absolute_deviation``, as fractions of the measured coefficient;
        - ``statistics``, the same for each source and fluid;
        - ``by_laboratory``, the same with the laboratories weighted equally, and without the data that a model was
          fitted to;
        - ``points``, every measured coefficient with each model's prediction [W/m²K].

    Raises
    ------
    InputError
        If the file or the spec has a mistake.

    Examples
    --------
    >>> import pathlib, tempfile
    >>> import condsize
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     measurements = pathlib.Path(folder, "measured.csv")
    ...     _ = measurements.write_text("delta_t [K],h [W/m2K]\\n5,15000\\n")
    ...     result = condsize.validate(measurements, "examples/chiller.toml")
    >>> round(result.points[0]["models"]["rose"]["h_W_m2K"], -2)
    14800.0
    """
    from condsize.studies.validation.models import validate_models

    return ValidateResult(validate_models(measurements, None if spec is None else read_spec(spec), exact))


def reduce(rig: SpecSource, runs: FilePath) -> ReduceResult:
    """Return the duty, heat flux and condensing coefficient of each run of a test rig, with their uncertainties.

    Without wall temperatures, the coefficient is what remains of the overall one after the wall, any fouling and the
    coolant's correlation. The uncertainties come from the accuracies under ``[instruments]``.

    Parameters
    ----------
    rig : str, os.PathLike, dict or Spec
        The spec of the test rig, which is one tube with vapour outside and coolant inside. It needs ``[fluid]``,
        ``[tube]`` and ``bundle.length``.
    runs : str or os.PathLike
        A CSV file or a workbook with one run in each row: the coolant's flow, its inlet and outlet temperatures, the
        saturation temperature or pressure, and any wall temperatures.

    Returns
    -------
    Result
        A read-only mapping whose keys are also attributes. All values are in SI. The main keys are:

        - ``runs``, each with its ``duty_W`` [W], ``delta_t_K`` [K], and ``heat_flux_W_m2`` [W/m²] and ``h_W_m2K``
          [W/m²K] on the root area, and with the ``uncertainty`` of each;
        - ``fit``, the power law q = a ΔT^b, or None if the runs are too few or too alike;
        - ``toml``, lines to paste into a spec, so that a design uses the measured coefficient.

    Raises
    ------
    InputError
        If the rig's spec or the runs have a mistake.

    See Also
    --------
    wilson : Find both film coefficients without wall temperatures.

    Examples
    --------
    >>> import condsize
    >>> run = condsize.reduce("examples/rig/r134a.toml", "examples/rig/r134a-run.csv").runs[0]
    >>> round(run["h_W_m2K"], -1), round(run["uncertainty"]["h_W_m2K"], -1)
    (9250.0, 530.0)
    """
    from condsize.studies.rig.reduce import reduce_runs

    return ReduceResult(reduce_runs(read_spec(rig), runs))


def wilson(rig: SpecSource, runs: FilePath, *, method: Literal["modified", "classic"] = "modified") -> WilsonResult:
    """Return the constants of the coolant's and the condensing coefficients, from a Wilson plot of a rig's runs.

    A Wilson plot separates the two film resistances by varying the coolant's flow, so it needs no wall thermocouples.

    Parameters
    ----------
    rig : str, os.PathLike, dict or Spec
        The spec of the test rig, which is one tube with vapour outside and coolant inside. It needs ``[fluid]``,
        ``[tube]`` and ``bundle.length``.
    runs : str or os.PathLike
        The runs, as ``reduce`` takes them. There must be at least four, with flows that span a factor of 1.5 or more.
    method : {"modified", "classic"}, default "modified"
        The modified plot of Briggs and Young lets the condensing coefficient vary with the heat flux. The classic plot
        takes it as constant.

    Returns
    -------
    Result
        A read-only mapping whose keys are also attributes. All values are in SI. The main keys are:

        - ``coolant_constant``, the constant of the coolant's correlation, by default Sieder and Tate's [-];
        - ``condensing_constant``, the condensing coefficient on the root area over Nusselt's group [-];
        - ``coolant_constant_interval`` and ``condensing_constant_interval``, their 95 % intervals;
        - ``runs``, each run's coefficients and its place on the plot;
        - ``toml``, lines to paste into a spec, so that a design uses both constants.

    Raises
    ------
    InputError
        If the rig's spec or the runs have a mistake, or if the runs are too few or their flows too alike.
    NoSolutionError
        If the runs scatter too much to fix a constant.

    Examples
    --------
    >>> import condsize
    >>> result = condsize.wilson("examples/rig/r134a.toml", "examples/rig/wilson-runs.csv")
    >>> round(result.coolant_constant, 3)
    0.031
    """
    from condsize.studies.rig.wilson import wilson_plot

    return WilsonResult(wilson_plot(read_spec(rig), runs, method))


def _solve(spec: Spec, command: str, exact: bool, uncertainty: bool, seed: int) -> CondenserResult:
    """Return the result of a design or rating, with its ``uncertainty`` if that is asked for."""
    tables_also_read = ["uncertainty"] if uncertainty else []
    with reading_from_memory(_read_named_files(spec)):
        result = CondenserResult(solve_single(spec, command, exact))
        if notes := unused_table_notes(spec, command, *tables_also_read):
            result = result._with(assumptions=Deferred(partial(_assumptions_and, result, notes)))
    if not uncertainty:
        return result

    from condsize.studies.uncertainty import size_with_confidence, spread_of_rating

    study = size_with_confidence if command == "design" else spread_of_rating
    return result._with(uncertainty=study(spec, result["condensation_model"], seed))


def _read_named_files(spec: Spec) -> dict[str, bytes]:
    """Return the contents of each file that the spec names, by its path.

    The deferred parts of a result read these copies, so they are not affected if a script rewrites a file meanwhile.
    """
    contents = {}
    for key, path in spec._values.items():
        if isinstance(path, str) and KEYS[key].kind == "file" and path != "-":
            from condsize.spec.tables.cells import MAX_MEGABYTES

            with suppress(InputError):  # the reader of the case reports it, with its key
                contents[path] = read_bytes(path, MAX_MEGABYTES)
    return contents


def _assumptions_and(result: Result, notes: list[str]) -> list[str]:
    """Return a result's assumptions followed by further notes."""
    return [*result["assumptions"], *notes]


def _keys_to_fit(fit: str | Sequence[str] | None) -> list[str] | None:
    """Return the argument ``fit`` as a list of keys, or None if it names none."""
    if fit is None:
        return None
    if isinstance(fit, Iterable) and not isinstance(fit, str):
        return list(fit)
    return [fit]
