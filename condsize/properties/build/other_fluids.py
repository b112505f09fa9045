"""This module tabulates a chemical that CoolProp lacks, from thermo's fits and the Peng-Robinson equation."""

from __future__ import annotations

import warnings
from contextlib import suppress
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
import thermo
from chemicals.heat_capacity import Cp_data_Perry_Table_153_100 as PERRY_HEAT_CAPACITY
from chemicals.phase_change import Tb_methods, Tm_methods
from scipy.constants import R, atm
from scipy.integrate import cumulative_trapezoid

from condsize.arrays import Array
from condsize.properties.build.column import (
    GRID_ROWS,
    MAX_SUPERHEAT,
    SUPERHEATS,
    Column,
    fill_gaps,
    sample_temperatures,
    superheat_rows,
    tabulate,
)
from condsize.properties.build.diffusion import diffusion_volume
from condsize.properties.build.methods import ANY_TREND, FALLING, RISING, best_column
from condsize.properties.table import Stored

THERMO = f"thermo {thermo.__version__}"  # as a result cites it

# The range of a table, as fractions of the critical temperature [-], on which the fits do not quite agree.
MAX_REDUCED_TEMPERATURE = 0.95
_MIN_REDUCED_TEMPERATURE = 0.35
_MAX_REDUCED_MELTING_POINT = 0.85  # [-] above it, too little of that range is liquid

# A normal boiling point outside these bounds shows that one of thermo's constants is wrong.
_MIN_REDUCED_BOILING_POINT = 0.55  # [-] asked only of a compound of carbon
_MAX_REDUCED_BOILING_POINT = 0.93  # [-]
_MAX_BOILING_POINT = 1000  # [K]
_MAX_BOILING_POINT_OF_ELEMENT = 300  # [K] a single atom that boils higher is a metal or a molten element

_TYPICAL_SUBCOOLING = 10  # [K] below the normal boiling point, where thermo's methods are compared
_MAX_LOG_PRESSURE_ERROR = 0.1  # [-] of the vapour pressure at the normal boiling point
_IDEAL_GAS_PRESSURE = 10  # [Pa] below it the vapour is taken as ideal
_ASSOCIATION_RATIO = 1.3  # [-] a vapour that is this much denser than Peng-Robinson's is taken to associate
_ENTHALPY_SAMPLES = 400  # temperatures over which the ideal gas's heat capacity is integrated


class _ThermoProperty(NamedTuple):
    """How one property is taken from thermo.

    Attributes
    ----------
    thermo_class : str
        The class of thermo that gives it.
    trend : int
        The sign of its slope with temperature, if that is known.
    estimators : tuple of str
        The estimates to prefer, which are those that come nearest to the fits of the VDI Heat Atlas.
    """

    thermo_class: str
    trend: int
    estimators: tuple[str, ...]


_PROPERTIES = {
    "latent_heat": _ThermoProperty("EnthalpyVaporization", ANY_TREND, ("RIEDEL", "VELASCO")),
    "liquid_density": _ThermoProperty("VolumeLiquid", ANY_TREND, ("TOWNSEND_HALES", "HTCOSTALD")),
    "liquid_heat_capacity": _ThermoProperty("HeatCapacityLiquid", ANY_TREND, ("ROWLINSON_POLING",)),
    "liquid_viscosity": _ThermoProperty("ViscosityLiquid", FALLING, ("JOBACK", "LETSOU_STIEL")),
    "liquid_conductivity": _ThermoProperty("ThermalConductivityLiquid", ANY_TREND, ("NICOLA", "SATO_RIEDEL")),
    "surface_tension": _ThermoProperty("SurfaceTension", FALLING, ("SASTRI_RAO", "ZUO_STENBY")),
    "vapour_viscosity": _ThermoProperty("ViscosityGas", RISING, ("YOON_THODOS",)),
    "vapour_conductivity": _ThermoProperty("ThermalConductivityGas", RISING, ("CHUNG", "EUCKEN")),
}


def load_chemical(cas: str) -> Any:
    """Return thermo's ``Chemical`` with this CAS number, after checking that it can be tabulated.

    Raises
    ------
    ValueError
        If it is a salt, a mixture or a metal, or its constants are missing or inconsistent. The text is a clause
        that says why.
    """
    warnings.simplefilter("ignore")
    chemical = thermo.Chemical(cas, autocalc=False)
    if "." in (chemical.smiles or ""):  # a dot separates molecules or ions
        raise ValueError("it is a salt or a mixture")
    if sum(chemical.atoms.values()) == 1 and (chemical.Tb or 0) > _MAX_BOILING_POINT_OF_ELEMENT:
        raise ValueError("the film models do not hold for a liquid metal or a molten element")
    if not (chemical.Tc and chemical.Pc and chemical.Tb and chemical.omega is not None):
        raise ValueError("thermo lacks its boiling point or its critical point")
    lowest = _MIN_REDUCED_BOILING_POINT * chemical.Tc if "C" in chemical.atoms else 0.0
    highest = min(_MAX_REDUCED_BOILING_POINT * chemical.Tc, _MAX_BOILING_POINT)
    if not lowest < chemical.Tb < highest:
        raise ValueError(f"thermo has it boil at {chemical.Tb:.0f} K, with a critical point of {chemical.Tc:.0f} K")
    return chemical


