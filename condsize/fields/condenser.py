"""The keys of a design or rating that are not columns of a sweep, and the class that gathers all its keys."""

from typing import Annotated

from condsize.fields import parts
from condsize.fields.columns import Columns, MainColumns
from condsize.fields.field import Field
from condsize.fields.kinds import KindFields


class WarningsField:
    """Every result has this key."""

    warnings: Annotated[
        parts.Warnings,
        Field("part", "A list of the warnings, each with its `code` and its `message`.", label="Warnings"),
    ]


class MainFields(WarningsField, MainColumns):
    """The keys of a design or rating that a type checker also knows on a plain ``Result``."""


class DetailFields:
    """These values say what was done, and give the heat transfer in more detail."""

    schema_version: Annotated[
        int, Field("count", "The version of the result's format, which is 1.", label="Schema version")
    ]
    command: Annotated[str, Field("text", "The command that was run: `design` or `rate`.", label="Command")]
    solved_for: Annotated[
        str,
        Field(
            "text",
            "What the spec left open: `length`, `count`, `count and length`, `duty`, `temperature`, `coolant flow`, "
            "`overdesign`, `exit quality` or `outlet`.",
            label="Solved for",
        ),
    ]
    from_readings: Annotated[
        bool,
        Field(
            "flag",
            "Whether the duty comes from the coolant's flow and temperatures, as in a plant's log.",
            label="From readings",
        ),
    ]
    condensation_model: Annotated[
        str,
        Field(
            "text",
            "The model that gave the condensing coefficient, or `fixed` if the spec gave it.",
            label="Condensation model",
        ),
    ]
    equilibrium_model: Annotated[
        str | None,
        Field(
            "text",
            "Where the condensing curve comes from: the name of a model, `dalton`, `table` or `end points`. Null for "
            "a pure vapour.",
            label="Equilibrium model",
        ),
    ]
    coolant_model: Annotated[
        str,
        Field(
            "text",
            "The correlation that gave the coolant's coefficient, or `fixed` if none was needed.",
            label="Coolant model",
        ),
    ]
    overall_model: Annotated[
        str, Field("text", "Where U comes from: `films`, `hei` or `fixed`.", label="Overall model")
    ]
    pressure_drop_charged: Annotated[
        bool, Field("flag", "Whether the area allows for the fluid's pressure drop.", label="Pressure drop included")
    ]
    U_outside_W_m2K: Annotated[
        float, Field("coefficient", "`U_W_m2K` referred to the whole outside area.", label="U, outside")
    ]
    U_clean_W_m2K: Annotated[
        float, Field("coefficient", "The overall coefficient with no fouling, on the root area.", label="U clean, root")
    ]
    h_film_W_m2K: Annotated[
        float,
        Field(
            "coefficient",
            "The coefficient of the condensate's film alone, without the gas phase, on the root area.",
            label="h film, root",
        ),
    ]
    gas_resistance_share: Annotated[
        float, Field("fraction", "The gas phase's share of the whole resistance over the wet wall.", label="Gas share")
    ]
    vent_chosen: Annotated[
        bool,
        Field(
            "flag",
            "Whether condsize chose the vent's temperature, because the spec does not give it.",
            label="Default vent",
        ),
    ]
    coldest_wall_temperature_K: Annotated[
        float,
        Field(
            "temperature",
            "The lowest temperature of the surface under the condensate, which is where it would freeze first.",
            label="Coldest wall",
        ),
    ]
    heat_flux_W_m2: Annotated[
        float, Field("heat_flux", "The duty divided by the root area that it needs.", label="Flux, root")
    ]
    film_delta_t_K: Annotated[
        float, Field("difference", "The mean temperature difference across the condensate's film.", label="Film ΔT")
    ]
    saturation_loss_K: Annotated[
        float | None,
        Field(
            "difference",
            "The fall in the saturation temperature that `fluid_pressure_drop_Pa` causes.",
            label="Saturation loss",
        ),
    ]
    coolant_reynolds: Annotated[
        float, Field("number", "The coolant's Reynolds number at its mean temperature.", label="Coolant Re")
    ]
    coolant_prandtl: Annotated[
        float, Field("number", "The coolant's Prandtl number at its mean temperature.", label="Coolant Pr")
    ]
    limiting_side: Annotated[
        str,
        Field(
            "text",
            "The largest resistance: `condensing`, `wall`, `coolant`, or `fouling` for both sides' fouling together.",
            label="Largest resistance",
        ),
    ]


