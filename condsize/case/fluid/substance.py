"""What the fluid is: its name and its properties."""

from __future__ import annotations

import numpy as np

from condsize.arrays import Array
from condsize.case.fluid.mixture import read_mixture
from condsize.case.moles import GIVE_MOLAR_MASS, scratch_reader, weigh
from condsize.case.reader import Reader
from condsize.case.tube import read_tube
from condsize.names import fold_name, quote
from condsize.properties.fluid import FILM_PROPERTIES, Fluid
from condsize.properties.naming import ISOMER_ALIASES, listed_fluid, look_up_chemical, suggest_fluid
from condsize.spec.keys import example_line

_FIXED = ("model.overall_coefficient", "model.condensing_coefficient")
_SMOOTH_FILM = tuple(key for key in FILM_PROPERTIES if key != "surface_tension")


def read_fluid(reader: Reader) -> Fluid:
    overrides = {name.rpartition(".")[2]: reader.number(name, np.nan) for name in reader.keys_under("fluid.properties")}
    fluid = read_mixture(reader, overrides) or _read_named(reader, overrides)
    weigh(reader, "fluid.flow", fluid.molar_mass, GIVE_MOLAR_MASS if fluid.label else "")
    if fluid.label and not all(map(fluid.has, FILM_PROPERTIES)):
        for key, purpose in _used_properties(reader, fluid.is_mixture).items():
            need(reader, fluid, (key,), purpose)
    return fluid


def _read_named(reader: Reader, overrides: dict[str, Array]) -> Fluid:
    given = reader.text("fluid.name")
    own, start = Fluid(given or "user-defined fluid", None, overrides), f"fluid.name = {quote(given)}"
    if all(key in overrides for key in FILM_PROPERTIES):
        return own
    name = listed_fluid(given) if given else None
    described = reader.has("fluid.saturation_temperature") and all(key in overrides for key in _SMOOTH_FILM)
    if described and not name and _used_properties(reader).keys() <= overrides.keys():
        return own  # whatever chemical may go by the same name
    found = look_up_chemical(given) if given and not name else {}
    why_not = found.get("why_not") or "is not known"
    if name := name or found.get("name"):
        try:
            fluid = Fluid.named(name, overrides)
        except LookupError as error:
            why_not = f"cannot be computed: {error}"
        else:
            _say_what_it_is(reader, given, fluid, found)
            return fluid
    lacking = [key for key in _used_properties(reader) if key not in overrides]
    guess = suggest_fluid(given) if given and not name else ""
    if "latent_heat" in overrides and not (lacking and (guess or name)):
        return own
    if given:
        reader.problems.append(
            f"{start} {why_not}. {guess}"
            "See `condsize list fluids`, or give a CAS number; for a mixture, give fluid.composition; "
            f"or, for a fluid of your own, give under [fluid.properties]: {', '.join(lacking)}."
        )
    elif not reader.has("fluid.name"):
        reader.report_missing("fluid.name")
    return Fluid("", None, overrides)


def _say_what_it_is(reader: Reader, given: str, fluid: Fluid, found: dict[str, object]) -> None:
    if fold_name(given) in ISOMER_ALIASES:
        reader.assumptions.append(f"{given} is taken as the isomer {fluid.label}.")
    if found:
        formula = f"{found['formula']}, " if "formula" in found else ""
        reader.assumptions.append(
            f"fluid.name = {quote(given)} is taken as {fluid.label} ({formula}CAS {found['cas']})."
        )


def _used_properties(reader: Reader, mixture: bool = False) -> dict[str, str]:
    """Those of the film's properties that the chosen models use, and what for."""
    in_tube = reader.text("condenser.type", "shell-side") != "shell-side"
    if not reader.has(*_FIXED):
        used = dict.fromkeys(_SMOOTH_FILM, "the condensate film")
        return used | ({"surface_tension": "condensation on fins"} if not in_tube and _finned(reader) else {})
    used = {"latent_heat": "the heat balance"}
    if in_tube:
        used |= dict.fromkeys(("liquid_density", "vapour_density", "liquid_viscosity"), "flow inside a tube")
    cooled = reader.has("fluid.outlet_temperature") and not (mixture or reader.has_flowing_gas)
    subcooled = cooled or reader.has("subcooler.tubes") or reader.number("fluid.subcooling", 0).any()
    if subcooled and not reader.has("model.subcooling_coefficient", "model.overall_coefficient"):
        used |= dict.fromkeys(("liquid_density", "liquid_viscosity", "liquid_conductivity"), "subcooling")
    return used


def _finned(reader: Reader) -> bool:
    return read_tube(scratch_reader(reader))[0].has_low_fins


def require_film_properties(reader: Reader, fluid: Fluid, finned: bool) -> None:
    """For a study that runs the film models whatever coefficient the spec fixes."""
    need(reader, fluid, FILM_PROPERTIES if finned else _SMOOTH_FILM, "the condensate film")


def need(reader: Reader, fluid: Fluid, keys: tuple[str, ...], purpose: str) -> None:
    for key in keys:
        name = f"fluid.properties.{key}"
        if fluid.label and not fluid.has(key) and not any(p.startswith(f"{name} is needed") for p in reader.problems):
            refused = fluid.data.facts["refused"].get(key) if fluid.data else None
            if refused:
                why = f"its estimate for {fluid.label} by {refused} is implausible"
            elif not fluid.data:
                why = f"nothing gives it for {fluid.label}"
            else:
                why = f"no library has it for {fluid.label}"
            reader.report_incomplete(
                f"{name} is needed for {purpose}, and {why}. "
                f"Under [fluid.properties] write it, as in {example_line(name)}"
            )
