"""The numbers that a design, a rating and a sweep all give.

The order of the annotations is the order of a sweep's columns and of the first keys of the JSON. Users' scripts may
rely on it, so add a column only at the end of ``Columns``.
"""

from typing import Annotated

from condsize.fields.field import Field


class MainColumns:
    """The size, the duty and the main coefficients."""

    tube_count: Annotated[
        int, Field("count", "The number of tubes in one shell, counting all passes together.", label="Tubes")
    ]
    passes: Annotated[int, Field("count", "The number of tube passes in one shell.", label="Passes")]
    tube_length_m: Annotated[float, Field("length", "The cooled length of one tube.", label="Length")]
    total_length_m: Annotated[
        float, Field("length", "The cooled length of all the tubes in all shells.", label="Total length")
    ]
    duty_W: Annotated[float, Field("power", "The heat that the fluid gives up to the coolant.", label="Duty")]
    area_root_m2: Annotated[
        float,
        Field("area", "The root area (π × root diameter × length) of the open tubes in all shells.", label="Root area"),
    ]
    area_outside_m2: Annotated[
        float, Field("area", "The whole outside area of those tubes, with their fins.", label="Outside area")
    ]
    overdesign: Annotated[
        float,
        Field(
            "fraction",
            "The unit's area divided by the area needed, less 1. It is negative if the unit is too small.",
            label="Overdesign",
        ),
    ]
    saturation_temperature_K: Annotated[
        float,
        Field(
            "temperature",
            "The saturation temperature at the inlet. For a blend it is the point of the glide that "
            "`fluid.saturation_point` names.",
            label="Saturation",
        ),
    ]
    saturation_pressure_Pa: Annotated[
        float | None,
        Field(
            "pressure",
            "The absolute pressure at the inlet, including any gas. Null if the fluid's pressure is not known.",
            label="Pressure",
        ),
    ]
    fluid_flow_kg_s: Annotated[
        float,
        Field(
            "mass_flow",
            "The flow of the fluid, as `fluid.flow` counts it: with the gas of a composition or a table, but without "
            "that of `[fluid.gas]`.",
            label="Fluid flow",
        ),
    ]
    outlet_quality: Annotated[
        float,
        Field("number", "The fraction of `fluid_flow_kg_s` that leaves uncondensed, by mass.", label="Exit quality"),
    ]
    wall_temperature_K: Annotated[
        float,
        Field(
            "temperature",
            "The temperature of the outside of the metal at the fin root, averaged over the wet wall.",
            label="Wall",
        ),
    ]
    coolant_outlet_temperature_K: Annotated[
        float, Field("temperature", "The temperature at which the coolant leaves.", label="Coolant out")
    ]
    coolant_flow_kg_s: Annotated[
        float, Field("mass_flow", "The flow of the coolant through the whole unit.", label="Coolant flow")
    ]
    coolant_velocity_m_s: Annotated[
        float,
        Field(
            "velocity",
            "The coolant's velocity at its mean temperature. In a tube it is that in the empty bore; for air it is "
            "the face velocity at the inlet.",
            label="Velocity",
        ),
    ]
    coolant_pressure_drop_Pa: Annotated[
        float, Field("pressure_drop", "The coolant's pressure drop from flange to flange.", label="Coolant Δp")
    ]
    h_condensing_W_m2K: Annotated[
        float,
        Field(
            "coefficient",
            "The condensing coefficient on the root area, averaged over the wet wall. It includes the row effect and "
            "the resistance of the gas phase.",
            label="h cond., root",
        ),
    ]
    h_coolant_W_m2K: Annotated[
        float,
        Field(
            "coefficient",
            "The coolant's coefficient on the inside area, averaged over the wet wall.",
            label="h coolant, inside",
        ),
    ]
    U_W_m2K: Annotated[
        float,
        Field("coefficient", "The overall coefficient in service, on the root area, over all zones.", label="U, root"),
    ]
    mean_temperature_difference_K: Annotated[
        float,
        Field(
            "difference",
            "The mean temperature difference over all zones. U × root area × this difference is the duty × (1 + "
            "overdesign), or the duty itself where the outlet was found.",
            label="Mean ΔT",
        ),
    ]


