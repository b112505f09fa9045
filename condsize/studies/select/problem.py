"""What one operating case asks of ``select``: the tubes to try, the measure to rank by, and the limits."""

from __future__ import annotations

import json
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, TypeAlias

import numpy as np

from condsize.arrays import single_value
from condsize.case.model import Case
from condsize.case.reader import Reader
from condsize.case.shell import SHELL_DIAMETER_KEYS
from condsize.errors import InputError
from condsize.spec.keys.duty import SATURATION_KEYS
from condsize.spec.keys.select import SELECT_LISTS
from condsize.spec.spec import Spec
from condsize.streams.heat_balance import HeatBalance, solve_heat_balance
from condsize.studies.goal import MAXIMISE, MINIMISE, RATING_GOALS, Goal, check_prices, read_limits, read_prices

# Changes to a spec: values in SI by dotted key. None removes a key.
Overrides: TypeAlias = dict[str, Any]

_MEASURE_ALIASES = {"area": "area_outside", "weight": "empty_mass"}
_NEW_UNITS_LISTED = 5
_NEW_TUBES_LISTED = 10


@dataclass(frozen=True)
class TubeOption:
    """A tube to try.

    Attributes
    ----------
    name : str or None
        Its name in the catalogue or the library, or None for a tube that the spec describes.
    overrides : dict
        The changes that put this tube in the spec.
    case : Case
        The spec with this tube. For a unit that is yet to be chosen, the sizes in it are placeholders.
    reader : Reader
        The reader that made that case.
    """

    name: str | None
    overrides: Overrides
    case: Case
    reader: Reader


@dataclass(frozen=True)
class SelectionProblem:
    """The selection as one operating case poses it.

    Attributes
    ----------
    spec : Spec
        The spec of this case.
    reader : Reader
        Its reader. The assumptions and warnings of the first case's reader are those of the whole search.
    tubes : list of TubeOption
        The tubes to try.
    goal : Goal
        The measure that ranks the units, and the limits under ``[select.limits]``.
    present_tube : TubeOption or None
        The tube that an existing unit has, if the problem is to retube it.
    tubes_left_out : dict of str
        The reason that each listed tube is not tried, by its name.
    name : str
        The name of the case. It is empty if there is only one.
    waived_checks : frozenset of str
        The codes of the checks of good practice that are not made in this case.
    is_hypothetical : bool
        Whether the search added this case itself. Only vibration is then checked, and a unit may have no solution.
    """

    spec: Spec
    reader: Reader
    tubes: list[TubeOption]
    goal: Goal
    present_tube: TubeOption | None = None
    tubes_left_out: dict[str, str] = field(default_factory=dict)
    name: str = ""
    waived_checks: frozenset[str] = frozenset()
    is_hypothetical: bool = False

    @property
    def is_retubing(self) -> bool:
        """Return whether new tubes are sought for an existing unit."""
        return self.present_tube is not None

    @property
    def case(self) -> Case:
        """Return the case with the present tube, or else with the first tube to try."""
        return (self.present_tube or self.tubes[0]).case

    @cached_property
    def heat_balance(self) -> HeatBalance | None:
        """Return the heat balance without any pressure drop, or None if the condensing temperature is not given."""
        dew_point = self.case.fluid_stream.dew_point
        return None if dew_point is None else solve_heat_balance(self.case, dew_point)

    @property
    def units_to_list(self) -> int:
        """Return the largest number of units that the result lists."""
        default = _NEW_TUBES_LISTED if self.is_retubing else _NEW_UNITS_LISTED
        return int(single_value(self.reader.number("select.show", default)))

    def tube_named(self, name: str | None) -> TubeOption | None:
        """Return the tube to try that has this name, or None if this case has left it out."""
        return next((tube for tube in self.tubes if tube.name == name), None)

    def given_value(self, *keys: str) -> Any:
        """Return the value in SI of the first of these keys that the spec has, or None."""
        return next((self.reader.values[key] for key in keys if self.reader.has(key)), None)

    def requested_values(self, list_key: str) -> list[Any] | None:
        """Return the values in SI that the spec asks to try for a list such as ``select.passes``.

        They are those of the list, or else the one value that the spec fixes elsewhere. With neither, return None.
        """
        if listed := read_list(self.reader, list_key):
            return listed
        fixing_keys = (
            SHELL_DIAMETER_KEYS if list_key == "select.shell_diameters" else [SELECT_LISTS[list_key].entry_key]
        )
        fixed = self.given_value(*fixing_keys)
        return None if fixed is None else [fixed]


def read_list(reader: Reader, key: str) -> list[Any]:
    """Return the entries in SI of a list under ``[select]``, which a spec stores as JSON. It is empty if not given."""
    return list(json.loads(reader.text(key, "[]")))


def pressure_floats(reader: Reader) -> bool:
    """Return whether the spec gives no condensing pressure or temperature, so that each unit finds its own."""
    return not reader.has(*SATURATION_KEYS, "fluid.curve", "fluid.dew_point")


def read_goal(reader: Reader, tubes: list[TubeOption], present_tube: TubeOption | None = None) -> Goal:
    """Return the measure, the limits and the prices of ``[select]``.

    Parameters
    ----------
    reader : Reader
        The spec's reader. Without prices under ``[select]``, those under ``[optimize]`` are used.
    tubes : list of TubeOption
        The tubes to try, each of which must have what the measures need.
    present_tube : TubeOption, optional
        In retubing, the default measure is what its rating finds. Otherwise it is the outside area.

    Returns
    -------
    Goal

    Raises
    ------
    InputError
        If a price or a density is missing, or a lower limit is above the upper one.
    """
    if measure := reader.text("select.minimize") or reader.text("select.maximize"):
        sign = MINIMISE if reader.has("select.minimize") else MAXIMISE
    elif present_tube:
        measure, sign = RATING_GOALS[present_tube.case.unknown]
    else:
        measure, sign = "area", MINIMISE

    borrows_prices = reader.keys_under("optimize.prices") and not reader.keys_under("select.prices")
    price_table = "optimize" if borrows_prices else "select"
    goal = Goal(
        measure=_MEASURE_ALIASES.get(measure, measure),
        sign=sign,
        limits=read_limits(reader, "select"),
        prices=read_prices(reader, price_table),
    )
    for tube in tubes:
        check_prices(goal, tube.case, price_table)
    for key, limit in goal.limits.items():
        upper_key = key.replace(".min_", ".max_")
        if limit > goal.limits.get(upper_key, np.inf):
            raise InputError(f"{key} is above {upper_key}, so nothing can meet both. Change one.")
    return goal
