"""This module defines a case: the streams, the hardware and the methods of the condensers that are to be solved.

A case is a *batch*. It describes one or more *points*, such as the rows of a sweep, which differ only in their
numbers. Every array has one value for each point, or has length 1 where all the points agree. Every quantity is in SI
units, with temperatures in kelvin. An optional field is None where the spec does not give it.

``Case`` is at the end of the file, and holds the other records:

- ``FluidStream`` is what condenses, and ``CoolantStream`` is what cools it.
- ``Layout`` is the arrangement of the tubes, with its ``ShellLayout``.
- ``Methods`` holds the correlations that are chosen and the coefficients that are given.

Two outside areas serve as the basis of coefficients. The *root area* is that of a plain tube whose diameter is the
diameter at the root of the fins. The *outside area* is the whole wetted area, fins included.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import ClassVar, Literal, TypeAlias

import numpy as np

from condsize.arrays import Array, Mask, Real
from condsize.correlations.coolant.convection import CoolantModel
from condsize.correlations.coolant.inserts import Insert
from condsize.correlations.fins.measured import MeasuredTube
from condsize.geometry.bundle import Bundle
from condsize.geometry.materials import Material
from condsize.geometry.tube import Tube
from condsize.properties.coolant import Coolant
from condsize.properties.fluid import Fluid
from condsize.properties.gas import Gas
from condsize.properties.mixture import Mixture

# What a case leaves to be found. A design finds the tubes' length, their count or both. A rating finds one of the
# rest, of which "temperature" is the condensing temperature and "outlet" is the state in which the fluid leaves.
Unknown: TypeAlias = Literal[
    "length", "count", "count and length", "duty", "temperature", "overdesign", "exit quality", "coolant flow", "outlet"
]
DESIGN_UNKNOWNS = ("length", "count", "count and length")

# For each choice of fluid.saturation_point, how far that point lies below the dew point, as a fraction of the glide.
GLIDE_FRACTIONS = {"dew": 0.0, "mean": 0.5, "bubble": 1.0}

DEFAULT_COOLANT_VELOCITY = 2.0  # m/s in the tubes: the target of a design whose spec gives none
UNLIMITED_COOLANT_FLOW = 1e9  # kg/s: so large a flow that no duty warms it noticeably


@dataclass(frozen=True)
class NoncondensableGas:
    """A non-condensable gas that flows with the fluid. Its amount is given as either a flow or a ratio.

    Attributes
    ----------
    properties : Gas
        The gas's molar mass and tables of properties.
    flow : Array or None
        The mass flow of the gas through the whole unit [kg/s].
    mass_ratio : Array or None
        The mass of gas that enters with each kilogram of the condensing fluid [kg/kg].
    """

    properties: Gas
    flow: Array | None
    mass_ratio: Array | None

    def mass_flow_with(self, fluid_flow: Array) -> Array:
        """Return the mass flow of gas [kg/s] that enters with a mass flow ``fluid_flow`` [kg/s] of the fluid."""
        if self.flow is not None:
            return self.flow
        return np.asarray(self.mass_ratio) * fluid_flow


@dataclass(frozen=True)
class FluidStream:
    """The stream that condenses, as the spec describes it.

    Attributes
    ----------
    fluid : Fluid
        The properties of the pure fluid, blend or mixture.
    dew_point : Array or None
        The dew point at the inlet [K], or None if a rating is to find it. It stands for the inlet pressure throughout
        the code. So with ``added_gas`` it is the dew point that the fluid would have alone at the total pressure,
        which is above the stream's real one. With trapped gas it is the dew point at the vapour's partial pressure.
    saturation_point : str
        Which point of a blend's glide is called its saturation temperature: "dew", "mean" or "bubble".
    stated_pressure : Array or None
        The absolute inlet pressure [Pa], kept only for a fluid that has no vapour-pressure curve.
    flow : Array or None
        The mass flow through the whole unit [kg/s], not counting ``added_gas``.
    inlet_temperature : Array or None
        The temperature of the entering vapour [K]. Where it is given, it takes the place of ``superheat``.
    superheat : Array
        How far the entering vapour is above its dew point [K].
    inlet_quality, outlet_quality : Array
        The mass fraction of the fluid that is vapour at the inlet and at the outlet [-].
    subcooling : Array
        How far the condensate is to be cooled below the temperature at which condensation ends [K].
    fouling : Array
        The fouling resistance on the wetted area of the condensing side [m²K/W].
    approach_velocity : Array or None
        The velocity at which the vapour approaches the first row of tubes [m/s].
    outlet_temperature : Array or None
        The temperature of the leaving condensate and of any vent [K]. Where it is given, it takes the place of
        ``outlet_quality`` and ``subcooling``.
    added_gas : NoncondensableGas or None
        The flowing gas of ``[fluid.gas]``. A gas that is a component of a mixture belongs to ``fluid`` instead.
    max_pressure_drop : Array
        The allowable pressure drop [Pa]; infinite if there is no limit.
    uses_default_vent : Mask
        True at the points where the stream has a gas and the spec fixes no outlet, so that the vent is cooled to the
        default temperature.
    has_free_outlet : bool
        Whether a rating is to find the outlet state (``fluid.outlet_temperature = "free"``).
    has_saturated_vent : bool
        Whether the outlet quality comes from a heat-release table. The vent then leaves at the dew point that it has
        at that quality, as it does in the table.
    trial_outlet_position : Array or None
        An outlet that a rating is trying, as a position on the condensing curve [-]: 1 at the dew point, 0 at the
        curve's end, and above 1 with superheat. It is NaN at the points where the spec's own outlet holds.
    trapped_gas_pressure : Array or None
        The partial pressure of a gas that is trapped in a sealed machine and does not flow [Pa].
    """

    fluid: Fluid
    dew_point: Array | None
    saturation_point: str
    stated_pressure: Array | None
    flow: Array | None
    inlet_temperature: Array | None
    superheat: Array
    inlet_quality: Array
    outlet_quality: Array
    subcooling: Array
    fouling: Array
    approach_velocity: Array | None
    outlet_temperature: Array | None
    added_gas: NoncondensableGas | None
    max_pressure_drop: Array
    uses_default_vent: Mask
    has_free_outlet: bool
    has_saturated_vent: bool
    trial_outlet_position: Array | None = None
    trapped_gas_pressure: Array | None = None

    @property
    def has_noncondensable_gas(self) -> bool:
        """Return whether a gas flows with the stream, either as ``added_gas`` or as a part of the mixture."""
        return self.added_gas is not None or self.fluid.gas_mass_fraction > 0

    @property
    def gas_is_guessed(self) -> bool:
        """Return whether the fluid is a heat-release table that ends with vapour but does not identify its gas."""
        return isinstance(self.fluid, Mixture) and bool(self.fluid.curves.facts.get("gas_guessed"))

    @property
    def vents_gas(self) -> bool:
        """Return whether the stream carries an inert gas, such as air, which the unit must be built to vent."""
        return self.added_gas is not None or self.fluid.contains_inert_gas

    @property
    def is_isothermal(self) -> bool:
        """Return whether the stream condenses at one temperature: it has no added gas, and a negligible glide."""
        return self.fluid.has_negligible_glide and self.added_gas is None

    @property
    def has_known_pressure(self) -> bool:
        """Return whether the stream's pressure is known, from the fluid's vapour-pressure curve or from the spec."""
        return self.fluid.has_vapour_pressure or self.stated_pressure is not None

    @property
    def glide_fraction(self) -> float:
        """Return how far the saturation temperature lies below the dew point, as a fraction of the glide [-]."""
        return GLIDE_FRACTIONS[self.saturation_point]

    def total_pressure(self, pressure: Array) -> Array:
        """Return the absolute pressure [Pa] of the vapour at ``pressure`` [Pa] together with any trapped gas."""
        if self.trapped_gas_pressure is None:
            return pressure
        return pressure + self.trapped_gas_pressure

    def saturation_temperature(self, dew_point: Array) -> Array:
        """Return the saturation temperature [K] that is reported for a vapour with this dew point.

        It is the temperature that an operator would look up from the pressure gauge. So it is taken at the total
        pressure, which includes any trapped gas, and at the point of a blend's glide that ``saturation_point`` names.

        Parameters
        ----------
        dew_point : Array
            The dew point of the vapour at its own pressure [K].

        Returns
        -------
        Array
            The saturation temperature [K]. For a pure fluid with no trapped gas it equals ``dew_point``.
        """
        if self.trapped_gas_pressure is not None:
            total_pressure = self.total_pressure(self.fluid.pressure(dew_point))
            dew_point = np.where(self.trapped_gas_pressure != 0, self.fluid.dew_point_at(total_pressure), dew_point)
        if not self.glide_fraction:
            return dew_point
        return dew_point - self.glide_fraction * self.fluid.glide(dew_point)


@dataclass(frozen=True)
class CoolantStream:
    """The stream that takes up the heat, as the spec describes it.

    Once a case is assembled, at most one of ``flow`` and ``outlet_temperature`` is set, and the heat balance gives the
    other. If neither is set, a rating is to find the flow.

    Attributes
    ----------
    coolant : Coolant
        The coolant's properties.
    inlet_temperature : Array
        The temperature at which it enters [K].
    outlet_temperature : Array or None
        The temperature at which it leaves [K].
    flow : Array or None
        The mass flow through the whole unit [kg/s].
    velocity : Array or None
        The velocity in the tubes or jackets that the spec asks for [m/s].
    fouling : Array
        The fouling resistance on the surface that the coolant wets [m²K/W].
    max_pressure_drop : Array
        The allowable pressure drop [Pa]; infinite if there is no limit.
    flow_follows_size : bool
        Whether a velocity is held while the size is sought, so that each trial size has its own flow. Until a size is
        tried, ``flow`` holds ``UNLIMITED_COOLANT_FLOW``.
    is_isothermal : bool
        Whether the cold side stays at ``inlet_temperature`` throughout: it is a boiling coolant, or a wall at a given
        temperature. ``coolant`` and ``flow`` are then only placeholders.
    is_boiling : bool
        Whether that constant temperature is a boiling coolant's, which lies behind its own film and the tube's wall.
    """

    coolant: Coolant
    inlet_temperature: Array
    outlet_temperature: Array | None
    flow: Array | None
    velocity: Array | None
    fouling: Array
    max_pressure_drop: Array
    flow_follows_size: bool = False
    is_isothermal: bool = False
    is_boiling: bool = False

    @property
    def is_fixed_wall(self) -> bool:
        """Return whether the spec gives the temperature of the surface under the condensate, in place of a coolant."""
        return self.is_isothermal and not self.is_boiling

    @property
    def inlet_density(self) -> Array:
        """Return the coolant's density at its inlet temperature [kg/m³]."""
        return self.coolant.get(self.inlet_temperature, "density")[0]


