"""This module supplies the properties and the condensing curve of a pure fluid or a refrigerant blend.

``Fluid`` is also the interface through which the solver sees every mixture; ``mixture`` has the subclasses. Two
variables name a state in all of them:

``dew_point``
    The temperature at which condensation begins [K]. It stands for the pressure, which need not be known. For a pure
    fluid it is the saturation temperature.
``progress``
    The position along the condensing curve at that pressure [-]. It is 0 at the dew point and 1 at the curve's end,
    which is the bubble point unless some vapour or gas is left. For a pure fluid or a blend it is the fraction that has
    condensed. For a ``Mixture`` it is only a coordinate, and the quality and the heat released are functions of it.

The *glide* is the fall in temperature from the dew point to the curve's end. All arrays broadcast together.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cache
from typing import ClassVar, NamedTuple

import numpy as np

from condsize.arrays import Array, Real
from condsize.notices import Notice
from condsize.properties.cache import load
from condsize.properties.film import Film
from condsize.properties.phases import Phases
from condsize.properties.reliability import reliability_notices
from condsize.properties.table import Location, Table

# Used where nothing gives the vapour's viscosity [Pa s]. A shell's pressure drop goes only as its fifth root.
TYPICAL_VAPOUR_VISCOSITY = 1.2e-5
UNLIMITED_TEMPERATURE_RANGE = (1.0, 2000.0)  # stands for the range of properties that are constants [K]

MAX_NEGLIGIBLE_GLIDE = 0.5  # a blend with less glide than this in ordinary service is as good as pure [K]
_ORDINARY_REDUCED_TEMPERATURE = 0.85  # the dew point over the critical temperature in ordinary service [-]
_SMALL = 1e-12  # keeps a divisor above zero, or a fraction below one


class ProgressSlopes(NamedTuple):
    """How fast the stream changes along its condensing curve, and the local properties that share out its heat.

    Each slope is the *fall* in a quantity for each unit of progress, so none is negative.

    Attributes
    ----------
    temperature : Array
        The fall in the equilibrium temperature [K].
    enthalpy : Array
        The fall in enthalpy, latent and sensible together, for each kilogram of the stream [J/kg].
    quality : Array
        The fall in the vapour's mass fraction [-].
    log_vapour_moles : Array
        The fall in the logarithm of the moles in the vapour phase [-].
    latent_heat : Array
        The latent heat of what condenses at this point [J/kg].
    vapour_heat_capacity, liquid_heat_capacity : Array
        The heat capacities of the two phases [J/kgK]. They are NaN if nothing supplies them.
    """

    temperature: Array
    enthalpy: Array
    quality: Array
    log_vapour_moles: Array
    latent_heat: Array
    vapour_heat_capacity: Array
    liquid_heat_capacity: Array


def fallback_value(key: str) -> float:
    """Return the value of a property that nothing supplies: a typical vapour viscosity [Pa s], or else NaN."""
    return TYPICAL_VAPOUR_VISCOSITY if key == "vapour_viscosity" else np.nan


class FluidData:
    """The stored table of one pure fluid or blend, along its saturation line.

    Parameters
    ----------
    name : str
        A name that ``naming.resolve_fluid`` returned.

    Attributes
    ----------
    name : str
        That name.
    facts : dict
        The table's constants and sources, as listed below.
    table : Table
        Its saturation properties, by temperature.
    has_negligible_glide : bool
        Whether it is pure, or a blend with less than ``MAX_NEGLIGIBLE_GLIDE`` in ordinary service.

    Raises
    ------
    LookupError
        If the fluid cannot be calculated. The text is a clause that gives the reason.

    Notes
    -----
    The table ``fluid:NAME`` has an array for each property that ``Fluid.get`` lists, unless no library has it. The
    temperatures are evenly spaced. One more array, ``superheat``, has the vapour's mean heat capacity [J/kgK] with the
    shape (dew point, superheat). Its rows are evenly spaced in the dew point, and its columns in the square root of the
    superheat. The facts are:

    ``low``, ``high``
        The first and the last temperature [K].
    ``most_superheat``
        The superheat of the last column of ``superheat`` [K].
    ``critical_temperature``, ``triple_temperature``, ``critical_pressure``, ``molar_mass``
        The fluid's constants, in K, K, Pa and kg/mol.
    ``diffusion_volume``
        Fuller's diffusion volume [-], or None.
    ``origins``
        For each property that the fluid has: its ``source`` in words, whether it is ``estimated``, and the ``range`` of
        temperature [K] outside which it is extrapolated.
    ``refused``
        For each property whose only estimate was implausible, the source of that estimate.
    ``library``, ``cas``
        The library that made the table, and the fluid's CAS number.
    ``blend``
        Whether the fluid is a blend.
    ``components``, ``estimated_pairs``
        Only for a blend that is flashed from its components: their names, and the pairs of them whose mixing parameters
        are estimates.
    ``associates``
        Only for one of thermo's chemicals: whether its vapour associates, as acetic acid's does.
    """

    shared: ClassVar[bool] = True  # one object serves all the points of a batch; see arrays.map_arrays

    def __init__(self, name: str) -> None:
        stored = load(f"fluid:{name}")
        if "failure" in stored.facts:
            raise LookupError(stored.facts["failure"])
        self.name = name
        self.facts = stored.facts
        saturation_columns = {key: array for key, array in stored.arrays.items() if array.ndim == 1}
        self.table = Table(self.facts["low"], self.facts["high"], saturation_columns)
        self._mean_heat_capacities = stored.arrays["superheat"]

        ordinary_service = self.table.locate(_ORDINARY_REDUCED_TEMPERATURE * self.facts["critical_temperature"])
        self.has_negligible_glide = not self.facts["blend"] or bool(
            self.table.at("glide", ordinary_service) < MAX_NEGLIGIBLE_GLIDE
        )

    def mean_vapour_heat_capacity(self, dew_point: Array, superheat: Array) -> Array:
        """Return the vapour's mean heat capacity [J/kgK] from a dew point [K] up through a superheat [K]."""
        values = self._mean_heat_capacities
        row_count, column_count = values.shape
        across_dew_points = (dew_point - self.table.low) / (self.table.high - self.table.low)
        across_superheats = np.sqrt(np.fmax(superheat / self.facts["most_superheat"], 0))
        row, row_fraction = _locate_evenly(across_dew_points, row_count)
        column, column_fraction = _locate_evenly(across_superheats, column_count)

        in_lower_row, in_upper_row = (
            values[index, column] + column_fraction * (values[index, column + 1] - values[index, column])
            for index in (row, row + 1)
        )
        return np.asarray(in_lower_row + row_fraction * (in_upper_row - in_lower_row))


