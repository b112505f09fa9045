"""The command ``compare``, which gives the condensing coefficient of one tube in still vapour by every model."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from condsize.arrays import Array, single_value
from condsize.case.fluid.required_properties import require_film_properties
from condsize.case.fluid.state import read_fluid_stream
from condsize.case.kinds import kind_of
from condsize.case.methods import read_measured_tube
from condsize.case.model import TubeMetal
from condsize.case.reader import Reader
from condsize.case.tube import read_tube
from condsize.correlations.fins import HORIZONTAL_TUBE_MODELS, PRINCIPAL_MODELS, honda_nozu
from condsize.correlations.fins.flooding import check_flooding, flooded_fraction
from condsize.correlations.fins.measured import MeasuredTube
from condsize.correlations.fins.nusselt import nusselt
from condsize.correlations.fins.spined import check_spines, spine_factor
from condsize.errors import NoSolutionError
from condsize.geometry.tube import Tube
from condsize.notices import Notice
from condsize.properties.film import Film
from condsize.properties.fluid import Fluid
from condsize.results.describe import describe_film_properties, describe_tube
from condsize.results.run import list_warnings
from condsize.spec.keys.duty import SATURATION_KEYS
from condsize.spec.numbers import Unreadable
from condsize.spec.spec import Spec
from condsize.spec.values import read_option

_DELTA_T_BOUNDS = (0.01, 500)  # of --delta-t [K]
_CURVE_RANGE = (0.25, 4)  # the ends of the curves, as multiples of --delta-t [-]
_CURVE_POINTS = 17


class Prediction(NamedTuple):
    """One model's condensing coefficient on the root area [W/m²K], and its warnings."""

    coefficient: Array
    notices: list[Notice]


@dataclass(frozen=True)
class Specimen:
    """One horizontal tube in still vapour, with no coolant.

    Attributes
    ----------
    tube : Tube
        Its geometry.
    metal : TubeMetal
        What it is made of.
    fluid : Fluid
        What condenses on it.
    dew_point : Array
        The vapour's dew point [K].
    measured_tube : MeasuredTube or None
        The user's own fit to tests of the tube, if the spec has one.
    """

    tube: Tube
    metal: TubeMetal
    fluid: Fluid
    dew_point: Array
    measured_tube: MeasuredTube | None

    def film(self, delta_t: Array) -> Film:
        """Return the condensate's properties for this temperature difference [K] across its film."""
        return self.fluid.film(self.dew_point, delta_t)

    def predictions(self, delta_t: Array, exact: bool = False) -> dict[str, Prediction]:
        """Return the condensing coefficient on the root area [W/m²K] by each model that suits the tube.

        Parameters
        ----------
        delta_t : Array
            The temperature difference from the vapour to the wall at the fins' root [K].
        exact : bool
            Whether the Honda-Nozu film is solved in full, and not taken from its fit.

        Returns
        -------
        dict of Prediction
            By the model's name. A finned tube also has ``lowest``, and a tested one has ``measured``.
        """
        tube, film = self.tube, self.film(delta_t)
        spine_gain = spine_factor(tube.type, film.surface_tension, delta_t)
        spine_notices = check_spines(tube, film)
        predictions = {}
        with np.errstate(all="ignore"):
            for name, model in HORIZONTAL_TUBE_MODELS.items():
                if model.is_for_fins != tube.has_low_fins:
                    continue
                if exact and model is honda_nozu.MODEL:
                    coefficient = honda_nozu.honda_nozu(tube, film, honda_nozu.EXACT)
                else:
                    coefficient = model.coefficient(tube, film)
                predictions[name] = Prediction(coefficient * spine_gain, model.check(tube, film) + spine_notices)
        if tube.has_low_fins:
            predictions["lowest"] = _lowest_prediction(predictions, tube, film)
        if measured := self.measured_tube:
            coefficient = measured.film_coefficient(tube, film)
            predictions["measured"] = Prediction(coefficient, measured.check(film, self.dew_point))
        return predictions


def _lowest_prediction(predictions: dict[str, Prediction], tube: Tube, film: Film) -> Prediction:
    """Return, at each point, the lowest of the principal models that are in range, or of all if none is."""
    coefficients = np.array(np.broadcast_arrays(*(predictions[name].coefficient for name in PRINCIPAL_MODELS)))
    in_range = np.array(
        [
            np.broadcast_to(HORIZONTAL_TUBE_MODELS[name].in_range(tube, film), coefficients.shape[1:])
            for name in PRINCIPAL_MODELS
        ]
    )
    is_eligible = in_range | ~in_range.any(axis=0)
    chosen = np.where(is_eligible, coefficients, np.inf).argmin(axis=0)
    notices = [
        notice.restricted_to(chosen == number)
        for number, name in enumerate(PRINCIPAL_MODELS)
        for notice in predictions[name].notices
    ]
    return Prediction(np.choose(chosen, coefficients), notices)


