"""This module parts the heading of a column into a name and a unit, and gives that unit to the column's cells."""

from __future__ import annotations

import re
from dataclasses import dataclass
from string import ascii_uppercase

from condsize.names import quote

_MAX_HEADING_LENGTH = 200  # characters; any more are not looked at
_UNIT_IN_BRACKETS = re.compile(r"(.*?)[\s,_]*(?:\[(.*)\]|\((.*)\))\s*", re.DOTALL)  # "heat [kW]", "heat (kW)"
_UNIT_AFTER_SEPARATOR = re.compile(r"(.*?)(?: in |, | ?/ ?)(.+)")  # "heat in kW", "heat, kW", "heat / kW"
_AFTER_THE_NUMBER = re.compile(r"[^\d\s.,'’_/+−eE-].*", re.DOTALL)  # the "bar" of "5 bar"
_SPACE_OR_BRACKET = re.compile(r"[\s()]")
_GAUGE_OR_VACUUM = re.compile(r"(g|gauge|gage|v|vac|vacuum)\.?")  # what "barg" or "inHg vacuum" adds to its unit


@dataclass(frozen=True)
class Column:
    """This record describes one column of a data file.

    Attributes
    ----------
    index : int
        Its position, counted from 0.
    heading : str
        Its heading as the file has it.
    name : str or None
        What the reader of the file recognised it as, or None if the heading is unknown.
    unit : str
        The unit in or under its heading, which may be empty.
    """

    index: int
    heading: str
    name: str | None
    unit: str

    @property
    def label(self) -> str:
        """Return the words by which messages name the column, such as "column C (duty.heat [kW])"."""
        letters = ""
        remaining = self.index + 1
        while remaining:
            remaining, letter_index = divmod(remaining - 1, len(ascii_uppercase))
            letters = ascii_uppercase[letter_index] + letters
        heading_without_quotes = quote(self.heading, 40)[1:-1]
        return f"column {letters} ({heading_without_quotes})"


def tidy_heading(heading: str) -> str:
    """Return a heading on one line with single spaces, and without any "#" that marks its row as a comment."""
    return " ".join(heading.split()).lstrip("#").strip()[:_MAX_HEADING_LENGTH]


def split_heading(heading: str) -> tuple[str, str]:
    """Return the name and the unit in a heading. The unit is empty if there is none, and is not checked.

    Examples
    --------
    >>> split_heading("duty.heat [kW]"), split_heading("Flow in kg/h")
    (('duty.heat', 'kW'), ('Flow', 'kg/h'))
    """
    text = tidy_heading(heading)
    if bracketed := _UNIT_IN_BRACKETS.fullmatch(text):
        return bracketed[1], (bracketed[2] or bracketed[3] or "").strip()
    if separated := _UNIT_AFTER_SEPARATOR.fullmatch(text):
        return separated[1], separated[2].strip()
    return text, ""


def with_unit(cell: str, column_unit: str) -> str:
    """Return the text of a cell with its column's unit, unless it has one of its own.

    The column's unit is also taken if it only adds to the cell's: that it is gauge or vacuum, or the
    basis of a percentage.

    Examples
    --------
    >>> with_unit("5", "barg"), with_unit("5 bar", "barg"), with_unit("70 psia", "barg")
    ('5 barg', '5 barg', '70 psia')
    """
    own_unit = _AFTER_THE_NUMBER.search(cell)
    if not own_unit:
        return f"{cell} {column_unit}".strip()
    of_cell = _SPACE_OR_BRACKET.sub("", own_unit[0]).lower()
    of_column = _SPACE_OR_BRACKET.sub("", column_unit).lower()
    adds_reference = of_column.startswith(of_cell) and _GAUGE_OR_VACUUM.fullmatch(of_column.removeprefix(of_cell))
    adds_basis = of_cell == "%" and "%" in of_column
    return cell[: own_unit.start()] + column_unit if adds_reference or adds_basis else cell
