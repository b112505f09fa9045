"""A mixture by its components."""

from __future__ import annotations

import json

import numpy as np

from condsize.arrays import Array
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
from condsize.spec.keys.coolant import COOLANT_OUTLET_KEYS
from condsize.spec.quantities import SI

DUTIES = ("fluid.flow", "duty.heat", "duty.refrigeration_capacity")
WAY_ROUND = "Give its heat-release table from a process simulator as fluid.curve instead."
_CAUSES = {
    "two liquids": "condenses, by its model, to two liquid phases that dissolve in each other",
    "failed": "cannot be flashed",
    "critical": "is above, or too near, its critical point",
    "cold": "has a dew point below the range of its data",
    "beyond": "is beyond the range of its model",
}


def rated_from_readings(reader: Reader) -> bool:
    """Whether a built unit's coolant tells its duty, which then need not be the mixture's own."""
    ends = reader.has(*COOLANT_OUTLET_KEYS)
    built = reader.has("bundle.tubes") and reader.has("bundle.length")
    return built and ends and reader.has("coolant.flow", "coolant.volume_flow")


def composed(reader: Reader, overrides: dict[str, Array]) -> tuple[Fluid, float | None]:
    """The fluid, and its mass flow if the components are given as flows."""
    composition = parse_composition(reader.text(COMPOSITION_KEY))
    names = _names([name for name, _ in composition.amounts])
    for (spelling, _), name in zip(composition.amounts, names, strict=True):
        _say_what_it_is(reader, spelling, name)
    total, by_mass = composition.total, composition.basis.startswith("mass")
    try:
        if len(names) == 1:
            fluid = Fluid.named(names[0], overrides)
        else:
            curves = load_flashed_curves(
                mixture_table_name(composition, _no_vent(reader), reader.text("model.equilibrium"))
            )
            label = " + ".join(name for name, _ in composition.amounts) if len(names) < 4 else "mixture"
            fluid = Mixture(reader.text("fluid.name", label), None, overrides, curves=curves)
    except LookupError as error:
        cause = str(error) if len(names) > 1 else f"cannot be computed ({error})"
        raise InputError(f"{COMPOSITION_KEY} {cause}. {WAY_ROUND}") from None
    if composition.basis.endswith("flow"):
        return fluid, total * (1 if by_mass else float(fluid.molar_mass.flat[0]))
    if abs(total - 1) > 1e-6:
        reader.assumptions.append(f"{COMPOSITION_KEY} adds up to {100 * total:.5g} %, and is scaled to 100 %.")
    return fluid, None


def _say_what_it_is(reader: Reader, spelling: str, name: str) -> None:
    if fold_name(spelling) in ISOMER_ALIASES:
        reader.assumptions.append(f"{spelling} is taken as the isomer {name}.")
    elif not listed_fluid(spelling):
        reader.assumptions.append(
            f"In {COMPOSITION_KEY}, {quote(spelling)} is taken as {name} (CAS {look_up_chemical(spelling)['cas']})."
        )


def _no_vent(reader: Reader) -> bool:
    """Whether the spec speaks of a bubble point, which there is only if any gas dissolves."""
    closed = reader.has("fluid.outlet_quality") and not np.any(reader.spec_values.get("fluid.outlet_quality", 1))
    return (
        closed
        or reader.has("fluid.subcooling", "subcooler.tubes")
        or reader.text("fluid.saturation_point", "dew") != "dew"
    )


def mixture_table_name(composition: Composition, gas_dissolves: bool = False, model: str = "") -> str:
    """The name of its tables, which is the same in any order, spelling and scale."""
    names = _names([name for name, _ in composition.amounts])
    shares = (float(f"{amount / composition.total:.12g}") for _, amount in composition.amounts)
    dissolves = gas_dissolves and not INERT_GASES.isdisjoint(names)
    amounts = sorted(zip(names, shares, strict=True))
    return "mixture:" + json.dumps([composition.basis.startswith("mass"), amounts, dissolves, model])


