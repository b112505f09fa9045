"""This module reads condensers with the vapour inside the tubes: horizontal, vertical with downflow, or reflux.

The liquid coolant flows outside the tubes, either in a jacket round each one or across a baffled shell.
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import ClassVar

from condsize.arrays import Array
from condsize.case.kinds.base import CondenserKind, check_model_is_suitable, read_liquid_correlation
from condsize.case.layout import check_bundle, read_bundle_layout
from condsize.case.model import Case, Layout
from condsize.case.reader import Reader
from condsize.case.shell import BAFFLE_DETAIL_KEYS, BAFFLE_SPACING_KEYS, SHELL_DIAMETER_KEYS, read_shell, read_tema_type
from condsize.correlations.coolant.convection import ANNULUS_MODEL, CoolantModel
from condsize.correlations.coolant.inserts import Insert
from condsize.correlations.in_tube.models import in_tube_models_for
from condsize.geometry.tube import Tube
from condsize.properties.fluid import Fluid
from condsize.spec.keys.coolant import BOILING_COOLANT_KEY

MIN_JACKET_RATIO = 1.02  # the jacket's bore over the tube's outside diameter

# The keys that matter only with vapour in a shell, and those that matter with any shell but not with jackets.
_VAPOUR_IN_SHELL_KEYS = [
    "bundle.rows",
    "fluid.velocity",
    "model.row_exponent",
    "shell.orientation",
    "shell.inlet_nozzle",
    "shell.detuning_plate",
    "shell.crossflow_area",
]
_ANY_SHELL_KEYS = [
    *BAFFLE_SPACING_KEYS,
    *SHELL_DIAMETER_KEYS,
    "bundle.layout",
    "bundle.pitch",
    "bundle.max_shell_diameter",
    "shell.type",
    *BAFFLE_DETAIL_KEYS,
    "shell.head",
    "shell.support_spacing",
    "shell.coolant_nozzle",
]


@dataclass(frozen=True, kw_only=True)
class InTubeLayout(Layout):
    """The layout of tubes along which the vapour and its condensate flow together."""

    condenses_outside_tubes: ClassVar[bool] = False
    condensate_separates: ClassVar[bool] = False

    @property
    def equipment_name(self) -> str:
        """Return the name under which ``condsize.equipment`` lists tubes with this passage for the coolant."""
        return "tubes in a shell" if self.coolant_in_shell else "jacketed tubes"

    @property
    def can_subcool(self) -> bool:
        """Return True, since the last length of the tubes can run full of condensate and subcool it."""
        return True

    @property
    def coolant_in_shell(self) -> bool:
        """Return whether the coolant crosses the tubes in a shell, and does not run in a jacket round each."""
        return self.shell.tema_type is not None

    @property
    def coolant_has_passage_per_tube(self) -> bool:
        """Return whether the coolant runs in a jacket round each tube."""
        return not self.coolant_in_shell

    @property
    def fluid_path_is_known(self) -> bool:
        """Return True, since the fluid's pressure can be followed along the tubes."""
        return True

    @property
    def vent_meets_warm_coolant(self) -> bool:
        """Return whether the leaving vapour may pass warmed coolant: in parallel flow, or in a multipass shell."""
        return not self.is_counterflow or (self.coolant_in_shell and self.is_multipass)

    @property
    def has_dry_wall_zone(self) -> bool:
        """Return False, since the removal of superheat is spread along the condensate film."""
        return False

    @property
    def condenses_on_horizontal_bundle(self) -> bool:
        """Return False, since the fluid condenses inside the tubes."""
        return False


@dataclass(frozen=True, kw_only=True)
class RefluxLayout(InTubeLayout):
    """The layout of vertical tubes in which the vapour rises against its falling condensate."""

    @property
    def can_subcool(self) -> bool:
        """Return False, since the condensate leaves through the entering vapour."""
        return False

    @property
    def fluid_path_is_known(self) -> bool:
        """Return False, since there is no model of the pressure drop in a reflux tube."""
        return False


