"""This module reads an air-cooled condenser: its air, its finned tube and its bank.

The vapour condenses inside horizontal tubes, and the air crosses rows of them. The tubes have either high fins, as in
a process plant's bay, or plate fins, as in a refrigeration coil.
"""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from condsize.arrays import Array
from condsize.case.coolant.liquid import AIR_NAMES, CONCENTRATION_KEYS, read_property_overrides
from condsize.case.kinds.base import CondenserKind, check_model_is_suitable
from condsize.case.kinds.in_tube import HorizontalInTubeKind, InTubeLayout, check_insert_suits_condensing_flow
from condsize.case.layout import read_cleanliness
from condsize.case.model import UNLIMITED_COOLANT_FLOW, Case, Layout, ShellLayout, Size, TubeMetal
from condsize.case.pressure import note_if_taken_as_absolute
from condsize.case.reader import Reader
from condsize.case.shell import default_baffle_cut
from condsize.case.tube_geometry import MIN_FIN_GAP, read_bore, read_fin_pitch, read_metal, read_root_and_fin_height
from condsize.correlations.air_cooled import AIR_MODELS, AirModel, air_models_for
from condsize.correlations.coolant.convection import ANNULUS_MODEL, CoolantModel
from condsize.correlations.coolant.inserts import Insert
from condsize.correlations.in_tube.models import in_tube_models_for
from condsize.geometry.air_cooled import AirCooledBank, with_plate_fins
from condsize.geometry.materials import MATERIALS, Material
from condsize.geometry.tube import AIR_TUBE_TYPES, Tube
from condsize.names import fold_name, quote
from condsize.properties.coolant import Coolant, air_data
from condsize.properties.fluid import Fluid
from condsize.properties.gas import gas_named
from condsize.spec.barometer import ALTITUDE_KEY, BAROMETER_KEY, barometer_offset
from condsize.spec.keys.coolant import BOILING_COOLANT_KEY, COOLANT_FLOW_KEYS, COOLANT_OUTLET_KEYS
from condsize.spec.keys.tube import FITTED_FIN_KEYS
from condsize.spec.units import ATMOSPHERE

FACE_VELOCITY_KEY = "coolant.face_velocity"

DEFAULT_FAN_EFFICIENCY = 0.65
DEFAULT_TIP_CLEARANCE = 0.00635  # m (1/4 in) between the high fins of neighbouring tubes (usual practice, recalled)
MIN_COLLAR_PITCH_RATIO = 1.05  # the distance between tubes over the diameter of a plate fin's collar
_ROUND_OFF = 1e-9  # relative, so that the tips of high fins may just touch

# The usual face velocity [m/s] of high-finned tubes by their number of rows (Wolverine Engineering Data Book II, read
# second-hand), and that of a plate-fin coil (usual practice, recalled).
_HIGH_FIN_FACE_VELOCITIES = {3: 4.6, 4: 4.1, 5: 3.6, 6: 3.0, 8: 2.5}
_PLATE_FIN_FACE_VELOCITY = 2.5

_KEYS_ONLY_FOR_AIR = [FACE_VELOCITY_KEY, "coolant.fan_efficiency", "bundle.row_pitch", "bundle.circuits"]
_TABLES_NOT_FOR_AIR = ("shell", "subcooler", "tube.ribs", "tube.insert")
_KEYS_NOT_FOR_AIR = [
    "tube.catalog",
    "tube.outside_area",
    "tube.fin_corner_radius",
    "tube.wall_temperature",
    "bundle.layout",
    "bundle.baffle_spacing",
    "bundle.shell_diameter",
    "bundle.max_shell_diameter",
    "fluid.velocity",
    "condenser.jacket_diameter",
    "model.row_exponent",
    "model.coolant_constant",
]


@dataclass(frozen=True)
class AirCoolerLayout:
    """The parts of a layout that only an air-cooled unit has.

    Attributes
    ----------
    bank : AirCooledBank
        The rows of finned tubes that the air crosses.
    correlation : AirModel
        The correlation for the air's heat transfer and pressure drop.
    circuits : Array or None
        The number of parallel circuits of the fluid [-], where the spec gives that in place of the passes.
    face_velocity : Array or None
        The velocity of the entering air over the bank's face area [m/s], where that is what fixes its flow.
    fan_efficiency : Array
        The power that the fans give to the air, over the power that they take [-].
    """

    bank: AirCooledBank
    correlation: AirModel
    circuits: Array | None
    face_velocity: Array | None
    fan_efficiency: Array

    def passes_of(self, size: Size) -> Array:
        """Return the number of tube passes [-] at this size. With circuits it need not be a whole number."""
        return size.passes if self.circuits is None else size.tube_count / self.circuits


