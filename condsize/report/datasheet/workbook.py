"""The datasheet as a workbook: real numbers with their units beside them, set up to print."""

from __future__ import annotations

import importlib.util
import io
import re
import textwrap
import zipfile
from typing import TYPE_CHECKING, Any

from condsize.extras import import_extra
from condsize.names import printable
from condsize.report.blocks import Data, Notes, Table
from condsize.report.datasheet.content import sheet_of
from condsize.report.datasheet.form import WIDTHS, Cell, Row, Section, Sheet, lines_of
from condsize.report.datasheet.page import CHART_WIDTH, chart_rows
from condsize.spec.quantities import Units

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_LINE = 10.8  # points
_TWO_PAGES = 2100  # points that can be shrunk to two pages and still be read
_PIXELS = 770  # the form's width
_MOST_LETTERS = 3000  # in one cell, so that its row stays within Excel's greatest height
_NUMBER = re.compile(r"([-+]?\d+(?:\.\d+)?)( %)?")
_NO_DRAWINGS = 'The workbook has no drawings or charts, since matplotlib is missing. For them: pip install ".[plot]"'


def _number_format(text: str) -> str:
    """That which shows a number as the page does."""
    if "e" in text:
        return "0.00E+00"
    decimals = len(text.removesuffix(" %").partition(".")[2])
    return "0" + "." * bool(decimals) + "0" * decimals + "%" * text.endswith("%")


class _Grid:
    """Writes rows of cells down one worksheet."""

    def __init__(self, openpyxl: Any, sheet: Any) -> None:
        self.openpyxl, self.sheet, self.last = openpyxl, sheet, 0
        edge = openpyxl.styles.Side("thin", "A0A0A0")
        self.border = openpyxl.styles.Border(edge, edge, edge, edge)
        for letter, width in zip("ABCDEFG", WIDTHS, strict=True):
            sheet.column_dimensions[letter].width = width * _PIXELS / 700

    def add(self, row: Row, fill: str = "", bold: bool = False, size: int = 8, lines: int = 0) -> None:
        styles, column = self.openpyxl.styles, 1
        self.last += 1
        for cell in row:
            target = self.sheet.cell(self.last, column)
            if cell.number is not None:
                target.value, target.number_format = float(f"{cell.number:.12g}"), _number_format(cell.text)
            elif cell.text:
                target.value = "\n".join(map(printable, cell.text.split("\n")))
                target.data_type, target.quotePrefix = "s", cell.text[0] in "=+-@"  # never a formula, even if edited
            centred = cell.role in ("value", "head")
            target.font = styles.Font("Arial", size, b=bold or centred)
            target.alignment = styles.Alignment(
                "center" if centred else "left", "center", wrap_text=cell.role != "unit"
            )
            target.border = self.border
            if colour := fill or "F4F6F8" * (cell.role == "head"):
                target.fill = styles.PatternFill("solid", colour)
            if cell.span > 1:
                self.sheet.merge_cells(None, self.last, column, self.last, column + cell.span - 1)
            column += cell.span
        self.sheet.row_dimensions[self.last].height = min((lines or lines_of(row)) * _LINE * size / 8, 409)

    def line(self, text: str, **style: Any) -> None:
        for part in [text] if len(text) <= _MOST_LETTERS else textwrap.wrap(text, _MOST_LETTERS):
            self.add([Cell(part, "words", len(WIDTHS))], **style)

    def part(self, part: Section | Notes | Table) -> None:
        self.line(
            part.title.upper(), fill="FBE9C6" if isinstance(part, Notes) and part.warning else "E6EBF0", bold=True
        )
        if isinstance(part, Notes):
            texts = [line for text in part.lines for line in text.split("\n")]
        else:
            texts = list(part.notes) if isinstance(part, Table) else []
            if isinstance(part, Table):
                self.add(_table_row(part.header, True), lines=2)
            for row in part.rows:
                self.add([*row] if isinstance(part, Section) else _table_row(row))
        for text in texts:
            self.line(text)

    def picture(self, png: bytes, height: float) -> None:
        image = self.openpyxl.drawing.image.Image(io.BytesIO(png))
        image.width, image.height = _PIXELS - 10, height * (_PIXELS - 10) / CHART_WIDTH
        self.last += 1
        self.sheet.add_image(image, f"A{self.last}")
        self.sheet.row_dimensions[self.last].height = 0.75 * image.height + 4


