r"""The condensing coefficient of one horizontal tube in still vapour, prepared for the march to call many times.

The fin models are costly, but each differs from Nusselt's property group

.. math::
    B = \left[\frac{k_l^3 \rho_l (\rho_l - \rho_v) g h_{fg}}{\mu_l \Delta T}\right]^{1/4}

only by a factor that changes slowly with the film's temperature difference ΔT. So a model is evaluated at just three
values of ΔT, and two parabolas through those samples give the coefficient at any other:

.. math::
    \ln h = P(s) - \tfrac14 \ln s + Q(z), \qquad s = \frac{\Delta T}{\Delta T_{max}}, \qquad
    z = \frac{\ln(s/0.2)}{\ln 4}

Here :math:`P` is the parabola of :math:`\ln(B s^{1/4})`, which holds the fluid's properties, and :math:`Q` is that of
:math:`\ln(h/B)`, which holds the model. The samples lie at :math:`z` = -1, 0 and 1.
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import TypeAlias

import numpy as np

from condsize.arrays import Array, Mask, once_per_distinct_point
from condsize.case.model import Case, Methods
from condsize.correlations.fins import HORIZONTAL_TUBE_MODELS, PRINCIPAL_MODELS, honda_nozu
from condsize.correlations.fins.flooding import flooded_fraction
from condsize.correlations.fins.honda_nozu.zones import ZoneCoefficients, combine_zones, zone_coefficients
from condsize.correlations.fins.nusselt import flooded_row_exponent
from condsize.correlations.fins.spined import SPINE_FACTORS, check_spines, spine_factor
from condsize.geometry.tube import Tube
from condsize.notices import Notice
from condsize.properties.film import Film
from condsize.properties.fluid import Fluid

# The coefficients a, b and c of a + b x + c x² [-].
Parabola: TypeAlias = tuple[Array, Array, Array]

SAMPLE_FRACTIONS = np.array([[0.05], [0.2], [0.8]])  # [-] of the largest ΔT there can be, as (sample, point)
_MIDDLE_SAMPLE = 1  # its index
_LOG_MIDDLE_FRACTION = np.log(SAMPLE_FRACTIONS[_MIDDLE_SAMPLE, 0])
_LOG_SAMPLE_RATIO = np.log(4.0)  # each sample's ΔT is four times the last
_SAMPLES_TO_PARABOLA = np.linalg.inv(np.vander(SAMPLE_FRACTIONS[:, 0], increasing=True))  # a parabola in the fraction

_MIN_POSITION = -2.5  # [-] the lowest z to which a model's parabola is extrapolated
_MIN_SAMPLED_RANGE = 1.0  # [K] the least that is taken as the largest ΔT
_MIN_COEFFICIENT = 1e-9  # [W/m²K] keeps the logarithm finite for a zone that passes no heat
_MIN_POINTS_TO_SHARE_WORK = 64  # in a smaller batch it does not pay to look for points that are alike


@dataclass(frozen=True)
class SampledModel:
    """One fin model, as the parabolas through its three samples.

    Attributes
    ----------
    name : str
        The model's name.
    parabolas : tuple of Parabola
        ln(h/B) as a parabola in z. Honda and Nozu's model has two, for the unflooded and the flooded zone.
    flooding_angle : Array or None
        The angle from the top of the tube at which Honda and Nozu's flooded zone begins [rad]; None for other models.
    in_range : Mask
        The points at which the model takes part in the choice of the lowest coefficient.
    """

    name: str
    parabolas: tuple[Parabola, ...]
    flooding_angle: Array | None
    in_range: Mask

    def coefficient(self, tube: Tube, position: Array, log_group: Array, to_coolant: Array) -> Array:
        """Return the model's condensing coefficient on the root area [W/m²K], interpolated between its samples.

        Parameters
        ----------
        tube : Tube
            The tube, whose wall conducts heat between a flooded and an unflooded zone.
        position : Array
            The film's ΔT as z [-], which is -1, 0 and 1 at the samples.
        log_group : Array
            ln B at that ΔT, with B in SI units.
        to_coolant : Array
            The conductance from the film to the coolant, on the root area [W/m²K].

        Returns
        -------
        Array
            The coefficient [W/m²K].
        """
        zones = [np.exp(log_group + a + position * (b + position * c)) for a, b, c in self.parabolas]
        if self.flooding_angle is None:
            return np.asarray(zones[0])
        unflooded, flooded = zones
        return combine_zones(ZoneCoefficients(unflooded, flooded, self.flooding_angle), tube, to_coolant)


@dataclass(frozen=True)
class CondensingSurface:
    """The outside of one horizontal tube in still, saturated vapour.

    Attributes
    ----------
    tube : Tube
        The tube and its fins.
    fluid : Fluid
        The fluid that condenses.
    dew_point : Array
        The dew point at which the fluid's properties are taken [K].
    methods : Methods
        The choice of model, or a fixed or measured coefficient.
    row_exponent : Array
        The exponent n [-] by which a column of N tubes has a mean coefficient of N⁻ⁿ times that of one.
    sampled_models : tuple of SampledModel
        The fin models in use. It is empty, and the fields after it are unset, if the coefficient needs no samples.
    max_delta_t : Array or None
        The largest temperature difference that the film can have [K].
    property_parabola : tuple of Array
        ln(B s^¼) as a parabola in s, the film's ΔT over ``max_delta_t``.
    surface_tension : Array or None
        The condensate's surface tension [N/m], on which the gain of a spined tube depends.
    """

    tube: Tube
    fluid: Fluid
    dew_point: Array
    methods: Methods
    row_exponent: Array
    sampled_models: tuple[SampledModel, ...] = ()
    max_delta_t: Array | None = None
    property_parabola: tuple[Array, ...] = ()
    surface_tension: Array | None = None

    def coefficient(self, delta_t: Array, to_coolant: Array) -> Array:
        """Return the condensing coefficient of one tube in still vapour, on the root area [W/m²K].

        Parameters
        ----------
        delta_t : Array
            The temperature difference across the film [K].
        to_coolant : Array
            The conductance from the film to the coolant, on the root area [W/m²K]. Only Honda and Nozu's model uses it.

        Returns
        -------
        Array
            The coefficient [W/m²K]. If several models are in use, it is the lowest of those in range.
        """
        methods = self.methods
        if methods.condensing_coefficient is not None:
            return methods.condensing_coefficient
        if methods.measured_tube:
            return methods.measured_tube.film_coefficient(self.tube, self.fluid.film(self.dew_point, delta_t))
        if not self.sampled_models:
            model = HORIZONTAL_TUBE_MODELS[methods.condensation_model]
            return model.coefficient(self.tube, self.fluid.film(self.dew_point, delta_t))

        by_model = self._coefficient_by_model(delta_t, to_coolant)
        h = by_model[0] if len(by_model) == 1 else np.min(by_model, axis=0)
        if self.tube.type in SPINE_FACTORS and self.surface_tension is not None:
            h = h * spine_factor(self.tube.type, self.surface_tension, delta_t)
        return np.asarray(h)

    def _coefficient_by_model(self, delta_t: Array, to_coolant: Array) -> list[Array]:
        """Return each sampled model's coefficient on the root area [W/m²K]; among several, infinite if out of range."""
        assert self.max_delta_t is not None
        fraction = delta_t / self.max_delta_t
        log_fraction = np.log(fraction)
        position = np.maximum((log_fraction - _LOG_MIDDLE_FRACTION) / _LOG_SAMPLE_RATIO, _MIN_POSITION)
        a, b, c = self.property_parabola
        log_group = a + fraction * (b + fraction * c) - log_fraction / 4

        coefficients = [model.coefficient(self.tube, position, log_group, to_coolant) for model in self.sampled_models]
        if len(coefficients) == 1:
            return coefficients
        candidates = [
            np.where(model.in_range, h, np.inf) for model, h in zip(self.sampled_models, coefficients, strict=True)
        ]
        return list(np.broadcast_arrays(*candidates))

    def governing_models(self, delta_t: Array, to_coolant: Array) -> dict[str, Mask]:
        """Return, by the name of each model in use, a mask of the points at which it sets the coefficient.

        The arguments are those of ``coefficient``.
        """
        if len(self.sampled_models) < 2:
            return {self.methods.condensation_model: np.ones(1, bool)}
        lowest = np.argmin(self._coefficient_by_model(delta_t, to_coolant), axis=0)
        return {model.name: lowest == index for index, model in enumerate(self.sampled_models)}

    def flooded_fraction(self, film: Film) -> Array:
        """Return the fraction of the tube's circumference [-] where condensate fills the gaps between the fins."""
        if not self.tube.has_low_fins:
            return np.zeros(1)
        if len(self.sampled_models) == 1 and (angle := self.sampled_models[0].flooding_angle) is not None:
            return 1 - angle / np.pi
        return flooded_fraction(self.tube, film)

    def check_model_range(self, film: Film, to_coolant: Array) -> list[Notice]:
        """Return warnings for the points at which the model that sets the coefficient is outside its range.

        ``to_coolant`` is the conductance from the film to the coolant, on the root area [W/m²K].
        """
        if self.methods.measured_tube:
            return self.methods.measured_tube.check(film, self.dew_point)
        if self.methods.condensation_model not in (*HORIZONTAL_TUBE_MODELS, "lowest"):
            return []
        notices = [
            notice.restricted_to(governs)
            for name, governs in self.governing_models(film.delta_t, to_coolant).items()
            for notice in HORIZONTAL_TUBE_MODELS[name].check(self.tube, film)
        ]
        return notices + check_spines(self.tube, film)