def _locate_evenly(fraction_of_range: Array, count: int) -> Location:
    """Return the interval among ``count`` evenly spaced entries that holds a value, and the fraction [-] across it."""
    position = np.minimum(np.fmax(fraction_of_range, 0), 1 - _SMALL) * (count - 1)
    index = position.astype(np.intp)
    return index, position - index


fluid_data = cache(FluidData)  # makes one object for each name


@dataclass(frozen=True)
class Fluid:
    """The fluid that condenses. Its properties come from a table, from the spec's constants, or from both.

    This class is a pure fluid or a refrigerant blend, whose temperature and quality both fall in proportion to the heat
    released. The module's docstring defines ``dew_point`` and ``progress``.

    Attributes
    ----------
    label : str
        The fluid's name in reports and messages.
    data : FluidData or None
        Its stored table. It is None for a fluid that the spec defines by constants alone, and for every mixture.
    overrides : dict of str to Array
        The constants of ``[fluid.properties]`` in SI units, which take the place of the table's values.
    """

    label: str
    data: FluidData | None
    overrides: dict[str, Array]

    @classmethod
    def named(cls, name: str, overrides: dict[str, Array] | None = None) -> Fluid:
        """Return the pure fluid or blend of this name.

        Parameters
        ----------
        name : str
            A name that ``naming.resolve_fluid`` returned, such as "Water" or "R134a".
        overrides : dict of str to Array, optional
            Constant properties in SI units, to take the place of the table's.

        Returns
        -------
        Fluid
            The fluid, whose table is built first if it is not cached.

        Raises
        ------
        LookupError
            If the fluid cannot be calculated. The text is a clause that gives the reason.
        """
        label = "steam" if name == "Water" else name.removesuffix(".mix")
        return cls(label=label, data=fluid_data(name), overrides=overrides or {})

    # What the fluid is

    @property
    def name(self) -> str:
        """Return the name of the fluid's table, such as "Water", or its label if it has no table."""
        return self.data.name if self.data else self.label

    @property
    def is_blend(self) -> bool:
        """Return whether the fluid is one of CoolProp's predefined blends, such as R407C."""
        return bool(self.data and self.data.facts["blend"])

    @property
    def is_mixture(self) -> bool:
        """Return whether the fluid has several components, so that its temperature can fall as it condenses."""
        return self.is_blend

    @property
    def has_negligible_glide(self) -> bool:
        """Return whether the fluid is pure, or a blend whose glide is under 0.5 K in ordinary service."""
        return self.data is None or self.data.has_negligible_glide

    def contains(self, name: str) -> bool:
        """Return whether the fluid is the pure fluid of this name. A blend's components are not looked at."""
        return self.name == name

    @property
    def equilibrium_model(self) -> str | None:
        """Return the name of the model of phase equilibrium: "coolprop" for a blend, and None for a pure fluid."""
        return "coolprop" if self.is_blend else None

    def alternative_equilibrium(self, dew_point: Array) -> tuple[str | None, Array]:
        """Return the name of a second credible model of equilibrium, and by how much its curve differs [K].

        A pure fluid or a blend has no second model, and gives None and zero.
        """
        return None, np.zeros(1)

    # Constants

    @property
    def freezing_point(self) -> Array:
        """Return the freezing point [K]: the spec's, else the triple point, else NaN."""
        return self.overrides.get("freezing_point", self._constant("triple_temperature"))

    @property
    def critical_pressure(self) -> Array:
        """Return the critical pressure [Pa], or NaN if it is not known."""
        return self._constant("critical_pressure")

    @property
    def molar_mass(self) -> Array:
        """Return the molar mass [kg/mol], or NaN if it is not known."""
        return self._constant("molar_mass")

    @property
    def diffusion_volume(self) -> Array:
        """Return the diffusion volume, as the pure number that Fuller's method takes [-], or NaN if it is not known."""
        return self._constant("diffusion_volume")

    def _constant(self, key: str) -> Array:
        """Return a constant of the fluid in its SI unit: the spec's, else the table's, else NaN."""
        stored = self.data.facts.get(key) if self.data else None
        return self.overrides.get(key, np.asarray(stored or np.nan))

    # Properties

    def has(self, key: str) -> bool:
        """Return whether the spec or the table supplies the property with this key."""
        return key in self.overrides or bool(self.data and key in self.data.facts["origins"])

    def source(self, key: str) -> str | None:
        """Return, in words for the report, where the property with this key comes from; None if nothing supplies it."""
        if key in self.overrides:
            return "the spec"
        if self.data and key in self.data.facts["origins"]:
            return str(self.data.facts["origins"][key]["source"])
        return "a typical value" if key == "vapour_viscosity" else None

    def get(self, temperature: Real, *keys: str) -> list[Array]:
        """Return properties of the saturated liquid and vapour, in SI units.

        Parameters
        ----------
        temperature : Array or float
            The liquid's own temperature for a property of the liquid, and the dew point for any other [K]. Beyond the
            table, the properties are those of its nearer end.
        *keys : str
            Any of these:

            - ``"liquid_density"`` and ``"vapour_density"`` [kg/m³];
            - ``"liquid_viscosity"`` and ``"vapour_viscosity"`` [Pa s];
            - ``"liquid_conductivity"`` and ``"vapour_conductivity"`` [W/mK];
            - ``"liquid_heat_capacity"`` [J/kgK]. The vapour's has a method of its own;
            - ``"liquid_expansion"``, the volumetric coefficient of thermal expansion [1/K];
            - ``"surface_tension"`` [N/m];
            - ``"latent_heat"``, all the heat from the dew point to the curve's end [J/kg];
            - ``"pressure"`` [Pa] and ``"glide"`` [K].

        Returns
        -------
        list of Array
            One array for each key. A constant of the spec keeps its own shape. A property that nothing supplies is NaN,
            except that the vapour's viscosity then has a typical value.
        """
        table = self.data.table if self.data else None
        location = table.locate(temperature) if table else None
        values = []
        for key in keys:
            if key in self.overrides:
                values.append(self.overrides[key])
            elif table and location and key in table.columns:
                values.append(table.at(key, location))
            else:
                values.append(np.asarray(fallback_value(key)))
        return values

    def vapour_heat_capacity(self, dew_point: Array, superheat: Array) -> Array:
        """Return the vapour's mean heat capacity [J/kgK] from its dew point [K] up through a superheat [K].

        Multiplied by the superheat, it gives the heat of desuperheating. It is NaN if nothing supplies it.
        """
        if "vapour_heat_capacity" in self.overrides or not self.data:
            return self.overrides.get("vapour_heat_capacity", np.asarray(np.nan))
        return self.data.mean_vapour_heat_capacity(dew_point, superheat)

    def phases(self, dew_point: Array, progress: Array) -> Phases:
        """Return the vapour and the liquid in equilibrium at one point of the condensing curve.

        Parameters
        ----------
        dew_point : Array
            The dew point at the local pressure [K].
        progress : Array
            The position along the curve, from 0 at the dew point to 1 at its end [-].

        Returns
        -------
        Phases
            The vapour's properties are those at the dew point, and the liquid's those at the local temperature.
        """
        temperature = self.temperature(dew_point, progress)
        vapour_density, vapour_viscosity, vapour_conductivity = self.get(
            dew_point, "vapour_density", "vapour_viscosity", "vapour_conductivity"
        )
        liquid_density, liquid_viscosity = self.get(temperature, "liquid_density", "liquid_viscosity")
        return Phases(
            temperature=temperature,
            quality=1 - progress,
            vapour_density=vapour_density,
            vapour_viscosity=vapour_viscosity,
            vapour_conductivity=vapour_conductivity,
            vapour_heat_capacity=self.vapour_heat_capacity(dew_point, np.zeros(1)),
            liquid_density=liquid_density,
            liquid_viscosity=liquid_viscosity,
        )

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
            The liquid's properties are those at the film's mean temperature.
        """
        surface_temperature = dew_point - self.glide(dew_point) * progress
        mean_temperature = surface_temperature - delta_t / 2
        vapour_density, latent_heat = self.get(dew_point, "vapour_density", "latent_heat")
        (surface_tension,) = self.get(surface_temperature, "surface_tension")
        density, viscosity, conductivity, heat_capacity = self.get(
            mean_temperature, "liquid_density", "liquid_viscosity", "liquid_conductivity", "liquid_heat_capacity"
        )
        return Film(
            delta_t=np.asarray(delta_t),
            density=density,
            vapour_density=vapour_density,
            viscosity=viscosity,
            conductivity=conductivity,
            heat_capacity=heat_capacity,
            surface_tension=surface_tension,
            latent_heat=latent_heat,
            fluid=self.name,
        )

    def reliability_notices(self, dew_point: Array, delta_t: Array) -> list[Notice]:
        """Return the warnings about the fluid's properties at a dew point [K], with ``delta_t`` [K] across its film."""
        if not self.data:
            return []
        return reliability_notices(self.label, self.data.facts, self.overrides, dew_point, delta_t)

    # The saturation line

    @property
    def has_vapour_pressure(self) -> bool:
        """Return whether the pressure is known at each dew point, as ``pressure`` and ``dew_point_at`` need."""
        return self.data is not None

    @property
    def dew_point_range(self) -> tuple[float, float]:
        """Return the lowest and the highest dew point [K] that the table covers. Constants set no real limit."""
        return (self.data.table.low, self.data.table.high) if self.data else UNLIMITED_TEMPERATURE_RANGE

    def pressure(self, dew_point: Real) -> Array:
        """Return the absolute pressure [Pa] at a dew point [K], or NaN if the fluid has no vapour-pressure curve."""
        return self.get(dew_point, "pressure")[0]

    def dew_point_at(self, pressure: Array) -> Array:
        """Return the dew point [K] at an absolute pressure [Pa]. The fluid must have a vapour-pressure curve."""
        assert self.data
        table = self.data.table
        return np.asarray(np.interp(pressure, table.columns["pressure"], table.grid))

    def glide(self, dew_point: Real) -> Array:
        """Return the fall in temperature [K] from this dew point [K] to the bubble point; zero for a pure fluid."""
        return self.get(dew_point, "glide")[0] if self.is_blend else np.zeros(())

    def dew_point_from_glide(self, temperature: Array, glide_fraction: float) -> Array:
        """Return the dew point [K] of the condensing curve that has a temperature at a given fraction of its glide.

        Parameters
        ----------
        temperature : Array
            The known temperature on the curve [K].
        glide_fraction : float
            Which temperature that is [-]: 0 for the dew point, 1 for the bubble point, and 0.5 for their mean.

        Returns
        -------
        Array
            The dew point [K]. For a pure fluid it is ``temperature`` itself.
        """
        if not (self.data and self.is_blend and glide_fraction):
            return temperature
        table = self.data.table
        glides = table.columns["glide"]
        temperatures_at_fraction = table.grid - glide_fraction * glides
        return temperature + glide_fraction * np.interp(temperature, temperatures_at_fraction, glides)

    # The condensing curve

    def temperature(self, dew_point: Array, progress: Array) -> Array:
        """Return the equilibrium temperature [K] at a progress [-] along the curve with this dew point [K]."""
        return np.asarray(dew_point - self.glide(dew_point) * progress)

    def quality(self, dew_point: Array, progress: Array) -> Array:
        """Return the vapour's mass fraction [-] at a progress [-] along the curve with this dew point [K]."""
        return 1 - progress

    def heat_released_fraction(self, dew_point: Array, progress: Array) -> Array:
        """Return the fraction [-] of the whole curve's heat that is released between the dew point and a progress [-].

        The whole curve's heat is the property ``"latent_heat"``.
        """
        return progress

    def progress_at_quality(self, dew_point: Array, quality: Array) -> Array:
        """Return the progress [-] at which the vapour's mass fraction has fallen to ``quality`` [-]."""
        return 1 - quality

    def progress_at_temperature(self, dew_point: Array, temperature: Array) -> Array:
        """Return the progress [-], from 0 to 1, at which the curve with this dew point [K] has a temperature [K]."""
        return np.asarray(np.clip((dew_point - temperature) / np.maximum(self.glide(dew_point), _SMALL), 0, 1))

    def slopes(self, dew_point: Array, progress: Array) -> ProgressSlopes:
        """Return the slopes of the curve with this dew point [K], for each unit of progress, at a progress [-]."""
        latent_heat, liquid_heat_capacity = self.get(dew_point, "latent_heat", "liquid_heat_capacity")
        return ProgressSlopes(
            temperature=self.glide(dew_point),
            enthalpy=latent_heat,
            quality=np.ones(1),
            log_vapour_moles=1 / np.maximum(1 - progress, _SMALL),
            latent_heat=latent_heat,
            vapour_heat_capacity=self.vapour_heat_capacity(dew_point, np.zeros(1)),
            liquid_heat_capacity=liquid_heat_capacity,
        )

    # Diffusion in the vapour phase

    def log_mole_ratio(self, dew_point: Array, below_dew_point: Array, cooling: Array) -> Array:
        """Return ln[V(T)/V(T - cooling)] [-], where V is the moles in the vapour phase at equilibrium.

        This is the driving force for diffusion from the vapour to a colder surface.

        Parameters
        ----------
        dew_point : Array
            The dew point at the local pressure [K].
        below_dew_point : Array
            The dew point less the local equilibrium temperature T [K].
        cooling : Array
            T less the temperature of the surface [K].

        Returns
        -------
        Array
            The logarithm [-]. It is infinite for this class, whose vapour is all taken to be able to condense.
        """
        return np.full(1, np.inf)

    def diffusion_properties(self, dew_point: Array, progress: Array) -> tuple[Array, Array]:
        """Return the vapour's Lewis number [-], and the heat capacity [J/kgK] for Ackermann's correction.

        This class gives 1 and 0, as the method of Silver, Bell and Ghaly assumes.
        """
        return np.ones(1), np.zeros(1)

    # Gas and free water, which only a Mixture can have. A gas that [fluid.gas] adds is no part of the Fluid.

    @property
    def gas_mass_fraction(self) -> float:
        """Return the mass fraction [-] of non-condensable gas in the fluid itself, which is zero for this class."""
        return 0.0

    @property
    def contains_inert_gas(self) -> bool:
        """Return whether the fluid itself has a gas that is taken not to dissolve, which is never so for this class."""
        return False

    def gas_in_vapour(self, dew_point: Array, progress: Array) -> Array:
        """Return the gas in the vapour phase as a mass fraction of the stream [-], which is zero for this class."""
        return np.zeros(1)

    def free_water(self, dew_point: Array, progress: Array) -> Array:
        """Return the mass fraction [-] of the stream that is water as a second liquid, which is zero for this class."""
        return np.zeros(1)

    def water_dew_point(self, dew_point: Array) -> Array:
        """Return the temperature [K] at which water appears as a second liquid, which is NaN for this class."""
        return np.full(1, np.nan)

    def film_factor(self, dew_point: Array, progress: Array) -> Real:
        """Return the factor [-] on the film's coefficient for a condensate of two liquids. It is 1 for this class."""
        return 1.0
