"""The dicts that are nested in a design or rating. At run time each is a plain dict."""

from typing import Annotated, Any, NotRequired, TypedDict

from condsize.fields.field import Field

#: A list of warnings, each of which has a ``code`` and a ``message``.
Warnings = list[dict[str, str]]


class PressureDrops(TypedDict):
    """The parts of the coolant's pressure drop, for all passes and all shells in series."""

    friction: Annotated[float | None, Field("pressure_drop", "The friction along the tubes, or across them.")]
    entry: Annotated[float | None, Field("pressure_drop", "The losses where the coolant enters the tubes.")]
    exit: Annotated[float | None, Field("pressure_drop", "The losses where it leaves the tubes.")]
    returns: Annotated[float | None, Field("pressure_drop", "The losses in the turns between passes.")]
    nozzles: Annotated[float | None, Field("pressure_drop", "The losses in the inlet and outlet nozzles.")]


class Resistances(TypedDict):
    """The resistances in series, on the root area, averaged over the wet wall."""

    condensing: Annotated[float, Field("fouling", "The condensate's film and the gas phase together.")]
    condensing_fouling: Annotated[float, Field("fouling", "The fouling on the fluid's side.")]
    wall: Annotated[float, Field("fouling", "The tube's wall.")]
    coolant_fouling: Annotated[
        float,
        Field(
            "fouling",
            "The fouling on the coolant's side. It includes whatever a cleanliness, a given U or HEI's method adds to "
            "the other resistances.",
        ),
    ]
    coolant: Annotated[float, Field("fouling", "The coolant's film.")]


class Temperatures(TypedDict):
    """The temperatures on either side of each resistance, averaged over the wet wall."""

    vapour: Annotated[float, Field("temperature", "The condensing vapour.")]
    under_film: Annotated[float, Field("temperature", "The surface under the condensate's film.")]
    wall_fluid_side: Annotated[float, Field("temperature", "The metal on the fluid's side, under any fouling.")]
    wall_coolant_side: Annotated[float, Field("temperature", "The metal on the coolant's side, under any fouling.")]
    coolant_surface: Annotated[float, Field("temperature", "The surface that the coolant wets.")]
    coolant: Annotated[float, Field("temperature", "The bulk of the coolant.")]


class Nozzle(TypedDict):
    """One nozzle of one shell."""

    bore_m: Annotated[float, Field("size", "The inside diameter.")]
    velocity_m_s: Annotated[float, Field("velocity", "The mean velocity in it.")]
    momentum_kg_m_s2: Annotated[float, Field("momentum_flux", "The momentum flux in it, ρv².")]


class Inlet(Nozzle):
    """The nozzle, or each of the nozzles, by which the vapour enters one shell."""

    count: NotRequired[
        Annotated[int, Field("count", "The number of inlets. It is present only where the fluid is in the shell.")]
    ]


class Nozzles(TypedDict):
    """The nozzles of one shell."""

    inlet: Annotated[Inlet, Field("part", "The vapour's inlet.")]
    condensate: Annotated[Nozzle | None, Field("part", "The condensate's drain. Null if nothing leaves by it.")]
    vent: Annotated[Nozzle | None, Field("part", "The outlet for vapour and gas. Null if nothing leaves by it.")]
    coolant: Annotated[
        Nozzle | None, Field("part", "The coolant's inlet, and its outlet too. Null if no coolant flows.")
    ]


class MetalTemperatures(TypedDict):
    """The temperatures of the metal, averaged over the area, which set the differential expansion."""

    shell: Annotated[
        float | None, Field("temperature", "The shell, which is taken to be at the temperature of the stream in it.")
    ]
    tubes: Annotated[float | None, Field("temperature", "The middle of the tubes' wall.")]


class DesignPressures(TypedDict):
    """The absolute design pressures on which the estimate of the weight rests."""

    shell: Annotated[float | None, Field("pressure", "The design pressure of the shell side.")]
    tubes: Annotated[float | None, Field("pressure", "The design pressure of the tube side.")]


