"""The keys that a result has only where the fluid condenses inside the tubes."""

from typing import Annotated

from condsize.fields.field import Field


class InTubeFields:
    """These keys are present only where the fluid condenses inside the tubes."""

    h_condensing_inside_W_m2K: Annotated[
        float,
        Field(
            "coefficient",
            "`h_condensing_W_m2K` referred to the inside area, which the fluid wets.",
            label="h cond., inside",
        ),
    ]
    h_coolant_outside_W_m2K: Annotated[
        float,
        Field(
            "coefficient",
            "`h_coolant_W_m2K` referred to the root area, on the coolant's side of the tube.",
            label="h coolant, root",
        ),
    ]
    film_reynolds: Annotated[
        float,
        Field(
            "number", "The Reynolds number of the condensate's film, 4Γ/μ, where it leaves the tube.", label="Film Re"
        ),
    ]
    wallis_number: Annotated[
        float | None,
        Field(
            "number",
            "The Wallis number at the foot of a reflux tube, which floods above 0.725. Null in other tubes.",
            label="Wallis number",
        ),
    ]
