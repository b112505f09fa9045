"""Published examples of one part of a method, which no whole spec can state, worked through the solver's own code."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import NamedTuple

import numpy as np

from condsize.arrays import Array, single_value
from condsize.correlations.coolant.inserts import INSERTS, performance_factor
from condsize.correlations.fins.beatty_katz import coefficient_and_effective_area
from condsize.correlations.in_tube.coefficients import tape_gain
from condsize.correlations.shell.baffles import BaffledBank
from condsize.correlations.vibration import CLAMPED, screen_span
from condsize.geometry.bundle import Bundle
from condsize.geometry.materials import MATERIALS
from condsize.geometry.tube import Tube
from condsize.properties.fluid import Fluid
from condsize.results.run import run_one
from condsize.results.solved_unit import SolvedUnit
from condsize.spec.spec import Spec, read_spec
from condsize.spec.units import FOOT, INCH, POUND
from condsize.streams.vapour_film import solve_vapour_film
from condsize.studies.validation.remarks import note_on

_HOUR = 3600  # [s]


class Comparison(NamedTuple):
    """A published value beside ours.

    Attributes
    ----------
    source : str
        Where it is published.
    note : str
        What the example is, and how our working differs.
    quantity : str
        What the value is.
    kind : str
        Its kind of quantity, which gives its unit.
    published : float, str or list of str
        The published value, in SI or as a text with its unit; or the two ends of a published range.
    computed : float
        Our value, in SI.
    """

    source: str
    note: str
    quantity: str
    kind: str
    published: float | str | list[str]
    computed: float


def part_comparisons() -> list[Comparison]:
    """Return every published value of the examples in this module, beside ours."""
    return [
        *_wolverine_shell(),
        *_treybal_interface(),
        _air_heater_frequency(),
        _ees_finned_tube(),
        _twisted_tape_gain(),
        *_insert_performance("helical-tape", 6000.0, {"twist_ratio": 3.0, "pitch_ratio": 2.0}, published=1.29),
        *_insert_performance("twin-counter-tapes", 3700.0, {"twist_ratio": 2.5}, published=1.39),
    ]


def gas_film_at_inlet(spec: Spec) -> dict[str, float]:
    """Design a spec, and return the state of the vapour-phase film at the fluid's inlet, against the coolant's outlet.

    Returns
    -------
    dict of float
        ``h_gas_W_m2K``, the vapour phase's coefficient on the root area, and ``interface_K``, the temperature of the
        condensate's surface.
    """
    unit = _design(spec)
    balance = unit.heat_balance
    saturated_inlet = balance.curve.saturated_inlet
    first_difference = unit.solution.condensing.nodes.temperature_difference[0]
    gas_coefficient = unit.condensing_side.vapour_phase_coefficient(saturated_inlet, first_difference)
    local_state = balance.curve.state_at(saturated_inlet.vapour_remaining, None, balance.superheat)
    resistance_behind_interface = unit.film_resistance + 1 / unit.wall_to_coolant_coefficient
    film = solve_vapour_film(local_state, gas_coefficient, balance.coolant_outlet, resistance_behind_interface)
    return {"h_gas_W_m2K": single_value(gas_coefficient), "interface_K": single_value(film.interface_temperature)}


def _design(spec: Spec) -> SolvedUnit:
    unit = run_one(spec, "design", {})[0].unit
    assert unit is not None
    return unit


def _point(value: float) -> Array:
    """Return a value as a batch of one."""
    return np.full(1, value)


def _inches(size: float) -> Array:
    """Return a size in inches as a batch of one [m]."""
    return _point(size * INCH)


def _treybal_interface() -> list[Comparison]:
    """Compare the interface temperature and the condensing flux of steam from air, at one place."""
    # The unit serves only to give the mixture's condensing curve.
    spec = {
        "fluid": {"name": "steam", "pressure": "1 atm", "flow": "1 kg/s", "gas": {"fraction": "76 %mol"}},
        "coolant": {"inlet_temperature": "20 degC", "outlet_temperature": "24 degC"},
        "tube": {"outer_diameter": "25 mm", "wall_thickness": "1.65 mm", "material": "copper"},
        "bundle": {"tubes": 600, "passes": 1},
    }
    gas_temperature = 339.15  # [K]
    coolant_temperature = _point(297.15)  # [K]
    gas_coefficient = _point(32.2)  # [W/m²K]
    resistance_behind_interface = _point(1 / 618)  # [m²K/W]

    curve = _design(read_spec(spec)).heat_balance.curve
    inlet = curve.saturated_inlet
    local_state = curve.state_at(inlet.vapour_remaining, None, gas_temperature - inlet.temperature)
    film = solve_vapour_film(local_state, gas_coefficient, coolant_temperature, resistance_behind_interface)
    molar_flux = film.condensation_flux / local_state.fluid.molar_mass
    compare = partial(Comparison, "Treybal, Mass-Transfer Operations, Ill. 3.7", note_on("treybal"))
    return [
        compare("interface", "temperature", "42.2 degC", single_value(film.interface_temperature)),
        compare("flux, mol/m²s", "number", "0.232", single_value(molar_flux)),
    ]


@dataclass(frozen=True)
class _WolverineBundle(Bundle):
    """The bundle of the Wolverine example, whose outer tube limit is given and not estimated."""

    @cached_property
    def diameter(self) -> Array:
        """Return the book's diameter of the outer tube limit [m]."""
        return _inches(29.375)


