"""A solved batch, and the quantities that its figures, checks and reports share."""

from __future__ import annotations

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from condsize.arrays import Array, Mask, Real
from condsize.case.model import Case, Size
from condsize.correlations import hei
from condsize.correlations.shell.baffles import Baffled
from condsize.equipment.bank import InShell
from condsize.equipment.base import Equipment
from condsize.equipment.channel import Hydraulics
from condsize.equipment.coolant import CoolantSide, wall_resistance
from condsize.equipment.side import Side
from condsize.geometry.spaces import Spaces
from condsize.geometry.standards import nozzle_room
from condsize.properties.film import Film
from condsize.solver.candidates import Candidate
from condsize.solver.job import Job
from condsize.solver.march import Path
from condsize.streams.curve import Place
from condsize.streams.load import Load
from condsize.streams.saturation import Saturation

SMALL_DROP = 0.1  # of the pressure: beyond it a solid bundle's drop says nothing of a bundle with lanes

# The columns of a sweep, in order.
COLUMNS = (
    "tube_count",
    "passes",
    "tube_length_m",
    "total_length_m",
    "duty_W",
    "area_root_m2",
    "area_outside_m2",
    "overdesign",
    "saturation_temperature_K",
    "saturation_pressure_Pa",
    "fluid_flow_kg_s",
    "outlet_quality",
    "wall_temperature_K",
    "coolant_outlet_temperature_K",
    "coolant_flow_kg_s",
    "coolant_velocity_m_s",
    "coolant_pressure_drop_Pa",
    "h_condensing_W_m2K",
    "h_coolant_W_m2K",
    "U_W_m2K",
    "mean_temperature_difference_K",
    "flooded_fraction",
    "enhancement",
    "shell_diameter_m",
    "fluid_pressure_drop_Pa",
    "tube_mass_kg",
    "pumping_power_W",
    "fouling_margin_m2K_W",
    "correction_factor",
    "fluid_outlet_temperature_K",
    "fluid_outlet_pressure_Pa",
    "subcooling_K",
    "dew_point_K",
    "bubble_point_K",
    "vent_flow_kg_s",
    "vent_vapour_flow_kg_s",
    "apparent_fouling_m2K_W",
    "cleanliness",
    "vibration_ratio",
    "gas_flow_kg_s",
    "condensate_temperature_K",
    "vent_dew_point_K",
    "mist_flow_kg_s",
    "water_dew_point_K",
    "free_water_flow_kg_s",
    "face_area_m2",
    "fan_power_W",
    "empty_mass_kg",
    "flooded_mass_kg",
)
WHOLE_COLUMNS = COLUMNS[:2]


