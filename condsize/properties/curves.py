"""This module holds a mixture's condensing curves, at one pressure or many, in the form that ``Mixture`` reads.

The curves come from flashing a composition (see ``build``) or from the user's heat-release table (see ``tabulated``).
The functions here are the steps that those two have in common: spacing the nodes along a curve, and continuing it below
its end. The docstring of ``Curves`` gives the layout of the table.
"""

from __future__ import annotations

from functools import cache, cached_property
from typing import Any, ClassVar

import numpy as np

from condsize.arrays import Array
from condsize.properties.cache import load
from condsize.properties.phases import TROUTON_RATIO
from condsize.properties.table import Grid, Stored, Table

LIQUID_PROPERTIES = ("liquid_density", "liquid_viscosity", "liquid_conductivity", "liquid_heat_capacity")
VAPOUR_PROPERTIES = ("vapour_density", "vapour_viscosity", "vapour_conductivity", "vapour_heat_capacity")
# The columns that hold local properties, and those that hold the state of the stream. Curves describes each one.
PROPERTY_COLUMNS = (
    *VAPOUR_PROPERTIES,
    *LIQUID_PROPERTIES,
    "surface_tension",
    "latent_heat",
    "gas_coefficient",
    "lewis_number",
    "film_factor",
)
STATE_COLUMNS = ("drop", "released", "quality", "moles", "gas", "water")


def cosine_nodes(count: int) -> Array:
    """Return this many values of the progress [-] from 0 to 1, closer together towards both ends."""
    return (1 - np.cos(np.linspace(0, np.pi, count))) / 2


PROGRESS_NODES = cosine_nodes(97)  # the usual values of the progress at which a curve is tabulated [-]

# The wall can be colder than a curve's end, so every curve is continued. These are the falls below its end [K].
CONTINUATION_FALLS = 150 * np.linspace(0, 1, 21)[1:] ** 2
_KELVIN_PER_PROGRESS = 100  # on the continuation
CONTINUATION_NODES = 1 + CONTINUATION_FALLS / _KELVIN_PER_PROGRESS  # the progress at each of those falls [-]

MIN_GLIDE = 1e-6  # added to a glide, so that a curve at one temperature can be divided by it [K]
# Falls below the dew point as multiples of the glide [-]. They are close together near 0, and on both sides of 1.
_GLIDE_MULTIPLES = np.r_[0, 1 / (1 + np.exp(np.linspace(16, -16, 500))), 1, 1 + np.geomspace(1e-6, 1e8, 300)]

_MOLES_OFFSET = 1e-4  # the fraction of the first moles that is added to all, so that zero has a logarithm [-]
_TIE_BREAKER = 1e-6  # spread over a curve's progress, so that no two of its rows have the same [-]
_MIN_GAS_FRACTION = 1e-6  # of the vapour phase at a curve's end [-]
_MAX_CONDENSABLE_FRACTION = 0.98  # of the vapour phase's mass at a curve's end, that its continuation may condense [-]
_MIN_TEMPERATURE = 1  # keeps the continuation of a very cold curve above absolute zero [K]
_SMALL = 1e-12  # keeps a divisor above zero


def progress_of_rows(below_dew_point: Array, quality: Array, moles: Array) -> Array:
    """Return the progress [-] at each row of one condensing curve, rising from 0 to 1.

    The progress is the sum of three measures of the way along the curve, scaled to end at 1: the mass condensed, the
    fall in temperature, and the fall in the logarithm of the vapour's moles. So a sharp change in any of them is spread
    over several nodes, and a curve's corners lie at much the same progress at every pressure.

    Parameters
    ----------
    below_dew_point : Array
        The dew point less the temperature of each row [K].
    quality : Array
        The vapour's mass fraction at each row [-].
    moles : Array
        The moles in the vapour phase at each row [mol/kg]. Only their ratios matter.

    Returns
    -------
    Array
        The progress of each row [-], which rises strictly.
    """
    by_mass = (quality[0] - quality) / (quality[0] - quality[-1])
    # The 1 in each of the next two divisors makes a measure count for little if it hardly changes along the curve.
    fall = below_dew_point - below_dew_point[0]
    by_temperature = fall / (fall[-1] + 1)
    log_mole_ratio = np.log((moles[0] * (1 + _MOLES_OFFSET)) / (moles + _MOLES_OFFSET * moles[0]))
    by_moles = log_mole_ratio / (2 * log_mole_ratio[-1] + 1)  # at half the weight of the others

    progress = by_mass + by_temperature + by_moles
    progress = progress + _TIE_BREAKER * np.linspace(0, 1, len(progress))
    return np.asarray(progress / progress[-1])


