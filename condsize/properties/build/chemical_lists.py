"""This module reads the lists of chemicals and their names that come with thermo, in its ``chemicals`` package.

The curated lists hold the common chemicals, and the large list holds many rarer ones. The synonyms in both are
PubChem's. The handbooks' tables were compiled apart from PubChem, so they can confirm a name.

A name is *folded* when it is reduced to its lower-case letters and digits, by ``condsize.names.fold_name``.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from functools import cache
from importlib.util import find_spec
from pathlib import Path
from typing import NamedTuple

from condsize.names import fold_name
from condsize.properties.build.nomenclature import atoms_of

CURATED_LISTS = (
    "chemical identifiers pubchem small.tsv",
    "chemical identifiers example user db.tsv",
    "Inorganic db.tsv",
)
LARGE_LIST = ("chemical identifiers pubchem large.tsv",)
# Each line of these tables begins with a CAS number and a name.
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
CAS_PATTERN = r"\d{2,7}-\d\d-\d"
FORMULA_PATTERN = re.compile(r"([A-Z][a-z]?\d{0,3})+")

# The tab-separated fields of a line of the lists. All those from the last onwards are names.
_CAS_FIELD, _FORMULA_FIELD, _SMILES_FIELD, _INCHI_KEY_FIELD, _FIRST_NAME_FIELD = 1, 2, 4, 6, 7
_SKELETON_LENGTH = 14  # the first block of an InChIKey, which encodes how the atoms are connected
_MIN_PARENT_LENGTH = 5  # letters in a name on which others may be built


class Entry(NamedTuple):
    """One chemical of the lists.

    Attributes
    ----------
    cas : str
        Its CAS number.
    formula : str
        Its molecular formula.
    structure : str
        A key for how its atoms are connected, which is the same for stereoisomers and isotopes.
    names : list of str
        IUPAC's name, the common name, and then the synonyms in order of use.
    has_ring : bool
        Whether the molecule has a ring.
    """

    cas: str
    formula: str
    structure: str
    names: list[str]
    has_ring: bool

    @property
    def name(self) -> str:
        """Return the common name, or else IUPAC's, or else the CAS number."""
        return self.names[1] or self.names[0] or self.cas


def read_entries(files: tuple[str, ...], folded: str = "") -> Iterator[Entry]:
    """Yield the chemicals in these lists that have a field which folds to this text; by default, all of them."""
    wanted = f"\t{folded}\t".encode() if folded else b"\t"
    for line, folded_line in _read_lines(files):
        if wanted not in folded_line:
            continue
        fields = line.decode().rstrip("\r").split("\t")
        names = fields[_FIRST_NAME_FIELD:]
        if len(names) >= 2:
            yield Entry(
                cas=fields[_CAS_FIELD],
                formula=fields[_FORMULA_FIELD],
                structure=fields[_INCHI_KEY_FIELD][:_SKELETON_LENGTH] or fields[_CAS_FIELD],
                names=names,
                has_ring="1" in fields[_SMILES_FIELD],
            )


def curated_isomers(formula: str) -> list[Entry]:
    """Return the chemicals in the curated lists that have the atoms of this formula."""
    return _curated_by_atoms().get(frozenset(atoms_of(formula).items()), [])


def count_structures(entries: list[Entry]) -> int:
    """Return how many different molecules the entries are, counting stereoisomers and isotopes as one."""
    return len({entry.structure for entry in entries})


def has_isomers(text: str) -> bool:
    """Return whether the text is an organic formula that several of the curated chemicals share."""
    is_organic_formula = FORMULA_PATTERN.fullmatch(text) and re.match(r"C\d", text)
    return bool(is_organic_formula) and count_structures(curated_isomers(text)) > 1


def strip_isomer_prefixes(name: str) -> str:
    """Return a name in lower case, without the prefixes that choose an isomer.

    >>> strip_isomer_prefixes("trans-1,2-Dichloroethylene")
    'dichloroethylene'
    """
    return re.sub(r"^(([\d,]+|[omp]|cis|trans|\([ez]\))-)+", "", name.lower())


@cache
def handbook_names() -> dict[str, set[str]]:
    """Return the folded names that the handbooks give to each CAS number."""
    names: dict[str, set[str]] = {}
    for path in filter(Path.exists, (_data_folder() / name for name in _HANDBOOKS)):
        for cas, name in re.findall(rf"(?m)^({CAS_PATTERN})\t([^\t\n]+)", path.read_text("utf-8", "replace")):
            names.setdefault(cas, set()).add(fold_name(name))
    return names


@cache
def parent_formulas() -> dict[str, str]:
    """Return the formula of each organic chemical with a one-word name, such as pyridine, on which others are built."""
    organic = (entry for entry in read_entries(CURATED_LISTS) if re.match(r"C\d*H", entry.formula))
    words = ((strip_isomer_prefixes(name), entry) for entry in organic for name in entry.names[:2])
    return {word: entry.formula for word, entry in words if len(word) >= _MIN_PARENT_LENGTH and word.isalpha()}


@cache
def elements_by_name() -> dict[str, tuple[str, str]]:
    """Return the symbol and the CAS number for each element's folded name."""
    from chemicals.elements import periodic_table

    return {fold_name(element.name): (element.symbol, element.CAS) for element in periodic_table}


def _data_folder() -> Path:
    """Return the folder of the ``chemicals`` package, without importing it."""
    package = find_spec("chemicals")
    assert package
    assert package.origin
    return Path(package.origin).parent


@cache
def _read_lines(files: tuple[str, ...]) -> list[tuple[bytes, bytes]]:
    """Return each line of these lists twice: as it stands, and with every field folded for a quick search."""
    paths = (_data_folder() / "Identifiers" / name for name in files)
    text = b"\n".join(path.read_bytes() for path in paths if path.exists())
    punctuation = bytes(code for code in range(128) if not chr(code).isalnum() and chr(code) not in "\t\n")
    folded = text.lower().translate(None, punctuation).replace(b"\n", b"\t\n")  # so that a tab ends every field
    return list(zip(text.split(b"\n"), folded.split(b"\n"), strict=True))


@cache
def _curated_by_atoms() -> dict[frozenset[tuple[str, int]], list[Entry]]:
    """Return the curated chemicals, grouped by their counts of atoms."""
    groups: dict[frozenset[tuple[str, int]], list[Entry]] = {}
    for entry in read_entries(CURATED_LISTS):
        groups.setdefault(frozenset(atoms_of(entry.formula).items()), []).append(entry)
    return groups
