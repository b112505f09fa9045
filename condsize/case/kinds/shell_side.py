"""This module reads a shell-side condenser: vapour outside horizontal or vertical tubes, and coolant inside them."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import ClassVar

import numpy as np

from condsize.arrays import Array
from condsize.case.kinds.base import (
    DEFAULT_COOLANT_MODEL,
    CondenserKind,
    check_model_is_suitable,
    read_liquid_correlation,
)
from condsize.case.layout import check_bundle, read_bundle_layout
from condsize.case.model import Layout, ShellLayout, Subcooler
from condsize.case.reader import Reader
from condsize.case.shell import BAFFLE_DETAIL_KEYS, BAFFLE_SPACING_KEYS, read_shell, read_tema_type
from condsize.correlations.coolant.convection import COOLANT_MODELS, CoolantModel
from condsize.correlations.coolant.inserts import Insert
from condsize.correlations.fins import HORIZONTAL_TUBE_MODELS
from condsize.correlations.in_tube.models import in_tube_models_for
from condsize.geometry.tube import Tube
from condsize.properties.fluid import Fluid
from condsize.spec.keys.coolant import BOILING_COOLANT_KEY


@dataclass(frozen=True, kw_only=True)
class ShellSideLayout(Layout):
    """The layout of a bundle with the vapour in its shell."""

    condenses_outside_tubes: ClassVar[bool] = True
    condensate_separates: ClassVar[bool] = True

    @property
    def equipment_name(self) -> str:
        """Return the name under which ``condsize.equipment`` lists a shell of this orientation."""
        return "upright shell" if self.shell.is_vertical else "horizontal shell"

    @property
    def can_subcool(self) -> bool:
        """Return True, since flooded tubes can subcool the condensate."""
        return True

    @property
    def coolant_has_passage_per_tube(self) -> bool:
        """Return True, since the coolant runs in the bores of the tubes."""
        return True

    @property
    def fluid_path_is_known(self) -> bool:
        """Return whether the shell has a TEMA type, which describes the vapour's path through it."""
        return self.shell.tema_type is not None

    @property
    def vent_meets_warm_coolant(self) -> bool:
        """Return whether the leaving vapour may pass warmed coolant, as it does where baffles lead it along a shell."""
        return self.shell.has_baffles

    @property
    def has_dry_wall_zone(self) -> bool:
        """Return whether superheat is first removed on dry tubes. On vertical tubes it is spread along the film."""
        return not self.shell.is_vertical

    @property
    def condenses_on_horizontal_bundle(self) -> bool:
        """Return whether the shell is horizontal, so that the fluid condenses outside horizontal tubes."""
        return not self.shell.is_vertical


class ShellSideKind(CondenserKind):
    """The reader of a condenser with the vapour in its shell."""

    name = "shell-side"
    condenses_outside_tubes = ShellSideLayout.condenses_outside_tubes

    def read_layout(self, reader: Reader, tube: Tube) -> Layout:
        """Return the arrangement of the bundle, its shell and any subcooler."""
        shell = _read_vapour_shell(reader)
        if not reader.is_unreadable("condenser.type"):
            reader.refuse(
                ["condenser.jacket_diameter", "condenser.flow"],
                "is for in-tube condensers. Set condenser.type, or remove it.",
            )
        if shell.is_vertical:
            _check_vertical_tubes(reader, tube)
        layout = read_bundle_layout(reader, ShellSideLayout, self.name, tube, shell)
        layout = replace(layout, passes=_passes_or_default(reader, layout), subcooler=_read_subcooler(reader, shell))
        check_bundle(reader, layout, tube, has_shell=True)
        return layout

    def read_condensation_model(self, reader: Reader, tube: Tube, fluid: Fluid) -> str:
        """Return the name of the model for the film outside the tubes: the spec's choice, or else the default."""
        if _is_vertical(reader):
            return _read_vertical_tube_model(reader)
        return _read_horizontal_tube_model(reader, tube)

    def check_insert(self, reader: Reader, insert: Insert) -> None:
        """Record a problem if this insert's correlation does not hold for the liquid coolant in the tubes."""
        if insert.is_for_gas_only:
            reader.problems.append(
                f'tube.insert.type = "{insert.name}" was fitted to exhaust gas, and its powers of Pr mean nothing '
                "for a liquid. Choose another insert; `condsize inserts --prandtl 0.7` shows this one."
            )

    def read_coolant_correlation(self, reader: Reader, insert: Insert | None) -> CoolantModel:
        """Return the correlation for the coolant in a smooth bore, and check the keys that choose it."""
        correlation = read_liquid_correlation(reader)
        if correlation is None:
            return COOLANT_MODELS[DEFAULT_COOLANT_MODEL]  # a placeholder, since the problem will be raised
        if insert:
            why = "with an insert, which has its own correlation"
            reader.warn_unused(["model.coolant", "model.coolant_constant"], why)
        elif not correlation.has_constant:
            reader.refuse(
                ["model.coolant_constant"],
                f'has no place in {correlation.name}. Remove it, or set model.coolant = "sieder-tate".',
            )
        return correlation


