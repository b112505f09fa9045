"""What the march and the results ask of the side of a condenser on which the fluid condenses."""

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

MAX_NOZZLE_LOSS_FRACTION = 0.02  # [-] of the inlet pressure: the most that the nozzles which we size may lose
QUALITY_MARGIN = 1e-12  # [-] keeps a quality off 0 and 1, where the correlations of a film are singular
_QUALITY_DECIMALS = 9  # an outlet quality is rounded to this, so that numerical noise is given no vent

# A function that returns the fluid's film coefficient on the root area [W/m²K]. Its arguments are the temperature
# difference across the film [K], and the conductance from the film to the coolant on the root area [W/m²K].
FilmCoefficient: TypeAlias = Callable[[Array, Array], Array]

# For each of a result's keys, a function that works out its value when it is first asked for.
LazyOutputs: TypeAlias = dict[str, Callable[[], Array | bool | None]]


class InletNozzles(NamedTuple):
    """The nozzles by which the vapour enters one shell of a single unit.

    Attributes
    ----------
    flow_per_nozzle : Array
        The mass flow in each [kg/s].
    density : Array
        The density of the entering stream [kg/m³].
    bore : Array
        The inside diameter of each [m].
    nozzle_count : int or None
        How many there are, or None for a kind that always has one.
    """

    flow_per_nozzle: Array
    density: Array
    bore: Array
    nozzle_count: int | None


def mean_subcooling_temperature(balance: HeatBalance) -> Array:
    """Return the mean temperature of the condensate in the subcooling zone [K], at which its properties are taken."""
    return balance.condensate_temperature - (balance.condensate_cooling + balance.subcooling) / 2


