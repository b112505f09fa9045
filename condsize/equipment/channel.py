"""Heat transfer and friction in one channel of coolant: a bore that is smooth, is ribbed or has an insert."""

from __future__ import annotations

from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

from condsize.arrays import Array, Real, value_at_point
from condsize.case.model import Methods, Size
from condsize.correlations.coolant import friction
from condsize.correlations.coolant.convection import (
    AL_ARABI_RANGES,
    DEVELOPED_LAMINAR_NUSSELT,
    MIN_TURBULENT_REYNOLDS,
    Convection,
    al_arabi,
    blend_flow_regimes,
)
from condsize.correlations.coolant.inserts import Insert
from condsize.correlations.coolant.ribbed_bore import RibbedBore, check_smooth_friction
from condsize.geometry.tube import Tube
from condsize.notices import Notice
from condsize.properties.coolant import Coolant

INSERT_ERROR_BAND = 0.2  # [-] the relative error of any insert's correlation
PRESSURE_DROP_PARTS = ("friction", "entry", "exit", "returns", "nozzles")  # fields of Hydraulics, and keys of a result
_ENTRANCE_LENGTH = 50  # [diameters] in a longer pass the entrance correction is under 3 %


def describe_ribs(tube: Tube) -> dict[str, Any] | None:
    """Return the ribs in the bore of a single tube as a result's inputs list them, or None for a smooth bore.

    The height is in metres and the helix angle in radians. A value that the spec did not give is None.
    """
    if (ribs := tube.ribs) is None:
        return None

    def plain_number(values: Array | None) -> Any:
        """Return the first point's value as a Python number in the same unit, or None if there is none."""
        return None if values is None else value_at_point(values, 0)

    return {
        "starts": None if ribs.starts is None else int(plain_number(ribs.starts)),
        "height_m": plain_number(ribs.height),
        "helix_angle_rad": plain_number(ribs.helix_angle),
        "constant": plain_number(ribs.constant),
        "friction_constant": plain_number(ribs.friction_constant),
        "friction_exponent": plain_number(ribs.friction_exponent),
    }


def _no_loss() -> Array:
    """Return a pressure drop of 0 Pa for every point."""
    return np.zeros(1)


@dataclass(frozen=True)
class Hydraulics:
    """The coolant's flow at its mean temperature, and its pressure drop over all the passes.

    Attributes
    ----------
    velocity : Array
        The velocity in a channel or across a bundle [m/s]. For air it is the face velocity.
    reynolds, prandtl : Array
        The Reynolds and Prandtl numbers [-].
    density : Array
        The density that goes with the velocity [kg/m³].
    friction : Array
        The pressure lost to friction along the channels or across the bundle [Pa].
    entry, exit, returns : Array
        The pressure lost in entering the tubes, in leaving them, and in the turns between passes [Pa].
    nozzles : Array
        The pressure lost in the inlet and outlet nozzles [Pa].
    """

    velocity: Array
    reynolds: Array
    prandtl: Array
    density: Array
    friction: Array
    entry: Array = field(default_factory=_no_loss)
    exit: Array = field(default_factory=_no_loss)
    returns: Array = field(default_factory=_no_loss)
    nozzles: Array = field(default_factory=_no_loss)

    @property
    def pressure_drop(self) -> Array:
        """Return the coolant's total pressure drop [Pa]."""
        return self.friction + self.entry + self.exit + self.returns + self.nozzles


