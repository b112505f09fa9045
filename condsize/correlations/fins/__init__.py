"""Condensation on the outside of one horizontal tube, plain or with low fins.

**Every coefficient here is on the root area**, which is that of a plain tube of the fins' root diameter. On the whole
outside area it would be two to four times smaller. Each model has a module of its own, and is registered below.
"""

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
# A design with low fins shows its size by each of these, and the model "lowest" chooses among them.
PRINCIPAL_MODELS = ("honda-nozu", "kumar", "rose")
