"""Design a condenser for each of many seeded random mixtures, and count the results and the refusals.

    python benchmarks/random_mixtures.py [COUNT]

It fails if any gives neither. Each curve that CoolProp's own flash can also find is compared with that.
"""

from __future__ import annotations

import json
import re
import sys
from collections import Counter
from collections.abc import Iterator
from typing import Any

import numpy as np

import condsize
from condsize.case.fluid.composition import mixture_table_name
from condsize.properties.cache import preload
from condsize.spec.composition import parse_composition, read_composition

FAMILIES = {
    "hydrocarbons": "ethane propane propylene isobutane n-butane 1-butene isopentane n-pentane cyclopentane n-hexane "
    "cyclohexane benzene n-heptane toluene n-octane p-xylene",
    "alcohols": "methanol ethanol 1-propanol isopropanol 1-butanol isobutanol 2-butanol 1-pentanol",
    "refrigerants": "R32 R125 R134a R143a R152a R1234yf R1234ze(E) R22 R227ea R245fa R1233zd(E) R123 R124",
}
FAMILIES["all three"] = " ".join(FAMILIES.values())
CAUSES = (
    "two liquid phases|cannot be flashed|critical point|parameters for all their pairs|beyond the range|below the range"
)


def random_specs(
    count: int, seed: int = 2026, families: dict[str, str] = FAMILIES
) -> Iterator[tuple[str, dict[str, Any]]]:
    """The families take turns. Each mixture has its bubble point between 40 and 80 °C."""
    random = np.random.default_rng(seed)
    for index in range(count):
        family = list(families)[index % len(families)]
        names = random.choice(families[family].split(), random.integers(2, 7), replace=False)
        shares = random.dirichlet(np.ones(len(names)))
        fluid = {
            "composition": {str(name): f"{100 * share:.4f} %mol" for name, share in zip(names, shares, strict=True)},
            "saturation_temperature": f"{random.uniform(40, 80):.1f} degC",
            "saturation_point": "bubble",
        }
        coolant = {"inlet_temperature": "20 degC", "outlet_temperature": "28 degC"}
        tube = {"outer_diameter": "19 mm", "inner_diameter": "16 mm", "material": "copper"}
        yield family, {"duty": {"heat": "500 kW"}, "fluid": fluid, "coolant": coolant, "tube": tube}


def outcome(spec: dict[str, Any]) -> tuple[str, Any]:
    """ "result" with the result, or the cause of a refusal. Raises for anything else."""
    try:
        result = condsize.design(spec)
    except condsize.InputError as error:
        cause = re.search(CAUSES, str(error))
        if not cause or "fluid.curve" not in str(error):
            raise
        return cause[0], None
    assert 0 < result["area_outside_m2"] < 1e5
    return "result", result


def miss(spec: dict[str, Any], result: Any) -> float | None:
    """The larger miss of dew point and bubble point from CoolProp's own flash, where that is the model."""
    import CoolProp

    if not result["properties"]["fluid"]["latent_heat"]["source"].startswith("CoolProp"):
        return None
    names, moles = zip(*json.loads(_request(spec).partition(":")[2])[1], strict=True)
    state = CoolProp.AbstractState("HEOS", "&".join(names))
    state.set_mole_fractions(moles)
    misses = []
    for quality, key in ((1, "dew_point_K"), (0, "bubble_point_K")):
        try:
            state.update(CoolProp.PQ_INPUTS, result["saturation_pressure_Pa"], quality)
        except ValueError:
            return None
        misses.append(abs(state.T() - result[key]))
    return max(misses)


def _request(spec: dict[str, Any]) -> str:
    return mixture_table_name(parse_composition(read_composition(spec["fluid"]["composition"], True)))


def main(count: int) -> None:
    specs = list(random_specs(count))
    for start in range(0, count, 25):  # one process builds many
        preload([_request(spec) for _, spec in specs[start : start + 25]])
    tally: Counter[tuple[str, str]] = Counter()
    misses = []
    for family, spec in specs:
        what, result = outcome(spec)
        tally[family, what] += 1
        if result is None:
            print(what, spec["fluid"], file=sys.stderr)
        elif (found := miss(spec, result)) is not None:
            misses.append(found)
    for (family, what), number in sorted(tally.items()):
        print(f"{family:14} {number:4} {what}")
    print(f"{len(misses)} compared with CoolProp's flash: median {np.median(misses):.3f} K, worst {max(misses):.3f} K")


if __name__ == "__main__":
    main(int(sys.argv[1]) if len(sys.argv) > 1 else 200)