@dataclass(frozen=True)
class TubeMetal:
    """What the tubes are made of. The metal's thermal conductivity is a field of ``Tube``.

    Attributes
    ----------
    material : Material or None
        The listed metal, or None if the spec names none.
    density : Array
        The density [kg/m³], or NaN if it is not known. With fins of another metal it is the mean by volume.
    """

    material: Material | None
    density: Array


@dataclass(frozen=True)
class ShellLayout:
    """The shells and their internals, as the spec describes them. A size that is None is chosen later.

    A unit with no shell has this record too, with no ``tema_type`` and with the defaults for the rest.

    Attributes
    ----------
    tema_type : str or None
        TEMA's letter for the shell: "E" (one pass), "J" (divided flow) or "X" (crossflow). It is None where there is
        no shell, or where the path through it is not described.
    is_vertical : bool
        Whether the shell stands vertically with the vapour in it.
    max_diameter : Array
        The largest inside diameter that a design may have [m]; infinite if there is no limit.
    baffle_cut : Array
        The height of a baffle's window, as a fraction of the shell's inside diameter [-].
    sealing_strips : Array
        The number of pairs of sealing strips [-].
    rear_head : str
        The rear head: "fixed", "u-tube", "split-ring" or "pull-through".
    in_series : int
        The number of equal shells in series [-].
    in_parallel : Array
        The number of equal shells, or trains of shells, that share both flows [-].
    diameter : Array or None
        The shell's inside diameter [m].
    baffle_spacing : Array or None
        The spacing of the central baffles [m].
    inlet_nozzle : Array or None
        The bore of the vapour's inlet nozzle [m].
    support_spacing : Array or None
        The spacing of tube supports that do not steer the flow [m].
    baffle_type : str
        The segmental baffles: "single", "double" or "no-tubes-in-window".
    inlet_spacing, outlet_spacing : Array or None
        The length of the baffle space at the shell's inlet, and of that at its outlet [m].
    has_detuning_plate : bool
        Whether a plate is fitted against acoustic resonance.
    crossflow_area : Array or None
        The area through which the vapour passes between the tubes of an X shell [m²].
    coolant_nozzle : Array or None
        The bore of the coolant's inlet and outlet nozzles [m].
    design_pressures : tuple of (Array or None)
        The absolute design pressures of the shell side and of the tube side [Pa].
    """

    tema_type: str | None
    is_vertical: bool
    max_diameter: Array
    baffle_cut: Array
    sealing_strips: Array
    rear_head: str
    in_series: int
    in_parallel: Array
    diameter: Array | None = None
    baffle_spacing: Array | None = None
    inlet_nozzle: Array | None = None
    support_spacing: Array | None = None
    baffle_type: str = "single"
    inlet_spacing: Array | None = None
    outlet_spacing: Array | None = None
    has_detuning_plate: bool = False
    crossflow_area: Array | None = None
    coolant_nozzle: Array | None = None
    design_pressures: tuple[Array | None, Array | None] = (None, None)

    @property
    def count(self) -> Array:
        """Return the total number of shells [-]: those in series times those in parallel."""
        return self.in_series * self.in_parallel

    @property
    def has_baffles(self) -> bool:
        """Return whether baffles steer the flow along the shell, as they do in a TEMA E or J shell."""
        return self.tema_type in ("E", "J")

    @property
    def flow_paths(self) -> int:
        """Return the number of paths into which the flow divides in one shell [-]: 2 in a J shell, and otherwise 1."""
        return 2 if self.tema_type == "J" else 1

    @property
    def given_end_length(self) -> Array:
        """Return the length of tube [m] that lies in those end baffle spaces whose size the spec gives.

        A J shell has an outlet space at each end. The length is zero in a shell with no baffles.
        """
        inlet = np.zeros(1) if self.inlet_spacing is None else self.inlet_spacing
        outlet = np.zeros(1) if self.outlet_spacing is None else self.outlet_spacing
        length = inlet + outlet * self.flow_paths
        return length if self.has_baffles else length * 0

    @property
    def empty_window_cut(self) -> Array | None:
        """Return the baffle cut as a fraction of the shell's bore [-] if the windows hold no tubes, or else None."""
        if self.has_baffles and self.baffle_type == "no-tubes-in-window":
            return self.baffle_cut
        return None


