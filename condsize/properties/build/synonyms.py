"""This module finds the one chemical that a name, formula or CAS number means, or says why there is none.

thermo's own search reads a name as a SMILES string, a formula or an atomic number if it can, and takes the last
chemical that lists it. Its synonyms are PubChem's, and include salts, mixtures and mistakes. So here a synonym counts
only if a handbook gives it to the same CAS number or its parts add up to the formula, and no other chemical has a
claim to it. A chemical's *proper* names, which are IUPAC's and the common one, need no such proof.
"""

from __future__ import annotations

import re
from typing import NamedTuple

from condsize.names import fold_name
from condsize.properties.build.chemical_lists import (
    CAS_PATTERN,
    CURATED_LISTS,
    FORMULA_PATTERN,
    LARGE_LIST,
    Entry,
    count_structures,
    curated_isomers,
    elements_by_name,
    handbook_names,
    has_isomers,
    parent_formulas,
    read_entries,
    strip_isomer_prefixes,
)
from condsize.properties.build.nomenclature import atoms_of, name_fits_formula

_PROPER_NAME_COUNT = 2  # an entry's first names are IUPAC's and the common one
_USUAL_NAME_COUNT = 15  # synonyms are in order of use; one that comes later than this may be a mistake
_MAX_ABBREVIATION_LENGTH = 4  # a name this short is never taken as a mere synonym
_MAX_EXAMPLES = 4  # chemicals that a message lists for an ambiguous name
_MAX_CITED_LENGTH = 40  # characters of each one's name

# The CAS numbers of trade names and abbreviations that mean one thing, of refrigerant numbers that CoolProp lacks,
# and of names that the lists lack.
_TRADE_NAME_TEXT = """
    ipa 67-63-0  mek 78-93-3  mibk 108-10-1  dmf 68-12-2  dmso 67-68-5  dmac 127-19-5  dcm 75-09-2  nmp 872-50-4
    mtbe 1634-04-4  etbe 637-92-3  tame 994-05-8  edc 107-06-2  vcm 75-01-4  vam 108-05-4  meg 107-21-1
    deg 111-46-6  teg 112-27-6  mdea 105-59-9  mecn 75-05-8  meoh 67-56-1  etoh 64-17-5  etoac 141-78-6
    acoh 64-19-7  perc 127-18-4  thf 109-99-9  r10 56-23-5  r20 67-66-3  r30 75-09-2  r13b1 75-63-8  r12b1 353-59-3
    r140a 71-55-6  r150 107-06-2  r160 75-00-3  r610 60-29-7  r611 107-31-3  r630 74-89-5  r631 75-04-7
    r1110 127-18-4  r1114 116-14-3  r1120 79-01-6  r1140 75-01-4  r1216 116-15-4  r4310mee 138495-42-8
    carbontet 56-23-5  dioxane 123-91-1  butadiene 106-99-0  dlimonene 5989-27-5  2methf 96-47-9  pgme 107-98-2
    odcb 95-50-1  mcb 108-90-7  tba 75-65-0  nbuoh 71-36-3  dipe 108-20-3  mma 80-62-6  gbl 96-48-0  cs2 75-15-0
    cellosolve 110-80-5  ethylcellosolve 110-80-5  methylcellosolve 109-86-4  butylcellosolve 111-76-2
    cellosolveacetate 111-15-9  carbitol 111-90-0  methylcarbitol 111-77-3  butylcarbitol 112-34-5  glyme 110-71-4
    monoglyme 110-71-4  diglyme 111-96-6  triglyme 112-49-2  tetraglyme 143-24-8  laughinggas 10024-97-2
    woodalcohol 67-56-1  grainalcohol 64-17-5  butylglycol 111-76-2  pgmea 108-65-6  pseudocumene 95-63-6
    carbolicacid 108-95-2  toluol 108-88-3  benzol 71-43-2  prussicacid 74-90-8  hydrocyanicacid 74-90-8
    dinitrogen 7727-37-9  dioxygen 7782-44-7  dihydrogen 1333-74-0  carbonicanhydride 124-38-9  c6h5oh 108-95-2
    c6h5ch3 108-88-3"""
