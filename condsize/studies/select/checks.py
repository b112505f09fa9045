"""The limits that a unit must meet, and the measure of how far it misses them.

Some are the spec's own. The others are rules of good practice, each of which is only a warning in a rating.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from condsize.arrays import Array, single_value
from condsize.case.model import Case
from condsize.correlations.vibration import MAX_AMPLITUDE_RATIO, MAX_RESONANCE_RATIO, MAX_VELOCITY_RATIO
from condsize.equipment import equipment_of
from condsize.geometry import standards
from condsize.notices import Notice
from condsize.solver.candidates import MAX_PREFERRED_VELOCITY
from condsize.solver.sizing import MIN_F_FACTOR
from condsize.spec.keys import MEASURES
from condsize.studies.goal import split_limit_key
from condsize.studies.select.problem import SelectionProblem

# Codes of checks and statuses that other modules refer to.
TEMPERATURE_CROSS = "temperature-cross"
CHOKED = "fluid-choked"
PROPORTIONS = "proportions"
VELOCITY_LOW = "velocity-low"
HEAVY_FLOODING = "heavy-flooding"

VELOCITY_COLUMN = "coolant_velocity_m_s"

_MAX_OVER_TARGET_VELOCITY = 1.1  # the multiple of coolant.velocity up to which a rating gives no warning [-]
_NEAR_MIN_VELOCITY = 1.2  # a coolant.velocity under this multiple of the default minimum lowers that minimum [-]
_MAX_FLOODED_FRACTION = 0.999  # just short of all round the tube [-]
_ROUNDING_TOLERANCE = 1e-9  # the excess within which a value counts as on its limit [-]
_MAX_EXCESS = 50  # keeps the excess finite where a value or a limit is zero [-]
_TINY = 1e-300

_SALT_COOLANTS = ("seawater", "calcium chloride", "sodium chloride")
_VIBRATION_COLUMNS = ("vibration_ratio", "vortex_amplitude", "resonance")

# The column and the kind of quantity of each measure that [select.limits] can limit.
_LIMITED_MEASURES = {
    **{name: (measure.column, measure.kind) for name, measure in MEASURES.items()},
    "area": ("area_outside_m2", "area"),
    "vibration_ratio": ("vibration_ratio", "number"),
    "slenderness": ("slenderness", "number"),
}

# What a message calls a measure, where its name will not do.
_MEASURE_LABELS = {
    "pressure_drop": "coolant pressure drop",
    "velocity": "coolant velocity",
    "area_outside": "outside area",
    "area_root": "root area",
    "correction_factor": "F",
    "u": "U",
}

# The upper limits that stand outside [select.limits]: the code, column, label and kind of quantity of each key.
_SPEC_LIMITS = {
    "coolant.max_pressure_drop": (
        "max-pressure-drop",
        "coolant_pressure_drop_Pa",
        "coolant pressure drop",
        "pressure_drop",
    ),
    "fluid.max_pressure_drop": (
        "max-fluid-pressure-drop",
        "estimated_pressure_drop",
        "fluid pressure drop",
        "pressure_drop",
    ),
    "bundle.max_length": ("max-length", "tube_length_m", "length", "length"),
    "bundle.max_shell_diameter": ("max-shell-diameter", "shell_diameter_m", "shell", "size"),
}


@dataclass(frozen=True, kw_only=True)
class Check:
    """A limit on one output of a unit.

    Attributes
    ----------
    code : str
        The code under which a failure is reported.
    column : str
        The output that is limited.
    limit : float
        The limit, in that output's SI unit.
    is_upper_limit : bool
        Whether the output must be at most the limit, and not at least.
    label : str
        What a message calls the output.
    quantity_kind : str
        The kind of quantity, which gives the unit in a message.
    source : str
        Where the limit comes from, for a message.
    is_good_practice : bool
        Whether it is a default rule, which the spec does not ask for.
    """

    code: str
    column: str
    limit: float
    is_upper_limit: bool = True
    label: str
    quantity_kind: str = "number"
    source: str
    is_good_practice: bool = False

    def excess(self, columns: Mapping[str, Array]) -> Array:
        """Return the logarithm [-] of the factor by which each unit breaks the limit.

        That is ln(value / limit) for an upper limit, and its negative for a lower one. So it is positive where the
        check fails, and the excesses of unlike checks can be added. It is NaN where the output is not known.
        """
        value = columns.get(self.column, np.full(1, np.nan))
        limit = self.limit
        if self.column == "overdesign":  # which may be zero or less, so the area ratios are compared
            value = 1 + value
            limit = 1 + limit
        log_ratio = np.log(np.maximum(value, _TINY) / max(limit, _TINY))
        excess = log_ratio if self.is_upper_limit else -log_ratio
        return np.where(np.abs(excess) <= _ROUNDING_TOLERANCE, 0, np.clip(excess, -_MAX_EXCESS, _MAX_EXCESS))

    def notice(self, value: float) -> Notice:
        """Return the phrase that says how this value, in SI, fails the check."""
        side = "over" if self.is_upper_limit else "under"
        kind = self.quantity_kind
        template = f"{self.label} {{value:{kind}}}, {side} {{limit:{kind}}} ({self.source})"
        return Notice(self.code, True, template, {"value": value, "limit": self.limit})


def checks_for(problem: SelectionProblem, case: Case) -> list[Check]:
    """Return all the checks of one operating case: the spec's, and then those of good practice.

    A limit in the spec replaces the rule of good practice on the same side of the same output. A limit on the
    vibration ratio replaces all three rules on vibration.

    Parameters
    ----------
    problem : SelectionProblem
        The operating case.
    case : Case
        That case with the tube that is being tried.
    """
    checks = requested_checks(problem, case)
    replaced = {(check.column, check.is_upper_limit) for check in checks}
    if ("vibration_ratio", True) in replaced:
        replaced |= {(column, True) for column in _VIBRATION_COLUMNS}
    checks += [
        replace(check, is_good_practice=True)
        for check in _good_practice_checks(problem, case)
        if (check.column, check.is_upper_limit) not in replaced and check.code not in problem.waived_checks
    ]
    if problem.is_hypothetical:
        return [check for check in checks if check.column in _VIBRATION_COLUMNS]
    return checks


def requested_checks(problem: SelectionProblem, case: Case) -> list[Check]:
    """Return the checks that cannot be waived: the spec's limits, enough area for the duty, and no flooding.

    The arguments are those of ``checks_for``.
    """
    reader = problem.reader
    checks = _select_limit_checks(problem, case)

    has_stated_duty = case.is_design or case.unknown == "overdesign"
    has_margin = reader.has("bundle.margin")
    if has_stated_duty and (has_margin or not reader.has("select.limits.min_overdesign")):
        checks.append(
            Check(
                code="undersized",
                column="overdesign",
                limit=single_value(reader.number("bundle.margin", 0)),
                is_upper_limit=False,
                label="overdesign",
                quantity_kind="fraction",
                source="bundle.margin" if has_margin else "the duty",
            )
        )
    for key, (code, column, label, kind) in _SPEC_LIMITS.items():
        if reader.has(key):
            limit = single_value(reader.number(key))
            checks.append(Check(code=code, column=column, limit=limit, label=label, quantity_kind=kind, source=key))
    if (max_wallis := equipment_of(case).sizing.max_wallis_number) is not None:
        checks.append(
            Check(code="reflux-flooding", column="wallis", limit=max_wallis, label="Wallis number", source="flooding")
        )
    return checks


def _select_limit_checks(problem: SelectionProblem, case: Case) -> list[Check]:
    """Return a check for each key of ``[select.limits]``."""
    uses_all_area = case.unknown == "temperature" and not problem.is_retubing
    checks = []
    for key, limit in problem.goal.limits.items():
        measure, is_upper_limit = split_limit_key(key)
        column, kind = _LIMITED_MEASURES[measure]
        if column == "overdesign" and uses_all_area:
            continue
        checks.append(
            Check(
                code=key,
                column=column,
                limit=limit,
                is_upper_limit=is_upper_limit,
                label=_MEASURE_LABELS.get(measure, measure.replace("_", " ")),
                quantity_kind=kind,
                source=key,
            )
        )
    return checks


def _good_practice_checks(problem: SelectionProblem, case: Case) -> list[Check]:
    """Return the default rules for a shell-and-tube unit."""
    checks = [*_velocity_checks(problem, case), *_mechanical_checks(case)]
    checks.append(
        Check(
            code="low-correction-factor",
            column="correction_factor",
            limit=MIN_F_FACTOR,
            is_upper_limit=False,
            label="F",
            source="too near a temperature cross",
        )
    )

    lists_both_sizes = problem.requested_values("select.shell_diameters") and problem.requested_values("select.lengths")
    if not (problem.is_retubing or lists_both_sizes):
        shortest, longest = standards.USUAL_LENGTH_TO_BORE
        upper = Check(
            code=PROPORTIONS, column="slenderness", limit=longest, label="length over bore", source="usual proportions"
        )
        checks += [replace(upper, limit=shortest, is_upper_limit=False), upper]

    # The theories overrate a tube that is flooded all round, so it must not win against other tubes by them.
    compares_tubes = problem.is_retubing or len(problem.tubes) > 1
    uses_fin_theory = case.tube.has_low_fins and case.methods.condensation_model not in ("fixed", "measured", "kumar")
    if compares_tubes and uses_fin_theory:
        checks.append(
            Check(
                code=HEAVY_FLOODING,
                column="flooded_fraction",
                limit=_MAX_FLOODED_FRACTION,
                label="flooded",
                quantity_kind="fraction",
                source="no model holds",
            )
        )
    return checks


def _velocity_checks(problem: SelectionProblem, case: Case) -> list[Check]:
    """Return the lower limit on the coolant's velocity, against fouling, and the lowest of its upper limits."""
    coolant = case.coolant_stream
    if coolant.is_isothermal:
        return []
    min_velocity = equipment_of(case).sizing.min_coolant_velocity
    upper_limits = []

    material = case.tube_metal.material
    if material:
        is_salty = coolant.coolant.name in _SALT_COOLANTS
        erosion_limit = material.seawater_limit if is_salty else material.fresh_water_limit
        upper_limits.append(_velocity_check("velocity-high", erosion_limit, f"erosion of {material.name}"))

    if coolant.velocity is not None and not problem.is_retubing:
        target = single_value(coolant.velocity)
        if target < min_velocity * _NEAR_MIN_VELOCITY:
            min_velocity = min(min_velocity, target / 2)
        limit = _MAX_OVER_TARGET_VELOCITY * target
        upper_limits.append(_velocity_check("velocity-above-target", limit, "coolant.velocity plus 10 %"))
    elif not problem.is_retubing and not (material and _coolant_pressure_drop_counts(problem)):
        source = "the default of select.limits.max_velocity"
        upper_limits.append(_velocity_check("velocity-high", MAX_PREFERRED_VELOCITY, source))

    checks = [replace(_velocity_check(VELOCITY_LOW, min_velocity, "fouling"), is_upper_limit=False)]
    if upper_limits:
        checks.append(min(upper_limits, key=lambda check: check.limit))
    return checks


