"""A batch of condensers in SI. Each array has one value per point, or one value for all."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal, TypeAlias

import numpy as np

from condsize.arrays import Array, Mask, Real
from condsize.correlations.air import AirModel
from condsize.correlations.coolant.convection import Correlation
from condsize.correlations.coolant.inserts import Insert
from condsize.correlations.fins.measured import MeasuredTube
from condsize.geometry.air_bank import AirBank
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
GLIDE_SHARES = {"dew": 0.0, "mean": 0.5, "bubble": 1.0}
DEFAULT_VELOCITY = 2.0  # m/s


@dataclass(frozen=True)
class Inert:
    """The non-condensable gas: a flow of its own, or so much for each kilogram of the fluid."""

    gas: Gas
    flow: Array | None
    ratio: Array | None

    def flow_with(self, fluid_flow: Array) -> Array:
        return self.flow if self.flow is not None else np.asarray(self.ratio) * fluid_flow


@dataclass(frozen=True)
class Vapour:
    fluid: Fluid
    dew: Array | None  # of the fluid alone at the inlet's whole pressure, for which it stands
    point: str  # which point of a blend's glide is called its saturation temperature
    stated_pressure: Array | None  # of a fluid that has no table
    flow: Array | None
    inlet_temperature: Array | None
    superheat: Array
    inlet_quality: Array
    outlet_quality: Array
    subcooling: Array
    fouling: Array
    velocity: Array | None
    outlet_temperature: Array | None  # in place of the outlet quality and the subcooling
    inert: Inert | None
    max_pressure_drop: Array
    usual_vent: Mask  # where the vent's temperature is left to us
    free_outlet: bool  # a rating is to find it
    saturated_vent: bool  # the vent is cooled to the dew point that it has at the outlet quality, as in a table
    reach: Array | None = None  # an outlet that is being tried, as `Release.reach`; NaN where the spec's holds
    trapped: Array | None = None  # the partial pressure of a gas that does not flow; `dew` is then the vapour's own

    @property
    def gassy(self) -> bool:
        """Whether it has a gas, however that was given."""
        return self.inert is not None or self.fluid.gas_share > 0

    @property
    def gas_guessed(self) -> bool:
        """Whether it is a table that ends with vapour, and does not show what that is."""
        return isinstance(self.fluid, Mixture) and bool(self.fluid.curves.facts.get("gas_guessed"))

    @property
    def vents(self) -> bool:
        """Whether that gas is one which the unit is built to vent."""
        return self.inert is not None or self.fluid.holds_inert

    @property
    def straight(self) -> bool:
        """Whether it condenses at one temperature, or all but."""
        return self.fluid.narrow and self.inert is None

    def with_trapped(self, pressure: Array) -> Array:
        """What a gauge reads, where the vapour has this pressure."""
        return pressure if self.trapped is None else pressure + self.trapped

    def saturation_temperature(self, dew: Array) -> Array:
        """The named point of the glide, at the pressure that a gauge reads."""
        if self.trapped is not None:
            dew = np.where(self.trapped != 0, self.fluid.dew_point_at(self.with_trapped(self.fluid.pressure(dew))), dew)
        return dew - self.share_of_glide * self.fluid.glide(dew) if self.share_of_glide else dew

    @property
    def share_of_glide(self) -> float:
        """How far the named point lies below the dew point."""
        return GLIDE_SHARES[self.point]


@dataclass(frozen=True)
class Cooling:
    coolant: Coolant
    inlet: Array
    outlet: Array | None
    flow: Array | None
    velocity: Array | None
    fouling: Array
    max_pressure_drop: Array
    flow_follows_count: bool = False  # a velocity is held, and the size is yet to be found
    wall_only: bool = False  # a wall at the inlet's temperature stands in for the coolant
    boiling: bool = False  # that temperature is a boiling coolant's, behind its own film and the tube's wall

    @property
    def bare_wall(self) -> bool:
        """Whether the surface under the condensate has a given temperature."""
        return self.wall_only and not self.boiling


@dataclass(frozen=True)
class Metal:
    material: Material | None
    density: Array


@dataclass(frozen=True)
class ShellPlan:
    type: str | None  # "E", "J" or "X"; None where the path through the shell is not described
    vertical: bool
    diameter: Array | None
    max_diameter: Array
    baffle_spacing: Array | None
    baffle_cut: Array
    sealing_strips: Array
    head: str
    in_series: int
    in_parallel: Array
    inlet_nozzle: Array | None
    support_spacing: Array | None
    baffle_type: str = "single"
    inlet_spacing: Array | None = None
    outlet_spacing: Array | None = None
    detuned: bool = False
    crossflow_area: Array | None = None
    coolant_nozzle: Array | None = None
    design_pressures: tuple[Array | None, Array | None] = (None, None)  # of the shell and of the tubes

    @property
    def count(self) -> Array:
        return self.in_series * self.in_parallel

    @property
    def baffled(self) -> bool:
        return self.type in ("E", "J")

    @property
    def paths(self) -> int:
        """Along one shell, from its inlet: a J shell has one through each half."""
        return 2 if self.type == "J" else 1

    @property
    def given_ends(self) -> Array:
        """The length that the given end spaces take."""
        inlet, outlet = (np.zeros(1) if end is None else end for end in (self.inlet_spacing, self.outlet_spacing))
        return (inlet + outlet * self.paths) * self.baffled

    @property
    def window(self) -> Array | None:
        """The cut of baffles that have no tubes in their windows."""
        return self.baffle_cut if self.baffled and self.baffle_type == "no-tubes-in-window" else None


@dataclass(frozen=True)
class Subcooler:
    tubes: Array  # of each shell's first pass
    velocity: Array | None


@dataclass(frozen=True)
class AirPlan:
    bank: AirBank
    model: AirModel
    circuits: Array | None  # in place of the passes
    face_velocity: Array | None
    fan_efficiency: Array

    def passes_of(self, size: Size) -> Array:
        return size.passes if self.circuits is None else size.tubes / self.circuits


@dataclass(frozen=True)
class Layout:
    condenser: str
    tubes: Array | None  # in each shell
    passes: Array | None
    length: Array | None
    max_length: Array
    pattern: str
    pitch: Array
    rows: Array | None
    margin: Array
    jacket_diameter: Array | None
    counterflow: bool
    shell: ShellPlan
    plugged: Array
    cleanliness: Array | None
    subcooler: Subcooler | None
    air: AirPlan | None = None

    def bundle(self, tube: Tube, tubes: Array, passes: Array, nozzle: Array | None = None) -> Bundle:
        """In one shell. `nozzle` is the bore of an inlet that needs an impingement plate."""
        shell = self.shell
        sizes = tubes, passes, tube.outer_diameter, self.pitch
        return Bundle(*sizes, self.pattern, shell.head, shell.diameter, nozzle, shell.window, shell.detuned)

    @property
    def in_tube(self) -> bool:
        return self.condenser != "shell-side"

    @property
    def several_passes(self) -> bool:
        return self.passes is not None and bool((self.passes > 1).any())

    @property
    def kind(self) -> str:
        """The name under which `equipment` lists it."""
        if self.air:
            return self.air.bank.tube.type
        if self.in_tube:
            return "jacketed tubes" if self.shell.type is None else "tubes in a shell"
        return "upright shell" if self.shell.vertical else "horizontal shell"

    @property
    def has_pool(self) -> bool:
        """Whether the condensate parts from the vapour. If not, the two run on together to the outlet."""
        return not self.in_tube

    @property
    def subcools(self) -> bool:
        """In a reflux tube the condensate leaves through the entering vapour."""
        return self.condenser != "reflux"

    @property
    def vent_meets_warm_coolant(self) -> bool:
        if not self.in_tube:
            return self.shell.baffled
        return not self.counterflow or (self.shell.type is not None and self.several_passes)


@dataclass(frozen=True)
class Methods:
    condensation: str  # a model's name, "lowest", "measured" or "fixed"
    measured: MeasuredTube | None
    fixed_coefficient: Array | None
    subcooling_coefficient: Array | None
    row_exponent: Array
    coolant: Correlation
    coolant_constant: Array | None
    entrance_correction: bool
    insert: Insert | None
    insert_shape: dict[str, Array]
    exact: bool
    condensing_scale: Real = 1.0  # multiply the models' h, when their error is sampled
    coolant_scale: Real = 1.0
    gas_scale: Real = 1.0
    hei_scale: Real = 1.0
    drop_scale: Real = 1.0  # and the fluid's pressure drop
    rows_follow_flooding: bool = False  # the row exponent is that of fins which drain freely
    overall_coefficient: Array | None = None  # on the whole outside area
    coolant_coefficient: Array | None = None  # on the coolant's own surface
    hei: bool = False

    @property
    def overall(self) -> bool:
        """Whether U is given or is HEI's, and so does not come from the films."""
        return self.hei or self.overall_coefficient is not None


