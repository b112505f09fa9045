"""This module lays a report's blocks out for a terminal, with rich. None of their text is read as rich's markup."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from rich import box
from rich.console import RenderableType
from rich.panel import Panel
from rich.segment import Segment, Segments
from rich.table import Table as RichTable
from rich.text import Text

from condsize.report.blocks import Answer, Block, Notes, Table

#: The box of an answer is no wider than this many columns, however wide the terminal is.
_MAX_ANSWER_WIDTH = 80


def renderables(blocks: Iterable[Block], width: int) -> Iterator[RenderableType]:
    """Yield what a rich console should print, in order, to show the blocks in ``width`` columns."""
    for index, block in enumerate(blocks):
        if isinstance(block, Answer):
            yield _answer_box(block, width)
            continue
        if index > 0:
            yield Text()
        is_warning = isinstance(block, Notes) and block.is_warning
        yield Text(block.title, style="bold yellow" if is_warning else "bold cyan")
        if isinstance(block, Table):
            yield _table(block)
            if block.notes:
                yield _marked_lines(block.notes, mark="", style="dim")
        elif isinstance(block, Notes) and is_warning:
            yield _marked_lines(block.lines, mark="!", style="yellow")
        elif isinstance(block, Notes):
            yield _marked_lines(block.lines, mark="-", style="")
        else:
            yield Segments([Segment(block.text)])  # A segment is never wrapped, so the text can be pasted.


def _answer_box(block: Answer, width: int) -> Panel:
    lines = [Text(line, style="bold" if index == 0 else "") for index, line in enumerate(block.lines)]
    return Panel(
        Text("\n").join(lines),
        title=Text(block.title),
        title_align="left",
        border_style="cyan",
        width=min(width, _MAX_ANSWER_WIDTH),
    )


def _table(block: Table) -> RichTable:
    """Return a table in which no number is broken over two lines, even if it must then run past the margin."""
    has_header = bool(block.header)
    table = RichTable(
        box=box.SIMPLE_HEAD if has_header else None,
        show_header=has_header,
        show_edge=False,
        padding=(0, 1),
        collapse_padding=has_header,
    )
    for index in range(len(block.header or block.rows[0])):
        holds_numbers = has_header and index not in block.text_columns
        holds_labels = not has_header and index == 0
        table.add_column(
            Text(block.header[index] if has_header else ""),
            justify="right" if holds_numbers else "left",
            overflow="fold",
            min_width=_longest_word(block, index) if holds_numbers else None,
            style="dim" if holds_labels else "",
        )
    for row in block.rows:
        table.add_row(*map(Text, row))
    return table


def _longest_word(block: Table, column: int) -> int:
    return max((len(word) for row in block.rows for word in row[column].split()), default=0)


def _marked_lines(lines: Iterable[str], mark: str, style: str) -> RichTable:
    """Return the lines each after a mark, with any wrapped text indented to clear it."""
    grid = RichTable.grid(padding=(0, 1 if mark else 0))
    grid.add_column(no_wrap=True)
    grid.add_column(overflow="fold")
    for line in lines:
        grid.add_row(Text(" " + mark, style=style), Text(line, style=style))
    return grid
