"""A mixture's condensing curves at one pressure or many, and look-up in them."""

from __future__ import annotations

from functools import cache, cached_property
from typing import Any, ClassVar

import numpy as np

from condsize.arrays import Array, Real
from condsize.properties.cache import load
from condsize.properties.phases import TROUTON_RATIO
from condsize.properties.table import Stored, Table

LIQUID = ("liquid_density", "liquid_viscosity", "liquid_conductivity", "liquid_heat_capacity")
VAPOUR = ("vapour_density", "vapour_viscosity", "vapour_conductivity", "vapour_heat_capacity")
# `latent_heat` is that of the local liquid alone, without the heat that cools the stream.
COLUMNS = (*VAPOUR, *LIQUID, "surface_tension", "latent_heat", "gas_coefficient", "lewis_number", "film_factor")
# The dew point less the temperature; the share of the heat; and for a kilogram the vapour phase's mass, moles and gas,
# and the free water.
STATE = ("drop", "released", "quality", "moles", "gas", "water")
NODES = (1 - np.cos(np.linspace(0, np.pi, 97))) / 2
FALLS = 150 * np.linspace(0, 1, 21)[1:] ** 2  # K by which a curve is continued, since the wall is colder than its end
BEYOND = 1 + FALLS / 100  # the places there
# Drops as multiples of the glide, close together on both sides of the curve's end as well as at its start.
_GLIDES = np.r_[0, 1 / (1 + np.exp(np.linspace(16, -16, 500))), 1, 1 + np.geomspace(1e-6, 1e8, 300)]
LEAST_GLIDE = 1e-6  # K


def even_places(drop: Array, quality: Array, moles: Array) -> Array:
    """From 0 to 1 along a curve, in which its corners lie alike at every pressure and none is passed in one step."""
    thinned, drop = np.log((moles[0] * 1.0001) / (moles + 1e-4 * moles[0])), drop - drop[0]
    places = (
        (quality[0] - quality) / (quality[0] - quality[-1]) + drop / (drop[-1] + 1) + thinned / (2 * thinned[-1] + 1)
    )
    places = places + 1e-6 * np.linspace(0, 1, len(places))  # so that no two are the same
    return np.asarray(places / places[-1])


def uncondensed_share(temperatures: Array, amounts: Array) -> float:
    """Of what the vapour phase has at the last row, if the last two are of one vapour in an insoluble gas."""
    if amounts[-1] <= 0:
        return 1.0
    ratio = amounts[-2] / amounts[-1]
    growth = np.exp(TROUTON_RATIO * (1 - temperatures[-1] / temperatures[-2]))
    return float(np.clip(ratio * (growth - 1) / max(ratio * growth - 1, 1e-12), 1e-6, 1))


def continued(
    row: dict[str, Array], dew: float, heat: float, lasting: float, values: dict[str, Any]
) -> dict[str, Array]:
    """A curve with its places `BEYOND` the end, where the share `lasting` of the moles never condenses.

    The rest falls as a vapour pressure does. `values` are the properties for the heat, as columns or constants.
    """
    end = {key: column[-1] for key, column in row.items()}
    last = dew - end["drop"]
    vapour = (1 - lasting) * np.exp(TROUTON_RATIO * (1 - last / np.maximum(last - FALLS, 1)))
    lost = 1 - lasting / (1 - vapour)
    molar_mass = (1 - end["quality"]) / (row["moles"][0] - end["moles"])
    most = min(end["moles"] * molar_mass, 0.98 * end["quality"] / max(1 - lasting, 1e-12))
    quality = end["quality"] - lost * most
    latent, of_vapour, of_liquid = (
        np.ravel(values.get(key, 0.0))[-1] for key in ("latent_heat", "vapour_heat_capacity", "liquid_heat_capacity")
    )
    sensible = np.cumsum((quality * of_vapour + (1 - quality) * of_liquid) * np.diff(FALLS, prepend=0))
    more = {
        "drop": end["drop"] + FALLS,
        "released": 1 + (latent * lost * most + sensible) / heat,
        "quality": quality,
        "moles": end["moles"] * (1 - lost),
    }
    return {key: np.r_[column, more.get(key, np.full(len(FALLS), end[key]))] for key, column in row.items()}


def sorted_unique(values: Array) -> Array:
    """As `np.unique`, which would add numpy.ma to the start-up."""
    return np.array(sorted(set(values.tolist())))


