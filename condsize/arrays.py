"""Array types, and helpers for records whose fields hold one value for each point of a batch.

The last axis of every array runs over the points of the batch, or has length 1 where all the points agree. A *record*
is a dataclass, tuple or dict that holds such arrays, nested to any depth.
"""

from __future__ import annotations

import dataclasses
from collections.abc import Callable
from functools import cache
from typing import Any, TypeAlias, TypeVar, cast

import numpy as np
from numpy.typing import NDArray

# The element type is left open: numpy's stubs lose float64 in most arithmetic.
Array: TypeAlias = NDArray[Any]
Real: TypeAlias = Array | float
Mask: TypeAlias = NDArray[np.bool_]

GRAVITY = 9.80665  # standard acceleration of gravity [m/s²]
TINY = 1e-300  # added to a denominator so that 0/0 gives 0; far too small to change any other quotient

# With more distinct points than this fraction of a batch, picking them out costs more time than it saves.
_MAX_DISTINCT_FRACTION = 0.8

T = TypeVar("T")
R = TypeVar("R")


def map_arrays(record: T, change: Callable[[Array], Array]) -> T:
    """Return a copy of a record with a function applied to each of its arrays.

    Parameters
    ----------
    record : array, dataclass, tuple or dict
        It is searched to any depth. Arrays of no dimensions and all other values are passed through. So is a
        dataclass that sets ``shared = True``, which declares that it holds tables and not points.
    change : callable
        Takes an array of one or more dimensions and returns its replacement.

    Returns
    -------
    Same type as ``record``
        A dataclass in which nothing changed is returned as the same object, so that it keeps its cached properties.
    """
    item: Any = record
    if isinstance(item, np.ndarray):
        return cast(T, change(item) if item.ndim else item)
    if names := _batched_field_names(item.__class__):
        old = vars(item)
        new = {name: map_arrays(old[name], change) if old[name] is not None else None for name in names}
        if all(new[name] is old[name] for name in names):
            return record
        copy = object.__new__(type(item))
        vars(copy).update(new)
        return cast(T, copy)
    if isinstance(item, tuple) and item:
        rebuild = getattr(item, "_make", tuple)  # a named tuple keeps its type
        return cast(T, rebuild(map_arrays(part, change) for part in item))
    if isinstance(item, dict) and item:
        return cast(T, {key: map_arrays(part, change) for key, part in item.items()})
    return record


@cache
def _batched_field_names(record_type: Any) -> tuple[str, ...]:
    """Return the field names of a dataclass that holds points, or an empty tuple for any other type."""
    holds_points = dataclasses.is_dataclass(record_type) and not hasattr(record_type, "shared")
    return tuple(field.name for field in dataclasses.fields(record_type)) if holds_points else ()


def take_points(record: T, index: Array) -> T:
    """Return a copy of a record that holds only the chosen points.

    Parameters
    ----------
    record : array, dataclass, tuple or dict
        An array whose last axis has length 1 is common to all the points, and is kept as it is.
    index : Array
        The indices of the points to keep, which may repeat; or a mask over the points.

    Returns
    -------
    Same type as ``record``
        The chosen points, in the order of ``index``.
    """
    return map_arrays(record, lambda values: values if values.shape[-1] == 1 else values[..., index])


def put_points(record: T, index: Array, part: T) -> T:
    """Return a copy of a record in which some points are replaced.

    Parameters
    ----------
    record : array or dataclass
        Every array in it must have a value for each point.
    index : Array
        The indices of the points to replace.
    part : same type as ``record``
        The new values, with one point for each index.

    Returns
    -------
    Same type as ``record``
        The merged record.
    """
    if isinstance(record, np.ndarray):
        merged = record.copy()
        merged[..., index] = part
        return cast(T, merged)
    fields = {name: put_points(value, index, getattr(part, name)) for name, value in vars(record).items()}
    return type(record)(**fields)


def once_per_distinct_point(work: Callable[[T], R], record: T) -> R:
    """Return ``work(record)``, calculated only once for points whose inputs are identical.

    Most points are identical in a sweep over keys that ``work`` does not read.

    Parameters
    ----------
    work : callable
        Takes a record and returns one. A point's result must not depend on the other points.
    record : array, dataclass, tuple or dict
        The inputs.

    Returns
    -------
    The type that ``work`` returns
        The results for all the points, in their original order.
    """
    varying: list[Array] = []

    def collect_if_varying(values: Array) -> Array:
        """Return an array unchanged, and note it if it has a value for each point."""
        if values.shape[-1] > 1:
            varying.append(values)
        return values

    map_arrays(record, collect_if_varying)
    if not varying:
        return work(record)

    inputs = np.vstack(varying)
    order = np.lexsort(inputs)
    starts_group = np.concatenate([[True], (np.diff(inputs[:, order]) != 0).any(axis=0)])
    if starts_group.mean() > _MAX_DISTINCT_FRACTION:
        return work(record)

    group_of_point = np.empty_like(order)
    group_of_point[order] = np.cumsum(starts_group) - 1
    distinct_points = take_points(record, order[starts_group])
    return take_points(work(distinct_points), group_of_point)


def repeat_points(point_count: int, trial_count: int) -> Array:
    """Return the point indices of a batch that tries every point several times.

    The trials lie one after another, so a result of that batch reshapes to (trial, point).
    """
    return np.tile(np.arange(point_count), trial_count)


def value_at_point(value: Real, index: int) -> Any:
    """Return, as a Python scalar, the value that an array has at the point of this index."""
    flat = np.ravel(value)
    return flat[index if flat.size > 1 else 0].item()


def single_value(value: Real | None) -> Any:
    """Return, as a Python scalar, the value of an array in a batch of one point; None stays None."""
    return None if value is None else np.asarray(value).item(0)
