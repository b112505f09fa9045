"""This package supplies the physical properties of the condensing fluid, the coolant and any non-condensable gas.

Properties are interpolated in tables. The ``build`` package makes each table once, with CoolProp or thermo, in a
separate process, and ``cache`` keeps it on disk. Everything is in SI units, and molar quantities are per mole.

The rest of the program works with six classes:

- ``fluid.Fluid`` is what condenses: a pure fluid or a refrigerant blend.
- ``mixture.Mixture`` is a ``Fluid`` with a condensing curve, flashed from a composition or read from the user's
  heat-release table (see ``tabulated``).
- ``film.Film`` is the state of the condensate film, which the condensing correlations take.
- ``phases.Phases`` is the vapour and the liquid at one point of the condensing curve.
- ``coolant.Coolant`` is the liquid or the air that takes the heat.
- ``gas.Gas`` is a non-condensable gas.
"""
