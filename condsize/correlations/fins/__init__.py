"""Condensation on the outside of a horizontal tube. Every coefficient is on the root area."""

from condsize.correlations.fins import (
    beatty_katz,
    honda_nozu,
    kumar,
    nusselt,
    owen,
    rose,
    rudy_webb,
    webb_rudy_kedzierski,
)
from condsize.correlations.fins.model import HorizontalTubeModel

HORIZONTAL_TUBE_MODELS: dict[str, HorizontalTubeModel] = {
    model.name: model
    for model in (
        honda_nozu.MODEL,
        kumar.MODEL,
        rose.MODEL,
        beatty_katz.MODEL,
        rudy_webb.MODEL,
        owen.MODEL,
        webb_rudy_kedzierski.MODEL,
        nusselt.MODEL,
        nusselt.KUMAR_MODEL,
    )
}
PRINCIPAL_MODELS = ("honda-nozu", "kumar", "rose")  # every design shows these, and `lowest` chooses among them
