"""Lay out the standard units for one tube and one number of shells.

A *full shell* is a bore, a number of passes and a length, with as many tubes as fit. Each full shell then makes several
units: one for each type of shell and each spacing of its baffles or supports.
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from condsize.arrays import Array, single_value
from condsize.case.model import Case, Size
from condsize.case.shell import BAFFLE_DETAIL_KEYS, BAFFLE_SPACING_KEYS, NO_TUBES_IN_WINDOW, default_baffle_cut
from condsize.equipment import equipment_of
from condsize.geometry import standards
from condsize.geometry.tube_count import count_tubes
from condsize.spec.keys.unit import BAFFLE_TYPES
from condsize.streams.heat_balance import solve_heat_balance
from condsize.streams.saturation import SaturationLine
from condsize.studies.select.family import SUPPORT_SPACING_KEY, Family, Internals
from condsize.studies.select.problem import Overrides, SelectionProblem, TubeOption
from condsize.studies.select.shell_and_tube.reading import KEYS_OF_ONE_BUNDLE, shell_is_fixed
from condsize.studies.select.shell_and_tube.spacings import (
    DECIMALS,
    MILLIMETRE,
    baffle_spacings,
    round_down,
    support_spacings,
)

MAX_UNITS = 1_500_000  # in one search; each that is screened out keeps about 200 bytes
DEFAULT_PASSES = (1, 2, 4, 6, 8)

# The fraction of the fluid's pressure that is taken as lost when room is left for its vent nozzle [-]: where the spec
# sets no limit on the pressure drop, and at most.
_DEFAULT_PRESSURE_LOSS = 0.1
_MAX_PRESSURE_LOSS = 0.5

_MIN_COOLED_LENGTH = 0.01  # [m]
_SPACED_AT_ONCE = 10_000  # full shells
_DETUNING_PLATE_KEY = "shell.detuning_plate"
_BAFFLE_KEYS = (*BAFFLE_SPACING_KEYS, *BAFFLE_DETAIL_KEYS)


class TooManyUnits(Exception):
    """The search would hold more than ``MAX_UNITS`` units."""


def shell_types_to_try(problems: list[SelectionProblem]) -> list[str]:
    """Return TEMA's letters for the shells to try: those that the spec names or implies, or that suit every case."""
    design_case = problems[0]
    reader = design_case.reader
    if requested := design_case.requested_values("select.shell_types"):
        return requested
    has_supports_only = reader.has(SUPPORT_SPACING_KEY) and not reader.has(*_BAFFLE_KEYS)
    if reader.has("shell.crossflow_area") or has_supports_only:
        return ["X" if equipment_of(design_case.case).hardware.accepts_low_fins else "E"]
    if reader.has(*BAFFLE_SPACING_KEYS):
        return ["E"]
    suited_to_each_case = [
        equipment_of(problem.case).sizing.shell_types_to_try(problem.heat_balance)
        for problem in problems
        if problem.heat_balance
    ]
    suited = min(suited_to_each_case, key=len)
    return [letter for letter in suited if letter != "X" or not reader.has(*BAFFLE_DETAIL_KEYS)]


def internals_to_try(problem: SelectionProblem) -> list[Internals]:
    """Return each type of baffles that may be tried, without and then with a detuning plate, from the plainest up."""
    baffle_types = problem.requested_values("select.baffle_types") or BAFFLE_TYPES
    ranks = sorted({BAFFLE_TYPES.index(name) for name in baffle_types})
    given_plate = problem.given_value(_DETUNING_PLATE_KEY)
    plates = [False, True] if given_plate is None else [given_plate]
    return [Internals(rank, has_plate) for rank in ranks for has_plate in plates]


