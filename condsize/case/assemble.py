"""From a spec's values to a case."""

from __future__ import annotations

import numpy as np

from condsize.case.air_cooled import read_air_layout, read_air_tube, refuse_without_air
from condsize.case.coolant.state import read_coolant_stream
from condsize.case.coolant.substance import is_air_cooled, weigh_coolant
from condsize.case.duty import stated_duties
from condsize.case.fluid.state import read_fluid_stream
from condsize.case.fluid.substance import need
from condsize.case.known_quantities import settle_givens
from condsize.case.methods import check_hei, read_methods
from condsize.case.model import Case, TubeMetal
from condsize.case.moles import scratch_reader
from condsize.case.reader import Reader
from condsize.case.tube import read_tube
from condsize.case.unit import read_layout
from condsize.geometry.tube import AIR_TUBE_TYPES, Tube

_FILM_KEYS = ("model.condensing_coefficient", "model.coolant_coefficient", "model.subcooling_coefficient")


def default_command(reader: Reader) -> str:
    """What a study runs when it is not told."""
    return "rate" if reader.has("bundle.length") and reader.has("bundle.tubes") else "design"


def read_any_tube(reader: Reader) -> tuple[Tube, TubeMetal]:
    if is_air_cooled(reader):
        return read_air_tube(reader)
    refuse_without_air(reader)
    if reader.text("tube.type") in AIR_TUBE_TYPES:
        return read_air_tube(scratch_reader(reader))
    return read_tube(reader)


def read_case(reader: Reader, command: str, count: int, exact: bool = False) -> Case:
    """A batch of `count` points for "design", "rate" or "check". Raises for what is wrong with them all.

    A check is a rating that holds a unit to the usual vent, for a search among units.
    """
    with np.errstate(all="ignore"):
        weigh_coolant(reader)
        vapour = read_fluid_stream(reader)
        fluid, duties = vapour.fluid, stated_duties(reader)
        top = (
            None
            if vapour.dew_point is None
            else vapour.dew_point
            - fluid.glide(vapour.dew_point) * (1 - vapour.inlet_quality) * fluid.has_negligible_glide
        )
        cooling = read_coolant_stream(reader, top, duties[0].value if duties else None)
        tube, metal = read_any_tube(reader)
        layout = (read_air_layout if is_air_cooled(reader) else read_layout)(reader, tube)
        methods = read_methods(reader, tube, fluid, layout.condenser_type, exact)
        case = Case(
            "length" if command == "design" else "overdesign",
            np.arange(count),
            None,
            vapour,
            cooling,
            tube,
            metal,
            layout,
            methods,
            may_find_outlet=command == "rate",
        )
        case = settle_givens(reader, case, duties)
        _check_properties(reader, case)
        check_hei(reader, case)
        if methods.bypasses_films:
            reader.warn_unused(list(_FILM_KEYS), "for the size, since U does not come from the films")
        reader.raise_problems()
        return case


def _check_properties(reader: Reader, case: Case) -> None:
    vapour, methods, layout = case.fluid_stream, case.methods, case.layout
    fluid, films = vapour.fluid, not methods.bypasses_films
    inlet, saturated = vapour.inlet_temperature, vapour.dew_point if vapour.is_isothermal else None
    if (vapour.superheat > 0).any() or (inlet is not None and (saturated is None or (inlet > saturated).any())):
        dry = films and vapour.is_isothermal and (bool(layout.air) or not (layout.in_tube or layout.shell.is_vertical))
        need(reader, fluid, ("vapour_heat_capacity", *["vapour_conductivity"] * dry), "superheat")
    cooled = vapour.is_isothermal and (
        vapour.outlet_temperature is not None or (vapour.has_free_outlet and layout.can_subcool)
    )
    if (vapour.subcooling > 0).any() or layout.subcooler or cooled:
        need(reader, fluid, ("liquid_heat_capacity",), "subcooling")
        if (
            films
            and layout.condensate_separates
            and methods.subcooling_coefficient is None
            and not (layout.subcooler and layout.subcooler.velocity is not None)
        ):
            need(reader, fluid, ("liquid_expansion",), "subcooling (unless model.subcooling_coefficient is given)")
    if vapour.added_gas:
        diffusion = ("diffusion_volume", "vapour_conductivity") * films
        need(reader, fluid, ("molar_mass", "vapour_heat_capacity", "liquid_heat_capacity", *diffusion), "[fluid.gas]")
    stated = fluid.has_vapour_pressure or vapour.stated_pressure is not None
    shah = methods.condensation_model.startswith("shah") and (films or not layout.air)
    if shah:
        need(reader, fluid, ("critical_pressure",), methods.condensation_model)
    if fluid.label and not stated and (vapour.added_gas or shah):
        reader.report_missing(
            "fluid.pressure",
            f"{'[fluid.gas]' if vapour.added_gas else methods.condensation_model} needs it beside the saturation temperature",
        )
    if layout.in_tube:
        need(reader, fluid, ("vapour_viscosity",), "flow inside a tube")
    if case.includes_pressure_drop:
        need(reader, fluid, ("liquid_density", "vapour_density", "liquid_viscosity"), "the pressure drop")
    if reader.problems and fluid.is_mixture and not case.has_vapour_film and films:  # alone, these only leave it out
        need(reader, fluid, ("vapour_heat_capacity", "vapour_conductivity"), "the gas phase's resistance")
    if case.tube.has_low_fins and (vapour.approach_velocity is not None or case.fluid_path_is_known):
        reader.assumptions.append("No credit is taken for vapour shear on fins.")
