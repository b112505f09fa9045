"""The two flows that the examples of the in-tube correlations use.

Their properties are written out, so that an example needs no property tables.
"""

from __future__ import annotations

import numpy as np

from condsize.correlations.in_tube.flow import TubeFlow
from condsize.properties.film import Film

#: Pentane at 335 K in a bore of 30 mm, at 500 kg/m²s and a quality of 0.85: example 16.2 of Hewitt, Shires and Bott
#: (1994), read second-hand. The pressures and the surface tension are CoolProp's. No correlation here uses ``delta_t``.
PENTANE_FLOW = TubeFlow(
    film=Film(
        delta_t=np.array(10.0),
        density=np.array(582.9),
        vapour_density=np.array(6.36),
        viscosity=np.array(159e-6),
        conductivity=np.array(0.098),
        heat_capacity=np.array(2520.0),
        surface_tension=np.array(0.0115),
        latent_heat=np.array(337_300.0),
        fluid="n-Pentane",
    ),
    mass_flow=np.array(500 * np.pi / 4 * 0.03**2),
    quality=np.array(0.85),
    diameter=np.array(0.03),
    vapour_viscosity=np.array(7.6e-6),
    pressure=np.array(2.27e5),
    critical_pressure=np.array(33.7e5),
)

#: Steam at 380 K in a bore of 19 mm, at 5 g/s and a quality of 0.5, which is within the range of Sarma et al.
#: The properties are CoolProp's, for a wall 20 K below saturation.
STEAM_FLOW = TubeFlow(
    film=Film(
        delta_t=np.array(20.0),
        density=np.array(960.59),
        vapour_density=np.array(0.7483),
        viscosity=np.array(291.17e-6),
        conductivity=np.array(0.67596),
        heat_capacity=np.array(4212.2),
        surface_tension=np.array(0.05758),
        latent_heat=np.array(2_238_150.0),
        fluid="Water",
    ),
    mass_flow=np.array(0.005),
    quality=np.array(0.5),
    diameter=np.array(0.019),
    vapour_viscosity=np.array(12.47e-6),
    pressure=np.array(1.2885e5),
    critical_pressure=np.array(220.64e5),
)
