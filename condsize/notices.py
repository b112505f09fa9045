"""Statements about some of the points of a batch: warnings, bad input, and duties with no solution."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from condsize.arrays import Mask, Real, value_at_point


@dataclass(frozen=True)
class Notice:
    """A message that applies to the points at which `where` is true.

    `template` is filled from `values` (SI) only when it is shown. A format that names a kind of
    quantity, as in "{speed:velocity}", is printed with its unit; any other is an ordinary format.
    """

    code: str
    where: Mask | bool
    template: str
    values: Mapping[str, Real] = field(default_factory=dict)

    def applies_at(self, index: int = 0) -> bool:
        return bool(value_at_point(np.asarray(self.where), index))

    def restricted_to(self, where: Mask | bool) -> Notice:
        return replace(self, where=np.asarray(self.where) & where)

    def with_prefix(self, words: str) -> Notice:
        """With these plain words before it."""
        return replace(
            self, template=(words.replace("{", "{{").replace("}", "}}") if self.values else words) + self.template
        )

    def text(self, index: int, show: Callable[[float, str], str]) -> str:
        """The message at one point; `show(value, format)` writes each value."""
        if not self.values:
            return self.template
        values = {name: value_at_point(value, index) for name, value in self.values.items()}
        text = _Worded(self.template.format(**{name: _Shown(value, show) for name, value in values.items()}))
        text.notice = Notice(self.code, True, self.template, values)
        return text


class _Worded(str):
    notice: Notice


def in_other_units(message: str, show: Callable[[float, str], str]) -> str:
    """A message that came from a notice, written again in other units."""
    return message.notice.text(0, show) if isinstance(message, _Worded) else message


def prefix_message(words: str, message: str) -> str:
    """A message after some plain words, which can still be reworded."""
    if not isinstance(message, _Worded):
        return words + message
    text = _Worded(words + message)
    text.notice = message.notice.with_prefix(words)
    return text


def message_to_json(message: str) -> Any:
    """A message as JSON can hold it, such that `restored` gives one that can still be reworded."""
    if not isinstance(message, _Worded):
        return message
    values = {name: np.asarray(value).item() for name, value in message.notice.values.items()}
    return [str(message), message.notice.code, message.notice.template, values]


def message_from_json(entry: Any) -> str:
    if isinstance(entry, str):
        return entry
    text, code, template, values = entry
    message = _Worded(text)
    message.notice = Notice(code, True, template, values)
    return message


def where_any_applies(notices: list[Notice]) -> Mask:
    """The points to which at least one of the notices applies."""
    return np.asarray(sum(np.asarray(notice.where) for notice in notices)) > 0


@dataclass(frozen=True)
class _Shown:
    value: float
    show: Callable[[float, str], str]

    def __format__(self, spec: str) -> str:
        return self.show(self.value, spec)


@dataclass(frozen=True)
class ValidityRange:
    """The span of one quantity over which a correlation was established."""

    quantity: str
    low: float
    high: float
    kind: str = ".4g"

    def check(self, value: Real, model: str, code: str) -> Notice:
        value = np.asarray(value)
        kind = self.kind
        return Notice(
            code,
            (value < self.low * (1 - 1e-9)) | (value > self.high * (1 + 1e-9)),
            f"{self.quantity} is {{value:{kind}}}, outside the range of {model} ({{low:{kind}}} to {{high:{kind}}}).",
            {"value": value, "low": self.low, "high": self.high},
        )
