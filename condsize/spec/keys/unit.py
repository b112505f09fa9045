"""This module declares the keys of the tables ``[bundle]``, ``[shell]``, ``[subcooler]`` and ``[condenser]``."""

from __future__ import annotations

from condsize.geometry.bundle import HEAD_CLEARANCES, LAYOUT_ANGLES
from condsize.spec.keys.key import Key, choice_key
from condsize.spec.keys.kinds import CONDENSER_TYPES

BAFFLE_TYPES = ("single", "double", "no-tubes-in-window")
MAX_TUBES = 10_000_000  # in one shell

KEYS: dict[str, Key] = {
    "bundle.tubes": Key(
        "count",
        "100",
        "The number of tubes in one shell, counting all passes together. A U-tube counts as two. Leave it out for "
        "`design` to find it.",
        low=1,
        high=MAX_TUBES,
    ),
    "bundle.passes": Key(
        "count",
        "2",
        "The number of tube passes. Where `design` finds the tube count of a shell-side condenser, it chooses from "
        "1, 2, 4, 6 and 8. Otherwise the default is 1, or 2 with U-tubes, or one for each row of a plate-fin coil.",
        low=1,
        high=64,
    ),
    "bundle.length": Key(
        "length",
        "3 m",
        "The cooled length of one tube, between the tubesheets. Leave it out for `design` to find it.",
        low=0.01,
        high=200,
    ),
    "bundle.max_length": Key(
        "length",
        "4 m",
        "The greatest allowable cooled length of a tube. `design` keeps within it, and `rate` warns if it is "
        "exceeded. By default there is no limit.",
        low=0.01,
        high=200,
    ),
    "bundle.layout": choice_key(
        LAYOUT_ANGLES, "The pattern of the tubes on the tubesheet. The default is `triangular`."
    ),
    "bundle.pitch": Key(
        "size",
        "31 mm",
        "The distance between the centres of neighbouring tubes, as a length and not a ratio. The default is 1.25 "
        "outside diameters. With air it is measured along a row: high fins are 1/4 in apart by default, and plate "
        "fins have no default.",
        low=2e-3,
        high=2,
    ),
    "bundle.rows": Key(
        "number",
        "6",
        "In a horizontal shell, the mean number of tubes in a vertical column, down which the condensate drips; by "
        "default it is estimated from the bundle. In an air-cooled unit, the number of rows that the air crosses, "
        "which is required.",
        low=1,
        high=5000,
    ),
    "bundle.row_pitch": Key(
        "size",
        "52 mm",
        "The distance between the rows of an air-cooled unit, in the direction of the air. By default the tubes "
        "form equilateral triangles.",
        low=2e-3,
        high=2,
    ),
    "bundle.circuits": Key(
        "count",
        "4",
        "The number of parallel circuits in which the fluid flows through an air-cooled coil, in place of "
        "`bundle.passes`.",
        low=1,
        high=MAX_TUBES,
    ),
    "bundle.baffle_spacing": Key(
        "size",
        "600 mm",
        "The spacing of the baffles. This is another name for `shell.baffle_spacing`.",
        low=0.02,
        high=50,
    ),
    "bundle.shell_diameter": Key(
        "size", "590 mm", "The shell's inside diameter. This is another name for `shell.diameter`.", low=0.01, high=30
    ),
    "bundle.max_shell_diameter": Key(
        "size",
        "900 mm",
        "The greatest allowable inside diameter of the shell. `design` keeps within it, and `rate` warns if it is "
        "exceeded. By default there is no limit.",
        low=0.01,
        high=30,
    ),
    "bundle.plugged_tubes": Key(
        "count",
        "12",
        "How many of `bundle.tubes` are plugged. They are taken as spread evenly over the passes. The default is 0.",
        low=0,
        high=MAX_TUBES,
    ),
    "bundle.cleanliness": Key(
        "fraction",
        "85 %",
        "The overall coefficient in service divided by that of clean tubes, in place of fouling resistances. By "
        "default no such factor is applied, except in HEI's method.",
        low=0.02,
        high=1,
    ),
    "bundle.margin": Key(
        "fraction",
        "10 %",
        "The area that `design` adds, as a fraction of the area that the duty needs. The default is 0.",
        low=0,
        high=5,
    ),
    "shell.type": choice_key(
        ("E", "J", "X"),
        "TEMA's letter for the shell: E has one pass, J has divided flow, and X has crossflow. The default is E if "
        "any key of the baffles is given, and X if `crossflow_area` is. With none of these, the size does not allow "
        "for the pressure drop of the vapour in the shell.",
    ),
    "shell.orientation": choice_key(
        ("horizontal", "vertical"),
        "Whether a shell with the vapour in it lies horizontally or stands vertically. Vertical tubes must be "
        "plain. The default is `horizontal`.",
    ),
    "shell.diameter": Key(
        "size",
        "590 mm",
        "The shell's inside diameter. `design` keeps the bundle within it. By default it is as large as the tubes "
        "need.",
        low=0.01,
        high=30,
    ),
    "shell.baffle_spacing": Key(
        "size",
        "600 mm",
        "The spacing of the central baffles of an E or J shell. The default is the shell's inside diameter, or less "
        "if TEMA's longest unsupported span requires it.",
        low=0.02,
        high=50,
    ),
    "shell.baffle_type": choice_key(BAFFLE_TYPES, "The type of the segmental baffles. The default is `single`."),
    "shell.baffle_cut": Key(
        "fraction",
        "25 %",
        "The height of a baffle's window, as a fraction of the shell's inside diameter. The default is 25 %, or 15 "
        "% with no tubes in the window.",
        low=0.1,
        high=0.49,
    ),
    "shell.inlet_spacing": Key(
        "size",
        "700 mm",
        "The length of the baffle space under the shell's inlet. The default is the baffle spacing, or more if the "
        "nozzle needs it.",
        low=0.02,
        high=50,
    ),
    "shell.outlet_spacing": Key(
        "size",
        "600 mm",
        "The length of the baffle space at the shell's outlet, or at each outlet of a J shell. The default is the "
        "baffle spacing, or more if the nozzle needs it.",
        low=0.02,
        high=50,
    ),
    "shell.detuning_plate": Key(
        "flag",
        "true",
        "Whether the shell has a plate against acoustic resonance, which takes the place of a lane of tubes. The "
        "default is false.",
    ),
    "shell.crossflow_area": Key(
        "area",
        "2 m2",
        "The area through which the vapour passes between the tubes of an X shell. The default is that of a solid "
        "bundle with no lanes.",
        low=1e-5,
        high=1e5,
    ),
    "shell.sealing_strips": Key(
        "count",
        "2",
        "The number of pairs of sealing strips, which reduce the flow that bypasses the bundle. The default is 0.",
        low=0,
        high=50,
    ),
    "shell.head": choice_key(
        HEAD_CLEARANCES,
        "The type of the rear head, which sets the gap between the bundle and the shell. The default is `fixed`.",
    ),
    "shell.in_series": Key(
        "count",
        "2",
        "The number of equal shells in series. The coolant passes through them in the opposite order to the fluid. "
        "The default is 1.",
        low=1,
        high=12,
    ),
    "shell.in_parallel": Key(
        "count",
        "2",
        "The number of equal shells, or trains of shells in series, that share both flows. The default is 1.",
        low=1,
        high=1000,
    ),
    "shell.inlet_nozzle": Key(
        "size",
        "200 mm",
        "The bore of the nozzle by which the vapour enters the shell. By default it is sized to a limit on ρv².",
        low=0.005,
        high=30,
    ),
    "shell.coolant_nozzle": Key(
        "size",
        "150 mm",
        "The bore of the coolant's inlet and outlet nozzles. By default a standard pipe is chosen.",
        low=0.005,
        high=30,
    ),
    "shell.support_spacing": Key(
        "size",
        "900 mm",
        "The spacing of tube supports that do not steer the vapour, in an X shell or with no tubes in the window. "
        "It sets the span in the check for vibration.",
        low=0.02,
        high=50,
    ),
    "subcooler.tubes": Key(
        "count",
        "40",
        "How many of `bundle.tubes`, all in the first pass, lie in the condensate and subcool it. The subcooling is "
        "then a result.",
        low=1,
        high=MAX_TUBES,
    ),
    "subcooler.velocity": Key(
        "velocity",
        "0.5 m/s",
        "The velocity of the condensate between the subcooler's tubes. By default it moves only by free convection.",
        low=1e-3,
        high=10,
    ),
    "condenser.type": choice_key(
        CONDENSER_TYPES,
        "The kind of condenser. In the default, `shell-side`, the vapour condenses outside the tubes; in all the "
        "others it condenses inside them.",
    ),
    "condenser.jacket_diameter": Key(
        "size",
        "26 mm",
        "The bore of the coolant's jacket round each tube of an in-tube condenser. It is required unless the "
        "coolant crosses the tubes in a shell.",
        low=3e-3,
        high=1,
    ),
    "condenser.flow": choice_key(
        ("counter", "parallel"),
        "The direction of the coolant in an in-tube condenser, relative to the vapour. The default is `counter`.",
    ),
}

ALTERNATIVE_KEYS: tuple[tuple[str, ...], ...] = (
    ("shell.baffle_spacing", "bundle.baffle_spacing"),
    ("shell.diameter", "bundle.shell_diameter"),
    ("bundle.passes", "bundle.circuits"),
    ("bundle.cleanliness", "coolant.fouling"),
    ("bundle.cleanliness", "fluid.fouling"),
)
ONE_PER_BATCH_KEYS = ("shell.in_series",)
