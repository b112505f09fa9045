"""This module defines what a model of phase equilibrium provides, and the models that are equations of state.

A model gives the fugacity coefficients, the enthalpy and the density of one phase. The flashes in ``flash`` find the
equilibrium from those. The models of activity coefficients are in ``activity``. Everything here is by the mole.
"""

from __future__ import annotations

from contextlib import suppress
from enum import Enum, auto
from itertools import combinations
from typing import Any, NamedTuple

import CoolProp
import numpy as np
import thermo
from scipy.optimize import newton

from condsize.arrays import Array, Mask
from condsize.properties.build.components import Component, Family
from condsize.properties.build.pairs import interaction_parameter

# What a model or a flash raises where a phase does not exist, or an iteration fails.
FLASH_ERRORS = (ValueError, RuntimeError, ArithmeticError)
# thermo's objects must be made at some state, which is replaced before they are used.
INITIAL_TEMPERATURE = 300.0  # [K]
_INITIAL_PRESSURE = 1e5  # [Pa]

_MIN_LIQUID_REDUCED_DENSITY = 1.3  # [-] a root of CoolProp's equation is a liquid above this, and a vapour below
# Peng-Robinson's equation is matched to each pure component between these reduced temperatures [-].
_MIN_MATCHED_REDUCED_TEMPERATURE = 0.45
_MAX_MATCHED_REDUCED_TEMPERATURE = 0.9
_MAX_FIRST_REDUCED_TEMPERATURE = 0.8  # [-] the samples of the latent heat begin no higher than this
_LATENT_HEAT_SAMPLES = 19
_MIN_MATCHED_TEMPERATURE = 250.0  # [K] stands in for a bubble point that a light component makes very low


class Phase(Enum):
    """One of the two phases of a flash."""

    VAPOUR = auto()
    LIQUID = auto()


class PhaseProperties(NamedTuple):
    """The thermal properties of one phase of a mixture.

    Attributes
    ----------
    residual_enthalpy : float
        The enthalpy less that of the ideal gas of the same composition and temperature [J/mol].
    molar_density : float
        [mol/m³]
    """

    residual_enthalpy: float
    molar_density: float


class EquilibriumModel:
    """The base class of the models of a mixture's phases.

    Making a model raises ValueError, with the cause, if it lacks parameters for the components. Its methods raise one
    of ``FLASH_ERRORS`` where the phase that is asked for does not exist.

    Attributes
    ----------
    components : list of Component
        In the order of every array of mole fractions.
    name : str
        The value of ``model.equilibrium`` that selects it.
    source : str
        The library and the method, as a result cites them.
    has_accurate_liquid : bool
        Whether its liquid's density and heat capacity are better than those mixed from the pure components.
    max_pressure : float
        The highest pressure at which it holds [Pa].
    reliability_note : str
        If it is doubtful for these components, a phrase that names it and says why. Otherwise empty.
    """

    name = ""
    source = ""
    has_accurate_liquid = False
    max_pressure = np.inf
    reliability_note = ""

    def __init__(self, components: list[Component]) -> None:
        self.components = components

    def prepare(self, bubble_point: float, dew_point: float, pressure: float) -> None:
        """Make the model ready for a curve at this pressure [Pa], which lies about between these temperatures [K]."""

    def log_fugacity_coefficients(self, phase: Phase, temperature: float, pressure: float, fractions: Array) -> Array:
        """Return ln φ [-] of each component in a phase, at a temperature [K], pressure [Pa] and mole fractions [-]."""
        raise NotImplementedError

    def phase_properties(self, phase: Phase, temperature: float, pressure: float, fractions: Array) -> PhaseProperties:
        """Return a phase's residual enthalpy [J/mol] and density [mol/m³], at a state given as for ln φ."""
        raise NotImplementedError


