"""A result's data: plain values by their JSON keys, of which some are worked out when they are first read."""

from __future__ import annotations

import json
import math
from collections.abc import Callable, Iterator, Mapping
from contextvars import copy_context
from typing import Any, Self

RESULT_VERSION = 1


class Deferred:
    """A value that is worked out when it is first read, in the context in which it was put off."""

    def __init__(self, work: Callable[[], Any]) -> None:
        self._work, self._context = work, copy_context()

    def evaluate(self) -> Any:
        return self._context.copy().run(self._work)


class Record(Mapping[str, Any]):
    def __init__(self, data: Mapping[str, Any]) -> None:
        if isinstance(data, Record):
            self._data: dict[str, Any] = dict(data._data)  # what is unread stays so
        else:
            self._data = _plain({"schema_version": RESULT_VERSION, **data}, keep_text=True)

    def __getitem__(self, key: str) -> Any:
        if isinstance(later := self._data[key], Deferred):
            value = _plain(later.evaluate(), keep_text=True)
            if self._data[key] is later:  # two threads may both do the work, which changes nothing else
                self._data[key] = value
        return self._data[key]

    def __contains__(self, key: object) -> bool:
        return key in self._data

    def __getstate__(self) -> dict[str, Any]:
        return {"_data": dict(self)}

    def __copy__(self) -> Self:
        return type(self)(self)

    def _with(self, **more: Any) -> Self:
        twin = type(self)(self)
        twin._data |= _plain(more, keep_text=True)
        return twin

    def __iter__(self) -> Iterator[str]:
        return iter(self._data)

    def __len__(self) -> int:
        return len(self._data)

    def to_dict(self) -> dict[str, Any]:
        """A copy made of plain Python values."""
        return dict(_plain(self, keep_text=False))

    def to_json(self) -> str:
        """What `--json` prints."""
        return json.dumps(dict(self), indent=2, allow_nan=False)


def _plain(value: Any, keep_text: bool) -> Any:
    """Without numpy types, and with None for what is not a finite number."""
    if type(value) is float:
        return value if math.isfinite(value) else None
    if value is None or type(value) in (str, int, bool, Deferred):
        return value
    if hasattr(value, "tolist"):
        value = value.tolist()
    if isinstance(value, Mapping):
        return {key: _plain(item, keep_text) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(item, keep_text) for item in value]
    if isinstance(value, float) and not math.isfinite(value):
        return None
    return str(value) if isinstance(value, str) and not keep_text else value
