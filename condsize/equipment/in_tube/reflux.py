"""Vapour that rises inside vertical tubes against its own condensate, and the flooding that limits it."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from condsize.arrays import Array
from condsize.correlations.in_tube import two_phase
from condsize.correlations.in_tube.models import IN_TUBE_MODELS
from condsize.equipment.in_tube.side import INLET, OUTLET, InTubeSide
from condsize.equipment.surface import CondensingSurface
from condsize.notices import Notice
from condsize.properties.film import Film

_DESIGN_WALLIS_NUMBER = 0.72  # [-] just under the limit, so that a design passes the check at its real film ΔT
_NOMINAL_DELTA_T = np.ones(1)  # [K] across the film, for the liquid's density before the wall is solved
_MIN_FILM_REYNOLDS = 10  # [-] the Γ/μ below which Muratov and Pashkevich (2015) measured less than the model gives


class RefluxSide(InTubeSide):
    r"""The inside of a reflux condenser's tubes, where the rising vapour can hold up the falling condensate.

    A tube floods first at its foot, where all the vapour meets all the condensate. By Wallis's criterion it does so
    when

    .. math::
        \sqrt{j_v^*} + \sqrt{j_l^*} \ge 0.725, \qquad j_k^* = \frac{G_k}{\sqrt{g d_i \rho_k (\rho_l - \rho_v)}}

    where :math:`G_k` is the mass flux of the vapour or of the liquid [kg/m²s], :math:`\rho_k` its density [kg/m³] and
    :math:`d_i` the bore [m]. The left side is called the Wallis number here.
    """

    def wallis_number(self, delta_t: Array) -> Array:
        """Return the Wallis number [-] at the foot of a tube, with ``delta_t`` [K] across the film."""
        condensed = self._tube_flow_at(OUTLET, delta_t)
        entering = self._tube_flow_at(INLET, delta_t)
        film = replace(condensed.film, vapour_density=entering.film.vapour_density)
        vapour_flow = condensed.mass_flow
        liquid_flow = condensed.mass_flow * (1 - condensed.quality)
        return two_phase.wallis_number(film, condensed.diameter, vapour_flow, liquid_flow)

    def required_tube_count_ratio(self) -> Array:
        """Return the number of tubes that just avoids flooding, over the number that there are [-].

        The Wallis number goes as the square root of the flow in a tube.
        """
        return np.asarray((self.wallis_number(_NOMINAL_DELTA_T) / _DESIGN_WALLIS_NUMBER) ** 2)

    def film_outputs(self, delta_t: Array) -> dict[str, Array]:
        """Return the Wallis number [-] under the name "wallis", for ``select`` to hold to its limit."""
        return {"wallis": self.wallis_number(delta_t)}

    def violated_limits(self, delta_t: Array) -> list[Notice]:
        """Return a notice for the points at which the tubes flood, with ``delta_t`` [K] across the film."""
        wallis = self.wallis_number(delta_t)
        message = (
            "The tubes flood: the rising vapour holds up the condensate (Wallis number {wallis:.3f}, limit 0.725)."
        )
        advice = "Raise bundle.tubes or tube.inner_diameter."
        return [Notice("reflux-flooding", wallis >= two_phase.WALLIS_LIMIT, message, {"wallis": wallis}, advice=advice)]

    def check_film_model_range(self, surface: CondensingSurface, film: Film, to_coolant: Array) -> list[Notice]:
        """Return warnings for the points that are outside the condensation model's range or have a very thin film."""
        notices = super().check_film_model_range(surface, film, to_coolant)
        if self.case.methods.condensation_model in IN_TUBE_MODELS:
            reynolds = self.film_reynolds(film.delta_t) / 4  # Muratov and Pashkevich use Γ/μ, without the 4
            message = (
                "The film's Reynolds number, Γ/μ, is {reynolds:.2g}. Below 10, Muratov and Pashkevich measured a lower "
                "coefficient than this model gives."
            )
            notices.append(Notice("low-film-reynolds", reynolds < _MIN_FILM_REYNOLDS, message, {"reynolds": reynolds}))
        return notices
