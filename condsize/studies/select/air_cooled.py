"""`select` with air: the rows, passes and stock length, each with the fewest tubes that do the duty."""

from __future__ import annotations

import json
from itertools import product
from typing import Any

import numpy as np

from condsize.arrays import Array, single_value
from condsize.case.air_cooled import FACE_VELOCITY_KEY, default_face_velocity
from condsize.case.assemble import read_case
from condsize.case.known_quantities import COOLANT_FLOW_KEYS, COOLANT_OUTLET_KEYS
from condsize.case.reader import Reader
from condsize.errors import InputError
from condsize.notices import Notice
from condsize.results.batch import OK
from condsize.results.run import reader_with_changes
from condsize.spec.spec import Spec, with_values
from condsize.studies.select import listing
from condsize.studies.select.candidates import Candidates
from condsize.studies.select.cases import Named, read_enquiries
from condsize.studies.select.checks import asked_checks
from condsize.studies.select.family import Family
from condsize.studies.select.listing import NEAR_MISSES, Unit
from condsize.studies.select.problem import Overrides, SelectionProblem, TubeOption, floats, read_goal
from condsize.studies.select.search import near_misses
from condsize.studies.sweep.plan import Tally, solve_points

MOST_ARRANGEMENTS = 5000
NARROWEST = 0.2  # of the length: a narrower face would need too many fans (our rule)
# Rows and lengths in m, by the fins. The longer are API 661's usual ones (recalled).
_USUAL = {
    "high-fin": ((3, 4, 5, 6, 8), (3.0, 4.5, 6.0, 7.5, 9.0, 12.0)),
    "plate-fin": ((1, 2, 3, 4, 6), (0.5, 0.75, 1.0, 1.5, 2.0, 3.0)),
}
_OF_SHELLS = [
    "select.tubes",
    "select.shell_types",
    "select.shell_diameters",
    "select.in_series",
    "select.in_parallel",
    "select.baffle_types",
]
_LIMITS = ("coolant.max_pressure_drop", "fluid.max_pressure_drop")
_AIR_FLOWS = (FACE_VELOCITY_KEY, *COOLANT_FLOW_KEYS, *COOLANT_OUTLET_KEYS, "coolant.molar_flow")
_OPEN: Overrides = dict.fromkeys(("bundle.tubes", "bundle.circuits", "bundle.max_length"))


def _arrangements(reader: Reader) -> dict[str, Array]:
    """A list under [select] comes first, then the spec's own value, then the usual ones."""
    fins = "plate-fin" if reader.text("tube.type") == "plate-fin" else "high-fin"

    def options(name: str, key: str, usual: tuple[float, ...]) -> list[float]:
        return list(json.loads(reader.text(name, "[]")) or ([reader.values[key]] if reader.has(key) else usual))

    rows, lengths = (
        options(*each)
        for each in (
            ("select.rows", "bundle.rows", _USUAL[fins][0]),
            ("select.lengths", "bundle.length", _USUAL[fins][1]),
        )
    )
    longest, found = single_value(reader.number("bundle.max_length", np.inf)), []
    for count, length in product(rows, (length for length in lengths if length <= longest)):
        shared = [passes for passes in range(1, int(count) + 1) if count % passes == 0]
        usual = shared if fins == "high-fin" else [count * turns for turns in (1, 2, 4, 6, 8, 12, 16)]
        found += [(count, passes, length) for passes in options("select.passes", "bundle.passes", tuple(usual))]
        if len(found) > MOST_ARRANGEMENTS:
            raise InputError(
                f"[select] lists over {MOST_ARRANGEMENTS:,} rows, passes and lengths together. List fewer."
            )
    if not found:
        raise InputError("No length of select.lengths is within bundle.max_length. List a shorter one.")
    tried = dict(zip(("bundle.rows", "bundle.passes", "bundle.length"), np.array(found, float).T, strict=True))
    return (
        tried
        if reader.has(*_AIR_FLOWS)
        else tried | {FACE_VELOCITY_KEY: default_face_velocity(fins == "plate-fin", tried["bundle.rows"])}
    )