@dataclass(frozen=True)
class Subcooler:
    """A fixed group of flooded tubes that subcools the condensate.

    Attributes
    ----------
    tube_count : Array
        The number of tubes, out of the first pass of each shell, that lie in the condensate [-].
    velocity : Array or None
        The velocity of the condensate between those tubes [m/s], or None for free convection.
    """

    tube_count: Array
    velocity: Array | None


@dataclass(frozen=True, kw_only=True)
class Layout(ABC):
    """The arrangement of the tubes, as the spec describes it.

    Each kind of condenser has a subclass in ``condsize.case.kinds``, which supplies the facts that depend on the kind.

    Attributes
    ----------
    condenser_type : str
        The spec's ``condenser.type``.
    tube_count : Array or None
        The number of tubes in each shell, counting all passes and any plugged tubes [-]. None if it is to be found.
    passes : Array or None
        The number of tube passes [-], or None if a design is to choose it.
    tube_length : Array or None
        The cooled length of one tube [m], or None if it is to be found.
    max_tube_length : Array
        The greatest cooled length that a design may have [m]; infinite if there is no limit.
    tube_pattern : str
        The pattern of the tubes: "triangular", "square" or "rotated-square".
    pitch : Array
        The distance between the centres of neighbouring tubes [m].
    area_margin : Array
        The area that a design adds, as a fraction of the area that the duty needs [-]. It is zero in a rating.
    shell : ShellLayout
        The shells and their internals.
    plugged_tubes : Array
        The number of plugged tubes in each shell [-].
    cleanliness : Array or None
        The overall coefficient in service over the clean one [-], where that is given in place of fouling.
    tubes_per_column : Array or None
        The mean number of tubes in a vertical column, down which the condensate drips [-]. If it is None, it is
        estimated from the bundle.
    jacket_diameter : Array or None
        The bore of the coolant's jacket round each tube [m], where the tubes have jackets.
    is_counterflow : bool
        Whether the coolant runs against the fluid, and not with it.
    subcooler : Subcooler or None
        The tubes that are set aside for subcooling.
    condenses_outside_tubes : bool
        Whether the fluid condenses on the outside of the tubes. It is the same for all layouts of one kind.
    condensate_separates : bool
        Whether the condensate drains away from the vapour, into a pool. If not, the two flow on together to the
        outlet. It is the same for all layouts of one kind.
    """

    condenses_outside_tubes: ClassVar[bool]
    condensate_separates: ClassVar[bool]

    condenser_type: str
    tube_count: Array | None
    passes: Array | None
    tube_length: Array | None
    max_tube_length: Array
    tube_pattern: str
    pitch: Array
    area_margin: Array
    shell: ShellLayout
    plugged_tubes: Array
    cleanliness: Array | None
    tubes_per_column: Array | None = None
    jacket_diameter: Array | None = None
    is_counterflow: bool = True
    subcooler: Subcooler | None = None

    @property
    @abstractmethod
    def equipment_name(self) -> str:
        """Return the name under which ``condsize.equipment`` lists the class that models this arrangement."""

    @property
    @abstractmethod
    def can_subcool(self) -> bool:
        """Return whether the condensate can leave the unit colder than its bubble point."""

    @property
    @abstractmethod
    def coolant_has_passage_per_tube(self) -> bool:
        """Return whether the coolant runs in each tube's bore or jacket, so that a velocity there fixes its flow."""

    @property
    @abstractmethod
    def fluid_path_is_known(self) -> bool:
        """Return whether the fluid's path is described well enough for its pressure to be followed along it."""

    @property
    @abstractmethod
    def vent_meets_warm_coolant(self) -> bool:
        """Return whether the leaving vapour may pass coolant that has been warmed, and not only entering coolant."""

    @property
    @abstractmethod
    def has_dry_wall_zone(self) -> bool:
        """Return whether a superheated pure vapour is first cooled on a dry wall, in a zone of its own."""

    @property
    @abstractmethod
    def condenses_on_horizontal_bundle(self) -> bool:
        """Return whether the fluid condenses on the outside of a bundle of horizontal tubes."""

    @property
    def is_multipass(self) -> bool:
        """Return whether the number of tube passes is given, and is more than one at any point of the batch."""
        return self.passes is not None and bool((self.passes > 1).any())

    def bundle(self, tube: Tube, tubes: Array, passes: Array, nozzle: Array | None = None) -> Bundle:
        """Return the geometry of the tube bundle in one shell.

        Parameters
        ----------
        tube : Tube
            Only its outside diameter over the fins [m] is used.
        tubes, passes : Array
            The number of tubes in the shell, and the number of tube passes [-].
        nozzle : Array, optional
            The bore of an inlet nozzle under which an impingement plate needs room [m].

        Returns
        -------
        Bundle
            The bundle, with this layout's pitch, pattern, rear head and internals.
        """
        shell = self.shell
        return Bundle(
            tubes=tubes,
            passes=passes,
            tube_diameter=tube.outer_diameter,
            pitch=self.pitch,
            layout=self.tube_pattern,
            head=shell.rear_head,
            given_shell_diameter=shell.diameter,
            inlet_nozzle_bore=nozzle,
            empty_window_cut=shell.empty_window_cut,
            has_detuning_plate=shell.has_detuning_plate,
        )


