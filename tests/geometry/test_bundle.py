"""The bundle as built: counts, positions, and the shell that a count needs."""

import ht
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.spatial import KDTree

from condsize.geometry.bundle import HEAD_CLEARANCES, LAYOUT_ANGLES, Bundle, outer_tube_limit
from condsize.geometry.standards import INCH, SHELL_BORES
from condsize.geometry.tube_count import count_tubes
from condsize.geometry.tubesheet import lay_out_tubesheet

TUBES = [(0.015875, 0.01984), (0.01905, 0.0238125), (0.01905, 0.0254), (0.0254, 0.03175)]
QUICK = settings(max_examples=120, derandomize=True, deadline=None, database=None)


@st.composite
def units(draw):
    shell, tube = draw(st.floats(0.1, 1.2)), draw(st.floats(0.012, 0.04))
    nozzle = draw(st.none() | st.floats(0.05, 1.2).map(lambda share: share * shell))
    pitch, layout = tube * draw(st.floats(1.15, 1.6)), draw(st.sampled_from(list(LAYOUT_ANGLES)))
    return shell, tube, pitch, layout, draw(st.integers(1, 12)), draw(st.sampled_from(list(HEAD_CLEARANCES))), nozzle


def assert_nothing_overlaps(sheet, shell, pitch):
    centres, radius, slack = sheet.centres, sheet.tube_diameter / 2, 1e-8
    x, y = centres.T
    assert np.hypot(x, y).max() + radius <= sheet.outer_tube_limit / 2 + slack < shell / 2
    nearest = KDTree(centres).query(centres, 2)[0][:, 1].min()
    assert nearest > 2 * radius
    assert nearest >= pitch - slack or "pitch" in sheet.compromises
    for lane in sheet.horizontal_lanes:
        assert np.abs(y - lane).min() >= 0.707 * pitch
    if sheet.vertical_lane is not None:
        assert (np.abs(x[y > sheet.vertical_lane]) >= 0.707 * pitch).all()
    if sheet.impingement_plate:
        width, underside = sheet.impingement_plate
        assert y.max() + radius <= underside + slack
        assert np.hypot(width / 2, underside) < shell / 2
    if "lanes" not in sheet.compromises:  # each room between the lanes holds one pass
        split = y > (np.inf if sheet.vertical_lane is None else sheet.vertical_lane)
        rooms = 2 * np.searchsorted(sheet.horizontal_lanes, y) + (split & (x > 0))
        assert len(set(zip(rooms, sheet.pass_numbers, strict=True))) == len(set(rooms)) == len(set(sheet.pass_numbers))


@pytest.mark.parametrize(("layout", "angle"), LAYOUT_ANGLES.items())
@pytest.mark.parametrize("passes", [1, 2, 4, 6, 8])
def test_counts_agree_with_phadkes(layout, angle, passes):
    """From ht, in every standard shell. To four passes the lanes are the same; beyond, each rounds them its own way."""
    for tube, pitch in TUBES:
        limits = outer_tube_limit(SHELL_BORES, "fixed")
        theirs = np.array([ht.Ntubes_Phadkeb(limit, tube, pitch, passes, angle) for limit in limits])
        ours = count_tubes(SHELL_BORES, tube, pitch, layout, passes)
        assert ours[theirs > 100] == pytest.approx(theirs[theirs > 100], rel=0.04)
        assert passes > 4 or ours.tolist() == theirs.tolist()


@QUICK
@given(units())
def test_the_count_is_what_is_drawn_and_nothing_overlaps(unit):
    shell, tube, pitch, _, passes, head, nozzle = unit
    sheet = lay_out_tubesheet(*unit)
    assert len(sheet.centres) == count_tubes(*unit)
    if sheet.tube_count:
        assert_nothing_overlaps(sheet, shell, pitch)
        assert sheet.pass_counts.size == passes
        assert sheet.pass_counts.all()
        assert bool(sheet.impingement_plate) == bool(nozzle)
    if sheet.tube_count and head == "u-tube":
        x, y = sheet.centres.T
        assert np.abs(x).min() >= 1.5 * tube - 1e-9
        assert set(zip(x, y, strict=True)) == set(zip(-x, y, strict=True))


@QUICK
@given(units(), st.floats(0.02, 1.6))
def test_any_given_count_is_placed(unit, share):
    shell, _, pitch, _, passes, *_ = unit
    full = int(count_tubes(*unit))
    tubes = max(round(share * (full or 30)), passes)
    sheet = lay_out_tubesheet(*unit, tubes)
    assert len(sheet.centres) == tubes
    assert sheet.pass_counts.size == passes
    assert sheet.pass_counts.all()
    assert_nothing_overlaps(sheet, shell, pitch)
    assert not (sheet.compromises and tubes <= full)


@pytest.mark.parametrize("layout", LAYOUT_ANGLES)
def test_passes_are_about_equal_with_a_plate(layout):
    """A lane can only move by a row, which in these shells is up to a sixth of a pass."""
    for passes in range(2, 9):
        for shell in (0.9, 1.2, 1.5):
            counts = lay_out_tubesheet(shell, 0.01905, 0.0238, layout, passes, "fixed", shell / 3).pass_counts
            assert counts == pytest.approx(counts.mean(), rel=1 / 6)


