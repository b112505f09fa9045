import pint
import pytest
from helpers import CHILLER, STEAM, codes, refusal

import condsize
from condsize.spec.numbers import Unreadable
from condsize.spec.quantities import QUANTITY_KINDS, Units, read_quantity
from condsize.spec.units import NAMED_UNITS
from condsize.spec.values import read_value

UNITS = pint.UnitRegistry()
# How pint spells those of our units that it does not know, or reads as something else.
PINT = {
    **dict.fromkeys(("C", "celsius", "centigrade"), "delta_degC"),
    **dict.fromkeys(("F", "fahrenheit", "R", "rankine"), "delta_degF"),
    **dict.fromkeys(("mil", "mils"), "thou"),
    **dict.fromkeys(("TR", "RT"), "12000 Btu_it/hour"),
    **dict.fromkeys(("gpm", "usgpm"), "gallon/min"),
    **{
        "cal": "cal_it",
        "kcal": "kcal_it",
        "Mcal": "Mcal_it",
        "Gcal": "Gcal_it",
        "Btu": "Btu_it",
        "kBtu": "kBtu_it",
        "MMBtu": "MBtu_it",
    },
    **{
        "h": "hour",
        "MMBtuh": "MBtu_it/hour",
        "tph": "tonne/hour",
        "pph": "lb/hour",
        "lbm": "lb",
        "usgal": "gallon",
        "MBH": "kBtu_it/hour",
        "Btuh": "Btu_it/hour",
        "mH2O": "meter_H2O",
        "mmH2O": "millimeter_H2O",
    },
    **{
        "lpm": "l/min",
        "lps": "l/s",
        "lph": "l/hour",
        "cmh": "m**3/hour",
        "gph": "gallon/hour",
        "cfm": "ft**3/min",
        "fps": "ft/s",
        **{"kgs": "kg", "te": "tonne", "MMlb": "1e6 lb", "shortton": "short_ton", "longton": "long_ton"},
        **{"impgal": "imperial_gallon", "igpm": "imperial_gallon/min", "bbl": "oil_barrel", "bpd": "oil_barrel/day"},
        **{"ksc": "at", "psf": "lbf/ft**2", "mHg": "meter_Hg", "umHg": "mmHg/1000", "kp": "kgf"},
        **{"cumec": "m**3/s", "cumecs": "m**3/s", "mld": "Ml/day", "gpd": "gallon/day", "mgd": "1e6 gallon/day"},
        **{"cfs": "ft**3/s", "cusec": "ft**3/s", "cusecs": "ft**3/s", "cfh": "ft**3/hour"},
        **{"tpd": "tonne/day", "kgph": "kg/hour", "kpph": "klb/hour", "USRT": "12000 Btu_it/hour"},
        **{"gmol": "mol", "kgmol": "kmol", "kgmole": "kmol", "lbmol": "mol*lb/g", "lbmole": "mol*lb/g"},
        "ncm": "atm*m**3/molar_gas_constant/(273.15 K)",
        "scm": "atm*m**3/molar_gas_constant/(288.15 K)",
        "scf": "atm*ft**3/molar_gas_constant/(519.67 degR)",
        "MMscf": "1e6*atm*ft**3/molar_gas_constant/(519.67 degR)",
        "scfm": "atm*ft**3/min/molar_gas_constant/(519.67 degR)",
        "scfh": "atm*ft**3/hour/molar_gas_constant/(519.67 degR)",
    },
}


@pytest.mark.parametrize("name", NAMED_UNITS)
def test_each_unit_against_pint(name):
    """Both hold exact definitions; mercury's conventional density differs in the seventh figure."""
    theirs = UNITS.Quantity(UNITS(PINT.get(name, name))).to_base_units()
    assert NAMED_UNITS[name].factor == pytest.approx(theirs.magnitude, rel=1e-6)
    assert NAMED_UNITS[name].dimension == tuple(
        theirs.dimensionality.get(f"[{d}]", 0) for d in ("mass", "length", "time", "temperature", "substance")
    )