def _is_vertical(reader: Reader) -> bool:
    """Return whether the spec stands the shell vertically."""
    return reader.text("shell.orientation") == "vertical"


def _read_vapour_shell(reader: Reader) -> ShellLayout:
    """Return the shell. Without ``shell.type``, a key of the baffles implies E, and a crossflow area implies X."""
    if reader.has(*BAFFLE_SPACING_KEYS, *BAFFLE_DETAIL_KEYS):
        implied_type = "E"
    elif reader.has("shell.crossflow_area"):
        implied_type = "X"
    else:
        implied_type = None
    is_vertical = _is_vertical(reader)
    tema_type = read_tema_type(reader, implied_type, only_e_shell_because="in a vertical shell" if is_vertical else "")
    if tema_type is None:
        reader.warn_unused(["shell.inlet_nozzle"], "without shell.type or shell.baffle_spacing")
    has_detuning_plate = reader.values.get("shell.detuning_plate") is True
    return read_shell(reader, tema_type, is_vertical=is_vertical, has_detuning_plate=has_detuning_plate)


def _check_vertical_tubes(reader: Reader, tube: Tube) -> None:
    """Refuse fins on vertical tubes, and warn of the keys that describe only a horizontal bundle."""
    reader.warn_unused(["bundle.rows", "fluid.velocity", "model.row_exponent"], "on vertical tubes")
    if tube.type != "plain":
        reader.problems.append(
            'Fins are not modelled with shell.orientation = "vertical", where they hold the condensate. '
            "Use a plain tube."
        )


def _passes_or_default(reader: Reader, layout: Layout) -> Array | None:
    """Return the number of tube passes [-], or None if a design is to choose it together with the tube count."""
    if layout.passes is not None:
        return layout.passes
    coolant_is_isothermal = reader.has("tube.wall_temperature", BOILING_COOLANT_KEY)
    if layout.tube_count is None and not coolant_is_isothermal:
        return None
    has_u_tubes = layout.shell.rear_head == "u-tube"
    if not reader.has("tube.wall_temperature"):
        passes_in_words = "are two passes" if has_u_tubes else "is one pass"
        reader.assumptions.append(f"There {passes_in_words}, since bundle.passes is not given.")
    return np.full(1, 2.0 if has_u_tubes else 1.0)


def _read_subcooler(reader: Reader, shell: ShellLayout) -> Subcooler | None:
    """Return the tubes that ``[subcooler]`` sets aside for subcooling, or None if the spec has no such table."""
    if not reader.keys_under("subcooler"):
        return None
    calculated_keys = ["fluid.subcooling"]
    if not reader.has_flowing_gas:  # with a gas, the outlet temperature is that of the vent
        calculated_keys.append("fluid.outlet_temperature")
    reader.refuse(calculated_keys, "is a result where there is a [subcooler]. Remove one of the two.")
    if shell.is_vertical or shell.in_series > 1:
        reader.problems.append(
            "A [subcooler] is modelled only in a single horizontal shell. Give fluid.subcooling instead."
        )
    return Subcooler(tube_count=reader.required_number("subcooler.tubes"), velocity=reader.number("subcooler.velocity"))


def _falling_film_models() -> list[str]:
    """Return the names of the models for a film that falls down a vertical wall with no shear, the default first.

    Such a film is the same inside a tube and outside it, so these are listed with the models for vertical tubes.
    """
    return in_tube_models_for("in-tube-vertical", True)


def _read_vertical_tube_model(reader: Reader) -> str:
    """Return the name of the model for the film on vertical tubes. There "nusselt" means his vertical wall."""
    suitable = _falling_film_models()
    name = reader.text("model.condensation", suitable[0])
    if name == "nusselt":
        return "nusselt-vertical"
    check_model_is_suitable(reader, name, suitable, "vertical tubes")
    return name


def _read_horizontal_tube_model(reader: Reader, tube: Tube) -> str:
    """Return the name of the model for the film on horizontal tubes. A test of the tube is preferred to a theory."""
    theories = [name for name, model in HORIZONTAL_TUBE_MODELS.items() if model.is_for_fins == tube.has_low_fins]
    suitable = [*theories, "lowest", "measured"]
    default = "measured" if reader.keys_under("model.measured") else theories[0]
    name = reader.text("model.condensation", default)
    if name in _falling_film_models():
        remedy = 'For vapour outside vertical tubes, under [shell] write orientation = "vertical".'
        check_model_is_suitable(reader, name, suitable, "horizontal tubes", remedy)
    else:
        check_model_is_suitable(reader, name, suitable, "fins" if tube.has_low_fins else "a plain tube")
    if name == "lowest" and not tube.has_low_fins:
        return "nusselt"
    return name
