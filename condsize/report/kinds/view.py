"""This module defines what the reports may ask of a kind of condenser.

The defaults describe a bundle in a shell with a liquid coolant. A kind overrides those that do not suit it.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, ClassVar, Literal, NamedTuple, TypeAlias, TypeVar

from condsize.report.blocks import Data
from condsize.report.formatting import joined, plural
from condsize.report.kinds.selection import SelectionView
from condsize.report.kinds.shell_selection import ShellSelectionView
from condsize.report.phrases import end_spaces_text, special_baffles_text
from condsize.report.queries import has_coolant_flow, has_warning
from condsize.spec.quantities import Units, format_significant

T = TypeVar("T")

#: A row of a text report without a header: its label and its text. A row whose text is empty is not shown.
LabelledRow: TypeAlias = list[str]

#: A field of the datasheet: its label, its value in SI units or as text, and its kind of quantity ("" for text).
DatasheetField: TypeAlias = tuple[str, Any, str]

#: The columns of a table of models. Each heading has a function that gives the cell from one model's result.
ModelColumns: TypeAlias = dict[str, Callable[[Data], str]]

#: A stream that uses more than this share of its allowed pressure drop is not advised to flow faster.
NEAR_LIMIT_SHARE = 0.9


class Coefficient(NamedTuple):
    """A heat-transfer coefficient with its area basis.

    Attributes
    ----------
    value : float or None
        The coefficient [W/m²K], or None if it is not known.
    basis : str
        The name of the area that it refers to, such as "root" or "inside".
    """

    value: float | None
    basis: str


class Remedies(NamedTuple):
    """What would raise each side's coefficient, as a noun phrase. It is empty if the change would break a limit."""

    condensing: str
    coolant: str


class ListedModel(NamedTuple):
    """A model as ``condsize list models`` describes it.

    Attributes
    ----------
    name : str
        The name by which a spec chooses it.
    use : str
        The tube, passage or condenser that it is for.
    source : str
        Its publication.
    validity : str
        The range of its data, in words.
    error_band : float
        The relative error of its coefficient, either way [-].
    error_basis : str
        Whose figure the error band is.
    """

    name: str
    use: str
    source: str
    validity: str
    error_band: float
    error_basis: str


class ModelGroup(NamedTuple):
    """One table of ``condsize list models``."""

    title: str
    models: list[ListedModel]
    notes: tuple[str, ...] = ()


