"""The keys that only the result of an air-cooled condenser has."""

from typing import Annotated, TypedDict

from condsize.fields.field import Field


class Air(TypedDict):
    """The bank of finned tubes, and the air's side of it."""

    rows: Annotated[int, Field("count", "The number of rows that the air crosses.")]
    tubes_per_row: Annotated[float, Field("number", "The number of tubes in each row.")]
    circuits: Annotated[float, Field("number", "The number of parallel paths among which the fluid is shared.")]
    pitch_m: Annotated[float, Field("size", "The distance between the centres of the tubes in a row.")]
    row_pitch_m: Annotated[float, Field("size", "The distance between rows, along the air's path.")]
    face_width_m: Annotated[float, Field("length", "The width of the face, across the tubes.")]
    h_outside_W_m2K: Annotated[
        float,
        Field("coefficient", "The air's coefficient on the whole outside area, before the fin efficiency is applied."),
    ]
    fin_efficiency: Annotated[float, Field("fraction", "The efficiency of the fins at that coefficient.")]
    fin_conductivity_W_mK: Annotated[float, Field("conductivity", "The thermal conductivity of the fins.")]
    fan_efficiency: Annotated[float, Field("fraction", "The efficiency that was used for `fan_power_W`.")]


class AirCooledFields:
    """This key is present only for an air-cooled unit."""

    air: Annotated[Air, Field("part", "The bank of finned tubes, and the air's side of it.", label="Air side")]
