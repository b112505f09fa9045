"""A mixture's three sources, as curves: against direct flashes and published data, and every refusal."""

import CoolProp
import numpy as np
import pytest
from mixture_inputs import COMPOSITION, FILM, saved

import condsize
from condsize.case.fluid.state import read_fluid_stream
from condsize.case.fluid.substance import read_fluid
from condsize.case.reader import Reader
from condsize.properties.fluid import Fluid
from condsize.results.curve import tabulate_curve
from condsize.spec.spec import read_spec
from condsize.streams.curve import CondensingCurve

pytestmark = pytest.mark.slow

HEADER = "temperature [degC],heat [kW],vapour_fraction\n"
ROWS = "70,0,1\n65,300,0.6\n58,550,0.25\n50,700,0\n"
UNIT = {
    "coolant": {"inlet_temperature": "25 C", "outlet_temperature": "35 C"},
    "tube": {"outer_diameter": "19 mm", "inner_diameter": "16 mm", "material": "copper"},
    "bundle": {"tubes": 200, "passes": 2},
}


def read(equilibrium=None, **fluid):
    reader = Reader(read_spec({"fluid": fluid, "model": {"equilibrium": equilibrium} if equilibrium else {}}))
    with np.errstate(all="ignore"):
        found = read_fluid(reader)
    reader.raise_problems()
    return found, reader


def refused(**fluid):
    with pytest.raises(condsize.InputError) as caught:
        condsize.design({"fluid": fluid, **UNIT})
    return str(caught.value)


def shares(basis="%mol", **amounts):
    return {name: f"{amount} {basis}" for name, amount in amounts.items()}


def after(fluid, dew, released):
    """The places at which these shares of the heat have gone."""
    places = np.linspace(0, 1, 2001)
    return np.interp(released, fluid.heat_released_fraction(dew, places), places)


def at(fluid, pressure):
    return fluid.dew_point_at(np.array([pressure]))


@pytest.fixture
def table(tmp_path):
    def write(text, name=None):
        path = tmp_path / (name or f"curve{len(list(tmp_path.iterdir()))}.csv")
        path.write_text(text, encoding="utf-8")
        return str(path)

    return write


@pytest.mark.parametrize(
    ("moles", "pressure"),
    [
        ({"n-Butane": 0.4, "n-Pentane": 0.6}, 3.447e5),
        ({"n-Butane": 0.4, "n-Pentane": 0.6}, 17e5),
        ({"Ethane": 0.05, "n-Propane": 0.35, "n-Butane": 0.4, "n-Pentane": 0.2}, 9e5),
        ({"Methanol": 0.3, "Water": 0.7}, 0.6e5),
    ],
)
def test_a_curve_balances_each_component_and_the_energy_of_direct_flashes(moles, pressure):
    """CoolProp's own flash shares only the equation of state with ours; the tolerances are for interpolation."""
    fluid, _ = read("coolprop", composition={name: f"{100 * share} %mol" for name, share in moles.items()})
    state = CoolProp.AbstractState("HEOS", "&".join(moles))
    state.set_mole_fractions(z := list(moles.values()))
    masses = np.array([CoolProp.AbstractState("HEOS", name).molar_mass() for name in moles])
    dew, enthalpies = at(fluid, pressure), []
    (heat,) = fluid.get(dew, "latent_heat")
    for share in np.linspace(1, 0, 9):
        state.update(CoolProp.PQ_INPUTS, pressure, share)
        enthalpies.append(state.hmass())
        x, y = (
            np.array(f) * masses / (f @ masses) for f in (state.mole_fractions_liquid(), state.mole_fractions_vapor())
        )
        place = after(fluid, dew, (enthalpies[0] - enthalpies[-1]) / heat)
        quality = fluid.quality(dew, place)
        assert fluid.temperature(dew, place) == pytest.approx(state.T(), abs=0.06)
        assert quality * y + (1 - quality) * x == pytest.approx(z * masses / (z @ masses), abs=1e-3)
    assert heat == pytest.approx(enthalpies[0] - enthalpies[-1], rel=1e-3)
    state.specify_phase(CoolProp.iphase_gas)
    state.update(CoolProp.PT_INPUTS, pressure, dew[0] + 30)
    assert 30 * fluid.vapour_heat_capacity(dew, np.array([30.0])) == pytest.approx(
        state.hmass() - enthalpies[0], rel=5e-3
    )


