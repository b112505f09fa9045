from dataclasses import replace

import numpy as np
import pytest
from helpers import thesis_tube
from random_tubes import random_tubes
from scipy.integrate import solve_bvp
from scipy.optimize import brentq

from condsize.correlations.fins.honda_nozu import EXACT, FAST, honda_nozu
from condsize.correlations.fins.honda_nozu.films import SolvedFilms
from condsize.correlations.fins.honda_nozu.groove import Groove
from condsize.correlations.fins.honda_nozu.zones import (
    SolutionMethod,
    ZoneCoefficients,
    combine_zones,
    zone_coefficients,
)
from condsize.correlations.fins.kumar import kumar
from condsize.correlations.fins.nusselt import nusselt
from condsize.correlations.fins.rose import rose_isothermal
from condsize.geometry.tube import Tube
from condsize.properties.fluid import Fluid

pytestmark = pytest.mark.slow

# From an independent implementation of the same equations on CoolProp 8.1: Kumar, Honda-Nozu, isothermal Rose/Nusselt.
CHECKS = [
    ("cift-1", "Water", 387.65, 12.55, 34960, 36220, 3.40),
    ("cift-2", "R134a", 312.4, 8, 4353, 8600, 5.23),
    ("cift-3", "R134a", 312.4, 7, 6105, 11100, 6.03),
    ("cift-4", "R134a", 312.4, 6.4, 8792, 14170, 7.79),
    ("cift-5", "R134a", 312.4, 6.4, 8648, 14590, 7.92),
]


@pytest.mark.parametrize(("name", "fluid", "saturation", "delta_t", "by_kumar", "by_honda", "by_rose"), CHECKS)
def test_check_values(name, fluid, saturation, delta_t, by_kumar, by_honda, by_rose):
    """1 % covers the printed figures of the closed forms; 6 % the film's mesh and quadrature, which are free."""
    tube, film = thesis_tube(name), Fluid.named(fluid).film(saturation, delta_t)
    assert kumar(tube, film) == pytest.approx(by_kumar, rel=0.01)
    plain = 0.728 * film.gravity_group / tube.root_diameter**0.25
    assert rose_isothermal(tube, film) / plain == pytest.approx(by_rose, rel=0.01)
    assert honda_nozu(tube, film, EXACT) == pytest.approx(by_honda, rel=0.06)
    assert honda_nozu(tube, film, FAST) == pytest.approx(by_honda, rel=0.06)


@pytest.mark.parametrize(("name", "fluid", "saturation", "delta_t"), [check[:4] for check in CHECKS[::3]])
def test_independent_of_mesh_and_quadrature(name, fluid, saturation, delta_t):
    """The scheme is of second order, so each doubling of the nodes must cut the change about fourfold."""
    tube, film = thesis_tube(name), Fluid.named(fluid).film(saturation, delta_t)
    coarse, usual, fine = (honda_nozu(tube, film, replace(EXACT, films=SolvedFilms(nodes))) for nodes in (60, 120, 240))
    assert fine == pytest.approx(usual, rel=0.005)
    assert abs(fine - usual) < abs(usual - coarse) / 2.5
    assert honda_nozu(tube, film, SolutionMethod(SolvedFilms(), (2, 4, 12, 12), 16)) == pytest.approx(usual, rel=0.005)


def test_film_on_a_flat_wall_against_collocation():
    """scipy's solve_bvp on the same equation with the exact curvature; 0.5 % is the mesh error allowed."""
    width, tension = 0.6, 1e5
    end, level = width + np.sqrt(0.5), 1 - np.sqrt(0.5)

    def equations(x, y):
        delta, slope, curvature, flow = y
        return np.array([slope, -curvature * (1 + slope**2) ** 1.5, -3 * flow / (tension * delta**3), 1 / delta])

    x = np.linspace(0, end, 400)
    past = np.maximum(x - width, 0)
    guess = np.array([0.05 + 1 - np.sqrt(1 - past**2), past / np.sqrt(1 - past**2), -1.0 * (past > 0), 15 * x])
    reference = solve_bvp(
        equations, lambda a, b: [a[1], a[3], b[0] - level, b[2] + 1], x, guess, tol=1e-6, max_nodes=50000
    )
    assert reference.success
    assert SolvedFilms().root(np.array(width), np.array(tension)) == pytest.approx(reference.y[3, -1], rel=0.005)


def test_fast_path_against_the_full_solution():
    """A small draw of the benchmark's tubes, none of which the fits have seen. 3 % is the fast path's promise."""
    for tube, film in random_tubes(3, seed=7):
        assert honda_nozu(tube, film) == pytest.approx(honda_nozu(tube, film, EXACT), rel=0.03)


@pytest.mark.parametrize(
    "fins",
    [
        (0.1e-3, 8e-3, 0.5e-3, 0.5e-3, None),  # a groove far wider than deep
        (1e-3, 1.5e-3, 0.4e-3, 0.4e-3, 0.2e-3),  # a fully rounded rectangular fin
        (0.4e-3, 2e-3, 0.1e-3, 1.8e-3, None),  # flanks at 65°
        (3e-3, 0.12e-3, 0.05e-3, 0.05e-3, None),  # a deep slit
    ],
)
@pytest.mark.parametrize("fluid", ["Water", "R134a"])
def test_hard_shapes_converge(fins, fluid):
    """Any of these fins beats a plain tube, and none comes near a hundredfold."""
    tube, film = Tube.with_fins(0.019, 0.016, *fins), Fluid.named(fluid).film(330.0, 6.0)
    assert 0.9 < honda_nozu(tube, film, EXACT) / nusselt(tube, film) < 30


