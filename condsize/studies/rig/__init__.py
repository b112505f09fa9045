"""The reduction of a test rig's data: the commands ``reduce`` and ``wilson``.

A rig is one horizontal tube, with vapour outside it and coolant inside. ``reading`` turns its spec and its file of
measurements into ``runs``. ``reduce`` and ``wilson`` find the film coefficients, and ``fragment`` writes them as TOML.
"""