@pytest.mark.parametrize(
    ("kind", "expected", "spellings"),
    [
        (
            "temperature",
            "313.15 K",
            [
                "40C",
                "40 °C",
                "40 ºC",
                "40℃",
                "40 deg C",
                "40 degrees Celsius",
                "40 oC",
                "104 F",
                "104°F",
                "563.67 R",
                " 313,15 k ",
            ],
        ),
        ("temperature", "233.15 K", ["-40 C", "−40 °F"]),
        ("difference", "5 K", ["5 C", "9 F", "9 delta_degF", "5K"]),
        (
            "pressure",
            "451325 Pa",
            ["3.5barg", "3.5 bar(g)", "3.5 bar g", "350 kPag", "0.35 MPa gauge", "4.51325 BARA", "0.451325 Mpa"],
        ),
        ("pressure", "120 psi + 1 atm", ["120 psig", "120 PSIG", "120 psi (gauge)"]),
        ("pressure", "2 at", ["2 ata", "2 kg/cm2", "2 kgf/cm² abs"]),
        ("pressure", "2 at + 1 atm", ["2 kg/cm2g", "2 atü"]),
        ("pressure", "1 atm - 26 inHg", ["26 inHg vacuum", "26 in Hg vac", '26"Hg vac']),
        ("pressure_drop", "10 ftH2O", ["10 ft H2O", "10 ft WC", "10 ft of water"]),
        (
            "power",
            "1.8e6 Btu_it/hour",
            ["150 TR", "150 tons", "1.8e6 Btu/h", "1,800,000 BTU/hr", "1800 MBH", "1.8 MMBtu/h"],
        ),
        ("power", "1163 W", ["1000 kcal/h", "1.163 KW", "1 163 W", "1'163 W"]),
        ("mass_flow", "60000 lb/hour", ["60,000 lb/h", "60 klb/hr", "60000 lbs per hour"]),
        ("mass_flow", "1234.5 kg/hour", ["1.234,5 kg/h", "1,234.5 kg/h", "1,2345 t/h", "1234.5 kg h-1"]),
        ("volume_flow", "60 l/min", ["60 lpm", "3.6 m3/h", "3,6 m³/h", "1 L/s"]),
        ("size", "0.75 inch", ["3/4 in", "¾ in", '3/4"', "0,750 in", ".75 inches", "19,05 MM"]),
        ("size", "1.25 inch", ["1 1/4 in", "1-1/4 in", "1¼ in"]),
        ("fin_density", "1560/m", ["1560 fpm", "1560 fins/m", "1560 1/m", "1560 per m", "1560/m", "1560 m⁻¹"]),
        ("fin_density", "19/inch", ["19 fpi", "19 FPI", "19 fins per inch"]),
        ("velocity", "400 ft/min", ["400 fpm"]),
        ("fouling", "4.4e-5 m**2*K/W", ["4.4e-5 m2K/W", "0.044 m²·K/kW", "4,4E-5 m^2 K/W", "0.000044 (m2.°C)/W"]),
        (
            "fouling",
            "1e-3 hour*ft**2*delta_degF/Btu_it",
            ["0.001 h ft2 F/Btu", "0.001 hr-ft²-°F/BTU", "0.001 hft2F/Btu"],
        ),
        (
            "conductivity",
            "390 W/m/K",
            ["390 W/mK", "390 W/(m K)", "390 W/m/K", "390 W/m-K", "390 W m-1 K-1", "390 w/mk"],
        ),
        (
            "pressure",
            "1 atm - 70 cmHg",
            ["70 cmHg vacuum", "70 cm of Hg vac.", "700 mm of mercury vacuum", "-700 mmHg(g)"],
        ),
        (
            "pressure",
            "1 atm - 0.9 bar",
            ["0.9 bar vacuum", "-0.9 bar vacuum", "-0.9 barg", "90 kPa (vac)", "900 mbarv"],
        ),
        ("pressure", "2 inHg", ["2 inHgA", "2 in. Hg abs.", '2" HgA', "2 inches of mercury absolute", "2 in.Hg, abs"]),
        (
            "pressure",
            "50 psi + 1 atm",
            ["50 lb/in2 gauge", "50 lb/sq in. gage", "50 lbf/in²g", "50 pounds per square inch gauge"],
        ),
        (
            "pressure",
            "7 kPa",
            ["7 kN/m2", "0.007 N/mm²", "0.007 MN/m2", "70 millibar", "0.07 bars", "7 kPaA", "7 kPa[a]"],
        ),
        ("pressure", "2 at + 1 atm", ["2 kp/cm2 g", "2 kgf/cm²(g)", "2 kg/sq cm gauge", "2 kscg", "20000 kg/m2 g"]),
        ("pressure", "0.5 mmHg", ["500 microns Hg", "500 µmHg", "0.05 cmHg"]),
        (
            "pressure_drop",
            "5 meter_H2O",
            ["5 mWS", "5 m head", "500 cmH2O", "5000 mmAq", "5 metres of water", "5 m w.c."],
        ),
        ("pressure_drop", "4 inH2O", ["4 in. w.g.", '4" WC', "4 inches water gauge", "4 inH₂O"]),
        ("power", "4.7e6 Btu_it/hour", ["4.7 x 10^6 Btu/h", "4.7×10⁶ Btu/hr", "4.7 MM Btu/h", "4.7 million Btu/h"]),
        ("power", "2 MW", ["2 MWth", "2000 kW(th)", "7.2 GJ/h"]),
        ("mass_flow", "24 tonne/day", ["24 t/d", "24 TPD", "1 MT/hr", "1 metric ton/h", "1 te/h", "1000 kgs/hr"]),
        ("mass_flow", "2000 lb/hour", ["1 short ton/h", "2 kpph", "2000 pounds per hour", "2000 #/hr"]),
        ("volume_flow", "100 gallon/min", ["100 US gpm", "100 U.S. gal/min", "0.144 MGD", "100 gallons per minute"]),
        ("volume_flow", "100 imperial_gallon/min", ["100 igpm", "100 Imp. gal/min", "100 UK gpm"]),
        (
            "volume_flow",
            "1000 m**3/day",
            ["1 ML/d", "1 Ml/day", "1000 m3/d", "1000 cu m/day", "1000 cubic metres per day"],
        ),
        ("length", "66.5 inch", ["5 ft 6.5 in", "5'-6 1/2\"", "5′ 6½″", "5 feet, 6-1/2 inches", "5ft6.5in", "66.5-in"]),
        ("conductivity", "64 Btu_it/hour/ft/delta_degF", ["64 Btu/(hr)(ft2)(°F/ft)", "768 Btu in/h ft2 F"]),
        ("molar_mass", "29 g/mol", ["29 kg/kmol", "29 lb/lbmol", "29 lb/lb-mol", "0.029 kg/mol"]),
        ("molar_flow", "1 kmol/hour", ["1 kg mol/h", "22.41397 Nm³/h", "2.204623 lb mol/hr"]),
        ("viscosity", "0.62 cP", ["0.62 cP", "0.62 mPa s", "0.62 mPas", "620 µPa·s"]),
        ("heat_capacity", "4186.8 J/kg/K", ["4.1868 kJ/kgK", "1 Btu/lb F", "1 kcal/kg°C"]),
    ],
)
def test_spellings_against_pint(kind, expected, spellings):
    value = UNITS(expected).to_base_units().magnitude
    assert [read_quantity(text, kind) for text in spellings] == pytest.approx([value] * len(spellings), rel=1e-6)


