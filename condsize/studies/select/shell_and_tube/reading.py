"""Read the selection of a shell-and-tube unit from the spec of one operating case."""

from __future__ import annotations

from condsize.case.reader import Reader
from condsize.case.shell import BAFFLE_SPACING_KEYS, SHELL_DIAMETER_KEYS
from condsize.equipment import equipment_of
from condsize.errors import InputError
from condsize.spec.keys.coolant import BOILING_COOLANT_KEY
from condsize.spec.keys.select import SELECT_LISTS
from condsize.spec.spec import Spec
from condsize.studies.select.problem import SelectionProblem, read_goal
from condsize.studies.select.shell_and_tube.tubes import NEW_SHELL_ADVICE, TubeReader

# Keys that describe one particular bundle, and so cannot hold for every standard unit.
KEYS_OF_ONE_BUNDLE = ("bundle.rows", "fluid.velocity")

# The lists that give the sizes of a new unit.
_SIZE_LISTS = [key for key in SELECT_LISTS if key not in ("select.tubes", "select.rows")]


def read_selection_problem(spec: Spec, pressure_may_float: bool = False) -> SelectionProblem:
    """Return what one operating case asks of a shell-and-tube unit.

    A spec that gives the tube count and the length asks for retubing, unless it also lists sizes under ``[select]``
    and gives no shell diameter.

    Parameters
    ----------
    spec : Spec
        The spec of the case.
    pressure_may_float : bool
        Whether the spec of a new unit may leave out its condensing temperature.

    Returns
    -------
    SelectionProblem

    Raises
    ------
    InputError
        If the spec is wrong, or leaves no tube to try.
    """
    reader = Reader(spec)
    _check_keys(reader)
    reader.warnings.clear()  # each unit's own rating repeats the warnings about the spec
    describes_bundle = reader.has("bundle.tubes") and reader.has("bundle.length")
    is_retubing = describes_bundle and (reader.has(*SHELL_DIAMETER_KEYS) or not reader.has(*_SIZE_LISTS))
    tube_reader = TubeReader(spec, reader, pressure_may_float)

    present_tube = None
    if is_retubing:
        present_tube = tube_reader.spec_tube(in_existing_unit=True)
        if not equipment_of(present_tube.case).hardware.accepts_low_fins:
            raise InputError(
                f"Fins are modelled only outside horizontal tubes, so this unit cannot be retubed. {NEW_SHELL_ADVICE}"
            )
        reader.warn_unused(_SIZE_LISTS, "in retubing, which keeps the shell")
    else:
        unused = [*KEYS_OF_ONE_BUNDLE] if shell_is_fixed(reader) else ["bundle.tubes", *KEYS_OF_ONE_BUNDLE]
        reader.warn_unused(unused, "since each shell has its own")

    if is_retubing or reader.text("select.tubes"):
        tubes = tube_reader.listed_tubes(present_tube)
    else:
        tubes = [tube_reader.spec_tube(in_existing_unit=False)]
    goal = read_goal(reader, tubes, present_tube)
    if not is_retubing and reader.has(*BAFFLE_SPACING_KEYS) and not reader.has("shell.type", "select.shell_types"):
        reader.assumptions.append("Only E shells are tried, since a baffle spacing is given and no type.")
    return SelectionProblem(
        spec=spec,
        reader=reader,
        tubes=tubes,
        goal=goal,
        present_tube=present_tube,
        tubes_left_out=tube_reader.left_out,
    )


def shell_is_fixed(reader: Reader) -> bool:
    """Return whether the spec gives one shell diameter and lists no others, so that its tube count can be kept."""
    return reader.has(*SHELL_DIAMETER_KEYS) and not reader.has("select.shell_diameters")


def _check_keys(reader: Reader) -> None:
    """Note the keys that a selection of shells cannot take, or that limit what it checks."""
    reader.allow_only_one("select.minimize", "select.maximize")
    reader.refuse(["select.rows"], "is for an air-cooled unit. Remove it.")
    if reader.has("condenser.jacket_diameter"):
        reader.problems.append(
            "`select` chooses shells, and condenser.jacket_diameter describes a jacket round each tube. "
            "Remove it for coolant across a shell, or run `condsize design`."
        )
    elif reader.has(BOILING_COOLANT_KEY):
        reader.assumptions.append(
            "A boiling coolant's flow is not known, so its velocity and pressure drop are not checked."
        )
