"""The keys of a mixture of the user's own."""

from __future__ import annotations

from condsize.spec.composition import read_composition
from condsize.spec.keys.key import Key, temperature

KEYS: dict[str, Key] = {
    "fluid.composition": Key(
        "text",
        '{ n-butane = "40 %mol", n-pentane = "60 %mol" }',
        "A mixture's components, in %mol, in %mass or as flows.",
        parser=read_composition,
    ),
    "fluid.curve": Key(
        "file", "curve.csv", "A heat-release table: temperature, heat or enthalpy, and vapour_fraction by mass."
    ),
    "fluid.curve_flow": Key(
        "mass_flow", "3 kg/s", "The flow to which the table's heat belongs. Default fluid.flow.", 1e-7, 1e5
    ),
    "fluid.curve_molar_flow": Key("molar_flow", "100 kmol/h", "The same as a curve_flow by mole.", 1e-6, 1e7),
    "fluid.dew_point": temperature("60 degC", "Of a mixture with constant [fluid.properties]."),
    "fluid.bubble_point": temperature(
        "45 degC", "With it, latent_heat is all the heat from dew point to bubble point."
    ),
}

ONE_PER_BATCH_KEYS = ("fluid.curve_flow", "fluid.curve_molar_flow")
EQUIVALENT_KEYS = {"fluid.curve_flow": ("fluid.curve_molar_flow",)}
ALTERNATIVE_KEYS: tuple[tuple[str, ...], ...] = (
    *(
        (whole, end)
        for whole in ("fluid.composition", "fluid.curve")
        for end in ("fluid.dew_point", "fluid.bubble_point")
    ),
    ONE_PER_BATCH_KEYS,
)