@dataclass(frozen=True, kw_only=True)
class FinnedBankLayout(InTubeLayout):
    """The layout of a bank of finned tubes that air crosses.

    Attributes
    ----------
    air : AirCoolerLayout
        The bank, its circuits and its fans.
    """

    air: AirCoolerLayout

    @property
    def equipment_name(self) -> str:
        """Return the name under which ``condsize.equipment`` lists the unit, which is that of its type of fin."""
        return self.air.bank.tube.type

    @property
    def coolant_has_passage_per_tube(self) -> bool:
        """Return False, since the air crosses the whole bank."""
        return False

    @property
    def has_dry_wall_zone(self) -> bool:
        """Return True, since a superheated pure vapour is first cooled on the dry wall of the tubes."""
        return True


def air_cooler_of(case: Case) -> AirCoolerLayout:
    """Return the bank, the circuits and the fans of a case that is known to be air-cooled."""
    assert isinstance(case.layout, FinnedBankLayout)
    return case.layout.air


def default_face_velocity(plates: bool, rows: Array) -> Array:
    """Return the usual velocity of the entering air over the face of a bank [m/s].

    Parameters
    ----------
    plates : bool
        Whether the tubes have plate fins, and not high fins.
    rows : Array
        The number of rows that the air crosses [-].

    Returns
    -------
    Array
        The face velocity [m/s], in the shape of ``rows``. With high fins it falls as the bank gets deeper.
    """
    if plates:
        return np.full(np.shape(rows), _PLATE_FIN_FACE_VELOCITY)
    return np.asarray(np.interp(rows, list(_HIGH_FIN_FACE_VELOCITIES), list(_HIGH_FIN_FACE_VELOCITIES.values())))


