"""The tubes that a selection tries: the spec's own, or those of the catalogue and the library that can be used."""

from __future__ import annotations

from dataclasses import dataclass, field

from condsize.arrays import single_value
from condsize.case.assemble import read_case
from condsize.case.catalog import changes_to_swap_tube
from condsize.case.reader import Reader
from condsize.case.shell import END_SPACING_KEYS, SHELL_DIAMETER_KEYS
from condsize.case.tube import read_tube
from condsize.case.tube_list import available_tubes
from condsize.errors import InputError
from condsize.geometry.catalog import CatalogTube
from condsize.geometry.tube import Tube
from condsize.notices import Notice
from condsize.results.run import reader_with_changes
from condsize.spec.quantities import SI
from condsize.spec.spec import Spec
from condsize.stage import report_stage
from condsize.studies.optimize.ranking import SAME_SIZE_TOLERANCE
from condsize.studies.select.problem import Overrides, TubeOption, pressure_floats, read_list

MAX_TUBE_TYPES = 2000
HOLE_CLEARANCE = 0.1e-3  # by which a tube may be wider than the present one and still enter its holes [m]
SAME_GAUGE_RATIO = 0.95  # a wall down to this fraction is of the same gauge; the next is a tenth thinner or more [-]
MIN_PITCH_RATIO = 1.1  # a listed tube is not tried if the spec's pitch is under this many of its diameters [-]

NEW_SHELL_ADVICE = "To choose a new shell, remove bundle.tubes."

# The size of a unit that is yet to be chosen, for the sake of reading the rest of its spec.
_PLACEHOLDER_LENGTH = 3.0  # [m]
_PLACEHOLDER_TUBE_COUNT = 1000.0


def wall_under_fins(tube: Tube) -> float:
    """Return the thickness [m] of a tube's wall at the root of its fins."""
    return float(single_value(tube.root_diameter - tube.inner_diameter) / 2)


