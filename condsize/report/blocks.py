"""The parts of a report, independent of where it is shown. Every text in them is plain text."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias, TypeVar

from condsize.notices import in_other_units
from condsize.spec.keys import KEYS
from condsize.spec.quantities import Units

Data: TypeAlias = Mapping[str, Any]
T = TypeVar("T")
SHOWN = 5  # of a ranked list

# JSON key: short label, kind of quantity
QUANTITIES = {
    "tube_count": ("Tubes", "count"),
    "passes": ("Passes", "count"),
    "tube_length_m": ("Length", "length"),
    "total_length_m": ("Total length", "length"),
    "duty_W": ("Duty", "power"),
    "area_root_m2": ("Root area", "area"),
    "area_outside_m2": ("Outside area", "area"),
    "overdesign": ("Overdesign", "fraction"),
    "saturation_temperature_K": ("Saturation", "temperature"),
    "saturation_pressure_Pa": ("Pressure", "pressure"),
    "fluid_flow_kg_s": ("Fluid flow", "mass_flow"),
    "outlet_quality": ("Exit quality", "number"),
    "wall_temperature_K": ("Wall", "temperature"),
    "coolant_outlet_temperature_K": ("Coolant out", "temperature"),
    "coolant_flow_kg_s": ("Coolant flow", "mass_flow"),
    "coolant_velocity_m_s": ("Velocity", "velocity"),
    "coolant_pressure_drop_Pa": ("Coolant Δp", "pressure_drop"),
    "h_condensing_W_m2K": ("h cond., root", "coefficient"),
    "h_coolant_W_m2K": ("h coolant, inside", "coefficient"),
    "U_W_m2K": ("U, root", "coefficient"),
    "mean_temperature_difference_K": ("Mean ΔT", "difference"),
    "flooded_fraction": ("Flooded", "fraction"),
    "enhancement": ("Enhancement", "number"),
    "shell_diameter_m": ("Shell", "size"),
    "fluid_pressure_drop_Pa": ("Fluid Δp", "pressure_drop"),
    "tube_mass_kg": ("Tube mass", "mass"),
    "empty_mass_kg": ("Empty", "mass"),
    "flooded_mass_kg": ("Flooded", "mass"),
    "pumping_power_W": ("Pumping", "shaft_power"),
    "fouling_margin_m2K_W": ("Fouling margin", "fouling"),
    "correction_factor": ("Correction factor", "number"),
    "fluid_outlet_temperature_K": ("Fluid out", "temperature"),
    "fluid_outlet_pressure_Pa": ("Outlet pressure", "pressure"),
    "subcooling_K": ("Subcooling", "difference"),
    "dew_point_K": ("Dew point", "temperature"),
    "bubble_point_K": ("Bubble point", "temperature"),
    "vent_flow_kg_s": ("Vent flow", "mass_flow"),
    "vent_vapour_flow_kg_s": ("Vent vapour", "mass_flow"),
    "gas_flow_kg_s": ("Gas flow", "mass_flow"),
    "condensate_temperature_K": ("Condensate", "temperature"),
    "vent_dew_point_K": ("Vent dew point", "temperature"),
    "mist_flow_kg_s": ("Mist", "mass_flow"),
    "water_dew_point_K": ("Water dew point", "temperature"),
    "free_water_flow_kg_s": ("Free water", "mass_flow"),
    "face_area_m2": ("Face area", "area"),
    "fan_power_W": ("Fan power", "shaft_power"),
    "apparent_fouling_m2K_W": ("Apparent fouling", "fouling"),
    "cleanliness": ("Cleanliness", "fraction"),
    "apparent_fouling_error_m2K_W": ("±", "fouling"),
    "cleanliness_error": ("±", "fraction"),
    "vibration_ratio": ("Vibration ratio", "number"),
}

# What a design or rating was solved for, as JSON keys.
ANSWERS = {
    "length": "tube_length_m",
    "count and length": "tube_length_m",
    "count": "tube_count",
    "duty": "duty_W",
    "exit quality": "duty_W",
    "outlet": "duty_W",
    "temperature": "saturation_temperature_K",
    "overdesign": "overdesign",
    "coolant flow": "coolant_flow_kg_s",
}


@dataclass(frozen=True)
class Table:
    """Without a header, a list of labels and values. A heading's second line is its unit."""

    title: str
    rows: Sequence[Sequence[str]]
    header: Sequence[str] = ()
    text_columns: Sequence[int] = (0,)  # the rest are numbers
    notes: Sequence[str] = ()


