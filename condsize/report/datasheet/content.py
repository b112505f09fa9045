"""All that a datasheet says, and on which of its two pages."""

from __future__ import annotations

import re
from dataclasses import replace
from datetime import date

from condsize._version import __version__
from condsize.report.blocks import Data, Notes, joined, label_and_kind, plural
from condsize.report.charts import charts
from condsize.report.datasheet.construction import construction, nominal_length, size_and_type, vibration
from condsize.report.datasheet.form import Form, Section, Sheet, lines_in, lines_of, words
from condsize.report.datasheet.thermal import heat_transfer, streams
from condsize.report.datasheet.wording import warning_lines
from condsize.report.drawings.svg import HEIGHT
from condsize.report.drawings.unit import drawings
from condsize.report.kinds import view_of
from condsize.report.text import condenser
from condsize.report.text.cases import case_table
from condsize.report.text.inputs import has_coolant
from condsize.spec.quantities import Units

_PAGE = 69  # lines that the first page holds under its header, on US Letter, which is shorter than A4
_BACK, _LINE = 72, 13.6  # the second page's lines, and the height of one in the drawings' units
_LIBRARY = re.compile(r"(?:CoolProp|thermo|chemicals) [\d.]*\d")
_SCOPE = "This is a thermal design. Pressure parts, corrosion allowances and the code are the fabricator's."


def _remarks(result: Data) -> list[str]:
    shell, warns = result["shell"] or {}, view_of(result).warns
    said = {
        "Spread the vapour evenly along the bundle, by a dome or several inlets.": shell.get("type") == "X",
        "Place the detuning plate to break up the standing wave given under Vibration.": shell.get("detuning_plate"),
        "The bundle needs vapour lanes.": shell
        and result["fluid_pressure_drop_Pa"] is None
        and warns("fluid-pressure-drop"),
    }
    return [
        *filter(None, [result["inputs"]["datasheet"].get("notes")]),
        *(text for text, holds in said.items() if holds),
        _SCOPE,
    ]


def _given(result: Data, u: Units) -> str:
    """The coefficients and properties that the designer gave in place of ours."""
    parts = []
    for key, value in result["inputs"]["options"].items():
        side, *_, name = key.split(".")
        if ".properties." in key or (side == "model" and name.endswith("_coefficient")):
            parts.append(
                f"{'coolant ' * (side == 'coolant')}{name.replace('_', ' ')} {u(value, label_and_kind(key)[1])}"
            )
    return "; ".join(parts)


def _basis(result: Data, u: Units) -> Section:
    model = result["inputs"]["model"]
    films, exponent, rows = result["overall_model"] == "films", model["row_exponent"], result.get("rows")
    condensing = joined(
        result["condensation_model"],
        exponent is not None and rows and f"row exponent {exponent:.3g} over {rows:.3g} rows",
        view_of(result).shear_note(),
        f"pressure drop {'' if result['pressure_drop_charged'] else 'not '}charged",
    )
    coolant = joined(
        result["coolant_model"],
        model["coolant_constant"] and f"constant {model['coolant_constant']:.4g}",
        not model["entrance_correction"] and "no entrance correction",
        (reynolds := result["coolant_reynolds"]) and f"Re {reynolds:,.0f}",
    )
    methods = joined(
        not films and f"Sized by {condenser.method(result)}",
        result["h_condensing_W_m2K"] and f"Condensing: {condensing}",
        has_coolant(result) and result["h_coolant_W_m2K"] and f"Coolant: {coolant}",
        by=". ",
    )
    entries = (entry for side in result["properties"].values() for entry in side.values())
    libraries = (_LIBRARY.findall(entry["source"] or "") for entry in entries if entry["value"])
    sources = dict.fromkeys(name for found in libraries for name in found)
    return Section(
        "Basis",
        words("Methods", methods + ".") + words("Properties", "; ".join(sources)) + words("Given", _given(result, u)),
    )


def _height(part: Section | Notes) -> float:
    lines = map(lines_of, part.rows) if isinstance(part, Section) else (0.92 * lines_in(x, 97) for x in part.lines)
    return 1.4 + sum(lines)


def _chart_height(sheet: Sheet) -> int:
    """Lower where the second page is crowded, so that the letters keep their size."""
    pairs = [sheet.tables[at : at + 2] for at in range(0, len(sheet.tables), 2)]
    lines = sum(map(_height, sheet.back)) + 1.4
    for pair in pairs:
        lines += max(3.5 + len(each.rows) + lines_in("\n".join(each.notes), 100 / len(pair)) for each in pair)
    room = (_BACK - lines) * _LINE - HEIGHT * bool(sheet.drawings)
    return int(min(max(room / (1 + (len(sheet.charts) > 2)), 125), 200))


def sheet_of(result: Data, u: Units) -> Sheet:
    given, form, warnings = result["inputs"]["datasheet"], Form(u), warning_lines(result, u)
    title = given.get("title", f"Condenser for {result['inputs']['fluid']['name']}")
    typical = view_of(result).warns("typical-tube")
    headlines = [
        *["A typical tube is assumed: choose your own before ordering."] * typical,
        *condenser.readings_lines(result, u)[:1],
        f"{condenser.size_line(result, u, nominal_length(result, u))}; {u(result['duty_W'], 'power')}",
    ]
    stamp = [f"{name.capitalize()}: {given[name]}" for name in ("item", "customer") if name in given]
    stamp.append(f"{date.today():%Y-%m-%d}, condsize {__version__}")
    warned = [Notes("Warnings", warnings, warning=True)] * bool(warnings)

    front: list[Section | Notes] = [size_and_type(result, form), streams(result, form), heat_transfer(result, form)]
    front.append(construction(result, form))
    back: list[Section | Notes] = []
    header = max(2 * lines_in(title, 36) + len(headlines) + 1, sum(lines_in(line, 33) for line in stamp) + 1)
    movable: list[Section | Notes] = [
        *warned,
        *vibration(result, form),
        _basis(result, u),
        Notes("Remarks", _remarks(result)),
    ]
    for part in movable:
        fits = header - 4 + sum(map(_height, [*front, part])) <= _PAGE
        (front if fits else back).append(part)
    if warnings:
        stamp.append(f"{plural(len(warnings), 'warning')} below")
    sheet = Sheet(
        title,
        f"Heat exchanger specification sheet: thermal {'design' if result['command'] == 'design' else 'rating'}",
        headlines,
        stamp,
        front,
        back,
        drawings(result, u),
        charts(result, u),
        case_table(result, u, on_sheet=True),
    )
    return replace(sheet, chart_height=_chart_height(sheet))
