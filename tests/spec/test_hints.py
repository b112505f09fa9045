"""A hint that is followed gives the value that was meant."""

import random
import re

import pytest
import tomli

from condsize.spec.key_matching import matching_keys, stream_of_key
from condsize.spec.keys import EQUIVALENT_KEYS, KEYS
from condsize.spec.spec import read_spec
from condsize.spec.synonyms import KEY_SYNONYMS

# Model-written names, not drawn from the table of synonyms: key, then metric value, US value and other names.
MEANT = {
    "duty.heat": ("350 kW", "120 TR", "duty.load, duty.heat_rejection, fluid.heat_load, condenser.duty"),
    "duty.refrigeration_capacity": ("300 kW", "100 TR", "duty.cooling_capacity, duty.evaporator_load"),
    "fluid.saturation_temperature": (
        *("45 degC", "105 F"),
        "fluid.condensing_temperature, refrigerant.t_cond, fluid.Tsat, steam.sat_temp, fluid.condensation_temp",
    ),
    "fluid.flow": ("3.5 kg/s", "60000 lb/h", "fluid.mass_flow_rate, steam.flowrate, fluid.vapor_flow, shell_side.flow"),
    "fluid.subcooling": ("3 K", "5 F", "fluid.sub_cooling, refrigerant.liquid_subcooling"),
    "fluid.outlet_temperature": ("38 degC", "98 F", "fluid.condensate_temperature, fluid.temp_out"),
    "fluid.max_pressure_drop": ("20 kPa", "2 psi", "fluid.allowable_dp, shell.pressure_drop_limit"),
    "fluid.fouling": ("0.0001 m2K/W", "0.0005 h ft2 F/Btu", "fluid.dirt_factor, fouling.outside, shell.fouling"),
    "fluid.gas.flow": ("7 kg/h", "15 lb/h", "fluid.air_leakage, fluid.inerts_flow"),
    "coolant.inlet_temperature": (
        *("28 degC", "85 F"),
        "coolant.t_in, water.entering_temperature, cooling_water.supply_temp, coolant.EWT",
    ),
    "coolant.outlet_temperature": ("34 degC", "95 F", "coolant.leaving_temp, water.temperature_out"),
    "coolant.temperature_rise": ("6 K", "10 F", "coolant.delta_t, water.range"),
    "coolant.velocity": ("1.8 m/s", "6 ft/s", "tube.velocity, coolant.speed, tube_side.velocity"),
    "coolant.fouling": ("0.00009 m2K/W", "0.0005 h ft2 F/Btu", "coolant.fouling_factor, water.rf, fouling.inside"),
    "coolant.max_pressure_drop": ("60 kPa", "10 psi", "coolant.allowable_pressure_drop, tube_side.max_dp"),
    "tube.outer_diameter": ("19 mm", "0.75 in", "tube.od, tubes.outside_dia"),
    "tube.inner_diameter": ("16 mm", "0.62 in", "tube.id, tube.bore"),
    "tube.fin_density": ("1024 fpm", "26 fpi", "tube.fins, tube.fin_frequency"),
    "bundle.length": ("4 m", "12 ft", "tube.length, bundle.tube_length, condenser.effective_length"),
    "bundle.max_shell_diameter": ("600 mm", "24 in", "shell.max_diameter, limits.shell_diameter"),
    "shell.diameter": ("500 mm", "21.25 in", "shell.id, shell.inside_diameter"),
    "model.overall_coefficient": ("2500 W/m2K", "450 Btu/h ft2 F", "condenser.u, duty.overall_htc"),
}
REST = (
    {"coolant.pressure": "3 bara", "bundle.max_length": "6 m"},
    {"coolant.pressure": "30 psig", "bundle.max_length": "20 ft"},
)


def problem(entries):
    (message,) = read_spec({}, entries, floats_are_si=False)._problems.values()
    return message


def offered(name, message):
    """Each key and value that the message tells its reader to write."""
    lines = re.findall(r'(?:\[([\w.]+)\] write|as in) (\w+) = ((?:"[^"]*"(?: or )?)+)', message)
    return [
        (f"{table or name.rpartition('.')[0]}.{leaf}", tomli.loads(f"a = {text}")["a"])
        for table, leaf, texts in lines
        for text in texts.split(" or ")
    ]


def mistaken(key, text, others, rng):
    """The key under another name or with a slip in it, and its value with the unit kept, lost, or put in the name."""
    name = rng.choice([key, *others.split(", ")])
    long = [word for word in re.findall("[a-z]{7,}", name) if not word.startswith("condens")]
    if long and rng.random() < 0.4:
        word = rng.choice(long)
        at = rng.randrange(1, len(word) - 2)
        slips = [
            word[:at] + word[at + 1 :],
            word[: at + 1] + word[at:],
            word[:at] + word[at + 1] + word[at] + word[at + 2 :],
        ]
        name = name.replace(word, rng.choice(slips))
    number, unit = text.split(" ", 1)
    how = rng.randrange(name == key, 3)
    if how == 2 and " " not in unit:
        return f"{name}_{unit.replace('/', '_')}", float(number), False
    return (name, float(number), True) if how else (name, text, False)


