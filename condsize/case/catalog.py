"""This module supplies the values of a listed tube: one from the built-in catalogue or from the user's library.

Where ``tube.catalog`` names a tube, its values fill the keys that the spec leaves out. A study that tries other tubes
instead replaces all of the spec's own values by those of each tube.
"""

from __future__ import annotations

from condsize.case.reader import Reader
from condsize.case.ribs import RIB_FRICTION_KEYS, RIB_SHAPE_KEYS
from condsize.case.tube_list import TubeList, is_built_in
from condsize.errors import InputError
from condsize.geometry.catalog import CatalogTube
from condsize.names import quote
from condsize.notices import Notice
from condsize.spec.alternatives import keys_replaced_by
from condsize.spec.keys import KEYS
from condsize.spec.keys.model import TESTED_COEFFICIENT_KEYS
from condsize.spec.quantities import SI
from condsize.spec.values import Value

FIN_KEYS = [name for name in KEYS if name.startswith("tube.fin_")]
_OUTSIDE_SIZE_KEYS = [*FIN_KEYS, "tube.root_diameter", "tube.outer_diameter"]
_BORE_KEYS = ["tube.inner_diameter", "tube.wall_thickness"]
_RIB_KEYS = [name for name in KEYS if name.startswith("tube.ribs.")]
_METAL_KEYS = ["tube.material", "tube.conductivity", "tube.density"]
_TEST_RESULT_KEYS = [*(name for name in KEYS if name.startswith("model.measured.")), *TESTED_COEFFICIENT_KEYS]

_MIN_NOTED_LOWERING = 5e-6  # m by which the fins are lowered, below which the report does not mention it


def changes_to_swap_tube(reader: Reader, entry: CatalogTube) -> dict[str, Value | None]:
    """Return the changes to a spec that put a listed tube, as it is sold, in the place of the spec's own.

    The spec's sizes, ribs and measured coefficients belong to its own tube, and are removed. Its metal stays, unless
    the new tube comes from a library that lists a metal for it.

    Parameters
    ----------
    reader : Reader
        The spec's values, after its own tube has been read from them.
    entry : CatalogTube
        The new tube.

    Returns
    -------
    dict
        The new values in SI by dotted key, with None for each key that is to be removed.
    """
    changes: dict[str, Value | None] = dict.fromkeys(
        [
            *_OUTSIDE_SIZE_KEYS,
            *_BORE_KEYS,
            *_RIB_KEYS,
            *_TEST_RESULT_KEYS,
            *_METAL_KEYS,
            "tube.type",
            "tube.outside_area",
            "model.coolant_constant",
        ]
    )
    brings_own_metal = not is_built_in(entry) and (entry.material or "tube.conductivity" in entry.more)
    if not brings_own_metal:
        for key in filter(reader.has, _METAL_KEYS):
            changes[key] = reader.text(key) or float(reader.number(key, 0)[0])

    model = reader.text("model.condensation")
    model_is_for_fins = not model.startswith("nusselt")
    if model == "measured" or model_is_for_fins != entry.finned:
        changes["model.condensation"] = None
    return changes | {"tube.catalog": entry.name}


def fill_from_catalog(reader: Reader, specimen: bool) -> CatalogTube | None:
    """Add the values of the tube that ``tube.catalog`` names to the reader's, wherever the spec has none of its own.

    Parameters
    ----------
    reader : Reader
        The spec's values.
    specimen : bool
        Whether the tube is judged alone by every model. Its listed test is then kept whichever model is chosen.

    Returns
    -------
    CatalogTube or None
        The listed tube. It is None if no tube is named, or if a problem with the name or the library is recorded.
    """
    entry = _find_named_tube(reader)
    if entry is None:
        return None
    superseded = _superseded_extra_keys(reader, entry, specimen)
    extras = {key: value for key, value in entry.more.items() if key not in superseded}
    listed = _listed_values(reader, entry, extras)

    replaced = keys_replaced_by(dict.fromkeys(reader.keys_under("tube")), listed)
    overridden = [key for key in listed if key in replaced or key in reader.values]
    if all(f"tube.{size}" in overridden for size in entry.sizes):
        reader.warn_unused(["tube.catalog"], "since the keys beside it override all its sizes")

    outside_is_changed = reader.has(*_OUTSIDE_SIZE_KEYS)
    listed_area_applies = not outside_is_changed and reader.text("tube.type", entry.type) != "plain"
    if entry.listed_area and listed_area_applies and not reader.has("tube.outside_area"):
        listed["tube.outside_area"] = entry.listed_area
    if outside_is_changed and not extras.keys().isdisjoint(TESTED_COEFFICIENT_KEYS):
        reader.assumptions.append(f"The measured coefficient of {entry.name} is kept, though its sizes are changed.")

    kept = {key: value for key, value in listed.items() if key not in replaced}
    reader.values = {**kept, **reader.values}
    _note_listed_tube(reader, entry, overridden + [key for key in entry.more if key in superseded])
    return entry


