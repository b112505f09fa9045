"""The [select] table."""

from __future__ import annotations

from condsize.spec.keys import optimize
from condsize.spec.keys.key import Key, choice

MAX_LIST_ENTRIES = 200


# Each list, the key of one of its entries, an example and its help.
SELECT_LISTS = {
    "select.tubes": (
        "tube.catalog",
        '["wolverine-19-0.750-*"]',
        "Listed tubes, by name or pattern. Default: the spec's.",
    ),
    "select.lengths": ("bundle.length", '["12 ft", "16 ft"]', "Overall, with the tubesheets. Default 8 to 20 ft."),
    "select.passes": ("bundle.passes", "[2, 4]", "Default 1, 2, 4, 6 and 8."),
    "select.rows": ("bundle.rows", "[4, 6]", "Of an air-cooled unit. Default 3 to 8, or 1 to 6 with plate fins."),
    "select.shell_types": ("shell.type", '["E", "J"]', "Default E, J and X; E for a wide condensing range."),
    "select.baffle_types": ("shell.baffle_type", '["single"]', "Default: single, and the others where that fails."),
    "select.shell_diameters": ("shell.diameter", '["500 mm", "600 mm"]', "Default: the standard bores, 8 to 120 in."),
    "select.in_series": ("shell.in_series", "[1, 2]", "Default 1, or more against a temperature cross."),
    "select.in_parallel": ("shell.in_parallel", "[1, 2]", "Default 1, or more where no single shell will do."),
}

KEYS: dict[str, Key] = {
    **{name: Key("text", example, help, entry_key=each) for name, (each, example, help) in SELECT_LISTS.items()},
    "select.minimize": choice(
        ("area", "weight", *optimize.MEASURES),
        "Default `area`, the outside area; `weight` is `empty_mass`. In retubing, the greatest gain.",
    ),
    "select.maximize": choice(optimize.MEASURES, "In place of `minimize`."),
    "select.show": Key("count", "10", "How many units to give in full. Default 5; in retubing, 10.", 1, 100),
    "select.thinner_walls": Key("flag", "true", "In retubing, also try walls thinner than the present one."),
    **{
        name.replace("optimize.", "select.", 1): key
        for name, key in optimize.KEYS.items()
        if name.startswith(("optimize.prices.", "optimize.limits."))
    },
    **{f"select.limits.{side}_area": Key("area", "90 m2", "Of the outside area.") for side in ("min", "max")},
    "select.limits.min_slenderness": Key("number", "2", "Cooled length over the shell's bore. Default 3."),
    "select.limits.max_slenderness": Key("number", "20", "Default 15."),
    "select.limits.max_vibration_ratio": Key(
        "number", "1", "Crossflow over critical velocity, in place of the whole screen."
    ),
}

ALTERNATIVE_KEYS: tuple[tuple[str, ...], ...] = (("select.minimize", "select.maximize"),)
