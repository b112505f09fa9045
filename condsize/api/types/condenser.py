"""The result of a design or rating. Its keys are declared in ``condsize.fields``."""

from typing import TYPE_CHECKING, Any

from condsize.api.result import Result
from condsize.fields.condenser import CondenserFields


class Declared(Result):
    """A result whose keys are all declared, so that a type checker refuses any other."""

    schema_version: int
    command: str
    assumptions: list[str]

    if TYPE_CHECKING:
        __getattr__: None  # type: ignore[assignment, misc]


class CondenserResult(Declared, CondenserFields):
    """The result of ``design`` or ``rate``: one condenser, with everything that its report shows.

    It is a read-only mapping whose keys are also attributes, so ``result.duty_W`` is ``result["duty_W"]``. Every value
    is in SI, and a key ends with its unit. A value that does not apply, or is not known, is None. The main keys are
    below, and the manual's page on results lists them all.

    The root area is π × root diameter × length. For a plain tube it is the outside area.

    Attributes
    ----------
    solved_for : str
        What the spec left open, such as "length", "duty" or "overdesign".
    tube_count : int
        The number of tubes in one shell, counting all passes together.
    passes : int
        The number of tube passes.
    tube_length_m : float
        The cooled length of one tube [m].
    area_root_m2, area_outside_m2 : float
        The root area, and the whole outside area with the fins, of all shells [m²].
    duty_W : float
        The heat that the fluid gives up [W].
    overdesign : float
        The unit's area divided by the area needed, less 1 [-].
    saturation_temperature_K : float
        The fluid's saturation temperature at the inlet [K].
    coolant_flow_kg_s : float
        The coolant's flow [kg/s].
    coolant_outlet_temperature_K : float
        The temperature at which the coolant leaves [K].
    coolant_pressure_drop_Pa : float
        The coolant's pressure drop from flange to flange [Pa].
    U_W_m2K : float
        The overall coefficient in service, on the root area [W/m²K].
    zones : list of dict
        The duty, area and coefficients of the desuperheating, condensing and subcooling zones.
    profile : dict of list
        Both streams' temperatures and coefficients along the fluid's path.
    warnings : list of dict
        The warnings, each with its ``code`` and its ``message``.
    assumptions : list of str
        A sentence for each default that matters.

    Notes
    -----
    The costly parts, such as ``other_models`` and ``candidates``, are worked out when they are first read.

    Under ``tube.wall_temperature`` there is no coolant, and its values are None although their type is ``float``.
    """


class Unit(CondenserFields, dict[str, Any]):
    """A design or rating inside another result, such as an optimum's ``best``.

    It is a plain dict with the keys of a ``CondenserResult``, and they are also its attributes.
    """

    if not TYPE_CHECKING:

        def __getattr__(self, key):
            """Return the value of a key."""
            if key in self:
                return self[key]
            raise AttributeError(f"This unit has no key {key!r}", name=key, obj=self)

        def __dir__(self):
            """Return the attributes and the keys, so that an editor can complete both."""
            return [*super().__dir__(), *self]
