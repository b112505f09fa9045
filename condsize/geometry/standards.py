"""The sizes in which shells, tubes and nozzles are sold, and TEMA's rules for baffles, supports and nozzles.

TEMA's values were read second-hand, except for those that are marked as recalled.
"""

from __future__ import annotations

import numpy as np

from condsize.arrays import Array, Mask, Real
from condsize.geometry.lattice import PLATE_WIDTH_RATIO
from condsize.geometry.materials import Material

INCH = 0.0254  # [m]

# [m] The inside diameters of standard shells.
SHELL_BORES = INCH * np.array(
    [8, 10, 12, *np.arange(13.25, 24, 2), *range(25, 40, 2), *range(42, 73, 3), *range(78, 121, 6)]
)

# [m] The lengths in which tubes are stocked, from 8 to 20 ft. They include what the tubesheets take.
STOCK_LENGTHS = 12 * INCH * np.array([8, 10, 12, 16, 20])

# [m] The inside diameters of standard-weight pipe (ASME B36.10), from a nominal ¾ in. From 14 in the nominal size is
# the outside diameter, and the wall is ⅜ in thick.
NOZZLE_BORES = INCH * np.concatenate(
    [
        [0.824, 1.049, 1.610, 2.067, 3.068, 4.026, 6.065, 7.981, 10.020, 12.000],
        np.array([14, 16, 18, 20, 24, *range(30, 73, 6), *range(84, 121, 12)]) - 0.75,
    ]
)

# [kg/m s²] The highest momentum flux, ρv². The first three are TEMA's.
MAX_UNPROTECTED_INLET_MOMENTUM = 2232.0  # in an inlet with no impingement plate (saturated vapour has one)
MAX_ENTRANCE_MOMENTUM = 5953.0  # where the fluid enters or leaves the shell and the bundle
MAX_TUBE_SIDE_MOMENTUM = 8928.0  # in a nozzle on the tube side
MAX_DRAIN_MOMENTUM = 750.0  # in the condensate's outlet: about 1 m/s, at which it drains freely

USUAL_LENGTH_TO_BORE = (3.0, 15.0)  # [-] the least and the greatest usual length of a shell, over its bore (recalled)
WELD_ALLOWANCE = 0.05  # [m] on each side of a nozzle, for its wall and its weld: our allowance
_MAX_BORE_OF_ANY_PROPORTIONS = 1.0  # [m] a shell up to this bore may be as short as it likes

# [m] The points of the curve in ``ramp_up_to_standard_bore``. It is flat up to 95 % of each standard bore, and from
# there it rises to the next.
_RAMP_EXACT_BORES = np.column_stack([0.95 * NOZZLE_BORES, NOZZLE_BORES]).ravel()[:-1]
_RAMP_STANDARD_BORES = NOZZLE_BORES.repeat(2)[1:]

# [m] TEMA's table of the longest unsupported span, by the tube's diameter.
_SPAN_TUBE_DIAMETERS = INCH * np.array([0, 0.25, 0.375, 0.5, 0.625, 0.75, 0.875, 1, 1.25, 1.5, 2])
_SPANS_OF_STEEL_AND_NICKEL = INCH * np.array([0, 26, 35, 44, 52, 60, 69, 74, 88, 100, 125])
_SPANS_OF_OTHER_METALS = INCH * np.array([0, 22, 30, 38, 45, 52, 60, 64, 76, 87, 110])

# TEMA's table of the thickness of baffles for classes B and C, in sixteenths of an inch. It has a row for each band of
# shell bores and a column for each band of spans; the bands end at these values [m].
_BAFFLE_SHELL_BANDS = INCH * np.array([14.5, 28.5, 38.5, 60.5])
_BAFFLE_SPAN_BANDS = INCH * np.array([12, 24, 36, 48, 60]) * (1 + 1e-9)  # a span at a band's end is within it
_BAFFLE_SIXTEENTHS = np.array(
    [
        [1, 2, 3, 4, 6, 6],
        [2, 3, 4, 6, 6, 8],
        [3, 4, 5, 6, 8, 10],
        [4, 4, 6, 8, 10, 10],
        [4, 6, 8, 10, 12, 12],
    ]
)

# TEMA's letters for the front head and the rear head, by the spec's name for the rear head.
_TEMA_HEAD_LETTERS = {"fixed": ("B", "M"), "u-tube": ("B", "U"), "split-ring": ("A", "S"), "pull-through": ("A", "T")}


# Baffles, supports and tubesheets


def max_unsupported_span(root_diameter: Real, material: Material | None) -> Array:
    """Return TEMA's longest unsupported length of tube [m], interpolated in its table.

    Parameters
    ----------
    root_diameter : Array or float
        The tube's outside diameter [m]. For a finned tube it is that at the root (recalled).
    material : Material or None
        The tube's metal. Steel and nickel alloys are allowed longer spans than other or unnamed metals.

    Returns
    -------
    Array
        The span [m].

    Examples
    --------
    >>> round(float(max_unsupported_span(0.01905, None)), 3)
    1.321
    """
    spans = _SPANS_OF_STEEL_AND_NICKEL if material and material.steel_or_nickel else _SPANS_OF_OTHER_METALS
    return np.asarray(np.interp(root_diameter, _SPAN_TUBE_DIAMETERS, spans))