@dataclass(frozen=True)
class Outcome:
    job: Job
    path: Path
    filled: Mask  # the duty was solved to use all the area, so there is no overdesign
    tubes_added: Mask = field(default_factory=lambda: np.zeros(1, bool))
    candidates: list[tuple[Candidate, Array]] = field(default_factory=list)
    # Where the outlet was found because the usual vent is out of reach: the overdesign for that vent, or -1.
    usual_overdesign: Array = field(default_factory=lambda: np.full(1, np.nan))

    @property
    def case(self) -> Case:
        return self.job.case

    @cached_property
    def equipment(self) -> Equipment:
        return self.job.equipment

    @property
    def size(self) -> Size:
        return self.path.size

    @property
    def load(self) -> Load:
        return self.path.load

    @cached_property
    def side(self) -> Side:
        return self.equipment.side(self.load, self.size)

    @cached_property
    def coolant(self) -> CoolantSide:
        return self.equipment.coolant_side(self.size)

    @cached_property
    def in_shell(self) -> InShell | None:
        return self.equipment.in_shell(self.side, self.coolant)

    @cached_property
    def saturation(self) -> Saturation:
        return self.load.curve.saturation

    @cached_property
    def area(self) -> Array:
        return self.case.root_area(self.size)

    @cached_property
    def needed_area(self) -> Array:
        return np.asarray(self.area / (1 + self.overdesign))

    @cached_property
    def overdesign(self) -> Array:
        spare, margin = self.area / self.path.area - 1, self.case.layout.margin
        if self.case.unknown in ("length", "count and length"):  # unless the vapour's drop set the length
            return np.where(np.abs(spare - margin) > 1e-3, spare, margin)
        return np.where(self.filled, 0, spare)

    @cached_property
    def conductance(self) -> Array:
        return self.path.conductance

    @cached_property
    def overall(self) -> Array:
        """U on the root area."""
        return self.conductance / self.path.area

    @cached_property
    def mean_difference(self) -> Array:
        return np.asarray(self.load.duty / (self.overall * self.needed_area))

    @cached_property
    def _wet_weights(self) -> Array:
        conductance = self.path.wet.nodes.conductance
        return np.asarray(conductance / conductance.sum(axis=0))

    def wet_mean(self, values: Real) -> Array:
        """Weighted so that resistances add up to 1/U."""
        return np.asarray((self._wet_weights * values).sum(axis=0))

    @cached_property
    def film_resistance(self) -> Array:
        return self.wet_mean(self.path.wet.film)

    @cached_property
    def gas_resistance(self) -> Array:
        return self.wet_mean(self.path.wet.gas)

    @cached_property
    def resistances(self) -> dict[str, Array]:
        """From the vapour to the coolant, on the root area, averaged over the wet wall.

        The first includes the gas phase. What a cleanliness, a given U or HEI's adds to the rest counts as fouling.
        """
        case, (hot_fouling, fouling) = self.case, self.coolant.foulings
        hot, wall = self.film_resistance + self.gas_resistance, wall_resistance(case)
        coolant = self.wet_mean(self.path.wet.coolant)
        if case.methods.overall or case.layout.cleanliness is not None:
            fouling = self.wet_mean(self.path.wet.total) - hot - hot_fouling - wall - coolant
        return {
            "condensing": hot,
            "condensing_fouling": hot_fouling,
            "wall": wall,
            "coolant_fouling": fouling,
            "coolant": coolant,
        }

    @cached_property
    def clean_resistance(self) -> Array:
        """1/U by our own films, with no fouling."""
        return np.asarray(sum(value for name, value in self.resistances.items() if "fouling" not in name))

    @cached_property
    def wet_flux(self) -> Array:
        return (self.load.latent_heat + self.load.superheat_heat - self.path.dry_heat) / self.path.wet.area

    @cached_property
    def temperatures(self) -> list[Array]:
        """Means of the wet wall: the vapour, then after each resistance."""
        steps = [self.wet_mean(self.path.wet.nodes.hot)]
        for resistance in self.resistances.values():
            steps.append(steps[-1] - self.wet_flux * resistance)
        return steps

    @cached_property
    def film(self) -> Film:
        """With a given U, the film takes its share of our own resistances."""
        flux = self.wet_flux
        if self.case.methods.overall:
            flux = flux * np.minimum(self.wet_mean(self.path.wet.total) / self.clean_resistance, 1)
        return self.case.vapour.fluid.film(self.load.curve.inlet.dew, flux * self.film_resistance)

    @cached_property
    def outlet(self) -> Place:
        edges = self.path.edges
        return self.load.outlet(edges.pressure[-1, -1] if edges and self.case.charges_pressure else None)

    @property
    def vent_chosen(self) -> Mask:
        """Where the vent's temperature is ours, and neither the spec's nor the unit's own."""
        return np.asarray(self.load.usual & np.isnan(self.usual_overdesign))

    @property
    def coldest_wall(self) -> Array:
        """Under the condensate, where the fluid's last stretch meets the coolant's inlet."""
        wall, cold = self.path.wet, self.load.coolant_inlet
        coldest = cold + (wall.nodes.hot[-1] - cold) * (1 - (wall.film + wall.gas) / wall.total)[-1].clip(0, 1)
        if pool := self.path.pool:
            share = (1 - pool.film / pool.total)[-1].clip(0, 1)
            pooled = cold + (self.load.liquid_outlet - cold) * share
            coldest = np.where(self.load.subcooling_heat > 0, np.fmin(coldest, pooled), coldest)
        return np.asarray(coldest)

    @property
    def to_coolant(self) -> Array:
        """The conductance from the film to the coolant."""
        return np.asarray(1 / (self.coolant.solid + self.resistances["coolant"]))

    @cached_property
    def hydraulics(self) -> Hydraulics:
        return self.job.hydraulics(self.size, self.load)

    @cached_property
    def end_bores(self) -> tuple[Array, Array]:
        return self.equipment.end_bores(self.side, self.coolant, self.outlet.phases)

    @cached_property
    def spaces(self) -> Spaces | None:
        """As they would be built: the march takes the number of baffles as smooth, and the outlet's bore roughly."""
        shell = self.case.layout.shell
        if self.in_shell is None or not isinstance(bank := self.in_shell.bank, Baffled):
            return None
        outlet, held = bank.outlet_space, (shell.inlet_spacing is not None, shell.outlet_spacing is not None)
        outlet = outlet if held[1] else np.fmax(outlet, nozzle_room(self.end_bores[1]))
        return Spaces.fitted(bank.length, bank.inlet_space, bank.span, outlet, held)

    @cached_property
    def suits_hei(self) -> Mask:
        """Where it is of the kind for which HEI's method was made: under vacuum, on cooling water, with little gas."""
        if not self.case.surface_condenser:
            return np.zeros(1, bool)
        load = self.load
        suits = (self.saturation.pressure <= hei.MOST_PRESSURE) & (load.coolant_inlet <= hei.WARMEST_INLET)
        return np.asarray(suits & (load.gas_flow <= hei.MOST_GAS * load.fluid_flow))

    @cached_property
    def has_lanes(self) -> Mask:
        """Where the bundle is a power plant's, whose pressure drop is not known."""
        return self.equipment.power_plant(self.load) if self.equipment.path_left_open else np.zeros(1, bool)

    @cached_property
    def shell_diameter(self) -> Array:
        return np.full(1, np.nan) if self.in_shell is None else self.in_shell.bundle.shell_diameter

    @cached_property
    def estimated_drop(self) -> Array:
        """The fluid's, however large."""
        return self.job.fluid_drop(self.path, self.side)

    @cached_property
    def _estimated_loss(self) -> Array:
        saturation = self.saturation
        return self.load.dew - saturation.dew_at(saturation.pressure - self.estimated_drop)

    @cached_property
    def needs_lanes(self) -> Mask:
        """Where a drop that is not charged is too large to stand for the real one."""
        large = (self.estimated_drop > SMALL_DROP * self.saturation.pressure) | (
            self._estimated_loss > self.mean_difference / 2
        )
        return np.asarray(large & (not self.case.charges_pressure))

    @cached_property
    def fluid_pressure_drop(self) -> Array:
        return np.where(self.needs_lanes, np.nan, self.estimated_drop)

    @property
    def saturation_loss(self) -> Array:
        """The fall in saturation temperature over that pressure drop."""
        return np.where(self.needs_lanes, np.nan, self._estimated_loss)
