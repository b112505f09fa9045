"""Describe the shell of one solved unit as it would be ordered, its vibration screen, and its size by HEI's method."""

from __future__ import annotations

from typing import Any

import numpy as np

from condsize.arrays import Array, single_value
from condsize.equipment.arrangement import log_mean
from condsize.geometry import standards
from condsize.results import supports
from condsize.results.solved_unit import SolvedUnit
from condsize.results.weight import design_pressures
from condsize.spec.units import ATMOSPHERE

_BAFFLE_KEYS = (
    "baffle_type",
    "baffle_spacing_m",
    "inlet_spacing_m",
    "outlet_spacing_m",
    "baffle_cut",
    "baffles",
    "sealing_strips",
)


def describe_shell(unit: SolvedUnit) -> dict[str, Any] | None:
    """Return the ``shell`` of a result: its type, its dimensions, its baffles and its nozzles.

    Parameters
    ----------
    unit : SolvedUnit
        The solved unit, of one point.

    Returns
    -------
    dict or None
        The keys of ``fields.parts.Shell``, in SI, or None if the unit has no shell.
    """
    if unit.in_shell is None:
        return None
    shell = unit.case.layout.shell
    shell_temperature, tube_temperature = metal_temperatures(unit)
    shell_gauge_pressure, tube_gauge_pressure = design_pressures(unit)
    return {
        "type": shell.tema_type,
        "tema_type": standards.tema_type(shell.tema_type, shell.rear_head) if shell.tema_type else None,
        "orientation": unit.equipment.hardware.orientation,
        "head": shell.rear_head,
        "in_series": shell.in_series,
        "in_parallel": int(single_value(shell.in_parallel)),
        "diameter_m": single_value(unit.shell_diameter),
        "bundle_diameter_m": single_value(unit.in_shell.bundle.diameter),
        **_describe_baffles(unit),
        "support_spacing_m": single_value(shell.support_spacing),
        "detuning_plate": shell.has_detuning_plate,
        "longest_span_m": single_value(supports.longest_unsupported_span(unit)),
        "tubesheet_allowance_m": single_value(standards.tubesheet_allowance(unit.shell_diameter, shell.rear_head)),
        "nozzle_loss_Pa": single_value(unit.in_shell.included_nozzle_pressure_drop),
        "nozzles": describe_nozzles(unit),
        "mean_metal_temperatures_K": {
            "shell": single_value(shell_temperature),
            "tubes": single_value(tube_temperature),
        },
        "weight_pressures_Pa": {
            "shell": single_value(shell_gauge_pressure) + ATMOSPHERE,
            "tubes": single_value(tube_gauge_pressure) + ATMOSPHERE,
        },
    }


def describe_nozzles(unit: SolvedUnit) -> dict[str, Any]:
    """Return the ``shell.nozzles`` of a result: the bore of each nozzle on one shell, and the flow in it.

    Parameters
    ----------
    unit : SolvedUnit
        The solved unit, of one point.

    Returns
    -------
    dict
        The keys of ``fields.parts.Nozzles``, in SI. A bore that the spec does not give is a standard one.
    """
    side = unit.condensing_side
    inlets = side.inlet_nozzles()
    inlet: dict[str, Any] = _describe_nozzle(inlets.flow_per_nozzle, inlets.density, inlets.bore)
    if inlets.nozzle_count:
        inlet["count"] = inlets.nozzle_count

    leaving = unit.outlet_state.phases
    drain_bore, vent_bore = side.outlet_nozzle_bores(leaving)
    coolant_flow = unit.heat_balance.coolant_flow
    return {
        "inlet": inlet,
        "condensate": _describe_if_used(
            side.flow_per_shell * (1 - leaving.quality), leaving.liquid_density, drain_bore
        ),
        "vent": _describe_if_used(side.flow_per_shell * leaving.quality, leaving.vapour_density, vent_bore),
        "coolant": _describe_if_used(
            coolant_flow / unit.case.layout.shell.in_parallel,
            unit.hydraulics.density,
            unit.coolant_side.nozzle_bore(coolant_flow),
        ),
    }


def describe_vibration(unit: SolvedUnit) -> dict[str, Any] | None:
    """Return the ``vibration`` of a result: the screen of the longest span for flow-induced vibration.

    Parameters
    ----------
    unit : SolvedUnit
        The solved unit, of one point.

    Returns
    -------
    dict or None
        The keys of ``fields.parts.Vibration``, in SI, or None if the unit has neither baffles nor supports.
    """
    screen = supports.screen_vibration(unit)
    if screen is None:
        return None
    return {
        "span_m": single_value(screen.span),
        "natural_frequency_Hz": single_value(screen.natural_frequency),
        "critical_velocity_m_s": single_value(screen.critical_velocity),
        "velocity_ratio": single_value(screen.velocity_ratio),
        "shedding_frequency_Hz": single_value(screen.shedding_frequency),
        "acoustic_frequency_Hz": single_value(screen.acoustic_frequency),
        "amplitude_m": single_value(screen.amplitude),
        "passes_screen": not single_value(screen.failed),
    }


