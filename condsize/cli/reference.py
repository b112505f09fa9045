"""Commands that help to write a spec."""

from __future__ import annotations

import filecmp
import json
import os
import sys
from pathlib import Path
from typing import Annotated

import typer

from condsize.cli.options import Json, System, UnitSystem
from condsize.cli.output import finish, wrote
from condsize.errors import InputError
from condsize.names import did_you_mean, quote


def init(
    file: Annotated[str, typer.Argument(metavar="[FILE]", help="Where to write it; - for standard output.")] = "-",
    units: Annotated[
        System | None, typer.Option(case_sensitive=False, help="Units of the spec; si unless given.")
    ] = None,
    force: Annotated[bool, typer.Option("--force", help="Replace files that exist.")] = False,
    like: Annotated[
        str | None, typer.Option(metavar="NAME", help="Copy an example, with its data; see `condsize list examples`.")
    ] = None,
) -> None:
    """Write a commented spec that runs."""
    from condsize.spec.examples import find_example
    from condsize.spec.template import template_text

    data: list[Path] = []
    if like is None:
        text = template_text(units or System.si)
    elif units:
        raise InputError(
            "--units cannot be used with --like, since an example keeps its own units. Leave it out here, "
            "and give it to the command that runs the spec."
        )
    else:
        found = find_example(like)
        text, data = found.text_for_copy(found.path.name if file == "-" else Path(file).name), found.data_files
    if file != "-":
        _write_spec(Path(file), text, data, force)
        return
    print(text, end="")
    if data:
        names = ", ".join(path.name for path in data)
        print(f"This example also uses {names}. Give a file name in place of - to get its data too.", file=sys.stderr)


def _write_spec(spec: Path, text: str, data: list[Path], force: bool) -> None:
    """The spec and its data files, or nothing if one is in the way. Examples share data, so an equal file is kept."""
    from condsize.files import write_bytes, write_text

    if spec.name.casefold() in (source.name.casefold() for source in data):
        raise InputError(f"{spec} is the name of one of the example's data files. Choose another, such as my.toml.")
    if os.path.lexists(spec) and not force:
        raise InputError(f"{spec} exists already. Choose another name, or add --force to replace it.")
    copies = {spec.parent / source.name: source for source in data if not _equal(source, spec.parent / source.name)}
    for target in filter(os.path.lexists, copies):
        if not target.is_file():
            raise InputError(f"{target}: is not an ordinary file, and the example needs its name. Use another folder.")
        if not force:
            raise InputError(
                f"{target} exists already and differs from the example's, so nothing was written. "
                "Use another folder, or add --force to replace it."
            )
    write_text(spec, text)
    wrote(spec)
    for target, source in copies.items():
        write_bytes(target, source.read_bytes())
        wrote(target)


def _equal(source: Path, target: Path) -> bool:
    try:
        return filecmp.cmp(source, target, shallow=False)
    except OSError:
        return False


def schema(as_json: Annotated[bool, typer.Option("--json", hidden=True)] = True) -> None:
    """Print the spec's JSON Schema, for editors."""
    from condsize.spec.schema import json_schema

    print(json.dumps(json_schema(), indent=2))


def list_(
    what: Annotated[
        str,
        typer.Argument(
            metavar="WHAT",
            help="fluids, tubes, materials, models, inserts, fouling, gauges or examples.",
            show_default=False,
        ),
    ],
    as_json: Json = False,
    units: UnitSystem = System.si,
) -> None:
    """List fluids, tubes, materials, models and more."""
    from condsize.api.result import Result
    from condsize.report.text.listings import LISTINGS
    from condsize.spec.quantities import Units

    if what.lower() not in LISTINGS:
        raise InputError(
            f"There is no list of {quote(what)}. " + did_you_mean(what, LISTINGS, f"Choose from {', '.join(LISTINGS)}.")
        )
    records, blocks = LISTINGS[what.lower()](Units(units))
    finish(Result(records), lambda *_: blocks, units, as_json)
