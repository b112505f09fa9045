"""This module checks that the fluid has every property which a case will use, and asks for each one that it lacks.

A listed fluid has nearly all of them. A rare chemical, a heat-release table or a fluid of the user's own may not, and
the user is asked only for those that this case needs.
"""

from __future__ import annotations

from condsize.case.kinds import CondenserKind, kind_of
from condsize.case.model import Case
from condsize.case.reader import Reader, scratch_reader
from condsize.case.tube import read_tube
from condsize.properties.film import FILM_PROPERTIES
from condsize.properties.fluid import Fluid
from condsize.spec.keys import example_line

# Surface tension matters only on fins.
SMOOTH_FILM_PROPERTIES = tuple(name for name in FILM_PROPERTIES if name != "surface_tension")
_TWO_PHASE_FLOW_PROPERTIES = ("liquid_density", "vapour_density", "liquid_viscosity")


def require_properties(reader: Reader, fluid: Fluid, names: tuple[str, ...], purpose: str) -> None:
    """Record a problem for each of these properties that the fluid lacks, unless it has been asked for already.

    Parameters
    ----------
    reader : Reader
        Where the problems are recorded.
    fluid : Fluid
        The condensing fluid. Nothing is asked of one that could not be identified.
    names : tuple of str
        The properties, by their names under ``[fluid.properties]``.
    purpose : str
        What they are needed for, as the message names it, such as "subcooling".
    """
    if not fluid.label:
        return
    for name in names:
        if fluid.has(name) or name in reader.requested_properties:
            continue
        reader.requested_properties.add(name)
        key = f"fluid.properties.{name}"
        reader.report_incomplete(
            f"{key} is needed for {purpose}, and {_why_it_is_lacking(fluid, name)}. "
            f"Under [fluid.properties] write it, as in {example_line(key)}"
        )


def _why_it_is_lacking(fluid: Fluid, name: str) -> str:
    """Return a clause that says why the fluid has no value for this property."""
    if not fluid.data:
        return f"nothing gives it for {fluid.label}"
    if rejected_method := fluid.data.facts["refused"].get(name):
        return f"its estimate for {fluid.label} by {rejected_method} is implausible"
    return f"no library has it for {fluid.label}"


def require_film_properties(reader: Reader, fluid: Fluid, finned: bool) -> None:
    """Ask for all that the models of the film need on a finned or a plain tube, whatever coefficient the spec gives."""
    require_properties(reader, fluid, FILM_PROPERTIES if finned else SMOOTH_FILM_PROPERTIES, "the condensate film")


def film_properties_in_use(reader: Reader, is_mixture: bool = False) -> dict[str, str]:
    """Return those of the film's seven properties that the spec's models use, each with what it is used for.

    This is called while the fluid is read, before there is a case, so it judges from the spec's keys.
    """
    condenses_outside_tubes = kind_of(reader).condenses_outside_tubes
    if not reader.has("model.overall_coefficient", "model.condensing_coefficient"):
        purposes = dict.fromkeys(SMOOTH_FILM_PROPERTIES, "the condensate film")
        if condenses_outside_tubes and _tube_has_low_fins(reader):
            purposes["surface_tension"] = "condensation on fins"
        return purposes

    purposes = {"latent_heat": "the heat balance"}
    if not condenses_outside_tubes:
        purposes |= dict.fromkeys(_TWO_PHASE_FLOW_PROPERTIES, "flow inside a tube")
    outlet_is_of_condensate = reader.has("fluid.outlet_temperature") and not (is_mixture or reader.has_flowing_gas)
    is_subcooled = (
        outlet_is_of_condensate or reader.has("subcooler.tubes") or reader.number("fluid.subcooling", 0).any()
    )
    if is_subcooled and not reader.has("model.subcooling_coefficient", "model.overall_coefficient"):
        purposes |= dict.fromkeys(("liquid_density", "liquid_viscosity", "liquid_conductivity"), "subcooling")
    return purposes


def _tube_has_low_fins(reader: Reader) -> bool:
    """Return whether the spec's tube has low fins, from a first look at it before it is read in its turn."""
    tube, _ = read_tube(scratch_reader(reader))
    return tube.has_low_fins


