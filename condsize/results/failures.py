"""Why a point has no answer: givens that cannot hold, a unit that cannot work, or a limit that binds."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from condsize.arrays import Array, Mask, Real, take
from condsize.case.model import Case
from condsize.correlations import hei
from condsize.equipment.side import NOZZLE_SHARE
from condsize.notices import Notice, anywhere
from condsize.results.outcome import Outcome
from condsize.solver.candidates import widest_shell
from condsize.solver.march import in_segments
from condsize.solver.sizing import LEAST_FACTOR
from condsize.spec.keys import KEYS, MOST_TUBES
from condsize.streams.load import Load

LONGEST = KEYS["bundle.length"].high
MOST_SHELLS = int(KEYS["shell.in_series"].high)


def disagreements(case: Case, load: Load, slack: float = 0.0) -> list[Notice]:
    """Givens that differ from the heat balance by more than their rounding and this share."""
    notices = []
    for claim in case.claims:
        found = getattr(load, claim.quantity)
        gap = claim.value / found - 1
        message = (
            f"{claim.key} and {claim.rivals} disagree by {{gap:.1%}}: they give {{own:{claim.kind}}} and "
            f"{{found:{claim.kind}}}. Keep the one that you trust."
        )
        values = {"gap": np.abs(gap), "own": claim.value, "found": found}
        notices.append(Notice("givens-disagree", np.abs(gap) > np.maximum(claim.tolerance + slack, 0), message, values))
    return notices


def fluid_faults(case: Case, load: Load) -> list[Notice]:
    """Bad input that shows only in the heat balance."""
    vapour, fluid = case.vapour, case.vapour.fluid
    if vapour.straight and vapour.outlet_temperature is None:
        return []
    dry = "Nothing condenses: the dew point is {dew:temperature}. Lower fluid.outlet_temperature, or use less gas."
    hot = load.superheat_heat > 1e-9 * load.flow if case.two_temperatures and vapour.gassy else np.zeros(1, bool)
    untouched = (load.end >= load.curve.inlet.left - 1e-9) & ~hot
    notices = [Notice("nothing-condenses", untouched, dry, {"dew": load.wet_start})]
    if vapour.inert and case.methods.hei:
        message = (
            'model.overall = "hei" allows for no more air than leaks into a power condenser, and this gas is '
            "{share:.1%} "
            "of the steam by mass. Remove model.overall."
        )
        share = load.gas_flow / load.fluid_flow
        notices.append(Notice("bad-input", share > hei.MOST_GAS, message, {"share": share}))
    if vapour.inert and vapour.inlet_temperature is not None:
        message = (
            "fluid.inlet_temperature = {inlet:temperature} is below the dew point, which with this gas is "
            "{dew:temperature}. Raise it; for a wet inlet, give fluid.inlet_quality instead."
        )
        values = {"inlet": vapour.inlet_temperature, "dew": load.wet_start}
        notices.append(Notice("inlet-below-dew", vapour.inlet_temperature < load.wet_start - 1, message, values))
    if vapour.inert is None:
        last = load.curve.place(np.zeros(1))
        beyond = (load.subcooling > 0.05) & (load.end <= 0)
        beyond = beyond | (
            (vapour.outlet_quality > 0) & (load.end <= 0) & (last.quality > vapour.outlet_quality + 1e-3)
        )
        if vapour.outlet_temperature is not None:
            beyond = beyond | (vapour.outlet_temperature < last.temperature - 0.05)
        message = (
            "The fluid's curve ends at {end:temperature} with {left:.1%} of vapour left, short of the outlet. Raise "
            "fluid.outlet_temperature or fluid.outlet_quality, or give a longer curve."
        )
        values = {"end": last.temperature, "left": last.quality}
        notices.append(Notice("curve-too-short", (last.quality > 1e-6) & beyond, message, values))
    cannot = "needs fluid.properties.liquid_expansion" if case.layout.subcools else "is not possible in a reflux tube"
    able = fluid.has("liquid_expansion") or case.methods.overall or case.methods.subcooling_coefficient is not None
    if not (case.layout.subcools and (able or not case.layout.has_pool or case.layout.subcooler or vapour.free_outlet)):
        message = (
            f"fluid.outlet_temperature is below the bubble point of {{end:temperature}}, and subcooling {cannot}. "
            "Raise it."
        )
        notices.append(
            Notice(
                "bad-input",
                (load.subcooling > (0 if case.layout.subcools else 0.05)) & (load.outlet_quality < 1e-6),
                message,
                {"end": load.wet_end},
            )
        )
    return notices


def coolant_faults(case: Case, load: Load) -> list[Notice]:
    coolant = case.cooling.coolant
    limit = coolant.limits[1]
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


def limits(outcome: Outcome) -> list[Notice]:
    """The spec's own limits, and flooding: they stop a design, and are warnings in a rating."""
    case, size, flow = outcome.case, outcome.size, outcome.hydraulics
    tried = ""
    if case.unknown in ("count", "count and length") and not case.cooling.wall_only:
        tried = ", even with the coolant at {velocity:velocity} in {passes:.0f} pass(es)"
    values = {"velocity": flow.velocity, "passes": outcome.equipment.passes_of(size)}

    def limit(code: str, key: str, what: str, value: Array, most: Array, kind: str, fix: str) -> Notice:
        message = f"{key} binds: {what} {{value:{kind}}} against {{limit:{kind}}}{tried}. {fix}"
        return Notice(code, value > most * (1 + 1e-5), message, values | {"value": value, "limit": most})

    notices = [
        limit(
            "max-length",
            "bundle.max_length",
            "the tubes need",
            size.length,
            case.layout.max_length,
            "length",
            "Allow longer tubes, more tubes or more passes."
            + " For a coolant below 0.9 m/s, which fouls, give this length as bundle.length."
            * (case.unknown == "count and length" and outcome.equipment.count_sets_velocity),
        ),
        limit(
            "max-pressure-drop",
            "coolant.max_pressure_drop",
            "the drop is",
            flow.pressure_drop,
            case.cooling.max_pressure_drop,
            "pressure_drop",
            outcome.equipment.less_coolant_drop,
        ),
    ]
    if np.isfinite(most := case.vapour.max_pressure_drop).any():
        fix = "Allow more, or " + outcome.equipment.less_drop()
        drop = np.where(outcome.has_lanes, 0, np.minimum(outcome.estimated_drop, outcome.saturation.pressure))
        notices.append(
            limit("max-fluid-pressure-drop", "fluid.max_pressure_drop", "the drop is", drop, most, "pressure_drop", fix)
        )
    shell = case.layout.shell
    searched = case.unknown in ("count", "count and length") and shell.diameter is not None
    if np.isfinite(most := widest_shell(outcome.job) if searched else shell.max_diameter).any():
        bore = outcome.job.shell_diameter(size, given=False) if searched else outcome.shell_diameter
        key, fix = (
            "shell.diameter" if searched else "bundle.max_shell_diameter",
            "Allow a wider shell or longer tubes, or set shell.in_parallel.",
        )
        notices.append(limit("max-shell-diameter", key, "the shell's bore is", bore, most, "size", fix))
    return notices + outcome.side.limits(outcome.film.delta_t)


