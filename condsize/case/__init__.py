"""This package turns a spec into a case: the checked problem, in SI arrays, that the solver takes.

Start with ``model``, which defines the records of a case, and then ``assemble``, which reads them in order.

====================  =============================================================================
``reader``            Gives access to the spec's values, and collects what is wrong with them.
``fluid``             Reads the stream that condenses.
``coolant``           Reads the stream that cools it.
``tube``              Reads the tube, with ``tube_geometry``, ``catalog``, ``ribs`` and others.
``layout``            Reads what every bundle has; ``shell`` reads its shell.
``methods``           Reads the choice of correlations, and any given coefficients.
``known_quantities``  Works out what the spec fixes and what is left to be found; see also ``duty``.
``kinds``             Holds all that depends on the kind of condenser, in one module for each kind.
====================  =============================================================================
"""
