"""This module tabulates the standard shells that ``select`` tried, whichever stream is in the shell."""

from __future__ import annotations

from collections.abc import Sequence
from typing import ClassVar

from condsize.report.blocks import Answer, Block, Data, Notes, Table
from condsize.report.columns import Column, cells, column_for, heading, headings, measure_key, objective_column
from condsize.report.formatting import capitalised, joined, plural
from condsize.report.kinds.selection import NEAR_MISS_MARKS, SelectionView, rank_marks, ranking_title
from condsize.report.phrases import end_spaces_text, special_baffles_text
from condsize.report.text.cases import case_table, governing_case_lines, governing_overdesign, has_several_cases
from condsize.spec.quantities import Units

# The headings are narrow, because the table must fit in 80 columns.
_PERFORMANCE_COLUMNS = (
    column_for("area_outside_m2", "Area"),
    column_for("overdesign", "Over-\ndesign"),
    column_for("coolant_velocity_m_s", "Cool.\nvel."),
    column_for("coolant_pressure_drop_Pa", "Cool.\nΔp"),
    column_for("fluid_pressure_drop_Pa", "Fluid\nΔp"),
)
#: The keys of the sizes that the first columns show.
_SIZE_KEYS = ("shell_diameter_m", "tube_count", "tube_length_m")

_LEGEND = (
    "The length is the cooled length, and the area is the outside area. Cool. is the coolant. An X shell's baffle "
    "space is that of its supports."
)
_SEVERAL_CASES_NOTE = " The overdesign is that of the governing case, and the other values are those of the first case."
_SEVERAL_SHELLS_NOTE = "2p means two shells in parallel, and 2s two in series. The tube count is that of one shell."
_BAFFLE_LETTERS = {"double": "d", "no-tubes-in-window": "n"}
_LETTER_MEANINGS = {
    "d": "d means double segmental baffles",
    "n": "n means no tubes in the window",
    "p": "p means a detuning plate",
}


class ShellSelectionView(SelectionView):
    """The tables of a search among standard shells."""

    identifying_key: ClassVar[str] = "shell.type"

    def ranking(self, result: Data, units: Units) -> list[Block]:
        """Return the best shell, how it does in each case, the ranked shells, and their tubes if these differ."""
        ranked = result["units"]
        best = ranked[0]
        legend = _LEGEND + _SEVERAL_CASES_NOTE if has_several_cases(best) else _LEGEND
        table = _shell_table(
            ranking_title(result["objective"]),
            candidates=ranked,
            marks=rank_marks(ranked),
            measure=result["objective"]["name"],
            units=units,
            notes=[legend, _search_counts(result)],
        )
        blocks: list[Block] = [_best_unit(best, units), *case_table(best, units), table]
        if len({candidate["tube"] for candidate in ranked}) > 1:
            tubes = [
                f"{rank}: {candidate['tube']}"
                for rank, candidate in enumerate(ranked, 1)
                if "tube.catalog" in candidate["overrides"]
            ]
            blocks.append(Notes("Their tubes", tubes))
        return blocks

    def near_miss_table(self, title: str, result: Data, units: Units) -> Table:
        """Return the table of the shells that nearly passed. It has the legend if no ranking stands above it."""
        return _shell_table(
            title,
            candidates=result["near_misses"],
            marks=NEAR_MISS_MARKS,
            measure=result["objective"]["name"] if "objective" in result else None,
            units=units,
            notes=[] if "units" in result else [_LEGEND],
        )


def _search_counts(result: Data) -> str:
    counts = result["search"]
    return (
        f"Of {result['tried']} units tried, {counts['screened_out']} failed a quick first check, {counts['marched']} "
        f"were rated in full, and {counts['outranked']} could not have ranked among the best."
    )


def _best_unit(best: Data, units: Units) -> Answer:
    """Return the box that describes the best unit: its shell, tubes, baffles and area."""
    shell = best["shell"]
    shell_line = f"{shell['tema_type']} shell of {units(shell['diameter_m'], 'size')}"
    for connection in ("parallel", "series"):
        if shell[f"in_{connection}"] > 1:
            shell_line += f", {shell[f'in_{connection}']} in {connection}"

    tubes = f"{best['tube_count']} tubes of {best['tube']}" if best["tube"] else f"{best['tube_count']} tubes"
    length = f"{units(best['tube_length_m'], 'length')} cooled"
    if best["overall_length_m"]:
        length += f" ({units(best['overall_length_m'], 'length')} overall)"

    plates = "Supports" if shell["type"] == "X" else f"{shell['baffles']} baffles"
    inlet = shell["nozzles"]["inlet"]
    inlets = f"{inlet['count']} inlet nozzles" if inlet.get("count", 1) > 1 else "inlet nozzle"

    lines = [
        shell_line,
        f"{tubes} × {length}, {plural(best['passes'], 'pass')}",
        f"{plates} {units(_plate_spacing(best), 'size')} apart; {inlets} of {units(inlet.get('bore_m'), 'size')}",
    ]
    if internals := _internals_text(shell, units):
        lines.append(capitalised(internals))

    area_line = f"{units(best['area_outside_m2'], 'area')} of outside area for {units(best['duty_W'], 'power')}"
    if not has_several_cases(best):
        area_line += f", with {units(best['overdesign'], 'fraction')} overdesign"
    return Answer("Best unit", [*lines, area_line, *governing_case_lines(best, units)])


