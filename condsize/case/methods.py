"""This module reads the methods of a case from the tables ``[model]`` and ``[tube.insert]``."""

from __future__ import annotations

import numpy as np

from condsize.arrays import Array
from condsize.case.kinds import DEFAULT_KIND, CondenserKind
from condsize.case.model import Case, Methods
from condsize.case.reader import Reader
from condsize.correlations.coolant.inserts import INSERTS, Insert
from condsize.correlations.fins.measured import MeasuredTube
from condsize.correlations.fins.nusselt import FINNED_ROW_EXPONENT, PLAIN_ROW_EXPONENT
from condsize.geometry.tube import Tube
from condsize.properties.fluid import Fluid
from condsize.properties.naming import resolve_fluid

DEFAULT_TAPE_THICKNESS = 0.5e-3  # m
MAX_TAPE_THICKNESS_RATIO = 0.3  # the thickness of a twisted tape over the tube's bore
NUSSELT_FLUX_EXPONENT = 0.75  # b in q = a ΔT^b, by Nusselt's theory


def read_methods(
    reader: Reader, tube: Tube, fluid: Fluid, kind: CondenserKind = DEFAULT_KIND, exact: bool = False
) -> Methods:
    """Return the correlations that a spec chooses, and the coefficients that it gives.

    Parameters
    ----------
    reader : Reader
        The spec's values. Read the tube first, because a listed tube may add keys of ``[model]``.
    tube : Tube
        The tube, which decides which models are suitable.
    fluid : Fluid
        The condensing fluid.
    kind : CondenserKind, optional
        The kind of condenser for which the models are chosen. The default has the coolant inside the tubes.
    exact : bool
        Whether Honda and Nozu's film equations are to be solved, in place of the fast fit to their solutions.

    Returns
    -------
    Methods
        The methods, with a default for each choice that the spec leaves open.
    """
    reader.allow_only_one("model.condensation", "model.condensing_coefficient")
    if reader.has("model.condensing_coefficient"):
        condensation_model = "fixed"
    else:
        condensation_model = kind.read_condensation_model(reader, tube, fluid)
    if condensation_model != "measured":
        reader.warn_unused(reader.keys_under("model.measured"), 'unless model.condensation is "measured"')

    insert, insert_proportions = _read_insert(reader, kind, tube)
    coolant_correlation = kind.read_coolant_correlation(reader, insert)
    _check_given_coefficients(reader, kind)

    default_row_exponent = FINNED_ROW_EXPONENT if tube.has_low_fins else PLAIN_ROW_EXPONENT
    return Methods(
        condensation_model=condensation_model,
        measured_tube=read_measured_tube(reader, fluid) if condensation_model == "measured" else None,
        condensing_coefficient=reader.number("model.condensing_coefficient"),
        subcooling_coefficient=reader.number("model.subcooling_coefficient"),
        row_exponent=reader.number("model.row_exponent", default_row_exponent),
        coolant_correlation=coolant_correlation,
        coolant_constant=reader.number("model.coolant_constant"),
        corrects_for_entrance=reader.values.get("model.entrance_correction", True) is True,
        insert=insert,
        insert_proportions=insert_proportions,
        uses_exact_film=exact,
        row_exponent_follows_flooding=tube.has_low_fins and not reader.has("model.row_exponent"),
        overall_coefficient=reader.number("model.overall_coefficient"),
        coolant_coefficient=reader.number("model.coolant_coefficient"),
        uses_hei=reader.text("model.overall") == "hei",
    )


def _check_given_coefficients(reader: Reader, kind: CondenserKind) -> None:
    """Warn of the keys that a given overall coefficient or coolant coefficient makes needless."""
    reader.allow_only_one("model.overall", "model.overall_coefficient")
    if reader.has("model.overall_coefficient"):
        reader.warn_unused(
            ["coolant.fouling", "fluid.fouling", "bundle.cleanliness"],
            "beside model.overall_coefficient, which includes it",
        )
    if reader.has("model.coolant_coefficient") and not kind.coolant_model_gives_pressure_drop:
        reader.warn_unused(["model.coolant", "model.coolant_constant"], "beside model.coolant_coefficient")


def read_measured_tube(reader: Reader, condensing: Fluid) -> MeasuredTube:
    """Return the fit to a tube's test that ``[model.measured]`` gives.

    Parameters
    ----------
    reader : Reader
        The spec's values.
    condensing : Fluid
        The fluid of the case. If the test names the same fluid, that name is not looked up.

    Returns
    -------
    MeasuredTube
        The fit, with the fluid and the range of temperature differences [K] for which it was made.
    """
    reader.allow_only_one("model.measured.constant", "model.measured.coefficient")
    reader.allow_only_one("model.measured.constant", "model.measured.exponent")
    if not reader.has("model.measured.constant"):
        reader.required_number("model.measured.coefficient", "or paste the fragment that `wilson` or `reduce` prints")

    tested_fluid = reader.text("model.measured.fluid") or None
    if tested_fluid and tested_fluid != condensing.name:
        tested_fluid = resolve_fluid(tested_fluid) or tested_fluid
    return MeasuredTube(
        constant=reader.number("model.measured.constant"),
        coefficient=reader.number("model.measured.coefficient"),
        exponent=reader.number("model.measured.exponent", NUSSELT_FLUX_EXPONENT),
        min_delta_t=reader.number("model.measured.min_delta_t", 0),
        max_delta_t=reader.number("model.measured.max_delta_t", np.inf),
        fluid=tested_fluid,
        saturation_temperature=reader.number("model.measured.saturation_temperature"),
    )


def _read_insert(reader: Reader, kind: CondenserKind, tube: Tube) -> tuple[Insert | None, dict[str, Array]]:
    """Return the insert in the tubes, or None, and the ratios that describe its shape [-]."""
    given_keys = reader.keys_under("tube.insert")
    if given_keys and not reader.has("tube.insert.type"):
        reader.report_missing("tube.insert.type")
    insert = INSERTS.get(reader.text("tube.insert.type"))
    if insert is None:
        return None, {}
    kind.check_insert(reader, insert)

    proportions = {}
    used_keys = ["tube.insert.type"]
    for name in insert.proportions:
        if name == "thickness_ratio":  # the one proportion that the spec gives as a size
            proportions[name] = _read_tape_thickness_ratio(reader, tube)
            used_keys.append("tube.insert.thickness")
        else:
            proportions[name] = reader.required_number(f"tube.insert.{name}")
            used_keys.append(f"tube.insert.{name}")
    reader.warn_unused([key for key in given_keys if key not in used_keys], f"by {insert.name}")
    return insert, proportions


def _read_tape_thickness_ratio(reader: Reader, tube: Tube) -> Array:
    """Return the thickness of a twisted tape over the tube's bore [-]."""
    ratio: Array = reader.number("tube.insert.thickness", DEFAULT_TAPE_THICKNESS) / tube.inner_diameter
    message = "tube.insert.thickness is {ratio:.0%} of the bore. Use a thinner tape."
    reader.add_fault("bad-insert", ratio > MAX_TAPE_THICKNESS_RATIO, message, ratio=ratio)
    return ratio


def check_hei_applies(reader: Reader, case: Case) -> None:
    """Record a problem if the spec asks for HEI's method for a unit that is not a steam surface condenser."""
    fluid_is_known = bool(case.fluid_stream.fluid.label)
    if case.methods.uses_hei and fluid_is_known and not case.is_steam_surface_condenser:
        reader.problems.append(
            'model.overall = "hei" is for steam outside plain horizontal tubes, with water or seawater in smooth '
            "bores. Remove it."
        )
