"""Everything behind the condensate film in a unit of a given size: fouling, the wall and the coolant."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, ClassVar

import numpy as np

from condsize.arrays import Array, Real
from condsize.case.model import Case, Size
from condsize.correlations import hei
from condsize.correlations.coolant.friction import TUBE_NOZZLE_LOSS
from condsize.equipment.channel import PRESSURE_DROP_PARTS, Channel, Hydraulics
from condsize.geometry import standards
from condsize.notices import Notice

_NO_FILM = 1e10  # W/m²K, behind a wall whose temperature is given


def wall_resistance(case: Case) -> Array:
    """Nought behind a wall whose temperature is given, and for a metal that a given U leaves unnamed."""
    if case.coolant_stream.is_fixed_wall:
        return np.zeros(1)
    return np.nan_to_num(case.tube.wall_resistance) if case.methods.bypasses_films else case.tube.wall_resistance


@dataclass(frozen=True)
class CoolantSide:
    """In the tubes' bores. A flow is that of the whole unit."""

    is_inside_tubes: ClassVar[bool] = True
    nozzle_velocity_heads: ClassVar[float] = TUBE_NOZZLE_LOSS  # that its two nozzles lose; nought where it has none

    case: Case
    size: Size

    @cached_property
    def channel(self) -> Channel:
        return Channel.of(self.case)

    @property
    def model_name(self) -> str:
        if self.case.coolant_stream.is_isothermal or self.case.methods.coolant_coefficient is not None:
            return "fixed"
        return self._model

    @property
    def _model(self) -> str:
        return self.channel.model_name

    @property
    def error_band(self) -> float:
        return 0.0 if self.model_name == "fixed" else self.channel.error_band

    @property
    def wetted_area_ratio(self) -> Array:
        """The surface to which its fouling refers, over the root area."""
        return self.case.tube.inner_diameter / self.case.tube.root_diameter

    @property
    def fouling_resistances(self) -> tuple[Array, Array]:
        """Of the condensing side and of the coolant's, on the root area."""
        case, tube = self.case, self.case.tube
        bore = tube.root_diameter / tube.inner_diameter
        return case.fluid_stream.fouling * tube.root_area / tube.outside_area, case.coolant_stream.fouling * bore

    @cached_property
    def wall_and_fouling_resistance(self) -> Array:
        """The wall and both foulings."""
        return np.asarray(wall_resistance(self.case) + sum(self.fouling_resistances))

    @cached_property
    def _channels(self) -> Array:
        return self.case.open_tube_count(self.size) / self.size.passes * self.case.layout.shell.in_parallel

    def coefficient(self, flow: Array, bulk: Array) -> Callable[[Array], Array]:
        """h on the root area, from the temperature of the surface that the coolant wets."""
        case = self.case
        if self.model_name != "fixed":
            return self._modelled(flow, bulk)
        given = np.full(1, _NO_FILM) if case.methods.coolant_coefficient is None else case.methods.coolant_coefficient
        return lambda _: given * self.channel.wetted_area_ratio

    def _modelled(self, flow: Array, bulk: Array) -> Callable[[Array], Array]:
        convection, viscosity = self.channel.convection(flow / self._channels, bulk, self.size.tube_length)
        coolant = self.case.coolant_stream.coolant
        return lambda wall: convection.coefficient(viscosity / coolant.get(wall, "viscosity")[0])

    def hei_clean_coefficient(self, flow: Array) -> Array:
        cooling = self.case.coolant_stream
        velocity = flow / (
            self._channels * self.case.coolant_flow_area * cooling.coolant.get(cooling.inlet_temperature, "density")[0]
        )
        return hei.clean_coefficient(self.case.tube, velocity, cooling.inlet_temperature) * self.case.methods.hei_scale

    def hei_service_resistance(self, flow: Array) -> Array:
        """In service: by the cleanliness or by the fouling, whichever costs more."""
        case, clean = self.case, 1 / self.hei_clean_coefficient(flow)
        share = (
            hei.default_cleanliness(case.tube_metal.material)
            if case.layout.cleanliness is None
            else case.layout.cleanliness
        )
        return np.asarray(np.maximum(clean / share, clean + sum(self.fouling_resistances)))

    def service_resistance(self, resistance: Array, gas: Real, flow: Array) -> Array:
        """1/U, where the films, the wall and the fouling add up to `resistance`."""
        case = self.case
        if case.methods.overall_coefficient is not None:
            return np.asarray(case.given_overall_resistance + gas)
        if case.methods.uses_hei:
            return self.hei_service_resistance(flow)
        return resistance + gas if case.layout.cleanliness is None else (resistance + gas) / case.layout.cleanliness

    def _one_shell(self, flow: Array, temperature: Array) -> Hydraulics:
        size = Size(self._channels * self.size.passes, self.size.passes, self.size.tube_length)
        return self.channel.hydraulics(flow, temperature, size)

    def nozzle_bore(self, flow: Array) -> Array:
        """The bore of its inlet and of its outlet, on each shell."""
        shell, cooling = self.case.layout.shell, self.case.coolant_stream
        if shell.coolant_nozzle is not None:
            return shell.coolant_nozzle
        return self._usual_nozzle(
            flow / shell.in_parallel, cooling.coolant.get(cooling.inlet_temperature, "density")[0]
        )

    def _usual_nozzle(self, flow: Array, density: Array) -> Array:
        """As wide as a pass, so that a unit keeps its nozzles at every usual flow; and within TEMA's ρv²."""
        as_a_pass = self.case.tube.inner_diameter * np.sqrt(self.size.tube_count / self.size.passes)
        least = standards.bore_for_momentum_flux(flow, density, standards.MAX_TUBE_SIDE_MOMENTUM)
        return standards.round_up_to_standard_bore(np.fmax(as_a_pass, least))

    def hydraulics(self, flow: Array, temperature: Array) -> Hydraulics:
        """From flange to flange."""
        case, shell = self.case, self.case.layout.shell
        flow = flow * np.nan if case.coolant_stream.is_isothermal else flow
        found = self._one_shell(flow, temperature)
        if self.nozzle_velocity_heads:
            momentum = standards.momentum_flux(flow / shell.in_parallel, found.density, self.nozzle_bore(flow))
            found = replace(found, nozzles=self.nozzle_velocity_heads * momentum / 2)
        if shell.in_series == 1:
            return found
        return replace(found, **{part: shell.in_series * getattr(found, part) for part in PRESSURE_DROP_PARTS})

    def result_outputs(self, flow: Array, temperature: Array) -> dict[str, Any]:
        """Keys of its own in a result."""
        return {}

    def result_columns(self, flow: Array, found: Hydraulics) -> dict[str, Array]:
        return {"face_area_m2": np.full(1, np.nan), "fan_power_W": np.full(1, np.nan)}

    def check_model_range(self, flow: Hydraulics) -> list[Notice]:
        return (
            []
            if self.model_name == "fixed"
            else self.channel.check_model_range(flow.reynolds, flow.prandtl, self.size.tube_length)
        )
