"""The base class of every kind of condenser, through which the solver, the results and the studies reach its roles."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import ClassVar

from condsize.case.model import Case
from condsize.equipment.roles.advice import Advice
from condsize.equipment.roles.hardware import Hardware
from condsize.equipment.roles.sizing import Sizing
from condsize.equipment.roles.thermal import Thermal


@dataclass(frozen=True)
class Equipment:
    """One kind of condenser as a case describes it, before it has a size.

    It is made of four parts, one for each role. A subclass names the class of each part, and has no behaviour of its
    own. A part is built when it is first used, so an ``Equipment`` costs almost nothing to make.

    Attributes
    ----------
    case : Case
        The batch of condensers.
    thermal_class, sizing_class, hardware_class, advice_class : type
        The classes that fill the four roles for this kind.
    """

    thermal_class: ClassVar[type[Thermal]]
    sizing_class: ClassVar[type[Sizing]]
    hardware_class: ClassVar[type[Hardware]]
    advice_class: ClassVar[type[Advice]]

    case: Case

    @cached_property
    def thermal(self) -> Thermal:
        """Return the part that models the heat transfer and the flow arrangement."""
        return self.thermal_class(self.case)

    @cached_property
    def sizing(self) -> Sizing:
        """Return the part that knows which sizes can be built and what limits them."""
        return self.sizing_class(self.case)

    @cached_property
    def hardware(self) -> Hardware:
        """Return the part that describes the shell, the nozzles and what may be fitted to the tubes."""
        return self.hardware_class(self.case)

    @cached_property
    def advice(self) -> Advice:
        """Return the part that words this kind's remedies and assumptions for messages."""
        return self.advice_class(self.case, self.thermal)
