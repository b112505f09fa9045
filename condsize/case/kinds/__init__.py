"""This package holds all that depends on the kind of condenser while a case is read.

The rest of ``condsize.case`` calls ``kind_of`` and asks the kind for what it needs. To add a kind, subclass
``CondenserKind`` and ``Layout`` in a module of its own, and add it to ``KINDS``.
"""

from __future__ import annotations

from condsize.case.kinds.air_cooled import AirCooledKind
from condsize.case.kinds.base import CondenserKind as CondenserKind
from condsize.case.kinds.in_tube import HorizontalInTubeKind, RefluxKind, VerticalInTubeKind
from condsize.case.kinds.shell_side import ShellSideKind
from condsize.case.reader import Reader

DEFAULT_KIND: CondenserKind = ShellSideKind()

# The reader of each kind, by its value of condenser.type.
KINDS: dict[str, CondenserKind] = {
    kind.name: kind
    for kind in (DEFAULT_KIND, HorizontalInTubeKind(), VerticalInTubeKind(), RefluxKind(), AirCooledKind())
}


def kind_of(reader: Reader) -> CondenserKind:
    """Return the kind of condenser that a spec names, or the default kind if it names none that can be read."""
    return KINDS[reader.text("condenser.type", DEFAULT_KIND.name)]
