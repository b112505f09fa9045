"""The condensing fluid."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cache
from typing import ClassVar

import numpy as np

from condsize.arrays import Array, Real
from condsize.notices import Notice
from condsize.properties.cache import load
from condsize.properties.film import FILM_PROPERTIES as FILM_PROPERTIES
from condsize.properties.film import Film
from condsize.properties.naming import fluid_names as fluid_names
from condsize.properties.naming import resolve_fluid as resolve_fluid
from condsize.properties.phases import Phases
from condsize.properties.reliability import reliability_notices
from condsize.properties.table import Table

TYPICAL_VAPOUR_VISCOSITY = 1.2e-5  # Pa s; the shell's pressure drop goes as its fifth root


class FluidData:
    """One fluid's stored tables."""

    shared: ClassVar[bool] = True

    def __init__(self, name: str) -> None:
        stored = load(f"fluid:{name}")
        self.name, self.facts = name, stored.facts
        if "failure" in self.facts:
            raise LookupError(self.facts["failure"])
        columns = {key: a for key, a in stored.arrays.items() if a.ndim == 1}
        self.table = Table(self.facts["low"], self.facts["high"], columns)
        self._superheat = stored.arrays["superheat"]
        usual = self.table.locate(0.85 * self.facts["critical_temperature"])
        self.narrow = not self.facts["blend"] or bool(self.table.at("glide", usual) < 0.5)

    def mean_vapour_heat_capacity(self, dew: Array, superheat: Array) -> Array:
        grid, table = self._superheat, self.table
        row = (dew - table.low) / (table.high - table.low)
        column = np.sqrt(np.fmax(superheat / self.facts["most_superheat"], 0))
        row, column = (
            np.minimum(np.fmax(x, 0), 1 - 1e-12) * (n - 1) for x, n in zip((row, column), grid.shape, strict=True)
        )
        i, j = row.astype(np.intp), column.astype(np.intp)
        near, far = (grid[k, j] + (column - j) * (grid[k, j + 1] - grid[k, j]) for k in (i, i + 1))
        return np.asarray(near + (row - i) * (far - near))


fluid_data = cache(FluidData)


