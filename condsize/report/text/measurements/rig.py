"""This module writes the reports of ``reduce`` and ``wilson``, which turn a test rig's runs into coefficients."""

from __future__ import annotations

from condsize.report.blocks import Answer, Block, Data, Table, Verbatim
from condsize.report.columns import Column, cells, headings
from condsize.report.text.notices import closing_blocks
from condsize.spec.quantities import Units, format_significant

_SPEC_FRAGMENT_TITLE = "To size a condenser with this tube, put in its spec"
_W_PER_KW = 1000

_HEAT_FLUX = Column("heat_flux_W_m2", "Flux, root", "heat_flux")
_FILM_DIFFERENCE = Column("delta_t_K", "ΔT", "difference")
_REDUCTION_COLUMNS = (
    Column("duty_W", "Duty", "power"),
    _HEAT_FLUX,
    _FILM_DIFFERENCE,
    Column("h_W_m2K", "h, root", "coefficient"),
    Column("enhancement", "Enhancement", "number"),
)
_WILSON_COLUMNS = (
    _HEAT_FLUX,
    _FILM_DIFFERENCE,
    Column("h_condensing_W_m2K", "h cond., root", "coefficient"),
    Column("h_coolant_W_m2K", "h cool., inside", "coefficient"),
)


def reduction(result: Data, units: Units) -> list[Block]:
    """Return the text report of ``reduce``: each run with its uncertainty, the fit, and the lines for a spec."""
    rows = []
    for run in result["runs"]:
        row = [str(run["row"])]
        for column in _REDUCTION_COLUMNS:
            uncertainty_percent = 100 * run["uncertainty"][column.key] / run[column.key]
            row.append(f"{column.cell(run, units)} ±{uncertainty_percent:.1f}%")
        rows.append(row)
    blocks: list[Block] = [
        Table(
            f"Runs, by {result['method']}",
            rows,
            header=["Row", *headings(_REDUCTION_COLUMNS, units)],
            text_columns=(),
            notes=["Enhancement is over Nusselt's plain tube at equal ΔT."],
        )
    ]
    if result["fit"]:
        blocks.append(_power_law_table(result["fit"]))
    return [*blocks, Verbatim(_SPEC_FRAGMENT_TITLE, result["toml"]), *closing_blocks(result, units)]


def wilson_plot(result: Data, units: Units) -> list[Block]:
    """Return the text report of ``wilson``: both constants, by each method, the runs, and the lines for a spec."""
    title = f"{result['method'].capitalize()} Wilson plot of {len(result['runs'])} runs, with 95 % intervals"
    constants = [
        f"Coolant constant {_with_interval(result, 'coolant_constant')}",
        f"Condensing constant {_with_interval(result, 'condensing_constant')}",
    ]
    method_rows = [
        [method, _with_interval(fit, "coolant_constant"), _with_interval(fit, "condensing_constant")]
        for method, fit in result["methods"].items()
    ]
    run_rows = [
        [
            str(run["row"]),
            f"{run['coolant_reynolds']:,.0f}",
            *cells(run, _WILSON_COLUMNS, units),
            f"{100 * run['residual']:+.2f} %",
        ]
        for run in result["runs"]
    ]
    return [
        Answer(title, constants),
        Table(
            "By each method",
            method_rows,
            header=["Method", "Coolant constant", "Condensing constant"],
            notes=["The intervals cover the runs' scatter, but not an instrument's bias."],
        ),
        Table("Runs", run_rows, ["Row", "Re", *headings(_WILSON_COLUMNS, units), "Residual"], text_columns=()),
        Verbatim(_SPEC_FRAGMENT_TITLE, result["toml"]),
        *closing_blocks(result, units),
    ]


def _power_law_table(fit: Data) -> Table:
    """Return the constants of q = a ΔT^b. They stay in SI units, since the unit of a depends on b."""
    uncertainty = fit["uncertainty"]
    a = format_significant(fit["a_W_m2"] / _W_PER_KW)
    a_uncertainty = format_significant(uncertainty["a_W_m2"] / _W_PER_KW, 2)
    rows = [
        ["a", f"{a} ± {a_uncertainty} kW/m²"],
        ["b", f"{fit['b']:.3f} ± {uncertainty['b']:.3f}"],
        ["Scatter", f"{100 * fit['scatter']:.1f} %"],
    ]
    return Table("Fit of q = a ΔT^b, with ΔT in K (95 %)", rows)


def _with_interval(fit: Data, key: str) -> str:
    """Return a fitted constant, followed by its 95 % interval in brackets."""
    if fit[key] is None:
        return "not fixed by these runs"
    low, high = fit[f"{key}_interval"]
    return f"{format_significant(fit[key])} ({format_significant(low)} to {format_significant(high)})"
