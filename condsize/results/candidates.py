"""Describe the size that a design found for each number of passes, and say why it was or was not chosen.

The rules of the choice are in ``condsize.solver.sizing``. The verdicts here only put its outcome into words.
"""

from __future__ import annotations

from typing import Any

import numpy as np

from condsize.arrays import Array, single_value
from condsize.geometry.standards import USUAL_LENGTH_TO_BORE, is_wider_than_long
from condsize.results.solved_unit import SolvedUnit
from condsize.solver.candidates import Candidate, max_shell_diameter
from condsize.solver.problem import SizingProblem
from condsize.solver.sizing import MIN_F_FACTOR, PREFERRED_LENGTH, RANK_INFEASIBLE, RANK_POOR, RANK_UNUSUAL, choose_size

_AREA_TOLERANCE = 1e-6  # areas that differ by a smaller fraction than this count as equal


def describe_candidates(problem: SizingProblem, unit: SolvedUnit) -> list[dict[str, Any]]:
    """Return the ``candidates`` of a result: the size for each number of passes, with a verdict on it.

    Parameters
    ----------
    problem : SizingProblem
        The problem as the search saw it. It is sized again if the unit did not keep its candidates.
    unit : SolvedUnit
        The unit that was chosen, of one point.

    Returns
    -------
    list of dict
        The keys of ``fields.parts.Candidate``, in SI. The list is empty for a rating, or if the passes are given.
    """
    if not problem.case.is_design or problem.case.layout.passes is not None:
        return []
    ranked = unit.candidates or choose_size(problem, every_candidate=True).candidates
    return [_describe(problem, candidate, single_value(rank), unit) for candidate, rank in ranked]


def _describe(problem: SizingProblem, candidate: Candidate, rank: int, chosen: SolvedUnit) -> dict[str, Any]:
    """Return one candidate's size, pressure drops and verdict by result key, in SI."""
    case, size = problem.case, candidate.size
    works = np.isfinite(single_value(candidate.growth_factor))

    def if_it_works(value: Array) -> Any:
        """Return the value as a Python number in the same unit, or NaN if no size works with these passes."""
        return single_value(value) if works else np.nan

    return {
        "passes": int(single_value(size.passes)),
        "tube_count": int(single_value(size.tube_count)),
        "tube_length_m": if_it_works(size.tube_length),
        "area_root_m2": if_it_works(case.root_area(size)),
        "coolant_velocity_m_s": single_value(candidate.velocity),
        "coolant_pressure_drop_Pa": if_it_works(candidate.coolant_pressure_drop),
        "fluid_pressure_drop_Pa": if_it_works(candidate.fluid_pressure_drop) if case.fluid_path_is_known else None,
        "correction_factor": if_it_works(candidate.correction_factor),
        "verdict": _verdict(problem, candidate, rank, chosen),
    }


def _verdict(problem: SizingProblem, candidate: Candidate, rank: int, chosen: SolvedUnit) -> str:
    """Return "chosen", or a few words on why the candidate was rejected."""
    if single_value(candidate.size.passes) == single_value(chosen.size.passes):
        return "chosen"
    if np.isinf(single_value(candidate.growth_factor)):
        has_cross = single_value(problem.has_temperature_cross(candidate.size))
        return "temperature cross" if has_cross else "the vapour chokes"
    if rank == RANK_INFEASIBLE:
        return _why_infeasible(problem, candidate)
    if rank >= RANK_POOR:
        return _why_poor(problem, candidate)
    if rank == RANK_UNUSUAL:
        return _why_unusual(problem, candidate)
    return _why_outscored(problem, candidate, chosen)


def _why_infeasible(problem: SizingProblem, candidate: Candidate) -> str:
    """Return a few words that name the limits which a candidate exceeds."""
    case, size = problem.case, candidate.size
    is_over = {
        "max_length": size.tube_length > case.layout.max_tube_length,
        "max_pressure_drop": candidate.coolant_pressure_drop > case.coolant_stream.max_pressure_drop,
        "fluid.max_pressure_drop": candidate.fluid_pressure_drop > case.fluid_stream.max_pressure_drop,
        "the shell's diameter": problem.shell_diameter(size, given=False) > max_shell_diameter(problem),
    }
    exceeded = [limit for limit, where in is_over.items() if single_value(where)] or ["the shell's diameter"]
    if exceeded == ["max_length", "max_pressure_drop"]:
        return "over both limits"
    return "over " + " and ".join(exceeded)


def _why_poor(problem: SizingProblem, candidate: Candidate) -> str:
    """Return a few words on why a candidate that meets the limits would still be a poor condenser."""
    size = candidate.size
    if single_value(is_wider_than_long(size.tube_length, problem.shell_diameter(size))):
        return "wider than it is long"
    if single_value(candidate.correction_factor) < MIN_F_FACTOR:
        return "F below 0.8"
    return "too short for a baffle" if problem.case.layout.tube_length is None else "coolant too slow"


def _why_unusual(problem: SizingProblem, candidate: Candidate) -> str:
    """Return a few words on how a sound candidate departs from the usual proportions or velocity."""
    size = candidate.size
    if problem.case.layout.tube_length is not None:
        return "coolant too slow"
    if single_value(size.tube_length) > PREFERRED_LENGTH:
        return "longer than stock tubes"
    min_length_to_bore, _ = USUAL_LENGTH_TO_BORE
    if single_value(size.tube_length / problem.shell_diameter(size)) > min_length_to_bore:
        return "slender for its shell"
    return "short for its shell"


def _why_outscored(problem: SizingProblem, candidate: Candidate, chosen: SolvedUnit) -> str:
    """Return a few words on why a candidate with no fault of its own lost to the chosen unit."""
    case, size = problem.case, candidate.size
    is_larger = single_value(case.root_area(size) / chosen.root_area) > 1 + _AREA_TOLERANCE
    pumps_no_harder = single_value(candidate.coolant_pressure_drop / chosen.hydraulics.pressure_drop) <= 1

    if case.layout.tube_length is not None:
        return "no fewer tubes" if is_larger or pumps_no_harder else "not worth the pumping"
    if single_value(candidate.tubes_added) and is_larger:
        return "slowed to fit: more area"
    if single_value(size.passes) > single_value(chosen.size.passes):
        return "more passes than needed"
    if is_larger:
        return "more area"
    return "more pressure drop in the fluid" if pumps_no_harder else "not worth the pumping"
