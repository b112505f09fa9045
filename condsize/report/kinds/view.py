"""What the reports ask of a kind of condenser."""

from __future__ import annotations

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import Any, ClassVar, NamedTuple, TypeVar

from condsize.report.blocks import Data
from condsize.spec.quantities import Units

T = TypeVar("T")
NEAR_LIMIT = 0.9


class Coefficient(NamedTuple):
    value: Any  # None where it is not known
    area: str


@dataclass(frozen=True)
class View(ABC):
    in_the_bore: ClassVar[str]  # "vapour" or "coolant"
    root_area: ClassVar[str]  # its name
    film_note: ClassVar[str] = ""
    outside_without_shell: ClassVar[str] = "Jacket"  # the heading of that side on a datasheet
    coolant_is_gas: ClassVar[bool] = False

    result: Data

    def outside_first(self, fluid: T, coolant: T) -> tuple[T, T]:
        return (coolant, fluid) if self.in_the_bore == "vapour" else (fluid, coolant)

    @property
    @abstractmethod
    def film(self) -> Coefficient: ...

    @property
    @abstractmethod
    def coolant(self) -> Coefficient: ...

    @property
    def film_on_sheet(self) -> Coefficient:
        return self.film

    def to_film_area(self, h: float) -> float:
        """From the root area to that of `film`."""
        return h

    @abstractmethod
    def film_details(self) -> str: ...

    def warns(self, *codes: str) -> bool:
        return any(warning["code"] in codes for warning in self.result["warnings"])

    def _near_its_drop(self, stream: str) -> bool:
        drop, allowed = self.result[f"{stream}_pressure_drop_Pa"], self.result["inputs"][stream]["max_pressure_drop_Pa"]
        return bool(drop and allowed and drop > NEAR_LIMIT * allowed)

    @property
    def coolant_at_limit(self) -> bool:
        """Whether it can be made no faster."""
        return self._near_its_drop("coolant") or self.warns("velocity-high", "velocity-above-target")

    @property
    def fluid_at_limit(self) -> bool:
        return self._near_its_drop("fluid") or self.warns("vibration", "fluid-pressure-drop")

    @abstractmethod
    def remedies(self) -> tuple[str, str]:
        """For the condensing side, and for the coolant's; empty where the unit is at a limit that they would break."""

    def own_lines(self, u: Units) -> list[str]:
        """For the answer."""
        return []

    def own_rows(self, u: Units) -> list[list[str]]:
        """For the inputs, in place of those of a shell or a jacket."""
        return []

    def own_coolant_rows(self, u: Units) -> list[list[str]]:
        """For the performance, in place of a liquid's."""
        return []

    def own_type(self) -> str:
        """On the datasheet, where it has no shell."""
        return f"{self.result['inputs']['condenser']['type']}, in jackets"

    def own_fields(self) -> list[tuple[str, Any, str]]:
        """Of its construction, where it has no shell."""
        unit = self.result["inputs"]["condenser"]
        return [("Jacket bore", unit["jacket_diameter_m"], "size"), ("Flow", unit["flow"], "")]

    def own_drawings(self, u: Units) -> list[str]:
        """As SVG, where it has no shell."""
        return []

    def shear_note(self) -> str:
        return ""

    def shell_note(self) -> str:
        return ""

    def type_note(self) -> str:
        return ""

    def impingement(self) -> str | None:
        return None

    @property
    def floods_whole_tubes(self) -> bool:
        """Whether subcooling is counted in tubes."""
        return False

    @abstractmethod
    def nozzles(self, bores: dict[str, float | None]) -> dict[str, Any]:
        """As the drawing's `Shape` has them."""