class Shell(TypedDict):
    """The shell as it would be ordered. The keys about baffles are null in a shell that has none."""

    type: Annotated[
        str | None, Field("text", "TEMA's letter for the shell: `E`, `J` or `X`. Null if the shell is not described.")
    ]
    tema_type: Annotated[
        str | None, Field("text", "TEMA's three letters, such as `BEM`. Null if the shell is not described.")
    ]
    orientation: Annotated[str, Field("text", "`horizontal` or `vertical`.")]
    head: Annotated[str, Field("text", "The type of the rear head, as `shell.head` names it.")]
    in_series: Annotated[int, Field("count", "The number of shells in series.")]
    in_parallel: Annotated[int, Field("count", "The number of shells in parallel.")]
    diameter_m: Annotated[float, Field("size", "The inside diameter of the shell.")]
    bundle_diameter_m: Annotated[float, Field("size", "The diameter of the tube bundle.")]
    baffle_type: Annotated[str | None, Field("text", "The type of the baffles, as `shell.baffle_type` names it.")]
    baffle_spacing_m: Annotated[float | None, Field("size", "The spacing of the central baffles.")]
    inlet_spacing_m: Annotated[float | None, Field("size", "The length of the baffle space under the inlet.")]
    outlet_spacing_m: Annotated[float | None, Field("size", "The length of the baffle space at the outlet.")]
    baffle_cut: Annotated[float | None, Field("fraction", "The baffle cut, as a fraction of the shell's diameter.")]
    baffles: Annotated[
        int | None, Field("count", "The number of baffles in one shell, counting the support under a J shell's inlet.")
    ]
    sealing_strips: Annotated[int | None, Field("count", "The number of pairs of sealing strips.")]
    support_spacing_m: Annotated[float | None, Field("size", "The spacing of the tube supports, if there are any.")]
    detuning_plate: Annotated[bool, Field("flag", "Whether the shell has a plate against acoustic resonance.")]
    longest_span_m: Annotated[
        float | None, Field("size", "The longest unsupported span of a tube. Null without baffles or supports.")
    ]
    tubesheet_allowance_m: Annotated[
        float,
        Field("size", "An estimate of the length of each tube that the tubesheets take, beyond its cooled length."),
    ]
    nozzle_loss_Pa: Annotated[
        float | None,
        Field(
            "pressure_drop",
            "The pressure that the stream in the shell loses in the nozzles of one shell. Null where that is not "
            "included in its pressure drop.",
        ),
    ]
    nozzles: Annotated[Nozzles, Field("part", "The nozzles of one shell.")]
    mean_metal_temperatures_K: Annotated[
        MetalTemperatures, Field("part", "The mean temperatures of the shell and of the tubes.")
    ]
    weight_pressures_Pa: Annotated[
        DesignPressures, Field("part", "The absolute design pressures that were used to estimate the weight.")
    ]


class Vibration(TypedDict):
    """The screen for flow-induced vibration, on the longest span."""

    span_m: Annotated[float, Field("size", "The length of the span.")]
    natural_frequency_Hz: Annotated[float, Field("frequency", "The span's lowest natural frequency.")]
    critical_velocity_m_s: Annotated[
        float, Field("velocity", "The cross-flow velocity at which fluid-elastic instability begins.")
    ]
    velocity_ratio: Annotated[float, Field("number", "The cross-flow velocity divided by the critical velocity.")]
    shedding_frequency_Hz: Annotated[float, Field("frequency", "The frequency at which vortices are shed.")]
    acoustic_frequency_Hz: Annotated[
        float | None,
        Field(
            "frequency",
            "The frequency of the standing wave across the shell that is nearest to the shedding frequency.",
        ),
    ]
    amplitude_m: Annotated[
        float, Field("size", "The amplitude at mid-span, if the shedding were in resonance with the tube.")
    ]
    passes_screen: Annotated[
        bool, Field("flag", "Whether the span passes the fluid-elastic, vortex and acoustic criteria.")
    ]


class Hei(TypedDict):
    """The same duty by the method of the Heat Exchange Institute. The tubes are plain, so root and outside agree."""

    U_clean_W_m2K: Annotated[
        float, Field("coefficient", "HEI's overall coefficient for clean tubes, on the outside area.")
    ]
    U_W_m2K: Annotated[float, Field("coefficient", "HEI's overall coefficient in service, on the outside area.")]
    area_m2: Annotated[
        float,
        Field("area", "The outside area that the duty needs at that coefficient, with no margin and no pressure drop."),
    ]
    cleanliness: Annotated[float, Field("fraction", "HEI's coefficient in service divided by its clean one.")]
    own_U_clean_W_m2K: Annotated[
        float,
        Field(
            "coefficient", "The clean overall coefficient from the film coefficients, on the same area, for comparison."
        ),
    ]