@dataclass(frozen=True)
class Methods:
    """The correlations that a case uses, and the coefficients that the spec gives in place of them.

    Attributes
    ----------
    condensation_model : str
        The name of the model for the condensing film. It may also be "lowest" (the lowest of the fin models),
        "measured" (see ``measured_tube``) or "fixed" (see ``condensing_coefficient``).
    measured_tube : MeasuredTube or None
        The fit to a tube's test, for the model "measured".
    condensing_coefficient : Array or None
        A given mean coefficient of the condensing film, on the root area [W/m²K].
    subcooling_coefficient : Array or None
        A given coefficient of the condensate round flooded tubes, on the root area [W/m²K].
    row_exponent : Array
        The exponent n [-] in h = h₁ N⁻ⁿ, which gives the mean coefficient h of a column of N tubes.
    coolant_correlation : CoolantModel
        The correlation for a liquid coolant in a smooth bore or in a jacket.
    coolant_constant : Array or None
        A leading constant that replaces the one in that correlation [-].
    corrects_for_entrance : bool
        Whether the coolant's coefficient is raised for the entrance length of the tube.
    insert : Insert or None
        The insert in the tubes, such as a twisted tape.
    insert_proportions : dict of str to Array
        The ratios that describe the insert's shape [-], by name, such as "twist_ratio".
    uses_exact_film : bool
        Whether Honda and Nozu's film equations are solved, in place of the fast fit to their solutions.
    condensing_scale, coolant_scale, gas_scale, hei_scale, drop_scale : Real
        Factors [-] on the condensing coefficient, the coolant's coefficient, the vapour phase's coefficient, HEI's
        overall coefficient and the fluid's pressure drop. They are 1, except where a study samples the models' errors.
    row_exponent_follows_flooding : bool
        Whether ``row_exponent`` is the default for fins that drain freely, and is to be raised as the fins flood.
    overall_coefficient : Array or None
        A given overall coefficient in service, on the whole outside area [W/m²K].
    coolant_coefficient : Array or None
        A given coefficient of the coolant's film, on the surface that the coolant wets [W/m²K].
    uses_hei : bool
        Whether the overall coefficient comes from the Heat Exchange Institute's method for steam.
    """

    condensation_model: str
    measured_tube: MeasuredTube | None
    condensing_coefficient: Array | None
    subcooling_coefficient: Array | None
    row_exponent: Array
    coolant_correlation: CoolantModel
    coolant_constant: Array | None
    corrects_for_entrance: bool
    insert: Insert | None
    insert_proportions: dict[str, Array]
    uses_exact_film: bool
    condensing_scale: Real = 1.0
    coolant_scale: Real = 1.0
    gas_scale: Real = 1.0
    hei_scale: Real = 1.0
    drop_scale: Real = 1.0
    row_exponent_follows_flooding: bool = False
    overall_coefficient: Array | None = None
    coolant_coefficient: Array | None = None
    uses_hei: bool = False

    @property
    def bypasses_films(self) -> bool:
        """Return whether the overall coefficient is given or is HEI's, and so does not come from the two films."""
        return self.uses_hei or self.overall_coefficient is not None


