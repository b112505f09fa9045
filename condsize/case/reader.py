"""This module gives access to a spec's values while a case is set up, and collects what is wrong with them."""

from __future__ import annotations

from collections.abc import Mapping
from copy import copy
from typing import overload

import numpy as np

from condsize.arrays import Array, Mask, Real
from condsize.errors import InputError
from condsize.names import quote
from condsize.notices import Notice
from condsize.spec.as_written import rounding_error
from condsize.spec.barometer import ALTITUDE_KEY, BAROMETER_KEY, SEA_LEVEL_ASSUMPTION, Gauge, barometer_offset
from condsize.spec.keys import KEYS
from condsize.spec.keys.fluid import TRAPPED_GAS_KEY
from condsize.spec.preferred_units import example_line_in, infer_preferred_units
from condsize.spec.quantities import SI
from condsize.spec.spec import Spec
from condsize.spec.units import ATMOSPHERE
from condsize.spec.values import FREE_OUTLET, Value, bounds_text

# A reader holds fluid.outlet_temperature = "free" under this name, so that the key itself is always a number.
FREE_OUTLET_KEY = "free outlet"

_BOUND_TOLERANCE = 1e-12  # relative, so that a value on a key's bound survives its conversion to SI


class Reader:
    """A spec's values, with a record of the mistakes, warnings and assumptions that arise as they are read.

    A mistake is recorded and not raised, so that one run reports all of them; ``raise_problems`` ends the reading. A
    number that is missing or unreadable comes back as NaN, which fails no further check, so each mistake is reported
    only once.

    Parameters
    ----------
    spec : Spec
        The spec to read.
    changes : mapping, optional
        Values in SI, by dotted key, that replace the spec's. An array has one value for each point of a batch, and
        None removes a key.
    complete : bool
        Whether a missing key is a mistake. Pass False to check a spec that may be meant for any command.

    Attributes
    ----------
    values : dict
        The values in SI by dotted key, with gauge pressures made absolute. Reading adds what a listed tube or a
        mixture supplies.
    spec_values : dict
        The values as the spec has them, before any ``changes``.
    written : dict
        The text in which the spec wrote each value, for the keys that ``changes`` leaves alone.
    implied_keys : set of str
        The keys whose values were derived from a heat-release table or from a flow in moles.
    problems : list of str
        The mistakes that hold for the whole batch.
    faults : list of Notice
        The mistakes that depend on the numbers, and so may hold for only some points.
    warnings : list of Notice
        What the user should check, although the calculation goes on.
    assumptions : list of str
        What was assumed where the spec is silent or ambiguous.
    requested_properties : set of str
        The fluid's properties that ``problems`` already asks the user to give.
    requires_all_keys : bool
        The argument ``complete``.
    raises_common_faults : bool
        Whether ``raise_problems`` also raises for a fault that does not vary from point to point.
    """

    def __init__(
        self, spec: Spec, changes: Mapping[str, Value | Array | None] | None = None, complete: bool = True
    ) -> None:
        changes = changes or {}
        self.values = {name: value for name, value in {**spec._values, **changes}.items() if value is not None}
        if self.text("fluid.outlet_temperature") == FREE_OUTLET:
            self.values[FREE_OUTLET_KEY] = self.values.pop("fluid.outlet_temperature")
        self.spec_values = spec._values
        self.written = {name: text for name, text in spec._written.items() if name not in changes}
        self.implied_keys: set[str] = set()

        self.problems = list(spec._problems.values())
        self.faults: list[Notice] = []
        self.warnings = [
            Notice(code, True, message) for name, (code, message) in spec._doubts.items() if name not in changes
        ]
        self.assumptions: list[str] = []
        self.requested_properties: set[str] = set()
        self.requires_all_keys = complete
        self.raises_common_faults = True

        for name, value in self.values.items():
            if isinstance(value, np.ndarray):
                self._check_bounds(name, value)
        for name, value in self.values.items():
            # The datasheet prints its design pressures as gauge again, so the site's barometer does not move them.
            if isinstance(value, Gauge) and not name.startswith("datasheet."):
                self._apply_barometer(name, value)

    def _check_bounds(self, name: str, values: Array) -> None:
        """Record a fault at the points where a varied key is outside its bounds, or is a count that is not whole."""
        key = KEYS[name]
        is_valid = (
            (values >= key.low * (1 - _BOUND_TOLERANCE))
            & (values <= key.high * (1 + _BOUND_TOLERANCE))
            & np.isfinite(values)
        )
        if key.kind == "count":
            is_valid &= values == np.round(values)
        self.add_fault("out-of-range", ~is_valid, f"{name} is {{value:{key.kind}}}, {bounds_text(name)}.", value=values)

    def _apply_barometer(self, name: str, gauge: Gauge) -> None:
        """Replace a gauge or vacuum pressure among the values by the absolute pressure at the site."""
        pressure = self.absolute_pressure(gauge)
        self.values[name] = pressure
        given = f"{name} = {quote(self.written[name])}" if name in self.written else name
        if name == "fluid.pressure" and not self.has(BAROMETER_KEY, ALTITUDE_KEY):
            self.assumptions.append(f"{given} is {SEA_LEVEL_ASSUMPTION}")
        if pressure < KEYS[name].low:
            barometer = SI(self.absolute_pressure(Gauge(ATMOSPHERE)), "pressure")
            self.problems.append(
                f"{given} leaves too little of a barometer of {barometer}. Check it, and {BAROMETER_KEY}."
            )
            self.values[name] = np.nan

    # Asking for values

    def has(self, *names: str) -> bool:
        """Return whether any of these dotted keys is given."""
        return not self.values.keys().isdisjoint(names)

    def keys_under(self, table: str) -> list[str]:
        """Return the given keys of a table, such as "fluid.gas", and of the tables within it."""
        prefix = table + "."
        return [name for name in self.values if name.startswith(prefix)]

    @property
    def has_flowing_gas(self) -> bool:
        """Return whether ``[fluid.gas]`` describes a gas that passes through the unit, and not one that is trapped."""
        return bool(self.keys_under("fluid.gas")) and not self.has(TRAPPED_GAS_KEY)

    def is_unreadable(self, *names: str) -> bool:
        """Return whether any of these keys is given but could not be read. That has been reported already."""
        return any(isinstance(value := self.values.get(name), float) and value != value for name in names)

    @overload
    def number(self, name: str) -> Array | None: ...
    @overload
    def number(self, name: str, default: Real) -> Array: ...
    def number(self, name: str, default: Real | None = None) -> Array | None:
        """Return a key's value in SI units, or else the default, as an array over the points; None if neither."""
        value = self.values.get(name, default)
        return None if value is None else np.array(value, float, copy=None, ndmin=1)

    def required_number(self, name: str, instead: str = "") -> Array:
        """Return a key's value in SI units as an array over the points, or report it missing and return NaN.

        ``instead`` is as for ``report_missing``.
        """
        if name not in self.values:
            self.report_missing(name, instead)
        return self.number(name, np.nan)

    def text(self, name: str, default: str = "") -> str:
        """Return the text or the choice that a key holds, or the default if it is missing or unreadable."""
        value = self.values.get(name)
        return value if isinstance(value, str) else default

    def absolute_pressure(self, pressure: float) -> float:
        """Return the absolute pressure at the site [Pa], for a pressure [Pa] as it was parsed from its text.

        A ``Gauge`` was parsed against the standard atmosphere, and is moved to this spec's barometer. Any other
        pressure is absolute already.
        """
        offset = float(np.ravel(barometer_offset(self.values))[0])
        return pressure + offset if isinstance(pressure, Gauge) else pressure

    def written_rounding(self, name: str) -> float:
        """Return half a unit of the last digit written for a key, in SI units; 0 if it was not written as text."""
        return rounding_error(name, self.written[name]) if name in self.written else 0.0

    # Recording what is wrong

    def report_missing(self, name: str, instead: str = "") -> None:
        """Record that a required key is missing, with an example of it in the units that the spec prefers.

        Parameters
        ----------
        name : str
            The dotted key.
        instead : str, optional
            A clause that ends the message with another remedy, such as "or give fin_pitch".
        """
        if not self.requires_all_keys:
            return
        table = name.rpartition(".")[0]
        example = example_line_in(name, infer_preferred_units(self.written))
        other_remedy = f"; {instead}." if instead else ""
        self.problems.append(f"{name} is missing. Under [{table}] write, say, {example}{other_remedy}")

    def report_incomplete(self, message: str) -> None:
        """Record a problem that counts only if the spec must be complete for the command."""
        if self.requires_all_keys:
            self.problems.append(message)

    def allow_only_one(self, *names: str) -> None:
        """Record a problem if more than one of these keys is given."""
        given = [name for name in names if name in self.values]
        if len(given) > 1:
            self.problems.append(
                f"{' and '.join(given)} each fix the same thing, and may contradict each other. Keep one."
            )

    def refuse(self, names: list[str], why: str) -> None:
        """Record a problem for each of these keys that is given and readable. It reads as the key and then ``why``."""
        self.problems += [f"{name} {why}" for name in names if name in self.values and not self.is_unreadable(name)]

    def warn_unused(self, names: list[str], why: str) -> None:
        """Record one warning for those of these keys that are given. It reads as "Not used", ``why``, and the keys."""
        if given := [name for name in names if name in self.values]:
            self.warnings.append(Notice("unused-key", True, f"Not used {why}: {', '.join(given)}."))

    def add_fault(self, code: str, where: Mask | bool, template: str, **values: Real) -> None:
        """Record a mistake in the numbers, if it holds at any point of the batch.

        Parameters
        ----------
        code : str
            The status that the failing points get, such as "bad-input".
        where : Mask or bool
            True at the failing points.
        template : str
            The message, with fields such as ``{pitch:size}``, as a ``Notice`` takes it.
        **values : Real
            The values of those fields, in SI units.
        """
        if np.count_nonzero(where):
            self.faults.append(Notice(code, where, template, values))

    def raise_problems(self) -> None:
        """Raise one ``InputError`` for all the recorded mistakes that hold for the whole batch, if there are any."""
        common_faults = [
            fault.text(0, SI) for fault in self.faults if self.raises_common_faults and np.size(fault.where) == 1
        ]
        if self.problems or common_faults:
            raise InputError(self.problems + common_faults)


def scratch_reader(reader: Reader) -> Reader:
    """Return a copy of a reader whose messages are thrown away, for a first look at keys that are read again later.

    Their mistakes are then reported only once. The copy shares the dictionary of values with the original.
    """
    scratch = copy(reader)
    scratch.problems = []
    scratch.faults = []
    scratch.warnings = []
    scratch.assumptions = []
    scratch.requested_properties = set()
    return scratch
