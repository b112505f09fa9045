"""How shell-side condensers, horizontal and vertical, fill the four roles of ``Equipment``."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from condsize.arrays import Array, Mask
from condsize.case.model import DEFAULT_COOLANT_VELOCITY, Size
from condsize.correlations import hei
from condsize.correlations.fins import HORIZONTAL_TUBE_MODELS, PRINCIPAL_MODELS
from condsize.correlations.in_tube.models import IN_TUBE_MODELS, in_tube_models_for
from condsize.equipment.arrangement import log_mean
from condsize.equipment.channel import Hydraulics
from condsize.equipment.condensing_side import MAX_NOZZLE_LOSS_FRACTION, CondensingSide
from condsize.equipment.coolant_side import CoolantSide
from condsize.equipment.roles.advice import Advice
from condsize.equipment.roles.hardware import Hardware
from condsize.equipment.roles.sizing import Sizing
from condsize.equipment.roles.thermal import Thermal
from condsize.equipment.shell_bundle import BundleInShell, FlowAcrossTubes
from condsize.equipment.shell_side.side import MAX_NOZZLE_TO_SHELL_RATIO, ROUNDING_TOLERANCE, ShellSide
from condsize.equipment.shell_side.vertical import VerticalShellSide
from condsize.geometry import standards
from condsize.geometry.lattice import LATTICES
from condsize.properties.film import Film
from condsize.properties.phases import Phases
from condsize.streams.heat_balance import HeatBalance, solve_heat_balance

# These thresholds for keeping the phases together are our own.
_WIDE_CONDENSING_RANGE = 20.0  # [K] a condensing range is wide above this,
_WIDE_RANGE_FRACTION = 0.5  # [-] or above this fraction of the way from the dew point to the coolant's inlet
_RANGE_MEASURED_OVER = 0.9  # [-] of what condenses, which leaves out the long tail before a vent
_MUCH_GAS_FRACTION = 0.05  # [-] by mass

_MAX_NOZZLE_SHARE_OF_ALLOWED_DROP = 1 / 3  # [-] of fluid.max_pressure_drop
_FLOW_RATIO_WITH_PRESSURE_DROP = 0.98  # [-] the flow for a given duty once the drop is included, over that without
_BORE_DECIMALS = 9  # bores in metres are rounded to this, to remove the noise of converting from inches
_HEAT_CAPACITY_RATIO = 1.1  # [-] of any vapour; from 1.0 to 1.3 it changes the speed of sound by under 9 %


class HorizontalShellThermal(Thermal):
    """The heat transfer and flow arrangement of vapour outside horizontal tubes."""

    def condensing_side(self, balance: HeatBalance, size: Size) -> CondensingSide:
        """Return the model of vapour that condenses in the shell, on horizontal tubes."""
        return ShellSide(self.case, balance, size)

    def coolant_side(self, size: Size) -> CoolantSide:
        """Return the model of the fouling, the wall and the coolant inside the tubes."""
        return CoolantSide(self.case, size)

    def condensation_models(self) -> list[str]:
        """Return the names of the principal fin models, which a result compares; for a tube without fins, none."""
        return list(PRINCIPAL_MODELS) if self.case.tube.has_low_fins else []

    def condensation_error_band(self, model: str) -> float:
        """Return the relative error [-] within which this model of a horizontal tube holds about 95 % of the data."""
        return HORIZONTAL_TUBE_MODELS[model].error_band

    @property
    def equivalent_shell_type(self) -> str:
        """Return TEMA's letter ("E", "J" or "X") for the shell whose mean temperature difference the unit has.

        If the spec gives none, a unit that vents gas is taken as an X shell, because its vent is drawn over the first
        pass. Any other is taken as an E shell.
        """
        if tema_type := self.case.layout.shell.tema_type:
            return tema_type
        return "X" if self.case.fluid_stream.vents_gas else "E"

    @property
    def vapour_path_is_undescribed(self) -> bool:
        """Return whether the spec gives neither the shell's type nor its baffles, so the vapour's path is unknown."""
        return not self.case.fluid_path_is_known


class VerticalShellThermal(HorizontalShellThermal):
    """The heat transfer and flow arrangement of vapour outside vertical tubes."""

    segments_per_shell = 32

    def condensing_side(self, balance: HeatBalance, size: Size) -> CondensingSide:
        """Return the model of vapour that condenses in the shell, as a film falling down vertical tubes."""
        return VerticalShellSide(self.case, balance, size)

    def condensation_models(self) -> list[str]:
        """Return the names of the models of a falling film without vapour shear, which a result compares."""
        return in_tube_models_for("in-tube-vertical", outside=True)

    def condensation_error_band(self, model: str) -> float:
        """Return the relative error [-] within which this model of a falling film holds about 95 % of the data."""
        return IN_TUBE_MODELS[model].error_band

    @property
    def equivalent_shell_type(self) -> str:
        """Return TEMA's letter for the shell, which is "E" if the spec gives none."""
        return self.case.layout.shell.tema_type or "E"

    @property
    def needs_segments(self) -> bool:
        """Return True: the film thickens down the tube, so the march always uses segments."""
        return True