@dataclass(frozen=True)
class ShellGrid:
    """The standard units that have one tube and one arrangement of shells.

    Attributes
    ----------
    problems : list of SelectionProblem
        The operating cases, with the design case first. Each nozzle is sized for the case that needs the largest.
    tube : TubeOption
        The tube.
    in_series, in_parallel : int
        The numbers of shells.
    """

    problems: list[SelectionProblem]
    tube: TubeOption
    in_series: int
    in_parallel: int

    @property
    def design_case(self) -> SelectionProblem:
        """Return the first case, whose spec says which sizes to try."""
        return self.problems[0]

    @cached_property
    def bores(self) -> Array:
        """Return the shells' inside diameters [m] that are tried."""
        requested = self.design_case.requested_values("select.shell_diameters")
        return np.array(requested or standards.SHELL_BORES.round(DECIMALS))

    def _bore_index(self, shells: Family) -> Array:
        """Return the place in ``bores`` of each of these shells."""
        order = np.argsort(self.bores)
        return np.asarray(order[np.searchsorted(self.bores[order], shells.varying["shell.diameter"])])

    # Nozzles

    @cached_property
    def _cases(self) -> list[Case]:
        """Return each operating case whose pressure is known, with this tube."""
        return [
            (problem.tube_named(self.tube.name) or self.tube).case for problem in self.problems if problem.heat_balance
        ]

    @cached_property
    def _inlets_by_case(self) -> list[tuple[Array | None, Array]]:
        return [
            equipment_of(case).hardware.inlet_nozzle_bores(self.bores, self.in_series, self.in_parallel)
            for case in self._cases
        ]

    @cached_property
    def _single_inlet(self) -> Array | None:
        """Return the bore [m] of the fluid's one inlet on each shell, or None if the fluid does not enter the shell."""
        bores = [single for single, _ in self._inlets_by_case if single is not None]
        return np.max(bores, axis=0) if bores else None

    @cached_property
    def _multiple_inlets(self) -> Array:
        """Return the bore [m] of each of an X shell's several inlets, or NaN for a shell where one inlet is enough."""
        return np.asarray(np.fmax.reduce([multiple for _, multiple in self._inlets_by_case]))

    @cached_property
    def _end_nozzles(self) -> Array:
        """Return the bore [m] of the widest nozzle at each end of a baffled shell in any case, of shape (2, bore)."""
        any_size = Size(*np.ones((3, 1)))  # the nozzles do not depend on it
        found = []
        for case in self._cases:
            shell = replace(
                case.layout.shell, in_parallel=np.full(1, self.in_parallel), inlet_nozzle=self._single_inlet
            )
            case = replace(case, layout=replace(case.layout, shell=shell))
            assert case.fluid_stream.dew_point is not None
            equipment = equipment_of(case)
            for pressure in _vent_pressures(case):
                balance = solve_heat_balance(case, case.fluid_stream.dew_point, pressure)
                inlet_end, outlet_end = equipment.hardware.end_nozzle_bores(
                    equipment.thermal.condensing_side(balance, any_size),
                    equipment.thermal.coolant_side(any_size),
                    balance.outlet_state(pressure).phases,
                )
                found.append([np.broadcast_to(end, self.bores.shape) for end in (inlet_end, outlet_end)])
        return np.asarray(np.fmax.reduce(found))

    # Full shells

    def full_shells(self, internals: Internals, has_multiple_inlets: bool = False) -> Family:
        """Return each bore with each number of passes and each length, filled with tubes.

        Parameters
        ----------
        internals : Internals
            The baffles and the plate, which take room from the tubes.
        has_multiple_inlets : bool
            Whether the room for an impingement plate is that under each of an X shell's several inlets.

        Raises
        ------
        TooManyUnits
            If the full shells alone are too many.
        """
        case, reader = self.tube.case, self.design_case.reader
        passes = self._pass_counts()
        requested_lengths = self.design_case.requested_values("select.lengths")
        lengths = np.array(requested_lengths or standards.STOCK_LENGTHS.round(DECIMALS))
        if len(self.bores) * len(passes) * len(lengths) > MAX_UNITS:
            raise TooManyUnits

        inlet_bores = self._multiple_inlets if has_multiple_inlets else self._single_inlet
        tube_counts = self._tube_counts(passes, inlet_bores, internals)
        holds_tubes = np.broadcast_to((tube_counts > 0)[:, :, None], (*tube_counts.shape, len(lengths)))
        bore_index, pass_index, length_index = np.nonzero(holds_tubes)
        bores = self.bores[bore_index]

        if reader.has("bundle.length") and not reader.has("select.lengths"):
            overall_length = np.full(len(bores), np.nan)
            cooled_length = lengths[length_index]
        else:
            overall_length = lengths[length_index]
            tubesheets = standards.tubesheet_allowance(bores, case.layout.shell.rear_head)
            cooled_length = round_down(overall_length - tubesheets, MILLIMETRE)

        sizes = {
            "shell.diameter": bores,
            "bundle.tubes": tube_counts[bore_index, pass_index].astype(float),
            "bundle.passes": passes[pass_index],
            "bundle.length": cooled_length,
        }
        if inlet_bores is None:  # the coolant is in the shell
            if not case.coolant_stream.is_isothermal:
                sizes["shell.coolant_nozzle"] = self._end_nozzles[0][bore_index].round(DECIMALS)
        elif not has_multiple_inlets:
            sizes["shell.inlet_nozzle"] = inlet_bores[bore_index]
        shells = Family(
            tube=self.tube,
            shared=self._shared_overrides(internals),
            varying=sizes,
            overall_length=overall_length,
            bundle_ids=np.flatnonzero(holds_tubes),
            internals=internals,
        )
        return shells.subset(cooled_length > _MIN_COOLED_LENGTH)

    def _pass_counts(self) -> Array:
        """Return the numbers of tube passes that are tried."""
        if requested := self.design_case.requested_values("select.passes"):
            return np.array(requested, float)
        case = self.tube.case
        offered: tuple[int, ...] = DEFAULT_PASSES
        if case.coolant_stream.is_isothermal:  # more passes would gain nothing
            offered = (2,) if case.layout.shell.rear_head == "u-tube" else (1,)
        return np.array(equipment_of(case).sizing.pass_counts_to_try(offered), float)

    def _tube_counts(self, passes: Array, inlet_bores: Array | None, internals: Internals) -> Array:
        """Return the number of tubes in each shell, of shape (bore, passes). It is 0 where none can be built."""
        case, reader = self.tube.case, self.design_case.reader
        has_empty_windows = internals.baffle_type == NO_TUBES_IN_WINDOW
        window_cut = None
        if has_empty_windows:
            window_cut = reader.number("shell.baffle_cut", default_baffle_cut(NO_TUBES_IN_WINDOW))
        capacity = count_tubes(
            self.bores[:, None],
            case.tube.outer_diameter,
            case.layout.pitch,
            case.layout.tube_pattern,
            passes,
            case.layout.shell.rear_head,
            None if inlet_bores is None else inlet_bores[:, None],
            window_cut,
            internals.has_detuning_plate,
        )
        if not (reader.has("bundle.tubes") and shell_is_fixed(reader)):
            return capacity
        # The spec's own count is kept even if it is over this estimate, unless emptying the windows leaves too few.
        given_count = self.design_case.given_value("bundle.tubes")
        return np.where(capacity >= (given_count if has_empty_windows else 1), given_count, 0)

    def _shared_overrides(self, internals: Internals) -> Overrides:
        """Return the overrides of all the units with these internals. A default is set only to replace the spec's."""
        reader = self.design_case.reader
        overrides: Overrides = {}
        for key, count in (("shell.in_series", self.in_series), ("shell.in_parallel", self.in_parallel)):
            if count > 1 or reader.has(key):
                overrides[key] = float(count)
        overrides |= {key: None for key in KEYS_OF_ONE_BUNDLE if reader.has(key)}
        if internals.has_detuning_plate:
            overrides[_DETUNING_PLATE_KEY] = True
        if internals.baffle_rank or reader.has("shell.baffle_type"):
            overrides["shell.baffle_type"] = internals.baffle_type
        return overrides

    # Units

    def families(self, shells: Family, max_units: int = MAX_UNITS) -> list[Family]:
        """Return the units that these full shells make, in a family or two for each type of shell.

        Raises
        ------
        TooManyUnits
            If there would be more than ``max_units``. It is raised before they fill the memory.
        """
        families = []
        for shell_type in shell_types_to_try(self.problems):
            for group in self._crossflow_shells(shells) if shell_type == "X" else [shells]:
                family = self._with_spacings(group, shell_type, max_units)
                max_units -= len(family)
                if len(family):
                    families.append(family)
        return families

    def _crossflow_shells(self, shells: Family) -> list[Family]:
        """Return the X shells of the same bundles: those with one inlet, and then any that need several.

        An X shell has no baffles, so it is tried only along with the plainest type of them.
        """
        baffle_rank = shells.internals.baffle_rank
        if baffle_rank != internals_to_try(self.design_case)[0].baffle_rank:
            return []
        internals = Internals(has_detuning_plate=shells.internals.has_detuning_plate)
        needs_multiple_inlets = np.isfinite(self._multiple_inlets)

        def same_bundles(family: Family, is_bore_wanted: Array) -> Family:
            is_same = np.isin(family.bundle_ids, shells.bundle_ids)
            return family.subset(is_same & is_bore_wanted[self._bore_index(family)])

        groups = [same_bundles(self.full_shells(internals) if baffle_rank else shells, ~needs_multiple_inlets)]
        if needs_multiple_inlets.any():
            groups.append(same_bundles(self.full_shells(internals, has_multiple_inlets=True), needs_multiple_inlets))
        return groups

    def _with_spacings(self, shells: Family, shell_type: str, max_units: int) -> Family:
        """Return the units that these full shells make as one type of shell, with each spacing that is tried."""
        shell_indices, chunk_spacings = [], []
        for index in np.array_split(np.arange(len(shells)), len(shells) // _SPACED_AT_ONCE + 1):
            chunk = shells.subset(index)
            if shell_type == "X":
                within_chunk, spacings = support_spacings(self.design_case, chunk)
            else:
                nozzle_bores = self._end_nozzles[:, self._bore_index(chunk)]
                within_chunk, spacings = baffle_spacings(self.design_case, chunk, shell_type, nozzle_bores)
            shell_indices.append(index[within_chunk])
            chunk_spacings.append(spacings)
            max_units -= len(within_chunk)
            if max_units < 0:
                raise TooManyUnits

        units = shells.subset(np.concatenate(shell_indices))
        spacings = {key: np.concatenate([chunk[key] for chunk in chunk_spacings]) for key in chunk_spacings[0]}
        reader = self.design_case.reader
        removed = {key: None for key in _inapplicable_keys(shell_type, shells.internals) if reader.has(key)}
        shared = {"shell.type": shell_type} | shells.shared | removed
        return replace(units, shared=shared, varying=units.varying | spacings)


def _inapplicable_keys(shell_type: str, internals: Internals) -> tuple[str, ...]:
    """Return the keys that a spec may have for other shells, and that such a unit must not take from it."""
    if shell_type == "X":
        return _BAFFLE_KEYS
    if internals.baffle_type == NO_TUBES_IN_WINDOW:
        return ("shell.crossflow_area",)
    return ("shell.crossflow_area", SUPPORT_SPACING_KEY)


def _vent_pressures(case: Case) -> list[Array | None]:
    """Return None for no pressure drop and, where a drop swells the vent's flow, the lowest outlet pressure [Pa]."""
    stream = case.fluid_stream
    assert stream.dew_point is not None
    if stream.is_isothermal or not case.includes_pressure_drop:
        return [None]
    inlet_pressure = SaturationLine(stream, stream.dew_point).inlet_pressure
    allowed_loss = single_value(stream.max_pressure_drop / inlet_pressure)
    loss = min(allowed_loss, _MAX_PRESSURE_LOSS) if np.isfinite(allowed_loss) else _DEFAULT_PRESSURE_LOSS
    return [None, inlet_pressure * (1 - loss)]
