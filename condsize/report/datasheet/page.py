"""This module writes the datasheet as one HTML file that stands alone and prints on two pages."""

from __future__ import annotations

from importlib.resources import files

from condsize.report.blocks import Data, Notes, Table
from condsize.report.datasheet.content import compose_sheet
from condsize.report.datasheet.form import COLUMN_WIDTHS, Cell, Section, Sheet
from condsize.report.drawings.chart import draw_chart
from condsize.report.render.markup import html_list, html_table, html_text
from condsize.spec.quantities import Units

#: The width of a row of charts or drawings, in the drawings' units.
FIGURE_ROW_WIDTH = 750

_DRAWING_UNITS_PER_MM = 4
_CHART_FRAME_MM = 2


def datasheet(result: Data, units: Units) -> str:
    """Return the datasheet of a design or a rating as the text of an HTML file, in the reader's units."""
    sheet = compose_sheet(result, units)
    style = files("condsize").joinpath("report/datasheet/style.css").read_text(encoding="utf-8")
    title_on_one_line = " ".join(sheet.title.split())
    lines = [
        '<!DOCTYPE html>\n<html lang="en"><head><meta charset="utf-8">',
        '<meta name="viewport" content="width=device-width, initial-scale=1">',
        f"<title>{html_text(title_on_one_line)}</title><style>\n{style}</style></head><body>",
        _header(sheet),
        *map(_section, sheet.first_page),
        '<div class="back">',
        *_second_page(sheet),
        "</div></body></html>\n",
    ]
    return "\n".join(lines)


def chart_rows(sheet: Sheet) -> list[list[str]]:
    """Return the sheet's charts as SVG, in rows of two. Of three charts, the first has a row to itself."""
    first_row_count = 1 if len(sheet.charts) == 3 else 2
    rows = [sheet.charts[:first_row_count], sheet.charts[first_row_count:]]
    return [
        [draw_chart(chart, FIGURE_ROW_WIDTH // len(row), sheet.chart_height) for chart in row] for row in rows if row
    ]


def _header(sheet: Sheet) -> str:
    headlines = "".join(f"<p><b>{html_text(line)}</b></p>" for line in sheet.headlines)
    stamp = "".join(f"<p>{html_text(line)}</p>" for line in sheet.stamp)
    return (
        f"<header><div><h1>{html_text(sheet.title)}</h1><p>{sheet.subtitle}</p>{headlines}</div>"
        f'<div class="stamp">{stamp}</div></header>'
    )


def _second_page(sheet: Sheet) -> list[str]:
    parts = []
    if sheet.tables:
        parts.append(f'<div class="tables">{"".join(map(_section, sheet.tables))}</div>')
    parts += map(_section, sheet.second_page)
    if sheet.drawings:
        parts.append(f'<figure class="drawings">{"".join(sheet.drawings)}</figure>')
    height_mm = sheet.chart_height / _DRAWING_UNITS_PER_MM + _CHART_FRAME_MM
    for row in chart_rows(sheet):
        parts.append(f'<figure class="charts" style="--tall:{height_mm:g}mm">{"".join(row)}</figure>')
    return parts


def _section(part: Section | Notes | Table) -> str:
    attributes = ""
    if isinstance(part, Section):
        columns = "".join(f'<col style="width:{width}%">' for width in COLUMN_WIDTHS)
        rows = "\n".join(f"<tr>{''.join(map(_cell, row))}</tr>" for row in part.rows)
        body = f'<table class="form"><colgroup>{columns}</colgroup>\n{rows}</table>'
    elif isinstance(part, Table):
        body = html_table(part)
    else:
        body = html_list(part.lines)
        attributes = f' class="{part.title.lower()}"'
    return f"<section{attributes}><h2>{html_text(part.title)}</h2>{body}</section>"


def _cell(cell: Cell) -> str:
    tag = "th" if cell.role == "head" else "td"
    colspan = f' colspan="{cell.span}"' if cell.span > 1 else ""
    return f'<{tag} class="{cell.role}"{colspan}>{html_text(cell.text)}</{tag}>'
