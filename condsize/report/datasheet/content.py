"""This module gathers everything that a datasheet says, and decides on which of its two pages each part goes.

Heights are counted in lines of the form's text, unless they are said to be in the drawings' units.
"""

from __future__ import annotations

import re
from dataclasses import replace
from datetime import date

from condsize._version import __version__
from condsize.report.blocks import Data, Notes
from condsize.report.charts import charts
from condsize.report.columns import kind_of
from condsize.report.datasheet.construction import (
    construction_section,
    nominal_length,
    size_and_type_section,
    vibration_sections,
)
from condsize.report.datasheet.form import (
    MAX_CHART_HEIGHT,
    Form,
    Section,
    Sheet,
    lines_for_row,
    lines_for_text,
    text_rows,
)
from condsize.report.datasheet.thermal import heat_transfer_section, needs_vapour_lanes, performance_section
from condsize.report.datasheet.wording import warning_lines
from condsize.report.drawings import svg
from condsize.report.drawings.unit import drawings
from condsize.report.formatting import joined, plural
from condsize.report.kinds import view_of
from condsize.report.phrases import size_line
from condsize.report.queries import has_coolant_flow, has_warning
from condsize.report.text.cases import datasheet_case_table
from condsize.report.text.condenser import apparent_fouling_lines, method_name
from condsize.spec.quantities import Units

# The pages are those of US Letter, which is shorter than A4.
_FIRST_PAGE_LINES = 73  # with its header
_SECOND_PAGE_LINES = 72
_DRAWING_UNITS_PER_LINE = 13.6
_SECTION_TITLE_LINES = 1.4
_TABLE_TITLE_AND_HEADER_LINES = 3.5
_FIGURE_FRAME_LINES = 1.4
_LIST_LINE_HEIGHT = 0.92  # A list's lines have no rules between them.
_TITLE_LINE_HEIGHT = 2

# The share of the form's width that each text may fill, in per cent. The title's allows for its larger letters.
_LIST_WIDTH = 97
_TITLE_WIDTH = 36
_STAMP_WIDTH = 33

#: A lower chart, in the drawings' units, could not be read.
_MIN_CHART_HEIGHT = 125

_PROPERTY_LIBRARY = re.compile(r"(?:CoolProp|thermo|chemicals) [\d.]*\d")
_SCOPE = "This is a thermal design. Pressure parts, corrosion allowances and the code are the fabricator's."


def compose_sheet(result: Data, units: Units) -> Sheet:
    """Return the whole content of the datasheet of a design or a rating, in the reader's units."""
    form = Form(units)
    title = result["inputs"]["datasheet"].get("title", f"Condenser for {result['inputs']['fluid']['name']}")
    headlines = _headlines(result, units)
    stamp = _stamp(result)
    warnings = warning_lines(result, units)

    first_page: list[Section | Notes] = [
        size_and_type_section(result, form),
        performance_section(result, form),
        heat_transfer_section(result, form),
        construction_section(result, form),
    ]
    movable: list[Section | Notes] = [
        *vibration_sections(result, form),
        _basis_section(result, units),
        Notes("Remarks", _remarks(result)),
    ]
    if warnings:
        movable.insert(0, Notes("Warnings", warnings, is_warning=True))

    second_page: list[Section | Notes] = []
    header_height = _header_height(title, headlines, stamp)
    for part in movable:
        if header_height + sum(map(_height, [*first_page, part])) <= _FIRST_PAGE_LINES:
            first_page.append(part)
        else:
            second_page.append(part)
    if warnings:
        stamp.append(f"{plural(len(warnings), 'warning')} below")

    task = "design" if result["command"] == "design" else "rating"
    sheet = Sheet(
        title=title,
        subtitle=f"Heat exchanger specification sheet: thermal {task}",
        headlines=headlines,
        stamp=stamp,
        first_page=first_page,
        second_page=second_page,
        drawings=drawings(result, units),
        charts=charts(result, units),
        tables=datasheet_case_table(result, units),
    )
    return replace(sheet, chart_height=_chart_height(sheet))


def _headlines(result: Data, units: Units) -> list[str]:
    lines = []
    if has_warning(result, "typical-tube"):
        lines.append("A typical tube is assumed: choose your own before ordering.")
    lines += apparent_fouling_lines(result, units)[:1]
    lines.append(f"{size_line(result, units, nominal_length(result, units))}; {units(result['duty_W'], 'power')}")
    return lines


def _stamp(result: Data) -> list[str]:
    given = result["inputs"]["datasheet"]
    lines = [f"{name.capitalize()}: {given[name]}" for name in ("item", "customer") if name in given]
    return [*lines, f"{date.today():%Y-%m-%d}, condsize {__version__}"]


