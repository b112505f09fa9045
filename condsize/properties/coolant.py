"""This module supplies the properties of the coolant: water, an aqueous solution, any other liquid, or air."""

from __future__ import annotations

from dataclasses import dataclass
from functools import lru_cache
from typing import ClassVar

import numpy as np

from condsize.arrays import Array, Real
from condsize.names import fold_name
from condsize.properties.cache import load
from condsize.properties.diffusion import GAS_CONSTANT
from condsize.properties.fluid import UNLIMITED_TEMPERATURE_RANGE, Fluid
from condsize.properties.gas import gas_named
from condsize.properties.table import Table

# What every coolant must have, by the keys of [coolant.properties]: in kg/m³, Pa s, W/mK and J/kgK.
COOLANT_PROPERTIES = ("density", "viscosity", "conductivity", "heat_capacity")

_AIR_TEMPERATURE_RANGE = (200.0, 800.0)  # [K]
_AIR_ROWS = 601  # one for each kelvin
_NEWTON_STEPS = 4  # enough to invert the enthalpy, which is nearly linear in the temperature


@dataclass(frozen=True)
class CoolantKind:
    """A coolant that the program knows by name: water, or one of the aqueous solutions.

    Attributes
    ----------
    name : str
        Its name in a spec and in a report.
    by_mass : str
        CoolProp's name for it. For a solution, this is the table whose concentration is by mass.
    by_volume : str or None
        CoolProp's name for the table whose concentration is by volume, if there is one.
    aliases : tuple of str
        The other names that a spec may give it.
    default_concentration : float or None
        The solute's mass fraction [-] where the spec gives none. None if there is no default.
    """

    name: str
    by_mass: str
    by_volume: str | None = None
    aliases: tuple[str, ...] = ()
    default_concentration: float | None = None

    @property
    def is_solution(self) -> bool:
        """Return whether it has a concentration, as all but plain water do."""
        return self.by_mass != "Water"


# Each of these, followed by "water", is another name for water.
_SORTS_OF_WATER = (
    "fresh, cooling, river, lake, canal, pond, well, ground, borehole, raw, city, town, towns, tap, mains, municipal, "
    "potable, drinking, tower, cooling tower, treated, untreated, treated tower, untreated tower, treated cooling, "
    "chilled, condenser, circulating, recirculating, service, process, plant, soft, softened, hard, distilled, "
    "demineralised, demineralized, demin, deionised, deionized, di, feed, boiler feed, cold, tempered, pure, plain"
)
_WATER_ALIASES = (
    "h2o",
    "R718",
    "cw",
    "chw",
    "bfw",
    "condensate",
    *(f"{sort} water" for sort in _SORTS_OF_WATER.split(", ")),
)
COOLANTS = (
    CoolantKind("water", by_mass="Water", aliases=_WATER_ALIASES),
    CoolantKind(
        "seawater", by_mass="MITSW", aliases=("mitsw", "salt water", "ocean water", "sea"), default_concentration=0.035
    ),
    CoolantKind(
        "ethylene glycol",
        by_mass="MEG",
        by_volume="AEG",
        aliases=("meg", "eg", "aeg", "monoethylene glycol", "ethanediol"),
    ),
    CoolantKind(
        "propylene glycol", by_mass="MPG", by_volume="APG", aliases=("mpg", "pg", "apg", "monopropylene glycol")
    ),
    CoolantKind("calcium chloride", by_mass="MCA", aliases=("mca", "cacl2", "calcium chloride brine")),
    CoolantKind("sodium chloride", by_mass="MNA", aliases=("mna", "nacl", "sodium chloride brine")),
)
_COOLANT_BY_FOLDED_NAME = {fold_name(name): kind for kind in COOLANTS for name in (kind.name, *kind.aliases)}


def resolve_coolant(name: str) -> CoolantKind | None:
    """Return the water or aqueous solution that has this name or alias, or None if there is none."""
    return _COOLANT_BY_FOLDED_NAME.get(fold_name(name))


def concentration_range(table_name: str) -> tuple[float, float]:
    """Return the lowest and highest concentration [-] in a solution's table, such as "MEG", on that table's basis."""
    concentrations = load(f"coolant:{table_name}").arrays["levels"]
    return float(concentrations[0]), float(concentrations[-1])


def _table_with_enthalpy(low: float, high: float, columns: dict[str, Array]) -> Table:
    """Return a table of these columns from ``low`` to ``high`` [K], with a column of enthalpy [J/kg] added.

    The enthalpy is zero at ``low``, and is the integral of the heat capacity by the trapezoidal rule.
    """
    heat_capacity = columns["heat_capacity"]
    enthalpy_steps = (heat_capacity[1:] + heat_capacity[:-1]) / 2 * (high - low) / (len(heat_capacity) - 1)
    enthalpy = np.concatenate([[0], np.cumsum(enthalpy_steps)])
    return Table(low, high, columns | {"enthalpy": enthalpy})


