"""Mixtures of the user's own, as the solver sees any fluid."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from condsize.arrays import Array, Real
from condsize.notices import Notice
from condsize.properties.curves import LEAST_GLIDE, LIQUID, VAPOUR, Curves
from condsize.properties.film import Film
from condsize.properties.fluid import TYPICAL_VAPOUR_VISCOSITY, Fluid
from condsize.properties.phases import Phases

_FILM = (*LIQUID, "vapour_density", "surface_tension", "latent_heat")
_HEATS = ("latent_heat", "vapour_heat_capacity", "liquid_heat_capacity")
_PHASES = (*VAPOUR, "liquid_density", "liquid_viscosity")


class _Gliding(Fluid):
    @property
    def is_mixture(self) -> bool:
        return True

    @property
    def has_negligible_glide(self) -> bool:
        return False


@dataclass(frozen=True, kw_only=True)
class LinearGlideMixture(_Gliding):
    """Constant properties, and a temperature that falls in proportion to the heat from dew point to bubble point."""

    span: Array

    @property
    def equilibrium_model(self) -> str | None:
        return "end points"

    def glide(self, dew: Real) -> Array:
        return self.span

    def dew_point_from_glide(self, temperature: Array, share_of_glide: float) -> Array:
        return temperature + share_of_glide * self.span


@dataclass(frozen=True, kw_only=True)
class Mixture(_Gliding):
    """The curves of a composition or of a table. A single curve moves rigidly with the dew point."""

    curves: Curves

    @property
    def name(self) -> str:
        """That of the one vapour that condenses, if there is but one."""
        return str(self.curves.facts.get("sole") or self.label)

    @property
    def has_vapour_pressure(self) -> bool:
        return not self.curves.rigid

    @property
    def dew_point_range(self) -> tuple[float, float]:
        dews = self.curves.dews
        return super().dew_point_range if self.curves.rigid else (float(dews[0]), float(dews[-1]))

    @property
    def critical_pressure(self) -> Array:
        return self._fact("critical_pressure")

    @property
    def molar_mass(self) -> Array:
        return self._fact("molar_mass")

    @property
    def diffusion_volume(self) -> Array:
        return self._fact("diffusion_volume")

    def _fact(self, key: str) -> Array:
        return self.overrides.get(key, np.asarray(self.curves.facts.get(key) or np.nan))

    def contains(self, name: str) -> bool:
        return name in self.curves.facts.get("moles", ())

    def has(self, key: str) -> bool:
        return key in self.overrides or key in self.curves.facts["sources"] or (key == "water" and self._wet)

    def source(self, key: str) -> str | None:
        return (
            super().source(key) if key in self.overrides else self.curves.facts["sources"].get(key, super().source(key))
        )

    def pressure(self, dew: Real) -> Array:
        curves = self.curves
        if curves.rigid:
            return np.asarray(np.nan)
        return np.asarray(np.exp(np.interp(-1 / np.asarray(dew), curves.coldness, curves.log_pressures)))

    def dew_point_at(self, pressure: Array) -> Array:
        log = np.log(np.maximum(pressure, 1e-300))
        return np.asarray(-1 / np.interp(log, self.curves.log_pressures, self.curves.coldness))

    def glide(self, dew: Real) -> Array:
        return np.asarray(np.interp(dew, self.curves.dews, self.curves.glides))

    def dew_point_from_glide(self, temperature: Array, share_of_glide: float) -> Array:
        curves = self.curves
        if not share_of_glide:
            return temperature
        named = np.maximum.accumulate(curves.dews - share_of_glide * curves.glides)
        return temperature + share_of_glide * np.interp(temperature, named, curves.glides)

    def _replaced(self, key: str) -> bool:
        """Whether a constant of the spec enters the heat balance: never in place of a table's own heat."""
        return key in self.overrides and key not in self.curves.facts.get("balanced", ())

    def get(self, temperature: Real, *keys: str) -> list[Array]:
        return [self._get(temperature, key) for key in keys]

    def _get(self, temperature: Real, key: str) -> Array:
        curves = self.curves
        if self._replaced(key):
            return self.overrides[key]
        if key == "latent_heat":
            return np.asarray(np.interp(temperature, curves.dews, curves.heats))
        if key == "pressure":
            return self.pressure(temperature)
        if key == "glide":
            return self.glide(temperature)
        if curves.liquid and key in curves.liquid.columns:
            return curves.liquid.at(key, curves.liquid.locate(temperature))
        return self._along(temperature, 0.0, key)[0]

    def _along(self, dew: Real, place: Real, *keys: str) -> list[Array]:
        """Local values: the spec's constant, else the curve's, else NaN."""
        grid = self.curves.grid
        listed = [key for key in keys if key in grid.columns and key not in self.overrides]
        found = self.overrides | (dict(zip(listed, grid.at(dew, place, *listed), strict=True)) if listed else {})
        return [
            np.asarray(found.get(key, TYPICAL_VAPOUR_VISCOSITY if key == "vapour_viscosity" else np.nan))
            for key in keys
        ]

    def phases(self, dew: Array, place: Array) -> Phases:
        drop, quality, *rest = self._along(dew, place, "drop", "quality", *_PHASES)
        given = self._along(dew, place, "gas_coefficient")[0] if self.has("gas_coefficient") else None
        return Phases(dew - drop, quality, **dict(zip(_PHASES, rest, strict=True)), gas_coefficient=given)

    def temperature(self, dew: Array, place: Array) -> Array:
        return np.asarray(dew - self.curves.grid.at(dew, place, "drop")[0])

    def quality(self, dew: Array, place: Array) -> Array:
        return self.curves.grid.at(dew, place, "quality")[0]

    def heat_released_fraction(self, dew: Array, place: Array) -> Array:
        return self.curves.grid.at(dew, place, "released")[0]

    def progress_at_quality(self, dew: Array, quality: Array) -> Array:
        grid = self.curves.grid
        beyond = np.interp(dew, grid.rows, grid.columns["quality"][:, self.curves.end]) - quality
        return np.where(beyond > 1e-9, 1 + beyond, np.where(beyond >= 0, 1, grid.node_at(dew, "quality", quality, -1)))

    def progress_at_temperature(self, dew: Array, temperature: Array) -> Array:
        """Over 1 on the curve's continuation."""
        return self.curves.grid.node_at(dew, "drop", dew - temperature)

    def slopes(self, dew: Array, place: Array) -> list[Array]:
        names = ("d_drop", "d_released", "d_quality", "d_moles", "moles", *_HEATS)
        cooling, heat, drying, thinning, moles, *rest = self._along(dew, place, *names)
        return [cooling, heat * self._get(dew, "latent_heat"), drying, thinning / (moles + 1e-300), *rest]

    def log_mole_ratio(self, dew: Array, drop: Array, cooling: Array) -> Array:
        if (grid := self.curves.moles_by_drop) is None:
            return super().log_mole_ratio(dew, drop, cooling)
        step = np.maximum(cooling, 1e-6)  # any less would be lost in rounding
        glide = self.glide(dew) + LEAST_GLIDE
        here, there = (grid.at(dew, at / glide, "moles")[0] for at in (drop, drop + step))
        return np.where(there > 0, np.log(here / there) * (cooling / step), np.inf)

    def diffusion_properties(self, dew: Array, place: Array) -> tuple[Array, Array]:
        if "lewis_number" not in self.curves.grid.columns:
            return super().diffusion_properties(dew, place)
        lewis, heat_capacity = self._along(dew, place, "lewis_number", "condensing_heat_capacity")
        return (lewis, heat_capacity) if self.gas_mass_fraction else (np.maximum(lewis, 1), np.zeros(1))

    @property
    def equilibrium_model(self) -> str | None:
        return str(self.curves.facts.get("model", "table"))

    def alternative_equilibrium(self, dew: Array) -> tuple[str | None, Array]:
        if (gaps := self.curves.second_opinion) is None:
            return super().alternative_equilibrium(dew)
        return self.curves.facts["other_model"], np.asarray(np.interp(dew, self.curves.dews, gaps))

    @property
    def _wet(self) -> bool:
        return "water" in self.curves.grid.columns

    def free_water(self, dew: Array, place: Array) -> Array:
        return self.curves.grid.at(dew, place, "water")[0] if self._wet else super().free_water(dew, place)

    def water_dew_point(self, dew: Array) -> Array:
        drops = self.curves.water_drops
        return super().water_dew_point(dew) if drops is None else dew - np.interp(dew, self.curves.dews, drops)

    def film_factor(self, dew: Array, place: Array) -> Real:
        return self.curves.grid.at(dew, place, "film_factor")[0] if self.has("film_factor") else 1.0

    @property
    def gas_mass_fraction(self) -> float:
        return float(self.curves.facts["gas"])

    @property
    def contains_inert_gas(self) -> bool:
        return bool(self.curves.facts.get("inert"))

    def gas_in_vapour(self, dew: Array, place: Array) -> Array:
        return self.curves.grid.at(dew, place, "gas")[0]

    @property
    def freezing_point(self) -> Array:
        return self._fact("freezing_point")

    def vapour_heat_capacity(self, dew: Array, superheat: Array) -> Array:
        if self._replaced("vapour_heat_capacity"):
            return self.overrides["vapour_heat_capacity"]
        return np.asarray(self.curves.superheat.at(dew, superheat, "mean")[0])

    def film(self, dew: Real, delta_t: Real, place: Real = 0.5) -> Film:
        drop, *values = self._along(dew, place, "drop", *_FILM)
        local = dict(zip(_FILM, values, strict=True))
        if drift := self.curves.drift:
            surface, middle = drift.locate(dew - drop), drift.locate(dew - drop - delta_t / 2)
            for key in LIQUID:
                if key not in self.overrides and key in drift.columns:
                    local[key] = local[key] * (drift.at(key, middle) / drift.at(key, surface))
        named = {key.removeprefix("liquid_"): value for key, value in local.items()}
        return Film(np.asarray(delta_t), **named, fluid=self.name)

    def reliability_notices(self, dew: Array, delta_t: Array) -> list[Notice]:
        facts = self.curves.facts
        notices = [Notice(code, True, message) for code, key, message in facts["warnings"] if key not in self.overrides]
        if "given_range" in facts:
            low, high = facts["given_range"]
            message = (
                "The dew point, {dew:temperature}, is outside those of fluid.curve ({low:temperature} to "
                "{high:temperature}), so its nearest curve is shifted. Add a curve at this pressure."
            )
            values = {"dew": dew, "low": low, "high": high}
            notices.append(Notice("curve-extrapolated", (dew < low - 1) | (dew > high + 1), message, values))
        if "near_critical" in facts:
            message = "The mixture is near its critical point, where film theory and the flashes are untested."
            notices.append(Notice("near-critical", dew > facts["near_critical"], message))
        if "freezes" in facts:
            message = "The wall is below the triple point of the mixture's main component: condensate may freeze."
            notices.append(Notice("condensate-freezes", dew - delta_t < facts["freezes"], message))
        return notices