def _find_named_tube(reader: Reader) -> CatalogTube | None:
    """Return the tube that ``tube.catalog`` names, or None. A library is checked even if no tube is named."""
    if not reader.has("tube.catalog", "tube.library") or reader.is_unreadable("tube.library"):
        return None
    name = reader.text("tube.catalog")
    try:
        tubes = TubeList.from_reader(reader)
        entry = tubes.find(name) if name else None
    except InputError as error:
        reader.problems += error.messages
        return None
    if name and entry is None:
        reader.problems.append(f"tube.catalog = {quote(name)} is not known. {tubes.suggestion_for(name)}")
    return entry


def _superseded_extra_keys(reader: Reader, entry: CatalogTube, specimen: bool) -> set[str]:
    """Return the keys of a listed tube's tests and ribs that give way to what the spec says in another form.

    The one exception runs the other way: a tested enhanced tube keeps its test, and the spec's fin model is removed.
    """
    superseded: set[str] = set()
    model = reader.text("model.condensation", "measured")
    is_known_only_by_test = entry.type == "enhanced" and not entry.more.keys().isdisjoint(TESTED_COEFFICIENT_KEYS)
    if is_known_only_by_test and not model.startswith(("measured", "nusselt")):
        reader.warn_unused(["model.condensation"], f"for {entry.name}, which no theory of fins describes")
        del reader.values["model.condensation"]
    elif model != "measured" and not specimen:
        superseded.update(_TEST_RESULT_KEYS)
    if reader.has(*TESTED_COEFFICIENT_KEYS):
        superseded.update(_TEST_RESULT_KEYS)
    if reader.has(*RIB_SHAPE_KEYS) and "tube.ribs.starts" in entry.more:  # the maker's constants are for its own shape
        superseded.update(("tube.ribs.constant", *RIB_FRICTION_KEYS))
    if reader.has("model.coolant_constant", "tube.ribs.constant"):
        superseded.update(("model.coolant_constant", "tube.ribs.constant"))
    return superseded


def _listed_values(reader: Reader, entry: CatalogTube, extras: dict[str, Value]) -> dict[str, Value]:
    """Return a listed tube's values in SI by dotted key. A plain tube leaves room for the spec to add fins to it."""
    listed: dict[str, Value] = {f"tube.{name}": size for name, size in entry.sizes.items()}
    listed["tube.type"] = entry.type
    if entry.material:
        listed["tube.material"] = entry.material
    listed |= extras
    if entry.type == "plain":
        if reader.has("tube.root_diameter"):
            del listed["tube.outer_diameter"]
        if reader.has(*FIN_KEYS):
            del listed["tube.type"]
    return listed


def _note_listed_tube(reader: Reader, entry: CatalogTube, changed_keys: list[str]) -> None:
    """Record which tube is used, which of its values the spec changes, and whether its fins count as lower."""
    note = f"The tube is {entry.name} ({entry.source})"
    if changed_keys:
        note += ", but for " + ", ".join(key.removeprefix("tube.") for key in changed_keys)
    note += "."
    keeps_fin_height = not reader.has("tube.outer_diameter") and "tube.fin_height" not in changed_keys
    has_listed_fins = entry.finned and entry.listed_area and keeps_fin_height
    if has_listed_fins and float(entry.fins.tip_clearance) > _MIN_NOTED_LOWERING:
        lowering = Notice(
            "",
            True,
            "Its fins count as {height:size} high, not the nominal {nominal:size}, which gives the maker's listed "
            "area.",
            {"height": float(entry.fins.fin_height), "nominal": entry.sizes["fin_height"]},
        )
        note = lowering.with_prefix(note + " ").text(0, SI)
    reader.assumptions.append(note)
