"""Flow across a baffled bundle: the Bell-Delaware method in Taborek's form, read second-hand.

Low fins follow the Wolverine Data Book III. The rows of the ideal bank below Re 100 are recalled.
"""

from __future__ import annotations

from dataclasses import dataclass, field
from functools import cache, cached_property

import numpy as np

from condsize.arrays import Array, Real
from condsize.geometry.bundle import Bundle
from condsize.geometry.tube import Tube
from condsize.notices import ValidityRange

CUT_RANGE = ValidityRange("The baffle cut", 0.15, 0.45, ".0%")
REYNOLDS_RANGE = ValidityRange("The Reynolds number across the bundle", 100, 1e6, ",.0f")
LOW_FIN_FRICTION_RATIO = 1.4

# For j and for f: the two constants of the pitch's power, then c and n of c Re^n for Re from 1, 10, ... 10⁴.
_BANKS = {
    "triangular": (
        (1.450, 0.519, (1.400, -0.667), (1.360, -0.657), (0.593, -0.477), (0.321, -0.388), (0.321, -0.388)),
        (7.00, 0.500, (48.0, -1.0), (45.1, -0.973), (4.570, -0.476), (0.486, -0.152), (0.372, -0.123)),
    ),
    "rotated-square": (
        (1.930, 0.500, (1.550, -0.667), (1.498, -0.656), (0.730, -0.500), (0.370, -0.396), (0.370, -0.396)),
        (6.59, 0.520, (32.0, -1.0), (26.2, -0.913), (3.500, -0.476), (0.333, -0.136), (0.303, -0.126)),
    ),
    "square": (
        (1.187, 0.370, (0.970, -0.667), (0.900, -0.631), (0.408, -0.460), (0.107, -0.266), (0.370, -0.395)),
        (6.30, 0.378, (35.0, -1.0), (32.1, -0.963), (6.090, -0.602), (0.0815, 0.022), (0.391, -0.148)),
    ),
}
# The pitch along the flow, and the one that sets the gaps across it, over the tube pitch.
_PITCHES = {"triangular": (0.866, 1.0), "rotated-square": (0.707, 0.707), "square": (1.0, 1.0)}


@cache
def _knots(layout: str, which: int) -> tuple[Array, Array]:
    """ln(c Re^n) at the ends of the ranges. Where two ranges disagree we take their mean, so that nothing jumps."""
    places = np.log(10.0) * np.array([-12, 1, 2, 3, 4, 12])
    constant, power = np.array(_BANKS[layout][which][2:]).T
    starts, ends = np.log(constant) + power * places[:-1], np.log(constant) + power * places[1:]
    values = np.concatenate([starts[:1], (starts[1:] + ends[:-1]) / 2, ends[-1:] + (ends[-2] - starts[-1]) / 2])
    return places, values


def _bank(layout: str, which: int, reynolds: Array, pitch_ratio: Array) -> Array:
    log = np.log(np.maximum(reynolds, 1e-12))
    scale, power = _BANKS[layout][which][:2]
    crowding = scale / (1 + 0.14 * np.exp(power * log)) * np.log(1.33 / pitch_ratio)
    return np.asarray(np.exp(np.interp(log, *_knots(layout, which)) + crowding))


def ideal_bank_colburn(layout: str, reynolds: Array, pitch_ratio: Array) -> Array:
    """Colburn's j of an ideal bank.

    >>> round(float(bank_j("triangular", np.array(3e4), np.array(1.33))), 5)
    0.00588
    """
    return _bank(layout, 0, reynolds, pitch_ratio)


def ideal_bank_friction(layout: str, reynolds: Array, pitch_ratio: Array) -> Array:
    """f in Δp = 2 f rows G²/ρ."""
    return _bank(layout, 1, reynolds, pitch_ratio)


def grant_chisholm(quality: Array, constant: Real, exponent: float) -> Array:
    """Where the drop lies from that of all liquid (0) to that of all vapour (1): Grant and Chisholm's form."""
    return np.asarray(constant * (quality * (1 - quality)) ** (1 - exponent / 2) + quality ** (2 - exponent))


