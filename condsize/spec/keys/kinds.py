"""This module lists the kinds of condenser, and gathers the choices that they add to the keys of a spec."""

from __future__ import annotations

from condsize.correlations.air_cooled import AIR_MODELS
from condsize.correlations.coolant.convection import COOLANT_MODELS
from condsize.correlations.fins import HORIZONTAL_TUBE_MODELS
from condsize.correlations.in_tube.models import IN_TUBE_MODELS
from condsize.geometry.tube import AIR_TUBE_TYPES, TUBE_TYPES

# The values of condenser.type, with the default first. Each has its reader in ``condsize.case.kinds``, which also
# checks that the choices below suit it.
CONDENSER_TYPES = ("shell-side", "in-tube-horizontal", "in-tube-vertical", "reflux", "air-cooled")

TUBE_TYPE_CHOICES = (*TUBE_TYPES, *AIR_TUBE_TYPES)
CONDENSATION_MODEL_CHOICES = (*HORIZONTAL_TUBE_MODELS, "lowest", "measured", *IN_TUBE_MODELS)
COOLANT_MODEL_CHOICES = (*COOLANT_MODELS, *AIR_MODELS)
