"""This module presents the mixtures that a user defines to the solver, through the same interface as any ``Fluid``.

``Mixture`` follows condensing curves that were flashed from a composition or read from a heat-release table.
``LinearGlideMixture`` is known only by its dew point, its bubble point and constant properties. The docstring of
``fluid`` defines ``dew_point`` and ``progress``.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from condsize.arrays import TINY, Array, Real
from condsize.notices import Notice
from condsize.properties.curves import LIQUID_PROPERTIES, MIN_GLIDE, VAPOUR_PROPERTIES, Curves
from condsize.properties.film import Film
from condsize.properties.fluid import Fluid, ProgressSlopes, fallback_value
from condsize.properties.phases import Phases

_FILM_KEYS = (*LIQUID_PROPERTIES, "vapour_density", "surface_tension", "latent_heat")
_PHASE_KEYS = (*VAPOUR_PROPERTIES, "liquid_density", "liquid_viscosity")
_SLOPE_KEYS = (
    "d_drop",
    "d_released",
    "d_quality",
    "d_moles",
    "moles",
    "latent_heat",
    "vapour_heat_capacity",
    "liquid_heat_capacity",
)

_QUALITY_TOLERANCE = 1e-9  # a quality this little below that of the curve's end is taken to be at the end [-]
_MIN_COOLING = 1e-6  # a smaller step along the curve would be lost in rounding [K]
_DEW_POINT_TOLERANCE = 1  # by which the dew point may lie outside those of a user's table without a warning [K]


class _UserMixture(Fluid):
    """A mixture that the user defines, whose glide is always allowed for, however small it is."""

    @property
    def is_mixture(self) -> bool:
        """Return True, since the fluid has several components."""
        return True

    @property
    def has_negligible_glide(self) -> bool:
        """Return False, since the glide of a user's mixture is never neglected."""
        return False


@dataclass(frozen=True, kw_only=True)
class LinearGlideMixture(_UserMixture):
    """A mixture with constant properties, whose temperature falls in proportion to the heat released.

    Attributes
    ----------
    span : Array
        The dew point less the bubble point, which is the same at every pressure [K].
    """

    span: Array

    @property
    def equilibrium_model(self) -> str | None:
        """Return "end points", the name of a curve that is a straight line from the dew point to the bubble point."""
        return "end points"

    def glide(self, dew_point: Real) -> Array:
        """Return the dew point less the bubble point [K], which is the same at every dew point."""
        return self.span

    def dew_point_from_glide(self, temperature: Array, glide_fraction: float) -> Array:
        """Return the dew point [K] that lies a fraction [-] of the glide above a temperature [K]."""
        return temperature + glide_fraction * self.span