@dataclass(frozen=True)
class Fluid:
    """Tables, the user's constant overrides, or both. Temperatures that name a state are dew points."""

    label: str
    data: FluidData | None
    overrides: dict[str, Array]

    @classmethod
    def named(cls, name: str, overrides: dict[str, Array] | None = None) -> Fluid:
        return cls("steam" if name == "Water" else name.removesuffix(".mix"), fluid_data(name), overrides or {})

    @property
    def name(self) -> str:
        return self.data.name if self.data else self.label

    @property
    def is_blend(self) -> bool:
        return bool(self.data and self.data.facts["blend"])

    @property
    def dew_point_range(self) -> tuple[float, float]:
        """The dew points that the tables cover."""
        return (self.data.table.low, self.data.table.high) if self.data else (1.0, 2000.0)

    def contains(self, name: str) -> bool:
        """Whether this pure fluid is in it."""
        return self.name == name

    def has(self, key: str) -> bool:
        return key in self.overrides or bool(self.data and key in self.data.facts["origins"])

    def get(self, temperature: Real, *keys: str) -> list[Array]:
        """Properties at saturation; NaN for one that nothing supplies."""
        table = self.data.table if self.data else None
        place = table.locate(temperature) if table else None
        values = []
        for key in keys:
            if key in self.overrides:
                values.append(self.overrides[key])
            elif table and place and key in table.columns:
                values.append(table.at(key, place))
            else:
                values.append(np.asarray(TYPICAL_VAPOUR_VISCOSITY if key == "vapour_viscosity" else np.nan))
        return values

    def glide(self, dew: Real) -> Array:
        return self.get(dew, "glide")[0] if self.is_blend else np.zeros(())

    def dew_point_from_glide(self, temperature: Array, share_of_glide: float) -> Array:
        """The dew point that lies `share_of_glide` of its own glide above `temperature`."""
        if not (self.data and self.is_blend and share_of_glide):
            return temperature
        table = self.data.table
        return temperature + share_of_glide * np.interp(
            temperature, table.grid - share_of_glide * table.columns["glide"], table.columns["glide"]
        )

    def dew_point_at(self, pressure: Array) -> Array:
        assert self.data
        return np.asarray(np.interp(pressure, self.data.table.columns["pressure"], self.data.table.grid))

    def pressure(self, dew: Real) -> Array:
        """The inverse of `dew_point_at`; NaN for a fluid with no vapour-pressure curve."""
        return self.get(dew, "pressure")[0]

    @property
    def has_vapour_pressure(self) -> bool:
        """Whether `pressure` and `dew_point_at` can be used."""
        return self.data is not None

    @property
    def is_mixture(self) -> bool:
        """Whether the temperature falls as it condenses."""
        return self.is_blend

    @property
    def has_negligible_glide(self) -> bool:
        """Whether the curve is straight and its glide is under half a kelvin in ordinary service."""
        return self.data is None or self.data.narrow

    def phases(self, dew: Array, place: Array) -> Phases:
        """At the pressure of this dew point. A `place` runs from 0 there to 1 at the curve's end."""
        temperature = self.temperature(dew, place)
        density, viscosity, conductivity = self.get(dew, "vapour_density", "vapour_viscosity", "vapour_conductivity")
        liquid_density, liquid_viscosity = self.get(temperature, "liquid_density", "liquid_viscosity")
        heat_capacity = self.vapour_heat_capacity(dew, np.zeros(1))
        return Phases(
            temperature, 1 - place, density, viscosity, conductivity, heat_capacity, liquid_density, liquid_viscosity
        )

    def temperature(self, dew: Array, place: Array) -> Array:
        return np.asarray(dew - self.glide(dew) * place)

    def quality(self, dew: Array, place: Array) -> Array:
        return 1 - place

    def heat_released_fraction(self, dew: Array, place: Array) -> Array:
        """The share of `latent_heat` that has gone."""
        return place

    def progress_at_quality(self, dew: Array, quality: Array) -> Array:
        """Over 1 where the curve ends before it gets there."""
        return 1 - quality

    def progress_at_temperature(self, dew: Array, temperature: Array) -> Array:
        return np.asarray(np.clip((dew - temperature) / np.maximum(self.glide(dew), 1e-12), 0, 1))

    def slopes(self, dew: Array, place: Array) -> list[Array]:
        """For each unit of `place`, the falls in temperature, enthalpy, quality and ln(moles of vapour).

        Then the latent heat of what condenses, and the heat capacities of the vapour and the liquid.
        """
        latent, liquid = self.get(dew, "latent_heat", "liquid_heat_capacity")
        vapour = self.vapour_heat_capacity(dew, np.zeros(1))
        return [self.glide(dew), latent, np.ones(1), 1 / np.maximum(1 - place, 1e-12), latent, vapour, liquid]

    def log_mole_ratio(self, dew: Array, drop: Array, cooling: Array) -> Array:
        """By how much ln(moles of vapour) falls from `drop` below the dew point to `cooling` lower. Here, all of it."""
        return np.full(1, np.inf)

    def diffusion_properties(self, dew: Array, place: Array) -> tuple[Array, Array]:
        """The Lewis number, and the heat capacity for Ackermann's term. Silver, Bell and Ghaly have 1 and none."""
        return np.ones(1), np.zeros(1)

    @property
    def equilibrium_model(self) -> str | None:
        return "coolprop" if self.is_blend else None

    def alternative_equilibrium(self, dew: Array) -> tuple[str | None, Array]:
        """Another credible model of the equilibrium, and the K by which its curve differs."""
        return None, np.zeros(1)

    def free_water(self, dew: Array, place: Array) -> Array:
        """By mass, as a second liquid."""
        return np.zeros(1)

    def water_dew_point(self, dew: Array) -> Array:
        return np.full(1, np.nan)

    def film_factor(self, dew: Array, place: Array) -> Real:
        """On the coefficient of one liquid with the properties of `film`, where there are two."""
        return 1.0

    @property
    def gas_mass_fraction(self) -> float:
        """By mass, of a gas that is part of the fluid."""
        return 0.0

    @property
    def contains_inert_gas(self) -> bool:
        """Whether that gas is one that a condenser vents even where it could dissolve."""
        return False

    def gas_in_vapour(self, dew: Array, place: Array) -> Array:
        """What the vapour phase has of `gas_share`."""
        return np.zeros(1)

    @property
    def freezing_point(self) -> Array:
        return self.overrides.get("freezing_point", self._constant("triple_temperature"))

    @property
    def critical_pressure(self) -> Array:
        return self._constant("critical_pressure")

    @property
    def molar_mass(self) -> Array:
        """In kg/mol."""
        return self._constant("molar_mass")

    @property
    def diffusion_volume(self) -> Array:
        """Fuller's, in his units."""
        return self._constant("diffusion_volume")

    def _constant(self, key: str) -> Array:
        stored = self.data.facts.get(key) if self.data else None
        return self.overrides.get(key, np.asarray(stored or np.nan))

    def vapour_heat_capacity(self, dew: Array, superheat: Array) -> Array:
        """The mean from the dew point up through the superheat."""
        if "vapour_heat_capacity" in self.overrides or not self.data:
            return self.overrides.get("vapour_heat_capacity", np.asarray(np.nan))
        return self.data.mean_vapour_heat_capacity(dew, superheat)

    def film(self, dew: Real, delta_t: Real, place: Real = 0.5) -> Film:
        """The film on a wall `delta_t` below the fluid, at this place on its curve."""
        surface = dew - self.glide(dew) * place
        vapour_density, latent_heat = self.get(dew, "vapour_density", "latent_heat")
        (tension,) = self.get(surface, "surface_tension")
        liquid = ("liquid_density", "liquid_viscosity", "liquid_conductivity", "liquid_heat_capacity")
        density, viscosity, conductivity, heat_capacity = self.get(surface - delta_t / 2, *liquid)
        return Film(
            np.asarray(delta_t),
            density,
            vapour_density,
            viscosity,
            conductivity,
            heat_capacity,
            tension,
            latent_heat,
            self.name,
        )

    def source(self, key: str) -> str | None:
        if key in self.overrides:
            return "the spec"
        if self.data and key in self.data.facts["origins"]:
            return str(self.data.facts["origins"][key]["source"])
        return "a typical value" if key == "vapour_viscosity" else None

    def reliability_notices(self, dew: Array, delta_t: Array) -> list[Notice]:
        """Warnings about the film's properties."""
        if not self.data:
            return []
        notices = reliability_notices(self.label, self.data.facts, self.overrides, dew, delta_t)
        critical = self.data.facts["critical_temperature"]
        near = "The fluid is within 3 % of its critical temperature, where film theory is untested."
        notices.append(Notice("near-critical", dew > 0.97 * critical, near))
        frozen = dew - delta_t < self.data.facts["triple_temperature"]
        notices.append(
            Notice(
                "condensate-freezes",
                frozen,
                "The wall is below the fluid's triple point: condensate may freeze.",
            )
        )
        return notices
