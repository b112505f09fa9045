"""This module defines the notice: a statement about some of the points of a batch.

A notice may be a warning, a fault in the input, or the reason why a duty has no solution. It holds a
template and values in SI, and is worded only when it is shown. The worded message remembers its notice,
so a report can write it again in other units without reading its text.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any, TypeAlias

import numpy as np

from condsize.arrays import Mask, Real, value_at_point

# A function from a value in SI and its format to text, such as `condsize.spec.quantities.SI`.
ValueWriter: TypeAlias = Callable[[float, str], str]

_RANGE_TOLERANCE = 1e-9  # relative, so that a value on the end of a range is not put outside it by rounding


@dataclass(frozen=True)
class Notice:
    """A notice is a message that applies to some of the points of a batch.

    Attributes
    ----------
    code : str
        The warning code or the status, such as ``"undersized"``.
    where : mask or bool
        The points to which it applies. A single value holds for all of them.
    template : str
        The statement of what happened, with a field for each value.
        A format that names a kind of quantity, as in
        ``"{speed:velocity}"``, is written with its unit; any other is an ordinary Python format.
        Without values the template is the message itself, and its braces have no meaning.
    values : mapping
        The value of each field in SI: one for each point, or one for all.
    advice : str
        What the user should do, as a template with the same fields. It follows the statement in a message. A
        datasheet is for the fabricator, and leaves it out.
    """

    code: str
    where: Mask | bool
    template: str
    values: Mapping[str, Real] = field(default_factory=dict)
    advice: str = ""  # The default also serves a notice that was pickled without this attribute.

    @property
    def whole_template(self) -> str:
        """Return the template of the whole message: the statement, and then any advice."""
        return f"{self.template} {self.advice}" if self.advice else self.template

    def applies_at(self, index: int = 0) -> bool:
        """Return whether the notice applies to the point with this index."""
        return bool(value_at_point(np.asarray(self.where), index))

    def restricted_to(self, where: Mask | bool) -> Notice:
        """Return the notice for only those of its points at which ``where`` is true."""
        return replace(self, where=np.asarray(self.where) & where)

    def with_prefix(self, prefix: str) -> Notice:
        """Return the notice with a plain text before its message. Braces in that text are shown as they are."""
        if self.values:
            prefix = prefix.replace("{", "{{").replace("}", "}}")
        return replace(self, template=prefix + self.template)

    def text(self, index: int, show: ValueWriter) -> str:
        """Return the message at one point.

        Parameters
        ----------
        index : int
            The index of the point in its batch.
        show : callable
            The function that writes each value, called as ``show(value, format)``.
        """
        if not (self.values or self.advice):
            return self.template
        values = {name: value_at_point(value, index) for name, value in self.values.items()}
        text = self.whole_template
        if values:
            text = text.format(**{name: _TemplateField(value, show) for name, value in values.items()})
        return _worded(text, replace(self, where=True, values=values))


@dataclass(frozen=True)
class _TemplateField:
    """This holds a value in a template, and passes its format to a function that knows about units."""

    value: float
    show: ValueWriter

    def __format__(self, format_spec: str) -> str:
        return self.show(self.value, format_spec)


class _Worded(str):
    """This is a message that remembers the notice from which it was worded. Stored pickles name this class."""

    notice: Notice  # with the values of the one point


def _worded(text: str, notice: Notice) -> _Worded:
    message = _Worded(text)
    message.notice = notice
    return message


def in_other_units(message: str, show: ValueWriter) -> str:
    """Return a message with its values written again by ``show``. One that came from no notice is unchanged."""
    return message.notice.text(0, show) if isinstance(message, _Worded) else message


def statement_of(message: str, show: ValueWriter) -> str:
    """Return a message without its advice, with its values written by ``show``.

    A message that came from no notice, as in a result that was read back from JSON, is returned whole.
    """
    return replace(message.notice, advice="").text(0, show) if isinstance(message, _Worded) else message


def prefix_message(prefix: str, message: str) -> str:
    """Return a message with a plain text before it. Unlike a joined string, it can still be put in other units."""
    if not isinstance(message, _Worded):
        return prefix + message
    return _worded(prefix + message, message.notice.with_prefix(prefix))


def message_to_json(message: str) -> Any:
    """Return a message in a form that JSON can hold: the text alone, or a list of it and the parts of its notice."""
    if not isinstance(message, _Worded):
        return message
    values = {name: np.asarray(value).item() for name, value in message.notice.values.items()}
    return [str(message), message.notice.code, message.notice.whole_template, values]


def message_from_json(entry: Any) -> str:
    """Return the message that ``message_to_json`` stored, which can again be put in other units."""
    if isinstance(entry, str):
        return entry
    text, code, template, values = entry
    return _worded(text, Notice(code, True, template, values))


def where_any_applies(notices: list[Notice]) -> Mask:
    """Return the mask of the points to which at least one of the notices applies."""
    notice_count = sum(np.asarray(notice.where) for notice in notices)
    return np.asarray(notice_count) > 0


@dataclass(frozen=True)
class ValidityRange:
    """This record holds the span of one quantity over which a correlation was established.

    Attributes
    ----------
    quantity : str
        The name of the quantity, as it opens a sentence.
    low, high : float
        The ends of the span, in SI. Both are within it.
    kind : str
        How the values are shown: a kind of quantity such as ``"velocity"``, or an ordinary format.
    """

    quantity: str
    low: float
    high: float
    kind: str = ".4g"

    def check(self, value: Real, model: str, code: str) -> Notice:
        """Return the warning for the points at which the quantity is outside this range.

        Parameters
        ----------
        value : float or array
            The quantity at each point, in SI.
        model : str
            The name of the correlation, as it follows "the range of".
        code : str
            The warning code.
        """
        value = np.asarray(value)
        kind = self.kind
        is_outside = (value < self.low * (1 - _RANGE_TOLERANCE)) | (value > self.high * (1 + _RANGE_TOLERANCE))
        return Notice(
            code,
            is_outside,
            f"{self.quantity} is {{value:{kind}}}, outside the range of {model} ({{low:{kind}}} to {{high:{kind}}}).",
            {"value": value, "low": self.low, "high": self.high},
        )
