"""Tubes that can be named, and Birmingham wire gauges."""

from __future__ import annotations

import csv
from dataclasses import dataclass, field
from functools import cache, cached_property
from importlib.resources import files

from condsize.geometry.tube import Tube

# Wall thickness in inches.
BWG = {
    7: 0.180, 8: 0.165, 9: 0.148, 10: 0.134, 11: 0.120, 12: 0.109, 13: 0.095, 14: 0.083, 15: 0.072, 16: 0.065,
    17: 0.058, 18: 0.049, 19: 0.042, 20: 0.035, 21: 0.032, 22: 0.028, 23: 0.025, 24: 0.022, 25: 0.020, 26: 0.018,
}  # fmt: skip


@dataclass(frozen=True)
class CatalogTube:
    name: str
    type: str
    sizes: dict[str, float]  # nominal, in metres, under the names of the spec's [tube] keys
    material: str | None
    listed_area: float | None  # the maker's outside area, m² per metre
    source: str
    more: dict[str, float | str | bool] = field(default_factory=dict)  # by dotted key: its metal, ribs and tests

    @property
    def outer_diameter(self) -> float:
        sizes = self.sizes
        return sizes.get("outer_diameter") or sizes["root_diameter"] + 2 * sizes["fin_height"]

    @property
    def finned(self) -> bool:
        return "fin_pitch" in self.sizes

    @cached_property
    def fins(self) -> Tube:
        """A finned tube as the models see it, which has the listed area."""
        names = ("root_diameter", "inner_diameter", "fin_height", "fin_pitch", "fin_tip_thickness")
        root, bore, height, pitch, tip = (self.sizes[name] for name in names)
        tube = Tube.with_fins(root, bore, height, pitch, tip, self.sizes.get("fin_base_thickness"))
        return tube if self.listed_area is None else tube.with_listed_area(self.listed_area)


@cache
def catalog() -> dict[str, CatalogTube]:
    text = files("condsize").joinpath("data/tubes.csv").read_text(encoding="utf-8")
    tubes = {}
    for row in csv.DictReader(text.splitlines()):
        sizes = {k.removesuffix("_mm"): float(v) / 1000 for k, v in row.items() if k.endswith("_mm") and v}
        if row["type"] != "plain":
            sizes["fin_height"] = (sizes.pop("outer_diameter") - sizes["root_diameter"]) / 2
        area = float(row["listed_area_m2_per_m"]) if row["listed_area_m2_per_m"] else None
        tubes[row["name"]] = CatalogTube(row["name"], row["type"], sizes, row["material"] or None, area, row["source"])
    return tubes
