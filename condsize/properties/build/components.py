"""What the flashes and the mixing rules need to know of each component."""

from __future__ import annotations

import re
from contextlib import suppress
from functools import cached_property
from typing import Any

import chemicals
import CoolProp
import numpy as np
import thermo
from CoolProp.CoolProp import get_fluid_param_string, get_global_param_string
from scipy.constants import R
from scipy.interpolate import CubicSpline
from thermo.unifac import UNIFAC_group_assignment_DDBST

from condsize.arrays import Array, Real
from condsize.properties.cache import preload
from condsize.properties.diffusion import volume_by_liquid
from condsize.properties.fluid import Fluid
from condsize.properties.gas import INERT_GASES

PERMANENT = 200.0  # K; a critical temperature below this, as methane's, makes a permanent gas
_AIR = {"Nitrogen": 0.7812, "Argon": 0.0092, "Oxygen": 0.2096}
_ACID_GASES = ("CarbonDioxide", "HydrogenSulfide", "CarbonylSulfide", "NitrousOxide")
_COOLPROP = set(get_global_param_string("FluidsList").split(","))


class Refusal(Exception):
    """Why a composition has no curve. The text goes after the key's name."""


class Component:
    def __init__(self, name: str) -> None:
        try:
            self.fluid = Fluid.named(name)
        except LookupError as error:
            raise Refusal(f"has {name}, whose properties cannot be computed ({error})") from None
        assert self.fluid.data
        self.name, self.label, self.facts = name, self.fluid.label.replace("steam", "water"), self.fluid.data.facts
        self.table, self.in_coolprop = self.fluid.data.table, name in _COOLPROP
        self.cas: str = self.facts["cas"] or ""
        self.molar_mass: float = self.facts["molar_mass"]
        self.critical: float = self.facts["critical_temperature"]
        self.critical_pressure: float = self.facts["critical_pressure"]
        self.permanent = self.critical < PERMANENT
        self.inert = name in INERT_GASES
        self._coldness, self._log_pressures = -1 / self.table.grid, np.log(self.table.columns["pressure"])
        self.acentric = float(-np.log10(self.vapour_pressure(0.7 * self.critical) / self.critical_pressure) - 1)
        self.critical_volume = (0.291 - 0.08 * self.acentric) * R * self.critical / self.critical_pressure  # Pitzer
        self.boiling = float(self.fluid.dew_point_at(np.asarray(101325.0)))
        self._temperatures = np.geomspace(10, 1500, 150)

    def vapour_pressure(self, temperature: float) -> float:
        """Continued beyond its table as a straight line of ln p in 1/T."""
        x, y, at = self._coldness, self._log_pressures, -1 / temperature
        if x[0] <= at <= x[-1]:
            return float(np.exp(np.interp(at, x, y)))
        a, b = (0, 40) if at < x[0] else (-1, -400)
        return float(np.exp(y[a] + (at - x[a]) * (y[b] - y[a]) / (x[b] - x[a])))

    @property
    def diffusion_volume(self) -> float:
        """Fuller's; for a molecule that his method lacks, the liquid's."""
        density = self.fluid.get(self.boiling, "liquid_density")[0]
        return float(self.facts["diffusion_volume"] or volume_by_liquid(self.molar_mass, density))

    @cached_property
    def smiles(self) -> str:
        with suppress(ValueError):
            if self.in_coolprop and (text := get_fluid_param_string(self.name, "SMILES")) not in ("", "N/A", "?"):
                return str(text)
        with suppress(ValueError):
            return str(chemicals.search_chemical(self.cas).smiles)
        return ""

    @cached_property
    def family(self) -> str:
        """Gas, hydrocarbon, halocarbon, acid or polar."""
        if self.permanent or self.name in _ACID_GASES:
            return "gas"
        atoms = set(re.findall(r"Cl|Br|Si|[A-GI-Z]|[cnos]", self.smiles)) - {"c", "C"}
        carbon = bool(re.search("C(?!l)|c", self.smiles))
        if carbon and not atoms:
            return "hydrocarbon"
        if (carbon and "F" in atoms and atoms <= {"F", "Cl", "Br", "I"}) or re.match(r"R\d{4}", self.name):
            return "halocarbon"
        return "acid" if self.groups.keys() & {42, 43} or self.cas == "7664-39-3" else "polar"

    @property
    def shuns_water(self) -> bool:
        """Whether it has no oxygen or nitrogen by which water could hold it."""
        return (
            self.family != "gas" and bool(re.search("C(?!l)|c", self.smiles)) and not re.search("[ONon]", self.smiles)
        )

    @cached_property
    def groups(self) -> dict[int, int]:
        """Those of modified UNIFAC (Dortmund); empty where it has none."""
        return dict(UNIFAC_group_assignment_DDBST(self.cas, "MODIFIED_UNIFAC")) if self.cas else {}

    def _thermo(self, kind: Any, **more: Any) -> Any:
        known = {"CASRN": self.cas, "MW": 1000 * self.molar_mass, "Tc": self.critical, "Pc": self.critical_pressure}
        known |= {"Tb": self.boiling, "Vc": self.critical_volume, "omega": self.acentric, **more}
        known["Zc"] = self.critical_pressure * self.critical_volume / (R * self.critical)
        return kind(**{name: value for name, value in known.items() if name in kind.__init__.__code__.co_varnames})

    def _sampled(self, function: Any, what: str) -> Array:
        values = np.full(len(self._temperatures), np.nan)
        for index, temperature in enumerate(self._temperatures):
            with suppress(ValueError, ArithmeticError):  # far outside its range
                values[index] = function(temperature) or np.nan
        known = np.isfinite(values) & (values > 0)
        if known.sum() < 10:
            raise Refusal(f"has {self.label}, for whose vapour no library has the {what}")
        return np.asarray(np.exp(np.interp(self._temperatures, self._temperatures[known], np.log(values[known]))))

    @cached_property
    def _heat_capacity(self) -> Array:
        """Of the ideal gas, by the mole."""
        if self.in_coolprop:
            state = CoolProp.AbstractState("HEOS", self.name)
            state.specify_phase(CoolProp.iphase_gas)

            def ideal(temperature: float) -> float:
                state.update(CoolProp.DmolarT_INPUTS, 1e-6, temperature)
                return float(state.cp0molar())

            return self._sampled(ideal, "heat capacity")
        atoms = chemicals.simple_formula_parser(chemicals.search_chemical(self.cas).formula)
        model = self._thermo(thermo.HeatCapacityGas, similarity_variable=chemicals.similarity_variable(atoms))
        return self._sampled(model.T_dependent_property, "heat capacity")

    @cached_property
    def _enthalpy(self) -> Any:
        return CubicSpline(self._temperatures, self._heat_capacity).antiderivative()

    def ideal_enthalpy(self, temperature: Array) -> Array:
        return np.asarray(self._enthalpy(temperature))

    @cached_property
    def _dilute(self) -> dict[str, Array]:
        viscosity = self._thermo(thermo.ViscosityGas).T_dependent_property
        conductivity = self._thermo(
            thermo.ThermalConductivityGas,
            mug=lambda t, *_: viscosity(t),
            Cpgm=lambda t: float(np.interp(t, self._temperatures, self._heat_capacity)),
        ).T_dependent_property
        return {
            "vapour_viscosity": self._sampled(viscosity, "viscosity"),
            "vapour_conductivity": self._sampled(conductivity, "conductivity"),
        }

    def gas(self, key: str, temperature: Array, reduced_density: Array) -> Array:
        """The dilute gas's value, raised as that of the saturated vapour is at the same reduced density."""
        densities = np.maximum.accumulate(self.table.columns["vapour_density"])
        same = np.interp(reduced_density * self.molar_mass / self.critical_volume, densities, self.table.grid)
        dilute, at_same = (np.interp(t, self._temperatures, self._dilute[key]) for t in (temperature, same))
        excess = np.nan_to_num(self.fluid.get(same, key)[0] - at_same) if self.fluid.has(key) else 0
        return np.asarray(np.maximum(dilute + excess, 0.7 * dilute))

    def liquid(self, key: str, temperature: Real, reduced: Real) -> Array:
        """A component that is near or above its critical point is dissolved, and is taken at 0.9 T_c.

        `reduced` is the mixture's own T/T_c, which lifts that cap where the whole liquid is near-critical.
        """
        return self.fluid.get(np.minimum(temperature, self.critical * np.maximum(reduced, 0.9)), key)[0]


