"""Models of a mixture's phases. All is by the mole."""

from __future__ import annotations

from contextlib import suppress
from itertools import combinations
from typing import Any

import CoolProp
import numpy as np
import thermo
from chemicals import BVirial_Tsonopoulos
from scipy.constants import R
from scipy.optimize import newton
from thermo import unifac
from thermo.interaction_parameters import IPDB

from condsize.arrays import Array, Mask
from condsize.properties.build.components import Component
from condsize.properties.build.pairs import interaction

INSOLUBLE = 1e11  # Pa; a Henry's constant that keeps a permanent gas out of a polar liquid


class Model:
    """Each method raises ValueError, RuntimeError or ArithmeticError where the phase does not exist.

    Making one raises ValueError, with the cause, if it lacks parameters.
    """

    name = source = ""
    exact_liquid = False  # whether its liquid's density and heat capacity are better than the mixed pure values
    most_pressure = np.inf
    doubt = ""

    def __init__(self, parts: list[Component]) -> None:
        self.parts = parts

    def prepare(self, bubble: float, dew: float, pressure: float) -> None:
        """Before the flashes of a curve that lies about between these temperatures."""

    def log_phi(self, liquid: bool, temperature: float, pressure: float, moles: Array) -> Array:
        raise NotImplementedError

    def residual(self, liquid: bool, temperature: float, pressure: float, moles: Array) -> tuple[float, float]:
        """The enthalpy less the ideal gas's, and the density."""
        raise NotImplementedError


class Helmholtz(Model):
    name, source, exact_liquid = "coolprop", f"CoolProp {CoolProp.__version__}", True

    def __init__(self, parts: list[Component]) -> None:
        super().__init__(parts)
        try:
            self._states = [CoolProp.AbstractState("HEOS", "&".join(part.name for part in parts)) for _ in range(2)]
        except ValueError:
            raise ValueError("CoolProp lacks one of its components or pairs") from None
        for state, phase in zip(self._states, (CoolProp.iphase_gas, CoolProp.iphase_liquid), strict=True):
            state.specify_phase(phase)

    def _at(self, liquid: bool, temperature: float, pressure: float, moles: Array) -> Any:
        state = self._states[liquid]
        state.set_mole_fractions(moles.tolist())
        state.update(CoolProp.PT_INPUTS, pressure, temperature)
        # Inside the dome a multiparameter equation has false roots, near its reducing density.
        if (state.delta() > 1.3) != liquid:
            raise ValueError("a false root")
        return state

    def log_phi(self, liquid: bool, temperature: float, pressure: float, moles: Array) -> Array:
        state = self._at(liquid, temperature, pressure, moles)
        return np.asarray(np.log([state.fugacity_coefficient(i) for i in range(len(moles))]))

    def residual(self, liquid: bool, temperature: float, pressure: float, moles: Array) -> tuple[float, float]:
        state = self._at(liquid, temperature, pressure, moles)
        return state.hmolar_residual(), state.rhomolar()


