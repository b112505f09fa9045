"""Find out why the march could not solve a unit.

The march marks a unit that cannot work only by an area of NaN, which keeps its searches fast. The checks here are run
afterwards, on the points that failed, to tell a temperature cross from a pinch or from a flow that chokes.
"""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from condsize.arrays import Array, Mask, Real, take_points
from condsize.case.model import Case
from condsize.equipment.condensing_side import MAX_NOZZLE_LOSS_FRACTION
from condsize.notices import Notice, where_any_applies
from condsize.results.solved_unit import SolvedUnit
from condsize.solver.march import uses_segments
from condsize.solver.sizing import MIN_F_FACTOR
from condsize.spec.keys import KEYS

#: The most shells in series that a spec may give, and so that a message may suggest.
MAX_SHELLS_IN_SERIES = int(KEYS["shell.in_series"].high)

_ANY_LENGTH = np.ones(1)  # m: a temperature cross does not depend on the length, which is NaN in a failed design


def explain_unworkable(unit: SolvedUnit, failed: Mask) -> list[Notice]:
    """Return the notices that say why the march found no area at some points.

    Parameters
    ----------
    unit : SolvedUnit
        What the search found.
    failed : Mask
        The points whose area is NaN.

    Returns
    -------
    list of Notice
        The reasons, the most specific first. At least one of them applies to each failed point.
    """
    case = unit.case
    failed = np.broadcast_to(failed, case.point_indices.shape)
    has_cross = failed & unit.problem.has_temperature_cross(replace(unit.size, tube_length=_ANY_LENGTH))

    notices = []
    if case.layout.subcooler and case.fluid_stream.is_isothermal:
        notices.append(_subcooler_takes_too_much(case, failed, has_cross))
    elif has_cross.any() and unit.equipment.sizing.allows_shells_in_series:
        notices += _temperature_crosses(unit, has_cross)

    side = unit.equipment.thermal.condensing_side(unit.problem.heat_balance, unit.size)
    notices += [notice.restricted_to(failed) for notice in side.failure_reasons(has_cross)]
    notices += _pressure_drop_prevents_condensing(unit, failed)

    is_unexplained = failed & ~np.asarray(where_any_applies(notices))
    return [*notices, _last_resort(unit, is_unexplained)]


def _subcooler_takes_too_much(case: Case, failed: Mask, has_cross: Mask) -> Notice:
    """Return a failure for the points at which a subcooler diverts so much coolant that the temperatures cross."""
    message = (
        "subcooler.tubes is too large: too much of the coolant bypasses the condensing tubes. "
        "Use fewer subcooler tubes, more passes or more coolant."
    )
    # A unit that is solved in segments may also fail by its pressure drop. Any other can fail only in this way.
    return Notice("temperature-cross", failed & (has_cross | (not uses_segments(case))), message)


def _temperature_crosses(unit: SolvedUnit, has_cross: Mask) -> list[Notice]:
    """Return the notices of a temperature cross that more shells cure, of one that they do not, and of a pinch."""
    case, balance = unit.case, unit.problem.heat_balance
    fewest_shells, shells_for_good_factor = _shells_needed(unit, has_cross)
    shells_do_not_help = has_cross & np.isnan(fewest_shells)
    crosses_in_one_pass = _crosses_in_one_pass(unit)

    in_series = case.layout.shell.in_series
    shells = "one shell" if in_series == 1 else f"{in_series} shells"
    curable = (
        f"There is a temperature cross: with {shells} and a pass count of {{passes:.0f}}, no area can cool the fluid "
        "to {fluid:temperature} while the coolant leaves at {coolant:temperature}. {fewest:.0f} shells in series would "
        "do (shell.in_series), and {good:.0f} keep F above 0.8. Or use more coolant, or one pass in an E shell."
    )
    values: dict[str, Real] = {
        "passes": unit.size.passes,
        "fewest": fewest_shells,
        "good": shells_for_good_factor,
        "fluid": balance.vent_temperature,
        "coolant": balance.coolant_outlet,
    }
    too_deep = (
        f"There is a temperature cross, so deep that even {MAX_SHELLS_IN_SERIES} shells in series would not do. "
        "Use more coolant, or one pass in an E shell."
    )
    pinch = (
        "There is a pinch: part of the way along, the coolant would be as warm as the fluid. "
        "Raise coolant.flow, or use colder coolant."
    )
    return [
        Notice("temperature-cross", has_cross & (fewest_shells > 0), curable, values),
        Notice("temperature-cross", shells_do_not_help & ~crosses_in_one_pass, too_deep),
        Notice("pinch", shells_do_not_help & crosses_in_one_pass, pinch),
    ]


