"""The bundle, the shell and the type of condenser."""

from __future__ import annotations

from condsize.geometry.bundle import HEAD_CLEARANCES, LAYOUT_ANGLES
from condsize.spec.keys.key import Key, choice

CONDENSER_TYPES = ("shell-side", "in-tube-horizontal", "in-tube-vertical", "reflux", "air-cooled")
BAFFLE_TYPES = ("single", "double", "no-tubes-in-window")
MAX_TUBES = 10_000_000

KEYS: dict[str, Key] = {
    "bundle.tubes": Key("count", "100", "In one shell, all passes together. A U-tube counts as two.", 1, MAX_TUBES),
    "bundle.passes": Key(
        "count",
        "2",
        "Through the tubes. A coolant's are chosen from 1, 2, 4, 6, 8 with a free count; otherwise default 1, or 2 "
        "with U-tubes.",
        1,
        64,
    ),
    "bundle.length": Key("length", "3 m", "Cooled length of one tube.", 0.01, 200),
    "bundle.max_length": Key("length", "4 m", "A limit for `design`; a warning in `rate`.", 0.01, 200),
    "bundle.layout": choice(LAYOUT_ANGLES, "Default triangular."),
    "bundle.pitch": Key(
        "size", "31 mm", "Between tube centres: a length, not a ratio. Default 1.25 outside diameters.", 2e-3, 2
    ),
    "bundle.rows": Key(
        "number",
        "6",
        "Mean tubes in a vertical column, by default from the layout; or the rows that air crosses.",
        1,
        5000,
    ),
    "bundle.row_pitch": Key("size", "52 mm", "Between rows, along the air. Default: equilateral.", 2e-3, 2),
    "bundle.circuits": Key("count", "4", "Of an air-cooled coil, in place of the passes.", 1, MAX_TUBES),
    "bundle.baffle_spacing": Key("size", "600 mm", "The same as `shell.baffle_spacing`.", 0.02, 50),
    "bundle.shell_diameter": Key("size", "590 mm", "The same as `shell.diameter`.", 0.01, 30),
    "bundle.max_shell_diameter": Key("size", "900 mm", "A limit for `design`; a warning in `rate`.", 0.01, 30),
    "bundle.plugged_tubes": Key("count", "12", "Of `tubes`, spread evenly over the passes. Default 0.", 0, MAX_TUBES),
    "bundle.cleanliness": Key("fraction", "85 %", "U over the clean U, in place of fouling.", 0.02, 1),
    "bundle.margin": Key("fraction", "10 %", "Extra area that `design` adds. Default 0.", 0, 5),
    "shell.type": choice(
        ("E", "J", "X"), "TEMA's letter. Default E with baffles. With neither, no pressure drop is charged."
    ),
    "shell.orientation": choice(("horizontal", "vertical"), "Default horizontal. Vertical tubes must be plain."),
    "shell.diameter": Key(
        "size", "590 mm", "The bore. Default: what the tubes need. A design keeps within it.", 0.01, 30
    ),
    "shell.baffle_spacing": Key(
        "size", "600 mm", "Default in an E or J shell: its bore, or less to keep within TEMA's longest span.", 0.02, 50
    ),
    "shell.baffle_type": choice(BAFFLE_TYPES, "Of segmental baffles. Default single."),
    "shell.baffle_cut": Key(
        "fraction", "25 %", "Of the bore. Default 25 %, or 15 % with no tubes in the window.", 0.1, 0.49
    ),
    "shell.inlet_spacing": Key(
        "size", "700 mm", "The space under the inlet. Default: the baffle spacing, or what clears the nozzle.", 0.02, 50
    ),
    "shell.outlet_spacing": Key("size", "600 mm", "The same, at the outlet.", 0.02, 50),
    "shell.detuning_plate": Key("flag", "true", "Against an acoustic resonance; it takes a lane of tubes."),
    "shell.crossflow_area": Key(
        "area",
        "2 m2",
        "Of an X shell: where the vapour passes between the tubes. Default: a solid bundle's.",
        1e-5,
        1e5,
    ),
    "shell.sealing_strips": Key("count", "2", "Pairs. Default 0.", 0, 50),
    "shell.head": choice(HEAD_CLEARANCES, "The rear head, which sets the gap round the bundle. Default fixed."),
    "shell.in_series": Key("count", "2", "Equal shells, which the coolant passes against the fluid. Default 1.", 1, 12),
    "shell.in_parallel": Key("count", "2", "Equal shells or trains, which share both flows. Default 1.", 1, 1000),
    "shell.inlet_nozzle": Key("size", "200 mm", "Its bore. Default: sized by ρv².", 0.005, 30),
    "shell.coolant_nozzle": Key(
        "size", "150 mm", "The bore of the coolant's inlet and outlet. Default: a standard one.", 0.005, 30
    ),
    "shell.support_spacing": Key(
        "size", "900 mm", "Between supports that do not steer the vapour; for the vibration screen.", 0.02, 50
    ),
    "subcooler.tubes": Key(
        "count", "40", "Of `bundle.tubes`, in the first pass. The subcooling is then a result.", 1, MAX_TUBES
    ),
    "subcooler.velocity": Key(
        "velocity", "0.5 m/s", "Of the condensate between them. Default: free convection.", 1e-3, 10
    ),
    "condenser.type": choice(CONDENSER_TYPES, "Default `shell-side`."),
    "condenser.jacket_diameter": Key(
        "size", "26 mm", "Bore of the jacket round each tube of an in-tube condenser.", 3e-3, 1
    ),
    "condenser.flow": choice(
        ("counter", "parallel"), "Of the jacket's coolant, relative to the vapour. Default counter."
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
