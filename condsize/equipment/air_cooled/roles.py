"""How air-cooled condensers fill the roles of ``Equipment``. Inside the tubes they are in-tube condensers."""

from __future__ import annotations

import numpy as np

from condsize.arrays import Array, single_value
from condsize.case.kinds.air_cooled import air_cooler_of
from condsize.case.model import Case, Size
from condsize.correlations.air_cooled import air_models_for, last_row_factor
from condsize.equipment.air_cooled.air import AirSide
from condsize.equipment.air_cooled.side import (
    CONDENSING_FRACTION_ROW,
    LOG_AREA_SCALE,
    TOTAL_AREA_ROW,
    AirCooledTubeSide,
)
from condsize.equipment.arrangement import ShellTemperatures
from condsize.equipment.condensing_side import CondensingSide
from condsize.equipment.coolant_side import CoolantSide
from condsize.equipment.feedback import FeedbackVariable
from condsize.equipment.in_tube.roles import InTubeAdvice, InTubeSizing, InTubeThermal
from condsize.streams.heat_balance import HeatBalance
from condsize.streams.heat_release import MAX_VENT_LOSS

_EFFECTIVENESS_MARGIN = 1e-9  # [-] keeps an effectiveness off 0 and 1, where its logarithms fail


def _face_mass_flux(case: Case) -> Array:
    """Return the air's mass flow for each unit of face area [kg/m²s], at the face velocity that the spec gives."""
    face_velocity = air_cooler_of(case).face_velocity
    assert face_velocity is not None
    air = case.coolant_stream
    (density,) = air.coolant.get(air.inlet_temperature, "density")
    return np.asarray(face_velocity * density)


def _last_row_weight(balance: HeatBalance) -> Array:
    """Return the weight [-] with which the allowance for the last row applies.

    It is 1 if all the vapour condenses. A unit that leaves vapour need not finish its last row, so we phase the weight
    out to 0 as the outlet quality rises to what a vent may carry off.
    """
    return np.asarray(np.clip(1 - balance.outlet_quality / MAX_VENT_LOSS, 0, 1))


