"""A designer's warnings as a fabricator is to read them: what is the matter, without the spec's keys or advice."""

from __future__ import annotations

import re

from condsize.notices import in_other_units
from condsize.report.blocks import Data
from condsize.spec.keys import KEYS
from condsize.spec.quantities import Units

_OF_THE_SPEC = ("unused-key", "code-page", "givens-differ", "typical-tube")
_KEY = re.compile(
    rf"\b(?:{'|'.join(sorted({key.partition('.')[0] for key in KEYS}))})\.[a-z_.]*[a-z]|\[[a-z._]+\]|`|--[a-z]"
)
_ADVICE = re.compile(
    r"(?i)(use|set|give|raise|lower|allow|add|check|choose|ask|to|or|for|otherwise|remove|drive|keep|see|try|write)\b"
)


def _in_words(clause: str) -> str:
    clause = re.sub(r",? \(?(since|as) \S*\w\.\w.*", "", clause).replace(" = ", " of ")
    return _KEY.sub(
        lambda key: "the " + re.sub(r"[._\[\]`-]+", " ", key[0]).replace("max ", "greatest ").strip(), clause
    )


def plainly(message: str) -> str:
    first, *rest = (clause.rstrip(".") for clause in re.split(r"(?<=[^A-Z])[.;] ", message))
    clauses = [_in_words(first), *(clause for clause in rest if not (_KEY.search(clause) or _ADVICE.match(clause)))]
    return " ".join(f"{clause[:1].upper()}{clause[1:]}." for clause in clauses)


def warning_lines(result: Data, u: Units) -> list[str]:
    """Of a unit for several cases, each kind that only a later case has is given once, under that case's name."""
    found = [("", warning) for warning in result["warnings"]]
    for case in result.get("cases", ())[1:]:
        known = {warning["code"] for _, warning in found}
        found += [(f"In {case['case']}: ", warning) for warning in case["warnings"] if warning["code"] not in known]
    return [
        name + plainly(in_other_units(warning["message"], u))
        for name, warning in found
        if warning["code"] not in _OF_THE_SPEC
    ]
