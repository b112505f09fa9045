"""The bundle of a case at a given size, and the path across it."""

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


class BundleInShell(ABC):
    """A side that flows round the tubes."""

    @property
    @abstractmethod
    def bundle(self) -> Bundle: ...

    @property
    @abstractmethod
    def bank(self) -> TubeBank: ...

    @property
    def included_nozzle_pressure_drop(self) -> Array | None:
        return None


class FlowAcrossTubes(NamedTuple):
    """Across the tubes, at the inlet."""

    density: Array
    velocity: Array
    sound_speed: Array
    tube_contents_density: Array  # of what is inside the tubes
    liquid_viscosity: Array | None = None  # of a liquid, which damps them otherwise than a vapour


def make_bundle(case: Case, size: Size, nozzle: Array | None = None) -> Bundle:
    return case.layout.bundle(case.tube, size.tube_count, size.passes, nozzle)


def default_baffle_spacing(case: Case, bore: Array) -> Array:
    """A bore, or less where TEMA's span needs it. What the spaces leave of the length adds half a space to each end."""
    shell, most = case.layout.shell, standards.max_unsupported_span(case.tube.root_diameter, case.tube_metal.material)
    most = (
        most / (BAFFLE_TYPES[shell.baffle_type].spaces_per_span + 0.5)
        if shell.support_spacing is None
        else np.inf * most
    )
    return np.asarray(np.maximum(np.minimum(bore, most), standards.min_baffle_spacing(bore)))


def make_baffled_bank(case: Case, bundle: Bundle, length: Array, inlet: Array, outlet: Array) -> BaffledBank:
    """Of an E shell, or of one half of a J shell, whose nozzles have these bores."""
    shell = case.layout.shell
    spacing = (
        default_baffle_spacing(case, bundle.shell_diameter) if shell.baffle_spacing is None else shell.baffle_spacing
    )
    halves = shell.flow_paths
    first = (
        np.fmax(halves * spacing, standards.length_taken_by_nozzle(inlet))
        if shell.inlet_spacing is None
        else shell.inlet_spacing
    )
    last = (
        np.fmax(spacing, standards.length_taken_by_nozzle(outlet))
        if shell.outlet_spacing is None
        else shell.outlet_spacing
    )
    length = length / halves
    spacing, first, last = (np.minimum(space, length) for space in (spacing, first / halves, last))
    sizes = spacing, length, shell.baffle_cut, shell.sealing_strips, first, last
    return BAFFLE_TYPES[shell.baffle_type](bundle, case.tube, *sizes)
