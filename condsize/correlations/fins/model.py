"""What a shell-side condensation model declares about itself."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import ClassVar

from condsize.arrays import Array, Mask
from condsize.correlations.fins.flooding import check_flooding, flooded_fraction
from condsize.geometry.tube import Tube
from condsize.notices import Notice, ValidityRange, where_any_applies
from condsize.properties.film import Film


@dataclass(frozen=True)
class HorizontalTubeModel:
    """A model for one horizontal tube in still vapour.

    `coefficient(tube, film)` is h in W/m²K on the root area. `check(tube, film)` gives the warnings
    for use outside the model's range, and for heavy flooding.
    """

    shared: ClassVar[bool] = True

    name: str
    title: str
    is_for_fins: bool
    source: str
    validity: str  # the range that `check` enforces, in words
    error_band: float  # relative error in h that holds about 95 % of the data
    error_basis: str  # where that figure comes from
    coefficient: Callable[[Tube, Film], Array]
    check: Callable[[Tube, Film], list[Notice]]

    def in_range(self, tube: Tube, film: Film) -> Mask:
        return ~out_of_range(self.check(tube, film))


def out_of_range(notices: list[Notice]) -> Mask:
    """Heavy flooding is a warning about the tube, which may still lie within a model's range."""
    return where_any_applies([notice for notice in notices if notice.code != "heavy-flooding"])


_LOW_FINS = {
    "fin_height": ValidityRange("The fin height", 0.3e-3, 3e-3, "size"),
    "fin_pitch": ValidityRange("The fin pitch", 0.4e-3, 10e-3, "size"),
    "root_diameter": ValidityRange("The root diameter", 10e-3, 35e-3, "size"),
}
LOW_FIN_RANGE = "fins 0.3 to 3 mm high, pitch 0.4 to 10 mm, root 10 to 35 mm; not wholly flooded"


def low_fin_checks(name: str, most_flooded: float = 1.0) -> Callable[[Tube, Film], list[Notice]]:
    """The check of a theory of low fins. The bounds are ours: about the span of tubes that have been tested."""

    def check(tube: Tube, film: Film) -> list[Notice]:
        notices = [span.check(getattr(tube, size), name, "model-range") for size, span in _LOW_FINS.items()]
        flooded = flooded_fraction(tube, film)
        notices.append(check_flooding(flooded))
        if most_flooded < 1:
            return [
                *notices,
                ValidityRange("The flooded share", 0, most_flooded, ".0%").check(flooded, name, "model-range"),
            ]
        message = f"The tube is wholly flooded. There {name} is untested, and overrates fins as their gap closes."
        return [*notices, Notice("model-range", flooded >= 1, message)]

    return check