class HorizontalShellSizing(Sizing):
    """The sizes and limits of a horizontal shell with the vapour in it."""

    @property
    def longer_tubes_reduce_pressure_drop(self) -> bool:
        """Return whether this is an X shell, in which the vapour's flow area grows with the length of the tubes."""
        return self.case.layout.shell.tema_type == "X"

    @property
    def is_prone_to_temperature_cross(self) -> bool:
        """Return whether a temperature cross is likely: the fluid cools as it condenses, and the shell is not an X."""
        return not self.case.fluid_stream.is_isothermal and self.case.layout.shell.tema_type != "X"

    def shell_types_to_try(self, balance: HeatBalance) -> str:
        """Return TEMA's letters for ``select`` to try: "E" if the phases must stay together, and otherwise "EJX"."""
        return "E" if self.phases_must_stay_together(balance).any() else "EJX"

    def phases_must_stay_together(self, balance: HeatBalance) -> Mask:
        """Return a mask of the points with a wide condensing range or much gas, for which an X shell is unsuitable."""
        if self.case.fluid_stream.is_isothermal:
            return np.zeros(1, bool)
        start = balance.curve.saturated_inlet.vapour_remaining
        end = start + _RANGE_MEASURED_OVER * (balance.outlet_vapour_remaining - start)
        condensing_range = balance.inlet_dew_point - balance.curve.state_at(end).temperature
        inlet_difference = balance.inlet_dew_point - balance.coolant_inlet
        has_wide_range = condensing_range > np.minimum(_WIDE_CONDENSING_RANGE, _WIDE_RANGE_FRACTION * inlet_difference)
        has_much_gas = balance.gas_flow > _MUCH_GAS_FRACTION * balance.total_flow
        return np.asarray(has_wide_range | has_much_gas)

    def is_power_plant_condenser(self, balance: HeatBalance) -> Mask:
        """Return a mask of the points that condense steam under vacuum and need more than the largest standard shell.

        The area needed is estimated with HEI's clean coefficient at the default water velocity.
        """
        case = self.case
        if not case.is_steam_surface_condenser:
            return np.zeros(1, bool)
        overall = hei.clean_coefficient(case.tube, np.full(1, DEFAULT_COOLANT_VELOCITY), balance.coolant_inlet)
        lmtd = log_mean(balance.dew_point - balance.coolant_inlet, balance.dew_point - balance.coolant_outlet)
        required_area = balance.duty / (overall * lmtd)
        is_under_vacuum = balance.curve.saturation.inlet_pressure < hei.MAX_PRESSURE
        return np.asarray((required_area > self._largest_standard_area()) & is_under_vacuum)

    def _largest_standard_area(self) -> Array:
        """Return the root area [m²] of all the unit's shells if each were the widest and longest standard one."""
        layout = self.case.layout
        bore_in_pitches = standards.SHELL_BORES[-1] / layout.pitch
        tube_count = np.pi / 4 * bore_in_pitches**2 / LATTICES[layout.tube_pattern].cell_area
        return np.asarray(tube_count * standards.STOCK_LENGTHS[-1] * self.case.tube.root_area * layout.shell.count)


