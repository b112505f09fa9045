"""The [tube] table."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from condsize.arrays import Array
from condsize.case.catalog import FIN_KEYS, fill_from_catalog
from condsize.case.model import TubeMetal
from condsize.case.reader import Reader
from condsize.case.ribs import read_ribs
from condsize.case.typical_tube import fill_typical
from condsize.geometry.catalog import CatalogTube
from condsize.geometry.materials import MATERIALS
from condsize.geometry.tube import AIR_TUBE_TYPES, Tube
from condsize.notices import Notice
from condsize.spec.keys import KEYS
from condsize.spec.keys.model import TESTED_COEFFICIENT_KEYS

STAND_IN_WALL = 1.5e-3  # m, where a tube is judged without a coolant and the bore is not given


def root_and_height(reader: Reader, finned: bool) -> tuple[Array, Array]:
    root, outer, height = (reader.number(f"tube.{name}") for name in ("root_diameter", "outer_diameter", "fin_height"))
    if not finned:
        if root is not None and outer is not None and not reader.has(*FIN_KEYS):
            reader.allow_only_one("tube.root_diameter", "tube.outer_diameter")
        if root is None:
            root = reader.required_number("tube.outer_diameter")
        return root, np.zeros(1)
    if root is None and outer is not None and height is not None:
        return outer - 2 * height, height
    root = reader.required_number("tube.root_diameter")
    if outer is None:
        return root, reader.required_number("tube.fin_height", "or give outer_diameter")
    if height is not None:
        message = (
            "tube.outer_diameter = {outer:size} contradicts root_diameter and fin_height, which make "
            "{made:size}. Remove one."
        )
        reader.add_fault(
            "bad-fins",
            np.abs(outer - root - 2 * height) > 0.02 * height,
            message,
            outer=outer,
            made=root + 2 * height,
        )
    message = (
        "tube.outer_diameter = {outer:size} leaves no fins on a root_diameter of {root:size}. "
        'Raise it, or set type = "plain".'
    )
    reader.add_fault("bad-fins", outer - root < 2 * KEYS["tube.fin_height"].low, message, outer=outer, root=root)
    return root, np.where(outer > root, (outer - root) / 2, np.nan)


def read_bore(reader: Reader, root: Array, optional: bool, matters: bool) -> Array:
    reader.allow_only_one("tube.inner_diameter", "tube.wall_thickness")
    if (wall := reader.number("tube.wall_thickness")) is not None:
        message = "tube.wall_thickness = {wall:size} leaves no bore in a diameter of {root:size}. Make it thinner."
        reader.add_fault("bad-bore", root - 2 * wall < KEYS["tube.inner_diameter"].low, message, wall=wall, root=root)
        return np.asarray(root - 2 * wall)
    if optional and not reader.has("tube.inner_diameter"):
        if matters:
            reader.assumptions.append("The wall is taken as 1.5 mm, since the bore is not given.")
        return np.asarray(np.maximum(root - 2 * STAND_IN_WALL, root / 2))
    bore = reader.required_number("tube.inner_diameter", 'or give wall_thickness, such as "18 BWG"')
    message = (
        "tube.inner_diameter = {bore:size} is wider than the tube at its root, {root:size}. Make the bore smaller."
    )
    reader.add_fault("bad-bore", bore > root * (1 + 1e-12), message, bore=bore, root=root)
    return np.asarray(np.minimum(bore, root * (1 - 1e-9)))  # a textbook's thin wall has no thickness


def read_tube(reader: Reader, specimen: bool = False, typical: bool = True) -> tuple[Tube, TubeMetal]:
    """A `specimen` has no coolant, so it needs no bore. With `typical`, a tube that is left open is chosen.

    A listed tube adds its values to the reader's, those of [model] among them: read the methods after the tube.
    """
    unknown = np.full(1, np.nan)
    entry = fill_from_catalog(reader, specimen)
    if entry is None and reader.has("tube.catalog"):
        reader.values["tube.type"] = np.nan
        return Tube.plain(unknown, unknown), TubeMetal(None, unknown)
    if entry is None and typical:
        fill_typical(reader)
    kind = reader.text("tube.type", "cift" if reader.has(*FIN_KEYS) else "plain")
    if kind in AIR_TUBE_TYPES:
        reader.problems.append(f'tube.type = "{kind}" is for air, and nothing condenses on it. Use another tube here.')
        return Tube.plain(unknown, unknown), TubeMetal(None, unknown)
    finned, shell_side = kind not in ("plain", "enhanced"), reader.text("condenser.type", "shell-side") == "shell-side"
    known_wall = reader.has("tube.wall_temperature")
    conductivity, metal = read_metal(reader, known_wall and not finned)
    root, height = _surface(reader, shell_side) if kind == "enhanced" else root_and_height(reader, finned)
    matters = not known_wall or finned or reader.has("tube.material", "tube.density")
    bore = read_bore(reader, root, specimen or (known_wall and shell_side), matters)
    if finned:
        tube = _fins(reader, kind, root, bore, height, conductivity)
    else:
        reader.warn_unused(FIN_KEYS, f"on {'a plain' if kind == 'plain' else 'an enhanced'} tube")
        tube = replace(Tube.plain(root, bore, conductivity), type=kind, tip_clearance=height)
    tube = _with_listed_area(reader, tube, entry)
    ribs = read_ribs(reader, bore)
    return tube if ribs is None else replace(tube, ribs=ribs), metal


def read_metal(reader: Reader, irrelevant: bool) -> tuple[Array, TubeMetal]:
    material = MATERIALS.get(reader.text("tube.material"))
    if not irrelevant and not reader.has("tube.material", "tube.conductivity", "model.overall_coefficient"):
        reader.report_missing("tube.material", "or give conductivity")
    unstated = np.inf if irrelevant else np.nan
    conductivity = reader.number("tube.conductivity", material.conductivity if material else unstated)
    return conductivity, TubeMetal(material, reader.number("tube.density", material.density if material else np.nan))


def _surface(reader: Reader, shell_side: bool) -> tuple[Array, Array]:
    """The root diameter of an enhanced tube, and the depth of its surface."""
    outer = reader.required_number("tube.outer_diameter")
    root = reader.number("tube.root_diameter", outer)
    if reader.has("tube.wall_thickness"):
        reader.required_number("tube.root_diameter", "or give inner_diameter in place of wall_thickness")
    message = "tube.root_diameter = {root:size} is more than the outer_diameter of {outer:size}. Check the two."
    reader.add_fault("bad-fins", root > outer * (1 + 1e-9), message, root=root, outer=outer)
    if not shell_side:
        reader.problems.append('tube.type = "enhanced" is a surface for condensing outside. Use a plain tube.')
    elif not reader.has(*TESTED_COEFFICIENT_KEYS, "model.overall_coefficient"):
        reader.assumptions.append(
            "No theory describes an enhanced surface: without [model.measured] it counts as a plain tube of its root."
        )
    return root, np.maximum(outer - root, 0) / 2


def _with_listed_area(reader: Reader, tube: Tube, entry: CatalogTube | None) -> Tube:
    area = reader.number("tube.outside_area")
    if tube.type == "plain":
        reader.warn_unused(["tube.outside_area"], "on a plain tube")
        return tube
    if area is None:
        if entry is None or not entry.listed_area or not entry.finned or not tube.has_low_fins:
            return tube
        # Some of the listed sizes are overridden. Fins of the listed height still fall as far short of it.
        listed_height = np.abs(tube.fin_height - entry.sizes["fin_height"]) < 1e-9
        return tube.with_fins_lowered(np.where(listed_height, entry.fins.tip_clearance, 0))
    listed = tube.with_listed_area(area)
    message = (
        "tube.outside_area = {area:area_per_length} is too small for this tube, whose sizes make "
        "{made:area_per_length}. Give the whole wetted area, not the nominal one, or leave it out."
    )
    too_small = (listed.fin_height < tube.fin_height / 2) | (area < tube.root_area * 0.99)
    reader.add_fault("bad-fins", too_small, message, area=area, made=tube.outside_area)
    if tube.has_low_fins and np.any(over := listed.listed_area_ratio > 1.25):
        message = "The listed area is {gain:.2f} times that of the fins, whose own area is what earns heat. Check both."
        reader.warnings.append(Notice("catalog-area", over, message, {"gain": listed.listed_area_ratio}))
    return listed


def _fins(reader: Reader, kind: str, root: Array, bore: Array, height: Array, conductivity: Array) -> Tube:
    reader.allow_only_one("tube.fin_density", "tube.fin_pitch")
    pitch = reader.number("tube.fin_pitch")
    spacing = "tube.fin_density" if pitch is None else "tube.fin_pitch"
    if pitch is None:
        pitch = 1 / reader.required_number("tube.fin_density", "or give fin_pitch")
    tip, corner = reader.required_number("tube.fin_tip_thickness"), reader.number("tube.fin_corner_radius")
    base = reader.number("tube.fin_base_thickness", tip)
    thick = "tube.fin_base_thickness" if reader.has("tube.fin_base_thickness") else "tube.fin_tip_thickness"
    message = (
        f"The fins overlap: {thick} = {{base:size}} leaves no gap at the pitch of {{pitch:size}} from {spacing}. "
        "Use fewer or thinner fins."
    )
    reader.add_fault("fins-overlap", base > pitch - 1e-6, message, base=base, pitch=pitch)
    message = (
        "tube.fin_base_thickness = {base:size} is less than fin_tip_thickness = {tip:size}. "
        "No model covers undercut fins; check the two."
    )
    reader.add_fault("bad-fins", base < tip * (1 - 1e-9), message, base=base, tip=tip)
    if corner is not None:
        most = np.minimum(tip / 2, 0.9 * height)
        message = "tube.fin_corner_radius = {corner:size} does not fit on the fin. Keep it to {most:size} at most."
        reader.add_fault("bad-fins", corner > most * (1 + 1e-9), message, corner=corner, most=most)
    return Tube.with_fins(root, bore, height, pitch, tip, np.maximum(base, tip), corner, conductivity, kind)
