"""This module reads a mixture that is given by its components, and loads the condensing curves flashed for it."""

from __future__ import annotations

import json

import numpy as np

from condsize.arrays import Array
from condsize.case.model import GLIDE_FRACTIONS
from condsize.case.reader import Reader
from condsize.errors import InputError
from condsize.names import fold_name, quote
from condsize.notices import Notice
from condsize.properties.curves import load_flashed_curves
from condsize.properties.fluid import Fluid
from condsize.properties.gas import INERT_GASES
from condsize.properties.mixture import Mixture
from condsize.properties.naming import ISOMER_ALIASES, listed_fluid, look_up_chemical, resolve_fluid, suggest_fluid
from condsize.spec.composition import COMPOSITION_KEY, Composition, parse_composition
from condsize.spec.keys.coolant import COOLANT_FLOW_KEYS, COOLANT_OUTLET_KEYS
from condsize.spec.quantities import SI

# The keys that fix how much of the fluid there is.
LOAD_KEYS = ("fluid.flow", "duty.heat", "duty.refrigeration_capacity")

FLOW_TOLERANCE = 0.005  # the fraction by which fluid.flow may differ from the sum of the components' flows
_SUM_TOLERANCE = 1e-6  # by which the fractions may miss 1 with no remark
_MAX_COMPONENTS_IN_LABEL = 3

# Why a mixture's tables end where they do, by the code that the builder of the tables stores.
_WHY_TABLES_END = {
    "two liquids": "condenses, by its model, to two liquid phases that dissolve in each other",
    "failed": "cannot be flashed",
    "critical": "is above, or too near, its critical point",
    "cold": "has a dew point below the range of its data",
    "beyond": "is beyond the range of its model",
}


def read_flashed_mixture(reader: Reader, overrides: dict[str, Array]) -> Fluid:
    """Return the fluid of ``fluid.composition``, and record what is assumed of it.

    Parameters
    ----------
    reader : Reader
        The spec's values. If the components are given as flows, their sum may be added as ``fluid.flow``.
    overrides : dict of str to Array
        The constant properties of ``[fluid.properties]``, in SI units.

    Returns
    -------
    Fluid
        A ``Mixture``, or a pure fluid if there is only one component.

    Raises
    ------
    InputError
        If a component is not known, or the mixture cannot be flashed.
    """
    fluid, total_flow = fluid_from_composition(reader, overrides)
    if total_flow is not None:
        _adopt_total_flow(reader, total_flow)

    label = reader.text("fluid.name")
    labelled_fluid = listed_fluid(label) if label else None
    own_name = fluid.name if fluid.data else None
    if labelled_fluid is not None and labelled_fluid != own_name:
        message = (
            f"Beside {COMPOSITION_KEY}, fluid.name = {quote(label)} is only a label. "
            "For that fluid, remove the composition."
        )
        reader.warnings.append(Notice("unused-key", True, message))

    if isinstance(fluid, Mixture):
        _note_flash_assumptions(reader, fluid)
        _check_state_is_within_curves(reader, fluid)
    return fluid