class Helmholtz(EquilibriumModel):
    r"""CoolProp's multiparameter equation of state for the Helmholtz energy of a mixture.

    .. math::
        \alpha^r(\delta, \tau, x) = \sum_i x_i \alpha^r_i(\delta, \tau) + \Delta\alpha^r(\delta, \tau, x)

    :math:`\alpha^r` is the residual Helmholtz energy over RT [-], and :math:`\alpha^r_i` is that of each pure fluid's
    own equation. The reduced density δ [-], the inverse reduced temperature τ [-] and the departure
    :math:`\Delta\alpha^r` depend on the mole fractions x [-] through parameters for each pair.

    It holds up to the critical region, but only for components and pairs that CoolProp has.
    """

    name = "coolprop"
    source = f"CoolProp {CoolProp.__version__}"
    has_accurate_liquid = True

    def __init__(self, components: list[Component]) -> None:
        super().__init__(components)
        names = "&".join(component.name for component in components)
        try:
            self._states = {phase: CoolProp.AbstractState("HEOS", names) for phase in Phase}
        except ValueError:
            raise ValueError("CoolProp lacks one of its components or pairs") from None
        self._states[Phase.VAPOUR].specify_phase(CoolProp.iphase_gas)
        self._states[Phase.LIQUID].specify_phase(CoolProp.iphase_liquid)

    def log_fugacity_coefficients(self, phase: Phase, temperature: float, pressure: float, fractions: Array) -> Array:
        """Return ln φ [-] of each component in a phase, by CoolProp's equation."""
        state = self._solve(phase, temperature, pressure, fractions)
        return np.asarray(np.log([state.fugacity_coefficient(index) for index in range(len(fractions))]))

    def phase_properties(self, phase: Phase, temperature: float, pressure: float, fractions: Array) -> PhaseProperties:
        """Return a phase's residual enthalpy [J/mol] and density [mol/m³], by CoolProp's equation."""
        state = self._solve(phase, temperature, pressure, fractions)
        return PhaseProperties(state.hmolar_residual(), state.rhomolar())

    def _solve(self, phase: Phase, temperature: float, pressure: float, fractions: Array) -> Any:
        """Return CoolProp's state of this phase."""
        state = self._states[phase]
        state.set_mole_fractions(fractions.tolist())
        state.update(CoolProp.PT_INPUTS, pressure, temperature)
        # Inside the two-phase dome a multiparameter equation has false roots, near its reducing density.
        found = Phase.LIQUID if state.delta() > _MIN_LIQUID_REDUCED_DENSITY else Phase.VAPOUR
        if found is not phase:
            raise ValueError("the equation of state has found a false root")
        return state