_CAS_BY_TRADE_NAME = dict(re.findall(r"(\S+) (\S+)", _TRADE_NAME_TEXT))
# Words for a grade or a state, which leave the substance as it is.
_GRADES = re.compile(r"(?i)\b(monomer|glacial|anhydrous|absolute|distilled|pure|gas|liquid|inhibited|stabili[sz]ed)\b")
# Folded names of mixtures. The lists give each of these to one of its components.
_MIXTURES = re.compile(
    r"(mixed)?(xylene|xylol|cresol|xylenol|dimethylbenzene)s?|(prop|but|pent|hex|hept|oct)[ae]nes|alcohol|spirits?|"
    r"(natural|bio|syn|flue|fuel|marsh|sewer|sour|town|coal|vent|off|waste|inert)gas|"
    r".*(naphtha|gasoline|petrol|petroleum|petroleumether|kerosene|kerosine|diesel|benzine?|ligroine?|turpentine|"
    r"paraffins?|vinegar|formalin|solvent|thinner|condensate|distillates?|oil|spirits?|refrigerant|freon|fluid|vapou?r)|"
    r".*(mixture|mixed|solution|aqueous|polymer|blend|denatured|crude|isomers).*|poly.*|"
    r"hydro(chloric|fluoric|bromic)acid|muriaticacid|ammoniumhydroxide|ammoniawater"
)
# A refrigerant's number or a bare number. These are never looked up, since one wrong digit is another substance.
_NUMBER = re.compile(r"r[ce]?\d+[a-z]?\d?[a-z]{0,3}|\d*")


class SearchResult(NamedTuple):
    """The outcome of a search for a chemical.

    Attributes
    ----------
    entry : Entry or None
        The chemical, if exactly one was found.
    why_not : str
        Otherwise the reason, worded to follow the name in a sentence. It is empty if the name is simply unknown.
    """

    entry: Entry | None = None
    why_not: str = ""


def find_chemical(text: str) -> SearchResult:
    """Return the one chemical that the text means, or the reason why there is none.

    Parameters
    ----------
    text : str
        A CAS number, a name, a synonym, or a formula that has no isomers.

    Returns
    -------
    SearchResult
    """
    text = re.sub(r"(?i)^normal[ -]+", "n-", text)
    folded = fold_name(text)
    if cas := re.fullmatch(rf"(?i)(?:cas\D{{0,9}})?0*({CAS_PATTERN})", _CAS_BY_TRADE_NAME.get(folded, text)):
        return _find_by_cas(cas[1])
    if _NUMBER.fullmatch(folded):
        return SearchResult()
    if _MIXTURES.fullmatch(folded):
        return SearchResult(why_not="is not one chemical")
    if FORMULA_PATTERN.fullmatch(text) and atoms_of(text).total() > 1 and curated_isomers(text):
        return _find_by_formula(text)
    return _find_by_name(text)


def _find_by_cas(cas: str) -> SearchResult:
    """Return the chemical with this CAS number, from the curated lists if they have it."""
    for files in (CURATED_LISTS, LARGE_LIST):
        for entry in read_entries(files, fold_name(cas)):
            if entry.cas == cas:
                return SearchResult(entry)
    return SearchResult()


def _find_by_formula(text: str) -> SearchResult:
    """Return the chemical that a formula means, given that the curated lists have at least one with its atoms."""
    atoms = atoms_of(text)
    isomers = curated_isomers(text)
    if atoms["C"] > 1 or (atoms["C"] and len(isomers) == 1):
        # The rarer isomers count too, if a handbook has them.
        formula = isomers[0].formula
        rarer = (entry for entry in read_entries(LARGE_LIST, fold_name(formula)) if entry.formula == formula)
        isomers = isomers + [entry for entry in rarer if entry.cas in handbook_names()]

    names_each_element_once = len(re.findall("[A-Z]", text)) == len(atoms)
    if len(isomers) == 1 or (names_each_element_once and atoms["C"] > 1):
        return _only_one(isomers)
    # A formula that shows the structure, such as CH3COOH, may be listed as a name.
    by_name = _find_by_name(text)
    if not by_name.entry and count_structures(isomers) > 1:
        return _only_one(isomers)
    return by_name