@dataclass(frozen=True)
class TubeBank:
    """A bundle crossed once, over `span` of its length, with no leaks: an X shell.

    The round bundle is taken as the square of equal area, which is our rule. With a given `area` between the tubes,
    as lanes give, the same tubes lie in fewer rows.
    """

    bundle: Bundle
    tube: Tube
    span: Array
    area: Array | None = field(default=None, kw_only=True)

    @cached_property
    def effective_diameter(self) -> Array:
        """Of a plain tube that blocks as much of the flow."""
        if not (tube := self.tube).has_low_fins:
            return tube.outer_diameter
        return np.asarray(tube.root_diameter + 2 * tube.fin_height * tube.mean_fin_thickness / tube.fin_pitch)

    @property
    def open_fraction(self) -> Array:
        return np.asarray(
            (self.bundle.pitch - self.effective_diameter) / (_PITCHES[self.bundle.layout][1] * self.bundle.pitch)
        )

    @property
    def row_pitch(self) -> Array:
        return _PITCHES[self.bundle.layout][0] * self.bundle.pitch

    @cached_property
    def _solid_area(self) -> Array:
        return self.span * 0.886 * self.bundle.diameter * self.open_fraction

    @cached_property
    def crossflow_area(self) -> Array:
        """S_m."""
        return self._solid_area if self.area is None else self.area

    @cached_property
    def approach_area(self) -> Array:
        """Over the shell's whole width."""
        return self.bundle.shell_diameter * self.span * (1 if self.area is None else self.area / self._solid_area)

    @cached_property
    def rows_crossed(self) -> Array:
        """Of the ideal bank that loses as much in crossflow as the whole path does."""
        return 0.886 * self.bundle.diameter / self.row_pitch * (self._solid_area / self.crossflow_area)

    @cached_property
    def window_loss_coefficient(self) -> Real:
        """The windows' loss, in heads of G²/ρ."""
        return 0.0

    @cached_property
    def heat_transfer_factor(self) -> Real:
        """h over that of the ideal bank."""
        return 1.0

    @cached_property
    def crossflow_fraction(self) -> Real:
        """The share of the flow that crosses the tubes."""
        return 1.0

    def reynolds(self, flow: Array, viscosity: Array) -> Array:
        return flow * (self.effective_diameter / self.crossflow_area) / viscosity

    def coefficient(self, flow: Array, viscosity: Array, conductivity: Array, heat_capacity: Array) -> Array:
        """One phase's h on the whole outside area."""
        reynolds = self.reynolds(flow, viscosity)
        j = ideal_bank_colburn(self.bundle.layout, reynolds, self.bundle.pitch / self.effective_diameter)
        if self.tube.has_low_fins:
            j = j * (0.58 + 0.42 * np.log(np.clip(reynolds, 20, 1000) / 20) / np.log(50))
        prandtl = viscosity * heat_capacity / conductivity
        return np.asarray(
            j * heat_capacity * flow * (self.heat_transfer_factor / self.crossflow_area) * prandtl ** (-2 / 3)
        )

    def pressure_drops(self, flow: Array, density: Array, viscosity: Array) -> tuple[Array, Array]:
        """One phase's drop over the whole path: in crossflow, and in the windows."""
        friction = ideal_bank_friction(
            self.bundle.layout, self.reynolds(flow, viscosity), self.bundle.pitch / self.effective_diameter
        )
        head = (flow / self.crossflow_area) ** 2 / density
        return friction * head * (
            (2 * LOW_FIN_FRICTION_RATIO if self.tube.has_low_fins else 2) * self.rows_crossed
        ), head * self.window_loss_coefficient

    def two_phase_pressure_drop(
        self, flow: Array, quality: Array, liquid: tuple[Array, Array], vapour: tuple[Array, Array]
    ) -> Array:
        """If the whole path were at this quality. Each phase is a density and a viscosity.

        Crossflow takes the constant for spray, which gives more drop than that for stratified flow.
        """
        (low, low_window), (high, high_window) = self.pressure_drops(flow, *liquid), self.pressure_drops(flow, *vapour)
        window = grant_chisholm(quality, 2 / (1 + np.sqrt(liquid[0] / vapour[0])), 0)
        return np.asarray(
            low + (high - low) * grant_chisholm(quality, 0.75, 0.46) + low_window + (high_window - low_window) * window
        )