class PengRobinson(EquilibriumModel):
    r"""The Peng-Robinson equation of state, matched to each component's vapour pressure and latent heat.

    .. math::
        p = \frac{R T}{v - b} - \frac{a}{v^2 + 2 b v - b^2}, \qquad
        a = \sum_i \sum_j x_i x_j (1 - k_{ij}) \sqrt{a_i a_j}, \qquad b = \sum_i x_i b_i

    Here p is the pressure [Pa], T the temperature [K], v the molar volume [m³/mol] and x the mole fractions [-]. Each
    component's :math:`a_i` [Pa m⁶/mol²] and :math:`b_i` [m³/mol] follow from its critical point and acentric factor.
    The :math:`k_{ij}` [-] are from ``pairs.interaction_parameter``, or zero for a pair that has none.

    It suits hydrocarbons, gases and like halocarbons up to the critical region, and is poor for a polar liquid.

    Notes
    -----
    Two additions are ours. For each curve, every acentric factor is set so that the component has its own vapour
    pressure where that matters most. The liquid's enthalpy is shifted so that each has its own latent heat too.

    References
    ----------
    Peng and Robinson's equation, as thermo has it.
    """

    name = "peng-robinson"
    source = f"thermo {thermo.__version__} (Peng-Robinson)"

    def __init__(self, components: list[Component]) -> None:
        super().__init__(components)
        missing_pairs = [
            f"{first.label} with {second.label}"
            for first, second in combinations(components, 2)
            if interaction_parameter(first, second, INITIAL_TEMPERATURE) is None
        ]
        if missing_pairs:
            others = f" and {len(missing_pairs) - 1} more pairs" if len(missing_pairs) > 1 else ""
            self.reliability_note = (
                f"Peng-Robinson's equation with no interaction parameter for {missing_pairs[0]}{others}"
            )
        elif any(component.family is Family.POLAR for component in components) and len(components) > 1:
            self.reliability_note = "Peng-Robinson's equation, which is poor for a polar liquid"

    def prepare(self, bubble_point: float, dew_point: float, pressure: float) -> None:
        """Match the equation to the components, for a curve between these temperatures [K] at this pressure [Pa]."""
        components = self.components
        bubble_point = min(max(bubble_point, _MIN_MATCHED_TEMPERATURE), dew_point)
        acentric_factors = [_matched_acentric_factor(each, bubble_point, dew_point, pressure) for each in components]
        self._latent_heat_errors = [
            _latent_heat_errors(component, acentric_factor, dew_point)
            for component, acentric_factor in zip(components, acentric_factors, strict=True)
        ]

        def k_ij(first: Component, second: Component) -> float:
            return 0.0 if first is second else interaction_parameter(first, second, bubble_point) or 0.0

        self._equation = thermo.PRMIX(
            Tcs=[component.critical_temperature for component in components],
            Pcs=[component.critical_pressure for component in components],
            omegas=acentric_factors,
            kijs=[[k_ij(first, second) for second in components] for first in components],
            zs=[1 / len(components)] * len(components),
            T=float(dew_point),
            P=_INITIAL_PRESSURE,
        )

    def log_fugacity_coefficients(self, phase: Phase, temperature: float, pressure: float, fractions: Array) -> Array:
        """Return ln φ [-] of each component in a phase, by the Peng-Robinson equation."""
        state = self._solve(phase, temperature, pressure, fractions)
        compressibility = state.Z_l if phase is Phase.LIQUID else state.Z_g
        return np.array(state.fugacity_coefficients(compressibility))  # these are logarithms, despite the name

    def phase_properties(self, phase: Phase, temperature: float, pressure: float, fractions: Array) -> PhaseProperties:
        """Return a phase's residual enthalpy [J/mol] and density [mol/m³], with the liquid's enthalpy shifted."""
        state = self._solve(phase, temperature, pressure, fractions)
        if phase is Phase.VAPOUR:
            return PhaseProperties(state.H_dep_g, 1 / state.V_g)
        shift = float(fractions @ [np.interp(temperature, *errors) for errors in self._latent_heat_errors])
        return PhaseProperties(state.H_dep_l - shift, 1 / state.V_l)

    def _solve(self, phase: Phase, temperature: float, pressure: float, fractions: Array) -> Any:
        """Return thermo's equation, solved for this phase."""
        is_liquid = phase is Phase.LIQUID
        state = self._equation.to_TP_zs_fast(
            float(temperature), float(pressure), fractions.tolist(), only_l=is_liquid, only_g=not is_liquid
        )
        if not hasattr(state, "V_l" if is_liquid else "V_g"):
            raise ValueError("the equation of state has no root for this phase")
        return state


def _pure_peng_robinson(component: Component, acentric_factor: float, temperature: float) -> Any:
    """Return thermo's Peng-Robinson equation for a pure component, with this acentric factor [-]."""
    return thermo.PR(
        Tc=component.critical_temperature,
        Pc=component.critical_pressure,
        omega=acentric_factor,
        T=temperature,
        P=_INITIAL_PRESSURE,
    )


def _matched_acentric_factor(component: Component, bubble_point: float, dew_point: float, pressure: float) -> float:
    """Return the acentric factor [-] with which the equation gives a component's own vapour pressure.

    The match is at the component's boiling point under this pressure [Pa], or as near as the curve comes to it.
    """
    if component.is_permanent_gas:
        return component.acentric_factor
    on_curve = np.clip(component.fluid.dew_point_at(np.asarray(pressure)), bubble_point, dew_point)
    lowest = _MIN_MATCHED_REDUCED_TEMPERATURE * component.critical_temperature
    highest = _MAX_MATCHED_REDUCED_TEMPERATURE * component.critical_temperature
    temperature = float(np.clip(on_curve, lowest, highest))

    def log_pressure_error(acentric_factor: float) -> float:
        equation = _pure_peng_robinson(component, acentric_factor, temperature)
        return float(np.log(equation.Psat(temperature) / component.vapour_pressure(temperature)))

    return float(newton(log_pressure_error, component.acentric_factor, tol=1e-10))