def build_chemical(cas: str) -> Stored:
    """Return the table of a condensing chemical that only thermo has.

    Parameters
    ----------
    cas : str
        Its CAS number.

    Returns
    -------
    Stored
        A table of the same form as that of one of CoolProp's fluids. A property that thermo lacks is left out.

    Raises
    ------
    ValueError
        If it cannot be tabulated. The text is a clause that says why.
    """
    chemical = load_chemical(cas)
    critical = chemical.Tc
    melting_point = _melting_point(chemical, cas)
    if melting_point > _MAX_REDUCED_MELTING_POINT * critical:
        raise ValueError(f"it is solid up to {melting_point:.0f} K")
    lowest = max(melting_point, _MIN_REDUCED_TEMPERATURE * critical)
    temperatures = sample_temperatures(lowest, MAX_REDUCED_TEMPERATURE * critical, critical)

    _add_perry_heat_capacity(chemical, cas)
    columns = _sample_properties(chemical, temperatures)
    columns["pressure"] = _vapour_pressure(chemical, temperatures)
    columns["vapour_density"], associates = _vapour_density(chemical, temperatures, columns)
    facts = {
        "cas": cas,
        "molar_mass": _molar_mass(chemical),
        "blend": False,
        "library": THERMO,
        "associates": associates,
        "critical_temperature": critical,
        "critical_pressure": chemical.Pc,
        "triple_temperature": melting_point,
        "diffusion_volume": diffusion_volume(cas, chemical.formula, chemical.smiles or ""),
    }
    table = tabulate(temperatures, columns, facts)
    if not (np.diff(table.arrays["pressure"]) > 0).all():
        raise ValueError("thermo's vapour pressure does not rise with temperature")

    table.arrays["glide"] = np.zeros(GRID_ROWS)
    table.arrays["superheat"], ideal_gas = _mean_vapour_heat_capacities(chemical, *superheat_rows(table))
    origins = table.facts["origins"]
    origin = origins.pop("vapour_heat_capacity")
    if ideal_gas:
        source = f"{ideal_gas.source} and Peng-Robinson"
        origins["vapour_heat_capacity"] = origin | {"source": source, "estimated": ideal_gas.is_estimated}
    return table


def _molar_mass(chemical: Any) -> float:
    """Return the molar mass [kg/mol], which thermo has in g/mol."""
    return float(chemical.MW / 1000)


def _melting_point(chemical: Any, cas: str) -> float:
    """Return the triple or melting point [K], or zero if there is only Joback's estimate, which can be 100 K out."""
    is_measured = bool(set(Tm_methods(cas)) - {"JOBACK"})
    return (chemical.Tt or chemical.Tm or 0.0) if is_measured else 0.0


def _add_perry_heat_capacity(chemical: Any, cas: str) -> None:
    """Add the fit of the liquid's heat capacity from Perry's Handbook, which thermo leaves out of its methods."""
    if cas in PERRY_HEAT_CAPACITY.index:
        row = PERRY_HEAT_CAPACITY.loc[cas]
        terms = {name: float(row[name]) / 1000 for name in "ABCDE"}  # from J/kmol K to J/mol K
        chemical.HeatCapacityLiquid.add_correlation("DIPPR_PERRY_8E", "DIPPR100", row["Tmin"], row["Tmax"], **terms)


def _sample_properties(chemical: Any, temperatures: Array) -> dict[str, Column]:
    """Return each of ``_PROPERTIES`` that thermo has, in SI units by mass, at these temperatures [K]."""
    typical_temperature = chemical.Tb - _TYPICAL_SUBCOOLING
    molar_mass = _molar_mass(chemical)
    columns = {}
    for key, wanted in _PROPERTIES.items():
        model = getattr(chemical, wanted.thermo_class)
        column = best_column(model, temperatures, typical_temperature, estimators=wanted.estimators, trend=wanted.trend)
        if column is None:
            continue
        if key in ("latent_heat", "liquid_heat_capacity"):  # thermo's are by the mole
            column = replace(column, values=column.values / molar_mass)
        elif key == "liquid_density":  # thermo's is the molar volume
            column = replace(column, values=1 / (column.values / molar_mass))
        columns[key] = column
    return columns


