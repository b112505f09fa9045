"""One tube's condensing coefficient as a function of ΔT, ready for the kernel to call many times.

The fin models are costly, and differ from Nusselt's B only by a factor that changes slowly with ΔT. So
each is evaluated at three ΔT, and that factor is carried between them by a parabola in ln ΔT.
"""

from __future__ import annotations

from dataclasses import dataclass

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

SAMPLE_FRACTIONS = np.array([[0.05], [0.2], [0.8]])  # of the largest ΔT there can be
_STEP, _MIDDLE = np.log(4.0), np.log(SAMPLE_FRACTIONS[1, 0])
_TO_PARABOLA = np.linalg.inv(np.vander(SAMPLE_FRACTIONS[:, 0], increasing=True))


@dataclass(frozen=True)
class SampledModel:
    """One model: a parabola for h, or for Honda-Nozu one for each zone."""

    name: str
    parabolas: tuple[tuple[Array, Array, Array], ...]
    flooding_angle: Array | None
    in_range: Mask

    def h(self, tube: Tube, place: Array, base: Array, to_coolant: Array) -> Array:
        parts = [np.exp(base + a + place * (b + place * c)) for a, b, c in self.parabolas]
        if self.flooding_angle is None:
            return np.asarray(parts[0])
        return combine_zones(ZoneCoefficients(parts[0], parts[1], self.flooding_angle), tube, to_coolant)


@dataclass(frozen=True)
class CondensingSurface:
    tube: Tube
    fluid: Fluid
    dew_point: Array
    methods: Methods
    row_exponent: Array
    sampled: tuple[SampledModel, ...] = ()
    largest: Array | None = None
    properties: tuple[Array, ...] = ()  # ln(B ΔT^¼) as a parabola in ΔT/largest
    tension: Array | None = None

    def coefficient(self, delta_t: Array, to_coolant: Array) -> Array:
        """On the root area, for one tube in still vapour. `to_coolant` is the conductance to the coolant."""
        methods = self.methods
        if methods.condensing_coefficient is not None:
            return methods.condensing_coefficient
        if methods.measured_tube:
            return methods.measured_tube.film_coefficient(self.tube, self.fluid.film(self.dew_point, delta_t))
        if not self.sampled:
            return HORIZONTAL_TUBE_MODELS[methods.condensation_model].coefficient(
                self.tube, self.fluid.film(self.dew_point, delta_t)
            )
        each = self._each(delta_t, to_coolant)
        h = each[0] if len(each) == 1 else np.min(each, axis=0)
        if self.tube.type in SPINE_FACTORS and self.tension is not None:
            h = h * spine_factor(self.tube.type, self.tension, delta_t)
        return np.asarray(h)

    def _each(self, delta_t: Array, to_coolant: Array) -> list[Array]:
        assert self.largest is not None
        share = delta_t / self.largest
        log = np.log(share)
        place = np.maximum((log - _MIDDLE) / _STEP, -2.5)
        a, b, c = self.properties
        base = a + share * (b + share * c) - log / 4
        each = [model.h(self.tube, place, base, to_coolant) for model in self.sampled]
        if len(each) == 1:
            return each
        return list(
            np.broadcast_arrays(*(np.where(m.in_range, h, np.inf) for m, h in zip(self.sampled, each, strict=True)))
        )

    def governing_models(self, delta_t: Array, to_coolant: Array) -> dict[str, Mask]:
        """For each model in use, the points at which it sets h."""
        if len(self.sampled) < 2:
            return {self.methods.condensation_model: np.ones(1, bool)}
        lowest = np.argmin(self._each(delta_t, to_coolant), axis=0)
        return {model.name: lowest == index for index, model in enumerate(self.sampled)}

    def flooded_fraction(self, film: Film) -> Array:
        if not self.tube.has_low_fins:
            return np.zeros(1)
        if len(self.sampled) == 1 and self.sampled[0].flooding_angle is not None:
            return 1 - self.sampled[0].flooding_angle / np.pi
        return flooded_fraction(self.tube, film)

    def check_model_range(self, film: Film, to_coolant: Array) -> list[Notice]:
        if self.methods.measured_tube:
            return self.methods.measured_tube.check(film, self.dew_point)
        if self.methods.condensation_model not in (*HORIZONTAL_TUBE_MODELS, "lowest"):
            return []
        used = self.governing_models(film.delta_t, to_coolant)
        notices = [
            notice.restricted_to(where)
            for name, where in used.items()
            for notice in HORIZONTAL_TUBE_MODELS[name].check(self.tube, film)
        ]
        return notices + check_spines(self.tube, film)


def make_surface(case: Case, dew: Array) -> CondensingSurface:
    givens = (case.tube, case.fluid_stream.fluid, case.methods, dew, case.coolant_stream.inlet_temperature)
    return once_per_distinct_point(_surface, givens) if len(case.point_indices) >= 64 else _surface(givens)


def _surface(givens: tuple[Tube, Fluid, Methods, Array, Array]) -> CondensingSurface:
    tube, fluid, methods, dew, coolant = givens
    names = PRINCIPAL_MODELS if methods.condensation_model == "lowest" else (methods.condensation_model,)
    largest, exponent = np.maximum(dew - coolant, 1.0), methods.row_exponent
    if not tube.has_low_fins:
        return CondensingSurface(tube, fluid, dew, methods, exponent)
    film = fluid.film(dew, SAMPLE_FRACTIONS * largest)
    if methods.row_exponent_follows_flooding:
        flooded = flooded_fraction(tube, film)
        exponent = flooded_row_exponent(flooded[1] if flooded.ndim == 2 else flooded)
    if names[0] not in HORIZONTAL_TUBE_MODELS:
        return CondensingSurface(tube, fluid, dew, methods, exponent)

    group = film.gravity_group
    in_range = [np.ones(1, bool)]
    if len(names) > 1:
        middle = fluid.film(dew, SAMPLE_FRACTIONS[1] * largest)
        in_range = [HORIZONTAL_TUBE_MODELS[name].in_range(tube, middle) for name in names]
        none = np.asarray(sum(in_range)) == 0
        in_range = [mask | none for mask in in_range]

    def parabola(h: Array) -> tuple[Array, Array, Array]:
        low, middle, high = np.log(np.maximum(h, 1e-9) / group)
        return middle, (high - low) / 2, (high + low) / 2 - middle

    sampled = []
    for name, mask in zip(names, in_range, strict=True):
        if name == honda_nozu.MODEL.name:
            zones = zone_coefficients(tube, film, honda_nozu.EXACT if methods.uses_exact_film else honda_nozu.FAST)
            angle = zones.flooding_angle[1] if zones.flooding_angle.ndim == 2 else zones.flooding_angle
            sampled.append(SampledModel(name, (parabola(zones.unflooded), parabola(zones.flooded)), angle, mask))
        else:
            sampled.append(
                SampledModel(name, (parabola(HORIZONTAL_TUBE_MODELS[name].coefficient(tube, film)),), None, mask)
            )
    properties = _TO_PARABOLA @ (np.log(group) + np.log(SAMPLE_FRACTIONS) / 4)
    return CondensingSurface(
        tube, fluid, dew, methods, exponent, tuple(sampled), largest, tuple(properties), film.surface_tension
    )
