"""A test rig's runs, the quantities that follow directly from their readings, and the checks on those readings."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from condsize.arrays import Array
from condsize.equipment.channel import Channel
from condsize.errors import InputError
from condsize.geometry.tube import Tube
from condsize.notices import Notice
from condsize.properties.fluid import Fluid
from condsize.spec.quantities import SI

_MAX_PLAUSIBLE_VELOCITY = 10  # of the coolant [m/s]
_MAX_SATURATION_MISMATCH = 0.5  # between the temperature that is read and that of the pressure that is read [K]
_MAX_ROWS_REPORTED = 10  # for each fault


@dataclass(frozen=True)
class Runs:
    """The steady runs of one tube. An array of readings has one value per run.

    Attributes
    ----------
    rows : Array
        The number of each run's row in the file.
    fluid : Fluid
        What condenses.
    channel : Channel
        The tube's bore, with the coolant and its correlation.
    length : Array
        The tube's cooled length [m].
    fouling : Array
        The sum of the fouling resistances of both sides, on the root area [m²K/W].
    coolant_flow : Array
        The coolant's mass flow [kg/s].
    coolant_inlet, coolant_outlet : Array
        The coolant's temperatures [K].
    dew_point : Array
        The vapour's dew point [K].
    wall_temperatures : Array
        The readings at the fins' root [K], of shape (thermocouple, run). There may be no thermocouples.
    wall_weights : tuple of float
        The weight of each thermocouple in the wall's mean temperature [-].
    """

    rows: Array
    fluid: Fluid
    channel: Channel
    length: Array
    fouling: Array
    coolant_flow: Array
    coolant_inlet: Array
    coolant_outlet: Array
    dew_point: Array
    wall_temperatures: Array
    wall_weights: tuple[float, ...]

    def __len__(self) -> int:
        return len(self.rows)

    @property
    def tube(self) -> Tube:
        """Return the tube under test."""
        return self.channel.tube

    @property
    def has_wall_thermocouples(self) -> bool:
        """Return whether the wall's temperature was measured."""
        return len(self.wall_temperatures) > 0

    @property
    def saturation_temperature(self) -> Array:
        """Return the condensing temperature [K], which for a blend is the middle of its glide."""
        return self.dew_point - self.fluid.glide(self.dew_point) / 2

    @cached_property
    def duty(self) -> Array:
        """Return the heat that the coolant takes up [W]."""
        coolant = self.channel.coolant
        enthalpy_rise = coolant.enthalpy(self.coolant_outlet) - coolant.enthalpy(self.coolant_inlet)
        return np.asarray(self.coolant_flow * enthalpy_rise)

    @cached_property
    def heat_flux(self) -> Array:
        """Return the mean heat flux on the root area [W/m²]."""
        return np.asarray(self.duty / (self.tube.root_area * self.length))

    @cached_property
    def log_mean_difference(self) -> Array:
        """Return the logarithmic mean temperature difference from the vapour to the coolant [K]."""
        inlet_difference = self.saturation_temperature - self.coolant_inlet
        outlet_difference = self.saturation_temperature - self.coolant_outlet
        return np.asarray((self.coolant_outlet - self.coolant_inlet) / np.log(inlet_difference / outlet_difference))

    @property
    def overall_coefficient(self) -> Array:
        """Return U on the root area [W/m²K]."""
        return self.heat_flux / self.log_mean_difference

    @property
    def bulk_temperature(self) -> Array:
        """Return the coolant's mean temperature along the tube [K]."""
        return self.saturation_temperature - self.log_mean_difference

    @property
    def solid_resistance(self) -> Array:
        """Return the resistance of the wall and the fouling, on the root area [m²K/W]."""
        return self.tube.wall_resistance + self.fouling

    @property
    def inlet_density(self) -> Array:
        """Return the coolant's density at its inlet [kg/m³]."""
        return self.channel.coolant.get(self.coolant_inlet, "density")[0]

    def coolant_viscosity(self, above_bulk: Array | float = 0.0) -> Array:
        """Return the coolant's viscosity [Pa s] at a temperature this far [K] above its bulk temperature."""
        return self.channel.coolant.get(self.bulk_temperature + above_bulk, "viscosity")[0]

    @cached_property
    def reynolds(self) -> Array:
        """Return the coolant's Reynolds number [-] at its bulk temperature."""
        channel = self.channel
        return self.coolant_flow * channel.hydraulic_diameter / channel.flow_area / self.coolant_viscosity()

    @cached_property
    def prandtl(self) -> Array:
        """Return the coolant's Prandtl number [-] at its bulk temperature."""
        viscosity, heat_capacity, conductivity = self.channel.coolant.get(
            self.bulk_temperature, "viscosity", "heat_capacity", "conductivity"
        )
        return viscosity * heat_capacity / conductivity


