"""The condensers of a batch once they are solved, and the quantities that their outputs, checks and reports share."""

from __future__ import annotations

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from condsize.arrays import Array, Mask, Real
from condsize.case.model import Case, Size
from condsize.correlations import hei
from condsize.correlations.shell.baffles import BaffledBank
from condsize.equipment.base import Equipment
from condsize.equipment.channel import Hydraulics
from condsize.equipment.condensing_side import CondensingSide
from condsize.equipment.coolant_side import CoolantSide, wall_resistance
from condsize.equipment.shell_bundle import BundleInShell
from condsize.geometry.baffle_spaces import BaffleSpaces
from condsize.geometry.standards import length_taken_by_nozzle
from condsize.properties.film import Film
from condsize.solver.candidates import Candidate
from condsize.solver.problem import SizingProblem
from condsize.solver.solution import Solution
from condsize.streams.curve import LocalState
from condsize.streams.heat_balance import HeatBalance
from condsize.streams.saturation import SaturationLine

#: The pressure drop over the inlet's pressure [-] beyond which the drop of a solid bundle says nothing about the
#: real bundle, which must then have vapour lanes.
MAX_SOLID_BUNDLE_DROP_RATIO = 0.1

#: An overdesign [-] below minus this counts as too small a unit. Anything less is within the solver's tolerance.
UNDERSIZE_TOLERANCE = 1e-4

#: How far a design's spare area may be from its margin [-], and still be reported as exactly that margin.
_MARGIN_TOLERANCE = 1e-3

#: The names of ``SolvedUnit.layer_temperatures``, from the vapour to the coolant.
LAYERS = ("vapour", "under_film", "wall_fluid_side", "wall_coolant_side", "coolant_surface", "coolant")


