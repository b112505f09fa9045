"""Vapour in a shell, lying or upright, with the coolant in the tubes."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import ClassVar

import numpy as np

from condsize.arrays import Array, Mask
from condsize.case.model import DEFAULT_COOLANT_VELOCITY, Size
from condsize.correlations import hei
from condsize.correlations.fins import PRINCIPAL_MODELS
from condsize.correlations.in_tube.models import in_tube_models_for
from condsize.equipment.arrangement import log_mean
from condsize.equipment.base import Equipment
from condsize.equipment.channel import Hydraulics
from condsize.equipment.condensing_side import MAX_NOZZLE_LOSS_FRACTION, CondensingSide
from condsize.equipment.coolant_side import CoolantSide
from condsize.equipment.shell_bundle import BundleInShell, FlowAcrossTubes
from condsize.equipment.shell_side.side import WIDEST_NOZZLE, ShellSide
from condsize.equipment.shell_side.vertical import VerticalShellSide
from condsize.geometry import standards
from condsize.geometry.lattice import LATTICES
from condsize.properties.film import Film
from condsize.properties.phases import Phases
from condsize.streams.heat_balance import HeatBalance, solve_heat_balance

NOZZLE_PART = 1 / 3  # of fluid.max_pressure_drop: the most that the nozzles may take
# Ours. A range is wide from this many kelvins, or this share of the way to the coolant's inlet; gas is by mass.
WIDE_RANGE, WIDE_SHARE, MUCH_GAS = 20.0, 0.5, 0.05
_GAMMA = 1.1  # of a vapour, for its speed of sound; from 1.0 to 1.3 it moves that by under 9 %


@dataclass(frozen=True)
class HorizontalShell(Equipment):
    accepts_low_fins: ClassVar[bool] = True
    accepts_coolant_inserts: ClassVar[bool] = True

    def condensing_side(self, load: HeatBalance, size: Size) -> CondensingSide:
        return ShellSide(self.case, load, size)

    def coolant_side(self, size: Size) -> CoolantSide:
        return CoolantSide(self.case, size)

    def condensation_models(self) -> list[str]:
        return list(PRINCIPAL_MODELS) if self.case.tube.has_low_fins else []

    @property
    def equivalent_shell_type(self) -> str:
        """Undescribed, a mixture has an E shell's passes, and a vent is drawn over the first pass."""
        return self.case.layout.shell.tema_type or (
            "X" if self.case.fluid_stream.vents_gas and not self.is_vertical else "E"
        )

    @property
    def vapour_path_is_undescribed(self) -> bool:
        return not self.case.fluid_path_is_known

    @property
    def longer_tubes_reduce_pressure_drop(self) -> bool:
        return self.case.layout.shell.tema_type == "X"

    @property
    def is_prone_to_temperature_cross(self) -> bool:
        return not (self.case.fluid_stream.is_isothermal or self.longer_tubes_reduce_pressure_drop)

    def reduce_fluid_pressure_drop(self) -> str:
        kind = self.case.layout.shell.tema_type
        if kind is None:
            return 'describe the shell, as with shell.type = "X": this drop is that of a solid bundle with no lanes.'
        lanes = " A power plant's bundle has steam lanes: remove shell.type, or give their shell.crossflow_area."
        others = ["a wider bundle.pitch" if kind == "X" else "a wider shell.baffle_spacing"]
        others += ['shell.baffle_type = "double"'] * (kind != "X" and self.case.layout.shell.baffle_type == "single")
        others += {"E": ['shell.type = "J" or "X"'], "J": ['shell.type = "X"']}.get(kind, []) * (not self.is_vertical)
        advice = f"use {', '.join(others)}, a larger shell.inlet_nozzle, or shell.in_parallel."
        return advice + lanes * (kind == "X" and self.case.is_steam_surface_condenser)

    def shell_types_to_try(self, load: HeatBalance) -> str:
        return "E" if self.is_vertical or self.phases_must_stay_together(load).any() else "EJX"

    def phases_must_stay_together(self, load: HeatBalance) -> Mask:
        """The range is that over which nine tenths of what condenses does, which leaves out a vent's long tail."""
        if self.case.fluid_stream.is_isothermal:
            return np.zeros(1, bool)
        start = load.curve.saturated_inlet.vapour_remaining
        glide = (
            load.inlet_dew_point - load.curve.state_at(start + 0.9 * (load.outlet_vapour_remaining - start)).temperature
        )
        wide = glide > np.minimum(WIDE_RANGE, WIDE_SHARE * (load.inlet_dew_point - load.coolant_inlet))
        return np.asarray(wide | (load.gas_flow > MUCH_GAS * load.total_flow))

    def is_power_plant_condenser(self, load: HeatBalance) -> Mask:
        case = self.case
        if not case.is_steam_surface_condenser:
            return np.zeros(1, bool)
        overall = hei.clean_coefficient(case.tube, np.full(1, DEFAULT_COOLANT_VELOCITY), load.coolant_inlet)
        area = load.duty / (
            overall * log_mean(load.dew_point - load.coolant_inlet, load.dew_point - load.coolant_outlet)
        )
        tubes = (
            np.pi
            / 4
            * (standards.SHELL_BORES[-1] / case.layout.pitch) ** 2
            / LATTICES[case.layout.tube_pattern].cell_area
        )
        most = tubes * standards.STOCK_LENGTHS[-1] * case.tube.root_area * case.layout.shell.count
        return np.asarray((area > most) & (load.curve.saturation.inlet_pressure < hei.MAX_PRESSURE))

    def inlet_nozzle_bores(self, bores: Array, series: int, parallel: int) -> tuple[Array, Array]:
        """For each bore, the one inlet that it gets; and the bore of an X shell's several, or NaN where one is enough.

        The one is standard, for the usual ρv² or for less where little drop is allowed, and at most what the shell
        takes. The several are those that a rating finds when it is given none.
        """
        case, shell = self.case, replace(self.case.layout.shell, in_parallel=np.full(1, parallel))
        if shell.inlet_nozzle is not None:
            return np.broadcast_to(shell.inlet_nozzle, bores.shape), np.full(bores.shape, np.nan)
        case = replace(case, layout=replace(case.layout, shell=shell))
        assert case.fluid_stream.dew_point is not None
        side = ShellSide(case, solve_heat_balance(case, case.fluid_stream.dew_point), Size(*np.ones((3, 1))))
        flow, density, widest = side.flow_per_shell, side.inlet_density, WIDEST_NOZZLE * bores
        usual = np.fmin(
            standards.MAX_UNPROTECTED_INLET_MOMENTUM,
            MAX_NOZZLE_LOSS_FRACTION * side.heat_balance.curve.saturation.inlet_pressure,
        )
        wanted = standards.standard_nozzle_bore(
            flow, density, np.minimum(usual, NOZZLE_PART * case.fluid_stream.max_pressure_drop / series)
        )
        largest = standards.NOZZLE_BORES.take(np.searchsorted(standards.NOZZLE_BORES, widest, "right") - 1, mode="clip")
        # The pressure drop lessens the flow that a given duty takes, and that may save a nozzle and widen the rest.
        flows = flow * np.array([[1.0], [0.98 if case.duty is not None else 1.0]])
        counts = np.ceil(np.sqrt(standards.momentum_flux(flows, density, widest) / usual) - 1e-9)
        each = standards.standard_nozzle_bore(flows / counts, density, usual).max(axis=0)
        return np.fmin(wanted, largest).round(9), np.where(counts[0] > 1, each, np.nan)

    def bundle_in_shell(self, side: CondensingSide, coolant: CoolantSide) -> BundleInShell:
        assert isinstance(side, ShellSide)
        return side

    def end_nozzle_bores(self, side: CondensingSide, coolant: CoolantSide, left: Phases) -> tuple[Array, Array]:
        assert isinstance(side, ShellSide)
        given = self.case.layout.shell.inlet_nozzle
        return standards.round_up_to_standard_bore(side.nozzle) if given is None else given, np.fmax(
            *side.outlet_nozzle_bores(left)
        )

    def flow_across_tubes(self, side: CondensingSide, coolant: Hydraulics, film: Film) -> FlowAcrossTubes:
        assert isinstance(side, ShellSide)
        density = side.inlet_density
        sound = np.sqrt(_GAMMA * side.heat_balance.curve.saturation.inlet_pressure / density)
        return FlowAcrossTubes(density, side.mass_flux / density, sound, np.nan_to_num(coolant.density))


@dataclass(frozen=True)
class UprightShell(HorizontalShell):
    is_vertical: ClassVar[bool] = True
    segments_per_shell: ClassVar[int] = 32
    accepts_low_fins: ClassVar[bool] = False

    def condensing_side(self, load: HeatBalance, size: Size) -> CondensingSide:
        return VerticalShellSide(self.case, load, size)

    def condensation_models(self) -> list[str]:
        return in_tube_models_for("in-tube-vertical", outside=True)

    @property
    def needs_segments(self) -> bool:
        return True
