"""These functions answer the questions that several reports ask of a design or a rating.

Throughout this package, a key that an older stored result may lack is read with ``get``.
"""

from __future__ import annotations

from condsize.report.blocks import Data


def has_warning(result: Data, *codes: str) -> bool:
    """Return whether the result has a warning with any of these codes."""
    return any(warning["code"] in codes for warning in result["warnings"])


def has_coolant_flow(result: Data) -> bool:
    """Return whether a coolant flows through the unit. None does if the wall is held at a given temperature."""
    return result["coolant_flow_kg_s"] is not None


def has_fixed_wall_temperature(result: Data) -> bool:
    """Return whether the spec holds the wall at a temperature, with neither a flowing nor a boiling coolant."""
    return not has_coolant_flow(result) and not result["inputs"]["coolant"].get("boiling")


def has_apparent_fouling(result: Data) -> bool:
    """Return whether the result is a rating from a plant's readings that gave an apparent fouling and a cleanliness."""
    return bool(result["from_readings"] and result["apparent_fouling_m2K_W"] is not None and result["cleanliness"])


def shell_count(result: Data) -> int:
    """Return the number of shells in series times that in parallel, or 1 for a unit without a shell."""
    shell = result["shell"]
    return int(shell["in_series"] * shell["in_parallel"]) if shell else 1


def gas_within_fluid_flow(result: Data) -> float:
    """Return the non-condensable gas that ``fluid_flow_kg_s`` includes [kg/s].

    The gas is included when the spec gives it as part of a composition or of a table. Otherwise this is zero.
    """
    gas = result["inputs"]["fluid"]["gas"]
    return float(gas["flow_kg_s"]) if gas and gas.get("in_flow") else 0.0


def service_coefficient(result: Data) -> float:
    """Return TEMA's service U on the root area [W/m²K], at which the whole surface does exactly the duty."""
    return float(result["duty_W"] / result["area_root_m2"] / result["mean_temperature_difference_K"])


def has_individual_fins(tube: Data) -> bool:
    """Return whether a tube's outside diameter is measured over fins. A plain tube's is not, nor one's in plates."""
    return tube["type"] not in ("plain", "plate-fin")


def has_known_bore(tube: Data) -> bool:
    """Return whether the tube's bore is real. It is a placeholder if a wall's temperature is given without a metal."""
    return bool(tube["conductivity_W_mK"] or not tube.get("wall_temperature_K"))


def unit_and_its_cases(result: Data) -> list[Data]:
    """Return the result, followed by the summary of each case if ``select`` chose the unit for a table of cases."""
    return [result, *result.get("cases", ())]


def largest_nozzles(result: Data) -> dict[str, Data | None]:
    """Return each of the shell's nozzles by name, as sized for the case that needs the largest, or None if absent."""
    nozzles_by_case = [result["shell"]["nozzles"], *(case["nozzles"] for case in result.get("cases", ()))]

    def area_then_momentum(nozzle: Data | None) -> tuple[float, float]:
        if not (nozzle and nozzle["bore_m"]):
            return 0, 0
        return nozzle["bore_m"] ** 2 * nozzle.get("count", 1), nozzle["momentum_kg_m_s2"] or 0

    return {
        name: max((nozzles[name] for nozzles in nozzles_by_case), key=area_then_momentum) for name in nozzles_by_case[0]
    }
