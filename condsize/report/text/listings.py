"""What `condsize list` shows: records for JSON, and the same as tables."""

from __future__ import annotations

import re
from collections.abc import Callable
from typing import Any

from condsize.correlations.air_cooled import AIR_MODELS
from condsize.correlations.coolant.convection import ANNULUS_MODEL, COOLANT_MODELS
from condsize.correlations.coolant.inserts import INSERTS
from condsize.correlations.fins import HORIZONTAL_TUBE_MODELS
from condsize.correlations.in_tube.models import IN_TUBE_MODELS
from condsize.geometry.catalog import BWG, catalog
from condsize.geometry.materials import FOULING_SERVICES, MATERIALS
from condsize.properties.coolant import COOLANTS
from condsize.properties.naming import INCOMPLETE_FLUIDS, UNMIXABLE_BLENDS, fluid_names
from condsize.report.blocks import Block, Notes, Table, heading, percent
from condsize.spec.examples import list_examples
from condsize.spec.quantities import Units
from condsize.spec.units import INCH

Listing = tuple[dict[str, Any], list[Block]]


def _fluids(u: Units) -> Listing:
    names = sorted(
        set(fluid_names().values()) - {*INCOMPLETE_FLUIDS, *UNMIXABLE_BLENDS},
        key=lambda name: [part.zfill(5) if part.isdigit() else part.lower() for part in re.split(r"(\d+)", name)],
    )
    pure, blends = (
        [n for n in names if not n.endswith(".mix")],
        [n.removesuffix(".mix") for n in names if n.endswith(".mix")],
    )
    coolants = [
        [kind.name, "" if not kind.is_solution else "%mass or %vol" if kind.by_volume else "%mass"] for kind in COOLANTS
    ]
    blocks: list[Block] = [
        Notes("Condensing fluids", [", ".join(pure), "Other spellings work too: steam, R-134a, R717, propane."]),
        Notes("Blends, mixed from their components", [", ".join(blends)]),
        Notes(
            "Other chemicals",
            [
                "Any that thermo has, by name, synonym or CAS number: isopropanol, ethyl acetate, MEK, 75-09-2.",
                *(f"{name} needs fluid.properties.{key}." for name, key in INCOMPLETE_FLUIDS.items()),
            ],
        ),
        Table("Coolants", coolants, ["Name", "Concentration"], (0, 1)),
    ]
    return {"fluids": pure, "blends": blends, "coolants": [kind.name for kind in COOLANTS]}, blocks


def _tubes(u: Units) -> Listing:
    tubes = catalog().values()
    rows = []
    for tube in tubes:
        sizes = tube.sizes
        shown = [
            sizes.get("root_diameter", sizes.get("outer_diameter")),
            sizes["inner_diameter"],
            sizes.get("fin_height"),
            sizes.get("fin_tip_thickness"),
        ]
        density = u.number(1 / sizes["fin_pitch"], "fin_density") if "fin_pitch" in sizes else ""
        rows.append([tube.name, tube.type, density, *(u.number(size, "size") if size else "" for size in shown)])
    header = [
        "Name",
        "Type",
        heading("Fins", "fin_density", u),
        *(heading(label, "size", u) for label in ("Root", "Bore", "Height", "Tip")),
    ]
    note = (
        "kumar: Kumar's thesis (1998), in copper. hpt: HPT Fine-Fin; wolverine: Wolverine (1959); wolverine-st: "
        "S/T Trufin, from Wolverine's Data Book II. All but kumar are second-hand, so confirm them with the maker; "
        "they need tube.material. Heights are nominal: the models lower the fins to the listed area. "
        "tube.library adds your own."
    )
    records = [
        {"name": t.name, "type": t.type, "source": t.source, "material": t.material}
        | {"outside_area_m2_m": t.listed_area}
        | {f"{k}_m": v for k, v in t.sizes.items()}
        for t in tubes
    ]
    return {"tubes": records}, [Table("Tubes, for tube.catalog", rows, header, (0, 1), [note])]


def _materials(u: Units) -> Listing:
    fields = {
        "conductivity": "conductivity",
        "density": "density",
        "fresh_water_limit": "velocity",
        "seawater_limit": "velocity",
    }
    rows = [
        [m.name, *(u.number(getattr(m, name), kind) for name, kind in fields.items()), m.recalled]
        for m in MATERIALS.values()
    ]
    header = [
        "Name",
        *(
            heading(label, kind, u)
            for label, kind in zip(("k", "Density", "Fresh", "Sea"), fields.values(), strict=True)
        ),
        "Recalled",
    ]
    keys = ("conductivity_W_mK", "density_kg_m3", "fresh_water_limit_m_s", "seawater_limit_m_s")
    records = [
        {"name": m.name} | {key: getattr(m, name) for key, name in zip(keys, fields, strict=True)}
        for m in MATERIALS.values()
    ]
    note = "Fresh and Sea are the highest water velocities. All densities are recalled."
    return {"materials": records}, [Table("Materials, for tube.material", rows, header, (0, 5), [note])]