def gas_fraction_of_last_vapour(temperatures: Array, vapour_amounts: Array) -> float:
    r"""Return the fraction [-] of the vapour phase at a curve's end that is gas, and will never condense.

    The last two rows are taken to be one vapour in an insoluble gas. Dalton's law then gives the gas's fraction as

    .. math::
        s = \frac{r (g - 1)}{r g - 1}, \qquad g = \exp\left[B \left(1 - \frac{T_n}{T_{n-1}}\right)\right]

    where :math:`r` and :math:`g` are the amount of the vapour phase and the vapour pressure at the last row but one,
    each over its value at the last row :math:`n`; and :math:`B` is ``TROUTON_RATIO``.

    Parameters
    ----------
    temperatures : Array
        The temperature of each row [K].
    vapour_amounts : Array
        The amount of the vapour phase at each row, in any unit. It should be in moles; a mass gives an approximation.

    Returns
    -------
    float
        The fraction, on the basis of ``vapour_amounts`` [-]. It is 1 if no vapour is left, so that no more condenses.
    """
    if vapour_amounts[-1] <= 0:
        return 1.0
    amount_ratio = vapour_amounts[-2] / vapour_amounts[-1]
    pressure_ratio = np.exp(TROUTON_RATIO * (1 - temperatures[-1] / temperatures[-2]))
    gas_fraction = amount_ratio * (pressure_ratio - 1) / max(amount_ratio * pressure_ratio - 1, _SMALL)
    return float(np.clip(gas_fraction, _MIN_GAS_FRACTION, 1))


def continue_below_end(
    curve: dict[str, Array], dew_point: float, total_heat: float, gas_fraction: float, properties: dict[str, Any]
) -> dict[str, Array]:
    """Return a curve with more nodes after its end, one for each of the ``CONTINUATION_FALLS``.

    What is left at the end is treated as one vapour in an insoluble gas. The vapour's mole fraction falls as a vapour
    pressure does, by Trouton's rule. Only the temperature, the heat, the quality and the moles change; every other
    column keeps its last value.

    Parameters
    ----------
    curve : dict of str to Array
        The columns of one curve, from its dew point to its end, as ``Curves`` names them.
    dew_point : float
        The curve's dew point [K].
    total_heat : float
        The heat that a kilogram of the stream releases from the dew point to the end [J/kg].
    gas_fraction : float
        The mole fraction of the vapour phase at the end that never condenses [-].
    properties : dict
        The ``"latent_heat"`` [J/kg], ``"vapour_heat_capacity"`` and ``"liquid_heat_capacity"`` [J/kgK], as constants or
        as columns whose last value is used. One that is absent counts as zero.

    Returns
    -------
    dict of str to Array
        The same columns, each made longer.
    """
    end = {key: column[-1] for key, column in curve.items()}
    end_temperature = dew_point - end["drop"]
    temperature = np.maximum(end_temperature - CONTINUATION_FALLS, _MIN_TEMPERATURE)
    vapour_mole_fraction = (1 - gas_fraction) * np.exp(TROUTON_RATIO * (1 - end_temperature / temperature))
    fraction_condensed = 1 - gas_fraction / (1 - vapour_mole_fraction)  # of the moles that were left at the end

    # What condenses has the mean molar mass of the condensate so far, unless that would leave no mass for the gas.
    condensate_molar_mass = (1 - end["quality"]) / (curve["moles"][0] - end["moles"])
    mass_of_all_moles = min(
        end["moles"] * condensate_molar_mass,
        _MAX_CONDENSABLE_FRACTION * end["quality"] / max(1 - gas_fraction, _SMALL),
    )
    quality = end["quality"] - fraction_condensed * mass_of_all_moles

    latent_heat, vapour_heat_capacity, liquid_heat_capacity = (
        np.ravel(properties.get(key, 0.0))[-1]
        for key in ("latent_heat", "vapour_heat_capacity", "liquid_heat_capacity")
    )
    stream_heat_capacity = quality * vapour_heat_capacity + (1 - quality) * liquid_heat_capacity
    sensible_heat = np.cumsum(stream_heat_capacity * np.diff(CONTINUATION_FALLS, prepend=0))

    continuation = {key: np.full(len(CONTINUATION_FALLS), value) for key, value in end.items()} | {
        "drop": end["drop"] + CONTINUATION_FALLS,
        "released": 1 + (latent_heat * fraction_condensed * mass_of_all_moles + sensible_heat) / total_heat,
        "quality": quality,
        "moles": end["moles"] * (1 - fraction_condensed),
    }
    return {key: np.r_[column, continuation[key]] for key, column in curve.items()}


