"""The coolant of an in-tube condenser, which flows outside the tubes: in a jacket round each, or across a shell."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from condsize.arrays import Array
from condsize.correlations.coolant.friction import SHELL_NOZZLE_LOSS
from condsize.correlations.shell import single_phase
from condsize.correlations.shell.baffles import BaffledBank
from condsize.correlations.shell.bell_delaware import CUT_RANGE, TubeBank
from condsize.equipment.channel import Channel, Hydraulics
from condsize.equipment.coolant_side import CoolantCoefficient, CoolantSide
from condsize.equipment.in_tube.jacket import JacketChannel
from condsize.equipment.shell_bundle import KERN_REYNOLDS_LIMITS, BundleInShell, make_baffled_bank, make_bundle
from condsize.geometry import standards
from condsize.geometry.bundle import Bundle
from condsize.notices import Notice, ValidityRange

_SHELL_ERROR_BAND = 0.3  # [-] about the difference between Kern's coefficient and Bell-Delaware's
_VISCOSITY_EXPONENT = 0.14  # [-] of the bulk viscosity over that at the wall, after Sieder and Tate (1936)


class OutsideCoolant(CoolantSide):
    """The fouling and the wall of tubes that have the fluid inside them and the coolant outside."""

    is_inside_tubes = False
    nozzle_velocity_heads = 0.0

    @property
    def wetted_area_ratio(self) -> Array:
        """Return 1, the area to which the coolant's fouling resistance refers over the root area [-]."""
        return np.ones(1)

    @property
    def fouling_resistances(self) -> tuple[Array, Array]:
        """Return the fouling resistances of the fluid (inside) and the coolant (outside), on the root area [m²K/W]."""
        case = self.case
        inside = case.fluid_stream.fouling * (case.tube.root_diameter / case.tube.inner_diameter)
        return inside, case.coolant_stream.fouling


class JacketCoolant(OutsideCoolant):
    """The fouling, the wall and a coolant that flows in an annular jacket round each tube."""

    @cached_property
    def channel(self) -> Channel:
        """Return the model of one jacket.

        A spec that gives a wall's or a boiling coolant's temperature has no jacket, and the tube's bore stands in.
        """
        case = self.case
        if case.layout.jacket_diameter is None:
            return Channel(case.coolant_stream.coolant, case.tube, case.methods)
        return JacketChannel(case.coolant_stream.coolant, case.tube, case.methods, case.layout.jacket_diameter)


@dataclass(frozen=True)
class CoolantPath(BundleInShell):
    """The coolant's path through a baffled shell, at a known flow.

    Attributes
    ----------
    baffles : BaffledBank
        The model of the flow between the baffles, whose end spaces clear the nozzles for that flow.
    """

    baffles: BaffledBank

    @property
    def bundle(self) -> Bundle:
        """Return the geometry of the bundle and of its shell."""
        return self.baffles.bundle

    @property
    def bank(self) -> TubeBank:
        """Return the model of the coolant's flow across the baffled bundle."""
        return self.baffles