def fluid_from_composition(reader: Reader, overrides: dict[str, Array]) -> tuple[Fluid, float | None]:
    """Return the fluid of ``fluid.composition``, and its mass flow [kg/s] if the components are given as flows.

    The parameters and the error are those of ``read_flashed_mixture``.
    """
    composition = parse_composition(reader.text(COMPOSITION_KEY))
    spellings = [spelling for spelling, _ in composition.amounts]
    names = _resolve_components(spellings)
    for spelling, name in zip(spellings, names, strict=True):
        _note_identity(reader, spelling, name)

    try:
        if len(names) == 1:
            fluid = Fluid.named(names[0], overrides)
        else:
            table_name = mixture_table_name(composition, _gas_must_dissolve(reader), reader.text("model.equilibrium"))
            curves = load_flashed_curves(table_name)
            default_label = " + ".join(spellings) if len(names) <= _MAX_COMPONENTS_IN_LABEL else "mixture"
            fluid = Mixture(reader.text("fluid.name", default_label), None, overrides, curves=curves)
    except LookupError as error:
        cause = str(error) if len(names) > 1 else f"cannot be computed ({error})"
        raise InputError(
            f"{COMPOSITION_KEY} {cause}. Give its heat-release table from a process simulator as fluid.curve instead."
        ) from None

    total = composition.total
    if composition.basis.endswith("flow"):
        is_by_mass = composition.basis.startswith("mass")
        return fluid, total if is_by_mass else total * float(fluid.molar_mass.flat[0])
    if abs(total - 1) > _SUM_TOLERANCE:
        reader.assumptions.append(f"{COMPOSITION_KEY} adds up to {100 * total:.5g} %, and is scaled to 100 %.")
    return fluid, None


def mixture_table_name(composition: Composition, gas_dissolves: bool = False, model: str = "") -> str:
    """Return the name under which a mixture's tables are cached, whatever the order, spelling and scale of its parts.

    Parameters
    ----------
    composition : Composition
        The components and their amounts.
    gas_dissolves : bool
        Whether any inert gas among them is to dissolve in the condensate.
    model : str
        The choice of ``model.equilibrium``, or empty for the default.

    Returns
    -------
    str
        The name, which also holds all that the builder of the tables needs to know.
    """
    names = _resolve_components([spelling for spelling, _ in composition.amounts])
    fractions = [float(f"{amount / composition.total:.12g}") for _, amount in composition.amounts]
    is_by_mass = composition.basis.startswith("mass")
    has_dissolving_gas = gas_dissolves and not INERT_GASES.isdisjoint(names)
    return "mixture:" + json.dumps([is_by_mass, sorted(zip(names, fractions, strict=True)), has_dissolving_gas, model])


def duty_comes_from_readings(reader: Reader) -> bool:
    """Return whether the spec gives a built unit with its coolant's flow and outlet, which together state the duty.

    That duty then need not be the one that the flows in a composition or a table imply.
    """
    is_built = reader.has("bundle.tubes") and reader.has("bundle.length")
    return is_built and reader.has(*COOLANT_OUTLET_KEYS) and reader.has(*COOLANT_FLOW_KEYS)


def _resolve_components(spellings: list[str]) -> list[str]:
    """Return the standard name of each component. Raise ``InputError`` for those that are unknown or repeated."""
    spelling_of: dict[str, str] = {}
    problems = []
    for spelling in spellings:
        name = resolve_fluid(spelling)
        if not name:
            why_not = look_up_chemical(spelling).get("why_not") or "is not known"
            problems.append(
                f"{COMPOSITION_KEY} has {quote(spelling)}, which {why_not}. {suggest_fluid(spelling)}"
                "Try a synonym or its CAS number, or give fluid.curve."
            )
        elif name in spelling_of:
            problems.append(
                f"{COMPOSITION_KEY} has {quote(spelling_of[name])} and {quote(spelling)}, which are one chemical. "
                "Keep one."
            )
        else:
            spelling_of[name] = spelling
    if problems:
        raise InputError(problems)
    return list(spelling_of)


def _note_identity(reader: Reader, spelling: str, name: str) -> None:
    """Record which isomer or which chemical a component was taken to be, where its spelling leaves a doubt."""
    if fold_name(spelling) in ISOMER_ALIASES:
        reader.assumptions.append(f"{spelling} is taken as the isomer {name}.")
    elif not listed_fluid(spelling):
        cas_number = look_up_chemical(spelling)["cas"]
        reader.assumptions.append(f"In {COMPOSITION_KEY}, {quote(spelling)} is taken as {name} (CAS {cas_number}).")


