"""The mapping that holds a result's data, in which costly values are worked out when they are first read."""

from __future__ import annotations

import json
import math
from collections.abc import Callable, Iterator, Mapping
from contextvars import copy_context
from typing import Any, Self

#: The ``schema_version`` of every result.
RESULT_VERSION = 1


class Deferred:
    """A value of a ``Record`` that is worked out when it is first read.

    The work runs with the context variables as they were when it was deferred. So it still sees the copies of the
    spec's files that were read then, even if a script has since rewritten them.

    Parameters
    ----------
    work : callable
        A function of no arguments that returns the value.
    """

    def __init__(self, work: Callable[[], Any]) -> None:
        """Keep the work, and a copy of the present context."""
        self._work = work
        self._context = copy_context()

    def evaluate(self) -> Any:
        """Do the work in the saved context, and return its value."""
        return self._context.copy().run(self._work)


class Record(Mapping[str, Any]):
    """A read-only mapping from a result's JSON keys to plain Python values, in SI.

    It is the data alone. The public ``Result`` is a subclass that adds attribute access and the saving of reports.

    Parameters
    ----------
    data : Mapping
        The values by key. Arrays become lists, numbers that are not finite become None, and a ``Deferred`` is kept
        until it is read. The key ``schema_version`` is put first.
    """

    def __init__(self, data: Mapping[str, Any]) -> None:
        """Copy the data, without working out any deferred value."""
        if isinstance(data, Record):
            self._data: dict[str, Any] = dict(data._data)
        else:
            self._data = _as_plain({"schema_version": RESULT_VERSION, **data}, keep_messages=True)

    def __getitem__(self, key: str) -> Any:
        """Return the value of a key, in SI, working it out first if it was deferred."""
        if isinstance(deferred := self._data[key], Deferred):
            value = _as_plain(deferred.evaluate(), keep_messages=True)
            # Two threads may both do the work. The first to finish stores its value, and both return that one.
            if self._data[key] is deferred:
                self._data[key] = value
        return self._data[key]

    def __contains__(self, key: object) -> bool:
        """Return whether the key is present, without working out its value."""
        return key in self._data

    def __getstate__(self) -> dict[str, Any]:
        """Return the state to pickle, with every deferred value worked out."""
        return {"_data": dict(self)}

    def __copy__(self) -> Self:
        """Return a shallow copy, in which the deferred values stay deferred."""
        return type(self)(self)

    def _with(self, **values: Any) -> Self:
        """Return a copy in which these keys are added or replaced."""
        copy = type(self)(self)
        copy._data |= _as_plain(values, keep_messages=True)
        return copy

    def __iter__(self) -> Iterator[str]:
        """Return an iterator over the keys, in the order of the JSON."""
        return iter(self._data)

    def __len__(self) -> int:
        """Return the number of keys."""
        return len(self._data)

    def to_dict(self) -> dict[str, Any]:
        """Return a deep copy of the result, made only of plain Python values.

        Returns
        -------
        dict
            Every key with its value in SI, as dicts, lists, strings, numbers, booleans and None. Parts that had not
            been read yet are worked out first.
        """
        return dict(_as_plain(self, keep_messages=False))

    def to_json(self) -> str:
        """Return the result as JSON.

        Returns
        -------
        str
            The text that the command prints with ``--json``. Its values are in SI.
        """
        return json.dumps(dict(self), indent=2, allow_nan=False)


def _as_plain(value: Any, keep_messages: bool) -> Any:
    """Return a deep copy of a value with no numpy types, and with None for each number that is not finite.

    A message from a notice is a subclass of ``str`` that can be written again in other units. It stays so if
    ``keep_messages`` is true, and otherwise becomes a plain string.
    """
    if type(value) is float:
        return value if math.isfinite(value) else None
    if value is None or type(value) in (str, int, bool, Deferred):
        return value
    if hasattr(value, "tolist"):
        value = value.tolist()
    if isinstance(value, Mapping):
        return {key: _as_plain(item, keep_messages) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_as_plain(item, keep_messages) for item in value]
    if isinstance(value, float) and not math.isfinite(value):
        return None
    if isinstance(value, str) and not keep_messages:
        return str(value)
    return value
