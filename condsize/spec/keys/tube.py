"""This module declares the keys of the table ``[tube]``, with those of its ribs and its insert."""

from __future__ import annotations

import math

from condsize.correlations.coolant.inserts import INSERTS
from condsize.geometry.materials import MATERIALS
from condsize.spec.keys.key import Key, choice_key, temperature_key
from condsize.spec.keys.kinds import TUBE_TYPE_CHOICES

# The keys of fins that are fitted onto a tube, and are not rolled from its own wall as low fins are.
FITTED_FIN_KEYS = ("tube.fin_thickness", "tube.fin_material", "tube.fin_conductivity")

KEYS: dict[str, Key] = {
    "tube.type": choice_key(
        TUBE_TYPE_CHOICES,
        "The tube's outside surface. `cift` has circular integral fins and `sift` spined ones; `pcift-upper` and "
        "`pcift-lower` are spined over half their circumference; `enhanced` is a surface known only by test. Air "
        "needs `high-fin` or `plate-fin`. The default is `cift` if any key of the fins is given, and otherwise "
        "`plain`.",
    ),
    "tube.catalog": Key(
        "text",
        "kumar-cift-4",
        "The name of a listed tube, which supplies its sizes; see `condsize list tubes`. Any other key under "
        "`[tube]` overrides the listed value.",
    ),
    "tube.library": Key(
        "file",
        "our-tubes.csv",
        "A file with your own [list of tubes](tubes.md#your-own-tubes), any of which `tube.catalog` can then name.",
    ),
    "tube.root_diameter": Key(
        "size",
        "23.08 mm",
        "The tube's outside diameter at the root of its fins. It may be left out if `outer_diameter` and "
        "`fin_height` are both given.",
        low=2e-3,
        high=0.5,
    ),
    "tube.outer_diameter": Key(
        "size",
        "19.05 mm",
        "The outside diameter of a plain tube or of one that carries plate fins, or else the diameter over the fins.",
        low=2e-3,
        high=0.5,
    ),
    "tube.inner_diameter": Key(
        "size", "18.42 mm", "The tube's inside diameter. Give this or `wall_thickness`.", low=1e-3, high=0.5
    ),
    "tube.wall_thickness": Key(
        "size",
        "1.2 mm",
        'The thickness of the wall under any fins, in place of `inner_diameter`. It may be a gauge, such as "18 BWG".',
        low=1e-6,
        high=0.05,
    ),
    "tube.fin_height": Key(
        "size",
        "0.8 mm",
        "The height of a fin from its root to its tip. It may be left out if `root_diameter` and `outer_diameter` "
        "are both given.",
        low=5e-5,
        high=0.05,
    ),
    "tube.fin_density": Key(
        "fin_density",
        "1560 fpm",
        "The number of fins on a length of tube, per metre (fpm) or per inch (fpi).",
        low=40,
        high=10_000,
    ),
    "tube.fin_pitch": Key(
        "size",
        "0.64 mm",
        "The distance from the centre of one fin to that of the next, in place of `fin_density`.",
        low=1e-4,
        high=0.025,
    ),
    "tube.fin_tip_thickness": Key(
        "size",
        "0.1 mm",
        "The thickness of a low fin at its tip. It is required with the fin's height.",
        low=2e-5,
        high=0.01,
    ),
    "tube.fin_base_thickness": Key(
        "size",
        "0.52 mm",
        "The thickness of a low fin at its root. The default is the thickness at the tip, which makes a rectangular "
        "fin.",
        low=2e-5,
        high=0.02,
    ),
    "tube.fin_corner_radius": Key(
        "size",
        "0.025 mm",
        "The radius of the corners at the tip of a low fin. The default is a quarter of the tip's thickness, but at "
        "most 0.1 mm or half the fin's height.",
        low=2e-6,
        high=5e-3,
    ),
    "tube.fin_thickness": Key(
        "size",
        "0.4 mm",
        "The thickness of a high fin or a plate fin. It is required for an air-cooled unit.",
        low=2e-5,
        high=0.01,
    ),
    "tube.fin_material": choice_key(
        MATERIALS, "The metal of the fins of an air-cooled unit. The default is aluminium."
    ),
    "tube.fin_conductivity": Key(
        "conductivity",
        "205 W/mK",
        "The thermal conductivity of the fins of an air-cooled unit, in place of that of `fin_material`.",
        low=0.1,
        high=1e9,
    ),
    "tube.outside_area": Key(
        "area_per_length",
        "0.152 m2/m",
        "The maker's figure for the whole outside area on a length of tube. If the fins' sizes give more area than "
        "this, the fins are taken as lower, so as to match it.",
        low=5e-3,
        high=20,
    ),
    "tube.material": choice_key(
        MATERIALS,
        "The tube's metal; see `condsize list materials`. It is required, unless the spec gives "
        "`tube.conductivity`, a listed tube that has a metal, or `model.overall_coefficient`.",
    ),
    "tube.conductivity": Key(
        "conductivity",
        "390 W/mK",
        "The thermal conductivity of the tube's metal, in place of that of `tube.material`.",
        low=0.1,
        high=1e9,
    ),
    "tube.density": Key(
        "density",
        "8940 kg/m3",
        "The density of the tube's metal, in place of that of `tube.material`. It gives the mass of the tubes.",
        low=500,
        high=2.5e4,
    ),
    "tube.wall_temperature": temperature_key(
        "25 degC",
        "The temperature of the surface under the condensate, as a textbook's problem gives it. It replaces the "
        "whole of `[coolant]`.",
    ),
    "tube.ribs.starts": Key(
        "count",
        "45",
        "The number of helical ribs round the tube's bore. Give it with `height` and `helix_angle`.",
        low=1,
        high=200,
    ),
    "tube.ribs.height": Key(
        "size",
        "0.35 mm",
        "The height of a rib in the bore. The tube's inside diameter is measured at the root of the ribs.",
        low=2e-5,
        high=0.01,
    ),
    "tube.ribs.helix_angle": Key(
        "angle", "35 deg", "The angle between the ribs and the tube's axis.", low=math.radians(5), high=math.radians(90)
    ),
    "tube.ribs.constant": Key(
        "number",
        "0.06",
        "The maker's leading constant of the Sieder-Tate equation for the ribbed bore, on the area of a smooth "
        "bore. By default the heat transfer follows from the ribs' shape.",
        low=0.015,
        high=0.2,
    ),
    "tube.ribs.friction_constant": Key(
        "number",
        "0.75",
        "The constant a in the maker's Darcy friction factor for the ribbed bore, f = a Re^-b. By default the "
        "friction follows from the ribs' shape.",
        low=0.005,
        high=100,
    ),
    "tube.ribs.friction_exponent": Key(
        "number",
        "0.27",
        "The exponent b, as a positive number, in the maker's Darcy friction factor for the ribbed bore, f = a Re^-b.",
        low=0,
        high=0.7,
    ),
    "tube.insert.type": choice_key(
        (*INSERTS, "none"),
        "The insert in the tubes; see `condsize list inserts`. Only `twisted-tape` is modelled in a condensing "
        "flow. By default there is none.",
    ),
    "tube.insert.twist_ratio": Key(
        "number", "3", "The length of a half turn of a twisted tape, divided by the tape's width.", low=0.5, high=1000
    ),
    "tube.insert.pitch_ratio": Key(
        "number",
        "2",
        "The pitch of an insert's helix, coil or winglets, divided by the tube's bore.",
        low=0.1,
        high=100,
    ),
    "tube.insert.clearance_ratio": Key(
        "number", "0.0178", "The gap between an insert and the wall, divided by the tube's bore.", low=1e-3, high=0.25
    ),
    "tube.insert.thickness": Key(
        "size", "0.5 mm", "The thickness of a plain twisted tape. The default is 0.5 mm.", low=0, high=0.01
    ),
}

ALTERNATIVE_KEYS: tuple[tuple[str, ...], ...] = (
    ("tube.fin_density", "tube.fin_pitch"),
    ("tube.inner_diameter", "tube.wall_thickness"),
    ("tube.fin_height", "tube.outer_diameter"),
    ("tube.material", "tube.conductivity"),
    ("tube.fin_material", "tube.fin_conductivity"),
)
