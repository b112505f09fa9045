"""This module chooses the models of phase equilibrium that suit a set of components, the best first.

Only the main components decide, so that a trace of another cannot change the model.
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from itertools import combinations, compress

import numpy as np
from scipy.constants import atm

from condsize.arrays import Array, Mask
from condsize.properties.build.activity import Nrtl, Unifac
from condsize.properties.build.components import Component, CompositionRefusedError, Family
from condsize.properties.build.equilibria import FLASH_ERRORS, EquilibriumModel, Helmholtz, PengRobinson, WithTraces
from condsize.properties.build.flash import Isobar

MODELS: dict[str, type[EquilibriumModel]] = {model.name: model for model in (Helmholtz, PengRobinson, Nrtl, Unifac)}

MIN_MAIN_FRACTION = 0.01  # [-] by mole, of what condenses. A component with less is a trace
# A component with a critical temperature below this [K] is beyond an activity model in ordinary service.
_MIN_SOLVENT_CRITICAL_TEMPERATURE = 400.0
# A halocarbon blend may have a little light hydrocarbon to carry its oil: this much, of pentanes or lighter.
_MAX_OIL_CARRIER_FRACTION = 0.065  # [-] by mole
_MAX_OIL_CARRIER_CRITICAL_TEMPERATURE = 475  # [K]

# How CoolProp's parameters for a pair are tested against Peng-Robinson's.
_MAX_DISAGREEMENT = 1.0  # [K]
_TESTED_FAMILIES = {Family.HYDROCARBON, Family.GAS}
_TEST_FRACTIONS = (0.1, 0.5, 0.9)  # [-] by mole
_TEST_BOILING_POINT = 313.15  # [K]
_TEST_PRESSURE_RANGE = (atm, 15e5)  # [Pa]
_TEST_MIN_TEMPERATURE = 223.15  # [K]
_MAX_VAPOUR_PRESSURE = 2e7  # [Pa] caps the extrapolated vapour pressure of a gas
_KELVIN_PER_VAPOUR_FRACTION = 50  # [K] so that 2 % of vapour left at the end counts as one kelvin


def models_for(components: list[Component], fractions: Array, requested: str = "") -> Iterator[EquilibriumModel]:
    """Yield the models that suit a mixture, the best first.

    Parameters
    ----------
    components : list of Component
        The components that may dissolve in each other.
    fractions : Array
        Their mole fractions [-].
    requested : str
        The spec's ``model.equilibrium``. If it is not empty, that model alone is yielded.

    Yields
    ------
    EquilibriumModel
        A model of all the components.

    Raises
    ------
    CompositionRefusedError
        If no model suits the components, or the requested one lacks parameters for them.
    """
    is_main = fractions >= min(MIN_MAIN_FRACTION, fractions.max())
    main_components = list(compress(components, is_main))
    for component in main_components:
        if component.family is Family.ACID:
            raise CompositionRefusedError(
                f"has {component.label}, whose vapour associates, which no model here describes"
            )
    if requested:
        yield _requested_model(requested, components)
        return

    has_model = False
    model_classes = _classes_for_main(main_components, fractions[is_main] / fractions[is_main].sum())
    for main_model in _usable_models(model_classes, main_components):
        has_model = True
        yield main_model if is_main.all() else _add_traces(main_model, components, is_main)
    if not has_model:
        raise CompositionRefusedError(
            "has components that are too unlike for Peng-Robinson's equation, and neither CoolProp, NRTL nor UNIFAC "
            "has parameters for all their pairs"
        )


def disagreement(first: Component, second: Component) -> float:
    """Return the most by which CoolProp's dew and bubble points of a pair differ from Peng-Robinson's [K].

    Three compositions are compared. Each is at the pressure at which it would boil at 40 °C by Raoult's law, kept
    between 1 and 15 bar.
    """
    models = (Helmholtz([first, second]), PengRobinson([first, second]))
    vapour_pressures = [min(c.vapour_pressure(_TEST_BOILING_POINT), _MAX_VAPOUR_PRESSURE) for c in (first, second)]
    worst = 0.0
    for fraction in _TEST_FRACTIONS:
        feed = np.array([fraction, 1 - fraction])
        pressure = float(np.clip(feed @ vapour_pressures, *_TEST_PRESSURE_RANGE))
        results = []
        for model in models:
            isobar = Isobar(model, feed, pressure)
            isobar.prepare()
            dew = isobar.dew_state()
            end = isobar.end_state(dew, _TEST_MIN_TEMPERATURE)
            results.append([dew.temperature, end.temperature, _KELVIN_PER_VAPOUR_FRACTION * end.vapour_fraction])
        worst = max(worst, float(np.ptp(results, axis=0).max()))
    return worst


def _requested_model(name: str, components: list[Component]) -> EquilibriumModel:
    """Return the model that the spec asks for, or refuse the composition if that model lacks parameters."""
    try:
        return MODELS[name](components)
    except ValueError as error:
        raise CompositionRefusedError(
            f'cannot be flashed with model.equilibrium = "{name}": {error}. Remove that key'
        ) from None


def _classes_for_main(components: list[Component], fractions: Array) -> list[type[EquilibriumModel]]:
    """Return the classes of model to try for the main components, the best first."""
    families = {component.family for component in components} - {Family.GAS}
    if len(components) == 1:
        return [Helmholtz, Unifac if Family.POLAR in families else PengRobinson]
    if Family.POLAR in families:
        return [Nrtl, Unifac, Helmholtz]
    if Family.HALOCARBON in families:
        # With more hydrocarbon than carries its oil, a halocarbon needs a fitted pair, which only CoolProp has.
        suits_peng_robinson = len(families) < 2 or _hydrocarbons_only_carry_oil(components, fractions)
        return [Helmholtz, PengRobinson] if suits_peng_robinson else [Helmholtz]
    if _are_all_solvents(components):
        return [Helmholtz, PengRobinson, Unifac]
    return [Helmholtz, PengRobinson]


def _hydrocarbons_only_carry_oil(components: list[Component], fractions: Array) -> bool:
    """Return whether the hydrocarbons are as few and as light as those that carry a refrigerant blend's oil."""
    is_hydrocarbon = [component.family is Family.HYDROCARBON for component in components]
    return sum(compress(fractions, is_hydrocarbon)) < _MAX_OIL_CARRIER_FRACTION and all(
        hydrocarbon.critical_temperature < _MAX_OIL_CARRIER_CRITICAL_TEMPERATURE
        for hydrocarbon in compress(components, is_hydrocarbon)
    )


