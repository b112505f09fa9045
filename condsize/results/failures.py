"""Why a point has no answer: givens that cannot hold, a unit that cannot work, or a limit that binds."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from condsize.arrays import Array, Mask, Real, take_points
from condsize.case.model import Case
from condsize.correlations import hei
from condsize.equipment.condensing_side import MAX_NOZZLE_LOSS_FRACTION
from condsize.notices import Notice, where_any_applies
from condsize.results.solved_unit import SolvedUnit
from condsize.solver.candidates import max_shell_diameter
from condsize.solver.march import uses_segments
from condsize.solver.sizing import MIN_F_FACTOR
from condsize.spec.keys import KEYS, MAX_TUBES
from condsize.streams.heat_balance import HeatBalance

MAX_TUBE_LENGTH = KEYS["bundle.length"].high
MAX_SHELLS_IN_SERIES = int(KEYS["shell.in_series"].high)


def heat_balance_disagreements(case: Case, load: HeatBalance, slack: float = 0.0) -> list[Notice]:
    """Givens that differ from the heat balance by more than their rounding and this share."""
    notices = []
    for claim in case.redundant_values:
        found = getattr(load, claim.balance_attribute)
        gap = claim.value / found - 1
        message = (
            f"{claim.keys} and {claim.reference_keys} disagree by {{gap:.1%}}: they give {{own:{claim.quantity_kind}}} and "
            f"{{found:{claim.quantity_kind}}}. Keep the one that you trust."
        )
        values = {"gap": np.abs(gap), "own": claim.value, "found": found}
        notices.append(
            Notice("givens-disagree", np.abs(gap) > np.maximum(claim.relative_tolerance + slack, 0), message, values)
        )
    return notices


def fluid_faults(case: Case, load: HeatBalance) -> list[Notice]:
    """Bad input that shows only in the heat balance."""
    vapour, fluid = case.fluid_stream, case.fluid_stream.fluid
    if vapour.is_isothermal and vapour.outlet_temperature is None:
        return []
    dry = "Nothing condenses: the dew point is {dew:temperature}. Lower fluid.outlet_temperature, or use less gas."
    hot = (
        load.desuperheating_duty > 1e-9 * load.total_flow
        if case.tracks_vapour_temperature and vapour.has_noncondensable_gas
        else np.zeros(1, bool)
    )
    untouched = (load.outlet_vapour_remaining >= load.curve.saturated_inlet.vapour_remaining - 1e-9) & ~hot
    notices = [Notice("nothing-condenses", untouched, dry, {"dew": load.inlet_dew_point})]
    if vapour.added_gas and case.methods.uses_hei:
        message = (
            'model.overall = "hei" allows for no more air than leaks into a power condenser, and this gas is '
            "{share:.1%} "
            "of the steam by mass. Remove model.overall."
        )
        share = load.gas_flow / load.fluid_flow
        notices.append(Notice("bad-input", share > hei.MAX_GAS_FRACTION, message, {"share": share}))
    if vapour.added_gas and vapour.inlet_temperature is not None:
        message = (
            "fluid.inlet_temperature = {inlet:temperature} is below the dew point, which with this gas is "
            "{dew:temperature}. Raise it; for a wet inlet, give fluid.inlet_quality instead."
        )
        values = {"inlet": vapour.inlet_temperature, "dew": load.inlet_dew_point}
        notices.append(Notice("inlet-below-dew", vapour.inlet_temperature < load.inlet_dew_point - 1, message, values))
    if vapour.added_gas is None:
        last = load.curve.state_at(np.zeros(1))
        beyond = (load.subcooling > 0.05) & (load.outlet_vapour_remaining <= 0)
        beyond = beyond | (
            (vapour.outlet_quality > 0)
            & (load.outlet_vapour_remaining <= 0)
            & (last.quality > vapour.outlet_quality + 1e-3)
        )
        if vapour.outlet_temperature is not None:
            beyond = beyond | (vapour.outlet_temperature < last.temperature - 0.05)
        message = (
            "The fluid's curve ends at {end:temperature} with {left:.1%} of vapour left, short of the outlet. Raise "
            "fluid.outlet_temperature or fluid.outlet_quality, or give a longer curve."
        )
        values = {"end": last.temperature, "left": last.quality}
        notices.append(Notice("curve-too-short", (last.quality > 1e-6) & beyond, message, values))
    cannot = (
        "needs fluid.properties.liquid_expansion" if case.layout.can_subcool else "is not possible in a reflux tube"
    )
    able = (
        fluid.has("liquid_expansion") or case.methods.bypasses_films or case.methods.subcooling_coefficient is not None
    )
    if not (
        case.layout.can_subcool
        and (able or not case.layout.condensate_separates or case.layout.subcooler or vapour.has_free_outlet)
    ):
        message = (
            f"fluid.outlet_temperature is below the bubble point of {{end:temperature}}, and subcooling {cannot}. "
            "Raise it."
        )
        notices.append(
            Notice(
                "bad-input",
                (load.subcooling > (0 if case.layout.can_subcool else 0.05)) & (load.outlet_quality < 1e-6),
                message,
                {"end": load.outlet_dew_point},
            )
        )
    return notices


def coolant_faults(case: Case, load: HeatBalance) -> list[Notice]:
    coolant = case.coolant_stream.coolant
    limit = coolant.temperature_range[1]
    why = (
        "boils; or raise coolant.pressure"
        if limit == coolant.boiling_point
        else "has no data; or give [coolant.properties]"
    )
    message = (
        f"The coolant would leave at {{outlet:temperature}}. Raise coolant.flow, since above {{limit:temperature}} "
        f"it {why}."
    )
    return [
        Notice("coolant-range", load.coolant_outlet >= limit, message, {"outlet": load.coolant_outlet, "limit": limit})
    ]


def exceeded_limits(outcome: SolvedUnit) -> list[Notice]:
    """The spec's own limits, and flooding: they stop a design, and are warnings in a rating."""
    case, size, flow = outcome.case, outcome.size, outcome.hydraulics
    tried = ""
    if case.unknown in ("count", "count and length") and not case.coolant_stream.is_isothermal:
        tried = ", even with the coolant at {velocity:velocity} in {passes:.0f} pass(es)"
    values = {"velocity": flow.velocity, "passes": outcome.equipment.tube_passes(size)}

    def limit(code: str, key: str, what: str, value: Array, most: Array, kind: str, fix: str) -> Notice:
        message = f"{key} binds: {what} {{value:{kind}}} against {{limit:{kind}}}{tried}. {fix}"
        return Notice(code, value > most * (1 + 1e-5), message, values | {"value": value, "limit": most})

    notices = [
        limit(
            "max-length",
            "bundle.max_length",
            "the tubes need",
            size.tube_length,
            case.layout.max_tube_length,
            "length",
            "Allow longer tubes, more tubes or more passes."
            + " For a coolant below 0.9 m/s, which fouls, give this length as bundle.length."
            * (case.unknown == "count and length" and outcome.equipment.tube_count_sets_coolant_velocity),
        ),
        limit(
            "max-pressure-drop",
            "coolant.max_pressure_drop",
            "the drop is",
            flow.pressure_drop,
            case.coolant_stream.max_pressure_drop,
            "pressure_drop",
            outcome.equipment.reduce_coolant_pressure_drop,
        ),
    ]
    if np.isfinite(most := case.fluid_stream.max_pressure_drop).any():
        fix = "Allow more, or " + outcome.equipment.reduce_fluid_pressure_drop()
        drop = np.where(
            outcome.has_steam_lanes, 0, np.minimum(outcome.estimated_pressure_drop, outcome.saturation.inlet_pressure)
        )
        notices.append(
            limit("max-fluid-pressure-drop", "fluid.max_pressure_drop", "the drop is", drop, most, "pressure_drop", fix)
        )
    shell = case.layout.shell
    searched = case.unknown in ("count", "count and length") and shell.diameter is not None
    if np.isfinite(most := max_shell_diameter(outcome.problem) if searched else shell.max_diameter).any():
        bore = outcome.problem.shell_diameter(size, given=False) if searched else outcome.shell_diameter
        key, fix = (
            "shell.diameter" if searched else "bundle.max_shell_diameter",
            "Allow a wider shell or longer tubes, or set shell.in_parallel.",
        )
        notices.append(limit("max-shell-diameter", key, "the shell's bore is", bore, most, "size", fix))
    return notices + outcome.condensing_side.violated_limits(outcome.film.delta_t)


