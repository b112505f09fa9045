"""Vapour in a shell, lying or upright, with the coolant in the tubes."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import ClassVar

import numpy as np

from condsize.arrays import Array, Mask
from condsize.case.model import DEFAULT_VELOCITY, Size
from condsize.correlations import hei
from condsize.correlations.fins import PRINCIPAL
from condsize.correlations.in_tube.models import models_for
from condsize.equipment.arrangement import log_mean
from condsize.equipment.bank import InShell, ShellFlow
from condsize.equipment.base import Equipment
from condsize.equipment.channel import Hydraulics
from condsize.equipment.coolant import CoolantSide
from condsize.equipment.shell_side.side import WIDEST_NOZZLE, ShellSide
from condsize.equipment.shell_side.upright import UprightSide
from condsize.equipment.side import NOZZLE_SHARE, Side
from condsize.geometry import standards
from condsize.geometry.lattice import LATTICES
from condsize.properties.film import Film
from condsize.properties.phases import Phases
from condsize.streams.load import Load, heat_balance

NOZZLE_PART = 1 / 3  # of fluid.max_pressure_drop: the most that the nozzles may take
# Ours. A range is wide from this many kelvins, or this share of the way to the coolant's inlet; gas is by mass.
WIDE_RANGE, WIDE_SHARE, MUCH_GAS = 20.0, 0.5, 0.05
_GAMMA = 1.1  # of a vapour, for its speed of sound; from 1.0 to 1.3 it moves that by under 9 %


@dataclass(frozen=True)
class HorizontalShell(Equipment):
    takes_fins: ClassVar[bool] = True
    takes_coolant_inserts: ClassVar[bool] = True

    def side(self, load: Load, size: Size) -> Side:
        return ShellSide(self.case, load, size)

    def coolant_side(self, size: Size) -> CoolantSide:
        return CoolantSide(self.case, size)

    def condensation_models(self) -> list[str]:
        return list(PRINCIPAL) if self.case.tube.finned else []

    @property
    def arrangement(self) -> str:
        """Undescribed, a mixture has an E shell's passes, and a vent is drawn over the first pass."""
        return self.case.layout.shell.type or ("X" if self.case.vapour.vents and not self.upright else "E")

    @property
    def path_left_open(self) -> bool:
        return not self.case.path_known

    @property
    def length_eases_drop(self) -> bool:
        return self.case.layout.shell.type == "X"

    @property
    def may_cross(self) -> bool:
        return not (self.case.vapour.straight or self.length_eases_drop)

    def less_drop(self) -> str:
        kind = self.case.layout.shell.type
        if kind is None:
            return 'describe the shell, as with shell.type = "X": this drop is that of a solid bundle with no lanes.'
        lanes = " A power plant's bundle has steam lanes: remove shell.type, or give their shell.crossflow_area."
        others = ["a wider bundle.pitch" if kind == "X" else "a wider shell.baffle_spacing"]
        others += ['shell.baffle_type = "double"'] * (kind != "X" and self.case.layout.shell.baffle_type == "single")
        others += {"E": ['shell.type = "J" or "X"'], "J": ['shell.type = "X"']}.get(kind, []) * (not self.upright)
        advice = f"use {', '.join(others)}, a larger shell.inlet_nozzle, or shell.in_parallel."
        return advice + lanes * (kind == "X" and self.case.surface_condenser)

    def usual_shells(self, load: Load) -> str:
        return "E" if self.upright or self.wants_one_path(load).any() else "EJX"

    def wants_one_path(self, load: Load) -> Mask:
        """The range is that over which nine tenths of what condenses does, which leaves out a vent's long tail."""
        if self.case.vapour.straight:
            return np.zeros(1, bool)
        start = load.curve.inlet.left
        glide = load.wet_start - load.curve.place(start + 0.9 * (load.end - start)).temperature
        wide = glide > np.minimum(WIDE_RANGE, WIDE_SHARE * (load.wet_start - load.coolant_inlet))
        return np.asarray(wide | (load.gas_flow > MUCH_GAS * load.flow))

    def power_plant(self, load: Load) -> Mask:
        case = self.case
        if not case.surface_condenser:
            return np.zeros(1, bool)
        overall = hei.clean_coefficient(case.tube, np.full(1, DEFAULT_VELOCITY), load.coolant_inlet)
        area = load.duty / (overall * log_mean(load.dew - load.coolant_inlet, load.dew - load.coolant_outlet))
        tubes = np.pi / 4 * (standards.SHELL_BORES[-1] / case.layout.pitch) ** 2 / LATTICES[case.layout.pattern].cell
        most = tubes * standards.STOCK_LENGTHS[-1] * case.tube.root_area * case.layout.shell.count
        return np.asarray((area > most) & (load.curve.saturation.pressure < hei.MOST_PRESSURE))

    def inlets(self, bores: Array, series: int, parallel: int) -> tuple[Array, Array]:
        """For each bore, the one inlet that it gets; and the bore of an X shell's several, or NaN where one is enough.

        The one is standard, for the usual ρv² or for less where little drop is allowed, and at most what the shell
        takes. The several are those that a rating finds when it is given none.
        """
        case, shell = self.case, replace(self.case.layout.shell, in_parallel=np.full(1, parallel))
        if shell.inlet_nozzle is not None:
            return np.broadcast_to(shell.inlet_nozzle, bores.shape), np.full(bores.shape, np.nan)
        case = replace(case, layout=replace(case.layout, shell=shell))
        assert case.vapour.dew is not None
        side = ShellSide(case, heat_balance(case, case.vapour.dew), Size(*np.ones((3, 1))))
        flow, density, widest = side.flow, side.inlet_density, WIDEST_NOZZLE * bores
        usual = np.fmin(standards.UNPROTECTED_MOMENTUM, NOZZLE_SHARE * side.load.curve.saturation.pressure)
        wanted = standards.nozzle_for(
            flow, density, np.minimum(usual, NOZZLE_PART * case.vapour.max_pressure_drop / series)
        )
        largest = standards.NOZZLE_BORES.take(np.searchsorted(standards.NOZZLE_BORES, widest, "right") - 1, mode="clip")
        # The pressure drop lessens the flow that a given duty takes, and that may save a nozzle and widen the rest.
        flows = flow * np.array([[1.0], [0.98 if case.duty is not None else 1.0]])
        counts = np.ceil(np.sqrt(standards.momentum(flows, density, widest) / usual) - 1e-9)
        each = standards.nozzle_for(flows / counts, density, usual).max(axis=0)
        return np.fmin(wanted, largest).round(9), np.where(counts[0] > 1, each, np.nan)

    def in_shell(self, side: Side, coolant: CoolantSide) -> InShell:
        assert isinstance(side, ShellSide)
        return side

    def end_bores(self, side: Side, coolant: CoolantSide, left: Phases) -> tuple[Array, Array]:
        assert isinstance(side, ShellSide)
        given = self.case.layout.shell.inlet_nozzle
        return standards.standard_bore(side.nozzle) if given is None else given, np.fmax(*side.outlet_bores(left))

    def shell_flow(self, side: Side, coolant: Hydraulics, film: Film) -> ShellFlow:
        assert isinstance(side, ShellSide)
        density = side.inlet_density
        sound = np.sqrt(_GAMMA * side.load.curve.saturation.pressure / density)
        return ShellFlow(density, side.mass_flux / density, sound, np.nan_to_num(coolant.density))


@dataclass(frozen=True)
class UprightShell(HorizontalShell):
    upright: ClassVar[bool] = True
    segments: ClassVar[int] = 32
    takes_fins: ClassVar[bool] = False

    def side(self, load: Load, size: Size) -> Side:
        return UprightSide(self.case, load, size)

    def condensation_models(self) -> list[str]:
        return models_for("in-tube-vertical", outside=True)

    @property
    def needs_segments(self) -> bool:
        return True
