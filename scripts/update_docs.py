"""Rewrite the generated parts of the manual: make docs. A test fails while they are stale."""

from __future__ import annotations

import io
import re
from itertools import groupby
from pathlib import Path

from rich.console import Console

import condsize
from condsize.fields.reference import Section, nested_sections, top_level_sections
from condsize.report.blocks import Table
from condsize.report.render import markdown, terminal
from condsize.report.text import alternatives, condenser, measurements
from condsize.report.text.listings import LISTINGS
from condsize.report.text.resistances import resistance_table
from condsize.spec.keys import KEYS, MEASURES, example_line
from condsize.spec.quantities import SI

ROOT = Path(__file__).parents[1]


def key_tables() -> str:
    parts = []
    named = [name for name in KEYS if "." in name and not name.startswith(("optimize.limits", "select.limits"))]
    named += [name for name in KEYS if name.startswith("select.limits") and "optimize" + name[6:] not in KEYS]
    tables = [name.rpartition(".")[0] for name in named]
    named.sort(key=lambda name: tables.index(name.rpartition(".")[0]))
    for table, names in groupby(named, lambda name: name.rpartition(".")[0]):
        rows = []
        for name in names:
            key = KEYS[name]
            choices = (
                ""
                if table in ("optimize", "select") or name == "tube.material" or not key.choices
                else " One of " + ", ".join(f"`{c}`" for c in key.choices) + "."
            )
            rows.append([f"`{example_line(name)}`", key.help + choices])
        parts.append(
            f"### [{table}]\n\n" + markdown.table(Table("", rows, ["Key, with an example", "Meaning"], (0, 1)))
        )
    return "\n\n".join(parts)


def field_tables(sections: list[Section], heading_mark: str) -> str:
    """Return a heading, a summary and a table for each group of a result's keys."""
    parts = []
    for section in sections:
        table = Table("", [list(row) for row in section.rows], ["Key", "Type", "Unit", "Meaning"], (0, 1, 2, 3))
        parts += [f"{heading_mark} {section.title}", section.summary, markdown.table(table)]
    return "\n\n".join(part for part in parts if part)


def listing(name: str) -> str:
    blocks = [block for block in LISTINGS[name](SI)[1] if isinstance(block, Table)]
    return "\n\n".join(
        (f"**{block.title}**\n\n" if len(blocks) > 1 else "") + markdown.table(block) for block in blocks
    )


def sample_output() -> str:
    result = condsize.design(ROOT / "examples" / "chiller.toml")
    console = Console(file=io.StringIO(), width=80, record=True, legacy_windows=False)
    for part in terminal.renderables(
        [condenser.answer(result, SI), resistance_table(result, SI), *alternatives.other_models(result, SI)], 80
    ):
        console.print(part)
    return "```\n" + "".join(line.rstrip() + "\n" for line in console.export_text().splitlines()) + "```"


def pages() -> dict[Path, str]:
    """Each page's proper text. A generated part stands between <!-- begin NAME --> and <!-- end -->."""
    parts = {
        **measurements.validation_parts(condsize.validate()),
        "sample": sample_output(),
        "keys": key_tables(),
        "result_keys": field_tables(top_level_sections(), "##"),
        "nested_keys": field_tables(nested_sections(), "###"),
        "measures": ", ".join(f"`{name}`" for name in MEASURES) + ".",
        **{name: listing(name) for name in ("models", "inserts", "materials", "fouling")},
    }
    texts = {
        path: re.sub(
            r"(<!-- begin (\w+) -->\n).*?(<!-- end -->)",
            lambda m: f"{m[1]}{parts[m[2]]}\n{m[3]}",
            path.read_text(encoding="utf-8"),
            flags=re.DOTALL,
        )
        for path in (ROOT / "README.md", *(ROOT / "docs").rglob("*.md"))
    }
    return texts


if __name__ == "__main__":
    for page, text in pages().items():
        page.write_text(text, encoding="utf-8", newline="\n")
