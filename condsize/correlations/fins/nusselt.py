"""Condensation on a plain horizontal tube: Nusselt's film, and the effects of vapour shear and of the rows above."""

from __future__ import annotations

import numpy as np

from condsize.arrays import GRAVITY, Array, Real
from condsize.correlations.fins.model import HorizontalTubeModel
from condsize.geometry.tube import Tube
from condsize.notices import Notice, ValidityRange
from condsize.properties.film import Film

# The power of the number of rows by which the mean coefficient falls [-].
PLAIN_ROW_EXPONENT = 1 / 6  # Kern
FINNED_ROW_EXPONENT = 0.06  # Katz and Geist: six rows average 10 % below the top one

_MIN_VELOCITY = 1e-9  # keeps the shear group finite in still vapour [m/s]


def nusselt(tube: Tube, film: Film) -> Array:
    r"""Return the condensing coefficient of one plain horizontal tube in still vapour, on the root area [W/m²K].

    .. math::
        h = 0.728 \left[\frac{\rho_l (\rho_l - \rho_v) g k_l^3 h'_{fg}}{\mu_l d_r \Delta T}\right]^{1/4}, \qquad
        h'_{fg} = h_{fg} + 0.68 \, c_{p,l} \Delta T

    where

    - :math:`h` is the mean coefficient on the root area [W/m²K];
    - :math:`\rho_l, \rho_v` are the densities of the liquid and the vapour [kg/m³];
    - :math:`g` is the acceleration of gravity [m/s²];
    - :math:`k_l` is the liquid's conductivity [W/mK];
    - :math:`\mu_l` is the liquid's viscosity [Pa s];
    - :math:`d_r` is the root diameter [m];
    - :math:`\Delta T` is the saturation temperature less the wall's at the root diameter [K];
    - :math:`h_{fg}` is the latent heat [J/kg];
    - :math:`c_{p,l}` is the liquid's heat capacity [J/kgK].

    Parameters
    ----------
    tube : Tube
        Only the root diameter is used [m]. For a plain tube that is the outside diameter.
    film : Film
        The condensate's properties, and the temperature difference across the film [K].

    Returns
    -------
    Array
        The mean coefficient on the root area [W/m²K].

    Notes
    -----
    The range is a laminar film with a Jakob number, :math:`c_{p,l} \Delta T/h_{fg}`, below 1. The term added to the
    latent heat is Rohsenow's, for the cooling of the film.

    Examples
    --------
    Çengel's example 10.6 publishes 9295 W/m²K for steam at 40 °C on a tube of 30 mm at 30 °C. With CoolProp's
    properties in place of the book's:

    >>> film = Film(
    ...     delta_t=10.0, density=993.99, vapour_density=0.0512, viscosity=719.1e-6, conductivity=0.62165,
    ...     heat_capacity=4179.5, surface_tension=0.0697, latent_heat=2.406e6,
    ... )
    >>> round(float(nusselt(Tube.plain(0.03, 0.027), film)))
    9268

    References
    ----------
    - Nusselt (1916).
    - Rohsenow's correction of the latent heat.
    - Çengel, Heat and Mass Transfer, example 10.6.
    """
    latent_heat_factor = 1 + 0.68 * film.heat_capacity * film.delta_t / film.latent_heat
    return np.asarray(0.728 * film.gravity_group * np.sqrt(np.sqrt(latent_heat_factor / tube.root_diameter)))


def nusselt_kumar(tube: Tube, film: Film) -> Array:
    r"""Return the coefficient of a plain horizontal tube with Kumar's measured constants, on the root area [W/m²K].

    .. math::
        h = C \left[\frac{\rho_l (\rho_l - \rho_v) g k_l^3 h_{fg}}{\mu_l d_r \Delta T}\right]^{1/4}

    where

    - :math:`h` is the mean coefficient on the root area [W/m²K];
    - :math:`C` is 0.80 for steam, and 0.65 for any other fluid [-];
    - :math:`\rho_l, \rho_v` are the densities of the liquid and the vapour [kg/m³];
    - :math:`g` is the acceleration of gravity [m/s²];
    - :math:`k_l` is the liquid's conductivity [W/mK];
    - :math:`h_{fg}` is the latent heat [J/kg];
    - :math:`\mu_l` is the liquid's viscosity [Pa s];
    - :math:`d_r` is the root diameter [m];
    - :math:`\Delta T` is the saturation temperature less the wall's at the root diameter [K].

    Parameters
    ----------
    tube : Tube
        Only the root diameter is used [m]. For a plain tube that is the outside diameter.
    film : Film
        The condensate's properties, and the temperature difference across the film [K].

    Returns
    -------
    Array
        The mean coefficient on the root area [W/m²K].

    Notes
    -----
    The range is steam and R-134a, for which the constants were measured. The latent heat has no correction for the
    cooling of the film.

    Examples
    --------
    As an illustration, steam on a plain tube of 22.1 mm:

    >>> from condsize.correlations.fins.check_cases import STEAM_FILM
    >>> round(float(nusselt_kumar(Tube.plain(0.0221, 0.01842), STEAM_FILM)))
    13706

    References
    ----------
    - Kumar (1998), Augmentation of Heat Transfer During Condensation over Finned Tubes, PhD thesis, University of
      Roorkee.
    """
    constant = 0.80 if film.fluid == "Water" else 0.65
    return np.asarray(constant * film.gravity_group / tube.root_diameter**0.25)