def _internals_text(shell: Data, units: Units) -> str:
    """Return the shell's special baffles, its supports between baffles, its end spaces and its detuning plate."""
    phrases = [special_baffles_text(shell)]
    if shell["baffles"] and shell["support_spacing_m"]:
        phrases.append(f"supports within {units(shell['support_spacing_m'], 'size')}")
    phrases.append(end_spaces_text(shell, units))
    if shell.get("detuning_plate"):
        phrases.append("detuning plate")
    return joined(*phrases, by="; ")


def _shell_table(
    title: str, candidates: Sequence[Data], marks: Sequence[str], measure: str | None, units: Units, notes: list[str]
) -> Table:
    """Return a table with a marked row for each candidate, and notes that explain any letters in its cells."""
    columns = _performance_columns(measure)
    rows = []
    for mark, candidate in zip(marks, candidates, strict=False):
        sizes = candidate["overrides"]
        performance = (
            {**candidate, "overdesign": governing_overdesign(candidate)} if "cases" in candidate else candidate
        )
        rows.append(
            [
                mark,
                _shell_cell(candidate, units),
                f"{sizes['bundle.tubes']}/{sizes['bundle.passes']}",
                units.number(sizes["bundle.length"], "length"),
                units.number(_plate_spacing(candidate), "size") + _internals_letters(candidate),
                *cells(performance, columns, units),
            ]
        )
    header = [
        "",
        heading("Shell", "size", units),
        "Tubes/\npasses",
        heading("Length", "length", units),
        heading("Baffle\nspace", "size", units),
        *headings(columns, units),
    ]

    notes = list(notes)
    if any(_several_shells_code(candidate) for candidate in candidates):
        notes.append(_SEVERAL_SHELLS_NOTE)
    letters_used = "".join(_internals_letters(candidate) for candidate in candidates)
    if letters_used:
        meanings = [meaning for letter, meaning in _LETTER_MEANINGS.items() if letter in letters_used]
        notes.append(f"After the baffle space, {joined(*meanings, by='; ')}.")
    return Table(title, rows, header, text_columns=(0, 1), notes=notes)


def _performance_columns(measure: str | None) -> list[Column]:
    """Return the columns that follow the sizes. The objective comes first, unless another column shows it."""
    columns = list(_PERFORMANCE_COLUMNS)
    keys_shown = (*(column.key for column in columns), *_SIZE_KEYS)
    if measure and measure_key(measure) not in keys_shown:
        columns.insert(0, objective_column(measure))
    return columns


def _several_shells_code(candidate: Data) -> str:
    """Return "2p×3s" for two shells in parallel and three in series, or "" for a single shell."""
    codes = []
    for key, letter in (("shell.in_parallel", "p"), ("shell.in_series", "s")):
        count = candidate["overrides"].get(key, 1)
        if count > 1:
            codes.append(f"{count}{letter}")
    return "×".join(codes)


def _shell_cell(candidate: Data, units: Units) -> str:
    """Return the number, type and bore of the shells, such as "2p×3s E 787.4"."""
    sizes = candidate["overrides"]
    bore = units.number(sizes["shell.diameter"], "size")
    return joined(_several_shells_code(candidate), sizes["shell.type"], bore, by=" ")


def _plate_spacing(candidate: Data) -> float:
    """Return the spacing of the baffles, or of an X shell's supports [m]."""
    sizes = candidate["overrides"]
    return float(sizes.get("shell.baffle_spacing") or sizes["shell.support_spacing"])


def _internals_letters(candidate: Data) -> str:
    """Return the letters of ``_LETTER_MEANINGS`` that apply to a candidate."""
    sizes = candidate["overrides"]
    letters = _BAFFLE_LETTERS.get(sizes.get("shell.baffle_type"), "")
    return letters + "p" if sizes.get("shell.detuning_plate") else letters
