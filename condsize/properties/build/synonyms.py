"""Finding a chemical in the lists of names that come with thermo.

thermo's own search reads a name as a SMILES string, a formula or an atomic number if it can, and takes the last
chemical that lists it. The synonyms are PubChem's, and include salts, mixtures and slips. So a synonym counts only
if a handbook gives it to the same CAS number or its parts add up to the formula, and no other chemical has a claim.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from functools import cache
from importlib.util import find_spec
from pathlib import Path
from typing import NamedTuple

from condsize.names import fold_name
from condsize.properties.build.nomenclature import atoms_of, spells

_CURATED = ("chemical identifiers pubchem small.tsv", "chemical identifiers example user db.tsv", "Inorganic db.tsv")
_LARGE = ("chemical identifiers pubchem large.tsv",)
# Tables that begin with a CAS number and a name, and were compiled apart from PubChem.
_HANDBOOKS = (
    "Misc/Physical Constants of Organic Compounds.csv",
    "Misc/Physical Constants of Inorganic Compounds.csv",
    "Critical Properties/Yaws Collection.tsv",
    "Critical Properties/CRCCriticalOrganics.tsv",
    "Critical Properties/IUPACOrganicCriticalProps.tsv",
    "Critical Properties/Appendix to PSRK Revision 4.tsv",
    "Phase Change/CRC Handbook Heat of Vaporization.tsv",
    "Phase Change/VDI PPDS Enthalpies of vaporization.tsv",
    "Vapor Pressure/Antoine Collection Poling.tsv",
    "Vapor Pressure/Table 2-8 Vapor Pressure of Inorganic and Organic Liquids.tsv",
)
USUAL = 15  # synonyms are in order of use; beyond this many, one may be a slip
CAS = r"\d{2,7}-\d\d-\d"
_FORMULA = re.compile(r"([A-Z][a-z]?\d{0,3})+")

# Trade names and abbreviations that mean one thing, refrigerant numbers that CoolProp lacks, and names the lists lack.
_KNOWN = """ipa 67-63-0  mek 78-93-3  mibk 108-10-1  dmf 68-12-2  dmso 67-68-5  dmac 127-19-5  dcm 75-09-2  nmp 872-50-4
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
KNOWN = dict(re.findall(r"(\S+) (\S+)", _KNOWN))
# Words for a grade or a state, which leave the substance as it is.
_GRADES = re.compile(r"(?i)\b(monomer|glacial|anhydrous|absolute|distilled|pure|gas|liquid|inhibited|stabili[sz]ed)\b")
# The lists give each of these to one of its components.
_MIXTURES = re.compile(
    r"(mixed)?(xylene|xylol|cresol|xylenol|dimethylbenzene)s?|(prop|but|pent|hex|hept|oct)[ae]nes|alcohol|spirits?|"
    r"(natural|bio|syn|flue|fuel|marsh|sewer|sour|town|coal|vent|off|waste|inert)gas|"
    r".*(naphtha|gasoline|petrol|petroleum|petroleumether|kerosene|kerosine|diesel|benzine?|ligroine?|turpentine|"
    r"paraffins?|vinegar|formalin|solvent|thinner|condensate|distillates?|oil|spirits?|refrigerant|freon|fluid|vapou?r)|"
    r".*(mixture|mixed|solution|aqueous|polymer|blend|denatured|crude|isomers).*|poly.*|"
    r"hydro(chloric|fluoric|bromic)acid|muriaticacid|ammoniumhydroxide|ammoniawater"
)


class Entry(NamedTuple):
    cas: str
    formula: str
    structure: str  # the same for stereoisomers and isotopes
    names: list[str]  # IUPAC's, the common one, then synonyms
    ring: bool

    @property
    def name(self) -> str:
        return self.names[1] or self.names[0] or self.cas


class Found(NamedTuple):
    entry: Entry | None = None
    why_not: str = ""


def _data() -> Path:
    package = find_spec("chemicals")
    assert package and package.origin
    return Path(package.origin).parent


@cache
def _handbooks() -> dict[str, set[str]]:
    """The folded names that the handbooks give to each CAS number."""
    names: dict[str, set[str]] = {}
    for path in filter(Path.exists, (_data() / name for name in _HANDBOOKS)):
        for cas, name in re.findall(rf"(?m)^({CAS})\t([^\t\n]+)", path.read_text("utf-8", "replace")):
            names.setdefault(cas, set()).add(fold_name(name))
    return names


@cache
def _parents() -> dict[str, str]:
    """The formulas of organic chemicals whose name is one word, on which other names are built."""
    organic = (entry for entry in _entries(_CURATED) if re.match(r"C\d*H", entry.formula))
    words = ((_stem(name), entry) for entry in organic for name in entry.names[:2])
    return {word: entry.formula for word, entry in words if len(word) > 4 and word.isalpha()}


@cache
def _elements() -> dict[str, tuple[str, str]]:
    """The symbol and CAS number for each element's name."""
    from chemicals.elements import periodic_table

    return {fold_name(element.name): (element.symbol, element.CAS) for element in periodic_table}


