"""This module reads the sizes and the metal of a tube from ``[tube]``, and checks that they fit together."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from condsize.arrays import Array
from condsize.case.catalog import FIN_KEYS, fill_from_catalog
from condsize.case.model import TubeMetal
from condsize.case.reader import Reader
from condsize.case.ribs import read_ribs
from condsize.case.typical_tube import fill_typical_tube
from condsize.geometry.catalog import CatalogTube
from condsize.geometry.materials import MATERIALS
from condsize.geometry.tube import TUBE_TYPES, Tube
from condsize.notices import Notice
from condsize.spec.keys import KEYS
from condsize.spec.keys.model import TESTED_COEFFICIENT_KEYS

ASSUMED_WALL_THICKNESS = 1.5e-3  # m, for a tube that needs no bore and is given none
MIN_FIN_GAP = 1e-6  # m between neighbouring fins, below which they count as overlapping
MAX_CORNER_TO_HEIGHT = 0.9  # the radius of a fin's corner over the fin's height
DIAMETER_TOLERANCE = 0.02  # the fraction of a fin's height by which the diameter over the fins may disagree with it
MIN_LISTED_TO_ROOT_AREA = 0.99  # a maker's listed area over the root area, allowing for its rounding
MAX_LISTED_TO_FIN_AREA = 1.25  # a maker's listed area over that of the fins, above which there is a warning
_ROUND_OFF = 1e-9  # relative, so that two sizes which are meant to be equal pass a comparison
_BORE_ROUND_OFF = 1e-12  # relative, for a bore that is meant to equal the root diameter
_SAME_SIZE = 1e-9  # m


def read_condenser_tube(
    reader: Reader, condenser_type: str, condenses_outside: bool, *, specimen: bool = False, typical: bool = True
) -> tuple[Tube, TubeMetal]:
    """Return a plain, low-finned or enhanced tube, with any ribs in its bore, and its metal.

    Parameters
    ----------
    reader : Reader
        The spec's values. Those of a listed or a typical tube are added to them.
    condenser_type : str
        The spec's ``condenser.type``, for messages.
    condenses_outside : bool
        Whether the fluid condenses on the outside of the tube. Only then may it be enhanced or ribbed.
    specimen : bool
        Whether the tube is judged alone, with no coolant. It then needs no bore.
    typical : bool
        Whether a typical tube is assumed if the spec chooses none.

    Returns
    -------
    tube : Tube
        The tube's cross-section. A size that is missing or unreadable is NaN.
    metal : TubeMetal
        Its material and density.
    """
    listed_tube = fill_from_catalog(reader, specimen)
    if listed_tube is None and reader.has("tube.catalog"):
        reader.values["tube.type"] = np.nan  # the bad name has been reported, so no model is blamed for the type
        return _unknown_tube()
    if listed_tube is None and typical:
        fill_typical_tube(reader)

    tube_type = reader.text("tube.type", "cift" if reader.has(*FIN_KEYS) else "plain")
    if tube_type not in TUBE_TYPES:
        reader.problems.append(
            f'tube.type = "{tube_type}" is for air, and nothing condenses on it. Use another tube here.'
        )
        return _unknown_tube()
    has_fins = tube_type not in ("plain", "enhanced")

    # A given temperature of the surface leaves no part to the wall, unless it has fins to conduct along.
    has_wall_temperature = reader.has("tube.wall_temperature")
    wall_conducts = has_fins or not has_wall_temperature
    conductivity, metal = read_metal(reader, is_optional=not wall_conducts)

    if tube_type == "enhanced":
        root_diameter, height = _read_enhanced_surface(reader, condenses_outside)
    elif has_fins:
        root_diameter, height = read_root_and_fin_height(reader)
    else:
        root_diameter, height = _read_plain_diameter(reader), np.zeros(1)

    bore_is_optional = specimen or (has_wall_temperature and condenses_outside)
    wall_affects_results = wall_conducts or reader.has("tube.material", "tube.density")
    bore = read_bore(reader, root_diameter, is_optional=bore_is_optional, notes_assumed_wall=wall_affects_results)

    if has_fins:
        tube = _read_low_fins(reader, tube_type, root_diameter, bore, height, conductivity)
    else:
        reader.warn_unused(FIN_KEYS, "on a plain tube" if tube_type == "plain" else "on an enhanced tube")
        tube = replace(Tube.plain(root_diameter, bore, conductivity), type=tube_type, tip_clearance=height)
    tube = _with_listed_area(reader, tube, listed_tube)

    if reader.keys_under("tube.ribs"):
        if not condenses_outside:
            reader.problems.append(
                "tube.ribs are modelled only with the coolant in the bore, not for condenser.type = "
                f'"{condenser_type}". Remove them: a smooth bore is on the safe side for area, though not for '
                "pressure drop."
            )
        tube = replace(tube, ribs=read_ribs(reader, bore))
    return tube, metal


def _unknown_tube() -> tuple[Tube, TubeMetal]:
    """Return a plain tube whose sizes are NaN, with which the rest of a faulty spec can still be checked."""
    unknown = np.full(1, np.nan)
    return Tube.plain(unknown, unknown), TubeMetal(material=None, density=unknown)


def read_metal(reader: Reader, *, is_optional: bool = False) -> tuple[Array, TubeMetal]:
    """Return the thermal conductivity of the tube's wall [W/mK], and its metal.

    Parameters
    ----------
    reader : Reader
        The spec's values.
    is_optional : bool
        Whether the wall's resistance plays no part, so that the spec need not give a metal.

    Returns
    -------
    conductivity : Array
        The conductivity [W/mK]. If it is not given, it is infinite for an optional metal, and otherwise NaN.
    metal : TubeMetal
        The material and its density.
    """
    if not is_optional and not reader.has("tube.material", "tube.conductivity", "model.overall_coefficient"):
        reader.report_missing("tube.material", "or give conductivity")
    material = MATERIALS.get(reader.text("tube.material"))
    if material:
        default_conductivity, default_density = material.conductivity, material.density
    else:
        default_conductivity = np.inf if is_optional else np.nan
        default_density = np.nan
    metal = TubeMetal(material=material, density=reader.number("tube.density", default_density))
    return reader.number("tube.conductivity", default_conductivity), metal


def _read_plain_diameter(reader: Reader) -> Array:
    """Return the outside diameter of a plain tube [m], which may be given as its root diameter."""
    if not reader.has(*FIN_KEYS):  # a finned tube that is tried as a plain one has both diameters, and keeps its root
        reader.allow_only_one("tube.root_diameter", "tube.outer_diameter")
    root_diameter = reader.number("tube.root_diameter")
    return reader.required_number("tube.outer_diameter") if root_diameter is None else root_diameter


def read_root_and_fin_height(reader: Reader) -> tuple[Array, Array]:
    """Return a finned tube's root diameter [m] and fin height [m], from any two of them and its outer diameter."""
    outer_diameter = reader.number("tube.outer_diameter")
    fin_height = reader.number("tube.fin_height")
    if outer_diameter is not None and fin_height is not None and not reader.has("tube.root_diameter"):
        return outer_diameter - 2 * fin_height, fin_height
    root_diameter = reader.required_number("tube.root_diameter")
    if outer_diameter is None:
        return root_diameter, reader.required_number("tube.fin_height", "or give outer_diameter")

    if fin_height is not None:
        reader.add_fault(
            "bad-fins",
            np.abs(outer_diameter - root_diameter - 2 * fin_height) > DIAMETER_TOLERANCE * fin_height,
            "tube.outer_diameter = {outer:size} contradicts root_diameter and fin_height, which make {implied:size}. "
            "Remove one.",
            outer=outer_diameter,
            implied=root_diameter + 2 * fin_height,
        )
    reader.add_fault(
        "bad-fins",
        outer_diameter - root_diameter < 2 * KEYS["tube.fin_height"].low,
        "tube.outer_diameter = {outer:size} leaves no fins on a root_diameter of {root:size}. "
        'Raise it, or set type = "plain".',
        outer=outer_diameter,
        root=root_diameter,
    )
    return root_diameter, np.where(outer_diameter > root_diameter, (outer_diameter - root_diameter) / 2, np.nan)


