"""This module writes a report's blocks as Markdown."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Sequence

from condsize.report.blocks import Block, Table, Verbatim

#: What CommonMark or GitHub would read as markup anywhere in a line.
_INLINE_MARKUP = re.compile(
    r"""
    [\\`*\[\]<>|~$@\#]          # a character that is always special
    | &(?=\#?\w+;)              # the start of an entity
    | (?<![^\W_])_ | _(?![^\W_])  # an underscore, unless it is within a word
    | :(?=//|[\w+-]+:)          # the colon of an address or of an emoji
    | (?<=www)\.                # an address without a scheme
    """,
    re.IGNORECASE | re.VERBOSE,
)

#: The start of a line up to the character that would make it a list or a rule.
_BEFORE_BLOCK_MARKUP = re.compile(r"^(\d+(?=[.)](?:\s|$))|(?=[-+=]))")

_MIN_FENCE_LENGTH = 3


def escape(text: str) -> str:
    """Return Markdown that shows plain text as it was written, line breaks included, on one line of the source."""
    return "<br>".join(_INLINE_MARKUP.sub(r"\\\g<0>", line) for line in text.splitlines())


def table(block: Table) -> str:
    """Return a table and its notes for the manual, without the title. Markdown in its texts is kept as Markdown."""

    def on_one_line(text: str) -> str:
        return text.replace("|", "\\|").replace("\n", ", ")

    return "\n\n".join([_table(block, on_one_line), *block.notes])


def page(blocks: Iterable[Block]) -> str:
    """Return a report as Markdown, with a section for each block. None of its text is read as markup."""
    parts = []
    for block in blocks:
        parts.append(f"## {escape(block.title)}")
        if isinstance(block, Table):
            parts.append(_table(block, escape))
            parts += [_paragraph(note) for note in block.notes]
        elif isinstance(block, Verbatim):
            parts.append(_fenced(block.text))
        else:
            parts.append("\n".join(f"- {_paragraph(line)}" for line in block.lines))
    return "\n\n".join(parts) + "\n"


def _paragraph(text: str) -> str:
    """Return escaped text that cannot be read as the start of a list or a rule either."""
    return _BEFORE_BLOCK_MARKUP.sub(r"\1\\", escape(text.strip()))


def _fenced(text: str) -> str:
    """Return a code block whose fence is longer than any run of backticks in the text."""
    longest_run = max((len(run) for run in re.findall("`+", text)), default=0)
    fence = "`" * max(_MIN_FENCE_LENGTH, longest_run + 1)
    return "\n".join([fence, text.removesuffix("\n"), fence])


def _table(block: Table, write_cell: Callable[[str], str]) -> str:
    def line(cells: Sequence[str]) -> str:
        return "| " + " | ".join(map(write_cell, cells)) + " |"

    if block.header:
        header = [text.replace("\n", ", ") for text in block.header]
        alignments = ["---" if index in block.text_columns else "---:" for index in range(len(header))]
    else:
        header = [""] * len(block.rows[0])
        alignments = ["---"] * len(header)
    return "\n".join(line(cells) for cells in (header, alignments, *block.rows))
