"""This module writes the datasheet as a workbook, with real numbers beside their units, set up to print."""

from __future__ import annotations

import importlib.util
import io
import re
import textwrap
import zipfile
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from condsize.extras import import_extra
from condsize.names import printable
from condsize.report.blocks import Data, Notes, Table
from condsize.report.datasheet.content import compose_sheet
from condsize.report.datasheet.form import COLUMN_WIDTHS, Cell, Row, Section, Sheet, lines_for_row
from condsize.report.datasheet.page import FIGURE_ROW_WIDTH, chart_rows
from condsize.spec.quantities import Units

if TYPE_CHECKING:
    from matplotlib.figure import Figure

# Fonts and rows are measured in points, pictures in pixels, and columns in characters.
_FONT_SIZE = 8
_TITLE_FONT_SIZE = 12
_LINE_HEIGHT = 10.8  # at the usual font size
_MAX_ROW_HEIGHT = 409  # Excel's limit
_MAX_TWO_PAGE_HEIGHT = 2100  # A taller sheet could not be read if it were shrunk to two pages.
_PICTURE_ROW_PADDING = 4
_FORM_WIDTH = 770
_PICTURE_WIDTH = _FORM_WIDTH - 10
_PIXELS_PER_CHARACTER = 7
_POINTS_PER_PIXEL = 0.75
_POINTS_PER_INCH = 72

_TITLE_CHARACTERS_PER_LINE = 80
_MAX_CELL_CHARACTERS = 3000  # More would need a row taller than Excel allows.

#: A number is stored to this many significant figures, which hides the rounding error of a conversion of units.
_STORED_FIGURES = 12

#: The form's columns that each cell of a report's table covers.
_TABLE_SPANS = (1, 1, 1, 1, 2, 1)

_BORDER_COLOUR = "A0A0A0"
_HEADING_FILL = "F4F6F8"
_TITLE_FILL = "E6EBF0"
_WARNING_FILL = "FBE9C6"

_NUMBER_OR_PERCENTAGE = re.compile(r"([-+]?\d+(?:\.\d+)?)( %)?")
_NO_DRAWINGS = 'The workbook has no drawings or charts, since matplotlib is missing. For them: pip install ".[plot]"'


def workbook(result: Data, units: Units) -> tuple[bytes, list[str]]:
    """Return the datasheet of a design or a rating as an xlsx file.

    Parameters
    ----------
    result : Data
        A design or a rating.
    units : Units
        The reader's units, which also choose between A4 and US Letter.

    Returns
    -------
    data : bytes
        The file's content.
    notes : list of str
        A note for the user if the drawings were left out because matplotlib is missing.

    Raises
    ------
    InputError
        If openpyxl is not installed.
    """
    openpyxl = import_extra("openpyxl", "tables", "Writing xlsx")
    can_draw = bool(importlib.util.find_spec("matplotlib"))
    book = openpyxl.Workbook()
    book.properties.creator = "condsize"
    writer = _SheetWriter(openpyxl, book.active)
    sheet = compose_sheet(result, units)

    _write_text(writer, sheet)
    if can_draw:
        for drawings in (sheet.drawings, *chart_rows(sheet)):
            if drawings:
                writer.add_picture(*_as_picture(drawings))
    writer.set_up_printing(units)
    return _workbook_bytes(openpyxl, book), [] if can_draw else [_NO_DRAWINGS]