@dataclass(frozen=True)
class _SurfaceInputs:
    """All that a surface depends on, so that points which agree in these can share one. Temperatures are in K."""

    tube: Tube
    fluid: Fluid
    methods: Methods
    dew_point: Array
    coolant_inlet: Array


def make_surface(case: Case, dew_point: Array) -> CondensingSurface:
    """Return the model of one of the case's tubes in still vapour at this dew point [K], with its fins sampled."""
    inputs = _SurfaceInputs(
        tube=case.tube,
        fluid=case.fluid_stream.fluid,
        methods=case.methods,
        dew_point=dew_point,
        coolant_inlet=case.coolant_stream.inlet_temperature,
    )
    if len(case.point_indices) >= _MIN_POINTS_TO_SHARE_WORK:
        return once_per_distinct_point(_build_surface, inputs)
    return _build_surface(inputs)


def _build_surface(inputs: _SurfaceInputs) -> CondensingSurface:
    """Return the model of one tube in still vapour, sampling the fin models if the tube has low fins and uses any."""
    tube, fluid, methods, dew_point = inputs.tube, inputs.fluid, inputs.methods, inputs.dew_point
    surface = CondensingSurface(tube, fluid, dew_point, methods, methods.row_exponent)
    if not tube.has_low_fins:
        return surface

    max_delta_t = np.maximum(dew_point - inputs.coolant_inlet, _MIN_SAMPLED_RANGE)
    samples = fluid.film(dew_point, SAMPLE_FRACTIONS * max_delta_t)
    if methods.row_exponent_follows_flooding:
        flooded = _at_middle_sample(flooded_fraction(tube, samples))
        surface = replace(surface, row_exponent=flooded_row_exponent(flooded))

    names = PRINCIPAL_MODELS if methods.condensation_model == "lowest" else (methods.condensation_model,)
    if names[0] not in HORIZONTAL_TUBE_MODELS:  # the coefficient is fixed or measured
        return surface

    group = samples.gravity_group
    in_range = _models_in_range(names, inputs, max_delta_t)
    return replace(
        surface,
        sampled_models=tuple(
            _sample_model(name, inputs, samples, group, mask) for name, mask in zip(names, in_range, strict=True)
        ),
        max_delta_t=max_delta_t,
        property_parabola=tuple(_SAMPLES_TO_PARABOLA @ (np.log(group) + np.log(SAMPLE_FRACTIONS) / 4)),
        surface_tension=samples.surface_tension,
    )


