"""Vapour that condenses in a vertical shell, as a film that falls down the outside of plain tubes."""

from __future__ import annotations

import numpy as np

from condsize.arrays import Array, Mask
from condsize.correlations.in_tube.flow import TubeFlow
from condsize.correlations.in_tube.models import IN_TUBE_MODELS
from condsize.equipment.condensing_side import QUALITY_MARGIN, FilmCoefficient
from condsize.equipment.shell_side.side import ShellSide
from condsize.equipment.surface import CondensingSurface
from condsize.notices import Notice
from condsize.properties.film import Film
from condsize.streams.curve import LocalState


class VerticalShellSide(ShellSide):
    """Vapour in the shell, outside plain vertical tubes.

    The film follows the same models as one that falls inside a tube. No credit is taken for vapour shear, or for
    baffles that strip the film from the tubes.
    """

    film_grows_along_tube = True

    @property
    def includes_vapour_shear(self) -> bool:
        """Return False, since no credit is taken for vapour shear on vertical tubes."""
        return False

    def tube_flow(self, local_state: LocalState, delta_t: Array) -> TubeFlow:
        """Return the flow on one tube with ``delta_t`` [K] across its film, as if in a bore of the outside diameter."""
        case = self.case
        tube_count = case.open_tube_count(self.size) * case.layout.shell.in_parallel
        not_needed = np.full(1, np.nan)  # by a model without shear
        return TubeFlow(
            film=local_state.film(delta_t),
            mass_flow=self.heat_balance.fluid_flow / tube_count,
            quality=np.clip(local_state.quality, QUALITY_MARGIN, 1 - QUALITY_MARGIN),
            diameter=case.tube.root_diameter,
            vapour_viscosity=not_needed,
            pressure=not_needed,
            critical_pressure=not_needed,
        )

    def condensing_coefficient(
        self, local_state: LocalState, surface: CondensingSurface, superheat_ratio: Array
    ) -> FilmCoefficient:
        """Return a function of the film's ΔT [K] that gives the falling film's local h on the root area [W/m²K]."""
        methods = self.case.methods
        if methods.condensing_coefficient is not None:
            return surface.coefficient
        model = IN_TUBE_MODELS[methods.condensation_model]
        factor = methods.condensing_scale * local_state.film_factor
        return lambda delta_t, _: factor * model.coefficient_with_insert(self.tube_flow(local_state, delta_t))

    def vapour_phase_coefficient(self, local_state: LocalState, temperature_difference: Array) -> Array:
        """Return the coefficient of the vapour phase alone, on the root area [W/m²K].

        If the spec gives neither that coefficient nor the vapour's path, only free convection is counted.
        """
        if self.shell_is_described or local_state.phases.gas_coefficient is not None:
            return super().vapour_phase_coefficient(local_state, temperature_difference)
        return self._still_vapour_coefficient(local_state.phases, temperature_difference)

    def desuperheating_coefficient(self) -> None:
        """Return None: there is no dry wall, because the superheat is given up along the falling film."""
        return None

    def coolant_across_subcooling_zone(self) -> tuple[Array, Array]:
        """Return the coolant's temperatures [K] where the condensate enters the pool, and where it leaves.

        Every pass runs through the pool, so with several passes both are the coolant's mean temperature.
        """
        balance = self.heat_balance
        is_multipass = self.size.passes > 1
        mean = (balance.coolant_inlet + balance.coolant_outlet) / 2
        return (
            np.where(is_multipass, mean, balance.coolant_after_subcooling),
            np.where(is_multipass, mean, balance.coolant_inlet),
        )

    def failure_reasons(self, has_cross: Mask) -> list[Notice]:
        """Return a notice for the multipass points that ask for condensate colder than the coolant's mean."""
        balance = self.heat_balance
        mean_coolant = (balance.coolant_inlet + balance.coolant_outlet) / 2
        is_too_warm = (balance.subcooling > 0) & (balance.liquid_outlet_temperature <= mean_coolant)
        message = (
            "There is a temperature cross: every pass runs through the pool of condensate, so the coolant there is "
            "too warm to subcool it that far. Use one pass, or less subcooling."
        )
        return [Notice("temperature-cross", (self.size.passes > 1) & is_too_warm, message)]

    def check_film_model_range(self, surface: CondensingSurface, film: Film, to_coolant: Array) -> list[Notice]:
        """Return warnings for the points at which the film at the foot of the tubes is outside its model's range."""
        if model := IN_TUBE_MODELS.get(self.case.methods.condensation_model):
            at_foot = self.heat_balance.saturated_state(np.ones(1))
            return model.check(self.tube_flow(at_foot, film.delta_t))
        return super().check_film_model_range(surface, film, to_coolant)
