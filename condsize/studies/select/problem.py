"""What a spec asks of `select`: the tubes to try, the measure to rank by, and the limits."""

from __future__ import annotations

import json
from dataclasses import dataclass
from functools import cached_property
from typing import Any, TypeAlias

import numpy as np

from condsize.arrays import single_value
from condsize.case.assemble import read_case
from condsize.case.catalog import changes_to_swap_tube
from condsize.case.known_quantities import SATURATION_KEYS
from condsize.case.model import Case
from condsize.case.reader import Reader
from condsize.case.shell import BAFFLE_SPACING_KEYS, END_SPACING_KEYS, SHELL_DIAMETER_KEYS
from condsize.case.tube import read_tube
from condsize.case.tube_list import available_tubes
from condsize.equipment import equipment_of
from condsize.errors import InputError
from condsize.geometry.catalog import CatalogTube
from condsize.notices import Notice
from condsize.results.run import reader_with_changes
from condsize.spec.keys.coolant import BOILING_COOLANT_KEY
from condsize.spec.keys.select import SELECT_LISTS
from condsize.spec.quantities import SI
from condsize.spec.spec import Spec
from condsize.stage import report_stage
from condsize.streams.heat_balance import HeatBalance, solve_heat_balance
from condsize.studies.optimize.objective import _RATING_GOALS, Objective, _check_prices
from condsize.studies.optimize.ranking import FIT

Overrides: TypeAlias = dict[str, Any]  # SI, by dotted key; None removes a key

MAX_TUBE_TYPES = 2000
HOLE_PLAY = 0.1e-3  # m by which a tube may be over the present one and still enter its holes
SAME_GAUGE = 0.95  # of a wall: the next gauge is at least a tenth thinner
LEAST_PITCH = 1.1  # diameters: a listed tube that a given pitch leaves closer is not tried
_PRICES = {"per_kg": 0, "per_metre": 0, "per_tube": 0, "per_kwh": 0, "hours": 0, "pump_efficiency": 0.7}
OF_ONE_BUNDLE = ("bundle.rows", "fluid.velocity")  # which each unit has of its own
_ANEW = "To choose a new shell, remove bundle.tubes."


@dataclass(frozen=True)
class TubeOption:
    """A tube to try, and a case with it that has been read."""

    name: str | None  # None for a tube that the spec describes
    overrides: Overrides
    case: Case
    reader: Reader


@dataclass(frozen=True)
class SelectionProblem:
    spec: Spec
    reader: Reader  # its assumptions and warnings are those of the search
    retubing: bool
    present: TubeOption | None  # in retubing
    tubes: list[TubeOption]
    objective: Objective
    left_out: dict[str, str]  # why, by the name of a listed tube
    name: str = ""  # of the case, where there are several
    waived: frozenset[str] = frozenset()  # the codes of our own checks that are not made
    supposed: bool = False  # the user did not ask for this case, and only its vibration counts

    def choice(self, name: str | None) -> TubeOption | None:
        return next((choice for choice in self.tubes if choice.name == name), None)

    @cached_property
    def load(self) -> HeatBalance | None:
        """With no pressure drop. None where the condensing temperature is left to the unit."""
        return (
            None
            if self.case.fluid_stream.dew_point is None
            else solve_heat_balance(self.case, self.case.fluid_stream.dew_point)
        )

    @property
    def case(self) -> Case:
        return (self.present or self.tubes[0]).case

    @property
    def show(self) -> int:
        return int(single_value(self.reader.number("select.show", 10 if self.retubing else 5)))

    def given(self, *names: str) -> Any:
        """The value of the first of these keys that the spec has."""
        return next((self.reader.values[name] for name in names if self.reader.has(name)), None)

    def listed(self, name: str) -> list[Any] | None:
        """A list of [select], or else the one value that the spec fixes."""
        if text := self.reader.text(name):
            return list(json.loads(text))
        fixed = self.given(*(SHELL_DIAMETER_KEYS if name == "select.shell_diameters" else SELECT_LISTS[name][:1]))
        return None if fixed is None else [fixed]


