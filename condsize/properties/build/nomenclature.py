"""This module checks whether the parts of a chemical's name add up to a formula.

It reads no structure, so it cannot tell isomers apart. It only checks a name that a list already gives to a chemical.

Hydrogen is not counted directly. In its place stands the degree of unsaturation, written as an element "U": the number
of pairs of hydrogen atoms that rings and multiple bonds displace. So "dichloroethylene" is 2 × Cl + C2 + U, which fits
C2H2Cl2 and not C2H4Cl2.
"""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Mapping
from functools import cache

_Counts = tuple[float, ...]  # of each element of the formula sought, in that formula's order
_NamePart = tuple[str, Mapping[str, float]]  # a piece of a name, and the atoms that it adds

# The multiplying prefixes, from "mono" to "nonatetraconta".
_UNITS = ("", "hen", "do", "tri", "tetra", "penta", "hexa", "hepta", "octa", "nona")
_MULTIPLIERS = {
    "mono": 1,
    "di": 2,
    "bi": 2,
    "bis": 2,
    "tris": 3,
    "tetrakis": 4,
    "undeca": 11,
    "eicosa": 20,
    "icosa": 20,
}
_MULTIPLIERS |= {word: count for count, word in enumerate(_UNITS) if count > 2} | {"heneicosa": 21}
_MULTIPLIERS |= {
    unit + word: tens + count
    for word, tens in (("deca", 10), ("cosa", 20), ("triaconta", 30), ("tetraconta", 40))
    for count, unit in enumerate(_UNITS)
}
# Each formula here is what the parts of a name that follow it add. A part that is listed twice may mean either.
_NAME_PARTS = """
    -: a e o an ane yl ylene ylidene iso neo sec tert normal mono ester acid hydrogen
    C: meth form carb carbon   C2: eth acet oxal   C3: prop propi propion malon   C4: but butyr succin
    C5: am valer pival glutar   C6: capro adip   C7: enanth   C8: capryl   C9: pelargon azela   C10: capr sebac
    C12: laur   C14: myrist   C16: palmit cet   C18: stear   C18U: ole   C18U2: linole   C2O: glycol   C3O: lact
    C2U: vinyl vinylidene   C3U: allyl acryl   C4U: crot croton methacryl methallyl male fumar   C2U2: acetylene
    C3U2: propargyl   C6U4: benz benzen phen   C7U4: benz benzyl tol tolu benzal   C8U4: xyl phthal terephthal
    C10U7: naphth   C7OU4: cres anis salicyl   C9U5: cinnam   C4OU3: fur   C5OU3: furfur   C5NU4: pyrid
    C6NU4: anilin   C3O3: glycer glycerin glycerol   C3O2U: glycid   CO: carbinol   COU: ketone carbonyl formyl
    C2OU: acetyl aceto   C3OU: propionyl   C4OU: butyryl   C2O2U: acetoxy   CO3U: carbonate
    CO2U: carboxy carboxylic carboxylate   C4NU: pyrrolid   C5NU: piperid   C3O2U: dioxolan   C20: arachid   C22: behen
    U: en ene ylene cyclo spiro   U2: yn yne   O: ol alcohol hydroxy oxy oxa ox ether oxide   O2: glycol peroxide peroxy
    OU: al aldehyde one on oxo keto oyl epoxy oxide   O2U: ic ate   O2U2: lactone   NOU2: lactam   O3U2: icanhydride
    N: amin amine aza   NU: imine   NU2: nitrile   CNU2: cyano cyanide   NOU: amide nitroso   NO2U: nitro nitrite
    NO3U: nitrate   CNOU2: isocyanate isocyanato   CNSU2: thiocyanate   N2: hydrazine
    S: thi thio thia thiol mercapto mercaptan sulfide sulfanyl sulfur   SO: sulfoxide sulfinyl   SO2: sulfone sulfonyl
    SO3: sulfite sulfonic sulfonate   SO4: sulfate   P: phosphine phosphorus   PO3: phosphite   PO4: phosphate
    Si: sil silicon   SiO4: silicate orthosilicate   F: fluor fluoride   Cl: chlor chloride   Br: brom bromide
    I: iod iodide   CCl3: chloroform
"""
# Words that say where a group is or how it lies, and add no atoms.
_LOCANTS = re.compile(r"\b(?:[a-z]|dl|cis|trans|a?sym|unsym|alpha|beta|gamma|delta|omega|ortho|meta|para|meso)\b")
_DIBASIC_ACIDS = ("oxal", "malon", "succin", "glutar", "adip", "azela", "sebac", "male", "fumar", "phthal")
_HALOGENS = ("F", "Cl", "Br", "I")
_MAX_MULTIPLIED_PARTS = 5  # a multiplying prefix applies to a run of no more than this many parts
_UNSATURATION_MARGIN = 20  # a partial sum may exceed the formula's unsaturation by this, since "hydro" takes some away


