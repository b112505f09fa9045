"""The select command, which chooses a standard unit, or new tubes for an existing shell."""

from __future__ import annotations

from functools import partial
from pathlib import Path
from typing import Annotated

import typer

from condsize.cli.options import (
    TABLE_FORMATS,
    AllOption,
    DatasheetOption,
    JsonOption,
    SetOption,
    SpecArgument,
    StrictOption,
    UnitsOption,
    UnitSystem,
    check_outputs,
    check_plot_and_datasheet,
    read_spec_with_settings,
)
from condsize.cli.output import announce_file, print_blocks, save_unit, show_result
from condsize.cli.waiting import waiting
from condsize.errors import InputError
from condsize.files import write_text

_SAVED_SPEC_HEADING = "Chosen by `condsize select`. Check it with `condsize rate`."


def select(
    spec: SpecArgument,
    cases: Annotated[
        str | None,
        typer.Option(
            metavar="FILE", help=f"Choose a unit that meets the case in every row of this table. {TABLE_FORMATS}"
        ),
    ] = None,
    settings: SetOption = None,
    as_json: JsonOption = False,
    units: UnitsOption = UnitSystem.si,
    save: Annotated[
        Path | None, typer.Option(metavar="BEST.toml", help="Save the best unit as a spec for `condsize rate`.")
    ] = None,
    report: DatasheetOption = None,
    strict: StrictOption = False,
    everything: AllOption = False,
) -> None:
    """Choose a standard unit for a duty, or new tubes for an existing shell.

    It rates standard shell-and-tube units, or air-cooled bays or coils, and ranks those that meet the duty and every
    limit. If none does, it shows the nearest misses. If the spec gives the tubes in their shell, it ranks the tubes
    that could replace them. The spec's [select] table narrows the search.
    """
    from condsize.api.types.selection import SelectResult
    from condsize.report.text import select as reports
    from condsize.spec.keys import KEYS
    from condsize.spec.quantities import Units
    from condsize.spec.spec import read_spec
    from condsize.spec.tables.case_columns import read_cases
    from condsize.spec.writing import spec_text
    from condsize.studies.select import select_units
    from condsize.studies.select.listing import NoUnitFits
    from condsize.studies.select.save import chosen_spec

    check_plot_and_datasheet(spec, plot=None, datasheet=report)
    check_outputs([spec, cases], save=save, report=report)
    if save and save.is_dir():
        raise InputError(f"--save {save}: is a folder. Give the name of a file, such as best.toml.")
    given_spec = read_spec_with_settings(spec, settings)
    spec_sets_list_length = "select.show" in given_spec._values
    longest_list = {"select.show": KEYS["select.show"].high} if everything and not spec_sets_list_length else {}
    try:
        with waiting():
            case_table = read_cases(cases) if cases else None
            result = SelectResult(select_units(read_spec(given_spec, longest_list), case_table))
    except NoUnitFits as error:
        if not as_json:
            print_blocks(reports.misses(error.details, Units(units), everything))
        raise

    best = result["units"][0]
    save_unit(best, report, units)
    if save:
        best_spec = chosen_spec(given_spec, best["overrides"], case_table)
        write_text(save, spec_text(best_spec, _SAVED_SPEC_HEADING, save, Units(units)))
        announce_file(save)
    text_report = partial(reports.selection, everything=everything or spec_sets_list_length)
    show_result(result, text_report, system=units, as_json=as_json, strict=strict)
