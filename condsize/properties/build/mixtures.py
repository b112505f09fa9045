"""This module builds the table of a composition: its condensing curves from a deep vacuum to near its critical point.

The table depends on nothing but the composition, so one cached table serves every design, rating and sweep. The steps
are to set aside what does not dissolve, to try each suitable model until one gives a good run of curves, and to store
that run.
"""

from __future__ import annotations

import json
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import compress

import numpy as np

from condsize.arrays import Array, Mask
from condsize.properties.build.choice import MIN_MAIN_FRACTION, models_for
from condsize.properties.build.components import Component, CompositionRefusedError, Family, components_of
from condsize.properties.build.dalton import DaltonModel, solution_components
from condsize.properties.build.equilibria import EquilibriumModel, Helmholtz
from condsize.properties.build.gases import MAX_GAS_BOILING_POINT
from condsize.properties.build.lattice import MIN_TEMPERATURE, NoCurve, flash_lattice, longest_run
from condsize.properties.build.mixture_table import tabulate_mixture
from condsize.properties.build.rows import Row
from condsize.properties.table import Stored

_WATER_TRIPLE_POINT = 273.16  # [K]
# With a gas or free water the curve ends at one of these [K]. Each is tried in turn until one gives a single solution.
_END_TEMPERATURES_WITH_GAS = (223.15, _WATER_TRIPLE_POINT, 293.15)
_MIN_ROWS = 4  # a table needs curves at this many successive pressures
# With this many failed pressures, the next end temperature is tried; and with this many, the next model.
_FAILURES_FOR_NEXT_TEMPERATURE = 2
_FAILURES_FOR_NEXT_MODEL = 4
# A run of more rows than this has neared the critical point, so failures among its last few pressures are not counted.
_LONG_RUN_ROWS = 15
_EXCUSED_LAST_PRESSURES = 4


@dataclass(frozen=True)
class _Attempt:
    """One model's curves over the lattice of pressures, down to one end temperature.

    Attributes
    ----------
    model : EquilibriumModel
    outcomes : list of Row or NoCurve
        The curve at each pressure, or why there is none.
    rows : list of Row
        The longest run of curves among them.
    """

    model: EquilibriumModel
    outcomes: list[Row | NoCurve]
    rows: list[Row]

    @property
    def has_two_liquids(self) -> bool:
        """Return whether the solution splits at any pressure."""
        return NoCurve.TWO_LIQUIDS in self.outcomes

    @property
    def failure_count(self) -> int:
        """Return the number of pressures at which a flash failed, away from the critical point."""
        is_long = len(self.rows) > _LONG_RUN_ROWS
        counted = self.outcomes[:-_EXCUSED_LAST_PRESSURES] if is_long else self.outcomes
        return counted.count(NoCurve.FAILED)


def build_mixture(request: str) -> Stored:
    """Return the table of a composition.

    Parameters
    ----------
    request : str
        A JSON list of four items: whether the amounts are by mass; a list of pairs of name and amount; whether inert
        gases dissolve; and the name of the model to use, or an empty string to choose one.

    Returns
    -------
    Stored
        The table that ``tabulate_mixture`` describes. If there is none, its only fact is ``failure``, which says why.
    """
    by_mass, amounts, gas_dissolves, requested_model = json.loads(request)
    try:
        with np.errstate(all="ignore"):
            components, feed = components_of(amounts, by_mass)
            return _build_table(components, feed, gas_dissolves, requested_model)
    except CompositionRefusedError as refusal:
        return Stored({"failure": str(refusal)}, {})


def _build_table(components: list[Component], feed: Array, gas_dissolves: bool, requested_model: str) -> Stored:
    """Return the table of these components at these mole fractions [-], or raise ``CompositionRefusedError``."""
    if all(component.is_permanent_gas for component in components):
        raise CompositionRefusedError("has only permanent gases, so nothing condenses")
    is_gas, is_free_water = _insoluble_parts(components, feed, gas_dissolves)
    models = _stream_models(components, feed, is_gas, is_free_water, requested_model)
    best = _best_attempt(models, feed, _end_temperatures(components, is_gas | is_free_water))

    if len(best.rows) < _MIN_ROWS:
        source = best.model.source
        if best.has_two_liquids:
            raise CompositionRefusedError(
                f"condenses, by {source}, to two liquid phases that dissolve in each other, which is not modelled"
            )
        raise CompositionRefusedError(
            f"cannot be flashed: {source} finds no dew and bubble points over any range of pressure"
        )
    # The iterator still holds the models that were not needed.
    other_model = next((model for model in models if _is_credible_alternative(model, best.model)), None)
    return tabulate_mixture(best.model, feed, best.rows, best.outcomes, other_model)