@cache
def _lines(files: tuple[str, ...]) -> list[tuple[bytes, bytes]]:
    """Each line as it stands, and folded for a quick search."""
    paths = (_data() / "Identifiers" / name for name in files)
    text = b"\n".join(path.read_bytes() for path in paths if path.exists())
    marks = bytes(code for code in range(128) if not chr(code).isalnum() and chr(code) not in "\t\n")
    folded = text.lower().translate(None, marks).replace(b"\n", b"\t\n")
    return list(zip(text.split(b"\n"), folded.split(b"\n"), strict=True))


def _entries(files: tuple[str, ...], folded: str = "") -> Iterator[Entry]:
    """Those with a field that folds to this; by default all."""
    wanted = f"\t{folded}\t".encode() if folded else b"\t"
    for line, searched in _lines(files):
        if wanted in searched and len(fields := line.decode().rstrip("\r").split("\t")) > 8:
            yield Entry(fields[1], fields[2], fields[6][:14] or fields[1], fields[7:], "1" in fields[4])


@cache
def _by_formula() -> dict[frozenset[tuple[str, int]], list[Entry]]:
    groups: dict[frozenset[tuple[str, int]], list[Entry]] = {}
    for entry in _entries(_CURATED):
        groups.setdefault(frozenset(atoms_of(entry.formula).items()), []).append(entry)
    return groups


def _isomers(formula: str) -> list[Entry]:
    """The curated chemicals of this formula."""
    return _by_formula().get(frozenset(atoms_of(formula).items()), [])


def has_isomers(text: str) -> bool:
    """Whether this is an organic formula that several chemicals share."""
    organic = _FORMULA.fullmatch(text) and re.match(r"C\d", text)
    return bool(organic) and len({entry.structure for entry in _isomers(text)}) > 1


def _one(entries: list[Entry]) -> Found:
    if len({entry.structure for entry in entries}) == 1:
        return Found(entries[0])
    distinct = {entry.cas: entry for entry in entries}.values()
    return Found(why_not=f"fits several chemicals, such as {', '.join(map(_cited, [*distinct][:4]))}")


def _cited(entry: Entry) -> str:
    return f"{entry.name[:40]} ({entry.cas})"


def find(text: str) -> Found:
    """The chemical with this CAS number, name, unambiguous formula or synonym."""
    folded = fold_name(text := re.sub(r"(?i)^normal[ -]+", "n-", text))
    if number := re.fullmatch(rf"(?i)(?:cas\D{{0,9}})?0*({CAS})", KNOWN.get(folded, text)):
        same = (e for files in (_CURATED, _LARGE) for e in _entries(files, fold_name(number[1])) if e.cas == number[1])
        return Found(next(same, None))
    if re.fullmatch(r"r[ce]?\d+[a-z]?\d?[a-z]{0,3}|\d*", folded):  # a slip in a number is another substance
        return Found()
    if _MIXTURES.fullmatch(folded):
        return Found(why_not="is not one chemical")
    if _FORMULA.fullmatch(text) and (atoms := atoms_of(text)).total() > 1 and (isomers := _isomers(text)):
        if atoms["C"] > 1 or (atoms["C"] and len(isomers) == 1):  # the rarer isomers count, if a handbook has them
            rarer = (e for e in _entries(_LARGE, fold_name(isomers[0].formula)) if e.formula == isomers[0].formula)
            isomers = isomers + [entry for entry in rarer if entry.cas in _handbooks()]
        if len(isomers) == 1 or (len(re.findall("[A-Z]", text)) == len(atoms) and atoms["C"] > 1):
            return _one(isomers)
        if not (named := _named(text, folded)).entry and len({entry.structure for entry in isomers}) > 1:
            return _one(isomers)
        return named
    return _named(text, folded)


def _named(text: str, folded: str) -> Found:
    curated = _listing(_CURATED, text)
    if proper := [entry for entry in curated if _rank(entry, folded) < 2]:
        return _one(proper)
    listing = curated + (large := _listing(_LARGE, text))
    if element := _elements().get(folded):
        same = [entry for entry in listing if atoms_of(entry.formula).keys() == {element[0]}]
        return Found(same[0]) if same else Found(why_not=f"is an element ({element[1]}) that thermo has no data for")
    proper = [entry for entry in large if _rank(entry, folded) < 2]
    if len(folded) <= 4:  # a mere abbreviation
        return _one(proper) if proper else Found()
    if not listing:
        return Found()
    if attested := [entry for entry in listing if folded in _handbooks().get(entry.cas, ())]:
        sound = [entry for entry in attested if _adds_up(text, entry)] or attested
        return _one([entry for entry in curated if entry in sound] or _curated_first(sound, curated))
    sound = [entry for entry in listing if _adds_up(text, entry)]
    usual = [entry for entry in sound if _is_usual(folded, entry) or _is_formula(folded, entry)]
    if hits := [entry for entry in usual if entry in curated]:
        hits += [entry for entry in proper if entry.formula == hits[0].formula and entry.cas in _handbooks()]
    elif proper:
        return _one(_curated_first(proper, curated))
    hits = hits or usual
    if isomers := _open_isomers(folded, (hits or listing)[0]):
        return _one(isomers)
    if hits:
        return _one(hits if hits[0] in curated else [entry for entry in sound if entry in curated] + hits)
    if likely := sound or [entry for entry in listing if _is_usual(folded, entry)]:
        return Found(
            why_not="may be a trade name, a class or another substance: only PubChem's list of synonyms, "
            f"which has slips, gives it to {_cited(likely[0])}"
        )
    return Found(why_not="is only a rare synonym in PubChem's lists, where it may stand for another substance")