class PengRobinson(Model):
    """With each acentric factor set so that the component has its own vapour pressure where it matters most.

    The liquid's enthalpy is moved so that each has its own latent heat too. Both are our additions.
    """

    name, source = "peng-robinson", f"thermo {thermo.__version__} (Peng-Robinson)"

    def __init__(self, parts: list[Component]) -> None:
        super().__init__(parts)
        absent = [f"{a.label} with {b.label}" for a, b in combinations(parts, 2) if interaction(a, b, 300.0) is None]
        if absent:
            more = f" and {len(absent) - 1} more pairs" * (len(absent) > 1)
            self.doubt = f"Peng-Robinson's equation with no interaction parameter for {absent[0]}{more}"
        elif any(part.family == "polar" for part in parts) and len(parts) > 1:
            self.doubt = "Peng-Robinson's equation, which is poor for a polar liquid"

    def prepare(self, bubble: float, dew: float, pressure: float) -> None:
        bubble = min(max(bubble, 250.0), dew)

        def matched(part: Component) -> float:
            boiling = np.clip(part.fluid.dew_point_at(np.asarray(pressure)), bubble, dew)
            at = float(np.clip(boiling, 0.45 * part.critical, 0.9 * part.critical))

            def miss(omega: float) -> float:
                equation = thermo.PR(Tc=part.critical, Pc=part.critical_pressure, omega=omega, T=at, P=1e5)
                return float(np.log(equation.Psat(at) / part.vapour_pressure(at)))

            return part.acentric if part.permanent else float(newton(miss, part.acentric, tol=1e-10))

        def latent_errors(part: Component, omega: float) -> tuple[Array, Array]:
            temperatures = np.linspace(
                max(0.45 * part.critical, min(part.fluid.dew_point_range[0], 0.8 * part.critical)),
                0.9 * part.critical,
                19,
            )
            equation = thermo.PR(Tc=part.critical, Pc=part.critical_pressure, omega=omega, T=float(dew), P=1e5)
            own = part.fluid.get(temperatures, "latent_heat")[0] * part.molar_mass
            return temperatures, (own - [equation.Hvap(at) for at in temperatures.tolist()]) * (not part.permanent)

        omegas, count = [matched(part) for part in self.parts], len(self.parts)
        self._latent_errors = list(map(latent_errors, self.parts, omegas))
        self._equation = thermo.PRMIX(
            Tcs=[part.critical for part in self.parts],
            Pcs=[part.critical_pressure for part in self.parts],
            omegas=omegas,
            kijs=[[0.0 if a is b else interaction(a, b, bubble) or 0.0 for b in self.parts] for a in self.parts],
            zs=[1 / count] * count,
            T=float(dew),
            P=1e5,
        )

    def _at(self, liquid: bool, temperature: float, pressure: float, moles: Array) -> tuple[Any, str]:
        """The solved equation, and the ending of this phase's attributes."""
        state = self._equation.to_TP_zs_fast(float(temperature), float(pressure), moles.tolist(), liquid, not liquid)
        if not hasattr(state, "V_l" if liquid else "V_g"):
            raise ValueError("no such root")
        return state, "_l" if liquid else "_g"

    def log_phi(self, liquid: bool, temperature: float, pressure: float, moles: Array) -> Array:
        state, ending = self._at(liquid, temperature, pressure, moles)
        return np.array(state.fugacity_coefficients(getattr(state, "Z" + ending)))  # logarithms, despite the name

    def residual(self, liquid: bool, temperature: float, pressure: float, moles: Array) -> tuple[float, float]:
        state, ending = self._at(liquid, temperature, pressure, moles)
        error = float(moles @ [np.interp(temperature, *errors) for errors in self._latent_errors]) if liquid else 0.0
        return getattr(state, "H_dep" + ending) - error, 1 / getattr(state, "V" + ending)


class Activity(Model):
    """Activity coefficients on the pure fluids' tables, under an ideal solution of virial gases."""

    most_pressure = 2.1e6

    def __init__(self, parts: list[Component]) -> None:
        super().__init__(parts)
        self._dissolves = np.array([not part.permanent for part in parts])
        self._solvents = [part for part in parts if not part.permanent]
        self._excess = self._excess_model(self._solvents) if len(self._solvents) > 1 else None

    def _excess_model(self, parts: list[Component]) -> Any:
        raise NotImplementedError

    def _virial(self, temperature: float, order: int = 0) -> Array:
        return np.array(
            [BVirial_Tsonopoulos(temperature, p.critical, p.critical_pressure, p.acentric, order) for p in self.parts]
        )

    def _solution(self, temperature: float, moles: Array) -> Any:
        share = moles[self._dissolves]
        if share.sum() < 0.99 or temperature > 1.02 * min(part.critical for part in self._solvents):
            raise ValueError("no such liquid")
        return self._excess and self._excess.to_T_xs(float(temperature), (share / share.sum()).tolist())

    def log_phi(self, liquid: bool, temperature: float, pressure: float, moles: Array) -> Array:
        virial = self._virial(temperature) / (R * temperature)
        if not liquid:
            return np.asarray(virial * pressure)
        solution = self._solution(temperature, moles)
        saturation = np.array([part.vapour_pressure(temperature) for part in self._solvents])
        activity = np.log(solution.gammas()) if solution else 0
        result = np.full(len(moles), np.log(INSOLUBLE / pressure))
        result[self._dissolves] = activity + np.log(saturation / pressure) + virial[self._dissolves] * saturation
        return result

    def residual(self, liquid: bool, temperature: float, pressure: float, moles: Array) -> tuple[float, float]:
        virial = self._virial(temperature)
        per_pascal = virial - temperature * self._virial(temperature, 1)
        if not liquid:
            return pressure * float(moles @ per_pascal), 1 / (R * temperature / pressure + float(moles @ virial))
        solution, share = self._solution(temperature, moles), moles[self._dissolves]
        enthalpy, volume = solution.HE() if solution else 0.0, 0.0
        for part, x, slope in zip(self._solvents, share, per_pascal[self._dissolves], strict=True):
            latent, density = part.fluid.get(temperature, "latent_heat", "liquid_density")
            enthalpy += x * (slope * part.vapour_pressure(temperature) - float(latent) * part.molar_mass)
            volume += x * part.molar_mass / float(density)
        return enthalpy, 1 / volume