def _latent_heat_errors(component: Component, acentric_factor: float, dew_point: float) -> tuple[Array, Array]:
    """Return some temperatures [K], and the component's own latent heat less the equation's at each [J/mol].

    The errors of a permanent gas are taken as zero.
    """
    critical = component.critical_temperature
    first_tabulated = min(component.fluid.dew_point_range[0], _MAX_FIRST_REDUCED_TEMPERATURE * critical)
    lowest = max(_MIN_MATCHED_REDUCED_TEMPERATURE * critical, first_tabulated)
    temperatures = np.linspace(lowest, _MAX_MATCHED_REDUCED_TEMPERATURE * critical, _LATENT_HEAT_SAMPLES)
    equation = _pure_peng_robinson(component, acentric_factor, float(dew_point))
    tabulated = component.fluid.get(temperatures, "latent_heat")[0] * component.molar_mass
    errors = tabulated - [equation.Hvap(temperature) for temperature in temperatures.tolist()]
    return temperatures, np.zeros_like(errors) if component.is_permanent_gas else errors


class WithTraces(EquilibriumModel):
    r"""A model of the main components, with the effect of the traces added by a second model that has them all.

    The rule is ours. With A for the main model, B for the second on all the components, and B' for the second on the
    main components alone,

    .. math::
        \ln \varphi_i = \ln \varphi_i^B + \ln \varphi_i^A - \ln \varphi_i^{B'}, \qquad
        h = h^B + s \, (h^A - h^{B'}), \qquad \rho = \rho^B \, (\rho^A / \rho^{B'})^s

    Here φ is the fugacity coefficient [-], h the residual enthalpy [J/mol], ρ the density [mol/m³], and s the mole
    fraction of the main components in the phase [-]. A trace has B's own φ. As the traces vanish, the result is A's.

    Parameters
    ----------
    main_model : EquilibriumModel
        A, of the main components.
    full_model : EquilibriumModel
        B, of all the components.
    is_main : Mask
        Which of all the components are the main ones.
    """

    def __init__(self, main_model: EquilibriumModel, full_model: EquilibriumModel, is_main: Mask) -> None:
        super().__init__(full_model.components)
        self._main_model = main_model
        self._full_model = full_model
        self._baseline_model = type(full_model)(main_model.components)  # B'
        self._is_main = is_main

        self.name = main_model.name if is_main.sum() > 1 else full_model.name
        self.source = main_model.source
        if main_model.name != full_model.name:
            self.source += f", with traces by {full_model.source}"
        self.reliability_note = main_model.reliability_note or full_model.reliability_note
        self.has_accurate_liquid = main_model.has_accurate_liquid
        self.max_pressure = min(main_model.max_pressure, full_model.max_pressure)

    def prepare(self, bubble_point: float, dew_point: float, pressure: float) -> None:
        """Make all three models ready for a curve between these temperatures [K] at this pressure [Pa]."""
        for model in (self._main_model, self._full_model, self._baseline_model):
            model.prepare(bubble_point, dew_point, pressure)

    def log_fugacity_coefficients(self, phase: Phase, temperature: float, pressure: float, fractions: Array) -> Array:
        """Return ln φ [-] of each component in a phase, with the main components' corrected by their own model."""
        log_phi = self._full_model.log_fugacity_coefficients(phase, temperature, pressure, fractions)
        main_fractions = fractions[self._is_main]
        without_traces = (phase, temperature, pressure, main_fractions / main_fractions.sum())
        with suppress(ValueError):  # a phase that is mostly a trace may not exist without it
            main = self._main_model.log_fugacity_coefficients(*without_traces)
            baseline = self._baseline_model.log_fugacity_coefficients(*without_traces)
            log_phi[self._is_main] += main - baseline
        return log_phi

    def phase_properties(self, phase: Phase, temperature: float, pressure: float, fractions: Array) -> PhaseProperties:
        """Return a phase's residual enthalpy [J/mol] and density [mol/m³], corrected by the main components' model."""
        full = self._full_model.phase_properties(phase, temperature, pressure, fractions)
        main_share = fractions[self._is_main].sum()
        without_traces = (phase, temperature, pressure, fractions[self._is_main] / main_share)
        with suppress(ValueError):  # a phase that is mostly a trace may not exist without it
            main = self._main_model.phase_properties(*without_traces)
            baseline = self._baseline_model.phase_properties(*without_traces)
            return PhaseProperties(
                full.residual_enthalpy + main_share * (main.residual_enthalpy - baseline.residual_enthalpy),
                full.molar_density * (main.molar_density / baseline.molar_density) ** main_share,
            )
        return full