def read_specimen(reader: Reader, typical: bool = False) -> Specimen:
    """Return the tube and the vapour of a spec.

    Parameters
    ----------
    reader : Reader
        The spec's reader. Whatever is wrong is added to its problems, and the caller raises them.
    typical : bool
        Whether sizes of the tube that the spec leaves out are taken from a typical tube.
    """
    with np.errstate(all="ignore"):
        stream = read_fluid_stream(reader)
        tube, metal = read_tube(reader, specimen=True, typical=typical)
    require_film_properties(reader, stream.fluid, tube.has_low_fins)
    if not reader.has(*SATURATION_KEYS):
        reader.report_missing(SATURATION_KEYS[0], "or give fluid.pressure")
    if not kind_of(reader).condenses_outside_tubes:
        reader.problems.append(
            "condenser.type must be shell-side here. `design` and `rate` show the in-tube models side by side."
        )
    return Specimen(
        tube=tube,
        metal=metal,
        fluid=stream.fluid,
        dew_point=np.full(1, np.nan) if stream.dew_point is None else stream.dew_point,
        measured_tube=read_measured_tube(reader, stream.fluid) if reader.keys_under("model.measured") else None,
    )


def compare_models(spec: Spec, delta_t: float | str, exact: bool = False) -> dict[str, Any]:
    r"""Return each model's condensing coefficient for one tube, and its enhancement over a plain tube.

    The enhancement is over Nusselt's plain tube of the root diameter, at the same temperature difference. Since h goes
    as :math:`\Delta T^{-1/4}`, that at the same heat flux is (Kumar (1998), equation 5.4)

    .. math::
        \varepsilon_q = (h / h_{plain})^{4/3}

    Parameters
    ----------
    spec : Spec
        The tube and the vapour.
    delta_t : float or str
        The temperature difference from the vapour to the wall: a number [K], or a text with its unit.
    exact : bool
        Whether the Honda-Nozu film is solved in full. The curves always use its fit.

    Returns
    -------
    dict
        The result of ``compare``, in SI. Coefficients are on the root area unless their key says ``outside``.

    Raises
    ------
    InputError
        If the input is wrong.
    NoSolutionError
        If a model has no value for this tube and fluid.
    """
    reader = Reader(spec)
    specimen = read_specimen(reader, typical=True)
    difference = _read_delta_t(reader, delta_t, specimen.dew_point)
    reader.raise_problems()
    tube, film = specimen.tube, specimen.film(difference)
    if tube.ribs:
        reader.assumptions.append("The ribs in the bore play no part here: these are the condensing side's models.")

    plain_coefficient = single_value(nusselt(tube, film))
    models = {
        name: _describe_model(name, prediction, tube, single_value(difference), plain_coefficient)
        for name, prediction in specimen.predictions(difference, exact).items()
    }
    flooded = flooded_fraction(tube, film) if tube.has_low_fins else np.zeros(1)
    property_notices = specimen.fluid.reliability_notices(specimen.dew_point, difference)
    return {
        "command": "compare",
        "models": models,
        "delta_t_K": single_value(difference),
        "saturation_temperature_K": single_value(specimen.dew_point),
        "h_plain_W_m2K": plain_coefficient,
        "flooded_fraction": single_value(flooded),
        "curves": _curves(specimen, single_value(difference)),
        "inputs": {"fluid": {"name": specimen.fluid.label}, "tube": describe_tube(tube, specimen.metal)},
        "properties": {"fluid": describe_film_properties(specimen.fluid, film)},
        "assumptions": reader.assumptions,
        "warnings": list_warnings([*reader.warnings, check_flooding(flooded), *property_notices]),
    }


def _read_delta_t(reader: Reader, written: float | str, dew_point: Array) -> Array:
    """Return --delta-t [K], or NaN if it cannot be read. Whatever is wrong with it goes to the reader."""
    try:
        delta_t = np.full(1, read_option("--delta-t", written, "difference", "6.4 K", *_DELTA_T_BOUNDS))
    except Unreadable as error:
        reader.problems.append(str(error))
        return np.full(1, np.nan)
    message = "--delta-t = {value:difference} puts the wall below absolute zero. Make it smaller."
    reader.add_fault("bad-input", delta_t >= dew_point, message, value=delta_t)
    return delta_t


def _describe_model(
    name: str, prediction: Prediction, tube: Tube, delta_t: float, plain_coefficient: float
) -> dict[str, Any]:
    """Return one entry of the result's ``models``. Flooding is a warning of the whole result, and is left out here."""
    coefficient = single_value(prediction.coefficient)
    if not np.isfinite(coefficient):
        raise NoSolutionError(f"{name} has no solution for this fin and fluid. Check their sizes and properties.")
    enhancement = coefficient / plain_coefficient
    return {
        "h_W_m2K": coefficient,
        "h_outside_W_m2K": coefficient / single_value(tube.outside_area / tube.root_area),
        "heat_flux_W_m2": coefficient * delta_t,
        "enhancement": enhancement,
        "enhancement_equal_flux": enhancement ** (4 / 3),
        "warnings": list_warnings([notice for notice in prediction.notices if notice.code != "heavy-flooding"]),
    }


def _curves(specimen: Specimen, delta_t: float) -> dict[str, Any]:
    """Return each model's coefficient on the root area [W/m²K] over a range of differences round this one [K]."""
    differences = delta_t * np.geomspace(*_CURVE_RANGE, _CURVE_POINTS)
    # The wall stays above half the vapour's absolute temperature, unless the given difference is itself beyond that.
    max_difference = max(0.5 * single_value(specimen.dew_point), 1.01 * delta_t)
    differences = differences[differences < max_difference]
    coefficients = {
        name: prediction.coefficient + np.zeros_like(differences)
        for name, prediction in specimen.predictions(differences).items()
    }
    return {"delta_t_K": differences, "h_W_m2K": coefficients}