def _wolverine_shell() -> list[Comparison]:
    """Compare the flow areas, correction factors and pressure drop of Bell-Delaware, for oil across low fins."""
    tube = Tube.with_fins(
        root_diameter=_inches(0.875),
        inner_diameter=_inches(0.709),
        fin_height=_inches(0.0625),
        fin_pitch=_inches(1 / 19),
        tip_thickness=_inches(0.017),
        conductivity=50,
    )
    bundle = _WolverineBundle(
        tubes=_point(355),
        passes=_point(2),
        tube_diameter=_inches(1),
        pitch=_inches(1.25),
        layout="rotated-square",
        given_shell_diameter=_inches(31),
    )
    bank = BaffledBank(
        bundle,
        tube,
        span=_inches(16),
        length=_inches(15 * 16),
        cut=_point(10.8 / 31),
        sealing_strips=_point(2),
        inlet_space=_inches(16),
        outlet_space=_inches(16),
    )
    oil_flow = _point(597_000 * POUND / _HOUR)
    oil_density = _point(51.2 * POUND / FOOT**3)
    oil_viscosity = _point(7.0 * POUND / FOOT / _HOUR)
    pressure_drop = np.add(*bank.pressure_drops(oil_flow, oil_density, oil_viscosity))
    compare = partial(Comparison, "Wolverine Data Book II, 2.7.2", note_on("wolverine_shell"))
    return [
        compare("S_m", "area", "200 in2", single_value(bank.crossflow_area)),
        compare("S_w", "area", "151 in2", single_value(bank.window_area)),
        compare("R_l", "number", "0.58", single_value(bank.leakage_factor)),
        compare("R_b", "number", "0.87", single_value(bank.bypass_factor)),
        compare("shell Δp", "pressure_drop", "6.88 psi", single_value(pressure_drop)),
    ]


def _air_heater_frequency() -> Comparison:
    """Compare the natural frequency of a clamped steel tube."""
    modulus = MATERIALS["carbon-steel"].modulus
    assert modulus
    screen = screen_span(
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
    compare = partial(Comparison, "Handbook of Energy Engineering Calculations", note_on("air_heater"))
    return compare("frequency, Hz", "number", "18.2", single_value(screen.natural_frequency))


def _ees_finned_tube() -> Comparison:
    """Compare Beatty and Katz's coefficient on the effective area, for steam at 100 °C on a wall at 50 °C."""
    film = Fluid.named("Water").film(373.15, 50.0)
    film = replace(film, latent_heat=film.latent_heat + 0.68 * film.heat_capacity * film.delta_t)
    tube = Tube.with_fins(
        root_diameter=0.05,
        inner_diameter=0.045,
        fin_height=0.035,
        fin_pitch=0.005,
        tip_thickness=0.003,
        conductivity=200,
    )
    conductance, effective_area = coefficient_and_effective_area(tube, film, tips=False)
    compare = partial(Comparison, "EES library, finned tube", note_on("ees_finned_tube"))
    return compare("h", "coefficient", 7102, float(conductance / effective_area))


def _twisted_tape_gain() -> Comparison:
    """Compare the factor by which a twisted tape raises the coefficient of condensation inside a tube."""
    liquid_reynolds = np.array(800.0)
    twist_ratio = np.array(2.0)
    compare = partial(Comparison, "Sarma et al., eq. (9)", note_on("twisted_tape"))
    return compare("tape gain", "number", 1.642, float(tape_gain(liquid_reynolds, twist_ratio)))


def _insert_performance(
    name: str, reynolds: float, proportions: dict[str, float], published: float
) -> list[Comparison]:
    """Compare an insert's performance factor, by its authors' own fit and from their Nusselt number and friction."""
    insert = INSERTS[name]
    assert insert.published_performance_factor
    re = np.array(reynolds)
    pr = np.array(sum(insert.prandtl_range) / 2)
    shape = {key: np.array(value) for key, value in proportions.items()}
    by_authors_fit = insert.published_performance_factor(re, shape)
    derived = performance_factor(insert.nusselt(re, pr, shape), insert.friction(re, shape), re, pr)
    compare = partial(Comparison, insert.source, note_on("insert").format(name=name))
    return [
        compare("η, their fit", "number", published, float(by_authors_fit)),
        compare("η, Nu and f", "number", published, float(derived)),
    ]
