"""This module defines what the reading of a case asks of each kind of condenser."""

from __future__ import annotations

from abc import ABC, abstractmethod
from dataclasses import replace
from typing import ClassVar

import numpy as np

from condsize.arrays import Array
from condsize.case.coolant.liquid import check_molar_flow_is_of_liquid, liquid_molar_mass, read_liquid_coolant
from condsize.case.model import UNLIMITED_COOLANT_FLOW, Case, Layout, TubeMetal
from condsize.case.reader import Reader
from condsize.case.tube_geometry import read_condenser_tube
from condsize.correlations.coolant.convection import COOLANT_MODELS, CoolantModel
from condsize.correlations.coolant.inserts import Insert
from condsize.geometry.tube import Tube
from condsize.properties.coolant import Coolant
from condsize.properties.fluid import Fluid

DEFAULT_COOLANT_MODEL = "sieder-tate"


class CondenserKind(ABC):
    """The reader of one kind of condenser. The defaults are for a liquid coolant and plain or low-finned tubes.

    Each method records what is wrong with the spec in the ``Reader`` that it is given, and does not raise.

    Attributes
    ----------
    name : str
        The value of ``condenser.type`` that chooses this kind.
    condenses_outside_tubes : bool
        Whether the fluid condenses on the outside of the tubes, with the coolant in their bores.
    own_tube_types : tuple of str
        The values of ``tube.type`` that no other kind accepts.
    coolant_velocity_key : str
        The key of the velocity from which the coolant's flow can be derived.
    can_find_exit_quality : bool
        Whether a rating that is given both flows finds the quality at which the fluid leaves tubes that are too short.
    coolant_model_gives_pressure_drop : bool
        Whether ``model.coolant`` chooses the coolant's pressure drop too, and so matters beside a given coefficient.
    always_evaluates_film_model : bool
        Whether the condensation model's own properties are required even where the overall coefficient is given.
    """

    name: ClassVar[str]
    condenses_outside_tubes: ClassVar[bool]
    own_tube_types: ClassVar[tuple[str, ...]] = ()
    coolant_velocity_key: ClassVar[str] = "coolant.velocity"
    can_find_exit_quality: ClassVar[bool] = False
    coolant_model_gives_pressure_drop: ClassVar[bool] = False
    always_evaluates_film_model: ClassVar[bool] = True

    # The coolant

    def read_coolant(self, reader: Reader) -> Coolant:
        """Return the coolant that the spec names, with any properties that the spec overrides."""
        return read_liquid_coolant(reader)

    def coolant_molar_mass(self, reader: Reader) -> float:
        """Return the coolant's molar mass [kg/mol], or NaN if it is not known."""
        return liquid_molar_mass(reader)

    def check_coolant_molar_flow(self, reader: Reader) -> None:
        """Record a problem if the coolant's molar flow is written in a unit that does not suit this coolant."""
        check_molar_flow_is_of_liquid(reader)

    def check_boiling_coolant(self, reader: Reader) -> None:  # noqa: B027 (most kinds have nothing to check)
        """Record a problem if this kind cannot have the boiling coolant that the spec describes."""

    def derive_coolant_flow(self, reader: Reader, case: Case, duty_is_given: bool) -> Case:
        """Return the case with the coolant's mass flow derived from its velocity, if nothing else fixes that flow.

        Parameters
        ----------
        reader : Reader
            The spec's values.
        case : Case
            The case, with its tube count if that is known.
        duty_is_given : bool
            Whether ``[duty]`` or the fluid's flow fixes the duty. The coolant's outlet then fixes its flow.

        Returns
        -------
        Case
            The case. If the flow depends on a size that is yet to be found, ``flow_follows_size`` is set.
        """
        stream, layout = case.coolant_stream, case.layout
        flow_is_fixed = stream.flow is not None or (stream.outlet_temperature is not None and duty_is_given)
        if flow_is_fixed or stream.velocity is None:
            # A single velocity may be left over from the unit's design. One that a study varies is meant to act.
            velocity_is_varied = isinstance(reader.values.get("coolant.velocity"), np.ndarray)
            if layout.tube_count is not None and velocity_is_varied:
                why = "since the tubes and the coolant's flow or outlet fix the velocity"
                reader.warn_unused(["coolant.velocity"], why)
            return case

        if not layout.coolant_has_passage_per_tube:
            reader.warn_unused(["coolant.velocity"], "across a shell, where it fixes no flow")
        elif layout.tube_count is not None and layout.passes is not None:
            reader.assumptions.append("The coolant's flow follows from coolant.velocity at the inlet.")
            stream = replace(stream, flow=case.coolant_flow_at(stream.velocity, layout.tube_count, layout.passes))
        elif layout.tube_length is not None and stream.outlet_temperature is None:
            reader.assumptions.append(
                "The coolant's flow follows from coolant.velocity at the inlet and the tube count."
            )
            stream = replace(stream, flow=np.full(1, UNLIMITED_COOLANT_FLOW), flow_follows_size=True)
        return replace(case, coolant_stream=stream)

    # The tubes and their layout

    def refuse_own_keys(self, reader: Reader) -> None:  # noqa: B027 (most kinds have nothing to refuse)
        """Record a problem for each key of this kind alone, in a spec that describes another kind."""

    def read_tube(self, reader: Reader) -> tuple[Tube, TubeMetal]:
        """Return the tube that the spec describes, and its metal."""
        return read_condenser_tube(reader, self.name, self.condenses_outside_tubes)

    @abstractmethod
    def read_layout(self, reader: Reader, tube: Tube) -> Layout:
        """Return the arrangement of the tubes, as an instance of this kind's subclass of ``Layout``."""

    def default_tube_count(self, reader: Reader, case: Case) -> Array | None:
        """Return the number of tubes [-] to assume where the spec gives none, or None if there is no default."""
        if not case.coolant_stream.is_fixed_wall:
            return None
        reader.assumptions.append("There is one tube, since bundle.tubes is not given.")
        return np.ones(1)

    # The methods

    @abstractmethod
    def read_condensation_model(self, reader: Reader, tube: Tube, fluid: Fluid) -> str:
        """Return the name of the condensation model that the spec chooses, or else of the default for this unit."""

    @abstractmethod
    def check_insert(self, reader: Reader, insert: Insert) -> None:
        """Record a problem if this insert has no correlation for the stream that flows in the tubes."""

    @abstractmethod
    def read_coolant_correlation(self, reader: Reader, insert: Insert | None) -> CoolantModel:
        """Return the correlation for a liquid coolant, and check the keys that choose it."""


def check_model_is_suitable(reader: Reader, name: str, suitable: list[str], surface: str, remedy: str = "") -> None:
    """Record a problem if the chosen condensation model is not one for this surface.

    Parameters
    ----------
    reader : Reader
        Where the problem is recorded.
    name : str
        The chosen model.
    suitable : list of str
        The models that may be chosen.
    surface : str
        What the fluid condenses on, as the message names it, such as "a plain tube".
    remedy : str, optional
        A sentence that says how the chosen model could be used after all.
    """
    if name in suitable or reader.is_unreadable("tube.type", "condenser.type"):
        return
    choose = f"{remedy} Otherwise choose" if remedy else "Choose"
    reader.problems.append(f'model.condensation = "{name}" is not for {surface}. {choose} from {", ".join(suitable)}.')


def read_liquid_correlation(reader: Reader) -> CoolantModel | None:
    """Return the correlation that ``model.coolant`` chooses, or record a problem and None if it is not for a liquid."""
    name = reader.text("model.coolant", DEFAULT_COOLANT_MODEL)
    if name not in COOLANT_MODELS:
        reader.problems.append(f'model.coolant = "{name}" is for air. Choose from {", ".join(COOLANT_MODELS)}.')
    return COOLANT_MODELS.get(name)
