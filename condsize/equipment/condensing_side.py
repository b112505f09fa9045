"""What the march asks of the side on which the fluid condenses."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import ClassVar, NamedTuple, Self, TypeAlias

import numpy as np

from condsize.arrays import Array, Mask
from condsize.case.model import Case, Size
from condsize.equipment.feedback import FeedbackState
from condsize.equipment.surface import CondensingSurface
from condsize.geometry import standards
from condsize.notices import Notice
from condsize.properties.film import Film
from condsize.properties.phases import Phases
from condsize.streams.curve import LocalState
from condsize.streams.heat_balance import HeatBalance

MAX_NOZZLE_LOSS_FRACTION = 0.02  # of the pressure: the most that the nozzles which we size may lose

# The hot side's h on the root area, from its ΔT and the conductance from the film to the coolant.
FilmCoefficient: TypeAlias = Callable[[Array, Array], Array]


class InletNozzles(NamedTuple):
    """The vapour's inlet to one shell, for a single unit."""

    flow_per_nozzle: Array  # in each nozzle
    density: Array
    bore: Array
    nozzle_count: int | None  # where it may have several


@dataclass(frozen=True)
class CondensingSide(ABC):
    """Coefficients are on the root area."""

    # Whether the film grows along the tube. Then it needs more nodes, and any superheat is spread along it.
    film_grows_along_tube: ClassVar[bool] = False

    case: Case
    heat_balance: HeatBalance
    size: Size

    @property
    def flow_per_shell(self) -> Array:
        """Of the whole stream, in one of the shells that run in parallel."""
        return self.heat_balance.total_flow / self.case.layout.shell.in_parallel

    def with_length(self, length: Array) -> Self:
        return replace(self, size=replace(self.size, tube_length=length))

    @property
    def gauss_node_count(self) -> int:
        """Gauss points that a straight curve at one pressure needs."""
        return 16

    @property
    def includes_vapour_shear(self) -> bool:
        """Whether a faster flow round the tubes thins the film."""
        return False

    @abstractmethod
    def condensing_coefficient(
        self, place: LocalState, surface: CondensingSurface, superheat_share: Array
    ) -> FilmCoefficient:
        """`superheat_share` is the superheat that reaches a wet wall, over the latent heat."""

    @abstractmethod
    def vapour_phase_coefficient(self, place: LocalState, difference: Array) -> Array:
        """h of the vapour phase flowing alone, at this temperature difference to the coolant."""

    @abstractmethod
    def friction_pressure_drop(self, place: LocalState) -> Array:
        """Friction in one shell, if the fluid were in this state all through it."""

    @property
    @abstractmethod
    def mass_flux(self) -> Array:
        """Of both phases, where the path is narrowest."""

    @property
    def nozzle_pressure_drop(self) -> Array:
        """In and out of one shell."""
        return np.zeros(1)

    def pressure_recovery(self, edges: LocalState) -> Array:
        """The pressure that comes back as the vapour slows."""
        return np.zeros(1)

    def estimate_pressure_drop(self) -> Array:
        """An estimate of the pressure drop, where the path is not described."""
        return np.full(1, np.nan)

    def desuperheating_coefficient(self) -> Array | None:
        """Of superheated vapour alone; None where the superheat is spread along a wet wall."""
        return None

    def desuperheating_zone(self, heat: Array) -> tuple[Array, tuple[Array, Array]]:
        """Given the heat for which the wall is dry: the heat to take as dry, and the coolant at its two ends."""
        return heat, (self.heat_balance.coolant_outlet, self.heat_balance.coolant_temperature_at(heat))

    def coolant_across_condensing_zone(self, dry_heat: Array) -> tuple[Array, Array]:
        """Where the coolant enters and leaves the wet part."""
        return self.heat_balance.coolant_after_subcooling, self.heat_balance.coolant_temperature_at(dry_heat)

    def single_phase_conductance_factor(self, resistance: Array) -> Array | float:
        """On the UA of a dry or flooded stretch with this 1/U, where its coolant is not in counterflow."""
        return 1.0

    def with_feedback(self, state: FeedbackState) -> Self:
        """With what the equipment's own rows say."""
        return self

    def next_feedback(self, wet_area: Array, area: Array) -> FeedbackState:
        return {}

    def subcooling_coefficient(self, load: HeatBalance) -> FilmCoefficient | None:
        """The condensate that floods some of the tubes; None where it cannot be subcooled."""
        return None

    def coolant_across_subcooling_zone(self) -> tuple[Array, Array]:
        """The coolant's temperatures at the pool's warm end and at its cold end. It meets the pool first."""
        return self.heat_balance.coolant_after_subcooling, self.heat_balance.coolant_inlet

    def required_tube_count_ratio(self) -> Array | None:
        """The factor by which the count must grow to meet a limit of this side's own."""
        return None

    # What a result says of it

    def violated_limits(self, delta_t: Array) -> list[Notice]:
        """Its own, which stop a design. `delta_t` is across the film."""
        return []

    def failure_reasons(self, crossed: Mask) -> list[Notice]:
        """Its own reasons why the unit cannot work. `crossed` marks where no area would do."""
        return []

    def check_film_model_range(self, surface: CondensingSurface, film: Film, to_coolant: Array) -> list[Notice]:
        """The range of the film's model."""
        return surface.check_model_range(film, to_coolant)

    def warnings(self, dry: Mask | None, flooded_share: Array | None) -> list[Notice]:
        """`dry` marks where some of the wall is; `flooded_share` is the area that subcools."""
        return []

    def flow_outputs(self) -> dict[str, Array]:
        """Figures of its own that `select` holds to a limit, and that need no march."""
        return {}

    def film_outputs(self, delta_t: Array) -> dict[str, Array]:
        """And those that do."""
        return {}

    @abstractmethod
    def result_outputs(
        self, delta_t: Array, h_fluid: Array, h_coolant: Array
    ) -> dict[str, Callable[[], Array | bool | None]]:
        """Keys of its own in a result. `h_fluid` is on the root area, and `h_coolant` on the inside area."""

    @property
    @abstractmethod
    def inlet_velocity(self) -> Array: ...

    def inlet_nozzles(self) -> InletNozzles:
        density = self.heat_balance.curve.saturated_inlet.phases.vapour_density
        bore = standards.standard_nozzle_bore(self.flow_per_shell, density, standards.MAX_TUBE_SIDE_MOMENTUM)
        return InletNozzles(self.flow_per_shell, density, bore, None)

    def outlet_nozzle_bores(self, left: Phases) -> tuple[Array, Array]:
        """Of the drain and of the vent, for a stream that leaves in this state; NaN where nothing passes."""
        return self._outlet_bores(left, standards.MAX_UNPROTECTED_INLET_MOMENTUM)

    def _outlet_bores(self, left: Phases, vent_momentum: Array | float) -> tuple[Array, Array]:
        liquid, vapour = self.flow_per_shell * (1 - left.quality), self.flow_per_shell * left.quality.round(9)
        drain = standards.standard_nozzle_bore(liquid, left.liquid_density, standards.MAX_DRAIN_MOMENTUM)
        vent = standards.standard_nozzle_bore(vapour, left.vapour_density, vent_momentum)
        return np.where(liquid > 0, drain, np.nan), np.where(vapour > 0, vent, np.nan)