def test_following_a_hint_gives_the_value_that_was_meant():
    """Where the unit was lost the hint may list several, all of the spec's own system, and must then say so."""
    rng, followed = random.Random(11), 0
    for _ in range(1500):
        key, us = rng.choice(list(MEANT)), rng.randrange(2)
        name, raw, bare = mistaken(key, MEANT[key][us], MEANT[key][2], rng)
        if (name, raw) == (key, MEANT[key][us]):
            continue
        message = problem(REST[us] | {name: raw})
        meant = read_spec({key: MEANT[key][us]})._values
        results = [read_spec({stored: text})._values for stored, text in offered(name, message)]
        assert pytest.approx(meant) in results, message
        assert bare or len(results) == 1, message
        assert {stored for values in results for stored in values} <= {key, *EQUIVALENT_KEYS.get(key, ())}, message
        followed += 1
    assert followed > 1000


def test_every_synonym_leads_to_its_key_and_to_no_other_stream():
    for key in KEY_SYNONYMS:
        table = key.partition(".")[0]
        for name in KEY_SYNONYMS[key].split(", "):
            found = matching_keys(f"{table}.{name.replace(' ', '_')}")
            assert key in found, (key, name)
            assert table not in ("fluid", "coolant") or {stream_of_key(other) for other in found} <= {table, None}


@pytest.mark.parametrize("key", [key for key in KEYS if key.startswith(("fluid.", "coolant."))])
def test_a_key_put_under_the_other_stream_never_leads_back(key):
    table, _, leaf = key.partition(".")
    other = "coolant" if table == "fluid" else "fluid"
    assert not [found for found in matching_keys(f"{other}.{leaf}") if stream_of_key(found) == table]


@pytest.mark.parametrize(
    ("name", "raw", "words", "never"),
    [
        ("fluid.noncondensables", "25 %", '[fluid.gas] write fraction = "25 %mol" or "25 %mass"', "Remove"),
        ("fluid.nitrogen", "2 mol%", 'fraction = "2 mol%" and name = "nitrogen"', "air"),
        ("fluid.gas.fraction", "2 %", '"2 %mol" or "2 %mass"', "vol"),
        ("fluid.mass_flow", "45.000 kg/h", '"45 kg/h" or "45000 kg/h"', '= "45.000'),
        ("fluid.flow", "45,000 kg/h", "Write 45 or 45000", "45.000"),
        ("fluid.temperature", "45 C", "fluid.saturation_temperature or fluid.inlet_temperature", "coolant"),
        ("fluid.water_content", "3 %", "modelled", "coolant"),
        ("fluid.outlet_pressure", "1 bar", "modelled", "Did you mean"),
        ("bundle.lenght", "1,", "bundle.length?", "write"),
        ("bundle.max_tubes", 100, "no such limit", "optimize"),
        ("bundle.tubes_per_pass", 50, "multiply", "Did you mean"),
        ("bundle.pitch_ratio", 1.25, "is a length", "insert"),
        ("duty.capacity", "100 TR", "duty.refrigeration_capacity", "Did you mean"),
        ("shell.material", "steel", "not modelled", "tube.material"),
        ("coolant.air_flow", "9 kg/s", "face_velocity", "Did you mean"),
        ("condenser.type", "evaporative", "not modelled", "Did you mean"),
        ("tube.material", "stainless-310", "tube.conductivity", "Did you mean"),
        ("coolant.fouling", "cooling tower water", "whether it is treated", "Did you mean"),
    ],
)
def test_hints(name, raw, words, never):
    message = problem({name: raw})
    assert words in message
    assert never not in message


def test_a_bare_fouling_is_offered_the_specs_units_alone():
    assert offered("coolant.fouling", problem(REST[1] | {"coolant.fouling": 0.0005})) == [
        ("coolant.fouling", "0.0005 h ft2 F/Btu")
    ]


def test_the_tube_side_is_the_stream_in_the_tubes():
    assert "fluid.fouling?" in problem({"condenser.type": "in-tube-vertical", "tube_side.fouling": "1e-4 m2K/W"})


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("shell.passes", "count in each"),
        ("bundle.shell_passes", "count in each"),
        ("duty.eer", "duty.cop"),
        ("duty.kw_per_ton", "duty.cop"),
        ("coolant.specific_gravity", "density"),
    ],
)
def test_what_needs_a_conversion_is_explained_and_gets_no_line(name, words):
    assert words in (message := problem({name: 2}))
    assert " write " not in message