def sorted_unique(values: Array) -> Array:
    """Return the distinct values in rising order. ``np.unique`` does the same, but imports the slow ``numpy.ma``."""
    return np.array(sorted(set(values.tolist())))


class Curves:
    """A mixture's condensing curves, one for each dew point, with the properties of both phases along them.

    Parameters
    ----------
    stored : Stored
        The table, laid out as the notes say.
    liquid_trend : Table, optional
        The attribute of that name, for a user's table. A composition's is its own ``condensate``.

    Attributes
    ----------
    facts : dict
        The table's facts.
    dew_points : Array
        The dew point of each curve, rising [K].
    minus_inverse_dew_points, log_pressures : Array
        The values of -1/T [1/K] and ln(p/Pa) at each dew point. One is nearly linear in the other.
    total_heats : Array
        The heat that a kilogram of the stream releases along each curve, from its dew point to its end [J/kg].
    glides : Array
        The fall in temperature along each curve, from its dew point to its end [K].
    second_model_differences : Array or None
        The mean difference between each curve and that of a second model of equilibrium [K].
    water_dew_point_depressions : Array or None
        Each dew point less the temperature at which free water appears [K].
    is_single_curve : bool
        Whether there is only one curve, which then stands for every dew point.
    end_node : int
        The index of the node at which the progress is 1.
    grid : Grid
        The state and the local properties, by dew point and progress. Beside the stored columns it has ``d_drop``,
        ``d_released``, ``d_quality`` and ``d_moles``, the sizes of those columns' slopes for each unit of progress.
        With a Lewis number it also has ``condensing_heat_capacity`` [J/kgK].
    superheated_vapour : Grid
        The vapour's ``mean_heat_capacity`` [J/kgK], by dew point and superheat [K].
    condensate : Table or None
        The properties of the whole condensate, by its own temperature.
    liquid_trend : Table or None
        The properties of a liquid of fixed composition, by its temperature. Only their ratios are used, to carry the
        local liquid's properties from the film's surface to its mean temperature.

    Notes
    -----
    The stored arrays with the shape (curve, node) are listed first. Amounts are for each kilogram of the whole stream.
    The first five are always there.

    ``drop``
        The dew point less the temperature [K].
    ``released``
        The heat released since the dew point, over that of the whole curve [-].
    ``quality``, ``gas``
        The mass of the vapour phase, and of the non-condensable gas in it [kg/kg].
    ``moles``
        The moles in the vapour phase [mol/kg]. For a user's table that shows no molar mass and condenses wholly, this
        is the quality. Only its ratios are used.
    ``water``
        The mass of free water [kg/kg].
    ``vapour_density``, ``liquid_density``, ``surface_tension`` and the like
        The properties of the two local phases, in SI units.
    ``latent_heat``
        The latent heat of the local liquid alone, without the heat that cools the stream [J/kg].
    ``gas_coefficient``
        The user's coefficient of the vapour phase, as in ``Phases`` [W/m²K].
    ``lewis_number``, ``film_factor``
        The vapour phase's Lewis number, and the factor on the film's coefficient for two liquids [-].

    The other arrays are:

    ``nodes``
        The progress at each node [-]. It rises from 0 to 1, and on through the continuation.
    ``dews``, ``pressures``, ``heats``, and optionally ``second_opinion`` and ``water_drops``
        For each curve: its dew point [K], its pressure [Pa], its total heat [J/kg], its difference from the second
        model's [K], and the depression of the water's dew point [K].
    ``superheat``, ``rises``
        The vapour's mean heat capacity [J/kgK] with the shape (curve, superheat), and those superheats [K].
    ``bulk:KEY``
        A property of the whole condensate, at temperatures that are evenly spaced over the fact ``liquid_range`` [K].

    Every table also has the first three of these facts:

    ``sources``
        Where each property comes from, in words.
    ``warnings``
        For each warning: its code, the key of the property that silences it if given, its statement and its advice.
    ``gas``
        The mass fraction of non-condensable gas in the stream [-].
    ``gas_names``, ``gas_molar_mass``, ``inert``
        The gases' names, their mean molar mass [kg/mol], and whether any is taken not to dissolve.
    ``molar_mass``, ``critical_pressure``, ``diffusion_volume``, ``freezing_point``
        The mixture's constants, as ``Fluid`` returns them.

    Only a composition's table, ``mixture:JSON``, has these:

    ``flashed``, ``model``, ``other_model``
        The model of equilibrium in words, its name in the result, and the name of the second model or None.
    ``moles``, ``sole``
        The mole fraction of each component, by its label; and the name of the only one that condenses, or None.
    ``below``, ``above``
        A word for why there is no curve at a lower or at a higher pressure.
    ``near_critical``, ``freezes``
        The dew point above which the mixture is near its critical point, and its main component's triple point [K].

    Only a user's table has these:

    ``balanced``
        The properties whose heat the table itself gives, so that the spec's constants stay out of the heat balance.
    ``given_range``
        The lowest and the highest of the user's dew points [K], if there are several curves.
    ``gas_guessed``
        Whether the table ends with a gas that it does not identify.
    """

    shared: ClassVar[bool] = True  # one object serves all the points of a batch; see arrays.map_arrays

    def __init__(self, stored: Stored, liquid_trend: Table | None = None) -> None:
        arrays = stored.arrays
        self.facts: dict[str, Any] = stored.facts
        self.dew_points = arrays["dews"]
        self.minus_inverse_dew_points = -1 / self.dew_points
        self.log_pressures = np.log(arrays["pressures"])
        self.total_heats = arrays["heats"]
        self.second_model_differences = arrays.get("second_opinion")
        self.water_dew_point_depressions = arrays.get("water_drops")
        self.is_single_curve = len(self.dew_points) == 1

        nodes = arrays["nodes"]
        self.end_node = int(np.searchsorted(nodes, 1))
        self.glides = arrays["drop"][:, self.end_node]
        columns = {key: arrays[key] for key in (*STATE_COLUMNS, *PROPERTY_COLUMNS) if key in arrays}
        for key in ("drop", "released"):
            columns[f"d_{key}"] = _rate_of_rise(arrays[key], nodes, self.end_node)
        for key in ("quality", "moles"):
            columns[f"d_{key}"] = _rate_of_rise(-arrays[key], nodes, self.end_node)
        if "lewis_number" in columns:
            columns["condensing_heat_capacity"] = _condensing_heat_capacity(columns, self.end_node)
        self.grid = Grid(self.dew_points, nodes, columns)
        self.superheated_vapour = Grid(self.dew_points, arrays["rises"], {"mean_heat_capacity": arrays["superheat"]})

        condensate = {key.removeprefix("bulk:"): array for key, array in arrays.items() if key.startswith("bulk:")}
        low, high = self.facts["liquid_range"]
        self.condensate = Table(low, high, condensate) if condensate else None
        self.liquid_trend = self.condensate if self.facts.get("flashed") else liquid_trend

    @cached_property
    def moles_by_temperature(self) -> Grid | None:
        """Return the vapour phase's ``moles`` [mol/kg], by dew point and by the fall below it over the glide [-].

        It is None for a user's table that gives the gas's coefficient in place of its properties.
        """
        columns = self.grid.columns
        if "gas_coefficient" in columns and "lewis_number" not in columns:
            return None
        multiples_at_nodes = (columns["drop"] + MIN_GLIDE * self.grid.nodes) / (self.glides[:, None] + MIN_GLIDE)
        own_multiples = multiples_at_nodes[0] if self.is_single_curve else ()  # these keep a single curve's corners
        multiples = sorted_unique(np.r_[_GLIDE_MULTIPLES, own_multiples])
        moles = [
            np.interp(multiples, curve_multiples, curve_moles)
            for curve_multiples, curve_moles in zip(multiples_at_nodes, columns["moles"], strict=True)
        ]
        return Grid(self.dew_points, multiples, {"moles": np.array(moles)})


