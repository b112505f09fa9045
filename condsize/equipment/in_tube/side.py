"""Vapour inside the tubes: its film along the quality, its pressure drop and its checks."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import ClassVar

import numpy as np

from condsize.arrays import Array, Mask
from condsize.correlations.coolant.convection import (
    MAX_LAMINAR_REYNOLDS,
    MIN_TURBULENT_REYNOLDS,
    dittus_boelter,
    gnielinski,
)
from condsize.correlations.coolant.friction import RETURN_LOSS, blasius
from condsize.correlations.in_tube import two_phase
from condsize.correlations.in_tube.coefficients import TubeFlow
from condsize.correlations.in_tube.models import IN_TUBE_MODELS
from condsize.equipment.condensing_side import CondensingSide, FilmCoefficient
from condsize.equipment.surface import CondensingSurface
from condsize.notices import Notice
from condsize.properties.film import Film
from condsize.streams.curve import LocalState
from condsize.streams.heat_balance import HeatBalance

_BEND_LOSS = 0.5  # velocity heads of the two phases as one (recalled)
_THIN = np.full(1, 1e-9)  # K: a film whose liquid is at the fluid's own temperature


@dataclass(frozen=True)
class InTubeSide(CondensingSide):
    film_grows_along_tube: ClassVar[bool] = True

    @property
    def mass_flux(self) -> Array:
        return np.asarray(self.flow_per_shell / (self.circuits * self.case.tube.flow_area))

    @property
    def passes(self) -> Array:
        return self.size.passes

    @property
    def circuits(self) -> Array:
        """The tubes that share the flow."""
        return self.case.open_tube_count(self.size) / self.passes

    @property
    def has_headers(self) -> Mask:
        """Between its passes. A bend keeps the phases together."""
        shell = self.case.layout.shell
        return np.asarray((self.passes > (2 if shell.rear_head == "u-tube" else 1)) & (shell.tema_type is not None))

    @property
    def horizontal(self) -> bool:
        return self.case.layout.condenser_type == "in-tube-horizontal"

    def stream(self, place: LocalState, delta_t: Array) -> TubeFlow:
        case, phases = self.case, place.phases
        return TubeFlow(
            replace(place.film(delta_t), vapour_density=phases.vapour_density),
            self.flow_per_shell / self.circuits,
            np.clip(phases.quality, 1e-12, 1 - 1e-12),
            case.tube.inner_diameter,
            phases.vapour_viscosity,
            place.pressure,
            case.fluid_stream.fluid.critical_pressure,
            case.methods.insert_proportions.get("twist_ratio"),
            not self.horizontal,
        )

    def _at(self, progress: float, delta_t: Array) -> TubeFlow:
        return self.stream(self.heat_balance.saturated_state(np.full(1, progress)), delta_t)

    @property
    def _typical(self) -> float:
        """The progress at which a model that is not local is taken."""
        return 0.5 if self.horizontal else 1.0

    def condensing_coefficient(
        self, place: LocalState, surface: CondensingSurface, superheat_share: Array
    ) -> FilmCoefficient:
        case = self.case
        if case.methods.condensing_coefficient is not None:
            return surface.coefficient
        model = IN_TUBE_MODELS[case.methods.condensation_model]
        to_root = case.methods.condensing_scale * case.tube.inner_diameter / case.tube.root_diameter
        taken = (
            place
            if model.evaluated_at == "local"
            else self.heat_balance.saturated_state(np.full(1, self._typical), place.local_pressure)
        )
        to_root = to_root * taken.film_factor

        def h(delta_t: Array, _: Array) -> Array:
            stream = self.stream(taken, delta_t)
            if not self.has_headers.any():
                return np.asarray(to_root * model.coefficient_with_insert(stream))
            return np.asarray(
                to_root
                * np.minimum(
                    model.coefficient_with_insert(stream), model.coefficient_with_insert(self._drained(stream))
                )
            )

        return h

    def _drained(self, stream: TubeFlow) -> TubeFlow:
        """The same vapour behind a header that lets the liquid go: with what condenses in half a pass (our rule)."""
        vapour = stream.quality
        kept = np.where(self.has_headers, np.minimum(1 - vapour, 0.5 / self.passes), 1 - vapour)
        return replace(stream, mass_flow=stream.mass_flow * (vapour + kept), quality=vapour / (vapour + kept))

    def one_phase(self, viscosity: Array, conductivity: Array, heat_capacity: Array) -> Array:
        """h of the whole flow as a liquid or a vapour, by Gnielinski. Laminar flow is taken as developed."""
        tube = self.case.tube
        reynolds, prandtl = self.mass_flux * tube.inner_diameter / viscosity, viscosity * heat_capacity / conductivity
        turbulent = np.clip((reynolds - MAX_LAMINAR_REYNOLDS) / (MIN_TURBULENT_REYNOLDS - MAX_LAMINAR_REYNOLDS), 0, 1)
        nusselt = (1 - turbulent) * 3.66 + turbulent * gnielinski(np.maximum(reynolds, MIN_TURBULENT_REYNOLDS), prandtl)
        return np.asarray(nusselt * conductivity / tube.root_diameter)

    def subcooling_coefficient(self, load: HeatBalance) -> FilmCoefficient | None:
        """A flooded length at the end of the last pass."""
        if not self.case.layout.can_subcool:
            return None
        if (h := self.case.methods.subcooling_coefficient) is None:
            keys = (f"liquid_{name}" for name in ("viscosity", "conductivity", "heat_capacity"))
            h = self.one_phase(
                *self.case.fluid_stream.fluid.get(
                    load.condensate_temperature - (load.condensate_cooling + load.subcooling) / 2, *keys
                )
            )
        return lambda *_: np.asarray(h)

    def coolant_across_subcooling_zone(self) -> tuple[Array, Array]:
        """In parallel flow it meets the coolant last. In a shell the other passes warm the coolant round it."""
        load, layout = self.heat_balance, self.case.layout
        if not layout.is_counterflow:
            return load.coolant_outlet - (load.coolant_after_subcooling - load.coolant_inlet), load.coolant_outlet
        shared, mean = (
            (self.passes > 1) & (layout.shell.tema_type is not None),
            (load.coolant_inlet + load.coolant_outlet) / 2,
        )
        return np.where(shared, mean, load.coolant_after_subcooling), np.where(shared, mean, load.coolant_inlet)

    def coolant_across_condensing_zone(self, dry_heat: Array) -> tuple[Array, Array]:
        load = self.heat_balance
        if self.case.layout.is_counterflow:
            return super().coolant_across_condensing_zone(dry_heat)
        return load.coolant_inlet, load.coolant_outlet - (load.coolant_after_subcooling - load.coolant_inlet)

    def failure_reasons(self, crossed: Mask) -> list[Notice]:
        message = (
            "A temperature cross binds: the coolant round the flooded length is too warm to cool it that far. Use one "
            "pass in counterflow, more coolant, or less subcooling."
        )
        warm = (self.heat_balance.subcooling > 0) & (
            self.heat_balance.liquid_outlet_temperature <= self.coolant_across_subcooling_zone()[1]
        )
        return [Notice("temperature-cross", warm, message)]

    def vapour_phase_coefficient(self, place: LocalState, difference: Array) -> Array:
        """Dittus and Boelter's for the vapour alone in the bore, and no less than that of laminar flow."""
        phases, tube = place.phases, self.case.tube
        if phases.gas_coefficient is not None:
            return phases.gas_coefficient * tube.inner_diameter / tube.root_diameter
        reynolds = self.mass_flux * phases.quality * tube.inner_diameter / phases.vapour_viscosity
        prandtl = phases.vapour_viscosity * phases.vapour_heat_capacity / phases.vapour_conductivity
        turbulent = dittus_boelter(reynolds, prandtl)
        return np.asarray(np.maximum(turbulent, 3.66) * phases.vapour_conductivity / tube.root_diameter)

    def friction_pressure_drop(self, place: LocalState) -> Array:
        """A tape multiplies the friction by Manglik and Bergles's single-phase ratio, which is our addition."""
        stream = self.stream(place, _THIN)
        friction = two_phase.friction_gradient(stream) * self.size.tube_length * self.passes
        if insert := self.case.methods.insert:
            friction = (
                friction * insert.friction(np.ones(1), self.case.methods.insert_proportions) / blasius(np.ones(1))
            )
        if not (self.passes > 1).any():
            return friction
        volume = stream.quality / stream.film.vapour_density + (1 - stream.quality) / stream.film.density
        heads = (self.passes - 1) * np.where(self.has_headers, RETURN_LOSS, _BEND_LOSS)
        return np.asarray(friction + heads * stream.mass_flux**2 * volume / 2)

    def pressure_recovery(self, edges: LocalState) -> Array:
        stream = self.stream(edges.curve.state_at(edges.vapour_remaining, None, edges.superheat), _THIN)
        momentum = two_phase.momentum_flux(stream.film, stream.mass_flux, stream.quality)
        return np.asarray(momentum[:1, :1] - momentum)

    def film_reynolds(self, delta_t: Array) -> Array:
        """4Γ/μ where the condensate leaves."""
        return self._at(1, delta_t).liquid_reynolds

    def check_film_model_range(self, surface: CondensingSurface, film: Film, to_coolant: Array) -> list[Notice]:
        model = IN_TUBE_MODELS.get(self.case.methods.condensation_model)
        return model.check(self._at(self._typical, film.delta_t)) if model else []

    def result_outputs(
        self, delta_t: Array, h_fluid: Array, h_coolant: Array
    ) -> dict[str, Callable[[], Array | bool | None]]:
        bore = self.case.tube.inner_diameter / self.case.tube.root_diameter
        return {
            "h_condensing_inside_W_m2K": lambda: h_fluid / bore,
            "h_coolant_outside_W_m2K": lambda: h_coolant * bore,
            "film_reynolds": lambda: self.film_reynolds(delta_t),
            "wallis_number": lambda: self.film_outputs(delta_t).get("wallis"),
        }

    @property
    def inlet_velocity(self) -> Array:
        phases, bores = self.heat_balance.curve.saturated_inlet.phases, self.case.tube.flow_area * self.circuits
        return np.asarray(self.flow_per_shell * phases.quality / (phases.vapour_density * bores))


