"""The tubes that a spec can name, and the wall thicknesses of the Birmingham wire gauge."""

from __future__ import annotations

import csv
from dataclasses import dataclass, field
from functools import cache, cached_property
from importlib.resources import files

from condsize.geometry.tube import Tube

# The wall's thickness in inches, by its number in the Birmingham wire gauge.
BWG = {
    7: 0.180, 8: 0.165, 9: 0.148, 10: 0.134, 11: 0.120, 12: 0.109, 13: 0.095, 14: 0.083, 15: 0.072, 16: 0.065,
    17: 0.058, 18: 0.049, 19: 0.042, 20: 0.035, 21: 0.032, 22: 0.028, 23: 0.025, 24: 0.022, 25: 0.020, 26: 0.018,
}  # fmt: skip

_MILLIMETRES_PER_METRE = 1000


@dataclass(frozen=True)
class CatalogTube:
    """A tube from the built-in catalogue, or from a user's library.

    Attributes
    ----------
    name : str
        The name by which ``tube.catalog`` chooses it.
    type : str
        Its ``tube.type``.
    sizes : dict of str to float
        Its nominal dimensions [m], under the names of the spec's ``[tube]`` keys.
    material : str or None
        The name of its metal, if the entry gives one.
    listed_area : float or None
        The maker's outside area for each metre of tube [m²/m], if the entry gives one.
    source : str
        Where the entry comes from.
    more : dict
        Any further values, such as its ribs and its tested coefficients, by the spec's dotted keys and in SI.
    """

    name: str
    type: str
    sizes: dict[str, float]
    material: str | None
    listed_area: float | None
    source: str
    more: dict[str, float | str | bool] = field(default_factory=dict)

    @property
    def outer_diameter(self) -> float:
        """Return the nominal outside diameter, over any fins [m]."""
        sizes = self.sizes
        return sizes.get("outer_diameter") or sizes["root_diameter"] + 2 * sizes["fin_height"]

    @property
    def finned(self) -> bool:
        """Return whether the entry describes fins."""
        return "fin_pitch" in self.sizes

    @cached_property
    def fins(self) -> Tube:
        """Return a finned entry as the ``Tube`` that the models see, which has the listed area."""
        sizes = self.sizes
        tube = Tube.with_fins(
            root_diameter=sizes["root_diameter"],
            inner_diameter=sizes["inner_diameter"],
            fin_height=sizes["fin_height"],
            fin_pitch=sizes["fin_pitch"],
            tip_thickness=sizes["fin_tip_thickness"],
            base_thickness=sizes.get("fin_base_thickness"),
        )
        return tube if self.listed_area is None else tube.with_listed_area(self.listed_area)


@cache
def catalog() -> dict[str, CatalogTube]:
    """Return the tubes of the built-in catalogue, by name."""
    text = files("condsize").joinpath("data/tubes.csv").read_text(encoding="utf-8")
    return {row["name"]: _tube_from_row(row) for row in csv.DictReader(text.splitlines())}


def _tube_from_row(row: dict[str, str]) -> CatalogTube:
    """Return the entry for one row of the catalogue's file, whose dimensions are in millimetres."""
    sizes = {
        column.removesuffix("_mm"): float(cell) / _MILLIMETRES_PER_METRE
        for column, cell in row.items()
        if column.endswith("_mm") and cell
    }
    if row["type"] != "plain":
        sizes["fin_height"] = (sizes.pop("outer_diameter") - sizes["root_diameter"]) / 2
    listed_area = row["listed_area_m2_per_m"]
    return CatalogTube(
        name=row["name"],
        type=row["type"],
        sizes=sizes,
        material=row["material"] or None,
        listed_area=float(listed_area) if listed_area else None,
        source=row["source"],
    )
