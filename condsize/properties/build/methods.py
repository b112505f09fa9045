"""This module chooses among thermo's methods for one property of a chemical, and joins them into one curve.

thermo has several methods for each property, each with its own range of temperature. Some are fits to the chemical's
own data, and the others are estimates from its constants or its groups. A few of the fits have misprints, so they are
checked against each other before one is used. The rules here are ours.
"""

from __future__ import annotations

import re
from contextlib import suppress
from typing import Any

import numpy as np

from condsize.arrays import Array
from condsize.properties.build.column import MIN_SAMPLES, Column, positive_or_nan

# The signs of a property's slope with temperature.
RISING, FALLING, ANY_TREND = 1, -1, 0

# The names of the methods that are fits to data.
_FIT_TO_DATA = re.compile(
    "REFPROP|FIT|VDI|PERRY|SOMAYAJULU|JASPER|VISWANATH|DUTT|IAPWS|WAGNER|ANTOINE|LANDOLT|ALCOCK|ZABRANSKY|WEBBOOK|"
    "JANAF|TRCIG|POLING_POLY|CRC_HVAP|CRC_INORG_L$",
    re.IGNORECASE,
)
_NEVER_USED = (
    "COOLPROP",
    "VDI_TABULAR",  # has misprints, such as a fivefold heat capacity of phenol
    "PRZEDZIECKI_SRIDHAR",  # this and the next miss measured values by 60 % and more
    "Aleem",
)
_MAX_DISAGREEMENT = 0.1  # [-] two fits agree if they differ by less than this fraction
_MISPRINT_FACTOR = 20  # [-] a fit that is this many times from every other method has a misprint
_MIN_JOIN_SCALE, _MAX_JOIN_SCALE = 0.2, 5  # [-] the factors by which a method may be scaled to continue another


def evaluate_method(model: Any, method: str, temperatures: Array) -> Array:
    """Return a property by one method of a thermo ``model``, in thermo's unit, at each temperature [K].

    The value is NaN outside the method's range, and wherever the method fails.
    """
    low, high = model.T_limits[method]
    values = np.full(len(temperatures), np.nan)
    for index, temperature in enumerate(temperatures.tolist()):
        if low <= temperature <= high:
            with suppress(Exception):  # thermo raises errors of all kinds where a method lacks an input
                values[index] = float(model.calculate(temperature, method))
    return positive_or_nan(values)


def best_column(
    model: Any,
    temperatures: Array,
    typical_temperature: float,
    *,
    estimators: tuple[str, ...] = (),
    trend: int = ANY_TREND,
    excluded: tuple[str, ...] = (),
) -> Column | None:
    """Return a property by the best of thermo's methods, continued by the others beyond its range.

    Fits to data come first, in thermo's order, and then estimates. Where one method's range ends, the next carries
    on, scaled to meet it.

    Parameters
    ----------
    model : Any
        thermo's object for one property of one chemical, such as a ``ViscosityLiquid``.
    temperatures : Array
        The rising temperatures at which to sample it [K].
    typical_temperature : float
        The temperature at which the methods are compared, and which the leading one should cover [K].
    estimators : tuple of str
        The estimates to prefer, the best first.
    trend : int
        ``RISING`` or ``FALLING``, if the property is known to do so. A method is cut off where it turns.
    excluded : tuple of str
        Methods to leave out.

    Returns
    -------
    Column or None
        The property in thermo's unit, which is SI but by the mole. None if no method has enough values.
    """
    import thermo

    fits, estimates = _candidate_methods(model, estimators, excluded)
    curves = {name: evaluate_method(model, name, temperatures) for name in fits + estimates}
    typical = int(np.abs(temperatures - typical_temperature).argmin())
    fits = _trusted_fits(fits, {name: curve[typical] for name, curve in curves.items()})

    usable = [name for name in fits + estimates if np.isfinite(curves[name]).sum() >= MIN_SAMPLES]
    if not usable:
        return None
    leader = min(usable, key=lambda name: (name not in fits, np.isnan(curves[name][typical])))
    known = np.flatnonzero(np.isfinite(curves[leader]))
    nearest_to_typical = int(known[np.abs(known - typical).argmin()])
    values = _monotone_run(curves[leader], nearest_to_typical, trend)

    in_range = np.isfinite(values)
    cited = [leader]
    for name in usable:
        for upwards in (False, True):
            edge, scale, added = _continuation(values, curves[name], trend, upwards)
            if not (_MIN_JOIN_SCALE < scale < _MAX_JOIN_SCALE and added.any()):
                continue
            values = np.where(added, scale * curves[name], values)
            # A fit that meets the curve closely extends its range. Anything else is an extrapolation.
            if name in fits and in_range[edge] and abs(scale - 1) < _MAX_DISAGREEMENT:
                in_range = in_range | added
                cited.append(name)

    source = f"thermo {thermo.__version__} ({', then '.join(dict.fromkeys(cited))})"
    return Column(values, source, is_estimated=leader not in fits, in_range=in_range, method=leader)


