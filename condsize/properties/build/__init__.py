"""This package builds the property tables that the rest of condsize interpolates in.

Only these modules import CoolProp and thermo. They run in a process of their own, which
``condsize.properties.cache`` starts when it lacks a table.

- ``fluids`` tabulates one of CoolProp's fluids or named blends, with the help of ``transport`` and ``blends``.
  ``other_fluids`` tabulates a chemical that only thermo has. Both make their tables with ``column``, and choose
  among thermo's methods with ``methods``.
- ``gases`` and ``coolants`` tabulate non-condensable gases and liquid coolants.
- ``fluid_names`` resolves a name, with ``synonyms``, ``chemical_lists``, ``nomenclature`` and ``spelling``.
- ``mixtures`` tabulates the condensing curves of a composition. It loads the ``components``, makes a ``choice``
  among the models in ``equilibria`` and ``activity``, and flashes a curve (``flash``, ``dalton``) at each pressure
  of a ``lattice``. ``rows`` adds the properties by the rules in ``mixing``, and ``mixture_table`` joins the curves.
"""
