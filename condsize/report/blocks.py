"""A report is a list of blocks, which say what is shown but not where.

Every string in a block is plain text. The modules of ``condsize.report.render`` lay blocks out for a terminal, as
Markdown or as HTML, and escape whatever would otherwise be read as markup.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias

#: A result, or a dict nested in one, with the keys of the JSON output. Its values are in SI units.
Data: TypeAlias = Mapping[str, Any]


@dataclass(frozen=True)
class Table:
    """A table whose cells are already formatted.

    Attributes
    ----------
    title : str
        The line above the table.
    rows : sequence of sequence of str
        The cells, row by row.
    header : sequence of str
        The column headings. The last line of a heading is its unit, if it has one. A table without a header is shown
        as a list of labels and values.
    text_columns : sequence of int
        The indices of the columns that are aligned left. The others hold numbers, and are aligned right.
    notes : sequence of str
        The paragraphs under the table.
    """

    title: str
    rows: Sequence[Sequence[str]]
    header: Sequence[str] = ()
    text_columns: Sequence[int] = (0,)
    notes: Sequence[str] = ()


@dataclass(frozen=True)
class Notes:
    """A bulleted list under a title. A list of warnings is shown in a warning colour."""

    title: str
    lines: Sequence[str]
    is_warning: bool = False


@dataclass(frozen=True)
class Answer:
    """The main result of a command, shown in a box with its first line in bold."""

    title: str
    lines: Sequence[str]


@dataclass(frozen=True)
class Verbatim:
    """Text that is never wrapped, so that it can be pasted into a spec."""

    title: str
    text: str


Block: TypeAlias = Table | Notes | Answer | Verbatim
