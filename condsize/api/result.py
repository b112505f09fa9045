"""The base class of the results that the public functions return."""

from __future__ import annotations

import os
import warnings
from typing import Any, Literal

from condsize.fields.condenser import MainFields
from condsize.results.record import Record

_KEYS_IN_REPR = 6


class Result(MainFields, Record):
    """The result of any command: a read-only mapping whose keys are also its attributes.

    The keys and values are those that the command prints with ``--json``. Every value is in SI, and a key ends with
    its unit, as ``tube_length_m`` does. A value that does not apply, or is not known, is None. A result can be
    pickled, and a notebook shows it as a table.

    Each public function returns a subclass that declares its own keys, so that a type checker refuses a misspelt one.
    Use ``Result`` in your own annotations where any of them will do: it accepts any attribute.

    Parameters
    ----------
    data : Mapping
        The keys and their values. Results are normally made by the public functions, and not by hand.

    Examples
    --------
    >>> import condsize
    >>> result = condsize.design("examples/chiller.toml")
    >>> result.duty_W == result["duty_W"]
    True
    >>> result.to_dict()["command"]
    'design'
    """

    def __getattr__(self, key: str) -> Any:
        """Return the value of a key."""
        if not key.startswith("_") and key in self._data:
            return self[key]
        raise AttributeError(f"This result has no key {key!r}", name=key, obj=self)

    def __dir__(self) -> list[str]:
        """Return the attributes and the keys, so that an editor can complete both."""
        return [*super().__dir__(), *self._data]

    def __repr__(self) -> str:
        """Return one line with the first few numbers, or with the first few keys if there are no numbers."""
        numbers = [f"{key}={value:.6g}" for key, value in self._data.items() if isinstance(value, int | float)]
        after_schema_version = slice(1, 1 + _KEYS_IN_REPR)
        shown = numbers[after_schema_version] or list(self._data)[after_schema_version]
        return f"<Result {', '.join(shown)}, …>"

    def _repr_html_(self) -> str:
        """Return the report as HTML, which a notebook shows."""
        from condsize.report.save import html

        return html(self)

    def save(self, path: str | os.PathLike[str], units: Literal["si", "us"] = "si") -> None:
        """Write the result to a file, as a datasheet, a figure or JSON.

        Parameters
        ----------
        path : str or os.PathLike
            The file to write. Its ending chooses the format: ``.html`` or ``.xlsx`` for a datasheet, ``.png``,
            ``.svg`` or ``.pdf`` for a figure, and ``.json`` for the data. A figure needs the ``plot`` extra.
        units : {"si", "us"}, default "si"
            The units of a datasheet or a figure. JSON is always in SI.

        Raises
        ------
        InputError
            If the ending or the units are not known, if this kind of result has no such format, or if the file cannot
            be written.

        Warns
        -----
        UserWarning
            For anything that a figure could not show, such as a character that its font lacks.

        Examples
        --------
        >>> import pathlib, tempfile
        >>> import condsize
        >>> result = condsize.design("examples/chiller.toml")
        >>> with tempfile.TemporaryDirectory() as folder:
        ...     result.save(pathlib.Path(folder, "datasheet.html"), units="us")
        """
        from condsize.report.save import save

        for note in save(self, path, units):
            warnings.warn(note, stacklevel=2)