class Grid:
    """Columns on uneven rows and nodes, interpolated linearly in both and held constant beyond their ends."""

    def __init__(self, rows: Array, nodes: Array, columns: dict[str, Array]) -> None:
        self.rows, self.nodes, self.columns = rows, nodes, columns
        self._row_numbers, self._node_numbers = np.arange(float(len(rows))), np.arange(float(len(nodes)))
        self._blocks: dict[tuple[str, ...], Array] = {}

    def at(self, row: Real, node: Real, *keys: str) -> list[Array]:
        if keys not in self._blocks:
            self._blocks[keys] = np.array([self.columns[key].ravel() for key in keys])
        block, width = self._blocks[keys], len(self.nodes)
        (j, up), (i, along) = _locate(row, self.rows, self._row_numbers), _locate(node, self.nodes, self._node_numbers)

        def in_row(first: Array) -> Array:
            left = block.take(first, 1)
            return np.asarray(left + (block.take(first + 1, 1) - left) * along)

        first = j * width + i
        lower = in_row(first)
        return list(lower + up * (in_row(first + width) - lower if len(self.rows) > 1 else 0))

    def node_at(self, row: Real, key: str, value: Real, sign: float = 1.0) -> Array:
        """The first place at which a rising column (or, with `sign` -1, a falling one) reaches this value."""
        row, wanted = np.broadcast_arrays(row, sign * np.asarray(value))
        j, up = _locate(row, self.rows, self._row_numbers)
        lower, upper = self.columns[key][j], self.columns[key][np.minimum(j + 1, len(self.rows) - 1)]
        line = sign * (lower + up[..., None] * (upper - lower))
        i = np.clip((line < wanted[..., None]).sum(-1) - 1, 0, len(self.nodes) - 2)
        left, right = (np.take_along_axis(line, k[..., None], -1)[..., 0] for k in (i, i + 1))
        along = np.clip((wanted - left) / np.maximum(right - left, 1e-100), 0, 1)
        return np.asarray(self.nodes[i] + along * (self.nodes[i + 1] - self.nodes[i]))


def _locate(x: Real, knots: Array, numbers: Array) -> tuple[Array, Array]:
    position = np.interp(x, knots, numbers)
    index = np.fmin(position, max(len(knots) - 2, 0)).astype(np.intp)  # NaN goes to the last interval, and stays NaN
    return index, np.asarray(position - index)


class Curves:
    """A row for each dew point, with nodes at places from there to the curve's end, and beyond.

    `liquid` has the condensate's properties by its own temperature. `drift`, where it is known, is such a table
    for one fixed composition, which tells how the properties change between the film's surface and its middle.
    """

    shared: ClassVar[bool] = True

    def __init__(self, stored: Stored, drift: Table | None = None) -> None:
        arrays = stored.arrays
        self.facts: dict[str, Any] = stored.facts
        self.dews, self.pressures, self.heats = arrays["dews"], arrays["pressures"], arrays["heats"]
        self.second_opinion = arrays.get("second_opinion")  # K by which another model's curve differs
        self.water_drops = arrays.get("water_drops")  # K from the dew point to water's
        self.rigid = len(self.dews) == 1
        self.coldness, self.log_pressures = -1 / self.dews, np.log(self.pressures)  # nearly a straight line
        nodes = arrays["nodes"]
        self.end = int(np.searchsorted(nodes, 1))
        self.glides = arrays["drop"][:, self.end]
        columns = {key: arrays[key] for key in (*STATE, *COLUMNS) if key in arrays}
        for key, sign in (("drop", 1), ("released", 1), ("quality", -1), ("moles", -1)):
            parts = (slice(self.end + 1), slice(self.end, None))  # the end is a corner
            given, more = (np.gradient(sign * arrays[key][:, part], nodes[part], axis=1) for part in parts)
            columns[f"d_{key}"] = np.maximum(np.hstack([given, more[:, 1:]]), 0)
        if "lewis_number" in columns:
            columns["condensing_heat_capacity"] = _condensing_heat_capacity(columns, self.end)
        self.grid = Grid(self.dews, nodes, columns)
        self.superheat = Grid(self.dews, arrays["rises"], {"mean": arrays["superheat"]})
        liquid = {key.removeprefix("bulk:"): a for key, a in arrays.items() if key.startswith("bulk:")}
        low, high = self.facts["liquid_range"]
        self.liquid = Table(low, high, liquid) if liquid else None
        self.drift = self.liquid if self.facts.get("flashed") else drift

    @cached_property
    def moles_by_drop(self) -> Grid | None:
        """By the drop over the glide. None for a table that gives the gas's coefficient in place of its properties."""
        columns = self.grid.columns
        if "gas_coefficient" in columns and "lewis_number" not in columns:
            return None
        own = (columns["drop"] + LEAST_GLIDE * self.grid.nodes) / (self.glides[:, None] + LEAST_GLIDE)
        nodes = sorted_unique(np.r_[_GLIDES, own[0] if self.rigid else ()])
        moles = [np.interp(nodes, *row) for row in zip(own, columns["moles"], strict=True)]
        return Grid(self.dews, nodes, {"moles": np.array(moles)})


def _condensing_heat_capacity(columns: dict[str, Array], end: int) -> Array:
    """What the vapour phase loses of its heat capacity for each kilogram, over the first half that condenses."""
    quality = columns["quality"]
    half = (quality > (1 + quality[:, end, None]) / 2).sum(axis=1, keepdims=True)
    capacity = quality * columns.get("vapour_heat_capacity", np.nan)
    lost = capacity[:, :1] - np.take_along_axis(capacity, half, 1)
    mean = lost / (1 - np.take_along_axis(quality, half, 1))
    return np.asarray(np.clip(mean, 0, 2 * capacity[:, :1]) + 0 * quality)


@cache
def load_flashed_curves(request: str) -> Curves:
    """The curves of a composition. Raises LookupError with the cause where there are none."""
    stored = load(request)
    if "failure" in stored.facts:
        raise LookupError(stored.facts["failure"])
    return Curves(stored)