class AirCooledThermal(InTubeThermal):
    """The heat transfer and flow arrangement of vapour in finned tubes that air crosses."""

    def condensing_side(self, balance: HeatBalance, size: Size) -> CondensingSide:
        """Return the model of vapour inside the tubes, with its zones side by side across the face."""
        return AirCooledTubeSide(self.case, balance, size)

    def coolant_side(self, size: Size) -> CoolantSide:
        """Return the model of the fouling, the wall, the fins and the air."""
        return AirSide(self.case, size)

    def condensation_models(self) -> list[str]:
        """Return the names of the in-tube models that suit any fluid, which a result compares."""
        return ["shah-2009", "shah", "akers", "chen"]

    def coolant_models(self) -> list[str]:
        """Return the names of the air-side correlations for this type of fin, which a result compares."""
        return air_models_for(self.case.tube.type)

    def _coolant_flow_at_held_velocity(self, size: Size) -> Array:
        """Return the air's mass flow [kg/s] through the face of this size, at the spec's face velocity."""
        face_area = air_cooler_of(self.case).bank.face_area(size.tube_count, size.tube_length)
        return _face_mass_flux(self.case) * face_area

    def feedback_variables(self, size: Size) -> list[FeedbackVariable]:
        """Return the variables for the total area and for the condensing zone's fraction of the face.

        They have no rows unless the spec allows a desuperheating or a subcooling zone.
        """
        fluid = self.case.fluid_stream
        has_terminal_temperature = fluid.inlet_temperature is not None or fluid.outlet_temperature is not None
        may_have_other_zones = has_terminal_temperature or fluid.superheat.any() or fluid.subcooling.any()
        row_count = 1 if may_have_other_zones else 0
        return [
            FeedbackVariable(TOTAL_AREA_ROW, row_count, np.log(self.case.root_area(size)) / LOG_AREA_SCALE),
            FeedbackVariable(CONDENSING_FRACTION_ROW, row_count, 1.0),
        ]

    def tube_passes(self, size: Size) -> Array:
        """Return the number of tube passes [-]. With given circuits it is the tubes in each, and need not be whole."""
        return air_cooler_of(self.case).passes_of(size)

    def coolant_passes(self, size: Size) -> Array:
        """Return the number of tube passes [-] that the air crosses one after another.

        For a fluid at one temperature their order does not matter, and they count as one.
        """
        if self.case.fluid_stream.is_isothermal:
            return np.ones(1)
        return np.asarray(np.floor(self._passes_in_depth(size)))

    def _passes_in_depth(self, size: Size) -> Array:
        """Return the number of tube passes [-] in the depth of the bank, which is at most the number of rows."""
        return np.asarray(np.clip(self.tube_passes(size), 1, air_cooler_of(self.case).bank.rows))

    @property
    def equivalent_shell_type(self) -> str:
        """Return "X", TEMA's letter for the shell that is in crossflow as an air cooler is."""
        return "X"

    @property
    def flow_direction(self) -> str:
        """Return "cross", for the air's direction relative to the fluid."""
        return "cross"

    def mean_temperature_differences(
        self, temperatures: ShellTemperatures, balance: HeatBalance, size: Size, resistance: Array
    ) -> Array:
        """Return each segment's mean temperature difference in crossflow [K], reduced to allow for the last row."""
        differences = temperatures.crossflow(self.coolant_passes(size), resistance)
        effectiveness = temperatures.coolant_rise / (temperatures.mean_fluid_temperature() - temperatures.coolant_inlet)
        return differences / self._last_row_area_factor(effectiveness, balance, size)

    def _last_row_area_factor(self, effectiveness: Array, balance: HeatBalance, size: Size) -> Array:
        r"""Return the factor [-] on the area with which the last row of the last pass also finishes condensing.

        .. math::
            1 + w \frac{f(\varepsilon_p, n/p) - 1}{p}, \qquad \varepsilon_p = 1 - (1 - \varepsilon)^{1/p}

        Here :math:`\varepsilon` is the air's ``effectiveness`` over all :math:`n` rows, :math:`p` the number of
        passes, :math:`f` is ``last_row_factor`` and :math:`w` is ``_last_row_weight``.
        """
        passes = self._passes_in_depth(size)
        effectiveness = np.clip(effectiveness, _EFFECTIVENESS_MARGIN, 1 - _EFFECTIVENESS_MARGIN)
        pass_effectiveness = -np.expm1(np.log1p(-effectiveness) / passes)
        rows_per_pass = air_cooler_of(self.case).bank.rows / passes
        extra_in_last_pass = last_row_factor(pass_effectiveness, rows_per_pass) - 1
        return np.asarray(1 + _last_row_weight(balance) * extra_in_last_pass / passes)


class AirCooledCoilThermal(AirCooledThermal):
    """The heat transfer and flow arrangement of a plate-fin coil."""

    segments_per_shell = 16  # within 0.1 % of 256 segments, where the wide tubes of a bay would be 0.7 % off


