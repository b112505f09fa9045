"""How in-tube condensers, with jackets or with a shell, fill the four roles of ``Equipment``."""

from __future__ import annotations

import numpy as np

from condsize.arrays import Array, single_value
from condsize.case.model import Case, Size
from condsize.correlations.in_tube import two_phase
from condsize.correlations.in_tube.models import IN_TUBE_MODELS, in_tube_models_for
from condsize.equipment.arrangement import ShellTemperatures
from condsize.equipment.channel import Hydraulics
from condsize.equipment.condensing_side import CondensingSide
from condsize.equipment.coolant_side import CoolantSide
from condsize.equipment.in_tube.coolant import CoolantPath, JacketCoolant, ShellCoolant
from condsize.equipment.in_tube.reflux import RefluxSide
from condsize.equipment.in_tube.side import InTubeSide
from condsize.equipment.roles.advice import Advice
from condsize.equipment.roles.hardware import Hardware
from condsize.equipment.roles.sizing import Sizing
from condsize.equipment.roles.thermal import Thermal
from condsize.equipment.shell_bundle import BundleInShell, FlowAcrossTubes
from condsize.geometry.materials import MIN_WATER_VELOCITY
from condsize.properties.film import Film
from condsize.properties.phases import Phases
from condsize.streams.heat_balance import HeatBalance

_LIQUID_SOUND_SPEED = np.full(1, 1400.0)  # [m/s] about that of water, and used for every liquid coolant


def _is_reflux(case: Case) -> bool:
    """Return whether the vapour rises in the tubes against its own condensate."""
    return case.layout.condenser_type == "reflux"


class InTubeThermal(Thermal):
    """The heat transfer of vapour inside tubes, whatever cools them. A subclass supplies the coolant's side."""

    segments_per_shell = 32

    def condensing_side(self, balance: HeatBalance, size: Size) -> CondensingSide:
        """Return the model of vapour that condenses inside the tubes, flowing with its condensate or under reflux."""
        side_class = RefluxSide if _is_reflux(self.case) else InTubeSide
        return side_class(self.case, balance, size)

    def condensation_models(self) -> list[str]:
        """Return the names of the in-tube models that suit this direction of flow, which a result compares."""
        return in_tube_models_for(self.case.layout.condenser_type)

    def condensation_error_band(self, model: str) -> float:
        """Return the relative error [-] within which the named in-tube model holds about 95 % of the data."""
        return IN_TUBE_MODELS[model].error_band

    @property
    def may_have_several_duties(self) -> bool:
        """Return whether one unit may just suffice at several duties, as it can by the method of Shah (2009).

        His coefficient nearly doubles where vapour shear joins gravity, so more flow can need less area.
        """
        return self.case.methods.condensation_model == "shah-2009"

    def coolant_passes(self, size: Size) -> Array:
        """Return 1, the number of the coolant's passes [-]: a jacket follows its tube, and a shell has one pass."""
        return np.ones(1)

    @property
    def flow_direction(self) -> str:
        """Return "counter" or "parallel", for the coolant's direction relative to the fluid."""
        return "counter" if self.case.layout.is_counterflow else "parallel"


class JacketedTubesThermal(InTubeThermal):
    """The heat transfer of vapour inside jacketed tubes."""

    def coolant_side(self, size: Size) -> CoolantSide:
        """Return the model of the fouling, the wall and the coolant in the jackets."""
        return JacketCoolant(self.case, size)


class TubesInShellThermal(InTubeThermal):
    """The heat transfer and flow arrangement of vapour inside the tubes of a baffled shell."""

    def coolant_side(self, size: Size) -> CoolantSide:
        """Return the model of the fouling, the wall and the coolant that crosses the bundle."""
        return ShellCoolant(self.case, size)

    def mean_temperature_differences(
        self, temperatures: ShellTemperatures, balance: HeatBalance, size: Size, resistance: Array
    ) -> Array:
        """Return the mean temperature difference in each segment [K], taking several tube passes as parallel flow.

        Several passes lie between counterflow and parallel flow. The latter is on the safe side, and is exact for a
        fluid at one temperature.
        """
        one_pass = super().mean_temperature_differences(temperatures, balance, size, resistance)
        is_multipass = size.passes > 1
        if not is_multipass.any():
            return one_pass
        return np.where(is_multipass, temperatures.parallel_flow(), one_pass)


class InTubeSizing(Sizing):
    """The sizes and limits that all condensers with the vapour inside the tubes share."""

    tube_count_sets_fluid_pressure_drop = True

    def pass_counts_to_try(self, offered: tuple[int, ...]) -> tuple[int, ...]:
        """Return the numbers of tube passes for ``select`` to try: two and four for U-tubes, and otherwise one."""
        return (2, 4) if self.case.layout.shell.rear_head == "u-tube" else (1,)

    @property
    def max_wallis_number(self) -> float | None:
        """Return the Wallis number [-] at which a reflux tube floods, or None if this is not a reflux condenser."""
        return two_phase.WALLIS_LIMIT if _is_reflux(self.case) else None

    @property
    def inapplicable_limits(self) -> set[str]:
        """Return the spec's keys for limits that do not apply: the fluid's pressure drop, if it is under reflux."""
        return {"fluid.max_pressure_drop"} if _is_reflux(self.case) else set()


