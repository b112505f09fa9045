"""This module defines the stored form of a property table, and linear interpolation in one and in two variables."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import Any, ClassVar, TypeAlias

import numpy as np

from condsize.arrays import Array, Real

# Where a value lies in a table: the index of the entry below it, and the fraction [-] of the way to the next entry.
Location: TypeAlias = tuple[Array, Array]

_MIN_STEP = 1e-100  # stands in for the step of a column that is level, so that its inverse is defined


@dataclass(frozen=True, eq=False)
class Stored:
    """A table as a builder returns it and the cache keeps it. The docstring of ``cache`` lists the sorts of table.

    Attributes
    ----------
    facts : dict of str to Any
        Constants, sources and anything else that JSON can hold. Quantities are in SI units.
    arrays : dict of str to Array
        The tabulated values, in SI units.
    """

    shared: ClassVar[bool] = True  # its arrays do not run over the points of a batch; see arrays.map_arrays

    facts: dict[str, Any]
    arrays: dict[str, Array]


class Table:
    """Columns of properties at evenly spaced temperatures, interpolated linearly and held constant beyond the ends.

    A look-up has two steps, ``locate`` and then ``at``, so that several columns can share the first.

    Attributes
    ----------
    low, high : float
        The temperatures of the first and the last row [K].
    columns : dict of str to Array
        The values of each property in SI units, all of one length.

    Examples
    --------
    >>> table = Table(300.0, 320.0, {"density": np.array([996.0, 993.0, 989.0])})
    >>> table.at("density", table.locate(np.array([305.0, 400.0]))).tolist()
    [994.5, 989.0]
    """

    def __init__(self, low: float, high: float, columns: dict[str, Array]) -> None:
        self.low = low
        self.high = high
        self.columns = columns
        self._last_row = len(next(iter(columns.values()))) - 1
        self._rows_per_kelvin = self._last_row / (high - low)
        self._step_to_next_row = {name: np.diff(column, append=column[-1]) for name, column in columns.items()}

    @cached_property
    def grid(self) -> Array:
        """Return the temperature of each row [K]."""
        return np.linspace(self.low, self.high, self._last_row + 1)

    def locate(self, temperature: Real) -> Location:
        """Return, for ``at``, the index of the row below a temperature [K] and the fraction [-] on to the next row."""
        position = np.minimum(np.maximum((temperature - self.low) * self._rows_per_kelvin, 0), self._last_row)
        row = np.fmax(position, 0).astype(np.intp)  # NaN goes to the first row, and its fraction stays NaN
        return row, position - row

    def at(self, name: str, location: Location) -> Array:
        """Return the named column's value, in its SI unit, at a location that ``locate`` gave."""
        row, fraction = location
        return np.asarray(self.columns[name][row] + self._step_to_next_row[name][row] * fraction)


class Grid:
    """Quantities that depend on the dew point and on one other variable, interpolated linearly in both.

    Neither variable need be evenly spaced. The quantities are held constant beyond the ends of both.

    Attributes
    ----------
    dew_points : Array
        The dew point of each row [K], rising. With a single row, nothing depends on the dew point.
    nodes : Array
        The rising values of the other variable, such as the progress along a condensing curve [-].
    columns : dict of str to Array
        The values of each quantity in SI units, with the shape (dew point, node).
    """

    def __init__(self, dew_points: Array, nodes: Array, columns: dict[str, Array]) -> None:
        self.dew_points = dew_points
        self.nodes = nodes
        self.columns = columns
        self._row_numbers = np.arange(float(len(dew_points)))
        self._node_numbers = np.arange(float(len(nodes)))
        # Quantities that are read together are flattened and stacked once, so that one operation serves them all.
        self._stacks: dict[tuple[str, ...], Array] = {}

    def at(self, dew_point: Real, position: Real, *keys: str) -> list[Array]:
        """Return quantities at a dew point and a value of the other variable.

        Parameters
        ----------
        dew_point : Array or float
            The dew point [K].
        position : Array or float
            The other variable, in the unit of ``nodes``.
        *keys : str
            The names of the columns.

        Returns
        -------
        list of Array
            One array for each key, in that column's SI unit.
        """
        if keys not in self._stacks:
            self._stacks[keys] = np.array([self.columns[key].ravel() for key in keys])
        stack = self._stacks[keys]
        row_length = len(self.nodes)
        row, row_fraction = _locate(dew_point, self.dew_points, self._row_numbers)
        node, node_fraction = _locate(position, self.nodes, self._node_numbers)

        def between_nodes(flat_index: Array) -> Array:
            """Return the quantities between the node of this index and the next one in its row."""
            at_node = stack.take(flat_index, 1)
            return np.asarray(at_node + (stack.take(flat_index + 1, 1) - at_node) * node_fraction)

        flat_index = row * row_length + node
        in_lower_row = between_nodes(flat_index)
        step_to_upper_row = between_nodes(flat_index + row_length) - in_lower_row if len(self.dew_points) > 1 else 0
        return list(in_lower_row + row_fraction * step_to_upper_row)

    def position_of(self, dew_point: Real, key: str, value: Real, *, is_falling: bool = False) -> Array:
        """Return the first position at which a monotonic quantity reaches a value. This is the inverse of ``at``.

        Parameters
        ----------
        dew_point : Array or float
            The dew point [K].
        key : str
            The name of the column.
        value : Array or float
            The value that is sought, in that column's unit.
        is_falling : bool
            Whether the quantity falls from node to node. Otherwise it rises.

        Returns
        -------
        Array
            The position in the unit of ``nodes``. It is the nearer end if the quantity never has that value.
        """
        sign = -1.0 if is_falling else 1.0
        dew_point, target = np.broadcast_arrays(dew_point, sign * np.asarray(value))
        row, row_fraction = _locate(dew_point, self.dew_points, self._row_numbers)
        lower_row = self.columns[key][row]
        upper_row = self.columns[key][np.minimum(row + 1, len(self.dew_points) - 1)]
        rising_values = sign * (lower_row + row_fraction[..., None] * (upper_row - lower_row))

        node = np.clip((rising_values < target[..., None]).sum(-1) - 1, 0, len(self.nodes) - 2)
        at_node = np.take_along_axis(rising_values, node[..., None], -1)[..., 0]
        at_next_node = np.take_along_axis(rising_values, (node + 1)[..., None], -1)[..., 0]
        fraction = np.clip((target - at_node) / np.maximum(at_next_node - at_node, _MIN_STEP), 0, 1)
        return np.asarray(self.nodes[node] + fraction * (self.nodes[node + 1] - self.nodes[node]))


def _locate(value: Real, knots: Array, knot_numbers: Array) -> Location:
    """Return the index of the interval between rising knots that holds a value, and the fraction [-] across it."""
    position = np.interp(value, knots, knot_numbers)
    last_interval = max(len(knots) - 2, 0)
    index = np.fmin(position, last_interval).astype(np.intp)  # NaN goes to the last one, and its fraction stays NaN
    return index, np.asarray(position - index)