@dataclass(frozen=True)
class SolvedUnit:
    """A condenser whose size and heat balance are both known, at each point of a batch that was solved.

    The solver's ``Solution`` holds the wall's state node by node. This class derives from it the quantities of the
    whole unit, each when it is first asked for. Every array has one value for each point, or one value for all.

    The *wet wall* is all the surface on which vapour condenses, including any on which it also loses superheat.

    Attributes
    ----------
    problem : SizingProblem
        The case at the duty, dew point and coolant flow that were given or found.
    solution : Solution
        The march through the unit at its final size.
    uses_all_area : Mask
        True where a rating varied its unknown until the duty took all the area, so that the overdesign is zero.
    tubes_added : Mask
        True where a design added tubes, beyond those that the coolant's velocity asks for, to meet a limit.
    candidates : list of (Candidate, Array)
        The size and the rank for each number of passes, if the design kept them.
    default_vent_overdesign : Array
        Where a rating found the outlet because the unit cannot reach the default vent temperature, the overdesign for
        that temperature [-]. It is negative, and is -1 if no length would reach it. Elsewhere it is NaN.
    """

    problem: SizingProblem
    solution: Solution
    uses_all_area: Mask
    tubes_added: Mask = field(default_factory=lambda: np.zeros(1, bool))
    candidates: list[tuple[Candidate, Array]] = field(default_factory=list)
    default_vent_overdesign: Array = field(default_factory=lambda: np.full(1, np.nan))

    # The parts of the unit

    @property
    def case(self) -> Case:
        """Return the case that was solved: the inputs of every point, in SI."""
        return self.problem.case

    @cached_property
    def equipment(self) -> Equipment:
        """Return the ``Equipment`` that describes this kind of condenser."""
        return self.problem.equipment

    @property
    def size(self) -> Size:
        """Return the unit's size: its tubes in each shell [-], its passes [-] and its tube length [m]."""
        return self.solution.size

    @property
    def heat_balance(self) -> HeatBalance:
        """Return the final heat balance: the duties [W], flows [kg/s] and end temperatures [K] of both streams.

        It allows for the fluid's pressure drop wherever the area does.
        """
        return self.solution.heat_balance

    @cached_property
    def condensing_side(self) -> CondensingSide:
        """Return the model of the side on which the fluid condenses, at the final size and heat balance."""
        return self.equipment.thermal.condensing_side(self.heat_balance, self.size)

    @cached_property
    def coolant_side(self) -> CoolantSide:
        """Return the model of the coolant's side, with the wall and the fouling, at the final size."""
        return self.equipment.thermal.coolant_side(self.size)

    @cached_property
    def in_shell(self) -> BundleInShell | None:
        """Return the side that lies outside the tubes, with its bundle and baffles, or None if there is no shell."""
        return self.equipment.hardware.bundle_in_shell(self.condensing_side, self.coolant_side)

    @cached_property
    def saturation(self) -> SaturationLine:
        """Return the fluid's saturation line, which relates its pressure [Pa] to its dew point [K]."""
        return self.heat_balance.curve.saturation

    @cached_property
    def outlet_state(self) -> LocalState:
        """Return the state of the fluid where it leaves, at the outlet's pressure if the drop is included."""
        edges = self.solution.edges
        outlet_pressure = edges.pressure[-1, -1] if edges and self.case.includes_pressure_drop else None
        return self.heat_balance.outlet_state(outlet_pressure)

    @property
    def has_default_vent(self) -> Mask:
        """Return True at each point whose vent temperature is the default, being neither given nor found by rating."""
        return np.asarray(self.heat_balance.uses_default_vent & np.isnan(self.default_vent_overdesign))

    # Areas and overall heat transfer

    @cached_property
    def root_area(self) -> Array:
        """Return the root area that the unit has, in the open tubes of all its shells [m²]."""
        return self.case.root_area(self.size)

    @cached_property
    def required_area(self) -> Array:
        """Return the root area that the duty needs, with no margin [m²]."""
        return np.asarray(self.root_area / (1 + self.overdesign))

    @cached_property
    def overdesign(self) -> Array:
        """Return the unit's area divided by the area that the duty needs, less 1 [-].

        A design that found its length has exactly its margin, unless the vapour's pressure drop called for longer
        tubes than the heat did. A rating that uses all the area has zero.
        """
        spare_fraction = self.root_area / self.solution.area - 1
        if self.case.unknown in ("length", "count and length"):
            margin = self.case.layout.area_margin
            return np.where(np.abs(spare_fraction - margin) > _MARGIN_TOLERANCE, spare_fraction, margin)
        return np.where(self.uses_all_area, 0, spare_fraction)

    @cached_property
    def conductance(self) -> Array:
        """Return the UA that the duty needs, summed over all zones [W/K]."""
        return self.solution.conductance

    @cached_property
    def overall_coefficient(self) -> Array:
        """Return the overall coefficient U in service, averaged over all zones, on the root area [W/m²K]."""
        return self.conductance / self.solution.area

    @cached_property
    def mean_temperature_difference(self) -> Array:
        """Return the mean temperature difference of the whole unit, duty / (U × required area) [K]."""
        return np.asarray(self.heat_balance.duty / (self.overall_coefficient * self.required_area))

    # Means over the wet wall

    @cached_property
    def _condensing_zone_weights(self) -> Array:
        """Return each node's fraction of the wet wall's UA [-], with shape (node, point)."""
        conductance = self.solution.condensing.nodes.conductance
        return np.asarray(conductance / conductance.sum(axis=0))

    def condensing_zone_mean(self, values: Real) -> Array:
        """Return the mean of a quantity over the wet wall, in the quantity's own unit.

        Each node is weighted by its UA. With that weighting, the means of the resistances add up to the wet wall's 1/U.

        Parameters
        ----------
        values : Array or float
            The quantity at each node, with shape (node, point), or one value for all.

        Returns
        -------
        Array
            The mean at each point.
        """
        return np.asarray((self._condensing_zone_weights * values).sum(axis=0))

    @cached_property
    def film_resistance(self) -> Array:
        """Return the mean resistance of the condensate's film over the wet wall, on the root area [m²K/W]."""
        return self.condensing_zone_mean(self.solution.condensing.film_resistance)

    @cached_property
    def gas_resistance(self) -> Array:
        """Return the mean resistance of the gas phase over the wet wall, on the root area [m²K/W]."""
        return self.condensing_zone_mean(self.solution.condensing.gas_resistance)

    @cached_property
    def total_resistance(self) -> Array:
        """Return the wet wall's mean 1/U in service, on the root area [m²K/W]."""
        return self.condensing_zone_mean(self.solution.condensing.total_resistance)

    @cached_property
    def resistances(self) -> dict[str, Array]:
        """Return the five resistances in series, by name, averaged over the wet wall, on the root area [m²K/W].

        In order from the vapour they are "condensing", "condensing_fouling", "wall", "coolant_fouling" and "coolant".
        The first includes the gas phase. Whatever a cleanliness factor, a given U or HEI's method adds to the others
        is counted as the coolant's fouling.
        """
        case = self.case
        condensing = self.film_resistance + self.gas_resistance
        condensing_fouling, coolant_fouling = self.coolant_side.fouling_resistances
        wall = wall_resistance(case)
        coolant = self.condensing_zone_mean(self.solution.condensing.coolant_resistance)
        if case.methods.bypasses_films or case.layout.cleanliness is not None:
            coolant_fouling = self.total_resistance - condensing - condensing_fouling - wall - coolant
        return {
            "condensing": condensing,
            "condensing_fouling": condensing_fouling,
            "wall": wall,
            "coolant_fouling": coolant_fouling,
            "coolant": coolant,
        }

    @cached_property
    def clean_resistance(self) -> Array:
        """Return the wet wall's 1/U from the two films and the wall, with no fouling, on the root area [m²K/W]."""
        resistances = self.resistances
        return np.asarray(resistances["condensing"] + resistances["wall"] + resistances["coolant"])

    @property
    def wall_to_coolant_coefficient(self) -> Array:
        """Return the coefficient from under the condensate to the coolant, on the root area [W/m²K].

        It covers both fouling layers, the wall and the coolant's film.
        """
        return np.asarray(1 / (self.coolant_side.wall_and_fouling_resistance + self.resistances["coolant"]))

    @cached_property
    def condensing_heat_flux(self) -> Array:
        """Return the mean heat flux through the wet wall, on the root area [W/m²]."""
        balance = self.heat_balance
        wet_wall_duty = balance.condensing_duty + balance.desuperheating_duty - self.solution.dry_wall_duty
        return wet_wall_duty / self.solution.condensing.area

    @cached_property
    def layer_temperatures(self) -> dict[str, Array]:
        """Return the mean temperature of each layer of the wet wall [K], by the names in ``LAYERS``.

        The first is the vapour's, and each of the others lies one of the five resistances nearer to the coolant.
        """
        temperatures = [self.condensing_zone_mean(self.solution.condensing.nodes.fluid_temperature)]
        for resistance in self.resistances.values():
            temperatures.append(temperatures[-1] - self.condensing_heat_flux * resistance)
        return dict(zip(LAYERS, temperatures, strict=True))

    @cached_property
    def film(self) -> Film:
        """Return the condensate's properties, in SI, and the mean temperature difference across its film [K].

        A given U, or HEI's, may be higher than the films allow. The film then takes only its share of the whole
        temperature difference, in proportion to the calculated resistances.
        """
        heat_flux = self.condensing_heat_flux
        if self.case.methods.bypasses_films:
            heat_flux = heat_flux * np.minimum(self.total_resistance / self.clean_resistance, 1)
        dew_point = self.heat_balance.curve.saturated_inlet.dew_point
        return self.case.fluid_stream.fluid.film(dew_point, heat_flux * self.film_resistance)

    @property
    def coldest_wall_temperature(self) -> Array:
        """Return the lowest temperature of the surface under the condensate [K].

        That is where the end of the condensing zone, or of a subcooling zone, meets the coolant at its inlet.
        """
        balance = self.heat_balance
        coolant_inlet = balance.coolant_inlet

        # The surface divides the temperature difference in the ratio of the resistances on its two sides.
        wet_wall = self.solution.condensing
        fluid_side_resistance = wet_wall.film_resistance + wet_wall.gas_resistance
        fraction_behind = (1 - fluid_side_resistance / wet_wall.total_resistance)[-1].clip(0, 1)
        coldest = coolant_inlet + (wet_wall.nodes.fluid_temperature[-1] - coolant_inlet) * fraction_behind

        if flooded_wall := self.solution.subcooling:
            fraction_behind = (1 - flooded_wall.film_resistance / flooded_wall.total_resistance)[-1].clip(0, 1)
            under_liquid = coolant_inlet + (balance.liquid_outlet_temperature - coolant_inlet) * fraction_behind
            coldest = np.where(balance.subcooling_duty > 0, np.fmin(coldest, under_liquid), coldest)
        return np.asarray(coldest)

    @cached_property
    def is_in_hei_scope(self) -> Mask:
        """Return True at each point to which HEI's method applies: steam under vacuum, cool water and little gas."""
        if not self.case.is_steam_surface_condenser:
            return np.zeros(1, bool)
        balance = self.heat_balance
        is_under_vacuum = self.saturation.inlet_pressure <= hei.MAX_PRESSURE
        water_is_cool = balance.coolant_inlet <= hei.MAX_INLET_TEMPERATURE
        has_little_gas = balance.gas_flow <= hei.MAX_GAS_FRACTION * balance.fluid_flow
        return np.asarray(is_under_vacuum & water_is_cool & has_little_gas)

    # The shell

    @cached_property
    def shell_diameter(self) -> Array:
        """Return the inside diameter of the shell [m], or NaN if there is no shell."""
        return np.full(1, np.nan) if self.in_shell is None else self.in_shell.bundle.shell_diameter

    @cached_property
    def end_nozzle_bores(self) -> tuple[Array, Array]:
        """Return the bores of the widest nozzles at a baffled shell's inlet end and at its outlet end [m]."""
        return self.equipment.hardware.end_nozzle_bores(
            self.condensing_side, self.coolant_side, self.outlet_state.phases
        )

    @cached_property
    def baffle_spaces(self) -> BaffleSpaces | None:
        """Return the number of baffles and their spaces [m] as they would be built, or None if there are no baffles.

        The march lets the number of baffles be fractional, and only estimates the outlet nozzle. Here the number is
        whole, and an outlet space that the spec leaves open has room for the real nozzle.
        """
        if self.in_shell is None or not isinstance(bank := self.in_shell.bank, BaffledBank):
            return None
        shell = self.case.layout.shell
        inlet_is_given = shell.inlet_spacing is not None
        outlet_is_given = shell.outlet_spacing is not None
        outlet_space = bank.outlet_space
        if not outlet_is_given:
            _, outlet_bore = self.end_nozzle_bores
            outlet_space = np.fmax(outlet_space, length_taken_by_nozzle(outlet_bore))
        return BaffleSpaces.fitted(
            bank.length, bank.inlet_space, bank.span, outlet_space, (inlet_is_given, outlet_is_given)
        )

    # Pressure drops

    @cached_property
    def hydraulics(self) -> Hydraulics:
        """Return the coolant's velocity [m/s], Reynolds and Prandtl numbers [-] and pressure drops [Pa]."""
        return self.problem.coolant_hydraulics(self.size, self.heat_balance)

    @cached_property
    def has_steam_lanes(self) -> Mask:
        """Return True at each point that is a power plant's condenser, whose steam lanes set an unknown drop."""
        if not self.equipment.thermal.vapour_path_is_undescribed:
            return np.zeros(1, bool)
        return self.equipment.sizing.is_power_plant_condenser(self.heat_balance)

    @cached_property
    def estimated_pressure_drop(self) -> Array:
        """Return the fluid's pressure drop [Pa], even where it is too large to be credible.

        Where the shell is not described it is the drop across a solid bundle. It is NaN where there is no model of it.
        """
        return self.problem.fluid_pressure_drop(self.solution, self.condensing_side)

    @cached_property
    def _estimated_saturation_loss(self) -> Array:
        """Return the fall in the dew point that ``estimated_pressure_drop`` causes [K]."""
        outlet_pressure = self.saturation.inlet_pressure - self.estimated_pressure_drop
        return self.heat_balance.dew_point - self.saturation.dew_point_at(outlet_pressure)

    @cached_property
    def needs_vapour_lanes(self) -> Mask:
        """Return True at each point where a pressure drop that the area leaves out is too large to be the real one.

        That is so if it takes over a tenth of the pressure, or lowers the dew point by over half of the mean
        temperature difference. A real bundle would then have lanes for the vapour.
        """
        takes_much_pressure = (
            self.estimated_pressure_drop > MAX_SOLID_BUNDLE_DROP_RATIO * self.saturation.inlet_pressure
        )
        takes_much_difference = self._estimated_saturation_loss > self.mean_temperature_difference / 2
        return np.asarray((takes_much_pressure | takes_much_difference) & (not self.case.includes_pressure_drop))

    @cached_property
    def fluid_pressure_drop(self) -> Array:
        """Return the fluid's pressure drop as a result reports it [Pa]: NaN where the bundle needs vapour lanes."""
        return np.where(self.needs_vapour_lanes, np.nan, self.estimated_pressure_drop)

    @property
    def saturation_loss(self) -> Array:
        """Return the fall in saturation temperature that ``fluid_pressure_drop`` causes [K], or NaN where that is."""
        return np.where(self.needs_vapour_lanes, np.nan, self._estimated_saturation_loss)