class Columns(MainColumns):
    """Every number that is both a key of a design or rating and a column of a sweep."""

    flooded_fraction: Annotated[
        float | None,
        Field(
            "fraction",
            "The fraction of one tube's circumference on which condensate fills the gaps between the fins. Null where "
            "the fluid condenses inside the tubes.",
            label="Flooded",
        ),
    ]
    enhancement: Annotated[
        float | None,
        Field(
            "number",
            "The condensing coefficient of one tube divided by Nusselt's for a plain tube of the root diameter, at "
            "equal ΔT. Null where the fluid condenses inside the tubes.",
            label="Enhancement",
        ),
    ]
    shell_diameter_m: Annotated[
        float | None, Field("size", "The inside diameter of the shell. Null if there is no shell.", label="Shell")
    ]
    fluid_pressure_drop_Pa: Annotated[
        float | None,
        Field(
            "pressure_drop",
            "The pressure drop of the condensing fluid. Null in a reflux tube, and where the shell is not described "
            "and the vapour could not cross the bundle without lanes.",
            label="Fluid Δp",
        ),
    ]
    tube_mass_kg: Annotated[
        float | None,
        Field(
            "mass",
            "The mass of the cooled length of the tubes in all shells. Null if the metal's density is not known.",
            label="Tube mass",
        ),
    ]
    pumping_power_W: Annotated[
        float,
        Field(
            "shaft_power", "The hydraulic power: the coolant's pressure drop times its volume flow.", label="Pumping"
        ),
    ]
    fouling_margin_m2K_W: Annotated[
        float | None,
        Field(
            "fouling",
            "The further fouling, on the coolant's surface, that would use up the overdesign.",
            label="Fouling margin",
        ),
    ]
    correction_factor: Annotated[
        float,
        Field(
            "number",
            "F: the mean temperature difference divided by that of counterflow on the same condensing curve.",
            label="Correction factor",
        ),
    ]
    fluid_outlet_temperature_K: Annotated[
        float,
        Field(
            "temperature",
            "The temperature of the vapour or gas that leaves uncondensed, or of the condensate if none does.",
            label="Fluid out",
        ),
    ]
    fluid_outlet_pressure_Pa: Annotated[
        float | None,
        Field(
            "pressure",
            "The fluid's absolute pressure at the outlet. It equals the inlet's unless the area allows for the "
            "pressure drop.",
            label="Outlet pressure",
        ),
    ]
    subcooling_K: Annotated[
        float,
        Field(
            "difference",
            "How far the condensate is cooled below the temperature at which condensation ends.",
            label="Subcooling",
        ),
    ]
    dew_point_K: Annotated[float, Field("temperature", "The dew point at the inlet's pressure.", label="Dew point")]
    bubble_point_K: Annotated[
        float | None,
        Field(
            "temperature",
            "The bubble point at the inlet's pressure. Null if a gas keeps the stream from condensing completely.",
            label="Bubble point",
        ),
    ]
    vent_flow_kg_s: Annotated[
        float, Field("mass_flow", "All that leaves uncondensed: vapour and gas together.", label="Vent flow")
    ]
    vent_vapour_flow_kg_s: Annotated[
        float, Field("mass_flow", "The condensable part of `vent_flow_kg_s`.", label="Vent vapour")
    ]
    apparent_fouling_m2K_W: Annotated[
        float | None,
        Field(
            "fouling",
            "In a rating with everything given, all the fouling on the coolant's surface that the readings imply. "
            "Otherwise null.",
            label="Apparent fouling",
        ),
    ]
    cleanliness: Annotated[
        float | None,
        Field(
            "fraction",
            "In a rating with everything given, the U that the readings imply divided by the clean U. Otherwise it is "
            "`bundle.cleanliness`, or null.",
            label="Cleanliness",
        ),
    ]
    vibration_ratio: Annotated[
        float | None,
        Field(
            "number",
            "The cross-flow velocity divided by the critical velocity, on the longest span. Null without baffles or "
            "supports.",
            label="Vibration ratio",
        ),
    ]
    gas_flow_kg_s: Annotated[
        float, Field("mass_flow", "The flow of non-condensable gas, however it was entered.", label="Gas flow")
    ]
    condensate_temperature_K: Annotated[
        float, Field("temperature", "The temperature at which the condensate leaves.", label="Condensate")
    ]
    vent_dew_point_K: Annotated[
        float | None,
        Field("temperature", "The dew point of what leaves uncondensed. Null if nothing does.", label="Vent dew point"),
    ]
    mist_flow_kg_s: Annotated[
        float,
        Field(
            "mass_flow",
            "The vapour that condenses as mist in the bulk of the gas. It is counted as condensate.",
            label="Mist",
        ),
    ]
    water_dew_point_K: Annotated[
        float | None,
        Field(
            "temperature",
            "The temperature at which water starts to condense as a second liquid. Null if none does.",
            label="Water dew point",
        ),
    ]
    free_water_flow_kg_s: Annotated[
        float, Field("mass_flow", "The water that leaves as a second liquid.", label="Free water")
    ]
    face_area_m2: Annotated[
        float | None, Field("area", "The face area of an air-cooled unit. Otherwise null.", label="Face area")
    ]
    fan_power_W: Annotated[
        float | None,
        Field("shaft_power", "The power that the fans of an air-cooled unit take. Otherwise null.", label="Fan power"),
    ]
    empty_mass_kg: Annotated[
        float | None,
        Field("mass", "An estimate of the mass of all shells, empty. Null if there is no shell.", label="Empty"),
    ]
    flooded_mass_kg: Annotated[
        float | None,
        Field(
            "mass",
            "An estimate of the mass of all shells with both sides full of water. Null if there is no shell.",
            label="Flooded",
        ),
    ]


class ErrorColumns:
    """The two further columns of a sweep over a plant's readings, which come from the instruments' accuracy."""

    apparent_fouling_error_m2K_W: Annotated[
        float | None, Field("fouling", "The error of `apparent_fouling_m2K_W` that the instruments allow.", label="±")
    ]
    cleanliness_error: Annotated[
        float | None, Field("fraction", "The error of `cleanliness` that the instruments allow.", label="±")
    ]
