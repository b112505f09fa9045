"""A typical tube, for a spec that chooses none or gives only the fins' density."""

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

DIAMETER, PLAIN_GAUGE, FINNED_GAUGE, DENSITY = 0.75 * INCH, 18, 20, 26 / INCH
_SPACINGS = ("tube.fin_density", "tube.fin_pitch")
_DIAMETERS = ("tube.root_diameter", "tube.outer_diameter")
_BORES = ("tube.inner_diameter", "tube.wall_thickness")


@cache
def _sold_fins() -> tuple[Array, ...]:
    """Density, height and thickness of the makers' 3/4 in tubes: at each density, the lowest fin."""
    sold = [tube.fins for tube in catalog().values() if tube.listed_area and abs(tube.outer_diameter - DIAMETER) < 1e-5]
    fins = sorted((round(1 / float(t.fin_pitch)), float(t.fin_height), float(t.tip_thickness)) for t in sold)
    return tuple(np.array(sorted({fin[0]: fin for fin in reversed(fins)}.values())).T)


def _material(reader: Reader) -> str:
    """Copper, unless a stream attacks it."""
    salty = "sea" in fold_name(reader.text("coolant.name"))
    if fold_name(reader.text("fluid.name")) in ("ammonia", "r717", "nh3"):
        return "titanium" if salty else "carbon-steel"
    return "cu-ni-90-10" if salty else "copper"


def _size(value: Real) -> str:
    return " to ".join(dict.fromkeys(SI(float(end), "size") for end in (np.min(value), np.max(value))))


def fill_typical(reader: Reader) -> None:
    """Add what such a spec leaves open, and say so before anything else. Any other gap stays an error."""
    kind = reader.text("tube.type")
    finned = kind not in ("plain", "enhanced") and (bool(kind) or reader.has(*_SPACINGS))
    if finned:
        shaped = reader.has(*(key for key in FIN_KEYS if key not in _SPACINGS), "tube.outside_area")
        left_open = not shaped and not all(map(reader.has, _DIAMETERS))
    else:
        left_open = kind != "enhanced" and not reader.has(*FIN_KEYS, *_DIAMETERS, "tube.inner_diameter")
    if not left_open or not reader.requires_all_keys:
        return

    values, taken = reader.values, [] if finned else ["plain"]
    if not reader.has(*_DIAMETERS):
        values["tube.outer_diameter"] = DIAMETER
        taken.append(f"{_size(DIAMETER)} (3/4 in) outside")
    if not reader.has(*_BORES):
        gauge = FINNED_GAUGE if finned else PLAIN_GAUGE
        values["tube.wall_thickness"] = BWG[gauge] * INCH
        taken.append(f"{gauge} BWG")
    if not reader.has("tube.material", "tube.conductivity"):
        values["tube.material"] = material = _material(reader)
        taken.append(material)
    if finned:
        if not reader.has(*_SPACINGS):
            values["tube.fin_density"] = DENSITY
            taken.append("26 fins per inch")
        density = reader.number("tube.fin_density", 1 / reader.number("tube.fin_pitch", np.nan))
        densities, heights, thicknesses = _sold_fins()
        values["tube.fin_height"] = height = np.interp(density, densities, heights)
        values["tube.fin_tip_thickness"] = tip = np.minimum(np.interp(density, densities, thicknesses), 0.45 / density)
        taken.append(f"fins {_size(height)} high and {_size(tip)} thick, as makers list them at this density")
    lead = "The fins' shape is not given" if finned else "No tube is chosen"
    message = f"{lead}, so a typical tube is taken: {', '.join(taken)}."
    reader.assumptions.insert(0, message)
    advice = " Before ordering, give your own under [tube], or choose from `condsize list tubes`."
    reader.warnings.insert(0, Notice("typical-tube", True, message + advice))