def _shells_needed(outcome: Outcome, where: Mask) -> tuple[Array, Array]:
    """The fewest in series that can do the duty, and the fewest that do it with F of 0.8. NaN if no number will."""
    least, good = outcome.job.full(np.nan), outcome.job.full(np.nan)
    points = np.flatnonzero(where)
    job, size = take((outcome.job, replace(outcome.size, length=np.ones(1))), points)
    for count in range(job.case.layout.shell.in_series + 1, MOST_SHELLS + 1):
        layout = replace(job.case.layout, shell=replace(job.case.layout.shell, in_series=count))
        factor = replace(job, case=replace(job.case, layout=layout)).march(size).bare_factor()
        least[points] = np.where(np.isnan(least[points]) & (factor > 0), count, least[points])
        good[points] = np.where(np.isnan(good[points]) & (factor >= LEAST_FACTOR), count, good[points])
        if not np.isnan(good[points]).any():
            break
    return least, np.fmin(good, MOST_SHELLS)


def _unworkable(outcome: Outcome, failed: Mask) -> list[Notice]:
    case, size = outcome.case, outcome.size
    failed = np.broadcast_to(failed, case.points.shape)
    crossed, notices = failed & outcome.job.crossed(replace(size, length=np.ones(1))), []
    if case.layout.subcooler and case.vapour.straight:
        message = (
            "subcooler.tubes binds: too much of the coolant passes the condensing tubes by. "
            "Use fewer subcooler tubes, more passes or more coolant."
        )
        notices.append(Notice("temperature-cross", failed & (crossed | (not in_segments(case))), message))
    elif crossed.any() and outcome.equipment.takes_shells_in_series:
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
        values |= {"fluid": outcome.job.load.vent, "coolant": outcome.job.load.coolant_outlet}
        pinch = (
            "A pinch binds: part of the way along, the coolant would be as warm as the fluid. Raise coolant.flow, or "
            "use colder coolant."
        )
        deep = (
            f"A temperature cross binds, so deep that {MOST_SHELLS} shells in series would not do. "
            "Use more coolant, or one pass in an E shell."
        )
        straight = replace(case, layout=replace(case.layout, shell=replace(case.layout.shell, type="E")))
        pinched = replace(outcome.job, case=straight).crossed(replace(size, passes=np.ones(1), length=np.ones(1)))
        notices += [
            Notice("temperature-cross", crossed & (least > 0), cross, values),
            Notice("temperature-cross", crossed & np.isnan(least) & ~pinched, deep),
            Notice("pinch", crossed & np.isnan(least) & pinched, pinch),
        ]
    notices += [notice.only(failed) for notice in outcome.equipment.side(outcome.job.load, size).faults(crossed)]
    if case.charges_pressure and not case.vapour.straight and (outlet := case.vapour.outlet_temperature) is not None:
        curve = outcome.job.load.curve
        dew = curve.place(curve.inlet.left, (1 - 2 * NOZZLE_SHARE) * curve.saturation.pressure).temperature
        message = (
            "The fluid's pressure drop binds: it alone lowers the dew point to about fluid.outlet_temperature = "
            "{outlet:temperature}, so that nothing condenses. Lower that."
        )
        near = failed & (outlet > dew) & (outcome.job.load.superheat == 0)
        notices.append(Notice("fluid-choked", near, message, {"outlet": outlet}))
    rest = failed & ~np.asarray(anywhere(notices))
    if case.charges_pressure:
        message = (
            "The fluid's pressure drop binds: the flow would choke, or saturate at the temperature of the coolant. "
            "To lessen it, "
        )
        return [*notices, Notice("fluid-choked", rest, message + outcome.equipment.less_drop())]
    message = (
        "The condensation model has no solution for this fin and fluid. Check their sizes and properties, "
        'or try model.condensation = "rose".'
    )
    return [*notices, Notice("no-convergence", rest, message)]


