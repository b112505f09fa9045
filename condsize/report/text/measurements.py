"""The reports of `reduce`, `wilson` and `validate`."""

from __future__ import annotations

from itertools import groupby

from condsize.report.blocks import Answer, Block, Data, Notes, Table, Verbatim, closing, heading, percent
from condsize.report.render import markdown
from condsize.spec.quantities import Units, format_significant

_FRAGMENT = "To size a condenser with this tube, put in its spec"

_WHOLE_UNITS = """## Against measured condensers

The measurements below are nearly all of single tubes. Two whole units have been compared as well, but their readings
carry no licence and do not ship.

| What | Checked against | Found |
| --- | --- | --- |
| A chiller's pressure at other loads and water temperatures | [An R-134a chiller](calibration.md#a-measured-chiller) \
| It follows closely, once one constant is fitted |
| Trapped gas | The same chiller, with nitrogen | It is told from fouling. It also lowers U, which is not modelled |
| Steam from air across a bank | [A laboratory's bank](gas.md#how-well-it-holds) | The condensate is overpredicted |

The level of a bundle's U, with nothing fitted, has **not** been checked: the chiller's tubes are not published, and
with those that we guessed it is overpredicted. Nor has any mixture of vapours, baffled shell, power-plant or
air-cooled unit, pressure drop, vibration or weight been checked against a measured condenser. Those rest on worked
examples, other libraries and analytic limits.

"""


def reduction(result: Data, u: Units) -> list[Block]:
    columns = {
        "duty_W": ("Duty", "power"),
        "heat_flux_W_m2": ("Flux, root", "heat_flux"),
        "delta_t_K": ("ΔT", "difference"),
    }
    columns |= {"h_W_m2K": ("h, root", "coefficient"), "enhancement": ("Enhancement", "number")}
    rows = [
        [
            str(run["row"]),
            *(
                f"{u.number(run[key], kind)} ±{100 * run['uncertainty'][key] / run[key]:.1f}%"
                for key, (_, kind) in columns.items()
            ),
        ]
        for run in result["runs"]
    ]
    header = ["Row", *(heading(*column, u) for column in columns.values())]
    blocks: list[Block] = [
        Table(
            f"Runs, by {result['method']}",
            rows,
            header,
            (),
            ["Enhancement is over Nusselt's plain tube at equal ΔT."],
        )
    ]
    if fit := result["fit"]:
        spread = fit["uncertainty"]
        a, b = (
            f"{format_significant(fit['a_W_m2'] / 1000)} ± {format_significant(spread['a_W_m2'] / 1000, 2)} kW/m²",
            f"{fit['b']:.3f} ± {spread['b']:.3f}",
        )
        blocks.append(
            Table(
                "Fit of q = a ΔT^b, with ΔT in K (95 %)",
                [["a", a], ["b", b], ["Scatter", f"{100 * fit['scatter']:.1f} %"]],
            )
        )
    return [*blocks, Verbatim(_FRAGMENT, result["toml"]), *closing(result, u)]


def _interval(found: Data, name: str) -> str:
    if found[name] is None:
        return "not fixed by these runs"
    return "{} ({} to {})".format(*(format_significant(value) for value in (found[name], *found[f"{name}_interval"])))


def wilson_plot(result: Data, u: Units) -> list[Block]:
    lines = [
        f"Coolant constant {_interval(result, 'coolant_constant')}",
        f"Condensing constant {_interval(result, 'condensing_constant')}",
    ]
    methods = [
        [name, _interval(found, "coolant_constant"), _interval(found, "condensing_constant")]
        for name, found in result["methods"].items()
    ]
    columns = {"heat_flux_W_m2": ("Flux, root", "heat_flux"), "delta_t_K": ("ΔT", "difference")}
    columns |= {
        "h_condensing_W_m2K": ("h cond., root", "coefficient"),
        "h_coolant_W_m2K": ("h cool., inside", "coefficient"),
    }
    rows = [
        [
            str(run["row"]),
            f"{run['coolant_reynolds']:,.0f}",
            *(u.number(run[key], kind) for key, (_, kind) in columns.items()),
            f"{100 * run['residual']:+.2f} %",
        ]
        for run in result["runs"]
    ]
    return [
        Answer(f"{result['method'].capitalize()} Wilson plot of {len(rows)} runs, with 95 % intervals", lines),
        Table(
            "By each method",
            methods,
            ["Method", "Coolant constant", "Condensing constant"],
            notes=["The intervals hold the runs' scatter, not an instrument's bias."],
        ),
        Table("Runs", rows, ["Row", "Re", *(heading(*column, u) for column in columns.values()), "Residual"], ()),
        Verbatim(_FRAGMENT, result["toml"]),
        *closing(result, u),
    ]


