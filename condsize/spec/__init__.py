"""This package reads what users write: TOML, keys, units and data files. Every value leaves it in SI.

Start at ``spec.read_spec``. It parses a file with ``toml``, looks each name up in the table ``keys``, and
reads each value with ``values``, which calls on ``quantities``, ``units`` and ``numbers`` for a quantity and
on ``words`` for anything else. ``hints`` words the message for an unknown key, ``writing`` turns a spec back
into a file, and ``tables`` reads the data files that a spec or a command names.
"""