def _read_enhanced_surface(reader: Reader, condenses_outside: bool) -> tuple[Array, Array]:
    """Return the root diameter of an enhanced tube [m], and the depth of its structured surface [m]."""
    outer_diameter = reader.required_number("tube.outer_diameter")
    root_diameter = reader.number("tube.root_diameter", outer_diameter)
    if reader.has("tube.wall_thickness"):  # which is measured under the surface
        reader.required_number("tube.root_diameter", "or give inner_diameter in place of wall_thickness")
    reader.add_fault(
        "bad-fins",
        root_diameter > outer_diameter * (1 + _ROUND_OFF),
        "tube.root_diameter = {root:size} is more than the outer_diameter of {outer:size}. Check the two.",
        root=root_diameter,
        outer=outer_diameter,
    )
    if not condenses_outside:
        reader.problems.append('tube.type = "enhanced" is a surface for condensing outside. Use a plain tube.')
    elif not reader.has(*TESTED_COEFFICIENT_KEYS, "model.overall_coefficient"):
        reader.assumptions.append(
            "No theory describes an enhanced surface: without [model.measured] it counts as a plain tube of its root "
            "diameter."
        )
    return root_diameter, np.maximum(outer_diameter - root_diameter, 0) / 2


def read_bore(reader: Reader, root_diameter: Array, *, is_optional: bool, notes_assumed_wall: bool = True) -> Array:
    """Return the tube's inside diameter [m], as it is given or from the thickness of the wall.

    Parameters
    ----------
    reader : Reader
        The spec's values.
    root_diameter : Array
        The tube's outside diameter under any fins [m].
    is_optional : bool
        Whether a wall of ``ASSUMED_WALL_THICKNESS`` is taken if the spec gives neither size.
    notes_assumed_wall : bool
        Whether that wall is listed among the assumptions.

    Returns
    -------
    Array
        The inside diameter [m].
    """
    reader.allow_only_one("tube.inner_diameter", "tube.wall_thickness")
    if (wall_thickness := reader.number("tube.wall_thickness")) is not None:
        bore = np.asarray(root_diameter - 2 * wall_thickness)
        reader.add_fault(
            "bad-bore",
            bore < KEYS["tube.inner_diameter"].low,
            "tube.wall_thickness = {wall:size} leaves no bore in a diameter of {root:size}. Make it thinner.",
            wall=wall_thickness,
            root=root_diameter,
        )
        return bore

    if is_optional and not reader.has("tube.inner_diameter"):
        if notes_assumed_wall:
            reader.assumptions.append("The wall is taken as 1.5 mm, since the bore is not given.")
        return np.asarray(np.maximum(root_diameter - 2 * ASSUMED_WALL_THICKNESS, root_diameter / 2))

    bore = reader.required_number("tube.inner_diameter", 'or give wall_thickness, such as "18 BWG"')
    reader.add_fault(
        "bad-bore",
        bore > root_diameter * (1 + _BORE_ROUND_OFF),
        "tube.inner_diameter = {bore:size} is wider than the tube at its root, {root:size}. Make the bore smaller.",
        bore=bore,
        root=root_diameter,
    )
    # A textbook's thin-walled tube has one diameter for both sides, so leave it a trace of a wall.
    return np.asarray(np.minimum(bore, root_diameter * (1 - _ROUND_OFF)))


