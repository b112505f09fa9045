"""This module estimates a molecule's diffusion volume, which Fuller's equation for the diffusivity needs.

The values are those of Fuller, Ensley and Giddings (1969), read second-hand. Those of rarer molecules are recalled.
All are pure numbers [-], as Fuller tabulates them.
"""

from __future__ import annotations

import re

_ATOM_VOLUMES = {"C": 15.9, "H": 2.31, "O": 6.11, "N": 4.54, "F": 14.7, "Cl": 21.0, "Br": 21.9, "I": 29.8, "S": 22.9}
_AROMATIC_RING_VOLUME = -18.3
_MOLECULE_VOLUMES = {  # by CAS number
    "AIR.PPF": 19.7,
    "7732-18-5": 13.1,  # water
    "7789-20-0": 13.1,  # heavy water, taken as water
    "7727-37-9": 18.5,  # nitrogen
    "7782-44-7": 16.3,  # oxygen
    "124-38-9": 26.9,  # carbon dioxide
    "630-08-0": 18.0,  # carbon monoxide
    "1333-74-0": 6.12,  # hydrogen
    "7782-39-0": 6.84,  # deuterium
    "7440-59-7": 2.67,  # helium
    "7440-01-9": 5.98,  # neon
    "7440-37-1": 16.2,  # argon
    "7439-90-9": 24.5,  # krypton
    "7440-63-3": 32.7,  # xenon
    "7664-41-7": 20.7,  # ammonia
    "10024-97-2": 35.9,  # nitrous oxide
    "2551-62-4": 71.3,  # sulphur hexafluoride
    "7782-50-5": 38.4,  # chlorine
    "7726-95-6": 69.0,  # bromine
    "7446-09-5": 41.8,  # sulphur dioxide
}


def diffusion_volume(cas: str, formula: str, smiles: str) -> float | None:
    r"""Return Fuller's diffusion volume of a molecule [-].

    A small molecule has a value of its own. For any other,

    .. math::
        V = \sum_i n_i v_i - 18.3 \, n_{ar}

    where :math:`n_i` counts the atoms of element i, :math:`v_i` is that element's increment [-], and :math:`n_{ar}`
    counts the aromatic rings. Other rings are not deducted, which errs towards slower diffusion.

    Parameters
    ----------
    cas : str
        The CAS number.
    formula : str
        The molecular formula, either plain or in CoolProp's notation, such as ``C_{6}H_{6}``.
    smiles : str
        The structure as a SMILES string, from which the rings are counted. It may be empty.

    Returns
    -------
    float or None
        The volume [-]. None if the molecule has an element other than C, H, O, N, S and the halogens.

    Examples
    --------
    Benzene has 6 × 15.9 + 6 × 2.31 - 18.3:

    >>> round(diffusion_volume("71-43-2", "C6H6", "c1ccccc1"), 2)
    90.96

    References
    ----------
    Fuller, Ensley and Giddings (1969), read second-hand.
    """
    if cas in _MOLECULE_VOLUMES:
        return _MOLECULE_VOLUMES[cas]
    plain_formula = re.sub(r"[_{}]| \(.*", "", formula)
    atoms = re.findall(r"([A-Z][a-z]?)(\d*)", plain_formula)
    if not atoms or any(symbol not in _ATOM_VOLUMES for symbol, _ in atoms):
        return None
    volume_of_atoms = sum(_ATOM_VOLUMES[symbol] * int(count or 1) for symbol, count in atoms)
    return volume_of_atoms + _AROMATIC_RING_VOLUME * _count_aromatic_rings(smiles)


def _count_aromatic_rings(smiles: str) -> int:
    """Return about how many aromatic rings a SMILES string has."""
    # Outside square brackets, one digit opens each ring and another closes it.
    rings = len(re.findall(r"\d", re.sub(r"\[.*?\]", "", smiles))) // 2
    if "c" in smiles:  # an aromatic carbon
        return rings
    # Written in Kekulé's form, an aromatic ring has three double bonds, none of them to oxygen.
    double_bonds = len(re.findall("=(?!O)", smiles))
    return min(rings, double_bonds // 3)
