"""One tube in still vapour, by every model."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np

from condsize.arrays import Array, single_value
from condsize.case.fluid.state import read_fluid_stream
from condsize.case.fluid.substance import require_film_properties
from condsize.case.known_quantities import SATURATION_KEYS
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
from condsize.spec.numbers import Unreadable
from condsize.spec.spec import Spec
from condsize.spec.values import read_option


@dataclass(frozen=True)
class Specimen:
    """A tube in a vapour, with no coolant."""

    tube: Tube
    metal: TubeMetal
    fluid: Fluid
    dew: Array
    measured: MeasuredTube | None

    def by_model(self, delta_t: Array, exact: bool = False) -> dict[str, tuple[Array, list[Notice]]]:
        """h on the root area, and the warnings, of each model that suits the tube."""
        tube, film = self.tube, self.film(delta_t)
        gain, spines = spine_factor(tube.type, film.surface_tension, delta_t), check_spines(tube, film)
        found = {}
        with np.errstate(all="ignore"):
            for name, model in HORIZONTAL_TUBE_MODELS.items():
                if model.is_for_fins == tube.has_low_fins:
                    solved = exact and model is honda_nozu.MODEL
                    h = honda_nozu.honda_nozu(tube, film, honda_nozu.EXACT) if solved else model.coefficient(tube, film)
                    found[name] = (h * gain, model.check(tube, film) + spines)
        if tube.has_low_fins:
            each = np.array(np.broadcast_arrays(*(found[name][0] for name in PRINCIPAL_MODELS)))
            out = np.array(
                [
                    ~HORIZONTAL_TUBE_MODELS[name].in_range(tube, film) & np.ones(each[0].shape, bool)
                    for name in PRINCIPAL_MODELS
                ]
            )
            pick = np.where(out & ~out.all(axis=0), np.inf, each).argmin(axis=0)
            notices = [
                notice.restricted_to(pick == index)
                for index, name in enumerate(PRINCIPAL_MODELS)
                for notice in found[name][1]
            ]
            found["lowest"] = (np.choose(pick, each), notices)
        if self.measured:
            found["measured"] = (self.measured.film_coefficient(tube, film), self.measured.check(film, self.dew))
        return found

    def film(self, delta_t: Array) -> Film:
        return self.fluid.film(self.dew, delta_t)


def read_specimen(reader: Reader, typical: bool = False) -> Specimen:
    with np.errstate(all="ignore"):
        vapour = read_fluid_stream(reader)
        tube, metal = read_tube(reader, specimen=True, typical=typical)
    require_film_properties(reader, vapour.fluid, tube.has_low_fins)
    if not reader.has(*SATURATION_KEYS):
        reader.report_missing(SATURATION_KEYS[0], "or give fluid.pressure")
    if reader.text("condenser.type", "shell-side") != "shell-side":
        reader.problems.append(
            "condenser.type must be shell-side here. `design` and `rate` show the in-tube models side by side."
        )
    measured = read_measured_tube(reader, vapour.fluid) if reader.keys_under("model.measured") else None
    return Specimen(
        tube, metal, vapour.fluid, np.full(1, np.nan) if vapour.dew_point is None else vapour.dew_point, measured
    )


def compare_models(spec: Spec, delta_t: float | str, exact: bool = False) -> dict[str, Any]:
    reader = Reader(spec)
    specimen, difference = read_specimen(reader, typical=True), np.full(1, np.nan)
    try:
        difference = np.full(1, read_option("--delta-t", delta_t, "difference", "6.4 K", 0.01, 500))
    except Unreadable as error:
        reader.problems.append(str(error))
    message = "--delta-t = {value:difference} puts the wall below absolute zero. Make it smaller."
    reader.add_fault("bad-input", difference >= specimen.dew, message, value=difference)
    reader.raise_problems()
    if specimen.tube.ribs:
        reader.assumptions.append("The ribs in the bore play no part here: these are the condensing side's models.")

    tube, film = specimen.tube, specimen.film(difference)
    plain, ratio = single_value(nusselt(tube, film)), single_value(tube.outside_area / tube.root_area)
    models = {}
    for name, (coefficient, notices) in specimen.by_model(difference, exact).items():
        h = single_value(coefficient)
        if not np.isfinite(h):
            raise NoSolutionError(f"{name} has no solution for this fin and fluid. Check their sizes and properties.")
        models[name] = {
            "h_W_m2K": h,
            "h_outside_W_m2K": h / ratio,
            "heat_flux_W_m2": h * single_value(difference),
            "enhancement": h / plain,
            "enhancement_equal_flux": (h / plain) ** (4 / 3),  # Kumar's (5.4)
            "warnings": list_warnings([notice for notice in notices if notice.code != "heavy-flooding"]),
        }
    flooded = flooded_fraction(tube, film) if tube.has_low_fins else np.zeros(1)
    span = difference * np.geomspace(0.25, 4, 17)
    span = span[span < max(0.5 * single_value(specimen.dew), 1.01 * single_value(difference))]
    return {
        "command": "compare",
        "models": models,
        "delta_t_K": single_value(difference),
        "saturation_temperature_K": single_value(specimen.dew),
        "h_plain_W_m2K": plain,
        "flooded_fraction": single_value(flooded),
        "curves": {
            "delta_t_K": span,
            "h_W_m2K": {name: h + 0 * span for name, (h, _) in specimen.by_model(span).items()},
        },
        "inputs": {"fluid": {"name": specimen.fluid.label}, "tube": describe_tube(tube, specimen.metal)},
        "properties": {"fluid": describe_film_properties(specimen.fluid, film)},
        "assumptions": reader.assumptions,
        "warnings": list_warnings(
            [*reader.warnings, check_flooding(flooded), *specimen.fluid.reliability_notices(specimen.dew, difference)]
        ),
    }
