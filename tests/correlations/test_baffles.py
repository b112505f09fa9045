"""End spaces, and the kinds of baffle."""

import ht
import numpy as np
import pytest

from condsize.correlations.shell.baffles import BaffledBank, DoubleSegmental, NoTubesInWindow
from condsize.correlations.vibration import liquid_damping
from condsize.geometry.baffle_spaces import BaffleSpaces
from condsize.geometry.bundle import Bundle
from condsize.geometry.tube import Tube

GAS = 5.0, 1e-5  # density and viscosity


def bank(kind=BaffledBank, baffles=11, central=0.3, inlet=0.3, outlet=0.3):
    bundle = Bundle(
        *np.array([[800.0], [2.0], [0.019], [0.024]]), "triangular", "fixed", np.full(1, 0.8), np.full(1, 0.2)
    )
    length = inlet + outlet + (baffles - 1) * central
    sizes = np.array([[central], [length], [0.25], [0], [inlet], [outlet]])
    return kind(bundle, Tube.plain(0.019, 0.016, 50), *sizes)


@pytest.mark.parametrize("seed", range(20))
def test_the_unequal_spacing_factor_is_that_of_ht(seed):
    """The same closed form, so only rounding differs."""
    random = np.random.default_rng(seed)
    baffles, central = int(random.integers(1, 40)), random.uniform(0.1, 0.8)
    inlet, outlet = central * random.uniform(0.6, 4, 2)
    ours, even = (
        bank(BaffledBank, baffles, central, inlet, outlet),
        bank(BaffledBank, baffles, central, central, central),
    )
    assert ours.heat_transfer_factor / even.heat_transfer_factor == pytest.approx(
        ht.unequal_baffle_spacing_Bell(baffles, central, inlet, outlet), rel=1e-12
    )


def test_an_end_space_loses_as_its_length_to_the_power_of_minus_1_8():
    """Taborek's R_s, where one baffle leaves nothing but the two ends."""
    wide, even = (bank(baffles=1, inlet=inlet).pressure_drops(np.ones(1), *GAS)[0] for inlet in (0.6, 0.3))
    assert wide / even == pytest.approx((0.5**1.8 + 1) / 2, rel=1e-12)


def test_double_segmental_baffles_lose_an_eighth_to_a_quarter_in_crossflow():
    """Half the rows at half the velocity is an eighth. The narrower chord, less leakage and a lower Re add to it."""
    single, double = (bank(kind).pressure_drops(np.full(1, 3.0), *GAS) for kind in (BaffledBank, DoubleSegmental))
    assert 1 / 8 < double[0] / single[0] < 1 / 4
    assert double[1] < single[1]
    h = [bank(kind).coefficient(np.full(1, 3.0), 1e-5, 0.02, 2000.0) for kind in (BaffledBank, DoubleSegmental)]
    assert 0.5**0.65 < h[1] / h[0] < 0.8


def test_empty_windows_lose_their_turning_heads_alone():
    """Bell-Delaware's window with no rows: two heads of the geometric mean of its two mass fluxes."""
    empty = bank(NoTubesInWindow)
    segment = 0.8**2 / 8 * (2 * np.pi / 3 - np.sin(2 * np.pi / 3))
    expected = 11 * 3.0**2 / (GAS[0] * empty.crossflow_area * segment) * empty.leakage_factor
    assert empty.pressure_drops(np.full(1, 3.0), *GAS)[1] == pytest.approx(expected, rel=1e-12)


def test_a_liquids_damping_in_temas_own_units():
    """TEMA V-8 by hand for 0.75 in, 0.9 lb/ft, water of 62.4 lb/ft³ and 1 cP; the conversions are exact to 1e-6."""
    found = liquid_damping(0.01905, 0.9 * 1.488164, np.array([30.0, 3000.0]), 62.4 * 16.01846, 1e-3)
    assert found == pytest.approx([3.41 * 0.75 / (0.9 * 30), 0.012 * 0.75 / 0.9 * (62.4 / 3000) ** 0.5], rel=1e-6)


@pytest.mark.parametrize("held", [(False, False), (True, False), (False, True), (True, True)])
def test_the_spaces_add_up_to_the_length_and_no_end_shrinks(held):
    length, inlet, central, outlet = np.random.default_rng(0).uniform((3, 0.2, 0.1, 0.2), (8, 1, 0.8, 1), (500, 4)).T
    spaces = BaffleSpaces.fitted(length, inlet, central, outlet, held)
    assert spaces.inlet + spaces.outlet + (spaces.baffle_count - 1) * spaces.central == pytest.approx(length)
    for fitted, least, kept in zip((spaces.inlet, spaces.outlet), (inlet, outlet), held, strict=True):
        assert np.all(fitted >= least - 1e-12)
        assert np.all(fitted <= least + central * (not kept) + 1e-12)


def test_the_longest_span_is_that_of_a_tube_in_the_window_beside_the_inlet():
    spaces = BaffleSpaces(*np.array([[0.9], [0.3], [0.4], [9]]))
    assert np.ravel(spaces.longest_span(True)) == pytest.approx([1.2, 3**-0.5])
    assert np.ravel(spaces.longest_span(False)) == pytest.approx([0.9, 1 / 3])
    assert np.ravel(spaces.longest_span(False, np.full(1, 0.25))) == pytest.approx([0.25, 1])
