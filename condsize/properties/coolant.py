"""The coolant."""

from __future__ import annotations

from dataclasses import dataclass
from functools import lru_cache
from typing import ClassVar

import numpy as np

from condsize.arrays import Array, Real
from condsize.names import fold_name
from condsize.properties.cache import load
from condsize.properties.diffusion import GAS_CONSTANT
from condsize.properties.fluid import Fluid
from condsize.properties.gas import gas_named
from condsize.properties.table import Table

COOLANT_PROPERTIES = ("density", "viscosity", "conductivity", "heat_capacity")


@dataclass(frozen=True)
class CoolantKind:
    name: str
    by_mass: str  # CoolProp's names
    by_volume: str | None = None
    aliases: tuple[str, ...] = ()
    default_concentration: float | None = None

    @property
    def is_solution(self) -> bool:
        return self.by_mass != "Water"


_SOURCES = (
    "fresh, cooling, river, lake, canal, pond, well, ground, borehole, raw, city, town, towns, tap, mains, municipal, "
    "potable, drinking, tower, cooling tower, treated, untreated, treated tower, untreated tower, treated cooling, "
    "chilled, condenser, circulating, recirculating, service, process, plant, soft, softened, hard, distilled, "
    "demineralised, demineralized, demin, deionised, deionized, di, feed, boiler feed, cold, tempered, pure, plain"
)
_WATERS = ("h2o", "R718", "cw", "chw", "bfw", "condensate", *(f"{source} water" for source in _SOURCES.split(", ")))
COOLANTS = (
    CoolantKind("water", "Water", None, _WATERS),
    CoolantKind("seawater", "MITSW", None, ("mitsw", "salt water", "ocean water", "sea"), 0.035),
    CoolantKind("ethylene glycol", "MEG", "AEG", ("meg", "eg", "aeg", "monoethylene glycol", "ethanediol")),
    CoolantKind("propylene glycol", "MPG", "APG", ("mpg", "pg", "apg", "monopropylene glycol")),
    CoolantKind("calcium chloride", "MCA", None, ("mca", "cacl2", "calcium chloride brine")),
    CoolantKind("sodium chloride", "MNA", None, ("mna", "nacl", "sodium chloride brine")),
)
_BY_NAME = {fold_name(name): kind for kind in COOLANTS for name in (kind.name, *kind.aliases)}


def resolve_coolant(name: str) -> CoolantKind | None:
    return _BY_NAME.get(fold_name(name))


def concentration_range(table: str) -> tuple[float, float]:
    levels = load(f"coolant:{table}").arrays["levels"]
    return float(levels[0]), float(levels[-1])


def _with_enthalpy(low: float, high: float, columns: dict[str, Array]) -> Table:
    heat_capacity = columns["heat_capacity"]
    steps = (heat_capacity[1:] + heat_capacity[:-1]) / 2 * (high - low) / (len(heat_capacity) - 1)
    return Table(low, high, columns | {"enthalpy": np.concatenate([[0], np.cumsum(steps)])})


class CoolantData:
    """One coolant's table at one pressure (water) or concentration (a solution)."""

    shared: ClassVar[bool] = True

    def __init__(self, table: str, level: float) -> None:
        stored = load(f"coolant:{table}")
        self.source, self._arrays = f"{stored.facts['source']} ({table})", stored.arrays
        levels = stored.arrays["levels"]
        row = int(np.clip(np.searchsorted(levels, level) - 1, 0, len(levels) - 2))
        weight = (level - levels[row]) / (levels[row + 1] - levels[row])

        def between(name: str) -> Array:
            near, far = stored.arrays[name][row : row + 2]
            return np.asarray(near * (far / near) ** weight)

        low, high = between("ranges").tolist()
        self.table = _with_enthalpy(low, high, {name: between(name) for name in COOLANT_PROPERTIES})

    def boiling_point(self, pressure: Real) -> Array:
        """Pure water's, which is a little below a solution's."""
        return np.asarray(np.interp(pressure, self._arrays["boiling_pressure"], self._arrays["boiling_temperature"]))


