"""The models of condensation inside a tube, each with its correlation, source and range."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import ClassVar

from condsize.arrays import Array
from condsize.correlations.in_tube import coefficients
from condsize.correlations.in_tube.flow import TubeFlow
from condsize.notices import Notice, ValidityRange

_HORIZONTAL = "in-tube-horizontal"
_VERTICAL = "in-tube-vertical"
_REFLUX = "reflux"
_TECHNICAL_ATMOSPHERE = 98066.5  # 1 ata [Pa]
_NO_UPPER_LIMIT = 1e7  # stands for the top of a range of Reynolds numbers that has none
_TAPE_RANGE = ValidityRange("The twist ratio", 2.5, 10)


@dataclass(frozen=True)
class InTubeModel:
    """A correlation for condensation inside a tube, with its source and range.

    Attributes
    ----------
    name : str
        The value of ``model.condensation`` that chooses it.
    condenser : str
        The value of ``condenser.type`` that it was made for.
    source, validity : str
        The citation and the range in words, as reports show them.
    coefficient : callable
        ``coefficient(flow)`` gives the coefficient on the inside area [W/m²K].
    evaluated_at : str
        "local" if the coefficient is evaluated all along the tube. Otherwise it is a mean for the tube, and is
        evaluated once, at the "mean" or the "outlet" quality.
    error_band : float
        The relative error to be expected in the coefficient [-].
    ranges : tuple of (str, ValidityRange)
        The attributes of ``TubeFlow`` that are checked, each with its range.
    is_for_steam_only : bool
        Whether it warns for any other fluid.
    also_for_downflow : bool
        Whether this model of a horizontal tube, with its vapour shear, serves for flow down a vertical tube too.
    """

    shared: ClassVar[bool] = True  # one record serves every point of a batch

    name: str
    condenser: str
    source: str
    validity: str
    coefficient: Callable[[TubeFlow], Array]
    evaluated_at: str
    error_band: float
    ranges: tuple[tuple[str, ValidityRange], ...] = ()
    is_for_steam_only: bool = False
    also_for_downflow: bool = False

    @property
    def _includes_tape(self) -> bool:
        """Return whether the correlation has an equation of its own for a twisted tape."""
        return self.name == "sarma"

    def suits(self, condenser: str) -> bool:
        """Return whether the model can be used for this value of ``condenser.type``."""
        return self.condenser == condenser or (self.also_for_downflow and condenser == _VERTICAL)

    def check(self, flow: TubeFlow) -> list[Notice]:
        """Return the warnings for a flow, a fluid or a twisted tape outside the model's range."""
        notices = [valid.check(getattr(flow, name), self.name, "model-range") for name, valid in self.ranges]
        is_untested_fluid = self.is_for_steam_only and flow.film.fluid != "Water"
        notices.append(Notice("model-range", is_untested_fluid, f"{self.name} was established for steam only."))
        if flow.twist_ratio is not None:
            notices.append(_TAPE_RANGE.check(flow.twist_ratio, "Sarma's tapes", "insert-range"))
            message = "The tape's gain is Sarma's, measured for steam near 1 bar, and is applied to another model."
            notices.append(Notice("insert-range", not self._includes_tape, message))
        return notices

    def coefficient_with_insert(self, flow: TubeFlow) -> Array:
        """Return the condensing coefficient on the inside area, with the gain of any twisted tape [W/m²K]."""
        if flow.twist_ratio is None or self._includes_tape:
            return self.coefficient(flow)
        return self.coefficient(flow) * coefficients.tape_gain(flow.liquid_reynolds, flow.twist_ratio)


def _liquid_reynolds(low: float, high: float = _NO_UPPER_LIMIT) -> tuple[str, ValidityRange]:
    return "liquid_reynolds", ValidityRange("The condensate's Reynolds number", low, high, ",.0f")


def _vapour_reynolds(low: float, high: float = _NO_UPPER_LIMIT) -> tuple[str, ValidityRange]:
    return "vapour_reynolds", ValidityRange("The vapour's Reynolds number", low, high, ",.0f")


def _mass_flux(low: float, high: float) -> tuple[str, ValidityRange]:
    return "mass_flux", ValidityRange("The mass flux in kg/m²s", low, high)


_SARMA_PRESSURE = ValidityRange("The pressure", 1.05 * _TECHNICAL_ATMOSPHERE, 2 * _TECHNICAL_ATMOSPHERE, "pressure")

