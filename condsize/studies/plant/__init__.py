"""The command ``calibrate``, which fits keys of a spec, such as the cleanliness, to a plant's log.

``log`` pairs the log with its spec, and ``unknowns`` reads the keys to fit. ``fit`` finds their values and
``standard_errors`` their errors. ``diagnosis`` tells trapped gas from fouling, ``warnings`` judges the fit, and
``calibrate`` puts the result together.
"""
