"""The choice of a standard unit, or of new tubes."""

from __future__ import annotations

from functools import partial
from pathlib import Path
from typing import Annotated

import typer

from condsize.cli.options import All, Json, Report, Set, SpecFile, Strict, System, UnitSystem, check_outputs, spec_from
from condsize.cli.output import finish, print_blocks, wrote
from condsize.cli.sizing import _check, _write_datasheet
from condsize.cli.waiting import waiting
from condsize.errors import InputError
from condsize.files import write_text

_HEADING = "Chosen by `condsize select`. Check it with `condsize rate`."


def select(
    spec: SpecFile,
    cases: Annotated[
        str | None, typer.Option(metavar="FILE", help="A table with a row for each case that the unit must meet.")
    ] = None,
    settings: Set = None,
    as_json: Json = False,
    units: UnitSystem = System.si,
    save: Annotated[Path | None, typer.Option(metavar="BEST.toml", help="Save the best as a spec for rate.")] = None,
    report: Report = None,
    strict: Strict = False,
    everything: All = False,
) -> None:
    """Choose a standard unit, or new tubes for a given one."""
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

    _check(spec, None, report)
    check_outputs([spec, cases], save=save, report=report)
    if save and save.is_dir():
        raise InputError(f"--save {save}: is a folder. Give the name of a file, such as best.toml.")
    read = spec_from(spec, settings)
    try:
        with waiting():
            table = read_cases(cases) if cases else None
            more = {"select.show": KEYS["select.show"].high} if everything and "select.show" not in read._values else {}
            result = SelectResult(select_units(read_spec(read, more), table))
    except NoUnitFits as error:
        if not as_json:
            print_blocks(reports.misses(error.details, Units(units), everything))
        raise
    best = result["units"][0]
    _write_datasheet(best, report, units)
    if save:
        write_text(save, spec_text(chosen_spec(read, best["overrides"], table), _HEADING, save, Units(units)))
        wrote(save)
    finish(
        result,
        partial(reports.selection, everything=everything or "select.show" in read._values),
        units,
        as_json,
        strict,
    )
