"""Steam with vapours that do not mix with it."""

import CoolProp.CoolProp as CP
import numpy as np
import pytest
import wet_overheads
from mixture_inputs import FILM, saved

import condsize
from condsize.properties.build.components import components_of
from condsize.properties.build.mixing import with_free_water
from condsize.properties.naming import resolve_fluid

pytestmark = pytest.mark.slow

UNIT = {
    "coolant": {"inlet_temperature": "25 C", "outlet_temperature": "35 C"},
    "tube": {"outer_diameter": "19 mm", "inner_diameter": "16 mm", "material": "copper"},
    "bundle": {"tubes": 200, "passes": 2},
    "shell": {"type": "X"},
}


def wet(other, water):
    composition = {other: f"{100 - water} %mol", "water": f"{water} %mol"}
    return UNIT | {"fluid": {"composition": composition, "pressure": "1 atm", "flow": "1 kg/s"}}


@pytest.mark.parametrize(
    ("other", "water", "azeotrope"),
    [("benzene", 20, 69.3), ("toluene", 20, 84.1), ("n-hexane", 80, 61.6), ("n-heptane", 5, 79.2)],
)
def test_one_hydrocarbon_with_water_ends_at_its_heteroazeotrope(other, water, azeotrope):
    """Horsley's Azeotropic Data, recalled; 0.5 K for the solubility that we leave out. Either liquid may come first."""
    result = condsize.design(wet(other, water))
    assert result.bubble_point_K - 273.15 == pytest.approx(azeotrope, abs=0.5)
    assert (result.water_dew_point_K == pytest.approx(result.dew_point_K, abs=0.01)) == (water == 80)
    masses = np.array([water * 18.015, (100 - water) * 1e3 * CP.PropsSI("M", resolve_fluid(other))])
    assert result.free_water_flow_kg_s == pytest.approx(masses[0] / masses.sum(), rel=1e-3)


@pytest.mark.parametrize(
    ("other", "celsius", "share", "h"),
    [("benzene", 69.09, 0.088, 2274), ("n-heptane", 79.16, 0.129, 2119), ("toluene", 84.31, 0.197, 2982)],
)
def test_the_film_is_the_mean_by_volume_of_each_liquids_own(other, celsius, share, h):
    """Bernhardt, Sheridan and Westwater's rule, worked by hand for 25.4 mm and 20 K; 2 % for where λ is taken."""
    (part, water), _ = components_of([(resolve_fluid(name), 0.5) for name in (other, "water")], False)
    film, keys = (
        np.array([celsius + 263.15]),
        ("liquid_density", "liquid_viscosity", "liquid_conductivity", "latent_heat"),
    )
    mixed = with_free_water(dict(zip(keys, part.fluid.get(film, *keys), strict=True)), water, film, np.array([share]))
    density, viscosity, conductivity, latent = (mixed[key] for key in keys)
    nusselt = 0.728 * (9.81 * density**2 * conductivity**3 * latent / (viscosity * 0.0254 * 20)) ** 0.25
    assert nusselt * mixed["film_factor"] == pytest.approx(h, rel=0.02)


def test_kerns_table_with_a_corner_has_its_weighted_difference(tmp_path):
    """Kern's example 13.6, read second-hand: the log means of its rows weigh to 39.5 K. 1 % for our own nodes."""
    heat = np.array([0, 161, 352, 513, 683, 800, 967, 1066])
    columns = {
        "temperature [degC]": [151.7, 136.1, 115.6, 96.1, 78.3, 72.8, 52.8, 35],
        "heat [kW]": heat,
        "vapour_fraction": 1 - heat / heat[-1],
    }
    spec = {
        "fluid": {"curve": saved(columns, tmp_path / "kern.csv"), "flow": "1.8 kg/s", "properties": FILM},
        "coolant": {"inlet_temperature": "29.4 C", "outlet_temperature": "48.9 C"},
        "tube": UNIT["tube"],
        "bundle": {"tubes": 60, "passes": 1},
        "model": {"overall_coefficient": "400 W/m2K"},
    }
    assert condsize.design(spec).mean_temperature_difference_K == pytest.approx(39.5, rel=0.01)


@pytest.mark.parametrize("seed", range(2))
def test_a_random_overhead_is_in_balance(seed):
    """Against an ideal solution, which has no heat of mixing: that is up to 3 % of the duty with aromatics."""
    moles, spec = wet_overheads.overhead(seed)
    water, vent, energy = wet_overheads.imbalances(moles, condsize.design(spec))
    assert abs(water) < 0.01
    assert abs(vent) < 0.005
    assert abs(energy) < 0.03


@pytest.mark.parametrize("gas", ["700 kg/h", "25 kg/h"])
def test_steam_with_carbon_dioxide_is_a_vapour_with_a_gas(gas):
    """The two ways share the film model but not their curves; 3 % is their agreement for other gases."""
    mixed = {"composition": {"water": "2000 kg/h", "CO2": gas}, "pressure": "1.2 bar"}
    apart = {"name": "steam", "flow": "2000 kg/h", "gas": {"name": "CO2", "flow": gas}, "pressure": "1.2 bar"}
    first, second = (condsize.design(UNIT | {"fluid": fluid}) for fluid in (mixed, apart))
    assert first.area_root_m2 == pytest.approx(second.area_root_m2, rel=0.03)


def test_the_water_is_in_the_report_the_datasheet_and_the_exported_table(tmp_path):
    result = condsize.design(spec := wet("toluene", 20))
    result.save(tmp_path / "sheet.html")
    assert all(
        "free water" in text.lower() for text in (result._repr_html_(), (tmp_path / "sheet.html").read_text("utf-8"))
    )
    table = {"curve": saved(result.curve, tmp_path / "curve.csv"), "pressure": "1 atm", "flow": "1 kg/s"}
    again = condsize.design(spec | {"fluid": table})
    assert again.free_water_flow_kg_s == pytest.approx(result.free_water_flow_kg_s, rel=0.01)
    assert result.area_root_m2 <= 1.01 * again.area_root_m2 < 1.1 * result.area_root_m2


def test_fins_under_two_liquids_are_warned_of():
    spec = wet("toluene", 20)
    finned = spec | {"tube": {"catalog": "wolverine-19-0.750-083", "material": "copper"}}
    codes = [[warning["code"] for warning in condsize.design(each).warnings] for each in (spec, finned)]
    assert ["two-liquids" in each for each in codes] == [False, True]
