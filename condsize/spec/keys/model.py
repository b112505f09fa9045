"""The [model] table."""

from __future__ import annotations

from condsize.correlations.air_cooled import AIR_MODELS
from condsize.correlations.coolant.convection import COOLANT_MODELS
from condsize.correlations.fins import HORIZONTAL_TUBE_MODELS
from condsize.correlations.in_tube.models import IN_TUBE_MODELS
from condsize.spec.keys.key import Key, choice, coefficient, temperature

KEYS: dict[str, Key] = {
    "model.condensation": choice(
        (*HORIZONTAL_TUBE_MODELS, "lowest", "measured", *IN_TUBE_MODELS),
        "See `condsize list models`. Default `honda-nozu` for fins, `nusselt` for a plain tube.",
    ),
    "model.equilibrium": choice(
        ("coolprop", "peng-robinson", "nrtl", "unifac"), "For a composition. By default its main components choose."
    ),
    "model.coolant": choice((*COOLANT_MODELS, *AIR_MODELS), "Default `sieder-tate`; for air, `esdu` or `wang`."),
    "model.condensing_coefficient": coefficient(
        "11000 W/m2K", "A fixed mean h on the root area, in place of a model and the row effect."
    ),
    "model.subcooling_coefficient": coefficient(
        "1000 W/m2K", "A fixed h on the root area of flooded tubes, in place of free convection."
    ),
    "model.coolant_coefficient": coefficient(
        "8000 W/m2K",
        "A fixed h on the coolant's own surface, in place of a model. For air, before the fins' efficiency.",
    ),
    "model.overall_coefficient": coefficient("2600 W/m2K", "A fixed U in service, on the whole outside area."),
    "model.overall": choice(
        ("films", "hei"), "Where U comes from. Default `films`; `hei` is for steam on plain tubes."
    ),
    "model.coolant_constant": Key("number", "0.027", "Leading constant of Sieder-Tate or Dittus-Boelter.", 0.002, 0.5),
    "model.entrance_correction": Key("flag", "true", "Al-Arabi's. Default true."),
    "model.row_exponent": Key(
        "number", "0.06", "n in h = h₁ N⁻ⁿ. Default 1/6 plain; 0.06 finned, and more as the fins flood.", 0, 0.5
    ),
    "model.measured.constant": Key("number", "3.1", "C in h = C G, from `wilson`.", 0.01, 100),
    "model.measured.coefficient": coefficient("11.67 kW/m2K", "a in q = a ΔT^b: h on the root area at ΔT = 1 K."),
    "model.measured.exponent": Key("number", "0.86", "b. Default 0.75.", 0.2, 1.5),
    "model.measured.min_delta_t": Key("difference", "3 K", "Least ΔT tested; below it the model warns.", 0, 500),
    "model.measured.max_delta_t": Key("difference", "9 K", "Greatest ΔT tested.", 0, 500),
    "model.measured.fluid": Key("text", "R134a", "The fluid tested."),
    "model.measured.saturation_temperature": temperature("39 degC", "Of the tests."),
}

ALTERNATIVE_KEYS: tuple[tuple[str, ...], ...] = (
    ("model.overall", "model.overall_coefficient"),
    ("model.condensation", "model.condensing_coefficient"),
    ("model.measured.constant", "model.measured.coefficient"),
)
TESTED_COEFFICIENT_KEYS = (
    "model.measured.constant",
    "model.measured.coefficient",
    "model.condensing_coefficient",
)  # from a tube's test
