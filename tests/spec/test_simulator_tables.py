"""Heat-release tables as simulators write them. Every table here is one stream, worked out by arithmetic."""

import numpy as np
import pint
import pytest
from helpers import codes, refusal
from mixture_inputs import FILM, saved

import condsize
from condsize.spec.tables.curve import read_curves

UNITS = pint.UnitRegistry()
# 2 kg/s of 50 kg/kmol, whose vapour grows lighter as it condenses.
CELSIUS, KILOWATTS, BY_MASS = np.array([[70, 65, 58, 50], [0, 300, 550, 700], [1, 0.6, 0.25, 0]])
VAPOUR_MASS = np.array([50, 45, 40, 36.0])
BY_MOLE = BY_MASS * 50 / VAPOUR_MASS
LIQUID_MASS = np.r_[0, (1 - BY_MASS[1:]) * 50 / (1 - BY_MOLE[1:])]
BASE = {"Temperature [C]": CELSIUS, "Duty [kW]": KILOWATTS}
MASS_FLOWS = {"Vapor Mass Flow [kg/h]": 7200 * BY_MASS, "Liquid Mass Flow [kg/h]": 7200 * (1 - BY_MASS)}
MOLAR_FLOWS = {"Vapor Molar Flow [kmol/h]": 144 * BY_MOLE, "Liquid Molar Flow [kmol/h]": 144 * (1 - BY_MOLE)}
MOLAR_MASSES = {"Vapor MW": VAPOUR_MASS, "Liquid Molecular Weight": LIQUID_MASS}
ROWS = "70,0,1,\n65,300,0.6,560\n58,550,0.25,555\n50,700,0,550\n"
HEAD = "temperature [C],heat [kW],vapour_fraction,liquid_density [kg/m3]\n"
UNIT = {
    "coolant": {"inlet_temperature": "25 C", "outlet_temperature": "35 C"},
    "tube": {"outer_diameter": "19 mm", "inner_diameter": "16 mm", "material": "copper"},
    "bundle": {"tubes": 200, "passes": 2},
    "model": {"overall_coefficient": "600 W/m2K"},
}


@pytest.fixture
def write(tmp_path):
    def written(table):
        path = tmp_path / f"{len(list(tmp_path.iterdir()))}.csv"
        if isinstance(table, dict):
            return saved(table, path)
        path.write_text(table, encoding="utf-8")
        return str(path)

    return written


def spec(path, **fluid):
    return {"fluid": {"curve": path, "flow": "2 kg/s", "properties": FILM} | fluid, **UNIT}


@pytest.mark.parametrize(
    "text",
    [
        "Overall,,,Liquid\nTemperature,Duty,Vapor Mass Fraction,Density\nC,kW,,kg/m3\n" + ROWS,
        "E-101 condenser\n,Heat,Vapor,Liquid\nTemp,Flow,Mass Frac,Density\n(C),(kW),(-),(kg/m3)\n" + ROWS,
        "Temperature,Duty,Vapor,Liquid\n,,Fraction,Density\nC,kW,wt,kg/m3\n" + ROWS,
        ",,Mass,\nTemperature,Duty,Vapor Fraction,Liquid Density\nC,kW,,kg/m3\n" + ROWS,
        "Case,Summer,Rev,B\n" + HEAD + ROWS,
        "Temp,Duty,Vap Mass Frac,Liq Dens\n====,====,====,====\nC,kW,,kg/m3\n---,---,---,---\n" + ROWS + "-------\n",
        "Temp,Duty,Quality,Liq Dens\nC,kW,,kg/m3\n"
        + ROWS.replace("58,", "Temp,Duty,Quality,Liq Dens\nC,kW,,kg/m3\n58,"),
        "Temperature C,Heat duty kW,Vapor Fraction (Mass),Light Liq Mass Density kg/m3\n" + ROWS,
        "TEMP,DUTY,MASSVFRA,LIQUID RHOMX\nC,KW,,KG/CUM\n" + ROWS,
        "T (C),Q (kW),Vapor Phase Mass Fraction,Density (Liquid) (kg/m3)\n" + ROWS,
        HEAD.replace("vapour_fraction", "Vapor wt%") + "70,0,100,\n65,300,60,560\n58,550,25,555\n50,700,0,550\n",
        HEAD + ROWS.replace("65,300,0.6,560", "65,300,0.6,\n65,300,0.5997,560"),
        HEAD + "70,0,0.9997,\n" + ROWS.replace("50,700", "50,700,0.0004,550\n50,700"),
    ],
)
def test_any_layout_gives_the_same_curve(write, text):
    file = read_curves(write(text))
    (curve,) = file.curves
    assert curve["temperature"] == pytest.approx(CELSIUS + 273.15)
    assert curve["heat"] == pytest.approx(1e3 * KILOWATTS)
    assert curve["vapour_fraction"] == pytest.approx(BY_MASS)
    assert curve["liquid_density"][1:] == pytest.approx([560, 555, 550])
    assert not file.basis_warnings