def _velocity_check(code: str, limit: float, source: str) -> Check:
    return Check(
        code=code,
        column=VELOCITY_COLUMN,
        limit=limit,
        label="coolant velocity",
        quantity_kind="velocity",
        source=source,
    )


def _coolant_pressure_drop_counts(problem: SelectionProblem) -> bool:
    """Return whether the coolant's pressure drop is limited or priced, which keeps its velocity down."""
    is_priced = problem.goal.measure == "cost" and problem.goal.prices.per_kwh > 0
    return is_priced or problem.reader.has("coolant.max_pressure_drop", "select.limits.max_pressure_drop")


def _mechanical_checks(case: Case) -> list[Check]:
    """Return the rules on spans, baffles, nozzles and vibration, most of which are TEMA's."""
    max_span = single_value(standards.max_unsupported_span(case.tube.root_diameter, case.tube_metal.material))
    return [
        Check(code="long-span", column="span", limit=max_span, label="span", quantity_kind="size", source="TEMA"),
        Check(
            code="close-baffles",
            column="baffle_spacing_ratio",
            limit=1.0,
            is_upper_limit=False,
            label="baffle spacing",
            quantity_kind="fraction",
            source="of TEMA's minimum",
        ),
        Check(
            code="nozzle-on-baffle",
            column="end_space_ratio",
            limit=1.0,
            is_upper_limit=False,
            label="end space",
            quantity_kind="fraction",
            source="of what its nozzle needs",
        ),
        Check(
            code="vibration",
            column="vibration_ratio",
            limit=MAX_VELOCITY_RATIO,
            label="vibration ratio",
            source="our margin",
        ),
        Check(
            code="vibration",
            column="vortex_amplitude",
            limit=MAX_AMPLITUDE_RATIO,
            label="vortex amplitude",
            quantity_kind="fraction",
            source="of a diameter; TEMA",
        ),
        Check(
            code="vibration",
            column="resonance",
            limit=MAX_RESONANCE_RATIO,
            label="acoustic resonance: the frequencies match by",
            quantity_kind="fraction",
            source="TEMA",
        ),
        Check(
            code="nozzle-momentum",
            column="momentum",
            limit=standards.MAX_ENTRANCE_MOMENTUM,
            label="inlet ρv²",
            quantity_kind="momentum_flux",
            source="TEMA",
        ),
    ]