def _find_by_name(text: str) -> SearchResult:
    """Return the chemical that a name means, trying the kinds of evidence from the strongest to the weakest."""
    folded = fold_name(text)
    curated = _entries_listing(CURATED_LISTS, text)
    if properly_named := [entry for entry in curated if _is_proper_name(folded, entry)]:
        return _only_one(properly_named)

    rare = _entries_listing(LARGE_LIST, text)
    candidates = curated + rare
    if element := elements_by_name().get(folded):
        return _find_element(*element, candidates)

    rare_properly_named = [entry for entry in rare if _is_proper_name(folded, entry)]
    if len(folded) <= _MAX_ABBREVIATION_LENGTH:
        return _only_one(rare_properly_named) if rare_properly_named else SearchResult()
    if not candidates:
        return SearchResult()

    if in_handbooks := [entry for entry in candidates if folded in handbook_names().get(entry.cas, ())]:
        best = [entry for entry in in_handbooks if _name_describes(text, entry)] or in_handbooks
        return _only_one([entry for entry in curated if entry in best] or _curated_first(best, curated))
    return _find_by_synonym(text, candidates, curated, rare_properly_named)


def _find_element(symbol: str, cas: str, candidates: list[Entry]) -> SearchResult:
    """Return the first candidate that is made of this element alone, so that its name never leads to a compound."""
    for entry in candidates:
        if atoms_of(entry.formula).keys() == {symbol}:
            return SearchResult(entry)
    return SearchResult(why_not=f"is an element ({cas}) that thermo has no data for")


def _find_by_synonym(
    text: str, candidates: list[Entry], curated: list[Entry], rare_properly_named: list[Entry]
) -> SearchResult:
    """Return the chemical meant by a name that no handbook confirms.

    ``candidates`` are all the chemicals that list the name, and ``curated`` are those of them in the curated lists.
    ``rare_properly_named`` are those in the large list for which it is a proper name.
    """
    folded = fold_name(text)
    described = [entry for entry in candidates if _name_describes(text, entry)]
    usual = [entry for entry in described if _is_usual_name(folded, entry) or _is_formula_of(folded, entry)]

    matches = [entry for entry in usual if entry in curated]
    if matches:
        # A rare isomer with this as its proper name has a claim too, if a handbook has it.
        formula = matches[0].formula
        matches += [e for e in rare_properly_named if e.formula == formula and e.cas in handbook_names()]
    elif rare_properly_named:
        return _only_one(_curated_first(rare_properly_named, curated))
    else:
        matches = usual

    if isomers := _isomers_left_open(folded, (matches or candidates)[0]):
        return _only_one(isomers)
    if matches and matches[0] in curated:
        return _only_one(matches)
    if matches:
        return _only_one([entry for entry in described if entry in curated] + matches)
    if likely := described or [entry for entry in candidates if _is_usual_name(folded, entry)]:
        return SearchResult(
            why_not="may be a trade name, a class or another substance: only PubChem's list of synonyms, "
            f"which has slips, gives it to {_cite(likely[0])}"
        )
    return SearchResult(why_not="is only a rare synonym in PubChem's lists, where it may stand for another substance")


def _only_one(entries: list[Entry]) -> SearchResult:
    """Return the first entry if all are the same molecule, and otherwise a refusal that lists some of them."""
    if count_structures(entries) == 1:
        return SearchResult(entries[0])
    distinct = list({entry.cas: entry for entry in entries}.values())
    examples = ", ".join(_cite(entry) for entry in distinct[:_MAX_EXAMPLES])
    return SearchResult(why_not=f"fits several chemicals, such as {examples}")


