"""This module writes the report of ``compare``, which rates one tube by every condensation model."""

from __future__ import annotations

from condsize.report.blocks import Block, Data, Table
from condsize.report.columns import heading
from condsize.report.formatting import percent
from condsize.report.text.inputs import property_table, tube_rows
from condsize.report.text.notices import closing_blocks, marked_if_out_of_range, opening_blocks, out_of_range_blocks
from condsize.spec.quantities import Units


def comparison(result: Data, units: Units) -> list[Block]:
    """Return the text report of ``compare``, in the reader's units."""
    return [
        *opening_blocks(result),
        _model_table(result, units),
        _tube_table(result, units),
        property_table(result["properties"], units),
        *out_of_range_blocks(result["models"], units),
        *closing_blocks(result, units),
    ]


def _model_table(result: Data, units: Units) -> Table:
    rows = [
        [
            marked_if_out_of_range(name, model),
            units.number(model["h_W_m2K"], "coefficient"),
            units.number(model["heat_flux_W_m2"], "heat_flux"),
            f"{model['enhancement']:.2f}",
            f"{model['enhancement_equal_flux']:.2f}",
        ]
        for name, model in result["models"].items()
    ]
    header = [
        "Model",
        heading("h, root", "coefficient", units),
        heading("Flux, root", "heat_flux", units),
        "Enhancement\nequal ΔT",
        "\nequal flux",
    ]
    title = (
        f"One tube in {result['inputs']['fluid']['name']} at {units(result['saturation_temperature_K'], 'temperature')}"
        f", wall {units(result['delta_t_K'], 'difference')} colder"
    )
    h_plain = units(result["h_plain_W_m2K"], "coefficient")
    note = f"Enhancement is over Nusselt's plain tube of the root diameter, {h_plain}."
    return Table(title, rows, header, notes=[note])


def _tube_table(result: Data, units: Units) -> Table:
    tube = result["inputs"]["tube"]
    rows = tube_rows(tube, units)
    if "fin_pitch_m" in tube:
        flooded = percent(result["flooded_fraction"])
        rows.append(["", f"outside area {tube['area_ratio']:.2f} times the root area; {flooded} flooded"])
    return Table("Inputs as understood", rows)
