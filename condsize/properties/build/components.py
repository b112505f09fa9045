"""This module gives the flashes and the mixing rules what they need to know of each component of a mixture."""

from __future__ import annotations

import re
from collections.abc import Callable
from contextlib import suppress
from enum import Enum, auto
from functools import cached_property
from typing import Any

import chemicals
import CoolProp
import numpy as np
import thermo
from CoolProp.CoolProp import get_fluid_param_string, get_global_param_string
from scipy.constants import R, atm
from scipy.interpolate import CubicSpline
from thermo.unifac import UNIFAC_group_assignment_DDBST

from condsize.arrays import Array, Real
from condsize.properties.build.methods import make_thermo_model
from condsize.properties.cache import preload
from condsize.properties.diffusion import volume_by_liquid
from condsize.properties.fluid import Fluid
from condsize.properties.gas import INERT_GASES

MAX_PERMANENT_GAS_CRITICAL_TEMPERATURE = 200.0  # [K] below it, as methane is, a component is a permanent gas
_AIR = {"Nitrogen": 0.7812, "Argon": 0.0092, "Oxygen": 0.2096}  # mole fractions [-]
_ACID_GASES = ("CarbonDioxide", "HydrogenSulfide", "CarbonylSulfide", "NitrousOxide")
_COOLPROP_FLUIDS = set(get_global_param_string("FluidsList").split(","))
_CARBOXYL_GROUPS = {42, 43}  # modified UNIFAC's numbers for COOH and HCOOH
_HYDROGEN_FLUORIDE = "7664-39-3"

_GAS_TEMPERATURES = np.geomspace(10, 1500, 150)  # [K] where the properties of the dilute gas are sampled
_MIN_GAS_SAMPLES = 10
_IDEAL_GAS_DENSITY = 1e-6  # [mol/m³]
_MIN_DENSE_GAS_RATIO = 0.7  # [-] density lowers a transport property to no less than this share of the dilute gas's
_MAX_DISSOLVED_REDUCED_TEMPERATURE = 0.9  # [-]
# The two rows of a fluid's table through which its vapour pressure is continued, at either end.
_COLD_END_ROWS = (0, 40)
_HOT_END_ROWS = (-1, -400)


class CompositionRefusedError(Exception):
    """A composition has no condensing curve. The text says why, worded to follow the name of the spec's key."""


class Family(Enum):
    """The class of a component, by which the model of the phase equilibrium is chosen."""

    GAS = auto()  # a permanent gas, or an acid gas such as carbon dioxide
    HYDROCARBON = auto()
    HALOCARBON = auto()  # with fluorine
    ACID = auto()  # a carboxylic acid or hydrogen fluoride, whose vapour associates
    POLAR = auto()  # any other, such as water, an alcohol or chloroform