@dataclass(frozen=True)
class Claim:
    """A given that the others fix too. It is checked against the heat balance."""

    key: str
    quantity: str  # the attribute of the load that it states
    kind: str
    value: Array
    tolerance: Real  # relative
    rivals: str  # the keys from which the load has it


@dataclass(frozen=True)
class Size:
    """What is ordered."""

    tubes: Array
    passes: Array
    length: Array


@dataclass(frozen=True)
class Case:
    unknown: Unknown
    points: Array  # each point's place in the batch as it was given; always of full length
    duty: Array | None
    vapour: Vapour
    cooling: Cooling
    tube: Tube
    metal: Metal
    layout: Layout
    methods: Methods
    claims: tuple[Claim, ...] = ()
    readings: bool = False  # the duty comes from the coolant's flow and temperatures, as in a plant's log
    finds_outlet: bool = False  # of a rating, where the usual vent is out of reach

    @property
    def designing(self) -> bool:
        return self.unknown in DESIGN_UNKNOWNS

    @property
    def given_size(self) -> Size:
        layout = self.layout
        assert layout.tubes is not None and layout.passes is not None and layout.length is not None
        return Size(layout.tubes, layout.passes, layout.length)

    @property
    def coolant_flow_area(self) -> Array:
        """Of one bore, or of one jacket."""
        jacket = self.layout.jacket_diameter
        return self.tube.flow_area if jacket is None else np.pi / 4 * (jacket**2 - self.tube.root_diameter**2)

    @property
    def coolant_in_shell(self) -> bool:
        return self.layout.in_tube and self.layout.shell.type is not None

    @property
    def path_known(self) -> bool:
        """Whether the fluid's pressure can be followed."""
        layout = self.layout
        return layout.condenser != "reflux" if layout.in_tube else layout.shell.type is not None

    @property
    def charges_pressure(self) -> bool:
        """Whether the saturation temperature falls along the path.

        A given U with a fluid that has no pressure at all is a textbook's problem, and is solved as one.
        """
        known = self.vapour.fluid.has_pressures or self.vapour.stated_pressure is not None
        return self.path_known and (known or not self.methods.overall)

    @property
    def has_vapour_film(self) -> bool:
        """Whether the vapour phase's resistance is worked out. A given U includes it, unless a table lists it apart."""
        fluid = self.vapour.fluid
        known = fluid.has("gas_coefficient") or (fluid.has("vapour_conductivity") and not self.methods.overall)
        return known and fluid.has("vapour_heat_capacity") and not self.methods.hei

    @property
    def two_temperatures(self) -> bool:
        """Whether the vapour may leave its dew line as it condenses. A table of an unknown gas keeps its own vent."""
        vapour = self.vapour
        hot = vapour.inlet_temperature is not None or bool(vapour.superheat.any())
        gassy = vapour.gassy and not (vapour.gas_guessed and vapour.saturated_vent)
        return not vapour.straight and self.has_vapour_film and (gassy or hot)

    @property
    def given_resistance(self) -> Array:
        """1/U on the root area, where U is given."""
        assert self.methods.overall_coefficient is not None
        return np.asarray(self.tube.root_area / (self.tube.outside_area * self.methods.overall_coefficient))

    @property
    def surface_condenser(self) -> bool:
        """Whether it has steam on plain tubes and water in them, as HEI's method needs."""
        plain = self.tube.type == "plain" and not (self.tube.ribs or self.methods.insert)
        across = not (self.layout.in_tube or self.layout.shell.vertical)
        return (
            plain
            and across
            and self.vapour.fluid.name == "Water"
            and self.cooling.coolant.name in ("water", "seawater")
        )

    def open_tubes(self, size: Size) -> Array:
        """In one shell."""
        return size.tubes - self.layout.plugged

    def root_area(self, size: Size) -> Array:
        """Of the open tubes of all shells."""
        return np.asarray(self.open_tubes(size) * size.length * (self.tube.root_area * self.layout.shell.count))

    def flow_at(self, velocity: Array, tubes: Array, passes: Array) -> Array:
        """The coolant's flow for this velocity at its inlet."""
        area = self.coolant_flow_area * (tubes - self.layout.plugged) / passes * self.layout.shell.in_parallel
        return np.asarray(velocity * area * self.cooling.coolant.get(self.cooling.inlet, "density")[0])
