"""This module makes what ``condsize list`` shows: records for the JSON, and the same content as tables."""

from __future__ import annotations

import re
from collections.abc import Callable
from typing import Any, NamedTuple

from condsize.correlations.coolant.convection import ANNULUS_MODEL, COOLANT_MODELS
from condsize.correlations.coolant.inserts import INSERTS
from condsize.geometry.catalog import BWG, catalog
from condsize.geometry.materials import FOULING_SERVICES, MATERIALS
from condsize.properties.coolant import COOLANTS
from condsize.properties.naming import INCOMPLETE_FLUIDS, UNMIXABLE_BLENDS, fluid_names
from condsize.report.blocks import Block, Notes, Table
from condsize.report.columns import Column, cells, heading, headings
from condsize.report.formatting import percent
from condsize.report.kinds import VIEWS
from condsize.report.kinds.view import ListedModel, ModelGroup
from condsize.spec.examples import list_examples
from condsize.spec.quantities import Units
from condsize.spec.units import INCH

#: CoolProp's ending for the name of a blend that it mixes from its components.
_BLEND_SUFFIX = ".mix"

#: Numbers within names are padded to this many digits for sorting, so that R22 comes before R134a.
_SORTING_DIGITS = 5

_MATERIAL_COLUMNS = (
    Column("conductivity_W_mK", "k", "conductivity"),
    Column("density_kg_m3", "Density", "density"),
    Column("fresh_water_limit_m_s", "Fresh", "velocity"),
    Column("seawater_limit_m_s", "Sea", "velocity"),
)


class Listing(NamedTuple):
    """One list: its records for the JSON, in SI units, and its blocks for the terminal, in the reader's."""

    records: dict[str, Any]
    blocks: list[Block]


def _natural_order(name: str) -> list[str]:
    return [part.zfill(_SORTING_DIGITS) if part.isdigit() else part.lower() for part in re.split(r"(\d+)", name)]


def _list_fluids(units: Units) -> Listing:
    names = sorted(set(fluid_names().values()) - {*INCOMPLETE_FLUIDS, *UNMIXABLE_BLENDS}, key=_natural_order)
    pure_fluids = [name for name in names if not name.endswith(_BLEND_SUFFIX)]
    blends = [name.removesuffix(_BLEND_SUFFIX) for name in names if name.endswith(_BLEND_SUFFIX)]

    coolant_rows = []
    for coolant in COOLANTS:
        concentration = ""
        if coolant.is_solution:
            concentration = "%mass or %vol" if coolant.by_volume else "%mass"
        coolant_rows.append([coolant.name, concentration])

    other_chemicals = [
        "Any that thermo has, by name, synonym or CAS number: isopropanol, ethyl acetate, MEK, 75-09-2.",
        *(f"{name} needs fluid.properties.{key}." for name, key in INCOMPLETE_FLUIDS.items()),
    ]
    spellings = "Other spellings work too: steam, R-134a, R717, propane."
    blocks: list[Block] = [
        Notes("Condensing fluids", [", ".join(pure_fluids), spellings]),
        Notes("Blends, mixed from their components", [", ".join(blends)]),
        Notes("Other chemicals", other_chemicals),
        Table("Coolants", coolant_rows, ["Name", "Concentration"], text_columns=(0, 1)),
    ]
    records = {"fluids": pure_fluids, "blends": blends, "coolants": [coolant.name for coolant in COOLANTS]}
    return Listing(records, blocks)


def _list_tubes(units: Units) -> Listing:
    rows = []
    records = []
    for tube in catalog().values():
        sizes = tube.sizes
        fin_density = units.number(1 / sizes["fin_pitch"], "fin_density") if "fin_pitch" in sizes else ""
        sizes_shown = [
            sizes.get("root_diameter", sizes.get("outer_diameter")),
            sizes["inner_diameter"],
            sizes.get("fin_height"),
            sizes.get("fin_tip_thickness"),
        ]
        size_cells = [units.number(size, "size") if size else "" for size in sizes_shown]
        rows.append([tube.name, tube.type, fin_density, *size_cells])
        records.append(
            {
                "name": tube.name,
                "type": tube.type,
                "source": tube.source,
                "material": tube.material,
                "outside_area_m2_m": tube.listed_area,
                **{f"{name}_m": size for name, size in sizes.items()},
            }
        )
    header = ["Name", "Type", heading("Fins", "fin_density", units)]
    header += [heading(label, "size", units) for label in ("Root", "Bore", "Height", "Tip")]
    note = (
        "kumar: Kumar's thesis (1998), in copper. hpt: HPT Fine-Fin; wolverine: Wolverine (1959); wolverine-st: "
        "S/T Trufin, from Wolverine's Data Book II. All but kumar are second-hand, so confirm them with the maker; "
        "they need tube.material. Heights are nominal: the models lower the fins to the listed area. "
        "tube.library adds your own."
    )
    table = Table("Tubes, for tube.catalog", rows, header, text_columns=(0, 1), notes=[note])
    return Listing({"tubes": records}, [table])


