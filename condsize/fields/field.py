"""The declaration of one field of a result, and the function that collects a class's declarations."""

from typing import Any, NamedTuple, NotRequired, get_args, get_origin

#: The unit in which a result holds each kind of quantity. A kind whose unit is "-" is dimensionless, and a fraction
#: runs from 0 to 1, not to 100. The last three kinds are not quantities; a "part" is a list or a dict,
#: or a value whose unit depends on its place in one.
SI_UNITS = {
    "temperature": "K",
    "difference": "K",
    "pressure": "Pa",
    "pressure_drop": "Pa",
    "power": "W",
    "shaft_power": "W",
    "mass_flow": "kg/s",
    "velocity": "m/s",
    "length": "m",
    "size": "m",
    "area": "m²",
    "mass": "kg",
    "fouling": "m²K/W",
    "coefficient": "W/m²K",
    "heat_flux": "W/m²",
    "conductivity": "W/mK",
    "momentum_flux": "kg/m·s²",
    "frequency": "Hz",
    "fraction": "-",
    "number": "-",
    "count": "-",
    "text": "",
    "flag": "",
    "part": "",
}


class Field(NamedTuple):
    """What a key of a result means. The key and the type are those of the annotation that holds this record.

    Attributes
    ----------
    kind : str
        The kind of quantity, one of ``SI_UNITS``. It is also a kind of ``condsize.spec.quantities``, which chooses the
        unit that a report shows: a "length" is shown in m or ft, and a "size" in mm or inches.
    description : str
        What the value is, as the manual prints it. It is Markdown, so a key is set in single backticks.
    label : str
        A short heading for a table or an axis. The fields of nested parts have none.
    """

    kind: str
    description: str
    label: str = ""

    @property
    def unit(self) -> str:
        """Return the SI unit of the value in a result: "-" if it is dimensionless, or "" if it is not a quantity."""
        return SI_UNITS[self.kind]


def declarations_of(declaring_class: type) -> dict[str, tuple[Any, Field]]:
    """Return the type and the ``Field`` of each key that a class declares or inherits.

    Parameters
    ----------
    declaring_class : type
        A class or a ``TypedDict``, each of whose annotations is ``Annotated[type, Field(...)]``.

    Returns
    -------
    dict
        The pair (type, field) by key. Inherited keys come first, and then the class's own as they are written.
    """
    declarations = {}
    for base in reversed(declaring_class.__mro__):
        for key, annotation in getattr(base, "__annotations__", {}).items():
            annotated = get_args(annotation)[0] if get_origin(annotation) is NotRequired else annotation
            value_type, field = get_args(annotated)
            declarations[key] = (value_type, field)
    return declarations


def fields_of(declaring_class: type) -> dict[str, Field]:
    """Return the ``Field`` of each key that a class declares or inherits, by key, with the inherited keys first."""
    return {key: field for key, (_, field) in declarations_of(declaring_class).items()}
