"""A batch of condensers in SI. Each array has one value per point, or one value for all."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal, TypeAlias

import numpy as np

from condsize.arrays import Array, Mask, Real
from condsize.correlations.air_cooled import AirModel
from condsize.correlations.coolant.convection import CoolantModel
from condsize.correlations.coolant.inserts import Insert
from condsize.correlations.fins.measured import MeasuredTube
from condsize.geometry.air_cooled import AirCooledBank
from condsize.geometry.bundle import Bundle
from condsize.geometry.materials import Material
from condsize.geometry.tube import Tube
from condsize.properties.coolant import Coolant
from condsize.properties.fluid import Fluid
from condsize.properties.gas import Gas
from condsize.properties.mixture import Mixture

Unknown: TypeAlias = Literal[
    "length", "count", "count and length", "duty", "temperature", "overdesign", "exit quality", "coolant flow", "outlet"
]
DESIGN_UNKNOWNS = ("length", "count", "count and length")
GLIDE_FRACTIONS = {"dew": 0.0, "mean": 0.5, "bubble": 1.0}
DEFAULT_COOLANT_VELOCITY = 2.0  # m/s


@dataclass(frozen=True)
class NoncondensableGas:
    """The non-condensable gas: a flow of its own, or so much for each kilogram of the fluid."""

    properties: Gas
    flow: Array | None
    mass_ratio: Array | None

    def mass_flow_with(self, fluid_flow: Array) -> Array:
        return self.flow if self.flow is not None else np.asarray(self.mass_ratio) * fluid_flow


@dataclass(frozen=True)
class FluidStream:
    fluid: Fluid
    dew_point: Array | None  # of the fluid alone at the inlet's whole pressure, for which it stands
    saturation_point: str  # which point of a blend's glide is called its saturation temperature
    stated_pressure: Array | None  # of a fluid that has no table
    flow: Array | None
    inlet_temperature: Array | None
    superheat: Array
    inlet_quality: Array
    outlet_quality: Array
    subcooling: Array
    fouling: Array
    approach_velocity: Array | None
    outlet_temperature: Array | None  # in place of the outlet quality and the subcooling
    added_gas: NoncondensableGas | None
    max_pressure_drop: Array
    uses_default_vent: Mask  # where the vent's temperature is left to us
    has_free_outlet: bool  # a rating is to find it
    has_saturated_vent: bool  # the vent is cooled to the dew point that it has at the outlet quality, as in a table
    trial_outlet: Array | None = None  # an outlet that is being tried, as `Release.reach`; NaN where the spec's holds
    trapped_gas_pressure: Array | None = (
        None  # the partial pressure of a gas that does not flow; `dew` is then the vapour's own
    )

    @property
    def has_noncondensable_gas(self) -> bool:
        """Whether it has a gas, however that was given."""
        return self.added_gas is not None or self.fluid.gas_mass_fraction > 0

    @property
    def gas_is_guessed(self) -> bool:
        """Whether it is a table that ends with vapour, and does not show what that is."""
        return isinstance(self.fluid, Mixture) and bool(self.fluid.curves.facts.get("gas_guessed"))

    @property
    def vents_gas(self) -> bool:
        """Whether that gas is one which the unit is built to vent."""
        return self.added_gas is not None or self.fluid.contains_inert_gas

    @property
    def is_isothermal(self) -> bool:
        """Whether it condenses at one temperature, or all but."""
        return self.fluid.has_negligible_glide and self.added_gas is None

    def total_pressure(self, pressure: Array) -> Array:
        """What a gauge reads, where the vapour has this pressure."""
        return pressure if self.trapped_gas_pressure is None else pressure + self.trapped_gas_pressure

    def saturation_temperature(self, dew: Array) -> Array:
        """The named point of the glide, at the pressure that a gauge reads."""
        if self.trapped_gas_pressure is not None:
            dew = np.where(
                self.trapped_gas_pressure != 0,
                self.fluid.dew_point_at(self.total_pressure(self.fluid.pressure(dew))),
                dew,
            )
        return dew - self.glide_fraction * self.fluid.glide(dew) if self.glide_fraction else dew

    @property
    def glide_fraction(self) -> float:
        """How far the named point lies below the dew point."""
        return GLIDE_FRACTIONS[self.saturation_point]


@dataclass(frozen=True)
class CoolantStream:
    coolant: Coolant
    inlet_temperature: Array
    outlet_temperature: Array | None
    flow: Array | None
    velocity: Array | None
    fouling: Array
    max_pressure_drop: Array
    flow_follows_size: bool = False  # a velocity is held, and the size is yet to be found
    is_isothermal: bool = False  # a wall at the inlet's temperature stands in for the coolant
    is_boiling: bool = False  # that temperature is a boiling coolant's, behind its own film and the tube's wall

    @property
    def is_fixed_wall(self) -> bool:
        """Whether the surface under the condensate has a given temperature."""
        return self.is_isothermal and not self.is_boiling


@dataclass(frozen=True)
class TubeMetal:
    material: Material | None
    density: Array


@dataclass(frozen=True)
class ShellLayout:
    tema_type: str | None  # "E", "J" or "X"; None where the path through the shell is not described
    is_vertical: bool
    diameter: Array | None
    max_diameter: Array
    baffle_spacing: Array | None
    baffle_cut: Array
    sealing_strips: Array
    rear_head: str
    in_series: int
    in_parallel: Array
    inlet_nozzle: Array | None
    support_spacing: Array | None
    baffle_type: str = "single"
    inlet_spacing: Array | None = None
    outlet_spacing: Array | None = None
    has_detuning_plate: bool = False
    crossflow_area: Array | None = None
    coolant_nozzle: Array | None = None
    design_pressures: tuple[Array | None, Array | None] = (None, None)  # of the shell and of the tubes

    @property
    def count(self) -> Array:
        return self.in_series * self.in_parallel

    @property
    def has_baffles(self) -> bool:
        return self.tema_type in ("E", "J")

    @property
    def flow_paths(self) -> int:
        """Along one shell, from its inlet: a J shell has one through each half."""
        return 2 if self.tema_type == "J" else 1

    @property
    def given_end_length(self) -> Array:
        """The length that the given end spaces take."""
        inlet, outlet = (np.zeros(1) if end is None else end for end in (self.inlet_spacing, self.outlet_spacing))
        return (inlet + outlet * self.flow_paths) * self.has_baffles

    @property
    def empty_window_cut(self) -> Array | None:
        """The cut of baffles that have no tubes in their windows."""
        return self.baffle_cut if self.has_baffles and self.baffle_type == "no-tubes-in-window" else None


@dataclass(frozen=True)
class Subcooler:
    tube_count: Array  # of each shell's first pass
    velocity: Array | None


@dataclass(frozen=True)
class AirCoolerLayout:
    bank: AirCooledBank
    correlation: AirModel
    circuits: Array | None  # in place of the passes
    face_velocity: Array | None
    fan_efficiency: Array

    def passes_of(self, size: Size) -> Array:
        return size.passes if self.circuits is None else size.tube_count / self.circuits


@dataclass(frozen=True)
class Layout:
    condenser_type: str
    tube_count: Array | None  # in each shell
    passes: Array | None
    tube_length: Array | None
    max_tube_length: Array
    tube_pattern: str
    pitch: Array
    tubes_per_column: Array | None
    area_margin: Array
    jacket_diameter: Array | None
    is_counterflow: bool
    shell: ShellLayout
    plugged_tubes: Array
    cleanliness: Array | None
    subcooler: Subcooler | None
    air: AirCoolerLayout | None = None

    def bundle(self, tube: Tube, tubes: Array, passes: Array, nozzle: Array | None = None) -> Bundle:
        """In one shell. `nozzle` is the bore of an inlet that needs an impingement plate."""
        shell = self.shell
        sizes = tubes, passes, tube.outer_diameter, self.pitch
        return Bundle(
            *sizes,
            self.tube_pattern,
            shell.rear_head,
            shell.diameter,
            nozzle,
            shell.empty_window_cut,
            shell.has_detuning_plate,
        )

    @property
    def in_tube(self) -> bool:
        return self.condenser_type != "shell-side"

    @property
    def is_multipass(self) -> bool:
        return self.passes is not None and bool((self.passes > 1).any())

    @property
    def equipment_name(self) -> str:
        """The name under which `equipment` lists it."""
        if self.air:
            return self.air.bank.tube.type
        if self.in_tube:
            return "jacketed tubes" if self.shell.tema_type is None else "tubes in a shell"
        return "upright shell" if self.shell.is_vertical else "horizontal shell"

    @property
    def condensate_separates(self) -> bool:
        """Whether the condensate parts from the vapour. If not, the two run on together to the outlet."""
        return not self.in_tube

    @property
    def can_subcool(self) -> bool:
        """In a reflux tube the condensate leaves through the entering vapour."""
        return self.condenser_type != "reflux"

    @property
    def vent_meets_warm_coolant(self) -> bool:
        if not self.in_tube:
            return self.shell.has_baffles
        return not self.is_counterflow or (self.shell.tema_type is not None and self.is_multipass)


@dataclass(frozen=True)
class Methods:
    condensation_model: str  # a model's name, "lowest", "measured" or "fixed"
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
    condensing_scale: Real = 1.0  # multiply the models' h, when their error is sampled
    coolant_scale: Real = 1.0
    gas_scale: Real = 1.0
    hei_scale: Real = 1.0
    drop_scale: Real = 1.0  # and the fluid's pressure drop
    row_exponent_follows_flooding: bool = False  # the row exponent is that of fins which drain freely
    overall_coefficient: Array | None = None  # on the whole outside area
    coolant_coefficient: Array | None = None  # on the coolant's own surface
    uses_hei: bool = False

    @property
    def bypasses_films(self) -> bool:
        """Whether U is given or is HEI's, and so does not come from the films."""
        return self.uses_hei or self.overall_coefficient is not None


