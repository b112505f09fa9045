"""Array types, and helpers for records whose fields hold one value per point of a batch."""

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

GRAVITY = 9.80665

T = TypeVar("T")
R = TypeVar("R")


def map_arrays(record: T, change: Callable[[Array], Array]) -> T:
    """Copy a dataclass, tuple or dict with `change` applied to each array of one or more dimensions.

    A class that sets `shared = True` holds tables, not points, and is passed through.
    """
    item: Any = record
    if isinstance(item, np.ndarray):
        return cast(T, change(item) if item.ndim else item)
    if names := _point_fields(item.__class__):
        own = vars(item)
        fields = {name: map_arrays(own[name], change) if own[name] is not None else None for name in names}
        if all(fields[name] is own[name] for name in names):
            return record  # and so is what it has cached
        copy = object.__new__(type(item))
        vars(copy).update(fields)
        return cast(T, copy)
    if isinstance(item, tuple) and item:
        return cast(T, tuple(map_arrays(part, change) for part in item))
    if isinstance(item, dict) and item:
        return cast(T, {key: map_arrays(part, change) for key, part in item.items()})
    return record


@cache
def _point_fields(kind: Any) -> tuple[str, ...]:
    batched = dataclasses.is_dataclass(kind) and not hasattr(kind, "shared")
    return tuple(field.name for field in dataclasses.fields(kind)) if batched else ()


def take_points(record: T, index: Array) -> T:
    """Select points. The last axis of each array runs over the points, or has length 1 if all agree."""
    return map_arrays(record, lambda a: a if a.shape[-1] == 1 else a[..., index])


def once_per_distinct_point(work: Callable[[T], R], record: T) -> R:
    """`work(record)`, done once for points that are alike, as most are in a grid over keys that it does not read."""
    varying: list[Array] = []

    def note(values: Array) -> Array:
        if values.shape[-1] > 1:
            varying.append(values)
        return values

    map_arrays(record, note)
    if not varying:
        return work(record)
    keys = np.vstack(varying)
    order = np.lexsort(keys)
    starts = np.concatenate([[True], (np.diff(keys[:, order]) != 0).any(axis=0)])
    if starts.mean() > 0.8:
        return work(record)
    kinds = np.empty_like(order)
    kinds[order] = np.cumsum(starts) - 1
    return take_points(work(take_points(record, order[starts])), kinds)


def put_points(record: T, index: Array, part: T) -> T:
    """A copy of a dataclass of full-length arrays, with the points of `part` in these places."""
    if isinstance(record, np.ndarray):
        merged = record.copy()
        merged[..., index] = part
        return cast(T, merged)
    return type(record)(**{name: put_points(value, index, getattr(part, name)) for name, value in vars(record).items()})


def value_at_point(value: Real, index: int) -> Any:
    """The Python value at one point of a batch."""
    flat = np.ravel(value)
    return flat[index if flat.size > 1 else 0].item()


def single_value(value: Real | None) -> Any:
    """The value of a batch of one."""
    return None if value is None else np.asarray(value).item(0)
