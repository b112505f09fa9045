"""Vapour that condenses inside tubes: its film coefficient as the quality falls, its pressure drop and its checks."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from condsize.arrays import Array, Mask
from condsize.correlations.coolant.convection import (
    DEVELOPED_LAMINAR_NUSSELT,
    MAX_LAMINAR_REYNOLDS,
    MIN_TURBULENT_REYNOLDS,
    dittus_boelter,
    gnielinski,
)
from condsize.correlations.coolant.friction import RETURN_LOSS, blasius
from condsize.correlations.in_tube import two_phase
from condsize.correlations.in_tube.flow import TubeFlow
from condsize.correlations.in_tube.models import IN_TUBE_MODELS
from condsize.equipment.condensing_side import (
    QUALITY_MARGIN,
    CondensingSide,
    FilmCoefficient,
    LazyOutputs,
    mean_subcooling_temperature,
)
from condsize.equipment.surface import CondensingSurface
from condsize.notices import Notice
from condsize.properties.film import Film
from condsize.streams.curve import LocalState
from condsize.streams.heat_balance import HeatBalance

# Places in the condensing zone, as the fraction of the way from its inlet to its outlet [-].
INLET, MIDDLE, OUTLET = 0.0, 0.5, 1.0

_BEND_LOSS = 0.5  # [velocity heads] of the two phases as one, in a return bend (recalled)
_NEGLIGIBLE_DELTA_T = np.full(1, 1e-9)  # [K] across a film, to get the liquid's properties at saturation


class InTubeSide(CondensingSide):
    """Vapour that flows along the inside of the tubes together with its condensate.

    The correlations give coefficients on the inside area, and this class refers them to the root area.
    """

    film_grows_along_tube = True

    # The flow

    @property
    def passes(self) -> Array:
        """Return the number of passes [-] that the fluid makes through the tubes."""
        return self.size.passes

    @property
    def circuit_count(self) -> Array:
        """Return the number of tubes [-] that share the fluid's flow in one shell."""
        return self.case.open_tube_count(self.size) / self.passes

    @property
    def has_headers(self) -> Mask:
        """Return a mask of the points that have a header between passes, in which the phases can separate.

        A U-bend, or the bend of a jacketed serpentine, keeps the phases together.
        """
        shell = self.case.layout.shell
        passes_without_header = 2 if shell.rear_head == "u-tube" else 1
        return np.asarray((self.passes > passes_without_header) & (shell.tema_type is not None))

    @property
    def is_horizontal(self) -> bool:
        """Return whether the tubes are horizontal."""
        return self.case.layout.condenser_type == "in-tube-horizontal"

    @property
    def mass_flux(self) -> Array:
        """Return the mass flux of both phases together inside a tube [kg/m²s]."""
        return np.asarray(self.flow_per_shell / (self.circuit_count * self.case.tube.flow_area))

    @property
    def inlet_velocity(self) -> Array:
        """Return the superficial velocity of the vapour where it enters a tube [m/s], at its saturated density."""
        phases = self.heat_balance.curve.saturated_inlet.phases
        flow_area = self.case.tube.flow_area * self.circuit_count
        return np.asarray(self.flow_per_shell * phases.quality / (phases.vapour_density * flow_area))

    def tube_flow(self, local_state: LocalState, delta_t: Array) -> TubeFlow:
        """Return the two-phase flow in one tube, in this state and with ``delta_t`` [K] across its film."""
        case = self.case
        phases = local_state.phases
        return TubeFlow(
            film=replace(local_state.film(delta_t), vapour_density=phases.vapour_density),
            mass_flow=self.flow_per_shell / self.circuit_count,
            quality=np.clip(phases.quality, QUALITY_MARGIN, 1 - QUALITY_MARGIN),
            diameter=case.tube.inner_diameter,
            vapour_viscosity=phases.vapour_viscosity,
            pressure=local_state.pressure,
            critical_pressure=case.fluid_stream.fluid.critical_pressure,
            twist_ratio=case.methods.insert_proportions.get("twist_ratio"),
            is_downflow=not self.is_horizontal,
        )

    def _tube_flow_at(self, progress: float, delta_t: Array) -> TubeFlow:
        """Return the saturated two-phase flow in one tube, at this fraction of the way through the condensing zone."""
        return self.tube_flow(self.heat_balance.saturated_state(np.full(1, progress)), delta_t)

    def film_reynolds(self, delta_t: Array) -> Array:
        """Return the film's Reynolds number 4Γ/μ [-] where the condensate leaves, with ``delta_t`` [K] across it."""
        return self._tube_flow_at(OUTLET, delta_t).liquid_reynolds

    # Heat transfer

    @property
    def _progress_for_mean_models(self) -> float:
        """Return the fraction of the way through the zone [-] at which a model of the mean coefficient is evaluated.

        That is the mean quality in a horizontal tube, and the foot of the film in a vertical one.
        """
        return MIDDLE if self.is_horizontal else OUTLET

    def condensing_coefficient(
        self, local_state: LocalState, surface: CondensingSurface, superheat_ratio: Array
    ) -> FilmCoefficient:
        """Return a function of the film's ΔT [K] that gives the in-tube condensing h on the root area [W/m²K].

        A header may feed the next pass evenly or let its liquid drain, so with headers the lower h is taken.
        """
        case = self.case
        if case.methods.condensing_coefficient is not None:
            return surface.coefficient
        model = IN_TUBE_MODELS[case.methods.condensation_model]
        if model.evaluated_at != "local":
            progress = np.full(1, self._progress_for_mean_models)
            local_state = self.heat_balance.saturated_state(progress, local_state.local_pressure)
        to_root_area = case.methods.condensing_scale * case.tube.inner_diameter / case.tube.root_diameter
        factor = to_root_area * local_state.film_factor

        def coefficient(delta_t: Array, _: Array) -> Array:
            """Return the condensing coefficient on the root area [W/m²K], with ``delta_t`` [K] across the film."""
            flow = self.tube_flow(local_state, delta_t)
            h_inside = model.coefficient_with_insert(flow)
            if self.has_headers.any():
                h_inside = np.minimum(h_inside, model.coefficient_with_insert(self._after_draining(flow)))
            return np.asarray(factor * h_inside)

        return coefficient

    def _after_draining(self, flow: TubeFlow) -> TubeFlow:
        """Return the two-phase flow that remains if the headers let the liquid drain away.

        The vapour is unchanged. By our own rule, the liquid is at most what condenses in half a pass.
        """
        vapour_fraction = flow.quality
        all_liquid = 1 - vapour_fraction
        liquid_fraction = np.where(self.has_headers, np.minimum(all_liquid, 0.5 / self.passes), all_liquid)
        remaining = vapour_fraction + liquid_fraction
        return replace(flow, mass_flow=flow.mass_flow * remaining, quality=vapour_fraction / remaining)

    def vapour_phase_coefficient(self, local_state: LocalState, temperature_difference: Array) -> Array:
        """Return the coefficient of the vapour phase alone in the bore, on the root area [W/m²K].

        It is that of Dittus and Boelter (1930), and no less than that of laminar flow, unless the spec gives one.
        """
        phases = local_state.phases
        tube = self.case.tube
        if phases.gas_coefficient is not None:
            return phases.gas_coefficient * tube.inner_diameter / tube.root_diameter
        reynolds = self.mass_flux * phases.quality * tube.inner_diameter / phases.vapour_viscosity
        prandtl = phases.vapour_viscosity * phases.vapour_heat_capacity / phases.vapour_conductivity
        nusselt = np.maximum(dittus_boelter(reynolds, prandtl), DEVELOPED_LAMINAR_NUSSELT)
        return np.asarray(nusselt * phases.vapour_conductivity / tube.root_diameter)  # (Nu k/d_i)(d_i/d_r)

    def single_phase_coefficient(self, viscosity: Array, conductivity: Array, heat_capacity: Array) -> Array:
        """Return the coefficient of the whole flow as one phase in the bore, on the root area [W/m²K].

        Turbulent flow follows Gnielinski (1976), laminar flow is taken as developed, and a straight line in the
        Reynolds number joins the two.

        Parameters
        ----------
        viscosity, conductivity, heat_capacity : Array
            The properties of the liquid or of the vapour [Pa s], [W/mK], [J/kgK].

        Returns
        -------
        Array
            The coefficient [W/m²K].
        """
        tube = self.case.tube
        reynolds = self.mass_flux * tube.inner_diameter / viscosity
        prandtl = viscosity * heat_capacity / conductivity
        transition_width = MIN_TURBULENT_REYNOLDS - MAX_LAMINAR_REYNOLDS
        turbulent_weight = np.clip((reynolds - MAX_LAMINAR_REYNOLDS) / transition_width, 0, 1)
        turbulent_nusselt = gnielinski(np.maximum(reynolds, MIN_TURBULENT_REYNOLDS), prandtl)
        nusselt = (1 - turbulent_weight) * DEVELOPED_LAMINAR_NUSSELT + turbulent_weight * turbulent_nusselt
        return np.asarray(nusselt * conductivity / tube.root_diameter)  # (Nu k/d_i)(d_i/d_r)

    def subcooling_coefficient(self, balance: HeatBalance) -> FilmCoefficient | None:
        """Return a function that gives the h of the liquid in a flooded length of tube, on the root area [W/m²K].

        The function takes the film's temperature difference and the conductance to the coolant, and depends on
        neither. That length is at the end of the last pass. A reflux tube has none, and the result is then None.
        """
        if not self.case.layout.can_subcool:
            return None
        h = self.case.methods.subcooling_coefficient
        if h is None:
            viscosity, conductivity, heat_capacity = self.case.fluid_stream.fluid.get(
                mean_subcooling_temperature(balance), "liquid_viscosity", "liquid_conductivity", "liquid_heat_capacity"
            )
            h = self.single_phase_coefficient(viscosity, conductivity, heat_capacity)
        return lambda *_: np.asarray(h)

    # The coolant that each zone meets

    def _coolant_between_zones_in_parallel_flow(self) -> Array:
        """Return the temperature [K] at which a coolant in parallel flow passes from condensing to subcooling."""
        balance = self.heat_balance
        return np.asarray(balance.coolant_outlet - (balance.coolant_after_subcooling - balance.coolant_inlet))

    def coolant_across_condensing_zone(self, dry_wall_duty: Array) -> tuple[Array, Array]:
        """Return the temperatures [K] at which the coolant enters and leaves the condensing zone, in either flow."""
        if self.case.layout.is_counterflow:
            return super().coolant_across_condensing_zone(dry_wall_duty)
        return self.heat_balance.coolant_inlet, self._coolant_between_zones_in_parallel_flow()

    def coolant_across_subcooling_zone(self) -> tuple[Array, Array]:
        """Return the coolant's temperatures [K] where the condensate enters the flooded length, and where it leaves.

        In parallel flow the coolant meets that length last. In a shell with several passes the other passes warm the
        coolant round it, and both ends are given the coolant's mean temperature.
        """
        balance = self.heat_balance
        layout = self.case.layout
        if not layout.is_counterflow:
            return self._coolant_between_zones_in_parallel_flow(), balance.coolant_outlet
        shares_coolant = (self.passes > 1) & (layout.shell.tema_type is not None)
        mean = (balance.coolant_inlet + balance.coolant_outlet) / 2
        return (
            np.where(shares_coolant, mean, balance.coolant_after_subcooling),
            np.where(shares_coolant, mean, balance.coolant_inlet),
        )

    # Pressure

    def friction_pressure_drop(self, local_state: LocalState) -> Array:
        """Return the pressure [Pa] lost in all passes and their turns, if the fluid were in this state throughout.

        The friction is that of Müller-Steinhagen and Heck (1986). A twisted tape multiplies it by the single-phase
        ratio of Manglik and Bergles (1993), which is our addition.
        """
        flow = self.tube_flow(local_state, _NEGLIGIBLE_DELTA_T)
        along_tubes = two_phase.friction_gradient(flow) * self.size.tube_length * self.passes
        methods = self.case.methods
        if methods.insert:
            any_reynolds = np.ones(1)  # both friction factors go as its -¼ power, so it cancels
            with_tape = methods.insert.friction(any_reynolds, methods.insert_proportions)
            along_tubes = along_tubes * with_tape / blasius(any_reynolds)
        if not (self.passes > 1).any():
            return along_tubes
        return np.asarray(along_tubes + self._turn_pressure_drop(flow))

    def _turn_pressure_drop(self, flow: TubeFlow) -> Array:
        """Return the pressure [Pa] lost in all the headers or bends between passes, with the phases moving as one."""
        specific_volume = flow.quality / flow.film.vapour_density + (1 - flow.quality) / flow.film.density
        velocity_heads = (self.passes - 1) * np.where(self.has_headers, RETURN_LOSS, _BEND_LOSS)
        return np.asarray(velocity_heads * flow.mass_flux**2 * specific_volume / 2)

    def pressure_recovery(self, edge_states: LocalState) -> Array:
        """Return the pressure [Pa] regained by each edge of a segment, as the fall in momentum flux from the inlet."""
        at_inlet_pressure = edge_states.curve.state_at(edge_states.vapour_remaining, None, edge_states.superheat)
        flow = self.tube_flow(at_inlet_pressure, _NEGLIGIBLE_DELTA_T)
        momentum = two_phase.momentum_flux(flow.film, flow.mass_flux, flow.quality)  # (shell, edge, point)
        return np.asarray(momentum[:1, :1] - momentum)

    # Warnings and outputs

    def failure_reasons(self, has_cross: Mask) -> list[Notice]:
        """Return a notice for the points at which the coolant is too warm to give the subcooling that is asked for."""
        balance = self.heat_balance
        _, coolant_at_liquid_outlet = self.coolant_across_subcooling_zone()
        is_too_warm = (balance.subcooling > 0) & (balance.liquid_outlet_temperature <= coolant_at_liquid_outlet)
        message = (
            "There is a temperature cross: the coolant round the flooded length is too warm to subcool the condensate "
            "that far. Use one pass in counterflow, more coolant, or less subcooling."
        )
        return [Notice("temperature-cross", is_too_warm, message)]

    def check_film_model_range(self, surface: CondensingSurface, film: Film, to_coolant: Array) -> list[Notice]:
        """Return warnings for the points at which the in-tube condensation model is outside its range."""
        model = IN_TUBE_MODELS.get(self.case.methods.condensation_model)
        if model is None:
            return []
        return model.check(self._tube_flow_at(self._progress_for_mean_models, film.delta_t))

    def result_outputs(self, delta_t: Array, h_fluid: Array, h_coolant: Array) -> LazyOutputs:
        """Return functions, by result key, for each h on its own surface [W/m²K] and the film's numbers [-]."""
        inside_over_outside = self.case.tube.inner_diameter / self.case.tube.root_diameter
        return {
            "h_condensing_inside_W_m2K": lambda: h_fluid / inside_over_outside,
            "h_coolant_outside_W_m2K": lambda: h_coolant * inside_over_outside,
            "film_reynolds": lambda: self.film_reynolds(delta_t),
            "wallis_number": lambda: self.film_outputs(delta_t).get("wallis"),
        }
