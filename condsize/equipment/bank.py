"""The bundle of a case at a given size, and the path across it."""

from __future__ import annotations

from abc import ABC, abstractmethod
from typing import NamedTuple

import numpy as np

from condsize.arrays import Array
from condsize.case.model import Case, Size
from condsize.correlations.shell.baffles import BAFFLES, Baffled
from condsize.correlations.shell.bell_delaware import Bank
from condsize.geometry import standards
from condsize.geometry.bundle import Bundle


class InShell(ABC):
    """A side that flows round the tubes."""

    @property
    @abstractmethod
    def bundle(self) -> Bundle: ...

    @property
    @abstractmethod
    def bank(self) -> Bank: ...

    @property
    def charged_nozzle_loss(self) -> Array | None:
        return None


class ShellFlow(NamedTuple):
    """Across the tubes, at the inlet."""

    density: Array
    velocity: Array
    sound_speed: Array
    contents_density: Array  # of what is inside the tubes
    liquid_viscosity: Array | None = None  # of a liquid, which damps them otherwise than a vapour


def bundle_of(case: Case, size: Size, nozzle: Array | None = None) -> Bundle:
    return case.layout.bundle(case.tube, size.tubes, size.passes, nozzle)


def usual_spacing(case: Case, bore: Array) -> Array:
    """A bore, or less where TEMA's span needs it. What the spaces leave of the length adds half a space to each end."""
    shell, most = case.layout.shell, standards.longest_span(case.tube.root_diameter, case.metal.material)
    most = (
        most / (BAFFLES[shell.baffle_type].spaces_in_a_span + 0.5) if shell.support_spacing is None else np.inf * most
    )
    return np.asarray(np.maximum(np.minimum(bore, most), standards.least_baffle_spacing(bore)))


def baffles_of(case: Case, bundle: Bundle, length: Array, inlet: Array, outlet: Array) -> Baffled:
    """Of an E shell, or of one half of a J shell, whose nozzles have these bores."""
    shell = case.layout.shell
    spacing = usual_spacing(case, bundle.shell_diameter) if shell.baffle_spacing is None else shell.baffle_spacing
    halves = shell.paths
    first = (
        np.fmax(halves * spacing, standards.nozzle_room(inlet)) if shell.inlet_spacing is None else shell.inlet_spacing
    )
    last = np.fmax(spacing, standards.nozzle_room(outlet)) if shell.outlet_spacing is None else shell.outlet_spacing
    length = length / halves
    spacing, first, last = (np.minimum(space, length) for space in (spacing, first / halves, last))
    sizes = spacing, length, shell.baffle_cut, shell.sealing_strips, first, last
    return BAFFLES[shell.baffle_type](bundle, case.tube, *sizes)
