"""This module says what the headings of a log stand for, according to the spec's ``[log.columns]``."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field

from condsize.errors import InputError
from condsize.names import fold_name, nearest_name, quote
from condsize.spec.axes import check_can_be_varied
from condsize.spec.keys import EQUIVALENT_KEYS, KEYS, VARIABLE_TABLES
from condsize.spec.log_columns import LOG_COLUMNS_KEY, parse_log_columns
from condsize.spec.numbers import Unreadable
from condsize.spec.quantities import Scale, scale_of
from condsize.spec.spec import Spec
from condsize.spec.tables.headings import split_heading
from condsize.spec.tables.readings import LABEL_HEADINGS, is_measured
from condsize.spec.values import normalise_key

IGNORED = "ignore"  # the meaning of a column that is to be passed over

_VARIABLE_KEYS = [key for key in KEYS if key.partition(".")[0] in VARIABLE_TABLES]
# The names of readings without their table, such as "inlet_temperature". One word alone, such as "flow", is too vague.
_NAMES_OF_READINGS = {key.rpartition(".")[2] for key in _VARIABLE_KEYS if is_measured(key) and "_" in key}
# How like a table's name or a whole key a heading must be to count as a misspelling of it, from 0 to 1.
_MIN_TABLE_SIMILARITY = 0.8
_MIN_KEY_SIMILARITY = 0.85
_SAME_UNIT_TOLERANCE = 1e-6


def _scale_for(name: str, unit: str) -> Scale | None:
    """Return the scale of a unit if ``name`` is a numeric key and the unit suits it or an equivalent, or else None."""
    if name not in KEYS or not KEYS[name].is_numeric:
        return None
    for key in (name, *EQUIVALENT_KEYS.get(name, ())):
        try:
            return scale_of(unit, KEYS[key].kind)
        except Unreadable:
            continue
    return None


def units_differ(key: str, one_unit: str, other_unit: str) -> bool:
    """Return whether two texts are both units of this key, and are not the same unit.

    A pressure that does not say whether it is gauge or absolute agrees with either, so "psi" and "psig" do not differ.
    """
    if not one_unit or not other_unit:
        return False
    one = _scale_for(key, one_unit)
    other = _scale_for(key, other_unit)
    if one is None or other is None:
        return False
    reference_is_unstated = KEYS[key].kind == "pressure" and not (one.reference and other.reference)
    zeros_differ = not reference_is_unstated and abs(one.offset - other.offset) > _SAME_UNIT_TOLERANCE
    sizes_differ = abs(abs(one.factor / other.factor) - 1) > _SAME_UNIT_TOLERANCE
    return zeros_differ or sizes_differ


def looks_like_a_key(heading: str) -> bool:
    """Return whether a heading is so like a key that to pass it over would lose what the user meant to give."""
    name = normalise_key(split_heading(heading)[0])
    table = name.partition(".")[0]
    if "." in name and nearest_name(table, VARIABLE_TABLES, _MIN_TABLE_SIMILARITY):
        return True
    return bool(nearest_name(name, [*_VARIABLE_KEYS, *_NAMES_OF_READINGS], _MIN_KEY_SIMILARITY))


@dataclass(frozen=True)
class ColumnMap:
    """This class holds a spec's ``[log.columns]``, checked and ready to be matched with the headings of a log.

    Attributes
    ----------
    meanings : dict
        For each heading, its name and its unit. The name is a spec key, one of ``LABEL_HEADINGS``, or ``IGNORED``.
    """

    meanings: dict[str, tuple[str, str]] = field(default_factory=dict)

    @classmethod
    def from_spec(cls, spec: Spec | None) -> ColumnMap:
        """Return the map of a spec, which is empty if there is no spec or it has no ``[log.columns]``.

        Raises
        ------
        InputError
            If an entry has an unknown key, or a unit that does not suit its key.
        """
        if spec is None:
            return cls()
        if LOG_COLUMNS_KEY in spec._problems:
            raise InputError(spec._problems[LOG_COLUMNS_KEY])
        table = spec._values.get(LOG_COLUMNS_KEY)
        if not isinstance(table, str):
            return cls()
        meanings = {}
        problems = []
        for heading, text in parse_log_columns(table).items():
            try:
                meanings[heading] = _read_meaning(text)
            except Unreadable as error:
                problems.append(f"[log.columns] {quote(heading)}: {error}")
        if problems:
            raise InputError(problems)
        return cls(meanings)

    def _entry_for(self, heading: str) -> str | None:
        """Return the map's entry for a heading: as written, or else whatever its case, its spacing and its unit."""
        if not self.meanings:
            return None
        if heading in self.meanings:
            return heading
        spellings = {_comparable(heading), _comparable(split_heading(heading)[0])}
        return next((entry for entry in self.meanings if _comparable(entry) in spellings), None)

    def meaning(self, heading: str) -> tuple[str, str] | None:
        """Return the name and the unit that the map gives to a heading, or None if it does not have the heading.

        If the map gives no unit, one in the heading is used.

        Raises
        ------
        InputError
            If the map and the heading have different units.
        """
        entry = self._entry_for(heading)
        if entry is None:
            return None
        name, unit = self.meanings[entry]
        _, heading_unit = split_heading(heading)
        if units_differ(name, unit, heading_unit):
            raise InputError(
                f"[log.columns] {quote(entry)} is in {quote(unit)}, but the log has {quote(heading)}. Correct one."
            )
        if not unit and _scale_for(name, heading_unit):
            return name, heading_unit
        return name, unit

    def check_applies(self, headings: list[str], names: Iterable[str | None], source: str) -> bool:
        """Return whether the map is meant for a table, which it is if it has any of the table's headings.

        Parameters
        ----------
        headings : list of str
            The headings of the table.
        names : iterable
            What those headings were recognised as.
        source : str
            What messages call the table.

        Raises
        ------
        InputError
            If the map is meant for the table, but has a key for which the table has no column.
        """
        matched_entries = {entry for heading in headings if (entry := self._entry_for(heading))}
        if not matched_entries:
            return False
        names_found = set(names)
        problems = []
        for entry, (name, _) in self.meanings.items():
            if entry not in matched_entries and name in KEYS and name not in names_found:
                unmatched = [heading for heading in headings if fold_name(heading) and self._entry_for(heading) is None]
                nearest = nearest_name(entry, unmatched)
                fix = f"Did you mean {quote(nearest)}?" if nearest else "Correct the heading, or remove the line."
                problems.append(f"[log.columns] has {quote(entry)}, and {source} has no such column. {fix}")
        if problems:
            raise InputError(problems)
        return True


def _comparable(heading: str) -> str:
    return " ".join(heading.split()).casefold()


def _read_meaning(text: str) -> tuple[str, str]:
    """Return the name and the unit in one entry, such as "fluid.pressure [psig]", or raise ``Unreadable``."""
    name, unit = split_heading(text)
    name = normalise_key(name) or IGNORED
    if name not in (*LABEL_HEADINGS, IGNORED):
        check_can_be_varied(name)
        if unit and KEYS[name].is_numeric and not _scale_for(name, unit) and "%" not in unit:
            raise Unreadable(f"{quote(unit)} is no unit of {name}.", f"Write one such as that of {KEYS[name].example}.")
    return name, unit