class CoolantData:
    """The properties of water at one pressure, or of an aqueous solution at one concentration, by temperature.

    Its subclasses give the same attributes for other coolants.

    Parameters
    ----------
    table_name : str
        CoolProp's name for the coolant, such as "Water" or "MEG".
    level : float
        The pressure of water [Pa], or the concentration of a solution on that table's basis [-].

    Attributes
    ----------
    table : Table
        The ``COOLANT_PROPERTIES``, and the enthalpy above that of the first row [J/kg].
    source : str
        Where the properties come from, for the report.

    Notes
    -----
    The stored table ``coolant:NAME`` has one fact, ``source``, and these arrays:

    ``levels``
        The rising pressures [Pa] or concentrations [-] at which it was calculated.
    ``ranges``
        The lowest and the highest temperature at each level [K], with the shape (level, 2). The lowest is the freezing
        point, or the start of CoolProp's data.
    ``density``, ``viscosity``, ``conductivity``, ``heat_capacity``
        The properties in SI units, with the shape (level, temperature). The temperatures are evenly spaced over each
        level's own range.
    ``boiling_temperature``, ``boiling_pressure``
        The saturation line of pure water, in K and Pa.
    """

    shared: ClassVar[bool] = True  # one object serves all the points of a batch; see arrays.map_arrays

    def __init__(self, table_name: str, level: float) -> None:
        stored = load(f"coolant:{table_name}")
        self.source = f"{stored.facts['source']} ({table_name})"
        self._arrays = stored.arrays

        levels = stored.arrays["levels"]
        row = int(np.clip(np.searchsorted(levels, level) - 1, 0, len(levels) - 2))
        fraction = (level - levels[row]) / (levels[row + 1] - levels[row])

        def at_level(name: str) -> Array:
            """Return a stored array at the wanted level, with its logarithm taken as linear in the level."""
            lower, upper = stored.arrays[name][row : row + 2]
            return np.asarray(lower * (upper / lower) ** fraction)

        low, high = at_level("ranges").tolist()
        self.table = _table_with_enthalpy(low, high, {name: at_level(name) for name in COOLANT_PROPERTIES})

    def boiling_point(self, pressure: Real) -> Array:
        """Return the boiling point [K] of pure water at a pressure [Pa]. A solution's is a little higher."""
        return np.asarray(np.interp(pressure, self._arrays["boiling_pressure"], self._arrays["boiling_temperature"]))


class LiquidData(CoolantData):
    """The properties of any chemical as a coolant, which are those of its saturated liquid.

    Parameters
    ----------
    name : str
        A name that ``naming.resolve_fluid`` returned.

    Attributes
    ----------
    molar_mass : float
        The chemical's molar mass [kg/mol].

    Raises
    ------
    LookupError
        If the chemical cannot be calculated, or lacks one of the properties. The text is a clause that says which.
    """

    def __init__(self, name: str) -> None:
        fluid = Fluid.named(name)
        if lacking := [key for key in COOLANT_PROPERTIES if not fluid.has(f"liquid_{key}")]:
            raise LookupError(f"no library has its {lacking[0].replace('_', ' ')}")
        assert fluid.data
        self._fluid = fluid
        self.molar_mass = float(fluid.molar_mass.flat[0])
        self.source = f"{fluid.source('liquid_viscosity')} (saturated liquid)"
        columns = fluid.get(fluid.data.table.grid, *(f"liquid_{key}" for key in COOLANT_PROPERTIES))
        self.table = _table_with_enthalpy(*fluid.dew_point_range, dict(zip(COOLANT_PROPERTIES, columns, strict=True)))

    def boiling_point(self, pressure: Real) -> Array:
        """Return the liquid's boiling point [K] at a pressure [Pa]. For a blend this is its bubble point."""
        dew_point = self._fluid.dew_point_at(np.asarray(pressure))
        return np.asarray(dew_point - self._fluid.glide(dew_point)).reshape(np.shape(pressure))


class AirData(CoolantData):
    """The properties of dry air, as an ideal gas at one pressure [Pa]."""

    def __init__(self, pressure: float) -> None:
        air = gas_named("Air")
        temperatures = np.linspace(*_AIR_TEMPERATURE_RANGE, _AIR_ROWS)
        keys = ("viscosity", "conductivity", "heat_capacity")
        columns = dict(zip(keys, air.get(temperatures, *keys), strict=True))
        columns["density"] = pressure * air.molar_mass / (GAS_CONSTANT * temperatures)
        self.table = _table_with_enthalpy(temperatures[0], temperatures[-1], columns)
        self.source = f"{air.source} (dry air)"

    def boiling_point(self, pressure: Real) -> Array:
        """Return infinity [K] at any pressure, since a gas cannot boil."""
        return np.asarray(np.inf)


