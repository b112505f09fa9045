"""The datasheet's drawings."""

import itertools
import re
from dataclasses import replace
from xml.etree import ElementTree

import numpy as np
import pytest

from condsize.geometry.bundle import HEAD_CLEARANCES, LAYOUT_ANGLES, Bundle
from condsize.report.drawings import Shape, side_view, tubesheet
from condsize.spec.quantities import SI, Units


def unit(tubes, passes=2, layout="triangular", head="fixed", **more):
    nozzle = 0.008 * tubes**0.5
    shell = Bundle(np.array(tubes), np.array(passes), 0.019, 0.024, layout, head, None, nozzle).shell_diameter
    return Shape(float(shell), 3.0, 0.019, 0.024, layout, tubes, passes, head, inlet_nozzle=nozzle, **more)


def words(drawing):
    """Every text, each of which must start on the page."""
    root = ElementTree.fromstring(drawing)
    width, height = map(float, root.get("viewBox").split()[2:])
    texts = root.findall("{*}text")
    assert all(0 < float(text.get("x")) < width and 0 < float(text.get("y")) < height for text in texts)
    assert not re.search(r"\bnan\b|\binf\b|href|<script| id=", drawing)
    return "\n".join(text.text for text in texts)


def dots(drawing):
    """The tubes of each colour: a dotted line has a dot every 100 units."""
    found = {}
    for path in ElementTree.fromstring(drawing).findall("{*}path[@stroke-linecap='round']"):
        tubes = sum(int(length) // 100 + 1 for length in re.findall(r"h(\d+)", path.get("d")))
        found[path.get("stroke")] = found.get(path.get("stroke"), 0) + tubes
    return found


@pytest.mark.parametrize("layout", LAYOUT_ANGLES)
@pytest.mark.parametrize(("tubes", "passes"), [(1, 1), (20, 2), (333, 3), (20_000, 4)])
def test_every_tube_is_drawn_in_its_pass(layout, tubes, passes):
    drawing = tubesheet(unit(tubes, passes, layout), SI)
    assert sum(dots(drawing).values()) == tubes
    assert len(dots(drawing)) == passes
    assert f"{tubes:,} tube" in words(drawing)
    assert len(drawing) < 15_000


def test_subcooler_and_plugged_tubes_are_marked():
    drawing = tubesheet(unit(400, subcooler_tubes=31, plugged_tubes=12), SI)
    assert sorted(dots(drawing).values()) == [12, 31, 169, 188]
    assert "31 subcooler tubes" in words(drawing)
    assert "12 plugged" in words(drawing)


def test_millions_of_tubes_make_a_small_file():
    drawing = tubesheet(unit(10_000_000, 64), SI)
    assert "10,000,000 tubes in 64 passes" in words(drawing)
    assert len(drawing) < 60_000


def test_a_shell_that_is_too_full_says_so():
    wolverine = Shape(0.7874, 3.96, 0.01905, 0.0238, "triangular", 878, 2, inlet_nozzle=0.3)
    assert "Too full for an impingement plate" in words(tubesheet(wolverine, SI))
    assert "do not fit" in words(tubesheet(replace(wolverine, tubes=1200), SI))
    assert "Too full" not in words(tubesheet(replace(wolverine, tubes=700), SI))


@pytest.mark.parametrize("head", HEAD_CLEARANCES)
def test_every_arrangement_has_a_side_view(head):
    base, seen = unit(300, head=head, baffle_spacing=0.5), set()
    for kind, vertical, inside, length in itertools.product("EJX", (False, True), (False, True), (0.3, 3.0, 200.0)):
        shape = replace(base, shell_type=kind, is_vertical=vertical, vapour_in_tubes=inside, tube_length=length)
        drawing = side_view(shape, SI)
        assert re.search(f"TEMA .{kind}., {'vertical' if vertical else 'horizontal'}", words(drawing))
        assert len(drawing) < 20_000
        seen.add(drawing)
    assert len(seen) == 36


def test_the_side_view_gives_its_sizes_in_the_readers_units():
    shape = Shape(
        0.7874, 3.048, 0.01905, 0.0238, "square", 500, 2, baffle_spacing=0.508, inlet_nozzle=0.254, in_series=2
    )
    shown = words(side_view(shape, Units("us"))).splitlines()
    expected = ["Cooled length 10 ft", "31 in bore", "Vapour in, 10 in bore", "5 baffles at 20 in, 25 % cut"]
    assert {*expected, "One of 2 shells in series"} <= set(shown)
    assert "Not to scale" not in shown
