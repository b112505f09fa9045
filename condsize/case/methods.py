"""The [model] and [tube.insert] tables."""

from __future__ import annotations

import numpy as np

from condsize.arrays import Array
from condsize.case.model import Case, Methods
from condsize.case.reader import Reader
from condsize.correlations.coolant.convection import ANNULUS_MODEL, COOLANT_MODELS
from condsize.correlations.coolant.inserts import INSERTS, Insert
from condsize.correlations.fins import HORIZONTAL_TUBE_MODELS
from condsize.correlations.fins.measured import MeasuredTube
from condsize.correlations.fins.nusselt import FINNED_ROW_EXPONENT, PLAIN_ROW_EXPONENT
from condsize.correlations.in_tube.models import IN_TUBE_MODELS, in_tube_models_for
from condsize.geometry.tube import Tube
from condsize.properties.fluid import Fluid, resolve_fluid

TAPE_THICKNESS = 0.5e-3  # m
_VERTICAL = "in-tube-vertical"


def _condensation(reader: Reader, tube: Tube, fluid: Fluid, condenser: str) -> str:
    reader.allow_only_one("model.condensation", "model.condensing_coefficient")
    if reader.has("model.condensing_coefficient"):
        return "fixed"
    upright = condenser == "shell-side" and reader.text("shell.orientation") == "vertical"
    if condenser == "shell-side" and not upright:
        suited = [name for name, model in HORIZONTAL_TUBE_MODELS.items() if model.is_for_fins == tube.has_low_fins] + [
            "lowest",
            "measured",
        ]
        default, where = (
            "measured" if reader.keys_under("model.measured") else suited[0],
            "fins" if tube.has_low_fins else "a plain tube",
        )
    else:
        air = condenser == "air-cooled"
        suited = in_tube_models_for(_VERTICAL if upright else "in-tube-horizontal" if air else condenser, upright)
        default = "shah-2009" if air else "shah" if suited[0] == "sarma" and fluid.name != "Water" else suited[0]
        where = "vertical tubes" if upright else f'condenser.type = "{condenser}"'
    name = reader.text("model.condensation", default)
    if name == "nusselt" and (upright or condenser in (_VERTICAL, "reflux")):
        return "nusselt-uehara" if condenser == "reflux" else "nusselt-vertical"
    if name not in suited and not reader.is_unreadable("tube.type", "condenser.type"):
        fix = f"Choose from {', '.join(suited)}."
        if condenser == "shell-side" and name in IN_TUBE_MODELS and IN_TUBE_MODELS[name].condenser == _VERTICAL:
            where = "horizontal tubes"
            fix = (
                f'For vapour outside vertical tubes, under [shell] write orientation = "vertical". Otherwise c{fix[1:]}'
            )
        reader.problems.append(f'model.condensation = "{name}" is not for {where}. {fix}')
    return "nusselt" if name == "lowest" and not tube.has_low_fins else name


def read_measured_tube(reader: Reader, condensing: Fluid) -> MeasuredTube:
    def number(name: str) -> Array | None:
        return reader.number(f"model.measured.{name}")

    reader.allow_only_one("model.measured.constant", "model.measured.coefficient")
    reader.allow_only_one("model.measured.constant", "model.measured.exponent")
    if not reader.has("model.measured.constant"):
        reader.required_number("model.measured.coefficient", "or paste the fragment that `wilson` or `reduce` prints")
    fluid = reader.text("model.measured.fluid")
    return MeasuredTube(
        number("constant"),
        number("coefficient"),
        reader.number("model.measured.exponent", 0.75),
        reader.number("model.measured.min_delta_t", 0),
        reader.number("model.measured.max_delta_t", np.inf),
        None if not fluid else fluid if fluid == condensing.name else resolve_fluid(fluid) or fluid,
        number("saturation_temperature"),
    )


