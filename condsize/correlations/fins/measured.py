"""A tube known only by test: a fit to its own runs in place of a theory."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from condsize.arrays import Array
from condsize.geometry.tube import Tube
from condsize.notices import Notice
from condsize.properties.film import Film


def wilson_group(tube: Tube, film: Film) -> Array:
    """Briggs and Young's G = [k³ ρ² g h_fg / (μ d_r ΔT)]^¼: Kumar's (D8); his (2.37) misprints k³ as k²."""
    buoyancy = film.density / (film.density - film.vapour_density)
    return np.asarray(film.gravity_group * (buoyancy / tube.root_diameter) ** 0.25)


@dataclass(frozen=True)
class MeasuredTube:
    """Either h = constant × G, or q = coefficient × ΔT^exponent with ΔT in K; on the root area."""

    constant: Array | None
    coefficient: Array | None
    exponent: Array
    min_delta_t: Array
    max_delta_t: Array
    fluid: str | None
    saturation_temperature: Array | None

    def film_coefficient(self, tube: Tube, film: Film) -> Array:
        if self.constant is not None:
            return self.constant * wilson_group(tube, film)
        assert self.coefficient is not None
        return np.asarray(self.coefficient * film.delta_t ** (self.exponent - 1))

    def check(self, film: Film, saturation_temperature: Array) -> list[Notice]:
        low, high = self.min_delta_t, self.max_delta_t
        tested = saturation_temperature if self.saturation_temperature is None else self.saturation_temperature
        return [
            Notice(
                "model-range",
                (film.delta_t < low) | (film.delta_t > high),
                "The film's ΔT is {value:difference}, outside the tube's tests ({low:difference} to "
                "{high:difference}).",
                {"value": film.delta_t, "low": low, "high": high},
            ),
            Notice(
                "model-range",
                self.fluid not in (None, film.fluid),
                f"The tube was tested with {self.fluid}, not this fluid.",
            ),
            Notice(
                "model-range",
                np.abs(saturation_temperature - tested) > 10,
                "The tube was tested at {tested:temperature}, more than 10 K from this condensing temperature.",
                {"tested": tested},
            ),
        ]