class AirCooledSizing(InTubeSizing):
    """The sizes and limits of an air-cooled bay."""

    tube_count_sets_coolant_velocity = False
    min_coolant_velocity = 0.0
    usual_tube_length = 9.0
    allows_shells_in_series = False
    default_objective = "fan_power"

    def initial_tube_length(self, balance: HeatBalance, tube_count: Array) -> Array | float:
        """Return the first guess at the tube length [m].

        If the spec holds the face velocity, it is the length at which the air warms by a third of the way to the
        fluid's outlet dew point.
        """
        air = self.case.coolant_stream
        if not air.flow_follows_size:
            return super().initial_tube_length(balance, tube_count)
        (heat_capacity,) = air.coolant.get(air.inlet_temperature, "heat_capacity")
        enthalpy_rise = heat_capacity * (balance.outlet_dew_point - air.inlet_temperature) / 3
        face_area_per_metre = air_cooler_of(self.case).bank.face_area(tube_count, np.ones(1))
        return np.asarray(balance.duty / (enthalpy_rise * _face_mass_flux(self.case) * face_area_per_metre))

    def buildable_tubes_per_pass(self, tubes_per_pass: Array, passes: Array) -> Array:
        """Return the number of tubes in a pass [-], rounded up so that every row is full and all circuits are equal."""
        layout = air_cooler_of(self.case)
        rows = np.nan_to_num(layout.bank.rows, nan=1).astype(int)
        equal_groups = np.nan_to_num(passes if layout.circuits is None else layout.circuits, nan=1).astype(int)
        step = np.lcm(rows, equal_groups) / passes
        return np.asarray(np.ceil(tubes_per_pass / step) * step)

    def overrides_to_hold_passes(self, size: Size) -> dict[str, Array]:
        """Return the spec's keys and values that keep this size's passes; none, if the spec gives circuits instead."""
        if air_cooler_of(self.case).circuits is not None:
            return {}
        return super().overrides_to_hold_passes(size)

    @property
    def fin_density_range(self) -> tuple[float, float]:
        """Return the lowest and highest fin density [1/m] that the air-side correlation covers."""
        min_pitch, max_pitch = air_cooler_of(self.case).correlation.fin_pitch_range
        return 1 / max_pitch, 1 / min_pitch

    @property
    def inapplicable_limits(self) -> set[str]:
        """Return the spec's keys for limits that do not apply, which include the diameter of the absent shell."""
        return super().inapplicable_limits | {"bundle.max_shell_diameter"}


class AirCooledCoilSizing(AirCooledSizing):
    """The sizes and limits of a plate-fin coil."""

    usual_tube_length = 2.0


class AirCooledAdvice(InTubeAdvice):
    """The remedies and assumptions for an air-cooled condenser."""

    def avoid_temperature_cross(self) -> str:
        """Return a sentence that tells the user how to avoid a temperature cross in an air cooler."""
        return "Use more air or more passes."

    def reduce_coolant_pressure_drop(self) -> str:
        """Return a sentence that tells the user what to do when the air's pressure drop is over its limit."""
        return "Allow more, or use a lower face velocity, fewer rows or fewer fins."

    def reduce_fluid_pressure_drop(self) -> str:
        """Return the end of a sentence that says how to reduce the pressure drop inside an air cooler's tubes."""
        return "use fewer passes, more circuits or wider tubes."

    def assumptions(self, balance: HeatBalance, size: Size, fluid_pressure_drop: float) -> list[str]:
        """Return the sentences that state what was assumed about the tubes, the air and the fans of a single unit."""
        sentences = super().assumptions(balance, size, fluid_pressure_drop)
        sentences += [
            "The air is even over the face, none of it returns to the fans, and the fins are in perfect contact.",
            "The fans are in forced draught and cover 40 % of the face.",
        ]
        tube_passes = self.thermal.tube_passes(size)
        rows_share_a_pass = single_value(air_cooler_of(self.case).bank.rows > tube_passes)
        last_row_weight = single_value(_last_row_weight(balance))
        if rows_share_a_pass and last_row_weight > 0:
            sentences.append(
                "The last row of a pass meets the warmest air. Area is added so that it too condenses fully, "
                "which lowers F."
            )
        if rows_share_a_pass and last_row_weight < 1:
            sentences.append("The outlet quality is the mean over the rows; the last row condenses least.")
        if single_value(self.thermal.coolant_passes(size)) > 1:
            sentences.append("The first pass lies where the air leaves, and the air mixes between passes.")
        if single_value(tube_passes) % 1 > 0:
            sentences.append("The tubes do not divide evenly among the circuits, so each is given the mean number.")
        if self.case.methods.coolant_coefficient is not None:
            sentences.append(
                "The given coefficient is on the whole outside area. The air's pressure drop is that of plain fins."
            )
        return sentences
