"""The command ``validate``, which sets the models against measurements and published examples.

``measurements`` reads measured points and predicts them, and ``deviations`` gives the statistics. ``worked`` solves the
published examples that a spec can state, and ``worked_parts`` those of one part of a method. ``models`` puts the result
together. The remarks on the data that ship with condsize are in ``remarks.toml``, which ``remarks`` reads.
"""
