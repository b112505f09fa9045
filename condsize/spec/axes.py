"""The values that a study gives to one key: a list, a range, or a tolerance."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from condsize.arrays import Array
from condsize.names import quote
from condsize.spec.barometer import Gauge
from condsize.spec.hints import unknown_key_message
from condsize.spec.keys import EQUIVALENT_KEYS, KEYS, ONE_PER_BATCH_KEYS, VARIABLE_TABLES
from condsize.spec.numbers import Unreadable
from condsize.spec.quantities import MissingUnit, WrongDimension, read_quantity
from condsize.spec.values import Value, read_among, read_value

RANGE_WORDS = ("from", "to", "steps", "scale")
MAX_POINTS = 10**9


@dataclass(frozen=True, eq=False)
class Axis:
    """Either listed `values`, or `steps` from `start` to `stop`. A range without steps is continuous."""

    key: str
    values: Array | None = None
    start: float = 0.0
    stop: float = 0.0
    steps: int = 0
    logarithmic: bool = False
    gauge: tuple[int, ...] = ()  # which of the values, or of the two ends, were written as gauge or vacuum

    def __len__(self) -> int:
        return self.steps if self.values is None else len(self.values)

    def with_gauge_offset(self, by: float) -> Axis:
        """With its gauge pressures raised, for another barometer."""
        moved = np.array([self.start, self.stop] if self.values is None else self.values)
        moved[list(self.gauge)] += by
        if self.values is None:
            return replace(self, start=float(moved[0]), stop=float(moved[1]))
        return replace(self, values=moved)

    def values_at(self, index: Array) -> Array:
        return self.values_along(index / max(self.steps - 1, 1)) if self.values is None else self.values[index]

    def values_along(self, share: Array) -> Array:
        """The value a share of the way along a range."""
        if self.logarithmic:
            inner = self.start * (self.stop / self.start) ** share
        else:
            inner = self.start + (self.stop - self.start) * share
        values = np.where(share == 1, self.stop, inner)
        return np.asarray(values.round() if KEYS[self.key].kind == "count" else values)


@dataclass(frozen=True)
class Tolerance:
    """A half-width that holds 95 % of the outcomes, in SI or as a share of the value."""

    key: str
    size: float
    relative: bool


def check_can_be_varied(name: str) -> None:
    if name not in KEYS:
        raise Unreadable(unknown_key_message(name))
    if name.partition(".")[0] not in VARIABLE_TABLES:
        raise Unreadable(f"{name} does not enter the calculation. Vary a key of {', '.join(VARIABLE_TABLES)}.")


def read_axis(name: str, raw: object, floats_are_si: bool, stepped: bool) -> Axis:
    check_can_be_varied(name)
    if isinstance(raw, Mapping):
        return _read_range(name, {str(word).lower(): item for word, item in raw.items()}, floats_are_si, stepped)
    if floats_are_si and (values := as_numeric_array(name, raw)) is not None:
        return Axis(name, values)  # out-of-range elements become rows with a status
    return listed_axis(name, [read_value(name, item, floats_are_si) for item in as_list(raw)])


def as_numeric_array(name: str, raw: Any) -> Array | None:
    """An array of numbers for a numeric key, which need not be read one by one."""
    if KEYS[name].is_numeric and getattr(getattr(raw, "dtype", None), "kind", "O") in "fiu":
        values = np.array(raw, dtype=float)
        if values.ndim == 1 and len(values):
            return values
    return None


def as_list(raw: object) -> list[Any]:
    """A list or an array, or a single value, as a list of Python's own values."""
    if isinstance(raw, str | bytes) or not isinstance(raw, Iterable) or getattr(raw, "ndim", 1) == 0:
        raw = [raw.item() if isinstance(raw, np.ndarray) else raw]
    return [item.item() if isinstance(item, np.generic) else item for item in raw]