class WallProfile(TypedDict):
    """The wall's temperature through one zone, as two columns."""

    duty_share: Annotated[
        list[float], Field("fraction", "The fraction of the zone's duty that the fluid has given up so far.")
    ]
    temperature_K: Annotated[list[float], Field("temperature", "The temperature of the outside of the metal there.")]


class Zone(TypedDict):
    """One zone of the unit."""

    name: Annotated[
        str, Field("text", "`desuperheating, dry wall`, `desuperheating, wet wall`, `condensing` or `subcooling`.")
    ]
    wet: Annotated[bool, Field("flag", "Whether vapour condenses on the wall in this zone.")]
    duty_W: Annotated[float, Field("power", "The heat that the fluid gives up in the zone.")]
    area_root_m2: Annotated[float, Field("area", "The root area that the zone needs.")]
    tubes: Annotated[
        float, Field("number", "The zone's share of the area, expressed as a number of one shell's open tubes.")
    ]
    h_fluid_W_m2K: Annotated[
        float, Field("coefficient", "The mean coefficient on the fluid's side, with any gas phase, on the root area.")
    ]
    U_W_m2K: Annotated[float, Field("coefficient", "The zone's overall coefficient in service, on the root area.")]
    mean_temperature_difference_K: Annotated[
        float, Field("difference", "The zone's duty divided by its U and its area.")
    ]
    fluid_temperatures_K: Annotated[
        list[float],
        Field(
            "temperature",
            "The fluid's temperature where it enters the zone and where it leaves. On a desuperheating zone's wet "
            "wall both are the dew point.",
        ),
    ]
    coolant_temperatures_K: Annotated[
        list[float], Field("temperature", "The coolant's temperature at those two places, as if it made one pass.")
    ]
    wall_profile: Annotated[WallProfile, Field("part", "The wall's temperature through the zone.")]


class Profile(TypedDict):
    """Both streams along the fluid's path. Each column has one value for each place, starting at the inlet."""

    heat_W: Annotated[list[float], Field("power", "The heat that the fluid has given up so far.")]
    area_root_m2: Annotated[
        list[float], Field("area", "The root area passed so far. It ends at the area that the duty needs.")
    ]
    area_outside_m2: Annotated[list[float], Field("area", "The whole outside area passed so far.")]
    fluid_temperature_K: Annotated[list[float], Field("temperature", "The fluid's temperature.")]
    wall_temperature_K: Annotated[list[float], Field("temperature", "The temperature of the outside of the metal.")]
    coolant_temperature_K: Annotated[
        list[float], Field("temperature", "The coolant's temperature. With several passes it is their effective mean.")
    ]
    pressure_Pa: Annotated[
        list[float | None], Field("pressure", "The fluid's absolute pressure, or null if that is not known.")
    ]
    vapour_fraction: Annotated[
        list[float], Field("fraction", "The fraction of the stream that is vapour or gas, by mass.")
    ]
    h_condensing_W_m2K: Annotated[
        list[float], Field("coefficient", "The coefficient on the fluid's side, with any gas phase, on the root area.")
    ]
    h_film_W_m2K: Annotated[list[float], Field("coefficient", "The same without the gas phase.")]
    h_coolant_W_m2K: Annotated[list[float], Field("coefficient", "The coolant's coefficient on the inside area.")]
    U_W_m2K: Annotated[list[float], Field("coefficient", "The overall coefficient in service, on the root area.")]
    gas_share: Annotated[list[float], Field("fraction", "The gas phase's share of the whole resistance.")]
    dew_point_K: Annotated[
        list[float], Field("temperature", "The temperature on the equilibrium curve that lies under the profile.")
    ]
    curve_heat_W: Annotated[
        list[float], Field("power", "The heat that the fluid would have given up, in equilibrium at that temperature.")
    ]


