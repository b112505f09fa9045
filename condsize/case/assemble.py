"""This module assembles a case from a spec's values. ``read_case`` calls the package's other readers in order."""

from __future__ import annotations

import numpy as np

from condsize.arrays import Array
from condsize.case.coolant.state import read_coolant_stream
from condsize.case.coolant.substance import convert_coolant_flow_to_mass
from condsize.case.duty import read_stated_duties
from condsize.case.fluid.required_properties import check_fluid_properties
from condsize.case.fluid.state import read_fluid_stream
from condsize.case.kinds import kind_of
from condsize.case.known_quantities import resolve_known_quantities
from condsize.case.methods import check_hei_applies, read_methods
from condsize.case.model import Case, FluidStream
from condsize.case.reader import Reader
from condsize.case.tube import read_any_tube

_FILM_COEFFICIENT_KEYS = ["model.condensing_coefficient", "model.coolant_coefficient", "model.subcooling_coefficient"]


def default_command(reader: Reader) -> str:
    """Return the command that a study runs unless it is told: "rate" if the spec fixes the size, or else "design"."""
    return "rate" if reader.has("bundle.length") and reader.has("bundle.tubes") else "design"


def read_case(reader: Reader, command: str, count: int, exact: bool = False) -> Case:
    """Return the case that a spec describes, checked and ready to be solved.

    Parameters
    ----------
    reader : Reader
        The spec's values. It is left holding the warnings, the assumptions, and the faults of single points.
    command : {"design", "rate", "check"}
        What is to be done. A check is a rating for a search among units: it holds each unit to the default vent, where
        "rate" would find the outlet that the unit does reach.
    count : int
        The number of points in the batch.
    exact : bool
        Whether Honda and Nozu's film equations are to be solved, in place of the fast fit to their solutions.

    Returns
    -------
    Case
        The batch, in SI units.

    Raises
    ------
    InputError
        With every mistake that holds for the whole batch.
    """
    kind = kind_of(reader)
    with np.errstate(all="ignore"):  # a missing or unreadable number is carried along as NaN
        # The order matters: a mixture and a listed tube each add values that the later steps read.
        convert_coolant_flow_to_mass(reader)
        fluid_stream = read_fluid_stream(reader)
        duties = read_stated_duties(reader)
        coolant_stream = read_coolant_stream(
            reader,
            condensing_temperature=_highest_condensing_temperature(fluid_stream),
            duty=duties[0].value if duties else None,
        )
        tube, tube_metal = read_any_tube(reader)
        layout = kind.read_layout(reader, tube)
        methods = read_methods(reader, tube, fluid_stream.fluid, kind, exact)

        case = Case(
            unknown="length" if command == "design" else "overdesign",  # a stand-in until it is worked out
            point_indices=np.arange(count),
            duty=None,
            fluid_stream=fluid_stream,
            coolant_stream=coolant_stream,
            tube=tube,
            tube_metal=tube_metal,
            layout=layout,
            methods=methods,
            may_find_outlet=command == "rate",
        )
        case = resolve_known_quantities(reader, kind, case, duties)

        check_fluid_properties(reader, kind, case)
        check_hei_applies(reader, case)
        _note_what_is_left_out(reader, case)
        reader.raise_problems()
        return case


def _highest_condensing_temperature(stream: FluidStream) -> Array | None:
    """Return the temperature [K] below which the coolant must stay, or None if a rating is to find it.

    It is the dew point, less the part of a small glide that a wet inlet has passed already. With a wide glide
    it is the dew point itself, and the heat balance makes the closer check.
    """
    if stream.dew_point is None:
        return None
    glide_passed = stream.fluid.glide(stream.dew_point) * (1 - stream.inlet_quality)
    return stream.dew_point - np.where(stream.fluid.has_negligible_glide, glide_passed, 0)


def _note_what_is_left_out(reader: Reader, case: Case) -> None:
    """Tell the user of vapour shear that earns no credit, and of film coefficients that do not affect the size."""
    vapour_velocity_is_known = case.fluid_stream.approach_velocity is not None or case.fluid_path_is_known
    if case.tube.has_low_fins and vapour_velocity_is_known:
        reader.assumptions.append("No credit is taken for vapour shear on fins.")
    if case.methods.bypasses_films:
        reader.warn_unused(_FILM_COEFFICIENT_KEYS, "for the size, since U does not come from the films")