def read_fin_pitch(reader: Reader) -> Array:
    """Return the distance from one fin to the next [m], as it is given or from the fins' density."""
    reader.allow_only_one("tube.fin_density", "tube.fin_pitch")
    fin_pitch = reader.number("tube.fin_pitch")
    if fin_pitch is None:
        return 1 / reader.required_number("tube.fin_density", "or give fin_pitch")
    return fin_pitch


def _read_low_fins(
    reader: Reader, tube_type: str, root_diameter: Array, bore: Array, fin_height: Array, conductivity: Array
) -> Tube:
    """Return the tube of these sizes [m] and conductivity [W/mK], with the spec's pitch and profile of its fins."""
    fin_pitch = read_fin_pitch(reader)
    tip_thickness = reader.required_number("tube.fin_tip_thickness")
    base_thickness = reader.number("tube.fin_base_thickness", tip_thickness)
    corner_radius = reader.number("tube.fin_corner_radius")

    pitch_key = "tube.fin_pitch" if reader.has("tube.fin_pitch") else "tube.fin_density"
    base_key = "tube.fin_base_thickness" if reader.has("tube.fin_base_thickness") else "tube.fin_tip_thickness"
    reader.add_fault(
        "fins-overlap",
        base_thickness > fin_pitch - MIN_FIN_GAP,
        f"The fins overlap: {base_key} = {{base:size}} leaves no gap at the pitch of {{pitch:size}} from {pitch_key}. "
        "Use fewer or thinner fins.",
        base=base_thickness,
        pitch=fin_pitch,
    )
    reader.add_fault(
        "bad-fins",
        base_thickness < tip_thickness * (1 - _ROUND_OFF),
        "tube.fin_base_thickness = {base:size} is less than fin_tip_thickness = {tip:size}. "
        "No model covers undercut fins; check the two.",
        base=base_thickness,
        tip=tip_thickness,
    )
    if corner_radius is not None:
        max_corner_radius = np.minimum(tip_thickness / 2, MAX_CORNER_TO_HEIGHT * fin_height)
        reader.add_fault(
            "bad-fins",
            corner_radius > max_corner_radius * (1 + _ROUND_OFF),
            "tube.fin_corner_radius = {corner:size} does not fit on the fin. Keep it to {limit:size} at most.",
            corner=corner_radius,
            limit=max_corner_radius,
        )
    return Tube.with_fins(
        root_diameter=root_diameter,
        inner_diameter=bore,
        fin_height=fin_height,
        fin_pitch=fin_pitch,
        tip_thickness=tip_thickness,
        base_thickness=np.maximum(base_thickness, tip_thickness),
        corner_radius=corner_radius,
        conductivity=conductivity,
        type=tube_type,
    )


