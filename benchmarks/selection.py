"""`select` on the duty of select.toml, against `import CoolProp`: python benchmarks/selection.py"""

from __future__ import annotations

import json
import resource
import statistics
import subprocess
import sys
import time
import timeit
from functools import partial
from pathlib import Path

import condsize

SPEC = Path(__file__).with_name("select.toml")
EXAMPLES = SPEC.parents[1] / "examples"
CASES = {
    "given flows": (EXAMPLES / "selection.toml", EXAMPLES / "selection-cases.csv"),
    "implied flows": (
        EXAMPLES / "selection.toml",
        {"coolant.inlet_temperature [degC]": [28, 29, 25, 28], "duty.heat [MW]": [2, 2, 2, 1.5]},
    ),
}
BOOK_AREA = 5741  # ft²


def _run(*arguments: str, repeats: int = 3) -> tuple[float, float, str]:
    """Median seconds on the clock and of the processor, and the output, of a whole Python process."""
    wall, processor, output = [], [], ""
    for _ in range(repeats):
        start, before = time.perf_counter(), sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
        output = subprocess.run([sys.executable, *arguments], capture_output=True, encoding="utf-8", check=True).stdout
        wall.append(time.perf_counter() - start)
        processor.append(sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - before)
    return statistics.median(wall), statistics.median(processor), output


def selection() -> None:
    command = ("-m", "condsize", "select", str(SPEC), "--json")
    _run(*command, repeats=1)  # builds the mixture's tables, if they are not there
    wall, processor, _ = _run("-c", "import CoolProp")
    print(f"import CoolProp                         {wall:.2f} s, {processor:.2f} s of processor")
    for name, more in (("every type", ()), ("E shells", ("--set", "select.shell_types=E"))):
        own_wall, own_processor, output = _run(*command, *more)
        found = json.loads(output)
        best = found["units"][0]
        area = best["area_outside_m2"] / 0.3048**2
        print(
            f"select, {name:32}{own_wall:.2f} s = {own_wall / wall:.2f} of import CoolProp "
            f"({own_processor / processor:.2f} by the processor); {found['tried']} units tried, "
            f"{found['search']['marched']} marched\n"
            f"  best: {best['shell']['tema_type']} {best['shell_diameter_m'] / 0.0254:g} in, {best['tube_count']} "
            f"tubes, {area:.0f} ft² = {area / BOOK_AREA:.2f} of the book's, {best['overdesign']:.1%} over"
        )
    _cases()


def _cases() -> None:
    """In one process, so that start-up does not flatter the ratio."""
    for name, (spec, cases) in CASES.items():
        runs = [partial(condsize.select, spec, cases=table) for table in (None, cases)]
        runs[1]()
        one, four = (min(timeit.repeat(run, number=1, repeat=2)) for run in runs)
        print(f"select, four cases, {name:20}{four:.2f} s = {four / one:.2f} times one case; target 3")


if __name__ == "__main__":
    selection()
