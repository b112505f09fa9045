"""This module shows the thermal resistances from the vapour to the coolant, and says which is worth lowering."""

from __future__ import annotations

from condsize.report.blocks import Data, Table
from condsize.report.formatting import bar, percent
from condsize.report.kinds import view_of
from condsize.report.queries import has_apparent_fouling, has_coolant_flow, has_fixed_wall_temperature
from condsize.spec.quantities import Units

#: A resistance below this share of the total [-] is a rounding error, and is not listed.
_NEGLIGIBLE_SHARE = 1e-9

_LABELS = {
    "gas": "gas phase",
    "condensing": "condensate film",
    "condensing_fouling": "fouling, fluid side",
    "wall": "tube wall",
    "coolant_fouling": "fouling, coolant side",
    "coolant": "coolant film",
}


def series_resistances(result: Data) -> dict[str, float]:
    """Return the resistances in series on the root area [m²K/W], by name, in order from the vapour to the coolant.

    The gas phase is separated from the condensate's film, and resistances of zero are left out. The dict is empty if
    the spec gave U without the properties that the films need.
    """
    resistances = dict(result["resistances_m2K_W"])
    if None in resistances.values():
        return {}
    if has_fixed_wall_temperature(result):
        resistances["coolant"] = 0
    gas = (result["gas_resistance_share"] or 0) * sum(resistances.values())
    resistances = {"gas": gas, **resistances, "condensing": resistances["condensing"] - gas}
    total = sum(resistances.values())
    return {name: value for name, value in resistances.items() if abs(value) > _NEGLIGIBLE_SHARE * total}


def shows_resistances(result: Data) -> bool:
    """Return whether the resistances are worth showing.

    They are not if there is only one, or if a plant's readings show that the spec's fouling is not the real one.
    """
    return len(series_resistances(result)) > 1 and not has_apparent_fouling(result)


def resistance_label(name: str, result: Data) -> str:
    """Return the label of one of the ``series_resistances``.

    Whatever a cleanliness, a given U or HEI's method adds to the calculated films is stored as the coolant's fouling,
    so that resistance is labelled for what it really is.
    """
    if name == "coolant_fouling":
        if result["overall_model"] == "hei":
            return "rest of HEI's 1/U"
        if result["overall_model"] != "films":
            return "rest of the given 1/U"
        if result["inputs"]["bundle"]["cleanliness"]:
            return "fouling, by cleanliness"
    return _LABELS[name]


def resistance_table(result: Data, units: Units) -> Table:
    """Return the table of each resistance's share and the mean temperatures on its two sides, with advice below."""
    resistances = series_resistances(result)
    total = sum(resistances.values())
    hot_side = result["temperatures_K"]["vapour"]
    overall_difference = hot_side - result["temperatures_K"]["coolant"]
    rows = []
    for name, resistance in resistances.items():
        share = resistance / total
        cold_side = hot_side - overall_difference * resistance / total
        temperatures = [units.number(temperature, "temperature") for temperature in (hot_side, cold_side)]
        rows.append([resistance_label(name, result), *temperatures, percent(share), bar(min(share, 1))])
        hot_side = cold_side

    degrees = units.unit("temperature")
    return Table(
        "From vapour to coolant (means over the wet wall)",
        rows,
        header=["Resistance", f"From, {degrees}", f"To, {degrees}", "Share", ""],
        text_columns=(0, 4),
        notes=[_advice(result)] if has_coolant_flow(result) else [],
    )


def _advice(result: Data) -> str:
    """Return which resistance controls, what would lower it, and the area that a better film would save."""
    if result["overall_model"] != "films":
        return "The film coefficients are our own estimates, and do not affect the size."
    finding, remedy = _controlling_resistance(result)
    first_sentence = f"{finding}, so {remedy} would help most." if remedy else f"{finding}."

    # The area is proportional to the total resistance, and doubling a coefficient halves that side's part of it.
    resistances = result["resistances_m2K_W"]
    total = sum(resistances.values())
    condensing_saving = percent(resistances["condensing"] / total / 2)
    coolant_saving = percent(resistances["coolant"] / total / 2)
    return (
        f"{first_sentence} Doubling the condensing coefficient would save {condensing_saving} of the area, and "
        f"doubling the coolant's would save {coolant_saving}."
    )


def _controlling_resistance(result: Data) -> tuple[str, str]:
    """Return a clause that names the largest resistance, and a remedy for it, which may be empty."""
    view = view_of(result)
    side = result["limiting_side"]
    if side == "fouling":
        return "Fouling is the largest resistance", ""
    if side == "wall":
        return "The tube wall controls", "a thinner wall or a more conductive metal"
    if side == "coolant":
        return "The coolant side controls", view.remedies().coolant
    resistances = series_resistances(result)
    if resistances.get("gas", 0) > resistances.get("condensing", 0):
        remedy = "" if view.fluid_is_at_limit else "a higher vapour velocity"
        return "The condensing side controls, mostly through its gas phase", remedy
    return "The condensing side controls", view.remedies().condensing
