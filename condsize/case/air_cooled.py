"""An air-cooled unit: its finned tube, its bank, and the flow of its air."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from condsize.arrays import Array
from condsize.case.model import AirCoolerLayout, Case, Layout, ShellLayout, TubeMetal
from condsize.case.reader import Reader
from condsize.case.tube import read_bore, read_metal, root_and_height
from condsize.correlations.air_cooled import AIR_MODELS, air_models_for
from condsize.geometry.air_cooled import AirCooledBank, with_plate_fins
from condsize.geometry.materials import MATERIALS
from condsize.geometry.tube import AIR_TUBE_TYPES, Tube
from condsize.spec.keys.tube import AIR_FIN_KEYS

FACE_VELOCITY_KEY = "coolant.face_velocity"
AIR_KEYS = [FACE_VELOCITY_KEY, "coolant.fan_efficiency", "bundle.row_pitch", "bundle.circuits"]
TIP_CLEARANCE = 0.00635  # m between high fins, where the pitch is not given (usual practice, recalled)
_BY_ROWS = ((3, 4, 5, 6, 8), (4.6, 4.1, 3.6, 3.0, 2.5))  # m/s (Wolverine Data Book II, read second-hand)
_COIL_VELOCITY = 2.5  # m/s (usual practice, recalled)
_NOT_WITH_AIR = [
    *("tube.catalog", "tube.outside_area", "tube.fin_corner_radius", "tube.wall_temperature", "bundle.layout"),
    *("bundle.baffle_spacing", "bundle.shell_diameter", "bundle.max_shell_diameter", "fluid.velocity"),
    *("condenser.jacket_diameter", "model.row_exponent", "model.coolant_constant"),
]


def refuse_without_air(reader: Reader) -> None:
    if reader.is_unreadable("condenser.type"):
        return
    fix = 'For air, under [condenser] write type = "air-cooled".'
    reader.refuse(AIR_KEYS, f"is for an air-cooled unit. {fix}")
    if (kind := reader.text("tube.type")) in AIR_TUBE_TYPES:
        reader.problems.append(f'tube.type = "{kind}" is for an air-cooled unit. {fix}')
    else:
        why = "is for fins in air. Low fins are of the tube's own metal, and take fin_tip_thickness."
        reader.refuse(list(AIR_FIN_KEYS), why)


def _pitches(reader: Reader, usual: Array | None) -> tuple[Array, Array]:
    pitch = reader.required_number("bundle.pitch") if usual is None else reader.number("bundle.pitch", usual)
    return pitch, reader.number("bundle.row_pitch", pitch * np.sqrt(3) / 2)


def read_air_tube(reader: Reader) -> tuple[Tube, TubeMetal]:
    """The metal's density is the mean of the tube's and the fins'."""
    kind = reader.text("tube.type")
    if kind not in AIR_TUBE_TYPES:
        if not reader.is_unreadable("tube.type"):
            reader.report_incomplete(
                'With air, tube.type is "high-fin" or "plate-fin". Under [tube] write one of the two.'
            )
        unknown = np.full(1, np.nan)
        return Tube.with_fins(unknown, unknown, unknown, unknown, unknown, type=AIR_TUBE_TYPES[0]), TubeMetal(
            None, unknown
        )
    reader.allow_only_one("tube.fin_density", "tube.fin_pitch")
    reader.refuse(["tube.fin_tip_thickness", "tube.fin_base_thickness"], "is for low fins. Give tube.fin_thickness.")
    if (fin_pitch := reader.number("tube.fin_pitch")) is None:
        fin_pitch = 1 / reader.required_number("tube.fin_density", "or give fin_pitch")
    thickness, (conductivity, metal) = reader.required_number("tube.fin_thickness"), read_metal(reader, False)
    message = "The fins overlap: tube.fin_thickness = {thick:size} leaves no gap at a pitch of {pitch:size}. Use fewer."
    reader.add_fault("fins-overlap", thickness > fin_pitch - 1e-6, message, thick=thickness, pitch=fin_pitch)
    if kind == "plate-fin":
        reader.refuse(
            ["tube.root_diameter", "tube.fin_height"], "is not for plate fins. Give the tube's outer_diameter."
        )
        root = reader.required_number("tube.outer_diameter")
        bare = Tube.plain(root, read_bore(reader, root, False, True), conductivity)
        tube = with_plate_fins(bare, fin_pitch, thickness, *_pitches(reader, None))
    else:
        root, height = root_and_height(reader, True)
        bore = read_bore(reader, root, False, True)
        tube = Tube.with_fins(root, bore, height, fin_pitch, thickness, conductivity=conductivity, type=kind)
    own = np.pi / 4 * (root**2 - tube.inner_diameter**2) / tube.metal_volume
    fins = MATERIALS[reader.text("tube.fin_material", "aluminium")]
    return tube, replace(metal, density=own * metal.density + (1 - own) * fins.density)