def test_the_slope_and_the_inverses_agree_with_the_curve():
    fluid, _ = read(composition=COMPOSITION)
    dew, place = np.array([320.0, 351.3, 400.0]), np.linspace(0.05, 0.95, 7)[:, None]
    phases, step = fluid.phases(dew, place), 0.01
    fall = fluid.temperature(dew, place - step) - fluid.temperature(dew, place + step)
    assert fluid.slopes(dew, place)[0] == pytest.approx(fall / (2 * step), rel=5e-3)
    assert fluid.progress_at_quality(dew, phases.quality) == pytest.approx(place + 0 * dew)
    assert fluid.progress_at_temperature(dew, phases.temperature) == pytest.approx(place + 0 * dew)
    assert fluid.dew_point_at(fluid.pressure(dew)) == pytest.approx(dew, rel=1e-12)
    bubble = dew - fluid.glide(dew)
    assert fluid.dew_point_from_glide(bubble, 1.0) == pytest.approx(dew, rel=1e-12)


def test_a_polar_mixture_has_its_azeotrope():
    """Ethanol and toluene: 76.7 °C at 68 % ethanol by mass and 1 atm (CRC Handbook). Raoult's law gives 87 °C."""
    fluid, _ = read(composition=shares("%mass", ethanol=68, toluene=32))
    dew = at(fluid, 101325)
    assert dew - 273.15 == pytest.approx(76.7, abs=0.7)
    assert fluid.glide(dew) < 0.5


@pytest.mark.parametrize(
    ("main", "trace", "source"),
    [("n-Pentane", "n-butane", "CoolProp"), ("Toluene", "n-butane", "Peng-Robinson"), ("Ethanol", "toluene", "NRTL")],
)
def test_a_trace_leaves_the_pure_fluid_in_each_model(main, trace, source):
    """Peng-Robinson's latent heat and the virial gas's density are their own, and good to 3 %."""
    mixed, _ = read(composition={main: "99.999 %mol", trace: "0.001 %mol"})
    pure = Fluid.named(main)
    assert source in mixed.source("latent_heat")
    dew = at(pure, 1.5e5)
    assert at(mixed, 1.5e5) == pytest.approx(dew, abs=0.05)
    ours, theirs = mixed.film(dew, 20.0), pure.film(dew, 20.0)
    assert ours.gravity_group == pytest.approx(theirs.gravity_group, rel=0.001 if source == "CoolProp" else 0.01)
    assert ours.surface_tension == pytest.approx(theirs.surface_tension, rel=0.002)
    for key in ("latent_heat", "vapour_density", "vapour_viscosity", "vapour_conductivity"):
        assert mixed.get(dew, key)[0] == pytest.approx(pure.get(dew, key)[0], rel=0.03), key


def test_with_a_permanent_gas_the_curve_ends_in_a_saturated_vent():
    """Dalton's law; 0.3 % and 0.05 K for interpolation."""
    fluid, _ = read(composition=shares(toluene=80, nitrogen=20))
    dew, toluene, vent = at(fluid, 101325), Fluid.named("Toluene"), np.array([313.15])
    assert dew == pytest.approx(at(toluene, 0.8 * 101325), abs=0.05)
    lost = 20 * (partial := toluene.pressure(vent)) / (101325 - partial)
    quality = (20 * 28.013 + lost * 92.14) / (20 * 28.013 + 80 * 92.14)
    assert fluid.quality(dew, fluid.progress_at_temperature(dew, vent)) == pytest.approx(quality, rel=0.003)
    assert fluid.progress_at_quality(dew, np.zeros(1)) > 1


