"""The solver: the march that finds the area a duty needs, and the searches that design and rate with it.

It works with numbers only, and never asks which kind of condenser it has. A unit that cannot work gets an area of NaN.
From the top down:

``sizing``, ``candidates``, ``count_search``
    Design: choose the passes, the tube count and the length.
``rating``, ``temperature_rating``, ``outlet_rating``, ``fouling``, ``area_match``
    Rating: vary one unknown until the area needed equals the area of a given unit.
``problem``
    A case with its heat balance, which can be solved at any size. Every search works through it.
``march``, ``march_state``, ``anderson``, ``solution``
    The calculation of one size. ``March.step`` lists its steps, and is the place to start reading.
``zones``, ``segments``, ``vapour_phase``, ``subcooler``
    The parts of a step.
``wall``
    The heat balance across the tube's wall at each node.

Areas, coefficients and resistances are on the *root area* unless a docstring says otherwise. That is the outside area
of a plain tube with the diameter of the fins' root.
"""
