"""The lines of a spec that make a tested tube the condensation model of a design."""

from __future__ import annotations

import json
from collections.abc import Sequence

from condsize.arrays import Array
from condsize.studies.rig.runs import Runs

_MILLIMETRES_PER_METRE = 1000
_ZERO_CELSIUS = 273.15  # [K]


def toml_fragment(runs: Runs, delta_t: Array, fit_lines: Sequence[str], coolant_lines: Sequence[str] = ()) -> str:
    """Return the TOML that a user pastes into a spec to design with the tested tube.

    Parameters
    ----------
    runs : Runs
        The tests, whose fluid and mean saturation temperature are recorded.
    delta_t : Array
        The temperature difference across the condensate in each run [K], whose range is recorded.
    fit_lines : sequence of str
        The lines of ``[model.measured]`` that give the fitted constants.
    coolant_lines : sequence of str
        Any lines of ``[model]`` for the coolant's side.
    """
    root_diameter = _MILLIMETRES_PER_METRE * runs.tube.root_diameter[0]
    lines = [
        f"# Measured on a tube of {root_diameter:.4g} mm root diameter; h is on that area.",
        "[model]",
        'condensation = "measured"',
        *coolant_lines,
        "",
        "[model.measured]",
        *fit_lines,
        f'min_delta_t = "{delta_t.min():.4g} K"',
        f'max_delta_t = "{delta_t.max():.4g} K"',
        f"fluid = {json.dumps(runs.fluid.label, ensure_ascii=False)}",
        f'saturation_temperature = "{runs.dew_point.mean() - _ZERO_CELSIUS:.1f} degC"',
    ]
    return "\n".join(lines) + "\n"
