"""Published examples of one part of a method, which no whole spec can state, through the solver's own code."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import TypeAlias

import numpy as np

from condsize.arrays import Array, single_value
from condsize.correlations.shell.baffles import BaffledBank
from condsize.correlations.vibration import CLAMPED, screen_span
from condsize.geometry.bundle import Bundle
from condsize.geometry.materials import MATERIALS
from condsize.geometry.tube import Tube
from condsize.results.run import run_one
from condsize.results.solved_unit import SolvedUnit
from condsize.spec.spec import Spec, read_spec
from condsize.spec.units import FOOT, INCH, POUND
from condsize.streams.vapour_film import solve_vapour_film

# The source, a note, and for each figure: what it is, its kind, the published value and ours.
Part: TypeAlias = tuple[str, str, list[tuple[str, str, str, float]]]


def parts() -> list[Part]:
    return [_wolverine_shell(), _treybal(), _air_heater()]


def _designed(spec: Spec) -> SolvedUnit:
    outcome = run_one(spec, "design", {}, False)[0].unit
    assert outcome is not None
    return outcome


def gas_at_inlet(spec: Spec) -> dict[str, float]:
    """The gas's coefficient and the interface's temperature where it enters, against the coolant's outlet."""
    outcome = _designed(spec)
    wet, load = outcome.solution.condensing, outcome.heat_balance
    h = outcome.condensing_side.vapour_phase_coefficient(
        load.curve.saturated_inlet, wet.nodes.temperature_difference[0]
    )
    place = load.curve.state_at(load.curve.saturated_inlet.vapour_remaining, None, load.superheat)
    film = solve_vapour_film(
        place, h, load.coolant_outlet, outcome.film_resistance + 1 / outcome.wall_to_coolant_coefficient
    )
    return {"h_gas_W_m2K": single_value(h), "interface_K": single_value(film.interface_temperature)}


def _treybal() -> Part:
    spec = {
        "fluid": {"name": "steam", "pressure": "1 atm", "flow": "1 kg/s", "gas": {"fraction": "76 %mol"}},
        "coolant": {"inlet_temperature": "20 degC", "outlet_temperature": "24 degC"},
        "tube": {"outer_diameter": "25 mm", "wall_thickness": "1.65 mm", "material": "copper"},
        "bundle": {"tubes": 600, "passes": 1},
    }
    curve = _designed(read_spec(spec)).heat_balance.curve
    place = curve.state_at(curve.saturated_inlet.vapour_remaining, None, 339.15 - curve.saturated_inlet.temperature)
    film = solve_vapour_film(place, np.full(1, 32.2), np.full(1, 297.15), np.full(1, 1 / 618))
    flux = film.condensation_flux / place.fluid.molar_mass
    note = (
        "Steam from air at one place, with the book's gas coefficient and U behind the interface, and our own "
        "properties and diffusivity."
    )
    figures = [
        ("interface", "temperature", "42.2 degC", single_value(film.interface_temperature)),
        ("flux, mol/m²s", "number", "0.232", single_value(flux)),
    ]
    return "Treybal, Mass-Transfer Operations, Ill. 3.7", note, figures


@dataclass(frozen=True)
class _WolverineBundle(Bundle):
    @cached_property
    def diameter(self) -> Array:
        """As the book gives it."""
        return np.full(1, 29.375 * INCH)


def _wolverine_shell() -> Part:
    def inches(size: float) -> Array:
        return np.full(1, size * INCH)

    tube = Tube.with_fins(inches(0.875), inches(0.709), inches(0.0625), inches(1 / 19), inches(0.017), conductivity=50)
    bundle = _WolverineBundle(
        np.full(1, 355), np.full(1, 2), inches(1), inches(1.25), "rotated-square", given_shell_diameter=inches(31)
    )
    bank = BaffledBank(
        bundle, tube, inches(16), inches(15 * 16), np.full(1, 10.8 / 31), np.full(1, 2), inches(16), inches(16)
    )
    oil = (597_000 * POUND / 3600, 51.2 * POUND / FOOT**3, 7.0 * POUND / FOOT / 3600)
    drop = np.add(*bank.pressure_drops(*(np.full(1, value) for value in oil)))
    note = (
        "Bell-Delaware for a liquid on low fins. The book reads its factors from charts. Our baffles clear the shell "
        "by 6.2 mm; the older 7.6 mm would give an R_l of 0.60. The book's drop is by a rule that doubles a plain "
        "tube's friction, where we take the 1.4 of Data Book III."
    )
    figures = [
        ("S_m", "area", "200 in2", single_value(bank.crossflow_area)),
        ("S_w", "area", "151 in2", single_value(bank.window_area)),
        ("R_l", "number", "0.58", single_value(bank.leakage_factor)),
        ("R_b", "number", "0.87", single_value(bank.bypass_factor)),
        ("shell Δp", "pressure_drop", "6.88 psi", single_value(drop)),
    ]
    return "Wolverine Data Book II, 2.7.2", note, figures


def _air_heater() -> Part:
    modulus = MATERIALS["carbon-steel"].modulus
    assert modulus
    found = screen_span(
        outer_diameter=2 * INCH,
        root_diameter=2 * INCH,
        inner_diameter=1.84 * INCH,
        metal_mass=1.67 * POUND / FOOT,
        modulus=modulus,
        contents_density=0.0,
        density=0.9,
        sound_speed=400.0,
        velocity=1.0,
        span=13.5 * FOOT,
        spans=1,
        baffle_thickness=0.01,
        pitch=3.5 * INCH,
        layout="square",
        shell_diameter=3.0,
        ends=CLAMPED,
    )
    note = "The natural frequency of an air heater's clamped steel tube. The book's modulus is not stated."
    figure = ("frequency, Hz", "number", "18.2", single_value(np.atleast_1d(found.natural_frequency)))
    return "Handbook of Energy Engineering Calculations", note, [figure]
