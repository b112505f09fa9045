"""This module has the models of phase equilibrium that describe a polar liquid by activity coefficients."""

from __future__ import annotations

from itertools import combinations
from typing import Any

import numpy as np
import thermo
from chemicals import BVirial_Tsonopoulos
from scipy.constants import R
from thermo import unifac
from thermo.interaction_parameters import IPDB

from condsize.arrays import Array
from condsize.properties.build.components import Component
from condsize.properties.build.equilibria import INITIAL_TEMPERATURE, EquilibriumModel, Phase, PhaseProperties

_INSOLUBLE_HENRY_CONSTANT = 1e11  # [Pa] so high that it keeps a permanent gas out of the liquid
# No liquid is taken to exist with fewer solvents than this, or above this reduced temperature of any of them.
_MIN_SOLVENT_FRACTION = 0.99  # [-] by mole
_MAX_SOLVENT_REDUCED_TEMPERATURE = 1.02  # [-]


class ActivityModel(EquilibriumModel):
    r"""A liquid described by activity coefficients, under a vapour that is an ideal solution of virial gases.

    .. math::
        \ln \varphi_i^v = \frac{B_i p}{R T}, \qquad
        \ln \varphi_i^l = \ln \frac{\gamma_i \, p_i^{sat}}{p} + \frac{B_i p_i^{sat}}{R T}

    .. math::
        h^v = p \sum_i y_i \left(B_i - T \frac{dB_i}{dT}\right), \qquad
        h^l = h^E + \sum_i x_i \left[p_i^{sat} \left(B_i - T \frac{dB_i}{dT}\right) - h_{fg,i}\right]

    Here φ is the fugacity coefficient [-], h the residual enthalpy [J/mol], p the pressure [Pa], T the temperature [K],
    and x and y the mole fractions of the liquid and the vapour [-]. B is the second virial coefficient [m³/mol], by
    Tsonopoulos's correlation. The vapour pressure :math:`p^{sat}` [Pa] and the latent heat :math:`h_{fg}` [J/mol] are
    from each pure fluid's table. A subclass gives the activity coefficients γ [-] and the excess enthalpy :math:`h^E`.

    It holds up to about 20 bar, and below every solvent's critical temperature. The solvents are all the components but
    the permanent gases, which are taken as insoluble. There is no Poynting correction.
    """

    max_pressure = 2.1e6

    def __init__(self, components: list[Component]) -> None:
        super().__init__(components)
        self._is_solvent = np.array([not component.is_permanent_gas for component in components])
        self._solvents = [component for component in components if not component.is_permanent_gas]
        self._excess_model = self._make_excess_model(self._solvents) if len(self._solvents) > 1 else None

    def _make_excess_model(self, solvents: list[Component]) -> Any:
        """Return thermo's model of the excess Gibbs energy, or raise ValueError if it lacks parameters."""
        raise NotImplementedError

    def log_fugacity_coefficients(self, phase: Phase, temperature: float, pressure: float, fractions: Array) -> Array:
        """Return ln φ [-] of each component in a phase, by the equations of this class."""
        virial_per_pascal = self._virial_coefficients(temperature) / (R * temperature)
        if phase is Phase.VAPOUR:
            return np.asarray(virial_per_pascal * pressure)
        solution = self._solution(temperature, fractions)
        vapour_pressures = np.array([solvent.vapour_pressure(temperature) for solvent in self._solvents])
        log_gamma = np.log(solution.gammas()) if solution else 0
        log_phi = np.full(len(fractions), np.log(_INSOLUBLE_HENRY_CONSTANT / pressure))
        log_phi[self._is_solvent] = (
            log_gamma + np.log(vapour_pressures / pressure) + virial_per_pascal[self._is_solvent] * vapour_pressures
        )
        return log_phi

    def phase_properties(self, phase: Phase, temperature: float, pressure: float, fractions: Array) -> PhaseProperties:
        """Return a phase's residual enthalpy [J/mol] and density [mol/m³]. The liquid's volumes are additive."""
        virial = self._virial_coefficients(temperature)
        enthalpies_per_pascal = virial - temperature * self._virial_coefficients(temperature, derivative=1)
        if phase is Phase.VAPOUR:
            volume = R * temperature / pressure + float(fractions @ virial)
            return PhaseProperties(pressure * float(fractions @ enthalpies_per_pascal), 1 / volume)

        solution = self._solution(temperature, fractions)
        enthalpy = solution.HE() if solution else 0.0
        volume = 0.0
        for solvent, fraction, enthalpy_per_pascal in zip(
            self._solvents, fractions[self._is_solvent], enthalpies_per_pascal[self._is_solvent], strict=True
        ):
            latent_heat, density = solvent.fluid.get(temperature, "latent_heat", "liquid_density")
            saturated_vapour_enthalpy = enthalpy_per_pascal * solvent.vapour_pressure(temperature)
            enthalpy += fraction * (saturated_vapour_enthalpy - float(latent_heat) * solvent.molar_mass)
            volume += fraction * solvent.molar_mass / float(density)
        return PhaseProperties(enthalpy, 1 / volume)

    def _virial_coefficients(self, temperature: float, derivative: int = 0) -> Array:
        """Return each component's second virial coefficient [m³/mol], or a derivative of it by temperature."""
        constants = ((c.critical_temperature, c.critical_pressure, c.acentric_factor) for c in self.components)
        return np.array([BVirial_Tsonopoulos(temperature, *each, derivative) for each in constants])

    def _solution(self, temperature: float, fractions: Array) -> Any:
        """Return the excess model at this state, or None for one solvent. Raise ValueError if there is no liquid."""
        solvent_fractions = fractions[self._is_solvent]
        hottest = _MAX_SOLVENT_REDUCED_TEMPERATURE * min(solvent.critical_temperature for solvent in self._solvents)
        if solvent_fractions.sum() < _MIN_SOLVENT_FRACTION or temperature > hottest:
            raise ValueError("no liquid exists at this state")
        if self._excess_model is None:
            return None
        return self._excess_model.to_T_xs(float(temperature), (solvent_fractions / solvent_fractions.sum()).tolist())