class JacketedTubesSizing(InTubeSizing):
    """The sizes and limits of jacketed tubes."""

    @property
    def inapplicable_limits(self) -> set[str]:
        """Return the spec's keys for limits that do not apply, which include the diameter of the absent shell."""
        return super().inapplicable_limits | {"bundle.max_shell_diameter"}


class TubesInShellSizing(InTubeSizing):
    """The sizes and limits of a baffled shell with the vapour inside its tubes."""

    tube_count_sets_coolant_velocity = False
    min_coolant_velocity = MIN_WATER_VELOCITY / 3  # across the bundle


class JacketedTubesHardware(Hardware):
    """The hardware of jacketed tubes, which have no shell."""

    @property
    def orientation(self) -> str:
        """Return "horizontal" or "vertical", for the axis of the tubes. Reflux tubes are vertical."""
        return "horizontal" if self.case.layout.condenser_type == "in-tube-horizontal" else "vertical"


class TubesInShellHardware(JacketedTubesHardware):
    """The shell and nozzles of a unit with the vapour inside its tubes and the coolant in the shell."""

    has_shell = True

    def bundle_in_shell(self, side: CondensingSide, coolant: CoolantSide) -> BundleInShell:
        """Return the bundle with the coolant's path across it, at the coolant's flow in the side's heat balance."""
        assert isinstance(coolant, ShellCoolant)
        return CoolantPath(coolant.bank(side.heat_balance.coolant_flow))

    def end_nozzle_bores(self, side: CondensingSide, coolant: CoolantSide, outlet: Phases) -> tuple[Array, Array]:
        """Return the bores [m] of the coolant's inlet and outlet nozzles on the shell, which are equal."""
        flow = side.heat_balance.coolant_flow
        if self.case.coolant_stream.is_isothermal:  # its flow is only a stand-in, and needs no nozzle
            flow = 0 * flow
        bore = coolant.nozzle_bore(flow)
        return bore, bore

    def flow_across_tubes(self, side: CondensingSide, coolant: Hydraulics, film: Film) -> FlowAcrossTubes:
        """Return what the vibration screen needs to know of the liquid coolant that crosses the tubes.

        That is its density [kg/m³], its velocity between the tubes and its speed of sound [m/s], and its viscosity
        [Pa s], with the density of the vapour inside the tubes [kg/m³].
        """
        balance = side.heat_balance
        mean_temperature = balance.coolant_inlet + balance.coolant_rise / 2
        (viscosity,) = self.case.coolant_stream.coolant.get(mean_temperature, "viscosity")
        return FlowAcrossTubes(
            density=coolant.density,
            velocity=coolant.velocity,
            sound_speed=_LIQUID_SOUND_SPEED,
            tube_contents_density=film.vapour_density,
            liquid_viscosity=viscosity,
        )


class InTubeAdvice(Advice):
    """The remedies and assumptions for vapour inside tubes."""

    def reduce_fluid_pressure_drop(self) -> str:
        """Return the end of a sentence that says how to reduce the pressure drop of vapour inside the tubes."""
        return "use more or wider tubes."

    def assumptions(self, balance: HeatBalance, size: Size, fluid_pressure_drop: float) -> list[str]:
        """Return the sentences that state what was assumed about condensation inside the tubes of a single unit."""
        side = self.thermal.condensing_side(balance, size)
        assert isinstance(side, InTubeSide)
        sentences = []
        if fluid_pressure_drop < 0:
            sentences.append("Any rise of pressure above the inlet's, as the vapour slows in the tubes, is ignored.")
        if self.thermal.may_have_several_duties:
            sentences.append(
                "By Shah's 2009 method a smaller flow can need more area, so rate the unit at turndown too."
            )
        if side.has_headers.any():
            sentences.append(
                "A header may feed the next pass evenly or drain its liquid; the lower coefficient is taken."
            )
        return sentences


class TubesInShellAdvice(InTubeAdvice):
    """The remedies and assumptions for vapour inside the tubes of a baffled shell."""

    def assumptions(self, balance: HeatBalance, size: Size, fluid_pressure_drop: float) -> list[str]:
        """Return the sentences that state what was assumed about the tubes and the passes of a single unit."""
        sentences = super().assumptions(balance, size, fluid_pressure_drop)
        if single_value(size.passes) > 1:
            sentences.append(
                "Several passes are given the temperature difference of parallel flow, which is on the safe side."
            )
        return sentences
