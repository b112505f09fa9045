"""The resistances from the vapour to the coolant, and which of them it would pay to lower."""

from __future__ import annotations

from condsize.report.blocks import Data, Table, bar, percent
from condsize.report.kinds import view_of
from condsize.report.text.inputs import has_coolant
from condsize.spec.quantities import Units

_LABELS = {
    "gas": "gas phase",
    "condensing": "condensate film",
    "condensing_fouling": "fouling, fluid side",
    "wall": "tube wall",
    "coolant_fouling": "fouling, coolant side",
    "coolant": "coolant film",
}


def resistances(result: Data) -> dict[str, float]:
    """On the root area, from the vapour on, with the gas phase apart. Empty if a given U has no films."""
    parts = dict(result["resistances_m2K_W"])
    if None in parts.values():
        return {}
    if not has_coolant(result) and not result["inputs"]["coolant"].get("boiling"):
        parts["coolant"] = 0
    gas = (result["gas_resistance_share"] or 0) * sum(parts.values())
    parts = {"gas": gas, **parts, "condensing": parts["condensing"] - gas}
    return {name: value for name, value in parts.items() if abs(value) > 1e-9 * sum(parts.values())}


def label(name: str, result: Data) -> str:
    """What a cleanliness, a given U or HEI's adds to our own films is kept as the coolant's fouling."""
    if name == "coolant_fouling" and result["overall_model"] != "films":
        return "rest of HEI's 1/U" if result["overall_model"] == "hei" else "rest of the given 1/U"
    if name == "coolant_fouling" and result["inputs"]["bundle"]["cleanliness"]:
        return "fouling, by cleanliness"
    return _LABELS[name]


def advice(result: Data) -> str:
    if result["overall_model"] != "films":
        return "The films are our own estimates, and do not move the size."
    parts, view, side = resistances(result), view_of(result), result["limiting_side"]
    hot, cold = view.remedies()
    lead, remedy = {
        "condensing": ("The condensing side limits", hot),
        "coolant": ("The coolant side limits", cold),
        "wall": ("The wall limits", "a thinner or better metal"),
        "fouling": ("Fouling is the largest resistance", ""),
    }[side]
    if side == "condensing" and parts.get("gas", 0) > parts.get("condensing", 0):
        lead, remedy = f"{lead}, mostly by its gas phase", "a faster vapour" * (not view.fluid_at_limit)
    lead += f", so {remedy} would pay most." if remedy else "."
    whole = result["resistances_m2K_W"]
    saved = (percent(whole[side] / sum(whole.values()) / 2) for side in ("condensing", "coolant"))
    return lead + " Doubling h would save {} of the area on the condensing side, {} on the coolant side.".format(*saved)


def ladder(result: Data, u: Units) -> Table:
    parts, rows = resistances(result), []
    total, before = sum(parts.values()), result["temperatures_K"]["vapour"]
    span = before - result["temperatures_K"]["coolant"]
    for name, value in parts.items():
        after = before - span * value / total
        ends = (u.number(end, "temperature") for end in (before, after))
        rows.append([label(name, result), *ends, percent(value / total), bar(min(value / total, 1))])
        before = after
    header = ["Resistance", f"From, {u.unit('temperature')}", f"To, {u.unit('temperature')}", "Share", ""]
    notes = [advice(result)] if has_coolant(result) else []
    return Table("From vapour to coolant (means over the wet wall)", rows, header, (0, 4), notes)
