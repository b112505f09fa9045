"""This module reads the layout of a heat-release table: headings over several rows, groups of columns, and rules.

A simulator may print its headings as a block such as this, and again at the top of each page::

                      Vapor               Liquid
    Temp     Duty     Flow    Density     Flow    Density
    degC     kW       kg/h    kg/m3       kg/h    kg/m3
    ----     ----     ----    -------     ----    -------
"""

from __future__ import annotations

import re
from collections.abc import Iterable
from typing import TypeAlias

from condsize.names import fold_name, quote
from condsize.spec.tables.cells import Cell, Row, is_quantity, is_unit, unbracket
from condsize.spec.tables.curve_headings import interpret_heading, is_qualifier, names_a_phase, tidy_unit
from condsize.spec.tables.datafile import MAX_HEADER_COLUMNS, DataFile
from condsize.spec.tables.finder import HeaderMatch
from condsize.spec.tables.headings import Column, split_heading

HeadingBlock: TypeAlias = list[list[Cell]]  # the cells of the rows of headings, and of any row of units

EXAMPLE_HEADER = "temperature [degC], heat [kW], vapour_fraction"
_MAX_BLOCK_ROWS = 4  # three of headings and one of units
_RULE = re.compile(r"[-=_–—─═+:|*\s]+")  # a cell of a ruled line: "-----" or "=+="
_OF_WHOLE_STREAM = "heat$|enthalpy|total"  # the names of columns such as "heat" and "total_flow"
# A word above a heading that makes it something else: "Coolant" over "Temp", or "Incremental" over "Duty".
_CHANGES_THE_MEANING = "(?i)cool|cold|util|wall|drop|delta|increm|sat|dew|bub"


class CurveSheet(DataFile):
    """This is the data file of a heat-release table.

    Its columns have the names of ``curve_headings.COLUMNS``, and two of them may have the same name.
    """

    def __init__(self, path: str) -> None:
        self._heading_block: HeadingBlock = []
        super().__init__(path, lambda heading: interpret_heading(heading)[0], EXAMPLE_HEADER)

    def _best_header(self, rows: Iterable[Row]) -> HeaderMatch:
        """Return the first row of the block of headings that has the most known columns."""
        top_rows = list(rows)
        best = HeaderMatch(known_headings=0, row_number=0)
        best_has_several_rows = False
        for index, (number, cells) in enumerate(top_rows):
            block = _block_of_headings(cells, top_rows[index + 1 :])
            if block is None or (known_headings := _count_known(block)) <= best.known_headings:
                continue
            # The lower rows of a block, read alone, could seem to name more columns than the whole block does.
            rows_since_best = (between for row_number, between in top_rows if best.row_number <= row_number <= number)
            is_within_best = best_has_several_rows and all(map(_has_only_words, rows_since_best))
            if not is_within_best:
                best = HeaderMatch(known_headings, number)
                best_has_several_rows = len(block) > 1
        return best if best.known_headings else super()._best_header(top_rows)

    def _read_header(self, header: list[Cell], rows: list[Row]) -> tuple[list[Column], list[Row]]:
        """Return the columns, and the rows that are left below the block of headings."""
        self._heading_block, rows_taken = _gather_block(header, rows)
        columns = []
        for index, (heading, unit_below) in enumerate(_headings_and_units(self._heading_block)):
            name, unit = interpret_heading(heading, unit_below)
            column = Column(index=index, heading=heading, name=name, unit=unit)
            if name and _has_two_units(heading, tidy_unit(unit_below)):
                self.problems.append(
                    f"{self.name}: {column.label} has {quote(tidy_unit(unit_below))} under it. Keep one unit."
                )
            columns.append(column)
        self._check_phases_are_not_centred(columns)
        return columns, rows[rows_taken:]

    def _check_phases_are_not_centred(self, columns: list[Column]) -> None:
        """Add a problem if each phase's name is centred over its columns, since it would claim the next phase's."""
        top_row = self._heading_block[0]
        starts = [index for index, cell in enumerate(top_row) if cell and names_a_phase(str(cell))]
        if len(self._heading_block) < 2 or len(starts) < 2 or starts[0] == 0:
            return
        column_before = columns[starts[0] - 1]
        names_span_columns = None in top_row[starts[0] : starts[-1]]
        if names_span_columns and not column_before.name and interpret_heading(f"liquid {column_before.heading}")[0]:
            self.problems.append(
                f"{self.name}: {column_before.label} does not say of which phase it is. "
                "Put each phase's name over the first of its columns, or over all of them."
            )

    def _accept_row(self, row: Row, header: list[Cell]) -> bool:
        """Return whether a row is data. A ruled line, and the headings at the top of a new page, are not."""
        _, cells = row
        if cells in self._heading_block or _is_rule(cells):
            return False
        return super()._accept_row(row, [column.heading for column in self.columns])


def _is_rule(cells: list[Cell]) -> bool:
    return all(cell is None or _RULE.fullmatch(str(cell)) for cell in cells)