def _shells_needed(unit: SolvedUnit, where: Mask) -> tuple[Array, Array]:
    """Return two numbers of shells in series [-]: the fewest with no temperature cross, and the fewest with a good F.

    A good correction factor F is 0.8 or more. The first number is NaN if even ``MAX_SHELLS_IN_SERIES`` shells have a
    cross, and the second is never above that maximum. Only the values at the points in ``where`` have a meaning.
    """
    fewest = unit.problem.per_point(np.nan)
    fewest_good = unit.problem.per_point(np.nan)
    points = np.flatnonzero(where)
    problem, size = take_points((unit.problem, replace(unit.size, tube_length=_ANY_LENGTH)), points)
    layout = problem.case.layout
    for count in range(layout.shell.in_series + 1, MAX_SHELLS_IN_SERIES + 1):
        case = replace(problem.case, layout=replace(layout, shell=replace(layout.shell, in_series=count)))
        factor = replace(problem, case=case).march(size).ideal_correction_factor()
        fewest[points] = np.where(np.isnan(fewest[points]) & (factor > 0), count, fewest[points])
        is_first_good = np.isnan(fewest_good[points]) & (factor >= MIN_F_FACTOR)
        fewest_good[points] = np.where(is_first_good, count, fewest_good[points])
        if not np.isnan(fewest_good[points]).any():
            break
    return fewest, np.fmin(fewest_good, MAX_SHELLS_IN_SERIES)


def _crosses_in_one_pass(unit: SolvedUnit) -> Mask:
    """Return True at each point where the streams' temperatures meet even with one pass in an E shell."""
    layout = unit.case.layout
    case = replace(unit.case, layout=replace(layout, shell=replace(layout.shell, tema_type="E")))
    one_pass = replace(unit.size, passes=np.ones(1), tube_length=_ANY_LENGTH)
    return replace(unit.problem, case=case).has_temperature_cross(one_pass)


def _pressure_drop_prevents_condensing(unit: SolvedUnit, failed: Mask) -> list[Notice]:
    """Return the notice of the failed points whose outlet is so near the dew point that a small drop reaches it."""
    case, balance = unit.case, unit.problem.heat_balance
    outlet_temperature = case.fluid_stream.outlet_temperature
    if not case.includes_pressure_drop or case.fluid_stream.is_isothermal or outlet_temperature is None:
        return []
    curve = balance.curve
    # Twice the nozzles' allowance stands for the loss of the nozzles and the bundle together.
    lowered_pressure = (1 - 2 * MAX_NOZZLE_LOSS_FRACTION) * curve.saturation.inlet_pressure
    lowered_dew_point = curve.state_at(curve.saturated_inlet.vapour_remaining, lowered_pressure).temperature
    message = (
        "The fluid's pressure drop is too high: it alone lowers the dew point to about fluid.outlet_temperature = "
        "{outlet:temperature}, so that nothing condenses. Lower that temperature."
    )
    applies = failed & (outlet_temperature > lowered_dew_point) & (balance.superheat == 0)
    return [Notice("fluid-choked", applies, message, {"outlet": outlet_temperature})]


def _last_resort(unit: SolvedUnit, where: Mask) -> Notice:
    """Return the notice for failed points that nothing else explains: the pressure drop, or else the film's model."""
    if unit.case.includes_pressure_drop:
        message = (
            "The fluid's pressure drop is too high: the flow would choke, or its saturation temperature would fall to "
            "the coolant's. To reduce it, " + unit.equipment.advice.reduce_fluid_pressure_drop()
        )
        return Notice("fluid-choked", where, message)
    if unit.equipment.hardware.accepts_low_fins and unit.case.tube.has_fins:
        message = (
            "The condensation model has no solution for this fin and fluid. Check the fin's dimensions and the "
            'fluid\'s properties, or try model.condensation = "rose".'
        )
    else:
        message = (
            "The condensation model has no solution for this tube and fluid. Check the tube's dimensions and the "
            "fluid's properties."
        )
    return Notice("no-convergence", where, message)