class _SheetWriter:
    """A writer that adds the form's rows to a worksheet, from the top down."""

    def __init__(self, openpyxl: Any, worksheet: Any) -> None:
        self.openpyxl = openpyxl
        self.worksheet = worksheet
        self.last_row = 0
        edge = openpyxl.styles.Side("thin", _BORDER_COLOUR)
        self.border = openpyxl.styles.Border(left=edge, right=edge, top=edge, bottom=edge)
        for letter, width_percent in zip("ABCDEFG", COLUMN_WIDTHS, strict=True):
            worksheet.column_dimensions[letter].width = width_percent * _FORM_WIDTH / (100 * _PIXELS_PER_CHARACTER)

    def add_row(
        self, row: Row, fill: str = "", bold: bool = False, font_size: int = _FONT_SIZE, lines: int = 0
    ) -> None:
        """Add a row of cells. It is as tall as its text needs, unless a number of ``lines`` is given."""
        self.last_row += 1
        column = 1
        for cell in row:
            target = self.worksheet.cell(self.last_row, column)
            _store_value(target, cell)
            self._apply_style(target, cell, fill, bold, font_size)
            if cell.span > 1:
                self.worksheet.merge_cells(
                    start_row=self.last_row,
                    start_column=column,
                    end_row=self.last_row,
                    end_column=column + cell.span - 1,
                )
            column += cell.span
        height = (lines or lines_for_row(row)) * _LINE_HEIGHT * font_size / _FONT_SIZE
        self.worksheet.row_dimensions[self.last_row].height = min(height, _MAX_ROW_HEIGHT)

    def _apply_style(self, target: Any, cell: Cell, fill: str, bold: bool, font_size: int) -> None:
        styles = self.openpyxl.styles
        is_emphasised = cell.role in ("value", "head")
        target.font = styles.Font("Arial", font_size, b=bold or is_emphasised)
        target.alignment = styles.Alignment(
            horizontal="center" if is_emphasised else "left", vertical="center", wrap_text=cell.role != "unit"
        )
        target.border = self.border
        if fill or cell.role == "head":
            target.fill = styles.PatternFill("solid", fill or _HEADING_FILL)

    def add_text(self, text: str, **style: Any) -> None:
        """Add text across the whole form, in several rows if it is too long for one."""
        pieces = [text] if len(text) <= _MAX_CELL_CHARACTERS else textwrap.wrap(text, _MAX_CELL_CHARACTERS)
        for piece in pieces:
            self.add_row([Cell(piece, "words", len(COLUMN_WIDTHS))], **style)

    def add_part(self, part: Section | Notes | Table) -> None:
        """Add a section, a list or a table under its title."""
        is_warning = isinstance(part, Notes) and part.is_warning
        self.add_text(part.title.upper(), fill=_WARNING_FILL if is_warning else _TITLE_FILL, bold=True)
        if isinstance(part, Section):
            for row in part.rows:
                self.add_row(row)
        elif isinstance(part, Table):
            self.add_row(_table_row(part.header, is_header=True), lines=2)
            for texts in part.rows:
                self.add_row(_table_row(texts))
            for note in part.notes:
                self.add_text(note)
        else:
            for entry in part.lines:
                for line in entry.split("\n"):
                    self.add_text(line)

    def add_picture(self, png: bytes, height: float) -> None:
        """Add a picture across the form. Its ``height`` is in the drawings' units."""
        image = self.openpyxl.drawing.image.Image(io.BytesIO(png))
        image.width = _PICTURE_WIDTH
        image.height = height * _PICTURE_WIDTH / FIGURE_ROW_WIDTH
        self.last_row += 1
        self.worksheet.add_image(image, f"A{self.last_row}")
        self.worksheet.row_dimensions[self.last_row].height = _POINTS_PER_PIXEL * image.height + _PICTURE_ROW_PADDING

    def set_up_printing(self, units: Units) -> None:
        """Fit the rows written so far to the width of the paper, and to two pages if they can still be read."""
        worksheet = self.worksheet
        worksheet.title = "Datasheet"
        worksheet.sheet_view.showGridLines = False
        worksheet.print_area = f"A1:G{self.last_row}"
        worksheet.print_options.horizontalCentered = True
        worksheet.sheet_properties.pageSetUpPr.fitToPage = True

        total_height = sum(worksheet.row_dimensions[row].height for row in range(1, self.last_row + 1))
        setup = worksheet.page_setup
        setup.paperSize = worksheet.PAPERSIZE_LETTER if units.system == "us" else worksheet.PAPERSIZE_A4
        setup.orientation = "portrait"
        setup.fitToWidth = 1
        setup.fitToHeight = 2 if total_height < _MAX_TWO_PAGE_HEIGHT else 0  # Zero is any number of pages.
        worksheet.page_margins = self.openpyxl.worksheet.page.PageMargins(  # in inches
            left=0.35, right=0.35, top=0.35, bottom=0.45, header=0.2, footer=0.2
        )
        worksheet.oddFooter.center.text = "Page &P of &N"
        worksheet.oddFooter.center.size = _FONT_SIZE


