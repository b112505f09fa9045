"""What ``optimize`` and ``select`` seek: the measure to improve, the limits to keep, and the prices behind the cost.

A *measure* is a number by which a unit can be judged, such as ``mass`` or ``pumping_power``. ``MEASURES`` gives the
result column of each.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, fields
from typing import Any

import numpy as np

from condsize.arrays import single_value
from condsize.case.model import Case
from condsize.case.reader import Reader
from condsize.errors import InputError
from condsize.geometry.tube import Tube
from condsize.spec.keys import MEASURES

# The sign by which a measure is multiplied, so that less is always better.
MINIMISE = 1
MAXIMISE = -1

# The default measure for an existing unit, by what its rating is solved for.
RATING_GOALS = {
    "duty": ("duty", MAXIMISE),
    "exit quality": ("duty", MAXIMISE),
    "outlet": ("duty", MAXIMISE),
    "temperature": ("saturation_temperature", MINIMISE),
    "overdesign": ("overdesign", MAXIMISE),
    "coolant flow": ("pumping_power", MINIMISE),
}

# The columns that ``Goal.with_derived_measures`` adds to those of the solver.
DERIVED_COLUMNS = ("cost", "fin_gap_m", "fin_thickness_m")

_WATTS_PER_KILOWATT = 1000


@dataclass(frozen=True)
class Prices:
    """The prices from which a unit's cost is worked out, in any one currency.

    Attributes
    ----------
    per_kg : float
        The price of the tubes' metal [1/kg].
    per_metre : float
        The price of a length of tube [1/m].
    per_tube : float
        The price of fitting one tube.
    per_kwh : float
        The price of electricity [1/kWh].
    hours : float
        The running time over which electricity is counted [h].
    pump_efficiency : float
        The hydraulic power of the coolant's pump over its electric power [-].
    """

    per_kg: float = 0
    per_metre: float = 0
    per_tube: float = 0
    per_kwh: float = 0
    hours: float = 0
    pump_efficiency: float = 0.7

    @property
    def are_given(self) -> bool:
        """Return whether anything has a price."""
        return any((self.per_kg, self.per_metre, self.per_tube, self.per_kwh))


@dataclass(frozen=True)
class Goal:
    """The measure by which units are ranked, and the limits on other measures.

    Attributes
    ----------
    measure : str
        A key of ``MEASURES``.
    sign : int
        ``MINIMISE`` or ``MAXIMISE``.
    limits : dict of float
        Each limit in SI, by its dotted key in the spec.
    prices : Prices
        The prices behind the measure ``cost``.
    """

    measure: str
    sign: int
    limits: dict[str, float]
    prices: Prices

    @property
    def column(self) -> str:
        """Return the name of the result column that holds the measure."""
        return MEASURES[self.measure].column

    def describe(self) -> dict[str, Any]:
        """Return the measure's ``name`` and ``sense``, as a result gives them."""
        return {"name": self.measure, "sense": "minimize" if self.sign == MINIMISE else "maximize"}

    def no_value_message(self) -> str:
        """Return the message for a condenser that does not have the measure, as a plain tube has no fin gap."""
        return f"{self.measure} has no value for this condenser. Choose another measure."

    def with_derived_measures(self, columns: Mapping[str, Any], tube: Tube) -> dict[str, Any]:
        r"""Return the result columns together with the measures that the solver does not give.

        The cost is that of the metal, the length, the number of tubes and the electricity, undiscounted:

        .. math::
            C = c_m m + c_L L + c_N N + c_e t P

        P is the fans' power where there are fans, and otherwise the pumping power over the pump's efficiency.

        Parameters
        ----------
        columns : mapping
            The result columns of some points, in SI.
        tube : Tube
            The tube of those points.

        Returns
        -------
        dict
            The columns, with ``cost``, ``fin_gap_m`` (at the root) and ``fin_thickness_m`` (at the tip). The last two
            are NaN for a tube without fins.
        """
        prices = self.prices
        metal_cost = prices.per_kg * columns["tube_mass_kg"] if prices.per_kg else 0  # the mass may be unknown
        fan_power = columns.get("fan_power_W", np.nan)
        power = np.where(np.isnan(fan_power), columns["pumping_power_W"] / prices.pump_efficiency, fan_power)
        energy_cost = prices.per_kwh * prices.hours * power / _WATTS_PER_KILOWATT
        length_cost = prices.per_metre * columns["total_length_m"]
        cost = metal_cost + length_cost + prices.per_tube * columns["tube_count"] + energy_cost

        fin_gap = tube.root_gap if tube.has_fins else np.nan
        fin_thickness = tube.tip_thickness if tube.has_fins else np.nan
        zero_where_solved = 0 * cost  # gives the fins' sizes the points' shape, and NaN at a point that failed
        return {
            **columns,
            "cost": cost,
            "fin_gap_m": fin_gap + zero_where_solved,
            "fin_thickness_m": fin_thickness + zero_where_solved,
        }


def split_limit_key(key: str) -> tuple[str, bool]:
    """Return the measure that a key such as ``select.limits.max_mass`` limits, and whether it is an upper limit."""
    side, _, measure = key.rpartition(".")[2].partition("_")
    return measure, side == "max"


def read_limits(reader: Reader, table: str) -> dict[str, float]:
    """Return each limit under ``[<table>.limits]`` in SI, by its dotted key."""
    return {key: single_value(reader.number(key)) for key in reader.keys_under(f"{table}.limits")}


def read_prices(reader: Reader, table: str) -> Prices:
    """Return the prices under ``[<table>.prices]``, with the default of each that is not given."""
    defaults = Prices()
    names = [price.name for price in fields(Prices)]
    return Prices(
        **{name: single_value(reader.number(f"{table}.prices.{name}", getattr(defaults, name))) for name in names}
    )


def check_prices(goal: Goal, case: Case, table: str) -> None:
    """Check that the spec gives what the goal's cost and mass need.

    Parameters
    ----------
    goal : Goal
        Its measure and the measures that it limits are checked.
    case : Case
        Gives the density of the tubes' metal.
    table : str
        ``"optimize"`` or ``"select"``: the table from which the prices were read, for the messages.

    Raises
    ------
    InputError
        If a price or the metal's density is missing.
    """
    prices = goal.prices
    measures_used = {goal.measure, *(split_limit_key(key)[0] for key in goal.limits)}
    problems = []
    if "cost" in measures_used and not prices.are_given:
        problems.append(
            f"The cost needs prices. Under [{table}.prices] give per_kg, per_metre, per_tube, or per_kwh with hours."
        )
    if bool(prices.per_kwh) != bool(prices.hours):
        problems.append(f"{table}.prices.per_kwh and {table}.prices.hours go together. Give both or neither.")
    if ("mass" in measures_used or prices.per_kg) and np.isnan(case.tube_metal.density).any():
        problems.append("The tubes' mass needs tube.material or tube.density. Add one.")
    if problems:
        raise InputError(problems)