@dataclass
class TubeReader:
    """Reads the spec of one operating case with each tube that is to be tried.

    Attributes
    ----------
    spec : Spec
        The spec of the case.
    reader : Reader
        Its reader, which collects the problems, assumptions and warnings.
    pressure_may_float : bool
        Whether the spec of a new unit may leave out its condensing temperature.
    left_out : dict of str
        The reason that each listed tube is not tried, by its name. ``listed_tubes`` fills it.
    """

    spec: Spec
    reader: Reader
    pressure_may_float: bool
    left_out: dict[str, str] = field(default_factory=dict)

    def spec_tube(self, in_existing_unit: bool) -> TubeOption:
        """Return the spec's own tube, or raise ``InputError`` for all that is wrong with the spec."""
        return self._read_option(self.reader.text("tube.catalog") or None, {}, in_existing_unit)

    def listed_tubes(self, present_tube: TubeOption | None) -> list[TubeOption]:
        """Return the listed tubes that can be used.

        Parameters
        ----------
        present_tube : TubeOption or None
            The tube of the unit to be retubed. The new ones must then fit its holes. Without ``select.tubes``, they
            are all the finned or enhanced ones that do.

        Raises
        ------
        InputError
            If the spec is wrong, or if there are no such tubes or too many.
        """
        catalogue_reader = Reader(self.spec)
        read_tube(catalogue_reader, typical=False)
        if self.reader.problems:
            self.spec_tube(in_existing_unit=False)  # which raises, with whatever else is wrong
        patterns = read_list(self.reader, "select.tubes")
        entries = _matching_tubes(catalogue_reader, patterns)

        if present_tube:
            entries = entries if patterns else self._default_replacements(entries, present_tube)
            self._leave_out_misfits(entries, present_tube, are_requested=bool(patterns))
        else:
            self._leave_out_too_wide(entries)
        if present_tube or len(entries) > 1:
            self.reader.refuse(
                ["model.overall_coefficient", "model.condensing_coefficient"],
                "would hold for every tube alike, so they cannot be compared. Remove it.",
            )
            self.reader.raise_problems()

        entries = [entry for entry in entries if entry.name not in self.left_out]
        if len(entries) > MAX_TUBE_TYPES:
            raise InputError(
                f"select.tubes: there are {len(entries):,} tubes to try, and the limit is {MAX_TUBE_TYPES:,}. "
                'List fewer, by their names or by patterns such as "wolverine-19-0.750-*".'
            )
        tubes = self._read_entries(entries, catalogue_reader, present_tube)
        self._warn_of_tubes_left_out()
        return tubes

    def _read_option(self, name: str | None, overrides: Overrides, in_existing_unit: bool) -> TubeOption:
        """Read the spec with one tube. The spec of a new unit must give all that a design needs."""
        is_floating = self.pressure_may_float and pressure_floats(self.reader)
        placeholders = {} if in_existing_unit else self._placeholder_sizes(is_floating)
        probe = reader_with_changes(self.spec, overrides | placeholders)
        probe.problems += self.reader.problems
        case = read_case(probe, "check" if in_existing_unit or is_floating else "design", 1)
        return TubeOption(name=name, overrides=overrides, case=case, reader=probe)

    def _placeholder_sizes(self, is_floating: bool) -> Overrides:
        """Return the changes that let the spec of a new unit be read before its size is known."""
        shell_types = read_list(self.reader, "select.shell_types") or [self.reader.text("shell.type", "E")]
        sizes: Overrides = {
            "bundle.tubes": None,
            "bundle.length": _PLACEHOLDER_LENGTH,
            "bundle.max_length": None,
            "shell.type": shell_types[0],
            **dict.fromkeys(END_SPACING_KEYS),
        }
        if self.reader.has("select.passes"):
            sizes["bundle.passes"] = None
        if is_floating:  # such a case can only be rated, so it needs a tube count
            sizes |= {"bundle.tubes": _PLACEHOLDER_TUBE_COUNT, **dict.fromkeys(SHELL_DIAMETER_KEYS)}
        return sizes

    def _default_replacements(self, entries: list[CatalogTube], present_tube: TubeOption) -> list[CatalogTube]:
        """Return the finned or enhanced tubes that fit the holes and, unless the spec allows it, are no thinner.

        If all of them are thinner than the present tube, the thickest are kept.
        """
        tube = present_tube.case.tube
        hole = single_value(tube.outer_diameter)
        entries = [entry for entry in entries if entry.type != "plain" and _fits_holes(entry, hole)]
        if self.reader.values.get("select.thinner_walls") is True:
            return entries
        thickest_wall = max(map(_listed_wall, entries), default=0)
        min_wall = SAME_GAUGE_RATIO * min(wall_under_fins(tube), thickest_wall)
        kept = [entry for entry in entries if _listed_wall(entry) >= min_wall]
        if len(kept) < len(entries):
            message = (
                "Tubes with a thinner wall than {wall:size} are not tried; select.thinner_walls = true tries them."
            )
            self.reader.assumptions.append(Notice("", True, message, {"wall": min_wall}).text(0, SI))
        return kept

    def _leave_out_misfits(self, entries: list[CatalogTube], present_tube: TubeOption, are_requested: bool) -> None:
        """Leave out the tubes that do not fit the present holes, and raise if that is all of them."""
        hole = single_value(present_tube.case.tube.outer_diameter)
        reason = f"It does not fit the holes of a tube of {SI(hole, 'size')}."
        self.left_out |= {entry.name: reason for entry in entries if not _fits_holes(entry, hole)}
        if len(self.left_out) == len(entries):
            subject = "No tube of select.tubes" if are_requested else "No tube with fins that is listed"
            raise InputError(
                f"{subject} fits the holes of the present one, of {SI(hole, 'size')}. "
                f"See `condsize list tubes`, or give your own as tube.library. {NEW_SHELL_ADVICE}"
            )

    def _leave_out_too_wide(self, entries: list[CatalogTube]) -> None:
        """Leave out the tubes that are too wide for a pitch that the spec gives, and raise if that is all of them."""
        pitch = single_value(self.reader.number("bundle.pitch"))
        if pitch is None:
            return
        reason = f"It is too wide for bundle.pitch = {SI(pitch, 'size')}."
        self.left_out |= {entry.name: reason for entry in entries if pitch < MIN_PITCH_RATIO * entry.outer_diameter}
        if len(self.left_out) == len(entries):
            raise InputError(
                f"select.tubes: each is too wide for bundle.pitch = {SI(pitch, 'size')}. Remove the pitch."
            )

    def _read_entries(
        self, entries: list[CatalogTube], catalogue_reader: Reader, present_tube: TubeOption | None
    ) -> list[TubeOption]:
        """Read the spec with each tube and leave out those that make it wrong. If all do, raise the first error."""
        retubing_changes: Overrides = {}
        if present_tube:  # no new tube is plugged, and the holes stay where they are
            retubing_changes["bundle.plugged_tubes"] = None
            if not self.reader.has("bundle.pitch"):
                retubing_changes["bundle.pitch"] = single_value(present_tube.case.layout.pitch)

        tubes, errors = [], []
        for number, entry in enumerate(entries, 1):
            report_stage(f"Reading tube {number:,} of {len(entries):,}")
            changes = changes_to_swap_tube(catalogue_reader, entry) | retubing_changes
            overrides = {key: value for key, value in changes.items() if value != self.spec._values.get(key)}
            overrides["tube.catalog"] = entry.name
            try:
                tubes.append(self._read_option(entry.name, overrides, in_existing_unit=present_tube is not None))
            except InputError as error:
                errors.append(error)
                self.left_out[entry.name] = error.messages[0]
        if not tubes:
            raise errors[0]
        return tubes

    def _warn_of_tubes_left_out(self) -> None:
        if not self.left_out:
            return
        name, reason = next(iter(self.left_out.items()))
        message = f"{name} is left out. {reason}"
        if len(self.left_out) > 1:
            message += f" So are {len(self.left_out) - 1} more tubes, for this or another reason."
        self.reader.warnings.append(Notice("tube-left-out", True, message))


def _matching_tubes(reader: Reader, patterns: list[str]) -> list[CatalogTube]:
    """Return the listed tubes whose names match the patterns of ``select.tubes``, or all if there are none."""
    try:
        return available_tubes(reader, patterns or ["*"])
    except InputError as error:
        if error.key == "tube.library":
            raise
        raise InputError([f"select.tubes: {message}" for message in error.messages]) from None


def _listed_wall(entry: CatalogTube) -> float:
    """Return the thickness [m] of a listed tube's wall at the root of its fins, from whichever sizes it has."""
    sizes = entry.sizes
    root_diameter = sizes.get("root_diameter") or entry.outer_diameter - 2 * sizes.get("fin_height", 0)
    return sizes.get("wall_thickness") or (root_diameter - sizes["inner_diameter"]) / 2


def _fits_holes(entry: CatalogTube, hole_diameter: float) -> bool:
    return hole_diameter * (1 - SAME_SIZE_TOLERANCE) <= entry.outer_diameter <= hole_diameter + HOLE_CLEARANCE
