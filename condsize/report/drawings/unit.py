"""This module makes the drawings of a design or a rating."""

from __future__ import annotations

from condsize.report.blocks import Data
from condsize.report.drawings.shape import DEFAULT_BAFFLE_CUT, Shape
from condsize.report.drawings.side import side_view
from condsize.report.drawings.tubesheet import tubesheet
from condsize.report.kinds import view_of
from condsize.report.queries import largest_nozzles
from condsize.spec.quantities import Units


def drawings(result: Data, units: Units) -> list[str]:
    """Return the unit's drawings as SVG: its tubesheet and side view, or whatever its kind draws without a shell."""
    if not result["shell_diameter_m"]:
        return view_of(result).drawings_without_shell(units)
    shape = shape_of(result)
    return [tubesheet(shape, units), side_view(shape, units)]


def shape_of(result: Data) -> Shape:
    """Return what the drawings need to know of one shell of a design or a rating."""
    view = view_of(result)
    shell = result["shell"]
    bundle = result["inputs"]["bundle"]
    nozzles = largest_nozzles(result)
    bores = {name: nozzle["bore_m"] if nozzle else None for name, nozzle in nozzles.items()}
    (shell_inlet, shell_outlet), (tube_inlet, tube_outlet) = view.outside_first(
        fluid=(bores["inlet"], bores["condensate"]), coolant=(bores["coolant"], bores["coolant"])
    )
    return Shape(
        shell_diameter=shell["diameter_m"],
        tube_length=result["tube_length_m"],
        tube_diameter=result["inputs"]["tube"]["outer_diameter_m"],
        pitch=bundle["pitch_m"],
        layout=bundle["layout"],
        tubes=result["tube_count"],
        passes=result["passes"],
        head=shell["head"],
        shell_type=bundle["shell_type"],
        is_vertical=view.is_vertical,
        baffle_spacing=shell["baffle_spacing_m"] or shell["support_spacing_m"],
        baffles=shell["baffles"],
        baffle_cut=shell["baffle_cut"] or DEFAULT_BAFFLE_CUT,
        baffle_type=shell.get("baffle_type") or "single",
        inlet_spacing=shell.get("inlet_spacing_m"),
        outlet_spacing=shell.get("outlet_spacing_m"),
        support_spacing=shell["support_spacing_m"] if shell["baffle_spacing_m"] else None,
        has_detuning_plate=shell.get("detuning_plate", False),
        inlet_nozzle=shell_inlet,
        inlet_count=(nozzles["inlet"] or {}).get("count", 1),
        outlet_nozzle=shell_outlet,
        tube_inlet_nozzle=tube_inlet,
        tube_outlet_nozzle=tube_outlet,
        vent_nozzle=bores["vent"],
        plugged_tubes=bundle["plugged_tubes"],
        subcooler_tubes=view.submerged_tube_count(),
        in_series=shell["in_series"],
        in_parallel=shell["in_parallel"],
        vapour_in_tubes=view.vapour_in_tubes,
        is_described=shell["type"] is not None,
    )