def shear_factor(gravity_over_shear: Array) -> Array:
    r"""Return the coefficient of a plain tube in moving vapour over that in still vapour, by Rose [-].

    .. math::
        \frac{h}{h_0} = \frac{0.9 + 0.728 \, F^{1/2}}{0.728 \, F^{1/4} (1 + 3.44 \, F^{1/2} + F)^{1/4}}, \qquad
        F = \frac{g d_r \mu_l h_{fg}}{U^2 k_l \Delta T}

    where

    - :math:`h, h_0` are the coefficients in moving and in still vapour, on the same area [W/m²K];
    - :math:`U` is the velocity at which the vapour approaches the tube [m/s];
    - :math:`g` is the acceleration of gravity [m/s²];
    - :math:`d_r` is the root diameter [m];
    - :math:`\mu_l` is the liquid's viscosity [Pa s];
    - :math:`h_{fg}` is the latent heat [J/kg];
    - :math:`k_l` is the liquid's conductivity [W/mK];
    - :math:`\Delta T` is the saturation temperature less the wall's at the root diameter [K].

    Parameters
    ----------
    gravity_over_shear : Array
        The group F, as ``shear_group`` gives it [-].

    Returns
    -------
    Array
        The factor on the coefficient [-].

    Notes
    -----
    This is Rose's equation for a laminar film, divided by its own limit in still vapour. We have no numerical range
    from the source.

    Examples
    --------
    The analytic limit in still vapour is 1. At F = 3, Shekriladze and Gomelauri's independent equation gives 1.25.

    >>> shear_factor(np.array([1e12, 3.0])).round(2).tolist()
    [1.0, 1.27]

    References
    ----------
    - Rose (1984). Recalled.
    """
    u = 1 / np.sqrt(gravity_over_shear)  # proportional to the vapour's velocity
    return np.asarray((1 + 0.9 / 0.728 * u) / np.sqrt(np.sqrt(1 + u * (3.44 + u))))


def shear_group(tube: Tube, film: Film, velocity: Array) -> Array:
    """Return the group F of ``shear_factor`` [-], for vapour that approaches the tube at this velocity [m/s]."""
    film_group = film.viscosity * film.latent_heat / (film.conductivity * film.delta_t)
    return np.asarray(GRAVITY * tube.root_diameter * film_group / np.maximum(velocity, _MIN_VELOCITY) ** 2)


def row_factor(rows: Real, exponent: Real) -> Array:
    r"""Return the mean coefficient of a vertical column of tubes over that of its top tube [-].

    .. math::
        \frac{\bar h}{h_1} = N^{-n}

    where

    - :math:`\bar h, h_1` are the coefficients of the column and of its top tube, on the same area basis [W/m²K];
    - :math:`N` is the number of tubes in the column [-];
    - :math:`n` is the row exponent [-].

    Parameters
    ----------
    rows : Real
        The number of tubes in the column [-].
    exponent : Real
        The row exponent [-]: usually ``PLAIN_ROW_EXPONENT`` or ``FINNED_ROW_EXPONENT``.

    Returns
    -------
    Array
        The factor on the coefficient [-].

    Notes
    -----
    Kern's exponent for plain tubes is 1/6, for which we have no range. That for fins, 0.06, rests on six rows.

    Examples
    --------
    Katz and Geist's published result is that six rows of finned tubes average 10 % below the top one:

    >>> round(float(row_factor(6, FINNED_ROW_EXPONENT)), 2)
    0.9

    References
    ----------
    - Kern (1950), Process Heat Transfer.
    - Katz and Geist's measurements on six rows of finned tubes.
    """
    return np.asarray(np.power(rows, np.negative(exponent)))


def flooded_row_exponent(flooded: Array) -> Array:
    r"""Return the row exponent of finned tubes, raised towards that of plain tubes as they flood [-].

    .. math::
        n = 0.06 + \left(\frac{1}{6} - 0.06\right) \max\left(\frac{C_b - 0.3}{0.7}, 0\right)

    where

    - :math:`n` is the exponent of ``row_factor`` [-];
    - :math:`C_b` is the flooded fraction of the circumference, by ``flooded_fraction`` [-].

    Parameters
    ----------
    flooded : Array
        The flooded fraction of the circumference [-].

    Returns
    -------
    Array
        The row exponent [-].

    Notes
    -----
    Flooded fins shed their condensate as a plain tube does. The rule has no tested range.

    Examples
    --------
    Its limits are the exponents of finned and of plain tubes. The middle value is an illustration.

    >>> flooded_row_exponent(np.array([0.1, 0.65, 1.0])).round(3).tolist()
    [0.06, 0.113, 0.167]

    References
    ----------
    - The rule is ours.
    """
    return np.asarray(np.interp(flooded, (0.3, 1), (FINNED_ROW_EXPONENT, PLAIN_ROW_EXPONENT)))


def _check_nusselt(tube: Tube, film: Film) -> list[Notice]:
    jakob = film.heat_capacity * film.delta_t / film.latent_heat
    return [ValidityRange("The film's Jakob number", 0, 1).check(jakob, "nusselt", "model-range")]


def _check_nusselt_kumar(tube: Tube, film: Film) -> list[Notice]:
    is_untested_fluid = film.fluid not in ("Water", "R134a")
    message = "The constants of nusselt-kumar were measured for steam and R-134a only."
    return [Notice("model-range", is_untested_fluid, message)]


MODEL = HorizontalTubeModel(
    name="nusselt",
    title="Nusselt",
    is_for_fins=False,
    source="Nusselt 1916, with Rohsenow's latent heat",
    validity="laminar film, c_p ΔT/h_fg below 1",
    error_band=0.15,
    error_basis="our estimate",
    coefficient=nusselt,
    check=_check_nusselt,
)
KUMAR_MODEL = HorizontalTubeModel(
    name="nusselt-kumar",
    title="Nusselt-Kumar",
    is_for_fins=False,
    source="Kumar 1998",
    validity="steam and R-134a",
    error_band=0.15,
    error_basis="our estimate",
    coefficient=nusselt_kumar,
    check=_check_nusselt_kumar,
)