def make_thermo_model(model_class: Any, constants: dict[str, Any]) -> Any:
    """Return an instance of one of thermo's property classes, given those of the constants that it accepts."""
    accepted = model_class.__init__.__code__.co_varnames
    return model_class(**{name: value for name, value in constants.items() if name in accepted})


def _candidate_methods(
    model: Any, estimators: tuple[str, ...], excluded: tuple[str, ...]
) -> tuple[list[str], list[str]]:
    """Return the names of the fits to data and of the estimates, each in order of preference."""
    ranked = [method for method in model.ranked_methods if method in model.all_methods]
    # thermo leaves its own recent fits out of the ranking, and prefers them.
    unranked = sorted(set(model.all_methods) - set(ranked))
    in_order = dict.fromkeys([*ranked[:1], *unranked, *ranked])
    allowed = [name for name in in_order if name not in _NEVER_USED + excluded]
    fits = [name for name in allowed if _FIT_TO_DATA.search(name)]
    estimates = [name for name in dict.fromkeys([*estimators, *allowed]) if name in allowed and name not in fits]
    return fits, estimates


def _trusted_fits(fits: list[str], typical_values: dict[str, float]) -> list[str]:
    """Return the fits without the outliers, judged by every method's value at the typical temperature."""
    fit_values = {name: typical_values[name] for name in fits if typical_values[name] > 0}

    # Three fits can outvote one, unless one of them is to a reference equation of state.
    has_reference_fit = any(name.startswith(("REFPROP", "HEOS")) for name in fit_values)
    if len(fit_values) >= 3 and not has_reference_fit:
        median = np.sort(list(fit_values.values()))[len(fit_values) // 2]
        fits = [name for name in fits if abs(fit_values.get(name, median) / median - 1) <= _MAX_DISAGREEMENT]

    misprinted = set()
    for name, value in fit_values.items():
        others = np.array([other_value for other, other_value in typical_values.items() if other != name])
        log_ratios = np.abs(np.log(others[others > 0] / value))
        if len(log_ratios) >= 2 and log_ratios.min() > np.log(_MISPRINT_FACTOR):
            misprinted.add(name)
    return [name for name in fits if name not in misprinted]


def _continuation(values: Array, other: Array, trend: int, upwards: bool) -> tuple[int, float, Array]:
    """Return how another method's curve would continue the values beyond their upper or lower end.

    The results are the index of that end, the factor [-] that makes the two meet there, and a mask of the samples
    that the other method would add.
    """
    known = np.flatnonzero(np.isfinite(values))
    edge = int(known[-1] if upwards else known[0])
    index = np.arange(len(values))
    is_beyond = index > edge if upwards else index < edge
    added = is_beyond & np.isnan(values) & np.isfinite(_monotone_run(other, edge, trend))
    return edge, values[edge] / other[edge], added


def _monotone_run(values: Array, start: int, trend: int) -> Array:
    """Return the unbroken run of values round the index ``start`` that keeps to the trend, with NaN elsewhere."""
    breaks = np.flatnonzero(~(trend * np.diff(values) >= 0))  # a NaN breaks the run too
    first = breaks[breaks < start].max(initial=-1) + 1
    last = breaks[breaks >= start].min(initial=len(values))
    index = np.arange(len(values))
    return np.where((index >= first) & (index <= last), values, np.nan)