class Component:
    """One pure substance in a mixture.

    Parameters
    ----------
    name : str
        The name of its table.

    Attributes
    ----------
    name : str
        The name of its table, which is CoolProp's name if CoolProp has it.
    label : str
        Its name in messages.
    fluid : Fluid
        Its saturated properties.
    facts : dict
        The constants stored with its table.
    cas : str
        Its CAS number, or an empty string.
    molar_mass : float
        [kg/mol]
    critical_temperature : float
        [K]
    critical_pressure : float
        [Pa]
    acentric_factor : float
        ω = -log₁₀(p_sat / p_c) - 1 at 0.7 T_c [-].
    critical_volume : float
        Pitzer's estimate, (0.291 - 0.08 ω) R T_c / p_c [m³/mol].
    boiling_point : float
        At 1 atm [K].
    is_permanent_gas : bool
        Whether its critical temperature is under 200 K, so that it forms no liquid of its own in a condenser.
    is_inert_gas : bool
        Whether it is one of the gases, such as nitrogen, that may be taken as insoluble. Methane is not.

    Raises
    ------
    CompositionRefusedError
        If it has no table.
    """

    def __init__(self, name: str) -> None:
        try:
            self.fluid = Fluid.named(name)
        except LookupError as error:
            raise CompositionRefusedError(f"has {name}, whose properties cannot be computed ({error})") from None
        assert self.fluid.data
        self.name = name
        self.label = self.fluid.label.replace("steam", "water")
        self.facts = self.fluid.data.facts
        self._table = self.fluid.data.table
        self._is_in_coolprop = name in _COOLPROP_FLUIDS
        # The vapour pressure is nearly a straight line in these two, which both rise with the temperature.
        self._negative_inverse_temperatures = -1 / self._table.grid
        self._log_pressures = np.log(self._table.columns["pressure"])

        self.cas: str = self.facts["cas"] or ""
        self.molar_mass: float = self.facts["molar_mass"]
        self.critical_temperature: float = self.facts["critical_temperature"]
        self.critical_pressure: float = self.facts["critical_pressure"]
        reduced_pressure = self.vapour_pressure(0.7 * self.critical_temperature) / self.critical_pressure
        self.acentric_factor = float(-np.log10(reduced_pressure) - 1)
        critical_compressibility = 0.291 - 0.08 * self.acentric_factor
        self.critical_volume = critical_compressibility * R * self.critical_temperature / self.critical_pressure
        self.boiling_point = float(self.fluid.dew_point_at(np.asarray(atm)))
        self.is_permanent_gas = self.critical_temperature < MAX_PERMANENT_GAS_CRITICAL_TEMPERATURE
        self.is_inert_gas = name in INERT_GASES

    def vapour_pressure(self, temperature: float) -> float:
        """Return the vapour pressure [Pa] at a temperature [K]. Beyond the table, ln p is a straight line in 1/T."""
        x, y = self._negative_inverse_temperatures, self._log_pressures
        wanted = -1 / temperature
        if x[0] <= wanted <= x[-1]:
            return float(np.exp(np.interp(wanted, x, y)))
        end, inner = _COLD_END_ROWS if wanted < x[0] else _HOT_END_ROWS
        return float(np.exp(y[end] + (wanted - x[end]) * (y[inner] - y[end]) / (x[inner] - x[end])))

    @property
    def diffusion_volume(self) -> float:
        """Return Fuller's diffusion volume [-], or the liquid's volume in cm³/mol if his method lacks the molecule."""
        density = self.fluid.get(self.boiling_point, "liquid_density")[0]
        return float(self.facts["diffusion_volume"] or volume_by_liquid(self.molar_mass, density))

    @cached_property
    def smiles(self) -> str:
        """Return the structure as a SMILES string, or an empty string if neither library has it."""
        with suppress(ValueError):
            if self._is_in_coolprop and (text := get_fluid_param_string(self.name, "SMILES")) not in ("", "N/A", "?"):
                return str(text)
        with suppress(ValueError):
            return str(chemicals.search_chemical(self.cas).smiles)
        return ""

    @property
    def _has_carbon(self) -> bool:
        return bool(re.search("C(?!l)|c", self.smiles))

    @cached_property
    def family(self) -> Family:
        """Return the class of the component, as its structure shows it."""
        if self.is_permanent_gas or self.name in _ACID_GASES:
            return Family.GAS
        # The elements other than carbon and hydrogen. In SMILES an aromatic atom is in lower case.
        heteroatoms = set(re.findall(r"Cl|Br|Si|[A-GI-Z]|[cnos]", self.smiles)) - {"c", "C"}
        if self._has_carbon and not heteroatoms:
            return Family.HYDROCARBON
        is_fluorocarbon = self._has_carbon and "F" in heteroatoms and heteroatoms <= {"F", "Cl", "Br", "I"}
        is_olefin_refrigerant = re.match(r"R\d{4}", self.name)
        if is_fluorocarbon or is_olefin_refrigerant:
            return Family.HALOCARBON
        if self.unifac_groups.keys() & _CARBOXYL_GROUPS or self.cas == _HYDROGEN_FLUORIDE:
            return Family.ACID
        return Family.POLAR

    @property
    def is_water(self) -> bool:
        """Return whether the component is water."""
        return self.name == "Water"

    @property
    def is_immiscible_with_water(self) -> bool:
        """Return whether it is an organic liquid with no oxygen or nitrogen by which water could dissolve it."""
        return self.family is not Family.GAS and self._has_carbon and not re.search("[ONon]", self.smiles)

    @cached_property
    def unifac_groups(self) -> dict[int, int]:
        """Return the count of each subgroup of modified UNIFAC (Dortmund). It is empty if none are assigned."""
        return dict(UNIFAC_group_assignment_DDBST(self.cas, "MODIFIED_UNIFAC")) if self.cas else {}

    def ideal_gas_enthalpy(self, temperature: Array) -> Array:
        """Return the enthalpy of the ideal gas [J/mol] at each temperature [K], from a datum of 10 K."""
        return np.asarray(self._ideal_gas_enthalpy(temperature))

    def vapour_property(self, key: str, temperature: Array, reduced_density: Array) -> Array:
        r"""Return the component's viscosity [Pa s] or conductivity [W/mK] in the vapour of a mixture.

        The dilute gas's value :math:`\eta_0` is raised for density as that of the saturated vapour is (our rule):

        .. math::
            \eta = \max\left[\eta_0(T) + \eta_{sat}(T_s) - \eta_0(T_s),\; 0.7 \, \eta_0(T)\right]

        :math:`T_s` [K] is the temperature at which the pure saturated vapour has the mixture's reduced density.

        Parameters
        ----------
        key : str
            ``"vapour_viscosity"`` or ``"vapour_conductivity"``.
        temperature : Array
            The temperature T of the vapour [K].
        reduced_density : Array
            The molar density of the vapour times its mean critical volume [-].
        """
        saturated_densities = np.maximum.accumulate(self._table.columns["vapour_density"])
        density = reduced_density * self.molar_mass / self.critical_volume
        saturation_temperature = np.interp(density, saturated_densities, self._table.grid)
        dilute = np.interp(temperature, _GAS_TEMPERATURES, self._dilute_gas[key])
        excess = 0
        if self.fluid.has(key):
            dilute_at_saturation = np.interp(saturation_temperature, _GAS_TEMPERATURES, self._dilute_gas[key])
            excess = np.nan_to_num(self.fluid.get(saturation_temperature, key)[0] - dilute_at_saturation)
        return np.asarray(np.maximum(dilute + excess, _MIN_DENSE_GAS_RATIO * dilute))

    def liquid_property(self, key: str, temperature: Real, mixture_reduced_temperature: Real) -> Array:
        """Return a property of the component in the liquid of a mixture, in its SI unit.

        It is that of the pure saturated liquid. A component that is near or above its critical point is dissolved in
        the others, and is taken at 0.9 of its critical temperature.

        Parameters
        ----------
        key : str
            The property, such as ``"liquid_density"``.
        temperature : Real
            The temperature of the liquid [K].
        mixture_reduced_temperature : Real
            The mixture's own T/T_c [-]. Where that is above 0.9 it is the limit, as the whole liquid is near-critical.
        """
        limit = self.critical_temperature * np.maximum(mixture_reduced_temperature, _MAX_DISSOLVED_REDUCED_TEMPERATURE)
        return self.fluid.get(np.minimum(temperature, limit), key)[0]

    @cached_property
    def _ideal_gas_heat_capacity(self) -> Array:
        """Return the heat capacity of the ideal gas [J/mol K] at ``_GAS_TEMPERATURES``."""
        if self._is_in_coolprop:
            state = CoolProp.AbstractState("HEOS", self.name)
            state.specify_phase(CoolProp.iphase_gas)

            def heat_capacity(temperature: float) -> float:
                state.update(CoolProp.DmolarT_INPUTS, _IDEAL_GAS_DENSITY, temperature)
                return float(state.cp0molar())

            return self._sample_gas(heat_capacity, "heat capacity")
        atoms = chemicals.simple_formula_parser(chemicals.search_chemical(self.cas).formula)
        model = self._thermo_model(thermo.HeatCapacityGas, similarity_variable=chemicals.similarity_variable(atoms))
        return self._sample_gas(model.T_dependent_property, "heat capacity")

    @cached_property
    def _ideal_gas_enthalpy(self) -> Any:
        """Return a spline of the ideal gas's enthalpy [J/mol] against temperature [K]."""
        return CubicSpline(_GAS_TEMPERATURES, self._ideal_gas_heat_capacity).antiderivative()

    @cached_property
    def _dilute_gas(self) -> dict[str, Array]:
        """Return the viscosity [Pa s] and the conductivity [W/mK] of the dilute gas at ``_GAS_TEMPERATURES``."""
        viscosity = self._thermo_model(thermo.ViscosityGas).T_dependent_property
        conductivity = self._thermo_model(
            thermo.ThermalConductivityGas,
            mug=lambda temperature, *_: viscosity(temperature),
            Cpgm=lambda temperature: float(np.interp(temperature, _GAS_TEMPERATURES, self._ideal_gas_heat_capacity)),
        ).T_dependent_property
        return {
            "vapour_viscosity": self._sample_gas(viscosity, "viscosity"),
            "vapour_conductivity": self._sample_gas(conductivity, "conductivity"),
        }

    def _thermo_model(self, model_class: Any, **further_inputs: Any) -> Any:
        """Return one of thermo's property objects, made from this component's constants."""
        constants = {
            "CASRN": self.cas,
            "MW": 1000 * self.molar_mass,  # [g/mol]
            "Tc": self.critical_temperature,
            "Pc": self.critical_pressure,
            "Tb": self.boiling_point,
            "Vc": self.critical_volume,
            "Zc": self.critical_pressure * self.critical_volume / (R * self.critical_temperature),
            "omega": self.acentric_factor,
        }
        return make_thermo_model(model_class, constants | further_inputs)

    def _sample_gas(self, function: Callable[[float], float | None], description: str) -> Array:
        """Return a function's values at ``_GAS_TEMPERATURES``, with gaps interpolated and the ends held constant."""
        values = np.full(len(_GAS_TEMPERATURES), np.nan)
        for index, temperature in enumerate(_GAS_TEMPERATURES):
            with suppress(ValueError, ArithmeticError):  # far outside its range
                values[index] = function(temperature) or np.nan
        known = np.isfinite(values) & (values > 0)
        if known.sum() < _MIN_GAS_SAMPLES:
            raise CompositionRefusedError(f"has {self.label}, for whose vapour no library has the {description}")
        return np.asarray(np.exp(np.interp(_GAS_TEMPERATURES, _GAS_TEMPERATURES[known], np.log(values[known]))))