def _curated_first(entries: list[Entry], curated: list[Entry]) -> list[Entry]:
    """Of two entries with one structure, the curated one is that which has data."""
    first = entries[0]
    return [e for e in curated if (e.structure, e.formula) == (first.structure, first.formula)] + entries


def _listing(files: tuple[str, ...], text: str) -> list[Entry]:
    """Those that list the name. "m-ethylaniline" is not "methylaniline", though they fold alike."""

    def key(name: str) -> str:
        return fold_name(re.sub(r"(?i)\bm[ -]eth", "meta-eth", name))

    return [entry for entry in _entries(files, fold_name(text)) if key(text) in map(key, entry.names)]


def _rank(entry: Entry, folded: str) -> int:
    """The place of a name among an entry's."""
    return next(index for index, name in enumerate(entry.names) if fold_name(name) == folded)


def _adds_up(text: str, entry: Entry) -> bool:
    """Whether the name is the entry's formula written out, its own name graded or reordered, or the sum of parts."""
    folded = fold_name(text)
    if _is_formula(folded, entry):
        return True
    if _GRADES.search(text):
        return find(_GRADES.sub("", text).strip(" ,()")).entry == entry
    if any(sorted(fold_name(name)) == sorted(folded) for name in entry.names[:2]):
        return True
    spellings = (name for name in entry.names if fold_name(name) == folded)
    return any(spells(name, entry.formula, _parents()) for name in spellings)


def _is_formula(folded: str, entry: Entry) -> bool:
    """Whether it is the entry's formula, and either has no isomers or shows which it is, as "CH3COOH" does."""
    atoms = atoms_of(entry.formula)
    symbols = re.findall(rf"(?i)({'|'.join(sorted(atoms, key=len, reverse=True))})(\d*)", folded)
    written = "".join(symbol.title() + count for symbol, count in symbols)
    same = fold_name(written) == folded and atoms_of(written) == atoms
    return same and (len(symbols) > len(atoms) or not has_isomers(written))


def _is_usual(folded: str, entry: Entry) -> bool:
    """Whether it is one of the usual names, or one of them in another order, as "alcohol, propyl" is."""
    return any(sorted(fold_name(name)) == sorted(folded) for name in entry.names[:USUAL])


def _stem(name: str) -> str:
    """The name without the prefixes that choose an isomer."""
    return re.sub(r"^(([\d,]+|[omp]|cis|trans|\([ez]\))-)+", "", name.lower())


def _open_isomers(folded: str, entry: Entry) -> list[Entry]:
    """Those between which a name such as "picoline" does not choose. By custom "butanol" is 1-butanol."""
    names = {fold_name(name) for name in entry.names[:USUAL]}
    if f"n{folded}" in names or (not entry.ring and (entry.name.startswith("1-") or f"1{folded}" in names)):
        return []
    fit = [
        other
        for other in _isomers(entry.formula)
        if any(fold_name(_stem(name)) == folded != fold_name(name) for name in other.names[:USUAL])
    ]
    return fit if len({other.structure for other in fit}) > 1 else []


def misspelt(text: str, more: dict[str, str]) -> str | None:
    """The name that this is a slip for, if one substance alone is near. `more` gives further names' CAS numbers."""
    folded = fold_name(text)
    usual = {name: entry.cas for entry in _entries(_CURATED) for name in entry.names[:6]} | more
    near = {}
    for name, cas in usual.items():
        other = fold_name(name)
        if abs(len(other) - len(folded)) <= 1 and len(folded) > 4 and _one_slip(folded, other):
            near[cas] = name
    if len(near) != 1:
        return None
    (name,) = near.values()
    return name if name in more or find(name).entry else None


def _one_slip(typed: str, name: str) -> bool:
    """A letter dropped, added, swapped with the next, or changed in the stem. Digits and endings must agree."""
    if re.sub(r"\D", "", typed) != re.sub(r"\D", "", name):
        return False
    if any(typed[:i] + typed[i + 1] + typed[i] + typed[i + 2 :] == name for i in range(len(typed) - 1)):
        return True
    if len(typed) != len(name):
        short, long = sorted((typed, name), key=len)
        return any(long[:i] + long[i + 1 :] == short for i in range(1, len(long)))
    return (
        typed[0] == name[0] and typed[-3:] == name[-3:] and sum(a != b for a, b in zip(typed, name, strict=True)) == 1
    )
