"""What the march asks of the side on which the fluid condenses."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import ClassVar, NamedTuple, Self, TypeAlias

import numpy as np

from condsize.arrays import Array, Mask
from condsize.case.model import Case, Size
from condsize.equipment.state import State
from condsize.equipment.surface import Surface
from condsize.geometry import standards
from condsize.notices import Notice
from condsize.properties.film import Film
from condsize.properties.phases import Phases
from condsize.streams.curve import Place
from condsize.streams.load import Load

NOZZLE_SHARE = 0.02  # of the pressure: the most that the nozzles which we size may lose

# The hot side's h on the root area, from its ΔT and the conductance from the film to the coolant.
HotSide: TypeAlias = Callable[[Array, Array], Array]


class Inlet(NamedTuple):
    """The vapour's inlet to one shell, for a single unit."""

    flow: Array  # in each nozzle
    density: Array
    bore: Array
    nozzles: int | None  # where it may have several


@dataclass(frozen=True)
class Side(ABC):
    """Coefficients are on the root area."""

    # Whether the film grows along the tube. Then it needs more nodes, and any superheat is spread along it.
    lengthwise: ClassVar[bool] = False

    case: Case
    load: Load
    size: Size

    @property
    def flow(self) -> Array:
        """Of the whole stream, in one of the shells that run in parallel."""
        return self.load.flow / self.case.layout.shell.in_parallel

    def with_length(self, length: Array) -> Self:
        return replace(self, size=replace(self.size, length=length))

    @property
    def nodes(self) -> int:
        """Gauss points that a straight curve at one pressure needs."""
        return 16

    @property
    def credits_shear(self) -> bool:
        """Whether a faster flow round the tubes thins the film."""
        return False

    @abstractmethod
    def film(self, place: Place, surface: Surface, superheat_share: Array) -> HotSide:
        """`superheat_share` is the superheat that reaches a wet wall, over the latent heat."""

    @abstractmethod
    def gas_coefficient(self, place: Place, difference: Array) -> Array:
        """h of the vapour phase flowing alone, at this temperature difference to the coolant."""

    @abstractmethod
    def drop(self, place: Place) -> Array:
        """Friction in one shell, if the fluid were in this state all through it."""

    @property
    @abstractmethod
    def mass_flux(self) -> Array:
        """Of both phases, where the path is narrowest."""

    @property
    def nozzle_loss(self) -> Array:
        """In and out of one shell."""
        return np.zeros(1)

    def regain(self, edges: Place) -> Array:
        """The pressure that comes back as the vapour slows."""
        return np.zeros(1)

    def bare_drop(self) -> Array:
        """An estimate of the pressure drop, where the path is not described."""
        return np.full(1, np.nan)

    def dry_coefficient(self) -> Array | None:
        """Of superheated vapour alone; None where the superheat is spread along a wet wall."""
        return None

    def dry_zone(self, heat: Array) -> tuple[Array, tuple[Array, Array]]:
        """Given the heat for which the wall is dry: the heat to take as dry, and the coolant at its two ends."""
        return heat, (self.load.coolant_outlet, self.load.coolant_at(heat))

    def wet_coolant(self, dry_heat: Array) -> tuple[Array, Array]:
        """Where the coolant enters and leaves the wet part."""
        return self.load.coolant_subcooled, self.load.coolant_at(dry_heat)

    def single_phase_factor(self, resistance: Array) -> Array | float:
        """On the UA of a dry or flooded stretch with this 1/U, where its coolant is not in counterflow."""
        return 1.0

    def in_state(self, state: State) -> Self:
        """With what the equipment's own rows say."""
        return self

    def feedback(self, wet_area: Array, area: Array) -> State:
        return {}

    def pool(self, load: Load) -> HotSide | None:
        """The condensate that floods some of the tubes; None where it cannot be subcooled."""
        return None

    def pool_coolant(self) -> tuple[Array, Array]:
        """The coolant's temperatures at the pool's warm end and at its cold end. It meets the pool first."""
        return self.load.coolant_subcooled, self.load.coolant_inlet

    def count_excess(self) -> Array | None:
        """The factor by which the count must grow to meet a limit of this side's own."""
        return None

    # What a result says of it

    def limits(self, delta_t: Array) -> list[Notice]:
        """Its own, which stop a design. `delta_t` is across the film."""
        return []

    def faults(self, crossed: Mask) -> list[Notice]:
        """Its own reasons why the unit cannot work. `crossed` marks where no area would do."""
        return []

    def check_film(self, surface: Surface, film: Film, to_coolant: Array) -> list[Notice]:
        """The range of the film's model."""
        return surface.check(film, to_coolant)

    def warnings(self, dry: Mask | None, flooded_share: Array | None) -> list[Notice]:
        """`dry` marks where some of the wall is; `flooded_share` is the area that subcools."""
        return []

    def flow_figures(self) -> dict[str, Array]:
        """Figures of its own that `select` holds to a limit, and that need no march."""
        return {}

    def film_figures(self, delta_t: Array) -> dict[str, Array]:
        """And those that do."""
        return {}

    @abstractmethod
    def figures(self, delta_t: Array, h_fluid: Array, h_coolant: Array) -> dict[str, Callable[[], Array | bool | None]]:
        """Keys of its own in a result. `h_fluid` is on the root area, and `h_coolant` on the inside area."""

    @property
    @abstractmethod
    def inlet_velocity(self) -> Array: ...

    def inlet_nozzle(self) -> Inlet:
        density = self.load.curve.inlet.phases.vapour_density
        bore = standards.nozzle_for(self.flow, density, standards.TUBE_SIDE_MOMENTUM)
        return Inlet(self.flow, density, bore, None)

    def outlet_bores(self, left: Phases) -> tuple[Array, Array]:
        """Of the drain and of the vent, for a stream that leaves in this state; NaN where nothing passes."""
        return self._outlet_bores(left, standards.UNPROTECTED_MOMENTUM)

    def _outlet_bores(self, left: Phases, vent_momentum: Array | float) -> tuple[Array, Array]:
        liquid, vapour = self.flow * (1 - left.quality), self.flow * left.quality.round(9)
        drain = standards.nozzle_for(liquid, left.liquid_density, standards.DRAIN_MOMENTUM)
        vent = standards.nozzle_for(vapour, left.vapour_density, vent_momentum)
        return np.where(liquid > 0, drain, np.nan), np.where(vapour > 0, vent, np.nan)