#: The coolant's temperature along one pass. It is built by a call because ``pass`` is a keyword.
PassProfile = TypedDict(
    "PassProfile",
    {
        "shell": Annotated[int, Field("count", "The number of the shell, in the order in which the fluid meets them.")],
        "pass": Annotated[int, Field("count", "The number of the pass in that shell. Flooded tubes are pass 0.")],
        "area_root_m2": Annotated[list[float], Field("area", "Places along the pass, given as `profile` gives them.")],
        "temperature_K": Annotated[list[float], Field("temperature", "The coolant's temperature at those places.")],
    },
)


class Effect(TypedDict):
    """The unit solved again with one thing changed. Each value is null if that has no solution."""

    tube_count: Annotated[int | None, Field("count", "The number of tubes in one shell.")]
    tube_length_m: Annotated[float | None, Field("length", "The cooled length of one tube.")]
    area_root_m2: Annotated[float | None, Field("area", "The root area of all shells.")]
    duty_W: Annotated[float | None, Field("power", "The duty.")]
    saturation_temperature_K: Annotated[float | None, Field("temperature", "The saturation temperature at the inlet.")]
    overdesign: Annotated[float | None, Field("fraction", "The unit's area divided by the area needed, less 1.")]


class _Alternative(Effect):
    """The keys that all the alternatives to a design or rating have."""

    outlet_quality: Annotated[
        float | None, Field("number", "The fraction of the fluid that leaves uncondensed, by mass.")
    ]
    h_condensing_W_m2K: Annotated[
        float | None, Field("coefficient", "The mean condensing coefficient on the root area.")
    ]
    coolant_flow_kg_s: Annotated[float | None, Field("mass_flow", "The coolant's flow.")]


class OtherModel(_Alternative):
    """The same arrangement by another model. Each number is null if that model gives no solution."""

    warnings: Annotated[
        Warnings,
        Field("part", "The warnings that the model is outside its range, or the reason why it has no solution."),
    ]


class OtherCoolantModel(OtherModel):
    """The same arrangement by another correlation for the coolant."""

    h_coolant_W_m2K: Annotated[float, Field("coefficient", "The coolant's coefficient on the inside area.")]
    coolant_pressure_drop_Pa: Annotated[float, Field("pressure_drop", "The coolant's pressure drop.")]


class WithoutGas(_Alternative):
    """The same arrangement with no non-condensable gas."""

    saturation_pressure_Pa: Annotated[float | None, Field("pressure", "The absolute pressure at the inlet.")]
    extra_area: Annotated[
        float, Field("fraction", "The area needed with the gas divided by that needed without it, less 1.")
    ]
    extra_pressure_Pa: Annotated[
        float | None, Field("pressure_drop", "The inlet's pressure with the gas, less that without it.")
    ]


class OtherVent(_Alternative):
    """The same arrangement with a colder vent, or with a warmer one if a colder one has no solution."""

    fluid_outlet_temperature_K: Annotated[float, Field("temperature", "The temperature of that vent.")]
    vent_vapour_flow_kg_s: Annotated[float, Field("mass_flow", "The condensable vapour that leaves by it.")]
    extra_area: Annotated[
        float,
        Field("fraction", "The area needed with that vent divided by the area needed with the default vent, less 1."),
    ]


class Candidate(TypedDict):
    """The size for one number of passes. The values that can be null are so where no size works."""

    passes: Annotated[int, Field("count", "The number of tube passes.")]
    tube_count: Annotated[int, Field("count", "The number of tubes in one shell.")]
    tube_length_m: Annotated[float | None, Field("length", "The cooled length of one tube.")]
    area_root_m2: Annotated[float | None, Field("area", "The root area of all shells.")]
    coolant_velocity_m_s: Annotated[float | None, Field("velocity", "The coolant's velocity.")]
    coolant_pressure_drop_Pa: Annotated[float | None, Field("pressure_drop", "The coolant's pressure drop.")]
    fluid_pressure_drop_Pa: Annotated[
        float | None, Field("pressure_drop", "The fluid's pressure drop. Null too if its path is not described.")
    ]
    correction_factor: Annotated[float | None, Field("number", "The correction factor F.")]
    verdict: Annotated[str, Field("text", "`chosen`, or a few words on why this size was rejected.")]