def test_outside_its_domain_the_fit_gives_way_to_the_full_solution():
    problem = [np.array([value]) for value in (1.0, 0.25, 3.0, 1.0, 1e6)]  # flanks at 57°
    assert FAST.films.open_fin(*problem) == pytest.approx(SolvedFilms().open_fin(*problem), rel=1e-12)


@pytest.mark.parametrize(
    ("fluid", "thickness", "gaps"), [("Water", 1e-3, (0.7e-3, 5e-3)), ("R134a", 0.3e-3, (0.1e-3, 3e-3))]
)
def test_smooth_over_fin_pitch(fluid, thickness, gaps):
    """Steps of 0.4 % in the gap move h by under 0.5 %, and it turns at most at its two humps and the dip between."""
    gap = np.geomspace(*gaps, 900)
    h = honda_nozu(Tube.with_fins(0.019, 0.016, 1e-3, thickness + gap, thickness), Fluid.named(fluid).film(340.0, 10.0))
    steps = np.diff(np.log(h))
    assert np.abs(steps).max() < 0.005
    assert np.count_nonzero(np.diff(np.sign(steps))) <= 3


def test_sharp_deep_fin_floods_at_the_classic_angle():
    """Honda, Nozu and Mitsumori's formula is the limit of no corner radius."""
    tube, film = Tube.with_fins(0.019, 0.016, 2e-3, 1.5e-3, 0.3e-3, 0.6e-3, 1e-8), Fluid.named("Water").film(373.0, 5.0)
    hold = 4 * film.surface_tension * np.cos(tube.fin_half_angle) / (film.density * 9.80665 * 1.2e-3 * 0.023)
    unit_films = replace(FAST, films=_Ones())
    assert zone_coefficients(tube, film, unit_films).flooding_angle == pytest.approx(np.arccos(hold - 1), rel=1e-4)


class _Ones:
    """Films for a test of geometry alone."""

    def open_fin(self, *problem):
        return np.ones((2, *np.broadcast(*problem).shape))

    def flooded_fin(self, *problem):
        return np.ones(np.broadcast(*problem).shape)

    root = flooded_fin


@pytest.mark.parametrize(("base", "level"), [(0.3e-3, 0.1e-3), (0.3e-3, 1.5e-3), (0.95e-3, 0.2e-3), (0.95e-3, 1.7e-3)])
def test_carrying_level_against_a_polygon(base, level):
    """The liquid's area by the shoelace formula on 4000 points, which is good to 1e-6."""
    groove = Groove(Tube.with_fins(0.019, 0.016, 2e-3, 1e-3, 0.3e-3, base))
    radius, arc = groove.meniscus_radius(level), np.linspace(groove.flank_angle, 0, 4000)
    x = -level * groove.sin + radius * (np.sin(groove.flank_angle) - np.sin(arc))
    y = level * groove.cos + radius * (np.cos(groove.flank_angle) - np.cos(arc))
    x, y = np.append(x, [x[-1], 0]), np.append(y, [0, 0])
    area = abs(x @ np.roll(y, 1) - y @ np.roll(x, 1)) / 2
    assert groove.carrying_level(area**3 / (level + x[-2]) ** 2) == pytest.approx(level, rel=1e-4)


def test_conduction_round_the_wall_against_finite_differences():
    """The ring equation on 2000 cells; its error is far below the 0.1 % allowed."""
    tube, behind, cells = Tube.plain(0.02, 0.017, 45.0), 6000.0, 2000
    h = np.where(np.arange(cells) < 0.6 * cells, 60e3, 12e3)
    link = 45 * 0.0015 / (0.00925 * 0.01) / (np.pi / cells) ** 2
    matrix = np.diag(behind + h + link * np.r_[1, [2] * (cells - 2), 1]) - link * (
        np.eye(cells, k=1) + np.eye(cells, k=-1)
    )
    tau = np.linalg.solve(matrix, np.full(cells, behind))
    assert combine_zones(ZoneCoefficients(60e3, 12e3, 0.6 * np.pi), tube, behind) == pytest.approx(
        h @ tau / tau.sum(), rel=1e-3
    )


def test_groove_load_is_self_consistent():
    """The damped passes end where a bracketed root of the same condition lies, within the quadrature's 0.2 %."""
    from condsize.correlations.fins.honda_nozu.zones import _HalfPitch

    tube, film = thesis_tube("cift-4"), Fluid.named("R134a").film(312.4, 20.0)
    zones = zone_coefficients(tube, film, replace(EXACT, films=FAST.films))
    section, angles = _HalfPitch(tube, film, FAST.films), (np.arange(4000) + 0.5) / 4000 * zones.flooding_angle
    assert zones.unflooded == pytest.approx(
        brentq(lambda h: section.unflooded(angles, h).mean() - h, 1e3, 1e5), rel=0.002
    )