def read_selection_problem(spec: Spec, may_float: bool = False) -> SelectionProblem:
    """With `may_float`, the spec of a new unit may leave its condensing temperature open."""
    reader = Reader(spec)
    reader.allow_only_one("select.minimize", "select.maximize")
    sizes = [name for name in SELECT_LISTS if name not in ("select.tubes", "select.rows")]
    reader.refuse(["select.rows"], "is for an air-cooled unit. Remove it.")
    existing = reader.has("bundle.tubes") and reader.has("bundle.length")
    retubing = existing and (reader.has(*SHELL_DIAMETER_KEYS) or not reader.has(*sizes))
    if reader.has(BOILING_COOLANT_KEY) and not reader.has("condenser.jacket_diameter"):
        reader.assumptions.append("A boiling coolant's flow is not known, so its velocity and drop are not checked.")
    if reader.has("condenser.jacket_diameter"):
        reader.problems.append(
            "`select` chooses shells, and condenser.jacket_diameter describes a jacket round each tube. "
            "Remove it for coolant across a shell, or run `condsize design`."
        )
    reader.warnings.clear()  # each rating has the doubts about the spec
    present, left_out = None, dict[str, str]()
    if retubing:
        present = TubeOption(reader.text("tube.catalog") or None, {}, *_read(spec, reader, {}, True))
        if not equipment_of(present.case).accepts_low_fins:
            raise InputError(
                f"Fins are modelled only outside horizontal tubes, so this unit cannot be retubed. {_ANEW}"
            )
        reader.warn_unused(sizes, "in retubing, which keeps the shell")
    else:
        held = reader.has(*SHELL_DIAMETER_KEYS) and not reader.has("select.shell_diameters")
        reader.warn_unused([*["bundle.tubes"] * (not held), *OF_ONE_BUNDLE], "since each shell has its own")
    if retubing or reader.text("select.tubes"):
        tubes = _listed_tubes(spec, reader, present, left_out, may_float)
    else:
        tubes = [TubeOption(reader.text("tube.catalog") or None, {}, *_read(spec, reader, {}, False, may_float))]
    objective = read_goal(spec, reader, present, tubes)
    return SelectionProblem(spec, reader, retubing, present, tubes, objective, left_out)


def _read(
    spec: Spec, reader: Reader, overrides: Overrides, existing: bool, may_float: bool = False
) -> tuple[Case, Reader]:
    """Raises for bad input. A unit that is yet to be chosen must give all that a design needs."""
    stand_in: Overrides = {}
    if not existing:
        kinds = json.loads(reader.text("select.shell_types", "[]")) or [reader.text("shell.type", "E")]
        stand_in = {"bundle.tubes": None, "bundle.length": 3.0, "bundle.max_length": None, "shell.type": kinds[0]}
        stand_in |= dict.fromkeys([*END_SPACING_KEYS, *["bundle.passes"] * reader.has("select.passes")])
        if existing := may_float and floats(reader):
            stand_in |= {"bundle.tubes": 1000.0, **dict.fromkeys(SHELL_DIAMETER_KEYS)}
    probe = reader_with_changes(spec, overrides | stand_in)
    probe.problems += reader.problems
    return read_case(probe, "check" if existing else "design", 1), probe


def floats(reader: Reader) -> bool:
    """Whether the spec leaves the condensing temperature to the unit."""
    return not reader.has(*SATURATION_KEYS, "fluid.curve", "fluid.dew_point")


def _wall(entry: CatalogTube) -> float:
    sizes = entry.sizes
    root = sizes.get("root_diameter") or entry.outer_diameter - 2 * sizes.get("fin_height", 0)
    return sizes.get("wall_thickness") or (root - sizes["inner_diameter"]) / 2


def _of_present_gauge(reader: Reader, entries: list[CatalogTube], present: TubeOption) -> list[CatalogTube]:
    """Those whose wall under the fins is as thick as the present one; or else the thickest."""
    wall = single_value(present.case.tube.root_diameter - present.case.tube.inner_diameter) / 2
    least = SAME_GAUGE * min(wall, max(map(_wall, entries), default=0))
    kept = [entry for entry in entries if _wall(entry) >= least]
    if len(kept) < len(entries):
        message = "Tubes with a thinner wall than {wall:size} are not tried; select.thinner_walls = true tries them."
        reader.assumptions.append(Notice("", True, message, {"wall": least}).text(0, SI))
    return kept


def _fits_holes(entry: CatalogTube, hole: float) -> bool:
    return hole * (1 - FIT) <= entry.outer_diameter <= hole + HOLE_PLAY


