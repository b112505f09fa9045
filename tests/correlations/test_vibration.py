"""TEMA's vibration screen, and the standard sizes."""

import ht
import numpy as np
import pytest
from fluids.piping import nearest_pipe

from condsize.correlations.vibration import CLAMPED, screen_span
from condsize.geometry import standards
from condsize.geometry.materials import MATERIALS
from condsize.spec.quantities import SI

INCH = 0.0254
ADMIRALTY = {
    "outer_diameter": 0.01905,
    "root_diameter": 0.01905,
    "inner_diameter": 0.01575,
    "metal_mass": 8550 * np.pi / 4 * (0.01905**2 - 0.01575**2),
    "modulus": 107e9,
    "contents_density": 1000.0,
    "density": 50.0,
    "sound_speed": 140.0,
    "velocity": 1.0,
    "span": 1.0,
    "spans": 4,
    "baffle_thickness": 0.0095,
    "pitch": 1.25 * 0.01905,
    "layout": "triangular",
    "shell_diameter": 0.6,
}
LAYOUTS = ("triangular", "square", "rotated-square")


def screened(**changes):
    return screen_span(**ADMIRALTY | changes)


def test_the_air_heater_of_the_handbook_of_energy_engineering_calculations():
    """Published: 18.2 Hz. The book's modulus is not stated; steels' moduli differ by 4 %, so the root by 2 %."""
    sizes = {"outer_diameter": 2 * INCH, "root_diameter": 2 * INCH, "inner_diameter": 1.84 * INCH, "pitch": 3.5 * INCH}
    steel = {"metal_mass": 1.67 * 1.48816, "modulus": MATERIALS["carbon-steel"].modulus}
    found = screened(**sizes, **steel, contents_density=0.0, density=0.9, span=13.5 * 12 * INCH, ends=CLAMPED)
    assert found.natural_frequency == pytest.approx(18.2, rel=0.02)


def test_a_separate_working_of_temas_equations():
    """To the three figures to which it was worked."""
    found = screened()
    assert (found.natural_frequency, found.log_decrement, found.critical_velocity) == pytest.approx(
        (30.2, 0.0230, 2.00), rel=3e-3
    )
    assert found.shedding_frequency == pytest.approx(0.18 / 0.01905)
    assert found.acoustic_frequency == pytest.approx(140 / 1.2 / (1 + 0.5 / (1.25**2 * 0.866)) ** 0.5, rel=1e-4)
    assert found.amplitude == pytest.approx(0.091 * 50 * 0.01905 / (2 * np.pi**2 * 0.023 * 30.2**2 * 0.995), rel=0.01)


def test_each_criterion_gives_its_own_notice():
    found = screened(velocity=np.array([1.0, 1.7, 10.5]), span=np.array([1.0, 1.0, 0.2]))
    assert [n.where.tolist() for n in found.notices("vapour", "a wider pitch")] == [
        [False, True, False],
        [False] * 3,
        [False, False, True],
    ]
    assert "0.85 times the critical velocity" in found.notices("vapour", "a wider pitch")[0].text(1, SI)
    light = screened(density=1.0, velocity=0.75 * screened(density=1.0).critical_velocity, sound_speed=400.0)
    assert [bool(n.where) for n in light.notices("vapour", "a wider pitch")] == [False, True, False]
    assert all("{" not in n.text(0, SI) for n in light.notices("vapour", "a wider pitch"))


@pytest.mark.parametrize("layout", LAYOUTS)
def test_the_span_that_is_advised_passes(layout):
    rng = np.random.default_rng(1)
    flow = {"density": 10 ** rng.uniform(-2, 2.5, 500), "velocity": 10 ** rng.uniform(0, 2, 500), "layout": layout}
    first = screened(**flow)
    second = screened(**flow, span=first.safe_span * (1 - 1e-9))
    assert first.fails_fluid_elastic.sum() > 100
    assert not (second.fails_fluid_elastic | second.fails_vortex_shedding).any()


@pytest.mark.parametrize("layout", LAYOUTS)
def test_a_denser_vapour_never_raises_the_critical_velocity(layout):
    """Nor does it jump: TEMA's two fits for 90° meet within 1.3 %."""
    steps = np.diff(np.log(screened(density=np.geomspace(0.01, 5000, 4000), layout=layout).critical_velocity))
    assert steps.max() < 0.013
    assert steps.min() > -0.003


def test_spans_and_baffles_agree_with_ht():
    """ht's tables are rounded to 1 mm and 0.1 mm, and it drops a size unless asked a little above it."""
    for inches in (0.25, 0.375, 0.5, 0.75, 0.875, 1, 1.25, 1.5, 2):
        for metal, group in (("stainless-316", "CS"), ("monel-400", "CS"), ("titanium", "aluminium")):
            expected = ht.L_unsupported_max(inches * INCH * 1.001, group)
            assert standards.max_unsupported_span(inches * INCH, MATERIALS[metal]) == pytest.approx(expected, abs=1e-3)
    for shell in (0.3, 0.6, 1.2):
        for span in (0.2, 0.5, 0.8, 1.1, 1.4, 2.0):
            assert standards.baffle_thickness(shell, span) == pytest.approx(ht.baffle_thickness(shell, span), abs=1e-4)


def test_nozzles_are_the_least_standard_pipe_that_will_do():
    for bore in standards.NOZZLE_BORES[standards.NOZZLE_BORES < 1.2]:
        assert nearest_pipe(Di=bore - 6e-4, schedule="STD")[1] == pytest.approx(
            bore, abs=6e-4
        )  # its sizes are whole mm
    flow = np.geomspace(0.01, 5000, 300)
    bores = standards.standard_nozzle_bore(flow, 2.0, 2232.0)
    assert (standards.momentum_flux(flow, 2.0, bores) <= 2232 * (1 + 1e-9)).all()
    assert bores[-1] > 9
    smaller = standards.NOZZLE_BORES[np.searchsorted(standards.NOZZLE_BORES, bores) - 1]
    assert (standards.momentum_flux(flow, 2.0, smaller) > 2232)[bores > standards.NOZZLE_BORES[0]].all()