class Inputs(TypedDict):
    """The inputs as they were understood, with the defaults filled in. The values are in SI."""

    fluid: Annotated[
        dict[str, Any], Field("part", "The fluid, any gas, and their state and properties at the inlet and the outlet.")
    ]
    coolant: Annotated[dict[str, Any], Field("part", "The coolant, and its properties at the inlet and the outlet.")]
    tube: Annotated[dict[str, Any], Field("part", "The tube's material and dimensions, with any fins, ribs or insert.")]
    bundle: Annotated[dict[str, Any], Field("part", "The layout of the tubes, the margin, and the limits on the size.")]
    subcooler: Annotated[
        dict[str, Any] | None, Field("part", "The subcooler's tubes and velocity. Null if there is none.")
    ]
    model: Annotated[
        dict[str, Any], Field("part", "The settings of the models, and any coefficients that the spec gave.")
    ]
    duty: Annotated[dict[str, Any], Field("part", "The values under `[duty]`.")]
    condenser: Annotated[
        dict[str, Any], Field("part", "The type of condenser, any jacket, and the direction of the coolant.")
    ]
    datasheet: Annotated[dict[str, Any], Field("part", "The values under `[datasheet]`.")]
    options: Annotated[
        dict[str, Any], Field("part", "Every other value of the spec that affects the answer, by its dotted key.")
    ]


class Property(TypedDict):
    """One physical property."""

    value: Annotated[float | None, Field("part", "The value, in the property's SI unit.")]
    source: Annotated[str, Field("text", "Where the value comes from.")]


class Properties(TypedDict):
    """The physical properties that were used, by the names that a spec gives them."""

    fluid: Annotated[dict[str, Property], Field("part", "The properties of the condensate's film and of the vapour.")]
    coolant: NotRequired[
        Annotated[dict[str, Property], Field("part", "The coolant's properties at its mean temperature.")]
    ]
    gas: NotRequired[
        Annotated[
            dict[str, Property],
            Field(
                "part", "The properties of `[fluid.gas]` at the outlet's dew point. It is present only with that table."
            ),
        ]
    ]


class Percentile(TypedDict, total=False):
    """One percentile of the samples.

    A design has the first five keys, and a rating has the rest. Each is null where no sample gives it.
    """

    tube_count: Annotated[int | None, Field("count", "The number of tubes that does the duty with this confidence.")]
    tube_length_m: Annotated[float | None, Field("length", "The tube length that does the duty with this confidence.")]
    total_length_m: Annotated[float | None, Field("length", "The length of all those tubes.")]
    area_root_m2: Annotated[float | None, Field("area", "Their root area.")]
    margin: Annotated[
        float | None, Field("fraction", "That area divided by the area that the nominal design needs, less 1.")
    ]
    overdesign: Annotated[float | None, Field("fraction", "This percentile of the overdesign.")]
    duty_W: Annotated[float | None, Field("power", "This percentile of the duty.")]
    saturation_temperature_K: Annotated[
        float | None, Field("temperature", "This percentile of the saturation temperature.")
    ]
    saturation_pressure_Pa: Annotated[float | None, Field("pressure", "This percentile of the inlet's pressure.")]
    coolant_flow_kg_s: Annotated[float | None, Field("mass_flow", "This percentile of the coolant's flow.")]
    coolant_outlet_temperature_K: Annotated[
        float | None, Field("temperature", "This percentile of the coolant's outlet temperature.")
    ]


class Uncertainty(TypedDict):
    """The spread that the errors of the models and the tolerances of the inputs give."""

    samples: Annotated[int, Field("count", "The number of samples.")]
    seed: Annotated[int, Field("count", "The seed with which they were drawn.")]
    p10: NotRequired[Annotated[Percentile, Field("part", "The 10th percentile. Only a rating has it.")]]
    p50: Annotated[Percentile, Field("part", "The median.")]
    p90: Annotated[Percentile, Field("part", "The 90th percentile.")]
    confidence_as_designed: Annotated[
        float,
        Field(
            "fraction",
            "The fraction of the samples in which the unit meets its duty. Null in a rating that finds the duty.",
        ),
    ]
    infeasible_share: Annotated[float, Field("fraction", "The fraction of the samples that have no solution.")]
    bands: Annotated[
        dict[str, float], Field("fraction", "The relative error of each model, within which 95 % of its samples lie.")
    ]
    drivers: Annotated[
        dict[str, float], Field("fraction", "The share of the variance that each model or input causes, largest first.")
    ]
