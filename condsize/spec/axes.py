"""This module reads the values that a study gives to one key: a list, a range, or a tolerance."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from condsize.arrays import Array
from condsize.names import quote
from condsize.spec.barometer import Gauge
from condsize.spec.hints import unknown_key_message
from condsize.spec.keys import KEYS, ONE_PER_BATCH_KEYS, VARIABLE_TABLES
from condsize.spec.numbers import Unreadable
from condsize.spec.quantities import DIFFERENCE_KINDS, MissingUnit, WrongDimension, read_quantity
from condsize.spec.values import Value, read_among_equivalents, read_value

RANGE_WORDS = ("from", "to", "steps", "scale")  # the entries of a range
MAX_POINTS = 10**9
_MAX_STEP_DIGITS = 19  # a longer text is not converted to a number of steps
_MAX_INTEGER = 1e300  # a much larger integer cannot be converted to a float


@dataclass(frozen=True, eq=False)
class Axis:
    """An axis holds the values that a study gives to one key, as a list or as a range.

    Attributes
    ----------
    key : str
        The key under which the values are stored.
    values : array or None
        The listed values, in SI if they are numbers. It is None for a range.
    start, stop : float
        The ends of a range, in SI. Both are included.
    steps : int
        The number of values in a range. It is 0 for a continuous range, such as the optimiser searches.
    logarithmic : bool
        Whether a range is spaced by equal ratios.
    gauge : tuple of int
        The indices of the values, or of the two ends, that were written as gauge or vacuum pressures.
    """

    key: str
    values: Array | None = None
    start: float = 0.0
    stop: float = 0.0
    steps: int = 0
    logarithmic: bool = False
    gauge: tuple[int, ...] = ()

    def __len__(self) -> int:
        return self.steps if self.values is None else len(self.values)

    def with_gauge_offset(self, offset: float) -> Axis:
        """Return the axis with its gauge and vacuum pressures raised by ``offset`` [Pa], for the site's barometer."""
        pressures = np.array([self.start, self.stop] if self.values is None else self.values)
        pressures[list(self.gauge)] += offset
        if self.values is None:
            return replace(self, start=float(pressures[0]), stop=float(pressures[1]))
        return replace(self, values=pressures)

    def values_at(self, index: Array) -> Array:
        """Return the values at these indices of the list or of the range's steps, in SI if they are numbers."""
        if self.values is None:
            return self.values_along(index / max(self.steps - 1, 1))
        return self.values[index]

    def values_along(self, fraction: Array) -> Array:
        """Return the values, in SI, at these fractions of the way along a range. Those of a count are rounded."""
        if self.logarithmic:
            interpolated = self.start * (self.stop / self.start) ** fraction
        else:
            interpolated = self.start + (self.stop - self.start) * fraction
        values = np.where(fraction == 1, self.stop, interpolated)  # so that rounding cannot pass the end
        return np.asarray(values.round() if KEYS[self.key].kind == "count" else values)


@dataclass(frozen=True)
class Tolerance:
    """A tolerance is the uncertainty of one key, as a half-width that holds 95 % of the outcomes.

    Attributes
    ----------
    key : str
        The key under which the uncertain value is stored.
    size : float
        The half-width, in the key's SI unit or as a fraction of its value [-].
    relative : bool
        Whether ``size`` is a fraction of the value.
    """

    key: str
    size: float
    relative: bool


def check_can_be_varied(key: str) -> None:
    """Raise ``Unreadable``, with a whole message, unless the key is known and enters the calculation."""
    if key not in KEYS:
        raise Unreadable(unknown_key_message(key))
    if key.partition(".")[0] not in VARIABLE_TABLES:
        raise Unreadable(f"{key} does not enter the calculation.", f"Vary a key of {', '.join(VARIABLE_TABLES)}.")


def read_axis(key: str, raw: object, floats_are_si: bool, stepped: bool) -> Axis:
    """Return the axis that a study gives to a key.

    Parameters
    ----------
    key : str
        The key that is varied.
    raw : object
        A single value, a list, an array, or a range as a mapping of ``RANGE_WORDS``.
    floats_are_si : bool
        Whether a bare number is taken to be in SI.
    stepped : bool
        Whether a range must have steps, as in a sweep. Otherwise it must have none.

    Raises
    ------
    Unreadable
        If the key cannot be varied or the values cannot be read. Its text is a whole message.
    """
    check_can_be_varied(key)
    if isinstance(raw, Mapping):
        return _read_range(key, {str(word).lower(): item for word, item in raw.items()}, floats_are_si, stepped)
    if floats_are_si and (values := as_numeric_array(key, raw)) is not None:
        return Axis(key, values)  # an element that is out of range later becomes a row with that status
    keyed_values = [read_value(key, item, floats_are_si) for item in as_list(raw)]
    if not keyed_values:
        raise Unreadable(f"{key} has no values.", "List at least one.")
    return Axis(
        key=_common_stored_key(key, keyed_values),
        values=np.array([value for _, value in keyed_values]),
        gauge=_gauge_indices(keyed_values),
    )


def as_numeric_array(key: str, raw: Any) -> Array | None:
    """Return ``raw`` as a 1-D array of floats if it is an array of numbers for a numeric key, and otherwise None.

    The elements of such an array need not be read one by one.
    """
    dtype_kind = getattr(getattr(raw, "dtype", None), "kind", "O")
    if KEYS[key].is_numeric and dtype_kind in "fiu":  # floats, and signed or unsigned integers
        values = np.array(raw, dtype=float)
        if values.ndim == 1 and len(values):
            return values
    return None