class InTubeKind(CondenserKind):
    """The part of the reader that all the liquid-cooled in-tube condensers share.

    Attributes
    ----------
    layout_class : type
        The subclass of ``Layout`` that the kind builds.
    nusselt_model : str
        The model that the choice "nusselt" stands for, or "nusselt" itself if the kind has no such model.
    """

    condenses_outside_tubes = InTubeLayout.condenses_outside_tubes
    can_find_exit_quality = True
    layout_class: ClassVar[type[InTubeLayout]] = InTubeLayout
    nusselt_model: ClassVar[str] = "nusselt"

    @property
    def _type_line(self) -> str:
        """Return the line of the spec that chooses this kind, for messages."""
        return f'condenser.type = "{self.name}"'

    def read_layout(self, reader: Reader, tube: Tube) -> Layout:
        """Return the arrangement of the tubes, with their jackets or their shell."""
        describes_shell = reader.has("shell.type", "shell.baffle_type", *BAFFLE_SPACING_KEYS)
        if describes_shell and not reader.has("condenser.jacket_diameter"):
            layout = self._read_tubes_in_shell(reader, tube)
        else:
            layout = self._read_jacketed_tubes(reader, tube)
        check_bundle(reader, layout, tube, has_shell=layout.coolant_in_shell)
        return layout

    def _read_tubes_in_shell(self, reader: Reader, tube: Tube) -> InTubeLayout:
        """Return the layout of a bundle whose coolant crosses it in an E shell."""
        tema_type = read_tema_type(reader, "E", only_e_shell_because="with the vapour inside the tubes")
        shell = read_shell(reader, tema_type)
        self.check_what_is_modelled(reader, tube)
        reader.warn_unused(_VAPOUR_IN_SHELL_KEYS, "in an in-tube condenser")
        layout = read_bundle_layout(reader, self.layout_class, self.name, tube, shell)
        return replace(layout, passes=reader.number("bundle.passes", 2 if shell.rear_head == "u-tube" else 1))

    def _read_jacketed_tubes(self, reader: Reader, tube: Tube) -> InTubeLayout:
        """Return the layout of tubes that each have a jacket. Unless the count is sought, each pass has one tube."""
        shell = read_shell(reader, tema_type=None)
        jacket_diameter = _read_jacket_diameter(reader, tube)
        self.check_what_is_modelled(reader, tube)
        reader.warn_unused(_VAPOUR_IN_SHELL_KEYS + _ANY_SHELL_KEYS, "in an in-tube condenser")
        layout = read_bundle_layout(reader, self.layout_class, self.name, tube, shell)
        passes = reader.number("bundle.passes", 1)
        tube_count = layout.tube_count
        if tube_count is None and not reader.has("bundle.length", BOILING_COOLANT_KEY):
            tube_count = passes
        return replace(layout, tube_count=tube_count, passes=passes, jacket_diameter=jacket_diameter)

    def check_what_is_modelled(self, reader: Reader, tube: Tube) -> None:
        """Record a problem for each feature of the spec that is not modelled inside a tube: fins and a subcooler."""
        if tube.type != "plain":
            reader.problems.append(
                f'tube.type = "{tube.type}" is not modelled in the coolant of {self._type_line}. Use a plain tube.'
            )
        reader.refuse(reader.keys_under("subcooler"), f"is not modelled for {self._type_line}. Give fluid.subcooling.")

    def default_tube_count(self, reader: Reader, case: Case) -> Array | None:
        """Return the number of tubes [-] to assume where the spec gives none: with jackets, one in each pass."""
        count_is_chosen_by_design = case.coolant_stream.is_boiling and case.is_design
        if case.layout.coolant_has_passage_per_tube and not count_is_chosen_by_design:
            return case.layout.passes
        return super().default_tube_count(reader, case)

    def read_condensation_model(self, reader: Reader, tube: Tube, fluid: Fluid) -> str:
        """Return the name of the model for the film inside the tubes: the spec's choice, or else the default."""
        suitable = in_tube_models_for(self.name)
        default = suitable[0]
        if default == "sarma" and fluid.name != "Water":  # Sarma's correlation is for steam alone
            default = "shah"
        name = reader.text("model.condensation", default)
        if name == "nusselt" and self.nusselt_model != name:
            return self.nusselt_model
        check_model_is_suitable(reader, name, suitable, self._type_line)
        return name

    def check_insert(self, reader: Reader, insert: Insert) -> None:
        """Record a problem unless the insert is one that has been tested in a condensing flow."""
        check_insert_suits_condensing_flow(reader, insert)

    def read_coolant_correlation(self, reader: Reader, insert: Insert | None) -> CoolantModel:
        """Return the correlation for the annulus of a jacket, and warn that the spec cannot choose another."""
        if read_liquid_correlation(reader) is not None:
            why = "in a jacket, which has its own correlation"
            reader.warn_unused(["model.coolant", "model.coolant_constant"], why)
        return ANNULUS_MODEL