def _cite(entry: Entry) -> str:
    """Return a chemical's name and CAS number, for a message."""
    return f"{entry.name[:_MAX_CITED_LENGTH]} ({entry.cas})"


def _curated_first(entries: list[Entry], curated: list[Entry]) -> list[Entry]:
    """Return the entries, led by any curated entry for the same molecule as the first, since that one has the data."""
    first = entries[0]
    twins = [entry for entry in curated if (entry.structure, entry.formula) == (first.structure, first.formula)]
    return twins + entries


def _entries_listing(files: tuple[str, ...], text: str) -> list[Entry]:
    """Return the chemicals in these lists that have the text among their names."""

    def fold_keeping_meta(name: str) -> str:
        # "m-ethylaniline" is not "methylaniline", though they fold alike.
        return fold_name(re.sub(r"(?i)\bm[ -]eth", "meta-eth", name))

    wanted = fold_keeping_meta(text)
    return [entry for entry in read_entries(files, fold_name(text)) if wanted in map(fold_keeping_meta, entry.names)]


def _is_proper_name(folded: str, entry: Entry) -> bool:
    """Return whether the folded name is the chemical's IUPAC name or its common name."""
    return folded in map(fold_name, entry.names[:_PROPER_NAME_COUNT])


def _is_usual_name(folded: str, entry: Entry) -> bool:
    """Return whether the folded name is one of the chemical's usual names, in any order."""
    return _is_reordering(folded, entry.names[:_USUAL_NAME_COUNT])


def _is_reordering(folded: str, names: list[str]) -> bool:
    """Return whether the folded name has the letters of one of these, as "alcohol, propyl" has of "propyl alcohol"."""
    return any(sorted(fold_name(name)) == sorted(folded) for name in names)


def _name_describes(text: str, entry: Entry) -> bool:
    """Return whether the name itself shows that it means this chemical.

    It does if it is the formula written out, the chemical's name with a grade, a proper name in another order, or a
    name whose parts add up to the formula.
    """
    folded = fold_name(text)
    if _is_formula_of(folded, entry):
        return True
    if _GRADES.search(text):
        return find_chemical(_GRADES.sub("", text).strip(" ,()")).entry == entry
    if _is_reordering(folded, entry.names[:_PROPER_NAME_COUNT]):
        return True
    spellings = (name for name in entry.names if fold_name(name) == folded)
    return any(name_fits_formula(name, entry.formula, parent_formulas()) for name in spellings)


def _is_formula_of(folded: str, entry: Entry) -> bool:
    """Return whether the folded name is the chemical's formula, and has no isomers or shows which, as CH3COOH does."""
    atoms = atoms_of(entry.formula)
    any_symbol = "|".join(sorted(atoms, key=len, reverse=True))
    terms = re.findall(rf"(?i)({any_symbol})(\d*)", folded)
    written = "".join(symbol.title() + count for symbol, count in terms)
    has_same_atoms = fold_name(written) == folded and atoms_of(written) == atoms
    shows_structure = len(terms) > len(atoms)
    return has_same_atoms and (shows_structure or not has_isomers(written))


def _isomers_left_open(folded: str, entry: Entry) -> list[Entry]:
    """Return the isomers between which a name such as "picoline" does not choose, or an empty list if it does choose.

    By custom a bare name means the straight chain: "butanol" is 1-butanol.
    """
    usual_names = {fold_name(name) for name in entry.names[:_USUAL_NAME_COUNT]}
    is_normal_isomer = f"n{folded}" in usual_names
    is_terminal_isomer = not entry.has_ring and (entry.name.startswith("1-") or f"1{folded}" in usual_names)
    if is_normal_isomer or is_terminal_isomer:
        return []

    def is_prefixed_form(name: str) -> bool:
        return fold_name(strip_isomer_prefixes(name)) == folded and fold_name(name) != folded

    isomers = [
        isomer
        for isomer in curated_isomers(entry.formula)
        if any(map(is_prefixed_form, isomer.names[:_USUAL_NAME_COUNT]))
    ]
    return isomers if count_structures(isomers) > 1 else []
