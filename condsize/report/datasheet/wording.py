"""This module rewrites a designer's warnings for a fabricator, who needs the fault but not the spec's keys or advice.

A warning is stored as one text, with no separate field for its advice. The advice is therefore recognised by its
wording: after the first clause, any clause is dropped that names a key or an option, or that opens as advice does.
"""

from __future__ import annotations

import re

from condsize.notices import in_other_units
from condsize.report.blocks import Data
from condsize.report.formatting import capitalised
from condsize.spec.keys import KEYS
from condsize.spec.quantities import Units

#: The codes of the warnings that are about how the spec was written, and not about the unit.
_SPEC_WARNING_CODES = ("unused-key", "code-page", "givens-differ", "typical-tube")

_SPEC_TABLES = "|".join(sorted({key.partition(".")[0] for key in KEYS}))

#: A key such as ``bundle.length``, a table such as ``[fluid.gas]``, a quoted command, or a command-line option.
_SPEC_REFERENCE = re.compile(rf"\b(?:{_SPEC_TABLES})\.[a-z_.]*[a-z]|\[[a-z._]+\]|`|--[a-z]")

#: The words with which a clause of advice opens. A warning whose advice opens with another needs it added here.
_ADVICE_OPENING = re.compile(
    r"(add|allow|ask|change|check|choose|confirm|drive|extend|fit|give|increase|keep|lengthen|lower|make|raise|reduce"
    r"|remove|see|set|shorten|try|use|widen|write|for|or|otherwise|to)\b",
    re.IGNORECASE,
)

#: A full stop or a semicolon between clauses. One after a capital, as in an initial, counts only after a unit.
_CLAUSE_END = re.compile(r"(?:(?<=[^A-Z])|(?<=°[CF])|(?<=\d K)|(?<=\d kW))[.;] ")

#: The tail of a clause that gives a key as the reason, such as ", since bundle.length is not given".
_KEY_AS_REASON = re.compile(r",? \(?(since|as) \S*\w\.\w.*")

_KEY_PUNCTUATION = re.compile(r"[._\[\]`-]+")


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
        prefix + without_advice(in_other_units(warning["message"], units))
        for prefix, warning in prefixed_warnings
        if warning["code"] not in _SPEC_WARNING_CODES
    ]


def without_advice(message: str) -> str:
    """Return a warning's statements of fact as sentences, without its advice or any key of the spec."""
    first, *others = (clause.rstrip(".") for clause in _CLAUSE_END.split(message))
    facts = [clause for clause in others if not (_SPEC_REFERENCE.search(clause) or _ADVICE_OPENING.match(clause))]
    return " ".join(f"{capitalised(clause)}." for clause in (_with_keys_in_words(first), *facts))


def _with_keys_in_words(clause: str) -> str:
    """Return a clause with its keys spelt out, so that "bundle.length = 3 m" becomes "the bundle length of 3 m"."""

    def in_words(reference: re.Match[str]) -> str:
        return "the " + _KEY_PUNCTUATION.sub(" ", reference[0]).replace("max ", "greatest ").strip()

    clause = _KEY_AS_REASON.sub("", clause).replace(" = ", " of ")
    return _SPEC_REFERENCE.sub(in_words, clause)