def test_a_count_does_not_depend_on_its_neighbours():
    shells, passes = np.array([0.2, np.nan, 3.0, 0.01, 0.7]), np.array([[1], [3], [8]])
    together = count_tubes(shells, 0.019, 0.025, "square", passes, "fixed", 0.15)
    alone = [[int(count_tubes(shell, 0.019, 0.025, "square", n, "fixed", 0.15)) for shell in shells] for n in (1, 3, 8)]
    assert together.tolist() == alone
    assert not together[:, [1, 3]].any()


@pytest.mark.parametrize("layout", LAYOUT_ANGLES)
@pytest.mark.parametrize("head", ["fixed", "u-tube", "pull-through"])
@pytest.mark.parametrize("plate", [False, True])
def test_a_derived_shell_holds_its_tubes_and_wastes_little(layout, head, plate):
    rng = np.random.default_rng(5)
    passes = rng.choice([2, 4, 6, 8, 16] if head == "u-tube" else [1, 2, 3, 4, 5, 6, 7, 8, 12, 33], 1500)
    tubes = np.maximum(np.rint(10 ** rng.uniform(0, 4.3, 1500)), passes)
    tube = rng.uniform(0.012, 0.04, 1500)
    pitch = tube * rng.uniform(1.15, 1.6, 1500)
    nozzle = pitch * np.sqrt(tubes) * rng.uniform(0.05, 1, 1500) if plate else None
    shell = Bundle(tubes, passes, tube, pitch, layout, head, None, nozzle).shell_diameter
    assert (count_tubes(shell, tube, pitch, layout, passes, head, nozzle) >= tubes).all()
    usual = (tubes > 100) & (passes <= 8)
    assert (count_tubes(0.97 * shell - 4 * pitch, tube, pitch, layout, passes, head, nozzle) < tubes)[usual].all()


def test_millions_of_tubes_fit_their_shell():
    """VDI's 1.1 for a triangle's cell is 0.24 % short, which a pitch no longer covers at this size."""
    shell = float(Bundle(np.array(4e6), np.array(2), 0.019, 0.024, "triangular").shell_diameter)
    sheet = lay_out_tubesheet(shell, 0.019, 0.024, "triangular", 2, tubes=4_000_000)
    assert sheet.tube_count == 4_000_000
    assert not sheet.compromises


@pytest.mark.parametrize("passes", [1, 2, 4, 6, 8])
def test_the_usual_bundle_is_vdis_estimate_and_a_pitch(passes):
    tubes = np.arange(20, 5000, 7)
    centres = ht.D_for_Ntubes_VDI(tubes, passes, 0.0, 0.0238, 30) + 0.0238 * (1 if passes < 6 else 1.5)
    assert Bundle(tubes, np.array([passes]), 0.019, 0.0238, "triangular").diameter == pytest.approx(centres + 0.019)


@pytest.mark.parametrize(
    ("tubes", "shell", "tube", "pitch", "layout", "passes", "head"),
    [
        (878, 31, 0.75, 15 / 16, "triangular", 2, "fixed"),  # Wolverine Data Book II, 3.4.2
        (355, 31, 1, 1.25, "rotated-square", 2, "split-ring"),  # and 2.7.2
        (766, 31, 0.75, 15 / 16, "triangular", 4, "fixed"),  # Kern, 12.1
        (246, 21.25, 0.75, 1, "square", 4, "fixed"),  # and 13.5
        (177, 17.25, 0.75, 1, "triangular", 4, "fixed"),
        (44, 10, 0.75, 15 / 16, "triangular", 3, "fixed"),
    ],
)
def test_published_units_fit_and_half_as_many_again_as_a_full_shell_do_not(
    tubes, shell, tube, pitch, layout, passes, head
):
    shell, tube, pitch = shell * INCH, tube * INCH, pitch * INCH
    too_many = 1.5 * ht.Ntubes_Phadkeb(shell - 0.012, tube, pitch, 1, LAYOUT_ANGLES[layout])
    bundle = Bundle(np.array([tubes, too_many]), np.array([passes]), tube, pitch, layout, head, np.array([shell]))
    assert bundle.is_overfull.tolist() == [False, True]
    sheet = lay_out_tubesheet(shell, tube, pitch, layout, passes, head, shell / 3, tubes)
    assert sheet.tube_count == tubes
    assert set(sheet.compromises) <= {"plate"}


def test_a_full_shell_is_filled_and_a_loose_bundle_is_not():
    full = count_tubes(SHELL_BORES, 0.019, 0.024, "triangular", 2, "fixed", SHELL_BORES / 3)
    limit = outer_tube_limit(SHELL_BORES, "fixed")
    shares = np.array([[1], [0.95], [0.4]])
    bundle = Bundle(full * shares, np.array([2]), 0.019, 0.024, "triangular", "fixed", SHELL_BORES, SHELL_BORES / 3)
    assert bundle.diameter[:2] == pytest.approx(np.array([limit, limit]))
    assert (bundle.diameter[2] < 0.85 * limit).all()
    assert not bundle.is_overfull.any()