def _rate_of_rise(values: Array, nodes: Array, end_node: int) -> Array:
    """Return the slope of a rising column for each unit of progress, in the column's unit and never negative.

    The curve's end is a corner, so the curve and its continuation are differentiated separately.
    """
    along_curve = np.gradient(values[:, : end_node + 1], nodes[: end_node + 1], axis=1)
    along_continuation = np.gradient(values[:, end_node:], nodes[end_node:], axis=1)
    return np.asarray(np.maximum(np.hstack([along_curve, along_continuation[:, 1:]]), 0))


def _condensing_heat_capacity(columns: dict[str, Array], end_node: int) -> Array:
    """Return the heat capacity [J/kgK] of the vapour that condenses, with the shape (curve, node).

    It is the heat capacity that the vapour phase loses for each kilogram condensed, over the first half of all that
    condenses. It is the same at every node of a curve, and at most twice the heat capacity at the dew point.
    """
    quality = columns["quality"]
    halfway_quality = (1 + quality[:, end_node, None]) / 2
    halfway_node = (quality > halfway_quality).sum(axis=1, keepdims=True)
    phase_capacity = quality * columns.get("vapour_heat_capacity", np.nan)  # for each kilogram of the stream
    at_dew_point = phase_capacity[:, :1]
    capacity_lost = at_dew_point - np.take_along_axis(phase_capacity, halfway_node, 1)
    mass_condensed = 1 - np.take_along_axis(quality, halfway_node, 1)
    heat_capacity = np.clip(capacity_lost / mass_condensed, 0, 2 * at_dew_point)
    return np.asarray(heat_capacity + np.zeros_like(quality))


@cache
def load_flashed_curves(request: str) -> Curves:
    """Return the condensing curves of a composition, and flash it first if they are not cached.

    Parameters
    ----------
    request : str
        ``"mixture:"`` followed by a JSON list of four items: whether the fractions are by mass, the pairs of a name and
        its fraction, whether gases may dissolve, and the model of equilibrium that the spec asks for.

    Returns
    -------
    Curves
        The same object at every call.

    Raises
    ------
    LookupError
        If the composition has no curves. The text says why, and reads on from a subject such as "The composition".
    """
    stored = load(request)
    if "failure" in stored.facts:
        raise LookupError(stored.facts["failure"])
    return Curves(stored)
