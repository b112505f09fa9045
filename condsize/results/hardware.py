"""The shell of one solved unit as it would be ordered, its vibration screen, and HEI's view of it."""

from __future__ import annotations

from typing import Any

import numpy as np

from condsize.arrays import Array, single_value
from condsize.equipment.arrangement import log_mean
from condsize.geometry import standards
from condsize.results import supports
from condsize.results.solved_unit import SolvedUnit
from condsize.results.warnings.service import metal_temperatures
from condsize.results.weight import design_pressures
from condsize.spec.units import ATMOSPHERE


def _nozzle(flow: Array, density: Array, bore: Array) -> dict[str, float]:
    return {
        "bore_m": single_value(bore),
        "velocity_m_s": single_value(flow / (density * np.pi / 4 * bore**2)),
        "momentum_kg_m_s2": single_value(standards.momentum_flux(flow, density, bore)),
    }


def _if_any(flow: Array, density: Array, bore: Array) -> dict[str, float] | None:
    return _nozzle(flow, density, bore) if single_value(flow * density * bore) > 0 else None


def describe_nozzles(outcome: SolvedUnit) -> dict[str, Any]:
    """Of one shell, in standard bores."""
    case, side, cooling = outcome.case, outcome.condensing_side, outcome.heat_balance.coolant_flow
    left, entry = outcome.outlet_state.phases, side.inlet_nozzles()
    drain, vent = side.outlet_nozzle_bores(left)
    return {
        "inlet": _nozzle(entry.flow_per_nozzle, entry.density, entry.bore)
        | ({"count": entry.nozzle_count} if entry.nozzle_count else {}),
        "condensate": _if_any(side.flow_per_shell * (1 - left.quality), left.liquid_density, drain),
        "vent": _if_any(side.flow_per_shell * left.quality, left.vapour_density, vent),
        "coolant": _if_any(
            cooling / case.layout.shell.in_parallel,
            outcome.hydraulics.density,
            outcome.coolant_side.nozzle_bore(cooling),
        ),
    }


def _baffles(outcome: SolvedUnit) -> dict[str, Any]:
    """A J shell has a support under its inlet, which counts as one of them."""
    plan, spaces = outcome.case.layout.shell, outcome.baffle_spaces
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
    count = int(single_value(spaces.baffle_count))
    lengths = map(single_value, (outcome.in_shell.bank.span, *supports.end_spaces(outcome), plan.baffle_cut))
    values = (
        plan.baffle_type,
        *lengths,
        2 * count + 1 if plan.tema_type == "J" else count,
        int(single_value(plan.sealing_strips)),
    )
    return dict(zip(keys, values, strict=True))


def describe_shell(outcome: SolvedUnit) -> dict[str, Any] | None:
    holder, plan = outcome.in_shell, outcome.case.layout.shell
    if holder is None:
        return None
    pressures = [single_value(pressure) + ATMOSPHERE for pressure in design_pressures(outcome)]
    metals = list(map(single_value, metal_temperatures(outcome)))
    return {
        "type": plan.tema_type,
        "tema_type": plan.tema_type and standards.tema_type(plan.tema_type, plan.rear_head),
        "orientation": outcome.equipment.orientation,
        "head": plan.rear_head,
        "in_series": plan.in_series,
        "in_parallel": int(single_value(plan.in_parallel)),
        "diameter_m": single_value(outcome.shell_diameter),
        "bundle_diameter_m": single_value(holder.bundle.diameter),
        **_baffles(outcome),
        "support_spacing_m": single_value(plan.support_spacing),
        "detuning_plate": plan.has_detuning_plate,
        "longest_span_m": single_value(supports.longest_unsupported_span(outcome)),
        "tubesheet_allowance_m": single_value(standards.tubesheet_allowance(outcome.shell_diameter, plan.rear_head)),
        "nozzle_loss_Pa": single_value(holder.included_nozzle_pressure_drop),
        "nozzles": describe_nozzles(outcome),
        "mean_metal_temperatures_K": dict(zip(("shell", "tubes"), metals, strict=True)),
        "weight_pressures_Pa": dict(zip(("shell", "tubes"), pressures, strict=True)),
    }


def describe_vibration(outcome: SolvedUnit) -> dict[str, Any] | None:
    if (found := supports.screen_vibration(outcome)) is None:
        return None
    return {
        "span_m": single_value(found.span),
        "natural_frequency_Hz": single_value(found.natural_frequency),
        "critical_velocity_m_s": single_value(found.critical_velocity),
        "velocity_ratio": single_value(found.velocity_ratio),
        "shedding_frequency_Hz": single_value(found.shedding_frequency),
        "acoustic_frequency_Hz": single_value(found.acoustic_frequency),
        "amplitude_m": single_value(found.amplitude),
        "passes_screen": not single_value(found.failed),
    }


def describe_hei(outcome: SolvedUnit) -> dict[str, Any] | None:
    """The area that the same duty needs by HEI's method, with no margin and no pressure drop."""
    if not (outcome.case.methods.uses_hei or single_value(outcome.is_in_hei_scope)):
        return None
    load, coolant = outcome.heat_balance, outcome.coolant_side
    clean, resistance = (
        coolant.hei_clean_coefficient(load.coolant_flow),
        coolant.hei_service_resistance(load.coolant_flow),
    )
    difference = log_mean(load.dew_point - load.coolant_inlet, load.dew_point - load.coolant_outlet)
    return {
        "U_clean_W_m2K": single_value(clean),
        "U_W_m2K": single_value(1 / resistance),
        "area_m2": single_value(load.duty * resistance / difference),
        "cleanliness": single_value(1 / (resistance * clean)),
        "own_U_clean_W_m2K": single_value(1 / outcome.clean_resistance),
    }
