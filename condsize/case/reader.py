"""Access to a spec's values while a case is set up, and the record of what is wrong with them."""

from __future__ import annotations

from collections.abc import Mapping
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

FREE_OUTLET_KEY = "free outlet"  # among the values, in place of fluid.outlet_temperature = "free"


class Reader:
    """A value that is missing or unreadable comes back as NaN, which fails no further check.

    `problems` hold for the whole batch; `faults` for some of its points. With `complete` false, missing keys
    are not problems: the spec may be meant for any command.
    """

    def __init__(
        self, spec: Spec, changes: Mapping[str, Value | Array | None] | None = None, complete: bool = True
    ) -> None:
        merged = {**spec._values, **(changes or {})}
        self.values = {name: value for name, value in merged.items() if value is not None}
        if self.text("fluid.outlet_temperature") == FREE_OUTLET:
            self.values[FREE_OUTLET_KEY] = self.values.pop("fluid.outlet_temperature")
        self.implied_keys: set[str] = set()  # the keys whose values come from a table, and not from the spec
        self.spec_values = spec._values  # as the spec has them, before a study's changes
        self.written = {name: text for name, text in spec._written.items() if name not in (changes or {})}
        self.problems = list(spec._problems.values())
        self.faults: list[Notice] = []
        self.warnings: list[Notice] = []
        for name, (code, message) in spec._doubts.items():
            if name not in (changes or {}):
                self.warnings.append(Notice(code, True, message))
        self.assumptions: list[str] = []
        self.raises_common_faults = True  # when they hold for every point
        self.requires_all_keys = complete
        for name, value in self.values.items():
            if isinstance(value, np.ndarray):
                key = KEYS[name]
                good = (value >= key.low * (1 - 1e-12)) & (value <= key.high * (1 + 1e-12)) & np.isfinite(value)
                if key.kind == "count":
                    good &= value == np.round(value)
                self.add_fault(
                    "out-of-range",
                    ~good,
                    f"{name} is {{value:{key.kind}}}, {bounds_text(name)}.",
                    value=value,
                )

        for name, value in self.values.items():
            if isinstance(value, Gauge) and not name.startswith("datasheet."):  # which are printed as gauge again
                self._apply_barometer(name, value)

    def _apply_barometer(self, name: str, gauge: Gauge) -> None:
        self.values[name] = value = self.absolute_pressure(gauge)
        given = f"{name} = {quote(self.written[name])}" if name in self.written else name
        if name == "fluid.pressure" and not self.has(BAROMETER_KEY, ALTITUDE_KEY):
            self.assumptions.append(f"{given} is {SEA_LEVEL_ASSUMPTION}")
        if value < KEYS[name].low:
            barometer = SI(self.absolute_pressure(Gauge(ATMOSPHERE)), "pressure")
            message = f"{given} leaves too little of a barometer of {barometer}. Check it, and {BAROMETER_KEY}."
            self.problems.append(message)
            self.values[name] = np.nan

    def absolute_pressure(self, pressure: float) -> float:
        """A pressure as `read_quantity` gave it, by this spec's barometer."""
        return pressure + float(np.ravel(barometer_offset(self.values))[0]) * isinstance(pressure, Gauge)

    def written_rounding(self, name: str) -> float:
        """Half a unit of the last digit that was written, in SI; 0 for a value that was not written as a text."""
        return rounding_error(name, self.written[name]) if name in self.written else 0.0

    def has(self, *names: str) -> bool:
        return not self.values.keys().isdisjoint(names)

    def keys_under(self, table: str) -> list[str]:
        start = table + "."
        return [name for name in self.values if name.startswith(start)]

    @property
    def has_flowing_gas(self) -> bool:
        """Whether [fluid.gas] describes a gas that passes through, and not one that is trapped."""
        return bool(self.keys_under("fluid.gas")) and not self.has(TRAPPED_GAS_KEY)

    def is_unreadable(self, *names: str) -> bool:
        return any(isinstance(value := self.values.get(name), float) and value != value for name in names)

    @overload
    def number(self, name: str) -> Array | None: ...
    @overload
    def number(self, name: str, default: Real) -> Array: ...
    def number(self, name: str, default: Real | None = None) -> Array | None:
        value = self.values.get(name, default)
        return None if value is None else np.array(value, float, copy=None, ndmin=1)

    def required_number(self, name: str, instead: str = "") -> Array:
        if name not in self.values:
            self.report_missing(name, instead)
        return self.number(name, np.nan)

    def text(self, name: str, default: str = "") -> str:
        value = self.values.get(name)
        return value if isinstance(value, str) else default

    def report_missing(self, name: str, instead: str = "") -> None:
        if self.requires_all_keys:
            table = name.rpartition(".")[0]
            self.problems.append(
                f"{name} is missing. Under [{table}] write, say, {example_line_in(name, infer_preferred_units(self.written))}"
                + (f"; {instead}." if instead else "")
            )

    def report_incomplete(self, message: str) -> None:
        if self.requires_all_keys:
            self.problems.append(message)

    def allow_only_one(self, *names: str) -> None:
        given = [name for name in names if name in self.values]
        if len(given) > 1:
            self.problems.append(
                f"{' and '.join(given)} each fix the same thing, and may contradict each other. Keep one."
            )

    def refuse(self, names: list[str], why: str) -> None:
        self.problems += [f"{name} {why}" for name in names if name in self.values and not self.is_unreadable(name)]

    def warn_unused(self, names: list[str], why: str) -> None:
        if given := [name for name in names if name in self.values]:
            self.warnings.append(Notice("unused-key", True, f"Not used {why}: {', '.join(given)}."))

    def add_fault(self, code: str, where: Mask | bool, template: str, **values: Real) -> None:
        if np.count_nonzero(where):
            self.faults.append(Notice(code, where, template, values))

    def raise_problems(self) -> None:
        """Raise for everything that is wrong with all the points alike."""
        everywhere = [
            fault.text(0, SI) for fault in self.faults if self.raises_common_faults and np.size(fault.where) == 1
        ]
        if self.problems or everywhere:
            raise InputError(self.problems + everywhere)