def _shells_needed(outcome: SolvedUnit, where: Mask) -> tuple[Array, Array]:
    """The fewest in series that can do the duty, and the fewest that do it with F of 0.8. NaN if no number will."""
    least, good = outcome.problem.per_point(np.nan), outcome.problem.per_point(np.nan)
    points = np.flatnonzero(where)
    job, size = take_points((outcome.problem, replace(outcome.size, tube_length=np.ones(1))), points)
    for count in range(job.case.layout.shell.in_series + 1, MAX_SHELLS_IN_SERIES + 1):
        layout = replace(job.case.layout, shell=replace(job.case.layout.shell, in_series=count))
        factor = replace(job, case=replace(job.case, layout=layout)).march(size).ideal_correction_factor()
        least[points] = np.where(np.isnan(least[points]) & (factor > 0), count, least[points])
        good[points] = np.where(np.isnan(good[points]) & (factor >= MIN_F_FACTOR), count, good[points])
        if not np.isnan(good[points]).any():
            break
    return least, np.fmin(good, MAX_SHELLS_IN_SERIES)


def _unworkable(outcome: SolvedUnit, failed: Mask) -> list[Notice]:
    case, size = outcome.case, outcome.size
    failed = np.broadcast_to(failed, case.point_indices.shape)
    crossed, notices = failed & outcome.problem.has_temperature_cross(replace(size, tube_length=np.ones(1))), []
    if case.layout.subcooler and case.fluid_stream.is_isothermal:
        message = (
            "subcooler.tubes binds: too much of the coolant passes the condensing tubes by. "
            "Use fewer subcooler tubes, more passes or more coolant."
        )
        notices.append(Notice("temperature-cross", failed & (crossed | (not uses_segments(case))), message))
    elif crossed.any() and outcome.equipment.allows_shells_in_series:
        least, good = _shells_needed(outcome, crossed)
        cross = (
            "A temperature cross binds: with {passes:.0f} pass(es) in {shells:.0f} shell(s), no area can cool "
            "the fluid to "
            "{fluid:temperature} while the coolant leaves at {coolant:temperature}. {least:.0f} shells in series "
            "would do "
            "(shell.in_series), and {good:.0f} keep F above 0.8. Or use more coolant, or one pass in an E shell."
        )
        values: dict[str, Real] = {
            "passes": size.passes,
            "shells": case.layout.shell.in_series,
            "least": least,
            "good": good,
        }
        values |= {
            "fluid": outcome.problem.heat_balance.vent_temperature,
            "coolant": outcome.problem.heat_balance.coolant_outlet,
        }
        pinch = (
            "A pinch binds: part of the way along, the coolant would be as warm as the fluid. Raise coolant.flow, or "
            "use colder coolant."
        )
        deep = (
            f"A temperature cross binds, so deep that {MAX_SHELLS_IN_SERIES} shells in series would not do. "
            "Use more coolant, or one pass in an E shell."
        )
        straight = replace(case, layout=replace(case.layout, shell=replace(case.layout.shell, tema_type="E")))
        pinched = replace(outcome.problem, case=straight).has_temperature_cross(
            replace(size, passes=np.ones(1), tube_length=np.ones(1))
        )
        notices += [
            Notice("temperature-cross", crossed & (least > 0), cross, values),
            Notice("temperature-cross", crossed & np.isnan(least) & ~pinched, deep),
            Notice("pinch", crossed & np.isnan(least) & pinched, pinch),
        ]
    notices += [
        notice.restricted_to(failed)
        for notice in outcome.equipment.condensing_side(outcome.problem.heat_balance, size).failure_reasons(crossed)
    ]
    if (
        case.includes_pressure_drop
        and not case.fluid_stream.is_isothermal
        and (outlet := case.fluid_stream.outlet_temperature) is not None
    ):
        curve = outcome.problem.heat_balance.curve
        dew = curve.state_at(
            curve.saturated_inlet.vapour_remaining, (1 - 2 * MAX_NOZZLE_LOSS_FRACTION) * curve.saturation.inlet_pressure
        ).temperature
        message = (
            "The fluid's pressure drop binds: it alone lowers the dew point to about fluid.outlet_temperature = "
            "{outlet:temperature}, so that nothing condenses. Lower that."
        )
        near = failed & (outlet > dew) & (outcome.problem.heat_balance.superheat == 0)
        notices.append(Notice("fluid-choked", near, message, {"outlet": outlet}))
    rest = failed & ~np.asarray(where_any_applies(notices))
    if case.includes_pressure_drop:
        message = (
            "The fluid's pressure drop binds: the flow would choke, or saturate at the temperature of the coolant. "
            "To lessen it, "
        )
        return [*notices, Notice("fluid-choked", rest, message + outcome.equipment.reduce_fluid_pressure_drop())]
    message = (
        "The condensation model has no solution for this fin and fluid. Check their sizes and properties, "
        'or try model.condensation = "rose".'
    )
    return [*notices, Notice("no-convergence", rest, message)]