class Unifac(ActivityModel):
    r"""Activity coefficients predicted from the molecules' groups, by modified UNIFAC (Dortmund).

    .. math::
        \ln \gamma_i = \ln \gamma_i^C + \sum_k \nu_{k,i} \left(\ln \Gamma_k - \ln \Gamma_k^{(i)}\right)

    The combinatorial part :math:`\gamma^C` [-] comes from the molecules' sizes and shapes. :math:`\nu_{k,i}` counts
    the groups k in molecule i, and :math:`\Gamma_k` and :math:`\Gamma_k^{(i)}` [-] are that group's activity
    coefficients in the mixture and in pure i.

    It needs groups for every solvent, and parameters for every pair of groups. thermo's set of 2016 is used.
    """

    name = "unifac"
    source = f"thermo {thermo.__version__} (modified UNIFAC)"

    def _make_excess_model(self, solvents: list[Component]) -> Any:
        """Return thermo's UNIFAC for these solvents, or raise ValueError if it lacks a group or a pair of groups."""
        for solvent in solvents:
            if not solvent.unifac_groups:
                raise ValueError(f"UNIFAC has no groups for {solvent.label}")
        groups = [solvent.unifac_groups for solvent in solvents]
        main_groups = {unifac.DOUFSG[subgroup].main_group_id for molecule in groups for subgroup in molecule}
        if not all(second in unifac.DOUFIP2016.get(first, ()) for first, second in combinations(main_groups, 2)):
            raise ValueError("UNIFAC has no parameters for a pair of its groups")
        equal_fractions = [1 / len(solvents)] * len(solvents)
        return unifac.UNIFAC.from_subgroups(
            INITIAL_TEMPERATURE, equal_fractions, groups, unifac.DOUFSG, unifac.DOUFIP2016, version=1
        )


class Nrtl(ActivityModel):
    r"""Activity coefficients by the NRTL equation, with the parameters that ChemSep has fitted to each pair.

    .. math::
        \frac{g^E}{R T} = \sum_i x_i \frac{\sum_j x_j \tau_{ji} G_{ji}}{\sum_k x_k G_{ki}}, \qquad
        \tau_{ij} = \frac{b_{ij}}{T}, \qquad G_{ij} = \exp(-\alpha_{ij} \tau_{ij})

    :math:`g^E` is the excess Gibbs energy [J/mol], from which the activity coefficients follow. x are the liquid's mole
    fractions [-], and :math:`b_{ij}` [K] and :math:`\alpha_{ij}` [-] are the fitted parameters.

    It needs parameters for every pair of solvents. The equation and the table are as thermo has them.
    """

    name = "nrtl"
    source = f"thermo {thermo.__version__} (NRTL, with ChemSep's pairs)"

    def _make_excess_model(self, solvents: list[Component]) -> Any:
        """Return thermo's NRTL for these solvents, or raise ValueError if ChemSep lacks one of their pairs."""
        for first, second in combinations(solvents, 2):
            if not (first.cas and second.cas and IPDB.has_ip_specific("ChemSep NRTL", [first.cas, second.cas], "bij")):
                raise ValueError(f"NRTL has no parameters for {first.label} with {second.label}")
        cas_numbers = [solvent.cas for solvent in solvents]
        return thermo.NRTL(
            T=INITIAL_TEMPERATURE,
            xs=[1 / len(solvents)] * len(solvents),
            tau_bs=IPDB.get_ip_asymmetric_matrix("ChemSep NRTL", cas_numbers, "bij"),
            alpha_cs=IPDB.get_ip_asymmetric_matrix("ChemSep NRTL", cas_numbers, "alphaij"),
        )
