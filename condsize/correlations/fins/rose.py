"""Rose's model of low fins, with Briggs and Rose's fin conduction. Both forms are recalled.

J. W. Rose, Int. J. Heat Mass Transfer 37 (1994) 865-875; A. Briggs and J. W. Rose, same volume, suppl. 1.
"""

from __future__ import annotations

import numpy as np

from condsize.arrays import GRAVITY, Array
from condsize.correlations.fins.areas import area_ratios, fin_temperature_ratios
from condsize.correlations.fins.flooding import flooding_angle
from condsize.correlations.fins.model import LOW_FIN_RANGE, HorizontalTubeModel, low_fin_checks
from condsize.geometry.tube import Tube
from condsize.properties.film import Film


def xi(angle: Array) -> Array:
    """Rose's fit to the function of φ_f in Nusselt's mean over the unflooded arc."""
    return np.asarray(np.polyval([-1.363e-3, 5.530e-3, -2.642e-2, 1.991e-3, 0.874], angle))


def _parts(tube: Tube, film: Film) -> tuple[Array, Array, Array, Array]:
    """Isothermal tip, flank and root, each as h on the root area; and the unflooded share."""
    d_r, e, s, lean = tube.root_diameter, tube.fin_height, tube.root_gap, tube.fin_half_angle
    angle = flooding_angle(tube, film)
    safe = np.maximum(angle, 1e-9)
    capillary = film.surface_tension / (film.density * GRAVITY * d_r)
    wedge = np.tan(np.pi / 4 - lean / 2) * np.tan(safe / 2) / safe * capillary
    bare_flank, bare_root = np.maximum(1 - 2 * wedge * np.cos(lean) / e, 0), np.maximum(1 - 4 * wedge / s, 0)
    fall = e * safe / np.where(safe <= np.pi / 2, np.sin(safe), 2 - np.sin(safe))  # h_v
    c = 0.143 * film.surface_tension * d_r / (0.728**4 * (film.density - film.vapour_density) * GRAVITY)

    root, flanks, tip = area_ratios(tube)
    plain = 0.728 * film.gravity_group / d_r**0.25
    return (
        plain * tip * (d_r / tube.tip_diameter + c / tube.tip_thickness**3) ** 0.25,
        plain * bare_flank * flanks / np.cos(lean) * ((0.943 / 0.728) ** 4 * d_r / fall + c / e**3) ** 0.25,
        plain * 2.96 * bare_root * root * (xi(angle) ** 3 / 0.728**4 + c / s**3) ** 0.25,
        angle / np.pi,
    )


def rose_isothermal(tube: Tube, film: Film) -> Array:
    """h on the root area for fins at the root's temperature."""
    tip, flank, root, unflooded = _parts(tube, film)
    return np.asarray(tip + unflooded * (flank + root))


def rose(tube: Tube, film: Film) -> Array:
    """h on the root area, with the tip and flank fluxes (each as ΔT^¾) at their own temperatures."""
    tip, flank, root, unflooded = _parts(tube, film)
    open_fin, flooded_fin = _conducting(tube, tip, flank), _conducting(tube, tip, 0 * flank)
    return np.asarray(unflooded * (open_fin + root) + (1 - unflooded) * flooded_fin)


def _conducting(tube: Tube, tip: Array, flank: Array) -> Array:
    h_tip, h_flank = tip, flank
    for _ in range(8):  # each pass cuts the error at least fourfold
        at_flank, at_tip = fin_temperature_ratios(tube, h_flank * tube.fin_pitch / 2, h_tip * tube.fin_pitch / 2)
        h_tip, h_flank = tip / np.sqrt(np.sqrt(at_tip)), flank / np.sqrt(np.sqrt(at_flank))
    return np.asarray(h_tip * at_tip + h_flank * at_flank)


MODEL = HorizontalTubeModel(
    name="rose",
    title="Rose",
    is_for_fins=True,
    source="Rose 1994, with the fin conduction of Briggs and Rose 1994; recalled",
    validity=LOW_FIN_RANGE,
    error_band=0.2,
    error_basis="the authors' ±20 %, recalled",
    coefficient=rose,
    check=low_fin_checks("rose"),
)
