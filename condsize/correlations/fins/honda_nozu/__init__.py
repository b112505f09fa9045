"""Honda and Nozu's model of condensation on low fins, with their film equation solved afresh.

The modules, from the smallest scale to the largest, are:

- ``film_equation``, which solves for the film on one wall;
- ``films``, which poses the three walls of a finned tube, and ``fitted``, which has fast fits to their solutions;
- ``groove``, which says where the liquid stands between two fins;
- ``zones``, which averages round the tube, above and below the flooding angle.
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

FAST = SolutionMethod(FittedFilms(beyond=SolvedFilms()), passes=(1, 3), flooded_points=4)  # the default
EXACT = SolutionMethod(SolvedFilms(), passes=(1, 2, 3, 6, 6), flooded_points=8)  # for --exact
NOMINAL_COOLANT_COEFFICIENT = 8000.0  # on the inside area, where a tube is judged without a coolant [W/m²K]


def nominal_coolant_conductance(tube: Tube) -> Array:
    """Return the conductance of the wall and a nominal coolant film in series, on the root area [W/m²K]."""
    return 1 / (tube.wall_resistance + tube.root_diameter / (tube.inner_diameter * NOMINAL_COOLANT_COEFFICIENT))


def honda_nozu(tube: Tube, film: Film, method: SolutionMethod = FAST) -> Array:
    r"""Return the condensing coefficient of a low-finned tube by Honda and Nozu, on the root area [W/m²K].

    Surface tension draws the film from a fin's tip towards the liquid in the groove:

    .. math::
        m = -\frac{\sigma \delta^3}{3 \nu_l} \frac{dK}{dx}, \qquad \frac{dm}{dx} = \frac{k_l \Delta T}{h_{fg} \delta}

    where

    - :math:`x` is the distance along the wall from the middle of the tip [m];
    - :math:`m` is the film's flow per length of fin [kg/m s];
    - :math:`\delta` is the film's thickness [m];
    - :math:`K` is the curvature of its surface [1/m];
    - :math:`\sigma` is the surface tension [N/m];
    - :math:`\nu_l` is the liquid's kinematic viscosity [m²/s];
    - :math:`k_l` is the liquid's conductivity [W/mK];
    - :math:`\Delta T` is the saturation temperature less the wall's at the root diameter [K];
    - :math:`h_{fg}` is the latent heat [J/kg].

    The film's conductance is :math:`\int k_l/\delta \, dx`. ``zone_coefficients`` averages it above and below the
    flooding angle, and ``combine_zones`` joins the two zones with conduction round the wall.

    Parameters
    ----------
    tube : Tube
        The tube and its fins.
    film : Film
        The condensate's properties, and the temperature difference across the film [K].
    method : SolutionMethod, optional
        ``FAST`` uses fits to the film's solutions, and ``EXACT`` solves each film in full.

    Returns
    -------
    Array
        The mean coefficient on the root area [W/m²K], with a coolant of 8000 W/m²K on the inside area. A design calls
        the two functions above itself, with its own coolant.

    Notes
    -----
    The range is ours: fins 0.3 to 3 mm high at a pitch of 0.4 to 10 mm, on a root of 10 to 35 mm that is not wholly
    flooded. The vapour is still.

    The authors' fitted Nusselt expressions are not used: we solve the equation that they fitted. The flow along the
    groove, the film on the root and the blend with drainage by gravity are closures of our own.

    Examples
    --------
    A separate implementation, with its own mesh and quadrature, gives 14 170 W/m²K for R-134a on Kumar's tube CIFT-4,
    and 36 220 for steam on CIFT-1. The two should agree within 6 %.

    >>> from condsize.correlations.fins.check_cases import CIFT_1, CIFT_4, R134A_FILM, STEAM_FILM
    >>> round(float(honda_nozu(CIFT_4, R134A_FILM)), -1), round(float(honda_nozu(CIFT_1, STEAM_FILM)), -1)
    (14230.0, 36870.0)

    References
    ----------
    - Honda and Nozu (1987), J. Heat Transfer 109, 218-225. Second-hand, in outline, through Kumar (1998).
    """
    zones = zone_coefficients(tube, film, method)
    return combine_zones(zones, tube, np.asarray(nominal_coolant_conductance(tube)))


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