def _read(spec: Spec, may_float: bool) -> SelectionProblem:
    reader = Reader(spec)
    reader.warnings.clear()  # each rating has the doubts about the spec
    reader.allow_only_one("select.minimize", "select.maximize")
    reader.refuse(_OF_SHELLS, "has no place with air. Remove it.")
    reader.warn_unused(["bundle.tubes", "bundle.circuits"], "since each unit has its own")
    stand_in = _OPEN | {key: float(values[0]) for key, values in _arrangements(reader).items()}
    if floating := may_float and floats(reader):
        stand_in["bundle.tubes"] = 10 * np.lcm(int(stand_in["bundle.rows"]), int(stand_in["bundle.passes"])).item()
    probe = reader_with_changes(spec, stand_in)
    probe.problems += reader.problems
    choice = TubeOption(None, {}, read_case(probe, "check" if floating else "design", 1), probe)
    return SelectionProblem(spec, reader, False, None, [choice], read_goal(spec, reader, None, [choice]), {})


def _fewest_tubes(enquiry: SelectionProblem, tried: dict[str, Array]) -> tuple[Array, Tally]:
    """For each arrangement. One that no count keeps within the limits gets that for the duty alone, and misses them."""
    spec, count = with_values(enquiry.spec, _OPEN), len(tried["bundle.rows"])
    solved, tally = solve_points(spec, "design", tried, {}, count, False, warn=False)
    if len(lost := np.flatnonzero(solved["status"] != OK)):
        some = {key: values[lost] for key, values in tried.items()}
        again = solve_points(
            with_values(spec, dict.fromkeys(_LIMITS)), "design", some, {}, len(lost), False, warn=False
        )
        solved["tube_count"][lost] = again[0]["tube_count"]
    return solved["tube_count"], tally


def _nothing_fits(batch: Candidates, misses: list[Unit], found: dict[str, Any]) -> Exception:
    sizes = batch.family.overrides(index := misses[0][1])
    opening = Notice(
        "",
        True,
        f"No air-cooled unit fits, of {found['tried']} tried. The nearest has {sizes['bundle.tubes']} tubes of "
        f"{{length:length}} in {sizes['bundle.rows']:.0f} row(s) and {sizes['bundle.passes']} pass(es), and misses by:",
        {"length": sizes["bundle.length"]},
    )
    why = [notice for _, notice in listing.reasons(batch, index)]
    return listing.nothing_fits(opening, why, "Relax a limit, or widen [select].", found)


def choose_air_cooler(specs: Named) -> dict[str, Any]:
    first, *_ = enquiries = read_enquiries(specs, _read)
    reader, objective, tried = first.reader, first.objective, _arrangements(first.reader)
    if FACE_VELOCITY_KEY in tried:
        reader.assumptions.append(
            f"Each unit has the usual face velocity for its rows, since {FACE_VELOCITY_KEY} is not given."
        )
    sized = [(each.name, *_fewest_tubes(each, tried)) for each in enquiries if each.case.is_design]
    tubes = np.max([counts for _, counts, _ in sized], axis=0)
    if not len(able := np.flatnonzero(np.isfinite(tubes))):
        name, _, tally = max(sized, key=lambda each: np.isnan(each[1]).sum())
        why = [Notice("", True, f"in {name}, " * bool(name) + text) for text in list(tally.messages.values())[:2]]
        opening = Notice("", True, "No air-cooled unit fits, of {count:d} tried:", {"count": len(tubes)})
        details = listing.tally([]) | {"tried": len(tubes), "near_misses": []}
        raise listing.nothing_fits(opening, why, "Relax a limit, or widen [select].", details)

    words = dict.fromkeys(filter(reader.has, ["bundle.circuits"]))
    family = Family(first.tubes[0], words, tried | {"bundle.tubes": tubes}, tubes * np.nan, np.arange(len(tubes)))
    batch = Candidates.of(enquiries, family.part(able), asked_checks)
    batch.march(np.arange(len(able)), whatever_they_miss=True)
    figure, score, fits = batch.trials[0].column, batch.score, batch.fits
    if fits.any() and not np.isfinite(score[fits]).any():
        raise InputError(f"{objective.name} has no value for this condenser. Choose another measure.")
    narrow = figure("face_area_m2") < NARROWEST * figure("tube_length_m") ** 2
    best = [(batch, int(place)) for place in np.lexsort((figure("fan_power_W"), score, narrow)) if fits[place]]
    misses = near_misses([batch], best[:1], NEAR_MISSES)
    found = listing.tally([batch]) | {"near_misses": [listing.in_short(*unit) for unit in misses]}
    if not best:
        raise _nothing_fits(batch, misses, found)
    reader.assumptions.append("A face narrower than a fifth of its length ranks last. The lengths are finned lengths.")
    units = listing.in_full(best[: first.show])
    return {**listing.heading(objective), "units": units, **found, "retubing": None, **listing.closing(first, units[0])}