def _names(given: list[str]) -> list[str]:
    names: dict[str, str] = {}
    problems = []
    for spelling in given:
        if not (name := resolve_fluid(spelling)):
            why_not = look_up_chemical(spelling).get("why_not") or "is not known"
            fix = "Try a synonym or its CAS number, or give fluid.curve."
            problems.append(f"{COMPOSITION_KEY} has {quote(spelling)}, which {why_not}. {suggest_fluid(spelling)}{fix}")
        elif name in names:
            problems.append(
                f"{COMPOSITION_KEY} has {quote(names[name])} and {quote(spelling)}, which are one chemical. Keep one."
            )
        else:
            names[name] = spelling
    if problems:
        raise InputError(problems)
    return list(names)


def read_flashed(reader: Reader, overrides: dict[str, Array]) -> Fluid:
    fluid, flow = composed(reader, overrides)
    if flow is not None:
        settle_flow(reader, flow)
    if (label := reader.text("fluid.name")) and listed_fluid(label) not in (None, fluid.data and fluid.name):
        message = f"Beside {COMPOSITION_KEY}, fluid.name = {quote(label)} is only a label. For that fluid, remove the composition."
        reader.warnings.append(Notice("unused-key", True, message))
    if isinstance(fluid, Mixture):
        reader.assumptions.append(
            f"The mixture is flashed by {fluid.curves.facts['flashed']}. Its vapour and condensate stay in "
            "equilibrium, and their transport properties are mixed from those of the components."
        )
        if fluid.has("water"):
            reader.assumptions.append(
                "Water is vapour or a pure liquid: it and the other liquid do not dissolve each other."
            )
        if fluid.contains_inert_gas:
            reader.assumptions.append(
                "The gas is taken not to dissolve. If all of it does, give fluid.outlet_quality = 0."
            )
        _check_range(reader, fluid)
    return fluid


def settle_flow(reader: Reader, flow: float) -> None:
    """The components' flows give the stream's. A study may vary that; a spec's other duties are held to it."""
    varied = any(reader.values[name] is not reader.spec_values.get(name) for name in DUTIES if reader.has(name))
    stated = reader.values.get("fluid.flow")
    if varied or (stated is None and not reader.has(*DUTIES) and rated_from_readings(reader)):
        reader.assumptions.append(f"The flows in {COMPOSITION_KEY} give only its proportions.")
    elif stated is None:
        reader.values["fluid.flow"] = flow
        reader.assumptions.append(f"The fluid's flow is the sum of the flows in {COMPOSITION_KEY}.")
    elif isinstance(stated, float) and abs(stated / flow - 1) > 0.005:
        reader.problems.append(
            f"fluid.flow is {SI(stated, 'mass_flow')}, but {COMPOSITION_KEY} adds up to {SI(flow, 'mass_flow')}. "
            "Remove it, or give the components as shares."
        )


def _check_range(reader: Reader, fluid: Mixture) -> None:
    """Say why there is no curve at a state outside the tables, which `read_vapour` would only call out of range."""
    facts, dews = fluid.curves.facts, np.array(fluid.dew_point_range)
    share = {"bubble": 1.0, "mean": 0.5}.get(reader.text("fluid.saturation_point"), 0.0)
    for name, kind, (low, high) in (
        ("fluid.pressure", "pressure", fluid.pressure(dews)),
        ("fluid.saturation_temperature", "temperature", dews - share * fluid.glide(dews)),
    ):
        value = reader.number(name)
        if value is None:
            continue
        for outside, cause in ((value < low, facts["below"]), (value > high, facts["above"])):
            message = (
                f"At {name} = {{value:{kind}}}, {COMPOSITION_KEY} {_CAUSES[cause]}. Its curves reach from {{low:{kind}}} to "
                f"{{high:{kind}}}. Keep within that, or give a process simulator's table as fluid.curve."
            )
            code = "supercritical" if cause == "critical" else "fluid-range"
            reader.add_fault(code, outside, message, value=value, low=low, high=high)
        reader.values[name] = np.where((value < low) | (value > high), np.nan, value)