@pytest.mark.parametrize(
    ("key", "raw", "words"),
    [
        ("tube.root_diameter", "1,250 mm", "Write 1.25 or 1250"),
        ("tube.root_diameter", "1.2.3 mm", "out of place"),
        ("tube.root_diameter", "19 m", "Check the number and its unit"),
        ("tube.root_diameter", "19 kg", "is not a length"),
        ("tube.root_diameter", "3/0 in", "zero"),
        ("tube.root_diameter", "1" * 201, "200 characters"),
        ("fluid.saturation_temperature", 40, 'saturation_temperature = "40 degC"'),
        ("fluid.saturation_temperature", "40", "no unit"),
        ("duty.heat", "2*250 kW", "expression"),
        ("duty.heat", "9**9**9 kW", "expression"),
        ("duty.heat", "10² kW", "expression"),
        ("duty.heat", "500 kW + 5 kW", "not known"),
        ("duty.heat", "400-500 kW", "expression"),
        ("duty.heat", "nan kW", "finite"),
        ("duty.heat", "1e999 kW", "finite"),
        ("duty.heat", float("inf"), "finite"),
        ("duty.heat", "2 MBtu/h", "ambiguous"),
        ("duty.heat", True, "is not a heat rate"),
        ("fluid.flow", "3 Mlb/h", "ambiguous"),
        ("fluid.pressure", "28 in vacuum", '"in Hg vacuum"'),
        ("fluid.barometer", "1 barg", "not an absolute"),
        ("bundle.length", "5 ft 66 in", "twelve inches"),
        ("coolant.fouling", "0.0002 W/m2K", "turn its unit over"),
        ("fluid.flow", "3 ton/h", "ambiguous"),
        ("coolant.fouling", "0.044 m2K/W", "0.01"),
        ("coolant.concentration", "30 %", "by mass or by volume"),
        ("coolant.max_pressure_drop", "1 barg", "not a difference"),
        ("bundle.margin", 10, '"10 %"'),
        ("bundle.tubes", 10.5, "whole"),
        ("tube.wall_thickness", "40 BWG", "gauge"),
    ],
)
def test_refusals(key, raw, words):
    with pytest.raises(Unreadable) as caught:
        read_value(key, raw, floats_are_si=False)
    assert key in str(caught.value)
    assert words in str(caught.value)


