"""This module tells the user when a pressure that is marked neither absolute nor gauge is taken as absolute."""

from __future__ import annotations

import re

from condsize.case.reader import Reader
from condsize.names import quote
from condsize.notices import Notice
from condsize.spec.quantities import says_absolute_or_gauge
from condsize.spec.units import ATMOSPHERE

# A column of mercury between these fractions of an atmosphere, such as 28 inHg, is a usual reading of a vacuum gauge.
_USUAL_VACUUM_READINGS = (0.8, 0.975)


def note_if_taken_as_absolute(reader: Reader, name: str) -> None:
    """Record the assumption that the pressure under this key is absolute, if its text does not say.

    The fluid's pressure also gets a warning if it looks like the reading of a vacuum gauge or a water gauge.
    """
    text = reader.written.get(name)
    if text is None or says_absolute_or_gauge(text):
        return
    reader.assumptions.append(f"{name} = {quote(text)} is taken as absolute; write barg or psig for gauge.")
    if name == "fluid.pressure" and (mark := _likely_missing_mark(text, reader.number(name, float("nan"))[0])):
        message = f"{name} = {quote(text)} is taken as absolute, but looks like a dial's reading."
        advice = f"Write {quote(f'{text} {mark}')} or {quote(f'{text} abs')}."
        reader.warnings.append(Notice("ambiguous-number", True, message, advice=advice))


def _likely_missing_mark(text: str, pressure: float) -> str | None:
    """Return "vacuum" or "gauge" if a pressure [Pa] written as a column of liquid probably lacks that word."""
    if re.search(r"(?i)hg|mercury", text):
        low, high = _USUAL_VACUUM_READINGS
        return "vacuum" if low < pressure / ATMOSPHERE < high else None
    return "gauge" if re.search(r"(?i)w\.?g|water gauge", text) else None