def _insoluble_parts(components: list[Component], feed: Array, gas_dissolves: bool) -> tuple[Mask, Mask]:
    """Return masks of the gases that do not dissolve, and of the water if it forms a liquid of its own."""
    is_water = np.array([component.is_water for component in components])
    is_immiscible = np.array([component.is_immiscible_with_water for component in components])
    is_gas = np.array([component.is_inert_gas and not gas_dissolves for component in components])
    is_light = np.array([_is_light(component) for component in components])
    is_main = feed * ~is_light >= MIN_MAIN_FRACTION * (feed @ ~is_light)

    # A polar liquid does not take up the light components as a hydrocarbon would, so they all stay gas.
    liquid_is_polar = (~is_light).any() and all(
        component.family is Family.POLAR and not component.is_immiscible_with_water
        for component in compress(components, is_main)
    )
    if liquid_is_polar:
        is_gas = is_gas | is_light

    # Water is free if an immiscible liquid forms, and no main component could dissolve both.
    water_is_free = (is_immiscible & ~is_gas).any() and (is_immiscible | is_water | is_light)[is_main].all()
    return is_gas, is_water & water_is_free


def _is_light(component: Component) -> bool:
    """Return whether a component is a gas, or an organic that boils as low as one, such as ethane."""
    if component.family is Family.GAS:
        return True
    return component.is_immiscible_with_water and component.boiling_point < MAX_GAS_BOILING_POINT


def _end_temperatures(components: list[Component], is_insoluble: Mask) -> list[float]:
    """Return the temperatures [K] at which the curves may end, in the order to try. Water is kept from freezing."""
    if not is_insoluble.any() and not any(component.is_permanent_gas for component in components):
        return [MIN_TEMPERATURE]
    if any(component.is_water for component in components):
        return [temperature for temperature in _END_TEMPERATURES_WITH_GAS if temperature >= _WATER_TRIPLE_POINT]
    return list(_END_TEMPERATURES_WITH_GAS)


def _stream_models(
    components: list[Component], feed: Array, is_gas: Mask, is_free_water: Mask, requested_model: str
) -> Iterator[EquilibriumModel]:
    """Yield the models of the whole stream, the best first. Only what dissolves has a part in the choice."""
    is_solution = ~is_gas & ~is_free_water
    solution = list(compress(components, is_solution))
    for model in models_for(solution, feed[is_solution] / feed[is_solution].sum(), requested_model):
        yield model if is_solution.all() else DaltonModel(model, components, is_gas, is_free_water)


def _best_attempt(models: Iterator[EquilibriumModel], feed: Array, end_temperatures: list[float]) -> _Attempt:
    """Try the models in turn until one is good enough, and return the attempt with the longest run of curves."""
    attempts: list[_Attempt] = []
    for model in models:
        for end_temperature in end_temperatures:
            outcomes = flash_lattice(model, feed, end_temperature)
            latest = _Attempt(model, outcomes, longest_run(outcomes))
            attempts.append(latest)
            if not latest.has_two_liquids and latest.failure_count < _FAILURES_FOR_NEXT_TEMPERATURE:
                break
        if latest.has_two_liquids:
            # A second liquid is a finding, which no other model may overrule.
            attempts = [attempt for attempt in attempts if attempt.model is model]
            break
        if len(latest.rows) >= _MIN_ROWS and latest.failure_count < _FAILURES_FOR_NEXT_MODEL:
            break
    return max(attempts, key=lambda attempt: len(attempt.rows))


def _is_credible_alternative(other: EquilibriumModel, chosen: EquilibriumModel) -> bool:
    """Return whether another model is worth comparing with the chosen one.

    CoolProp's is not, since it comes after another model only for want of a better. Nor is any for a single component.
    """
    is_mixture = len(solution_components(chosen)) > 1
    return is_mixture and other.name not in (chosen.name, Helmholtz.name) and not other.reliability_note