IN_TUBE_MODELS = {
    model.name: model
    for model in (
        InTubeModel(
            name="sarma",
            condenser=_HORIZONTAL,
            source="Sarma et al., eqs. (6), (8)",
            validity="steam, 1.05 to 2 ata, Re_L 100 to 1000, Re_v 9000 to 100 000",
            coefficient=coefficients.sarma,
            evaluated_at="mean",
            error_band=0.06,
            ranges=(("pressure", _SARMA_PRESSURE), _liquid_reynolds(100, 1000), _vapour_reynolds(9e3, 1e5)),
            is_for_steam_only=True,
        ),
        InTubeModel(
            name="shah",
            condenser=_HORIZONTAL,
            source="Shah 1979, from ht",
            validity="11 to 1600 kg/m²s, Re_L over 350, Re_v over 35 000 (recalled)",
            coefficient=coefficients.shah,
            evaluated_at="local",
            error_band=0.3,
            ranges=(_mass_flux(11, 1600), _liquid_reynolds(350, 1e5), _vapour_reynolds(35e3)),
        ),
        InTubeModel(
            name="akers",
            condenser=_HORIZONTAL,
            source="Akers, Deans and Crosser 1959, with its step blended by us",
            validity="Re_L over 5000, Re_v over 20 000 (recalled)",
            coefficient=coefficients.akers,
            evaluated_at="local",
            error_band=0.4,
            ranges=(_liquid_reynolds(5e3), _vapour_reynolds(2e4)),
        ),
        InTubeModel(
            name="ananiev",
            condenser=_HORIZONTAL,
            source="Ananiev, Boyko and Kruzhilin 1961, from ht",
            validity="steam, Re_L over 1500 (recalled)",
            coefficient=coefficients.ananiev,
            evaluated_at="local",
            error_band=0.3,
            ranges=(_liquid_reynolds(1500),),
            is_for_steam_only=True,
        ),
        InTubeModel(
            name="kutateladze",
            condenser=_HORIZONTAL,
            source="Kutateladze 1961, as Sarma et al. give it, corrected",
            validity="steam, Re_L 100 to 1200",
            coefficient=coefficients.kutateladze,
            evaluated_at="mean",
            error_band=0.3,
            ranges=(_liquid_reynolds(100, 1200),),
            is_for_steam_only=True,
        ),
        InTubeModel(
            name="sarma-2002",
            condenser=_HORIZONTAL,
            source="Sarma et al. 2002",
            validity="Re_L 100 to 1200, Re_v over 2000",
            coefficient=coefficients.sarma_2002,
            evaluated_at="mean",
            error_band=0.3,
            ranges=(_liquid_reynolds(100, 1200), _vapour_reynolds(2e3)),
        ),
        InTubeModel(
            name="shah-2009",
            condenser=_HORIZONTAL,
            source="Shah 2009 and 2013, with its regimes blended by us; also for downflow",
            validity="2 to 49 mm, 4 to 820 kg/m²s, reduced pressure 0.0008 to 0.9, Pr 1 to 18",
            coefficient=coefficients.shah_2009,
            evaluated_at="local",
            error_band=0.3,
            ranges=(
                ("diameter", ValidityRange("The bore", 0.002, 0.049, "size")),
                _mass_flux(4, 820),
                ("reduced_pressure", ValidityRange("The reduced pressure", 0.0008, 0.9)),
                ("liquid_prandtl", ValidityRange("The condensate's Prandtl number", 1, 18)),
            ),
            also_for_downflow=True,
        ),
        InTubeModel(
            name="chen",
            condenser=_HORIZONTAL,
            source="Chen, Gerner and Tien 1987 (recalled); also for downflow",
            validity="annular flow, which we take as Re_v over 35 000",
            coefficient=coefficients.chen,
            evaluated_at="local",
            error_band=0.4,
            ranges=(_vapour_reynolds(35e3),),
            also_for_downflow=True,
        ),
        InTubeModel(
            name="falling-film",
            condenser=_VERTICAL,
            source="Nusselt 1916, Kutateladze 1963, Labuntsov 1957",
            validity="film Re to 7200; no vapour shear",
            coefficient=coefficients.falling_film,
            evaluated_at="local",
            error_band=0.25,
            ranges=(_liquid_reynolds(0, 7200),),
        ),
        InTubeModel(
            name="nusselt-vertical",
            condenser=_VERTICAL,
            source="Nusselt 1916",
            validity="film Re to 1800; no waves, no vapour shear",
            coefficient=coefficients.smooth_film,
            evaluated_at="local",
            error_band=0.25,
            ranges=(_liquid_reynolds(0, 1800),),
        ),
        InTubeModel(
            name="nusselt-uehara",
            condenser=_REFLUX,
            source="Nusselt 1916, Uehara et al., as Muratov and Pashkevich give them",
            validity="Γ/μ from 10 to 450",
            coefficient=coefficients.nusselt_uehara,
            evaluated_at="outlet",
            error_band=0.25,
            ranges=(_liquid_reynolds(0, 1800),),
        ),
    )
}


def in_tube_models_for(condenser: str, outside: bool = False) -> list[str]:
    """Return the names of the models that suit a type of condenser, with the default first.

    Parameters
    ----------
    condenser : str
        "in-tube-horizontal", "in-tube-vertical" or "reflux".
    outside : bool, optional
        Whether the film falls outside vertical tubes. The models with vapour shear are then left out.

    Returns
    -------
    list of str
        Keys of ``IN_TUBE_MODELS``.
    """
    own = [name for name, model in IN_TUBE_MODELS.items() if model.condenser == condenser]
    if outside:
        return own
    return own + [name for name, model in IN_TUBE_MODELS.items() if model.suits(condenser) and name not in own]