def explain_failures(outcome: SolvedUnit) -> list[Notice]:
    case, size, failed = outcome.case, outcome.size, outcome.solution.failed
    notices = _unworkable(outcome, failed) if failed.any() else []
    if not case.is_design:
        return notices
    too_long = (
        "The tube length binds: it would be {length:length}, and no tube is over {limit:length}. "
        "Use more tubes or passes, or a larger temperature difference."
    )
    sizes = [
        Notice(
            "too-long",
            size.tube_length > MAX_TUBE_LENGTH,
            too_long,
            {"length": size.tube_length, "limit": MAX_TUBE_LENGTH},
        ),
        Notice(
            "too-many-tubes",
            size.tube_count > MAX_TUBES,
            "The tube count binds: over ten million. Raise bundle.length or the bore.",
        ),
        Notice(
            "end-spaces",
            size.tube_length < case.layout.shell.given_end_length,
            "shell.inlet_spacing and shell.outlet_spacing bind: they take {ends:length}, and the duty needs tubes of "
            "only {length:length}. Shorten them, or use fewer tubes.",
            {"ends": case.layout.shell.given_end_length, "length": size.tube_length},
        ),
        *exceeded_limits(outcome),
    ]
    if case.unknown == "count":
        bound = where_any_applies(sizes)
        short = (outcome.problem.required_area_ratio(outcome.solution) > 1 + 1e-4) & ~bound
        key = (
            "bundle.length with the limit on the shell's diameter"
            if np.isfinite(max_shell_diameter(outcome.problem)).any()
            else "bundle.length"
        )
        message = (
            f"{key} binds: the most tubes that will go, {{tubes:.0f}}, lack {{lack:.0%}} of the area. Allow longer "
            "tubes or a wider shell."
        )
        lack = 1 - 1 / outcome.problem.required_area_ratio(outcome.solution)
        sizes.append(Notice("too-many-tubes", short, message, {"tubes": size.tube_count, "lack": lack}))
    return notices + [notice.restricted_to(~failed) for notice in sizes]