def test_moles_masses_and_flows_are_one_composition():
    butane, pentane = 40 * 58.1222, 60 * 72.14878  # kg/h
    total = butane + pentane
    dew = at(read(composition=COMPOSITION)[0], 4e5)
    for composition in (
        shares("%mass", pentane=100 * pentane / total, butane=100 * butane / total),
        shares("kg/h", R600=butane, pentane=pentane, hexane=0),
        shares("kmol/h", butane=40, pentane=60),
    ):
        fluid, reader = read(composition=composition)
        assert at(fluid, 4e5) == pytest.approx(dew, abs=1e-4)
        if "%" not in composition["pentane"]:
            assert reader.values["fluid.flow"] == pytest.approx(total / 3600)


@pytest.mark.parametrize(
    ("composition", "more", "words"),
    [
        (shares(butane=40, pentane=50), {}, "adds up to 90 %"),
        ({"butane": "40 %mol", "pentane": "60 %mass"}, {}, "mixes %mol with %mass"),
        ({"butane": 0.4, "pentane": 0.6}, {}, "by mole or by mass"),
        (shares(butane=-10, pentane=110), {}, "negative"),
        ({"butane": "40 bar", "pentane": "60 %mol"}, {}, "is not a mass flow"),
        ("butane", {}, "not a table of components"),
        (shares(butane=40, R600=60), {}, "one chemical"),
        (shares(butane=40, pentaine=60), {}, "is not known"),
        (shares(methanol=80, octane=20), {"pressure": "1 atm"}, "two liquid phases"),
        (shares(ammonia=90, water=10), {}, "has parameters for all their pairs"),
        (shares(nitrogen=79, oxygen=21), {}, "nothing condenses"),
        (COMPOSITION, {"pressure": "40 bar"}, "critical point"),
        (COMPOSITION, {"dew_point": "60 C"}, "follows from fluid.composition"),
        (shares("kmol/h", butane=40, pentane=60), {}, "adds up to 1.848 kg/s"),
    ],
)
def test_a_bad_composition_is_refused_with_its_cause_alone(composition, more, words):
    message = refused(**{"composition": composition, "pressure": "4 bar", "flow": "2 kg/s"} | more)
    assert words in message
    assert "fluid.composition" in message
    assert "\n" not in message


@pytest.mark.parametrize(
    "text",
    [
        HEADER + ROWS,
        HEADER + "".join(reversed(ROWS.splitlines(True))),
        "T (K),Duty (MW),Vapor Fraction\n343.15,0,1\n338.15,-0.3,0.6\n331.15,-0.55,0.25\n323.15,-0.7,0\n",
        "Temp;Mass Enthalpy;Mass Vap. Frac.\nC;kJ/kg;%\n50;-2350;0\n58;-2275;25\n65;-2150;60\n70;-2000;100\n",
        "heat_W,area_m2,fluid_temperature_K,quality\n0,0,343.15,1\n3e5,1,338.15,.6\n55e4,2,331.15,.25\n7e5,3,323.15,0\n",
        "temperature [F],enthalpy [kW],vapour flow [kg/h]\n158,700,7200\n149,400,4320\n136.4,150,1800\n122,0,0\n",
        HEADER + "70,0,1\n" + ROWS,
    ],
)
def test_a_table_reads_alike_in_any_order_sign_and_heading(table, text):
    fluid, reader = read(curve=table(text), flow="2 kg/s", properties=FILM)
    dew = reader.number("fluid.saturation_temperature")
    place = fluid.progress_at_quality(dew, np.array([1, 0.8, 0.6, 0.25, 0]))
    assert fluid.get(dew, "latent_heat")[0] == pytest.approx(350e3)
    assert fluid.temperature(dew, place) - 273.15 == pytest.approx([70, 67.5, 65, 58, 50])
    assert fluid.heat_released_fraction(dew, place) == pytest.approx([0, 1.5 / 7, 3 / 7, 5.5 / 7, 1], abs=1e-8)