def listed_axis(name: str, read: list[tuple[str, Value]]) -> Axis:
    if not read:
        raise Unreadable(f"{name} has no values. List at least one.")
    return Axis(_one_key(name, read), np.array([value for _, value in read]), gauge=_gauge(read))


def _gauge(read: list[tuple[str, Value]]) -> tuple[int, ...]:
    return tuple(place for place, (_, value) in enumerate(read) if isinstance(value, Gauge))


def _one_key(name: str, read: list[tuple[str, Value]]) -> str:
    if len({stored for stored, _ in read}) > 1:
        raise Unreadable(f"{name} mixes values by mass with values by volume or by mole. Use one or the other.")
    return read[0][0]


def _read_range(name: str, raw: dict[str, Any], floats_are_si: bool, stepped: bool) -> Axis:
    if not KEYS[name].is_numeric:
        raise Unreadable(
            f'{name} is not a number, so it has no range. List its values, as in ["{KEYS[name].example}"].'
        )
    needed = {"from", "to", "steps"} if stepped else {"from", "to"}
    if set(raw) - {"scale"} != needed:
        steps = ", steps = 21" if stepped else ""
        raise Unreadable(
            f"{name} has {quote(', '.join(raw))}. Write a range as {{ from = …, to = …{steps} }}, or a list."
        )
    ends = [read_value(name, raw[end], floats_are_si) for end in ("from", "to")]
    start, stop = (float(value) for _, value in ends)
    scale, count = str(raw.get("scale", "linear")).lower(), raw.get("steps", 0)
    if scale not in ("linear", "log") or (scale == "log" and min(start, stop) <= 0):
        raise Unreadable(f'{name} has scale = {quote(scale)}. Use "linear", or "log" between positive values.')
    if isinstance(count, str) and count.strip().isdecimal() and len(count) < 20:
        count = int(count)
    if stepped and (
        isinstance(count, bool)
        or not isinstance(count, int | float | np.integer)
        or not 1 <= count <= MAX_POINTS
        or count % 1
    ):
        raise Unreadable(f"{name} has steps = {quote(count)}. Give a whole number from 1 to 1e9.")
    if start == stop and count != 1:
        raise Unreadable(f"{name} runs from a value to itself. Give two different ends.")
    return Axis(_one_key(name, ends), None, start, stop, int(count), scale == "log", _gauge(ends))


def read_tolerance(name: str, raw: object, floats_are_si: bool) -> Tolerance:
    check_can_be_varied(name)
    kind = KEYS[name].kind
    if not KEYS[name].is_numeric or kind == "count" or name in ONE_PER_BATCH_KEYS:
        raise Unreadable(f"{name} cannot have a tolerance. Remove it, and sweep the key instead.")
    fix = 'Write a half-width with its unit, such as "0.5 K", or a share, such as "10 %".'
    if kind == "temperature":
        fix = 'Write a half-width in degrees, such as "0.5 K".'
    try:
        if isinstance(raw, int | float) and not isinstance(raw, bool) and (floats_are_si or kind == "number"):
            tolerance = Tolerance(name, float(min(raw, 1e300)), False)
        elif not isinstance(raw, str):
            raise MissingUnit
        else:
            text = raw.strip().removeprefix("±").removeprefix("+/-")
            relative = text.endswith("%")
            if relative and kind == "temperature":
                raise WrongDimension
            if relative or kind in ("temperature", "pressure"):
                as_kind = "fraction" if relative else "difference" if kind == "temperature" else "pressure_drop"
                tolerance = Tolerance(name, read_quantity(text, as_kind), relative)
            else:
                tolerance = Tolerance(*read_among((name, *EQUIVALENT_KEYS.get(name, ())), text, None), False)
    except Unreadable:
        raise Unreadable(f"{name} = {quote(raw)} is not a tolerance for this key. {fix}") from None
    if not 0 <= tolerance.size <= (1 if tolerance.relative else KEYS[name].high):
        raise Unreadable(f"{name} = {quote(raw)} is negative or too large. {fix}")
    return tolerance