def _write_text(writer: _SheetWriter, sheet: Sheet) -> None:
    """Write the header and every section, in the order of the printed pages."""
    title_lines = 1 + len(sheet.title) // _TITLE_CHARACTERS_PER_LINE
    writer.add_text(sheet.title, bold=True, font_size=_TITLE_FONT_SIZE, lines=title_lines)
    writer.add_text(sheet.subtitle)
    for line in sheet.headlines:
        writer.add_text(line, bold=True)
    for line in sheet.stamp:
        writer.add_text(line)
    parts: list[Section | Notes | Table] = [*sheet.first_page, *sheet.tables, *sheet.second_page]
    for part in parts:
        writer.add_part(part)


def _store_value(target: Any, cell: Cell) -> None:
    """Put a cell's number or text into a worksheet's cell. Text never becomes a formula, even if it is edited."""
    if cell.number is not None:
        target.value = float(f"{cell.number:.{_STORED_FIGURES}g}")
        target.number_format = _number_format(cell.text)
    elif cell.text:
        target.value = "\n".join(map(printable, cell.text.split("\n")))
        target.data_type = "s"
        target.quotePrefix = cell.text[0] in "=+-@"


def _number_format(text: str) -> str:
    """Return the Excel format that shows a number as this text does."""
    if "e" in text:
        return "0.00E+00"
    decimals = len(text.removesuffix(" %").partition(".")[2])
    number_format = "0." + "0" * decimals if decimals else "0"
    return number_format + "%" if text.endswith("%") else number_format


def _table_row(texts: Sequence[str], is_header: bool = False) -> Row:
    """Return up to six cells of a report's table as a row of the form, with its numbers made numbers again."""
    spans = list(_TABLE_SPANS[: len(texts)])
    spans[-1] += len(COLUMN_WIDTHS) - sum(spans)
    row = []
    for index, (text, span) in enumerate(zip(texts, spans, strict=True)):
        if is_header:
            row.append(Cell(text, "head", span, _number_in(text)))
        else:
            row.append(Cell(text, "label" if index == 0 else "value", span, _number_in(text)))
    return row


def _number_in(text: str) -> float | None:
    """Return the number that a cell's whole text is, with a percentage as a fraction, or None if it is no number."""
    match = _NUMBER_OR_PERCENTAGE.fullmatch(text)
    if not match:
        return None
    digits, percent_sign = match.groups()
    return float(digits) / 100 if percent_sign else float(digits)


def _as_picture(drawings: list[str]) -> tuple[bytes, float]:
    """Return SVG drawings side by side as one PNG, and its height in the drawings' units."""
    from condsize.report.figures.canvas import png
    from condsize.report.figures.traced import size_of, trace

    sizes = [size_of(drawing) for drawing in drawings]
    row_height = max(height for _, height in sizes)

    def draw(figure: Figure) -> None:
        figure.set_layout_engine("none")
        figure.set_size_inches(FIGURE_ROW_WIDTH / _POINTS_PER_INCH, row_height / _POINTS_PER_INCH)
        left = 0.0
        for drawing, (width, height) in zip(drawings, sizes, strict=True):
            width_share = width / FIGURE_ROW_WIDTH
            height_share = height / row_height
            trace(figure.add_axes((left, 1 - height_share, width_share, height_share)), drawing, points_per_unit=1)
            left += width_share

    return png(draw), row_height


def _workbook_bytes(openpyxl: Any, book: Any) -> bytes:
    """Return a workbook's file, made wholly in memory.

    Left to itself, openpyxl gathers each sheet in a temporary file, and prints tracebacks if the disk is full.
    """
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        writer = openpyxl.writer.excel.ExcelWriter(book, archive)

        def write_worksheet(worksheet: Any) -> None:
            worksheet._drawing = openpyxl.drawing.spreadsheet_drawing.SpreadsheetDrawing()
            worksheet._drawing.images = worksheet._images
            xml = openpyxl.worksheet._writer.WorksheetWriter(worksheet, io.BytesIO())
            xml.write()
            worksheet._rels = xml._rels
            archive.writestr(worksheet.path[1:], xml.read())
            writer.manifest.append(worksheet)

        writer.write_worksheet = write_worksheet
        writer.write_data()
    return buffer.getvalue()
