"""The [tube] table."""

from __future__ import annotations

import math

from condsize.correlations.coolant.inserts import INSERTS
from condsize.geometry.materials import MATERIALS
from condsize.geometry.tube import AIR_TUBE_TYPES, TUBE_TYPES
from condsize.spec.keys.key import Key, choice, temperature

KEYS: dict[str, Key] = {
    "tube.type": choice(
        (*TUBE_TYPES, *AIR_TUBE_TYPES),
        "Circular fins (`cift`), spined (`sift`), half spined, or a surface known only by test (`enhanced`). "
        "Default `cift` if there are fins. For air, `high-fin` or `plate-fin`.",
    ),
    "tube.catalog": Key("text", "kumar-cift-4", "See `condsize list tubes`. Keys beside it override it."),
    "tube.library": Key("file", "our-tubes.csv", "Your own [list of tubes](tubes.md#your-own-tubes), for `catalog`."),
    "tube.root_diameter": Key("size", "23.08 mm", "At the foot of the fins.", 2e-3, 0.5),
    "tube.outer_diameter": Key("size", "19.05 mm", "Of a plain tube, or over the fins.", 2e-3, 0.5),
    "tube.inner_diameter": Key("size", "18.42 mm", "The bore.", 1e-3, 0.5),
    "tube.wall_thickness": Key(
        "size", "1.2 mm", 'Under the fins, in place of the bore; or a gauge such as "18 BWG".', 1e-6, 0.05
    ),
    "tube.fin_height": Key("size", "0.8 mm", "Root to tip.", 5e-5, 0.05),
    "tube.fin_density": Key("fin_density", "1560 fpm", "Fins per metre (fpm) or per inch (fpi).", 40, 10_000),
    "tube.fin_pitch": Key("size", "0.64 mm", "In place of the density.", 1e-4, 0.025),
    "tube.fin_tip_thickness": Key("size", "0.1 mm", "Required for fins.", 2e-5, 0.01),
    "tube.fin_base_thickness": Key("size", "0.52 mm", "Default: the tip thickness.", 2e-5, 0.02),
    "tube.fin_corner_radius": Key(
        "size", "0.025 mm", "Of the tip's corners. Default: a quarter of the tip, at most 0.1 mm.", 2e-6, 5e-3
    ),
    "tube.fin_thickness": Key("size", "0.4 mm", "Of a fin in air.", 2e-5, 0.01),
    "tube.fin_material": choice(MATERIALS, "Of a fin in air. Default aluminium."),
    "tube.fin_conductivity": Key("conductivity", "205 W/mK", "In place of the fin material's.", 0.1, 1e9),
    "tube.outside_area": Key(
        "area_per_length",
        "0.152 m2/m",
        "The maker's, per length of tube. Fins that have more are lowered to it.",
        5e-3,
        20,
    ),
    "tube.material": choice(MATERIALS, "Required, unless the conductivity or the catalogue gives it."),
    "tube.conductivity": Key("conductivity", "390 W/mK", "In place of the material's.", 0.1, 1e9),
    "tube.density": Key("density", "8940 kg/m3", "In place of the material's, for the tubes' mass.", 500, 2.5e4),
    "tube.wall_temperature": temperature("25 degC", "Of the surface under the film, in place of a coolant."),
    "tube.ribs.starts": Key("count", "45", "The number of ribs round the bore.", 1, 200),
    "tube.ribs.height": Key("size", "0.35 mm", "The bore is measured at the ribs' root.", 2e-5, 0.01),
    "tube.ribs.helix_angle": Key("angle", "35 deg", "From the tube's axis.", math.radians(5), math.radians(90)),
    "tube.ribs.constant": Key("number", "0.06", "A maker's constant of Sieder-Tate, on the bore's area.", 0.015, 0.2),
    "tube.ribs.friction_constant": Key("number", "0.75", "a in a maker's Darcy f = a Re^-b.", 0.005, 100),
    "tube.ribs.friction_exponent": Key("number", "0.27", "b, as a positive number.", 0, 0.7),
    "tube.insert.type": choice(
        (*INSERTS, "none"), "See `condsize list inserts`. Inside a condensing tube, only `twisted-tape`."
    ),
    "tube.insert.twist_ratio": Key("number", "3", "Length of a half turn over the tape's width.", 0.5, 1000),
    "tube.insert.pitch_ratio": Key("number", "2", "Pitch of a helix, coil or winglets over the bore.", 0.1, 100),
    "tube.insert.clearance_ratio": Key("number", "0.0178", "Gap to the wall over the bore.", 1e-3, 0.25),
    "tube.insert.thickness": Key("size", "0.5 mm", "Of a plain twisted tape. Default 0.5 mm.", 0, 0.01),
}

AIR_FIN_KEYS = ("tube.fin_thickness", "tube.fin_material", "tube.fin_conductivity")
ALTERNATIVE_KEYS: tuple[tuple[str, ...], ...] = (
    ("tube.fin_density", "tube.fin_pitch"),
    ("tube.inner_diameter", "tube.wall_thickness"),
    ("tube.fin_height", "tube.outer_diameter"),
    ("tube.material", "tube.conductivity"),
    ("tube.fin_material", "tube.fin_conductivity"),
)