def components_of(amounts: list[tuple[str, float]], by_mass: bool) -> tuple[list[Component], Array]:
    """Return the pure components of a composition, and their mole fractions. Air and named blends are taken apart.

    Parameters
    ----------
    amounts : list of (str, float)
        The name of each substance's table, and its amount on any scale.
    by_mass : bool
        Whether the amounts are masses, and not moles.

    Returns
    -------
    components : list of Component
    mole_fractions : Array
        One for each component [-]. They add up to 1.

    Raises
    ------
    CompositionRefusedError
        If a component has no table, or a blend cannot be taken apart.
    """
    recipes = [_pure_constituents(name) for name, _ in amounts]
    names = list(dict.fromkeys(name for recipe in recipes for name in recipe))
    preload([f"fluid:{name}" for name in names])
    components = [Component(name) for name in names]

    molar_masses = np.array([component.molar_mass for component in components])
    moles = np.zeros(len(names))
    for recipe, (_, amount) in zip(recipes, amounts, strict=True):
        fractions = np.array([recipe.get(name, 0.0) for name in names])
        moles += amount * fractions / (fractions @ molar_masses if by_mass else 1)
    return components, moles / moles.sum()


def _pure_constituents(name: str) -> dict[str, float]:
    """Return the mole fraction [-] of each pure substance in air, a named blend or a pure substance."""
    if name == "Air":
        return _AIR
    is_blend = name.endswith(".mix") or (name in _COOLPROP_FLUIDS and get_fluid_param_string(name, "pure") != "true")
    if not is_blend:
        return {name: 1.0}
    blend = name.removesuffix(".mix")
    try:
        state = CoolProp.AbstractState("HEOS", f"{blend}.mix")
    except ValueError:
        raise CompositionRefusedError(f"has the blend {blend}, which must be given by its components") from None
    names = [get_fluid_param_string(constituent, "name") for constituent in state.fluid_names()]
    return dict(zip(names, state.get_mole_fractions(), strict=True))