def test_a_table_sets_the_inlet_and_the_outlet_unless_the_spec_does(table):
    path = table(HEADER + "90,-80,1\n" + ROWS + "45,725,0\n")
    fluid, reader = read(curve=path, flow="2 kg/s", properties=FILM)
    assert reader.values["fluid.superheat"] == pytest.approx(20)
    assert reader.values["fluid.subcooling"] == pytest.approx(5)
    assert fluid.vapour_heat_capacity(np.array([343.15]), np.array([20.0])) == pytest.approx(2000)
    assert fluid.get(320.0, "liquid_heat_capacity")[0] == pytest.approx(2500)
    _, reader = read(curve=path, flow="2 kg/s", superheat="3 K", subcooling=0, properties=FILM)
    assert (reader.values["fluid.superheat"], reader.values["fluid.subcooling"]) == (3, 0)
    _, reader = read(curve=table(HEADER + "65,0,0.6\n58,250,0.25\n"), flow="2 kg/s", properties=FILM)
    assert reader.values["fluid.inlet_quality"] == pytest.approx(0.6)
    assert reader.values["fluid.outlet_quality"] == pytest.approx(0.25)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (HEADER + ROWS.replace("58,", "66,"), "between rows 3 and 4 the temperature rises"),
        (HEADER + ROWS.replace("0.25", "0.7"), "between rows 3 and 4 the vapour fraction rises"),
        (HEADER + ROWS.replace("550", "250"), "the heat stands still or turns back"),
        (HEADER + ROWS + ROWS, "need a pressure column"),
        (HEADER + "70,0,1\n", "two rows or more"),
        (HEADER + "70,0,100\n50,700,0\n", "vapour_fraction [%]"),
        (HEADER + ROWS.replace("300", ""), "is empty"),
        (HEADER.replace(" [kW]", "") + ROWS, "has no unit"),
        (HEADER.replace("kW", "W") + ROWS, "Check the unit of its heat"),
        (HEADER.replace("vapour_fraction", "vapor mole fraction") + ROWS, "by mole"),
        (HEADER.replace("heat", "area") + ROWS, "no column of heat or enthalpy"),
    ],
)
def test_a_bad_table_is_refused_with_its_cause(table, text, words):
    message = refused(curve=table(text), flow="2 kg/s", properties=FILM)
    assert words in message
    assert message.startswith("fluid.curve")


def test_a_table_of_heat_needs_its_flow(table):
    path = table(HEADER + ROWS)
    assert "fluid.curve_flow" in refused(curve=path, properties=FILM)
    _, reader = read(curve=path, properties=FILM | {"latent_heat": "350 kJ/kg"})
    assert reader.values["fluid.flow"] == pytest.approx(2)
    fluid, _ = read(curve=path, flow="1 kg/s", curve_flow="2 kg/s", properties=FILM)
    assert fluid.get(343.15, "latent_heat")[0] == pytest.approx(350e3)


def test_an_exported_table_holds_between_its_pressures(tmp_path):
    flashed, reader = read(composition=COMPOSITION)
    columns = tabulate_curve(CondensingCurve(read_fluid_stream(reader), at(flashed, 5e5)), np.zeros(1))
    read_back, _ = read(curve=saved(columns, tmp_path / "c.csv"))
    dews, released = [at(fluid, 3.6e5) for fluid in (read_back, flashed)], np.linspace(0, 1, 12)
    ours, theirs = (
        fluid.phases(dew, after(fluid, dew, released)) for fluid, dew in zip((read_back, flashed), dews, strict=True)
    )
    assert ours.temperature == pytest.approx(theirs.temperature, abs=0.05)
    assert ours.quality == pytest.approx(theirs.quality, abs=1e-3)
    assert ours.vapour_density == pytest.approx(theirs.vapour_density, rel=2e-3)
    assert [n.code for n in read_back.reliability_notices(at(read_back, 2e5), np.ones(1)) if n.applies_at()] == [
        "curve-extrapolated"
    ]


def test_end_points_are_checked():
    fluid = {"flow": "2 kg/s", "properties": FILM | {"latent_heat": "350 kJ/kg"}}
    assert "fluid.bubble_point is missing" in refused(dew_point="60 C", **fluid)
    assert "Swap" in refused(dew_point="45 C", bubble_point="60 C", **fluid)