class LiquidData(CoolantData):
    """Any chemical, as its saturated liquid. Raises LookupError with a property that no library has."""

    def __init__(self, name: str) -> None:
        self._fluid = fluid = Fluid.named(name)
        if lacking := [key for key in COOLANT_PROPERTIES if not fluid.has(f"liquid_{key}")]:
            raise LookupError(f"no library has its {lacking[0].replace('_', ' ')}")
        assert fluid.data
        self.molar_mass = float(fluid.molar_mass.flat[0])
        grid, self.source = fluid.data.table.grid, f"{fluid.source('liquid_viscosity')} (saturated liquid)"
        values = fluid.get(grid, *(f"liquid_{key}" for key in COOLANT_PROPERTIES))
        self.table = _with_enthalpy(*fluid.dew_point_range, dict(zip(COOLANT_PROPERTIES, values, strict=True)))

    def boiling_point(self, pressure: Real) -> Array:
        dew = self._fluid.dew_point_at(np.asarray(pressure))
        return np.asarray(dew - self._fluid.glide(dew)).reshape(np.shape(pressure))


class AirData(CoolantData):
    """Dry air, as an ideal gas."""

    def __init__(self, pressure: float) -> None:
        air, grid = gas_named("Air"), np.linspace(200.0, 800.0, 601)
        columns = dict(zip(COOLANT_PROPERTIES[1:], air.get(grid, *COOLANT_PROPERTIES[1:]), strict=True))
        columns["density"] = pressure * air.molar_mass / (GAS_CONSTANT * grid)
        self.table, self.source = _with_enthalpy(grid[0], grid[-1], columns), f"{air.source} (dry air)"

    def boiling_point(self, pressure: Real) -> Array:
        return np.asarray(np.inf)


coolant_data = lru_cache(maxsize=256)(CoolantData)
liquid_data, air_data = lru_cache(maxsize=64)(LiquidData), lru_cache(maxsize=64)(AirData)


@dataclass(frozen=True)
class Coolant:
    """A table, the user's constant overrides, or both."""

    name: str
    label: str
    data: CoolantData | None
    overrides: dict[str, Array]
    pressure: float

    @property
    def is_liquid(self) -> bool:
        return self.name != "air"

    @property
    def is_aqueous(self) -> bool:
        """Which a liquid of the user's own is taken to be."""
        return self.is_liquid and not isinstance(self.data, LiquidData)

    @property
    def temperature_range(self) -> tuple[float, float]:
        """From freezing to boiling, or to the end of the data if that comes first."""
        if not self.data:
            return 1.0, 2000.0
        return self.data.table.low, min(self.data.table.high, self.boiling_point)

    @property
    def boiling_point(self) -> float:
        return float(self.data.boiling_point(self.pressure)) if self.data else np.inf

    def get(self, temperature: Real, *keys: str) -> list[Array]:
        if not self.data:
            return [self.overrides[key] for key in keys]
        table = self.data.table
        place = table.locate(temperature)
        return [self.overrides[key] if key in self.overrides else table.at(key, place) for key in keys]

    def enthalpy(self, temperature: Real) -> Array:
        """J/kg from an arbitrary datum. Beyond the table it goes on at the last heat capacity."""
        if not self.data or "heat_capacity" in self.overrides:
            return np.asarray(self.overrides["heat_capacity"] * temperature)
        table = self.data.table
        enthalpy, heat_capacity = self.get(temperature, "enthalpy", "heat_capacity")
        return np.asarray(enthalpy + heat_capacity * (temperature - np.clip(temperature, table.low, table.high)))

    def temperature_after_heating(self, temperature: Array, gain: Array) -> Array:
        """The temperature after a gain in enthalpy, by Newton's method."""
        target, result = self.enthalpy(temperature) + gain, temperature
        for _ in range(4):
            result = result + (target - self.enthalpy(result)) / self.get(result, "heat_capacity")[0]
        return result

    def source(self, key: str) -> str:
        return self.data.source if self.data and key not in self.overrides else "the spec"