class VerticalShellSizing(HorizontalShellSizing):
    """The sizes and limits of a vertical shell with the vapour in it."""

    def shell_types_to_try(self, balance: HeatBalance) -> str:
        """Return "E", TEMA's letter for the only shell that ``select`` tries for a vertical unit."""
        return "E"


class HorizontalShellHardware(Hardware):
    """The shell and nozzles of a horizontal unit with the vapour in the shell."""

    has_shell = True
    accepts_low_fins = True
    accepts_coolant_inserts = True

    def inlet_nozzle_bores(self, shell_bores: Array, in_series: int, in_parallel: int) -> tuple[Array, Array]:
        """Return, for each of these shell bores, the bore [m] of a single vapour inlet and that of each of several.

        The single inlet is a standard size, for the usual ρv² or for less where little pressure drop is allowed, and
        is no wider than the shell can take. The second array is for an X shell that needs several inlets: it has the
        bore that a rating finds when it is given none, and NaN where one inlet is enough.
        """
        if (given := self.case.layout.shell.inlet_nozzle) is not None:
            return np.broadcast_to(given, shell_bores.shape), np.full(shell_bores.shape, np.nan)
        side = self._side_with_shells_in_parallel(in_parallel)
        widest = MAX_NOZZLE_TO_SHELL_RATIO * shell_bores
        usual_momentum = np.fmin(
            standards.MAX_UNPROTECTED_INLET_MOMENTUM,
            MAX_NOZZLE_LOSS_FRACTION * side.heat_balance.curve.saturation.inlet_pressure,
        )
        return (
            self._single_inlet_bore(side, widest, usual_momentum, in_series),
            self._bore_of_several_inlets(side, widest, usual_momentum),
        )

    def _side_with_shells_in_parallel(self, in_parallel: int) -> ShellSide:
        """Return the shell side for this many shells in parallel, at a dummy size, to give the flow into each."""
        case = self.case
        shell = replace(case.layout.shell, in_parallel=np.full(1, in_parallel))
        case = replace(case, layout=replace(case.layout, shell=shell))
        assert case.fluid_stream.dew_point is not None
        dummy_size = Size(tube_count=np.ones(1), passes=np.ones(1), tube_length=np.ones(1))
        return ShellSide(case, solve_heat_balance(case, case.fluid_stream.dew_point), dummy_size)

    def _single_inlet_bore(self, side: ShellSide, widest: Array, usual_momentum: Array, in_series: int) -> Array:
        """Return the standard bore [m] of one inlet that is within ``usual_momentum`` [Pa] or ``widest`` [m]."""
        allowed_loss = _MAX_NOZZLE_SHARE_OF_ALLOWED_DROP * self.case.fluid_stream.max_pressure_drop / in_series
        max_momentum = np.minimum(usual_momentum, allowed_loss)  # a shell's nozzles lose about one ρv²
        wanted = standards.standard_nozzle_bore(side.flow_per_shell, side.inlet_density, max_momentum)
        largest_index = np.searchsorted(standards.NOZZLE_BORES, widest, "right") - 1
        largest = standards.NOZZLE_BORES.take(largest_index, mode="clip")
        return np.asarray(np.fmin(wanted, largest).round(_BORE_DECIMALS))

    def _bore_of_several_inlets(self, side: ShellSide, widest: Array, usual_momentum: Array) -> Array:
        """Return the standard bore [m] of each of an X shell's inlets, or NaN where one of ``widest`` [m] will do."""
        # The pressure drop reduces the flow that a given duty takes. That may save a nozzle and so widen the rest,
        # which is why both flows are tried and the wider bore is kept.
        reduced = _FLOW_RATIO_WITH_PRESSURE_DROP if self.case.duty is not None else 1.0
        flows = side.flow_per_shell * np.array([[1.0], [reduced]])
        momentum_in_one = standards.momentum_flux(flows, side.inlet_density, widest)
        counts = np.ceil(np.sqrt(momentum_in_one / usual_momentum) - ROUNDING_TOLERANCE)
        bore = standards.standard_nozzle_bore(flows / counts, side.inlet_density, usual_momentum).max(axis=0)
        return np.where(counts[0] > 1, bore, np.nan)

    def bundle_in_shell(self, side: CondensingSide, coolant: CoolantSide) -> BundleInShell:
        """Return the bundle with the vapour's path across it, which the condensing side itself describes."""
        assert isinstance(side, ShellSide)
        return side

    def end_nozzle_bores(self, side: CondensingSide, coolant: CoolantSide, outlet: Phases) -> tuple[Array, Array]:
        """Return the bore [m] of the vapour's inlet, and that of the wider of the condensate's drain and the vent."""
        assert isinstance(side, ShellSide)
        inlet_bore = self.case.layout.shell.inlet_nozzle
        if inlet_bore is None:
            inlet_bore = standards.round_up_to_standard_bore(side.inlet_bore)
        drain_bore, vent_bore = side.outlet_nozzle_bores(outlet)
        return inlet_bore, np.fmax(drain_bore, vent_bore)

    def flow_across_tubes(self, side: CondensingSide, coolant: Hydraulics, film: Film) -> FlowAcrossTubes:
        """Return the flow of the entering vapour across tubes that are full of coolant, for the vibration screen."""
        assert isinstance(side, ShellSide)
        density = side.inlet_density
        pressure = side.heat_balance.curve.saturation.inlet_pressure
        return FlowAcrossTubes(
            density=density,
            velocity=side.mass_flux / density,
            sound_speed=np.sqrt(_HEAT_CAPACITY_RATIO * pressure / density),
            tube_contents_density=np.nan_to_num(coolant.density),
        )


