"""This module declares the keys of the table ``[model]``."""

from __future__ import annotations

from condsize.spec.keys.key import Key, choice_key, coefficient_key, temperature_key
from condsize.spec.keys.kinds import CONDENSATION_MODEL_CHOICES, COOLANT_MODEL_CHOICES

# The keys by which a test of the tube, and not a theory, gives the condensing coefficient.
TESTED_COEFFICIENT_KEYS = ("model.measured.constant", "model.measured.coefficient", "model.condensing_coefficient")

KEYS: dict[str, Key] = {
    "model.condensation": choice_key(
        CONDENSATION_MODEL_CHOICES,
        "The model of the condensing film; see `condsize list models`. `lowest` takes the lowest of the fin models. "
        "On horizontal tubes the default is `honda-nozu` with fins, `nusselt` without, and `measured` if "
        "`[model.measured]` is given. It is `falling-film` on or in vertical tubes, `sarma` for steam and `shah` "
        "for other fluids in horizontal tubes, `nusselt-uehara` for reflux, and `shah-2009` with air.",
    ),
    "model.equilibrium": choice_key(
        ("coolprop", "peng-robinson", "nrtl", "unifac"),
        "The model of phase equilibrium with which `fluid.composition` is flashed. By default it is chosen to suit "
        "the main components.",
    ),
    "model.coolant": choice_key(
        COOLANT_MODEL_CHOICES,
        "The correlation for the coolant's film. The default is `sieder-tate` for a liquid in the tubes, `esdu` for "
        "air on high fins, and `wang` for air on plate fins.",
    ),
    "model.condensing_coefficient": coefficient_key(
        "11000 W/m2K",
        "A fixed mean coefficient of the condensing film, on the root area. It replaces the model and the effect of "
        "the rows.",
    ),
    "model.subcooling_coefficient": coefficient_key(
        "1000 W/m2K",
        "A fixed coefficient of the condensate round flooded tubes, on the root area. It replaces the model of free "
        "convection.",
    ),
    "model.coolant_coefficient": coefficient_key(
        "8000 W/m2K",
        "A fixed coefficient of the coolant's film, on the surface that the coolant wets, in place of a "
        "correlation. For air it is the value before the fins' efficiency is applied.",
    ),
    "model.overall_coefficient": coefficient_key(
        "2600 W/m2K",
        "A fixed overall coefficient U in service, on the whole outside area. It replaces both films, the wall and "
        "all fouling.",
    ),
    "model.overall": choice_key(
        ("films", "hei"),
        "Where the overall coefficient comes from. The default, `films`, adds up the resistances. `hei` is the Heat "
        "Exchange Institute's method, for steam on plain horizontal tubes.",
    ),
    "model.coolant_constant": Key(
        "number",
        "0.027",
        "The leading constant of the Sieder-Tate or Dittus-Boelter equation, as from a Wilson plot. The default is "
        "the correlation's own.",
        low=0.002,
        high=0.5,
    ),
    "model.entrance_correction": Key(
        "flag",
        "true",
        "Whether the coolant's coefficient is raised by Al-Arabi's correction for the entrance of the tube. The "
        "default is true.",
    ),
    "model.row_exponent": Key(
        "number",
        "0.06",
        "The exponent n in h = h₁ N⁻ⁿ, which gives the mean coefficient h of a column of N tubes from that of one "
        "tube. The default is 1/6 for plain tubes. For fins it is 0.06, and more as they flood.",
        low=0,
        high=0.5,
    ),
    "model.measured.constant": Key(
        "number",
        "3.1",
        "The constant C in a tested tube's h = C G, as `wilson` finds it. G is Nusselt's group of the film's "
        "properties, the root diameter and ΔT. Give this or `coefficient`.",
        low=0.01,
        high=100,
    ),
    "model.measured.coefficient": coefficient_key(
        "11.67 kW/m2K",
        "The coefficient a in a tested tube's q = a ΔT^b, which is its h on the root area when ΔT across the film "
        "is 1 K.",
    ),
    "model.measured.exponent": Key(
        "number",
        "0.86",
        "The exponent b in a tested tube's q = a ΔT^b. The default is 0.75, as in Nusselt's theory.",
        low=0.2,
        high=1.5,
    ),
    "model.measured.min_delta_t": Key(
        "difference",
        "3 K",
        "The smallest temperature difference across the film in the tube's test. A smaller one gets a warning.",
        low=0,
        high=500,
    ),
    "model.measured.max_delta_t": Key(
        "difference",
        "9 K",
        "The largest temperature difference across the film in the tube's test. A larger one gets a warning.",
        low=0,
        high=500,
    ),
    "model.measured.fluid": Key(
        "text", "R134a", "The fluid with which the tube was tested. Another fluid gets a warning."
    ),
    "model.measured.saturation_temperature": temperature_key(
        "39 degC", "The saturation temperature at which the tube was tested. One far from it gets a warning."
    ),
}

ALTERNATIVE_KEYS: tuple[tuple[str, ...], ...] = (
    ("model.overall", "model.overall_coefficient"),
    ("model.condensation", "model.condensing_coefficient"),
    ("model.measured.constant", "model.measured.coefficient"),
)
