"""Rose's semi-empirical model of low fins, with Briggs and Rose's conduction along the fin. Both are recalled."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from condsize.arrays import GRAVITY, Array
from condsize.correlations.fins.areas import area_ratios, fin_temperature_ratios
from condsize.correlations.fins.flooding import flooding_angle
from condsize.correlations.fins.model import LOW_FIN_RANGE, HorizontalTubeModel, low_fin_checks
from condsize.geometry.tube import Tube
from condsize.properties.film import Film

_MIN_ANGLE = 1e-9  # keeps tan(φ/2)/φ defined on a wholly flooded tube [rad]
_CONDUCTION_ITERATIONS = 8  # each cuts the error at least fourfold


class _Parts(NamedTuple):
    """What each surface of an isothermal fin adds to the coefficient above the flooding angle.

    Attributes
    ----------
    tip, flank, root : Array
        The contributions, each on the root area [W/m²K].
    unflooded_fraction : Array
        The fraction of the circumference that lies above the flooding angle [-].
    """

    tip: Array
    flank: Array
    root: Array
    unflooded_fraction: Array


def xi(angle: Array) -> Array:
    r"""Return Rose's function ξ, which gives the mean of Nusselt's film over the unflooded arc of a tube [-].

    .. math::
        \xi = 0.874 + 1.991 \times 10^{-3} \phi_f - 2.642 \times 10^{-2} \phi_f^2 + 5.530 \times 10^{-3} \phi_f^3
        - 1.363 \times 10^{-3} \phi_f^4

    where

    - :math:`\phi_f` is the flooding angle from the top of the tube, by ``flooding_angle`` [rad].

    Parameters
    ----------
    angle : Array
        The flooding angle from the top of the tube [rad].

    Returns
    -------
    Array
        The value of ξ [-]. Its power ¾ takes the place of the constant 0.728 in Nusselt's equation.

    Notes
    -----
    The polynomial is a fit to an integral, over the range 0 to π.

    Examples
    --------
    The analytic integral, by quadrature, is 0.829 at 1.5 rad:

    >>> round(float(xi(1.5)), 3)
    0.829

    References
    ----------
    - Rose (1994), Int. J. Heat Mass Transfer 37, 865-875. Recalled.
    """
    return np.asarray(np.polyval([-1.363e-3, 5.530e-3, -2.642e-2, 1.991e-3, 0.874], angle))


def _isothermal_parts(tube: Tube, film: Film) -> _Parts:
    """Return the three terms of ``rose_isothermal``, in whose symbols this is written."""
    d_r, e, s, theta = tube.root_diameter, tube.fin_height, tube.root_gap, tube.fin_half_angle
    angle = flooding_angle(tube, film)
    phi = np.maximum(angle, _MIN_ANGLE)

    # Wedges of liquid in the corners of the groove blank part of the flank and of the root.
    capillary_length = film.surface_tension / (film.density * GRAVITY * d_r)
    w = np.tan(np.pi / 4 - theta / 2) * np.tan(phi / 2) / phi * capillary_length
    bare_flank = np.maximum(1 - 2 * w * np.cos(theta) / e, 0)
    bare_root = np.maximum(1 - 4 * w / s, 0)

    # On each surface, the first term is drainage by gravity and the second by surface tension.
    vertical_height = e * phi / np.where(phi <= np.pi / 2, np.sin(phi), 2 - np.sin(phi))
    c = 0.143 * film.surface_tension * d_r / (0.728**4 * (film.density - film.vapour_density) * GRAVITY)
    tip_factor = (d_r / tube.tip_diameter + c / tube.tip_thickness**3) ** 0.25
    flank_factor = ((0.943 / 0.728) ** 4 * d_r / vertical_height + c / e**3) ** 0.25
    root_factor = (xi(angle) ** 3 / 0.728**4 + c / s**3) ** 0.25

    root_area, flank_area, tip_area = area_ratios(tube)
    h_plain = 0.728 * film.gravity_group / d_r**0.25
    return _Parts(
        tip=h_plain * tip_area * tip_factor,
        flank=h_plain * bare_flank * flank_area / np.cos(theta) * flank_factor,
        root=h_plain * 2.96 * bare_root * root_area * root_factor,
        unflooded_fraction=angle / np.pi,
    )


def rose_isothermal(tube: Tube, film: Film) -> Array:
    r"""Return Rose's coefficient for low fins that are all at the root's temperature, on the root area [W/m²K].

    .. math::
        h = h_t + \frac{\phi_f}{\pi} (h_f + h_r)

        h_t = h_p \, a_t \left(\frac{d_r}{d_o} + \frac{C}{t^3}\right)^{1/4}

        h_f = h_p \frac{(1 - f_f) \, a_f}{\cos\theta} \left[\left(\frac{0.943}{0.728}\right)^4 \frac{d_r}{e_v}
        + \frac{C}{e^3}\right]^{1/4}

        h_r = 2.96 \, h_p (1 - f_s) \, a_r \left(\frac{\xi^3}{0.728^4} + \frac{C}{s^3}\right)^{1/4}

        h_p = \frac{0.728 \, B}{d_r^{1/4}}, \qquad
        C = \frac{0.143 \, \sigma d_r}{0.728^4 (\rho_l - \rho_v) g}, \qquad
        e_v = \begin{cases}
        e \phi_f/\sin\phi_f & \phi_f \le \pi/2 \\
        e \phi_f/(2 - \sin\phi_f) & \phi_f > \pi/2
        \end{cases}

        f_f = \min\left(\frac{2 w \cos\theta}{e}, 1\right), \qquad
        f_s = \min\left(\frac{4 w}{s}, 1\right), \qquad
        w = \frac{\sigma}{\rho_l g d_r} \tan\left(\frac{\pi}{4} - \frac{\theta}{2}\right)
        \frac{\tan(\phi_f/2)}{\phi_f}

    where

    - :math:`h` is the mean coefficient on the root area [W/m²K];
    - :math:`h_t, h_f, h_r` are what the tips, the flanks and the root add to it where they are not flooded [W/m²K];
    - :math:`\phi_f` is the flooding angle from the top of the tube, by ``flooding_angle`` [rad];
    - :math:`a_r, a_f, a_t` are the areas of the bare root, the flanks and the tips over the root area, by
      ``area_ratios`` [-];
    - :math:`f_f, f_s` are the fractions of the flank and the root that wedges of liquid blank [-];
    - :math:`e_v` is the mean vertical height of a flank [m];
    - :math:`\xi` is the value of ``xi`` at the flooding angle [-];
    - :math:`B = [k_l^3 \rho_l (\rho_l - \rho_v) g h_{fg}/(\mu_l \Delta T)]^{1/4}` is Nusselt's group,
      ``Film.gravity_group`` [W/(m^1.75 K)];
    - :math:`d_r` is the root diameter [m];
    - :math:`d_o` is the diameter over the fins [m];
    - :math:`t` is the fin's thickness at its tip [m];
    - :math:`e` is the fin height [m];
    - :math:`s` is the gap between fins at the root [m];
    - :math:`\theta` is the fin's half-angle, by which a flank leans from the radial direction [rad];
    - :math:`\sigma` is the surface tension [N/m];
    - :math:`\rho_l, \rho_v` are the densities of the liquid and the vapour [kg/m³];
    - :math:`g` is the acceleration of gravity [m/s²].

    Parameters
    ----------
    tube : Tube
        The tube and its fins.
    film : Film
        The condensate's properties, and the temperature difference across the film [K].

    Returns
    -------
    Array
        The mean coefficient on the root area [W/m²K].

    Notes
    -----
    The range is ours: fins 0.3 to 3 mm high at a pitch of 0.4 to 10 mm, on a root of 10 to 35 mm that is not wholly
    flooded. ``rose`` adds the conduction along the fins.

    Examples
    --------
    For R-134a on Kumar's tube CIFT-4, a separate implementation gives 7.79 times the plain tube's coefficient:

    >>> from condsize.correlations.fins.check_cases import CIFT_4, R134A_FILM
    >>> h_plain = 0.728 * R134A_FILM.gravity_group / CIFT_4.root_diameter**0.25
    >>> round(float(rose_isothermal(CIFT_4, R134A_FILM) / h_plain), 2)
    7.79

    References
    ----------
    - Rose (1994), Int. J. Heat Mass Transfer 37, 865-875. Recalled.
    """
    parts = _isothermal_parts(tube, film)
    return np.asarray(parts.tip + parts.unflooded_fraction * (parts.flank + parts.root))


def rose(tube: Tube, film: Film) -> Array:
    r"""Return the condensing coefficient of a low-finned tube by Rose and Briggs, on the root area [W/m²K].

    .. math::
        h = \frac{\phi_f}{\pi} \left(h_t \tau_t^{3/4} + h_f \tau_f^{3/4} + h_r\right)
        + \left(1 - \frac{\phi_f}{\pi}\right) h_t \tau_b^{3/4}

    where

    - :math:`h` is the mean coefficient on the root area [W/m²K];
    - :math:`\phi_f` is the flooding angle from the top of the tube, by ``flooding_angle`` [rad];
    - :math:`h_t, h_f, h_r` are the terms of ``rose_isothermal`` for the tips, the flanks and the root, on the root
      area [W/m²K];
    - :math:`\tau_t, \tau_f` are the film's temperature differences at the tip and on the flank of an unflooded fin,
      over that at the root [-];
    - :math:`\tau_b` is the same at the tip of a flooded fin, whose flanks are insulated [-].

    The :math:`\tau` come from ``fin_temperature_ratios``, by iteration, since each surface's coefficient goes as
    :math:`\tau^{-1/4}`.

    Parameters
    ----------
    tube : Tube
        The tube and its fins.
    film : Film
        The condensate's properties, and the temperature difference across the film [K].

    Returns
    -------
    Array
        The mean coefficient on the root area [W/m²K].

    Notes
    -----
    The range is ours: fins 0.3 to 3 mm high at a pitch of 0.4 to 10 mm, on a root of 10 to 35 mm that is not wholly
    flooded.

    Examples
    --------
    The analytic limit for a perfect conductor is ``rose_isothermal``. The value for copper is an illustration.

    >>> from dataclasses import replace
    >>> from condsize.correlations.fins.check_cases import CIFT_4, R134A_FILM
    >>> perfect = replace(CIFT_4, conductivity=1e12)
    >>> round(float(rose(perfect, R134A_FILM) / rose_isothermal(perfect, R134A_FILM)), 6)
    1.0
    >>> round(float(rose(CIFT_4, R134A_FILM)))
    13743

    References
    ----------
    - Rose (1994), Int. J. Heat Mass Transfer 37, 865-875. Recalled.
    - Briggs and Rose (1994), Int. J. Heat Mass Transfer 37, supplement 1. Recalled.
    """
    parts = _isothermal_parts(tube, film)
    open_fin = _with_fin_conduction(tube, parts.tip, parts.flank)
    flooded_fin = _with_fin_conduction(tube, parts.tip, 0 * parts.flank)
    unflooded = parts.unflooded_fraction
    return np.asarray(unflooded * (open_fin + parts.root) + (1 - unflooded) * flooded_fin)


def _with_fin_conduction(tube: Tube, isothermal_tip: Array, isothermal_flank: Array) -> Array:
    """Return what a fin adds to the coefficient, with its tip and flank at their own temperatures [W/m²K].

    The arguments are what they would add at the root's temperature. All three are on the root area.
    """
    h_tip = isothermal_tip
    h_flank = isothermal_flank
    for _ in range(_CONDUCTION_ITERATIONS):
        on_flank, at_tip = fin_temperature_ratios(tube, h_flank * tube.fin_pitch / 2, h_tip * tube.fin_pitch / 2)
        h_tip = isothermal_tip / np.sqrt(np.sqrt(at_tip))
        h_flank = isothermal_flank / np.sqrt(np.sqrt(on_flank))
    return np.asarray(h_tip * at_tip + h_flank * on_flank)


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
