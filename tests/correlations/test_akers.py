from types import SimpleNamespace

import ht
import numpy as np
import pytest

from condsize.correlations.in_tube.coefficients import akers
from condsize.correlations.in_tube.flow import TubeFlow


def test_akers_is_continuous_never_above_the_published_form_and_equal_to_it_outside_the_blend():
    """Against ht, which has the same two formulas: only rounding may differ."""
    film = SimpleNamespace(density=582.9, vapour_density=6.36, conductivity=0.098, viscosity=159e-6)
    film.prandtl = film.viscosity * 2520 / film.conductivity
    reynolds = np.geomspace(1e4, 2e5, 3000)
    flow = reynolds * film.viscosity * np.pi / 4 * 0.03 / (0.15 + 0.85 * np.sqrt(582.9 / 6.36))
    ours = akers(TubeFlow(film, flow, 0.85, 0.03, None, None, None))
    theirs = np.array([ht.Akers_Deans_Crosser(m, 6.36, 582.9, 0.098, 159e-6, 2520, 0.03, 0.85) for m in flow])
    outside = (reynolds < 4e4) | (reynolds > 5e4)
    assert ours[outside] == pytest.approx(theirs[outside], rel=1e-12)
    assert (ours <= theirs * (1 + 1e-12)).all()
    assert np.abs(np.diff(np.log(ours))).max() < 0.002 < 0.18 < np.abs(np.diff(np.log(theirs))).max()
