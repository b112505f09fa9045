"""This module writes a report's blocks as HTML. None of their text is read as markup."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from html import escape

from condsize.names import printable
from condsize.report.blocks import Answer, Block, Notes, Table

_HEADING_STYLE = "margin:.8em 0 .2em"
_WARNING_STYLE = ";color:#b3261e"


def html_text(plain_text: str) -> str:
    """Return plain text as HTML, with its line breaks."""
    return "<br>".join(escape(printable(line), quote=False) for line in plain_text.split("\n"))


def html_table(block: Table) -> str:
    """Return a table and its notes as HTML, without the title."""

    def row(cells: Sequence[str], tag: str) -> str:
        parts = []
        for index, cell in enumerate(cells):
            alignment = "right" if block.header and index not in block.text_columns else "left"
            parts.append(f'<{tag} style="text-align:{alignment}">{html_text(cell)}</{tag}>')
        return f"<tr>{''.join(parts)}</tr>"

    head = f"<thead>{row(block.header, 'th')}</thead>" if block.header else ""
    body = "".join(row(cells, "td") for cells in block.rows)
    notes = "".join(f"<p>{html_text(note)}</p>" for note in block.notes)
    return f"<table>{head}<tbody>{body}</tbody></table>{notes}"


def html_list(lines: Iterable[str]) -> str:
    """Return lines of plain text as a bulleted list in HTML."""
    return "<ul>" + "".join(f"<li>{html_text(line)}</li>" for line in lines) + "</ul>"


def fragment(blocks: Iterable[Block]) -> str:
    """Return a report as one HTML element for a notebook. Its classes keep MathJax off any dollar signs."""
    content = "".join(_heading(block) + _body(block) for block in blocks)
    return f'<div class="condsize tex2jax_ignore mathjax_ignore">{content}</div>'


def _heading(block: Block) -> str:
    style = _HEADING_STYLE
    if isinstance(block, Notes) and block.is_warning:
        style += _WARNING_STYLE
    return f'<h4 style="{style}">{html_text(block.title)}</h4>'


def _body(block: Block) -> str:
    if isinstance(block, Table):
        return html_table(block)
    if isinstance(block, Answer):
        first, *rest = map(html_text, block.lines)
        return "<p>" + "<br>".join([f"<b>{first}</b>", *rest]) + "</p>"
    if isinstance(block, Notes):
        return html_list(block.lines)
    return f"<pre>{escape(block.text)}</pre>"