def _table_row(texts: Any, head: bool = False) -> Row:
    """Up to six cells of a report's table, whose numbers are ours and become numbers again."""
    spans, row = [1, 1, 1, 1, 2, 1][: len(texts)], []
    spans[-1] += len(WIDTHS) - sum(spans)
    for index, (text, span) in enumerate(zip(texts, spans, strict=True)):
        found = _NUMBER.fullmatch(text)
        number = float(found[1]) / (100 if found[2] else 1) if found else None
        row.append(Cell(text, "head" if head else "value" if index else "label", span, number))
    return row


def _picture(drawings: list[str]) -> tuple[bytes, float]:
    """Side by side as a PNG, and its height in the drawings' units."""
    from condsize.report.figures.canvas import png
    from condsize.report.figures.traced import size_of, trace

    sizes = [size_of(drawing) for drawing in drawings]
    height = max(size[1] for size in sizes)

    def draw(figure: Figure) -> None:
        figure.set_layout_engine("none")
        figure.set_size_inches(CHART_WIDTH / 72, height / 72)
        left = 0.0
        for drawing, (width, own) in zip(drawings, sizes, strict=True):
            trace(figure.add_axes((left, 1 - own / height, width / CHART_WIDTH, own / height)), drawing, 1)
            left += width / CHART_WIDTH

    return png(draw), height


def _fill(grid: _Grid, sheet: Sheet, drawn: bool) -> None:
    grid.line(sheet.title, bold=True, size=12, lines=1 + len(sheet.title) // 80)
    grid.line(sheet.subtitle)
    for line in sheet.headlines:
        grid.line(line, bold=True)
    for line in sheet.stamp:
        grid.line(line)
    parts: list[Section | Notes | Table] = [*sheet.front, *sheet.tables, *sheet.back]
    for part in parts:
        grid.part(part)
    for row in filter(None, [sheet.drawings, *chart_rows(sheet)]) if drawn else ():
        grid.picture(*_picture(row))


def _set_up_print(grid: _Grid, u: Units) -> None:
    sheet = grid.sheet
    sheet.title, sheet.sheet_view.showGridLines, sheet.print_area = "Datasheet", False, f"A1:G{grid.last}"
    sheet.page_setup.paperSize = sheet.PAPERSIZE_LETTER if u.system == "us" else sheet.PAPERSIZE_A4
    sheet.page_setup.orientation, sheet.print_options.horizontalCentered = "portrait", True
    height = sum(sheet.row_dimensions[row].height for row in range(1, grid.last + 1))
    sheet.sheet_properties.pageSetUpPr.fitToPage = True
    sheet.page_setup.fitToWidth, sheet.page_setup.fitToHeight = 1, 2 if height < _TWO_PAGES else 0
    sheet.page_margins = grid.openpyxl.worksheet.page.PageMargins(0.35, 0.35, 0.35, 0.45, 0.2, 0.2)
    sheet.oddFooter.center.text, sheet.oddFooter.center.size = "Page &P of &N", 8


def _bytes(openpyxl: Any, book: Any) -> bytes:
    """All in memory. Left to itself openpyxl gathers a sheet in a temporary file, and fails aloud on a full disk."""
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        writer = openpyxl.writer.excel.ExcelWriter(book, archive)

        def write_worksheet(sheet: Any) -> None:
            sheet._drawing = openpyxl.drawing.spreadsheet_drawing.SpreadsheetDrawing()
            sheet._drawing.images = sheet._images
            xml = openpyxl.worksheet._writer.WorksheetWriter(sheet, io.BytesIO())
            xml.write()
            sheet._rels = xml._rels
            archive.writestr(sheet.path[1:], xml.read())
            writer.manifest.append(sheet)

        writer.write_worksheet = write_worksheet
        writer.write_data()
    return buffer.getvalue()


def workbook(result: Data, u: Units) -> tuple[bytes, list[str]]:
    """The file's bytes, and notes for the user."""
    openpyxl = import_extra("openpyxl", "tables", "Writing xlsx")
    book = openpyxl.Workbook()
    grid, drawn = _Grid(openpyxl, book.active), bool(importlib.util.find_spec("matplotlib"))
    _fill(grid, sheet_of(result, u), drawn)
    _set_up_print(grid, u)
    book.properties.creator = "condsize"
    return _bytes(openpyxl, book), [] if drawn else [_NO_DRAWINGS]