def failures(outcome: Outcome) -> list[Notice]:
    case, size, failed = outcome.case, outcome.size, outcome.path.failed
    notices = _unworkable(outcome, failed) if failed.any() else []
    if not case.designing:
        return notices
    too_long = (
        "The tube length binds: it would be {length:length}, and no tube is over {limit:length}. "
        "Use more tubes or passes, or a larger temperature difference."
    )
    sizes = [
        Notice("too-long", size.length > LONGEST, too_long, {"length": size.length, "limit": LONGEST}),
        Notice(
            "too-many-tubes",
            size.tubes > MOST_TUBES,
            "The tube count binds: over ten million. Raise bundle.length or the bore.",
        ),
        Notice(
            "end-spaces",
            size.length < case.layout.shell.given_ends,
            "shell.inlet_spacing and shell.outlet_spacing bind: they take {ends:length}, and the duty needs tubes of "
            "only {length:length}. Shorten them, or use fewer tubes.",
            {"ends": case.layout.shell.given_ends, "length": size.length},
        ),
        *limits(outcome),
    ]
    if case.unknown == "count":
        bound = anywhere(sizes)
        short = (outcome.job.shortfall(outcome.path) > 1 + 1e-4) & ~bound
        key = (
            "bundle.length with the limit on the shell's diameter"
            if np.isfinite(widest_shell(outcome.job)).any()
            else "bundle.length"
        )
        message = (
            f"{key} binds: the most tubes that will go, {{tubes:.0f}}, lack {{lack:.0%}} of the area. Allow longer "
            "tubes or a wider shell."
        )
        lack = 1 - 1 / outcome.job.shortfall(outcome.path)
        sizes.append(Notice("too-many-tubes", short, message, {"tubes": size.tubes, "lack": lack}))
    return notices + [notice.only(~failed) for notice in sizes]