def check_fluid_properties(reader: Reader, kind: CondenserKind, case: Case) -> None:
    """Record a problem for each property, beyond those of the film, that this case needs and its fluid lacks."""
    fluid = case.fluid_stream.fluid
    _require_for_superheat(reader, case)
    _require_for_subcooling(reader, case)
    _require_for_added_gas(reader, case)
    _require_for_reduced_pressure(reader, kind, case)
    if not case.layout.condenses_outside_tubes:
        require_properties(reader, fluid, ("vapour_viscosity",), "flow inside a tube")
    if case.includes_pressure_drop:
        require_properties(reader, fluid, _TWO_PHASE_FLOW_PROPERTIES, "the pressure drop")

    # A mixture without these is solved with a warning. But if the spec must be mended anyway, ask for them too.
    if reader.problems and fluid.is_mixture and not case.has_vapour_film and not case.methods.bypasses_films:
        require_properties(reader, fluid, ("vapour_heat_capacity", "vapour_conductivity"), "the gas phase's resistance")


def _require_for_superheat(reader: Reader, case: Case) -> None:
    """Ask for the vapour's heat capacity if it may enter superheated, and its conductivity if a dry wall cools it."""
    stream = case.fluid_stream
    if stream.inlet_temperature is None:
        inlet_may_be_hot = False
    elif stream.is_isothermal and stream.dew_point is not None:
        inlet_may_be_hot = bool((stream.inlet_temperature > stream.dew_point).any())
    else:
        inlet_may_be_hot = True
    if not (inlet_may_be_hot or (stream.superheat > 0).any()):
        return
    require_properties(reader, stream.fluid, ("vapour_heat_capacity",), "superheat")
    if stream.is_isothermal and case.layout.has_dry_wall_zone and not case.methods.bypasses_films:
        require_properties(reader, stream.fluid, ("vapour_conductivity",), "superheat")


def _require_for_subcooling(reader: Reader, case: Case) -> None:
    """Ask for the liquid's heat capacity if it may be subcooled, and its expansion if free convection does that."""
    stream, layout, methods = case.fluid_stream, case.layout, case.methods
    outlet_may_be_cold = stream.is_isothermal and (
        stream.outlet_temperature is not None or (stream.has_free_outlet and layout.can_subcool)
    )
    if not ((stream.subcooling > 0).any() or layout.subcooler or outlet_may_be_cold):
        return
    require_properties(reader, stream.fluid, ("liquid_heat_capacity",), "subcooling")

    coefficient_is_given = methods.bypasses_films or methods.subcooling_coefficient is not None
    has_forced_flow = layout.subcooler is not None and layout.subcooler.velocity is not None
    if layout.condensate_separates and not coefficient_is_given and not has_forced_flow:
        purpose = "subcooling (unless model.subcooling_coefficient is given)"
        require_properties(reader, stream.fluid, ("liquid_expansion",), purpose)


def _require_for_added_gas(reader: Reader, case: Case) -> None:
    """Ask for what the heat balance with a flowing gas needs, and for what the diffusion through that gas needs."""
    stream = case.fluid_stream
    if not stream.added_gas:
        return
    for_heat_balance = ("molar_mass", "vapour_heat_capacity", "liquid_heat_capacity")
    require_properties(reader, stream.fluid, for_heat_balance, "[fluid.gas]")
    if not case.methods.bypasses_films:
        require_properties(reader, stream.fluid, ("diffusion_volume", "vapour_conductivity"), "[fluid.gas]")
    _require_pressure(reader, case, "[fluid.gas]")


def _require_for_reduced_pressure(reader: Reader, kind: CondenserKind, case: Case) -> None:
    """Ask for the pressure and the critical pressure if one of Shah's correlations, which use their ratio, is run."""
    model = case.methods.condensation_model
    model_is_run = kind.always_evaluates_film_model or not case.methods.bypasses_films
    if not (model.startswith("shah") and model_is_run):
        return
    require_properties(reader, case.fluid_stream.fluid, ("critical_pressure",), model)
    if not case.fluid_stream.added_gas:  # for which the pressure has been asked for already
        _require_pressure(reader, case, model)


def _require_pressure(reader: Reader, case: Case, needed_by: str) -> None:
    """Ask for ``fluid.pressure`` if the fluid has no vapour-pressure curve from which to find it."""
    if case.fluid_stream.fluid.label and not case.fluid_stream.has_known_pressure:
        reader.report_missing("fluid.pressure", f"{needed_by} needs it beside the saturation temperature")