@dataclass(frozen=True, kw_only=True)
class Mixture(_UserMixture):
    """A mixture that follows tabulated condensing curves, from a composition or from the user's heat-release table.

    Between the tabulated dew points the curves are interpolated. If there is only one curve, it keeps its shape and is
    shifted in temperature to the dew point that is asked for. A progress above 1 is on the curve's continuation below
    its end.

    Attributes
    ----------
    curves : Curves
        The condensing curves, and the properties of both phases along them.
    """

    curves: Curves

    # What the fluid is

    @property
    def name(self) -> str:
        """Return the name of the only component that condenses, if the rest is gas; or else the mixture's label."""
        return str(self.curves.facts.get("sole") or self.label)

    def contains(self, name: str) -> bool:
        """Return whether the composition has a component with this label. A heat-release table has no components."""
        return name in self.curves.facts.get("moles", ())

    @property
    def equilibrium_model(self) -> str | None:
        """Return the name of the model that flashed the curves, such as "peng-robinson", or "table" for the user's."""
        return str(self.curves.facts.get("model", "table"))

    def alternative_equilibrium(self, dew_point: Array) -> tuple[str | None, Array]:
        """Return the name of a second credible model of equilibrium, and by how much its curve differs [K].

        The difference is a mean over the curve with this dew point [K], without sign. It is NaN where the second model
        has no curve. With no second model the answer is None and zero.
        """
        differences = self.curves.second_model_differences
        if differences is None:
            return super().alternative_equilibrium(dew_point)
        return self.curves.facts["other_model"], np.asarray(np.interp(dew_point, self.curves.dew_points, differences))

    # Constants

    @property
    def freezing_point(self) -> Array:
        """Return the temperature [K] at which the condensate may begin to freeze, or NaN if it is not known."""
        return self._constant("freezing_point")

    def _constant(self, key: str) -> Array:
        """Return a constant of the mixture in its SI unit: the spec's, else that of the curves, else NaN.

        A composition's molar mass, critical pressure and diffusion volume are means of its components', by mole.
        """
        return self.overrides.get(key, np.asarray(self.curves.facts.get(key) or np.nan))

    # Properties

    def has(self, key: str) -> bool:
        """Return whether the spec or the curves supply the property with this key. ``"water"`` asks for free water."""
        return key in self.overrides or key in self.curves.facts["sources"] or (key == "water" and self._has_free_water)

    def source(self, key: str) -> str | None:
        """Return, in words for the report, where the property with this key comes from; None if nothing supplies it."""
        sources: dict[str, str] = self.curves.facts["sources"]
        if key in sources and key not in self.overrides:
            return sources[key]
        return super().source(key)

    def _spec_sets_heat_balance(self, key: str) -> bool:
        """Return whether the spec's constant for a property is used in the heat balance.

        It is not where the user's table gives that heat itself.
        """
        return key in self.overrides and key not in self.curves.facts.get("balanced", ())

    def get(self, temperature: Real, *keys: str) -> list[Array]:
        """Return properties of the stream as a whole, in SI units. For local values, use ``phases`` or ``film``.

        Parameters
        ----------
        temperature : Array or float
            The liquid's own temperature for a property of the liquid, and the dew point for any other [K].
        *keys : str
            Any of those that ``Fluid.get`` lists.

        Returns
        -------
        list of Array
            One array for each key. The liquid is the whole condensate, and the vapour is that at the dew point.
            ``"latent_heat"`` is all the heat from the dew point to the curve's end, with the cooling of both phases,
            for each kilogram of the stream [J/kg].
        """
        return [self._stream_property(temperature, key) for key in keys]

    def _stream_property(self, temperature: Real, key: str) -> Array:
        """Return one of the properties that ``get`` returns, in its SI unit."""
        curves = self.curves
        if self._spec_sets_heat_balance(key):
            return self.overrides[key]
        if key == "latent_heat":
            return np.asarray(np.interp(temperature, curves.dew_points, curves.total_heats))
        if key == "pressure":
            return self.pressure(temperature)
        if key == "glide":
            return self.glide(temperature)
        if curves.condensate and key in curves.condensate.columns:
            return curves.condensate.at(key, curves.condensate.locate(temperature))
        return self._local_values(temperature, 0.0, key)[key]

    def _local_values(self, dew_point: Real, progress: Real, *keys: str) -> dict[str, Array]:
        """Return columns of the curves, by key and in SI units, at a dew point [K] and a progress [-].

        Each is the spec's constant, else the curve's value, else what ``fallback_value`` gives.
        """
        grid = self.curves.grid
        tabulated_keys = [key for key in keys if key in grid.columns and key not in self.overrides]
        tabulated = grid.at(dew_point, progress, *tabulated_keys) if tabulated_keys else []
        known = self.overrides | dict(zip(tabulated_keys, tabulated, strict=True))
        return {key: np.asarray(known[key] if key in known else fallback_value(key)) for key in keys}

    def vapour_heat_capacity(self, dew_point: Array, superheat: Array) -> Array:
        """Return the vapour's mean heat capacity [J/kgK] from its dew point [K] up through a superheat [K]."""
        if self._spec_sets_heat_balance("vapour_heat_capacity"):
            return self.overrides["vapour_heat_capacity"]
        return np.asarray(self.curves.superheated_vapour.at(dew_point, superheat, "mean_heat_capacity")[0])

    def phases(self, dew_point: Array, progress: Array) -> Phases:
        """Return the vapour and the liquid in equilibrium at a progress [-] along the curve with this dew point [K]."""
        local = self._local_values(dew_point, progress, "drop", "quality", *_PHASE_KEYS)
        if self.has("gas_coefficient"):
            local |= self._local_values(dew_point, progress, "gas_coefficient")
        temperature = dew_point - local.pop("drop")
        return Phases(temperature=temperature, **local)

    def film(self, dew_point: Real, delta_t: Real, progress: Real = 0.5) -> Film:
        """Return the condensate film on a cold wall, at one point of the condensing curve.

        Parameters
        ----------
        dew_point : Array or float
            The dew point at the local pressure [K].
        delta_t : Array or float
            The local equilibrium temperature less the wall's [K].
        progress : Array or float
            The position along the curve, from 0 at the dew point to 1 at its end [-]. The default is halfway.

        Returns
        -------
        Film
            The liquid is the local one. The curve gives its properties at the film's surface, and they are scaled to
            the film's mean temperature if it is known how a liquid of fixed composition changes with temperature.
        """
        local = self._local_values(dew_point, progress, "drop", *_FILM_KEYS)
        if trend := self.curves.liquid_trend:
            surface_temperature = dew_point - local["drop"]
            at_surface = trend.locate(surface_temperature)
            at_mean = trend.locate(surface_temperature - delta_t / 2)
            for key in LIQUID_PROPERTIES:
                if key not in self.overrides and key in trend.columns:
                    local[key] = local[key] * (trend.at(key, at_mean) / trend.at(key, at_surface))
        return Film(
            delta_t=np.asarray(delta_t),
            density=local["liquid_density"],
            vapour_density=local["vapour_density"],
            viscosity=local["liquid_viscosity"],
            conductivity=local["liquid_conductivity"],
            heat_capacity=local["liquid_heat_capacity"],
            surface_tension=local["surface_tension"],
            latent_heat=local["latent_heat"],
            fluid=self.name,
        )

    def reliability_notices(self, dew_point: Array, delta_t: Array) -> list[Notice]:
        """Return the warnings about the curves at a dew point [K], with ``delta_t`` [K] across the film."""
        facts = self.curves.facts
        notices = [
            Notice(code, True, message, advice=advice)
            for code, key, message, advice in facts["warnings"]
            if key not in self.overrides
        ]
        if "given_range" in facts:
            low, high = facts["given_range"]
            is_outside = (dew_point < low - _DEW_POINT_TOLERANCE) | (dew_point > high + _DEW_POINT_TOLERANCE)
            message = (
                "The dew point, {dew:temperature}, is outside those of fluid.curve ({low:temperature} to "
                "{high:temperature}), so its nearest curve is shifted."
            )
            advice = "Add a curve at this pressure."
            values = {"dew": dew_point, "low": low, "high": high}
            notices.append(Notice("curve-extrapolated", is_outside, message, values, advice=advice))
        if "near_critical" in facts:
            message = (
                "The mixture is near its critical point, where film theory and its phase equilibrium are untested."
            )
            notices.append(Notice("near-critical", dew_point > facts["near_critical"], message))
        if "freezes" in facts:
            message = "The wall is below the triple point of the mixture's main component: condensate may freeze."
            notices.append(Notice("condensate-freezes", dew_point - delta_t < facts["freezes"], message))
        return notices

    # The saturation line

    @property
    def has_vapour_pressure(self) -> bool:
        """Return whether the pressure is known as a function of the dew point, which takes more than one curve."""
        return not self.curves.is_single_curve

    @property
    def dew_point_range(self) -> tuple[float, float]:
        """Return the lowest and the highest dew point [K] of the curves. A single curve sets no real limit."""
        if self.curves.is_single_curve:
            return super().dew_point_range
        return float(self.curves.dew_points[0]), float(self.curves.dew_points[-1])

    def pressure(self, dew_point: Real) -> Array:
        """Return the absolute pressure [Pa] at a dew point [K], or NaN if there is only one curve."""
        curves = self.curves
        if curves.is_single_curve:
            return np.asarray(np.nan)
        log_pressure = np.interp(-1 / np.asarray(dew_point), curves.minus_inverse_dew_points, curves.log_pressures)
        return np.asarray(np.exp(log_pressure))

    def dew_point_at(self, pressure: Array) -> Array:
        """Return the dew point [K] at an absolute pressure [Pa]. Beyond the curves it is that of the nearest."""
        log_pressure = np.log(np.maximum(pressure, TINY))
        return np.asarray(-1 / np.interp(log_pressure, self.curves.log_pressures, self.curves.minus_inverse_dew_points))

    def glide(self, dew_point: Real) -> Array:
        """Return the fall in temperature [K] from this dew point [K] to the end of its curve."""
        return np.asarray(np.interp(dew_point, self.curves.dew_points, self.curves.glides))

    def dew_point_from_glide(self, temperature: Array, glide_fraction: float) -> Array:
        """Return the dew point [K] that lies a fraction [-] of its own curve's glide above a temperature [K]."""
        if not glide_fraction:
            return temperature
        curves = self.curves
        # The running maximum keeps these from falling, as interpolation needs.
        temperatures_at_fraction = np.maximum.accumulate(curves.dew_points - glide_fraction * curves.glides)
        return temperature + glide_fraction * np.interp(temperature, temperatures_at_fraction, curves.glides)

    # The condensing curve

    def temperature(self, dew_point: Array, progress: Array) -> Array:
        """Return the equilibrium temperature [K] at a progress [-] along the curve with this dew point [K]."""
        return np.asarray(dew_point - self.curves.grid.at(dew_point, progress, "drop")[0])

    def quality(self, dew_point: Array, progress: Array) -> Array:
        """Return the mass fraction [-] of vapour and gas at a progress [-] along the curve with this dew point [K]."""
        return self.curves.grid.at(dew_point, progress, "quality")[0]

    def heat_released_fraction(self, dew_point: Array, progress: Array) -> Array:
        """Return the fraction [-] of the whole curve's heat that is released from the dew point to a progress [-]."""
        return self.curves.grid.at(dew_point, progress, "released")[0]

    def progress_at_quality(self, dew_point: Array, quality: Array) -> Array:
        """Return the progress [-] at which the vapour's mass fraction has fallen to ``quality`` [-].

        If the curve ends with more vapour than that, the result is 1 plus the excess. It then only shows that the
        quality is not reached, and is not a position on the curve's continuation.
        """
        grid = self.curves.grid
        end_quality = np.interp(dew_point, grid.dew_points, grid.columns["quality"][:, self.curves.end_node])
        excess = end_quality - quality
        within_curve = np.where(excess >= 0, 1, grid.position_of(dew_point, "quality", quality, is_falling=True))
        return np.where(excess > _QUALITY_TOLERANCE, 1 + excess, within_curve)

    def progress_at_temperature(self, dew_point: Array, temperature: Array) -> Array:
        """Return the progress [-] at which the curve with this dew point [K] reaches a temperature [K].

        It is above 1 for a temperature below the curve's end, on its continuation.
        """
        return self.curves.grid.position_of(dew_point, "drop", dew_point - temperature)

    def slopes(self, dew_point: Array, progress: Array) -> ProgressSlopes:
        """Return the slopes of the curve with this dew point [K], for each unit of progress, at a progress [-]."""
        local = self._local_values(dew_point, progress, *_SLOPE_KEYS)
        return ProgressSlopes(
            temperature=local["d_drop"],
            enthalpy=local["d_released"] * self._stream_property(dew_point, "latent_heat"),
            quality=local["d_quality"],
            log_vapour_moles=local["d_moles"] / (local["moles"] + TINY),
            latent_heat=local["latent_heat"],
            vapour_heat_capacity=local["vapour_heat_capacity"],
            liquid_heat_capacity=local["liquid_heat_capacity"],
        )

    # Diffusion in the vapour phase

    def log_mole_ratio(self, dew_point: Array, below_dew_point: Array, cooling: Array) -> Array:
        """Return ln[V(T)/V(T - cooling)] [-], where V is the moles in the vapour phase at equilibrium.

        T is ``below_dew_point`` [K] under the dew point [K], and ``cooling`` is in K. The result is infinite where no
        vapour would be left, and for a table that gives the gas's coefficient in place of its properties.
        """
        grid = self.curves.moles_by_temperature
        if grid is None:
            return super().log_mole_ratio(dew_point, below_dew_point, cooling)
        step = np.maximum(cooling, _MIN_COOLING)
        glide = self.glide(dew_point) + MIN_GLIDE
        (moles,) = grid.at(dew_point, below_dew_point / glide, "moles")
        (moles_when_cooled,) = grid.at(dew_point, (below_dew_point + step) / glide, "moles")
        return np.where(moles_when_cooled > 0, np.log(moles / moles_when_cooled) * (cooling / step), np.inf)

    def diffusion_properties(self, dew_point: Array, progress: Array) -> tuple[Array, Array]:
        """Return the vapour's Lewis number [-], and the heat capacity [J/kgK] for Ackermann's correction.

        The heat capacity is that of the vapour which condenses. Without a gas it is 0 and the Lewis number is at least
        1, so that the resistance is never less than by the method of Silver, Bell and Ghaly.
        """
        if "lewis_number" not in self.curves.grid.columns:
            return super().diffusion_properties(dew_point, progress)
        local = self._local_values(dew_point, progress, "lewis_number", "condensing_heat_capacity")
        if self.gas_mass_fraction:
            return local["lewis_number"], local["condensing_heat_capacity"]
        return np.maximum(local["lewis_number"], 1), np.zeros(1)

    # Gas and free water

    @property
    def gas_mass_fraction(self) -> float:
        """Return the mass fraction [-] of the whole stream that is non-condensable gas."""
        return float(self.curves.facts["gas"])

    @property
    def contains_inert_gas(self) -> bool:
        """Return whether the mixture has a gas that is taken not to dissolve, and so must be vented."""
        return bool(self.curves.facts.get("inert"))

    def gas_in_vapour(self, dew_point: Array, progress: Array) -> Array:
        """Return the gas that is in the vapour phase at a progress [-], as a mass fraction of the whole stream [-].

        It is less than ``gas_mass_fraction`` by what has dissolved.
        """
        return self.curves.grid.at(dew_point, progress, "gas")[0]

    @property
    def _has_free_water(self) -> bool:
        """Return whether the curves have water as a second liquid."""
        return "water" in self.curves.grid.columns

    def free_water(self, dew_point: Array, progress: Array) -> Array:
        """Return the mass fraction [-] of the whole stream that is water as a second liquid, at a progress [-]."""
        if not self._has_free_water:
            return super().free_water(dew_point, progress)
        return self.curves.grid.at(dew_point, progress, "water")[0]

    def water_dew_point(self, dew_point: Array) -> Array:
        """Return the temperature [K] at which free water appears on the curve with this dew point [K], or NaN."""
        depressions = self.curves.water_dew_point_depressions
        if depressions is None:
            return super().water_dew_point(dew_point)
        return dew_point - np.interp(dew_point, self.curves.dew_points, depressions)

    def film_factor(self, dew_point: Array, progress: Array) -> Real:
        """Return the factor [-] on the film's coefficient for a condensate of two liquids, or 1 if there is one liquid.

        It multiplies the coefficient of a single liquid with the properties that ``film`` gives.
        """
        return self.curves.grid.at(dew_point, progress, "film_factor")[0] if self.has("film_factor") else 1.0
