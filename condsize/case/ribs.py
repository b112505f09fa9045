"""This module reads the helical ribs in a tube's bore from ``[tube.ribs]``."""

from __future__ import annotations

from condsize.arrays import Array
from condsize.case.reader import Reader
from condsize.geometry.tube import Ribs

RIB_SHAPE_KEYS = ("tube.ribs.starts", "tube.ribs.height", "tube.ribs.helix_angle")
RIB_FRICTION_KEYS = ("tube.ribs.friction_constant", "tube.ribs.friction_exponent")
_OR_GIVE_SHAPE = "or give starts, height and helix_angle"


def read_ribs(reader: Reader, bore: Array) -> Ribs:
    """Return the ribs of a spec that has the table ``[tube.ribs]``.

    The heat transfer and the friction each need either the ribs' shape or a maker's constants.

    Parameters
    ----------
    reader : Reader
        The spec's values.
    bore : Array
        The tube's inside diameter at the root of the ribs [m].

    Returns
    -------
    Ribs
        The shape and the constants, with None for each that is not given.
    """
    if reader.text("tube.insert.type", "none") != "none":
        reader.problems.append("tube.ribs and tube.insert are both given, and no correlation covers the two. Keep one.")
    reader.allow_only_one("tube.ribs.constant", "model.coolant_constant")
    _require_shape_or_constants(reader)

    if reader.has("model.coolant_constant"):
        reader.assumptions.append(
            "The ribs set only the friction, since model.coolant_constant sets the heat transfer."
        )
    else:
        reader.warn_unused(["model.coolant"], "with ribs, which have their own correlation")

    height = reader.number("tube.ribs.height")
    if height is not None:
        message = "tube.ribs.height = {height:size} is over a quarter of the bore of {bore:size}. Check the two."
        reader.add_fault("bad-ribs", height > bore / 4, message, height=height, bore=bore)
    return Ribs(
        starts=reader.number("tube.ribs.starts"),
        height=height,
        helix_angle=reader.number("tube.ribs.helix_angle"),
        constant=reader.number("tube.ribs.constant"),
        friction_constant=reader.number("tube.ribs.friction_constant"),
        friction_exponent=reader.number("tube.ribs.friction_exponent"),
    )


def _require_shape_or_constants(reader: Reader) -> None:
    """Report the keys that are missing from a group that is partly given, and the constants if there is no shape."""
    has_shape = reader.has(*RIB_SHAPE_KEYS)
    if has_shape:
        for name in RIB_SHAPE_KEYS:
            reader.required_number(name)
    has_friction = reader.has(*RIB_FRICTION_KEYS)
    if has_friction or not has_shape:
        for name in RIB_FRICTION_KEYS:
            reader.required_number(name, "" if has_friction else _OR_GIVE_SHAPE)
    if not has_shape and not reader.has("model.coolant_constant"):
        reader.required_number("tube.ribs.constant", _OR_GIVE_SHAPE)
