"""The keys that a result has only where the fluid condenses on the shell side."""

from typing import Annotated

from condsize.fields.field import Field


class ShellSideFields:
    """These keys are present only where the fluid condenses on the shell side."""

    bundle_diameter_m: Annotated[float, Field("size", "The diameter of the tube bundle.", label="Bundle")]
    rows: Annotated[
        float,
        Field(
            "number",
            "The mean number of tubes in a vertical column, which sets the row effect on horizontal tubes.",
            label="Rows",
        ),
    ]
    vapour_velocity_m_s: Annotated[
        float,
        Field(
            "velocity",
            "The velocity at which the entering vapour approaches the bundle, over the shell's whole width.",
            label="Vapour velocity",
        ),
    ]
    vapour_shear: Annotated[
        bool,
        Field(
            "flag",
            "Whether the condensing coefficient allows for the vapour's shear on the film.",
            label="Vapour shear",
        ),
    ]
