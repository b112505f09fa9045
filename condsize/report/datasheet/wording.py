"""This module rewrites a designer's warnings for a fabricator, who needs the fault but not the spec's keys or advice.

A warning's notice holds its statement apart from its advice. The sheet shows the statement, with any key spelt out.
"""

from __future__ import annotations

import re

from condsize.notices import statement_of
from condsize.report.blocks import Data
from condsize.report.formatting import capitalised
from condsize.spec.keys import KEYS
from condsize.spec.quantities import Units

#: The codes of the warnings that are about how the spec was written, and not about the unit.
_SPEC_WARNING_CODES = ("unused-key", "code-page", "givens-differ", "typical-tube")

_DOTTED_KEYS = [key for key in KEYS if "." in key]

#: Each key of a spec, the longest first, with the equals sign that may follow it.
_KEY = re.compile(rf"\b({'|'.join(map(re.escape, sorted(_DOTTED_KEYS, key=len, reverse=True)))})\b( = )?")


def warning_lines(result: Data, units: Units) -> list[str]:
    """Return the warnings that concern the unit, reworded for a fabricator, in the reader's units.

    For a unit with several cases, a warning that only a later case has is given once, under that case's name.
    """
    prefixed_warnings = [("", warning) for warning in result["warnings"]]
    for case in result.get("cases", ())[1:]:
        codes_listed = {warning["code"] for _, warning in prefixed_warnings}
        new_warnings = [warning for warning in case["warnings"] if warning["code"] not in codes_listed]
        prefixed_warnings += [(f"In {case['case']}: ", warning) for warning in new_warnings]
    return [
        prefix + with_keys_in_words(statement_of(warning["message"], units))
        for prefix, warning in prefixed_warnings
        if warning["code"] not in _SPEC_WARNING_CODES
    ]


def with_keys_in_words(statement: str) -> str:
    """Return a statement with its keys spelt out, so that "bundle.length = 3 m" becomes "the bundle length of 3 m"."""

    def in_words(match: re.Match[str]) -> str:
        key, equals_sign = match.groups()
        words = key.replace("max_", "maximum_").replace(".", " ").replace("_", " ")
        return f"the {words} of " if equals_sign else f"the {words}"

    return capitalised(_KEY.sub(in_words, statement))
