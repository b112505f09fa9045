"""Vapour in an upright shell."""

from __future__ import annotations

from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from condsize.arrays import Array, Mask
from condsize.correlations.in_tube.coefficients import TubeFlow
from condsize.correlations.in_tube.models import IN_TUBE_MODELS
from condsize.equipment.condensing_side import FilmCoefficient
from condsize.equipment.shell_side.side import ShellSide
from condsize.equipment.surface import CondensingSurface
from condsize.notices import Notice
from condsize.properties.film import Film
from condsize.streams.curve import LocalState


@dataclass(frozen=True)
class VerticalShellSide(ShellSide):
    """The film falls down the outside of plain tubes. No credit is taken for shear, or for baffles that strip it."""

    film_grows_along_tube: ClassVar[bool] = True

    @property
    def includes_vapour_shear(self) -> bool:
        return False

    def stream(self, place: LocalState, delta_t: Array) -> TubeFlow:
        """The condensate on one tube, as if in a tube of the outside diameter."""
        case = self.case
        flow = self.heat_balance.fluid_flow / (case.open_tube_count(self.size) * case.layout.shell.in_parallel)
        quality, unused = np.clip(place.quality, 1e-12, 1 - 1e-12), np.full(1, np.nan)
        return TubeFlow(place.film(delta_t), flow, quality, case.tube.root_diameter, unused, unused, unused)

    def condensing_coefficient(
        self, place: LocalState, surface: CondensingSurface, superheat_share: Array
    ) -> FilmCoefficient:
        methods = self.case.methods
        if methods.condensing_coefficient is not None:
            return surface.coefficient
        model = IN_TUBE_MODELS[methods.condensation_model]
        scale = methods.condensing_scale * place.film_factor
        return lambda delta_t, _: scale * model.coefficient_with_insert(self.stream(place, delta_t))

    def vapour_phase_coefficient(self, place: LocalState, difference: Array) -> Array:
        if self.described or place.phases.gas_coefficient is not None:
            return super().vapour_phase_coefficient(place, difference)
        return self._still_gas(place, difference)

    def desuperheating_coefficient(self) -> None:
        return None

    def coolant_across_subcooling_zone(self) -> tuple[Array, Array]:
        """Every pass runs through the pool."""
        load, several = self.heat_balance, self.size.passes > 1
        mean = (load.coolant_inlet + load.coolant_outlet) / 2
        return np.where(several, mean, load.coolant_after_subcooling), np.where(several, mean, load.coolant_inlet)

    def failure_reasons(self, crossed: Mask) -> list[Notice]:
        load = self.heat_balance
        message = (
            "A temperature cross binds: every pass runs through the pool, and cannot cool it that far. Use one pass, "
            "or less subcooling."
        )
        warm = 2 * load.liquid_outlet_temperature <= load.coolant_inlet + load.coolant_outlet
        return [Notice("temperature-cross", (self.size.passes > 1) & (load.subcooling > 0) & warm, message)]

    def check_film_model_range(self, surface: CondensingSurface, film: Film, to_coolant: Array) -> list[Notice]:
        if model := IN_TUBE_MODELS.get(self.case.methods.condensation_model):
            return model.check(self.stream(self.heat_balance.saturated_state(np.ones(1)), film.delta_t))
        return super().check_film_model_range(surface, film, to_coolant)
