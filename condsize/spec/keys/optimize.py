"""This module declares the keys of the table ``[optimize]``, and the measures by which a study can judge a unit."""

from __future__ import annotations

from typing import NamedTuple

from condsize.fields import COLUMN_FIELDS
from condsize.spec.keys.key import Key, choice_key


class Measure(NamedTuple):
    """A result that ``optimize`` and ``select`` can minimise, maximise or limit.

    Attributes
    ----------
    column : str
        The key under which the result holds it.
    kind : str
        Its kind of quantity, which decides the units in which a limit may be written.
    example : str
        A typical limit, as a user would write it.
    """

    column: str
    kind: str
    example: str


def _column(key: str, example: str) -> Measure:
    """Return the measure of one of a result's columns, whose declaration gives its kind of quantity."""
    return Measure(key, COLUMN_FIELDS[key].kind, example)


# The measures, by the names that a spec uses. The fins' gap and thickness and the cost are not columns of a result: the
# studies calculate them.
MEASURES: dict[str, Measure] = {
    "total_length": _column("total_length_m", "500 m"),
    "tube_length": _column("tube_length_m", "4 m"),
    "tube_count": _column("tube_count", "200"),
    "area_root": _column("area_root_m2", "30 m2"),
    "area_outside": _column("area_outside_m2", "90 m2"),
    "mass": _column("tube_mass_kg", "400 kg"),
    "empty_mass": _column("empty_mass_kg", "2000 kg"),
    "flooded_mass": _column("flooded_mass_kg", "3000 kg"),
    "shell_diameter": _column("shell_diameter_m", "500 mm"),
    "pumping_power": _column("pumping_power_W", "2 kW"),
    "pressure_drop": _column("coolant_pressure_drop_Pa", "60 kPa"),
    "fluid_pressure_drop": _column("fluid_pressure_drop_Pa", "15 kPa"),
    "correction_factor": _column("correction_factor", "0.8"),
    "velocity": _column("coolant_velocity_m_s", "2 m/s"),
    "duty": _column("duty_W", "500 kW"),
    "saturation_temperature": _column("saturation_temperature_K", "40 degC"),
    "overdesign": _column("overdesign", "10 %"),
    "u": _column("U_W_m2K", "4000 W/m2K"),
    "h_condensing": _column("h_condensing_W_m2K", "9000 W/m2K"),
    "flooded_fraction": _column("flooded_fraction", "30 %"),
    "fin_gap": Measure("fin_gap_m", "size", "0.25 mm"),
    "fin_thickness": Measure("fin_thickness_m", "size", "0.2 mm"),
    "fan_power": _column("fan_power_W", "15 kW"),
    "face_area": _column("face_area_m2", "20 m2"),
    "cost": Measure("cost", "number", "20000"),
}

# The keys of the prices and of the limits, by their names within a study's table. [select] has the same ones.
PRICE_KEYS: dict[str, Key] = {
    "prices.per_kg": Key(
        "number", "14", "The price of a kilogram of tube metal. All prices are in any one currency. The default is 0."
    ),
    "prices.per_metre": Key("number", "3", "The price of a metre of tube, on top of its metal. The default is 0."),
    "prices.per_tube": Key("number", "8", "The price of drilling for one tube and joining it. The default is 0."),
    "prices.per_kwh": Key(
        "number", "0.15", "The price of a kilowatt-hour for the coolant's pump or fans. Give it together with `hours`."
    ),
    "prices.hours": Key(
        "number", "40000", "The hours of running over which electricity is counted. Give them together with `per_kwh`."
    ),
    "prices.pump_efficiency": Key(
        "fraction",
        "70 %",
        "The efficiency of the coolant's pump, from which its electricity is calculated. The default is 70 %.",
        low=0.05,
        high=1,
    ),
}
LIMIT_KEYS: dict[str, Key] = {
    f"limits.{bound}_{name}": Key(
        measure.kind,
        measure.example,
        f"The {extreme} value of the measure `{name}` that a unit may have.",
        low=-1 if name == "overdesign" else 0,  # a unit that is too small has a negative overdesign
    )
    for name, measure in MEASURES.items()
    for bound, extreme in (("min", "lowest"), ("max", "highest"))
}

KEYS: dict[str, Key] = {
    "optimize.minimize": choice_key(
        MEASURES,
        "The measure that `optimize` makes as small as it can. The default for a design is `total_length`; for a "
        "rating it depends on what is found.",
    ),
    "optimize.maximize": choice_key(
        MEASURES, "The measure that `optimize` makes as large as it can, in place of `minimize`."
    ),
    **{f"optimize.{name}": key for name, key in (PRICE_KEYS | LIMIT_KEYS).items()},
}

ALTERNATIVE_KEYS: tuple[tuple[str, ...], ...] = (("optimize.minimize", "optimize.maximize"),)