class AirCooledKind(CondenserKind):
    """The reader of an air-cooled condenser."""

    name = "air-cooled"
    condenses_outside_tubes = FinnedBankLayout.condenses_outside_tubes
    own_tube_types = AIR_TUBE_TYPES
    coolant_velocity_key = FACE_VELOCITY_KEY
    coolant_model_gives_pressure_drop = True
    always_evaluates_film_model = False

    # The air

    def read_coolant(self, reader: Reader) -> Coolant:
        """Return dry air at the site's pressure, with any properties that the spec overrides."""
        note_if_taken_as_absolute(reader, "coolant.pressure")
        name = reader.text("coolant.name")
        if name and fold_name(name) not in AIR_NAMES:
            reader.problems.append(
                f'coolant.name = {quote(name)} contradicts condenser.type = "air-cooled". Remove one.'
            )
        reader.refuse(list(CONCENTRATION_KEYS), "has no place with air. Remove it.")
        reader.allow_only_one("coolant.pressure", ALTITUDE_KEY)
        if not reader.has("coolant.pressure", ALTITUDE_KEY, BAROMETER_KEY):
            reader.assumptions.append("The air is dry and at sea level, since coolant.altitude is not given.")
        barometer = ATMOSPHERE + np.ravel(barometer_offset(reader.values))[0]
        pressure = float(np.nan_to_num(reader.number("coolant.pressure", barometer)[0], nan=ATMOSPHERE))
        overrides = read_property_overrides(reader)
        return Coolant(name="air", label="air", data=air_data(pressure), overrides=overrides, pressure=pressure)

    def coolant_molar_mass(self, reader: Reader) -> float:
        """Return the molar mass of dry air [kg/mol]."""
        return gas_named("Air").molar_mass

    def check_coolant_molar_flow(self, reader: Reader) -> None:
        """Accept any molar flow: air is a gas, so it may be given as a standard volume too."""

    def check_boiling_coolant(self, reader: Reader) -> None:
        """Record a problem, since air does not boil."""
        reader.problems.append(f"{BOILING_COOLANT_KEY} has no place with air. Give coolant.inlet_temperature.")

    def derive_coolant_flow(self, reader: Reader, case: Case, duty_is_given: bool) -> Case:
        """Return the case with the air's mass flow derived from its face velocity, which has a default.

        The default is not used if the spec fixes the flow in another way, or if a rating is to find the flow. The
        parameters are those of ``CondenserKind.derive_coolant_flow``.
        """
        reader.allow_only_one(FACE_VELOCITY_KEY, *COOLANT_FLOW_KEYS)
        if case.is_design:
            for outlet_key in COOLANT_OUTLET_KEYS:
                reader.allow_only_one(FACE_VELOCITY_KEY, outlet_key)

        layout, stream = case.layout, case.coolant_stream
        assert isinstance(layout, FinnedBankLayout)
        bank, face_velocity = layout.air.bank, layout.air.face_velocity
        if face_velocity is None:
            flow_is_fixed = stream.flow is not None or stream.outlet_temperature is not None
            flow_is_sought = not case.is_design and duty_is_given and case.fluid_stream.dew_point is not None
            if flow_is_fixed or flow_is_sought:
                return case
            face_velocity = default_face_velocity(bank.has_plate_fins, bank.rows)
            reader.assumptions.append(
                f"The air has the usual face velocity for these rows, since {FACE_VELOCITY_KEY} is not given."
            )
            layout = replace(layout, air=replace(layout.air, face_velocity=face_velocity))

        if layout.tube_count is None or layout.tube_length is None:
            stream = replace(stream, flow=np.full(1, UNLIMITED_COOLANT_FLOW), flow_follows_size=True)
        else:
            face_area = bank.face_area(layout.tube_count, layout.tube_length)
            stream = replace(stream, flow=face_velocity * face_area * stream.inlet_density)
        return replace(case, layout=layout, coolant_stream=stream)

    # The tubes and their layout

    def refuse_own_keys(self, reader: Reader) -> None:
        """Record a problem for each key and type of tube that is for air, in a spec with a liquid coolant."""
        if reader.is_unreadable("condenser.type"):
            return
        is_for_air = 'is for an air-cooled unit. For air, under [condenser] write type = "air-cooled".'
        reader.refuse(_KEYS_ONLY_FOR_AIR, is_for_air)
        tube_type = reader.text("tube.type")
        if tube_type in AIR_TUBE_TYPES:
            reader.problems.append(f'tube.type = "{tube_type}" {is_for_air}')
        else:
            why = "is for fins in air. Low fins are of the tube's own metal, and take fin_tip_thickness."
            reader.refuse(list(FITTED_FIN_KEYS), why)

    def read_tube(self, reader: Reader) -> tuple[Tube, TubeMetal]:
        """Return the tube with its high fins or plate fins, and its metal, whose density is the mean of both parts."""
        tube_type = reader.text("tube.type")
        if tube_type not in AIR_TUBE_TYPES:
            if not reader.is_unreadable("tube.type"):
                reader.report_incomplete(
                    'With air, tube.type is "high-fin" or "plate-fin". Under [tube] write one of the two.'
                )
            unknown = np.full(1, np.nan)
            placeholder = Tube.with_fins(unknown, unknown, unknown, unknown, unknown, type="high-fin")
            return placeholder, TubeMetal(material=None, density=unknown)

        fin_pitch, fin_thickness = _read_fin_pitch_and_thickness(reader)
        conductivity, metal = read_metal(reader)
        if tube_type == "plate-fin":
            reader.refuse(
                ["tube.root_diameter", "tube.fin_height"], "is not for plate fins. Give the tube's outer_diameter."
            )
            root_diameter = reader.required_number("tube.outer_diameter")
            bare_tube = Tube.plain(root_diameter, read_bore(reader, root_diameter, is_optional=False), conductivity)
            pitch = reader.required_number("bundle.pitch")
            tube = with_plate_fins(bare_tube, fin_pitch, fin_thickness, pitch, _read_row_pitch(reader, pitch))
        else:
            root_diameter, fin_height = read_root_and_fin_height(reader)
            bore = read_bore(reader, root_diameter, is_optional=False)
            tube = Tube.with_fins(
                root_diameter, bore, fin_height, fin_pitch, fin_thickness, conductivity=conductivity, type=tube_type
            )

        wall_volume_fraction = np.pi / 4 * (root_diameter**2 - tube.inner_diameter**2) / tube.metal_volume
        mean_density = wall_volume_fraction * metal.density + (1 - wall_volume_fraction) * _fin_material(reader).density
        return tube, replace(metal, density=mean_density)

    def read_layout(self, reader: Reader, tube: Tube) -> Layout:
        """Return the arrangement of the bank, with its passes or circuits and its fans."""
        _refuse_keys_not_for_air(reader)
        cleanliness = read_cleanliness(reader)
        bank = _read_bank(reader, tube)
        tube_count = reader.number("bundle.tubes")
        passes, circuits = _read_passes_and_circuits(reader, bank, tube_count)
        message = "bundle.plugged_tubes is not modelled with air. Remove it."
        reader.add_fault("bad-input", reader.number("bundle.plugged_tubes", 0) > 0, message)
        return FinnedBankLayout(
            condenser_type=self.name,
            tube_count=tube_count,
            passes=passes,
            tube_length=reader.number("bundle.length"),
            max_tube_length=reader.number("bundle.max_length", np.inf),
            tube_pattern="triangular",
            pitch=bank.pitch,
            area_margin=reader.number("bundle.margin", 0),
            shell=_no_shell(),
            plugged_tubes=np.zeros(1),
            cleanliness=cleanliness,
            air=AirCoolerLayout(
                bank=bank,
                correlation=_read_air_correlation(reader, tube),
                circuits=circuits,
                face_velocity=reader.number(FACE_VELOCITY_KEY),
                fan_efficiency=reader.number("coolant.fan_efficiency", DEFAULT_FAN_EFFICIENCY),
            ),
        )

    # The methods

    def read_condensation_model(self, reader: Reader, tube: Tube, fluid: Fluid) -> str:
        """Return the name of the model for the film inside the horizontal tubes: the spec's choice, or Shah (2009)."""
        name = reader.text("model.condensation", "shah-2009")
        suitable = in_tube_models_for(HorizontalInTubeKind.name)
        check_model_is_suitable(reader, name, suitable, f'condenser.type = "{self.name}"')
        return name

    def check_insert(self, reader: Reader, insert: Insert) -> None:
        """Record a problem unless the insert has been tested in a condensing flow. The layout refuses it anyway."""
        check_insert_suits_condensing_flow(reader, insert)

    def read_coolant_correlation(self, reader: Reader, insert: Insert | None) -> CoolantModel:
        """Return a placeholder, since there is no liquid coolant. The air's correlation is a part of the layout."""
        return ANNULUS_MODEL