@dataclass(frozen=True)
class Channel:
    """The bore of one tube with the coolant in it. A subclass can make it a channel of another shape.

    Attributes
    ----------
    coolant : Coolant
        The coolant's properties.
    tube : Tube
        The tube, with any ribs in its bore.
    methods : Methods
        The coolant's correlation, and any insert.
    """

    coolant: Coolant
    tube: Tube
    methods: Methods

    # Its shape

    @property
    def hydraulic_diameter(self) -> Array:
        """Return the channel's hydraulic diameter [m], which for a bore is its inside diameter."""
        return self.tube.inner_diameter

    @property
    def flow_area(self) -> Array:
        """Return the cross-section of one channel [m²], ignoring any ribs or insert."""
        return self.tube.flow_area

    @property
    def wetted_area_ratio(self) -> Array:
        """Return the heated surface that the coolant wets, over the tube's root area [-]."""
        return self.tube.inner_diameter / self.tube.root_diameter

    @property
    def insert(self) -> Insert | None:
        """Return the model of the tape or wire that lies in the coolant's path, or None if there is none."""
        return self.methods.insert

    @cached_property
    def ribbed_bore(self) -> RibbedBore | None:
        """Return the model of the ribs in the bore, or None if the bore is smooth."""
        return None if self.tube.ribs is None else RibbedBore.from_ribs(self.tube.ribs, self.tube.inner_diameter)

    @property
    def _ribs_for_heat_transfer(self) -> RibbedBore | None:
        """Return the model of the ribs if it sets the heat transfer, and otherwise None.

        If the spec gives its own constant for the coolant's correlation, the ribs set only the friction.
        """
        return self.ribbed_bore if self.methods.coolant_constant is None else None

    # Heat transfer

    @property
    def model_name(self) -> str:
        """Return the name of the model that gives the coolant's heat-transfer coefficient."""
        return (self.insert or self._ribs_for_heat_transfer or self.methods.coolant_correlation).name

    @property
    def error_band(self) -> float:
        """Return the relative error [-] within which the coolant's coefficient holds about 95 % of the data."""
        if self.insert:
            return INSERT_ERROR_BAND
        return (self._ribs_for_heat_transfer or self.methods.coolant_correlation).error_band

    def convection(self, flow: Array, temperature: Array, length: Array) -> tuple[Convection, Array]:
        """Return the coolant's coefficient on the root area [W/m²K] as a ``Convection``, and its viscosity [Pa s].

        Parameters
        ----------
        flow : Array
            The mass flow in one channel [kg/s].
        temperature : Array
            The coolant's bulk temperature [K].
        length : Array
            The length of one pass [m].

        Returns
        -------
        convection : Convection
            The coefficient, complete but for the ratio of the bulk viscosity to that at the wall.
        viscosity : Array
            The bulk viscosity [Pa s].
        """
        viscosity, conductivity, heat_capacity = self.coolant.get(
            temperature, "viscosity", "conductivity", "heat_capacity"
        )
        diameter = self.hydraulic_diameter
        reynolds = flow * diameter / self.flow_area / viscosity
        prandtl = viscosity * heat_capacity / conductivity
        h_per_nusselt = conductivity * (self.methods.coolant_scale * self.wetted_area_ratio / diameter)

        if insert := self.insert:
            nusselt = np.maximum(
                insert.nusselt(reynolds, prandtl, self.methods.insert_proportions), DEVELOPED_LAMINAR_NUSSELT
            )
            return Convection(h_per_nusselt * nusselt, insert.viscosity_exponent), viscosity

        length_ratio = length / diameter
        convection = blend_flow_regimes(
            lambda turbulent_reynolds: self._turbulent_nusselt(turbulent_reynolds, prandtl, length_ratio),
            (self._ribs_for_heat_transfer or self.methods.coolant_correlation).viscosity_exponent,
            reynolds,
            prandtl,
            length_ratio,
            h_per_nusselt,
            self._developed_laminar_nusselt,
        )
        return convection, viscosity

    def _turbulent_nusselt(self, reynolds: Array, prandtl: Array, length_ratio: Array) -> Array:
        """Return the mean turbulent Nusselt number [-] in a pass that is ``length_ratio`` diameters long."""
        if ribs := self._ribs_for_heat_transfer:
            return ribs.nusselt(reynolds, prandtl)
        methods = self.methods
        if methods.coolant_constant is None:
            nusselt = methods.coolant_correlation.nusselt(reynolds, prandtl)
        else:
            nusselt = methods.coolant_correlation.nusselt(reynolds, prandtl, methods.coolant_constant)
        return nusselt * al_arabi(reynolds, prandtl, length_ratio) if methods.corrects_for_entrance else nusselt

    @property
    def _developed_laminar_nusselt(self) -> Real:
        """Return the Nusselt number [-] of developed laminar flow in this channel."""
        return DEVELOPED_LAMINAR_NUSSELT

    # Pressure drop

    def hydraulics(self, total_flow: Array, temperature: Array, size: Size) -> Hydraulics:
        """Return the coolant's velocity [m/s] and pressure drops [Pa] through all the passes, without the nozzles.

        Parameters
        ----------
        total_flow : Array
            The mass flow that the channels of one pass share [kg/s].
        temperature : Array
            The coolant's mean temperature [K].
        size : Size
            The number of open channels in all the passes together, the passes, and the length of one [m].

        Returns
        -------
        Hydraulics
            The flow and the parts of its pressure drop.
        """
        density, viscosity, conductivity, heat_capacity = self.coolant.get(
            temperature, "density", "viscosity", "conductivity", "heat_capacity"
        )
        velocity = total_flow * size.passes / (size.tube_count * self.flow_area * density)
        reynolds = density * velocity * self.hydraulic_diameter / viscosity
        friction_factor = self._friction_factor(reynolds)
        velocity_head = density * velocity**2 / 2
        return Hydraulics(
            velocity=velocity,
            reynolds=reynolds,
            prandtl=viscosity * heat_capacity / conductivity,
            density=density,
            friction=friction_factor * size.tube_length * size.passes / self.hydraulic_diameter * velocity_head,
            entry=friction.ENTRY_LOSS * size.passes * velocity_head,
            exit=friction.EXIT_LOSS * size.passes * velocity_head,
            returns=friction.RETURN_LOSS * (size.passes - 1) * velocity_head,
        )

    def _friction_factor(self, reynolds: Array) -> Array:
        """Return Darcy's friction factor [-]. An insert is never given less than that of the empty tube."""
        if self.ribbed_bore:
            return self.ribbed_bore.friction(reynolds)
        empty_tube = friction.darcy_friction(reynolds, friction.DRAWN_TUBE_ROUGHNESS / self.hydraulic_diameter)
        if insert := self.insert:
            return np.asarray(np.maximum(empty_tube, insert.friction(reynolds, self.methods.insert_proportions)))
        return empty_tube

    # Ranges

    def check_model_range(self, reynolds: Array, prandtl: Array, length: Array) -> list[Notice]:
        """Return warnings for the points at which the coolant's correlations are outside their ranges.

        Parameters
        ----------
        reynolds, prandtl : Array
            The coolant's Reynolds and Prandtl numbers [-].
        length : Array
            The length of one pass [m].

        Returns
        -------
        list of Notice
            One notice for each bound.
        """
        methods = self.methods
        if insert := self.insert:
            return insert.check(reynolds, prandtl, methods.insert_proportions)

        message = (
            "The coolant's Reynolds number is {reynolds:,.0f}. Below 10,000 its coefficient is laminar, or "
            "interpolated from laminar, and less certain."
        )
        notices = [Notice("coolant-not-turbulent", reynolds < MIN_TURBULENT_REYNOLDS, message, {"reynolds": reynolds})]
        if self.ribbed_bore:
            notices += self.ribbed_bore.check(reynolds, prandtl)
        if self._ribs_for_heat_transfer:
            return notices

        # A slower flow has had its warning, and uses the correlation at its lowest Reynolds number.
        model = methods.coolant_correlation
        turbulent_reynolds = np.maximum(reynolds, MIN_TURBULENT_REYNOLDS)
        notices.append(model.reynolds_range.check(turbulent_reynolds, model.name, "coolant-model-range"))
        notices.append(model.prandtl_range.check(prandtl, model.name, "coolant-model-range"))
        if methods.coolant_constant is not None and model.has_constant and not self.ribbed_bore:
            notices.append(
                check_smooth_friction(model, methods.coolant_constant, reynolds, self.hydraulic_diameter, length)
            )
        if methods.corrects_for_entrance:
            notices += self._check_entrance_range(turbulent_reynolds, prandtl, length)
        return notices

    def _check_entrance_range(self, reynolds: Array, prandtl: Array, length: Array) -> list[Notice]:
        """Return warnings for short passes that are outside the range of Al-Arabi's entrance correction."""
        is_short = length < _ENTRANCE_LENGTH * self.hydraulic_diameter
        return [
            valid_range.check(value, "Al-Arabi's entrance correction", "coolant-model-range").restricted_to(is_short)
            for valid_range, value in zip(AL_ARABI_RANGES, (reynolds, prandtl), strict=True)
        ]