def impossible_runs(runs: Runs) -> list[Notice]:
    """Return a fault for each way in which the readings of a run may contradict each other or the property data."""
    inlet, outlet, saturation = runs.coolant_inlet, runs.coolant_outlet, runs.saturation_temperature
    coldest_coolant, hottest_coolant = runs.channel.coolant.temperature_range
    lowest_dew_point, highest_dew_point = runs.fluid.dew_point_range

    def fault(where: Array | np.bool_, message: str) -> Notice:
        values = {"inlet": inlet, "outlet": outlet, "saturation": saturation}
        return Notice("bad-input", np.asarray(where), f"{message} Correct the run, or delete it.", values)

    return [
        fault(
            outlet <= inlet,
            "coolant_outlet_temperature, {outlet:temperature}, is not above the inlet's {inlet:temperature}.",
        ),
        fault(
            outlet >= saturation,
            "coolant_outlet_temperature, {outlet:temperature}, is not below saturation, {saturation:temperature}.",
        ),
        fault(
            (inlet < coldest_coolant) | (outlet > hottest_coolant),
            "the coolant would freeze or boil between {inlet:temperature} and {outlet:temperature}.",
        ),
        fault(
            ~((runs.dew_point > lowest_dew_point) & (runs.dew_point < highest_dew_point)),  # or is NaN
            "the saturation state, {saturation:temperature}, is outside the fluid's liquid range.",
        ),
        fault(
            ((runs.wall_temperatures >= saturation) | (runs.wall_temperatures <= inlet)).any(axis=0),
            "a wall_temperature is not between the coolant's {inlet:temperature} and saturation, "
            "{saturation:temperature}.",
        ),
    ]


def doubtful_runs(runs: Runs, saturation_pressure: Array | None, wall_positions: Collection[str]) -> list[Notice]:
    """Return the warnings for readings that are possible, but probably wrong.

    Parameters
    ----------
    runs : Runs
        The runs.
    saturation_pressure : Array or None
        The absolute pressure that each run read [Pa], if the file has one.
    wall_positions : collection of str
        Where the wall's thermocouples are, such as ``"top"``.
    """
    velocity = runs.coolant_flow / (runs.channel.flow_area * runs.inlet_density)
    too_fast = "The coolant would run at {velocity:velocity}. Check the unit of coolant_flow."
    one_sided = "The wall is read at its top or its bottom but not both, so its mean temperature is biased."
    notices = [
        Notice("doubtful-run", velocity > _MAX_PLAUSIBLE_VELOCITY, too_fast, {"velocity": velocity}),
        Notice("doubtful-run", ("top" in wall_positions) != ("bottom" in wall_positions), one_sided),
    ]
    if saturation_pressure is not None and runs.fluid.data:
        mismatch = np.abs(runs.fluid.dew_point_at(saturation_pressure) - runs.dew_point)
        message = (
            "saturation_pressure is {gap:difference} from saturation_temperature, which is used. "
            "Look for air, or a gauge pressure."
        )
        notices.append(Notice("doubtful-run", mismatch > _MAX_SATURATION_MISMATCH, message, {"gap": mismatch}))
    return notices


def refuse_runs(runs: Runs, faults: list[Notice], file_name: str) -> None:
    """Raise ``InputError`` if any of these faults applies to a run, naming the file and the first rows that have it."""
    problems = [
        f"{file_name}: row {runs.rows[run]}: {fault.text(run, SI)}"
        for fault in faults
        for run in np.flatnonzero(fault.where)[:_MAX_ROWS_REPORTED].tolist()
    ]
    if problems:
        raise InputError(problems)


def list_run_warnings(runs: Runs, notices: list[Notice]) -> list[dict[str, str]]:
    """Return the result's ``warnings``: each notice that applies, once, worded for the first run that has it."""
    warnings = []
    for notice in notices:
        affected = np.flatnonzero(np.broadcast_to(notice.where, runs.rows.shape))
        if not len(affected):
            continue
        first = int(affected[0])
        if np.size(notice.where) > 1:
            notice = notice.with_prefix(f"In {len(affected)} of {len(runs)} runs, as in row {runs.rows[first]}: ")
        warnings.append({"code": notice.code, "message": notice.text(first, SI)})
    return warnings