@dataclass(frozen=True)
class Notes:
    title: str
    lines: Sequence[str]
    warning: bool = False


@dataclass(frozen=True)
class Answer:
    title: str
    lines: Sequence[str]


@dataclass(frozen=True)
class Verbatim:
    title: str
    text: str


Block: TypeAlias = Table | Notes | Answer | Verbatim


def label_and_kind(name: str) -> tuple[str, str]:
    """Of a JSON key or a spec key. The kind of what is not a quantity is "text"."""
    if name in QUANTITIES:
        return QUANTITIES[name]
    return name, KEYS[name].kind if name in KEYS and KEYS[name].is_numeric else "text"


def heading(label: str, kind: str, units: Units) -> str:
    return label if kind == "text" or not units.unit(kind) else f"{label}\n{units.unit(kind)}"


def cell(value: Any, kind: str, units: Units) -> str:
    return (
        (str(value).lower() if isinstance(value, bool) else str(value)) if kind == "text" else units.number(value, kind)
    )


def table_of(
    title: str, records: Sequence[Data], names: Sequence[str], units: Units, notes: Sequence[str] = ()
) -> Table:
    """A column for each of the names."""
    columns = [label_and_kind(name) for name in names]
    rows = [
        [cell(record[name], kind, units) for name, (_, kind) in zip(names, columns, strict=True)] for record in records
    ]
    texts = [index for index, (_, kind) in enumerate(columns) if kind == "text"]
    return Table(title, rows, [heading(label, kind, units) for label, kind in columns], texts, notes)


def best_few(rows: Sequence[T], everything: bool) -> tuple[Sequence[T], list[str]]:
    """The first of a ranked list, and a note of the rest."""
    if everything or len(rows) <= SHOWN:
        return rows, []
    return rows[:SHOWN], [f"These are the best {SHOWN} of {len(rows)}; --all shows them all."]


def percent(value: float | None, signed: bool = False) -> str:
    if value is None:
        return "n/a"
    rounded = round(100 * value)
    return f"{rounded:+d} %" if signed and rounded else f"{rounded} %"


def bar(share: float | None, width: int = 20) -> str:
    return "■" * round(width * (share or 0))


def plural(count: int, noun: str) -> str:
    return f"{count} {noun}" + ("" if count == 1 else "es" if noun.endswith("s") else "s")


def joined(*parts: object, by: str = ", ") -> str:
    """Those of the parts that are texts, so that `value and f"…"` leaves out what is missing."""
    return by.join(part for part in parts if part and isinstance(part, str))


def opening(result: Data) -> list[Block]:
    """A tube that was assumed, which comes before any answer."""
    said = [warning["message"] for warning in result["warnings"] if warning["code"] == "typical-tube"]
    return [Notes("A typical tube is assumed", said, warning=True)] if said else []


def closing(result: Data, units: Units, more: Sequence[str] = ()) -> list[Block]:
    """What was assumed, and the warnings: last, where a terminal leaves them in view."""
    warnings = [in_other_units(warning["message"], units) for warning in result["warnings"]]
    assumed = [
        line
        for line in (in_other_units(each, units) for each in (*result.get("assumptions", ()), *more))
        if not any(said.startswith(line) for said in warnings)
    ]
    blocks = [
        Notes("Assumed", assumed),
        Notes("Warnings", warnings, warning=True),
    ]
    return [block for block in blocks if block.lines]