def min_baffle_spacing(shell_diameter: Real) -> Array:
    """Return TEMA's least baffle spacing [m], which is a fifth of the shell's bore [m] and at least 2 in."""
    return np.asarray(np.maximum(np.divide(shell_diameter, 5), 2 * INCH))


def baffle_thickness(shell_diameter: Real, span: Real) -> Array:
    """Return TEMA's least thickness of a baffle or a support plate [m], for its classes B and C.

    Parameters
    ----------
    shell_diameter : Array or float
        The shell's bore [m].
    span : Array or float
        The tubes' unsupported length [m].

    Returns
    -------
    Array
        The thickness [m].
    """
    row = np.searchsorted(_BAFFLE_SHELL_BANDS, shell_diameter)
    column = np.searchsorted(_BAFFLE_SPAN_BANDS, span)
    return np.asarray(_BAFFLE_SIXTEENTHS[row, column] * INCH / 16)


def tubesheet_allowance(shell_diameter: Real, head: str) -> Array:
    """Return the length of a tube that its tubesheets take [m].

    This is our estimate. Each tubesheet is a fifteenth of the bore thick, as TEMA's formula for bending (recalled)
    gives for steel at 2 MPa, and at least 1 in.

    Parameters
    ----------
    shell_diameter : Array or float
        The shell's bore [m].
    head : str
        The rear head. The leg of a U-tube passes through one tubesheet, and any other tube through two.

    Returns
    -------
    Array
        The length [m].
    """
    tubesheet_count = 1 if head == "u-tube" else 2
    return np.asarray(tubesheet_count * np.maximum(np.divide(shell_diameter, 15), INCH))


# Nozzles


def momentum_flux(flow: Real, density: Real, bore: Real) -> Array:
    """Return ρv² [kg/m s²] of a mass flow [kg/s] of this density [kg/m³] in a round bore [m]."""
    mass_flux = flow / (np.pi / 4 * np.square(bore))
    return np.asarray(np.square(mass_flux) / density)


def bore_for_momentum_flux(flow: Real, density: Real, momentum: Real) -> Array:
    """Return the exact bore [m] in which a mass flow [kg/s] of this density [kg/m³] has this ρv² [kg/m s²]."""
    mass_flux = np.sqrt(np.multiply(density, momentum))
    return np.asarray(np.sqrt(4 / np.pi * np.abs(flow) / mass_flux))


def round_up_to_standard_bore(exact_bore: Array) -> Array:
    """Return the smallest standard nozzle bore [m] that is no less than this one; past the largest, this one itself."""
    standard_bore = NOZZLE_BORES.take(np.searchsorted(NOZZLE_BORES, exact_bore), mode="clip")
    return np.asarray(np.maximum(standard_bore, exact_bore))


def ramp_up_to_standard_bore(exact_bore: Array) -> Array:
    """Return a bore [m] that is no less than ``round_up_to_standard_bore`` gives, and is continuous in the exact one.

    Each step to the next standard size is replaced by a short ramp just before it, so that a march can converge.
    """
    return np.asarray(np.maximum(np.interp(exact_bore, _RAMP_EXACT_BORES, _RAMP_STANDARD_BORES), exact_bore))


def standard_nozzle_bore(flow: Real, density: Real, max_momentum: Real) -> Array:
    """Return the smallest standard nozzle bore [m] that keeps ρv² within a limit.

    Parameters
    ----------
    flow : Array or float
        The mass flow through the nozzle [kg/s].
    density : Array or float
        The stream's density [kg/m³].
    max_momentum : Array or float
        The limit on ρv² [kg/m s²].

    Returns
    -------
    Array
        The bore [m]. If no standard pipe is large enough, it is the exact bore at the limit.

    Examples
    --------
    >>> round(float(standard_nozzle_bore(24.0, 995.0, MAX_TUBE_SIDE_MOMENTUM)), 4)
    0.1023
    """
    return round_up_to_standard_bore(bore_for_momentum_flux(flow, density, max_momentum))


def length_taken_by_nozzle(bore: Real) -> Array:
    """Return the length of shell [m] that a nozzle of this bore [m] takes, with its weld and an impingement plate.

    >>> round(float(length_taken_by_nozzle(0.3)), 3)
    0.43
    """
    return np.asarray(PLATE_WIDTH_RATIO * np.asarray(bore) + 2 * WELD_ALLOWANCE)


# The shell as a whole


def disproportion_factor(length: Array, shell_diameter: Array) -> Array:
    """Return the factor [-] by which a shell is shorter or longer than is usual for its bore; at most 1 if neither."""
    min_ratio, max_ratio = USUAL_LENGTH_TO_BORE
    too_short = min_ratio * shell_diameter / length
    too_long = length / (max_ratio * shell_diameter)
    return np.asarray(np.maximum(too_short, too_long))


def is_wider_than_long(length: Array, shell_diameter: Array) -> Mask:
    """Return a mask of the shells whose bore [m] is more than their length [m], and also more than a metre."""
    return np.asarray((shell_diameter > length) & (shell_diameter > _MAX_BORE_OF_ANY_PROPORTIONS))


def tema_type(shell_type: str, head: str) -> str:
    """Return TEMA's three letters for this shell and rear head, with the front head that usually goes with them.

    >>> tema_type("E", "fixed"), tema_type("J", "split-ring")
    ('BEM', 'AJS')
    """
    front, rear = _TEMA_HEAD_LETTERS[head]
    return front + shell_type.upper() + rear