@dataclass(frozen=True)
class RefluxSide(InTubeSide):
    """The condensate runs back down against the vapour, which may hold it up."""

    def wallis_number(self, delta_t: Array) -> Array:
        """At the foot of a reflux tube, where all the vapour meets all the condensate."""
        stream = self._at(1, delta_t)
        film = replace(stream.film, vapour_density=self._at(0, delta_t).film.vapour_density)
        return two_phase.wallis_number(film, stream.diameter, stream.mass_flow, stream.mass_flow * (1 - stream.quality))

    def required_tube_count_ratio(self) -> Array:
        """The Wallis number goes as the root of the flow in a tube."""
        return np.asarray((self.wallis_number(np.ones(1)) / 0.72) ** 2)

    def film_outputs(self, delta_t: Array) -> dict[str, Array]:
        return {"wallis": self.wallis_number(delta_t)}

    def violated_limits(self, delta_t: Array) -> list[Notice]:
        wallis = self.wallis_number(delta_t)
        message = (
            "Flooding binds: the vapour holds up the condensate (Wallis number {wallis:.3f}, limit 0.725). "
            "Raise bundle.tubes or tube.inner_diameter."
        )
        return [Notice("reflux-flooding", wallis >= two_phase.WALLIS_LIMIT, message, {"wallis": wallis})]

    def check_film_model_range(self, surface: CondensingSurface, film: Film, to_coolant: Array) -> list[Notice]:
        notices = super().check_film_model_range(surface, film, to_coolant)
        if self.case.methods.condensation_model in IN_TUBE_MODELS:
            reynolds = self.film_reynolds(film.delta_t) / 4
            low = (
                "The film's Γ/μ is {reynolds:.2g}. "
                "Below 10, Muratov and Pashkevich measured less than this model gives."
            )
            notices.append(Notice("low-film-reynolds", reynolds < 10, low, {"reynolds": reynolds}))
        return notices