class PartFields:
    """These keys hold lists and dicts."""

    coolant_pressure_drops_Pa: Annotated[
        parts.PressureDrops, Field("part", "The parts of `coolant_pressure_drop_Pa`.", label="Coolant Δp by part")
    ]
    resistances_m2K_W: Annotated[
        parts.Resistances,
        Field(
            "part",
            "The resistances from the vapour to the coolant, on the root area, averaged over the wet wall.",
            label="Resistances",
        ),
    ]
    temperatures_K: Annotated[
        parts.Temperatures,
        Field(
            "part", "The temperatures from the vapour to the coolant, averaged over the wet wall.", label="Temperatures"
        ),
    ]
    shell: Annotated[
        parts.Shell | None, Field("part", "The shell as it would be ordered. Null if there is no shell.", label="Shell")
    ]
    vibration: Annotated[
        parts.Vibration | None,
        Field("part", "The vibration screen of the longest span. Null without baffles or supports.", label="Vibration"),
    ]
    hei: Annotated[
        parts.Hei | None,
        Field(
            "part",
            "The same duty by the method of the Heat Exchange Institute. Null where that does not apply.",
            label="HEI",
        ),
    ]
    zones: Annotated[
        list[parts.Zone],
        Field(
            "part",
            "The zones, in the order in which the fluid meets them. Their areas add up to the area needed.",
            label="Zones",
        ),
    ]
    profile: Annotated[
        parts.Profile,
        Field("part", "Both streams along the fluid's path, as columns of equal length.", label="Profile"),
    ]
    pass_profiles: Annotated[
        list[parts.PassProfile],
        Field("part", "The coolant's temperature along each pass of each shell.", label="Pass profiles"),
    ]
    curve: Annotated[
        dict[str, list[float]] | None,
        Field(
            "part",
            "The condensing curve of a mixture or of a vapour with gas, as columns that `fluid.curve` reads. Each "
            "heading has its unit. Null for a pure vapour.",
            label="Condensing curve",
        ),
    ]
    without_gas: Annotated[
        parts.WithoutGas | None,
        Field(
            "part",
            "The same arrangement with no gas, and what the gas costs. Null unless the spec has `[fluid.gas]`.",
            label="Without gas",
        ),
    ]
    other_vent: Annotated[
        parts.OtherVent | None,
        Field(
            "part",
            "The same arrangement with another vent temperature. Null unless `vent_chosen` is true.",
            label="Another vent",
        ),
    ]
    other_models: Annotated[
        dict[str, parts.OtherModel],
        Field(
            "part",
            "The same arrangement by each of the other condensation models, free of the spec's limits. The terminal "
            "leaves out those that are outside their range.",
            label="Other models",
        ),
    ]
    other_coolant_models: Annotated[
        dict[str, parts.OtherCoolantModel],
        Field(
            "part",
            "The same arrangement by each of the other correlations for the air. Empty for other coolants.",
            label="Other coolant models",
        ),
    ]
    other_equilibria: Annotated[
        dict[str, parts.OtherModel],
        Field(
            "part",
            "The same arrangement by another model of the equilibrium, where the two differ notably.",
            label="Other equilibria",
        ),
    ]
    candidates: Annotated[
        list[parts.Candidate],
        Field(
            "part",
            "The size for each number of passes that was tried. Empty unless a design leaves the passes open.",
            label="Candidates",
        ),
    ]
    inputs: Annotated[parts.Inputs, Field("part", "The inputs as they were understood, in SI.", label="Inputs")]
    properties: Annotated[
        parts.Properties,
        Field("part", "The physical properties that were used, each with its source.", label="Properties"),
    ]
    assumptions: Annotated[
        list[str],
        Field(
            "part",
            "A sentence for each default that matters, and for each table of the spec that the command did not use.",
            label="Assumptions",
        ),
    ]
    uncertainty: Annotated[
        parts.Uncertainty,
        Field(
            "part",
            "The spread that the errors of the models and the inputs give. It is present only with `--uncertainty`.",
            label="Uncertainty",
        ),
    ]


class CondenserFields(KindFields, MainFields, PartFields, DetailFields, Columns):
    """Every key of a design or rating.

    Under ``tube.wall_temperature`` there is no coolant, and its values are None whatever their declared type.
    """
