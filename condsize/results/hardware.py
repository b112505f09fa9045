"""The shell of one solved unit as it would be ordered, its vibration screen, and HEI's view of it."""

from __future__ import annotations

from typing import Any

import numpy as np

from condsize.arrays import Array, one
from condsize.equipment.arrangement import log_mean
from condsize.geometry import standards
from condsize.results import supports
from condsize.results.outcome import Outcome
from condsize.results.warnings.service import metal_temperatures
from condsize.results.weight import design_pressures
from condsize.spec.units import ATMOSPHERE


def _nozzle(flow: Array, density: Array, bore: Array) -> dict[str, float]:
    return {
        "bore_m": one(bore),
        "velocity_m_s": one(flow / (density * np.pi / 4 * bore**2)),
        "momentum_kg_m_s2": one(standards.momentum(flow, density, bore)),
    }


def _if_any(flow: Array, density: Array, bore: Array) -> dict[str, float] | None:
    return _nozzle(flow, density, bore) if one(flow * density * bore) > 0 else None


def nozzles(outcome: Outcome) -> dict[str, Any]:
    """Of one shell, in standard bores."""
    case, side, cooling = outcome.case, outcome.side, outcome.load.coolant_flow
    left, entry = outcome.outlet.phases, side.inlet_nozzle()
    drain, vent = side.outlet_bores(left)
    return {
        "inlet": _nozzle(entry.flow, entry.density, entry.bore) | ({"count": entry.nozzles} if entry.nozzles else {}),
        "condensate": _if_any(side.flow * (1 - left.quality), left.liquid_density, drain),
        "vent": _if_any(side.flow * left.quality, left.vapour_density, vent),
        "coolant": _if_any(
            cooling / case.layout.shell.in_parallel, outcome.hydraulics.density, outcome.coolant.nozzle(cooling)
        ),
    }


def _baffles(outcome: Outcome) -> dict[str, Any]:
    """A J shell has a support under its inlet, which counts as one of them."""
    plan, spaces = outcome.case.layout.shell, outcome.spaces
    keys = (
        "baffle_type",
        "baffle_spacing_m",
        "inlet_spacing_m",
        "outlet_spacing_m",
        "baffle_cut",
        "baffles",
        "sealing_strips",
    )
    if spaces is None:
        return dict.fromkeys(keys)
    assert outcome.in_shell
    count = int(one(spaces.baffles))
    lengths = map(one, (outcome.in_shell.bank.span, *supports.end_spaces(outcome), plan.baffle_cut))
    values = plan.baffle_type, *lengths, 2 * count + 1 if plan.type == "J" else count, int(one(plan.sealing_strips))
    return dict(zip(keys, values, strict=True))


def shell(outcome: Outcome) -> dict[str, Any] | None:
    holder, plan = outcome.in_shell, outcome.case.layout.shell
    if holder is None:
        return None
    pressures = [one(pressure) + ATMOSPHERE for pressure in design_pressures(outcome)]
    metals = list(map(one, metal_temperatures(outcome)))
    return {
        "type": plan.type,
        "tema_type": plan.type and standards.tema_type(plan.type, plan.head),
        "orientation": outcome.equipment.orientation,
        "head": plan.head,
        "in_series": plan.in_series,
        "in_parallel": int(one(plan.in_parallel)),
        "diameter_m": one(outcome.shell_diameter),
        "bundle_diameter_m": one(holder.bundle.diameter),
        **_baffles(outcome),
        "support_spacing_m": one(plan.support_spacing),
        "detuning_plate": plan.detuned,
        "longest_span_m": one(supports.longest_span(outcome)),
        "tubesheet_allowance_m": one(standards.tubesheet_allowance(outcome.shell_diameter, plan.head)),
        "nozzle_loss_Pa": one(holder.charged_nozzle_loss),
        "nozzles": nozzles(outcome),
        "mean_metal_temperatures_K": dict(zip(("shell", "tubes"), metals, strict=True)),
        "weight_pressures_Pa": dict(zip(("shell", "tubes"), pressures, strict=True)),
    }


def vibration(outcome: Outcome) -> dict[str, Any] | None:
    if (found := supports.vibration(outcome)) is None:
        return None
    return {
        "span_m": one(found.span),
        "natural_frequency_Hz": one(found.natural_frequency),
        "critical_velocity_m_s": one(found.critical_velocity),
        "velocity_ratio": one(found.velocity_ratio),
        "shedding_frequency_Hz": one(found.shedding_frequency),
        "acoustic_frequency_Hz": one(found.acoustic_frequency),
        "amplitude_m": one(found.amplitude),
        "passes_screen": not one(found.failed),
    }


def hei(outcome: Outcome) -> dict[str, Any] | None:
    """The area that the same duty needs by HEI's method, with no margin and no pressure drop."""
    if not (outcome.case.methods.hei or one(outcome.suits_hei)):
        return None
    load, coolant = outcome.load, outcome.coolant
    clean, resistance = coolant.hei_clean(load.coolant_flow), coolant.hei_resistance(load.coolant_flow)
    difference = log_mean(load.dew - load.coolant_inlet, load.dew - load.coolant_outlet)
    return {
        "U_clean_W_m2K": one(clean),
        "U_W_m2K": one(1 / resistance),
        "area_m2": one(load.duty * resistance / difference),
        "cleanliness": one(1 / (resistance * clean)),
        "own_U_clean_W_m2K": one(1 / outcome.clean_resistance),
    }
