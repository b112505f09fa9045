"""The models of condensation inside a tube, each with its source and range."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import ClassVar

from condsize.arrays import Array
from condsize.correlations.in_tube.coefficients import (
    TubeFlow,
    akers,
    ananiev,
    chen,
    falling_film,
    kutateladze,
    nusselt_uehara,
    sarma,
    sarma_2002,
    shah,
    shah_2009,
    smooth_film,
    tape_gain,
)
from condsize.notices import Notice, ValidityRange

_ATA = 98066.5


@dataclass(frozen=True)
class InTubeModel:
    """`at` says where `coefficient` is taken: "local" along the tube, or once, at the "mean" or "outlet" quality."""

    shared: ClassVar[bool] = True

    name: str
    condenser: str
    source: str
    validity: str
    coefficient: Callable[[TubeFlow], Array]
    evaluated_at: str
    error_band: float
    ranges: tuple[tuple[str, ValidityRange], ...] = ()  # an attribute of the stream, and its range
    is_for_steam_only: bool = False
    also_for_downflow: bool = False  # it has shear, and is for flow down a vertical tube too

    def suits(self, condenser: str) -> bool:
        return self.condenser == condenser or (self.also_for_downflow and condenser == _V)

    def check(self, s: TubeFlow) -> list[Notice]:
        notices = [span.check(getattr(s, name), self.name, "model-range") for name, span in self.ranges]
        other = self.is_for_steam_only and s.film.fluid != "Water"
        notices.append(Notice("model-range", other, f"{self.name} was established for steam only."))
        if s.twist_ratio is not None:
            notices.append(
                ValidityRange("The twist ratio", 2.5, 10).check(s.twist_ratio, "Sarma's tapes", "insert-range")
            )
            borrowed = "The tape's gain is Sarma's, measured for steam near 1 bar, and is applied to another model."
            notices.append(Notice("insert-range", self.name != "sarma", borrowed))
        return notices

    def coefficient_with_insert(self, s: TubeFlow) -> Array:
        if s.twist_ratio is None or self.name == "sarma":
            return self.coefficient(s)
        return self.coefficient(s) * tape_gain(s.liquid_reynolds, s.twist_ratio)


def _liquid(low: float, high: float) -> tuple[str, ValidityRange]:
    return "liquid_reynolds", ValidityRange("The condensate's Reynolds number", low, high, ",.0f")


def _vapour(low: float, high: float) -> tuple[str, ValidityRange]:
    return "vapour_reynolds", ValidityRange("The vapour's Reynolds number", low, high, ",.0f")


_H, _V = "in-tube-horizontal", "in-tube-vertical"
_SARMA = (
    ("pressure", ValidityRange("The pressure", 1.05 * _ATA, 2 * _ATA, "pressure")),
    _liquid(100, 1000),
    _vapour(9e3, 1e5),
)
_SHAH = (("mass_flux", ValidityRange("The mass flux in kg/m²s", 11, 1600)), _liquid(350, 1e5), _vapour(35e3, 1e7))

IN_TUBE_MODELS = {
    m.name: m
    for m in (
        InTubeModel(
            "sarma",
            _H,
            "Sarma et al., eqs. (6), (8)",
            "steam, 1.05 to 2 ata, Re_L 100 to 1000, Re_v 9000 to 100 000",
            sarma,
            "mean",
            0.06,
            _SARMA,
            True,
        ),
        InTubeModel(
            "shah",
            _H,
            "Shah 1979, from ht",
            "11 to 1600 kg/m²s, Re_L over 350, Re_v over 35 000 (recalled)",
            shah,
            "local",
            0.3,
            _SHAH,
        ),
        InTubeModel(
            "akers",
            _H,
            "Akers, Deans and Crosser 1959, with its step blended by us",
            "Re_L over 5000, Re_v over 20 000 (recalled)",
            akers,
            "local",
            0.4,
            (_liquid(5e3, 1e7), _vapour(2e4, 1e7)),
        ),
        InTubeModel(
            "ananiev",
            _H,
            "Ananiev, Boyko and Kruzhilin 1961, from ht",
            "steam, Re_L over 1500 (recalled)",
            ananiev,
            "local",
            0.3,
            (_liquid(1500, 1e7),),
            True,
        ),
        InTubeModel(
            "kutateladze",
            _H,
            "Kutateladze 1961, as Sarma et al. give it, corrected",
            "steam, Re_L 100 to 1200",
            kutateladze,
            "mean",
            0.3,
            (_liquid(100, 1200),),
            True,
        ),
        InTubeModel(
            "sarma-2002",
            _H,
            "Sarma et al. 2002",
            "Re_L 100 to 1200, Re_v over 2000",
            sarma_2002,
            "mean",
            0.3,
            (_liquid(100, 1200), _vapour(2e3, 1e7)),
        ),
        InTubeModel(
            "shah-2009",
            _H,
            "Shah 2009 and 2013, with its regimes blended by us; also for downflow",
            "2 to 49 mm, 4 to 820 kg/m²s, reduced pressure 0.0008 to 0.9, Pr 1 to 18",
            shah_2009,
            "local",
            0.3,
            (
                ("diameter", ValidityRange("The bore", 0.002, 0.049, "size")),
                ("mass_flux", ValidityRange("The mass flux in kg/m²s", 4, 820)),
                ("reduced_pressure", ValidityRange("The reduced pressure", 0.0008, 0.9)),
                ("liquid_prandtl", ValidityRange("The condensate's Prandtl number", 1, 18)),
            ),
            also_for_downflow=True,
        ),
        InTubeModel(
            "chen",
            _H,
            "Chen, Gerner and Tien 1987 (recalled); also for downflow",
            "annular flow, which we take as Re_v over 35 000",
            chen,
            "local",
            0.4,
            (_vapour(35e3, 1e7),),
            also_for_downflow=True,
        ),
        InTubeModel(
            "falling-film",
            _V,
            "Nusselt 1916, Kutateladze 1963, Labuntsov 1957",
            "film Re to 7200; no vapour shear",
            falling_film,
            "local",
            0.25,
            (_liquid(0, 7200),),
        ),
        InTubeModel(
            "nusselt-vertical",
            _V,
            "Nusselt 1916",
            "film Re to 1800; no waves, no vapour shear",
            smooth_film,
            "local",
            0.25,
            (_liquid(0, 1800),),
        ),
        InTubeModel(
            "nusselt-uehara",
            "reflux",
            "Nusselt 1916, Uehara et al., as Muratov and Pashkevich give them",
            "Γ/μ from 10 to 450",
            nusselt_uehara,
            "outlet",
            0.25,
            (_liquid(0, 1800),),
        ),
    )
}


def in_tube_models_for(condenser: str, outside: bool = False) -> list[str]:
    """The default comes first. A film `outside` vertical tubes has none of the models with shear."""
    own = [name for name, model in IN_TUBE_MODELS.items() if model.condenser == condenser]
    more = [name for name, model in IN_TUBE_MODELS.items() if model.suits(condenser) and name not in own]
    return own if outside else own + more