class VerticalShellHardware(HorizontalShellHardware):
    """The shell and nozzles of a vertical unit with the vapour in the shell. Its tubes are plain."""

    accepts_low_fins = False

    @property
    def orientation(self) -> str:
        """Return "vertical", for the axis of the tubes."""
        return "vertical"


class HorizontalShellAdvice(Advice):
    """The remedies for a horizontal shell with the vapour in it."""

    def reduce_fluid_pressure_drop(self) -> str:
        """Return the end of a sentence that lists the changes to the shell which reduce the vapour's pressure drop."""
        shell = self.case.layout.shell
        if shell.tema_type is None:
            return 'describe the shell, as with shell.type = "X": this drop is that of a solid bundle with no lanes.'

        if shell.tema_type == "X":
            remedies = ["a wider bundle.pitch"]
        else:
            remedies = ["a wider shell.baffle_spacing"]
            if shell.baffle_type == "single":
                remedies.append('shell.baffle_type = "double"')
        remedies += self._shells_with_less_pressure_drop()

        advice = f"use {', '.join(remedies)}, a larger shell.inlet_nozzle, or shell.in_parallel."
        if shell.tema_type == "X" and self.case.is_steam_surface_condenser:
            advice += " A power plant's bundle has steam lanes: remove shell.type, or give their shell.crossflow_area."
        return advice

    def _shells_with_less_pressure_drop(self) -> list[str]:
        """Return the remedy that names the shell types with less pressure drop than this one, in a list of 0 or 1."""
        tema_type = self.case.layout.shell.tema_type
        if tema_type == "E":
            return ['shell.type = "J" or "X"']
        if tema_type == "J":
            return ['shell.type = "X"']
        return []


class VerticalShellAdvice(HorizontalShellAdvice):
    """The remedies for a vertical shell with the vapour in it."""

    def _shells_with_less_pressure_drop(self) -> list[str]:
        """Return an empty list, since no other type of shell is suggested for a vertical unit."""
        return []
