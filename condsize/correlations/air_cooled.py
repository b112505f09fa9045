"""Air across staggered finned tubes. `reynolds` is on the narrowest section and the diameter at the fins' foot.

A Nusselt number is on that diameter and the whole outside area, before the fins' efficiency. A drop is in velocity
heads at the narrowest section. All the correlations were read second-hand, and their ranges are recalled.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from condsize.arrays import Array
from condsize.geometry.air_cooled import AirCooledBank
from condsize.geometry.standards import INCH
from condsize.notices import Notice, ValidityRange


def _gap(bank: AirCooledBank) -> Array:
    return bank.tube.fin_pitch - bank.tube.mean_fin_thickness


def esdu_nusselt(bank: AirCooledBank, reynolds: Array, prandtl: Array) -> Array:
    """ESDU 86022, with its factors for fewer than four rows."""
    shape = (_gap(bank) / bank.tube.fin_height) ** 0.297 * (bank.pitch / bank.row_pitch) ** -0.091
    return np.asarray(0.242 * reynolds**0.658 * shape * np.cbrt(prandtl) * np.minimum(0.68 + 0.08 * bank.rows, 1))


def esdu_loss_coefficient(bank: AirCooledBank, reynolds: Array) -> Array:
    pitches = (bank.pitch / bank.fin_base_diameter) ** -0.376 * (bank.row_pitch / bank.fin_base_diameter) ** -0.546
    return np.asarray(
        1 + bank.free_flow_fraction**2 + bank.rows * 4.567 * reynolds**-0.242 * bank.area_ratio**0.504 * pitches
    )


def briggs_young_nusselt(bank: AirCooledBank, reynolds: Array, prandtl: Array) -> Array:
    shape = (_gap(bank) / bank.tube.fin_height) ** 0.2 * (_gap(bank) / bank.tube.mean_fin_thickness) ** 0.1134
    return np.asarray(0.134 * reynolds**0.681 * np.cbrt(prandtl) * shape)


def robinson_briggs_loss_coefficient(bank: AirCooledBank, reynolds: Array) -> Array:
    pitches = (bank.pitch / bank.fin_base_diameter) ** -0.93 * (bank.pitch / bank.diagonal_pitch) ** 0.52
    return np.asarray(4 * bank.rows * 9.47 * reynolds**-0.32 * pitches)


def ganguli_nusselt(bank: AirCooledBank, reynolds: Array, prandtl: Array) -> Array:
    """Ganguli, Tung and Taborek, as the VDI Heat Atlas has it."""
    constant = np.interp(bank.rows, (1, 2, 3, 4), (0.2, 0.33, 0.36, 0.38))
    return np.asarray(constant * reynolds**0.6 * np.cbrt(prandtl) * bank.area_ratio**-0.15)


def wang_colburn(
    reynolds: Array, rows: Array, fin: Array, collar: Array, hydraulic: Array, pitch: Array, row_pitch: Array
) -> Array:
    """Colburn's j of plain plate fins at a `fin` pitch (Wang, Chi and Chang 2000).

    >>> round(float(wang_colburn(*np.array([2000, 3, 1.814, 9.745, 2.1, 25.4, 22]))), 5)
    0.01438
    """
    log = np.log(reynolds)
    single = 0.108 * reynolds**-0.29 * (pitch / row_pitch) ** (1.9 - 0.23 * log) * (fin / collar) ** -1.084
    single = single * (fin / hydraulic) ** -0.786 * (fin / pitch) ** (-0.236 + 0.126 * log)
    a = -0.361 - 0.042 * rows / log + 0.158 * np.log(rows * (fin / collar) ** 0.41)
    b = -1.224 - 0.076 * (row_pitch / hydraulic) ** 1.42 / log
    c, d = -0.083 + 0.058 * rows / log, -5.735 + 1.21 * np.log(reynolds / rows)
    several = 0.086 * reynolds**a * rows**b * (fin / collar) ** c * (fin / hydraulic) ** d * (fin / pitch) ** -0.93
    return np.where(rows > 1, several, single)


def wang_friction(reynolds: Array, rows: Array, fin: Array, collar: Array, pitch: Array, row_pitch: Array) -> Array:
    """Fanning's f of the same.

    >>> round(float(wang_friction(*np.array([2000, 3, 1.814, 9.745, 25.4, 22]))), 5)
    0.04338
    """
    log, ratio = np.log(reynolds), pitch / row_pitch
    power = -0.764 + 0.739 * ratio + 0.177 * fin / collar - 0.00758 / rows
    shape = ratio ** (-15.689 + 64.021 / log) * (fin / collar) ** (1.696 - 15.695 / log)
    return np.asarray(0.0267 * reynolds**power * shape)


def wang_nusselt(bank: AirCooledBank, reynolds: Array, prandtl: Array) -> Array:
    """Its fit runs wild beyond its range, so there we hold j at its value at the range's end, or let it fall."""
    held = np.clip(reynolds, 300, 2e4)
    sizes = (bank.tube.fin_pitch, bank.fin_base_diameter, bank.hydraulic_diameter, bank.pitch, bank.row_pitch)
    colburn = wang_colburn(held, np.minimum(bank.rows, 6), *sizes) * np.minimum(np.sqrt(held / reynolds), 1)
    return np.asarray(colburn * reynolds * np.cbrt(prandtl))


