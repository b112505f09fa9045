"""This module decides which keys of a spec give way when an override or a study sets another key.

Some keys say the same thing, as ``coolant.flow`` and ``coolant.outlet_temperature`` do once the duty
is known. ``ALTERNATIVE_KEYS`` lists those groups, and setting one member removes the others. The
exceptions are here: the specs in which two members of a group say different things.
"""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from condsize.spec.keys import ALTERNATIVE_KEYS
from condsize.spec.keys.coolant import COOLANT_OUTLET_KEYS
from condsize.spec.keys.fluid import TRAPPED_GAS_KEY

_COOLANT_FLOWS = {"coolant.flow", "coolant.volume_flow", "coolant.molar_flow"}
_COOLANT_OUTLETS = set(COOLANT_OUTLET_KEYS)
_LOADS = {"duty.heat", "fluid.flow", "fluid.molar_flow", "duty.refrigeration_capacity"}
_COMPRESSOR_POWER = "duty.compressor_power"
_CYCLE_RATIOS = {"duty.cop", "duty.heat_rejection_ratio"}
_DUTIES = _LOADS | {_COMPRESSOR_POWER}
_SUBCOOLING = {"fluid.subcooling", "subcooler.tubes"}


def keys_replaced_by(changes: Mapping[str, Any], values: Mapping[str, Any]) -> set[str]:
    """Return the keys that say the same thing as one of the changes, and so must give way to it.

    Parameters
    ----------
    changes : mapping
        The entries that are being set. Only the keys matter.
    values : mapping
        The entries that the spec has so far. Only the keys matter.

    Returns
    -------
    set of str
        The keys to remove. Some may be absent from ``values``, and none is among ``changes``.
    """
    changed = set(changes)
    given = set(values)
    alternatives = {key for group in ALTERNATIVE_KEYS if not changed.isdisjoint(group) for key in group}
    exceptions = _kept_for_tube(changed, given) | _kept_for_duty(changed, given) | _kept_for_fluid(changed, given)
    return alternatives - exceptions - changed


def _kept_for_tube(changed: set[str], given: set[str]) -> set[str]:
    kept = set()
    if "tube.root_diameter" not in given | changed:
        kept |= {"tube.fin_height", "tube.outer_diameter"}  # together they fix the root diameter
    if "tube.conductivity" in changed:
        kept.add("tube.material")  # which still gives the density and the velocity limit
    return kept


def _kept_for_duty(changed: set[str], given: set[str]) -> set[str]:
    kept = set()
    present = given | changed
    if not _DUTIES & present and not _COOLANT_FLOWS & changed:
        kept |= _COOLANT_FLOWS  # with no duty, an outlet temperature cannot stand in for the flow
    if not _LOADS & present:  # the compressor's power then fixes the duty, together with one of the ratios
        kept.add(_COMPRESSOR_POWER)
        if not _CYCLE_RATIOS & changed:
            kept |= _CYCLE_RATIOS
    coolant_fixes_the_duty = _COOLANT_OUTLETS & given and _COOLANT_FLOWS & given and not _DUTIES & given
    if coolant_fixes_the_duty:  # a flow then replaces only a flow, and an outlet only an outlet
        for group in (_COOLANT_OUTLETS, _COOLANT_FLOWS):
            if not group & changed:
                kept |= group
    return kept


def _kept_for_fluid(changed: set[str], given: set[str]) -> set[str]:
    kept = set()
    present = given | changed
    has_vent = TRAPPED_GAS_KEY not in present and any(key.startswith("fluid.gas.") for key in present)
    if has_vent:  # the outlet temperature is then that of the vent, and says nothing of the condensate's subcooling
        if not _SUBCOOLING & changed:
            kept |= _SUBCOOLING
        if "fluid.outlet_quality" not in changed:
            kept.add("fluid.outlet_temperature")
    if "fluid.properties.latent_heat" in given:
        kept |= {"fluid.pressure", "fluid.saturation_temperature"}  # a fluid that the user describes may need both
    return kept
