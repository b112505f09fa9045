"""This package says how each kind of condenser is shown, and holds the one table that maps a kind to its view.

The shared reports never ask which kind they have. They ask the result's ``View`` for the words, rows and drawings that
differ between kinds. A view reads only the result's keys, so a stored result can still be shown.
"""

from condsize.report.blocks import Data
from condsize.report.kinds.air_cooled import AirCooledView
from condsize.report.kinds.in_tube import InTubeView
from condsize.report.kinds.selection import SelectionView
from condsize.report.kinds.shell_side import ShellSideView
from condsize.report.kinds.view import View

#: The view for each value of ``condenser.type``.
VIEWS: dict[str, type[View]] = {
    "shell-side": ShellSideView,
    "in-tube-horizontal": InTubeView,
    "in-tube-vertical": InTubeView,
    "reflux": InTubeView,
    "air-cooled": AirCooledView,
}


def view_of(result: Data) -> View:
    """Return the view of a design or a rating."""
    return VIEWS[result["inputs"]["condenser"]["type"]](result)


def selection_view_of(candidate: Data) -> SelectionView:
    """Return the view that tabulates a unit or a near miss of ``select``.

    A near miss is only a summary, which does not name its kind. It is known by the spec keys that the search set.
    """
    selections = (view.selection for view in VIEWS.values())
    return next(selection for selection in selections if selection.identifying_key in candidate["overrides"])