@dataclass(frozen=True)
class RedundantValue:
    """A given that the others fix too. It is checked against the heat balance."""

    keys: str
    balance_attribute: str  # the attribute of the load that it states
    quantity_kind: str
    value: Array
    relative_tolerance: Real  # relative
    reference_keys: str  # the keys from which the load has it


@dataclass(frozen=True)
class Size:
    """What is ordered."""

    tube_count: Array
    passes: Array
    tube_length: Array


@dataclass(frozen=True)
class Case:
    unknown: Unknown
    point_indices: Array  # each point's place in the batch as it was given; always of full length
    duty: Array | None
    fluid_stream: FluidStream
    coolant_stream: CoolantStream
    tube: Tube
    tube_metal: TubeMetal
    layout: Layout
    methods: Methods
    redundant_values: tuple[RedundantValue, ...] = ()
    is_from_readings: bool = False  # the duty comes from the coolant's flow and temperatures, as in a plant's log
    may_find_outlet: bool = False  # of a rating, where the usual vent is out of reach

    @property
    def is_design(self) -> bool:
        return self.unknown in DESIGN_UNKNOWNS

    @property
    def given_size(self) -> Size:
        layout = self.layout
        assert layout.tube_count is not None and layout.passes is not None and layout.tube_length is not None
        return Size(layout.tube_count, layout.passes, layout.tube_length)

    @property
    def coolant_flow_area(self) -> Array:
        """Of one bore, or of one jacket."""
        jacket = self.layout.jacket_diameter
        return self.tube.flow_area if jacket is None else np.pi / 4 * (jacket**2 - self.tube.root_diameter**2)

    @property
    def coolant_in_shell(self) -> bool:
        return self.layout.in_tube and self.layout.shell.tema_type is not None

    @property
    def fluid_path_is_known(self) -> bool:
        """Whether the fluid's pressure can be followed."""
        layout = self.layout
        return layout.condenser_type != "reflux" if layout.in_tube else layout.shell.tema_type is not None

    @property
    def includes_pressure_drop(self) -> bool:
        """Whether the saturation temperature falls along the path.

        A given U with a fluid that has no pressure at all is a textbook's problem, and is solved as one.
        """
        known = self.fluid_stream.fluid.has_vapour_pressure or self.fluid_stream.stated_pressure is not None
        return self.fluid_path_is_known and (known or not self.methods.bypasses_films)

    @property
    def has_vapour_film(self) -> bool:
        """Whether the vapour phase's resistance is worked out. A given U includes it, unless a table lists it apart."""
        fluid = self.fluid_stream.fluid
        known = fluid.has("gas_coefficient") or (fluid.has("vapour_conductivity") and not self.methods.bypasses_films)
        return known and fluid.has("vapour_heat_capacity") and not self.methods.uses_hei

    @property
    def tracks_vapour_temperature(self) -> bool:
        """Whether the vapour may leave its dew line as it condenses. A table of an unknown gas keeps its own vent."""
        vapour = self.fluid_stream
        hot = vapour.inlet_temperature is not None or bool(vapour.superheat.any())
        gassy = vapour.has_noncondensable_gas and not (vapour.gas_is_guessed and vapour.has_saturated_vent)
        return not vapour.is_isothermal and self.has_vapour_film and (gassy or hot)

    @property
    def given_overall_resistance(self) -> Array:
        """1/U on the root area, where U is given."""
        assert self.methods.overall_coefficient is not None
        return np.asarray(self.tube.root_area / (self.tube.outside_area * self.methods.overall_coefficient))

    @property
    def is_steam_surface_condenser(self) -> bool:
        """Whether it has steam on plain tubes and water in them, as HEI's method needs."""
        plain = self.tube.type == "plain" and not (self.tube.ribs or self.methods.insert)
        across = not (self.layout.in_tube or self.layout.shell.is_vertical)
        return (
            plain
            and across
            and self.fluid_stream.fluid.name == "Water"
            and self.coolant_stream.coolant.name in ("water", "seawater")
        )

    def open_tube_count(self, size: Size) -> Array:
        """In one shell."""
        return size.tube_count - self.layout.plugged_tubes

    def root_area(self, size: Size) -> Array:
        """Of the open tubes of all shells."""
        return np.asarray(
            self.open_tube_count(size) * size.tube_length * (self.tube.root_area * self.layout.shell.count)
        )

    def coolant_flow_at(self, velocity: Array, tubes: Array, passes: Array) -> Array:
        """The coolant's flow for this velocity at its inlet."""
        area = self.coolant_flow_area * (tubes - self.layout.plugged_tubes) / passes * self.layout.shell.in_parallel
        return np.asarray(
            velocity * area * self.coolant_stream.coolant.get(self.coolant_stream.inlet_temperature, "density")[0]
        )