def _fin_material(reader: Reader) -> Material:
    """Return the metal of the fins, which is aluminium unless the spec names another."""
    return MATERIALS[reader.text("tube.fin_material", "aluminium")]


def _read_fin_pitch_and_thickness(reader: Reader) -> tuple[Array, Array]:
    """Return the distance from one fin to the next [m], and the thickness of a fin [m]."""
    reader.refuse(["tube.fin_tip_thickness", "tube.fin_base_thickness"], "is for low fins. Give tube.fin_thickness.")
    fin_pitch = read_fin_pitch(reader)
    thickness = reader.required_number("tube.fin_thickness")
    reader.add_fault(
        "fins-overlap",
        thickness > fin_pitch - MIN_FIN_GAP,
        "The fins overlap: tube.fin_thickness = {thickness:size} leaves no gap at a pitch of {pitch:size}. "
        "Use fewer or thinner fins.",
        thickness=thickness,
        pitch=fin_pitch,
    )
    return fin_pitch, thickness


def _read_row_pitch(reader: Reader, pitch: Array) -> Array:
    """Return the distance between rows [m]. By default the tubes, at this pitch [m], form equilateral triangles."""
    return reader.number("bundle.row_pitch", pitch * np.sqrt(3) / 2)


def _refuse_keys_not_for_air(reader: Reader) -> None:
    """Record a problem for each key that describes a shell, a liquid coolant or a low-finned tube."""
    keys_in_tables = [key for table in _TABLES_NOT_FOR_AIR for key in reader.keys_under(table)]
    reader.refuse([*_KEYS_NOT_FOR_AIR, *keys_in_tables], "has no place in an air-cooled unit. Remove it.")
    reader.refuse(["coolant.velocity"], f"is for a liquid. For air, give {FACE_VELOCITY_KEY}.")
    reader.refuse(["condenser.flow"], "is fixed with air: the first pass lies where the air leaves. Remove it.")