@dataclass(frozen=True)
class RedundantValue:
    """A duty or a flow that the spec gives although its other values fix it. It is checked against the heat balance.

    Attributes
    ----------
    keys : str
        The keys that state the value, as a message names them: "coolant.flow with coolant.outlet_temperature".
    balance_attribute : str
        The attribute of the heat balance with which it is compared: "duty" or "fluid_flow".
    quantity_kind : str
        The kind of quantity, for printing it with its unit: "power" or "mass_flow".
    value : Array
        The stated duty [W] or mass flow [kg/s].
    relative_tolerance : Real
        The fraction by which it may differ from the heat balance [-].
    reference_keys : str
        The keys from which the heat balance has its own value, as a message names them.
    """

    keys: str
    balance_attribute: str
    quantity_kind: str
    value: Array
    relative_tolerance: Real
    reference_keys: str


@dataclass(frozen=True)
class Size:
    """The three numbers that a design finds and a rating is given.

    Attributes
    ----------
    tube_count : Array
        The number of tubes in each shell, counting all passes and any plugged tubes [-].
    passes : Array
        The number of tube passes [-].
    tube_length : Array
        The cooled length of one tube [m].
    """

    tube_count: Array
    passes: Array
    tube_length: Array


@dataclass(frozen=True)
class Case:
    """A batch of condensers to be designed or rated.

    Attributes
    ----------
    unknown : Unknown
        What is to be found.
    point_indices : Array
        The index of each point in the batch as it was first given. Unlike the other arrays it always has one entry
        for each point, so its length is the size of the batch.
    duty : Array or None
        The heat that the whole unit removes [W]. It is None if it follows from the fluid's flow, or is to be found.
    fluid_stream : FluidStream
        The stream that condenses.
    coolant_stream : CoolantStream
        The stream that takes up the heat.
    tube : Tube
        The cross-section of one tube, with its fins.
    tube_metal : TubeMetal
        What the tubes are made of.
    layout : Layout
        The arrangement of the tubes and shells.
    methods : Methods
        The chosen correlations and the given coefficients.
    redundant_values : tuple of RedundantValue
        The values that the spec gives twice over, which must agree with the heat balance.
    is_from_readings : bool
        Whether this is a rating that is given both the coolant's flow and its outlet, as a plant's readings give them.
    may_find_outlet : bool
        Whether a rating that cannot cool the vent to its default temperature is to find the outlet that it does reach.
    """

    unknown: Unknown
    point_indices: Array
    duty: Array | None
    fluid_stream: FluidStream
    coolant_stream: CoolantStream
    tube: Tube
    tube_metal: TubeMetal
    layout: Layout
    methods: Methods
    redundant_values: tuple[RedundantValue, ...] = ()
    is_from_readings: bool = False
    may_find_outlet: bool = False

    @property
    def is_design(self) -> bool:
        """Return whether the size is to be found. If not, the case is a rating of a unit of given size."""
        return self.unknown in DESIGN_UNKNOWNS

    @property
    def given_size(self) -> Size:
        """Return the tube count [-], passes [-] and tube length [m] of a case that gives all three, as ratings do."""
        layout = self.layout
        assert layout.tube_count is not None and layout.passes is not None and layout.tube_length is not None
        return Size(tube_count=layout.tube_count, passes=layout.passes, tube_length=layout.tube_length)

    @property
    def coolant_flow_area(self) -> Array:
        """Return the coolant's flow area for one tube [m²]: its bore, or the annulus of its jacket if it has one."""
        jacket_diameter = self.layout.jacket_diameter
        if jacket_diameter is None:
            return self.tube.flow_area
        return np.asarray(np.pi / 4 * (jacket_diameter**2 - self.tube.root_diameter**2))

    @property
    def fluid_path_is_known(self) -> bool:
        """Return whether the fluid's path is described well enough for its pressure to be followed along it."""
        return self.layout.fluid_path_is_known

    @property
    def includes_pressure_drop(self) -> bool:
        """Return whether the area allows for the fluid's pressure drop, which lowers its saturation temperature.

        That needs a known path. A given overall coefficient with a fluid of unknown pressure is a textbook's problem,
        and is solved as one, at a constant saturation temperature.
        """
        return self.layout.fluid_path_is_known and (
            self.fluid_stream.has_known_pressure or not self.methods.bypasses_films
        )

    @property
    def has_vapour_film(self) -> bool:
        """Return whether the resistance of the vapour phase, ahead of the condensate film, can be calculated.

        It needs the vapour's heat capacity, and either its conductivity or a table's column of its coefficient. HEI's
        method includes this resistance. So does a given overall coefficient, unless a table has that column.
        """
        fluid, methods = self.fluid_stream.fluid, self.methods
        has_coefficient = fluid.has("gas_coefficient") or (
            fluid.has("vapour_conductivity") and not methods.bypasses_films
        )
        return has_coefficient and fluid.has("vapour_heat_capacity") and not methods.uses_hei

    @property
    def tracks_vapour_temperature(self) -> bool:
        """Return whether the march follows the vapour's own temperature, as well as its dew point.

        The two can differ in a stream that condenses over a range, if it has a gas or enters superheated. The gas of a
        heat-release table that does not identify it is not counted, if the stream leaves at the table's own vent.
        """
        stream = self.fluid_stream
        may_be_superheated = stream.inlet_temperature is not None or bool(stream.superheat.any())
        has_modelled_gas = stream.has_noncondensable_gas and not (stream.gas_is_guessed and stream.has_saturated_vent)
        return not stream.is_isothermal and self.has_vapour_film and (has_modelled_gas or may_be_superheated)

    @property
    def given_overall_resistance(self) -> Array:
        """Return 1/U on the root area [m²K/W], for a case that gives its overall coefficient U."""
        assert self.methods.overall_coefficient is not None
        return np.asarray(self.tube.root_area / (self.tube.outside_area * self.methods.overall_coefficient))

    @property
    def is_steam_surface_condenser(self) -> bool:
        """Return whether HEI's method applies: steam outside plain horizontal tubes, with water in smooth bores."""
        is_plain_and_smooth = self.tube.type == "plain" and not (self.tube.ribs or self.methods.insert)
        return (
            is_plain_and_smooth
            and self.layout.condenses_on_horizontal_bundle
            and self.fluid_stream.fluid.name == "Water"
            and self.coolant_stream.coolant.name in ("water", "seawater")
        )

    def open_tube_count(self, size: Size) -> Array:
        """Return the number of tubes in one shell that are not plugged [-], at this size."""
        return size.tube_count - self.layout.plugged_tubes

    def root_area(self, size: Size) -> Array:
        """Return the root area of the unplugged tubes of all the shells together [m²], at this size."""
        length_per_shell = self.open_tube_count(size) * size.tube_length
        return np.asarray(length_per_shell * (self.tube.root_area * self.layout.shell.count))

    def coolant_flow_at(self, velocity: Array, tubes: Array, passes: Array) -> Array:
        """Return the coolant's mass flow [kg/s] that gives it a certain velocity in the tubes or their jackets.

        Parameters
        ----------
        velocity : Array
            The coolant's velocity at its inlet temperature [m/s].
        tubes, passes : Array
            The number of tubes in each shell, counting any plugged ones, and the number of tube passes [-].

        Returns
        -------
        Array
            The mass flow through all the parallel shells together [kg/s].
        """
        layout = self.layout
        flow_area = self.coolant_flow_area * (tubes - layout.plugged_tubes) / passes * layout.shell.in_parallel
        return np.asarray(velocity * flow_area * self.coolant_stream.inlet_density)
