"""The datasheet as one HTML file that stands alone and prints on two pages."""

from __future__ import annotations

from importlib.resources import files

from condsize.report.blocks import Data, Notes, Table
from condsize.report.datasheet.content import sheet_of
from condsize.report.datasheet.form import WIDTHS, Cell, Section, Sheet
from condsize.report.drawings.chart import chart
from condsize.report.render import markup
from condsize.report.render.markup import text
from condsize.spec.quantities import Units

CHART_WIDTH = 750  # of a row of charts, in the drawings' units


def _cell(cell: Cell) -> str:
    tag, span = "th" if cell.role == "head" else "td", f' colspan="{cell.span}"' * (cell.span > 1)
    return f'<{tag} class="{cell.role}"{span}>{text(cell.text)}</{tag}>'


def _part(part: Section | Notes | Table) -> str:
    style = ""
    if isinstance(part, Section):
        columns = "".join(f'<col style="width:{width}%">' for width in WIDTHS)
        rows = "\n".join(f"<tr>{''.join(map(_cell, row))}</tr>" for row in part.rows)
        body = f'<table class="form"><colgroup>{columns}</colgroup>\n{rows}</table>'
    elif isinstance(part, Table):
        body = markup.table(part)
    else:
        body, style = markup.listed(part.lines), f' class="{part.title.lower()}"'
    return f"<section{style}><h2>{text(part.title)}</h2>{body}</section>"


def chart_rows(sheet: Sheet) -> list[list[str]]:
    """As SVG, two to a row."""
    charts = sheet.charts
    pairs = [charts[:1], charts[1:]] if len(charts) == 3 else [charts[:2], charts[2:]]
    return [[chart(each, CHART_WIDTH // len(pair), sheet.chart_height) for each in pair] for pair in pairs if pair]


def _header(sheet: Sheet) -> str:
    headlines = "".join(f"<p><b>{text(line)}</b></p>" for line in sheet.headlines)
    stamp = "".join(f"<p>{text(line)}</p>" for line in sheet.stamp)
    return (
        f"<header><div><h1>{text(sheet.title)}</h1><p>{sheet.subtitle}</p>{headlines}</div>"
        f'<div class="stamp">{stamp}</div></header>'
    )


def datasheet(result: Data, u: Units) -> str:
    sheet = sheet_of(result, u)
    back = [
        *[f'<div class="tables">{"".join(map(_part, sheet.tables))}</div>'] * bool(sheet.tables),
        *map(_part, sheet.back),
        *[f'<figure class="drawings">{"".join(sheet.drawings)}</figure>'] * bool(sheet.drawings),
        *(
            f'<figure class="charts" style="--tall:{sheet.chart_height / 4 + 2:g}mm">{"".join(row)}</figure>'
            for row in chart_rows(sheet)
        ),
    ]
    style = files("condsize").joinpath("report/datasheet/style.css").read_text(encoding="utf-8")
    lines = [
        '<!DOCTYPE html>\n<html lang="en"><head><meta charset="utf-8">',
        '<meta name="viewport" content="width=device-width, initial-scale=1">',
        f"<title>{text(' '.join(sheet.title.split()))}</title><style>\n{style}</style></head><body>",
        _header(sheet),
        *map(_part, sheet.front),
        '<div class="back">',
        *back,
        "</div></body></html>\n",
    ]
    return "\n".join(lines)