@pytest.mark.parametrize("system", ["si", "us"])
@pytest.mark.parametrize("kind", QUANTITY_KINDS)
def test_what_is_printed_reads_back(kind, system):
    """To the three or four figures shown."""
    assert read_quantity(Units(system)(321.0, kind), kind) == pytest.approx(321.0, rel=1e-3)


@pytest.mark.parametrize(
    ("key", "typed", "plain"),
    [
        ("coolant.name", "30/70 ethylene glycol/water", "30% ethylene glycol"),
        ("coolant.name", "water/MEG 70:30", "30% MEG"),
        ("coolant.name", "50/50 EG", "50% EG"),
        ("coolant.name", "MEG30", "30% MEG"),
        ("coolant.name", "CaCl2 25", "25% CaCl2"),
        ("duty.heat", "0.43 MMkcal/h", "430000 kcal/h"),
        ("fluid.pressure", "9.2 bar(e)", "9.2 barg"),
    ],
)
def test_a_spelling_of_the_trade_gives_the_unit_of_the_plain_one(key, typed, plain):
    found, meant = (condsize.design(CHILLER, {key: text}).tube_length_m for text in (typed, plain))
    assert found == pytest.approx(meant)


@pytest.mark.parametrize("typed", ["70/30 EG", "30/60 EG/water", "air"])
def test_a_coolant_in_doubt_is_refused(typed):
    assert "coolant.name" in refusal(CHILLER, {"coolant.name": typed})


@pytest.mark.parametrize(("typed", "mark"), [("28 inHg", "vacuum"), ("700 mm Hg", "vacuum"), ("2000 mmWG", "gauge")])
def test_a_dial_reading_without_its_mark_warns_and_both_fixes_work(typed, mark):
    cold = {"coolant.inlet_temperature": "10 C", "coolant.outlet_temperature": "20 C"}
    bare, absolute, dial = (
        condsize.design(STEAM, cold | {"fluid.pressure": f"{typed} {word}"}) for word in ("", "abs", mark)
    )
    assert ["ambiguous-number" in codes(found) for found in (bare, absolute, dial)] == [True, False, False]
    assert bare.saturation_temperature_K == absolute.saturation_temperature_K != dial.saturation_temperature_K