def _gauges(u: Units) -> Listing:
    rows = [[f"{gauge} BWG", u.number(wall * INCH, "size")] for gauge, wall in BWG.items()]
    records = [{"name": f"{gauge} BWG", "wall_thickness_m": wall * INCH} for gauge, wall in BWG.items()]
    return {"gauges": records}, [Table("Gauges, for tube.wall_thickness", rows, ["Gauge", heading("Wall", "size", u)])]


def _fouling(u: Units) -> Listing:
    rows = [[name, u.number(value, "fouling")] for name, value in FOULING_SERVICES.items()]
    note = "For a coolant below 50 °C and above 0.9 m/s."
    records = [{"name": name, "fouling_m2K_W": value} for name, value in FOULING_SERVICES.items()]
    return {"fouling": records}, [
        Table(
            "Services, for coolant.fouling",
            rows,
            ["Service", heading("Resistance", "fouling", u)],
            notes=[note],
        )
    ]


def _models(u: Units) -> Listing:
    shell = [
        (m.name, "fins" if m.is_for_fins else "plain", m.source, m.validity, m.error_band, m.error_basis)
        for m in HORIZONTAL_TUBE_MODELS.values()
    ]
    inside = [
        (
            m.name,
            m.condenser,
            m.source,
            m.validity,
            m.error_band,
            "the authors'" if m.name == "sarma" else "our estimate",
        )
        for m in IN_TUBE_MODELS.values()
    ]
    coolant = [
        (
            m.name,
            "jacket" if m is ANNULUS_MODEL else "bore",
            m.source,
            f"Re {m.reynolds_range.low:,.0f} to {m.reynolds_range.high:,.0f}, Pr {m.prandtl_range.low:g} to {m.prandtl_range.high:g}",
            m.error_band,
            "our estimate" if m is ANNULUS_MODEL else "textbooks'",
        )
        for m in (*COOLANT_MODELS.values(), ANNULUS_MODEL)
    ]
    air = [
        (
            m.name,
            m.tube_type,
            m.source,
            f"Re {m.reynolds_range[0]:,.0f} to {m.reynolds_range[1]:,.0f}; {m.rows_range[0]} to {m.rows_range[1]} rows; fins "
            f"{1e3 * m.fin_pitch_range[0]:.2g} to {1e3 * m.fin_pitch_range[1]:.2g} mm apart",
            m.error_band,
            "our estimate",
        )
        for m in AIR_MODELS.values()
    ]
    notes = [
        "`lowest` takes the lowest of honda-nozu, kumar and rose that is in range; `measured` takes [model.measured]."
    ]
    groups = {
        "Shell side, for model.condensation": shell,
        "In the tube, for model.condensation": inside,
        "Coolant, for model.coolant": coolant,
        "Air, for model.coolant": air,
    }
    blocks: list[Block] = [
        Table(
            title,
            [
                [name, f"{source} ({use})", validity, f"±{percent(band)}: {basis}"]
                for name, use, source, validity, band, basis in rows
            ],
            ["Name", "Source", "Range", "Error band"],
            range(4),
            notes * (rows is shell),
        )
        for title, rows in groups.items()
    ]
    keys = ("name", "for", "source", "range", "error_band", "error_basis")
    return {"models": [dict(zip(keys, row, strict=True)) for rows in groups.values() for row in rows]}, blocks


def _inserts(u: Units) -> Listing:
    rows, records = [], []
    for insert in INSERTS.values():
        spans = {name: [span.low, span.high] for name, span in insert.proportions.items()}
        keys = [
            f"{name} {low:g} to {high:g}".replace("thickness_ratio", "thickness/bore")
            for name, (low, high) in spans.items()
        ]
        ranges = (
            "Re {:,.0f} to {:,.0f}; Pr {:g} to {:g}".format(*insert.reynolds_range, *insert.prandtl_range)
            + "; gas only" * insert.is_for_gas_only
        )
        rows.append([insert.name, insert.source, "; ".join(keys), ranges])
        records.append(
            {
                "name": insert.name,
                "source": insert.source,
                "proportions": spans,
                "reynolds": insert.reynolds_range,
                "prandtl": insert.prandtl_range,
            }
        )
    note = (
        "The review that gives the last seven states no test fluid but for the V-winglet tape: "
        "their ranges of Pr are recalled."
    )
    return {"inserts": records}, [
        Table("Inserts, for tube.insert.type", rows, ["Name", "Source", "Keys", "Range"], range(4), [note])
    ]


def _examples(u: Units) -> Listing:
    found = list_examples().values()
    records = [{"name": e.name, "summary": e.summary, "files": [path.name for path in e.data_files]} for e in found]
    rows = [[e.name, e.summary] for e in found]
    note = "`condsize init my.toml --like NAME` writes one, with its data files."
    return {"examples": records}, [Table("Examples, for init --like", rows, ["Name", "What it is"], (0, 1), [note])]


LISTINGS: dict[str, Callable[[Units], Listing]] = {
    "fluids": _fluids,
    "tubes": _tubes,
    "materials": _materials,
    "models": _models,
    "inserts": _inserts,
    "fouling": _fouling,
    "gauges": _gauges,
    "examples": _examples,
}