def test_a_phase_covers_the_columns_to_its_right(write):
    text = (
        "Overall,,,Vapour,,,Liquid,,\nTemperature,Enthalpy,Quality,Density,Viscosity,Enthalpy,Density,Viscosity,Enthalpy\n"
        "C,kJ/kg,,kg/m3,cP,kJ/kg,kg/m3,cP,kJ/kg\n70,400,1,12,0.008,400,560,0.2,90\n50,50,0,11,0.007,380,550,0.3,50\n"
    )
    (curve,) = read_curves(write(text)).curves
    found = [curve[name][1] for name in ("heat", "vapour_density", "vapour_viscosity", "liquid_viscosity")]
    assert found == pytest.approx([350e3, 11, 7e-6, 3e-4])


@pytest.mark.parametrize(
    ("heading", "unit", "name", "number"),
    [
        ("Liquid Density [gm/cc]", "g/cm**3", "liquid_density", 0.55),
        ("Liquid Density [lb/cuft]", "lb/ft**3", "liquid_density", 35),
        ("Liquid Viscosity [P]", "poise", "liquid_viscosity", 0.002),
        ("LIQUID MUMX [N-sec/sqm]", "Pa*s", "liquid_viscosity", 0.002),
        ("Surface Tension [DYNE/CM]", "dyn/cm", "surface_tension", 11),
        ("Liq Therm Cond [cal/s cm K]", "cal_it/s/cm/K", "liquid_conductivity", 3e-4),
        ("LIQUID KMX [kcal-m/hr-sqm-K]", "kilocal_it/hour/m/K", "liquid_conductivity", 0.1),
        ("Vap Th Cond [KCAL/HR-M-C]", "kilocal_it/hour/m/K", "vapour_conductivity", 0.02),
        ("Liquid Cp [cal/gm-K]", "cal_it/g/K", "liquid_heat_capacity", 0.6),
        ("Vapor Heat Capacity (kJ/[kg.K])", "kJ/kg/K", "vapour_heat_capacity", 1.9),
        ("Pressure [kg/sqcm]", "kgf/cm**2", "pressure", 5),
    ],
)
def test_a_simulators_units_against_pint(write, heading, unit, name, number):
    (curve,) = read_curves(write(BASE | {"vapour_fraction": BY_MASS, heading: [number] * 4})).curves
    assert curve[name] == pytest.approx(UNITS.Quantity(number, unit).to_base_units().magnitude)


@pytest.mark.parametrize(
    "columns",
    [
        {"Vapor Fraction": BY_MOLE} | MASS_FLOWS,
        {"Vapor Fraction": BY_MASS} | MASS_FLOWS,
        {"Vapor Fraction": BY_MOLE, "Vapor Flow [kg/s]": 2 * BY_MASS},
        {"Vapor Fraction": BY_MOLE, "Liquid Flow [kg/s]": 2 - 2 * BY_MASS},
        {"Vapour / Phase Fraction": BY_MOLE, "Vap Mass Frac": BY_MASS},
        {"Vapor Fraction": BY_MASS} | MOLAR_FLOWS,
        {"Vapor Fraction": BY_MOLE} | MOLAR_MASSES,
        {"Vapor Fraction": BY_MASS} | MOLAR_MASSES,
        {"Vapor mol%": 100 * BY_MOLE, "Vapor MW": VAPOUR_MASS},
        {"Vapor Mole Fraction": BY_MOLE, "Liquid MW": LIQUID_MASS},
        MOLAR_FLOWS | MOLAR_MASSES,
        MOLAR_FLOWS | MASS_FLOWS | {"Vapor Flow [m3/h]": 600 * BY_MOLE},
    ],
    ids=lambda columns: ", ".join(columns),
)
def test_the_vapour_fraction_is_by_mass_whatever_shows_it(write, columns):
    file = read_curves(write(BASE | columns))
    assert file.curves[0]["vapour_fraction"] == pytest.approx(BY_MASS)
    assert not file.basis_warnings


def test_a_table_wholly_in_moles_is_converted(write):
    columns = {"Temperature [C]": CELSIUS, "Molar Enthalpy [kJ/kgmole]": -9e4 - KILOWATTS / 2 * 50}
    columns |= {
        "Vapor Cp [kJ/kgmole-C]": 2 * VAPOUR_MASS,
        "Liquid Molar Density [kmol/m3]": [0, *550 / LIQUID_MASS[1:]],
    }
    file = read_curves(write(columns | MOLAR_FLOWS | MOLAR_MASSES))
    (curve,) = file.curves
    assert (file.heat_is_per_mass, file.flow, file.molar_mass) == (True, pytest.approx(2), pytest.approx(0.05))
    assert curve["heat"] == pytest.approx(500 * KILOWATTS)
    assert curve["vapour_heat_capacity"] == pytest.approx(2000)
    assert curve["liquid_density"][1:] == pytest.approx(550)


