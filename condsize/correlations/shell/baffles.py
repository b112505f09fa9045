"""The path between baffles: Bell-Delaware's corrections for single segmental ones, and ours for the other kinds."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import ClassVar

import numpy as np

from condsize.arrays import Array, Real
from condsize.correlations.shell.bell_delaware import TubeBank


@dataclass(frozen=True)
class BaffledBank(TubeBank):
    """Single segmental baffles `span` apart over `length`, with TEMA's clearances."""

    stream_count: ClassVar[int] = 1
    relative_width: ClassVar[float] = 1.0  # of them all together, in widths of the bundle
    spaces_per_span: ClassVar[int] = 2  # a tube in a window rests on every other baffle

    length: Array
    cut: Array
    sealing_strips: Array  # pairs
    inlet_space: Array
    outlet_space: Array

    @cached_property
    def _central_spaces(self) -> Array:
        """Not rounded, so that the drop is smooth in the length."""
        return np.asarray(np.maximum(self.length - self.inlet_space - self.outlet_space, 0) / self.span)

    @cached_property
    def _outlet_share(self) -> Array:
        """Under 1 where the tubes are too short for both end spaces."""
        return np.asarray(np.clip((self.length - self.inlet_space) / self.outlet_space, 0, 1))

    def _spaces(self, power: float) -> Array:
        """The sum over all the spaces of their length, in central spaces, to this power."""
        inlet, outlet = ((space / self.span) ** power for space in (self.inlet_space, self.outlet_space))
        return np.asarray(self._central_spaces + inlet + self._outlet_share * outlet)

    @property
    def baffle_count(self) -> Array:
        return np.asarray(self._central_spaces + self._outlet_share)

    @cached_property
    def end_space_factor(self) -> Array:
        """J_s, with the exponent of turbulent flow."""
        return np.asarray(self._spaces(0.4) * self.span / self.length)

    @property
    def equivalent_crossings(self) -> Array:
        """The central spaces that would lose as much as all the spaces do, by R_s."""
        return self._spaces(-1.8)

    @cached_property
    def approach_area(self) -> Array:
        return self.bundle.shell_diameter * self.span * self.relative_width

    @cached_property
    def _centres(self) -> Array:
        return np.asarray(np.maximum(self.bundle.diameter - self.bundle.tube_diameter, 1e-9))

    @cached_property
    def _shell_angle(self) -> Array:
        return np.asarray(2 * np.arccos(1 - 2 * self.cut))

    @cached_property
    def window_tube_fraction(self) -> Array:
        """F_w, of the tubes."""
        angle = 2 * np.arccos(np.minimum(self.bundle.shell_diameter * (1 - 2 * self.cut) / self._centres, 1))
        return np.asarray((angle - np.sin(angle)) / (2 * np.pi))

    @cached_property
    def _bypass_area(self) -> Array:
        return np.asarray(self.relative_width * self.span * (self.bundle.shell_diameter - self.bundle.diameter))

    @cached_property
    def crossflow_area(self) -> Array:
        return np.asarray(self._bypass_area + self.relative_width * self.span * self._centres * self.open_fraction)

    @cached_property
    def window_area(self) -> Array:
        """S_w."""
        bundle, angle = self.bundle, self._shell_angle
        whole = bundle.shell_diameter**2 * (angle - np.sin(angle)) / 8
        return np.asarray(whole - bundle.tubes * self.window_tube_fraction * np.pi / 4 * bundle.tube_diameter**2)

    @cached_property
    def _leaks(self) -> tuple[Array, Array]:
        """r_s and r_l."""
        shell, outer = self.bundle.shell_diameter, self.bundle.tube_diameter
        rim = shell * (3.1e-3 + 0.004 * shell) * (2 * np.pi - self._shell_angle) / 4
        unsupported = self.spaces_per_span * self.span
        gap = np.interp(unsupported, (0.864, 0.914), (0.8e-3, 0.4e-3))  # TEMA's step at 914 mm, as a ramp
        holes = np.pi / 4 * gap * (2 * outer + gap) * self.bundle.tubes * (1 - self.window_tube_fraction)
        return rim / (rim + holes), (rim + holes) / self.crossflow_area

    @cached_property
    def _cross_rows(self) -> Array:
        return np.asarray(self.bundle.shell_diameter * (1 - 2 * self.cut) / (self.stream_count * self.row_pitch))

    @cached_property
    def _window_rows(self) -> Array:
        shell = self.bundle.shell_diameter
        depth = np.maximum(self.cut * shell - (shell - self._centres) / 2, 0)
        return np.asarray(0.8 * depth / (self.stream_count * self.row_pitch))

    @cached_property
    def _bypass(self) -> Array:
        unsealed = np.maximum(1 - np.cbrt(2 * self.sealing_strips / (self.stream_count * self._cross_rows)), 0)
        return np.asarray(self._bypass_area / self.crossflow_area * unsealed)

    @cached_property
    def leakage_factor(self) -> Array:
        """R_l."""
        rim, leak = self._leaks
        return np.asarray(np.exp(-1.33 * (1 + rim) * leak ** (0.65 - 0.15 * rim)))

    @cached_property
    def bypass_factor(self) -> Array:
        """R_b."""
        return np.asarray(np.exp(-3.7 * self._bypass))

    @cached_property
    def rows_crossed(self) -> Array:
        inlet, outlet = ((self.span / space) ** 1.8 for space in (self.inlet_space, self.outlet_space))
        central = self._central_spaces * self._cross_rows * self.leakage_factor
        ends = (inlet + self._outlet_share * outlet) * self._cross_rows + (inlet + outlet) * self._window_rows
        return np.asarray((central + ends) * self.bypass_factor)

    @cached_property
    def window_loss_coefficient(self) -> Real:
        return (
            self.baffle_count
            * (1 + 0.3 * self._window_rows)
            * self.crossflow_area
            / self.window_area
            * self.leakage_factor
        )

    @property
    def cut_factor(self) -> Real:
        """J_c."""
        return np.asarray(0.55 + 0.72 * (1 - 2 * self.window_tube_fraction))

    @cached_property
    def heat_transfer_factor(self) -> Real:
        """J_c J_l J_b J_s."""
        rim, leak = self._leaks
        floor = 0.44 * (1 - rim)
        leaking, bypassing = floor + (1 - floor) * np.exp(-2.2 * leak), np.exp(-1.25 * self._bypass)
        return np.asarray(self.cut_factor * leaking * bypassing * self.end_space_factor)

    @cached_property
    def crossflow_fraction(self) -> Real:
        """The drop goes as the square of the flow that crosses, which is our reading of R_l and R_b.

        A long end space slows the flow there, and the mean is taken along the tubes.
        """
        slowed = (1 + self.baffle_count) * self.span / self.length
        return np.asarray(np.sqrt(self.leakage_factor * self.bypass_factor) * slowed)


