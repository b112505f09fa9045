"""The record that describes a model of condensation on a horizontal tube, and the range that the fin theories share."""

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
    """A model of condensation on one horizontal tube in still vapour, with its source and range.

    Attributes
    ----------
    name : str
        The value of ``model.condensation`` that chooses it.
    title : str
        Its name in tables and figures.
    is_for_fins : bool
        Whether it is for low fins, rather than a plain tube.
    source : str
        The citation that reports show.
    validity : str
        The range that ``check`` enforces, in words.
    error_band : float
        The relative error in the coefficient that holds about 95 % of the data [-].
    error_basis : str
        Where that figure comes from.
    coefficient : callable
        ``coefficient(tube, film)`` gives the mean coefficient on the root area [W/m²K].
    check : callable
        ``check(tube, film)`` gives the warnings for use outside the range, and for heavy flooding.
    """

    shared: ClassVar[bool] = True  # one record serves every point of a batch

    name: str
    title: str
    is_for_fins: bool
    source: str
    validity: str
    error_band: float
    error_basis: str
    coefficient: Callable[[Tube, Film], Array]
    check: Callable[[Tube, Film], list[Notice]]

    def in_range(self, tube: Tube, film: Film) -> Mask:
        """Return the points at which the tube and the film are within the model's range."""
        return ~out_of_range(self.check(tube, film))


def out_of_range(notices: list[Notice]) -> Mask:
    """Return the points that a model's warnings put outside its range.

    Heavy flooding does not count. It is a warning about the tube, which may still lie within the range.
    """
    return where_any_applies([notice for notice in notices if notice.code != "heavy-flooding"])


# The bounds are ours: about the span of the tubes that have been tested. The keys are attributes of the tube.
_LOW_FIN_SIZES = {
    "fin_height": ValidityRange("The fin height", 0.3e-3, 3e-3, "size"),
    "fin_pitch": ValidityRange("The fin pitch", 0.4e-3, 10e-3, "size"),
    "root_diameter": ValidityRange("The root diameter", 10e-3, 35e-3, "size"),
}
_LOW_FIN_SIZES_IN_WORDS = "fins 0.3 to 3 mm high, pitch 0.4 to 10 mm, root 10 to 35 mm"
LOW_FIN_RANGE = f"{_LOW_FIN_SIZES_IN_WORDS}; not wholly flooded"
HALF_FLOODED_RANGE = f"{_LOW_FIN_SIZES_IN_WORDS}; at most half flooded"


def low_fin_checks(name: str, max_flooded: float = 1.0) -> Callable[[Tube, Film], list[Notice]]:
    """Return the ``check`` function for a theory of low fins.

    Parameters
    ----------
    name : str
        The model's name, for the messages.
    max_flooded : float, optional
        The greatest flooded fraction of the circumference that is in range [-]. By default only a wholly flooded tube
        is out of range.

    Returns
    -------
    callable
        A function of the tube and the film that gives the warnings on the fins' sizes and on flooding.
    """

    def check(tube: Tube, film: Film) -> list[Notice]:
        notices = [valid.check(getattr(tube, size), name, "model-range") for size, valid in _LOW_FIN_SIZES.items()]
        flooded = flooded_fraction(tube, film)
        notices.append(check_flooding(flooded))
        if max_flooded < 1:
            notices.append(
                ValidityRange("The flooded share", 0, max_flooded, ".0%").check(flooded, name, "model-range")
            )
        else:
            message = f"The tube is wholly flooded. There {name} is untested, and overrates fins as their gap closes."
            notices.append(Notice("model-range", flooded >= 1, message))
        return notices

    return check
