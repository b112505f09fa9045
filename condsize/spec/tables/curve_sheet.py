"""The layout of a heat-release table: headings over several rows, groups of columns, rules and page breaks."""

from __future__ import annotations

import re
from collections.abc import Iterable

from condsize.names import fold_name, quote
from condsize.spec.tables.cells import Cell, Row, is_quantity, is_unit, unbracket
from condsize.spec.tables.curve_headings import interpret_heading, is_qualifier, names_a_phase, tidy_unit
from condsize.spec.tables.datafile import DataFile
from condsize.spec.tables.headings import Column, split_heading

EXAMPLE = "temperature [degC], heat [kW], vapour_fraction"
MOST_HEADING_ROWS, MOST_COLUMNS = 3, 1000
_RULE = re.compile(r"[-=_–—─═+:|*\s]+")


def _is_rule(cells: list[Cell]) -> bool:
    return all(cell is None or _RULE.fullmatch(str(cell)) for cell in cells)


def _is_words(cells: list[Cell]) -> bool:
    """A heading may hold a figure, as "1st liquid" does, but is no number."""
    return not any(cell is not None and not str(cell)[0].isalpha() and is_quantity(cell) for cell in cells)


def _is_units(cells: list[Cell]) -> bool:
    """Rather than the last words of headings, of which "MW" and "Cp" could be units too."""
    texts = [text for cell in cells if cell is not None and (text := tidy_unit(unbracket(str(cell))))]
    units = [is_unit(text) or "/" in text for text in texts if not is_qualifier(text)]
    return any(units) and 2 * sum(units) >= len(units)


def _headings(block: list[list[Cell]]) -> tuple[list[str], list[str]]:
    """One heading and one cell of the row of units for each column."""
    width = min(max(map(len, block)), MOST_COLUMNS)
    lines = [[str(cell or "") for cell in [*cells, *[None] * width][:width]] for cells in block]
    units = [unbracket(text) for text in lines.pop()] if len(lines) > 1 and _is_units(block[-1]) else [""] * width
    headings, group = [], ""
    for top, *lower, unit in zip(*lines, units, strict=True):
        own, rest = (" ".join(filter(None, parts)) for parts in ((top, *lower), lower))
        group = (top if is_qualifier(top) else "") if top else group
        if not rest:
            headings.append(own)
            group = ""
            continue
        joined, alone = f"{top or group} {rest}".strip(), interpret_heading(rest, unit)[0]
        # Under "Liquid", an enthalpy or a flow is the liquid's, and must not pass for the stream's.
        of_stream = alone and re.search("heat$|enthalpy|total", alone) and "duty" not in rest.lower()
        stands_alone = alone and not (of_stream and names_a_phase(top or group))
        foreign = (
            top and not is_qualifier(top) and re.search("(?i)cool|cold|util|wall|drop|delta|increm|sat|dew|bub", top)
        )
        headings.append(rest if stands_alone and not foreign and not interpret_heading(joined, unit)[0] else joined)
    return headings, units


def _known(block: list[list[Cell]]) -> int:
    return sum(interpret_heading(heading, unit)[0] is not None for heading, unit in zip(*_headings(block), strict=True))


def _block(first: list[Cell], rows: list[Row]) -> tuple[list[list[Cell]], int]:
    """The rows of headings and units that start with `first`, and how many of `rows` they take up."""
    block, taken = [first], 0
    for _, cells in rows:
        if not _is_rule(cells):
            if len(block) > MOST_HEADING_ROWS or not _is_words(cells) or _is_remark(cells):
                break
            if len(block) > 1 and _is_units(block[-1]):
                break
            block.append(cells)
        taken += 1
    return block, taken


def _is_remark(cells: list[Cell]) -> bool:
    """A title or a comment, which is no part of the headings next to it."""
    filled = [str(cell) for cell in cells if cell is not None]
    if filled[0].startswith("#") and not any(interpret_heading(text)[0] for text in filled):
        return True
    return len(filled) == 1 and not (len(cells) > 1 and (is_qualifier(filled[0]) or is_unit(filled[0])))


class CurveSheet(DataFile):
    """Its columns have the names of `curve_headings`, and two may have the same."""

    def __init__(self, path: str) -> None:
        self._heading_rows: list[list[Cell]] = []
        super().__init__(path, lambda heading: interpret_heading(heading)[0], EXAMPLE)

    def _best_header(self, rows: Iterable[Row]) -> tuple[int, int]:
        """The first row of the headings: of those that give the most known columns, the one with the most rows."""
        head, best = list(rows), (0, False, 0)
        for index, (number, cells) in enumerate(head):
            if _is_words(cells) and not _is_rule(cells) and not _is_remark(cells):
                block, taken = _block(cells, head[index + 1 :])
                after = head[index + taken + 1 : index + taken + 2]
                if after and _is_words(after[0][1]) and not _is_remark(after[0][1]):
                    continue  # these are lines of a title, and the headings are further down
                texts = [str(cell) for cell in cells if cell]
                grouped = any(map(names_a_phase, texts)) or all(map(is_qualifier, texts))
                if len(block) > 1 and not _is_units(block[1]) and not grouped and _known(block[1:]) >= _known(block):
                    continue  # this row adds nothing to the ones under it
                found = (_known(block), len(block) > 1, number)
                if found[0] > best[0] and not (best[1] and self._within(head, best[2], number)):
                    best = found
        return (best[0], best[2]) if best[0] else super()._best_header(head)

    @staticmethod
    def _within(head: list[Row], first: int, number: int) -> bool:
        """Whether a row is one of the headings that start at another."""
        return all(_is_words(cells) for row, cells in head if first <= row <= number)

    def _columns(self, header: list[Cell], rows: list[Row]) -> tuple[list[Column], list[Row]]:
        self._heading_rows, taken = _block(header, rows)
        columns = []
        for index, (heading, below) in enumerate(zip(*_headings(self._heading_rows), strict=True)):
            columns.append(column := Column(index, heading, *interpret_heading(heading, below)))
            own, below = tidy_unit(split_heading(heading)[1]), tidy_unit(below)
            if (
                column.name
                and is_unit(own)
                and below
                and not is_qualifier(below)
                and fold_name(own) != fold_name(below)
            ):
                self.problems.append(f"{self.name}: {column.label} has {quote(below)} under it. Keep one unit.")
        self._check_groups(columns)
        return columns, rows[taken:]

    def _check_groups(self, columns: list[Column]) -> None:
        """A phase's name that is centred over its columns would lend itself to those of the next phase."""
        top = self._heading_rows[0]
        starts = [index for index, cell in enumerate(top) if cell and names_a_phase(str(cell))]
        if len(self._heading_rows) < 2 or len(starts) < 2:
            return
        before = columns[starts[0] - 1] if starts[0] else None
        spread = any(top[index] is None for index in range(starts[0], starts[-1]))
        if before and spread and not before.name and interpret_heading(f"liquid {before.heading}")[0]:
            self.problems.append(
                f"{self.name}: {before.label} does not say of which phase it is. "
                "Put each phase's name over the first of its columns, or over all of them."
            )

    def _is_data(self, row: Row, header: list[Cell]) -> bool:
        if row[1] in self._heading_rows or _is_rule(row[1]):
            return False
        return super()._is_data(row, [column.heading for column in self.columns])