@dataclass(frozen=True)
class CondensingSide(ABC):
    """The side on which the fluid condenses, in a unit of a given size with a given heat balance.

    The fluid passes up to three zones: a desuperheating zone whose wall is dry, the condensing zone, and a subcooling
    zone that the condensate floods. Every coefficient is on the root area of the tubes.

    Attributes
    ----------
    case : Case
        The batch of condensers.
    heat_balance : HeatBalance
        The flows, duties and terminal temperatures.
    size : Size
        The number of tubes, their passes and their length.
    film_grows_along_tube : bool
        Whether the condensate builds up along the tube. If so the march needs more nodes, and any superheat is
        given up gradually along the film.
    """

    film_grows_along_tube: ClassVar[bool] = False

    case: Case
    heat_balance: HeatBalance
    size: Size

    def with_length(self, length: Array) -> Self:
        """Return a copy of this side whose tubes have this length [m]."""
        return replace(self, size=replace(self.size, tube_length=length))

    # The flow

    @property
    def flow_per_shell(self) -> Array:
        """Return the mass flow of the fluid with any gas [kg/s] through one of the shells that run in parallel."""
        return self.heat_balance.total_flow / self.case.layout.shell.in_parallel

    @property
    @abstractmethod
    def mass_flux(self) -> Array:
        """Return the mass flux of both phases together where their path is narrowest [kg/m²s]."""

    @property
    @abstractmethod
    def inlet_velocity(self) -> Array:
        """Return the velocity of the entering vapour among the tubes, or inside them [m/s]."""

    # Heat transfer

    @property
    def gauss_node_count(self) -> int:
        """Return the number of Gauss nodes for a condensing zone that is at one temperature and one pressure."""
        return 16

    @property
    def includes_vapour_shear(self) -> bool:
        """Return whether the condensing coefficient rises with the velocity of the vapour across the tubes."""
        return False

    @abstractmethod
    def condensing_coefficient(
        self, local_state: LocalState, surface: CondensingSurface, superheat_ratio: Array
    ) -> FilmCoefficient:
        """Return a function that gives the condensate film's coefficient on the root area [W/m²K].

        Parameters
        ----------
        local_state : LocalState
            The fluid's state at each node.
        surface : CondensingSurface
            The model of one tube in still vapour.
        superheat_ratio : Array
            The superheat that is given up to a wet wall, over the latent heat [-].

        Returns
        -------
        FilmCoefficient
            A function of the film's temperature difference [K] and of the conductance behind it [W/m²K].
        """

    @abstractmethod
    def vapour_phase_coefficient(self, local_state: LocalState, temperature_difference: Array) -> Array:
        """Return the coefficient of the vapour phase flowing alone, on the root area [W/m²K].

        Parameters
        ----------
        local_state : LocalState
            The fluid's state at each node.
        temperature_difference : Array
            The vapour's temperature less the coolant's [K], which drives any free convection.

        Returns
        -------
        Array
            The coefficient for sensible heat [W/m²K], with no correction for mass transfer.
        """

    def desuperheating_coefficient(self) -> Array | None:
        """Return the coefficient of superheated vapour at a dry wall, on the root area [W/m²K].

        It is None for a side that has no dry wall, because its superheat is given up along the film.
        """
        return None

    def subcooling_coefficient(self, balance: HeatBalance) -> FilmCoefficient | None:
        """Return a function that gives the coefficient of the condensate at flooded tubes, on the root area [W/m²K].

        It is None for a side on which the condensate cannot be subcooled.
        """
        return None

    # The coolant that each zone meets

    def desuperheating_zone(self, dry_wall_duty: Array) -> tuple[Array, tuple[Array, Array]]:
        """Return the duty of the desuperheating zone [W], and the coolant's temperatures at its two ends [K].

        Parameters
        ----------
        dry_wall_duty : Array
            The heat that is given up where the wall is above the dew point [W].

        Returns
        -------
        duty : Array
            The heat to treat as passing through a dry wall [W].
        coolant_temperatures : tuple of Array
            The coolant where the vapour enters the zone, and where the vapour leaves it [K].
        """
        balance = self.heat_balance
        return dry_wall_duty, (balance.coolant_outlet, balance.coolant_temperature_at(dry_wall_duty))

    def coolant_across_condensing_zone(self, dry_wall_duty: Array) -> tuple[Array, Array]:
        """Return the temperatures [K] at which the coolant enters and leaves the condensing zone.

        ``dry_wall_duty`` is the duty of the desuperheating zone [W].
        """
        balance = self.heat_balance
        return balance.coolant_after_subcooling, balance.coolant_temperature_at(dry_wall_duty)

    def coolant_across_subcooling_zone(self) -> tuple[Array, Array]:
        """Return the coolant's temperatures [K] where the condensate enters the subcooling zone, and where it leaves.

        By default the coolant meets this zone first, in counterflow.
        """
        return self.heat_balance.coolant_after_subcooling, self.heat_balance.coolant_inlet

    def single_phase_conductance_factor(self, resistance: Array) -> Array | float:
        """Return the factor [-] on the UA that a desuperheating or subcooling zone needs; it is 1 in counterflow.

        ``resistance`` is the zone's 1/U on the root area [m²K/W].
        """
        return 1.0

    def with_feedback(self, state: FeedbackState) -> Self:
        """Return this side with the march's latest values of its kind's own variables; by default it has none."""
        return self

    def next_feedback(self, condensing_area: Array, total_area: Array) -> FeedbackState:
        """Return the next scaled values [-] of the kind's own variables by name; by default it has none.

        The arguments are the root areas that the condensing zone, and all the zones together, were found to need [m²].
        """
        return {}

    # Pressure

    @abstractmethod
    def friction_pressure_drop(self, local_state: LocalState) -> Array:
        """Return the frictional pressure drop in one shell [Pa], if the fluid were in this state all through it."""

    @property
    def nozzle_pressure_drop(self) -> Array:
        """Return the pressure that the fluid loses in the inlet and outlet nozzles of one shell [Pa]; by default 0."""
        return np.zeros(1)

    def pressure_recovery(self, edge_states: LocalState) -> Array:
        """Return the pressure [Pa] that the slowing vapour has regained by each edge of a segment; by default 0."""
        return np.zeros(1)

    def estimate_pressure_drop(self) -> Array:
        """Return a rough pressure drop [Pa] for a fluid whose path is not followed, or NaN if there is no method."""
        return np.full(1, np.nan)

    # Limits and warnings

    def required_tube_count_ratio(self) -> Array | None:
        """Return the tubes needed to meet this side's own limit over those that it has [-], or None if it has none."""
        return None

    def violated_limits(self, delta_t: Array) -> list[Notice]:
        """Return notices for the limits of this side that make a design infeasible, such as flooding.

        ``delta_t`` is the temperature difference across the film [K].
        """
        return []

    def failure_reasons(self, has_cross: Mask) -> list[Notice]:
        """Return notices for this side's own reasons why a unit has no solution.

        ``has_cross`` marks the points with a temperature cross, at which no area would do the duty.
        """
        return []

    def check_film_model_range(self, surface: CondensingSurface, film: Film, to_coolant: Array) -> list[Notice]:
        """Return warnings for the points at which the condensation model is outside its range.

        Parameters
        ----------
        surface : CondensingSurface
            The model of one tube in still vapour.
        film : Film
            The condensate film at its mean temperature difference.
        to_coolant : Array
            The conductance from the film to the coolant, on the root area [W/m²K].

        Returns
        -------
        list of Notice
            One notice for each bound of the model.
        """
        return surface.check_model_range(film, to_coolant)

    def warnings(self, has_dry_wall: Mask | None, flooded_area_fraction: Array | None) -> list[Notice]:
        """Return this side's own warnings about a solved unit.

        Parameters
        ----------
        has_dry_wall : Mask or None
            The points that have a desuperheating zone, or None if no point has one.
        flooded_area_fraction : Array or None
            The subcooling zone's fraction of the area [-], or None if no point has that zone.

        Returns
        -------
        list of Notice
            The warnings; by default there are none.
        """
        return []

    # Outputs

    def flow_outputs(self) -> dict[str, Array]:
        """Return, by name and in SI units, this side's outputs that ``select`` limits and that need no solved film."""
        return {}

    def film_outputs(self, delta_t: Array) -> dict[str, Array]:
        """Return, by name and in SI units, this side's outputs that ``select`` limits and that need a solved film.

        ``delta_t`` is the temperature difference across the film [K].
        """
        return {}

    @abstractmethod
    def result_outputs(self, delta_t: Array, h_fluid: Array, h_coolant: Array) -> LazyOutputs:
        """Return this side's own keys of a result, each with a function that gives its value in the key's unit.

        Parameters
        ----------
        delta_t : Array
            The mean temperature difference across the film [K].
        h_fluid : Array
            The mean condensing coefficient on the root area [W/m²K].
        h_coolant : Array
            The coolant's mean coefficient, referred to the inside area [W/m²K].

        Returns
        -------
        dict
            The functions by key. None is evaluated until its value is read.
        """

    # Nozzles

    def inlet_nozzles(self) -> InletNozzles:
        """Return the vapour's inlet; by default it is one standard nozzle within TEMA's ρv² for a tube side."""
        flow = self.flow_per_shell
        density = self.heat_balance.curve.saturated_inlet.phases.vapour_density
        bore = standards.standard_nozzle_bore(flow, density, standards.MAX_TUBE_SIDE_MOMENTUM)
        return InletNozzles(flow_per_nozzle=flow, density=density, bore=bore, nozzle_count=None)

    def outlet_nozzle_bores(self, outlet: Phases) -> tuple[Array, Array]:
        """Return the standard bores [m] of the condensate's drain and of the vent, for a fluid that leaves so.

        A bore is NaN where nothing passes through that nozzle.
        """
        liquid_flow = self.flow_per_shell * (1 - outlet.quality)
        vapour_flow = self.flow_per_shell * outlet.quality.round(_QUALITY_DECIMALS)
        drain = standards.standard_nozzle_bore(liquid_flow, outlet.liquid_density, standards.MAX_DRAIN_MOMENTUM)
        vent = standards.standard_nozzle_bore(vapour_flow, outlet.vapour_density, self._max_vent_momentum)
        return np.where(liquid_flow > 0, drain, np.nan), np.where(vapour_flow > 0, vent, np.nan)

    @property
    def _max_vent_momentum(self) -> Array | float:
        """Return the ρv² [kg/m s²] for which the vent's nozzle is sized."""
        return standards.MAX_UNPROTECTED_INLET_MOMENTUM
