"""The standard units for one tube and one number of shells."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from condsize.arrays import Array, single_value
from condsize.case.model import Case, Size
from condsize.case.shell import (
    BAFFLE_DETAIL_KEYS,
    BAFFLE_SPACING_KEYS,
    NO_TUBES_IN_WINDOW,
    SHELL_DIAMETER_KEYS,
    default_baffle_cut,
)
from condsize.equipment import equipment_of
from condsize.geometry import standards
from condsize.geometry.tube_count import count_tubes
from condsize.spec.keys.unit import BAFFLE_TYPES
from condsize.streams.heat_balance import solve_heat_balance
from condsize.streams.saturation import SaturationLine
from condsize.studies.select import spacings
from condsize.studies.select.family import MOST_UNITS, Family, Internals, TooMany
from condsize.studies.select.problem import OF_ONE_BUNDLE, Overrides, SelectionProblem, TubeOption
from condsize.studies.select.spacings import SUPPORTS

PASSES = (1, 2, 4, 6, 8)
USUAL_DROP, MOST_DROP = (
    0.1,
    0.5,
)  # of the fluid's pressure, for which its vent is given room: with no limit, and at most
PLATE = "shell.detuning_plate"
_NOZZLE = "shell.inlet_nozzle"
_BAFFLES_ONLY = (*BAFFLE_SPACING_KEYS, *BAFFLE_DETAIL_KEYS)


def shell_types(enquiries: list[SelectionProblem]) -> list[str]:
    reader = enquiries[0].reader
    if listed := enquiries[0].listed("select.shell_types"):
        return listed
    if reader.has("shell.crossflow_area") or (reader.has(SUPPORTS) and not reader.has(*_BAFFLES_ONLY)):
        return ["X" if equipment_of(enquiries[0].case).accepts_low_fins else "E"]
    usual = min((equipment_of(each.case).shell_types_to_try(each.load) for each in enquiries if each.load), key=len)
    return (
        ["E"]
        if reader.has(*BAFFLE_SPACING_KEYS)
        else [kind for kind in usual if kind != "X" or not reader.has(*BAFFLE_DETAIL_KEYS)]
    )


def internals(enquiry: SelectionProblem) -> list[Internals]:
    """Those that may be tried, from the plainest up."""
    ranks = {BAFFLE_TYPES.index(name) for name in enquiry.listed("select.baffle_types") or BAFFLE_TYPES}
    plates = [False, True] if (given := enquiry.given(PLATE)) is None else [given]
    return [Internals(rank, plate) for rank in sorted(ranks) for plate in plates]


@dataclass(frozen=True)
class ShellGrid:
    enquiries: list[SelectionProblem]
    choice: TubeOption
    series: int
    parallel: int

    @property
    def enquiry(self) -> SelectionProblem:
        return self.enquiries[0]

    @cached_property
    def bores(self) -> Array:
        return np.array(self.enquiry.listed("select.shell_diameters") or standards.SHELL_BORES.round(9))

    @cached_property
    def _cases(self) -> list[Case]:
        """With this tube; those whose pressure is known."""
        return [(each.choice(self.choice.name) or self.choice).case for each in self.enquiries if each.load]

    @cached_property
    def _inlets(self) -> tuple[Array | None, Array]:
        """For the largest case: each bore's one inlet, and that of each of an X shell's several."""
        found = [equipment_of(case).inlet_nozzle_bores(self.bores, self.series, self.parallel) for case in self._cases]
        single = [inlet for inlet, _ in found if inlet is not None]
        return np.max(single, axis=0) if single else None, np.fmax.reduce([several for _, several in found])

    @cached_property
    def _end_bores(self) -> Array:
        """(end, bore): the widest nozzle at each end of a baffled shell, whatever the case and the fluid's drop."""
        found, size = [], Size(*np.ones((3, 1)))
        for case in self._cases:
            shell = replace(case.layout.shell, in_parallel=np.full(1, self.parallel), inlet_nozzle=self._inlets[0])
            case = replace(case, layout=replace(case.layout, shell=shell))
            assert case.fluid_stream.dew_point is not None
            equipment, inlet = (
                equipment_of(case),
                SaturationLine(case.fluid_stream, case.fluid_stream.dew_point).inlet_pressure,
            )
            share = single_value(case.fluid_stream.max_pressure_drop / inlet)
            lowest = inlet * (1 - (min(share, MOST_DROP) if np.isfinite(share) else USUAL_DROP))
            for pressure in (None, lowest)[: 1 + (case.includes_pressure_drop and not case.fluid_stream.is_isothermal)]:
                load = solve_heat_balance(case, case.fluid_stream.dew_point, pressure)
                sides = equipment.condensing_side(load, size), equipment.coolant_side(size)
                found.append(
                    np.broadcast_arrays(
                        *equipment.end_nozzle_bores(*sides, load.outlet_state(pressure).phases), self.bores
                    )[:2]
                )
        return np.asarray(np.fmax.reduce(found))

    def full_shells(self, inside: Internals, domed: bool = False) -> Family:
        """Each bore with each number of passes and each length, and room for a plate under its inlet or inlets."""
        enquiry, case, bores = self.enquiry, self.choice.case, self.bores
        reader, layout, head = enquiry.reader, case.layout, case.layout.shell.rear_head
        usual = equipment_of(case).pass_counts_to_try(
            (1 + (head == "u-tube"),) if case.coolant_stream.is_isothermal else PASSES
        )
        passes = np.array(enquiry.listed("select.passes") or usual, float)
        lengths = np.array(enquiry.listed("select.lengths") or standards.STOCK_LENGTHS.round(9))
        if len(bores) * len(passes) * len(lengths) > MOST_UNITS:
            raise TooMany
        nozzles = self._inlets[domed]
        cut = (
            reader.number("shell.baffle_cut", default_baffle_cut(NO_TUBES_IN_WINDOW))
            if inside.baffle_type == NO_TUBES_IN_WINDOW
            else None
        )
        sizes = bores[:, None], case.tube.outer_diameter, layout.pitch, layout.tube_pattern, passes, head
        counts = count_tubes(*sizes, None if nozzles is None else nozzles[:, None], cut, inside.detuned)
        if reader.has("bundle.tubes") and reader.has(*SHELL_DIAMETER_KEYS) and not reader.has("select.shell_diameters"):
            given = enquiry.given("bundle.tubes")
            counts = np.where(counts >= (1 if cut is None else given), given, 0)
        possible = (counts > 0)[:, :, None] & np.ones(len(lengths), bool)
        shell, way, stock = np.nonzero(possible)
        numbers = {
            "shell.diameter": bores[shell],
            "bundle.tubes": counts[shell, way] * 1.0,
            "bundle.passes": passes[way],
        }
        if reader.has("bundle.length") and not reader.has("select.lengths"):
            numbers["bundle.length"], overall = lengths[stock], np.full(len(stock), np.nan)
        else:
            overall = lengths[stock]
            numbers["bundle.length"] = spacings.floor(overall - standards.tubesheet_allowance(bores[shell], head), 1e-3)
        if nozzles is None and not case.coolant_stream.is_isothermal:  # the coolant is in the shell
            numbers["shell.coolant_nozzle"] = self._end_bores[0][shell].round(9)
        elif nozzles is not None and not domed:
            numbers[_NOZZLE] = nozzles[shell]
        family = Family(self.choice, self._words(inside), numbers, overall, np.flatnonzero(possible), inside)
        return family.part(np.flatnonzero(numbers["bundle.length"] > 0.01))

    def _words(self, inside: Internals) -> Overrides:
        reader = self.enquiry.reader
        counts = {"shell.in_series": float(self.series), "shell.in_parallel": float(self.parallel)}
        words: Overrides = {key: count for key, count in counts.items() if count > 1 or reader.has(key)}
        words |= dict.fromkeys(filter(reader.has, OF_ONE_BUNDLE)) | ({PLATE: True} if inside.detuned else {})
        return words | (
            {"shell.baffle_type": inside.baffle_type} if inside.rank or reader.has("shell.baffle_type") else {}
        )

    def _bore_of(self, shells: Family) -> Array:
        """The place in `bores` of each."""
        order = np.argsort(self.bores)
        return np.asarray(order[np.searchsorted(self.bores[order], shells.numbers["shell.diameter"])])

    def _spaced(self, shells: Family, kind: str, room: int) -> Family:
        """With each spacing of baffles or supports."""
        parts = []
        for index in np.array_split(np.arange(len(shells)), len(shells) // 10_000 + 1):
            some = shells.part(index)
            own, numbers = (
                spacings.of_supports(self.enquiry, some)
                if kind == "X"
                else spacings.of_baffles(self.enquiry, some, kind, list(self._end_bores[:, self._bore_of(some)]))
            )
            parts.append((index[own], numbers))
            if (room := room - len(own)) < 0:
                raise TooMany
        units = shells.part(np.concatenate([places for places, _ in parts]))
        numbers = {key: np.concatenate([each[key] for _, each in parts]) for key in parts[0][1]}
        idle = ["shell.crossflow_area", *[SUPPORTS] * (shells.internals.baffle_type != NO_TUBES_IN_WINDOW)]
        gone = dict.fromkeys(filter(self.enquiry.reader.has, _BAFFLES_ONLY if kind == "X" else idle))
        return replace(units, words={"shell.type": kind} | shells.words | gone, numbers=units.numbers | numbers)

    def families(self, shells: Family, room: int = MOST_UNITS) -> list[Family]:
        """Of each type of shell. Raises TooMany, before they fill the memory, if there are more than `room`."""
        found, plainest = list[Family](), shells.internals.rank == internals(self.enquiry)[0].rank
        for kind in shell_types(self.enquiries):
            parts = [shells]
            if kind == "X":
                if not plainest:
                    continue
                inside, many = Internals(0, shells.internals.detuned), np.isfinite(self._inlets[1])
                whole = [self.full_shells(inside) if shells.internals.rank else shells]
                whole += [self.full_shells(inside, domed=True)] if many.any() else []
                parts = [
                    each.part(
                        np.flatnonzero(np.isin(each.bundles, shells.bundles) & (many[self._bore_of(each)] == domed))
                    )
                    for domed, each in enumerate(whole)
                ]
            for part in parts:
                found.append(self._spaced(part, kind, room - sum(map(len, found))))
        return [family for family in found if len(family)]
