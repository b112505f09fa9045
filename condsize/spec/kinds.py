"""This module holds the one thing that the reader of a spec needs to know about each kind of condenser."""

from __future__ import annotations

from collections.abc import Mapping

_DEFAULT_TYPE = "shell-side"
# The stream that flows inside the tubes, for each value of condenser.type.
_TUBE_SIDE_STREAM: dict[object, str] = {
    "shell-side": "coolant",
    "in-tube-horizontal": "fluid",
    "in-tube-vertical": "fluid",
    "reflux": "fluid",
    "air-cooled": "fluid",
}


def tube_side_stream(values: Mapping[str, object]) -> str:
    """Return the stream inside the tubes, "coolant" or "fluid", given the values of a spec by key.

    This tells which stream an unknown key such as ``tube_side.fouling`` is about. If the type could
    not be read it was presumably meant to differ from the default, so the answer is "fluid".
    """
    return _TUBE_SIDE_STREAM.get(values.get("condenser.type", _DEFAULT_TYPE), "fluid")