@dataclass(frozen=True)
class View(ABC):
    """The parts of a report that depend on the kind of condenser, for one design or rating.

    Attributes
    ----------
    result : Data
        The design or rating.
    vapour_in_tubes : bool
        Whether the fluid condenses inside the tubes, with the coolant outside them.
    root_area_name : str
        What the trade calls the root area in this kind of condenser.
    condensing_note : str
        A remark that follows the condensing coefficient.
    coolant_phase : {"liquid", "gas"}
        The phase under which the datasheet lists the coolant's flow and properties.
    subcooling_floods_tubes : bool
        Whether the condensate is subcooled by submerging whole tubes, so that the zone is counted in tubes.
    selection : SelectionView
        The view that tabulates the units of ``select``.
    """

    vapour_in_tubes: ClassVar[bool]
    root_area_name: ClassVar[str]
    condensing_note: ClassVar[str] = ""
    coolant_phase: ClassVar[Literal["liquid", "gas"]] = "liquid"
    subcooling_floods_tubes: ClassVar[bool] = False
    selection: ClassVar[SelectionView] = ShellSelectionView()

    result: Data

    # The two sides and their coefficients

    def outside_first(self, fluid: T, coolant: T) -> tuple[T, T]:
        """Return the fluid's and the coolant's values in the datasheet's order: outside the tubes, then inside."""
        return (coolant, fluid) if self.vapour_in_tubes else (fluid, coolant)

    @property
    @abstractmethod
    def condensing_coefficient(self) -> Coefficient:
        """Return the condensing side's coefficient [W/m²K], on the area that the text report uses for it."""

    @property
    def datasheet_condensing_coefficient(self) -> Coefficient:
        """Return the condensing side's coefficient [W/m²K], on the area that the datasheet uses for it."""
        return self.condensing_coefficient

    @property
    @abstractmethod
    def coolant_coefficient(self) -> Coefficient:
        """Return the coolant's coefficient [W/m²K], on the area that the reports use for it."""

    def to_condensing_basis(self, h_root: float) -> float:
        """Return a coefficient on the root area [W/m²K] referred to the area of ``condensing_coefficient``."""
        return h_root

    @abstractmethod
    def condensing_details(self) -> str:
        """Return a line about the condensate's film to follow its coefficient, or "" if there is nothing to add."""

    # Advice

    @property
    def coolant_is_at_limit(self) -> bool:
        """Return whether the coolant's velocity or pressure drop leaves no room to make it faster."""
        too_fast = has_warning(self.result, "velocity-high", "velocity-above-target")
        return self._is_near_allowed_pressure_drop("coolant") or too_fast

    @property
    def fluid_is_at_limit(self) -> bool:
        """Return whether vibration or the fluid's pressure drop leaves no room to make the vapour faster."""
        too_fast = has_warning(self.result, "vibration", "fluid-pressure-drop")
        return self._is_near_allowed_pressure_drop("fluid") or too_fast

    def _is_near_allowed_pressure_drop(self, stream: str) -> bool:
        pressure_drop = self.result[f"{stream}_pressure_drop_Pa"]
        allowed = self.result["inputs"][stream]["max_pressure_drop_Pa"]
        return bool(pressure_drop and allowed and pressure_drop > NEAR_LIMIT_SHARE * allowed)

    @abstractmethod
    def remedies(self) -> Remedies:
        """Return what would raise the coefficient of each side."""

    # The text report

    def extra_answer_lines(self, units: Units) -> list[str]:
        """Return the lines that follow the tubes' count and length in the report's answer."""
        return []

    def hardware_rows(self, units: Units) -> list[LabelledRow]:
        """Return the rows of the table of inputs that describe what holds the tubes."""
        shell = self.result["shell"]
        detuning_plate = "detuning plate" if shell.get("detuning_plate") else ""
        return [
            ["Bundle", self._bundle_text(units)],
            ["Shell", self._shell_text(units)],
            ["", joined(end_spaces_text(shell, units), detuning_plate, by="; ")],
            ["Subcooler", self._subcooler_text(units)],
        ]

    @property
    def is_vertical(self) -> bool:
        """Return whether the shell stands on its end. Only a unit with a shell can be asked."""
        return bool(self.result["shell"]["orientation"] == "vertical")

    def _bundle_text(self, units: Units) -> str:
        bundle = self.result["inputs"]["bundle"]
        phrases = [bundle["layout"], f"{units(bundle['pitch_m'], 'size')} pitch"]
        if self.result.get("rows") and not self.is_vertical:
            phrases.append(f"{self.result['rows']:.3g} rows deep")
        if bundle["plugged_tubes"]:
            phrases.append(f"{bundle['plugged_tubes']} plugged")
        return joined(*phrases)

    def _shell_text(self, units: Units) -> str:
        shell = self.result["shell"]
        phrases = []
        if shell["tema_type"]:
            phrases.append(f"TEMA {shell['tema_type']}")
        if self.is_vertical:
            phrases.append("vertical")
        phrases.append(self.shell_note())
        if shell["baffle_cut"]:
            phrases.append(f"baffles at {units(shell['baffle_spacing_m'], 'size')}")
            phrases.append(f"cut {units(shell['baffle_cut'], 'fraction')}")
        phrases.append(special_baffles_text(shell))
        if shell["support_spacing_m"]:
            phrases.append(f"supports at {units(shell['support_spacing_m'], 'size')}")
        return joined(*phrases)

    def _subcooler_text(self, units: Units) -> str:
        subcooler = self.result["inputs"]["subcooler"]
        if not subcooler:
            return ""
        velocity = subcooler["velocity_m_s"]
        flow = f"condensate at {units(velocity, 'velocity')}" if velocity else "free convection"
        return f"{plural(subcooler['tubes'], 'tube')}, {flow}"

    def shell_note(self) -> str:
        """Return a remark on what flows in the shell, for the table of inputs, or "" if it needs none."""
        return ""

    def coolant_rows(self, units: Units) -> list[LabelledRow]:
        """Return the rows of the table of performance that give the coolant's coefficient, flow and pressure drop."""
        result = self.result
        if not has_coolant_flow(result):
            return []
        h, basis = self.coolant_coefficient
        coefficient = f"{units(h, 'coefficient')} on the {basis} area ({result['coolant_model']})" if h else ""
        return [
            ["Coolant", coefficient],
            ["" if coefficient else "Coolant", self._coolant_flow_text(units)],
            ["Coolant Δp", self._coolant_pressure_drop_text(units)],
        ]

    def _coolant_flow_text(self, units: Units) -> str:
        velocity = self.result["coolant_velocity_m_s"]
        reynolds = self.result["coolant_reynolds"]
        power = self.result["pumping_power_W"]
        flow = joined(units(velocity, "velocity") if velocity else "", f"Re {reynolds:,.0f}" if reynolds else "")
        pumping = f"pumping power {units(power, 'shaft_power')}" if power else ""
        return joined(flow, pumping, by="; ")

    def _coolant_pressure_drop_text(self, units: Units) -> str:
        total = self.result["coolant_pressure_drop_Pa"]
        if not total:
            return ""
        text = units(total, "pressure_drop")
        if allowed := self.result["inputs"]["coolant"]["max_pressure_drop_Pa"]:
            text += f" ({units.number(allowed, 'pressure_drop')} allowed)"
        parts = [
            f"{name} {format_significant(units.convert(part, 'pressure_drop'), 3)}"
            for name, part in self.result["coolant_pressure_drops_Pa"].items()
            if part
        ]
        return f"{text}: {joined(*parts)}"

    def coolant_model_comparison(self, units: Units) -> tuple[str, ModelColumns]:
        """Return the title and the first columns of the table that compares the coolant's models."""
        return "The same unit by each model of the coolant", {}

    # The datasheet and the drawings

    def outside_heading(self) -> str:
        """Return the datasheet's heading for the side that is outside the tubes."""
        return "Shell side"

    def tema_type_note(self) -> str:
        """Return a word to follow TEMA's letters and the orientation, or "" if they say everything."""
        return ""

    def shear_note(self) -> str:
        """Return whether credit is taken for vapour shear, in words, or "" if the question does not arise."""
        return ""

    def impingement_protection(self) -> str | None:
        """Return what protects the tubes under the vapour's inlet, or None if no vapour strikes them."""
        return None

    def submerged_tube_count(self) -> int:
        """Return the number of tubes in one shell that lie under the condensate."""
        subcooler = self.result["inputs"]["subcooler"]
        return int(subcooler["tubes"]) if subcooler else 0

    @property
    def jacket_diameter(self) -> float | None:
        """Return the bore of the jacket around each tube [m], or None if the tubes have no jackets."""
        return None

    def type_without_shell(self) -> str:
        """Return the datasheet's name for a unit that has no shell, and so no TEMA type."""
        return str(self.result["inputs"]["condenser"]["type"])

    def fields_without_shell(self) -> list[DatasheetField]:
        """Return the datasheet's fields of construction that take the place of a shell's."""
        return []

    def drawings_without_shell(self, units: Units) -> list[str]:
        """Return the SVG drawings that take the place of the tubesheet and the side view."""
        return []

    # The list of models

    @staticmethod
    @abstractmethod
    def condensation_models() -> ModelGroup:
        """Return the models that ``model.condensation`` can name for this kind."""

    @staticmethod
    def special_coolant_models() -> ModelGroup | None:
        """Return the models that ``model.coolant`` can name for this kind alone, or None if it uses a liquid's."""
        return None