class Unifac(Activity):
    name, source = "unifac", f"thermo {thermo.__version__} (modified UNIFAC)"

    def _excess_model(self, parts: list[Component]) -> Any:
        if lacking := [part.label for part in parts if not part.groups]:
            raise ValueError(f"UNIFAC has no groups for {lacking[0]}")
        main = {unifac.DOUFSG[group].main_group_id for part in parts for group in part.groups}
        if not all(b in unifac.DOUFIP2016.get(a, ()) for a, b in combinations(main, 2)):
            raise ValueError("UNIFAC has no parameters for a pair of its groups")
        shares, groups = [1 / len(parts)] * len(parts), [part.groups for part in parts]
        return unifac.UNIFAC.from_subgroups(300.0, shares, groups, unifac.DOUFSG, unifac.DOUFIP2016, version=1)


class Nrtl(Activity):
    name, source = "nrtl", f"thermo {thermo.__version__} (NRTL, with ChemSep's pairs)"

    def _excess_model(self, parts: list[Component]) -> Any:
        for a, b in combinations(parts, 2):
            if not (a.cas and b.cas and IPDB.has_ip_specific("ChemSep NRTL", [a.cas, b.cas], "bij")):
                raise ValueError(f"NRTL has no parameters for {a.label} with {b.label}")
        numbers = [part.cas for part in parts]
        taus, alphas = (IPDB.get_ip_asymmetric_matrix("ChemSep NRTL", numbers, key) for key in ("bij", "alphaij"))
        return thermo.NRTL(T=300.0, xs=[1 / len(parts)] * len(parts), tau_bs=taus, alpha_cs=alphas)


class WithTraces(Model):
    """The `main` components by their own model, and what the traces add by another that has them all (our rule)."""

    def __init__(self, model: Model, whole: Model, main: Mask) -> None:
        super().__init__(whole.parts)
        self._model, self._whole, self._main, self._twin = model, whole, main, type(whole)(model.parts)
        self.name = model.name if main.sum() > 1 else whole.name
        self.source = model.source if model.name == whole.name else f"{model.source}, with traces by {whole.source}"
        self.doubt, self.exact_liquid = model.doubt or whole.doubt, model.exact_liquid
        self.most_pressure = min(model.most_pressure, whole.most_pressure)

    def prepare(self, bubble: float, dew: float, pressure: float) -> None:
        for model in (self._model, self._whole, self._twin):
            model.prepare(bubble, dew, pressure)

    def log_phi(self, liquid: bool, temperature: float, pressure: float, moles: Array) -> Array:
        result, own = self._whole.log_phi(liquid, temperature, pressure, moles), moles[self._main]
        state = (liquid, temperature, pressure, own / own.sum())
        with suppress(ValueError):  # a phase that is mostly a trace may not exist without it
            result[self._main] += self._model.log_phi(*state) - self._twin.log_phi(*state)
        return result

    def residual(self, liquid: bool, temperature: float, pressure: float, moles: Array) -> tuple[float, float]:
        (enthalpy, density), share = self._whole.residual(liquid, temperature, pressure, moles), moles[self._main].sum()
        state = (liquid, temperature, pressure, moles[self._main] / share)
        with suppress(ValueError):
            better, twin = self._model.residual(*state), self._twin.residual(*state)
            return enthalpy + share * (better[0] - twin[0]), density * (better[1] / twin[1]) ** share
        return enthalpy, density


MODELS: dict[str, type[Model]] = {kind.name: kind for kind in (Helmholtz, PengRobinson, Nrtl, Unifac)}
