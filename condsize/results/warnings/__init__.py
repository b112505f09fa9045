"""The warnings of a solved batch. ``unit.unit_warnings`` gathers them all.

Each warning is a ``Notice``: a mask of the points to which it applies, and a template that is worded only when it is
shown. A message first says what is the matter, with the figure, and then what to do about it.
"""
