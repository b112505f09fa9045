"""These helpers write numbers and lists of phrases in the same way in every report."""

from __future__ import annotations

from condsize.spec.quantities import Units, format_significant


def percent(fraction: float | None, signed: bool = False) -> str:
    """Return a fraction as a whole percentage, such as "18 %", or "n/a" for None.

    With ``signed``, a percentage above zero has a plus sign.
    """
    if fraction is None:
        return "n/a"
    rounded = round(100 * fraction)
    if signed and rounded:
        return f"{rounded:+d} %"
    return f"{rounded} %"


def bar(fraction: float | None, full_width: int = 20) -> str:
    """Return a bar of block characters, which is ``full_width`` long for a fraction of 1."""
    return "■" * round(full_width * (fraction or 0))


def plural_noun(count: int, noun: str) -> str:
    """Return the form of a regular noun that goes with a count, such as "tube", "tubes" or "passes"."""
    if count == 1:
        return noun
    return noun + ("es" if noun.endswith("s") else "s")


def plural(count: int, noun: str) -> str:
    """Return a count with its noun, such as "1 pass" or "2 passes"."""
    return f"{count} {plural_noun(count, noun)}"


def joined(*phrases: str | None, by: str = ", ") -> str:
    """Return the phrases joined by a separator, leaving out any that is empty or None."""
    return by.join(phrase for phrase in phrases if phrase)


def capitalised(text: str) -> str:
    """Return the text with a capital first letter. Unlike ``str.capitalize``, this leaves the rest as it is."""
    return text[:1].upper() + text[1:]


def round_to_figures(value: float, figures: int) -> float:
    """Return the value rounded to a number of significant figures."""
    return float(f"{value:.{figures}g}")


def roughly(value: float, kind: str, units: Units, figures: int = 2) -> str:
    """Return an SI value in the reader's units, rounded to a few significant figures, such as "1200 kg"."""
    rounded = round_to_figures(units.convert(value, kind), figures)
    return f"{format_significant(rounded, figures)} {units.unit(kind)}"


def absolute_pressure(pressure: float, units: Units) -> str:
    """Return a pressure [Pa] in the reader's units, marked as absolute: "10.17 bar abs" or "147.5 psia"."""
    text = units(pressure, "pressure")
    return text if units.system == "us" else f"{text} abs"