def _are_all_solvents(components: list[Component]) -> bool:
    """Return whether every component is heavy enough for an activity model."""
    return all(component.critical_temperature > _MIN_SOLVENT_CRITICAL_TEMPERATURE for component in components)


def _usable_models(classes: list[type[EquilibriumModel]], components: list[Component]) -> Iterator[EquilibriumModel]:
    """Yield a model of each class that has parameters for these components, and CoolProp's only if they are sound."""
    for model_class in classes:
        with suppress(ValueError):
            model = model_class(components)
            tested_pairs = [
                pair for pair in combinations(components, 2) if {c.family for c in pair} <= _TESTED_FAMILIES
            ]
            if model_class is not Helmholtz or all(_coolprop_pair_is_sound(*pair) for pair in tested_pairs):
                yield model


@cache
def _coolprop_pair_is_sound(first: Component, second: Component) -> bool:
    """Return whether Peng-Robinson confirms CoolProp's pair. Many of its hydrocarbon pairs are rough estimates."""
    with suppress(*FLASH_ERRORS):
        return disagreement(first, second) <= _MAX_DISAGREEMENT
    return False


def _add_traces(main_model: EquilibriumModel, components: list[Component], is_main: Mask) -> EquilibriumModel:
    """Return a model of all the components: of the main model's own class if that is as good, else a combination."""
    extended = next(_usable_models([type(main_model)], components), None)
    if extended is not None and extended.reliability_note == main_model.reliability_note:
        if isinstance(extended, Helmholtz):
            is_suitable = not any(component.family is Family.POLAR for component in components)
        else:
            is_suitable = bool(is_main.sum() > 1)  # a lone main component says nothing of how the traces dissolve
        if is_suitable:
            return extended
    return WithTraces(main_model, _model_for_traces(components), is_main)


def _model_for_traces(components: list[Component]) -> EquilibriumModel:
    """Return the best model that has all the components. Peng-Robinson's, the last resort, always does."""
    families = {component.family for component in components}
    classes: list[type[EquilibriumModel]] = [PengRobinson]
    if Family.POLAR in families and _are_all_solvents(components):
        classes = [Nrtl, Unifac, PengRobinson]
    elif Family.HALOCARBON in families:
        classes = [Helmholtz, PengRobinson]
    return next(_usable_models(classes, components))
