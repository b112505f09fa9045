"""This module declares the keys of the table ``[select]``."""

from __future__ import annotations

from typing import NamedTuple

from condsize.spec.keys.key import Key, choice_key
from condsize.spec.keys.optimize import LIMIT_KEYS, MEASURES, PRICE_KEYS

MAX_LIST_ENTRIES = 200


class SelectList(NamedTuple):
    """A list of the values that ``select`` is to try for one key.

    Attributes
    ----------
    entry_key : str
        The key by whose rules each entry is read.
    example : str
        A typical list, as a user would write it.
    help : str
        What the list means, and its default.
    """

    entry_key: str
    example: str
    help: str


SELECT_LISTS: dict[str, SelectList] = {
    "select.tubes": SelectList(
        "tube.catalog",
        '["wolverine-19-0.750-*"]',
        "The listed tubes to try, by name or by a pattern with `*` and `?`. The default is the spec's own tube; in "
        "retubing it is every listed finned or enhanced tube that fits.",
    ),
    "select.lengths": SelectList(
        "bundle.length",
        '["12 ft", "16 ft"]',
        "The overall lengths of tube to try, including the tubesheets. The default is the spec's `bundle.length`, or "
        "else the stock lengths, which for a shell run from 8 to 20 ft.",
    ),
    "select.passes": SelectList(
        "bundle.passes",
        "[2, 4]",
        "The numbers of tube passes to try. The default is the spec's `bundle.passes`, or else 1, 2, 4, 6 and 8 for a "
        "shell-side condenser.",
    ),
    "select.rows": SelectList(
        "bundle.rows",
        "[4, 6]",
        "The numbers of rows to try in an air-cooled unit. The default is the spec's `bundle.rows`, or else 3 to 8 "
        "with high fins and 1 to 6 with plate fins.",
    ),
    "select.shell_types": SelectList(
        "shell.type",
        '["E", "J"]',
        "The TEMA types of shell to try. The default is the spec's `shell.type`, or else those of E, J and X that "
        "suit the service; for a wide condensing range that is E alone.",
    ),
    "select.baffle_types": SelectList(
        "shell.baffle_type",
        '["single"]',
        "The types of baffle to try. The default is the spec's `shell.baffle_type`, or else single segmental "
        "baffles, with the other types only where those fail.",
    ),
    "select.shell_diameters": SelectList(
        "shell.diameter",
        '["500 mm", "600 mm"]',
        "The inside diameters of shell to try. The default is the spec's `shell.diameter`, or else the standard bores "
        "from 8 to 120 in.",
    ),
    "select.in_series": SelectList(
        "shell.in_series",
        "[1, 2]",
        "The numbers of shells in series to try. The default is the spec's `shell.in_series`, or else 1, with more "
        "only to overcome a temperature cross or a low correction factor.",
    ),
    "select.in_parallel": SelectList(
        "shell.in_parallel",
        "[1, 2]",
        "The numbers of shells in parallel to try. The default is the spec's `shell.in_parallel`, or else 1, with "
        "more only if no single shell will do.",
    ),
}

KEYS: dict[str, Key] = {
    **{name: Key("text", each.example, each.help, entry_key=each.entry_key) for name, each in SELECT_LISTS.items()},
    "select.minimize": choice_key(
        ("area", "weight", *MEASURES),
        "The measure by which `select` ranks the units, with the smallest first. It may be any measure of `optimize`, "
        "or `weight`, which is `empty_mass`. The default is `area`, the outside area; in retubing the greatest gain "
        "comes first.",
    ),
    "select.maximize": choice_key(
        MEASURES, "The measure by which `select` ranks the units with the largest first, in place of `minimize`."
    ),
    "select.show": Key(
        "count",
        "10",
        "How many of the best units are given in full. The default is 5, or 10 in retubing.",
        low=1,
        high=100,
    ),
    "select.thinner_walls": Key(
        "flag",
        "true",
        "Whether retubing also tries tubes whose wall is thinner than the present one. The default is false.",
    ),
    **{f"select.{name}": key for name, key in (PRICE_KEYS | LIMIT_KEYS).items()},
    "select.limits.min_area": Key("area", "90 m2", "The smallest outside area that a unit may have."),
    "select.limits.max_area": Key("area", "90 m2", "The largest outside area that a unit may have."),
    "select.limits.min_slenderness": Key(
        "number", "2", "The lowest allowable ratio of the cooled length to the shell's bore. The default is 3."
    ),
    "select.limits.max_slenderness": Key(
        "number", "20", "The highest allowable ratio of the cooled length to the shell's bore. The default is 15."
    ),
    "select.limits.max_vibration_ratio": Key(
        "number",
        "1",
        "The highest allowable ratio of the crossflow velocity to the critical velocity of fluid-elastic instability. "
        "If it is given, it replaces all the default checks for vibration.",
    ),
}

ALTERNATIVE_KEYS: tuple[tuple[str, ...], ...] = (("select.minimize", "select.maximize"),)