class HorizontalInTubeKind(InTubeKind):
    """The reader of a condenser with the vapour inside horizontal tubes."""

    name = "in-tube-horizontal"


class VerticalInTubeKind(InTubeKind):
    """The reader of a condenser in which the vapour flows down inside vertical tubes."""

    name = "in-tube-vertical"
    nusselt_model = "nusselt-vertical"

    def check_what_is_modelled(self, reader: Reader, tube: Tube) -> None:
        """Record a problem for what no in-tube condenser models, and also for several passes and for an insert."""
        super().check_what_is_modelled(reader, tube)
        message = f"bundle.passes must be 1 for {self._type_line}, since the condensate cannot climb. Remove it."
        reader.add_fault("bad-input", reader.number("bundle.passes", 1) > 1, message)
        if reader.text("tube.insert.type", "none") != "none":
            reader.problems.append(f"tube.insert is not modelled for {self._type_line}. Remove it.")


class RefluxKind(VerticalInTubeKind):
    """The reader of a reflux condenser, in whose vertical tubes the vapour rises and the condensate runs back."""

    name = "reflux"
    layout_class = RefluxLayout
    nusselt_model = "nusselt-uehara"

    def check_what_is_modelled(self, reader: Reader, tube: Tube) -> None:
        """Record a problem for what no vertical tube models, and also for subcooling and for a wet inlet."""
        super().check_what_is_modelled(reader, tube)
        reader.add_fault(
            "bad-input",
            reader.number("fluid.subcooling", 0) > 0,
            f"fluid.subcooling is not possible for {self._type_line}, whose condensate meets the vapour. Remove it.",
        )
        reader.add_fault(
            "bad-input",
            reader.number("fluid.inlet_quality", 1) < 1,
            f"fluid.inlet_quality must be 1 for {self._type_line}. Remove it.",
        )
        why = "in a reflux tube, for which there is no model of the pressure drop"
        reader.warn_unused(["fluid.max_pressure_drop"], why)


def check_insert_suits_condensing_flow(reader: Reader, insert: Insert) -> None:
    """Record a problem unless the insert is a plain twisted tape, the only one with data in a condensing flow."""
    if insert.name != "twisted-tape":
        reader.problems.append(
            f'tube.insert.type = "{insert.name}" has no data in a condensing flow. Use "twisted-tape".'
        )


def _read_jacket_diameter(reader: Reader, tube: Tube) -> Array | None:
    """Return the bore of each tube's jacket [m], or None where the cold side is at one temperature and needs none."""
    if reader.has("tube.wall_temperature", BOILING_COOLANT_KEY):
        return None
    jacket_diameter = reader.required_number(
        "condenser.jacket_diameter", "or, for coolant across a shell, give shell.baffle_spacing"
    )
    reader.add_fault(
        "bad-jacket",
        jacket_diameter < MIN_JACKET_RATIO * tube.outer_diameter,
        "condenser.jacket_diameter = {jacket:size} leaves no room round a tube of {outer:size}. "
        "Give the jacket's bore.",
        jacket=jacket_diameter,
        outer=tube.outer_diameter,
    )
    return jacket_diameter