def describe_hei(unit: SolvedUnit) -> dict[str, Any] | None:
    """Return the ``hei`` of a result: the U and the area for the same duty by the Heat Exchange Institute's method.

    Parameters
    ----------
    unit : SolvedUnit
        The solved unit, of one point.

    Returns
    -------
    dict or None
        The keys of ``fields.parts.Hei``, in SI. The area has no margin and allows for no pressure drop. It is None if
        the method neither applies nor was asked for.
    """
    if not (unit.case.methods.uses_hei or single_value(unit.is_in_hei_scope)):
        return None
    balance = unit.heat_balance
    clean_coefficient = unit.coolant_side.hei_clean_coefficient(balance.coolant_flow)
    service_resistance = unit.coolant_side.hei_service_resistance(balance.coolant_flow)
    mean_difference = log_mean(balance.dew_point - balance.coolant_inlet, balance.dew_point - balance.coolant_outlet)
    return {
        "U_clean_W_m2K": single_value(clean_coefficient),
        "U_W_m2K": single_value(1 / service_resistance),
        "area_m2": single_value(balance.duty * service_resistance / mean_difference),
        "cleanliness": single_value(1 / (service_resistance * clean_coefficient)),
        "own_U_clean_W_m2K": single_value(1 / unit.clean_resistance),
    }


def metal_temperatures(unit: SolvedUnit) -> tuple[Array, Array]:
    """Return the mean temperatures of the shell and of the tubes [K], which set their differential expansion.

    Parameters
    ----------
    unit : SolvedUnit
        The solved points.

    Returns
    -------
    shell : Array
        The mean temperature of the stream in the shell, which the shell is taken to share [K].
    tubes : Array
        The temperature halfway through the tubes' wall, averaged over the area of all zones [K].
    """
    total_area = unit.solution.area
    behind_mid_wall = unit.resistances["coolant_fouling"] + unit.resistances["wall"] / 2
    fluid_mean = np.zeros(1)
    tube_mean = np.zeros(1)
    for wall in unit.solution.zones:
        nodes = wall.nodes
        fraction_behind = np.clip((wall.coolant_resistance + behind_mid_wall) / wall.total_resistance, 0, 1)
        tube_temperature = nodes.fluid_temperature - (1 - fraction_behind) * nodes.temperature_difference
        fluid_mean = fluid_mean + np.nansum(wall.node_areas * nodes.fluid_temperature, axis=0) / total_area
        tube_mean = tube_mean + np.nansum(wall.node_areas * tube_temperature, axis=0) / total_area
    if unit.coolant_side.is_inside_tubes:
        return fluid_mean, tube_mean
    balance = unit.heat_balance
    return balance.coolant_inlet + balance.coolant_rise / 2, tube_mean


def _describe_baffles(unit: SolvedUnit) -> dict[str, Any]:
    """Return the baffles' type, spacings [m], cut [-] and counts [-] by result key. All are None without baffles."""
    if unit.baffle_spaces is None:
        return dict.fromkeys(_BAFFLE_KEYS)
    assert unit.in_shell
    shell = unit.case.layout.shell
    inlet_space, outlet_space = supports.end_spaces(unit)
    baffle_count = int(single_value(unit.baffle_spaces.baffle_count))
    if shell.tema_type == "J":  # each half has that many, and the support under the inlet counts as one more
        baffle_count = 2 * baffle_count + 1
    return {
        "baffle_type": shell.baffle_type,
        "baffle_spacing_m": single_value(unit.in_shell.bank.span),
        "inlet_spacing_m": single_value(inlet_space),
        "outlet_spacing_m": single_value(outlet_space),
        "baffle_cut": single_value(shell.baffle_cut),
        "baffles": baffle_count,
        "sealing_strips": int(single_value(shell.sealing_strips)),
    }


def _describe_nozzle(flow: Array, density: Array, bore: Array) -> dict[str, float]:
    """Return a nozzle's bore [m], velocity [m/s] and ρv² [kg/m s²] by result key, for a flow [kg/s] of this density."""
    return {
        "bore_m": single_value(bore),
        "velocity_m_s": single_value(flow / (density * np.pi / 4 * bore**2)),
        "momentum_kg_m_s2": single_value(standards.momentum_flux(flow, density, bore)),
    }


def _describe_if_used(flow: Array, density: Array, bore: Array) -> dict[str, float] | None:
    """Return a nozzle's bore [m], velocity [m/s] and ρv² [kg/m s²] by result key, or None if nothing flows in it."""
    is_used = single_value(flow * density * bore) > 0  # which is false, too, if any of them is NaN
    return _describe_nozzle(flow, density, bore) if is_used else None
