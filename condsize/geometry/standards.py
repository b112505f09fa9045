"""The sizes in which shells, tubes and nozzles are sold, and TEMA's rules for supports.

TEMA's figures are second-hand; docs/methods/bundle.md says which are recalled.
"""

from __future__ import annotations

import numpy as np

from condsize.arrays import Array, Mask, Real
from condsize.geometry.lattice import PLATE_WIDTH_RATIO
from condsize.geometry.materials import Material

INCH = 0.0254

SHELL_BORES = INCH * np.array(
    [8, 10, 12, *np.arange(13.25, 24, 2), *range(25, 40, 2), *range(42, 73, 3), *range(78, 121, 6)]
)
STOCK_LENGTHS = 12 * INCH * np.array([8, 10, 12, 16, 20])  # overall, tubesheets included
# Pipe of standard weight (ASME B36.10) from ¾ in; from 14 in the size is the outside diameter, and the wall ⅜ in.
NOZZLE_BORES = INCH * np.concatenate(
    [
        [0.824, 1.049, 1.610, 2.067, 3.068, 4.026, 6.065, 7.981, 10.020, 12.000],
        np.array([14, 16, 18, 20, 24, *range(30, 73, 6), *range(84, 121, 12)]) - 0.75,
    ]
)

# The most ρv², in kg/m s².
MAX_UNPROTECTED_INLET_MOMENTUM = (
    2232.0  # in a shell's inlet nozzle with no impingement plate; saturated vapour always has one
)
MAX_ENTRANCE_MOMENTUM = 5953.0  # where the fluid enters or leaves the shell and the bundle
MAX_TUBE_SIDE_MOMENTUM = 8928.0  # in a tube-side nozzle
MAX_DRAIN_MOMENTUM = 750.0  # in a condensate's outlet: about 1 m/s, at which it drains freely

USUAL_LENGTH_TO_BORE = (3.0, 15.0)  # the usual length of a shell, in bores (recalled)
WELD_ALLOWANCE = 0.05  # m on each side of a nozzle, for its wall and weld: our allowance
_RAMP_STARTS = np.column_stack([0.95 * NOZZLE_BORES, NOZZLE_BORES]).ravel()[:-1]

_SPAN_DIAMETERS = INCH * np.array([0, 0.25, 0.375, 0.5, 0.625, 0.75, 0.875, 1, 1.25, 1.5, 2])
_STIFF_SPANS = INCH * np.array([0, 26, 35, 44, 52, 60, 69, 74, 88, 100, 125])
_SOFT_SPANS = INCH * np.array([0, 22, 30, 38, 45, 52, 60, 64, 76, 87, 110])

# Classes B and C, in sixteenths of an inch: a row for each band of shell bores, a column for each band of spans.
_BAFFLE_SHELLS = INCH * np.array([14.5, 28.5, 38.5, 60.5])
_BAFFLE_SPANS = INCH * np.array([12, 24, 36, 48, 60]) * (1 + 1e-9)
_BAFFLE_SIXTEENTHS = np.array(
    [[1, 2, 3, 4, 6, 6], [2, 3, 4, 6, 6, 8], [3, 4, 5, 6, 8, 10], [4, 4, 6, 8, 10, 10], [4, 6, 8, 10, 12, 12]]
)
_TEMA_ENDS = {"fixed": "B-M", "u-tube": "B-U", "split-ring": "A-S", "pull-through": "A-T"}


def max_unsupported_span(root_diameter: Real, material: Material | None) -> Array:
    """TEMA's longest unsupported length of tube, interpolated. A metal that is not named counts as a soft one.

    >>> round(float(longest_span(0.01905, None)), 3)
    1.321
    """
    spans = _STIFF_SPANS if material and material.steel_or_nickel else _SOFT_SPANS
    return np.asarray(np.interp(root_diameter, _SPAN_DIAMETERS, spans))


def min_baffle_spacing(shell_diameter: Real) -> Array:
    """A fifth of the shell's bore, and at least 2 in."""
    return np.asarray(np.maximum(np.divide(shell_diameter, 5), 2 * INCH))


def baffle_thickness(shell_diameter: Real, span: Real) -> Array:
    """TEMA's least thickness of a baffle or support; `span` is the tubes' unsupported length."""
    row, column = np.searchsorted(_BAFFLE_SHELLS, shell_diameter), np.searchsorted(_BAFFLE_SPANS, span)
    return np.asarray(_BAFFLE_SIXTEENTHS[row, column] * INCH / 16)


def tubesheet_allowance(shell_diameter: Real, head: str) -> Array:
    """The length of a tube that its tubesheets take; a U-tube's straight leg has only one.

    Our estimate: each is a fifteenth of the bore thick, as TEMA's bending formula gives for steel at 2 MPa,
    and at least 1 in.
    """
    return np.asarray((1 if head == "u-tube" else 2) * np.maximum(np.divide(shell_diameter, 15), INCH))


def momentum_flux(flow: Real, density: Real, bore: Real) -> Array:
    """ρv² of a mass flow in a round bore."""
    return np.asarray(np.square(flow / (np.pi / 4 * np.square(bore))) / density)


def bore_for_momentum_flux(flow: Real, density: Real, momentum: Real) -> Array:
    """In which a mass flow has this ρv²."""
    return np.asarray(np.sqrt(4 / np.pi * np.abs(flow) / np.sqrt(np.multiply(density, momentum))))


def round_up_to_standard_bore(exact: Array) -> Array:
    """The least standard nozzle that is as wide; past the largest, the exact bore."""
    return np.asarray(np.maximum(NOZZLE_BORES.take(np.searchsorted(NOZZLE_BORES, exact), mode="clip"), exact))


def ramp_up_to_standard_bore(exact: Array) -> Array:
    """No less than `standard_bore`, with a short ramp before each step, so that a march can settle on it."""
    return np.asarray(np.maximum(np.interp(exact, _RAMP_STARTS, NOZZLE_BORES.repeat(2)[1:]), exact))


def standard_nozzle_bore(flow: Real, density: Real, most_momentum: Real) -> Array:
    """The least standard bore in which ρv² is at most `most_momentum`.

    >>> round(float(nozzle_for(24.0, 995.0, TUBE_SIDE_MOMENTUM)), 4)
    0.1023
    """
    return round_up_to_standard_bore(bore_for_momentum_flux(flow, density, most_momentum))


def length_taken_by_nozzle(bore: Real) -> Array:
    """The length of shell that a nozzle takes with its weld, and with an impingement plate under it.

    >>> round(float(nozzle_room(0.3)), 3)
    0.43
    """
    return np.asarray(PLATE_WIDTH_RATIO * np.asarray(bore) + 2 * WELD_ALLOWANCE)


def disproportion_factor(length: Array, shell_diameter: Array) -> Array:
    """The factor by which a shell is longer or shorter than usual for its bore; at most 1 if it is neither."""
    return np.asarray(
        np.maximum(
            USUAL_LENGTH_TO_BORE[0] * shell_diameter / length, length / (USUAL_LENGTH_TO_BORE[1] * shell_diameter)
        )
    )


def is_wider_than_long(length: Array, shell_diameter: Array) -> Mask:
    """Whether a shell is wider than it is long. One of under a metre may be as short as it likes."""
    return np.asarray((shell_diameter > length) & (shell_diameter > 1.0))


def tema_type(shell_type: str, head: str) -> str:
    """TEMA's three letters, with the front head that usually goes with the rear one.

    >>> tema_type("E", "fixed"), tema_type("J", "split-ring")
    ('BEM', 'AJS')
    """
    return _TEMA_ENDS[head].replace("-", shell_type.upper())