def _bank(reader: Reader, tube: Tube) -> AirCooledBank:
    plates, fins = tube.type == "plate-fin", MATERIALS[reader.text("tube.fin_material", "aluminium")]
    pitch, row_pitch = _pitches(reader, np.full(1, np.nan) if plates else tube.outer_diameter + TIP_CLEARANCE)
    rows = reader.required_number("bundle.rows")
    reader.add_fault("bad-input", rows % 1 > 0, "bundle.rows = {rows:.3g} must be a whole number with air.", rows=rows)
    bank = AirCooledBank(tube, pitch, row_pitch, rows, reader.number("tube.fin_conductivity", fins.conductivity))
    widest = 1.05 * bank.fin_base_diameter if plates else tube.outer_diameter * (1 - 1e-9)
    closest = np.where(rows > 2, np.minimum(bank.diagonal_pitch, 2 * row_pitch), bank.diagonal_pitch)
    message = "bundle.pitch and row_pitch put tubes of {outer:size} only {pitch:size} apart. Widen them."
    closest = np.minimum(pitch, closest)
    reader.add_fault("tubes-touch", closest < widest, message, pitch=closest, outer=tube.outer_diameter)
    if not reader.has("tube.fin_conductivity", "tube.fin_material"):
        reader.assumptions.append(f"The fins are aluminium of {fins.conductivity:g} W/mK, since neither is given.")
    if not (plates or reader.has("bundle.pitch")):
        reader.assumptions.append("The fins' tips are 1/4 in apart, since bundle.pitch is not given.")
    return bank


def _passes(reader: Reader, bank: AirCooledBank, tubes: Array | None) -> tuple[Array, Array | None]:
    """With circuits the passes follow from the count, and a 1 stands in for them."""
    reader.allow_only_one("bundle.passes", "bundle.circuits")
    passes, circuits = reader.number("bundle.passes"), reader.number("bundle.circuits")
    if passes is None and circuits is None:
        many = "as many passes as rows" if bank.has_plate_fins else "one pass"
        reader.assumptions.append(
            f"There {'are' if bank.has_plate_fins else 'is'} {many}, since bundle.passes is not given."
        )
    passes = passes if passes is not None else bank.rows if bank.has_plate_fins and circuits is None else np.ones(1)
    if tubes is not None:
        least = np.maximum(bank.rows, passes if circuits is None else circuits)
        message = "bundle.tubes = {tubes:.0f} is fewer than the rows, passes or circuits. It counts them all; raise it."
        reader.add_fault("too-few-tubes", tubes < least, message, tubes=tubes)
    return passes, circuits


def read_air_layout(reader: Reader, tube: Tube) -> Layout:
    others = [key for table in ("shell", "subcooler", "tube.ribs", "tube.insert") for key in reader.keys_under(table)]
    reader.refuse([*_NOT_WITH_AIR, *others], "has no place in an air-cooled unit. Remove it.")
    reader.refuse(["coolant.velocity"], f"is for a liquid. For air, give {FACE_VELOCITY_KEY}.")
    reader.refuse(["condenser.flow"], "is fixed with air: the first pass lies where the air leaves. Remove it.")
    for fouling in ("coolant.fouling", "fluid.fouling"):
        reader.allow_only_one(fouling, "bundle.cleanliness")
    bank, tubes, plugged = _bank(reader, tube), reader.number("bundle.tubes"), reader.number("bundle.plugged_tubes", 0)
    passes, circuits = _passes(reader, bank, tubes)
    reader.add_fault("bad-input", plugged > 0, "bundle.plugged_tubes is not modelled with air. Remove it.")
    suited = air_models_for(tube.type)
    if (name := reader.text("model.coolant", suited[0])) not in suited:
        reader.problems.append(f'model.coolant = "{name}" is not for air on this fin. Choose from {", ".join(suited)}.')
        name = suited[0]
    fan = reader.number("coolant.fan_efficiency", 0.65)
    one, none = np.ones(1), np.zeros(1)
    return Layout(
        "air-cooled",
        tubes,
        passes,
        reader.number("bundle.length"),
        reader.number("bundle.max_length", np.inf),
        "triangular",
        bank.pitch,
        None,
        reader.number("bundle.margin", 0),
        None,
        True,
        ShellLayout(None, False, None, one * np.inf, None, one / 4, none, "fixed", 1, one, None, None),
        none,
        reader.number("bundle.cleanliness"),
        None,
        AirCoolerLayout(bank, AIR_MODELS[name], circuits, reader.number(FACE_VELOCITY_KEY), fan),
    )


def default_face_velocity(plates: bool, rows: Array) -> Array:
    return np.full(np.shape(rows), _COIL_VELOCITY) if plates else np.asarray(np.interp(rows, *_BY_ROWS))


def with_air_flow(reader: Reader, case: Case, duty_given: bool) -> Case:
    """From the face velocity, where nothing else fixes the flow or leaves it to be found."""
    plan, cooling, layout = case.layout.air, case.coolant_stream, case.layout
    assert plan
    if (velocity := plan.face_velocity) is None:
        found = not case.is_design and duty_given and case.fluid_stream.dew_point is not None
        if cooling.flow is not None or cooling.outlet_temperature is not None or found:
            return case
        velocity = default_face_velocity(plan.bank.has_plate_fins, plan.bank.rows)
        reader.assumptions.append(
            f"The air has the usual face velocity for these rows, since {FACE_VELOCITY_KEY} is not given."
        )
        layout = replace(layout, air=replace(plan, face_velocity=velocity))
    if layout.tube_count is None or layout.tube_length is None:
        return replace(
            case, layout=layout, coolant_stream=replace(cooling, flow=np.full(1, 1e9), flow_follows_size=True)
        )
    flow = (
        velocity
        * plan.bank.face_area(layout.tube_count, layout.tube_length)
        * cooling.coolant.get(cooling.inlet_temperature, "density")[0]
    )
    return replace(case, layout=layout, coolant_stream=replace(cooling, flow=flow))