def _vapour_pressure(chemical: Any, temperatures: Array) -> Column:
    """Return the vapour pressure [Pa] by the first of thermo's methods that is sound.

    A sound curve covers every temperature, and passes within 10 % of 1 atm at the boiling point if that was measured.
    An estimate is accepted only if the boiling point was measured.
    """
    boiling_point_is_measured = bool(set(Tb_methods(chemical.CAS)) - {"JOBACK"})
    can_be_checked = boiling_point_is_measured and chemical.Tb > temperatures[0]
    rejected: tuple[str, ...] = ()
    while True:
        column = best_column(
            chemical.VaporPressure,
            temperatures,
            chemical.Tb,
            estimators=("BOILING_CRITICAL",),
            trend=RISING,
            excluded=rejected,
        )
        if column is None or (column.is_estimated and not boiling_point_is_measured):
            raise ValueError("thermo has neither a sound vapour pressure nor a measured boiling point for it")
        log_error = np.interp(chemical.Tb, temperatures, np.log(column.values / atm))
        if np.isfinite(column.values).all() and (abs(log_error) < _MAX_LOG_PRESSURE_ERROR or not can_be_checked):
            return column
        rejected += (column.method,)


def _peng_robinson(chemical: Any, temperature: float, pressure: float, attribute: str) -> float:
    """Return an attribute of thermo's solved Peng-Robinson equation, or NaN where it has no vapour root."""
    with suppress(AttributeError, ArithmeticError, ValueError):
        state = thermo.PR(Tc=chemical.Tc, Pc=chemical.Pc, omega=chemical.omega, T=float(temperature), P=float(pressure))
        return float(getattr(state, attribute))
    return np.nan


def _vapour_density(chemical: Any, temperatures: Array, columns: dict[str, Column]) -> tuple[Column, bool]:
    r"""Return the density of the saturated vapour [kg/m³], and whether the vapour associates.

    The density is :math:`p M / Z R T`, with the compressibility factor Z [-] from the Peng-Robinson equation. That
    misses the association of a vapour such as acetic acid's, which shows in Clapeyron's equation:

    .. math::
        \frac{1}{\rho_v} = \frac{h_{fg}}{T \, dp/dT} + \frac{1}{\rho_l}

    Clapeyron's density is used if it is over 30 % higher at the normal boiling point, and if the vapour pressure p
    [Pa] and the latent heat :math:`h_{fg}` [J/kg] are both fitted to data.
    """
    pressure = columns["pressure"]
    ideal_density = _molar_mass(chemical) * pressure.values / (R * temperatures)
    compressibility = [
        _peng_robinson(chemical, t, p, "Z_g") for t, p in zip(temperatures, pressure.values, strict=True)
    ]
    density = ideal_density / np.where(pressure.values < _IDEAL_GAS_PRESSURE, 1.0, compressibility)

    latent_heat = columns.get("latent_heat")
    liquid_density = columns.get("liquid_density")
    if latent_heat and liquid_density and not (latent_heat.is_estimated or pressure.is_estimated):
        slope = pressure.values * np.gradient(np.log(pressure.values), temperatures)
        clapeyron = 1 / (latent_heat.values / (temperatures * slope) + 1 / liquid_density.values)
        if np.interp(chemical.Tb, temperatures, clapeyron / density) > _ASSOCIATION_RATIO:
            return Column(clapeyron, f"Clapeyron's equation, from {THERMO}"), True
    return Column(density, f"Peng-Robinson, from {THERMO}"), False


def _mean_vapour_heat_capacities(chemical: Any, dew_points: Array, pressures: Array) -> tuple[Array, Column | None]:
    """Return the vapour's mean heat capacity [J/kgK] from each dew point (row) over each of ``SUPERHEATS`` (column).

    The enthalpy is the ideal gas's plus Peng-Robinson's departure. The second result is the ideal gas's heat capacity
    [J/mol K], for its source. If thermo lacks that, it is None and the table is all NaN.
    """
    grid = np.linspace(dew_points[0], dew_points[-1] + MAX_SUPERHEAT, _ENTHALPY_SAMPLES)
    table = np.full((len(dew_points), len(SUPERHEATS)), np.nan)
    ideal_gas = best_column(chemical.HeatCapacityGas, grid, chemical.Tb)
    if ideal_gas is None:
        return table, None
    known = np.isfinite(ideal_gas.values)
    ideal_enthalpy = cumulative_trapezoid(np.interp(grid, grid[known], ideal_gas.values[known]), grid, initial=0)
    for row, dew_point, pressure in zip(table, dew_points, pressures, strict=True):
        temperatures = dew_point + np.append(0, SUPERHEATS)
        enthalpy = np.interp(temperatures, grid, ideal_enthalpy)
        if pressure > _IDEAL_GAS_PRESSURE:
            enthalpy += np.array([_peng_robinson(chemical, t, pressure, "H_dep_g") for t in temperatures])
        row[:] = (enthalpy[1:] - enthalpy[0]) / SUPERHEATS / _molar_mass(chemical)
    return fill_gaps(table), ideal_gas
