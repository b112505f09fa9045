"""What `--uncertainty` adds to the report of a design or a rating."""

from __future__ import annotations

from condsize.report.blocks import ANSWERS, QUANTITIES, Data, Table, bar, heading, percent
from condsize.spec.quantities import Units


def chance(result: Data) -> str:
    """Empty where no duty is stated."""
    share = result["uncertainty"]["confidence_as_designed"]
    if share is None:
        return ""
    return "over 99 %" if share > 0.99 else "under 1 %" if share < 0.01 else percent(share)


def _sizes(result: Data, u: Units) -> tuple[str, list[str], list[list[str]]]:
    found, key = result["uncertainty"], ANSWERS[result["solved_for"]]
    rows = [
        [
            f"{name[1:]} %",
            u.number(found[name][key], QUANTITIES[key][1]),
            u.number(found[name]["area_root_m2"], "area"),
            percent(found[name]["margin"], True),
        ]
        for name in ("p50", "p90")
    ]
    return (
        "Size with confidence",
        ["Confidence", heading(*QUANTITIES[key], u), heading("Root area", "area", u), "Margin"],
        rows,
    )


def _spread(result: Data, u: Units) -> tuple[str, list[str], list[list[str]]]:
    found, asked = result["uncertainty"], ANSWERS[result["solved_for"]]
    varies = [
        key for key, low in found["p10"].items() if low is not None and found["p90"][key] - low > 1e-4 * abs(low) + 1e-4
    ]
    keys = list(dict.fromkeys([asked, *varies]))
    rows = [
        [f"{name[1:]} %", *(u.number(found[name][key], QUANTITIES[key][1]) for key in keys)]
        for name in ("p10", "p50", "p90")
    ]
    return "Spread of the rating", ["Percentile", *(heading(*QUANTITIES[key], u) for key in keys)], rows


def uncertainty(result: Data, u: Units) -> list[Table]:
    found, designed = result["uncertainty"], result["command"] == "design"
    title, header, rows = (_sizes if designed else _spread)(result, u)
    bands = " and ".join(f"±{percent(band)} for the {name}" for name, band in found["bands"].items())
    samples = f"{found['samples']} samples (seed {found['seed']})"
    verdict = (
        f"The size above suffices in {chance(result)} of {samples}." if chance(result) else f"These are of {samples}."
    )
    notes = [f"{verdict} The bands are {bands}; they do not cover the disagreement between models."]
    if found["infeasible_share"]:
        notes.append(
            f"{100 * found['infeasible_share']:.1f} % of the samples have no solution{' at any size' * designed}."
        )
    drivers = [[name, percent(share), bar(share)] for name, share in found["drivers"].items()]
    return [
        Table(title, rows, header, notes=notes),
        Table("What drives the spread", drivers, ["Source", "Share of variance", ""], (0, 2)),
    ]