def _listed_tubes(
    spec: Spec, reader: Reader, present: TubeOption | None, left_out: dict[str, str], may_float: bool
) -> list[TubeOption]:
    own = Reader(spec)
    read_tube(own, typical=False)
    if reader.problems:
        _read(spec, reader, {}, False, may_float)  # which adds what else is wrong
    patterns = json.loads(reader.text("select.tubes", "[]"))
    try:
        entries = available_tubes(own, patterns or ["*"])
    except InputError as error:
        raise InputError(
            text if "tube.library" in text else f"select.tubes: {text}" for text in error.messages
        ) from None
    held: Overrides = {}
    if present:
        hole = single_value(present.case.tube.outer_diameter)
        entries = entries if patterns else [e for e in entries if e.type != "plain" and _fits_holes(e, hole)]
        if not patterns and reader.values.get("select.thinner_walls") is not True:
            entries = _of_present_gauge(reader, entries, present)
        why = f"It does not fit the holes of a tube of {SI(hole, 'size')}."
        left_out |= {entry.name: why for entry in entries if not _fits_holes(entry, hole)}
        held = {"bundle.plugged_tubes": None}
        held |= {} if reader.has("bundle.pitch") else {"bundle.pitch": single_value(present.case.layout.pitch)}
        if len(left_out) == len(entries):
            raise InputError(
                f"No tube {'of select.tubes' if patterns else 'with fins that is listed'} fits the holes of the "
                "present "
                f"one, of {SI(hole, 'size')}. See `condsize list tubes`, or give your own as tube.library. " + _ANEW
            )
    elif (pitch := single_value(reader.number("bundle.pitch"))) is not None:
        why = f"It is too wide for bundle.pitch = {SI(pitch, 'size')}."
        left_out |= {entry.name: why for entry in entries if pitch < LEAST_PITCH * entry.outer_diameter}
        if len(left_out) == len(entries):
            raise InputError(
                f"select.tubes: each is too wide for bundle.pitch = {SI(pitch, 'size')}. Remove the pitch."
            )
    if present or len(entries) > 1:
        fixed = [f"model.{name}_coefficient" for name in ("overall", "condensing")]
        reader.refuse(fixed, "would hold for every tube alike, so they cannot be compared. Remove it.")
        reader.raise_problems()

    entries = [entry for entry in entries if entry.name not in left_out]
    if len(entries) > MAX_TUBE_TYPES:
        raise InputError(
            f"select.tubes: there are {len(entries):,} tubes to try, and the limit is {MAX_TUBE_TYPES:,}. "
            'List fewer, by their names or by patterns such as "wolverine-19-0.750-*".'
        )
    tubes, errors = [], []
    for number, entry in enumerate(entries, 1):
        report_stage(f"Reading tube {number:,} of {len(entries):,}")
        changes = changes_to_swap_tube(own, entry) | held
        overrides = {key: value for key, value in changes.items() if value != spec._values.get(key)}
        overrides["tube.catalog"] = entry.name
        try:
            tubes.append(
                TubeOption(entry.name, overrides, *_read(spec, reader, overrides, present is not None, may_float))
            )
        except InputError as error:
            errors.append(error)
            left_out[entry.name] = error.messages[0]
    if not tubes:
        raise errors[0]
    if left_out:
        name, why = next(iter(left_out.items()))
        more = f" So are {len(left_out) - 1} more tubes, for this or another reason." * (len(left_out) > 1)
        reader.warnings.append(Notice("tube-left-out", True, f"{name} is left out. {why}{more}"))
    return tubes


def read_goal(spec: Spec, reader: Reader, present: TubeOption | None, tubes: list[TubeOption]) -> Objective:
    name, sign = _RATING_GOALS[present.case.unknown] if present else ("area", 1)
    if word := reader.text("select.minimize") or reader.text("select.maximize"):
        name, sign = word, 1 if reader.has("select.minimize") else -1
    name = {"area": "area_outside", "weight": "empty_mass"}.get(name, name)
    limits = {key: single_value(reader.number(key)) for key in reader.keys_under("select.limits")}
    table = "optimize" if reader.keys_under("optimize.prices") and not reader.keys_under("select.prices") else "select"
    prices = {key: single_value(reader.number(f"{table}.prices.{key}", default)) for key, default in _PRICES.items()}
    try:
        for tube in tubes:
            _check_prices(tube.case, prices, {name, *(key.rpartition(".")[2][4:] for key in limits)})
    except InputError as error:
        raise InputError(text.replace("optimize.", f"{table}.") for text in error.messages) from None
    for key, least in limits.items():
        if least > limits.get(most := key.replace(".min_", ".max_"), np.inf):
            raise InputError(f"{key} is above {most}, so nothing can meet both. Change one.")
    if reader.has(*BAFFLE_SPACING_KEYS) and not present and not reader.has("shell.type", "select.shell_types"):
        reader.assumptions.append("Only E shells are tried, since a baffle spacing is given and no type.")
    return Objective(spec, "rate", [], name, sign, limits, prices, {}, [], "", False, False)
