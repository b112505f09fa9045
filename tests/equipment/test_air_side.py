"""The air's correlations and the bank's areas."""

import fluids
import ht
import numpy as np
import pytest
from scipy.integrate import solve_ivp
from scipy.optimize import brentq

from condsize.correlations import air_cooled
from condsize.geometry.air_cooled import AirCooledBank
from condsize.geometry.tube import Tube

AIR = {"rho": 1.161, "Cp": 1007.0, "mu": 18.5e-6, "k": 0.0263}
PRANDTL = AIR["mu"] * AIR["Cp"] / AIR["k"]


def bank_of(root, height, fin_pitch, thickness, pitch, row_pitch, rows):
    tube = Tube.with_fins(*np.array([[root, 0.8 * root, height, fin_pitch, thickness]]).T, type="high-fin")
    return AirCooledBank(tube, *np.array([[pitch, row_pitch, rows, 205.0]]).T)


@pytest.mark.parametrize("seed", range(20))
def test_a_random_bank_agrees_with_ht_and_fluids(seed):
    """The same equations, so only rounding may differ."""
    draw = np.random.default_rng(seed).uniform
    root, height, fin_pitch, thickness = draw(0.016, 0.04), draw(0.008, 0.017), draw(0.0023, 0.004), draw(3e-4, 6e-4)
    pitch, rows = (root + 2 * height) * draw(1.05, 1.3), 1 + seed % 6
    row_pitch = pitch * draw(0.85, 0.95)
    bank = bank_of(root, height, fin_pitch, thickness, pitch, row_pitch, rows)
    fins = {"tube_diameter": root, "fin_thickness": thickness}
    pitches = {"pitch_normal": pitch, "pitch_parallel": row_pitch, "tube_rows": rows}
    peer = fluids.AirCooledExchanger(
        tube_passes=1, tubes_per_row=20, tube_length=3, fin_interval=fin_pitch, fin_height=height, **fins, **pitches
    )
    assert bank.area_ratio == pytest.approx(peer.A_increase)
    assert bank.fin_area_fraction == pytest.approx(peer.A_fin / peer.A)
    assert bank.free_flow_fraction * bank.face_area(20 * rows, 3) == pytest.approx(peer.A_min)

    flux = draw(4, 12)
    reynolds, flow = np.array([flux * root / AIR["mu"]]), {"m": flux * peer.A_min, "A_min": peer.A_min}
    given = {key: getattr(peer, key) for key in ("A", "A_increase", "A_fin", "A_tube_showing", "fin_diameter")}
    given |= flow | fins | AIR | {"bare_length": peer.bare_length, "k_fin": 205}
    for ours, theirs in (
        (air_cooled.esdu_nusselt, ht.h_ESDU_high_fin(**given, **pitches)),
        (air_cooled.briggs_young_nusselt, ht.h_Briggs_Young(**given)),
        (air_cooled.ganguli_nusselt, ht.h_Ganguli_VDI(**given, **pitches)),
    ):
        assert air_cooled.coefficient_on_bare_area(
            bank, ours(bank, reynolds, PRANDTL) * AIR["k"] / root
        ) == pytest.approx(theirs)
    drop = ht.dP_ESDU_high_fin(
        **flow,
        **pitches,
        A_increase=peer.A_increase,
        flow_area_contraction_ratio=bank.free_flow_fraction[0],
        tube_diameter=root,
        rho=AIR["rho"],
        mu=AIR["mu"],
    )
    assert air_cooled.esdu_loss_coefficient(bank, reynolds) * flux**2 / (2 * AIR["rho"]) == pytest.approx(drop)


def test_wolverines_bank():
    """Wolverine Data Book II, 4.3, with air at 17 °C, as its Re and velocity imply. 3 % for its rounding."""
    bank = bank_of(0.01905, 0.011125, 0.0254 / 9, 0.000483, 0.0476, 0.0476 * 0.75**0.5, 5)
    reynolds, within = np.array([7515.0]), 3.05 / bank.free_flow_fraction
    assert within == pytest.approx(5.84, rel=0.03)
    assert air_cooled.briggs_young_nusselt(bank, reynolds, 0.708) * 0.0257 / 0.01905 == pytest.approx(61.9, rel=0.03)
    heads = air_cooled.robinson_briggs_loss_coefficient(bank, reynolds)
    assert heads / (4 * 5) == pytest.approx(0.232, rel=0.03)
    assert heads * 1.2 * within**2 / 2 == pytest.approx(97, rel=0.03)


@pytest.mark.parametrize(("units", "rows"), [(0.3, 2), (0.76, 4), (1.5, 3), (1.0, 6)])
def test_the_last_row_finishes_at_the_length_that_the_factor_gives(units, rows):
    """Against an integration along the tubes, in which a row that has finished no longer warms the air."""
    effectiveness = -np.expm1(-units)

    def left_in_last_row(length):
        taken = -np.expm1(-units * length / rows)  # the same air, over a longer face

        def condensing(_, left):
            live = left > 0
            return -live.astype(float) * taken * (1 - taken) ** (np.cumsum(live) - live) - 1e-3 * ~live

        return solve_ivp(condensing, (0, 1), np.full(rows, effectiveness / rows), max_step=0.01, rtol=1e-6).y[-1, -1]

    found = brentq(left_in_last_row, 1, 4, xtol=1e-4)
    assert air_cooled.last_row_factor(np.array(effectiveness), np.array(float(rows))) == pytest.approx(found, rel=2e-3)