def _has_only_words(cells: list[Cell]) -> bool:
    """Return whether a row has no number in it. A heading such as "1st liquid" has a digit, but is not a number."""
    return not any(cell is not None and not str(cell)[0].isalpha() and is_quantity(cell) for cell in cells)


def _is_row_of_units(cells: list[Cell]) -> bool:
    """Return whether at least half of a row is units. One is not enough, since headings "MW" and "Cp" are units too."""
    texts = [tidy_unit(unbracket(str(cell))) for cell in cells if cell is not None]
    looks_like_unit = [is_unit(text) or "/" in text for text in texts if text and not is_qualifier(text)]
    return any(looks_like_unit) and 2 * sum(looks_like_unit) >= len(looks_like_unit)


def _is_remark(cells: list[Cell]) -> bool:
    """Return whether a row is a title or a comment, and so is no part of the headings next to it."""
    texts = [str(cell) for cell in cells if cell is not None]
    if texts[0].startswith("#") and not any(interpret_heading(text)[0] for text in texts):
        return True
    if len(texts) > 1:
        return False
    belongs_to_one_column = len(cells) > 1 and (is_qualifier(texts[0]) or is_unit(texts[0]))
    return not belongs_to_one_column


def _could_be_headings(cells: list[Cell]) -> bool:
    return _has_only_words(cells) and not _is_remark(cells)


def _gather_block(first_row: list[Cell], rows_below: list[Row]) -> tuple[HeadingBlock, int]:
    """Return the block of headings that starts with a row, and how many of the rows below it and its rules take up."""
    block = [first_row]
    rows_taken = 0
    for _, cells in rows_below:
        if not _is_rule(cells):
            is_complete = len(block) >= _MAX_BLOCK_ROWS or (len(block) > 1 and _is_row_of_units(block[-1]))
            if is_complete or not _could_be_headings(cells):
                break
            block.append(cells)
        rows_taken += 1
    return block, rows_taken


def _block_of_headings(first_row: list[Cell], rows_below: list[Row]) -> HeadingBlock | None:
    """Return the block that starts with a row, or None if the table's headings cannot start there."""
    if _is_rule(first_row) or not _could_be_headings(first_row):
        return None
    block, rows_taken = _gather_block(first_row, rows_below)
    if rows_taken < len(rows_below) and _could_be_headings(rows_below[rows_taken][1]):
        return None  # these are the lines of a title, and the headings are further down
    texts = [str(cell) for cell in first_row if cell]
    names_groups = any(map(names_a_phase, texts)) or all(map(is_qualifier, texts))
    has_headings_below = len(block) > 1 and not _is_row_of_units(block[1])
    if has_headings_below and not names_groups and _count_known(block[1:]) >= _count_known(block):
        return None  # this row adds nothing to those under it
    return block


def _count_known(block: HeadingBlock) -> int:
    return sum(interpret_heading(heading, unit)[0] is not None for heading, unit in _headings_and_units(block))


def _headings_and_units(block: HeadingBlock) -> list[tuple[str, str]]:
    """Return, for each column, its headings joined into one, and its cell in the row of units."""
    width = min(max(map(len, block)), MAX_HEADER_COLUMNS)
    lines = [[str(cell or "") for cell in [*cells, *[None] * width][:width]] for cells in block]
    has_row_of_units = len(block) > 1 and _is_row_of_units(block[-1])
    units = [unbracket(text) for text in lines.pop()] if has_row_of_units else [""] * width
    columns = []
    group = ""  # a qualifier in the top row, which also holds for the columns to its right that have nothing there
    for top, *lower, unit in zip(*lines, units, strict=True):
        lower_heading = " ".join(filter(None, lower))
        if not lower_heading:
            group = ""
            columns.append((top, unit))
            continue
        if top:
            group = top if is_qualifier(top) else ""
        columns.append((_joined_heading(top or group, lower_heading, unit), unit))
    return columns


def _joined_heading(upper: str, lower: str, unit: str) -> str:
    """Return two headings of a column joined, or the lower alone if the upper only keeps it from being understood."""
    joined = f"{upper} {lower}".strip()
    name_alone, _ = interpret_heading(lower, unit)
    if not name_alone or interpret_heading(joined, unit)[0]:
        return joined
    # Under "Liquid", an enthalpy or a flow is the liquid's, and must not pass for the whole stream's.
    is_of_whole_stream = re.search(_OF_WHOLE_STREAM, name_alone) and "duty" not in lower.lower()
    if is_of_whole_stream and names_a_phase(upper):
        return joined
    if not is_qualifier(upper) and re.search(_CHANGES_THE_MEANING, upper):
        return joined
    return lower


def _has_two_units(heading: str, unit_below: str) -> bool:
    own_unit = tidy_unit(split_heading(heading)[1])
    has_both = is_unit(own_unit) and bool(unit_below) and not is_qualifier(unit_below)
    return has_both and fold_name(own_unit) != fold_name(unit_below)
