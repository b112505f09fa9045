"""The warnings of a solved batch."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from condsize.correlations import hei
from condsize.notices import Notice
from condsize.results import supports
from condsize.results.failures import disagreements, limits
from condsize.results.outcome import Outcome
from condsize.results.warnings import coolant, service, stream
from condsize.solver.sizing import LEAST_FACTOR


def unit_warnings(outcome: Outcome) -> list[Notice]:
    case, load, side, path = outcome.case, outcome.load, outcome.side, outcome.path
    notices = [] if case.methods.overall else _films(outcome)
    notices += side.warnings(path.dry_heat > 0 if path.dry else None, path.pool.area / path.area if path.pool else None)
    notices += coolant.warnings(outcome)
    if not case.designing:
        notices += [replace(n, template=n.template.replace(" binds:", " is exceeded:")) for n in limits(outcome)]
    near = replace(case, claims=tuple(replace(claim, tolerance=0.01) for claim in case.claims))
    for notice in disagreements(near, load):
        message = notice.template.replace(
            "Keep the one that you trust.", "That is within their rounding; the second is used."
        )
        notices.append(Notice("givens-differ", notice.where, message, notice.values))
    approach = np.minimum(
        load.hottest - load.coolant_outlet,
        np.minimum(load.wet_end, load.condensate if case.layout.subcooler else load.liquid_outlet) - load.coolant_inlet,
    )
    return [
        *notices,
        _passes(outcome),
        *stream.warnings(outcome),
        *_fluid_drop(outcome),
        *_overall(outcome),
        *supports.warnings(outcome),
        *service.warnings(outcome),
        Notice(
            "undersized",
            outcome.overdesign < -1e-4,
            "The unit is too small for this duty: it lacks {lack:.1%} of the area needed.",
            {"lack": -outcome.overdesign},
        ),
        Notice(
            "partial-condensation",
            outcome.filled & (case.unknown == "exit quality"),
            "The tube is too short to condense the whole flow: the exit quality is {quality:.3f}.",
            {"quality": load.outlet_quality},
        ),
        Notice(
            "close-approach",
            approach < 0.5,
            "The streams come within {approach:difference} of each other, so a small error in either "
            "temperature moves the size a lot.",
            {"approach": approach},
        ),
        Notice(
            "long-tubes",
            (outcome.size.length > 18) & case.designing,
            "Tubes of {length:length} are hard to buy and to ship. Set bundle.max_length"
            + (
                ", or use more passes."
                if case.layout.passes is not None and case.unknown != "length"
                else ", or use more tubes."
            ),
            {"length": outcome.size.length},
        ),
    ]


def _films(outcome: Outcome) -> list[Notice]:
    """The ranges of the models that gave U."""
    case, film, side = outcome.case, outcome.film, outcome.side
    notices = side.check_film(outcome.job.surface, film, outcome.to_coolant)
    if case.methods.fixed_coefficient is None:
        notices += case.vapour.fluid.check(outcome.load.curve.inlet.dew, film.delta_t)
    return notices + outcome.coolant.check(outcome.hydraulics)


def _passes(outcome: Outcome) -> Notice:
    factor = outcome.path.correction_factor
    low = (
        "The passes leave only F = {factor:.2f} of counterflow's temperature difference. Below 0.8 a small error in a "
        "temperature moves the size a lot. " + outcome.equipment.against_a_cross
    )
    return Notice("low-correction-factor", factor < LEAST_FACTOR, low, {"factor": factor})


def _fluid_drop(outcome: Outcome) -> list[Notice]:
    lost = outcome.saturation_loss / 2 / outcome.mean_difference
    values = {"drop": outcome.fluid_pressure_drop, "loss": outcome.saturation_loss, "lost": lost}
    costs = "The fluid's pressure drop of {drop:pressure_drop} lowers its saturation temperature by {loss:difference}. "
    if outcome.case.charges_pressure:
        doubt = (
            "That is in the area. But the drop is uncertain by a factor of two, and twice as much would take about "
            "{lost:.0%} more of the mean temperature difference."
        )
        return [Notice("fluid-pressure-drop", lost > 0.05, costs + doubt, values)]
    lanes = (
        "The vapour cannot cross a solid bundle of this size without losing much of its pressure. The area holds only "
        "with vapour lanes; otherwise describe the shell, with shell.type and shell.in_parallel."
    )
    unchecked = "fluid.max_pressure_drop is not checked, since the maker's steam lanes set a power plant's drop."
    limited = np.isfinite(outcome.case.vapour.max_pressure_drop)
    free = "That is not in the area, and takes about {lost:.0%} of the mean temperature difference. To charge it, give "
    free += "fluid.pressure." if outcome.case.path_known else "shell.type."
    return [
        Notice("fluid-pressure-drop", outcome.needs_lanes, lanes),
        Notice("fluid-pressure-drop", limited & outcome.has_lanes if limited.any() else False, unchecked),
        Notice("fluid-pressure-drop", lost > 0.02, costs + free, values),
    ]


def _overall(outcome: Outcome) -> list[Notice]:
    """Our own clean U beside a given one, or beside HEI's."""
    case, tube = outcome.case, outcome.case.tube
    if (given := case.methods.overall_coefficient) is not None:
        ours = tube.root_area / tube.outside_area / outcome.clean_resistance
        message = (
            "model.overall_coefficient = {given:coefficient} is above our own U for clean tubes, {ours:coefficient}."
        )
        return [Notice("optimistic-u", given > ours, message, {"given": given, "ours": ours})]
    if case.methods.hei:
        return hei.check(tube, outcome.hydraulics.velocity, case.cooling.inlet, outcome.saturation.pressure)
    if not outcome.suits_hei.any():
        return []
    ours, theirs = 1 / outcome.clean_resistance, outcome.coolant.hei_clean(outcome.load.coolant_flow)
    message = (
        "Our clean U of {ours:coefficient} is above HEI's {theirs:coefficient}, which rests on real surface "
        "condensers. "
        'To size by theirs, set model.overall = "hei".'
    )
    return [Notice("above-hei", (ours > theirs) & outcome.suits_hei, message, {"ours": ours, "theirs": theirs})]
