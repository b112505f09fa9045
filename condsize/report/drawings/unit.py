"""The drawings of a solved unit."""

from __future__ import annotations

from typing import Any

from condsize.report.blocks import Data
from condsize.report.drawings.shape import Shape
from condsize.report.drawings.side import side_view
from condsize.report.drawings.tubesheet import tubesheet
from condsize.report.kinds import view_of
from condsize.spec.quantities import Units


def flooded_tubes(result: Data) -> int:
    """Of one shell: a subcooler's, or those that the stated subcooling needs."""
    if subcooler := result["inputs"]["subcooler"]:
        return int(subcooler["tubes"])
    if not view_of(result).floods_whole_tubes or result["shell"]["orientation"] == "vertical":
        return 0
    return sum(max(round(zone["tubes"]), 1) for zone in result["zones"] if zone["name"] == "subcooling")


def widest_nozzles(result: Data) -> dict[str, Any]:
    """Of a unit that was chosen for several cases, each nozzle is that of the case which needs the largest."""
    every = [result["shell"]["nozzles"], *(case["nozzles"] for case in result.get("cases", ()))]

    def size(nozzle: Data | None) -> tuple[float, float]:
        if not (nozzle and nozzle["bore_m"]):
            return 0, 0
        return nozzle["bore_m"] ** 2 * nozzle.get("count", 1), nozzle["momentum_kg_m_s2"] or 0

    return {name: max((nozzles[name] for nozzles in every), key=size) for name in every[0]}


def shape_of(result: Data) -> Shape:
    shell, bundle = result["shell"], result["inputs"]["bundle"]
    nozzles = widest_nozzles(result)
    bores = {name: nozzle["bore_m"] if nozzle else None for name, nozzle in nozzles.items()}
    return Shape(
        shell["diameter_m"],
        result["tube_length_m"],
        result["inputs"]["tube"]["outer_diameter_m"],
        bundle["pitch_m"],
        bundle["layout"],
        result["tube_count"],
        result["passes"],
        head=shell["head"],
        shell_type=bundle["shell_type"],
        vertical=shell["orientation"] == "vertical",
        baffle_spacing=shell["baffle_spacing_m"] or shell["support_spacing_m"],
        baffles=shell["baffles"],
        baffle_cut=shell["baffle_cut"] or 0.25,
        baffle_type=shell.get("baffle_type") or "single",
        inlet_spacing=shell.get("inlet_spacing_m"),
        outlet_spacing=shell.get("outlet_spacing_m"),
        support_spacing=shell["support_spacing_m"] if shell["baffle_spacing_m"] else None,
        detuned=shell.get("detuning_plate", False),
        vent_nozzle=bores["vent"],
        plugged_tubes=bundle["plugged_tubes"],
        subcooler_tubes=flooded_tubes(result),
        in_series=shell["in_series"],
        in_parallel=shell["in_parallel"],
        described=shell["type"] is not None,
        inlets=nozzles["inlet"].get("count", 1),
        **view_of(result).nozzles(bores),
    )


def drawings(result: Data, u: Units) -> list[str]:
    """The tubesheet and the side view, as SVG; or those of a kind that has no shell."""
    if not result["shell_diameter_m"]:
        return view_of(result).own_drawings(u)
    shape = shape_of(result)
    return [tubesheet(shape, u), side_view(shape, u)]
