"""The one list of the keys that belong to a single kind of condenser."""

from condsize.fields.air_cooled import AirCooledFields
from condsize.fields.in_tube import InTubeFields
from condsize.fields.shell_side import ShellSideFields


class KindFields(AirCooledFields, InTubeFields, ShellSideFields):
    """The keys that only some kinds of condenser have. A new kind adds its class to the bases."""
