"""The condensing stream: its states, the heat that it releases, and the resistance of its vapour phase.

Nothing here depends on the size of the condenser. The modules build on each other in this order:

``saturation``
    The dew point at a pressure below the inlet's.
``curve``
    The condensing curve of a fluid, and the local state at any position on it.
``vapour_gas``
    The same for one vapour in an insoluble gas.
``heat_release``
    The outlet, the vent and the condensate, and from them the duty of each zone.
``heat_balance``
    The flows and temperatures of both streams.
``condensing_path``
    The states at the segments into which the march cuts the condensing zone.
``vapour_film``
    Heat and mass transfer from the bulk of the vapour to the surface of the condensate.

Two coordinates say how far the stream has condensed. ``vapour_remaining`` [-] falls from 1 at the dew point to 0 at
the end of the curve. For a pure fluid it is the quality; for a mixture it is only a coordinate, from which the quality
is read. A *position* [-] is the same coordinate continued above the saturated inlet, so that one number describes a
superheated state too.

A quantity "per kilogram of fluid" is divided by ``fluid.flow``. That flow includes any gas in a composition or a table,
and excludes a gas that is added under ``[fluid.gas]``.
"""
