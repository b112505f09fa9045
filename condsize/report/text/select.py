"""This module assembles the report of ``select``.

The tables of new units depend on the sizes that the search varied, so they come from the kind's ``SelectionView``.
The search for a better tube in an existing unit is shown by ``condsize.report.text.retubing``.
"""

from __future__ import annotations

from condsize.report.blocks import Block, Data, Notes
from condsize.report.kinds import selection_view_of
from condsize.report.kinds.selection import NEAR_MISS_MARKS
from condsize.report.text.notices import closing_blocks
from condsize.report.text.rejections import rejection_text
from condsize.report.text.retubing import retubing_report, tube_comparison
from condsize.spec.quantities import Units


def selection(result: Data, units: Units, everything: bool = False) -> list[Block]:
    """Return the text report of ``select``. With ``everything``, a retubing study lists all its tubes."""
    if result["retubing"]:
        return retubing_report(result, units, everything)
    ranking = selection_view_of(result["units"][0]).ranking(result, units)
    return [*ranking, *misses(result, units), *closing_blocks(result, units)]


def misses(result: Data, units: Units, everything: bool = False) -> list[Block]:
    """Return the table of the candidates that nearly passed, and the reason why each failed.

    Parameters
    ----------
    result : Data
        The result of ``select``, or the ``details`` of the error that it raises when no unit fits.
    units : Units
        The reader's units.
    everything : bool
        Whether a retubing study lists all its tubes, and not only the best few.

    Returns
    -------
    list of Block
        The table and the reasons, or an empty list if there are no near misses.
    """
    if result.get("retubing"):
        return tube_comparison(result, units, everything)
    near_misses = result["near_misses"]
    if not near_misses:
        return []
    title = "Near misses that would have been better" if "units" in result else "Nearest misses"
    table = selection_view_of(near_misses[0]).near_miss_table(title, result, units)
    reasons = [
        f"{mark}: {rejection_text(candidate, units)}"
        for mark, candidate in zip(NEAR_MISS_MARKS, near_misses, strict=False)
    ]
    return [table, Notes("Why they were rejected", reasons)]