@pytest.mark.parametrize(
    ("heading", "warns"),
    [("Vapor Fraction", True), ("Vap. Frac.", True), ("vapour_fraction", False), ("Vapor Mass Fraction", False)],
)
def test_a_basis_that_nothing_shows_is_warned_of(write, heading, warns):
    assert ("curve-basis" in codes(condsize.design(spec(write(BASE | {heading: BY_MASS}))))) == warns


@pytest.mark.parametrize(
    ("table", "words"),
    [
        (BASE | MOLAR_FLOWS, "molar mass"),
        (BASE | MOLAR_FLOWS | {"Vapor Fraction": BY_MOLE}, "(Vapor Fraction) is by mole. Export it by mass"),
        ({"T [C]": CELSIUS, "H [kJ/kmol]": -25 * KILOWATTS, "quality": BY_MASS}, "is by mole"),
        (BASE | MASS_FLOWS | {"Vapor Mass Fraction": BY_MOLE}, "the mass flows give 0.6 in row 3"),
        (BASE | {"quality": BY_MASS, "Temp [F]": CELSIUS}, "both temperature"),
        (BASE | {"Vapor Flow [kg/s]": [2, 1.2, 0.5, ""]}, "row 5 has an empty flow"),
        (BASE | {"quality": BY_MASS, "water_fraction": [0, 0.5, 0.5, 0.5]}, "more free water than liquid in row 3"),
        (BASE | MASS_FLOWS | {"Temp [F]": 1.8 * CELSIUS + 32, "Water [kg/s]": [0, 1, 1, 1]}, "more free water"),
        (",Liquid,\nTemperature,Enthalpy,Quality\nC,kJ/kg,\n70,300,1\n50,50,0\n", "no column of heat"),
    ],
)
def test_what_cannot_be_put_by_mass_is_refused(write, table, words):
    message = refusal(spec(write(table)))
    assert words in message
    assert message.startswith("fluid.curve")


WATER = np.array([0, 0.02, 0.08, 0.1])
BLANK_FIRST = ["<empty>", *7200 * WATER[1:]]
VAPOUR, OIL = {"Vapor Flow [kg/h]": 7200 * BY_MASS}, 7200 * (1 - BY_MASS - WATER)


@pytest.mark.parametrize(
    "columns",
    [
        {"vapour_fraction": BY_MASS, "water_fraction": ["", *WATER[1:]]},
        {"vapour_fraction": BY_MASS, "Free water wt%": 100 * WATER},
        VAPOUR | {"Light Liquid Mass Flow [kg/h]": OIL, "Heavy liquid mass flow [kg/h]": BLANK_FIRST},
        VAPOUR | {"Liquid Mass Flow [kg/h]": OIL, "Aqueous Mass Flow [kg/h]": BLANK_FIRST},
        MASS_FLOWS | {"Free water [kg/h]": BLANK_FIRST},
        MASS_FLOWS | {"Aqueous Molar Flow [kmol/h]": 7200 * WATER / 18.015268},
    ],
    ids=lambda columns: ", ".join(columns),
)
@pytest.mark.parametrize("first", [0, 1])
def test_free_water_is_a_share_of_the_whole_stream(write, columns, first):
    file = read_curves(write({heading: column[first:] for heading, column in (BASE | columns).items()}))
    assert file.curves[0]["water"] == pytest.approx(WATER[first:])
    assert file.curves[0]["vapour_fraction"] == pytest.approx(BY_MASS[first:])
    assert file.flow == (None if "vapour_fraction" in columns else pytest.approx(2))


def test_a_flow_of_water_may_wait_for_the_specs_flow(write):
    path = write(BASE | {"vapour_fraction": BY_MASS, "water_flow [kg/s]": 2 * WATER})
    assert read_curves(path).with_total_flow(2).curves[0]["water"] == pytest.approx(WATER)
    assert condsize.design(spec(path)).duty_W == pytest.approx(700e3, rel=0.01)  # the pressure drop moves it a little
    assert "more free water" in refusal(spec(path, curve_flow="0.1 kg/s"))


def test_water_in_a_dry_vapour_is_not_free_water(write):
    file = read_curves(write(BASE | {"vapour_fraction": BY_MASS, "Water Mass Fraction": [0.1] * 4}))
    assert "water" not in file.curves[0]
    assert "Water Mass Fraction" in file.notes[-1]


def test_the_vent_is_that_of_the_mass_flows_beside_a_molar_fraction(write):
    rows = {key: values[:3] for key, values in (BASE | {"Vapor Fraction": BY_MOLE} | MASS_FLOWS).items()}
    vapour = {"vapour_heat_capacity": "1.9 kJ/kgK", "vapour_conductivity": "0.02 W/mK", "vapour_viscosity": "8e-6 Pa s"}
    result = condsize.design(spec(write(rows), properties=FILM | vapour) | {"model": {}})
    assert result.vent_flow_kg_s == pytest.approx(0.25 * 2)
