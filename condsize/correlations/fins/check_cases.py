"""The tubes and films that the examples of the fin models use.

They are two of the cases of Kumar (1998), with the bore taken as 3 mm under the root diameter. The properties are
CoolProp's, and are written out so that an example needs no property tables.
"""

from __future__ import annotations

import numpy as np

from condsize.geometry.tube import Tube
from condsize.properties.film import Film

#: Kumar's copper tube CIFT-1, with 390 fins per metre, on which he condensed steam.
CIFT_1 = Tube.with_fins(
    root_diameter=22.77e-3, inner_diameter=19.77e-3, fin_height=1.1e-3, fin_pitch=2.57e-3, tip_thickness=1.11e-3
)

#: Steam at 387.65 K, on a wall 12.55 K colder.
STEAM_FILM = Film(
    delta_t=np.array(12.55),
    density=np.array(952.29),
    vapour_density=np.array(0.95076),
    viscosity=np.array(259.05e-6),
    conductivity=np.array(0.67988),
    heat_capacity=np.array(4225.9),
    surface_tension=np.array(0.05605),
    latent_heat=np.array(2_217_360.0),
    fluid="Water",
)

#: Kumar's copper tube CIFT-4, with a nominal 1560 fins per metre, on which he condensed R-134a.
CIFT_4 = Tube.with_fins(
    root_diameter=23.08e-3,
    inner_diameter=20.08e-3,
    fin_height=0.8e-3,
    fin_pitch=0.63e-3,
    tip_thickness=0.1e-3,
    base_thickness=0.52e-3,
)

#: R-134a at 312.4 K, on a wall 6.4 K colder.
R134A_FILM = Film(
    delta_t=np.array(6.4),
    density=np.array(1163.2),
    vapour_density=np.array(49.03),
    viscosity=np.array(169.74e-6),
    conductivity=np.array(0.076407),
    heat_capacity=np.array(1476.4),
    surface_tension=np.array(0.0062083),
    latent_heat=np.array(163_810.0),
    fluid="R134a",
)
