"""2000 seeded mangled specs each end in a result or a clear error, in a process with capped time and memory."""

import json
import os
import random
import re
import subprocess
import sys
import tempfile
from collections import Counter
from pathlib import Path

import pytest
from helpers import EXAMPLES, ROOT

import condsize
from condsize.report.text import condenser, studies
from condsize.spec.keys import KEYS, example_line
from condsize.spec.quantities import Units

pytestmark = pytest.mark.slow

JUNK = [
    '""',
    "0",
    "-1",
    "nan",
    "inf",
    "true",
    "[]",
    "{}",
    "[1, 2]",
    "{a = 1}",
    "1e308",
    "9" * 400,
    "1979-05-27",
    '"{0}"',
    '"[bold]"',
    '"1/0 m"',
    '"1e-300 m"',
    '"0 K"',
    '"5 %"',
    '"\\u0000"',
    '"１２ mm"',
]


def mangle(text, rng):
    lines = [line for line in text.splitlines() if line and not line.startswith("#")]
    for _ in range(rng.choice([1, 1, 1, 2, 3])):
        i, how = rng.randrange(len(lines)), rng.randrange(12)
        key, _, value = lines[i].partition(" = ")
        if how == 0:
            del lines[i]
        elif how == 1 and value:
            lines[i] = f"{key} = {rng.choice(JUNK)}"
        elif how == 2:
            place = rng.randrange(len(lines[i]) + 1)
            lines[i] = (
                lines[i][:place] + rng.choice(["", *'"[]{}.,=#\\\t°é0e-/ ']) + lines[i][place + rng.randrange(2) :]
            )
        elif how == 3:
            lines.insert(rng.randrange(len(lines)), lines[i])
        elif how == 4 and value:
            lines[i] = f"{key} = {example_line(rng.choice(list(KEYS))).partition(' = ')[2]}"
        elif how < 9:  # the most telling: a number off by a little or by a lot
            factor = 10 ** (rng.uniform(-1, 1) * rng.choice([0.2, 1, 3]))
            lines[i] = re.sub(
                r'(?<=[" ])\d[\d.e-]*',
                lambda m, f=factor: (
                    f"{float(m[0].strip('.e-') or 1) * f:.4g}"
                    if re.fullmatch(r"[\d.]+(e-\d)?", m[0]) and m[0].count(".") < 2
                    else m[0]
                ),
                lines[i],
                count=1,
            )
        else:  # a key that the example lacks
            name = rng.choice(
                [name for name in KEYS if "." in name and not name.startswith(("optimize", "instruments"))]
            )
            table, line = f"[{name.rpartition('.')[0]}]", example_line(name)
            if KEYS[name].choices:
                line = f'{line.split()[0]} = "{rng.choice(KEYS[name].choices)}"'
            lines += [table] * (table not in lines)
            lines.insert(lines.index(table) + 1, line)
    return "\n".join(lines)


def run_all(count, seed):
    rng, texts, ends = random.Random(seed), [path.read_text() for path in sorted(EXAMPLES.glob("*.toml"))], Counter()
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "spec.toml"
        for _ in range(count):
            path.write_text(mangle(rng.choice(texts), rng), encoding="utf-8")
            rated = {"bundle.tubes": rng.choice([1, 100]), "bundle.length": 2.0} | rng.choice(
                [{}, {"duty.heat": None}, {"fluid.pressure": None, "fluid.saturation_temperature": None}]
            )
            command = rng.choice(["design"] * 4 + ["rate"] * 2 + ["compare"])
            try:
                result = condsize.rate(path, rated) if command == "rate" else getattr(condsize, command)(path)
                json.loads(result.to_json())
                assert (studies.comparison if command == "compare" else condenser.report)(
                    result, Units(rng.choice(["si", "us"]))
                )
                if command != "compare":
                    product = result.U_W_m2K * result.area_root_m2 * result.mean_temperature_difference_K
                    # A unit that is short of the usual vent is rated as it is, and keeps its overdesign for that vent.
                    spare = max(result.overdesign, 0) if result.solved_for == "outlet" else result.overdesign
                    assert product == pytest.approx(result.duty_W * (1 + spare), rel=1e-4)
                ends["result"] += 1
            except (condsize.InputError, condsize.NoSolutionError) as error:
                assert all(
                    20 < len(message) < 700 and " nan" not in message.replace("= nan", "") for message in error.messages
                ), error
                ends[error.code] += 1
            except BaseException:
                print(command, rated, path.read_text(encoding="utf-8"), sep="\n", file=sys.stderr)
                raise
    return ends


@pytest.mark.skipif(sys.platform != "linux", reason="the caps are Linux resource limits")
def test_mangled_specs():
    """The caps stop a runaway; they are far above what the run needs, and are no measure of speed."""
    done = subprocess.run(
        [sys.executable, "-W", "error::RuntimeWarning", __file__, "2000", "1998"],
        env=os.environ | {"PYTHONPATH": os.pathsep.join([str(ROOT), str(ROOT / "tests")])},
        capture_output=True,
        text=True,
        check=False,
    )
    assert done.returncode == 0, done.stderr[-4000:]
    ends = json.loads(done.stdout)
    assert sum(ends.values()) == 2000
    assert ends["result"] > 400
    assert ends["bad-input"] > 400
    assert ends["no-solution"] > 10


if __name__ == "__main__":
    import resource

    resource.setrlimit(resource.RLIMIT_AS, (2 << 30, 2 << 30))
    resource.setrlimit(resource.RLIMIT_CPU, (900, 900))
    print(json.dumps(run_all(*map(int, sys.argv[1:]))))
