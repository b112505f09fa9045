"""What the headings of a log stand for: by [log.columns], as a time, or as nothing that we use."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field

from condsize.errors import InputError
from condsize.names import fold_name, nearest_name, quote
from condsize.spec import log_columns
from condsize.spec.axes import check_can_be_varied
from condsize.spec.keys import EQUIVALENT_KEYS, KEYS, VARIABLE_TABLES
from condsize.spec.numbers import Unreadable
from condsize.spec.quantities import Scale, scale_of
from condsize.spec.spec import Spec
from condsize.spec.tables.headings import split_heading
from condsize.spec.tables.readings import LABEL_HEADINGS, is_measured
from condsize.spec.values import normalise_key

IGNORED = "ignore"
_VARIABLES = [key for key in KEYS if key.partition(".")[0] in VARIABLE_TABLES]
_LEAVES = {key.rpartition(".")[2] for key in _VARIABLES if is_measured(key) and "_" in key}


def _scale(key: str, unit: str) -> Scale | None:
    for stored in (key, *EQUIVALENT_KEYS.get(key, ())):
        try:
            return scale_of(unit, KEYS[stored].kind)
        except Unreadable:
            continue
    return None


def units_differ(key: str, one: str, other: str) -> bool:
    """Whether two texts are both units of this key, and not the same one."""
    scales = [_scale(key, unit) if unit and key in KEYS and KEYS[key].is_numeric else None for unit in (one, other)]
    if not (scales[0] and scales[1]):
        return False
    unsaid = not (scales[0].reference and scales[1].reference)  # "psi" may well be gauge
    offsets = not (unsaid and KEYS[key].kind == "pressure") and abs(scales[0].offset - scales[1].offset) > 1e-6
    return offsets or abs(abs(scales[0].factor / scales[1].factor) - 1) > 1e-6


def looks_like_a_key(heading: str) -> bool:
    """So that to pass it over would lose what the user meant to give."""
    name = normalise_key(split_heading(heading)[0])
    table = name.partition(".")[0]
    return bool(
        ("." in name and nearest_name(table, VARIABLE_TABLES, 0.8)) or nearest_name(name, [*_VARIABLES, *_LEAVES], 0.85)
    )


@dataclass(frozen=True)
class ColumnMap:
    meanings: dict[str, tuple[str, str]] = field(default_factory=dict)  # by heading: a key or a label, and a unit

    @classmethod
    def from_spec(cls, spec: Spec | None) -> ColumnMap:
        if spec and log_columns.LOG_COLUMNS_KEY in spec._problems:
            raise InputError(spec._problems[log_columns.LOG_COLUMNS_KEY])
        stored = spec._values.get(log_columns.LOG_COLUMNS_KEY) if spec else None
        meanings, problems = {}, []
        for heading, text in (log_columns.parse_log_columns(stored) if isinstance(stored, str) else {}).items():
            name, unit = split_heading(text)
            name = normalise_key(name) or IGNORED
            try:
                if name not in (*LABEL_HEADINGS, IGNORED):
                    check_can_be_varied(name)
                    if unit and KEYS[name].is_numeric and not (_scale(name, unit) or "%" in unit):
                        raise Unreadable(
                            f"{quote(unit)} is no unit of {name}. Write one such as that of {KEYS[name].example}."
                        )
            except Unreadable as error:
                problems.append(f"[log.columns] {quote(heading)}: {error}")
            meanings[heading] = name, unit
        if problems:
            raise InputError(problems)
        return cls(meanings)

    def _entry(self, heading: str) -> str | None:
        """As it is written; or else whatever its case, its spaces and any unit after it."""
        if heading in self.meanings or not self.meanings:
            return heading if self.meanings else None
        wanted = {" ".join(text.split()).casefold() for text in (heading, split_heading(heading)[0])}
        return next((own for own in self.meanings if " ".join(own.split()).casefold() in wanted), None)

    def meaning(self, heading: str) -> tuple[str, str] | None:
        """A key or a label, and its unit. Raises if the heading itself has another."""
        if (entry := self._entry(heading)) is None:
            return None
        (name, unit), own = self.meanings[entry], split_heading(heading)[1]
        if units_differ(name, unit, own):
            raise InputError(
                f"[log.columns] {quote(entry)} is in {quote(unit)}, and the log heads it {quote(heading)}. Correct one."
            )
        return name, unit or (own if name in KEYS and KEYS[name].is_numeric and _scale(name, own) else "")

    def check(self, headings: Iterable[str], names: Iterable[str | None], source: str) -> bool:
        """Whether the map is for this table. If it is, a reading that it names must not be missing."""
        headings, known = list(headings), set(names)
        if not (found := set(filter(None, map(self._entry, headings)))):
            return False
        problems = []
        for heading, (name, _) in self.meanings.items():
            if heading not in found and name in KEYS and name not in known:
                near = nearest_name(
                    heading, [each for each in headings if fold_name(each) and self._entry(each) is None]
                )
                fix = f"Did you mean {quote(near)}?" if near else "Correct the heading, or remove the line."
                problems.append(f"[log.columns] has {quote(heading)}, and {source} has no such column. {fix}")
        if problems:
            raise InputError(problems)
        return True