def _gas_must_dissolve(reader: Reader) -> bool:
    """Return whether the spec implies a bubble point, which a mixture with a gas has only if that gas dissolves."""
    # The spec's own value counts, and not a study's, so that all the points of a study share one table.
    condenses_fully = reader.has("fluid.outlet_quality") and not np.any(
        reader.spec_values.get("fluid.outlet_quality", 1)
    )
    return (
        condenses_fully
        or reader.has("fluid.subcooling", "subcooler.tubes")
        or reader.text("fluid.saturation_point", "dew") != "dew"
    )


def _adopt_total_flow(reader: Reader, total_flow: float) -> None:
    """Take the sum of the components' flows [kg/s] as the fluid's flow, or check a given flow against it.

    If a study varies the load, or a plant's readings state it, the components give only the proportions.
    """
    load_is_varied = any(
        reader.values[name] is not reader.spec_values.get(name) for name in LOAD_KEYS if reader.has(name)
    )
    load_is_from_readings = not reader.has(*LOAD_KEYS) and duty_comes_from_readings(reader)
    given_flow = reader.values.get("fluid.flow")
    if load_is_varied or load_is_from_readings:
        reader.assumptions.append(f"The flows in {COMPOSITION_KEY} give only its proportions.")
    elif given_flow is None:
        reader.values["fluid.flow"] = total_flow
        reader.assumptions.append(f"The fluid's flow is the sum of the flows in {COMPOSITION_KEY}.")
    elif isinstance(given_flow, float) and abs(given_flow / total_flow - 1) > FLOW_TOLERANCE:
        reader.problems.append(
            f"fluid.flow is {SI(given_flow, 'mass_flow')}, but {COMPOSITION_KEY} adds up to "
            f"{SI(total_flow, 'mass_flow')}. Remove it, or give the components as shares."
        )


def _note_flash_assumptions(reader: Reader, mixture: Mixture) -> None:
    """Record the model of the phase equilibrium, and how it treats water and inert gas."""
    reader.assumptions.append(
        f"The mixture is flashed by {mixture.curves.facts['flashed']}. Its vapour and condensate stay in "
        "equilibrium, and their transport properties are mixed from those of the components."
    )
    if mixture.has("water"):
        reader.assumptions.append(
            "Water is vapour or a pure liquid: it and the other liquid do not dissolve each other."
        )
    if mixture.contains_inert_gas:
        reader.assumptions.append("The gas is taken not to dissolve. If all of it does, give fluid.outlet_quality = 0.")


def _check_state_is_within_curves(reader: Reader, mixture: Mixture) -> None:
    """Record why there is no curve where the given pressure or temperature is outside the mixture's tables.

    The value becomes NaN there, so that reading the dew point does not report it again with no reason.
    """
    end_dew_points = np.array(mixture.dew_point_range)
    glide_fraction = GLIDE_FRACTIONS[reader.text("fluid.saturation_point", "dew")]
    end_temperatures = end_dew_points - glide_fraction * mixture.glide(end_dew_points)
    facts = mixture.curves.facts
    for name, quantity, (low, high) in (
        ("fluid.pressure", "pressure", mixture.pressure(end_dew_points)),
        ("fluid.saturation_temperature", "temperature", end_temperatures),
    ):
        value = reader.number(name)
        if value is None:
            continue
        is_below, is_above = value < low, value > high
        for is_outside, cause in ((is_below, facts["below"]), (is_above, facts["above"])):
            message = (
                f"At {name} = {{value:{quantity}}}, {COMPOSITION_KEY} {_WHY_TABLES_END[cause]}. Its curves reach from "
                f"{{low:{quantity}}} to {{high:{quantity}}}. Keep within that, or give a process simulator's table as "
                "fluid.curve."
            )
            code = "supercritical" if cause == "critical" else "fluid-range"
            reader.add_fault(code, is_outside, message, value=value, low=low, high=high)
        reader.values[name] = np.where(is_below | is_above, np.nan, value)
