"""This module supplies a typical tube to a spec that chooses none, or that gives no more of its fins than a density."""

from __future__ import annotations

from functools import cache

import numpy as np

from condsize.arrays import Array, Real
from condsize.case.catalog import FIN_KEYS
from condsize.case.reader import Reader
from condsize.geometry.catalog import BWG, catalog
from condsize.names import fold_name
from condsize.notices import Notice
from condsize.spec.quantities import SI
from condsize.spec.units import INCH

TYPICAL_DIAMETER = 0.75 * INCH  # m, over any fins
TYPICAL_PLAIN_GAUGE = 18  # BWG of a plain tube's wall
TYPICAL_FINNED_GAUGE = 20  # BWG of the wall under the fins
TYPICAL_FIN_DENSITY = 26 / INCH  # fins per metre
MAX_THICKNESS_TO_PITCH = 0.45  # keeps a gap between fins that are denser than any in the catalogue
_DIAMETER_TOLERANCE = 1e-5  # m

_FIN_SPACING_KEYS = ("tube.fin_density", "tube.fin_pitch")
_FIN_SHAPE_KEYS = (*(key for key in FIN_KEYS if key not in _FIN_SPACING_KEYS), "tube.outside_area")
_DIAMETER_KEYS = ("tube.root_diameter", "tube.outer_diameter")
_BORE_KEYS = ("tube.inner_diameter", "tube.wall_thickness")


def fill_typical_tube(reader: Reader) -> None:
    """Add a typical tube's values to the reader's if the spec leaves its tube open, and put a warning of that first.

    A tube that is described only in part gets nothing, so that its missing sizes are reported as mistakes.
    """
    tube_type = reader.text("tube.type")
    if tube_type == "enhanced" or not reader.requires_all_keys:
        return
    has_fins = tube_type != "plain" if tube_type else reader.has(*_FIN_SPACING_KEYS)
    if has_fins:
        diameters_fix_fin_height = all(map(reader.has, _DIAMETER_KEYS))
        is_described = reader.has(*_FIN_SHAPE_KEYS) or diameters_fix_fin_height
    else:
        is_described = reader.has(*FIN_KEYS, *_DIAMETER_KEYS, "tube.inner_diameter")
    if is_described:
        return

    if has_fins:
        reason = "The fins' shape is not given"
        assumed = [*_fill_wall(reader, TYPICAL_FINNED_GAUGE), *_fill_fins(reader)]
    else:
        reason = "No tube is chosen"
        assumed = ["plain", *_fill_wall(reader, TYPICAL_PLAIN_GAUGE)]
    message = f"{reason}, so a typical tube is taken: {', '.join(assumed)}."
    reader.assumptions.insert(0, message)
    advice = "Before ordering, give your own under [tube], or choose from `condsize list tubes`."
    reader.warnings.insert(0, Notice("typical-tube", True, message, advice=advice))


def _fill_wall(reader: Reader, gauge: int) -> list[str]:
    """Add whichever of the diameter, the wall and the metal the spec lacks, and return a phrase for each."""
    assumed = []
    if not reader.has(*_DIAMETER_KEYS):
        reader.values["tube.outer_diameter"] = TYPICAL_DIAMETER
        assumed.append(f"{_format_size_range(TYPICAL_DIAMETER)} (3/4 in) outside")
    if not reader.has(*_BORE_KEYS):
        reader.values["tube.wall_thickness"] = BWG[gauge] * INCH
        assumed.append(f"{gauge} BWG")
    if not reader.has("tube.material", "tube.conductivity"):
        material = _typical_material(reader)
        reader.values["tube.material"] = material
        assumed.append(material)
    return assumed


def _fill_fins(reader: Reader) -> list[str]:
    """Add the fins' shape, and their density if the spec lacks it, and return a phrase for each."""
    assumed = []
    if not reader.has(*_FIN_SPACING_KEYS):
        reader.values["tube.fin_density"] = TYPICAL_FIN_DENSITY
        assumed.append("26 fins per inch")
    density = reader.number("tube.fin_density", 1 / reader.number("tube.fin_pitch", np.nan))
    listed_densities, listed_heights, listed_thicknesses = _catalogue_fins()
    height = np.interp(density, listed_densities, listed_heights)
    thickness = np.minimum(np.interp(density, listed_densities, listed_thicknesses), MAX_THICKNESS_TO_PITCH / density)
    reader.values["tube.fin_height"] = height
    reader.values["tube.fin_tip_thickness"] = thickness
    assumed.append(
        f"fins {_format_size_range(height)} high and {_format_size_range(thickness)} thick, "
        "as makers list them at this density"
    )
    return assumed


@cache
def _catalogue_fins() -> tuple[Array, Array, Array]:
    """Return the fin densities [1/m] of the makers' 3/4 in tubes, rising, and the lowest fin's height and tip [m]."""
    makers_tubes = [
        tube.fins
        for tube in catalog().values()
        if tube.listed_area and abs(tube.outer_diameter - TYPICAL_DIAMETER) < _DIAMETER_TOLERANCE
    ]
    lowest_fins: dict[int, tuple[float, float]] = {}
    for tube in makers_tubes:
        density = round(1 / float(tube.fin_pitch))
        fin = (float(tube.fin_height), float(tube.tip_thickness))
        lowest_fins[density] = min(fin, lowest_fins.get(density, fin))
    densities, heights, thicknesses = np.array([(density, *fin) for density, fin in sorted(lowest_fins.items())]).T
    return densities, heights, thicknesses


def _typical_material(reader: Reader) -> str:
    """Return the name of the usual metal: copper, unless ammonia or seawater would attack it."""
    has_seawater = "sea" in fold_name(reader.text("coolant.name"))
    if fold_name(reader.text("fluid.name")) in ("ammonia", "r717", "nh3"):
        return "titanium" if has_seawater else "carbon-steel"
    return "cu-ni-90-10" if has_seawater else "copper"


def _format_size_range(sizes: Real) -> str:
    """Return a size [m] as text with its unit, or the two ends of its range if it varies over the batch."""
    smallest, largest = SI(float(np.min(sizes)), "size"), SI(float(np.max(sizes)), "size")
    return smallest if smallest == largest else f"{smallest} to {largest}"
