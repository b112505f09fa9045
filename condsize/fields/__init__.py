"""The fields of a design or rating, each declared once with its key, type, unit, label and description.

A field is an annotation of a class, such as ``duty_W: Annotated[float, Field("power", ...)]``. The public result
classes inherit these classes, so a type checker reads the types directly. The tables below are derived from the same
annotations, and from them come a sweep's columns, the units of the optimiser's measures and the report's labels.

``columns`` declares the numbers that a sweep writes, ``condenser`` the other keys of a single result, ``parts`` the
dicts nested in it, and ``kinds`` the keys that only some kinds of condenser have. ``reference`` lays them all out for
the manual. This package imports nothing else from condsize, so that every layer can use it.

To add a column, declare it at the end of ``columns.Columns`` and compute it in ``condsize.results.columns``. To add
another key, declare it in ``condenser`` and compute it in ``condsize.results.single``.
"""

from condsize.fields.columns import Columns, ErrorColumns
from condsize.fields.field import Field as Field
from condsize.fields.field import fields_of as fields_of

#: The declaration of each number that a design, a rating and a sweep all give, by key, in the order of the output.
COLUMN_FIELDS: dict[str, Field] = fields_of(Columns)

#: The keys of those numbers, in order.
COLUMNS: tuple[str, ...] = tuple(COLUMN_FIELDS)

#: The columns that hold whole numbers.
INTEGER_COLUMNS: tuple[str, ...] = tuple(key for key, field in COLUMN_FIELDS.items() if field.kind == "count")

#: The declaration of every number that a sweep can write: the columns, and the errors of a plant's readings.
SWEEP_FIELDS: dict[str, Field] = COLUMN_FIELDS | fields_of(ErrorColumns)