def as_list(raw: object) -> list[Any]:
    """Return a list, an array or a single value as a list of Python's own values, with none of numpy's scalars."""
    if isinstance(raw, str | bytes) or not isinstance(raw, Iterable) or getattr(raw, "ndim", 1) == 0:
        raw = [raw.item() if isinstance(raw, np.ndarray) else raw]
    return [item.item() if isinstance(item, np.generic) else item for item in raw]


def _gauge_indices(keyed_values: list[tuple[str, Value]]) -> tuple[int, ...]:
    return tuple(index for index, (_, value) in enumerate(keyed_values) if isinstance(value, Gauge))


def _common_stored_key(key: str, keyed_values: list[tuple[str, Value]]) -> str:
    stored_keys = {stored_key for stored_key, _ in keyed_values}
    if len(stored_keys) > 1:
        raise Unreadable(f"{key} mixes values by mass with values by volume or by mole.", "Use one or the other.")
    return stored_keys.pop()


def _read_range(key: str, raw: dict[str, Any], floats_are_si: bool, stepped: bool) -> Axis:
    if not KEYS[key].is_numeric:
        raise Unreadable(
            f"{key} is not a number, so it has no range.", f'List its values, as in ["{KEYS[key].example}"].'
        )
    required_words = {"from", "to", "steps"} if stepped else {"from", "to"}
    if set(raw) - {"scale"} != required_words:
        example = "{ from = …, to = …, steps = 21 }" if stepped else "{ from = …, to = … }"
        raise Unreadable(f"{key} has {quote(', '.join(raw))}.", f"Write a range as {example}, or a list.")
    ends = [read_value(key, raw[end], floats_are_si) for end in ("from", "to")]
    start, stop = (float(value) for _, value in ends)
    scale = str(raw.get("scale", "linear")).lower()
    if scale not in ("linear", "log") or (scale == "log" and min(start, stop) <= 0):
        raise Unreadable(f"{key} has scale = {quote(scale)}.", 'Use "linear", or "log" between positive values.')
    steps = _read_steps(key, raw["steps"]) if stepped else 0
    if start == stop and steps != 1:
        raise Unreadable(f"{key} runs from a value to itself.", "Give two different ends.")
    return Axis(
        key=_common_stored_key(key, ends),
        start=start,
        stop=stop,
        steps=steps,
        logarithmic=scale == "log",
        gauge=_gauge_indices(ends),
    )


def _read_steps(key: str, steps: Any) -> int:
    if isinstance(steps, str) and steps.strip().isdecimal() and len(steps) <= _MAX_STEP_DIGITS:
        steps = int(steps)
    is_number = isinstance(steps, int | float | np.integer) and not isinstance(steps, bool)
    if not is_number or not 1 <= steps <= MAX_POINTS or steps % 1:
        raise Unreadable(f"{key} has steps = {quote(steps)}.", "Give a whole number from 1 to 1e9.")
    return int(steps)


def read_tolerance(key: str, raw: object, floats_are_si: bool) -> Tolerance:
    """Return the tolerance that the "uncertainty" table gives to a key.

    Parameters
    ----------
    key : str
        The uncertain key.
    raw : object
        A half-width such as ``"0.5 K"``, or a percentage such as ``"±10 %"``.
    floats_are_si : bool
        Whether a bare number is taken to be a half-width in SI.

    Raises
    ------
    Unreadable
        If the key cannot have a tolerance, or this one cannot be read. Its text is a whole message.
    """
    check_can_be_varied(key)
    definition = KEYS[key]
    if not definition.is_numeric or definition.kind == "count" or key in ONE_PER_BATCH_KEYS:
        raise Unreadable(f"{key} cannot have a tolerance.", "Remove it, and sweep the key instead.")
    if definition.kind == "temperature":
        fix = 'Write a half-width in degrees, such as "0.5 K".'
    else:
        fix = 'Write a half-width with its unit, such as "0.5 K", or a share, such as "10 %".'
    try:
        tolerance = _parse_tolerance(key, raw, floats_are_si)
    except Unreadable:
        raise Unreadable(f"{key} = {quote(raw)} is not a tolerance for this key.", fix) from None
    max_size = 1 if tolerance.relative else definition.high
    if not 0 <= tolerance.size <= max_size:
        raise Unreadable(f"{key} = {quote(raw)} is negative or too large.", fix)
    return tolerance


def _parse_tolerance(key: str, raw: object, floats_are_si: bool) -> Tolerance:
    kind = KEYS[key].kind
    if isinstance(raw, int | float) and not isinstance(raw, bool) and (floats_are_si or kind == "number"):
        return Tolerance(key, float(min(raw, _MAX_INTEGER)), relative=False)
    if not isinstance(raw, str):
        raise MissingUnit
    text = raw.strip().removeprefix("±").removeprefix("+/-")
    if text.endswith("%"):
        if kind == "temperature":
            raise WrongDimension("is a percentage of a temperature, which would depend on the scale.")
        return Tolerance(key, read_quantity(text, "fraction"), relative=True)
    if kind in DIFFERENCE_KINDS:
        return Tolerance(key, read_quantity(text, DIFFERENCE_KINDS[kind]), relative=False)
    stored_key, size = read_among_equivalents(key, text, None)
    return Tolerance(stored_key, size, relative=False)