def _list_materials(units: Units) -> Listing:
    rows = []
    records = []
    for material in MATERIALS.values():
        record = {
            "name": material.name,
            "conductivity_W_mK": material.conductivity,
            "density_kg_m3": material.density,
            "fresh_water_limit_m_s": material.fresh_water_limit,
            "seawater_limit_m_s": material.seawater_limit,
        }
        records.append(record)
        rows.append([material.name, *cells(record, _MATERIAL_COLUMNS, units), material.recalled])
    header = ["Name", *headings(_MATERIAL_COLUMNS, units), "Recalled"]
    note = "Fresh and Sea are the highest velocities of fresh water and seawater. All densities are recalled."
    table = Table("Materials, for tube.material", rows, header, text_columns=(0, 5), notes=[note])
    return Listing({"materials": records}, [table])


def _list_gauges(units: Units) -> Listing:
    walls = {f"{gauge} BWG": inches * INCH for gauge, inches in BWG.items()}
    rows = [[name, units.number(wall, "size")] for name, wall in walls.items()]
    records = [{"name": name, "wall_thickness_m": wall} for name, wall in walls.items()]
    table = Table("Gauges, for tube.wall_thickness", rows, ["Gauge", heading("Wall", "size", units)])
    return Listing({"gauges": records}, [table])


def _list_fouling(units: Units) -> Listing:
    rows = [[service, units.number(fouling, "fouling")] for service, fouling in FOULING_SERVICES.items()]
    records = [{"name": service, "fouling_m2K_W": fouling} for service, fouling in FOULING_SERVICES.items()]
    table = Table(
        "Services, for coolant.fouling",
        rows,
        header=["Service", heading("Resistance", "fouling", units)],
        notes=["These hold for a coolant below 50 °C and above 0.9 m/s."],
    )
    return Listing({"fouling": records}, [table])


def _liquid_coolant_models() -> ModelGroup:
    models = []
    for model in (*COOLANT_MODELS.values(), ANNULUS_MODEL):
        is_for_annulus = model is ANNULUS_MODEL
        reynolds = model.reynolds_range
        prandtl = model.prandtl_range
        models.append(
            ListedModel(
                name=model.name,
                use="jacket" if is_for_annulus else "bore",
                source=model.source,
                validity=f"Re {reynolds.low:,.0f} to {reynolds.high:,.0f}, Pr {prandtl.low:g} to {prandtl.high:g}",
                error_band=model.error_band,
                error_basis="our estimate" if is_for_annulus else "textbooks'",
            )
        )
    return ModelGroup("Coolant, for model.coolant", models)


def _model_groups() -> list[ModelGroup]:
    """Return the groups of condensation models and then of coolant models, each once, though kinds may share them."""
    groups = [
        *(view.condensation_models() for view in VIEWS.values()),
        _liquid_coolant_models(),
        *(view.special_coolant_models() for view in VIEWS.values()),
    ]
    return list({group.title: group for group in groups if group is not None}.values())


def _list_models(units: Units) -> Listing:
    records = []
    blocks: list[Block] = []
    for group in _model_groups():
        rows = []
        for model in group.models:
            error_band = f"±{percent(model.error_band)}: {model.error_basis}"
            rows.append([model.name, f"{model.source} ({model.use})", model.validity, error_band])
            records.append(
                {
                    "name": model.name,
                    "for": model.use,
                    "source": model.source,
                    "range": model.validity,
                    "error_band": model.error_band,
                    "error_basis": model.error_basis,
                }
            )
        header = ["Name", "Source", "Range", "Error band"]
        blocks.append(Table(group.title, rows, header, text_columns=range(len(header)), notes=group.notes))
    return Listing({"models": records}, blocks)


def _list_inserts(units: Units) -> Listing:
    rows = []
    records = []
    for insert in INSERTS.values():
        proportions = {name: [span.low, span.high] for name, span in insert.proportions.items()}
        keys = [
            f"{'thickness/bore' if name == 'thickness_ratio' else name} {low:g} to {high:g}"
            for name, (low, high) in proportions.items()
        ]
        validity = "Re {:,.0f} to {:,.0f}; Pr {:g} to {:g}".format(*insert.reynolds_range, *insert.prandtl_range)
        if insert.is_for_gas_only:
            validity += "; gas only"
        rows.append([insert.name, insert.source, "; ".join(keys), validity])
        records.append(
            {
                "name": insert.name,
                "source": insert.source,
                "proportions": proportions,
                "reynolds": insert.reynolds_range,
                "prandtl": insert.prandtl_range,
            }
        )
    note = (
        "The last seven come from a review that names a test fluid only for the V-winglet tape, so their ranges of Pr "
        "are recalled."
    )
    header = ["Name", "Source", "Keys", "Range"]
    table = Table("Inserts, for tube.insert.type", rows, header, text_columns=range(len(header)), notes=[note])
    return Listing({"inserts": records}, [table])


def _list_examples(units: Units) -> Listing:
    examples = list_examples().values()
    records = [
        {"name": example.name, "summary": example.summary, "files": [path.name for path in example.data_files]}
        for example in examples
    ]
    table = Table(
        "Examples, for init --like",
        rows=[[example.name, example.summary] for example in examples],
        header=["Name", "What it is"],
        text_columns=(0, 1),
        notes=["`condsize init my.toml --like NAME` writes one, with its data files."],
    )
    return Listing({"examples": records}, [table])


#: The function that makes each list in the reader's units, by the name that ``condsize list`` takes.
LISTINGS: dict[str, Callable[[Units], Listing]] = {
    "fluids": _list_fluids,
    "tubes": _list_tubes,
    "materials": _list_materials,
    "models": _list_models,
    "inserts": _list_inserts,
    "fouling": _list_fouling,
    "gauges": _list_gauges,
    "examples": _list_examples,
}
