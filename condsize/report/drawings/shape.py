"""This module defines the description of one shell from which the tubesheet and the side view are drawn."""

from __future__ import annotations

import math
from dataclasses import dataclass

#: The cut that is drawn where none is given, as a share of the shell's diameter [-].
DEFAULT_BAFFLE_CUT = 0.25

#: A length that is short of a whole number of baffle spaces by only this share of a space counts as whole.
_ROUNDING_TOLERANCE = 1e-6


@dataclass(frozen=True)
class Shape:
    """One shell and its bundle. A nozzle whose bore is None is drawn without a size.

    Attributes
    ----------
    shell_diameter : float
        The shell's inside diameter [m].
    tube_length : float
        The cooled length of a tube, or of one leg of a U-tube [m].
    tube_diameter : float
        The diameter over the fins [m].
    pitch : float
        The distance between the centres of neighbouring tubes [m].
    layout : str
        The pattern of the tubes, such as "triangular".
    tubes : int
        The number of tubes, including plugged and subcooling ones.
    passes : int
        The number of tube passes.
    head : str
        The rear head: "fixed", "u-tube", "split-ring" or "pull-through".
    shell_type : str
        TEMA's letter: "E", "J" or "X".
    is_vertical : bool
        Whether the shell stands on its end.
    baffle_spacing : float or None
        The spacing of the baffles, or of an X shell's supports [m].
    baffles : int or None
        The number of baffles. By default it is as many as the spacing allows.
    baffle_cut : float
        The height of a baffle's window over the shell's diameter [-].
    baffle_type : str
        "single", "double" or "no-tubes-in-window".
    inlet_spacing, outlet_spacing : float or None
        The end spaces [m]. By default they share the length that the baffles leave.
    support_spacing : float or None
        The greatest spacing of the supports between baffles that have no tubes in their windows [m].
    has_detuning_plate : bool
        Whether a plate along the bundle breaks up acoustic resonance.
    inlet_nozzle, outlet_nozzle, vent_nozzle : float or None
        The bores of the shell's nozzles [m].
    inlet_count : int
        The number of inlet nozzles of that bore, along an X shell.
    tube_inlet_nozzle, tube_outlet_nozzle : float or None
        The bores of the tube side's nozzles [m]. By default the outlet's is the inlet's.
    plugged_tubes, subcooler_tubes : int
        How many of the tubes are plugged, and how many lie under the condensate.
    in_series, in_parallel : int
        The numbers of such shells in the unit.
    vapour_in_tubes : bool
        Whether the vapour is on the tube side, with the coolant in the shell.
    is_described : bool
        Whether the spec describes the shell. If not, its type is assumed and it has no room for an impingement plate.
    """

    shell_diameter: float
    tube_length: float
    tube_diameter: float
    pitch: float
    layout: str
    tubes: int
    passes: int
    head: str = "fixed"
    shell_type: str = "E"
    is_vertical: bool = False
    baffle_spacing: float | None = None
    baffles: int | None = None
    baffle_cut: float = DEFAULT_BAFFLE_CUT
    baffle_type: str = "single"
    inlet_spacing: float | None = None
    outlet_spacing: float | None = None
    support_spacing: float | None = None
    has_detuning_plate: bool = False
    inlet_nozzle: float | None = None
    inlet_count: int = 1
    outlet_nozzle: float | None = None
    tube_inlet_nozzle: float | None = None
    tube_outlet_nozzle: float | None = None
    vent_nozzle: float | None = None
    plugged_tubes: int = 0
    subcooler_tubes: int = 0
    in_series: int = 1
    in_parallel: int = 1
    vapour_in_tubes: bool = False
    is_described: bool = True

    @property
    def has_impingement_plate(self) -> bool:
        """Return whether a plate is drawn under the shell's inlet, as it is where vapour enters a described shell."""
        return bool(self.inlet_nozzle) and self.is_described and not self.vapour_in_tubes

    @property
    def has_floating_head(self) -> bool:
        """Return whether the rear tubesheet floats inside the shell."""
        return self.head in ("split-ring", "pull-through")

    @property
    def shell_inlet_side(self) -> int:
        """Return 1 if the shell's inlet is on top, as a vapour's is, or -1 if it is underneath, as a coolant's is."""
        return -1 if self.vapour_in_tubes else 1

    @property
    def baffle_count(self) -> int:
        """Return the number of baffles, or of an X shell's supports."""
        if not self.baffle_spacing:
            return 0
        if self.baffles is not None:
            return self.baffles
        spaces = int(self.tube_length / self.baffle_spacing + _ROUNDING_TOLERANCE)
        return max(spaces - 1, 0)

    @property
    def has_windows(self) -> bool:
        """Return whether the plates are baffles with windows, and not an X shell's supports."""
        return self.baffle_count > 0 and self.shell_type != "X"

    @property
    def empty_window_cut(self) -> float | None:
        """Return the baffle cut [-] if the windows have no tubes in them, or else None."""
        return self.baffle_cut if self.baffle_type == "no-tubes-in-window" else None

    @property
    def baffle_edges(self) -> tuple[float, ...]:
        """Return the distance of each cut edge of a baffle from the shell's axis, in shell radii [-].

        A single segmental baffle has one edge. Double segmental baffles have that of the central opening, and then
        that of the two outer openings. Either baffle opens about the area of a single segmental window of the same cut.
        """
        single_edge = 1 - 2 * self.baffle_cut
        if self.baffle_type != "double":
            return (single_edge,)
        # The window's area is (θ - sin θ)/2 in radii squared, and a central strip of half-width w has about 4 w.
        window_angle = 2 * math.acos(single_edge)
        central_edge = (window_angle - math.sin(window_angle)) / 8
        # A segment's area goes about as its height to the power 3/2, and each outer opening has half the area.
        outer_edge = 1 - 2 * self.baffle_cut * 0.5 ** (2 / 3)
        return central_edge, outer_edge
