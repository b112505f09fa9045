"""The warnings that apply only to a condenser with the vapour in its shell."""

from __future__ import annotations

import numpy as np

from condsize.arrays import Array
from condsize.case.model import Case, Size
from condsize.geometry import standards
from condsize.notices import Notice

_MAX_FLOODED_FRACTION = 1 / 3  # [-] of the tubes, beyond which a separate subcooler is suggested


def check_pool_size(flooded_area_fraction: Array, size: Size) -> Notice:
    """Return a warning for the points whose subcooling floods more than the first pass, or a third of the bundle."""
    is_large = flooded_area_fraction > np.minimum(1 / size.passes, _MAX_FLOODED_FRACTION)
    message = (
        "Subcooling floods {share:.0%} of the tubes, more than the first pass or a third of the bundle. A "
        "separate, baffled subcooler would be smaller."
    )
    advice = "For one of fixed tubes, give [subcooler]."
    return Notice("subcooling-area", is_large, message, {"share": flooded_area_fraction}, advice=advice)


def check_inlet_momentum(momentum: Array) -> Notice:
    """Return a warning for the points whose inlet ρv² [kg/m s²] is over TEMA's limit for entering a bundle."""
    limit = standards.MAX_ENTRANCE_MOMENTUM
    message = (
        "The vapour enters with a ρv² of {momentum:momentum_flux}, and TEMA allows {limit:momentum_flux} into a bundle."
    )
    advice = "Use a larger shell.inlet_nozzle, a vapour belt or a wider shell."
    return Notice("nozzle-momentum", momentum > limit, message, {"momentum": momentum, "limit": limit}, advice=advice)


def check_proportions(case: Case, size: Size, shell_bore: Array) -> Notice:
    """Return a warning for the designs whose ``shell_bore`` [m] is over a metre and more than their length."""
    is_too_wide = standards.is_wider_than_long(size.tube_length, shell_bore) & case.is_design
    remedy = "Use fewer passes, or set shell.in_parallel." if (size.passes > 1).all() else "Set shell.in_parallel."
    message = "The shell's bore of {bore:size} is more than its length."
    return Notice("squat-bundle", is_too_wide, message, {"bore": shell_bore}, advice=remedy)


def check_tubes_per_column(tubes_per_column: Array, size: Size) -> Notice:
    """Return a warning for the points that are given more tubes in one column than there are in the bundle."""
    message = "bundle.rows is more than the number of tubes."
    advice = "Give the mean number of tubes in one vertical column."
    return Notice("too-many-rows", tubes_per_column > size.tube_count, message, advice=advice)


def check_metal(case: Case) -> Notice:
    """Return a warning that applies if the fluid contains ammonia and the tubes are of copper or one of its alloys."""
    material = case.tube_metal.material
    is_attacked = material is not None and material.copper_alloy and case.fluid_stream.fluid.contains("Ammonia")
    return Notice("material", is_attacked, "Ammonia attacks copper and its alloys.", advice="Choose steel or titanium.")
