"""This package shows results as text, files, figures and a datasheet.

A report reads only the keys of a result, never the solver's objects, so a stored result can still be shown. Results
hold SI values; the conversion to the reader's units happens here, through ``condsize.spec.quantities.Units``.

``text`` builds each command's report from the ``blocks`` that ``render`` then lays out for a terminal, Markdown or
HTML. ``datasheet``, ``drawings``, ``figures`` and ``sweep`` make the files, and ``save`` chooses among them. Whatever
depends on the kind of condenser is answered by a view in ``kinds``.
"""
