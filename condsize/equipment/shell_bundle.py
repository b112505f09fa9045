"""The tube bundle of a case at a given size, and the path across it of whichever stream is in the shell."""

from __future__ import annotations

from abc import ABC, abstractmethod
from typing import NamedTuple

import numpy as np

from condsize.arrays import Array
from condsize.case.model import Case, Size
from condsize.correlations.shell.baffles import BAFFLE_TYPES, BaffledBank
from condsize.correlations.shell.bell_delaware import TubeBank
from condsize.geometry import standards
from condsize.geometry.bundle import Bundle

KERN_REYNOLDS_LIMITS = (2000, 1e6)  # [-] the range of Kern's correlation for one phase across a bundle
_SPARE_END_SPACE = 0.5  # [baffle spaces] the most that an end space gains when the baffles are made a whole number


class BundleInShell(ABC):
    """A tube bundle together with the stream that flows round it, which is the vapour or the coolant."""

    @property
    @abstractmethod
    def bundle(self) -> Bundle:
        """Return the geometry of the bundle and of its shell."""

    @property
    @abstractmethod
    def bank(self) -> TubeBank:
        """Return the model of the flow across the bundle, with its baffles if it has any."""

    @property
    def included_nozzle_pressure_drop(self) -> Array | None:
        """Return the part of the fluid's pressure drop [Pa] that one shell's nozzles cause, or None if it has none."""
        return None


class FlowAcrossTubes(NamedTuple):
    """The stream that crosses the tubes, as the vibration screen needs it.

    Attributes
    ----------
    density : Array
        The density of the stream in the shell [kg/m³]; for a vapour, where it enters.
    velocity : Array
        Its velocity between the tubes [m/s].
    sound_speed : Array
        Its speed of sound [m/s].
    tube_contents_density : Array
        The density of what is inside the tubes [kg/m³].
    liquid_viscosity : Array or None
        The viscosity of a liquid in the shell [Pa s], which damps the tubes. It is None for a vapour.
    """

    density: Array
    velocity: Array
    sound_speed: Array
    tube_contents_density: Array
    liquid_viscosity: Array | None = None


def make_bundle(case: Case, size: Size, inlet_bore: Array | None = None) -> Bundle:
    """Return the geometry of the bundle in one shell, with room for a plate under an inlet of ``inlet_bore`` [m]."""
    return case.layout.bundle(case.tube, size.tube_count, size.passes, inlet_bore)


def default_baffle_spacing(case: Case, shell_bore: Array) -> Array:
    """Return the central baffle spacing [m] for a spec that gives none.

    It is the shell's bore, or less if the tubes' span would then pass TEMA's limit, but never under TEMA's least
    spacing. The span sets no limit if the spec has support plates.

    Parameters
    ----------
    case : Case
        The condenser, for its tubes and its type of baffle.
    shell_bore : Array
        The shell's inside diameter [m].

    Returns
    -------
    Array
        The spacing [m].
    """
    shell = case.layout.shell
    max_span = standards.max_unsupported_span(case.tube.root_diameter, case.tube_metal.material)
    if shell.support_spacing is None:
        max_spacing = max_span / (BAFFLE_TYPES[shell.baffle_type].spaces_per_span + _SPARE_END_SPACE)
    else:
        max_spacing = np.inf * max_span
    return np.asarray(np.maximum(np.minimum(shell_bore, max_spacing), standards.min_baffle_spacing(shell_bore)))


def make_baffled_bank(
    case: Case, bundle: Bundle, tube_length: Array, inlet_bore: Array, outlet_bore: Array
) -> BaffledBank:
    """Return the model of the flow between the baffles of an E shell, or of one half of a J shell.

    An end space that the spec does not give is as long as a central space, or longer if its nozzle needs that.

    Parameters
    ----------
    case : Case
        The condenser, for its baffles.
    bundle : Bundle
        The bundle and its shell.
    tube_length : Array
        The cooled length of the whole shell [m].
    inlet_bore, outlet_bore : Array
        The bores of the widest nozzles at the inlet end and at the outlet end of the path [m].

    Returns
    -------
    BaffledBank
        The bank, of the class that goes with the spec's type of baffle.
    """
    shell = case.layout.shell
    path_count = shell.flow_paths  # the two halves of a J shell share the space under its inlet

    central_space = shell.baffle_spacing
    if central_space is None:
        central_space = default_baffle_spacing(case, bundle.shell_diameter)
    inlet_space = shell.inlet_spacing
    if inlet_space is None:
        inlet_space = np.fmax(path_count * central_space, standards.length_taken_by_nozzle(inlet_bore))
    outlet_space = shell.outlet_spacing
    if outlet_space is None:
        outlet_space = np.fmax(central_space, standards.length_taken_by_nozzle(outlet_bore))

    path_length = tube_length / path_count
    return BAFFLE_TYPES[shell.baffle_type](
        bundle=bundle,
        tube=case.tube,
        span=np.minimum(central_space, path_length),
        length=path_length,
        cut=shell.baffle_cut,
        sealing_strips=shell.sealing_strips,
        inlet_space=np.minimum(inlet_space / path_count, path_length),
        outlet_space=np.minimum(outlet_space, path_length),
    )
