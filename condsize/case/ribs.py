"""The [tube.ribs] table."""

from __future__ import annotations

from condsize.arrays import Array
from condsize.case.reader import Reader
from condsize.geometry.tube import Ribs

SHAPE = ("tube.ribs.starts", "tube.ribs.height", "tube.ribs.helix_angle")
FRICTION = ("tube.ribs.friction_constant", "tube.ribs.friction_exponent")
CONSTANT, OWN_CONSTANT = "tube.ribs.constant", "model.coolant_constant"


def read_ribs(reader: Reader, bore: Array) -> Ribs | None:
    """Heat transfer and friction each need the shape, or constants of their own."""
    if not reader.keys_under("tube.ribs"):
        return None
    if (condenser := reader.text("condenser.type", "shell-side")) != "shell-side":
        reader.problems.append(
            f'tube.ribs are modelled only with the coolant in the bore, not for condenser.type = "{condenser}". '
            "Remove them: a smooth bore is on the safe side for area, though not for pressure drop."
        )
    if reader.text("tube.insert.type", "none") != "none":
        reader.problems.append("tube.ribs and tube.insert are both given, and no correlation covers the two. Keep one.")
    reader.allow_only_one(CONSTANT, OWN_CONSTANT)
    shaped = reader.has(*SHAPE)
    for name in SHAPE if shaped else ():
        reader.required_number(name)
    for name in FRICTION if reader.has(*FRICTION) or not shaped else ():
        reader.required_number(name, "" if reader.has(*FRICTION) else "or give starts, height and helix_angle")
    if not shaped and not reader.has(OWN_CONSTANT):
        reader.required_number(CONSTANT, "or give starts, height and helix_angle")
    if reader.has(OWN_CONSTANT):
        reader.assumptions.append(f"The ribs set only the friction, since {OWN_CONSTANT} sets the heat transfer.")
    else:
        reader.warn_unused(["model.coolant"], "with ribs, which have their own correlation")
    if (height := reader.number(SHAPE[1])) is not None:
        message = "tube.ribs.height = {height:size} is over a quarter of the bore of {bore:size}. Check the two."
        reader.add_fault("bad-ribs", height > bore / 4, message, height=height, bore=bore)
    return Ribs(*(reader.number(name) for name in (*SHAPE, CONSTANT, *FRICTION)))