def _models_in_range(names: tuple[str, ...], inputs: _SurfaceInputs, max_delta_t: Array) -> list[Mask]:
    """Return for each named model a mask of the points at which it is in range. Where none is, all of them count."""
    if len(names) == 1:
        return [np.ones(1, bool)]
    film = inputs.fluid.film(inputs.dew_point, SAMPLE_FRACTIONS[_MIDDLE_SAMPLE] * max_delta_t)
    in_range = [HORIZONTAL_TUBE_MODELS[name].in_range(inputs.tube, film) for name in names]
    none_in_range = ~np.any(np.broadcast_arrays(*in_range), axis=0)
    return [mask | none_in_range for mask in in_range]


def _sample_model(name: str, inputs: _SurfaceInputs, samples: Film, group: Array, in_range: Mask) -> SampledModel:
    """Return the named fin model as parabolas through the three ``samples``, at which Nusselt's B is ``group``."""
    if name != honda_nozu.MODEL.name:
        h = HORIZONTAL_TUBE_MODELS[name].coefficient(inputs.tube, samples)
        return SampledModel(name, (_fit_parabola(h, group),), flooding_angle=None, in_range=in_range)
    method = honda_nozu.EXACT if inputs.methods.uses_exact_film else honda_nozu.FAST
    zones = zone_coefficients(inputs.tube, samples, method)
    parabolas = (_fit_parabola(zones.unflooded, group), _fit_parabola(zones.flooded, group))
    return SampledModel(name, parabolas, flooding_angle=_at_middle_sample(zones.flooding_angle), in_range=in_range)


def _fit_parabola(h: Array, group: Array) -> Parabola:
    """Return the coefficients [-] of ln(h/B) as a parabola in z, from its three samples at z = -1, 0 and 1."""
    low, middle, high = np.log(np.maximum(h, _MIN_COEFFICIENT) / group)
    return middle, (high - low) / 2, (high + low) / 2 - middle


def _at_middle_sample(values: Array) -> Array:
    """Return the values at the middle of the three samples, in their own unit, or all of them if they do not vary."""
    return values[_MIDDLE_SAMPLE] if values.ndim == 2 else values