def _statistics(title: str, rows: list[Data], by_source: bool) -> Table:
    cells = []
    for (source, fluid), group in groupby(rows, lambda row: (row.get("source"), row.get("fluid"))):
        for index, row in enumerate(group):
            numbers = [
                f"{row['in_range']}/{row['points']}",
                percent(row["bias"], True),
                percent(row["mean_absolute_deviation"]),
                percent(row["within_20_percent"]),
            ]
            lead = [f"{source}, {fluid}" if not index else ""] if by_source else []
            cells.append([*lead, row["model"], *numbers])
    return Table(
        title,
        cells,
        [*["Source, fluid"] * by_source, "Model", "In range", "Bias", "MAD", "±20 %"],
        (0, 1) if by_source else (0,),
    )


def _laboratories(result: Data) -> Table:
    rows = result["by_laboratory"]
    table = _statistics("Each laboratory weighed equally, without fitted data", rows, False)
    cells = [[cells[0], str(row["laboratories"]), *cells[1:]] for cells, row in zip(table.rows, rows, strict=True)]
    names = ", ".join(dict.fromkeys(point["laboratory"] for point in result["points"]))
    note = f"Each figure is the mean of the laboratories' own. They are: {names}."
    return Table(table.title, cells, ["Model", "Laboratories", *table.header[1:]], notes=[note])


def headline(result: Data) -> Table:
    """The three principal models on the circular fins."""
    shown = ("honda-nozu", "rose", "kumar")
    data: dict[tuple[str, str], dict[str, Data]] = {}
    for row in result["statistics"]:
        if row["model"] in shown and "spined" not in row["source"]:
            data.setdefault((row["source"], row["fluid"]), {})[row["model"]] = row
    rows = [
        [
            f"{source}, {fluid}",
            str(models[shown[0]]["points"]),
            *(percent(models[name]["bias"], True) + " *" * models[name]["fitted"] for name in shown),
        ]
        for (source, fluid), models in data.items()
    ]
    return Table(
        "Bias of h on circular fins",
        rows,
        ["Measured by", "Points", *shown],
        notes=["A star marks data to which the model was fitted."],
    )


def validation(result: Data, u: Units) -> list[Block]:
    blocks: list[Block] = [headline(result), Notes("Read this first", result["findings"])] if result["findings"] else []
    key = (
        "Bias is the mean of predicted/measured - 1, MAD the mean of its size, and ±20 % the share of points "
        "within that."
    )
    for fitted, title in (
        (False, "Data that the model was not fitted to"),
        (True, "Data that the model was fitted to"),
    ):
        rows = [row for row in result["statistics"] if row["fitted"] == fitted]
        if rows:
            table = _statistics(title, rows, True)
            blocks.append(Table(table.title, table.rows, table.header, table.text_columns, [] if fitted else [key]))
    if unfitted := [row for row in result["overall"] if not row["fitted"]]:
        blocks.append(_statistics("All sources together, without fitted data", unfitted, False))
    if any(row["laboratories"] > 1 for row in result["by_laboratory"]):
        blocks.append(_laboratories(result))
    if assumed := {point["source"]: point["assumed"] for point in result["points"] if point["assumed"]}:
        blocks.append(Notes("What is assumed in the data", [f"{source}: {what}." for source, what in assumed.items()]))
    if result["assumptions"]:
        blocks.append(Notes("How the file was read", result["assumptions"]))
    if worked := result["worked_examples"]:
        cells = [
            [
                source if not index else "",
                row["quantity"],
                " to ".join(
                    [
                        *(u.number(value, row["kind"]) for value in row["published"][:-1]),
                        u(row["published"][-1], row["kind"]),
                    ]
                ),
                u.number(row["computed"], row["kind"]),
                "within"
                if len(row["published"]) > 1 and not row["deviation"]
                else f"{round(100 * row['deviation'], 1) + 0:+.1f} %",
            ]
            for source, group in groupby(worked, lambda row: row["source"])
            for index, row in enumerate(group)
        ]
        blocks.append(
            Table(
                "Worked examples and whole runs",
                cells,
                ["Source", "Quantity", "Published", "Ours", "Off by"],
                (0, 1),
            )
        )
        blocks.append(
            Notes("About those cases", list(dict.fromkeys(f"{row['source']}: {row['note']}" for row in worked)))
        )
    return blocks


def validation_page(result: Data, u: Units) -> str:
    intro = (
        "# Validation\n\nEvery model against the measurements and worked examples that ship with condsize. "
        "All coefficients are on the root area. "
        f"This page is written by `condsize validate --report docs/methods/validation.md`.\n\n{_WHOLE_UNITS}"
        if result["findings"]
        else "# Validation\n\n"
    )
    return intro + markdown.page(validation(result, u))