class ShellCoolant(OutsideCoolant):
    """The fouling, the wall and a coolant that crosses a baffled bundle of tubes.

    The method of Kern (1950) and the Bell-Delaware method disagree by a third on the coefficient, and twofold on the
    pressure drop. So the lower coefficient and the higher pressure drop are used.
    """

    nozzle_velocity_heads = SHELL_NOZZLE_LOSS

    @property
    def _correlation_name(self) -> str:
        """Return the name that a result gives to the pair of methods for the coolant in a shell."""
        return "kern or bell-delaware"

    @property
    def _correlation_error_band(self) -> float:
        """Return the relative error [-] that is allowed for the coefficient of a coolant in a shell."""
        return _SHELL_ERROR_BAND

    @cached_property
    def bundle(self) -> Bundle:
        """Return the geometry of the bundle and of its shell, with no impingement plate."""
        return make_bundle(self.case, self.size)

    def bank(self, flow: Array) -> BaffledBank:
        """Return the model of the baffled bundle, whose end spaces clear the nozzles for the unit's flow [kg/s]."""
        shell = self.case.layout.shell
        bore = shell.coolant_nozzle
        if bore is None:
            exact_bore = standards.bore_for_momentum_flux(
                flow / shell.in_parallel, self._inlet_density(), standards.MAX_UNPROTECTED_INLET_MOMENTUM
            )
            if self.case.coolant_stream.is_isothermal:  # its flow is only a stand-in, and needs no nozzle
                exact_bore = 0 * exact_bore
            bore = standards.ramp_up_to_standard_bore(exact_bore)
        return make_baffled_bank(self.case, self.bundle, self.size.tube_length, bore, bore)

    def _default_nozzle_bore(self, flow_per_shell: Array, density: Array) -> Array:
        """Return the smallest standard bore [m] that is within TEMA's ρv² for an inlet with no impingement plate."""
        return standards.standard_nozzle_bore(flow_per_shell, density, standards.MAX_UNPROTECTED_INLET_MOMENTUM)

    def _kern_mass_flux(self, flow_per_shell: Array, bank: BaffledBank) -> Array:
        """Return Kern's mass flux [kg/m²s], which is that between the tubes of the centre row."""
        return np.asarray(flow_per_shell / (bank.approach_area * self.bundle.gap_fraction))

    def _coefficient_by_correlation(self, flow: Array, bulk_temperature: Array) -> CoolantCoefficient:
        """Return a function of the wall's temperature [K] that gives the coolant's h on the root area [W/m²K].

        It is the lower of Kern's coefficient and Bell-Delaware's.
        """
        coolant = self.case.coolant_stream.coolant
        viscosity, conductivity, heat_capacity = coolant.get(
            bulk_temperature, "viscosity", "conductivity", "heat_capacity"
        )
        flow_per_shell = flow / self.case.layout.shell.in_parallel
        bank = self.bank(flow)

        diameter = self.bundle.equivalent_diameter
        reynolds = self._kern_mass_flux(flow_per_shell, bank) * diameter / viscosity
        prandtl = viscosity * heat_capacity / conductivity
        h_kern = single_phase.kern_nusselt(reynolds, prandtl) * bank.end_space_factor * conductivity / diameter
        h_bell_delaware = bank.coefficient(flow_per_shell, viscosity, conductivity, heat_capacity)
        h = np.minimum(h_kern, h_bell_delaware) * self.case.methods.coolant_scale
        return lambda wall_temperature: (
            h * (viscosity / coolant.get(wall_temperature, "viscosity")[0]) ** _VISCOSITY_EXPONENT
        )

    def _hydraulics_of_one_shell(self, flow: Array, temperature: Array) -> Hydraulics:
        """Return the coolant's velocity across the bundle [m/s] and its pressure drop in one shell [Pa].

        The drop is the higher of Kern's and Bell-Delaware's, and leaves out the nozzles.
        """
        density, viscosity, conductivity, heat_capacity = self.case.coolant_stream.coolant.get(
            temperature, "density", "viscosity", "conductivity", "heat_capacity"
        )
        flow_per_shell = flow / self.case.layout.shell.in_parallel
        bank = self.bank(flow)

        mass_flux = self._kern_mass_flux(flow_per_shell, bank)
        crossings = bank.equivalent_crossings / bank.stream_count
        by_kern = single_phase.kern_pressure_drop(self.bundle, mass_flux, crossings, density, viscosity)
        in_crossflow, in_windows = bank.pressure_drops(flow_per_shell, density, viscosity)
        return Hydraulics(
            velocity=flow_per_shell / (density * bank.crossflow_area),
            reynolds=bank.reynolds(flow_per_shell, viscosity),
            prandtl=viscosity * heat_capacity / conductivity,
            density=density,
            friction=np.maximum(by_kern, in_crossflow + in_windows),
        )

    def check_model_range(self, hydraulics: Hydraulics) -> list[Notice]:
        """Return warnings for a Reynolds number outside Kern's range, and for a cut outside Bell-Delaware's."""
        reynolds_range = ValidityRange("The coolant's Reynolds number", *KERN_REYNOLDS_LIMITS, ",.0f")
        return [
            reynolds_range.check(hydraulics.reynolds, "Kern's correlation", "coolant-model-range"),
            CUT_RANGE.check(self.case.layout.shell.baffle_cut, "Bell-Delaware", "coolant-model-range"),
        ]
