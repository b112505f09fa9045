"""This module declares the keys that describe a mixture of the user's own."""

from __future__ import annotations

from condsize.spec.composition import read_composition
from condsize.spec.keys.key import Key, temperature_key

CURVE_KEY = "fluid.curve"

KEYS: dict[str, Key] = {
    "fluid.composition": Key(
        "text",
        '{ n-butane = "40 %mol", n-pentane = "60 %mol" }',
        "The components of a mixture with their amounts: all in %mol, all in %mass, or all as flows. Flows also "
        "give `fluid.flow`.",
        parser=read_composition,
    ),
    "fluid.curve": Key(
        "file",
        "curve.csv",
        "A file with the mixture's heat-release table. It needs columns of temperature, of heat or enthalpy, and of "
        "vapour_fraction by mass.",
    ),
    "fluid.curve_flow": Key(
        "mass_flow",
        "3 kg/s",
        "The flow to which the heat in the table of `fluid.curve` belongs. The default is the table's own flow if "
        "it shows one, and otherwise `fluid.flow`.",
        low=1e-7,
        high=1e5,
    ),
    "fluid.curve_molar_flow": Key(
        "molar_flow",
        "100 kmol/h",
        "The flow by mole to which the heat in the table of `fluid.curve` belongs. Writing `fluid.curve_flow` by "
        "mole has the same effect.",
        low=1e-6,
        high=1e7,
    ),
    "fluid.dew_point": temperature_key(
        "60 degC",
        "The dew point of a mixture that is described only by its two end points and by constant "
        "`[fluid.properties]`. Give `fluid.bubble_point` too.",
    ),
    "fluid.bubble_point": temperature_key(
        "45 degC",
        "The bubble point of a mixture that is described by its two end points. `fluid.properties.latent_heat` is "
        "then all the heat from the dew point to the bubble point.",
    ),
}

EQUIVALENT_KEYS = {"fluid.curve_flow": ("fluid.curve_molar_flow",)}
ALTERNATIVE_KEYS: tuple[tuple[str, ...], ...] = (
    ("fluid.composition", "fluid.dew_point"),
    ("fluid.composition", "fluid.bubble_point"),
    ("fluid.curve", "fluid.dew_point"),
    ("fluid.curve", "fluid.bubble_point"),
    ("fluid.curve_flow", "fluid.curve_molar_flow"),
)
ONE_PER_BATCH_KEYS = ("fluid.curve_flow", "fluid.curve_molar_flow")
