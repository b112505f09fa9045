"""The commands that help to write a spec: init, list and schema."""

from __future__ import annotations

import filecmp
import json
import os
import sys
from pathlib import Path
from typing import Annotated

import typer

from condsize.cli.options import JsonOption, UnitsOption, UnitSystem
from condsize.cli.output import announce_file, show_result
from condsize.errors import InputError
from condsize.names import did_you_mean, quote


def init(
    file: Annotated[str, typer.Argument(metavar="[FILE]", help="The file to write, or - for standard output.")] = "-",
    units: Annotated[
        UnitSystem | None,
        typer.Option(case_sensitive=False, help="Write the spec in SI or US units. The default is si."),
    ] = None,
    force: Annotated[bool, typer.Option("--force", help="Replace any files that already exist.")] = False,
    like: Annotated[
        str | None,
        typer.Option(metavar="NAME", help="Copy this example and its data files. `condsize list examples` names them."),
    ] = None,
) -> None:
    """Write a commented spec to start from.

    The spec runs as it is, and its comments say what to change. For another kind of condenser, a mixture or a study,
    copy the nearest example with --like.
    """
    from condsize.spec.examples import find_example
    from condsize.spec.template import template_text

    to_stdout = file == "-"
    data_files: list[Path] = []
    if like is None:
        text = template_text(units or UnitSystem.si)
    elif units:
        raise InputError(
            "--units cannot be used with --like, since an example keeps its own units. Leave it out here, "
            "and give it to the command that runs the spec."
        )
    else:
        example = find_example(like)
        text = example.text_for_copy(example.path.name if to_stdout else Path(file).name)
        data_files = example.data_files

    if not to_stdout:
        _write_spec(Path(file), text, data_files, force)
        return
    print(text, end="")
    if data_files:
        names = ", ".join(path.name for path in data_files)
        print(f"This example also uses {names}. Give a file name in place of - to get its data too.", file=sys.stderr)


def _write_spec(spec: Path, text: str, data_files: list[Path], force: bool) -> None:
    """Write a spec and copy its data files beside it, or write nothing if any file is in the way.

    Examples share data files, so one that is already there with the same contents is left alone.
    """
    from condsize.files import write_bytes, write_text

    if spec.name.casefold() in (source.name.casefold() for source in data_files):
        raise InputError(f"{spec} is the name of one of the example's data files. Choose another, such as my.toml.")
    if os.path.lexists(spec) and not force:
        raise InputError(f"{spec} exists already. Choose another name, or add --force to replace it.")
    sources = {spec.parent / source.name: source for source in data_files}
    to_copy = {target: source for target, source in sources.items() if not _have_same_contents(source, target)}
    for target in filter(os.path.lexists, to_copy):
        if not target.is_file():
            raise InputError(f"{target}: is not an ordinary file, and the example needs its name. Use another folder.")
        if not force:
            raise InputError(
                f"{target} exists already and differs from the example's, so nothing was written. "
                "Use another folder, or add --force to replace it."
            )

    write_text(spec, text)
    announce_file(spec)
    for target, source in to_copy.items():
        write_bytes(target, source.read_bytes())
        announce_file(target)


def _have_same_contents(source: Path, target: Path) -> bool:
    try:
        return filecmp.cmp(source, target, shallow=False)
    except OSError:
        return False


def schema(
    # The output is always JSON. The flag is accepted so that a script can pass it as it does to other commands.
    as_json: Annotated[bool, typer.Option("--json", hidden=True)] = True,
) -> None:
    """Print the JSON Schema of a spec.

    An editor can use it to complete and check the keys as you type.
    """
    from condsize.spec.schema import json_schema

    print(json.dumps(json_schema(), indent=2))


def list_(
    what: Annotated[
        str,
        typer.Argument(
            metavar="WHAT",
            help="The list to show: fluids, tubes, materials, models, inserts, fouling, gauges or examples.",
            show_default=False,
        ),
    ],
    as_json: JsonOption = False,
    units: UnitsOption = UnitSystem.si,
) -> None:
    """List the fluids, tubes, models and other names that a spec can use.

    There are also lists of tube materials, inserts, typical fouling resistances, wall gauges, and the examples that
    `condsize init --like` copies.
    """
    from condsize.api.result import Result
    from condsize.report.text.listings import LISTINGS
    from condsize.spec.quantities import Units

    if what.lower() not in LISTINGS:
        advice = did_you_mean(what, LISTINGS, f"Choose from {', '.join(LISTINGS)}.")
        raise InputError(f"There is no list of {quote(what)}. {advice}")
    records, blocks = LISTINGS[what.lower()](Units(units))
    show_result(Result(records), lambda *_: blocks, system=units, as_json=as_json)