def components_of(amounts: list[tuple[str, float]], by_mass: bool) -> tuple[list[Component], Array]:
    """Pure components and their mole fractions. Air and the named blends are taken apart."""
    recipes = [_recipe(name) for name, _ in amounts]
    names = list(dict.fromkeys(name for recipe in recipes for name in recipe))
    preload([f"fluid:{name}" for name in names])
    parts = [Component(name) for name in names]
    masses, moles = np.array([part.molar_mass for part in parts]), np.zeros(len(names))
    for recipe, (_, amount) in zip(recipes, amounts, strict=True):
        shares = np.array([recipe.get(name, 0.0) for name in names])
        moles += amount * shares / (shares @ masses if by_mass else 1)
    return parts, moles / moles.sum()


def _recipe(name: str) -> dict[str, float]:
    if name == "Air":
        return _AIR
    if not name.endswith(".mix") and (name not in _COOLPROP or get_fluid_param_string(name, "pure") == "true"):
        return {name: 1.0}
    try:
        state = CoolProp.AbstractState("HEOS", name.removesuffix(".mix") + ".mix")
    except ValueError:
        raise Refusal(f"has the blend {name.removesuffix('.mix')}, which must be given by its components") from None
    names = [get_fluid_param_string(part, "name") for part in state.fluid_names()]
    return dict(zip(names, state.get_mole_fractions(), strict=True))