def wang_loss_coefficient(bank: AirCooledBank, reynolds: Array) -> Array:
    held = np.clip(reynolds, 300, 2e4)
    friction = wang_friction(held, bank.rows, bank.tube.fin_pitch, bank.fin_base_diameter, bank.pitch, bank.row_pitch)
    wetted = bank.rows * bank.tube.outside_area / (bank.free_flow_fraction * bank.pitch)
    return np.asarray(friction * np.maximum(held / reynolds, 1) * wetted)


def fin_efficiency(bank: AirCooledBank, h: Array) -> Array:
    """Of a round fin, exactly (Gardner 1945); of a plate, by Schmidt's (1949) equivalent radius."""
    m, foot = np.sqrt(2 * h / (bank.fin_conductivity * bank.tube.mean_fin_thickness)), bank.fin_base_diameter / 2
    if bank.has_plate_fins:
        ratio = 1.27 * bank.pitch / (2 * foot) * np.sqrt(bank.diagonal_pitch / bank.pitch - 0.3)
        reach = m * foot * (ratio - 1) * (1 + 0.35 * np.log(ratio))
        return np.asarray(np.tanh(reach) / reach)
    from scipy.special import i0e, i1e, k0e, k1e

    inner, outer = m * foot, m * bank.tube.tip_diameter / 2
    beyond = k1e(outer) / i1e(outer) * np.exp(2 * (inner - outer))
    flux = (k1e(inner) - beyond * i1e(inner)) / (k0e(inner) + beyond * i0e(inner))
    return np.asarray(2 * inner / (outer**2 - inner**2) * flux)


def coefficient_on_bare_area(bank: AirCooledBank, h: Array) -> Array:
    """From h on the whole outside area, with the fins' efficiency."""
    return np.asarray(h * bank.area_ratio * (1 - bank.fin_area_fraction * (1 - fin_efficiency(bank, h))))


def last_row_factor(effectiveness: Array, rows: Array) -> Array:
    """The area with which each of these evenly fed rows condenses all its vapour, over that of the mean row.

    It is exact for one temperature and one U. A row that has finished no longer warms the air, so with a = exp(-NTU)
    of one row, the rows finish 1 - a of the first one's length apart, and ε = n (1 - a)/(1 + (n - 1)(1 - a)).

    >>> round(float(last_row_factor(np.array(0.532), np.array(4.0))), 3)
    1.318
    """
    row = effectiveness / (rows - (rows - 1) * effectiveness)
    return np.asarray(rows * np.log1p(-row) / np.log1p(-effectiveness))


@dataclass(frozen=True)
class AirModel:
    shared: ClassVar[bool] = True

    name: str
    tube_type: str  # the tube's type
    source: str
    nusselt: Callable[[AirCooledBank, Array, Array], Array]
    loss_coefficient: Callable[[AirCooledBank, Array], Array]
    reynolds_range: tuple[float, float]
    diameter_range: tuple[float, float]
    fin_pitch_range: tuple[float, float]
    rows_range: tuple[float, float]
    error_band: float

    def check(self, bank: AirCooledBank, reynolds: Array) -> list[Notice]:
        spans = (
            (ValidityRange("The air's Reynolds number", *self.reynolds_range, ",.0f"), reynolds),
            (ValidityRange("The tube's diameter", *self.diameter_range, "size"), bank.tube.root_diameter),
            (ValidityRange("The fins' pitch", *self.fin_pitch_range, "size"), bank.tube.fin_pitch),
            (ValidityRange("The number of rows", *self.rows_range, ".0f"), bank.rows),
        )
        return [span.check(value, self.name, "coolant-model-range") for span, value in spans]


_FPI = (INCH / 11.05, INCH / 4)
AIR_MODELS = {
    m.name: m
    for m in (
        AirModel(
            "esdu",
            "high-fin",
            "ESDU 86022",
            esdu_nusselt,
            esdu_loss_coefficient,
            (2000, 4e4),
            (0.0095, 0.051),
            _FPI,
            (1, 30),
            0.2,
        ),
        AirModel(
            "briggs-young",
            "high-fin",
            "Briggs and Young 1963; Robinson and Briggs 1966",
            briggs_young_nusselt,
            robinson_briggs_loss_coefficient,
            (1100, 1.8e4),
            (0.0111, 0.041),
            (0.0013, 0.0041),
            (4, 30),
            0.2,
        ),
        AirModel(
            "ganguli",
            "high-fin",
            "Ganguli, Tung and Taborek 1985; the drop by ESDU",
            ganguli_nusselt,
            esdu_loss_coefficient,
            (1800, 1e5),
            (0.011, 0.114),
            (0.0023, 0.0036),
            (1, 30),
            0.2,
        ),
        AirModel(
            "wang",
            "plate-fin",
            "Wang, Chi and Chang 2000",
            wang_nusselt,
            wang_loss_coefficient,
            (300, 2e4),
            (0.00635, 0.0127),
            (0.0012, 0.0087),
            (1, 6),
            0.15,
        ),
    )
}


def air_models_for(fins: str) -> list[str]:
    """The default comes first."""
    return [name for name, model in AIR_MODELS.items() if model.tube_type == fins]
