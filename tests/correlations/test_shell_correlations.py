"""Bell-Delaware, the gas's properties and HEI's method, against other libraries and published tables."""

import chemicals
import ht
import numpy as np
import pytest

from condsize.correlations import hei
from condsize.correlations.shell.baffles import BaffledBank
from condsize.correlations.shell.bell_delaware import grant_chisholm, ideal_bank_colburn, ideal_bank_friction
from condsize.geometry.bundle import Bundle
from condsize.geometry.tube import Tube
from condsize.properties.diffusion import wilke_weights

INCH, FOOT, US_COEFFICIENT = 0.0254, 0.3048, 5.678263
# The pitches across and along the flow, over the tube pitch.
PITCHES = {"triangular": (1, 0.866), "square": (1, 1), "rotated-square": (1.414, 0.707)}


def full(value):
    return np.full(1, float(value))


@pytest.mark.parametrize(("spacing", "cut", "strips"), [(0.2, 0.2, 0), (0.3, 0.25, 1), (0.6, 0.4, 2)])
def test_the_j_factors_agree_with_ht(spacing, cut, strips):
    """The same equations, with the areas worked out here from the Heat Exchanger Design Handbook's."""
    tubes, tube, pitch, shell = 300, 0.01905, 0.0254, 0.59
    bundle = Bundle(full(tubes), full(2), full(tube), full(pitch), "square", "split-ring", full(shell))
    bank = BaffledBank(
        bundle,
        Tube.plain(tube, 0.016, 50),
        full(spacing),
        full(4),
        full(cut),
        full(strips),
        full(spacing),
        full(spacing),
    )
    limit = bundle.diameter[0]
    angle = 2 * np.arccos(shell * (1 - 2 * cut) / (limit - tube))
    window = (angle - np.sin(angle)) / (2 * np.pi)
    cross = spacing * (shell - limit + (limit - tube) * (1 - tube / pitch))
    rim = np.pi * shell * (3.1e-3 + 0.004 * shell) / 2 * (1 - np.arccos(1 - 2 * cut) / np.pi)
    holes = np.pi / 4 * ((tube + (0.8e-3 if spacing < 0.457 else 0.4e-3)) ** 2 - tube**2) * tubes * (1 - window)
    expected = (
        ht.baffle_correction_Bell(1 - 2 * window, method="HEDH")
        * ht.baffle_leakage_Bell(rim, holes, cross, method="HEDH")
        * ht.bundle_bypassing_Bell(
            spacing * (shell - limit) / cross, strips, shell * (1 - 2 * cut) / pitch, method="HEDH"
        )
    )
    assert bank.heat_transfer_factor == pytest.approx(expected, rel=1e-9)


@pytest.mark.parametrize("layout", PITCHES)
@pytest.mark.parametrize("reynolds", [2e3, 1e4, 1e5])
def test_the_ideal_banks_heat_transfer_agrees_with_zukauskas(layout, reynolds):
    """Two fits to different laboratories' banks, each good to 15 %."""
    across, along = PITCHES[layout]
    theirs = ht.Nu_Zukauskas_Bejan(reynolds, 0.7, 30, along * 1.25, across * 1.25)
    assert ideal_bank_colburn(layout, full(reynolds), full(1.25)) * reynolds * 0.7 ** (1 / 3) == pytest.approx(
        theirs, rel=0.2
    )


@pytest.mark.parametrize("layout", ["triangular", "square"])
@pytest.mark.parametrize("reynolds", [2e3, 1e4, 1e5])
@pytest.mark.parametrize("ratio", [1.25, 1.5])
def test_the_ideal_banks_friction_agrees_with_zukauskas(layout, reynolds, ratio):
    """Digitised charts against a fit to other data: 30 %.

    A triangular bank at Re 1e5 does not agree: Taborek's drop is a third to two thirds higher, which is the safe side.
    """
    across, along = PITCHES[layout]
    theirs = ht.dP_Zukauskas(reynolds, 10, across * ratio, along * ratio, 1.0, 1.0, 1.0)
    ours = 2 * 10 * ideal_bank_friction(layout, full(reynolds), full(ratio))
    assert ours > theirs if (layout, reynolds) == ("triangular", 1e5) else ours == pytest.approx(theirs, rel=0.3)


def test_a_total_condenser_loses_about_half_of_the_vapours_drop():
    """Kern has 0.5, and Diehl and Unruh 0.3."""
    quality = np.linspace(0, 1, 1001)
    share = grant_chisholm(quality, 0.75, 0.46)
    assert (share[0], share[-1]) == (0, 1)
    assert 0.5 <= np.trapezoid(share, quality) <= 0.6


@pytest.mark.parametrize("share", [0.01, 0.3, 0.95])
@pytest.mark.parametrize(("viscosities", "masses"), [((1.0e-5, 1.9e-5), (18.0, 29.0)), ((7e-6, 9e-6), (92.0, 2.0))])
def test_wilkes_rule_agrees_with_chemicals(share, viscosities, masses):
    weights = wilke_weights(full(share), tuple(map(full, viscosities)), masses)
    expected = chemicals.Wilke([share, 1 - share], viscosities, masses)
    assert np.dot(viscosities, weights) == pytest.approx(expected, rel=1e-12)


def hei_us(inches=0.875, wall=0.049, conductivity=111, speed=7.0, inlet=70):
    tube = Tube.plain(inches * INCH, (inches - 2 * wall) * INCH, conductivity)
    return hei.clean_coefficient(tube, full(speed * FOOT), full((inlet + 459.67) / 1.8))[0] / US_COEFFICIENT


@pytest.mark.parametrize(
    ("changes", "constant", "factor"),
    [
        ({"inches": 0.625}, 267, 0.998),
        ({"inches": 0.75}, 267, 0.998),
        ({"inches": 1.0}, 263, 0.998),
        ({"inches": 1.125}, 259, 0.998),
        ({"inches": 1.25}, 259, 0.998),
        ({"inlet": 40}, 263, 0.998 * 0.743),
        ({"inlet": 100}, 263, 0.998 * 1.1),
        ({"speed": 12}, 263, 0.998 * 0.968),
    ],
)
def test_heis_tables_for_admiralty(changes, constant, factor):
    """0.5 %, for our fit of the metal's factor."""
    assert hei_us(**changes) == pytest.approx(constant * factor * changes.get("speed", 7) ** 0.5, rel=0.005)


@pytest.mark.parametrize(("wall", "conductivity", "factor"), [(0.028, 21.6, 0.915), (0.049, 15.0, 0.754)])
def test_heis_table_for_titanium_and_stainless(wall, conductivity, factor):
    """Our fit claims 2.3 %."""
    assert hei_us(wall=wall, conductivity=conductivity) == pytest.approx(263 * 7**0.5 * factor, rel=0.023)