def _with_listed_area(reader: Reader, tube: Tube, listed_tube: CatalogTube | None) -> Tube:
    """Return the tube with its fins lowered, where that is needed to give it the maker's outside area."""
    if tube.type == "plain":
        reader.warn_unused(["tube.outside_area"], "on a plain tube")
        return tube

    listed_area = reader.number("tube.outside_area")
    if listed_area is None:
        if listed_tube is None or not (listed_tube.listed_area and listed_tube.finned and tube.has_low_fins):
            return tube
        # The spec overrides some of the listed sizes, so the listed area does not apply. But fins of the listed
        # nominal height are still as much lower than nominal as the maker's are.
        has_listed_height = np.abs(tube.fin_height - listed_tube.sizes["fin_height"]) < _SAME_SIZE
        return tube.with_fins_lowered(np.where(has_listed_height, listed_tube.fins.tip_clearance, 0))

    adjusted = tube.with_listed_area(listed_area)
    fins_are_halved = adjusted.fin_height < tube.fin_height / 2
    reader.add_fault(
        "bad-fins",
        fins_are_halved | (listed_area < tube.root_area * MIN_LISTED_TO_ROOT_AREA),
        "tube.outside_area = {area:area_per_length} is too small for this tube, whose sizes make "
        "{calculated:area_per_length}. Give the whole wetted area, not the nominal one, or leave it out.",
        area=listed_area,
        calculated=tube.outside_area,
    )
    is_too_large = adjusted.listed_area_ratio > MAX_LISTED_TO_FIN_AREA
    if tube.has_low_fins and np.any(is_too_large):
        message = (
            "The listed area is {ratio:.2f} times that of the fins, and only the fins' own area counts for "
            "heat transfer."
        )
        advice = "Check both."
        reader.warnings.append(
            Notice("catalog-area", is_too_large, message, {"ratio": adjusted.listed_area_ratio}, advice=advice)
        )
    return adjusted