def _read_bank(reader: Reader, tube: Tube) -> AirCooledBank:
    """Return the rows of finned tubes that the air crosses."""
    has_plate_fins = tube.type == "plate-fin"
    # Plate fins have no default pitch, and reading the tube has asked for it already.
    default_pitch = np.full(1, np.nan) if has_plate_fins else tube.outer_diameter + DEFAULT_TIP_CLEARANCE
    pitch = reader.number("bundle.pitch", default_pitch)
    rows = reader.required_number("bundle.rows")
    reader.add_fault("bad-input", rows % 1 > 0, "bundle.rows = {rows:.3g} must be a whole number with air.", rows=rows)
    fin_material = _fin_material(reader)
    bank = AirCooledBank(
        tube=tube,
        pitch=pitch,
        row_pitch=_read_row_pitch(reader, pitch),
        rows=rows,
        fin_conductivity=reader.number("tube.fin_conductivity", fin_material.conductivity),
    )
    _check_tubes_do_not_touch(reader, bank)
    if not reader.has("tube.fin_conductivity", "tube.fin_material"):
        reader.assumptions.append(
            f"The fins are aluminium of {fin_material.conductivity:g} W/mK, since tube.fin_material is not given."
        )
    if not (has_plate_fins or reader.has("bundle.pitch")):
        reader.assumptions.append("The fins' tips are 1/4 in apart, since bundle.pitch is not given.")
    return bank


def _check_tubes_do_not_touch(reader: Reader, bank: AirCooledBank) -> None:
    """Record a fault where a tube is too near a neighbour in its own row, in the next row or in the row after that."""
    if bank.has_plate_fins:
        min_distance = MIN_COLLAR_PITCH_RATIO * bank.fin_base_diameter
    else:
        min_distance = bank.tube.outer_diameter * (1 - _ROUND_OFF)
    to_other_rows = np.where(bank.rows > 2, np.minimum(bank.diagonal_pitch, 2 * bank.row_pitch), bank.diagonal_pitch)
    to_nearest = np.minimum(bank.pitch, to_other_rows)
    reader.add_fault(
        "tubes-touch",
        to_nearest < min_distance,
        "bundle.pitch and row_pitch put tubes of {outer:size} only {distance:size} apart. Widen them.",
        distance=to_nearest,
        outer=bank.tube.outer_diameter,
    )


def _read_passes_and_circuits(
    reader: Reader, bank: AirCooledBank, tube_count: Array | None
) -> tuple[Array, Array | None]:
    """Return the number of passes [-], and the number of circuits [-] or None.

    Where the circuits are given, the passes follow from the tube count, and 1 is returned as a placeholder for them.
    """
    reader.allow_only_one("bundle.passes", "bundle.circuits")
    passes = reader.number("bundle.passes")
    circuits = reader.number("bundle.circuits")
    if passes is None:
        if circuits is not None:
            passes = np.ones(1)
        elif bank.has_plate_fins:
            passes = bank.rows
            reader.assumptions.append("There are as many passes as rows, since bundle.passes is not given.")
        else:
            passes = np.ones(1)
            reader.assumptions.append("There is one pass, since bundle.passes is not given.")
    if tube_count is not None:
        min_tube_count = np.maximum(bank.rows, passes if circuits is None else circuits)
        reader.add_fault(
            "too-few-tubes",
            tube_count < min_tube_count,
            "bundle.tubes = {tubes:.0f} is fewer than the rows, passes or circuits. It counts the tubes of all of "
            "them together; raise it.",
            tubes=tube_count,
        )
    return passes, circuits


def _read_air_correlation(reader: Reader, tube: Tube) -> AirModel:
    """Return the correlation for the air on this type of fin: the spec's choice, or else the default."""
    suitable = air_models_for(tube.type)
    name = reader.text("model.coolant", suitable[0])
    if name not in suitable:
        reader.problems.append(
            f'model.coolant = "{name}" is not for air on this fin. Choose from {", ".join(suitable)}.'
        )
        name = suitable[0]
    return AIR_MODELS[name]


def _no_shell() -> ShellLayout:
    """Return the record of the shells for a unit that has none: it counts as one, with no type and no limit."""
    return ShellLayout(
        tema_type=None,
        is_vertical=False,
        max_diameter=np.full(1, np.inf),
        baffle_cut=np.full(1, default_baffle_cut("single")),
        sealing_strips=np.zeros(1),
        rear_head="fixed",
        in_series=1,
        in_parallel=np.ones(1),
    )
