"""What the drawings show."""

from __future__ import annotations

import math
from dataclasses import dataclass


@dataclass(frozen=True)
class Shape:
    """One shell, in metres. A nozzle with no bore is drawn without a size."""

    shell_diameter: float
    tube_length: float
    tube_diameter: float  # over the fins
    pitch: float
    layout: str
    tubes: int  # plugged and subcooling ones included
    passes: int
    head: str = "fixed"
    shell_type: str = "E"
    vertical: bool = False
    baffle_spacing: float | None = None  # in an X shell, of its supports
    baffles: int | None = None  # by default, as many as the spacing allows
    baffle_cut: float = 0.25
    baffle_type: str = "single"
    inlet_spacing: float | None = None  # by default, the ends share what the baffles leave
    outlet_spacing: float | None = None
    support_spacing: float | None = None  # between baffles that have no tubes in their windows
    detuned: bool = False
    inlet_nozzle: float | None = None  # of the shell; it has an impingement plate if the vapour enters by it
    inlets: int = 1  # of that bore, along an X shell
    outlet_nozzle: float | None = None
    tube_nozzle: float | None = None
    tube_outlet_nozzle: float | None = None  # where it differs from the inlet
    vent_nozzle: float | None = None  # of the shell
    plugged_tubes: int = 0
    subcooler_tubes: int = 0
    in_series: int = 1
    in_parallel: int = 1
    vapour_in_tubes: bool = False
    described: bool = True  # otherwise its type is assumed, and it was sized with no room for a plate

    @property
    def has_plate(self) -> bool:
        return bool(self.inlet_nozzle) and self.described and not self.vapour_in_tubes

    @property
    def baffle_count(self) -> int:
        if not self.baffle_spacing:
            return 0
        return max(int(self.tube_length / self.baffle_spacing + 1e-6) - 1, 0) if self.baffles is None else self.baffles

    @property
    def has_windows(self) -> bool:
        return self.baffle_count > 0 and self.shell_type != "X"

    @property
    def empty_windows(self) -> float | None:
        """Their cut, where they have no tubes."""
        return self.baffle_cut if self.baffle_type == "no-tubes-in-window" else None

    @property
    def baffle_edges(self) -> tuple[float, ...]:
        """In radii from the axis. Double segmental ones have that of the middle opening, and then that of the outer."""
        if self.baffle_type != "double":
            return (1 - 2 * self.baffle_cut,)
        angle = 2 * math.acos(1 - 2 * self.baffle_cut)
        return (angle - math.sin(angle)) / 8, 1 - 2 * self.baffle_cut * 0.5 ** (2 / 3)
