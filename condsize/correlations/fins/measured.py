"""The condensing coefficient of a tube from a fit to its own test runs, in place of a theory."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from condsize.arrays import Array
from condsize.geometry.tube import Tube
from condsize.notices import Notice
from condsize.properties.film import Film

_MAX_TEMPERATURE_OFFSET = 10  # between the condensing temperatures of the tests and the design [K]


def wilson_group(tube: Tube, film: Film) -> Array:
    r"""Return the group that Briggs and Young's modified Wilson plot takes the coefficient to follow [W/m²K].

    .. math::
        G = \left(\frac{k_l^3 \rho_l^2 g h_{fg}}{\mu_l d_r \Delta T}\right)^{1/4}

    where

    - :math:`G` is the group [W/m²K];
    - :math:`k_l` is the liquid's conductivity [W/mK];
    - :math:`\rho_l` is the liquid's density [kg/m³];
    - :math:`g` is the acceleration of gravity [m/s²];
    - :math:`h_{fg}` is the latent heat [J/kg];
    - :math:`\mu_l` is the liquid's viscosity [Pa s];
    - :math:`d_r` is the root diameter [m];
    - :math:`\Delta T` is the saturation temperature less the wall's at the root diameter [K].

    Parameters
    ----------
    tube : Tube
        Only the root diameter is used [m].
    film : Film
        The condensate's properties, and the temperature difference across the film [K].

    Returns
    -------
    Array
        The group [W/m²K]. A tube's measured constant times it is the coefficient on the root area.

    Notes
    -----
    It has the form of Nusselt's equation without the vapour's buoyancy, and its range is that of the tests. We follow
    Kumar's equation (D8); his (2.37) misprints k³ as k².

    Examples
    --------
    As an illustration, R-134a on Kumar's tube CIFT-4:

    >>> from condsize.correlations.fins.check_cases import CIFT_4, R134A_FILM
    >>> round(float(wilson_group(CIFT_4, R134A_FILM)))
    2494

    References
    ----------
    - Kumar (1998), Augmentation of Heat Transfer During Condensation over Finned Tubes, PhD thesis, University of
      Roorkee.
    """
    without_buoyancy = film.density / (film.density - film.vapour_density)
    return np.asarray(film.gravity_group * (without_buoyancy / tube.root_diameter) ** 0.25)


@dataclass(frozen=True)
class MeasuredTube:
    r"""A fit to a tube's test runs, either as a constant on ``wilson_group`` or as a power law of the heat flux.

    .. math::
        h = C \, G \qquad \text{or} \qquad q = h \, \Delta T = a \, \Delta T^b

    where

    - :math:`h` is the mean coefficient on the root area [W/m²K];
    - :math:`G` is the value of ``wilson_group`` [W/m²K];
    - :math:`q` is the heat flux on the root area [W/m²];
    - :math:`\Delta T` is the saturation temperature less the wall's at the root diameter [K].

    Attributes
    ----------
    constant : Array or None
        The constant C [-], or None if the fit is a power law.
    coefficient : Array or None
        The factor a, which is the heat flux on the root area at a difference of 1 K [W/m²].
    exponent : Array
        The power b [-].
    min_delta_t, max_delta_t : Array
        The least and greatest temperature differences across the film in the tests [K].
    fluid : str or None
        The fluid that was tested, if it is known.
    saturation_temperature : Array or None
        The condensing temperature of the tests, if it is known [K].

    Notes
    -----
    The range is the tested fluid and temperature differences, within 10 K of the tested condensing temperature.

    Examples
    --------
    As an illustration, Kumar's fit for R-134a on his tube CIFT-4, q = 11.67 ΔT^0.86 kW/m², at 6.4 K:

    >>> from condsize.correlations.fins.check_cases import CIFT_4, R134A_FILM
    >>> fit = MeasuredTube(
    ...     constant=None, coefficient=11670.0, exponent=0.86, min_delta_t=3.0, max_delta_t=8.7,
    ...     fluid="R134a", saturation_temperature=312.4,
    ... )
    >>> round(float(fit.film_coefficient(CIFT_4, R134A_FILM)))
    8999

    References
    ----------
    - Kumar (1998), Augmentation of Heat Transfer During Condensation over Finned Tubes, PhD thesis, University of
      Roorkee.
    """

    constant: Array | None
    coefficient: Array | None
    exponent: Array
    min_delta_t: Array
    max_delta_t: Array
    fluid: str | None
    saturation_temperature: Array | None

    def film_coefficient(self, tube: Tube, film: Film) -> Array:
        """Return the condensing coefficient that the fit gives, on the root area [W/m²K]."""
        if self.constant is not None:
            return self.constant * wilson_group(tube, film)
        assert self.coefficient is not None
        return np.asarray(self.coefficient * film.delta_t ** (self.exponent - 1))

    def check(self, film: Film, saturation_temperature: Array) -> list[Notice]:
        """Return the warnings for a film, a fluid or a condensing temperature [K] that the tests did not cover."""
        tested = saturation_temperature if self.saturation_temperature is None else self.saturation_temperature
        return [
            Notice(
                "model-range",
                (film.delta_t < self.min_delta_t) | (film.delta_t > self.max_delta_t),
                "The film's ΔT is {value:difference}, outside the tube's tests ({low:difference} to "
                "{high:difference}).",
                {"value": film.delta_t, "low": self.min_delta_t, "high": self.max_delta_t},
            ),
            Notice(
                "model-range",
                self.fluid not in (None, film.fluid),
                f"The tube was tested with {self.fluid}, not this fluid.",
            ),
            Notice(
                "model-range",
                np.abs(saturation_temperature - tested) > _MAX_TEMPERATURE_OFFSET,
                f"The tube was tested at {{tested:temperature}}, more than {_MAX_TEMPERATURE_OFFSET} K from this "
                "condensing temperature.",
                {"tested": tested},
            ),
        ]
