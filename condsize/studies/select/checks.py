"""What a unit must meet, and by how much it misses."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from condsize.arrays import Array, single_value
from condsize.case.model import Case
from condsize.correlations.in_tube.two_phase import WALLIS_LIMIT
from condsize.correlations.vibration import MAX_AMPLITUDE_RATIO, MAX_RESONANCE_RATIO, MAX_VELOCITY_RATIO
from condsize.equipment import equipment_of
from condsize.geometry import standards
from condsize.notices import Notice
from condsize.solver.candidates import MAX_PREFERRED_VELOCITY
from condsize.solver.sizing import MIN_F_FACTOR
from condsize.spec.keys import MEASURES
from condsize.studies.select.problem import SelectionProblem

VELOCITY, CROSSED, CHOKED = "coolant_velocity_m_s", "temperature-cross", "fluid-choked"
OVER_TARGET = 1.1  # of coolant.velocity, as far as a rating goes without a warning
_ROUNDING = 1e-9
PROPORTIONS = "proportions"
_MEASURES = (
    MEASURES | {"area": MEASURES["area_outside"]} | {n: (n, "number", "") for n in ("vibration_ratio", "slenderness")}
)
_OF_VIBRATION = ("vibration_ratio", "vortex_amplitude", "resonance")
_WORDS = {
    "pressure_drop": "coolant drop",
    "fluid_pressure_drop": "fluid drop",
    "velocity": "coolant velocity",
    "area_outside": "outside area",
    "area_root": "root area",
    "correction_factor": "F",
    "u": "U",
}


@dataclass(frozen=True)
class Check:
    code: str
    column: str
    most: bool  # whether the limit is an upper one
    limit: float
    what: str
    kind: str
    source: str  # of the limit
    own: bool = False  # the spec does not ask for it; it is good practice

    def excess(self, columns: Mapping[str, Array]) -> Array:
        """The logarithm of the factor by which the limit is broken. NaN where the figure is not known."""
        value, limit = columns.get(self.column, np.full(1, np.nan)), self.limit
        if self.column == "overdesign":
            value, limit = 1 + value, 1 + limit
        excess = np.log(np.maximum(value, 1e-300) / max(limit, 1e-300)) * (1 if self.most else -1)
        return np.where(np.abs(excess) <= _ROUNDING, 0, np.clip(excess, -50, 50))

    def notice(self, value: float) -> Notice:
        side = "over" if self.most else "under"
        template = f"{self.what} {{value:{self.kind}}}, {side} {{limit:{self.kind}}} ({self.source})"
        return Notice(self.code, True, template, {"value": value, "limit": self.limit})


def checks_for(enquiry: SelectionProblem, case: Case) -> list[Check]:
    """A limit under [select.limits] replaces our own on the same figure."""
    asked = asked_checks(enquiry, case)
    taken = {(check.column, check.most) for check in asked}
    if ("vibration_ratio", True) in taken:
        taken |= {("vortex_amplitude", True), ("resonance", True)}
    own = [check for check in _good_practice(enquiry, case) if (check.column, check.most) not in taken]
    checks = asked + [check for check in own if check.code not in enquiry.waived]
    return [check for check in checks if check.column in _OF_VIBRATION] if enquiry.supposed else checks


def asked_checks(enquiry: SelectionProblem, case: Case) -> list[Check]:
    reader, checks = enquiry.reader, []
    for key, limit in enquiry.objective.limits.items():
        side, _, name = key.rpartition(".")[2].partition("_")
        column, kind, _ = _MEASURES[name]
        if column == "overdesign" and case.unknown == "temperature" and not enquiry.retubing:
            continue  # such a case uses all the area
        checks.append(Check(key, column, side == "max", limit, _WORDS.get(name, name.replace("_", " ")), kind, key))
    rated_for_duty = case.is_design or case.unknown == "overdesign"
    if rated_for_duty and (reader.has("bundle.margin") or not reader.has("select.limits.min_overdesign")):
        source = "bundle.margin" if reader.has("bundle.margin") else "the duty"
        margin = single_value(reader.number("bundle.margin", 0))
        checks.append(Check("undersized", "overdesign", False, margin, "overdesign", "fraction", source))
    for code, key, column, what, kind in (
        ("max-pressure-drop", "coolant.max_pressure_drop", "coolant_pressure_drop_Pa", "coolant drop", "pressure_drop"),
        ("max-fluid-pressure-drop", "fluid.max_pressure_drop", "fluid_drop", "fluid drop", "pressure_drop"),
        ("max-length", "bundle.max_length", "tube_length_m", "length", "length"),
        ("max-shell-diameter", "bundle.max_shell_diameter", "shell_diameter_m", "shell", "size"),
    ):
        if reader.has(key):
            checks.append(Check(code, column, True, single_value(reader.number(key)), what, kind, key))
    if equipment_of(case).can_flood:
        checks.append(Check("reflux-flooding", "wallis", True, WALLIS_LIMIT, "Wallis number", "number", "flooding"))
    return checks


def _velocities(enquiry: SelectionProblem, case: Case) -> list[Check]:
    cooling, material = case.coolant_stream, case.tube_metal.material
    if cooling.is_isothermal:
        return []
    least = equipment_of(case).min_coolant_velocity
    limits = [("velocity-low", least, "fouling")]
    if material:
        salt = cooling.coolant.name in ("seawater", "calcium chloride", "sodium chloride")
        limit = material.seawater_limit if salt else material.fresh_water_limit
        limits.append(("velocity-high", limit, f"erosion of {material.name}"))
    priced = enquiry.objective.name == "cost" and enquiry.objective.prices["per_kwh"] > 0
    paid_for = enquiry.reader.has("coolant.max_pressure_drop", "select.limits.max_pressure_drop") or priced
    if cooling.velocity is not None and not enquiry.retubing:
        target = single_value(cooling.velocity)
        limits[0] = ("velocity-low", min(least, target / 2), "fouling") if target < least * 1.2 else limits[0]
        limits.append(("velocity-above-target", OVER_TARGET * target, "coolant.velocity and a tenth"))
    elif not enquiry.retubing and not (material and paid_for):
        limits.append(("velocity-high", MAX_PREFERRED_VELOCITY, "the most without select.limits.max_velocity"))
    limits[1:] = sorted(limits[1:], key=lambda each: each[1])[:1]
    return [
        Check(code, VELOCITY, code != "velocity-low", limit, "coolant velocity", "velocity", source, True)
        for code, limit, source in limits
    ]


def _good_practice(enquiry: SelectionProblem, case: Case) -> list[Check]:
    """Each is a warning in a rating."""
    span = single_value(standards.max_unsupported_span(case.tube.root_diameter, case.tube_metal.material))
    rows = [
        ("long-span", "span", True, span, "span", "size", "TEMA"),
        ("close-baffles", "baffle_room", False, 1.0, "baffle spacing", "fraction", "of TEMA's least"),
        ("nozzle-on-baffle", "end_room", False, 1.0, "end space", "fraction", "of what its nozzle needs"),
        ("vibration", "vibration_ratio", True, MAX_VELOCITY_RATIO, "vibration ratio", "number", "our margin"),
        (
            "vibration",
            "vortex_amplitude",
            True,
            MAX_AMPLITUDE_RATIO,
            "vortex amplitude",
            "fraction",
            "of a diameter; TEMA",
        ),
        (
            "vibration",
            "resonance",
            True,
            MAX_RESONANCE_RATIO,
            "acoustic resonance: the tones match by",
            "fraction",
            "TEMA",
        ),
        ("nozzle-momentum", "momentum", True, standards.MAX_ENTRANCE_MOMENTUM, "inlet ρv²", "momentum_flux", "TEMA"),
        ("low-correction-factor", "correction_factor", False, MIN_F_FACTOR, "F", "number", "too near a cross"),
    ]
    if not (enquiry.retubing or (enquiry.listed("select.shell_diameters") and enquiry.listed("select.lengths"))):
        for most, limit in zip((False, True), standards.USUAL_LENGTH_TO_BORE, strict=True):
            rows.append((PROPORTIONS, "slenderness", most, limit, "length over bore", "number", "usual proportions"))
    # The theories overrate a tube that is flooded all round, so it must not win against others by them.
    compared = enquiry.retubing or len(enquiry.tubes) > 1
    if compared and case.tube.has_low_fins and case.methods.condensation_model not in ("fixed", "measured", "kumar"):
        rows.append(("heavy-flooding", "flooded_fraction", True, 0.999, "flooded", "fraction", "no model holds"))
    return [*_velocities(enquiry, case), *(Check(*row, own=True) for row in rows)]