# These make the three classes, and keep the latest objects for the next case that asks for the same coolant.
coolant_data = lru_cache(maxsize=256)(CoolantData)
liquid_data = lru_cache(maxsize=64)(LiquidData)
air_data = lru_cache(maxsize=64)(AirData)


@dataclass(frozen=True)
class Coolant:
    """The stream that takes the heat. Its properties come from a table, from the spec's constants, or from both.

    Attributes
    ----------
    name : str
        The name by which the program knows it, such as "water", "seawater" or "air". It is empty for a liquid that the
        spec defines by its properties alone.
    label : str
        Its name in reports and messages, with any concentration.
    data : CoolantData or None
        Its tabulated properties. If this is None, ``overrides`` has all the ``COOLANT_PROPERTIES``.
    overrides : dict of str to Array
        The constants of ``[coolant.properties]`` in SI units, which take the place of the table's values.
    pressure : float
        Its absolute pressure [Pa], which sets its boiling point.
    """

    name: str
    label: str
    data: CoolantData | None
    overrides: dict[str, Array]
    pressure: float

    @property
    def is_liquid(self) -> bool:
        """Return whether the coolant is a liquid, as all but air are."""
        return self.name != "air"

    @property
    def is_aqueous(self) -> bool:
        """Return whether the coolant is water or a solution in it. A liquid that the spec defines is taken to be."""
        return self.is_liquid and not isinstance(self.data, LiquidData)

    @property
    def temperature_range(self) -> tuple[float, float]:
        """Return the lowest and the highest temperature [K] at which the coolant can be used.

        These are its freezing and boiling points, or the ends of its data where those come first.
        """
        if not self.data:
            return UNLIMITED_TEMPERATURE_RANGE
        return self.data.table.low, min(self.data.table.high, self.boiling_point)

    @property
    def boiling_point(self) -> float:
        """Return the boiling point at the coolant's pressure [K]. It is infinite for air, or if it is not known."""
        return float(self.data.boiling_point(self.pressure)) if self.data else np.inf

    def get(self, temperature: Real, *keys: str) -> list[Array]:
        """Return properties of the coolant at a temperature.

        Parameters
        ----------
        temperature : Array or float
            The coolant's temperature [K]. Beyond the table, the properties are those of its nearer end.
        *keys : str
            Any of ``"density"`` [kg/m³], ``"viscosity"`` [Pa s], ``"conductivity"`` [W/mK] and ``"heat_capacity"``
            [J/kgK].

        Returns
        -------
        list of Array
            One array for each key. A constant of the spec keeps its own shape, which broadcasts with the others.
        """
        if not self.data:
            return [self.overrides[key] for key in keys]
        table = self.data.table
        location = table.locate(temperature)
        return [self.overrides[key] if key in self.overrides else table.at(key, location) for key in keys]

    def enthalpy(self, temperature: Real) -> Array:
        """Return the specific enthalpy [J/kg] at a temperature [K], from an arbitrary datum.

        Beyond either end of the table it is continued with the heat capacity at that end.
        """
        if not self.data or "heat_capacity" in self.overrides:
            return np.asarray(self.overrides["heat_capacity"] * temperature)
        table = self.data.table
        enthalpy, heat_capacity = self.get(temperature, "enthalpy", "heat_capacity")
        kelvin_beyond_table = temperature - np.clip(temperature, table.low, table.high)
        return np.asarray(enthalpy + heat_capacity * kelvin_beyond_table)

    def temperature_after_heating(self, temperature: Array, enthalpy_gain: Array) -> Array:
        """Return the temperature [K] that the coolant reaches when it takes up heat, by Newton's method.

        Parameters
        ----------
        temperature : Array
            Its temperature before [K].
        enthalpy_gain : Array
            The heat that each kilogram takes up [J/kg]. A negative value cools it.

        Returns
        -------
        Array
            Its temperature after [K].
        """
        final_enthalpy = self.enthalpy(temperature) + enthalpy_gain
        estimate = temperature
        for _ in range(_NEWTON_STEPS):
            (heat_capacity,) = self.get(estimate, "heat_capacity")
            estimate = estimate + (final_enthalpy - self.enthalpy(estimate)) / heat_capacity
        return estimate

    def source(self, key: str) -> str:
        """Return, in words for the report, where the property with this key comes from."""
        return self.data.source if self.data and key not in self.overrides else "the spec"
