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
from condsize.equipment.channel import DROPS, Channel, Hydraulics
from condsize.geometry import standards
from condsize.notices import Notice

_NO_FILM = 1e10  # W/m²K, behind a wall whose temperature is given


def wall_resistance(case: Case) -> Array:
    """Nought behind a wall whose temperature is given, and for a metal that a given U leaves unnamed."""
    if case.cooling.bare_wall:
        return np.zeros(1)
    return np.nan_to_num(case.tube.wall_resistance) if case.methods.overall else case.tube.wall_resistance


@dataclass(frozen=True)
class CoolantSide:
    """In the tubes' bores. A flow is that of the whole unit."""

    wets_bore: ClassVar[bool] = True
    nozzle_heads: ClassVar[float] = TUBE_NOZZLE_LOSS  # that its two nozzles lose; nought where it has none

    case: Case
    size: Size

    @cached_property
    def channel(self) -> Channel:
        return Channel.of(self.case)

    @property
    def name(self) -> str:
        if self.case.cooling.wall_only or self.case.methods.coolant_coefficient is not None:
            return "fixed"
        return self._model

    @property
    def _model(self) -> str:
        return self.channel.name

    @property
    def error_band(self) -> float:
        return 0.0 if self.name == "fixed" else self.channel.error_band

    @property
    def area_ratio(self) -> Array:
        """The surface to which its fouling refers, over the root area."""
        return self.case.tube.inner_diameter / self.case.tube.root_diameter

    @property
    def foulings(self) -> tuple[Array, Array]:
        """Of the condensing side and of the coolant's, on the root area."""
        case, tube = self.case, self.case.tube
        bore = tube.root_diameter / tube.inner_diameter
        return case.vapour.fouling * tube.root_area / tube.outside_area, case.cooling.fouling * bore

    @cached_property
    def solid(self) -> Array:
        """The wall and both foulings."""
        return np.asarray(wall_resistance(self.case) + sum(self.foulings))

    @cached_property
    def _channels(self) -> Array:
        return self.case.open_tubes(self.size) / self.size.passes * self.case.layout.shell.in_parallel

    def coefficient(self, flow: Array, bulk: Array) -> Callable[[Array], Array]:
        """h on the root area, from the temperature of the surface that the coolant wets."""
        case = self.case
        if self.name != "fixed":
            return self._modelled(flow, bulk)
        given = np.full(1, _NO_FILM) if case.methods.coolant_coefficient is None else case.methods.coolant_coefficient
        return lambda _: given * self.channel.area_ratio

    def _modelled(self, flow: Array, bulk: Array) -> Callable[[Array], Array]:
        convection, viscosity = self.channel.convection(flow / self._channels, bulk, self.size.length)
        coolant = self.case.cooling.coolant
        return lambda wall: convection.h(viscosity / coolant.get(wall, "viscosity")[0])

    def hei_clean(self, flow: Array) -> Array:
        cooling = self.case.cooling
        velocity = flow / (
            self._channels * self.case.coolant_flow_area * cooling.coolant.get(cooling.inlet, "density")[0]
        )
        return hei.clean_coefficient(self.case.tube, velocity, cooling.inlet) * self.case.methods.hei_scale

    def hei_resistance(self, flow: Array) -> Array:
        """In service: by the cleanliness or by the fouling, whichever costs more."""
        case, clean = self.case, 1 / self.hei_clean(flow)
        share = (
            hei.usual_cleanliness(case.metal.material) if case.layout.cleanliness is None else case.layout.cleanliness
        )
        return np.asarray(np.maximum(clean / share, clean + sum(self.foulings)))

    def in_service(self, resistance: Array, gas: Real, flow: Array) -> Array:
        """1/U, where the films, the wall and the fouling add up to `resistance`."""
        case = self.case
        if case.methods.overall_coefficient is not None:
            return np.asarray(case.given_resistance + gas)
        if case.methods.hei:
            return self.hei_resistance(flow)
        return resistance + gas if case.layout.cleanliness is None else (resistance + gas) / case.layout.cleanliness

    def _one_shell(self, flow: Array, temperature: Array) -> Hydraulics:
        size = Size(self._channels * self.size.passes, self.size.passes, self.size.length)
        return self.channel.hydraulics(flow, temperature, size)

    def nozzle(self, flow: Array) -> Array:
        """The bore of its inlet and of its outlet, on each shell."""
        shell, cooling = self.case.layout.shell, self.case.cooling
        if shell.coolant_nozzle is not None:
            return shell.coolant_nozzle
        return self._usual_nozzle(flow / shell.in_parallel, cooling.coolant.get(cooling.inlet, "density")[0])

    def _usual_nozzle(self, flow: Array, density: Array) -> Array:
        """As wide as a pass, so that a unit keeps its nozzles at every usual flow; and within TEMA's ρv²."""
        as_a_pass = self.case.tube.inner_diameter * np.sqrt(self.size.tubes / self.size.passes)
        least = standards.exact_bore(flow, density, standards.TUBE_SIDE_MOMENTUM)
        return standards.standard_bore(np.fmax(as_a_pass, least))

    def hydraulics(self, flow: Array, temperature: Array) -> Hydraulics:
        """From flange to flange."""
        case, shell = self.case, self.case.layout.shell
        flow = flow * np.nan if case.cooling.wall_only else flow
        found = self._one_shell(flow, temperature)
        if self.nozzle_heads:
            momentum = standards.momentum(flow / shell.in_parallel, found.density, self.nozzle(flow))
            found = replace(found, nozzles=self.nozzle_heads * momentum / 2)
        if shell.in_series == 1:
            return found
        return replace(found, **{part: shell.in_series * getattr(found, part) for part in DROPS})

    def figures(self, flow: Array, temperature: Array) -> dict[str, Any]:
        """Keys of its own in a result."""
        return {}

    def columns(self, flow: Array, found: Hydraulics) -> dict[str, Array]:
        return {"face_area_m2": np.full(1, np.nan), "fan_power_W": np.full(1, np.nan)}

    def check(self, flow: Hydraulics) -> list[Notice]:
        return [] if self.name == "fixed" else self.channel.check(flow.reynolds, flow.prandtl, self.size.length)
