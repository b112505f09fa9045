"""The arrangement of passes, against ht's closed forms and against the equations solved by scipy."""

import ht
import numpy as np
import pytest
from helpers import codes, refusal
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.integrate import solve_bvp, solve_ivp
from scipy.optimize import brentq

import condsize
from condsize.equipment.arrangement import ShellTemperatures

U, DUTY = 800.0, 1e6


def textbook(dew, bubble, inlet, outlet, passes, **shell):
    return {
        "duty": {"heat": DUTY},
        "fluid": {
            "name": "a straight curve",
            "dew_point": dew,
            "bubble_point": bubble,
            "properties": {
                "liquid_density": 550.0,
                "vapour_density": 20.0,
                "liquid_viscosity": 1.6e-4,
                "liquid_conductivity": 0.13,
                "liquid_heat_capacity": 2600.0,
                "surface_tension": 0.008,
                "latent_heat": 3.5e5,
            },
        },
        "coolant": {"inlet_temperature": inlet, "outlet_temperature": outlet},
        "tube": {"outer_diameter": 0.02, "inner_diameter": 0.017},
        "bundle": {"tubes": 2400, "passes": passes},
        "shell": shell,
        "model": {"overall_coefficient": U},
    }


def effectiveness(kind, passes, shells, ratio, units):
    """P of the shell's fluid. Equal shells in overall counterflow combine as in any textbook."""
    units = units / shells
    if kind == "X":
        one = ht.temperature_effectiveness_basic(ratio, units, "crossflow, mixed 1")
    else:
        one = (ht.temperature_effectiveness_TEMA_E if kind == "E" else ht.temperature_effectiveness_TEMA_J)(
            ratio, units, passes
        )
    growth = ((1 - ratio * one) / (1 - one)) ** shells
    return (growth - 1) / (growth - ratio)


@settings(max_examples=150)
@given(
    st.sampled_from([("E", 1), ("E", 2), ("E", 4), ("E", 8), ("J", 1), ("J", 2), ("J", 4), ("X", 1)]),
    st.sampled_from([1, 1, 2, 3]),
    st.floats(0.03, 0.95),
    st.floats(0.03, 0.95),
)
def test_a_straight_curve_gives_the_closed_form(arrangement, shells, cooled, warmed):
    """0.5 % is the promise. Within a thousandth of the most that a shell can do, either answer will pass."""
    (kind, passes), ratio = arrangement, warmed / cooled * (1 + 1e-7)
    spec = textbook(350.0, 350 - 50 * cooled, 300.0, 300 + 50 * warmed, passes, type=kind, in_series=shells)
    grid = np.geomspace(1e-3, 30 * shells / max(ratio, 1), 500)
    reach = np.array([effectiveness(kind, passes, shells, ratio, units) for units in grid])
    if np.nanmax(reach) < cooled * 0.999:
        assert "temperature cross" in refusal(spec, error=condsize.NoSolutionError)
    elif np.nanmax(reach) > cooled * 1.001:
        units = brentq(
            lambda n: effectiveness(kind, passes, shells, ratio, n) - cooled, 1e-3, grid[np.argmax(reach > cooled)]
        )
        assert condsize.design(spec).area_outside_m2 == pytest.approx(units * DUTY / (50 * cooled) / U, rel=0.005)


def test_bowmans_factor_and_its_warning():
    """ht's F for one shell, to the digits that a march in exact steps should keep."""
    mild = condsize.design(textbook(333.15, 318.15, 303.15, 313.15, 2))
    assert mild.correction_factor == pytest.approx(ht.F_LMTD_Fakheri(60, 45, 30, 40), rel=1e-5)
    low = condsize.design(textbook("125 F", "113.6 F", "88 F", "118 F", 2))
    assert low.correction_factor == pytest.approx(ht.F_LMTD_Fakheri(125, 113.6, 88, 118), rel=1e-4)
    assert "low-correction-factor" in codes(low) - codes(mild)


def test_a_cross_says_how_many_shells_would_do():
    crossed = textbook(350.0, 310.0, 300.0, 340.0, 2)
    factors = {}
    for shells in range(1, 7):
        try:
            factors[shells] = ht.F_LMTD_Fakheri(350, 310, 300, 340.0001, shells)
        except ValueError:
            continue
    least, good = min(factors), min(shells for shells, factor in factors.items() if factor > 0.8)
    message = refusal(crossed, error=condsize.NoSolutionError)
    assert f"{least} shells in series would do" in message
    assert f"{good} keep F" in message
    assert condsize.design(crossed, {"shell.in_series": good}).correction_factor == pytest.approx(
        factors[good], rel=1e-3
    )


def bent(share):
    return 360 - 10 * share - 25 * share**4


def units_by(method, *arguments):
    heat = np.linspace(0, 1, 201)[:, None]
    exchange = ShellTemperatures(heat, bent(heat), np.array([300.0]), np.array([320.0]))
    return (exchange.segment_coolant_rises / getattr(exchange, method)(*arguments)).sum()


@pytest.mark.parametrize(("passes", "tolerance"), [(2, 1e-4), (4, 0.01)])
def test_a_bent_curve_against_every_pass_solved_together(passes, tolerance):
    """Two passes are exact. More take one mean temperature of the coolant, which is good to 1 %."""
    signs = np.array([1, -1] * (passes // 2))[:, None]

    def slopes(_, y, units):
        gains = (bent(y[0]) - y[1:]) * units[0] / passes
        return np.vstack([gains.sum(axis=0) / 20, signs * gains])

    def ends(near, far, _):
        turns = [(far if n % 2 else near)[n] - (far if n % 2 else near)[n + 1] for n in range(1, passes)]
        return np.array([near[0], far[0] - 1, near[1] - 300, *turns])

    x = np.linspace(0, 1, 30)
    solved = solve_bvp(slopes, ends, x, np.vstack([x, np.full((passes, 30), 310.0)]), [0.5], tol=1e-7)
    found = units_by("two_passes") if passes == 2 else units_by("many_passes", np.array([4.0]), False)
    assert solved.success
    assert found == pytest.approx(solved.p[0], rel=tolerance)


def test_stacked_passes_of_an_x_shell_against_scipy():
    """Each pass is a third of the area, with rows that warm their own coolant by 1 - exp(-NTU)."""

    def left_over(units):
        done = 0.0
        for _ in range(3):
            inlet = 300 + 20 * done

            def gain(_, y, inlet=inlet):
                return -np.expm1(-units / 3) * (bent(1 - y) - inlet) / 20

            done = solve_ivp(gain, (0, 1), [done], rtol=1e-9, atol=1e-12).y[0, -1]
        return done - 1

    found = units_by("crossflow", np.array([3.0]), np.ones((200, 1)))
    assert found == pytest.approx(brentq(left_over, 0.1, 1), rel=1e-4)