@dataclass(frozen=True)
class NoTubesInWindow(BaffledBank):
    """J_c is 1, and a window loses only its turning heads (recalled). Every baffle holds every tube."""

    spaces_per_span: ClassVar[int] = 1

    @cached_property
    def window_tube_fraction(self) -> Array:
        return np.zeros(1)

    @cached_property
    def _window_rows(self) -> Array:
        return np.zeros(1)

    @property
    def cut_factor(self) -> Real:
        return 1.0


@dataclass(frozen=True)
class DoubleSegmental(BaffledBank):
    """Ours, for want of an open method: two mirrored streams, each of which crosses half the rows.

    They cross a quarter of the bore from the axis, where the bundle is √3/2 as wide. That speeds them for the drop and
    for vibration, and is not credited to h. The openings of one baffle have the area of a single window of this cut.
    """

    stream_count: ClassVar[int] = 2
    relative_width: ClassVar[float] = 3**0.5

    @cached_property
    def heat_transfer_factor(self) -> Real:
        return np.asarray(super().heat_transfer_factor * (self.relative_width / self.stream_count) ** 0.6)


BAFFLE_TYPES: dict[str, type[BaffledBank]] = {
    "single": BaffledBank,
    "double": DoubleSegmental,
    "no-tubes-in-window": NoTubesInWindow,
}
