"""Honda and Nozu's model of condensation on low fins, with their film equation solved afresh.

H. Honda and S. Nozu, J. Heat Transfer 109 (1987) 218-225. Their fitted Nusselt expressions are not used.
The flow along the groove, the root and the blend with gravity are closures of our own.
"""

from __future__ import annotations

import numpy as np

from condsize.arrays import Array
from condsize.correlations.fins.honda_nozu.films import SolvedFilms
from condsize.correlations.fins.honda_nozu.fitted import FittedFilms
from condsize.correlations.fins.honda_nozu.zones import SolutionMethod, combine_zones, zone_coefficients
from condsize.correlations.fins.model import LOW_FIN_RANGE, HorizontalTubeModel, low_fin_checks
from condsize.geometry.tube import Tube
from condsize.properties.film import Film

FAST = SolutionMethod(FittedFilms(beyond=SolvedFilms()), passes=(1, 3), flooded_points=4)
EXACT = SolutionMethod(SolvedFilms(), passes=(1, 2, 3, 6, 6), flooded_points=8)
NOMINAL_COOLANT_COEFFICIENT = 8000.0  # W/m²K on the inside area, where a tube is judged without a coolant


def nominal_coolant_conductance(tube: Tube) -> Array:
    """Wall and stand-in coolant in series, on the root area."""
    return 1 / (tube.wall_resistance + tube.root_diameter / (tube.inner_diameter * NOMINAL_COOLANT_COEFFICIENT))


def honda_nozu(tube: Tube, film: Film, method: SolutionMethod = FAST) -> Array:
    """h on the root area, with 8000 W/m²K inside the tube."""
    return combine_zones(zone_coefficients(tube, film, method), tube, np.asarray(nominal_coolant_conductance(tube)))


MODEL = HorizontalTubeModel(
    name="honda-nozu",
    title="Honda-Nozu",
    is_for_fins=True,
    source="Honda and Nozu 1987; their film equation solved, with closures of our own",
    validity=LOW_FIN_RANGE,
    error_band=0.2,
    error_basis="the authors' ±20 % over 11 fluids and 22 tubes",
    coefficient=honda_nozu,
    check=low_fin_checks("honda-nozu"),
)