def _insert(reader: Reader, tube: Tube, in_tube: bool) -> tuple[Insert | None, dict[str, Array]]:
    keys = reader.keys_under("tube.insert")
    if keys and not reader.has("tube.insert.type"):
        reader.report_missing("tube.insert.type")
    insert = INSERTS.get(reader.text("tube.insert.type"))
    if insert is None:
        return None, {}
    if in_tube and insert.name != "twisted-tape":
        reader.problems.append(
            f'tube.insert.type = "{insert.name}" has no data in a condensing flow. Use "twisted-tape".'
        )
    elif insert.is_for_gas_only:
        reader.problems.append(
            f'tube.insert.type = "{insert.name}" was fitted to exhaust gas, and its powers of Pr mean nothing '
            "for a liquid. "
            "Choose another insert; `condsize inserts --prandtl 0.7` shows this one."
        )
    shape, used = {}, ["tube.insert.type"]
    for name in insert.proportions:
        if name == "thickness_ratio":
            shape[name] = reader.number("tube.insert.thickness", TAPE_THICKNESS) / tube.inner_diameter
            reader.add_fault(
                "bad-insert",
                shape[name] > 0.3,
                "tube.insert.thickness is {share:.0%} of the bore. Use a thinner tape.",
                share=shape[name],
            )
        else:
            shape[name] = reader.required_number(f"tube.insert.{name}")
        used.append("tube.insert." + name.replace("thickness_ratio", "thickness"))
    reader.warn_unused([key for key in keys if key not in used], f"by {insert.name}")
    return insert, shape


def read_methods(reader: Reader, tube: Tube, fluid: Fluid, condenser: str, exact: bool) -> Methods:
    in_tube = condenser != "shell-side"
    condensation = _condensation(reader, tube, fluid, condenser)
    if condensation != "measured":
        reader.warn_unused(reader.keys_under("model.measured"), 'unless model.condensation is "measured"')
    insert, shape = _insert(reader, tube, in_tube)
    name = reader.text("model.coolant", "sieder-tate")
    coolant = ANNULUS_MODEL if in_tube else COOLANT_MODELS.get(name, ANNULUS_MODEL)
    if condenser == "air-cooled":
        pass  # its layout has read its model
    elif name not in COOLANT_MODELS:
        reader.problems.append(f'model.coolant = "{name}" is for air. Choose from {", ".join(COOLANT_MODELS)}.')
    elif in_tube or insert:
        why = (
            "in a jacket, which has its own correlation" if in_tube else "with an insert, which has its own correlation"
        )
        reader.warn_unused(["model.coolant", "model.coolant_constant"], why)
    elif not coolant.has_constant:
        reader.refuse(
            ["model.coolant_constant"],
            f'has no place in {coolant.name}. Remove it, or set model.coolant = "sieder-tate".',
        )
    reader.allow_only_one("model.overall", "model.overall_coefficient")
    if reader.has("model.overall_coefficient"):
        reader.warn_unused(
            ["coolant.fouling", "fluid.fouling", "bundle.cleanliness"],
            "beside model.overall_coefficient, which includes it",
        )
    if reader.has("model.coolant_coefficient") and condenser != "air-cooled":  # there it still gives the drop
        reader.warn_unused(["model.coolant", "model.coolant_constant"], "beside model.coolant_coefficient")
    return Methods(
        condensation,
        read_measured_tube(reader, fluid) if condensation == "measured" else None,
        reader.number("model.condensing_coefficient"),
        reader.number("model.subcooling_coefficient"),
        reader.number("model.row_exponent", FINNED_ROW_EXPONENT if tube.has_low_fins else PLAIN_ROW_EXPONENT),
        coolant,
        reader.number("model.coolant_constant"),
        reader.values.get("model.entrance_correction", True) is True,
        insert,
        shape,
        exact,
        row_exponent_follows_flooding=tube.has_low_fins and not reader.has("model.row_exponent"),
        overall_coefficient=reader.number("model.overall_coefficient"),
        coolant_coefficient=reader.number("model.coolant_coefficient"),
        uses_hei=reader.text("model.overall") == "hei",
    )


def check_hei(reader: Reader, case: Case) -> None:
    if case.methods.uses_hei and case.fluid_stream.fluid.label and not case.is_steam_surface_condenser:
        reader.problems.append(
            'model.overall = "hei" is for steam outside plain horizontal tubes, with water or seawater in smooth '
            "bores. "
            "Remove it."
        )
