"""A named tube's values, beneath those of the spec or in their place."""

from __future__ import annotations

from condsize.case.reader import Reader
from condsize.case.tube_list import TubeList, is_built_in
from condsize.errors import InputError
from condsize.geometry.catalog import CatalogTube
from condsize.names import quote
from condsize.notices import Notice
from condsize.spec.keys import KEYS
from condsize.spec.keys.model import TESTED_COEFFICIENT_KEYS
from condsize.spec.quantities import SI
from condsize.spec.spec import keys_replaced_by
from condsize.spec.values import Value

FIN_KEYS = [name for name in KEYS if name.startswith("tube.fin_")]
_SIZES = [
    *FIN_KEYS,
    *(f"tube.{name}" for name in ("root_diameter", "outer_diameter", "inner_diameter", "wall_thickness")),
]
_RIBS = [name for name in KEYS if name.startswith("tube.ribs.")]
_MEASURED = [name for name in KEYS if name.startswith("model.measured.")]
_METAL = ("tube.material", "tube.conductivity", "tube.density")


def changes_to_swap_tube(reader: Reader, entry: CatalogTube) -> dict[str, Value | None]:
    """Changes that put this tube, as it is sold, in the place of the spec's. `reader` has been through `read_tube`.

    The spec's sizes, ribs and measured coefficients go with its tube. Its metal stays, unless a library lists another.
    """
    own = [
        *_SIZES,
        *_RIBS,
        *_MEASURED,
        *TESTED_COEFFICIENT_KEYS,
        *_METAL,
        "tube.type",
        "tube.outside_area",
        "model.coolant_constant",
    ]
    changes: dict[str, Value | None] = dict.fromkeys(own)
    from_library = not is_built_in(entry)
    if not (from_library and (entry.material or "tube.conductivity" in entry.more)):
        for key in filter(reader.has, _METAL):
            changes[key] = reader.text(key) or float(reader.number(key, 0)[0])
    model = reader.text("model.condensation")
    if model == "measured" or model.startswith("nusselt") == entry.finned:
        changes["model.condensation"] = None
    return changes | {"tube.catalog": entry.name}


def _tests_and_ribs(reader: Reader, entry: CatalogTube, specimen: bool) -> tuple[dict[str, Value], list[str]]:
    """The entry's further values that hold, and those that the spec replaces by saying the same another way."""
    gone: list[str] = []
    model = reader.text("model.condensation", "measured")
    if (
        entry.type == "enhanced"
        and set(TESTED_COEFFICIENT_KEYS) & set(entry.more)
        and not model.startswith(("measured", "nusselt"))
    ):
        reader.warn_unused(["model.condensation"], f"for {entry.name}, which no theory of fins describes")
        del reader.values["model.condensation"]
    elif model != "measured" and not specimen:
        gone += [*_MEASURED, *TESTED_COEFFICIENT_KEYS]
    if reader.has(*TESTED_COEFFICIENT_KEYS):
        gone += [*_MEASURED, *TESTED_COEFFICIENT_KEYS]
    if reader.has("tube.ribs.starts", "tube.ribs.height", "tube.ribs.helix_angle") and "tube.ribs.starts" in entry.more:
        gone += ["tube.ribs.constant", "tube.ribs.friction_constant", "tube.ribs.friction_exponent"]
    if reader.has("model.coolant_constant", "tube.ribs.constant"):
        gone += ["model.coolant_constant", "tube.ribs.constant"]
    return {key: value for key, value in entry.more.items() if key not in gone}, [k for k in entry.more if k in gone]


def fill_from_catalog(reader: Reader, specimen: bool) -> CatalogTube | None:
    """Add the named tube's values beneath the spec's own. None if no tube is named, or the name is no good."""
    if not reader.has("tube.catalog", "tube.library") or reader.is_unreadable("tube.library"):
        return None
    name = reader.text("tube.catalog")
    try:
        tubes = TubeList.of(reader)
        entry = tubes.named(name) if name else None
    except InputError as error:
        reader.problems += error.messages
        return None
    if entry is None:
        if name:
            reader.problems.append(f"tube.catalog = {quote(name)} is not known. {tubes.hint(name)}")
        return None
    more, dropped = _tests_and_ribs(reader, entry, specimen)
    listed: dict[str, Value] = {f"tube.{key}": size for key, size in entry.sizes.items()}
    listed |= {"tube.type": entry.type} | ({"tube.material": entry.material} if entry.material else {}) | more
    if entry.type == "plain" and reader.has("tube.root_diameter"):
        del listed["tube.outer_diameter"]
    if entry.type == "plain" and reader.has(*FIN_KEYS):
        del listed["tube.type"]
    replaced = keys_replaced_by(dict.fromkeys(reader.keys_under("tube")), listed)
    overridden = [key for key in listed if key in replaced or key in reader.values]
    if all(f"tube.{size}" in overridden for size in entry.sizes):
        reader.warn_unused(["tube.catalog"], "since the keys beside it override all its sizes")
    outside = [key for key in _SIZES if key not in ("tube.inner_diameter", "tube.wall_thickness")]
    as_listed = not reader.has(*outside, "tube.outside_area") and reader.text("tube.type", entry.type) != "plain"
    if entry.listed_area and as_listed:
        listed["tube.outside_area"] = entry.listed_area
    if set(TESTED_COEFFICIENT_KEYS) & set(more) and reader.has(*outside):
        reader.assumptions.append(f"The measured coefficient of {entry.name} is kept, though its sizes are changed.")
    reader.values = {**{key: value for key, value in listed.items() if key not in replaced}, **reader.values}
    but = ", ".join(key.removeprefix("tube.") for key in overridden + dropped)
    note = f"The tube is {entry.name} ({entry.source}){f', but for {but}' * bool(but)}."
    kept_height = not reader.has("tube.outer_diameter") and "tube.fin_height" not in overridden
    if entry.finned and entry.listed_area and kept_height and float(entry.fins.tip_clearance) > 5e-6:
        note = note.replace("{", "{{").replace("}", "}}")
        note += " Its fins count as {height:size} high, not the nominal {nominal:size}, which gives the maker's listed "
        heights = {"height": float(entry.fins.fin_height), "nominal": entry.sizes["fin_height"]}
        note = Notice("", True, note + "area.", heights).text(0, SI)
    reader.assumptions.append(note)
    return entry