def _remarks(result: Data) -> list[str]:
    """Return the designer's own notes, our instructions to the fabricator, and the limits of the sheet."""
    shell = result["shell"] or {}
    remarks = []
    if notes := result["inputs"]["datasheet"].get("notes"):
        remarks.append(notes)
    if shell.get("type") == "X":
        remarks.append("Spread the vapour evenly along the bundle, by a dome or several inlets.")
    if shell.get("detuning_plate"):
        remarks.append("Place the detuning plate to break up the standing wave given under Vibration.")
    if shell and needs_vapour_lanes(result):
        remarks.append("The bundle needs vapour lanes.")
    return [*remarks, _SCOPE]


def _basis_section(result: Data, units: Units) -> Section:
    """Return the section that names the methods, the sources of the properties, and the values that were given."""
    methods = []
    if result["overall_model"] != "films":
        methods.append(f"Sized by {method_name(result)}")
    if result["h_condensing_W_m2K"]:
        methods.append(f"Condensing: {_condensing_method(result)}")
    if has_coolant_flow(result) and result["h_coolant_W_m2K"]:
        methods.append(f"Coolant: {_coolant_method(result)}")
    rows = [
        *text_rows("Methods", ". ".join(methods) + "."),
        *text_rows("Properties", "; ".join(_property_libraries(result))),
        *text_rows("Given", "; ".join(_given_values(result, units))),
    ]
    return Section("Basis", rows)


def _condensing_method(result: Data) -> str:
    phrases = [result["condensation_model"]]
    row_exponent = result["inputs"]["model"]["row_exponent"]
    if row_exponent is not None and result.get("rows"):
        phrases.append(f"row exponent {row_exponent:.3g} over {result['rows']:.3g} rows")
    phrases.append(view_of(result).shear_note())
    phrases.append("pressure drop included" if result["pressure_drop_charged"] else "pressure drop not included")
    return joined(*phrases)


def _coolant_method(result: Data) -> str:
    model = result["inputs"]["model"]
    phrases = [result["coolant_model"]]
    if model["coolant_constant"]:
        phrases.append(f"constant {model['coolant_constant']:.4g}")
    if not model["entrance_correction"]:
        phrases.append("no entrance correction")
    if result["coolant_reynolds"]:
        phrases.append(f"Re {result['coolant_reynolds']:,.0f}")
    return joined(*phrases)


def _property_libraries(result: Data) -> list[str]:
    """Return the name and version of each library that gave a property, once."""
    libraries = []
    for stream in result["properties"].values():
        for entry in stream.values():
            if entry["value"]:
                libraries += _PROPERTY_LIBRARY.findall(entry["source"] or "")
    return list(dict.fromkeys(libraries))


def _given_values(result: Data, units: Units) -> list[str]:
    """Return each coefficient and property that the designer gave in place of ours, with its value."""
    phrases = []
    for key, value in result["inputs"]["options"].items():
        table, *_, name = key.split(".")
        if ".properties." in key or (table == "model" and name.endswith("_coefficient")):
            prefix = "coolant " if table == "coolant" else ""
            phrases.append(f"{prefix}{name.replace('_', ' ')} {units(value, kind_of(key))}")
    return phrases


def _header_height(title: str, headlines: list[str], stamp: list[str]) -> int:
    """Return the lines of the taller half of the header. The subtitle, or the count of warnings, adds one to each."""
    left = _TITLE_LINE_HEIGHT * lines_for_text(title, _TITLE_WIDTH) + len(headlines) + 1
    right = sum(lines_for_text(line, _STAMP_WIDTH) for line in stamp) + 1
    return max(left, right)


def _height(part: Section | Notes) -> float:
    """Return the lines that a section or a list takes, with its title."""
    if isinstance(part, Section):
        return _SECTION_TITLE_LINES + sum(lines_for_row(row) for row in part.rows)
    return _SECTION_TITLE_LINES + sum(_LIST_LINE_HEIGHT * lines_for_text(line, _LIST_WIDTH) for line in part.lines)


def _chart_height(sheet: Sheet) -> int:
    """Return the height of a row of charts, in the drawings' units.

    The charts are drawn lower when the second page is crowded. Shrinking them instead would shrink their letters.
    """
    lines_used = sum(map(_height, sheet.second_page)) + _FIGURE_FRAME_LINES
    for start in range(0, len(sheet.tables), 2):
        side_by_side = sheet.tables[start : start + 2]
        width = 100 / len(side_by_side)
        lines_used += max(
            _TABLE_TITLE_AND_HEADER_LINES + len(table.rows) + lines_for_text("\n".join(table.notes), width)
            for table in side_by_side
        )
    room = (_SECOND_PAGE_LINES - lines_used) * _DRAWING_UNITS_PER_LINE
    if sheet.drawings:
        room -= svg.HEIGHT
    chart_rows = 2 if len(sheet.charts) > 2 else 1
    return int(min(max(room / chart_rows, _MIN_CHART_HEIGHT), MAX_CHART_HEIGHT))