def atoms_of(formula: str) -> Counter[str]:
    """Return the number of atoms of each element in a formula that has no brackets.

    >>> dict(atoms_of("CH3COOH"))
    {'C': 2, 'H': 4, 'O': 2}
    """
    atoms: Counter[str] = Counter()
    for symbol, count in re.findall(r"([A-Z][a-z]?)(\d{0,3})", formula):
        atoms[symbol] += int(count or 1)
    return atoms


def name_fits_formula(name: str, formula: str, parents: Mapping[str, str]) -> bool:
    """Return whether some reading of a chemical's name gives the formula.

    Parameters
    ----------
    name : str
        The name, as a list spells it.
    formula : str
        The molecular formula.
    parents : mapping of str to str
        The formulas of further words on which names are built, such as "pyridine".

    Returns
    -------
    bool

    Examples
    --------
    >>> name_fits_formula("dichloroethylene", "C2H2Cl2", {})
    True
    >>> name_fits_formula("dichloroethylene", "C2H4Cl2", {})
    False
    """
    name = name.lower().replace("sulph", "sulf")
    without_locants = _LOCANTS.sub("", re.sub(r"\d+[a-z]?\b", " ", name))
    letters = "".join(re.findall("[a-z]+", without_locants))
    if not _names_a_whole_molecule(name, letters):
        return False
    # A final "ylene" is a double bond. Elsewhere it may be a bridge, as in "ethylene glycol".
    letters = re.sub("(?<!x)(?<!acet)ylene$", "ene", letters)

    atoms = atoms_of(formula)
    if not atoms["C"] and atoms["H"] and not atoms["Si"]:  # a hydride's name is not built up in this way
        return False
    goal = _skeleton(formula)
    if not atoms["C"] or not atoms["H"] + atoms["F"] + atoms["Cl"] + atoms["Br"]:
        del goal["U"]  # there is no hydrogen to count

    usable_parts = [
        (word, tuple(added.get(symbol, 0) for symbol in goal))
        for word, added in _parts_in(letters, atoms, parents)
        if added.keys() <= goal.keys() | {"U"}
    ]
    return any(_adds_up(reading, usable_parts, goal) for reading in _readings(letters))


def _names_a_whole_molecule(name: str, letters: str) -> bool:
    """Return False for a radical such as "ethyl", an anion such as "acetate", or a name with a grade or a strength."""
    is_radical = (
        letters.endswith(("yl", "oxy")) and "," not in name and not re.fullmatch("[bd]i(phen|vin|all)yl", letters)
    )
    is_anion = letters.endswith("ate") and "yl" not in letters.replace("acryl", "")
    has_grade = re.search(r"%|(^| )\d+( |$)", name)
    return not (is_radical or is_anion or has_grade)


def _skeleton(formula: str) -> dict[str, float]:
    """Return the count of each element but hydrogen, and the degree of unsaturation as "U"."""
    atoms = atoms_of(formula)
    monovalent = sum(atoms[symbol] for symbol in ("H", *_HALOGENS))
    unsaturation = 1 + atoms["C"] + atoms["Si"] + (atoms["N"] + atoms["P"] - monovalent) / 2
    return {symbol: count for symbol, count in atoms.items() if symbol != "H"} | {"U": unsaturation}


