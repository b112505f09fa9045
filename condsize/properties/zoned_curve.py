"""This module divides one curve of a user's heat-release table into its superheated, condensing and subcooled rows."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from condsize.arrays import Array

MAX_DEW_POINT_EXTRAPOLATION = 30.0  # above the first row of a table that starts with some liquid [K]


@dataclass(frozen=True)
class ZonedCurve:
    """One curve of a heat-release table, divided at its dew point and at the end of condensation.

    Each zone maps the table's columns to their values in SI units, from hot to cold, with NaN for a blank cell. Every
    zone has ``"temperature"`` [K], ``"vapour_fraction"`` by mass [-], and ``"heat"``, which rises as heat is released
    [J/kg of the stream]. A row on the boundary between two zones is in both.

    Attributes
    ----------
    superheated_rows : dict of str to Array
        The rows down to the dew point. There is only that one if the table has no superheat.
    condensing_rows : dict of str to Array
        The rows from the dew point to the bubble point, or to the last row if some vapour is left.
    subcooled_rows : dict of str to Array
        The rows from the last condensing row on. There is only that one if the table has no subcooling.
    inlet_quality : float
        The vapour's mass fraction in the first row that the user gave [-].
    """

    superheated_rows: dict[str, Array]
    condensing_rows: dict[str, Array]
    subcooled_rows: dict[str, Array]
    inlet_quality: float

    @classmethod
    def from_columns(cls, columns: dict[str, Array]) -> ZonedCurve:
        """Return a curve divided into its zones. If it starts below its dew point, a row for that is extrapolated.

        Parameters
        ----------
        columns : dict of str to Array
            The columns of one curve in SI units, from hot to cold. The vapour fraction must fall, and never rise.

        Returns
        -------
        ZonedCurve
            The same rows, in three zones.
        """
        inlet_quality = float(columns["vapour_fraction"][0])
        if inlet_quality < 1:
            columns = _with_dew_point_row(columns)
        quality = columns["vapour_fraction"]
        dew_point_row = int((quality == 1).sum()) - 1
        end_row = min(int((quality > 0).sum()), len(quality) - 1)
        return cls(
            superheated_rows={key: column[: dew_point_row + 1] for key, column in columns.items()},
            condensing_rows={key: column[dew_point_row : end_row + 1] for key, column in columns.items()},
            subcooled_rows={key: column[end_row:] for key, column in columns.items()},
            inlet_quality=inlet_quality,
        )

    @property
    def dew_point(self) -> float:
        """Return the dew point [K]."""
        return float(self.condensing_rows["temperature"][0])

    @property
    def pressure(self) -> float:
        """Return the absolute pressure of the first row [Pa], or NaN if the table has no pressures."""
        return float(self.superheated_rows["pressure"][0]) if "pressure" in self.superheated_rows else np.nan

    @property
    def heat(self) -> float:
        """Return the heat released over the condensing rows, for each kilogram of the stream [J/kg]."""
        return float(np.ptp(self.condensing_rows["heat"]))

    @property
    def released_fractions(self) -> Array:
        """Return the fraction [-] of the condensing zone's heat that has been released at each of its rows."""
        heat = self.condensing_rows["heat"]
        return np.asarray((heat - heat[0]) / self.heat)

    @property
    def superheat(self) -> float:
        """Return the first row's temperature less the dew point [K], which is zero if the table has no superheat."""
        return float(np.ptp(self.superheated_rows["temperature"]))

    @property
    def subcooling(self) -> float:
        """Return the bubble point less the last row's temperature [K], which is zero if the table has no subcooling."""
        return float(np.ptp(self.subcooled_rows["temperature"]))

    @property
    def outlet_quality(self) -> float:
        """Return the vapour's mass fraction in the last row [-]."""
        return float(self.condensing_rows["vapour_fraction"][-1])

    def column_at(self, key: str, released_fractions: Array) -> Array | None:
        """Return a column's values at points within the condensing zone, interpolated across its blank cells.

        Parameters
        ----------
        key : str
            The column's name.
        released_fractions : Array
            For each point, the fraction of the condensing zone's heat that has been released [-].

        Returns
        -------
        Array or None
            The values in the column's SI unit. If the column is blank throughout the zone, they are all the nearest
            superheated value for a property of the vapour, or the nearest subcooled value for any other. The result is
            None if that is lacking too.
        """
        if key not in self.condensing_rows:
            return None
        column = self.condensing_rows[key]
        is_given = np.isfinite(column)
        if is_given.any():
            return np.asarray(np.interp(released_fractions, self.released_fractions[is_given], column[is_given]))

        nearest_first = self.superheated_rows[key][::-1] if key.startswith("vapour") else self.subcooled_rows[key]
        given = nearest_first[np.isfinite(nearest_first)]
        return np.full(len(released_fractions), given[0]) if len(given) else None


def _with_dew_point_row(columns: dict[str, Array]) -> dict[str, Array]:
    """Return the columns of a curve that starts with some liquid, with a first row added for its dew point.

    The heat and the temperature are extrapolated linearly in the vapour fraction. The rest repeat the first row.
    """
    quality = columns["vapour_fraction"]
    next_row = int((quality < quality[0]).argmax())  # the first in which more has condensed
    steps_back = (1 - quality[0]) / (quality[0] - quality[next_row])
    heat_step = columns["heat"][next_row] - columns["heat"][0]
    temperature_step = columns["temperature"][0] - columns["temperature"][next_row]

    dew_point_row = {key: column[0] for key, column in columns.items()}
    dew_point_row["vapour_fraction"] = 1.0
    dew_point_row["heat"] -= steps_back * heat_step
    dew_point_row["temperature"] += min(steps_back * temperature_step, MAX_DEW_POINT_EXTRAPOLATION)
    return {key: np.r_[dew_point_row[key], column] for key, column in columns.items()}
