"""Access to a spec's values while a case is set up, and the record of what is wrong with them."""

from __future__ import annotations

from collections.abc import Mapping
from typing import overload

import numpy as np

from condsize.arrays import Array, Mask, Real
from condsize.errors import InputError
from condsize.names import quote
from condsize.notices import Notice
from condsize.spec.barometer import ALTITUDE, BAROMETER, SEA_LEVEL, Gauge, above_sea_level
from condsize.spec.habits import example_in, habits_of
from condsize.spec.keys import KEYS
from condsize.spec.keys.fluid import TRAPPED
from condsize.spec.quantities import SI
from condsize.spec.spec import Spec
from condsize.spec.units import ATMOSPHERE
from condsize.spec.values import FREE_WORD, Value, bounds_text
from condsize.spec.written import rounding

FREE = "free outlet"  # among the values, in place of fluid.outlet_temperature = "free"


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
        if self.word("fluid.outlet_temperature") == FREE_WORD:
            self.values[FREE] = self.values.pop("fluid.outlet_temperature")
        self.implied: set[str] = set()  # the keys whose values come from a table, and not from the spec
        self.stated = spec._values  # as the spec has them, before a study's changes
        self.written = {name: text for name, text in spec._written.items() if name not in (changes or {})}
        self.problems = list(spec._problems.values())
        self.faults: list[Notice] = []
        self.warnings: list[Notice] = []
        for name, (code, message) in spec._doubts.items():
            if name not in (changes or {}):
                self.warnings.append(Notice(code, True, message))
        self.assumptions: list[str] = []
        self.faults_raise = True  # when they hold for every point
        self.complete = complete
        for name, value in self.values.items():
            if isinstance(value, np.ndarray):
                key = KEYS[name]
                good = (value >= key.low * (1 - 1e-12)) & (value <= key.high * (1 + 1e-12)) & np.isfinite(value)
                if key.kind == "count":
                    good &= value == np.round(value)
                self.fault(
                    "out-of-range",
                    ~good,
                    f"{name} is {{value:{key.kind}}}, {bounds_text(name)}.",
                    value=value,
                )

        for name, value in self.values.items():
            if isinstance(value, Gauge) and not name.startswith("datasheet."):  # which are printed as gauge again
                self._apply_barometer(name, value)

    def _apply_barometer(self, name: str, gauge: Gauge) -> None:
        self.values[name] = value = self.absolute(gauge)
        given = f"{name} = {quote(self.written[name])}" if name in self.written else name
        if name == "fluid.pressure" and not self.has(BAROMETER, ALTITUDE):
            self.assumptions.append(f"{given} is {SEA_LEVEL}")
        if value < KEYS[name].low:
            barometer = SI(self.absolute(Gauge(ATMOSPHERE)), "pressure")
            message = f"{given} leaves too little of a barometer of {barometer}. Check it, and {BAROMETER}."
            self.problems.append(message)
            self.values[name] = np.nan

    def absolute(self, pressure: float) -> float:
        """A pressure as `read_quantity` gave it, by this spec's barometer."""
        return pressure + float(np.ravel(above_sea_level(self.values))[0]) * isinstance(pressure, Gauge)

    def rounding(self, name: str) -> float:
        """Half a unit of the last digit that was written, in SI; 0 for a value that was not written as a text."""
        return rounding(name, self.written[name]) if name in self.written else 0.0

    def has(self, *names: str) -> bool:
        return not self.values.keys().isdisjoint(names)

    def under(self, table: str) -> list[str]:
        start = table + "."
        return [name for name in self.values if name.startswith(start)]

    @property
    def gas_flows(self) -> bool:
        """Whether [fluid.gas] describes a gas that passes through, and not one that is trapped."""
        return bool(self.under("fluid.gas")) and not self.has(TRAPPED)

    def unreadable(self, *names: str) -> bool:
        return any(isinstance(value := self.values.get(name), float) and value != value for name in names)

    @overload
    def number(self, name: str) -> Array | None: ...
    @overload
    def number(self, name: str, default: Real) -> Array: ...
    def number(self, name: str, default: Real | None = None) -> Array | None:
        value = self.values.get(name, default)
        return None if value is None else np.array(value, float, copy=None, ndmin=1)

    def required(self, name: str, instead: str = "") -> Array:
        if name not in self.values:
            self.missing(name, instead)
        return self.number(name, np.nan)

    def word(self, name: str, default: str = "") -> str:
        value = self.values.get(name)
        return value if isinstance(value, str) else default

    def missing(self, name: str, instead: str = "") -> None:
        if self.complete:
            table = name.rpartition(".")[0]
            self.problems.append(
                f"{name} is missing. Under [{table}] write, say, {example_in(name, habits_of(self.written))}"
                + (f"; {instead}." if instead else "")
            )

    def lacking(self, message: str) -> None:
        if self.complete:
            self.problems.append(message)

    def exclusive(self, *names: str) -> None:
        given = [name for name in names if name in self.values]
        if len(given) > 1:
            self.problems.append(
                f"{' and '.join(given)} each fix the same thing, and may contradict each other. Keep one."
            )

    def refuse(self, names: list[str], why: str) -> None:
        self.problems += [f"{name} {why}" for name in names if name in self.values and not self.unreadable(name)]

    def unused(self, names: list[str], why: str) -> None:
        if given := [name for name in names if name in self.values]:
            self.warnings.append(Notice("unused-key", True, f"Not used {why}: {', '.join(given)}."))

    def fault(self, code: str, where: Mask | bool, template: str, **values: Real) -> None:
        if np.count_nonzero(where):
            self.faults.append(Notice(code, where, template, values))

    def raise_problems(self) -> None:
        """Raise for everything that is wrong with all the points alike."""
        everywhere = [fault.text(0, SI) for fault in self.faults if self.faults_raise and np.size(fault.where) == 1]
        if self.problems or everywhere:
            raise InputError(self.problems + everywhere)