@cache
def _standard_parts() -> list[_NamePart]:
    """Return the parts in ``_NAME_PARTS``, the stems of the chains from "pent" upwards, and "hydro"."""
    listed = re.findall(r"(\S+): ([a-z\s]+)", _NAME_PARTS)
    parts: list[_NamePart] = [(word, atoms_of(added)) for added, words in listed for word in words.split()]
    parts += [(word[:-1], {"C": count}) for word, count in _MULTIPLIERS.items() if count > 4]
    return [*parts, ("hydro", {"U": -0.5})]


def _parts_in(letters: str, atoms: Counter[str], parents: Mapping[str, str]) -> list[_NamePart]:
    """Return the parts that may occur in a reading of this name."""
    # `_readings` can bring in "oxy" and "al" where the name itself has neither.
    parts = [(word, added) for word, added in _standard_parts() if word in letters or word in ("oxy", "al")]
    parts += [(word, _skeleton(formula)) for word, formula in parents.items() if word in letters]
    for word, symbol in (("perfluoro", "F"), ("perchloro", "Cl")):
        if word in letters:  # it may stand for any number of the formula's atoms
            parts += [(word, {symbol: count}) for count in range(1, atoms[symbol] + 1)]
    return parts


def _readings(letters: str) -> set[str]:
    """Return the ways to read a name, with what custom leaves unsaid written in."""
    # Custom leaves out the "di" of "ethylene chloride", "ethyl ether" and "butyl phthalate".
    readings = {letters, re.sub("(ylene|idene|benzal)(?=(fluor|chlor|brom|iod)ide)", r"\1di", letters)}
    if re.search("yl.*(ether|sulfide|ketone|oxide|sulfone|ate)$", letters):
        readings |= {"di" + letters, "tri" + letters}
    # The ending of a dibasic acid counts twice.
    for acid in _DIBASIC_ACIDS:
        readings = {re.sub(f"{acid}(?=ic(?!anh)|ate|onitrile|aldehyde)", f"{acid}di", each) for each in readings}
    # Neighbouring units of a polyglycol share an oxygen.
    for count, word in enumerate(("di", "tri", "tetra", "penta"), 2):
        readings = {re.sub(f"{word}(eth|prop)yleneglycol", r"\1oxy" * count + "ol", each) for each in readings}
    # So does a glycol's ether or ester with the glycol.
    glycols = [each for each in readings if re.search("glycol|oxyol", each)]
    return readings | {each.replace("ether", "").replace("ate", "al") for each in glycols}


def _adds_up(letters: str, parts: list[tuple[str, _Counts]], goal: dict[str, float]) -> bool:
    """Return whether the letters can be cut into parts whose counts add up to the goal."""
    limits = tuple(count + _UNSATURATION_MARGIN if symbol == "U" else count for symbol, count in goal.items())

    @cache
    def runs(start: int, max_parts: int) -> set[tuple[int, _Counts]]:
        """Return the end and the total of each run of parts from ``start``.

        A multiplying prefix and what it multiplies count as one part.
        """
        first_parts = {(start + len(word), counts) for word, counts in parts if letters.startswith(word, start)}
        for prefix, times in _MULTIPLIERS.items():
            for form in (prefix, prefix.removesuffix("a")):  # the "a" is dropped before a vowel
                if letters.startswith(form, start):
                    multiplied = runs(start + len(form), _MAX_MULTIPLIED_PARTS)
                    first_parts |= {(end, tuple(times * n for n in counts)) for end, counts in multiplied}

        found = set(first_parts)
        if max_parts > 1:
            # A limit above that of a multiplied run stands for none. It is not counted down, so the cache serves it.
            remaining = max_parts - 1 if max_parts <= _MAX_MULTIPLIED_PARTS else max_parts
            for middle, head in first_parts:
                for end, tail in runs(middle, remaining):
                    found.add((end, tuple(a + b for a, b in zip(head, tail, strict=True))))
        return {(end, counts) for end, counts in found if all(n <= m for n, m in zip(counts, limits, strict=True))}

    return (len(letters), tuple(goal.values())) in runs(0, len(letters) + _MAX_MULTIPLIED_PARTS)
