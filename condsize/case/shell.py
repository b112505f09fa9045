"""This module reads the table ``[shell]``, for any kind of condenser that has a shell."""

from __future__ import annotations

import numpy as np

from condsize.arrays import Array
from condsize.case.model import ShellLayout
from condsize.case.reader import Reader

# Each of these two sizes may be written under [shell] or under [bundle].
BAFFLE_SPACING_KEYS = ("shell.baffle_spacing", "bundle.baffle_spacing")
SHELL_DIAMETER_KEYS = ("shell.diameter", "bundle.shell_diameter")

END_SPACING_KEYS = ("shell.inlet_spacing", "shell.outlet_spacing")
BAFFLE_DETAIL_KEYS = ("shell.baffle_type", "shell.baffle_cut", "shell.sealing_strips", *END_SPACING_KEYS)
NO_TUBES_IN_WINDOW = "no-tubes-in-window"


def default_baffle_cut(baffle_type: str) -> float:
    """Return the usual baffle cut for this type of baffle, as a fraction of the shell's bore [-].

    A window with no tubes in it can be smaller, and then costs fewer tubes (recalled).
    """
    return 0.15 if baffle_type == NO_TUBES_IN_WINDOW else 0.25


def read_tema_type(reader: Reader, default: str | None, only_e_shell_because: str = "") -> str | None:
    """Return TEMA's letter for the shell, or None if the spec gives none and there is no default.

    Parameters
    ----------
    reader : Reader
        The spec's values.
    default : str or None
        The letter to assume if ``shell.type`` is not given.
    only_e_shell_because : str, optional
        If only an E shell is modelled, the circumstance that rules out the others, such as "in a vertical shell".

    Returns
    -------
    str or None
        "E", "J", "X" or None.
    """
    tema_type = reader.text("shell.type") or default
    if only_e_shell_because and tema_type in ("J", "X"):
        reader.problems.append(f'shell.type = "{tema_type}" is not modelled {only_e_shell_because}. Use "E".')
    if tema_type and not reader.has("shell.type"):
        reader.assumptions.append(f"The shell is a TEMA {tema_type}, since shell.type is not given.")
    return tema_type


def read_shell(
    reader: Reader, tema_type: str | None, *, is_vertical: bool = False, has_detuning_plate: bool = False
) -> ShellLayout:
    """Return the shells and their internals.

    Parameters
    ----------
    reader : Reader
        The spec's values.
    tema_type : str or None
        TEMA's letter, as ``read_tema_type`` returns it. None means no shell, or no described path through it.
    is_vertical, has_detuning_plate : bool
        Whether the shell is vertical, and whether it has a detuning plate. Only a shell with vapour in it can say so.

    Returns
    -------
    ShellLayout
        The shells, with None for each size that the spec leaves open.
    """
    baffle_type = reader.text("shell.baffle_type", "single")
    baffle_spacing, support_spacing = _read_spacings(reader, tema_type, baffle_type)
    if has_detuning_plate:
        reader.assumptions.append(
            "The detuning plate is taken to cure any acoustic resonance. Its maker must place it for that."
        )
    return ShellLayout(
        tema_type=tema_type,
        is_vertical=is_vertical,
        diameter=_read_either(reader, SHELL_DIAMETER_KEYS),
        max_diameter=reader.number("bundle.max_shell_diameter", np.inf),
        baffle_type=baffle_type,
        baffle_spacing=baffle_spacing,
        baffle_cut=reader.number("shell.baffle_cut", default_baffle_cut(baffle_type)),
        inlet_spacing=reader.number("shell.inlet_spacing"),
        outlet_spacing=reader.number("shell.outlet_spacing"),
        support_spacing=support_spacing,
        sealing_strips=reader.number("shell.sealing_strips", 0),
        has_detuning_plate=has_detuning_plate,
        crossflow_area=reader.number("shell.crossflow_area") if tema_type == "X" else None,
        rear_head=reader.text("shell.head", "fixed"),
        in_series=int(np.nan_to_num(reader.number("shell.in_series", 1)[0], nan=1)),
        in_parallel=reader.number("shell.in_parallel", 1),
        inlet_nozzle=reader.number("shell.inlet_nozzle"),
        coolant_nozzle=reader.number("shell.coolant_nozzle"),
        design_pressures=(reader.number("datasheet.design_pressure"), reader.number("datasheet.tube_design_pressure")),
    )


def _read_either(reader: Reader, names: tuple[str, str]) -> Array | None:
    """Return a size [m] that may be written under either of two keys, or None if it is under neither."""
    reader.allow_only_one(*names)
    return reader.number(names[0] if reader.has(names[0]) else names[1])


def _read_spacings(reader: Reader, tema_type: str | None, baffle_type: str) -> tuple[Array | None, Array | None]:
    """Return the spacings of the baffles and of the supports [m]; None for one that is absent or is not given."""
    baffle_spacing = _read_either(reader, BAFFLE_SPACING_KEYS)
    support_spacing = reader.number("shell.support_spacing")
    if tema_type is None:
        return baffle_spacing, support_spacing

    if tema_type == "X":
        reader.warn_unused(list(BAFFLE_DETAIL_KEYS), "in an X shell, which has no baffles")
        if baffle_spacing is not None:
            reader.assumptions.append("An X shell has no baffles: their spacing is taken as that of its supports.")
        return None, baffle_spacing if support_spacing is None else support_spacing

    reader.warn_unused(["shell.crossflow_area"], "between baffles, whose spacing fixes it")
    if baffle_type != NO_TUBES_IN_WINDOW:
        reader.warn_unused(["shell.support_spacing"], "where baffles hold the tubes")
        support_spacing = None
    if baffle_type == "double":
        reader.assumptions.append(
            "Double segmental baffles are rated by our own extension of Bell-Delaware, which is untested."
        )
    if baffle_spacing is None:
        reader.assumptions.append(
            "The baffles are a shell's diameter apart, or closer if TEMA's longest span needs it, "
            "since shell.baffle_spacing is not given."
        )
    return baffle_spacing, support_spacing
